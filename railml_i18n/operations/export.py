"""Exporting a catalog for people without a PO editor."""

import io
import itertools
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Literal

from ..catalogs.catalog import Catalog
from ..diagnostics import Diagnostic, RailmlI18nError
from ..exchange import csv_format, xliff_writer
from ..exchange.apply import apply_rows
from ..exchange.formats import by_column, read_rows
from ..exchange.input_file import InputFile
from ..exchange.row_table import csv_cells
from ..exchange.rows import rows_for
from ..model import UNDETERMINED
from ..po import header
from ..po.folder import DEFAULT_DIRECTORY, Folder, target_languages
from ..po.reader import read_latest
from ..selection import LengthLimits, UnusedSelectors
from ..storage.files import StrPath, read_bytes
from ..storage.writing import Transaction, write_output
from .outputs import refuse_overwriting

Format = Literal["xlsx", "csv", "xlf", "tmx"]
_FORMATS: dict[str, Format] = {".xlsx": "xlsx", ".csv": "csv", ".xlf": "xlf", ".xliff": "xlf", ".tmx": "tmx"}
_LOSING_WORK = ("bad-text", "shifted", "repeated-key", "unknown-key", "wrong-language")


@dataclass(frozen=True, slots=True)
class ExportResult:
    """With `unique`, there are fewer `rows` than `entries`. Several languages are joined by commas."""

    language: str
    rows: int
    entries: int
    diagnostics: tuple[Diagnostic, ...]


def export_catalog(
    language: str | Sequence[str],
    output: StrPath | IO[bytes],
    directory: StrPath = DEFAULT_DIRECTORY,
    *,
    format: Format | None = None,
    todo: bool = False,
    unique: bool = False,
    xliff_version: Literal["1.2", "2.0"] = "1.2",
    delimiter: str = ",",
    max_length: Mapping[str, int] | None = None,
    copy_source: bool = False,
) -> ExportResult:
    """Write one language's entries, or with `todo` those that need work, in the format of the output's extension.

    TMX has the approved pairs. It and a workbook take several languages.
    With `copy_source`, the empty targets of XLIFF hold their source.
    """
    refuse_overwriting(output)
    diagnostics: list[Diagnostic] = []
    languages = target_languages(language, [])
    name = os.fspath(output) if isinstance(output, str | os.PathLike) else "<output>"
    format = format or _FORMATS.get(Path(name).suffix.lower())
    if format not in _FORMATS.values():
        raise RailmlI18nError("usage", "name the output FILE.xlsx, .csv, .xlf or .tmx, or give --format", name)
    if xliff_version not in ("1.2", "2.0") or delimiter not in (",", ";", "\t"):
        raise RailmlI18nError("usage", "the XLIFF version is 1.2 or 2.0, and the delimiter a comma, semicolon or tab")
    if not languages:
        raise RailmlI18nError("usage", "name the language to export", name)
    if len(languages) > 1 and format not in ("xlsx", "tmx"):
        message = f"name one language with -l, such as -l {languages[0]}; only a workbook and TMX hold several"
        raise RailmlI18nError("usage", message, name)
    if copy_source and format != "xlf":
        raise RailmlI18nError("usage", "the source is copied only into XLIFF", name)
    paths = Folder(directory).choose(languages)
    catalogs = {tag: read_latest(paths[tag], tag) for tag in languages}
    if format == "tmx":
        return _export_memory(catalogs, output)
    entries = {
        tag: [entry for entry in each.live if not (todo and entry.is_approved)] for tag, each in catalogs.items()
    }
    limits = LengthLimits(max_length)
    rows = {tag: rows_for(entries[tag], catalogs[tag], limits, unique, copy_source) for tag in languages}
    all_entries = (entry for catalog in catalogs.values() for entry in catalog.live)
    diagnostics += UnusedSelectors(limits.selectors, directory).look_at(all_entries).warnings()
    diagnostics += (remark for catalog in catalogs.values() for remark in (*catalog.diagnostics, *catalog.changes))
    source_language = header.source_language(catalogs[languages[0]]) or UNDETERMINED

    stream = io.BytesIO()
    if format == "xlsx":
        from ..exchange import xlsx_writer

        xlsx_writer.write(rows, stream, name, source_language)
    elif format == "csv":
        csv_format.write(csv_cells(rows[languages[0]]), stream, delimiter)
    else:
        xliff_writer.write(rows[languages[0]], stream, xliff_version, source_language, languages[0])
    if isinstance(output, str | os.PathLike) and _holds_work(Path(output), catalogs):
        diagnostics.append(_write_and_set_aside(Path(output), stream.getvalue()))
    else:
        write_output(output, stream.getvalue())
    lines = {(row.key, row.source) for own in rows.values() for row in own}
    return ExportResult(",".join(languages), len(lines), sum(map(len, entries.values())), tuple(diagnostics))


def _export_memory(catalogs: Mapping[str, Catalog], output: StrPath | IO[bytes]) -> ExportResult:
    from ..exchange import tmx_writer

    stream, diagnostics = io.BytesIO(), [each for catalog in catalogs.values() for each in catalog.diagnostics]
    units = tmx_writer.write(catalogs, stream, header.source_language(next(iter(catalogs.values()))) or UNDETERMINED)
    path = Path(output) if isinstance(output, str | os.PathLike) else None
    if path and path.is_file() and (old := read_bytes(path)) and tmx_writer.CREATOR.encode() not in old[:500]:
        diagnostics.append(_write_and_set_aside(path, stream.getvalue()))
    else:
        write_output(output, stream.getvalue())
    approved = sum(entry.is_approved for catalog in catalogs.values() for entry in catalog.entries)
    return ExportResult(",".join(catalogs), units, approved, tuple(diagnostics))


def _holds_work(path: Path, catalogs: Mapping[str, Catalog]) -> bool:
    """Whether an earlier export has anything that importing would take, refuse or pass over. Uses up the catalogs."""
    if not path.is_file() or not (data := read_bytes(path)):
        return False
    unread: list[Diagnostic] = []
    try:
        rows = read_rows(InputFile(data, str(path)), None, None, unread)
    except RailmlI18nError:
        return True  # One missing quote must not cost everything else that was typed.
    for column, own in by_column(rows).items():
        applied = apply_rows(own, catalogs.get(column) or next(iter(catalogs.values())), str(path))
        if applied.is_changed or any(each.code in _LOSING_WORK for each in applied.diagnostics):
            return True
    return bool(unread)


def _write_and_set_aside(path: Path, data: bytes) -> Diagnostic:
    names = (path.with_stem(f"{path.stem}.filled-{number}") for number in itertools.count(1))
    copy = next(name for name in names if not name.exists())
    with Transaction() as transaction:
        for target, content in ((copy, read_bytes(path)), (path, data)):
            with transaction.write(target) as stream:
                stream.write(content)
    message = f"the file may hold work that is not in the catalog; it is kept as {copy}, so import that"
    return Diagnostic("warning", "not-imported", message, str(path))
