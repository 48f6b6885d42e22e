"""The cells of a workbook or a CSV file, as their readers give them."""

from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple


class Converted(NamedTuple):
    """A cell that is no longer text. `text` is the best guess at what was typed."""

    text: str
    is_whole_number: bool = False


class Formula(NamedTuple):
    """`result` is what the spreadsheet program has stored for it, or "" if that is nothing or an error."""

    text: str
    result: str


class Struck(NamedTuple):
    """A cell that is struck through as a whole."""

    text: str


Cell = str | Converted | Formula | Struck
NumberedRow = tuple[int, Sequence[Cell]]


class Sheet(NamedTuple):
    """Rows with the numbers that a spreadsheet shows, and the indexes of hidden columns."""

    rows: Iterable[NumberedRow]
    hidden: Collection[int] = ()


def heading(cell: Cell) -> str:
    return text_of(cell).strip().strip("\ufeff:*").lower()


def text_of(cell: Cell) -> str:
    return cell if isinstance(cell, str) else cell.text
