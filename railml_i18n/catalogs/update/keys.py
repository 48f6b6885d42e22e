"""The two ways to key a catalog: by id, or by text.

A text key, such as `trainPart@1a2b3c4d5e6f/name`, stands for a text on one kind of element and field. An entry
under an id key wins over it, so a repeat that was translated differently keeps its own.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Literal

from ...model import Context, Key, Text, has_letter, names_a_station, station_id
from ..approval.inheritance import absorb, share_out
from ..catalog import Entry
from ..origin import State
from .run import with_distinct_keys

Keys = Literal["id", "text"]


def text_keys(texts: Sequence[Text]) -> dict[Text, Key]:
    """Return the text key of each text, except for those that only an id tells apart.

    Those are stations of one name without codes, a text that is there in two source languages, and numbers.
    """
    import hashlib

    keys: dict[Text, Key] = {}
    known: dict[tuple[str, str, str, str], Key] = {}
    owners: dict[str, tuple[str, str]] = {}
    shared = set()
    for text in (text for text in texts if has_letter(text.source)):
        context = text.context
        station = station_id(text.key, context) if names_a_station(text.key, text.source, context) else ""
        code = station if context.code.strip() else ""
        parts = (context.kind, text.key.field.path, code, text.source)
        if (key := known.get(parts)) is None:
            digest = hashlib.blake2b(f"{code}\0{text.source}".encode(errors="replace"), digest_size=6).hexdigest()
            key = known[parts] = Key(f"{context.kind}@{digest}/{parts[1]}")
        keys[text] = key
        owner = (context.language, station)
        if owners.setdefault(key, owner) != owner:
            shared.add(key)
    return {text: key for text, key in keys.items() if key not in shared} if shared else keys


def lasting_context(text: Text) -> Context:
    """Return the part of a text's context that stays the same from week to week, and applies to every repeat."""
    context = text.context
    if names_a_station(text.key, text.source, context):
        return context._replace(parent="", usage=())
    return Context(context.kind, context.language, is_spoken=context.is_spoken, users=context.users)


def with_users(context: Context, users: Iterable[str]) -> Context:
    """Return a lasting context whose one line of usage names these kinds of place, and its own."""
    joined = tuple(sorted({*context.users, *users}))
    return context._replace(users=joined, usage=(", ".join(joined),)) if joined else context


