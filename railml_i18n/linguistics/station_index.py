"""The stations of a data set, and where a text names them. Finding them takes time linear in the text."""

import functools
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator
from itertools import chain
from typing import NamedTuple

from ..model import StationName
from .inflection import stem_of
from .lexicon import UNSPACED, PerWord, lexicon_of, lower, per_source

WORD = re.compile(rf"[{UNSPACED}]|[^\W_{UNSPACED}]+")

Words = tuple[str, ...]


class Mention(NamedTuple):
    name: Words
    start: int
    end: int


_Finder = Callable[[str, str], tuple[Mention, ...]]


def words_of(text: str) -> Words:
    """Return a text's words without case, accents and punctuation, none of which displays keep to."""
    words: list[str] = []
    for piece in text.split():
        words += _WORDS_OF_PIECE[piece]
    return tuple(words)


_WORDS_OF_PIECE = PerWord(lambda piece: tuple(WORD.findall(folded(piece))))


def folded(text: str) -> str:
    """Return a text without case and accents, and of the same length."""
    return lower(text) if text.isascii() else lower(text).translate(_BARE)


class _Bare(dict[int, str]):
    def __missing__(self, code: int) -> str:
        letter = unicodedata.normalize("NFD", chr(code))[0] if code < 0x3000 else chr(code)
        return self.setdefault(code, letter)


_BARE = _Bare()


class NameIndex:
    """Names by their first word. At each word of a text, only the lengths that start with it are tried."""

    def __init__(self, names: Iterable[Words]) -> None:
        self.names = set(names) - {()}
        lengths: dict[str, set[int]] = {}
        for name in self.names:
            lengths.setdefault(name[0], set()).add(len(name))
        self._lengths = {word: sorted(counts, reverse=True) for word, counts in lengths.items()}

    def names_in(self, words: Words) -> Iterator[tuple[int, Words]]:
        """Yield the longest name at each place, with the number of its first word."""
        free, lengths = 0, self._lengths
        for position, word in enumerate(words):
            if word in lengths and position >= free:
                for length in lengths[word]:
                    if (name := words[position : position + length]) in self.names:
                        yield position, name
                        free = position + len(name)
                        break

    def find(self, text: str) -> list[Mention]:
        found = list(self.names_in(words_of(text)))
        spans = [word.span() for word in WORD.finditer(folded(text))] if found else []
        return [Mention(name, spans[position][0], spans[position + len(name) - 1][1]) for position, name in found]


class StationIndex:
    """The stations, with what they are called in one language. It is put together when it is first asked."""

    def __init__(self, names: Callable[[], Iterable[StationName]]) -> None:
        """Set the index up.

        `names` gives the catalog's own first, then those of other documents, then those of lists.
        """
        self._all_names = names

    @functools.cached_property
    def _by_spelling(self) -> dict[str, list[StationName]]:
        found: dict[str, list[StationName]] = {}
        for name in self._all_names():
            found.setdefault(name.written, []).append(name)
        return found

    @functools.cached_property
    def _stations(self) -> dict[str, list[tuple[Words, str, str]]]:
        """By station, the words, the spelling and the translation of each of its names."""
        stations: dict[str, list[tuple[Words, str, str]]] = {}
        for written, names in self._by_spelling.items():
            for name in _without_duplicates(names):
                stations.setdefault(name.station, []).append((words_of(written), written, name.translation))
        return stations

    def in_other_documents(self, written: str) -> list[StationName]:
        return [name for name in self._by_spelling.get(written, ()) if name.file and not name.is_listed]

    def is_only_listed(self, written: str) -> bool:
        return all(name.is_listed for name in self._by_spelling.get(written, ())) and written in self._by_spelling

    @functools.cached_property
    def translations(self) -> dict[Words, dict[str, None]]:
        """The approved translations of each name. Namesakes may have several, and an untranslated one has ""."""
        found: dict[Words, dict[str, None]] = {}
        for names in self._stations.values():
            for words, _, translation in names:
                found.setdefault(words, {})[translation] = None
        return found

    def translation_of(self, name: Words, written: str, code: str = "") -> str | None:
        """Return a station's approved name, or else the name as it is `written`.

        Where namesakes differ, return None unless the `code` says which is meant.
        """
        known = list(self.translations[name])
        if len(known) > 1:
            own = [translation for words, _, translation in self._stations.get(code, ()) if words == name]
            known = list(dict.fromkeys(own or filter(None, known)))
        return (known[0] or written) if len(known) == 1 else None

    @functools.cached_property
    def forms(self) -> dict[Words, set[Words]]:
        """For each name, all that a translation may call its station."""
        found: dict[Words, set[Words]] = {}
        for names in self._stations.values():
            forms: set[Words] = set()
            for words, written, translation in names:
                forms.update((words, words_of(translation)))
                if "/" in written or "/" in translation:  # Fribourg/Freiburg is either.
                    forms.update(map(words_of, f"{written}/{translation}".split("/")))
            forms.discard(())
            for words, _, _ in names:
                found.setdefault(words, set()).update(forms)
        return found

    @functools.cached_property
    def in_translations(self) -> NameIndex:
        return NameIndex(chain.from_iterable(self.forms.values()))

    @functools.cached_property
    def by_stem(self) -> dict[str, list[Words]]:
        """The names of the stations, by what stays of their first word when it is inflected."""
        found: dict[str, list[Words]] = {}
        for name in filter(None, self.translations):
            found.setdefault(stem_of(name[0]), []).append(name)
        return found

    @functools.cached_property
    def _named_in(self) -> _Finder:
        return _finder(frozenset(self.translations))

    def named_in(self, source: str, language: str) -> tuple[Mention, ...]:
        """Return the stations that a source text names, and not the words that merely look like one."""
        return self._named_in(source, language)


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


@functools.lru_cache(maxsize=2)
def _finder(names: frozenset[Words]) -> _Finder:
    """Return a function that finds these names in a source text.

    The catalogs of a folder have the same stations, so what is found in a source text holds for them all.
    """
    index = NameIndex(names)

    @per_source
    def named_in(source: str, language: str) -> tuple[Mention, ...]:
        return tuple(mention for mention in index.find(source) if _is_a_name(source, mention, language))

    return named_in


def _is_a_name(text: str, mention: Mention, language: str) -> bool:
    written = text[mention.start : mention.end]
    if written.islower() or len(written) < 2:
        return False
    if len(mention.name) > 1:
        return True
    before, lexicon = lower(text[max(mention.start - 12, 0) : mention.start]), lexicon_of(language)
    if lower(written) in lexicon.months.full:
        # Only "to March" is a station, and not where it could be the end of "from January to March".
        is_only_month = sum(name[0] in lexicon.months.full for name in lexicon.months.find(lower(text))) == 1
        is_destination = re.search(rf"\b(?:{lexicon.words('to', 'via')})\s\Z", before) is not None
        return is_destination and is_only_month and not re.match(r"\s\d", text[mention.end :])
    if lexicon.pattern("common", "train", "platform", "line").fullmatch(lower(written)):
        return re.search(rf"\b(?:in|{lexicon.words('from', 'to')})\s\Z", before) is not None
    # At the start of a sentence, a short word such as "Au" has its capital for another reason.
    return not (starts_a_sentence(text, mention) and len(written) <= 3 and written.istitle())


def starts_a_sentence(text: str, mention: Mention) -> bool:
    return re.search(r"(?:\A|[.!?]\s)\s*\Z", text[: mention.start]) is not None
