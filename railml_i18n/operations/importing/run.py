"""Importing what people without a PO editor return."""

import contextlib
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import IO, Any, NamedTuple

from ...catalogs.approval.acceptances import Acceptances
from ...catalogs.catalog import Catalog
from ...checks.finding import CheckSettings
from ...checks.run import check_entries, located
from ...diagnostics import Diagnostic, RailmlI18nError, option
from ...formats.detect import by_column, read_rows
from ...formats.input_file import InputFile
from ...formats.rows import Row
from ...importing.apply import Applied, apply_rows
from ...importing.damage import other_language
from ...importing.file_language import language_of
from ...importing.routing import FolderIndex
from ...importing.treatment import OtherLanguages, RowTreatment
from ...languages import normalize_tag
from ...po import header
from ...po.reader import read_catalog, read_with_edits
from ...po.writer import write_catalog
from ...storage.files import StrPath, read_bytes
from ...storage.writing import Transaction
from ..shared.check_settings import SettingsForChecks
from ..shared.open_folder import OpenFolder
from ..shared.options import FolderOptions
from ..shared.update_messages import lost_notes_warning
from .by_document import Shares


@dataclass(frozen=True, slots=True)
class ImportResult:
    """`fuzzy` of the new and changed entries need review. `changes` lists each new and changed one.

    `findings` are those of `check` on the translations that came in approved, at their rows. For a workbook of
    several languages, the counts are sums, and `parts` has the result of each.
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
    parts: tuple["ImportResult", ...] = ()


class ImportChoices(NamedTuple):
    """The arguments that only `import_translations` has."""

    language: str | None
    encoding: str | None
    dry_run: bool
    treatment: RowTreatment


def import_with(
    file: StrPath | bytes | IO[bytes],
    documents: Sequence[FolderOptions],
    chosen: FolderOptions | None,
    choices: ImportChoices,
) -> ImportResult:
    """Bring each row to the document that it was exported from, or only the rows of the `chosen` one."""
    if choices.treatment.as_drafts and choices.treatment.approve_drafts:
        both = option("--as-drafts and --approve-drafts", "as_drafts and approve_drafts")
        raise RailmlI18nError("usage", f"{both} exclude each other")
    language = normalize_tag(choices.language) if choices.language else None
    returned = InputFile(file)
    reading_notes: list[Diagnostic] = []
    rows = _in_language(read_rows(returned, language, choices.encoding, reading_notes), language, returned.name)
    shares = Shares(rows, documents, chosen, returned.name)
    # A file without rows still has to name a language that has a catalog.
    taken = shares.taken if rows else [(chosen or documents[0], [])]
    if not taken:
        result = _nothing_imported(rows, [chosen] if chosen else documents, returned.name)
        return replace(result, diagnostics=(*result.diagnostics, *shares.notes()))
    importers = [_FolderImport(options, returned.name, choices._replace(language=language)) for options, _ in taken]
    journal = documents[0].run.journal
    journal.lock(*(options.directory for options, _ in taken))
    with Transaction(journal) as transaction:
        for importer, (_, own) in zip(importers, taken, strict=True):
            for column, listed in by_column(own).items():
                importer.take(column, listed, transaction)
        # The rows are checked only now, as one sheet may name the stations that another has just translated.
        parts = [part for importer in importers for part in importer.results()]
    of_folders = [diagnostic for importer in importers for diagnostic in importer.diagnostics()]
    result = parts[0] if len(parts) == 1 else _summed(parts, by_catalog=len(taken) > 1)
    refusals = list(shares.refusals())
    diagnostics = (*reading_notes, *result.diagnostics, *refusals, *shares.notes(), *of_folders)
    return replace(result, refused=result.refused + len(refusals), diagnostics=diagnostics)


def _in_language(rows: list[Row], language: str | None, file: str) -> list[Row]:
    """Keep only the language that the user has named, if a workbook has several."""
    columns = by_column(rows)
    if not language or list(columns) == [""]:
        return rows
    if language not in columns and "" not in columns:
        raise RailmlI18nError("wrong-language", f"this file has {', '.join(columns)}, and no {language}", file, 1)
    return [
        row
        for row in rows
        if row.column_language == language or not (row.column_language or other_language(row, language))
    ]


def _nothing_imported(rows: Sequence[Row], documents: Sequence[FolderOptions], file: str) -> ImportResult:
    folders = " or ".join(str(options.directory) for options in documents)
    message = (
        f"nothing is imported, because no row fits a text in {folders}. The file is for another document, or all of "
        "its texts have left the document; in that case, import it when they return"
    )
    error = Diagnostic("error", "wrong-folder", message, file)
    return ImportResult("", folders, 0, 0, 0, refused=len(rows), empty=0, fuzzy=0, changes=(), diagnostics=(error,))


class _FolderImport:
    """Imports rows into the catalogs of one folder, whose lock the caller has."""

    def __init__(self, options: FolderOptions, file: str, choices: ImportChoices) -> None:
        self._options, self._file, self._choices = options, file, choices
        opened = OpenFolder(options)
        self._folder = opened.folder
        self._settings, self._unused = SettingsForChecks(opened), options.unused_selectors()
        self._taken: list[tuple[Applied, Catalog]] = []
        self._refused: list[ImportResult] = []
        self._without_notes: list[str] = []

    def take(self, column: str, rows: Sequence[Row], transaction: Transaction) -> None:
        """Import the rows of one language. `column` is its tag in a workbook of several, and otherwise empty."""
        language = language_of(rows, column or self._choices.language, self._file, self._folder)
        catalog = read_with_edits(self._folder.choose([language])[language], language)
        self._unused.look_at(catalog.entries)
        index = FolderIndex("", lambda: catalog.entries)
        # Unknown rows with a stamp would be kept as obsolete entries. Those without one are refused one by one.
        if any(row.stamp or row.copy for row in rows) and not any(map(index.fit, rows)):
            self._refused.append(_nothing_imported(rows, [self._options], self._file))
            return
        others = {} if self._choices.treatment.trust_rows else self._other_languages(rows, language)
        applied = apply_rows(rows, catalog, self._file, self._choices.treatment._replace(other_languages=others))
        self._taken.append((applied, catalog))
        self._settings.share_stations_of(catalog)
        if applied.is_changed and not self._choices.dry_run:
            header.refresh_header(catalog)
            write_catalog(catalog, transaction)
            if catalog.has_lost_notes and not any(entry.key.is_text_key for entry in catalog.entries):
                self._without_notes.append(catalog.file)

    def _other_languages(self, rows: Sequence[Row], language: str) -> OtherLanguages:
        """Return the folder's other languages, with the translations of those that have no column in the file."""
        typed = {row.translation.encode(errors="replace") for row in rows if row.is_of_a_sheet and row.translation}
        columns = {other.column_language for row in rows for other in row.beside}
        paths = {tag: path for tag, path in self._folder.paths.items() if tag != language}
        return {tag: () if tag in columns else _approved_in(path, tag, typed) for tag, path in paths.items()}

    def results(self) -> Iterator[ImportResult]:
        for applied, catalog in self._taken:
            yield _result(
                applied, catalog, _findings(applied, catalog, self._settings.for_catalog(catalog), self._file)
            )
        yield from self._refused

    def diagnostics(self) -> list[Diagnostic]:
        return [*lost_notes_warning(self._without_notes), *self._settings.diagnostics(), *self._unused.warnings()]


