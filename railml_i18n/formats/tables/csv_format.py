"""CSV that Excel opens correctly, and CSV as Excel saves it."""

import csv
import functools
import importlib.util
import io
import re
from collections.abc import Callable, Iterable, Sequence
from types import ModuleType
from typing import IO, NamedTuple

from ...storage import limits
from .cells import Cell, NumberedRow

# A text that already starts with apostrophes gets one more, so that taking one off is always right.
_FORMULA = re.compile(r"'*(?:[\t\r]|\s*[=+@-])")
_DELIMITERS = ",;\t|"


class Dialect(NamedTuple):
    delimiter: str
    is_padded: bool
    """Whether a space follows each delimiter."""


def write(rows: Iterable[Sequence[str]], stream: IO[bytes], delimiter: str) -> None:
    # Without the byte order mark, Excel reads UTF-8 as the local code page.
    text = io.StringIO("\ufeff", newline="")
    text.seek(1)
    writer = csv.writer(text, delimiter=delimiter)
    writer.writerows([f"'{cell}" if _FORMULA.match(cell) else cell for cell in row] for row in rows)
    stream.write(text.getvalue().encode())


def find_dialect(text: str, is_header: Callable[[Sequence[Cell]], bool], header_within: int) -> Dialect:
    """Return the dialect in which one of the first lines is a header, or else the one that splits most of them."""
    lines = text[:100_000].splitlines()[: 2 * header_within]
    for line in lines:
        for delimiter in _DELIMITERS:
            if delimiter in line and is_header([cell.strip(' "') for cell in line.split(delimiter)]):
                return Dialect(delimiter, f"{delimiter} " in line)
    unquoted = [re.sub('"[^"]*"', "", line) for line in lines]
    # Where several split every line, a tab or a semicolon is less likely to be part of a text than a comma.
    return Dialect(max("\t;,|", key=lambda delimiter: sum(delimiter in line for line in unquoted)), False)


@functools.cache
def _parser() -> ModuleType:
    """Return an instance of Python's CSV parser that takes long cells.

    The limit on a cell belongs to the module. Setting that of `csv` would set it for the whole host program.
    """
    specification = importlib.util.find_spec("_csv")
    assert specification and specification.loader
    parser = importlib.util.module_from_spec(specification)
    specification.loader.exec_module(parser)
    parser.field_size_limit(limits.TEXT_LENGTH)
    return parser


def read(text: str, dialect: Dialect, has_one_line_rows: bool) -> tuple[list[NumberedRow], dict[int, str]]:
    """Return the rows, and by number the cause of each one that is damaged.

    A stray quote would swallow the lines below it. So a damaged row is its first line, and reading goes on after that.
    """
    rows: list[NumberedRow] = []
    faults: dict[int, str] = {}
    lines, parser = io.StringIO(text, newline=""), _parser()
    reader = parser.reader(lines, delimiter=dialect.delimiter, strict=True, skipinitialspace=dialect.is_padded)
    while (start := lines.tell()) < len(text):
        number, lines_before = len(rows) + 1, reader.line_num
        try:
            cells = next(reader)
            if has_one_line_rows and reader.line_num > lines_before + 1:
                raise parser.Error("a quoted cell goes on in the next line")
        except parser.Error as error:
            faults[number] = f"this row is not CSV ({error}); a quote is missing, or the file is cut off"
            lines.seek(start)
            cells = [lines.readline()]
        rows.append((number, [cell[1:] if cell.startswith("'") and _FORMULA.match(cell) else cell for cell in cells]))
    return rows, faults
