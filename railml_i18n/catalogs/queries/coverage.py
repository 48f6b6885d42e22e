"""How far a catalog is translated."""

import re
from collections import Counter
from collections.abc import Collection, Hashable
from dataclasses import dataclass
from typing import Literal

from ..catalog import Status
from .outcomes import Outcome

# Chinese and Japanese have no spaces, and are charged by the character.
_UNSPACED = "\u3040-\u30ff\u3400-\u9fff"
_WORD = rf"[{_UNSPACED}]|\w[^\s{_UNSPACED}]*"

_Stage = Status | Literal["held-back"]
_LEAST_FINISHED_FIRST = ("missing", "fuzzy", "held-back", "translated")


@dataclass(frozen=True, slots=True)
class Coverage:
    """`words_left` counts the source words of fuzzy and missing entries, a repeated text once.

    `held_back` counts those of the `translated` entries that a merge leaves out.
    """

    language: str
    catalog: str
    translated: int
    fuzzy: int
    missing: int
    words_left: int
    held_back: int = 0

    @property
    def total(self) -> int:
        return self.translated + self.fuzzy + self.missing

    @property
    def percent(self) -> float:
        """The share that reaches the displays. It is rounded down to a tenth, so that 100 means complete."""
        return 1000 * (self.translated - self.held_back) // self.total / 10 if self.total else 100.0


class Tally:
    """Counts outcomes. Those that are added under one name count once: as the least finished of them."""

    def __init__(self) -> None:
        self._stages: dict[Hashable, _Stage] = {}
        self._left: set[str] = set()

    def add(self, name: Hashable, outcome: Outcome) -> None:
        if entry := outcome.entry:
            self._note(name, "held-back" if outcome.standing == "held-back" else entry.status)
            if not entry.is_approved:
                self._left.add(entry.source)

    def add_all(self, other: "Tally") -> None:
        for name, stage in other._stages.items():
            self._note(name, stage)
        self._left |= other._left

    def _note(self, name: Hashable, stage: _Stage) -> None:
        if (known := self._stages.setdefault(name, stage)) != stage:
            self._stages[name] = min(stage, known, key=_LEAST_FINISHED_FIRST.index)

    def coverage(self, language: str, catalog: str = "") -> Coverage:
        counts = Counter(self._stages.values())
        translated = counts["translated"] + counts["held-back"]
        words = words_in(self._left)
        return Coverage(language, catalog, translated, counts["fuzzy"], counts["missing"], words, counts["held-back"])


def words_in(sources: Collection[str]) -> int:
    return len(re.findall(_WORD, "\n".join(sources))) if sources else 0
