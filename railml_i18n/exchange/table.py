"""What workbooks and CSV files have in common: finding the header, and rows in whatever order people left them."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..diagnostics import RailmlI18nError
from .rows import Row, stamp_in

COLUMNS = ("key", "source", "translation", "status", "context", "comment")
_REQUIRED = COLUMNS[:3]
_HEADER_WITHIN = 50


class Converted(NamedTuple):
    """A cell that is no longer text. `text` is the best guess at what was typed."""

    text: str
    is_whole_number: bool = False


Cell = str | Converted


def cells_of(row: Row) -> tuple[str, ...]:
    return row.key, row.source, row.translation, row.status or "", row.context, row.comment


def is_header(cells: Sequence[Cell]) -> bool:
    return {_heading(cell) for cell in cells}.issuperset(_REQUIRED)


def rows_in(table: Iterable[Sequence[Cell]], file: str) -> list[Row] | None:
    """The rows below the header, numbered as a spreadsheet shows them; None if there is no header."""
    places: list[int | None] = []
    rows = []
    for number, cells in enumerate(table, 1):
        if is_header(cells):
            places = _places([_heading(cell) for cell in cells], file, number)
        elif not places:
            if number > _HEADER_WITHIN:
                break
        else:
            chosen = [cells[place] if place is not None and place < len(cells) else "" for place in places]
            key, source, translation, status, context, comment = map(_text, chosen)
            if key.strip() or translation.strip():
                row = Row(
                    key.strip(), source, translation, None if places[3] is None else status, context, comment, number
                )
                row.is_converted = isinstance(chosen[2], Converted) and not _is_as_typed(chosen[2], source)
                if stamp_in(comment) and not stamp_in(context):
                    row.problem = "the cells of this row have shifted; a text with a delimiter in it needs quotes"
                rows.append(row)
    return rows if places else None


def no_header(file: str) -> RailmlI18nError:
    message = "no header with the columns key, source and translation; import a file that export wrote"
    return RailmlI18nError("bad-table", message, file, 1)


def _places(headings: list[str], file: str, number: int) -> list[int | None]:
    for name in _REQUIRED:
        if headings.count(name) > 1:
            raise RailmlI18nError("bad-table", f"two columns are headed {name}; rename one", file, number)
    return [headings.index(name) if name in headings else None for name in COLUMNS]


def _is_as_typed(cell: Converted, source: str) -> bool:
    """`7` may have been typed as `007` or `+7`. That is likely only where the source is written so."""
    return cell.text == source or (cell.is_whole_number and not re.search(r"(?<![\d:.,])(?:0|\+)\d", source))


def _heading(cell: Cell) -> str:
    return _text(cell).strip().strip("\ufeff:*").lower()


def _text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else cell.text
