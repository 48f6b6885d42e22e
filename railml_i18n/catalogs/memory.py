"""Translating once: what approved translations say about an entry that has none."""

import bisect
from collections.abc import Collection, Iterable
from enum import IntEnum
from typing import NamedTuple

from ..model import UNDETERMINED
from .catalog import Entry

_NEAR_SCORE = 80
_NEAR_LENGTHS = range(10, 1000)
_NEIGHBOURS = 12
_COMPARED_WHOLE = 500
_TRANSLATIONS_KEPT = 500


class Origin(IntEnum):
    """Where a translation was found. The first origin that knows a text decides."""

    CURRENT = 0
    OBSOLETE = 1
    ELSEWHERE = 2


class Recalled(NamedTuple):
    entry: Entry
    is_sure: bool


class Memory:
    """The approved translations of exactly these source texts."""

    def __init__(self, sources: Collection[str]) -> None:
        self._sources = sources
        self._any: dict[str, Entry] = {}
        # Only different translations are kept for each meaning, so a look-up costs the same however many share it.
        self._meanings: dict[tuple[str, str, str], dict[tuple[Origin, str, str], Entry]] = {}

    def learn(self, entries: Iterable[Entry], origin: Origin) -> None:
        for entry in entries:
            if entry.source in self._sources and entry.is_approved:
                self._any.setdefault(entry.source, entry)
                for meaning in _meanings(entry, is_id_current=origin is not Origin.OBSOLETE):
                    known = self._meanings.setdefault(meaning, {})
                    if len(known) < _TRANSLATIONS_KEPT:
                        known.setdefault((origin, entry.context.language, entry.translation), entry)

    def recall(self, entry: Entry) -> Recalled | None:
        """Sure if the same text on the same kind of element, or on the same station, has one translation."""
        if entry.source not in self._any:
            return None
        language = entry.context.language
        fitting = [
            (origin, known)
            for meaning in _meanings(entry, is_id_current=True)
            for (origin, known_language, _), known in self._meanings.get(meaning, {}).items()
            if known_language == language or UNDETERMINED in (known_language, language)
        ]
        if not fitting:
            return Recalled(self._any[entry.source], is_sure=False)
        nearest = min(origin for origin, _ in fitting)
        best = [known for origin, known in fitting if origin is nearest]
        return Recalled(best[0], is_sure=len({known.translation for known in best}) == 1)


def _meanings(entry: Entry, is_id_current: bool) -> list[tuple[str, str, str]]:
    context = entry.context
    if not entry.is_station:
        return [(entry.source, context.kind, "")]
    if context.code:
        return [(entry.source, context.kind, f"code {context.code}")]
    return [(entry.source, context.kind, f"id {entry.key.partition('/')[0]}")] if is_id_current else []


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

    def find(self, source: str) -> Entry | None:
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


def _backwards(text: str) -> str:
    return text[::-1]
