"""The stations of a project, and what they are called in one language.

`KnownStations` indexes them once. Each catalog looks at them through a `StationIndex`, in which its own names come
first, and which works out only the names that it is asked for.
"""

import functools
import weakref
from collections.abc import Callable, Iterable, Iterator
from typing import TypeVar

from ..model import StationName
from .inflection import stem_of
from .name_index import Finder, Mention, NameIndex, Words, finder_for, index_of, words_of

_Key = TypeVar("_Key")
_Value = TypeVar("_Value")


class _OnDemand(dict[_Key, _Value]):
    """A table whose values are worked out when they are first looked up."""

    def __init__(self, function: Callable[[_Key], _Value]) -> None:
        self._function = function

    def __missing__(self, key: _Key) -> _Value:
        return self.setdefault(key, self._function(key))


class KnownStations:
    """Names of stations from any number of files: first those of documents, then those of lists."""

    def __init__(self, names: Iterable[StationName]) -> None:
        self.by_spelling: dict[str, dict[str, list[StationName]]] = {}
        """By spelling and then by file."""
        self.spellings_of_station: dict[str, list[str]] = {}
        for name in names:
            self.by_spelling.setdefault(name.written, {}).setdefault(name.file, []).append(name)
            if name.written not in (spellings := self.spellings_of_station.setdefault(name.station, [])):
                spellings.append(name.written)
        self.spellings_of_name: dict[Words, list[str]] = {}
        for written in self.by_spelling:
            self.spellings_of_name.setdefault(words_of(written), []).append(written)
        self._distinct: dict[str, list[list[StationName]]] = {}

    def in_each_file(self, written: str) -> Iterable[list[StationName]]:
        """Return each file's names of this spelling. Of the files that say the same of it, only the first is there."""
        by_file = self.by_spelling.get(written, {})
        if len(by_file) < 2:
            return by_file.values()
        if written not in self._distinct:
            first: dict[object, list[StationName]] = {}
            for names in by_file.values():
                first.setdefault(tuple((n.code, n.form, n.translation, n.is_listed) for n in names), names)
            self._distinct[written] = list(first.values())
        return self._distinct[written]

    @functools.cached_property
    def in_sources(self) -> NameIndex:
        return index_of(frozenset(self.spellings_of_name))

    @functools.cached_property
    def spellings_of_form(self) -> dict[Words, list[str]]:
        """For all that any file calls a station in a translation, the station's names in the source."""
        found: dict[Words, list[str]] = {}
        for written in self.by_spelling:
            for form in {form for names in self.in_each_file(written) for name in names for form in _forms_of(name)}:
                found.setdefault(form, []).append(written)
        return found

    @functools.cached_property
    def in_translations(self) -> NameIndex:
        return NameIndex(self.spellings_of_form)

    @functools.cached_property
    def by_stem(self) -> dict[str, list[Words]]:
        found: dict[str, list[Words]] = {}
        for name in filter(None, self.spellings_of_name):
            found.setdefault(stem_of(name[0]), []).append(name)
        return found


