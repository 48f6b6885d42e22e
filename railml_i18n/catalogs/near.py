"""Similar source texts, whose translations make suggestions."""

import bisect
import functools
import unicodedata
from collections.abc import Iterable

from .catalog import Entry

_NEAR_SCORE = 80
_NEAR_LENGTHS = range(10, 1000)
_NEIGHBOURS = 12
_COMPARED_WHOLE = 500


class NearMatches:
    """Finds a similar source text at a fixed cost for each look-up.

    An edit leaves the start or the end of a text alone, so beyond a small memory only the neighbours in two
    sort orders are compared: from the front and from the back.
    """

    def __init__(self, entries: Iterable[Entry]) -> None:
        self._entries = entries
        self._by_source: dict[str, Entry] | None = None
        self._forward: list[str] = []
        self._backward: list[str] = []
        self._found: dict[str, Entry | None] = {}

    @functools.cached_property
    def _by_plain_spelling(self) -> dict[str, Entry]:
        return {_plain_spelling(entry.source): entry for entry in self._entries if entry.is_approved}

    def find(self, source: str) -> Entry | None:
        if self._by_plain_spelling and (retouched := self._by_plain_spelling.get(_plain_spelling(source))):
            return retouched
        if self._by_source is None:
            usable = (entry for entry in self._entries if len(entry.source) in _NEAR_LENGTHS and entry.is_approved)
            self._by_source = {entry.source: entry for entry in usable}
            self._forward = sorted(self._by_source)
            self._backward = sorted(self._by_source, key=_backwards)
        if not self._by_source or len(source) not in _NEAR_LENGTHS:
            return None
        if source not in self._found:
            from rapidfuzz import fuzz, process

            best = process.extractOne(source, self._candidates(source), scorer=fuzz.ratio, score_cutoff=_NEAR_SCORE)
            self._found[source] = self._by_source[best[0]] if best else None
        return self._found[source]

    def _candidates(self, source: str) -> list[str]:
        if len(self._forward) <= _COMPARED_WHOLE:
            return self._forward
        front = bisect.bisect(self._forward, source)
        back = bisect.bisect(self._backward, _backwards(source), key=_backwards)
        return (
            self._forward[max(front - _NEIGHBOURS, 0) : front + _NEIGHBOURS]
            + self._backward[max(back - _NEIGHBOURS, 0) : back + _NEIGHBOURS]
        )


def _plain_spelling(text: str) -> str:
    """Return a text without what retouching changes: its case, its spaces and its Unicode form."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


def _backwards(text: str) -> str:
    return text[::-1]