def _approved_in(path: Path, language: str, typed: set[bytes]) -> set[tuple[str, str]]:
    """Return another catalog's approved translations with their sources, or none if it has nothing that was typed."""
    with contextlib.suppress(RailmlI18nError):  # A broken catalog must not stop the import into another.
        # Parsing every catalog would take longer than the import. A wrapped text is long enough for the detector.
        if len(typed) > 1 and not typed.isdisjoint(read_bytes(path).split(b'"')):
            return {
                (entry.source, entry.translation) for entry in read_catalog(path, language).live if entry.is_approved
            }
    return set()


def _result(applied: Applied, catalog: Catalog, findings: tuple[Diagnostic, ...]) -> ImportResult:
    return ImportResult(
        language=catalog.language,
        catalog=catalog.file,
        new=applied.counts["new"],
        changed=applied.counts["changed"],
        unchanged=applied.counts["unchanged"],
        refused=applied.counts["refused"],
        empty=applied.counts["empty"],
        fuzzy=applied.fuzzy,
        changes=tuple(applied.changes),
        diagnostics=(*catalog.diagnostics, *catalog.changes, *applied.diagnostics),
        findings=findings,
    )


def _summed(parts: list[ImportResult], by_catalog: bool) -> ImportResult:
    """Add results up. Each message says which language or catalog it is about, as their row numbers are the same."""
    values: dict[str, Any] = {"parts": tuple(parts)}
    for name in ("language", "catalog"):
        values[name] = ",".join(getattr(part, name) for part in parts)
    for name in ("new", "changed", "unchanged", "refused", "empty", "fuzzy"):
        values[name] = sum(getattr(part, name) for part in parts)
    is_filled_in = any(part.new or part.changed or part.unchanged or part.refused for part in parts)
    for name in ("changes", "diagnostics", "findings"):
        values[name] = tuple(
            _labelled(diagnostic, part, by_catalog)
            for part in parts
            for diagnostic in getattr(part, name)
            if not (diagnostic.code == "nothing-filled" and is_filled_in)
        )
    return ImportResult(**values)


def _labelled(diagnostic: Diagnostic, part: ImportResult, by_catalog: bool) -> Diagnostic:
    if diagnostic.file == part.catalog:
        return diagnostic
    return replace(
        diagnostic, message=f"{f'for {part.catalog}' if by_catalog else part.language}: {diagnostic.message}"
    )


def _findings(applied: Applied, catalog: Catalog, check_settings: CheckSettings, file: str) -> tuple[Diagnostic, ...]:
    """Check the translations that have come in approved. A row that stood for many entries has each finding once."""
    rows = {entry: row for entry, row in applied.written.items() if entry.is_approved}
    found: dict[tuple[Row, str], Diagnostic] = {}
    for entry, finding in check_entries(rows, Acceptances(catalog.entries), check_settings):
        found.setdefault((rows[entry], finding.code), located(finding, file, rows[entry].number, entry.key))
    return tuple(sorted(found.values(), key=lambda finding: finding.line or 0))
