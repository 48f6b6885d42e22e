"""Exporting a catalog for people without a PO editor, and importing what they return."""

import io
import itertools
import os
import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Literal

from ..catalogs.catalog import Catalog
from ..checks.finding import Standards
from ..checks.run import check_entries, located
from ..diagnostics import Diagnostic, RailmlI18nError
from ..exchange import csv_format, xliff_reader, xliff_writer, xlsx_reader
from ..exchange.apply import Applied, apply_rows
from ..exchange.rows import Row, rows_for, stamp_in
from ..exchange.screening import other_language
from ..exchange.table import rows_in
from ..languages import canonical_tag, normalize_tag, primary_language
from ..languages.names import from_common_name
from ..model import UNDETERMINED
from ..po import header
from ..po.folder import DEFAULT_DIRECTORY, Folder
from ..po.reader import read_latest
from ..po.writer import write_catalog
from ..selection import LengthLimits
from ..storage.charsets import begins_as_xml
from ..storage.files import StrPath, Transaction, locked, os_errors, read_bytes, write_output
from .outputs import refuse_overwriting
from .standards import Glossary, standards_for

Format = Literal["xlsx", "csv", "xlf"]
_FORMATS: dict[str, Format] = {".xlsx": "xlsx", ".csv": "csv", ".xlf": "xlf", ".xliff": "xlf"}
_LOSING_WORK = ("bad-text", "shifted", "repeated-key", "unknown-key", "wrong-language")


@dataclass(frozen=True, slots=True)
class ExportResult:
    """With `unique`, there are fewer `rows` than `entries`."""

    language: str
    rows: int
    entries: int
    diagnostics: tuple[Diagnostic, ...]


@dataclass(frozen=True, slots=True)
class ImportResult:
    """`fuzzy` of the new and changed entries need review. `changes` lists each new and changed one.

    `findings` are those of `check` on the translations that came in approved, at their rows.
    """

    language: str
    catalog: str
    new: int
    changed: int
    unchanged: int
    refused: int
    empty: int
    fuzzy: int
    changes: tuple[Diagnostic, ...]
    diagnostics: tuple[Diagnostic, ...]
    findings: tuple[Diagnostic, ...] = ()


def export_catalog(
    language: str,
    output: StrPath | IO[bytes],
    directory: StrPath = DEFAULT_DIRECTORY,
    *,
    format: Format | None = None,
    todo: bool = False,
    unique: bool = False,
    xliff_version: Literal["1.2", "2.0"] = "1.2",
    delimiter: str = ",",
    max_length: Mapping[str, int] | None = None,
) -> ExportResult:
    """Write one language's entries, or with `todo` those that need work, in the format of the output's extension."""
    refuse_overwriting(output)
    language = normalize_tag(language)
    name = os.fspath(output) if isinstance(output, str | os.PathLike) else "<output>"
    format = format or _FORMATS.get(Path(name).suffix.lower())
    if format not in _FORMATS.values():
        raise RailmlI18nError("usage", "name the output FILE.xlsx, FILE.csv or FILE.xlf, or give --format", name)
    if xliff_version not in ("1.2", "2.0") or delimiter not in (",", ";", "\t"):
        raise RailmlI18nError("usage", "the XLIFF version is 1.2 or 2.0, and the delimiter a comma, semicolon or tab")
    catalog = read_latest(Folder(directory).choose([language])[language], language)
    entries = [entry for entry in catalog.live if not (todo and entry.is_approved)]
    rows = rows_for(entries, language, LengthLimits(max_length), unique)
    source_language = header.source_language(catalog) or UNDETERMINED

    stream = io.BytesIO()
    if format == "xlsx":
        from ..exchange import xlsx_writer

        with os_errors("write", name):
            xlsx_writer.write(rows, stream, name, source_language, language)
    elif format == "csv":
        csv_format.write(rows, stream, delimiter)
    else:
        xliff_writer.write(rows, stream, xliff_version, source_language, language)
    if isinstance(output, str | os.PathLike) and _holds_work(Path(output), catalog):
        catalog.diagnostics.append(_set_aside(Path(output)))
    write_output(output, stream.getvalue())
    return ExportResult(language, len(rows), len(entries), tuple(catalog.diagnostics))


def _holds_work(path: Path, catalog: Catalog) -> bool:
    """Whether an earlier export has anything that importing it would take, refuse or pass over. Uses up the catalog."""
    if not path.is_file() or not (data := read_bytes(path)):
        return False
    unread: list[Diagnostic] = []
    try:
        rows = _read_rows(data, str(path), None, None, unread)
    except RailmlI18nError:
        return True  # One missing quote must not cost everything else that was typed.
    applied = apply_rows(rows, catalog, str(path))
    return applied.is_changed or bool(unread) or any(each.code in _LOSING_WORK for each in applied.diagnostics)


