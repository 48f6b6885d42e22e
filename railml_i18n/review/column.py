"""One language of one folder: how each entry fares in the next merge, and what has changed."""

from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from ..catalogs.catalog import Entry
from ..catalogs.queries.differences import ChangeKind
from ..catalogs.queries.outcomes import Outcome

Stage = Literal["unextracted", "missing", "fuzzy", "held", "translated"]
_LEAST_FINISHED_FIRST = ("unextracted", "missing", "fuzzy", "held", "translated")


class ShownChange(NamedTuple):
    """`entry` has the key, the source and the notes of the text."""

    entry: Entry
    kind: ChangeKind
    before: str | None
    after: str | None
    uses: int
    old_source: str | None
    old_translation: str | None


class Standing(NamedTuple):
    entry: Entry
    stage: Stage
    reason: str
    in_document: str | None
    """The document's own translation, where that stays because the catalog gives none."""

    @classmethod
    def of(cls, outcome: Outcome, entry: Entry) -> "Standing":
        stage: Stage = "held" if outcome.standing == "held-back" else entry.status
        in_document = None if outcome.standing == "shown" else outcome.on_display
        return cls(entry, "unextracted" if outcome.needs_extract else stage, outcome.reason, in_document)


@dataclass
class LanguageColumn:
    language: str
    catalog: str
    standings: dict[int, Standing] = field(default_factory=dict)
    """By row. An entry that several texts use stands as the least finished of them."""
    changes: list[ShownChange] = field(default_factory=list)

    def add(self, row: int, standing: Standing) -> None:
        known = self.standings.setdefault(row, standing)
        if _LEAST_FINISHED_FIRST.index(standing.stage) < _LEAST_FINISHED_FIRST.index(known.stage):
            self.standings[row] = standing
