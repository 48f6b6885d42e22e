"""Writing Excel workbooks, in which every cell is text.

openpyxl makes the workbook with its styles and header. The rows are then put in as markup, which is several times
faster than making an object of each cell.
"""

import io
import math
import re
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from typing import IO, Any

import openpyxl
from openpyxl.cell import Cell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet._writer import WorksheetWriter
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.writer.excel import ExcelWriter

from ..diagnostics import RailmlI18nError, quoted
from ..languages.names import is_right_to_left
from ..storage.safe_xml import escape_content
from .rows import STATUS, Row, fit_for_xml
from .table import LIMIT
from .workbook_layout import NO_LIMIT, Column, cells_of, columns_for, instructions, lines_of

_MOST_ROWS = 1_048_575
_LEFT_TO_RIGHT, _RIGHT_TO_LEFT = 1, 2
_SHEET = "xl/worksheets/sheet1.xml"
_BATCH = 2000


def write(rows: Mapping[str, Sequence[Row]], stream: IO[bytes], file: str, source_language: str) -> None:
    """`rows` are by language."""
    lines, languages = lines_of(rows), list(rows)
    if len(lines) > _MOST_ROWS:
        raise RailmlI18nError("limit", f"a sheet holds only {_MOST_ROWS:,} rows; export with --unique or as .xlf", file)
    columns = columns_for(languages, source_language, any(row.limit for own in rows.values() for row in own))
    book = openpyxl.Workbook()
    sheet: Any = book.active
    sheet.title = " ".join(languages)[:31]
    sheet.sheet_view.rightToLeft = all(map(is_right_to_left, languages))
    _set_up(sheet, columns, len(lines) + 1)
    styles = _styles(sheet, source_language, languages)
    _add_instructions(book, instructions(source_language, languages))
    frame = io.BytesIO()
    _InMemory(book, zipfile.ZipFile(frame, "w")).save()
    with zipfile.ZipFile(frame) as old, zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as new:
        for name in old.namelist():
            with new.open(name, "w") as member:
                head, end, tail = old.read(name).partition(b"</sheetData>")
                if name == _SHEET:
                    member.write(re.sub(rb'(<dimension ref="A1:[A-Z]+)1', rb"\g<1>%d" % (len(lines) + 1), head))
                    member.writelines(_rows(lines, columns, styles, file))
                member.write(end + tail if name == _SHEET else head + end + tail)


class _InMemory(ExcelWriter):
    """openpyxl passes each sheet through a temporary file, and prints tracebacks if the disk is full."""

    _archive: zipfile.ZipFile

    def write_worksheet(self, ws: Any) -> None:
        writer: Any = WorksheetWriter(ws, io.BytesIO())
        writer.write()
        ws._drawing, ws._rels = None, writer._rels
        self._archive.writestr(ws.path[1:], writer.read())
        self.manifest.append(ws)


def _set_up(sheet: Any, columns: Sequence[Column], last_row: int) -> None:
    letters = {column: get_column_letter(number) for number, column in enumerate(columns, 1)}
    for number, (column, letter) in enumerate(letters.items(), 1):
        heading = sheet.cell(1, number, column.heading)
        _style(heading, font=Font(name="Calibri", size=11, bold=True, color="FFFFFFFF"), color="FF1F3A5F")
        sheet.column_dimensions[letter].width = column.width
        sheet.column_dimensions[letter].hidden = column.is_hidden
        if guard := _guard(column, letters[columns[-1]] if columns[-1].role == LIMIT else None):
            guard.add(f"{letter}2:{letter}{max(last_row, 2)}")
            sheet.add_data_validation(guard)
    sheet.freeze_panes = "C2"
    # With the hidden columns, so that sorting takes them along.
    sheet.auto_filter.ref = f"A1:{letters[columns[-1]]}{last_row}"
    sheet.print_title_rows = "1:1"
    _one_page_wide(sheet)


def _guard(column: Column, limits: str | None) -> DataValidation | None:
    if column.role == "status":
        return DataValidation(type="list", formula1=f'"{",".join((*STATUS.values(), "unsure"))}"', allow_blank=True)
    if column.role != "translation" or not limits:
        return None
    return DataValidation(
        type="textLength",
        operator="lessThanOrEqual",
        formula1=f"${limits}2",
        allow_blank=True,
        showErrorMessage=True,
        errorStyle="warning",
        errorTitle="Too long for the display",
        error="The context of this row says how many characters fit.",
    )


