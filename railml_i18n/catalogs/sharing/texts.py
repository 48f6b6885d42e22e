"""The distinct texts of the documents that share a folder. Nothing here depends on the order of the documents."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from ...model import UNDETERMINED, Context, Key, Text
from ...selection import LengthLimits, smaller_limit
from ..catalog import Entry
from ..notes import limit_in, notes_for, users_in
from ..update.keys import with_users
from .keys import Slot, context_in_notes, shared_context, shared_key, slot_in


class TextPlace(NamedTuple):
    file: str
    line: int


@dataclass(slots=True, eq=False)
class SharedText:
    """A text with all that its uses have told. It keeps nothing of a document but the `place` of its first use."""

    key: Key
    source: str
    context: Context
    limit: int | None
    place: TextPlace
    is_translatable: bool = True
    is_code: bool = False
    languages: frozenset[str] = frozenset()
    """Its source language, with each region that a document gives it."""
    translations: dict[str, dict[str, TextPlace]] = field(default_factory=dict)
    """By language, each translation that a document has."""

    def add(self, other: "SharedText") -> None:
        """Take in another use. Of the fields, kinds and regions that the uses have, the first in order is noted."""
        if (other.key, other.context) != (self.key, self.context):
            first = min(self, other, key=_order_of_uses)
            self.key, self.context = first.key, with_users(first.context, [*self.context.users, *other.context.users])
        self.limit = smaller_limit(self.limit, other.limit)
        self.is_translatable |= other.is_translatable
        self.is_code |= other.is_code
        if other.languages != self.languages:
            self.languages |= other.languages
        for language, translations in other.translations.items():
            self.translations[language] = translations | self.translations.get(language, {})

    def blank(self) -> Entry:
        return Entry(self.key, self.source, notes_for(with_users(self.context, ()), self.limit))


def _order_of_uses(text: SharedText) -> tuple[object, ...]:
    context, path = text.context, text.key.path
    is_unstated = context.language == UNDETERMINED
    return is_unstated, text.key.field.name == "description", len(path), path, context[:4]


class SharedTexts:
    def __init__(self) -> None:
        self._by_slot: dict[Slot, SharedText] = {}

    def __iter__(self) -> Iterator[SharedText]:
        """Yield the texts by kind and in alphabetical order."""
        return iter(sorted(self._by_slot.values(), key=_order_in_a_catalog))

    def add_document(self, texts: Iterable[Text], limits: LengthLimits, name: str) -> None:
        for text in texts:
            context, place = shared_context(text.key, text.source, text.context), TextPlace(name, text.line)
            use = SharedText(
                key=shared_key(text.key, text.source, context),
                source=text.source,
                context=context,
                limit=limits.of(text.context.kind, text.key),
                place=place,
                is_translatable=text.is_translatable,
                is_code=text.is_code,
                languages=frozenset([context.language]),
                translations={language: {own: place} for language, own in text.translations.items()},
            )
            self._add(use)

    def _add(self, use: SharedText) -> None:
        if (known := self._by_slot.setdefault(slot_in(use.key), use)) is not use:
            known.add(use)

    def remember(self, earlier: Iterable[Entry], file: str, keeps_them: bool) -> None:
        """Take in the entries that the folder had, once all documents are added.

        If the run `keeps_them`, they stand for the documents that were not read. In any case a notice keeps the kinds
        of place that it was used by, and a text whose language is not stated keeps the one that it had.
        """
        earlier = [entry for entry in earlier if entry.key.is_shared and entry.context.kind]
        for entry in earlier if keeps_them else ():
            self._add(_as_text(entry, file))
        if self._unstated():
            self._give_languages([_as_text(entry, file) for entry in earlier])
        for entry in earlier:
            if (users := users_in(entry.notes)) and (text := self._by_slot.get(slot_in(entry.key))):
                text.context = with_users(text.context, users)

    def _unstated(self) -> list[SharedText]:
        return [text for text in self._by_slot.values() if text.context.language == UNDETERMINED]

    def _give_languages(self, earlier: list[SharedText]) -> None:
        """Join each text whose language is not stated with the same text in a language, if there is just one.

        The `earlier` texts count only where the documents have no such text, for the next run will not know them.
        """
        before = {slot_in(text.key): text for text in earlier}
        languages = {text.context.language for text in (*earlier, *self._by_slot.values())} - {UNDETERMINED}
        for text in self._unstated():
            contexts = [text.context._replace(language=language) for language in languages]
            slots = {slot_in(shared_key(text.key, text.source, context)) for context in contexts}
            stated = [self._by_slot[slot] for slot in slots & self._by_slot.keys()]
            stated = stated or [before[slot] for slot in slots & before.keys()]
            if len(stated) == 1:
                del self._by_slot[slot_in(text.key)]
                text.context = text.context._replace(language=stated[0].context.language)
                text.key = shared_key(text.key, text.source, text.context)
                text.languages = frozenset([text.context.language])
                self._add(text)


def _as_text(entry: Entry, file: str) -> SharedText:
    context = context_in_notes(entry)
    place, languages = TextPlace(file, entry.line), frozenset([context.language])
    return SharedText(entry.key, entry.source, context, limit_in(entry.notes), place, languages=languages)


def _order_in_a_catalog(text: SharedText) -> tuple[str, ...]:
    return text.key.partition("@")[0], text.source.casefold(), text.source, text.key
