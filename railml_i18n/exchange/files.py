"""A returned file, whatever its format."""

from collections.abc import Sequence

from ..diagnostics import Diagnostic
from ..storage.charsets import begins_as_xml
from . import csv_format, xliff_reader, xlsx_reader
from .rows import Row
from .table import rows_in


def read_rows(
    data: bytes, name: str, language: str | None, encoding: str | None, unread: list[Diagnostic]
) -> list[Row]:
    """The content tells the format: files come back renamed."""
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")) or name.lower().endswith(".xlsx"):
        return rows_in(xlsx_reader.read(data, name, unread), name, unread)
    if begins_as_xml(data[:4096]) or name.lower().endswith(".xlf"):
        return xliff_reader.read(data, name)
    return csv_format.read(data, name, language, encoding, unread)


def by_column(rows: Sequence[Row]) -> dict[str, list[Row]]:
    """The rows of each language of a workbook that has several; those of any other file under ""."""
    found: dict[str, list[Row]] = {}
    for row in rows:
        found.setdefault(row.column, []).append(row)
    return found or {"": []}
