"""Which source texts an export has brought, reworded or dropped. Each is named once, and not for each language."""

from collections.abc import Iterable, Iterator

from ...catalogs.catalog import Entry
from ...catalogs.similar import SimilarTexts
from ...diagnostics import Diagnostic, quoted
from ...po.reader import live_texts_in
from .folder_update import FolderUpdate

_Identity = tuple[str, str]
"""The kind of element, and the source. Neither renumbering nor a change of keys alters it."""


class SourceChanges:
    """Compares the folder's template, as it is before `extract`, with the new one."""

    def __init__(self, update: FolderUpdate) -> None:
        self._use_of, self._old_file = update.use_of, str(update.folder.template)
        old = _by_identity(live_texts_in(update.folder))
        new = _by_identity(update.entries)
        self._arrived = {identity: entries for identity, entries in new.items() if identity not in old}
        self._departed = {identity: entries for identity, entries in old.items() if identity not in new}
        self._arrived_keys = {entry.key for entries in self._arrived.values() for entry in entries}

    def described(self, remarks: Iterable[Diagnostic]) -> Iterator[Diagnostic]:
        waiting = {remark.key for remark in remarks if remark.code == "fuzzy"}
        earlier = self._earlier_wordings()
        for identity, entries in self._arrived.items():
            entry = entries[0]
            code, message = "new", f"new: {quoted(entry.source, 200)}"
            if identity in earlier:
                code, message = "reworded", f"{quoted(earlier[identity][1], 200)} is now {quoted(entry.source, 200)}"
            if entry.key in waiting:
                message += "; it has suggestions to review"
            text, document = self._use_of(entry)
            yield Diagnostic("note", code, message, document, text.line, entry.key)
        reworded = set(earlier.values())
        for identity, (entry, *_) in self._departed.items():
            if identity not in reworded:
                message = f"no longer in the export: {quoted(entry.source, 200)}"
                yield Diagnostic("note", "departed", message, self._old_file, key=entry.key)

    def without_their_notes(self, remarks: Iterable[Diagnostic]) -> Iterator[Diagnostic]:
        """Leave out what each language has to say about a text that `described` names."""
        return (remark for remark in remarks if remark.code != "fuzzy" or remark.key not in self._arrived_keys)

    def _earlier_wordings(self) -> dict[_Identity, _Identity]:
        """Pair each arrived text with a departed one of its element, or else with a similar one."""
        by_element = {_element_of(entry): identity for identity, old in self._departed.items() for entry in old}
        similar = SimilarTexts(source for _, source in self._departed)
        pairs, unpaired = {}, set(self._departed)
        for (kind, source), entries in self._arrived.items():
            candidates = [by_element.get(_element_of(entry)) for entry in entries]
            if near := similar.find(source):
                # An id may have gone to another element, so only a code counts for more than the words do.
                candidates.insert(len(candidates) if entries[0].context.code else 0, (kind, near.text))
            if earlier := next((identity for identity in candidates if identity in unpaired), None):
                pairs[kind, source] = earlier
                unpaired.remove(earlier)
        return pairs


def _by_identity(entries: Iterable[Entry]) -> dict[_Identity, list[Entry]]:
    found: dict[_Identity, list[Entry]] = {}
    for entry in entries:
        found.setdefault((entry.context.kind, entry.source), []).append(entry)
    return found


def _element_of(entry: Entry) -> tuple[str, ...]:
    return entry.coded_field if entry.context.code else (entry.context.kind, entry.key)
