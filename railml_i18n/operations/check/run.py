"""Checking catalogs, and a document with them."""

from dataclasses import dataclass

from ...diagnostics import Diagnostic
from ...workers import in_workers, workers_for
from ..shared.options import DocumentOptions
from .inspection import CatalogFindings, Inspection


@dataclass(frozen=True, slots=True)
class CheckResult:
    """`findings` are faults of the catalogs or the document; `diagnostics` are remarks on the run."""

    findings: tuple[Diagnostic, ...]
    diagnostics: tuple[Diagnostic, ...]

    @property
    def errors(self) -> int:
        return sum(finding.severity == "error" for finding in self.findings)

    @property
    def warnings(self) -> int:
        return len(self.findings) - self.errors


def check_with(options: DocumentOptions) -> CheckResult:
    inspection = Inspection(options)
    workers = workers_for(inspection.paths.values(), options.run.jobs)
    if workers:
        options.run.stations.index_before_forking(inspection.paths)

    def check_language(language: str) -> CatalogFindings:
        return inspection.check_catalog(inspection.read_catalog(language))

    with in_workers(check_language, list(inspection.paths), workers) as results:
        for found in results:
            inspection.record(found)
    inspection.finish()
    return CheckResult(tuple(inspection.findings), tuple(inspection.diagnostics))
