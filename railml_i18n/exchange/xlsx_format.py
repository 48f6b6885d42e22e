"""Excel workbooks, in which every cell is text."""

import contextlib
import datetime
import io
import math
import re
import warnings
import zipfile
from collections.abc import Iterator, Sequence
from typing import IO, Any

import openpyxl
from openpyxl.cell import WriteOnlyCell
from openpyxl.cell.rich_text import CellRichText
from openpyxl.styles import Alignment, Font, NamedStyle, PatternFill
from openpyxl.worksheet.datavalidation import DataValidation

from ..diagnostics import RailmlI18nError, quoted
from ..languages.names import is_right_to_left
from ..storage import limits
from ..storage.archives import archive_errors, check_zip
from ..storage.files import chunks
from ..storage.safe_xml import Parser
from .rows import STATUS, Row, fit_for_xml
from .table import COLUMNS, Cell, Converted, cells_of, no_header, rows_in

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


def _unescape(text: str) -> str:
    return re.sub(r"_x(000[9AD]|005F)_", lambda code: chr(int(code[1], 16)), text) if "_x" in text else text


def read(data: bytes, file: str) -> list[Row]:
    """The rows of every sheet that has the header."""
    if not data.startswith(b"PK"):
        message = "this is not an .xlsx workbook; it may have a password or an older format, so save it as .xlsx"
        raise RailmlI18nError("bad-table", message, file)
    _inspect(data, file)
    sheets = []
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # About styles and extensions, which are not read.
            with contextlib.closing(
                openpyxl.load_workbook(io.BytesIO(data), read_only=True, keep_links=False, rich_text=True)
            ) as book:
                for sheet in book.worksheets:
                    sheets.append(rows_in(_cells(sheet), file))
    except RailmlI18nError:
        raise
    except Exception as error:  # openpyxl has no exception of its own for a damaged workbook.
        raise RailmlI18nError("bad-table", f"the workbook is damaged ({error}); save it again", file) from error
    if all(rows is None for rows in sheets):
        raise no_header(file)
    return [row for rows in sheets for row in rows or ()]


class _RootReached(Exception):
    pass


def _inspect(data: bytes, file: str) -> None:
    """Hold the workbook to a document's limits before openpyxl, which has none, opens it."""

    def stop(*_: object) -> None:
        raise _RootReached

    with archive_errors(file), zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_zip(archive, len(data), file)
        if "[Content_Types].xml" not in archive.namelist():
            raise RailmlI18nError("bad-table", "this is not an Excel workbook; save it as .xlsx", file)
        for member in archive.infolist():
            parser = Parser(f"{file}:{member.filename}", encoding=None)
            parser.expat.StartElementHandler = stop
            try:
                with archive.open(member) as stream, parser.running():
                    for chunk in chunks(stream):
                        parser.feed(chunk)
                        parser.check_pending()
            except (_RootReached, LookupError, ValueError):
                continue
            except RailmlI18nError as error:
                if error.diagnostic.code != "malformed-xml":  # Pictures are no XML; openpyxl judges the rest.
                    raise


def _cells(sheet: Any) -> Iterator[list[Cell]]:
    sheet.reset_dimensions()  # The size that a sheet states may be too small, and would hide rows.
    for number, cells in enumerate(sheet.iter_rows()):
        if number > _MOST_ROWS:
            raise ValueError("more rows than a sheet can have")
        yield [_cell(cell) for cell in cells]


def _cell(cell: Any) -> Cell:
    value = cell.value
    if value is None:
        return ""
    if cell.data_type == "f":
        return Converted(value if isinstance(value, str) else "=")
    if cell.data_type == "e":
        return Converted(str(value))
    if isinstance(value, CellRichText):
        # What a reviewer has struck through is no longer a part of the text.
        value = "".join(str(run) for run in value if isinstance(run, str) or not run.font.strike)
    if isinstance(value, str):
        if len(value) > limits.TEXT_LENGTH:
            raise ValueError(f"a cell is longer than the limit of {limits.TEXT_LENGTH:,} characters")
        return _unescape(value)
    if isinstance(value, bool):
        return Converted(str(value).upper())
    if isinstance(value, datetime.date | datetime.time | datetime.timedelta):
        return Converted(str(value).removesuffix(" 00:00:00"))
    shown = cell.number_format or "General"
    if value == int(value) and abs(value) < 1e11 and re.fullmatch("General|@|0+", shown):
        return Converted(str(int(value)).zfill(shown.count("0")), is_whole_number=True)
    return Converted(str(value))