def _one_page_wide(sheet: Any) -> None:
    sheet.page_setup.orientation, sheet.page_setup.paperSize = "landscape", sheet.PAPERSIZE_A4
    sheet.page_setup.fitToWidth, sheet.page_setup.fitToHeight = 1, 0
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)


def _add_instructions(book: openpyxl.Workbook, lines: list[str]) -> None:
    sheet = book.create_sheet("What to do")
    sheet.sheet_view.showGridLines = False
    sheet.sheet_properties.tabColor = "FFE3A008"
    sheet.column_dimensions["A"].width = 120
    for number, line in enumerate(lines, 1):
        cell = sheet.cell(number, 1, line)
        cell.font = Font(name="Calibri", size=14 if number == 1 else 12, bold=number == 1)
        cell.alignment = Alignment(vertical="center", wrap_text=True)
        sheet.row_dimensions[number].height = 40 if number == 1 else 26
    _one_page_wide(sheet)


def _styles(sheet: Any, source_language: str, languages: Sequence[str]) -> dict[str, int]:
    def style(**traits: Any) -> int:
        cell = Cell(sheet, 1, 1)
        _style(cell, **traits)
        return int(cell.style_id)

    small = Font(name="Calibri", size=9, color="FF595959")
    styles = {
        "key": style(font=small, wraps=False),
        "context": style(font=small),
        "source": style(language=source_language),
        "plain": style(),
        "absent": style(color="FFE7E9EC"),
    }
    for language in languages:
        styles[f"done {language}"] = style(language=language)
        styles[f"to fill {language}"] = style(language=language, color="FFFFF2CC")
    return styles


def _style(
    cell: Any, language: str = "en", font: Font | None = None, color: str | None = None, wraps: bool = True
) -> None:
    order, side = (_RIGHT_TO_LEFT, "right") if is_right_to_left(language) else (_LEFT_TO_RIGHT, "left")
    line = Side("thin", color="FFC8CDD4")
    cell.number_format, cell.font = "@", font or Font(name="Calibri", size=11)
    cell.alignment = Alignment(horizontal=side, vertical="center", wrap_text=wraps, readingOrder=order)
    cell.border = Border(line, line, line, line)
    if color:
        cell.fill = PatternFill("solid", fgColor=color)


def _rows(
    lines: list[dict[str, Row]], columns: Sequence[Column], styles: Mapping[str, int], file: str
) -> Iterator[bytes]:
    letters = [get_column_letter(number) for number in range(1, len(columns) + 1)]
    # How many characters fit on a line; none are counted where a text does not wrap, or is not seen.
    rooms = [
        0 if each.is_hidden or each.role == "key" else each.width * (1.25 if each.role == "context" else 1)
        for each in columns
    ]
    batch = []
    for number, line in enumerate(lines, 2):
        cells, height = [], 1
        for (text, style), letter, room in zip(cells_of(line, columns), letters, rooms, strict=True):
            if style == LIMIT:
                cells.append(f'<c r="{letter}{number}"><v>{text}</v></c>')
            elif not text:
                cells.append(f'<c r="{letter}{number}" s="{styles[style]}"/>')
            elif len(text) > NO_LIMIT:
                key = quoted(next(iter(line.values())).key)
                raise RailmlI18nError(
                    "limit", f"{key} has more than the {NO_LIMIT:,} characters of a cell; export as .xlf", file
                )
            else:
                content = f'<is><t xml:space="preserve">{_escape(text)}</t></is>'
                cells.append(f'<c r="{letter}{number}" s="{styles[style]}" t="inlineStr">{content}</c>')
                if room and (len(text) > room or "\n" in text):
                    height = max(height, sum(math.ceil(len(part) / room) or 1 for part in text.split("\n")))
        # Spreadsheet programs do not all fit a row to its wrapped text on opening.
        batch.append(f'<row r="{number}" ht="{min(15 * height + 3, 409)}" customHeight="1">{"".join(cells)}</row>')
        if len(batch) == _BATCH or number > len(lines):
            yield "".join(batch).encode()
            batch.clear()


def _escape(text: str) -> str:
    """Excel reads `_x0041_` as `A`, and needs that form for a carriage return."""
    if "_x" in text:
        text = re.sub(r"_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", text)
    return escape_content(fit_for_xml(text).replace("\r", "_x000D_"))
