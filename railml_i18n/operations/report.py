"""The review page."""

import contextlib
import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import IO

from ..catalogs.catalog import Catalog
from ..catalogs.queries.differences import differences
from ..diagnostics import Diagnostic
from ..formats.list_settings import Lists
from ..model import Progress
from ..po.folder import DEFAULT_DIRECTORY
from ..review.page import Page
from ..storage.files import StrPath
from ..storage.source import DocumentInput
from ..storage.writing import write_output
from .check.inspection import Inspection
from .shared.old_catalogs import OldCatalogs, old_catalogs
from .shared.options import DocumentOptions, Glossary
from .shared.outputs import refuse_overwriting


@dataclass(frozen=True, slots=True)
class ReportResult:
    texts: int
    languages: tuple[str, ...]
    findings: tuple[Diagnostic, ...]
    diagnostics: tuple[Diagnostic, ...]


def report(
    document: DocumentInput | None = None,
    directory: StrPath = DEFAULT_DIRECTORY,
    *,
    output: StrPath | IO[bytes],
    languages: Iterable[str] = (),
    source_language: str | None = None,
    map_language: Mapping[str, str] | None = None,
    only: Iterable[str] = (),
    exclude: Iterable[str] = (),
    skip_codes: bool = False,
    max_length: Mapping[str, int] | None = None,
    glossary: Glossary | None = None,
    lists: Lists | None = None,
    stations_from: Iterable[StrPath] = (),
    since: StrPath | None = None,
    schema: StrPath | None = None,
    progress: Progress | None = None,
) -> ReportResult:
    """Write one self-contained HTML file with all languages side by side, and the findings of `check`.

    With `since`, an older folder of catalogs or a git revision, the page opens on what has changed.
    """
    options = DocumentOptions(
        document=document,
        directory=directory,
        languages=languages,
        source_language=source_language,
        map_language=map_language,
        only=only,
        exclude=exclude,
        skip_codes=skip_codes,
        max_length=max_length,
        glossary=glossary,
        lists=lists,
        stations_from=stations_from,
        schema=schema,
        progress=progress,
    )
    return report_with([options], output, since)


def report_with(
    documents: Sequence[DocumentOptions], output: StrPath | IO[bytes], since: StrPath | None
) -> ReportResult:
    """Write one page for several documents."""
    for options in documents:
        refuse_overwriting(output, options.document)
    page = Page(None if since is None else os.fspath(since))
    findings: list[Diagnostic] = []
    diagnostics: list[Diagnostic] = []
    for options in documents:
        inspection = Inspection(options)
        inspection.folder.require(())
        with contextlib.nullcontext() if since is None else old_catalogs(since, options, documents) as old:
            _add_document(page, options.title, inspection, old)
            diagnostics += [*inspection.diagnostics, *(old.notes() if old else ())]
        findings += inspection.findings
    write_output(output, page.html().encode(errors="replace"), documents[0].journal)
    return ReportResult(page.text_count, tuple(page.languages), tuple(findings), tuple(diagnostics))


def _add_document(page: Page, title: str, inspection: Inspection, old: OldCatalogs | None) -> None:
    page.begin_document(title)
    page.add_findings(inspection.findings)
    for language in inspection.paths:
        _add_catalog(page, inspection.read_catalog(language), inspection, old)
    page.add_findings(inspection.finish())


def _add_catalog(page: Page, catalog: Catalog, inspection: Inspection, old: OldCatalogs | None) -> None:
    found = inspection.check_catalog(catalog)
    inspection.record(found)
    changes = differences(old.live_entries(catalog.language), catalog.live) if old else ()
    page.add_catalog(catalog, found.findings, found.words, changes)
