"""The review page."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from ..diagnostics import Diagnostic
from ..document.reader import LanguageOptions
from ..exchange.descriptions import Lists
from ..model import Progress
from ..po.folder import DEFAULT_DIRECTORY
from ..review.page import Page
from ..selection import LengthLimits, Selection
from ..storage.files import StrPath
from ..storage.source import DocumentInput
from ..storage.writing import write_output
from .check import Inspection
from .glossaries import Glossaries, Glossary
from .outputs import refuse_overwriting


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
    schema: StrPath | None = None,
    progress: Progress | None = None,
) -> ReportResult:
    """Write one self-contained HTML file with all languages side by side, and the findings of `check`."""
    refuse_overwriting(output, document)
    inspection = Inspection(
        document, directory, LanguageOptions(source_language, map_language), schema, progress, skip_codes
    )
    inspection.folder.require(())
    page, shown = Page(), 0
    glossaries = Glossaries(glossary, lists, inspection.folder)
    for catalog in inspection.catalogs(languages, Selection(only, exclude), LengthLimits(max_length), glossaries):
        page.add(catalog, inspection.findings[shown:], inspection.words)
        shown = len(inspection.findings)
        del catalog  # Or it is still in memory while the next is read.
    title = Path(inspection.read.name).name if inspection.read else Path(directory).resolve().name
    write_output(output, page.html(title, inspection.findings[shown:]).encode(errors="replace"))
    return ReportResult(len(page.rows), tuple(page.tags), tuple(inspection.findings), tuple(inspection.diagnostics))