def _set_aside(path: Path) -> Diagnostic:
    names = (path.with_stem(f"{path.stem}.filled-{number}") for number in itertools.count(1))
    copy = next(name for name in names if not name.exists())
    write_output(copy, read_bytes(path))
    message = f"the file may hold work that is not in the catalog; it is kept as {copy}, so import that"
    return Diagnostic("warning", "not-imported", message, str(path))


def import_translations(
    file: StrPath | bytes | IO[bytes],
    directory: StrPath = DEFAULT_DIRECTORY,
    *,
    language: str | None = None,
    encoding: str | None = None,
    dry_run: bool = False,
    approve_drafts: bool = False,
    max_length: Mapping[str, int] | None = None,
    glossary: Glossary | None = None,
) -> ImportResult:
    """Write the translations of a returned workbook, CSV or XLIFF file into their catalog.

    With `approve_drafts`, the caller vouches for typed texts that the file marks as unfinished.
    """
    language = normalize_tag(language) if language else None
    if isinstance(file, str | os.PathLike):
        name, data = os.fspath(file), read_bytes(Path(file))
    else:
        name = str(getattr(file, "name", "<input>"))
        with os_errors("read", name):
            data = file if isinstance(file, bytes) else file.read()
    unread: list[Diagnostic] = []
    rows = _read_rows(data, name, language, encoding, unread)

    with locked(Path(directory)), Transaction() as transaction:
        folder = Folder(directory)
        language = language or _language_of(rows, name, folder)
        if rows and all(others := [other_language(row, language) for row in rows]):
            message = f"this file is for {others[0]}, not {language}; nothing is imported"
            raise RailmlI18nError("wrong-language", message, name, rows[0].number)
        catalog = read_latest(folder.choose([language])[language], language)
        applied = apply_rows(rows, catalog, name, approve_drafts)
        findings = _findings(applied, catalog, standards_for(catalog, LengthLimits(max_length), glossary), name)
        if applied.is_changed and not dry_run:
            header.refresh_header(catalog)
            write_catalog(catalog, transaction)
    counts = applied.counts
    return ImportResult(
        language,
        catalog.file,
        counts["new"],
        counts["changed"],
        counts["unchanged"],
        counts["refused"],
        counts["empty"],
        applied.fuzzy,
        tuple(applied.changes),
        (*catalog.diagnostics, *unread, *applied.diagnostics),
        findings,
    )


def _findings(applied: Applied, catalog: Catalog, standards: Standards, file: str) -> tuple[Diagnostic, ...]:
    """A row that stood for many entries has each finding once."""
    rows = {entry: row for entry, row in applied.written.items() if entry.is_approved}
    found: dict[tuple[Row, str], Diagnostic] = {}
    for entry, finding in check_entries(rows, catalog, standards):
        found.setdefault((rows[entry], finding.code), located(finding, file, rows[entry].number, entry.key))
    return tuple(sorted(found.values(), key=lambda finding: finding.line or 0))


def _read_rows(
    data: bytes, name: str, language: str | None, encoding: str | None, unread: list[Diagnostic]
) -> list[Row]:
    """The content tells the format: files come back renamed."""
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")) or name.lower().endswith(".xlsx"):
        return rows_in(xlsx_reader.read(data, name, unread), name, unread)
    if begins_as_xml(data[:4096]) or name.lower().endswith(".xlf"):
        return xliff_reader.read(data, name)
    return csv_format.read(data, name, language, encoding, unread)


def _language_of(rows: Sequence[Row], name: str, folder: Folder) -> str:
    stamps = Counter(stamp.language for row in rows if (stamp := stamp_in(row.context)))
    spellings = [*(spelling for spelling, _ in stamps.most_common(1)), *(row.language for row in rows[:1])]
    for tag in filter(None, map(canonical_tag, spellings)):
        fitting = (each for each in folder.paths if not stamps and not header.contradicts(tag, each))
        language = tag if tag in folder.paths or stamps else next(fitting, primary_language(tag))
        _check_name(name, language, folder)
        return language
    if (named := canonical_tag(Path(name).stem)) and named in folder.paths:
        return named
    cause = "does not say which language it is in; name it with -l" if rows else "has no rows, so nothing to import"
    raise RailmlI18nError("usage", f"the file {cause}", name)


def _check_name(name: str, language: str, folder: Folder) -> None:
    """A copy of fr.xlsx that is called it.xlsx has probably been filled in with Italian."""
    stem = Path(name).stem
    spellings = [stem, *re.findall(r"[A-Za-z]{2,3}[-_][A-Za-z]{2,4}\b", stem), *re.findall(r"[^\W\d_]+", stem)]
    tags = (canonical_tag(each) or (len(folder.paths) > 1 and from_common_name(each)) for each in spellings)
    named = [tag for tag in tags if tag and tag in folder.paths]
    if named and (language not in named or (canonical_tag(stem) or language) != language):
        message = (
            f"the file is named for {named[0]}, but was exported for {language}; nothing is imported. "
            f"If its texts are {language}, say so with -l {language}; if not, fill in an export for {named[0]}"
        )
        raise RailmlI18nError("wrong-language", message, name)
