"""How far a catalog is translated."""

import re
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass

from ..catalog import Catalog, Status
from ..sharing.keys import Slot, slot_of

# Chinese and Japanese have no spaces, and are charged by the character.
_UNSPACED = "\u3040-\u30ff\u3400-\u9fff"
_WORD = rf"[{_UNSPACED}]|\w[^\s{_UNSPACED}]*"
_LEAST_FINISHED_FIRST = ("missing", "fuzzy", "translated")


@dataclass(frozen=True, slots=True)
class Coverage:
    """`words_left` counts the source words of fuzzy and missing entries, a repeated text once."""

    language: str
    catalog: str
    translated: int
    fuzzy: int
    missing: int
    words_left: int

    @property
    def total(self) -> int:
        return self.translated + self.fuzzy + self.missing

    @property
    def percent(self) -> float:
        """Rounded down to a tenth, so that 100 means complete."""
        return 1000 * self.translated // self.total / 10 if self.total else 100.0


class Totals:
    """The coverage of one language over several folders, in which a text counts once: as its least finished entry."""

    def __init__(self, language: str) -> None:
        self._language = language
        self._status: dict[Slot, Status] = {}
        self._left: set[str] = set()

    def add(self, catalog: Catalog) -> None:
        for entry in catalog.live:
            slot, status = slot_of(entry), entry.status
            self._status[slot] = min(status, self._status.get(slot, status), key=_LEAST_FINISHED_FIRST.index)
            if not entry.is_approved:
                self._left.add(entry.source)

    def coverage(self) -> Coverage:
        states = Counter(self._status.values())
        return Coverage(
            self._language, "", states["translated"], states["fuzzy"], states["missing"], _words(self._left)
        )


def _words(sources: Collection[str]) -> int:
    return len(re.findall(_WORD, "\n".join(sources))) if sources else 0


def coverage_of(catalog: Catalog, count_words: bool = True) -> Coverage:
    live = catalog.live
    states = Counter(entry.status for entry in live)
    left = {entry.source for entry in live if not entry.is_approved} if count_words else ()
    words = _words(left)
    return Coverage(catalog.language, catalog.file, states["translated"], states["fuzzy"], states["missing"], words)
