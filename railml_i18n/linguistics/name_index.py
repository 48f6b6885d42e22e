"""Finding names in a text, in time linear in the text."""

import copy
import functools
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import NamedTuple

from ..caches import cached_for_the_call
from .lexicon import UNSPACED, PerWord, lexicon_of, lower

WORD = re.compile(rf"[{UNSPACED}]|[^\W_{UNSPACED}]+")

_NEARBY = 300

Words = tuple[str, ...]


class Mention(NamedTuple):
    name: Words
    start: int
    end: int


Finder = Callable[[str, str], tuple[Mention, ...]]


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
        self._names: set[Words] = set()
        self._lengths: dict[str, list[int]] = {}
        self._counts: Callable[[Words], bool] = bool
        self._add(names)

    def _add(self, names: Iterable[Words]) -> None:
        for name in filter(None, names):
            self._names.add(name)
            if len(name) not in (lengths := self._lengths.get(name[0], [])):
                self._lengths[name[0]] = sorted([*lengths, len(name)], reverse=True)

    def with_names(self, names: Iterable[Words]) -> "NameIndex":
        """Return an index that also has these names."""
        if not (new := set(names) - self._names):
            return self
        wider = copy.copy(self)
        wider._names, wider._lengths = self._names.copy(), self._lengths.copy()
        wider._add(new)
        return wider

    def only(self, counts: Callable[[Words], bool]) -> "NameIndex":
        """Return an index that finds only the names for which `counts` is true."""
        narrower = copy.copy(self)
        narrower._counts = counts
        return narrower

    def names_in(self, words: Words) -> Iterator[tuple[int, Words]]:
        """Yield the longest name at each place, with the number of its first word."""
        free, lengths = 0, self._lengths
        for position, word in enumerate(words):
            if word in lengths and position >= free:
                for length in lengths[word]:
                    if (name := words[position : position + length]) in self._names and self._counts(name):
                        yield position, name
                        free = position + len(name)
                        break

    def find(self, text: str) -> list[Mention]:
        found = list(self.names_in(words_of(text)))
        spans = [word.span() for word in WORD.finditer(folded(text))] if found else []
        return [Mention(name, spans[position][0], spans[position + len(name) - 1][1]) for position, name in found]


@cached_for_the_call(2)
def index_of(names: frozenset[Words]) -> NameIndex:
    """Return the same index for the same names, so that all languages share one finder."""
    return NameIndex(names)


@cached_for_the_call(2)
def finder_for(index: NameIndex, further_names: frozenset[Words]) -> Finder:
    """Return a function that finds these names in a source text. What it has found serves every language."""
    names = index.with_names(further_names)

    @functools.lru_cache(1 << 17)
    def named_in(source: str, language: str) -> tuple[Mention, ...]:
        return tuple(mention for mention in names.find(source) if _is_a_name(source, mention, language))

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
        nearby = lower(text[max(mention.start - _NEARBY, 0) : mention.end + _NEARBY])
        is_only_month = sum(name[0] in lexicon.months.full for name in lexicon.months.find(nearby)) == 1
        is_destination = re.search(rf"\b(?:{lexicon.words('to', 'via')})\s\Z", before) is not None
        return is_destination and is_only_month and not re.match(r"\s\d", text[mention.end : mention.end + 2])
    if lexicon.pattern("common", "train", "platform", "line").fullmatch(lower(written)):
        return re.search(rf"\b(?:in|{lexicon.words('from', 'to')})\s\Z", before) is not None
    # At the start of a sentence, a short word such as "Au" has its capital for another reason.
    return not (starts_a_sentence(text, mention) and len(written) <= 3 and written.istitle())


def starts_a_sentence(text: str, mention: Mention) -> bool:
    start = mention.start
    while start and text[start - 1].isspace():
        start -= 1
    return start == 0 or (start < mention.start and text[start - 1] in ".!?")


def between(text: str, mentions: Sequence[Mention]) -> list[str]:
    """Return the parts of a text before, between and after these names."""
    starts, ends = [0, *(mention.end for mention in mentions)], [*(mention.start for mention in mentions), len(text)]
    return [text[start:end] for start, end in zip(starts, ends, strict=True)]
