"""Exporting a catalog for people without a PO editor."""

import io
import itertools
import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Literal, NamedTuple

from ..catalogs.catalog import Catalog, Entry
from ..diagnostics import Diagnostic, RailmlI18nError, counted, option
from ..formats.detect import by_column, read_rows
from ..formats.input_file import InputFile
from ..formats.rows import RowChoices, rows_for
from ..formats.tables import csv_format
from ..formats.tables.row_table import csv_cells
from ..formats.tables.workbook_layout import SheetContent, lines_of
from ..formats.xml import xliff_writer
from ..importing.apply import apply_rows
from ..importing.routing import FolderIndex, homes_of
from ..importing.treatment import RowTreatment
from ..model import UNDETERMINED, Key
from ..po import header
from ..po.folder import DEFAULT_DIRECTORY, Folder, target_languages
from ..po.reader import read_with_edits
from ..storage.files import StrPath, read_bytes
from ..storage.writing import Journal, Transaction, write_output
from .merge.forecast import Forecast, with_documents_if_readable
from .shared.options import FolderOptions
from .shared.outputs import refuse_overwriting_documents
from .shared.references import references_for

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


class FileChoices(NamedTuple):
    """The arguments of `export_catalog` that say how the file is written."""

    format: Format | None
    xliff_version: str
    delimiter: str


def export_with(
    documents: Sequence[FolderOptions], output: StrPath | IO[bytes], choices: FileChoices, row_choices: RowChoices
) -> ExportResult:
    """Export the catalogs of one or more documents into one file."""
    refuse_overwriting_documents(output, documents)
    name = os.fspath(output) if isinstance(output, str | os.PathLike) else "<output>"
    choices = choices._replace(format=choices.format or _FORMATS.get(Path(name).suffix.lower()))
    languages = [target_languages(options.languages, []) for options in documents]
    _refuse_impossible(languages, choices, row_choices, name)
    parts = [
        _Part(options, _read_catalogs(options, tags), {}) for options, tags in zip(documents, languages, strict=True)
    ]
    all_languages = ",".join(dict.fromkeys(tag for tags in languages for tag in tags))
    diagnostics = [diagnostic for part in parts for diagnostic in part.diagnostics()]
    stream = io.BytesIO()
    if choices.format == "tmx":
        rows, entries = _write_memory(parts, stream)
    else:
        for part in parts if row_choices.todo else ():
            part.held_back.update(_held_back_in(part.options, diagnostics))
        rows, entries = _write_rows(parts, stream, choices, row_choices, name)
    journal = documents[0].run.journal
    if isinstance(output, str | os.PathLike) and _has_work(Path(output), parts, choices.format):
        diagnostics.append(_write_and_set_aside(Path(output), stream.getvalue(), journal))
    else:
        write_output(output, stream.getvalue(), journal)
    return ExportResult(all_languages, rows, entries, tuple(diagnostics))


class _Part(NamedTuple):
    """One document's catalogs, by language."""

    options: FolderOptions
    catalogs: Mapping[str, Catalog]
    held_back: dict[str, dict[Key, str]]
    """For `todo`, the approved entries that a merge leaves out, each with the reason."""

    @property
    def source_language(self) -> str:
        return header.source_language(next(iter(self.catalogs.values()))) or UNDETERMINED

    @property
    def is_shared(self) -> bool:
        return any(catalog.is_shared for catalog in self.catalogs.values())

    def entries(self) -> Iterator[Entry]:
        return (entry for catalog in self.catalogs.values() for entry in catalog.entries)

    def diagnostics(self) -> Iterator[Diagnostic]:
        for catalog in self.catalogs.values():
            yield from (*catalog.diagnostics, *catalog.changes)
        yield from self.options.unused_selectors().look_at(self.entries()).warnings()


def _refuse_impossible(languages: Sequence[Sequence[str]], choices: FileChoices, rows: RowChoices, name: str) -> None:
    """Refuse choices that do not go together. `languages` has those of each document."""
    if choices.format not in _FORMATS.values():
        message = f"name the output FILE.xlsx, .csv, .xlf or .tmx, or give {option('--format', 'format=')}"
        raise RailmlI18nError("usage", message, name)
    if choices.xliff_version not in ("1.2", "2.0"):
        raise RailmlI18nError("usage", f'xliff_version must be "1.2" or "2.0", not {choices.xliff_version!r}')
    if choices.delimiter not in (",", ";", "\t"):
        raise RailmlI18nError("usage", f'delimiter must be ",", ";" or a tab, not {choices.delimiter!r}')
    if not all(languages):
        raise RailmlI18nError("usage", f"name the language to export, such as {_naming('fr')}", name)
    if choices.format in ("csv", "xlf") and len(languages) > 1:
        message = f"choose one document with {option('-d', 'directory=')}; only a workbook and TMX take several"
        raise RailmlI18nError("usage", message, name)
    if choices.format in ("csv", "xlf") and len(languages[0]) > 1:
        message = f"name one language, such as {_naming(languages[0][0])}; only a workbook and TMX take several"
        raise RailmlI18nError("usage", message, name)
    if rows.copy_source and choices.format != "xlf":
        raise RailmlI18nError("usage", "the source is copied only into XLIFF", name)


def _naming(language: str) -> str:
    return option(f"-l {language}", f'language="{language}"')


