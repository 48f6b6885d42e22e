"""The review page."""

import contextlib
import os
from collections.abc import Sequence
from dataclasses import dataclass
from typing import IO

from ..catalogs.catalog import Catalog
from ..catalogs.queries.differences import differences
from ..diagnostics import Diagnostic
from ..review.page import Page
from ..storage.files import StrPath
from ..storage.writing import write_output
from .check.inspection import Inspection
from .shared.old_catalogs import OldCatalogs, old_catalogs
from .shared.options import DocumentOptions
from .shared.outputs import refuse_overwriting


@dataclass(frozen=True, slots=True)
class ReportResult:
    texts: int
    languages: tuple[str, ...]
    findings: tuple[Diagnostic, ...]
    diagnostics: tuple[Diagnostic, ...]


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
    write_output(output, page.html().encode(errors="replace"), documents[0].run.journal)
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
