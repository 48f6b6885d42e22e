"""The formats that can be handed in. A file is known by its content, because files come back renamed.

To read another format, write its reader and add it to `FORMATS`.
"""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..diagnostics import Diagnostic, RailmlI18nError
from ..storage import charsets
from . import po_copy
from .input_file import InputFile
from .records import Listing, ReadRequest
from .rows import Row
from .tables import gtfs, list_table, row_table
from .tables.reader import is_workbook
from .xml import tbx, tmx_reader, xliff_reader
from .xml.parsing import root_name

_PO_ENTRY = re.compile(r'(?m)(?:^|\r)[ \t]*(?:#~ *)?msg(?:id|ctxt)[ \t]*"')
# Binary data in the first line, JSON, PDF or RTF.
_NO_TABLE = re.compile(r'[^\n]*[\0-\x08]|\s*(?:\{\s*"|\[\s*[\[{"]|%PDF|\{\\rtf)')


class Format(NamedTuple):
    name: str
    recognizes: Callable[[InputFile], bool]
    read_rows: Callable[[InputFile, str | None, str | None, list[Diagnostic]], list[Row]] | None = None
    """For `import`. It is also given the language and the encoding that the user has named."""
    read_records: Callable[[InputFile, ReadRequest], Listing] | None = None
    """For memories and glossaries."""
    may_list_stations: bool = False


def _has_root(*names: str) -> Callable[[InputFile], bool]:
    return lambda file: charsets.begins_as_xml(file.head) and root_name(file.head) in names


def _start_of(file: InputFile) -> str:
    codec, mark = charsets.unicode_form(file.head) or ("latin-1", 0)
    return file.head[mark:].decode(codec, "replace")


def _is_csv(file: InputFile) -> bool:
    start = _start_of(file)
    has_cells = not start.strip() or any(delimiter in start for delimiter in ",;\t|")
    return has_cells and not charsets.begins_as_xml(file.head) and not _NO_TABLE.match(start)


def _is_po(file: InputFile) -> bool:
    """Tell whether a file is a catalog. The first line is tested too, because a table's cell may quote an entry."""
    start = _start_of(file)
    return start.lstrip().startswith(("#", "msg")) and _PO_ENTRY.search(start) is not None


PO = Format("a PO file", _is_po, po_copy.read)
FORMATS = (
    Format("a GTFS feed", gtfs.is_feed, read_records=gtfs.read, may_list_stations=True),
    Format("a workbook", is_workbook, row_table.read, list_table.read, may_list_stations=True),
    Format("XLIFF", _has_root("xliff"), lambda file, *_: xliff_reader.read(file.data, file.name)),
    Format("TMX", _has_root("tmx"), read_records=tmx_reader.read),
    Format("TBX", _has_root("martif", "tbx"), read_records=tbx.read),
    PO,
    Format("CSV", _is_csv, row_table.read, list_table.read, may_list_stations=True),
)
"""The first that recognizes a file reads it."""


def format_of(file: InputFile) -> Format | None:
    return next((known for known in FORMATS if known.recognizes(file)), None)


def read_rows(file: InputFile, language: str | None, encoding: str | None, unread: list[Diagnostic]) -> list[Row]:
    """Read a file that a translator has returned."""
    found = format_of(file)
    if found is None or found.read_rows is None:
        raise _wrong_format(file, found, "import takes", [known for known in FORMATS if known.read_rows])
    return found.read_rows(file, language, encoding, unread)


def read_records(file: InputFile, request: ReadRequest) -> Listing:
    """Read a list, a glossary or a memory that is no catalog."""
    found = format_of(file)
    if found is None or found.read_records is None:
        usable = [known for known in FORMATS if known.read_records or (known is PO and not request.is_glossary)]
        raise _wrong_format(file, found, "a glossary may be" if request.is_glossary else "a memory may be", usable)
    return found.read_records(file, request)


def _wrong_format(file: InputFile, found: Format | None, purpose: str, usable: Sequence[Format]) -> RailmlI18nError:
    *others, last = (known.name for known in usable)
    what = f"this is {found.name}" if found else "the format of this file is unknown"
    return RailmlI18nError("unknown-format", f"{what}; {purpose} {', '.join(others)} or {last}", file.name, 1)


def by_column(rows: Sequence[Row]) -> dict[str, list[Row]]:
    """Return the rows of each language of a workbook that has several, and those of any other file under ""."""
    found: dict[str, list[Row]] = {}
    for row in rows:
        found.setdefault(row.column_language, []).append(row)
    return found or {"": []}
