"""What `extract` makes of each file of a folder. Nothing is written here, so that a worker can do it."""

from abc import ABC, abstractmethod
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, fields
from typing import NamedTuple

from ...catalogs.catalog import Catalog, Entry
from ...catalogs.memory import Memory, Uptake
from ...catalogs.update.run import Update
from ...catalogs.update.snapshot import Difference, Snapshot
from ...diagnostics import Diagnostic
from ...document.reader import Document
from ...model import Text
from ...po import header
from ...po.folder import Folder, target_languages
from ...po.reader import read_template, read_with_edits
from ...po.writer import CatalogFile
from ...storage.xml_file import XmlFile
from ..shared.options import DocumentOptions
from ..shared.reading import DocumentReader
from .hints import hint_of_codes


@dataclass(frozen=True, slots=True)
class ExtractedCatalog:
    """`moved` translations followed their text to another key; `reused` ones were taken from the same text."""

    language: str
    catalog: str
    changed: bool
    translated: int
    fuzzy: int
    missing: int
    new: int
    moved: int
    reused: int
    obsolete: int


class FileChange(NamedTuple):
    """How a file has to change. A check sets no `new_file`, and has an error in `diagnostics` instead."""

    is_changed: bool
    new_file: CatalogFile | None
    diagnostics: list[Diagnostic]


class UpdatedCatalog(NamedTuple):
    summary: ExtractedCatalog
    revision: FileChange
    has_lost_notes: bool
    uptake: Uptake


@dataclass(frozen=True, slots=True)
class TextCounts:
    """How the texts of the documents divide up. The fields are those of `ExtractResult`."""

    chosen: int
    without_letters: int
    codes: int
    not_selected: int
    skipped: Counter[str]

    @classmethod
    def of(cls, read: Document, chosen: Sequence[Text]) -> "TextCounts":
        left_out = [text for text in chosen if not text.is_translatable]
        codes, not_selected = sum(text.is_code for text in left_out), len(read.texts) - len(chosen)
        return cls(len(chosen) - len(left_out), len(left_out) - codes, codes, not_selected, Counter(read.skipped))

    def __add__(self, other: "TextCounts") -> "TextCounts":
        return TextCounts(*(getattr(self, field.name) + getattr(other, field.name) for field in fields(self)))


class FolderUpdate(ABC):
    """Works out the new template and catalogs for the texts of a folder's documents.

    A subclass reads the documents when it is made, so that the folder is locked only while it is updated.
    """

    folder: Folder
    choices: header.Choices
    source_language: str
    counts: TextCounts
    entries: list[Entry]
    """Those of the template."""
    left_out: list[Entry]
    """Those for codes and for texts without a letter, which a catalog has only if someone has translated them."""

    def __init__(self, is_check: bool) -> None:
        self._is_check = is_check
        self.diagnostics: list[Diagnostic] = []
        self.translated_languages: set[str] = set()
        """Those that the documents have translations in, which get a catalog unless others are named."""
        self.required_languages: set[str] = set()

    def _read(self, reader: DocumentReader, options: DocumentOptions) -> tuple[Document, Sequence[Text]]:
        """Return a document and its chosen texts, and note what there is to say about it."""
        with XmlFile(options.required_document) as xml_file:
            read = reader.read(xml_file, options)
            xml_file.check_unchanged()
        read.series.clear()
        chosen = options.selection.of(read.texts)
        self.diagnostics += [*read.diagnostics, *options.unused_selectors(read.name).look_at(read.texts).warnings()]
        if not options.skip_codes:
            self.diagnostics += hint_of_codes(chosen, read.name)
        if named := target_languages(options.languages, self.diagnostics):
            self.required_languages.update(named)
        elif not any(diagnostic.code == "edition" for diagnostic in read.diagnostics):
            self.translated_languages.update(language for text in chosen for language in text.translations)
        return read, chosen

    @abstractmethod
    def prepare(self, folder: Folder) -> None:
        """Set the attributes, now that no other run can change the folder."""

    @abstractmethod
    def use_of(self, entry: Entry) -> tuple[Text, str]:
        """Return a text that an entry of the template is for, and the name of the document that has it."""

    @abstractmethod
    def _update_entries(self, catalog: Catalog, memory: Memory) -> Update:
        """Give a catalog its new entries, and add to its diagnostics what there is to say of that."""

    def of_template(self) -> FileChange:
        return self._revision(*read_template(self.folder.template, self.entries), [])

    def of_catalog(self, language: str, memory: Memory) -> UpdatedCatalog:
        path = self.folder.path_for(language)
        catalog = read_with_edits(path, language) if language in self.folder.paths else Catalog(str(path), language)
        as_read = Snapshot(catalog.entries)
        catalog.diagnostics += catalog.changes
        result = self._update_entries(catalog, memory)
        difference = as_read.difference_to(catalog.entries)
        if catalog.changes:
            difference = max(difference, Difference.TRANSLATIONS)
        if catalog.has_unnoted_edits:
            difference = max(difference, Difference.BOOKKEEPING)
        revision = self._revision(catalog, difference, catalog.diagnostics)
        summary = _summary(catalog, result, revision.is_changed)
        return UpdatedCatalog(summary, revision, catalog.has_lost_notes, memory.uptake_by(catalog.entries))

    def _revision(self, catalog: Catalog, difference: Difference, diagnostics: list[Diagnostic]) -> FileChange:
        is_rekeyed = header.choices_of(catalog).keys != self.choices.keys
        is_out_of_date = (
            catalog.seen is None
            or header.source_language(catalog) not in (None, self.source_language)
            or (is_rekeyed and not catalog.language)
            # An upgrade alone puts no catalog out of date, even where today's rules would fill an entry.
            or difference >= (Difference.TEXTS if catalog.is_earlier_format else Difference.TRANSLATIONS)
        )
        if self._is_check and is_out_of_date:
            message = f"this file is {'out of date' if catalog.seen else 'missing'}; run extract"
            return FileChange(True, None, [*diagnostics, Diagnostic("error", "out-of-date", message, catalog.file)])
        if not self._is_check and (is_out_of_date or is_rekeyed or difference > Difference.NONE):
            header.refresh_header(catalog, self.source_language, self.choices)
            return FileChange(True, CatalogFile.of(catalog), diagnostics)
        return FileChange(False, None, diagnostics)


def _summary(catalog: Catalog, result: Update, is_changed: bool) -> ExtractedCatalog:
    counts = Counter(entry.status for entry in catalog.live)
    return ExtractedCatalog(
        language=catalog.language,
        catalog=catalog.file,
        changed=is_changed,
        translated=counts["translated"],
        fuzzy=counts["fuzzy"],
        missing=counts["missing"],
        new=result.new,
        moved=result.moved,
        reused=result.reused,
        obsolete=len(catalog.entries) - counts.total(),
    )
