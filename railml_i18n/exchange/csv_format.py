"""CSV that Excel opens correctly, and CSV as Excel saves it."""

import csv
import io
import re
from collections.abc import Callable, Iterator, Sequence
from typing import IO

from ..diagnostics import Diagnostic, RailmlI18nError
from ..storage import charsets, limits
from .rows import Row
from .table import COLUMNS, HEADER_WITHIN, Cell, Sheet, cells_of, is_header, rows_in

# A text that already starts with apostrophes gets one more, so that taking one off is always right.
_FORMULA = re.compile(r"'*(?:[\t\r]|\s*[=+@-])")
_MONTH = "Jan|Feb|Mar|Mär|Mrz|Apr|May|Mai|Jun|Jul|Aug|Sep|Oct|Okt|Nov|Dec|Dez"

IsHeader = Callable[[Sequence[Cell]], bool]


def write(rows: Sequence[Row], stream: IO[bytes], delimiter: str) -> None:
    # Without the byte order mark, Excel reads UTF-8 as the local code page.
    text = io.StringIO("\ufeff", newline="")
    text.seek(1)
    writer = csv.writer(text, delimiter=delimiter)
    writer.writerow(COLUMNS)
    writer.writerows([f"'{cell}" if _FORMULA.match(cell) else cell for cell in cells_of(row)] for row in rows)
    stream.write(text.getvalue().encode())


def read(
    data: bytes, file: str, language: str | None, encoding: str | None, diagnostics: list[Diagnostic]
) -> list[Row]:
    tables, code_page = sheets(data, file, language, encoding, is_header)
    rows = rows_in(tables, file, diagnostics)
    for row in rows:
        row.code_page, row.is_converted = code_page, _looks_converted(row)
        if "\r" not in row.source.replace("\r\n", ""):
            row.translation = row.translation.replace("\r\n", "\n")
    return rows


def sheets(
    data: bytes, file: str, language: str | None, encoding: str | None, is_header: IsHeader
) -> tuple[list[Sheet], str]:
    """The table, if a delimiter gives it a header, and its encoding if that lacks letters."""
    text, code_page = _decode(data, file, language, encoding)
    previous_limit = csv.field_size_limit(limits.TEXT_LENGTH)
    try:
        found = (
            (each, line)
            for line in text[:100_000].splitlines()[: 2 * HEADER_WITHIN]
            for each in ",;\t|"
            if each in line
        )
        delimiter, line = next(
            (pair for pair in found if is_header([cell.strip(' "') for cell in pair[1].split(pair[0])])), ("", "")
        )
        is_padded = f"{delimiter} " in line
        return [
            Sheet(list(enumerate(_records(text, delimiter, is_padded, file, is_header), 1)))
        ] if delimiter else [], code_page
    finally:
        csv.field_size_limit(previous_limit)


def _looks_converted(row: Row) -> bool:
    """Whether the translation is in one of Excel's own forms for a date or large number, and the source is none."""
    if re.fullmatch(r"\d[.,]?\d*E\+\d+", row.translation):
        return row.translation != row.source
    forms = rf"\d\d?-(?:{_MONTH})|\d\d\. (?:{_MONTH})|(?:{_MONTH})[- ]\d\d|\d\d?[./]\d\d?[./]\d{{4}}"
    source_has_date = re.search(rf"(?i)\b(?:{_MONTH})|\d{{4}}|\d\.\d+\.", row.source)
    return not source_has_date and re.fullmatch(forms, row.translation) is not None


def _records(text: str, delimiter: str, is_padded: bool, file: str, is_header: IsHeader) -> Iterator[list[Cell]]:
    number = width = 0
    unfinished_line = 0 if text.endswith(("\n", "\r")) else text.count("\n") + 1
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=delimiter, strict=True, skipinitialspace=is_padded)
    try:
        for number, cells in enumerate(reader, 1):
            if (not width or len(cells) > width) and is_header(cells):
                width = len(cells)
            elif width and any(cells[width:]):
                message = f"this row has more cells than the header; a text with {delimiter!r} in it needs quotes"
                raise RailmlI18nError("bad-table", message, file, number)
            elif 1 < len(cells) < width and reader.line_num == unfinished_line:
                raise RailmlI18nError("bad-table", "the file is cut off in this row", file, number)
            yield [cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell for cell in cells]
    except csv.Error as error:
        message = f"this row is not CSV ({error}); a quote is missing, or the file is cut off"
        raise RailmlI18nError("bad-table", message, file, number + 1) from error


def _decode(data: bytes, file: str, language: str | None, encoding: str | None) -> tuple[str, str]:
    """The text, and its encoding if that lacks letters. Plain ASCII may have been saved in any."""
    codec, mark = charsets.unicode_form(data) or (charsets.codec_for(encoding or "utf-8"), 0)
    if codec is None:
        raise RailmlI18nError("usage", f"{encoding} is not a known encoding; name one such as windows-1250")
    try:
        text = data[mark:].decode(codec)
        return text, codec if not codec.startswith("utf") else "ascii" * (data.isascii() and codec == "utf-8")
    except UnicodeDecodeError as error:
        stamp = re.search(rb"Export: ([A-Za-z-]+) ", data)
        target = language or (stamp[1].decode() if stamp else None)
        if not (encoding or mark) and (western := charsets.as_windows_1252(data, target)):
            return western, "cp1252"
        message = (
            f"byte 0x{error.object[error.start]:02X} is not {codec.upper()}, and the code page cannot be told; "
            'save the file as "CSV UTF-8", or for import give its code page with --encoding'
        )
        raise RailmlI18nError("encoding", message, file, charsets.line_of(error, codec)) from error
