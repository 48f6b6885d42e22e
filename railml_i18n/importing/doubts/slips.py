"""Cells that have slipped against their rows: typed translations, exported cells, or the statuses."""

from collections.abc import Iterator, Sequence

from ...catalogs.checksums import digest
from ...diagnostics import counted
from ...formats.rows import STATUS, Row
from ...model import is_blank
from .alignment import OFFSETS, misplaced_runs
from .doubt import Doubt, JudgedSheet

_COPIED_STATUSES = 3


def slipped_translations(sheet: JudgedSheet) -> Iterator[Doubt]:
    """Rows that still have their exported text are passed over, as they would be under a filter."""
    rows = [row for row in sheet.rows if row in sheet.typed or (row.key and is_blank(row.translation))]
    sources = [row.source if row.key else "" for row in rows]
    translations = [row.translation if row in sheet.typed else "" for row in rows]
    for run in misplaced_runs(sources, translations):
        yield Doubt([rows[number] for number in run.rows if translations[number]], _cause_of_a_slip(run.offset))


def _cause_of_a_slip(offset: int | None) -> str:
    if offset is None:
        place, accident = "of other rows", "a block was pasted in the wrong place, or that column was sorted alone"
    else:
        distance = "one row" if abs(offset) == 1 else counted(abs(offset), "row")
        place = f"{distance} {'below' if offset > 0 else 'above'}"
        accident = "a row was skipped or a cell deleted" if offset > 0 else "they were pasted too low"
    return f"their translations fit the sources {place} better than their own; probably {accident}"


def moved_cells(table: Sequence[Row]) -> dict[Row, int]:
    """Return the rows that contain an exported cell which has left another row, each with that row's number."""
    left_sources: dict[str, int] = {}
    left_texts: dict[str, tuple[str, int]] = {}
    for row in table:
        if stamp := row.stamp:
            if row.is_source_altered:
                left_sources[stamp.source_digest] = row.number
            if row.is_edited and stamp.state != "m":
                left_texts[stamp.translation_digest] = (row.source, row.number)
    moved = {}
    for row in table if left_sources or left_texts else ():
        if row.is_source_altered and (number := left_sources.get(digest(row.source))):
            moved[row] = number
        elif row.is_edited and (home := left_texts.get(digest(row.translation))) and home[0] != row.source:
            moved[row] = home[1]
    return moved


def slipped_statuses(table: Sequence[Row]) -> Iterator[Doubt]:
    """Find a column of statuses that has moved, and so would approve or reject the wrong rows."""
    statuses = {row: STATUS[stamp.status] for row in table if row.status is not None and (stamp := row.stamp)}
    rows, exported = list(statuses), list(statuses.values())
    returned = [" ".join((row.status or "").lower().split()) for row in rows]
    changed = [number for number, status in enumerate(returned) if status != exported[number]]
    if not changed:
        return
    has_one_below = any(not row.key and row.status for row in table)
    has_moved = any(_is_explained_by(offset, changed, exported, returned) for offset in OFFSETS)
    if has_moved or (has_one_below and any(not returned[number] for number in changed)):
        yield Doubt(
            [rows[number] for number in changed],
            "their statuses seem to be those of other rows; probably a cell was inserted, deleted or pasted",
        )
    elif sorted(returned) == sorted(exported) and any(_is_untrue(returned[number], rows[number]) for number in changed):
        yield Doubt(
            [rows[number] for number in changed],
            "their statuses are those of other rows; probably that column was sorted alone",
        )


def _is_untrue(status: str, row: Row) -> bool:
    return status == STATUS["missing"] and not is_blank(row.translation)


def _is_explained_by(offset: int, changed: Sequence[int], exported: Sequence[str], returned: Sequence[str]) -> bool:
    """Tell whether the statuses fit the rows `offset` further down better than their own.

    Cells that were moved leave a gap. Copied ones leave none, so they must all fit, and be too many for chance.
    """
    filled = [number for number in range(changed[0], changed[-1] + 1) if returned[number]]

    def misfits(by: int) -> int:
        return sum(
            not 0 <= number + by < len(exported) or returned[number] != exported[number + by] for number in filled
        )

    if not returned[changed[-1] if offset > 0 else changed[0]]:
        return misfits(offset) < misfits(0)
    goes_both_ways = len({returned[number] for number in changed}) > 1
    return goes_both_ways and misfits(0) >= _COPIED_STATUSES and not misfits(offset)
