"""The review page."""

import contextlib
import os
from collections.abc import Sequence
from dataclasses import dataclass
from typing import IO

from ..catalogs.queries.differences import differences
from ..catalogs.queries.indexes import CatalogIndex
from ..diagnostics import Diagnostic
from ..review.page import Page
from ..storage.files import StrPath
from ..storage.writing import write_output
from .check.inspection import Inspection
from .shared.old_catalogs import OldCatalogs, old_catalogs
from .shared.options import FolderOptions
from .shared.outputs import refuse_overwriting_documents


@dataclass(frozen=True, slots=True)
class ReportResult:
    texts: int
    languages: tuple[str, ...]
    findings: tuple[Diagnostic, ...]
    diagnostics: tuple[Diagnostic, ...]


def report_with(documents: Sequence[FolderOptions], output: StrPath | IO[bytes], since: StrPath | None) -> ReportResult:
    """Write one page for several documents."""
    refuse_overwriting_documents(output, documents)
    page = Page(None if since is None else os.fspath(since))
    findings: list[Diagnostic] = []
    diagnostics: list[Diagnostic] = []
    for options in documents:
        inspection = Inspection(options)
        inspection.opened.folder.require(())
        with contextlib.nullcontext() if since is None else old_catalogs(since, options, documents) as old:
            _add_document(page, options.title, inspection, old)
            diagnostics += [*inspection.diagnostics, *(old.notes() if old else ())]
        findings += inspection.findings
    write_output(output, page.html().encode(errors="replace"), documents[0].run.journal)
    return ReportResult(page.text_count, tuple(page.languages), tuple(findings), tuple(diagnostics))


def _add_document(page: Page, title: str, inspection: Inspection, old: OldCatalogs | None) -> None:
    page.begin_document(title)
    page.add_findings(inspection.findings)
    for language in inspection.paths:
        _add_catalog(page, inspection.opened.index_of(language), inspection, old)
    page.add_findings(inspection.finish())


def _add_catalog(page: Page, index: CatalogIndex, inspection: Inspection, old: OldCatalogs | None) -> None:
    catalog, found = index.catalog, inspection.check_catalog(index)
    inspection.record(found)
    changes = differences(old.live_entries(catalog.language), catalog.live) if old else ()
    page.add_catalog(catalog, found.findings, found.words, changes)
