"""The table that `export` writes, as people return it in a workbook or CSV file."""

import re
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from ...diagnostics import Diagnostic, RailmlI18nError, option
from ...languages import canonical_tag
from ...model import Key
from ...storage import charsets
from ..input_file import InputFile
from ..rows import STATUS, Row, stamp_in
from .cells import Cell, Converted, Formula, Struck, heading, text_of
from .reader import Table, TableLayout, read_tables

COLUMNS = ("key", "source", "translation", "status", "context", "comment")
STAMP, LIMIT = "export", "limit"
"""The hidden columns of a workbook: the notes with the stamp, and what the guard on length reads."""
PATTERN = "pattern"
"""A column by which a reviewer can filter the drafts that follow one example."""
REFERENCE = "reference"
"""A column with the approved names of a text's stations, and its translations in other languages."""

_OF_A_LANGUAGE = re.compile(rf"(\S+) (?:status|{STAMP})")
_MONTH = "Jan|Feb|Mar|Mär|Mrz|Apr|May|Mai|Jun|Jul|Aug|Sep|Oct|Okt|Nov|Dec|Dez"


def csv_cells(rows: Sequence[Row]) -> Iterator[Sequence[str]]:
    """Yield the header and the rows of a CSV file."""
    yield COLUMNS
    for row in rows:
        yield row.key, row.source, row.translation, row.status or "", row.context, row.comment


def is_header(cells: Sequence[Cell]) -> bool:
    headings = {heading(cell) for cell in cells}
    return "key" in headings and "source" in headings and ("translation" in headings or bool(_languages(headings)))


def _languages(headings: Collection[str]) -> list[str]:
    """Return the languages that have a column.

    In a workbook of several languages, `fr` has `fr status` and `fr export` beside it.
    """
    named = {match[1] for match in map(_OF_A_LANGUAGE.fullmatch, headings) if match}
    return [name for name in headings if name in named and canonical_tag(name)]


def read(file: InputFile, language: str | None, encoding: str | None, diagnostics: list[Diagnostic]) -> list[Row]:
    """Return the rows of every table that has the header."""
    advice = f"give its code page with {option('--encoding', 'encoding=')}"
    layout = TableLayout(is_header, lambda cells, _: is_header(cells), advice)
    found = read_tables(file, layout, encoding, diagnostics)
    tables = [table for table in found.tables if table.header]
    if found.error_if_misread:
        stamp = re.search(rb"Export: ([A-Za-z-]+) ", file.data)
        if not charsets.is_western(language or (stamp[1].decode() if stamp else None)):
            raise found.error_if_misread
    if faults := [fault for table in found.tables for fault in table.faults.items()]:
        number, cause = min(faults)
        raise RailmlI18nError("bad-table", cause, file.name, number)
    if not tables:
        message = "no row has the headings key, source and translation; import a file that export wrote"
        raise RailmlI18nError("bad-table", message, file.name, 1)
    rows = []
    for number, table in enumerate(tables):
        for row in _rows_of(table, file.name, diagnostics):
            row.table = number
            rows.append(row)
    if found.is_csv:
        for row in rows:
            row.code_page, row.is_converted = found.code_page, _looks_converted(row)
            if "\r" not in row.source.replace("\r\n", ""):
                row.translation = row.translation.replace("\r\n", "\n")
    return rows


class _Columns(NamedTuple):
    """The index of each column that one language's rows are read from, or None where there is none."""

    key: int | None
    source: int | None
    translation: int
    status: int | None
    context: int | None
    comment: int | None
    stamp: int | None


def _rows_of(table: Table, file: str, diagnostics: list[Diagnostic]) -> list[Row]:
    by_language = _columns_by_language(table, file)
    read = {index for columns in by_language.values() for index in columns}
    diagnostics += _unread_columns(table, read, file)
    all_rows = []
    for language, columns in by_language.items():
        has_status_column = columns.status is not None
        if not has_status_column and columns.translation + 1 not in read:
            # Under whatever heading, a word next to the translation may be its status.
            columns = columns._replace(status=columns.translation + 1)
        rows = [
            row for number, cells in table.rows if (row := _row(cells, columns, number, language, has_status_column))
        ]
        if len(rows) > 1 and not any(row.status for row in rows):
            for row in rows:
                row.status = None  # Clearing the whole column says nothing about each of its rows.
        all_rows += rows
    lines: dict[int, list[Row]] = {}
    for row in all_rows if len(by_language) > 1 else ():
        row.beside = line = lines.setdefault(row.number, [])
        line.append(row)
    return all_rows


