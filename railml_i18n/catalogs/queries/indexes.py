"""What looking texts up needs of a catalog and of a document. Each part is worked out once, when it is first needed.

So a document serves every language, and a shared catalog every document, in time linear in both.
"""

import functools
from collections.abc import Iterator, Sequence

from ...diagnostics import Diagnostic, quoted
from ...model import UNDETERMINED, Key, Text, without_layout
from ...selection import Selection
from ..approval.acceptances import Acceptances
from ..catalog import Catalog, Entry
from ..history import History
from ..known import KnownTranslations
from ..sharing.keys import Slot, key_for, namesakes_in, slot_in
from ..update.keys import text_keys


class DocumentTexts:
    def __init__(self, texts: Sequence[Text], selection: Selection) -> None:
        self.texts, self.selection, self.chosen = texts, selection, selection.of(texts)

    @functools.cached_property
    def text_keys(self) -> dict[Text, Key]:
        return text_keys(self.texts)

    @functools.cached_property
    def slots(self) -> dict[Text, Slot]:
        return {text: slot_in(key_for(text)) for text in self.chosen}

    @functools.cached_property
    def namesakes(self) -> set[Text]:
        """The texts that a shared folder cannot translate."""
        return namesakes_in(self.texts)

    def warnings_of_namesakes(self, document: str) -> Iterator[Diagnostic]:
        named = set()
        for text in self.chosen if self.namesakes else ():
            if text in self.namesakes and text.is_translatable and text.source not in named:
                named.add(text.source)
                message = (
                    f"{quoted(text.source)} names several stations that have no code, so a shared folder cannot tell "
                    "them apart, and they get no translation; give them a code or a designator"
                )
                yield Diagnostic("warning", "namesake", message, document, text.line, text.key)


class CatalogIndex:
    def __init__(self, catalog: Catalog) -> None:
        self.catalog = catalog
        self.history, self.known = History(catalog.entries), KnownTranslations(catalog.entries)

    @functools.cached_property
    def acceptances(self) -> Acceptances:
        return Acceptances(self.catalog.entries)

    @functools.cached_property
    def by_translation(self) -> dict[str, list[Entry]]:
        found: dict[str, list[Entry]] = {}
        for entry in self.catalog.entries:
            found.setdefault(without_layout(entry.translation), []).append(entry)
        return found

    @functools.cached_property
    def _by_slot(self) -> dict[Slot, Entry]:
        """A git merge or pybabel can leave two entries in one slot. The one that somebody has worked on counts."""
        best_first = sorted(self.catalog.live, key=lambda entry: not entry.has_work)
        return {slot_in(entry.key): entry for entry in reversed(best_first)}

    @functools.cached_property
    def _source_languages(self) -> set[str]:
        return {entry.context.language for entry in self.catalog.live}

    def shared_entry_for(self, text: Text, document: DocumentTexts) -> Entry | None:
        """Return a text's entry. One whose language is not stated takes that of the only language that has it."""
        entry = self._by_slot.get(document.slots[text])
        if entry is None and text.context.language == UNDETERMINED:
            slots = {slot_in(key_for(text, language)) for language in self._source_languages} & self._by_slot.keys()
            return self._by_slot[slots.pop()] if len(slots) == 1 else None
        return entry
