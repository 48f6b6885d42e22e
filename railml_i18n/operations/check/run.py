"""Checking catalogs, and a document with them."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...diagnostics import Diagnostic
from ...workers import in_workers
from ..shared.options import FolderOptions
from ..shared.run import one_at_a_time
from .inspection import CatalogFindings, Inspection
from .other_folders import Verdict, common_sources, disagreements


@dataclass(frozen=True, slots=True)
class CheckResult:
    """`findings` are faults of the catalogs or the document; `diagnostics` are about the run."""

    findings: tuple[Diagnostic, ...]
    diagnostics: tuple[Diagnostic, ...]

    @property
    def errors(self) -> int:
        return sum(finding.severity == "error" for finding in self.findings)

    @property
    def warnings(self) -> int:
        return len(self.findings) - self.errors


def check_with(folders: Sequence[FolderOptions]) -> CheckResult:
    findings: list[Diagnostic] = []
    diagnostics: list[Diagnostic] = []
    verdicts: dict[str, list[Verdict]] = {}
    common = common_sources(folders)
    for options in one_at_a_time(folders):
        _check_folder(Inspection(options, common), findings, diagnostics, verdicts)
    findings += (finding for in_language in verdicts.values() for finding in disagreements(in_language))
    return CheckResult(tuple(findings), tuple(diagnostics))


def _check_folder(
    inspection: Inspection,
    findings: list[Diagnostic],
    diagnostics: list[Diagnostic],
    verdicts: dict[str, list[Verdict]],
) -> None:
    def check_language(language: str) -> CatalogFindings:
        return inspection.check_catalog(inspection.opened.index_of(language))

    workers = inspection.opened.workers_for(inspection.paths, needs_stations=True)
    with in_workers(check_language, list(inspection.paths), workers) as results:
        for found in results:
            inspection.record(found)
            verdicts.setdefault(found.language, []).extend(found.verdicts)
    inspection.finish()
    findings += inspection.findings
    diagnostics += inspection.diagnostics
