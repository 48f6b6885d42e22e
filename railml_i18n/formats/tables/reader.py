"""The one reader of tables, for returned files, lists and glossaries alike: from bytes to rows under a header."""

from collections import Counter
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ...diagnostics import Diagnostic, RailmlI18nError
from ...storage import charsets
from ..input_file import InputFile
from . import csv_format, xlsx_reader
from .cells import Cell, NumberedRow, Sheet

HEADER_WITHIN = 50


@dataclass(slots=True)
class Table:
    """The rows below one header. On a sheet that has none, `header` is empty and `rows` are all its rows."""

    header: Sequence[Cell] = ()
    header_number: int = 0
    hidden: Collection[int] = ()
    rows: list[NumberedRow] = field(default_factory=list)
    faults: dict[int, str] = field(default_factory=dict)
    """By number, the rows of a CSV file whose cells cannot be trusted, each with the cause."""


class TableLayout(NamedTuple):
    """How the caller knows its tables."""

    is_header: Callable[[Sequence[Cell]], bool]
    starts_another_table: Callable[[Sequence[Cell], Table], bool]
    """Asked for each row below a header, because people paste one table below another."""
    how_to_name_an_encoding: str
    may_end_in_empty_cells: bool = False
    """Whether the last cell of a row is often empty, so that a text with an unquoted delimiter pushes out no other."""
    has_one_line_rows: bool = False


class Tables(NamedTuple):
    tables: list[Table]
    code_page: str = ""
    """The encoding of a CSV file, if it is one that turns the letters it lacks into question marks."""
    error_if_misread: RailmlI18nError | None = None
    """Set where the code page is a guess. The caller raises it unless that fits the languages of the columns."""
    is_csv: bool = False


def is_workbook(file: InputFile) -> bool:
    """Tell whether a file is a workbook.

    An older or encrypted workbook counts too, so that its reader can say what to do with it.
    """
    return file.head.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def read_tables(file: InputFile, layout: TableLayout, encoding: str | None, diagnostics: list[Diagnostic]) -> Tables:
    if is_workbook(file):
        sheets = xlsx_reader.read(file.data, file.name, diagnostics)
        return Tables([table for sheet in sheets for table in _tables_on(sheet, layout)])
    text, code_page, error_if_misread = _decode(file, encoding, layout.how_to_name_an_encoding)
    dialect = csv_format.find_dialect(text, layout.is_header, HEADER_WITHIN)
    rows, damaged = csv_format.read(text, dialect, layout.has_one_line_rows)
    tables = list(_tables_on(Sheet(rows), layout))
    for table in tables:
        too_long = f"this row has more cells than it should; a text with {dialect.delimiter!r} in it needs quotes"
        table.faults = dict.fromkeys(_rows_that_are_too_long(table, layout), too_long)
        table.faults |= {number: damaged[number] for number, _ in table.rows if number in damaged}
    last = tables[-1]
    if last.rows and not text.endswith(("\n", "\r")) and 1 < len(last.rows[-1][1]) < len(last.header):
        last.faults[last.rows[-1][0]] = "the file is cut off in this row"
    return Tables(tables, code_page, error_if_misread, is_csv=True)


def _tables_on(sheet: Sheet, layout: TableLayout) -> Iterator[Table]:
    table = Table(hidden=sheet.hidden)
    for number, cells in sheet.rows:
        if table.header and layout.starts_another_table(cells, table):
            yield table
            table = Table(cells, number, sheet.hidden)
        elif not table.header and number <= HEADER_WITHIN and layout.is_header(cells):
            table = Table(cells, number, sheet.hidden)  # What stands above is a title.
        else:
            table.rows.append((number, cells))
    yield table


def _rows_that_are_too_long(table: Table, layout: TableLayout) -> Iterator[int]:
    """Yield the number of each row that has a text beyond the header, or an empty cell where that means something.

    Some programs end every row with a delimiter, and some leave out the last cells if they are empty. Among such rows,
    only a space after a delimiter gives a split away.
    """
    width = len(table.header)
    if not width or not table.rows:
        return
    lengths = Counter(len(cells) for _, cells in table.rows)
    [(usual_length, _)] = lengths.most_common(1)
    leaves_cells_out = any(1 < length < width for length in lengths)
    for number, cells in table.rows:
        if len(cells) > width or leaves_cells_out:
            looks_split = len(cells) > max(usual_length, width) or any(str(cell).startswith(" ") for cell in cells[1:])
            if any(cells[width:]) or (layout.may_end_in_empty_cells and looks_split):
                yield number


def _decode(file: InputFile, encoding: str | None, advice: str) -> tuple[str, str, RailmlI18nError | None]:
    """Return the text, and the `code_page` and `error_if_misread` of `Tables`."""
    data = file.data
    codec, mark = charsets.unicode_form(data) or (charsets.codec_for(encoding or "utf-8"), 0)
    if codec is None:
        raise RailmlI18nError("usage", f"{encoding} is not a known encoding; name one such as windows-1250")
    try:
        text = data[mark:].decode(codec)
    except UnicodeDecodeError as cause:
        message = (
            f"byte 0x{cause.object[cause.start]:02X} is not {codec.upper()}, and the code page cannot be told; "
            f'save the file as "CSV UTF-8", or {advice}'
        )
        error = RailmlI18nError("encoding", message, file.name, charsets.line_of(cause, codec))
        if encoding or mark or not (western := charsets.as_windows_1252(data, None)):
            raise error from cause
        return western, "cp1252", error
    if codec == "utf-8" and data.isascii():
        return text, "ascii", None  # It may have been saved in any code page.
    return text, "" if codec.startswith("utf") else codec, None
