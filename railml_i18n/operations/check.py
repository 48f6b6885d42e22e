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
from ..document.reader import Document
from ..exchange.descriptions import Lists
from ..model import Key, Progress
from ..po.folder import DEFAULT_DIRECTORY, Folder, target_languages
from ..po.reader import read_with_edits
from ..selection import Selection
from ..storage.files import StrPath
from ..storage.source import DocumentInput, Source
from .check_settings import SettingsForChecks
from .normalize import non_canonical_tags
from .options import DocumentOptions, Glossary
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
    for catalog in inspection.catalogs():
        del catalog  # Or it is still in memory while the next is read.
    return CheckResult(tuple(inspection.findings), tuple(inspection.diagnostics))


class _AgainstTheDocument:
    """Finds what is stale in a catalog, or outdated in the document."""

    def __init__(self, read: Document, selection: Selection) -> None:
        self._read, self._selection = read, selection
        self.output_languages = OutputLanguages(read)
        self._languages = {tag for series in read.series for tag in (series.language, *series.others)}
        self._languages.update(tag for text in read.texts for tag in (text.context.language, *text.translations))
        self._last_entries: list[tuple[Key, str, str]] = []
        self._last_entries_fit = False

    def findings_on(self, catalog: Catalog, remarks: list[Diagnostic]) -> list[Diagnostic]:
        if self._has_nothing_to_find(catalog):
            return []
        lookup = look_up(self._read.texts, catalog, self._selection)
        self.output_languages.add(lookup)
        if lookup.unknown:
            message = (
                f"the catalog has no entry for {counted(len(lookup.unknown), 'text')} of the document; run extract"
            )
            remarks.append(Diagnostic("note", "not-extracted", message, catalog.file))
        return [*lookup.stale_findings("error"), *(found.warning for found in find_outdated(self._read, lookup))]

    def _has_nothing_to_find(self, catalog: Catalog) -> bool:
        """Tell whether a catalog surely fits the document, whatever its translations are.

        The catalogs of a folder have the same entries, so whether those fit the document is found out once.
        """
        if self._read.output_languages or catalog.language in self._languages:
            return False
        entries = [(entry.key, entry.source, entry.notes) for entry in catalog.live]
        if entries != self._last_entries:
            translated = [Entry(*entry, "any") for entry in entries]
            lookup = look_up(self._read.texts, Catalog(catalog.file, catalog.language, translated), self._selection)
            self._last_entries, self._last_entries_fit = entries, not (lookup.stale or lookup.unknown)
        return self._last_entries_fit


class Inspection:
    """One run of the checks. It hands out each catalog as it goes, for the report to show."""

    def __init__(self, options: DocumentOptions) -> None:
        self._options, self.folder = options, Folder(options.directory)
        self.findings: list[Diagnostic] = []
        self.diagnostics = list(self.folder.diagnostics)
        self.words: dict[Diagnostic, tuple[str, ...]] = {}
        """The words that each finding on the latest catalog is about."""
        if options.document is None and options.schema is not None:
            raise RailmlI18nError("usage", "a schema needs a document to check; name one")
        self._read = self._check_document(options.document) if options.document is not None else None

    def _check_document(self, document: DocumentInput) -> Document:
        with Source(document) as source:
            read = read_with_catalogs(source, self.folder, self._options)
            for remark in read.diagnostics:
                (self.findings if remark.code in _FAULTS_OF_A_DOCUMENT else self.diagnostics).append(remark)
            self.findings += [*non_canonical_tags(read), *read.references]
            if self._options.schema is not None:
                from ..document.schema.load import Schema
                from ..document.schema.validation import errors

                self.findings += errors(Schema(self._options.schema), source, self._options.progress)
        self.findings.sort(key=lambda finding: finding.line or 0)
        # Only these series can hold an outdated translation, and the catalogs can use the memory of the others.
        read.series[:] = [series for series in read.series if series.others or series.language in self.folder.paths]
        return read

    def catalogs(self) -> Iterator[Catalog]:
        """Check each catalog, and yield it once its findings are in `findings`."""
        options, read = self._options, self._read
        named = target_languages(options.languages, self.diagnostics)
        against = _AgainstTheDocument(read, options.selection) if read else None
        if against and not named and not self.folder.paths:
            message = "there is no catalog here, so only the document is checked"
            self.diagnostics.append(Diagnostic("warning", "no-catalog", message, str(self.folder.directory)))
            self._take(against.output_languages.findings({}))
            return
        paths = self.folder.require(named)
        self.diagnostics += detector.note_if_absent()
        settings = SettingsForChecks(options, self.folder, read.texts if read else ())
        unused = options.unused_selectors(read.name if read else None)
        for language, path in paths.items():
            catalog = read_with_edits(path, language, allow_forbidden=True)
            self.diagnostics += catalog.changes
            findings = [*catalog.diagnostics, *self._on_translations(catalog, settings.for_catalog(catalog))]
            if against:
                findings += against.findings_on(catalog, self.diagnostics)
            self.findings += sorted(findings, key=lambda finding: finding.line or 0)
            unused.look_at(read.texts if read else catalog.entries)
            yield catalog
            del catalog
        self.diagnostics += [*settings.remarks(), *unused.warnings()]
        if against:
            unread = {tag: path for tag, path in self.folder.paths.items() if tag not in paths}
            self._take(against.output_languages.findings(unread))

    def _on_translations(self, catalog: Catalog, settings: CheckSettings) -> Iterator[Diagnostic]:
        self.words = {}
        entries, accepted = self._options.selection.of(catalog.entries), Acceptances(catalog.entries)
        for entry, finding in check_catalog(entries, accepted, settings):
            diagnostic = located(finding, catalog.file, entry.line, entry.key)
            self.words[diagnostic] = finding.words
            yield diagnostic

    def _take(self, remarks: Iterable[Diagnostic]) -> None:
        for remark in remarks:
            (self.diagnostics if remark.severity == "note" else self.findings).append(remark)
