"""Rows that are in doubt for one reason."""

from collections.abc import Sequence
from typing import NamedTuple

from ...formats.rows import Row
from ...model import is_blank


class Doubt(NamedTuple):
    """`cause` says what was seen and what probably happened, and completes "the rows are in doubt, because"."""

    rows: Sequence[Row]
    cause: str


def is_typed(row: Row) -> bool:
    return not is_blank(row.translation) and row.is_edited
