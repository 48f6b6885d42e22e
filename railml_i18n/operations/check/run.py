"""Checking catalogs, and a document with them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from ...diagnostics import Diagnostic
from ...formats.list_settings import Lists
from ...model import Progress
from ...po.folder import DEFAULT_DIRECTORY
from ...storage.files import StrPath
from ...storage.source import DocumentInput
from ...workers import in_workers, workers_for
from ..shared.options import DocumentOptions, Glossary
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


def check(
    document: DocumentInput | None = None,
    directory: StrPath = DEFAULT_DIRECTORY,
    *,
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
    schema: StrPath | None = None,
    progress: Progress | None = None,
) -> CheckResult:
    """Check the catalogs. With a document, check that too, and whether the catalogs still fit it.

    `stations_from` names the folders of catalogs of other documents, and lists, whose stations the texts may name.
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
    return check_with(options)


def check_with(options: DocumentOptions) -> CheckResult:
    inspection = Inspection(options)
    workers = workers_for(inspection.paths.values(), options.jobs)

    def check_language(language: str) -> CatalogFindings:
        return inspection.check_catalog(inspection.read_catalog(language))

    with in_workers(check_language, list(inspection.paths), workers) as results:
        for found in results:
            inspection.record(found)
    inspection.finish()
    return CheckResult(tuple(inspection.findings), tuple(inspection.diagnostics))