def _read_catalogs(options: FolderOptions, languages: Sequence[str]) -> dict[str, Catalog]:
    paths = Folder(options.directory).choose(languages)
    return {language: read_with_edits(paths[language], language) for language in languages}


def _held_back_in(options: FolderOptions, diagnostics: list[Diagnostic]) -> dict[str, dict[Key, str]]:
    """Find what a merge holds back, and warn of the texts that have no entry to export."""
    held_back, unextracted = with_documents_if_readable(options, _open_work_in, diagnostics)
    for catalog, sources in unextracted.items():
        message = f"the file lacks {counted(len(sources), 'text')} that this catalog has no entry for; run extract"
        diagnostics.append(Diagnostic("warning", "not-extracted", message, catalog))
    return held_back


def _open_work_in(options: FolderOptions) -> tuple[dict[str, dict[Key, str]], dict[str, set[str]]]:
    held_back: dict[str, dict[Key, str]] = {}
    unextracted: dict[str, set[str]] = {}
    for document in Forecast(options, with_fallbacks=False):
        for language in document.languages:
            outcomes = document.outcomes(language)
            for outcome in outcomes:
                if outcome.standing == "held-back" and outcome.entry:
                    held_back.setdefault(language, {}).setdefault(outcome.entry.key, outcome.reason)
                elif outcome.needs_extract:
                    unextracted.setdefault(outcomes.catalog.file, set()).add(outcome.text.source)
    return held_back, unextracted


def _write_memory(parts: Sequence[_Part], stream: IO[bytes]) -> tuple[int, int]:
    """Write TMX, and return the number of its units and of the entries that they stand for."""
    from ..formats.xml import tmx_writer

    catalogs = [catalog for part in parts for catalog in part.catalogs.values()]
    units = tmx_writer.write(catalogs, stream, parts[0].source_language)
    return units, sum(entry.is_approved for part in parts for entry in part.entries())


def _write_rows(
    parts: Sequence[_Part], stream: IO[bytes], choices: FileChoices, row_choices: RowChoices, name: str
) -> tuple[int, int]:
    """Write a file to translate, and return the number of its rows and of the entries that they stand for."""
    sheets, entry_count = [], 0
    for part in parts:
        rows = {}
        for language, catalog in part.catalogs.items():
            options, held_back = part.options, part.held_back.get(language, {})
            entries = catalog.live
            if row_choices.todo:
                entries = [entry for entry in entries if not entry.is_approved or entry.key in held_back]
            rows[language] = rows_for(entries, catalog, options.folder_name, options.limits, row_choices, held_back)
            entry_count += len(entries)
        references = references_for(rows, part.catalogs, part.options) if choices.format == "xlsx" else {}
        sheets.append(SheetContent(_title_of(part, parts), part.source_language, rows, references))
    language, first_rows = next(iter(sheets[0].rows.items()))
    if choices.format == "xlsx":
        from ..formats.tables import xlsx_writer

        xlsx_writer.write(sheets, stream, name)
    elif choices.format == "csv":
        csv_format.write(csv_cells(first_rows), stream, choices.delimiter)
    else:
        xliff_writer.write(first_rows, stream, choices.xliff_version, sheets[0].source_language, language)
    return sum(len(lines_of(sheet.rows)) for sheet in sheets), entry_count


def _title_of(part: _Part, parts: Sequence[_Part]) -> str:
    """Return the name of the document. If another has that name too, its folder of catalogs tells them apart."""
    titles = [Path(own.options.title).stem.lower() for own in parts]
    title = Path(part.options.title).stem
    return title if titles.count(title.lower()) == 1 else part.options.folder_name.removeprefix(f"{DEFAULT_DIRECTORY}/")


def _has_work(path: Path, parts: Sequence[_Part], format: Format | None) -> bool:
    """Tell whether the file that would be replaced has anything that the catalogs lack. This uses up the catalogs."""
    if not path.is_file() or not (data := read_bytes(path)):
        return False
    if format == "tmx":
        from ..formats.xml.tmx_writer import CREATOR

        return CREATOR.encode() not in data[:500]
    reading_notes: list[Diagnostic] = []
    try:
        rows = read_rows(InputFile(data, str(path)), None, None, reading_notes)
    except RailmlI18nError:
        return True  # One missing quote must not cost everything else that was typed.
    folders = {FolderIndex(part.options.folder_name, part.entries, part.is_shared): part for part in parts}
    homes = homes_of(rows, list(folders))
    for folder, part in folders.items():
        # Each document gets to judge the rows that belong to none, as it would refuse or take them.
        for column, own in by_column([row for row in rows if folder in homes[row] or not homes[row]]).items():
            applied = apply_rows(
                own,
                part.catalogs.get(column) or next(iter(part.catalogs.values())),
                str(path),
                RowTreatment(trust_rows=True),
            )
            if applied.is_changed or any(diagnostic.code in _LOSING_WORK for diagnostic in applied.diagnostics):
                return True
    return bool(reading_notes)


def _write_and_set_aside(path: Path, data: bytes, journal: Journal) -> Diagnostic:
    names = (path.with_stem(f"{path.stem}.filled-{number}") for number in itertools.count(1))
    copy = next(name for name in names if not name.exists())
    with Transaction(journal) as transaction:
        for target, content in ((copy, read_bytes(path)), (path, data)):
            with transaction.write(target) as stream:
                stream.write(content)
    message = f"the file may contain work that is not in the catalog; it is kept as {copy}, so import that"
    return Diagnostic("warning", "not-imported", message, str(path))
