"""Similar source texts, whose translations make suggestions."""

import bisect
import functools
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from ..model import is_station_name
from .catalog import Entry

NEAR_SCORE = 80
_NEAR_LENGTHS = range(10, 4000)
_NEIGHBOURS = 12


class Similar(NamedTuple):
    text: str
    score: float


class SimilarTexts:
    """Finds a similar text at a fixed cost for each look-up.

    An edit leaves the start or the end of a text alone, so among many texts only the neighbours in two sort orders
    are compared: from the front and from the back.
    """

    def __init__(self, texts: Iterable[str], least_score: int = NEAR_SCORE, compared_whole: int = 500) -> None:
        """Index the texts. `least_score` is a percentage. Up to `compared_whole` texts, all are compared."""
        self._least_score, self._compared_whole = least_score, compared_whole
        self._by_plain_spelling = {_plain_spelling(text): text for text in texts}
        self._forward = sorted(text for text in self._by_plain_spelling.values() if len(text) in _NEAR_LENGTHS)
        self._backward = sorted(self._forward, key=_backwards)
        self.find = functools.lru_cache(maxsize=1 << 12)(self._find)

    def _find(self, text: str) -> Similar | None:
        if self._by_plain_spelling and (retouched := self._by_plain_spelling.get(_plain_spelling(text))):
            return Similar(retouched, 100)
        if not self._forward or len(text) not in _NEAR_LENGTHS:
            return None
        from rapidfuzz import fuzz, process

        best = process.extractOne(text, self._candidates(text), scorer=fuzz.ratio, score_cutoff=self._least_score)
        return Similar(best[0], best[1]) if best else None

    def _candidates(self, text: str) -> list[str]:
        if len(self._forward) <= self._compared_whole:
            return self._forward
        front = bisect.bisect(self._forward, text)
        back = bisect.bisect(self._backward, _backwards(text), key=_backwards)
        return (
            self._forward[max(front - _NEIGHBOURS, 0) : front + _NEIGHBOURS]
            + self._backward[max(back - _NEIGHBOURS, 0) : back + _NEIGHBOURS]
        )


class NearMatches:
    """Finds the approved entry with the most similar source. Of entries with one source, the last counts."""

    def __init__(self, entries: Iterable[Entry]) -> None:
        self._entries = entries

    @functools.cached_property
    def _by_source(self) -> dict[str, Entry]:
        return {entry.source: entry for entry in self._entries if entry.is_approved}

    @functools.cached_property
    def _sources(self) -> SimilarTexts:
        return SimilarTexts(self._by_source)

    def find(self, source: str) -> Entry | None:
        similar = self._sources.find(source) if self._by_source else None
        return self._by_source[similar.text] if similar else None


def may_borrow(entry: Entry, similar_source: str) -> bool:
    """Tell whether an entry may be offered a similar text's translation.

    A station may not, unless the name is its own in another case or spacing: Herzogenrath is not Hergenrath.
    """
    is_a_name = is_station_name(entry.key, entry.source, entry.context)
    return not is_a_name or _plain_spelling(entry.source) == _plain_spelling(similar_source)


def _plain_spelling(text: str) -> str:
    """Return a text without what retouching changes: its case, its spaces and its Unicode form."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


def _backwards(text: str) -> str:
    return text[::-1]
