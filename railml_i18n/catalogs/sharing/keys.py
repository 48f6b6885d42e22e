"""The keys of a shared folder, which has one entry for each text in each source language.

A shared key, such as `station@1a2b3c4d5e6f7a8b/name`, has the kind of element, a checksum and a field. The kind, the
checksum and the form of the field make the text's `Slot`. The rest of the field only tells a translator about one of
its uses: a train's name and its description are one text if they are equal.
"""

import functools
import hashlib
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ...caches import cached_for_the_call
from ...languages import primary_language
from ...model import STATION_KINDS, UNDETERMINED, Context, Key, Text, names_a_station
from ..catalog import Entry
from ..notes import limit_in, notes_for, users_in, values_in
from ..update.keys import with_users
from ..update.matching import Matches, have_one_code

_STATION = "station"


class Slot(NamedTuple):
    owner: str
    form: str


def slot_in(key: Key) -> Slot:
    return Slot(key.owner, key.field.form)


def shared_context(key: Key, source: str, context: Context) -> Context:
    """Return what stays the same of a context in every document. A station's code is the same in railML 2 and 3."""
    if context.kind in STATION_KINDS:
        bare = context._replace(code=context.code.removeprefix(context.register).strip())
        if names_a_station(key, source, bare):
            name = context.name if key.field.name == "description" else ""
            return Context(context.kind, context.language, bare.code, name, is_spoken=context.is_spoken)
    return Context(context.kind, context.language, is_spoken=context.is_spoken, users=context.users)


def shared_key(key: Key, source: str, context: Context) -> Key:
    """Return the shared key for a text under another key. `context` is its shared context."""
    station = f"@{''.join(context.code.split())}" if names_a_station(key, source, context) else ""
    parts = f"{primary_language(context.language)}\0{station}\0{source}"
    checksum = hashlib.blake2b(parts.encode(errors="replace"), digest_size=8).hexdigest()
    return Key(f"{_kind_of(context)}@{checksum}/{key.field.path}")


def key_for(text: Text, language: str | None = None) -> Key:
    """Return the shared key of a document's text, or the one that it would have in another source language."""
    context = shared_context(text.key, text.source, text.context)
    return shared_key(text.key, text.source, context._replace(language=language) if language else context)


def _kind_of(context: Context) -> str:
    return _STATION if context.kind in STATION_KINDS else context.kind


def namesakes_in(texts: Iterable[Text]) -> set[Text]:
    """Return the texts of one document that name several stations without a code. Nothing tells those apart."""
    by_name: dict[tuple[str, str], list[Text]] = {}
    for text in texts:
        context = text.context
        if (
            context.kind in STATION_KINDS
            and not context.code.strip()
            and names_a_station(text.key, text.source, context)
        ):
            by_name.setdefault((text.source, primary_language(context.language)), []).append(text)
    return {text for same in by_name.values() if len({text.key.owner for text in same}) > 1 for text in same}


def context_in_notes(entry: Entry) -> Context:
    """Return the whole lasting context that an entry's notes give."""
    code = values_in(entry.notes, "Code")[0] if entry.context.code else ""
    is_spoken = bool(values_in(entry.notes, "Spoken")) if "Spoken:" in entry.notes else False
    return entry.context._replace(code=code, is_spoken=is_spoken, users=tuple(users_in(entry.notes)))


def as_shared(entry: Entry) -> Entry:
    """Return the untranslated entry that a shared folder has for the text of an entry from elsewhere.

    Notes do not say whether a code is a designator. In railML 3 it always is, so its first word is the register.
    """
    if entry.key.is_shared or not entry.context.kind:
        return entry.unfilled()
    context = context_in_notes(entry)
    if context.kind == "operationalPoint" and " " in context.code:
        context = context._replace(register=context.code.partition(" ")[0])
    context = shared_context(entry.key, entry.source, context)
    notes = notes_for(with_users(context, ()), limit_in(entry.notes))
    return Entry(shared_key(entry.key, entry.source, context), entry.source, notes)


def slot_of(entry: Entry) -> Slot:
    """Return what an entry's text is known by in any folder, whatever its keys are."""
    return slot_in(entry.key) if entry.key.is_shared else _slot_for(entry.key.field.path, entry.source, entry.notes)


@cached_for_the_call(1 << 16)  # Other languages and folders have the same texts.
def _slot_for(path: str, source: str, notes: str) -> Slot:
    shared = as_shared(Entry(Key(f"/{path}"), source, notes)).key
    return Slot(shared.owner or source, shared.field.form)  # Without notes, only the source is known.


class SharedEntries:
    """Finds among the entries of a shared folder the one for the text of any other entry."""

    def __init__(self, entries: Sequence[Entry]) -> None:
        self._entries = entries
        self._by_slot = {slot_in(entry.key): entry for entry in reversed(entries)}

    @functools.cached_property
    def _by_source(self) -> dict[tuple[str, str], list[Entry]]:
        found: dict[tuple[str, str], list[Entry]] = {}
        for entry in self._entries:
            found.setdefault((entry.source, entry.key.field.form), []).append(entry)
        return found

    def in_slot_of(self, entry: Entry) -> Entry | None:
        found = self._by_slot.get(slot_of(entry))
        return found if found and found.source == entry.source else None

    def find(self, entry: Entry) -> Entry | None:
        """Return the entry in its slot, or else the only one that it may be, as far as its notes can tell."""
        if found := self.in_slot_of(entry):
            return found
        alike = [own for own in self._by_source.get((entry.source, entry.key.field.form), ()) if may_be(entry, own)]
        return alike[0] if len(alike) == 1 else None


def may_be(entry: Entry, shared: Entry) -> bool:
    """Tell whether two entries with one source differ only in what one of them does not know."""
    one, other = entry.context, shared.context
    if not one.kind:
        return entry.key.field.path == shared.key.field.path
    languages = {primary_language(one.language), primary_language(other.language)} - {UNDETERMINED}
    is_same_station = entry.is_station == shared.is_station and (not entry.is_station or have_one_code(entry, shared))
    return _kind_of(one) == _kind_of(other) and len(languages) < 2 and is_same_station


def match_shared(old: Sequence[Entry], wanted: Sequence[Entry]) -> Matches:
    """Pair the entries of a shared folder. Unlike ids, its keys say which text is meant."""
    matches, index = Matches(), SharedEntries(wanted)
    matches.left_over = sorted(old, key=lambda entry: (entry.is_obsolete, not entry.has_work))
    for find in (index.in_slot_of, index.find):
        unpaired, matches.left_over = matches.left_over, []
        for entry in unpaired:
            new = None if entry.plural or len(matches.pairs) == len(wanted) else find(entry)
            if new is None or matches.pairs.setdefault(new, entry) is not entry:
                matches.left_over.append(entry)
    return matches
