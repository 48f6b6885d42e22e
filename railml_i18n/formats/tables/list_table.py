"""A list of names or a glossary as a table: a column for each language, and perhaps codes and a status."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from ...catalogs.no_translation import why_no_translation
from ...diagnostics import RailmlI18nError, quoted
from ...languages import canonical_tag
from ...languages.fit import Fit, fit
from ...model import UNDETERMINED, has_letter
from ...storage import charsets
from ..input_file import InputFile
from ..list_settings import CODE, SOURCE, STATUS
from ..records import Listing, ReadRequest, Record
from ..row_status import plain_status
from .cells import Cell, Converted, Formula, Struck, heading, text_of
from .headings import TARGET, Headings
from .reader import Table, TableLayout, read_tables


class ListColumn(NamedTuple):
    """A column that is read. It can have several roles, and so stand in `Columns` more than once."""

    position: int
    role: str
    is_fallback: bool = False
    """Whether it counts only where the earlier columns of its role are empty."""


Columns = list[ListColumn]


def read(file: InputFile, request: ReadRequest) -> Listing:
    return _ListReader(file, request).read()


def how_to_name_an_encoding(file: InputFile) -> str:
    table = f'[lists."{Path(file.name).as_posix()}"]'
    return f'name its code page in the configuration: encoding = "windows-1250" under {table}'


def cell_text(cell: Cell) -> str:
    """Return what a cell shows. What is struck through says nothing, and nor does a date."""
    if isinstance(cell, Struck) or (isinstance(cell, Converted) and not cell.text.replace(".", "").isdecimal()):
        return ""
    text = cell.result if isinstance(cell, Formula) else text_of(cell)
    return unicodedata.normalize("NFC", text).strip().strip("\u200b\ufeff").replace("\r\n", "\n")


def is_a_text(text: str, is_station: bool) -> bool:
    """Tell a name or term from what people and programs put into a cell that they have nothing for."""
    is_crossed_out = not text.strip("xX")
    return has_letter(text) and not is_crossed_out and not why_no_translation(text, "", is_station)


class _ListReader:
    def __init__(self, file: InputFile, request: ReadRequest) -> None:
        self.file, self.request = file, request
        self.headings = Headings([*request.sources, *request.targets])
        self.named = request.description.columns
        named = (name for names in self.named.values() for name in names if isinstance(name, str))
        self.named_headings = {_compared(name): name for name in named}
        self.listing = Listing([], is_list=True)
        self.current: tuple[Table | None, Columns] = (None, [])

    def read(self) -> Listing:
        advice = how_to_name_an_encoding(self.file)
        layout = TableLayout(self.is_header, self.starts_another_table, advice, may_end_in_empty_cells=True)
        found = read_tables(self.file, layout, self.request.description.encoding, self.request.diagnostics)
        has_header = any(table.header for table in found.tables)
        tables = [table for table in found.tables if table.header or not has_header]
        records = [record for table in tables for record in self.records_of(table)]
        if found.error_if_misread:
            if not charsets.fits_windows_1252(self.texts_by_language(records)):
                raise found.error_if_misread
            self.listing.columns.append("read as Windows-1252")
        if self.named_headings and not has_header:
            raise self.missing_headings()
        self.listing.records = records
        self.listing.columns = list(dict.fromkeys(self.listing.columns))
        return self.listing

    # Finding the header.

    def is_header(self, cells: Sequence[Cell]) -> bool:
        if self.named_headings:
            return self.named_headings.keys() <= {_compared(text_of(cell)) for cell in cells}
        is_deepl_row = self.request.is_glossary and _deepl_languages(cells)
        if is_deepl_row and not any(self.headings.role_of(text_of(cell)) for cell in cells[:2]):
            return False
        roles = {self.headings.role_of(text_of(cell)) for cell in cells if text_of(cell)}
        has_only_headings = None not in roles and len(roles) > 1
        return has_only_headings or len({role for role in roles if role and not role.startswith(STATUS)}) > 1

    def starts_another_table(self, cells: Sequence[Cell], table: Table) -> bool:
        """Tell whether a row is a new header.

        It needs a heading in every column of names, so a canton FR does not make it one.
        """
        if self.current[0] is not table:
            self.current = (table, self.columns_under(table.header, table))
        roles = set()
        for index, role, is_fallback in self.current[1]:
            if not role.startswith(STATUS) and not is_fallback:
                text = text_of(cells[index]) if index < len(cells) else ""
                own = role if heading(text) == heading(table.header[index]) else self.headings.role_of(text)
                if own is None or (own in roles and own != role):
                    return False
                roles.add(own)
        return len(roles) > 1

    def columns_under(self, header: Sequence[Cell], table: Table) -> Columns:
        """Take the columns that the user has named, and guess the other roles from the headings."""
        indexes = {_compared(text_of(cell)): index for index, cell in reversed(list(enumerate(header)))}
        columns: Columns = []
        for role, names in self.named.items():
            for turn, name in enumerate(names):
                index = name - 1 if isinstance(name, int) else indexes.get(_compared(name))
                if index is not None and (index < len(header) or not header):
                    columns.append(ListColumn(index, role, is_fallback=turn > 0))
        taken = {column.position for column in columns if not column.is_fallback}
        # A plain `name:fr` goes before an `official_name:fr`, because the first text of a language counts.
        for index, cell in sorted(enumerate(header), key=lambda column: "official" in heading(column[1])):
            found = self.headings.role_of(text_of(cell))
            if found and found not in self.named and index not in taken and index not in table.hidden:
                columns.append(ListColumn(index, found))
        return columns

    def missing_headings(self) -> RailmlI18nError:
        wanted = ", ".join(map(quoted, self.named_headings.values()))
        present = ", ".join(map(quoted, self.listing.headings))
        message = f"no row has all the headings that columns names ({wanted}); the first row has {present}"
        return RailmlI18nError("bad-table", message, self.file.name, 1)

    # Reading the rows.

    def records_of(self, table: Table) -> Iterator[Record]:
        rows = [(number, cells) for number, cells in table.rows if number not in table.faults]
        rows = [(number, cells) for number, cells in rows if any(map(cell_text, cells))]
        if not table.header:
            # OmegaT begins its glossaries with a comment.
            rows = [(number, cells) for number, cells in rows if not text_of(cells[0]).startswith("#")]
        first = table.header or (rows[0][1] if rows else ())
        self.listing.headings += filter(None, map(cell_text, first))
        yield from (Record({}, number, fault=fault) for number, fault in table.faults.items())
        columns = self.columns_under(table.header, table)
        is_bare_glossary = self.request.is_glossary and not table.header and not columns
        if is_bare_glossary and rows and all(_deepl_languages(cells) for _, cells in rows):
            self.listing.columns.append("terms from columns 1 and 2, in the languages of columns 3 and 4")
            yield from (_deepl_record(number, cells) for number, cells in rows)
            return
        if is_bare_glossary and len(first) in (2, 3):
            columns = [ListColumn(0, SOURCE), ListColumn(1, TARGET)]
        columns = self.with_target_language(columns)
        self.describe(columns, table.header)
        yield from (_record(number, cells, columns, self.request.is_glossary) for number, cells in rows)

    def with_target_language(self, columns: Columns) -> Columns:
        """Find the language of a column of translations in the file's name, or as the only one there is."""
        if not any(column.role == TARGET for column in columns):
            return columns
        stem = Path(self.file.name).stem
        words = [stem, *re.findall(r"[^\W\d_]+", stem)]
        tags = [tag for tag in map(self.headings.role_of, words) if tag and canonical_tag(tag)]
        in_name = [tag for tag in tags if not self.is_the_source(tag)]
        candidates = in_name[:1] or self.request.targets
        if len(candidates) != 1:
            self.listing.columns.append("the language of its translations is not stated")
            return [column for column in columns if column.role != TARGET]
        why = "as the file's name says" if in_name else "the only language of the catalogs"
        self.listing.columns.append(f"its translations are taken as {candidates[0]}, {why}")
        return [column._replace(role=candidates[0]) if column.role == TARGET else column for column in columns]

    def is_the_source(self, tag: str) -> bool:
        """Tell whether a tag in a file's name means the source language.

        "de-fr" reads as German in France, so a region sets a tag apart only if there is a catalog for it.
        """
        least = Fit.HOME if tag in self.request.targets else Fit.OTHER_REGION
        return any(fit(tag, source) >= least for source in self.request.sources)

    def describe(self, columns: Columns, header: Sequence[Cell]) -> None:
        self.listing.has_codes |= any(column.role == CODE for column in columns)

        def name_of(column: ListColumn) -> str:
            return quoted(cell_text(header[column.position])) if header else f"column {column.position + 1}"

        for first in sorted(column for column in columns if not column.is_fallback):
            if not canonical_tag(first.role) or self.is_sought(first.role):
                fallbacks = [column for column in columns if column.is_fallback and column.role == first.role]
                self.listing.columns.append(f"{first.role} from {' or else '.join(map(name_of, [first, *fallbacks]))}")

    def is_sought(self, tag: str) -> bool:
        languages = [*self.request.sources, *self.request.targets]
        return UNDETERMINED in languages or any(fit(tag, language) for language in languages)

    def texts_by_language(self, records: Sequence[Record]) -> dict[str, str]:
        texts: dict[str, list[str]] = {}
        for record in records:
            for tag, text in record.texts.items():
                language = self.request.sources[0] if tag == SOURCE else tag
                texts.setdefault("" if language == UNDETERMINED else language, []).append(text)
        return {language: " ".join(listed) for language, listed in texts.items()}


