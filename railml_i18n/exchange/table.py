"""What workbooks and CSV files have in common: finding the header, and rows in whatever order people left them."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..diagnostics import RailmlI18nError
from .rows import Row

COLUMNS = ("key", "source", "translation", "status", "context", "comment")
_REQUIRED = COLUMNS[:3]
_HEADER_WITHIN = 50


class Converted(NamedTuple):
    """A cell that is no longer text. `text` is the best guess at what was typed, and `kind` what it is now."""

    text: str
    kind: str


Cell = str | Converted


def cells_of(row: Row) -> tuple[str, ...]:
    return row.key, row.source, row.translation, row.status, row.context, row.comment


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
                row = Row(key.strip(), source, translation, status, context, comment, number)
                if isinstance(chosen[2], Converted):
                    row.problem = _doubt(chosen[2], source)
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


def _doubt(cell: Converted, source: str) -> str:
    """`7` may have been typed as `007` or `+7`. That is likely only where the source is written so."""
    is_plain = cell.kind == "whole number" and not source.strip().startswith(("0", "+")) and source.strip()[-1:] != "%"
    if is_plain or (cell.text == source.strip() and cell.kind != "formula"):
        return ""
    return f"the spreadsheet turned the translation into a {cell.kind} ({cell.text}); retype it in a text cell"


def _heading(cell: Cell) -> str:
    return _text(cell).strip().strip("\ufeff:*").lower()


def _text(cell: Cell) -> str:
    return cell if isinstance(cell, str) else cell.text