class Keying:
    """Which entries a catalog needs for a document's texts, and moving its entries from one kind of key to the other.

    `blank` makes the untranslated entry for a text under a key, with a context. `earlier_users` has by text key the
    kinds of place that a notice was used by before. They stay in its note, so that it does not change every week.
    """

    def __init__(
        self,
        texts: Sequence[Text],
        keys: Keys,
        blank: Callable[[Key, Text, Context], Entry],
        earlier_users: Mapping[Key, Sequence[str]],
    ) -> None:
        self._texts, self._blank, self.is_by_text = texts, blank, keys == "text"
        self._groups: dict[Key, list[Text]] | None = None
        self._general: dict[str, Entry] = {}
        self.template: dict[Entry, Text] = {}
        key_of = {text: key for key, group in self.groups.items() for text in group} if self.is_by_text else {}
        for text in texts:
            if (key := key_of.get(text)) is None:
                self.template[blank(text.key, text, text.context)] = text
            elif key not in self._general:
                context = lasting_context(text)
                users = {user for repeat in self.groups[key] for user in repeat.context.users}
                context = with_users(context, [*users, *earlier_users.get(key, ())])
                entry = self._general[key] = blank(key, text, context)
                self.template[entry] = text

    @property
    def groups(self) -> dict[Key, list[Text]]:
        if self._groups is None:
            self._groups = {}
            for text, key in text_keys(self._texts).items():
                self._groups.setdefault(key, []).append(text)
        return self._groups

    def _own(self, text: Text) -> Entry:
        return self._blank(text.key, text, text.context)

    def wanted(self, old: Sequence[Entry], language: str) -> dict[Entry, Text]:
        """Return the template's entries.

        Under text keys, add one for each id that has or may need its own translation.
        """
        if not self.is_by_text:
            return self.template
        exceptions, known_keys = _Exceptions(old), {entry.key for entry in old}
        wanted: dict[Entry, Text] = {}
        for entry, first in self.template.items():
            repeats = self.groups.get(entry.key, [])
            with_id_keys = _texts_needing_id_keys(repeats, entry.key in known_keys, exceptions, language)
            if not with_id_keys:
                wanted[entry] = first
            elif len(with_id_keys) < len(repeats):
                wanted[entry] = next(text for text in repeats if text not in with_id_keys)
            wanted |= {self._own(text): text for text in with_id_keys}
        return wanted

    def unfolded(self, entries: list[Entry], language: str) -> list[Entry]:
        """Give each text key's entry to all the texts that it stood for, wherever they need entries of their own.

        All do under id keys. Under text keys they do while the document changes a translation that came from it.
        """
        shared = {
            entry
            for entry in entries
            if (not self.is_by_text or entry.state is State.DOCUMENT)
            and entry.key.is_text_key
            and not entry.is_obsolete
        }
        if not shared:
            return entries
        taken = {(entry.key, entry.source) for entry in entries if not entry.is_obsolete}
        result = []
        for entry in entries:
            group = self.groups.get(entry.key, []) if entry in shared else []
            texts = [text for text in group if (text.key, text.source) not in taken]
            is_as_exported = all(text.translations.get(language) in (None, entry.translation) for text in texts)
            if not texts or (self.is_by_text and is_as_exported):
                result.append(entry)
            else:
                repeats = {entry.moved_to(self._own(text)): language in text.translations for text in texts}
                share_out(repeats)
                result += repeats
        return result

    def folded(self, entries: list[Entry]) -> list[Entry]:
        """Give the usual translation of each text its text key, and fold the entries that agree into it."""
        if not self.is_by_text or all(entry.is_obsolete or entry.key.is_text_key for entry in entries):
            return entries
        key_of = {text.key: key for key, group in self.groups.items() for text in group}
        departed = _departed_namesakes(entries)
        groups: dict[Key | Entry, list[Entry]] = {}
        for entry in entries:
            if entry.is_obsolete or entry.key.is_text_key:
                groups.setdefault(entry if entry.is_obsolete else entry.key, []).append(entry)
            elif entry.source in departed and _is_station_without_code(entry):
                groups[entry] = [entry]  # Only its id will tell it from its namesake, once that is back.
            else:
                groups.setdefault(key_of.get(entry.key, entry), []).append(entry)
        live = [
            entry
            for key, group in groups.items()
            for entry in (group if isinstance(key, Entry) else self._fold(key, group))
            if not entry.is_obsolete
        ]
        return live + with_distinct_keys([entry for entry in entries if entry.is_obsolete], live)

    def _fold(self, key: Key, group: list[Entry]) -> list[Entry]:
        general = next((entry for entry in group if entry.key == key), None)
        if general is None:
            counts = Counter(map(_shown, group))
            usual = max(group, key=lambda entry: (entry.has_work, counts[_shown(entry)]))
            general = usual.moved_to(self._general[key])
        exceptions = []
        for entry in group:
            if entry.has_work and _shown(entry) != _shown(general):
                exceptions.append(entry)
            elif entry is not general:
                absorb(general, entry)
        return [general, *exceptions]


class _Exceptions:
    """The entries of a catalog that have id keys. An obsolete one counts only if a code can identify its element."""

    def __init__(self, entries: Sequence[Entry]) -> None:
        by_id = [
            entry for entry in entries if not entry.key.is_text_key and (entry.context.code or not entry.is_obsolete)
        ]
        self.sources = {entry.source for entry in by_id}
        self._identities = {_identity(entry.key, entry.source, entry.context) for entry in by_id}

    def __contains__(self, text: Text) -> bool:
        return _identity(text.key, text.source, text.context) in self._identities


def _texts_needing_id_keys(
    repeats: list[Text], has_an_entry: bool, exceptions: _Exceptions, language: str
) -> list[Text]:
    """Return the repeats of one text that the update must see one by one. `folded` joins those that then agree."""
    if not repeats:
        return []
    has_exceptions = repeats[0].source in exceptions.sources
    if not has_an_entry and (has_exceptions or any(language in text.translations for text in repeats)):
        return repeats  # Nobody knows yet which of their translations is the usual one.
    if has_exceptions:
        return [text for text in repeats if text in exceptions]
    return []


def _departed_namesakes(entries: Sequence[Entry]) -> set[str]:
    """Return the names of the translated stations without a code that a partial document has left out."""
    return {
        entry.source
        for entry in entries
        if entry.is_obsolete and entry.has_work and not entry.key.is_text_key and _is_station_without_code(entry)
    }


def _is_station_without_code(entry: Entry) -> bool:
    return entry.is_station and not entry.context.code


def _identity(key: Key, source: str, context: Context) -> tuple[str, ...]:
    code = "".join(context.code.split())
    return (source, context.kind, key.field.path, code) if code else (source, key)


def _shown(entry: Entry) -> tuple[str, str]:
    return entry.translation, entry.status
