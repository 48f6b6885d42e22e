"""Which source texts a new version has brought, reworded or dropped. Each is named once, and not for each language."""

from collections.abc import Iterable, Iterator

from ...catalogs.catalog import Entry
from ...catalogs.queries.rewordings import Element, Wording, earlier_wordings
from ...diagnostics import Diagnostic, quoted
from ...po.reader import live_texts_in
from .folder_update import FolderUpdate


class SourceChanges:
    """Compares the folder's template, as it is before `extract`, with the new one."""

    def __init__(self, update: FolderUpdate) -> None:
        self._use_of, self._old_file = update.use_of, str(update.folder.template)
        old = _by_wording(live_texts_in(update.folder))
        new = _by_wording(update.entries)
        self._arrived = {wording: entries for wording, entries in new.items() if wording not in old}
        self._departed = {wording: entries for wording, entries in old.items() if wording not in new}
        self._arrived_keys = {entry.key for entries in self._arrived.values() for entry in entries}

    def described(self, diagnostics: Iterable[Diagnostic]) -> Iterator[Diagnostic]:
        waiting = {diagnostic.key for diagnostic in diagnostics if diagnostic.code == "fuzzy"}
        earlier = earlier_wordings(_elements(self._arrived), _elements(self._departed))
        for wording, entries in self._arrived.items():
            entry = entries[0]
            code, message = "new", f"new: {quoted(entry.source, 200)}"
            if wording in earlier:
                code, message = "reworded", f"{quoted(earlier[wording].source, 200)} is now {quoted(entry.source, 200)}"
            if entry.key in waiting:
                message += "; it has suggestions to review"
            text, document = self._use_of(entry)
            yield Diagnostic("note", code, message, document, text.line, entry.key)
        reworded = set(earlier.values())
        for wording, (entry, *_) in self._departed.items():
            if wording not in reworded:
                message = f"no longer in the document: {quoted(entry.source, 200)}"
                yield Diagnostic("note", "departed", message, self._old_file, key=entry.key)

    def without_their_notes(self, diagnostics: Iterable[Diagnostic]) -> Iterator[Diagnostic]:
        """Leave out what each language has to say about a text that `described` names."""
        return (
            diagnostic
            for diagnostic in diagnostics
            if diagnostic.code != "fuzzy" or diagnostic.key not in self._arrived_keys
        )


def _by_wording(entries: Iterable[Entry]) -> dict[Wording, list[Entry]]:
    found: dict[Wording, list[Entry]] = {}
    for entry in entries:
        found.setdefault(Wording(entry.context.kind, entry.source), []).append(entry)
    return found


def _elements(texts: dict[Wording, list[Entry]]) -> dict[Wording, list[Element]]:
    return {wording: [Element.of(entry.key, entry.context) for entry in own] for wording, own in texts.items()}
