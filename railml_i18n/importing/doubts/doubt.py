"""A sheet that is judged, and rows of it that are in doubt for one reason."""

from collections.abc import Sequence
from typing import NamedTuple

from ...formats.rows import Row
from ...model import is_blank


class Doubt(NamedTuple):
    """`cause` says what was seen and what probably happened, and completes "the rows are in doubt, because"."""

    rows: Sequence[Row]
    cause: str


class JudgedSheet:
    """The rows of one table in one language, in the order of their file."""

    def __init__(self, rows: Sequence[Row]) -> None:
        self.rows = rows
        self.typed: dict[Row, int] = {}
        """The rows with a new translation, each with its index."""
        self.unedited: dict[str, Row] = {}
        """By each translation that is still as it was exported, a row that has it."""
        for index, row in enumerate(rows):
            if is_typed(row):
                self.typed[row] = index
            elif not is_blank(row.translation):
                self.unedited[row.translation] = row


def is_typed(row: Row) -> bool:
    return not is_blank(row.translation) and row.is_edited