def _columns_by_language(table: Table, file: str) -> dict[str, _Columns]:
    """Return the columns of each language. A table of one language has them under ""."""
    headings, number = [heading(cell) for cell in table.header], table.header_number
    if "translation" in headings:
        return {"": _column_indexes(headings, "", table.hidden, file, number)}
    languages = _languages(headings)
    for name in headings:
        if (tag := _OF_A_LANGUAGE.fullmatch(name)) and canonical_tag(tag[1]) and tag[1] not in languages:
            raise RailmlI18nError(
                "bad-table", f"the column headed {tag[1]} is gone or renamed; restore it", file, number
            )
    return {language: _column_indexes(headings, language, table.hidden, file, number) for language in languages}


def _unread_columns(table: Table, read: Collection[int | None], file: str) -> Iterator[Diagnostic]:
    known = {*read, *(index for index, cell in enumerate(table.header) if _is_only_shown(heading(cell)))}
    for number, cells in table.rows:
        for index, cell in enumerate(cells):
            if cell and index not in known:
                known.add(index)
                message = f"column {index + 1} is not read; comments belong in the column headed comment"
                yield Diagnostic("note", "not-read", message, file, number)


def _is_only_shown(name: str) -> bool:
    return name in (LIMIT, REFERENCE) or name.rpartition(" ")[2] == PATTERN


def _row(
    all_cells: Sequence[Cell], columns: _Columns, number: int, language: str, has_status_column: bool
) -> Row | None:
    """Return what a line of the table says in one language, or None if it has no row for that."""
    cells = [all_cells[index] if index is not None and index < len(all_cells) else "" for index in columns]
    key, source, translation, status, context, comment, stamped = map(text_of, cells)
    is_status_below_the_table = has_status_column and not key.strip() and status.strip() in STATUS.values()
    has_row = key.strip() and (status or stamped or not language)
    if not (translation.strip() or has_row or is_status_below_the_table):
        return None
    key_cell, source_cell, translation_cell, status_cell, *_ = cells
    stated = status if has_status_column or status else None
    row = Row(Key(key.strip()), source, translation, stated, stamped or context, comment, number)
    row.column_language = canonical_tag(language) or ""
    row.is_converted = isinstance(translation_cell, Converted | Formula) and not _is_as_typed(translation_cell, source)
    row.is_struck = any(isinstance(cell, Struck) for cell in (key_cell, source_cell, translation_cell, status_cell))
    if isinstance(translation_cell, Struck):
        row.struck_text, row.translation = translation, ""
    if stamp_in(comment) and not stamp_in(context):
        row.problem = "the cells of this row have shifted; a text with a delimiter in it needs quotes"
    return row


def _column_indexes(headings: list[str], language: str, hidden: Collection[int], file: str, number: int) -> _Columns:
    translation = language or "translation"
    headings = ["" if name == translation and index in hidden else name for index, name in enumerate(headings)]
    if translation not in headings:
        raise RailmlI18nError("bad-table", f"the column headed {translation} is hidden; show it", file, number)
    for name in ("key", "source", translation):
        if headings.count(name) > 1:
            raise RailmlI18nError("bad-table", f"two columns are headed {name}; rename one", file, number)

    def index_of(name: str) -> int | None:
        return headings.index(name) if name in headings else None

    status, comment, stamp = (index_of(f"{language} {role}".strip()) for role in ("status", "comment", STAMP))
    return _Columns(
        index_of("key"), index_of("source"), headings.index(translation), status, index_of("context"), comment, stamp
    )


def _is_as_typed(cell: Converted | Formula, source: str) -> bool:
    """Tell whether a number is surely what was typed.

    `7` may have been typed as `007` or `+7`. That is likely only where the source is written so.
    """
    is_whole_number = isinstance(cell, Converted) and cell.is_whole_number
    return cell.text == source or (is_whole_number and not re.search(r"(?<![\d:.,])(?:0|\+)\d", source))


def _looks_converted(row: Row) -> bool:
    """Tell whether the translation is in one of Excel's forms for a date or large number, and the source is none."""
    if re.fullmatch(r"\d[.,]?\d*E\+\d+", row.translation):
        return row.translation != row.source
    forms = rf"\d\d?-(?:{_MONTH})|\d\d\. (?:{_MONTH})|(?:{_MONTH})[- ]\d\d|\d\d?[./]\d\d?[./]\d{{4}}"
    source_has_date = re.search(rf"(?i)\b(?:{_MONTH})|\d{{4}}|\d\.\d+\.", row.source)
    return not source_has_date and re.fullmatch(forms, row.translation) is not None
