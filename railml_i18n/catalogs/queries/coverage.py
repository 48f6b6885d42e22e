"""How far a catalog is translated."""

import re
from collections import Counter
from dataclasses import dataclass

from ..catalog import Catalog

# Chinese and Japanese have no spaces, and are charged by the character.
_UNSPACED = "\u3040-\u30ff\u3400-\u9fff"
_WORD = rf"[{_UNSPACED}]|\w[^\s{_UNSPACED}]*"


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


def coverage_of(catalog: Catalog, count_words: bool = True) -> Coverage:
    live = catalog.live
    states = Counter(entry.status for entry in live)
    left = {entry.source for entry in live if not entry.is_approved} if count_words else ()
    words = len(re.findall(_WORD, "\n".join(left))) if left else 0
    return Coverage(catalog.language, catalog.file, states["translated"], states["fuzzy"], states["missing"], words)