def _record(number: int, cells: Sequence[Cell], columns: Columns, is_glossary: bool) -> Record:
    texts: dict[str, str] = {}
    statuses: dict[str, str] = {}
    codes: list[str] = []
    for index, role, is_fallback in columns:
        text = cell_text(cells[index]) if index < len(cells) else ""
        if not text or (role == CODE and is_fallback and codes):
            continue
        if role == CODE:
            codes.append(text)
        elif role.startswith(STATUS):
            statuses.setdefault(role.removeprefix(STATUS).strip(), plain_status(text))
        elif is_a_text(text, is_station=not is_glossary):
            texts.setdefault(role, text)
    return Record(texts, number, tuple(codes), statuses)


def _deepl_languages(cells: Sequence[Cell]) -> list[str]:
    """Return the two languages that DeepL's glossaries state after a term and its translation, or nothing."""
    stated = [cell_text(cell) for cell in cells[2:] if cell]
    if len(stated) != 2 or not all(re.fullmatch(r"[A-Za-z]{2}(?:-[A-Za-z]{2,4})?", tag) for tag in stated):
        return []
    tags = [tag for tag in map(canonical_tag, stated) if tag]
    return tags if len(tags) == 2 else []


def _deepl_record(number: int, cells: Sequence[Cell]) -> Record:
    columns = [ListColumn(index, language) for index, language in enumerate(_deepl_languages(cells))]
    return _record(number, cells, columns, is_glossary=True)


def _compared(name: str) -> str:
    return " ".join(unicodedata.normalize("NFC", heading(name)).split())
