"""Writing Excel workbooks, in which every cell is text."""

import math
import re
from collections.abc import Iterator, Sequence
from typing import IO, Any

import openpyxl
from openpyxl.cell import WriteOnlyCell
from openpyxl.styles import Alignment, Font, NamedStyle, PatternFill
from openpyxl.worksheet.datavalidation import DataValidation

from ..diagnostics import RailmlI18nError, quoted
from ..languages.names import is_right_to_left
from .rows import STATUS, Row, fit_for_xml
from .table import COLUMNS, cells_of

_WIDTHS = (24, 46, 46, 14, 44, 30)
_LONGEST_CELL = 32_767
_MOST_ROWS = 1_048_575
_LEFT_TO_RIGHT, _RIGHT_TO_LEFT = 1, 2


def write(rows: Sequence[Row], stream: IO[bytes], file: str, source_language: str, language: str) -> None:
    _check_fit(rows, file)
    book = openpyxl.Workbook(write_only=True)
    for style in _styles(source_language, language):
        book.add_named_style(style)
    sheet: Any = book.create_sheet(language[:31])
    sheet.freeze_panes = "A2"
    sheet.auto_filter.ref = f"A1:F{len(rows) + 1}"
    sheet.sheet_view.rightToLeft = is_right_to_left(language)
    for letter, width in zip("ABCDEF", _WIDTHS, strict=True):
        sheet.column_dimensions[letter].width = width
    choices = DataValidation(type="list", formula1=f'"{",".join(STATUS.values())}"', allow_blank=True)
    choices.add(f"D2:D{len(rows) + 2}")
    sheet.data_validations.append(choices)

    def cell(text: str, style: str) -> Any:
        made: Any = WriteOnlyCell(sheet, _escape(text) or None)
        made.style = style
        if text:
            made.data_type = "s"  # openpyxl would take "=1+1" for a formula, and "#N/A" for an error.
        return made

    sheet.append([cell(name, "heading") for name in COLUMNS])
    for number, row in enumerate(rows, 2):
        target = "translation" if row.status == STATUS["translated"] else "to fill"
        styles = ("aside", "source", target, "plain", "aside", "plain")
        sheet.row_dimensions[number].height = _height(row)
        sheet.append([cell(text, style) for text, style in zip(cells_of(row), styles, strict=True)])
        del sheet.row_dimensions[number]
    book.save(stream)


def _styles(source_language: str, language: str) -> Iterator[NamedStyle]:
    def style(name: str, tag: str = "en", font: Font | None = None, color: str | None = None) -> NamedStyle:
        order = _RIGHT_TO_LEFT if is_right_to_left(tag) else _LEFT_TO_RIGHT
        side = "right" if order == _RIGHT_TO_LEFT else "left"
        made = NamedStyle(name, number_format="@", font=font or Font(name="Calibri", size=11))
        made.alignment = Alignment(horizontal=side, vertical="top", wrap_text=True, readingOrder=order)
        if color:
            made.fill = PatternFill("solid", fgColor=color)
        return made

    yield style("heading", font=Font(name="Calibri", size=11, bold=True, color="FFFFFFFF"), color="FF1F3A5F")
    yield style("aside", font=Font(name="Calibri", size=9, color="FF595959"))
    yield style("plain")
    yield style("source", source_language)
    yield style("translation", language)
    yield style("to fill", language, color="FFFFF2CC")


def _height(row: Row) -> float:
    """In points. Spreadsheet programs do not all fit a row to its wrapped text on opening."""

    def lines(text: str, width: int) -> int:
        return sum(math.ceil(len(line) / width) or 1 for line in text.split("\n"))

    texts = max(lines(row.source, 42), lines(row.translation, 42), lines(row.comment, 28))
    return min(max(15 * texts, 12 * lines(row.context, 52)) + 4, 409)


def _check_fit(rows: Sequence[Row], file: str) -> None:
    if len(rows) > _MOST_ROWS:
        raise RailmlI18nError("limit", f"a sheet holds only {_MOST_ROWS:,} rows; export with --unique or as .xlf", file)
    for row in rows:
        if max(len(_escape(text)) for text in cells_of(row)) > _LONGEST_CELL:
            message = f"{quoted(row.key)} has more than the {_LONGEST_CELL:,} characters of a cell; export as .xlf"
            raise RailmlI18nError("limit", message, file)


def _escape(text: str) -> str:
    """Excel reads `_x0041_` as `A`, and needs that form for a carriage return."""
    text = fit_for_xml(text)
    return (
        re.sub(r"_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", text).replace("\r", "_x000D_")
        if "_" in text or "\r" in text
        else text
    )
