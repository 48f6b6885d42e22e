"""The one step that says which rows of a sheet are in doubt, and why. docs/exchange.md lists the signs."""

import itertools
from collections.abc import Iterator, Mapping, Sequence

from ...formats.rows import Row
from ..treatment import OtherLanguages
from .copies import filled_down, in_another_language, of_another_language, of_other_rows, of_the_source_column
from .doubt import Doubt, JudgedSheet
from .slips import slipped_statuses, slipped_translations


def doubts_in(rows: Sequence[Row], moved: Mapping[Row, int], language: str, others: OtherLanguages) -> list[Doubt]:
    """Judge the rows of one language, in the order of their file. A row is in at most one doubt.

    `moved` are the rows that provably contain another's cell, and `others` are the folder's other languages.
    """
    doubts, taken = [], set(moved)
    for _, group in itertools.groupby((row for row in rows if row.is_of_a_sheet), lambda row: row.table):
        for doubt in _doubts_in_sheet(JudgedSheet(list(group)), moved, language, others):
            if own := [row for row in doubt.rows if row.key and row not in taken]:
                doubts.append(doubt._replace(rows=own))
                taken.update(own)
    return doubts


def _doubts_in_sheet(
    sheet: JudgedSheet, moved: Mapping[Row, int], language: str, others: OtherLanguages
) -> Iterator[Doubt]:
    """The surest signs come first."""
    if not moved.keys().isdisjoint(sheet.rows):
        yield Doubt(list(sheet.typed), "other cells of this sheet were shifted, and these may be too")
    yield from filled_down(sheet)
    yield from of_the_source_column(sheet)
    yield from of_another_language(sheet, language, others)
    yield from slipped_translations(sheet)
    yield from of_other_rows(sheet)
    yield from in_another_language(sheet, language, others)
    yield from slipped_statuses(sheet.rows)
