"""One run of the checks on a folder of catalogs and its documents. `check` and `report` share it."""

from collections.abc import Collection, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from ...catalogs.catalog import Entry
from ...catalogs.queries.indexes import CatalogIndex
from ...checks.run import check_catalog, located
from ...diagnostics import Diagnostic, RailmlI18nError
from ...linguistics import detector
from ...model import Key, Text
from ...po import header
from ...po.folder import target_languages
from ...selection import LimitsByKey, smaller_limit
from ..shared.check_settings import SettingsForChecks
from ..shared.open_folder import OpenFolder, distinct_stations
from ..shared.options import DocumentOptions, FolderOptions
from ..shared.run import one_at_a_time
from .document_check import DocumentCheck
from .other_folders import Verdict, verdicts_in
from .other_languages import Hashes, hashes_of, repeated_translations


@dataclass(slots=True)
class CatalogFindings:
    """All that checking one catalog has found out."""

    language: str
    source_language: str | None
    findings: list[Diagnostic]
    diagnostics: list[Diagnostic]
    words: dict[Diagnostic, tuple[str, ...]] = field(default_factory=dict)
    """The words that each finding is about."""
    unread_stations: list[Diagnostic] = field(default_factory=list)
    """A warning for each other file whose stations could not be read."""
    translated_notices: list[str] = field(default_factory=list)
    """Of the notices that have `outputLanguages`, those that the catalog translates."""
    places: set[tuple[str, str]] = field(default_factory=set)
    """Without a document, the kinds and fields of the entries, which show whether a display limit fits any."""
    verdicts: list[Verdict] = field(default_factory=list)
    """What the catalog approves and rejects of the texts that other folders have too."""
    hashes: Hashes = ()
    """Of its translations, to compare them with those of the other languages."""