class StationIndex:
    """The stations as one catalog sees them. Nothing is read or indexed until it is first asked."""

    def __init__(
        self, known: Callable[[], KnownStations], own_file: str, in_document: Callable[[], Iterable[StationName]]
    ) -> None:
        """Set the index up. `in_document` gives the document's stations, of which the catalog may lack some."""
        self._get_known, self._own_file, self._in_document = known, own_file, in_document
        # The command collects no garbage, so a cycle would keep the catalog of every language in memory.
        index: StationIndex = weakref.proxy(self)
        self._kept = _OnDemand[str, list[StationName]](lambda written: _without_duplicates(index._spelled(written)))
        self._are_forms = _OnDemand[Words, bool](lambda form: index._is_a_form(form))
        self.translations = _OnDemand[Words, dict[str, None]](lambda words: index._translations_of(words))
        """The approved translations of each name. Namesakes may have several, and an untranslated one has ""."""
        self.forms = _OnDemand[Words, set[Words]](lambda words: index._forms_of(words))
        """For each name, all that a translation may call its station."""

    @functools.cached_property
    def _known(self) -> KnownStations:
        return self._get_known()

    @functools.cached_property
    def _left_out(self) -> KnownStations:
        """The stations of the document that the catalog lacks."""
        known = self._known.by_spelling
        return KnownStations(name for name in self._in_document() if self._own_file not in known.get(name.written, ()))

    def _spelled(self, written: str) -> list[StationName]:
        """Return the stations with this name: the catalog's own, then those of other documents and of lists."""
        own = self._known.by_spelling.get(written, {}).get(self._own_file)
        files = (names for names in self._known.in_each_file(written) if names is not own)
        return [name for names in (own or (), *self._left_out.in_each_file(written), *files) for name in names]

    def _named(self, words: Words) -> Iterator[StationName]:
        for stations in (self._left_out, self._known):
            for written in stations.spellings_of_name.get(words, ()):
                yield from self._kept[written]

    def _of_station(self, station: str) -> Iterator[StationName]:
        for stations in (self._left_out, self._known):
            for written in stations.spellings_of_station.get(station, ()):
                yield from (name for name in self._kept[written] if name.station == station)

    def _translations_of(self, words: Words) -> dict[str, None]:
        return dict.fromkeys(name.translation for name in self._named(words))

    def _forms_of(self, words: Words) -> set[Words]:
        stations = {name.station for name in self._named(words)}
        return {form for station in stations for name in self._of_station(station) for form in _forms_of(name)}

    def in_other_documents(self, written: str) -> list[StationName]:
        return [name for name in self._spelled(written) if name.file not in ("", self._own_file) and not name.is_listed]

    def is_only_listed(self, written: str) -> bool:
        return {name.is_listed for name in self._spelled(written)} == {True}

    def translation_of(self, name: Words, written: str, code: str = "") -> str | None:
        """Return a station's approved name, or else the name as it is `written`.

        Where namesakes differ, return None unless the `code` says which is meant.
        """
        known = list(self.translations[name])
        if len(known) > 1:
            own = [other.translation for other in self._of_station(code) if words_of(other.written) == name]
            known = list(dict.fromkeys(own or filter(None, known)))
        return (known[0] or written) if len(known) == 1 else None

    @functools.cached_property
    def in_translations(self) -> NameIndex:
        """Finds the stations in a translation. What another file calls them counts only where this catalog agrees."""
        index = self._known.in_translations.with_names(self._left_out.spellings_of_form)
        return index.only(self._are_forms.__getitem__)

    def _is_a_form(self, form: Words) -> bool:
        return any(
            form in self.forms[words_of(written)]
            for stations in (self._known, self._left_out)
            for written in stations.spellings_of_form.get(form, ())
        )

    def with_stem(self, stem: str) -> list[Words]:
        """Return the names of which this is what stays of the first word when it is inflected."""
        return [*self._left_out.by_stem.get(stem, ()), *self._known.by_stem.get(stem, ())]

    @functools.cached_property
    def _finder(self) -> Finder:
        return finder_for(self._known.in_sources, frozenset(self._left_out.spellings_of_name))

    def named_in(self, source: str, language: str) -> tuple[Mention, ...]:
        """Return the stations that a source text names, and not the words that merely look like one."""
        return self._finder(source, language)


def _forms_of(name: StationName) -> set[Words]:
    forms = {words_of(name.written), words_of(name.translation)}
    if "/" in name.written or "/" in name.translation:  # Fribourg/Freiburg is either.
        forms.update(map(words_of, f"{name.written}/{name.translation}".split("/")))
    return forms - {()}


def _without_duplicates(names: list[StationName]) -> list[StationName]:
    """Keep a station that several files have only once, with its first approved translation.

    A list counts only for a name that no document has, because the catalogs say what is approved there.
    """
    if all(name.file == names[0].file for name in names):
        return names
    kept: list[StationName] = []
    for name in [name for name in names if not name.is_listed] or names:
        same = [other for other in kept if other.file != name.file and other.may_be(name.code)]
        if name.translation and not any(other.translation for other in same):
            kept = [*(other for other in kept if other not in same), name]
        elif not same:
            kept.append(name)
    return kept
