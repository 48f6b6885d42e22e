"""The checks on one document: its own faults, and how a catalog fits it."""

from collections.abc import Collection
from typing import NamedTuple

from ...catalogs.queries.indexes import CatalogIndex, DocumentTexts
from ...catalogs.queries.lookup import Lookup, look_up
from ...diagnostics import Diagnostic
from ...storage.xml_file import XmlFile
from ..normalize import non_canonical_tags
from ..shared.open_folder import OpenFolder
from ..shared.options import DocumentOptions
from ..shared.outdated import find_outdated
from .output_languages import OutputLanguages

_FAULTS_OF_A_DOCUMENT = ("invalid-tag", "country-tag", "repeated-id", "mixed-content")


class CatalogFit(NamedTuple):
    """What is stale in a catalog, or outdated in the document."""

    findings: list[Diagnostic]
    diagnostics: list[Diagnostic]
    translated_notices: list[str]
    """Of the notices that have `outputLanguages`, those that the catalog translates."""


class DocumentCheck:
    """Reads and checks the document when it is made."""

    def __init__(self, opened: OpenFolder, options: DocumentOptions) -> None:
        self.findings: list[Diagnostic] = []
        self.diagnostics: list[Diagnostic] = []
        with XmlFile(options.required_document) as xml_file:
            self.read = read = opened.read_to_look_up(xml_file, options)
            for diagnostic in read.diagnostics:
                (self.findings if diagnostic.code in _FAULTS_OF_A_DOCUMENT else self.diagnostics).append(diagnostic)
            self.findings += [*non_canonical_tags(read), *read.references]
            if options.schema is not None:
                from ...document.schema.load import Schema
                from ...document.schema.validation import errors

                self.findings += errors(Schema(options.schema), xml_file, options.run.progress)
        self.findings.sort(key=lambda finding: finding.line or 0)
        # Only these series can have an outdated translation, and the catalogs can use the memory of the others.
        read.series[:] = [series for series in read.series if series.others or series.language in opened.folder.paths]
        self.texts = DocumentTexts(read.texts, options.selection)
        if opened.reader.has_shared_keys:
            self.diagnostics += self.texts.warnings_of_namesakes(read.name)
        self.unused = options.unused_selectors(read.name).look_at(read.texts)
        self._output_languages = OutputLanguages(read)

    def look_up_in(self, index: CatalogIndex) -> Lookup:
        return look_up(self.texts, index)

    def fit_of(self, lookup: Lookup) -> CatalogFit:
        outdated = (found.warning for found in find_outdated(self.read, lookup))
        return CatalogFit(
            [*lookup.stale_findings("error"), *outdated],
            lookup.note_of_unknown_texts(self.read.name),
            self._output_languages.notices_translated_by(lookup),
        )

    def record(self, language: str, translated_notices: list[str]) -> None:
        self._output_languages.add(language, translated_notices)

    def of_output_languages(self, unread: Collection[str]) -> list[Diagnostic]:
        """Return what shows once all catalogs are recorded. Nothing is said of the `unread` languages."""
        return list(self._output_languages.findings(unread))