class Inspection:
    """Checks the documents when it is made. Then each catalog in `paths` is read, checked and recorded.

    Only `record` and `finish` add to the results, so a worker can do the reading and checking. A folder's only
    document is kept meanwhile. Of several, each is compared with all catalogs at once, and then dropped.
    """

    def __init__(self, options: FolderOptions, common_sources: Collection[str] = ()) -> None:
        """Check the documents. `common_sources` are those that other folders of the project have too."""
        self._options, self._common_sources = options, common_sources
        self.opened = OpenFolder(options, allow_forbidden=True)
        self.findings: list[Diagnostic] = []
        self.diagnostics = list(self.opened.folder.diagnostics)
        if not options.documents and options.schema is not None:
            raise RailmlI18nError("usage", "a schema needs a document to check; name one")
        self._unused, self._unread_stations = options.unused_selectors(), dict[Diagnostic, None]()
        self._limits: dict[str, dict[Key, int | None]] = {}
        """By language, the entries that the documents use, each with the smallest of their limits."""
        self._fit: dict[str, list[Diagnostic]] = {}
        self._hashes: dict[str, Hashes] = {}
        self._only_document: DocumentCheck | None = None
        stations: dict[tuple[str, str], Text] = {}
        if len(options.documents) == 1:
            self._only_document = self._check_document(options.documents[0])
            self._unused = self._only_document.unused
        self.paths = self._chosen_catalogs()
        for document in one_at_a_time(options.documents if len(options.documents) > 1 else ()):
            stations |= {(text.source, text.context.code): text for text in self._check_one_of_several(document)}
        own_stations = distinct_stations(self._only_document.read.texts) if self._only_document else stations.values()
        self._settings = SettingsForChecks(self.opened, list(own_stations))

    def _check_document(self, options: DocumentOptions) -> DocumentCheck:
        document = DocumentCheck(self.opened, options)
        self.findings += document.findings
        self.diagnostics += document.diagnostics
        return document

    def _check_one_of_several(self, options: DocumentOptions) -> list[Text]:
        """Check a document against each of its catalogs, and return its stations."""
        document = self._check_document(options)
        languages = [tag for tag in target_languages(options.languages, []) or self.paths if tag in self.paths]
        for language in languages:
            lookup = document.look_up_in(self.opened.index_of(language))
            fit = document.fit_of(lookup)
            self._fit.setdefault(language, []).extend(fit.findings)
            self.diagnostics += fit.diagnostics
            document.record(language, fit.translated_notices)
            _note_limits(self._limits.setdefault(language, {}), lookup.entry_of, options)
        self._add_output_languages(document, languages)
        self.diagnostics += document.unused.warnings()
        return distinct_stations(document.read.texts)

    def _chosen_catalogs(self) -> dict[str, Path]:
        folder, named = self.opened.folder, target_languages(self._options.languages, self.diagnostics)
        if self._options.documents and not named and not folder.paths:
            message = "there is no catalog here, so only the document is checked"
            self.diagnostics.append(Diagnostic("warning", "no-catalog", message, str(folder.directory)))
            return {}
        paths = folder.require(named)
        self.diagnostics += detector.note_if_absent()
        return paths

    def check_catalog(self, index: CatalogIndex) -> CatalogFindings:
        catalog = index.catalog
        found = CatalogFindings(
            catalog.language, header.source_language(catalog), list(catalog.diagnostics), list(catalog.changes)
        )
        limits, against_documents = self._limits.get(catalog.language, {}), self._fit.get(catalog.language, [])
        if document := self._only_document:
            lookup = document.look_up_in(index)
            against_documents, diagnostics, found.translated_notices = document.fit_of(lookup)
            found.diagnostics += diagnostics
            if catalog.is_shared:
                _note_limits(limits, lookup.entry_of, self._options.documents[0])
            del lookup  # The checks can use its memory.
        elif not self._options.documents:
            found.places = self._unused.places_of(catalog.entries)
        self._check_translations(index, limits, found)
        found.findings = sorted(dict.fromkeys([*found.findings, *against_documents]), key=self._order_of)
        found.verdicts = verdicts_in(index, self._common_sources)
        return found

    def _order_of(self, finding: Diagnostic) -> tuple[str, int]:
        return (finding.file or "") if self.opened.keeps_catalogs else "", finding.line or 0

    def _check_translations(self, index: CatalogIndex, limits: dict[Key, int | None], found: CatalogFindings) -> None:
        catalog, settings = index.catalog, self._settings.for_catalog(index.catalog)
        entries: Sequence[Entry] = self._options.selection.of(catalog.entries)
        if catalog.is_shared and self._options.documents:
            # An approved translation that these documents do not use is another's business.
            entries = [entry for entry in catalog.entries if entry.key in limits or not entry.is_approved]
            settings = replace(settings, limits=LimitsByKey(limits))
        for entry, finding in check_catalog(entries, index.acceptances, settings):
            diagnostic = located(finding, catalog.file, entry.line, entry.key)
            found.findings.append(diagnostic)
            found.words[diagnostic] = finding.words
        found.hashes = hashes_of(entries) if len(self.paths) > 1 else ()
        found.unread_stations = self._settings.take_station_warnings()

    def record(self, found: CatalogFindings) -> None:
        self.findings += found.findings
        self.diagnostics += found.diagnostics
        self._unread_stations |= dict.fromkeys(found.unread_stations)
        self._unused.places |= found.places
        self._hashes[found.language] = found.hashes
        self._settings.glossaries.count_terms(found.source_language, found.language)
        if self._only_document:
            self._only_document.record(found.language, found.translated_notices)

    def finish(self) -> None:
        """Add what shows only once all catalogs are recorded."""
        self.findings += repeated_translations(self._hashes, self.opened.index_of)
        if self.paths:
            self.diagnostics += [*self._settings.diagnostics(), *self._unread_stations]
            self.diagnostics += self._unused.warnings() if len(self._options.documents) < 2 else ()
        if self._only_document:
            self._add_output_languages(self._only_document, self.paths)

    def _add_output_languages(self, document: DocumentCheck, read: Collection[str]) -> None:
        said = document.of_output_languages([tag for tag in self.opened.folder.paths if tag not in read])
        self.findings += (diagnostic for diagnostic in said if diagnostic.severity != "note")
        self.diagnostics += (diagnostic for diagnostic in said if diagnostic.severity == "note")


def _note_limits(limits: dict[Key, int | None], entry_of: dict[Text, Entry], options: DocumentOptions) -> None:
    for text, entry in entry_of.items():
        limits[entry.key] = smaller_limit(limits.get(entry.key), options.limits.of(text.context.kind, text.key))
