"""Checking catalogs, and a document with them."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from ..catalogs.accepted import Acceptances
from ..catalogs.catalog import Catalog, Entry
from ..catalogs.lookup import look_up
from ..checks import detector
from ..checks.finding import CheckSettings
from ..checks.run import check_catalog, located
from ..diagnostics import Diagnostic, RailmlI18nError, counted
from ..document.reader import Document, LanguageOptions
from ..exchange.descriptions import Lists
from ..model import Key, Progress, is_station_name
from ..po.folder import DEFAULT_DIRECTORY, Folder, target_languages
from ..po.reader import read_latest
from ..selection import LengthLimits, Selection, UnusedSelectors
from ..storage.files import StrPath
from ..storage.source import DocumentInput, Source
from .check_settings import settings_for_checks
from .glossaries import Glossaries, Glossary
from .normalize import non_canonical_tags
from .outdated import find_outdated
from .output_languages import OutputLanguages
from .reading import read_with_catalogs

_FAULTS_OF_A_DOCUMENT = ("invalid-tag", "country-tag", "repeated-id", "mixed-content")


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
    schema: StrPath | None = None,
    progress: Progress | None = None,
) -> CheckResult:
    """Check the catalogs; with a document also that, and whether the catalogs still fit it."""
    inspection = Inspection(
        document, directory, LanguageOptions(source_language, map_language), schema, progress, skip_codes
    )
    glossaries = Glossaries(glossary, lists, inspection.folder)
    for catalog in inspection.catalogs(languages, Selection(only, exclude), LengthLimits(max_length), glossaries):
        del catalog  # Or it is still in memory while the next is read.
    return CheckResult(tuple(inspection.findings), tuple(inspection.diagnostics))


class _Fit:
    """The catalogs of a folder have the same entries, so whether those fit the document is found out once."""

    def __init__(self, read: Document, selection: Selection) -> None:
        self._read, self._selection = read, selection
        self._languages = {tag for series in read.series for tag in (series.language, *series.others)}
        self._languages.update(tag for text in read.texts for tag in (text.context.language, *text.translations))
        self._places: list[tuple[Key, str, str]] = []
        self._fits = False

    def is_certain(self, catalog: Catalog) -> bool:
        """Whether nothing can be found against the document, whatever the translations are."""
        if self._read.audiences or catalog.language in self._languages:
            return False
        places = [(each.key, each.source, each.notes) for each in catalog.live]
        if places != self._places:
            translated = [Entry(*place, "any") for place in places]
            lookup = look_up(self._read.texts, Catalog(catalog.file, catalog.language, translated), self._selection)
            self._places, self._fits = places, not (lookup.stale or lookup.unknown)
        return self._fits


class Inspection:
    """One run of the checks. It hands out each catalog as it goes, for the report to show."""

    def __init__(
        self,
        document: DocumentInput | None,
        directory: StrPath,
        options: LanguageOptions,
        schema: StrPath | None,
        progress: Progress | None,
        skip_codes: bool,
    ) -> None:
        self.folder = Folder(directory)
        self.findings: list[Diagnostic] = []
        self.diagnostics = list(self.folder.diagnostics)
        self.words: dict[Diagnostic, tuple[str, ...]] = {}
        """The words that each finding on the latest catalog is about."""
        self.read = None
        self.options = options
        if document is None:
            if schema is not None:
                raise RailmlI18nError("usage", "a schema needs a document to check; name one")
            return
        with Source(document) as source:
            self.read = read = read_with_catalogs(source, options, self.folder, progress, skip_codes)
            for each in read.diagnostics:
                (self.findings if each.code in _FAULTS_OF_A_DOCUMENT else self.diagnostics).append(each)
            self.findings += [*non_canonical_tags(read, options), *read.references]
            if schema is not None:
                from ..document.schema.load import Schema
                from ..document.schema.validation import errors

                self.findings += errors(Schema(schema), source, progress)
        self.findings.sort(key=lambda finding: finding.line or 0)

    def catalogs(
        self, languages: Iterable[str], selection: Selection, limits: LengthLimits, glossaries: Glossaries
    ) -> Iterator[Catalog]:
        named = target_languages(languages, self.diagnostics)
        if self.read and not named and not self.folder.paths:
            message = "there is no catalog here, so only the document is checked"
            self.diagnostics.append(Diagnostic("warning", "no-catalog", message, str(self.folder.directory)))
            self._judge(OutputLanguages(self.read, self.options), {})
            return
        audiences = OutputLanguages(self.read, self.options) if self.read else None
        fit = _Fit(self.read, selection) if self.read else None
        paths = self.folder.require(named)
        self.diagnostics += detector.note_if_absent()
        stations = [
            text
            for text in (self.read.texts if self.read else ())
            if is_station_name(text.key, text.source, text.context)
        ]
        unused = UnusedSelectors(limits.selectors + selection.selectors, self.folder.directory)
        for language, path in paths.items():
            catalog = read_latest(path, language, allow_forbidden=True)
            self.diagnostics += catalog.changes
            check_settings = settings_for_checks(catalog, limits, glossaries.terms_for(catalog), stations)
            findings = [
                *catalog.diagnostics,
                *self._on_translations(catalog, selection, check_settings),
                *self._against_the_document(catalog, selection, audiences, fit),
            ]
            self.findings += sorted(findings, key=lambda finding: finding.line or 0)
            unused.look_at(self.read.texts if self.read else catalog.live)
            yield catalog
            del catalog
        self.diagnostics += [*glossaries.account(), *unused.warnings()]
        self._judge(audiences, {tag: path for tag, path in self.folder.paths.items() if tag not in paths})

    def _on_translations(
        self, catalog: Catalog, selection: Selection, check_settings: CheckSettings
    ) -> Iterator[Diagnostic]:
        self.words = {}
        entries, accepted = selection.of(catalog.entries), Acceptances(catalog.entries)
        for entry, finding in check_catalog(entries, accepted, check_settings):
            diagnostic = located(finding, catalog.file, entry.line, entry.key)
            self.words[diagnostic] = finding.words
            yield diagnostic

    def _against_the_document(
        self, catalog: Catalog, selection: Selection, audiences: OutputLanguages | None, fit: _Fit | None
    ) -> Iterator[Diagnostic]:
        if not (self.read and audiences) or (fit and fit.is_certain(catalog)):
            return
        lookup = look_up(self.read.texts, catalog, selection)
        audiences.add(lookup)
        yield from lookup.stale_findings("error")
        yield from (each.warning for each in find_outdated(self.read, lookup))
        if lookup.unknown:
            message = f"no entry for {counted(len(lookup.unknown), 'text')} of the document; run extract"
            self.diagnostics.append(Diagnostic("note", "not-extracted", message, catalog.file))

    def _judge(self, audiences: OutputLanguages | None, unread: Mapping[str, object]) -> None:
        for each in audiences.findings(unread) if audiences else ():
            (self.diagnostics if each.severity == "note" else self.findings).append(each)
