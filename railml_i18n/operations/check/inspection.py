"""One run of the checks on a folder of catalogs and its document. `check` and `report` share it."""

from dataclasses import dataclass, field
from pathlib import Path

from ...catalogs.approval.acceptances import Acceptances
from ...catalogs.catalog import Catalog
from ...catalogs.queries.lookup import look_up
from ...checks.run import check_catalog, located
from ...diagnostics import Diagnostic, RailmlI18nError
from ...document.reader import Document
from ...linguistics import detector
from ...po import header
from ...po.folder import Folder, target_languages
from ...po.reader import read_with_edits
from ...storage.source import DocumentInput, Source
from ..normalize import non_canonical_tags
from ..shared.check_settings import SettingsForChecks
from ..shared.options import DocumentOptions
from ..shared.outdated import find_outdated
from ..shared.reading import read_with_catalogs
from .output_languages import OutputLanguages

_FAULTS_OF_A_DOCUMENT = ("invalid-tag", "country-tag", "repeated-id", "mixed-content")


@dataclass(slots=True)
class CatalogFindings:
    """All that checking one catalog has found out."""

    language: str
    source_language: str | None
    findings: list[Diagnostic]
    remarks: list[Diagnostic]
    words: dict[Diagnostic, tuple[str, ...]] = field(default_factory=dict)
    """The words that each finding is about."""
    unread_stations: list[Diagnostic] = field(default_factory=list)
    """A warning for each other file whose stations could not be read."""
    translated_notices: list[str] = field(default_factory=list)
    """Of the notices that have `outputLanguages`, those that the catalog translates."""
    places: set[tuple[str, str]] = field(default_factory=set)
    """Without a document, the kinds and fields of the entries, which show whether a display limit fits any."""


class Inspection:
    """Checks the document when it is made. Then each catalog in `paths` is read, checked and recorded.

    Only `record` and `finish` add to the results, so a worker can do the reading and checking.
    """

    def __init__(self, options: DocumentOptions) -> None:
        self._options, self.folder = options, Folder(options.directory)
        self.findings: list[Diagnostic] = []
        self.diagnostics = list(self.folder.diagnostics)
        if options.document is None and options.schema is not None:
            raise RailmlI18nError("usage", "a schema needs a document to check; name one")
        self._read = read = self._check_document(options.document) if options.document is not None else None
        self.paths = self._chosen_catalogs()
        self._output_languages = OutputLanguages(read) if read else None
        self._settings = SettingsForChecks(options, self.folder, read.texts if read else None)
        self._unused = options.unused_selectors(read.name).look_at(read.texts) if read else options.unused_selectors()
        self._unread_stations: dict[Diagnostic, None] = {}

    def _check_document(self, document: DocumentInput) -> Document:
        with Source(document) as source:
            read = read_with_catalogs(source, self.folder, self._options)
            for remark in read.diagnostics:
                (self.findings if remark.code in _FAULTS_OF_A_DOCUMENT else self.diagnostics).append(remark)
            self.findings += [*non_canonical_tags(read), *read.references]
            if self._options.schema is not None:
                from ...document.schema.load import Schema
                from ...document.schema.validation import errors

                self.findings += errors(Schema(self._options.schema), source, self._options.run.progress)
        self.findings.sort(key=lambda finding: finding.line or 0)
        # Only these series can hold an outdated translation, and the catalogs can use the memory of the others.
        read.series[:] = [series for series in read.series if series.others or series.language in self.folder.paths]
        return read

    def _chosen_catalogs(self) -> dict[str, Path]:
        named = target_languages(self._options.languages, self.diagnostics)
        if self._read and not named and not self.folder.paths:
            message = "there is no catalog here, so only the document is checked"
            self.diagnostics.append(Diagnostic("warning", "no-catalog", message, str(self.folder.directory)))
            return {}
        paths = self.folder.require(named)
        self.diagnostics += detector.note_if_absent()
        return paths

    def read_catalog(self, language: str) -> Catalog:
        return read_with_edits(self.paths[language], language, allow_forbidden=True)

    def check_catalog(self, catalog: Catalog) -> CatalogFindings:
        found = CatalogFindings(
            catalog.language, header.source_language(catalog), list(catalog.diagnostics), list(catalog.changes)
        )
        self._check_translations(catalog, found)
        if self._read:
            self._check_against(self._read, catalog, found)
        else:
            found.places = self._unused.places_of(catalog.entries)
        found.findings.sort(key=lambda finding: finding.line or 0)
        return found

    def _check_translations(self, catalog: Catalog, found: CatalogFindings) -> None:
        entries, accepted = self._options.selection.of(catalog.entries), Acceptances(catalog.entries)
        for entry, finding in check_catalog(entries, accepted, self._settings.for_catalog(catalog)):
            diagnostic = located(finding, catalog.file, entry.line, entry.key)
            found.findings.append(diagnostic)
            found.words[diagnostic] = finding.words
        found.unread_stations = self._settings.take_station_warnings()

    def _check_against(self, read: Document, catalog: Catalog, found: CatalogFindings) -> None:
        """Find what is stale in a catalog, or outdated in the document."""
        lookup = look_up(read.texts, catalog, self._options.selection)
        found.findings += lookup.stale_findings("error")
        found.findings += (outdated.warning for outdated in find_outdated(read, lookup))
        found.remarks += lookup.note_of_unknown_texts()
        if self._output_languages:
            found.translated_notices = self._output_languages.notices_translated_by(lookup)

    def record(self, found: CatalogFindings) -> None:
        self.findings += found.findings
        self.diagnostics += found.remarks
        self._unread_stations |= dict.fromkeys(found.unread_stations)
        self._unused.places |= found.places
        self._settings.glossaries.count_terms(found.source_language, found.language)
        if self._output_languages:
            self._output_languages.add(found.language, found.translated_notices)

    def finish(self) -> list[Diagnostic]:
        """Add what shows only once all catalogs are recorded, and return the findings among that."""
        if self.paths:
            self.diagnostics += [*self._settings.remarks(), *self._unread_stations, *self._unused.warnings()]
        unread = {tag: path for tag, path in self.folder.paths.items() if tag not in self.paths}
        remarks = list(self._output_languages.findings(unread)) if self._output_languages else []
        findings = [remark for remark in remarks if remark.severity != "note"]
        self.findings += findings
        self.diagnostics += (remark for remark in remarks if remark.severity == "note")
        return findings
