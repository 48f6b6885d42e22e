"""What workbooks and CSV files have in common: finding the header, and rows in whatever order people left them."""

import re
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from ..diagnostics import Diagnostic, RailmlI18nError
from .rows import Row, stamp_in

COLUMNS = ("key", "source", "translation", "status", "context", "comment")
_REQUIRED = COLUMNS[:3]
_HEADER_WITHIN = 50


class Converted(NamedTuple):
    """A cell that is no longer text. `text` is the best guess at what was typed."""

    text: str
    is_whole_number: bool = False


class Struck(NamedTuple):
    """A cell that is struck through as a whole."""

    text: str


Cell = str | Converted | Struck


class Sheet(NamedTuple):
    """Rows with the numbers that a spreadsheet shows, and the indexes of hidden columns."""

    rows: Iterable[tuple[int, Sequence[Cell]]]
    hidden: Collection[int] = ()


def cells_of(row: Row) -> tuple[str, ...]:
    return row.key, row.source, row.translation, row.status or "", row.context, row.comment


def is_header(cells: Sequence[Cell]) -> bool:
    return {heading(cell) for cell in cells}.issuperset(_REQUIRED)


def rows_in(sheets: Iterable[Sheet], file: str, diagnostics: list[Diagnostic]) -> list[Row]:
    """The rows of every sheet that has the header."""
    found = [_rows_of(sheet, file, diagnostics) for sheet in sheets]
    if all(rows is None for rows in found):
        raise no_header(file)
    return [row for rows in found for row in rows or ()]


def no_header(file: str) -> RailmlI18nError:
    message = "no header with the columns key, source and translation; import a file that export wrote"
    return RailmlI18nError("bad-table", message, file, 1)


def _rows_of(sheet: Sheet, file: str, diagnostics: list[Diagnostic]) -> list[Row] | None:
    places: list[int | None] = []
    rows = []
    unread: dict[int, int] = {}
    for number, cells in sheet.rows:
        if is_header(cells):
            places = _places([heading(cell) for cell in cells], sheet.hidden, file, number)
        elif not places:
            if number > _HEADER_WITHIN:
                return None
        else:
            chosen = [cells[place] if place is not None and place < len(cells) else "" for place in places]
            if row := _row(chosen, number, has_status=places[3] is not None):
                rows.append(row)
            unread |= {
                place: number
                for place, cell in enumerate(cells)
                if cell and place not in places and place not in unread
            }
    for place, number in unread.items():
        message = f"column {place + 1} is not read; remarks belong in the column headed comment"
        diagnostics.append(Diagnostic("note", "not-read", message, file, number))
    if len(rows) > 1 and not any(row.status for row in rows):
        for row in rows:
            row.status = None  # Clearing the whole column is no word on each of its rows.
    return rows if places else None


def _row(cells: Sequence[Cell], number: int, has_status: bool) -> Row | None:
    key, source, translation, status, context, comment = map(text_of, cells)
    if not key.strip() and not translation.strip():
        return None
    row = Row(key.strip(), source, translation, status if has_status else None, context, comment, number)
    row.is_converted = isinstance(cells[2], Converted) and not _is_as_typed(cells[2], source)
    row.is_struck = any(isinstance(cell, Struck) for cell in cells[:4])
    if isinstance(cells[2], Struck):
        row.translation = ""
    if stamp_in(comment) and not stamp_in(context):
        row.problem = "the cells of this row have shifted; a text with a delimiter in it needs quotes"
    return row


def _places(headings: list[str], hidden: Collection[int], file: str, number: int) -> list[int | None]:
    headings = ["" if name == "translation" and place in hidden else name for place, name in enumerate(headings)]
    if "translation" not in headings:
        raise RailmlI18nError("bad-table", "the column of translations is hidden; show it", file, number)
    for name in _REQUIRED:
        if headings.count(name) > 1:
            raise RailmlI18nError("bad-table", f"two columns are headed {name}; rename one", file, number)
    return [headings.index(name) if name in headings else None for name in COLUMNS]


def _is_as_typed(cell: Converted, source: str) -> bool:
    """`7` may have been typed as `007` or `+7`. That is likely only where the source is written so."""
    return cell.text == source or (cell.is_whole_number and not re.search(r"(?<![\d:.,])(?:0|\+)\d", source))


def heading(cell: Cell) -> str:
    return text_of(cell).strip().strip("\ufeff:*").lower()


def text_of(cell: Cell) -> str:
    return cell if isinstance(cell, str) else cell.text
