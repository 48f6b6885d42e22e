"""The stations of a data set, and where a text names them. Finding them takes time linear in the text."""

import functools
import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from ..catalogs.catalog import Entry
from ..model import Text, is_station_name
from .lexicon import UNSPACED, lexicon_of, lower

WORD = re.compile(rf"[{UNSPACED}]|[^\W_{UNSPACED}]+")

Words = tuple[str, ...]


class Mention(NamedTuple):
    name: Words
    start: int
    end: int


def words_of(text: str) -> Words:
    """Without case, accents and punctuation, none of which displays keep to."""
    return tuple(WORD.findall(_folded(text)))


def _folded(text: str) -> str:
    """Of the same length."""
    return lower(text) if text.isascii() else lower(text).translate(_BARE)


class _Bare(dict[int, str]):
    def __missing__(self, code: int) -> str:
        letter = unicodedata.normalize("NFD", chr(code))[0] if code < 0x3000 else chr(code)
        return self.setdefault(code, letter)


_BARE = _Bare()


class Index:
    """Names by their first word. At each word of a text, only the lengths that start with it are tried."""

    def __init__(self, names: Iterable[Words]) -> None:
        self.names = set(names) - {()}
        lengths: dict[str, set[int]] = {}
        for name in self.names:
            lengths.setdefault(name[0], set()).add(len(name))
        self._lengths = {word: sorted(each, reverse=True) for word, each in lengths.items()}

    def find(self, text: str) -> list[Mention]:
        """The longest name at each place."""
        folded = _folded(text)
        words = WORD.findall(folded)
        if self._lengths.keys().isdisjoint(words):
            return []
        spans = [word.span() for word in WORD.finditer(folded)]
        found, place = [], 0
        while place < len(words):
            tried = (tuple(words[place : place + length]) for length in self._lengths.get(words[place], ()))
            if name := next((each for each in tried if each in self.names), None):
                found.append(Mention(name, spans[place][0], spans[place + len(name) - 1][1]))
            place += len(name) if name else 1
        return found


class Network:
    """The stations, with what they are called in one language. It is put together when it is first asked."""

    def __init__(self, language: str, entries: Iterable[Entry], texts: Iterable[Text] = ()) -> None:
        self._language, self._entries, self._texts = language, entries, texts

    @functools.cached_property
    def _stations(self) -> dict[str, list[tuple[str, str]]]:
        """By the station's id, each of its names with the translation, if there is an approved one."""
        stations: dict[str, list[tuple[str, str]]] = {}
        known = set()
        for entry in self._entries:
            if is_station_name(entry.key, entry.source, entry.context):
                known.add(entry.source)
                station = entry.context.code or entry.key.partition("/")[0]
                stations.setdefault(station, []).append((entry.source, entry.translation * entry.is_approved))
        for text in self._texts:
            if text.source not in known and is_station_name(text.key, text.source, text.context):
                station = text.context.code or text.key.partition("/")[0]
                stations.setdefault(station, []).append((text.source, text.translations.get(self._language, "")))
        return stations

    @functools.cached_property
    def translations(self) -> dict[Words, dict[str, None]]:
        """The approved translations of each name. Namesakes may have several, and an untranslated one has ""."""
        found: dict[Words, dict[str, None]] = {}
        for names in self._stations.values():
            for name, translation in names:
                found.setdefault(words_of(name), {})[translation] = None
        return found

    def translation_of(self, name: Words, written: str, code: str = "") -> str | None:
        """Its approved form, else as it is `written`. Of namesakes that differ, only that with the `code` has one."""
        known = list(self.translations[name])
        if len(known) > 1:
            own = [text for each, text in self._stations.get(code, ()) if words_of(each) == name]
            known = list(dict.fromkeys(own or filter(None, known)))
        return (known[0] or written) if len(known) == 1 else None

    @functools.cached_property
    def forms(self) -> dict[Words, set[Words]]:
        """For each name, all that a translation may call its station."""
        found: dict[Words, set[Words]] = {}
        for names in self._stations.values():
            # Fribourg/Freiburg is either.
            forms = {words_of(part) for pair in names for each in pair for part in (each, *each.split("/"))} - {()}
            for name, _ in names:
                found.setdefault(words_of(name), set()).update(forms)
        return found

    @functools.cached_property
    def in_translations(self) -> Index:
        return Index(form for forms in self.forms.values() for form in forms)

    @functools.cached_property
    def _in_sources(self) -> Index:
        return Index(self.translations)

    def named_in(self, source: str, language: str) -> list[Mention]:
        """The stations that a source text names, and not the words that merely look like one."""
        return [each for each in self._in_sources.find(source) if _is_a_name(source, each, language)]


def _is_a_name(text: str, mention: Mention, language: str) -> bool:
    written = text[mention.start : mention.end]
    if written.islower() or len(written) < 2:
        return False
    if len(mention.name) > 1:
        return True
    before, lexicon = lower(text[max(mention.start - 12, 0) : mention.start]), lexicon_of(language)
    if lexicon.pattern("common", "train", "platform", "line").fullmatch(lower(written)):
        return re.search(rf"\b(?:in|{lexicon.words('from', 'to')})\s\Z", before) is not None
    # At the start of a sentence, a short word such as "Au" has its capital for another reason.
    starts_sentence = mention.start == 0 or re.search(r"[.!?]\s+\Z", before) is not None
    return not (starts_sentence and len(written) <= 3 and written.istitle())
