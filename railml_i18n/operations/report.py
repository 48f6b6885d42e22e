"""The review page."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import IO

from ..caches import empty_caches
from ..catalogs.catalog import Entry
from ..catalogs.notes import notes_for
from ..diagnostics import Diagnostic
from ..model import Key
from ..po.folder import Folder
from ..po.header import time_in_utc
from ..review.column import LanguageColumn, ShownChange
from ..review.page import Page
from ..storage.files import StrPath
from ..storage.writing import write_output
from ..storage.xml_file import rereadable
from .check.inspection import Inspection
from .diff.changes import Found
from .diff.run import Earlier, changes_since
from .merge.forecast import Forecast
from .shared.options import FolderOptions
from .shared.outputs import refuse_overwriting_documents
from .shared.run import free_memory, one_at_a_time


@dataclass(frozen=True, slots=True)
class ReportResult:
    texts: int
    languages: tuple[str, ...]
    findings: tuple[Diagnostic, ...]
    diagnostics: tuple[Diagnostic, ...]


def report_with(folders: Sequence[FolderOptions], output: StrPath | IO[bytes], earlier: Earlier | None) -> ReportResult:
    """Write one page for several folders. It has the findings of `check`, and the outcomes that `merge` acts on."""
    refuse_overwriting_documents(output, folders)
    folders = list(map(_with_rereadable_documents, folders))
    page = Page(time_in_utc(), str(earlier.name) if earlier else None)
    findings: list[Diagnostic] = []
    diagnostics: list[Diagnostic] = []
    since = changes_since(earlier, folders, diagnostics) if earlier else []
    changes = [own for found in since for own in found.in_each_catalog()]
    free_memory()
    for options in one_at_a_time(folders):
        found, words, of_folder = _inspect(options)
        findings += found
        diagnostics += of_folder
        empty_caches()  # Those of the checks would take the room that the page needs.
        free_memory()
        page.begin_folder(found, words, is_last=options is folders[-1])
        _add_folder(page, options, [own for own in changes if _is_in(options, own.change.catalog)])
    write_output(output, page.html().encode(errors="replace"), folders[0].run.journal)
    return ReportResult(page.text_count, tuple(page.languages), tuple(findings), tuple(diagnostics))


def _with_rereadable_documents(options: FolderOptions) -> FolderOptions:
    documents = tuple(replace(own, document=rereadable(own.required_document)) for own in options.documents)
    return replace(options, documents=documents)


def _is_in(options: FolderOptions, catalog: str) -> bool:
    return Folder.directory_of(Path(catalog)) == Path(options.directory)


def _inspect(options: FolderOptions) -> tuple[list[Diagnostic], dict[Diagnostic, tuple[str, ...]], list[Diagnostic]]:
    """Return the findings, the words that each is about, and all else that `check` would say."""
    inspection, words = Inspection(options), dict[Diagnostic, tuple[str, ...]]()
    inspection.opened.folder.require(())
    for language in inspection.paths:
        found = inspection.check_catalog(inspection.opened.index_of(language))
        inspection.record(found)
        words |= found.words
    inspection.finish()
    return inspection.findings, words, inspection.diagnostics


def _add_folder(page: Page, options: FolderOptions, changes: Sequence[Found]) -> None:
    forecast = Forecast(options, with_all_uses=True, allow_forbidden=True)
    columns = {language: LanguageColumn(language, str(path)) for language, path in forecast.paths.items()}
    for found in changes:
        language = found.change.language
        if found.change.new_source is None:  # A reworded text is told once, beside its new wording.
            columns.setdefault(language, LanguageColumn(language, found.change.catalog)).changes.append(
                _as_change(found)
            )
    for number, document in enumerate(forecast, 1):
        page.begin_document(_title_of(document.name, options), document.trains)
        for language in document.languages:
            page.add_outcomes(columns[language], document.outcomes(language))
            if number >= len(options.documents):  # So the catalogs of a large document are not all in memory at once.
                page.add_column(columns.pop(language))
    for column in columns.values():
        page.add_column(column)
    page.add_findings(forecast.refusals)


def _title_of(document: str, options: FolderOptions) -> str:
    return options.title if not document or document.startswith("<") else Path(document).as_posix()


def _as_change(found: Found) -> ShownChange:
    change = found.change
    entry = Entry(Key(change.key or found.key), change.source, notes_for(found.context))
    return ShownChange(
        entry, change.kind, change.before, change.after, change.count, change.old_source, change.old_translation
    )
