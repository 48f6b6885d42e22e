"""What `extract` makes of one file of the folder. Nothing is written here, so that a worker can do it."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ...catalogs.catalog import Catalog, Entry
from ...catalogs.memory import Memory
from ...catalogs.queries.coverage import coverage_of
from ...catalogs.update.keys import Keying
from ...catalogs.update.run import Update, update
from ...catalogs.update.snapshot import Difference, Snapshot
from ...diagnostics import Diagnostic
from ...model import Text
from ...po import header
from ...po.folder import Folder
from ...po.reader import read_template, read_with_edits
from ...po.writer import CatalogFile
from ..shared.update_messages import overruled_in_document, remarks_on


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


class Revision(NamedTuple):
    """How a file has to change. A check sets no `new_file`, and has an error in `remarks` instead."""

    is_changed: bool
    new_file: CatalogFile | None
    remarks: list[Diagnostic]


class UpdatedCatalog(NamedTuple):
    summary: ExtractedCatalog
    revision: Revision
    has_lost_notes: bool


@dataclass(frozen=True, slots=True)
class FolderUpdate:
    """Holds the template and the catalogs against the chosen `texts` of a document."""

    folder: Folder
    document_name: str
    texts: Sequence[Text]
    keying: Keying
    source_language: str
    choices: header.Choices
    is_check: bool

    def of_template(self, entries: list[Entry]) -> Revision:
        template, differs = read_template(self.folder.template, entries)
        return self._revision(template, Difference.TEXTS if differs else Difference.NONE, [])

    def of_catalog(self, language: str, memory: Memory) -> UpdatedCatalog:
        path = self.folder.path_for(language)
        catalog = read_with_edits(path, language) if language in self.folder.paths else Catalog(str(path), language)
        result, difference = _update(catalog, self.keying, memory, self.document_name)
        remarks = [*catalog.diagnostics, *overruled_in_document(self.texts, catalog, self.document_name)]
        revision = self._revision(catalog, difference, remarks)
        return UpdatedCatalog(_summary(catalog, result, revision.is_changed), revision, catalog.has_lost_notes)

    def _revision(self, catalog: Catalog, difference: Difference, remarks: list[Diagnostic]) -> Revision:
        is_rekeyed = header.choices_of(catalog).keys != self.choices.keys
        is_out_of_date = (
            catalog.seen is None
            or header.source_language(catalog) not in (None, self.source_language)
            or (is_rekeyed and not catalog.language)
            # An upgrade alone puts no catalog out of date, even where today's rules would fill an entry.
            or difference >= (Difference.TEXTS if catalog.is_earlier_format else Difference.TRANSLATIONS)
        )
        if self.is_check and is_out_of_date:
            message = f"this file is {'out of date' if catalog.seen else 'missing'}; run extract"
            return Revision(True, None, [*remarks, Diagnostic("error", "out-of-date", message, catalog.file)])
        if not self.is_check and (is_out_of_date or is_rekeyed or difference > Difference.NONE):
            header.refresh_header(catalog, self.source_language, self.choices)
            return Revision(True, CatalogFile.of(catalog), remarks)
        return Revision(False, None, remarks)


def _summary(catalog: Catalog, result: Update, is_changed: bool) -> ExtractedCatalog:
    counts = coverage_of(catalog, count_words=False)
    return ExtractedCatalog(
        language=catalog.language,
        catalog=catalog.file,
        changed=is_changed,
        translated=counts.translated,
        fuzzy=counts.fuzzy,
        missing=counts.missing,
        new=result.new,
        moved=result.moved,
        reused=result.reused,
        obsolete=len(catalog.entries) - counts.total,
    )


def _update(catalog: Catalog, keying: Keying, memory: Memory, document: str) -> tuple[Update, Difference]:
    """Update a catalog's entries, and tell how they then differ from its file."""
    language, as_read = catalog.language, Snapshot(catalog.entries)
    old = keying.unfolded(catalog.entries, language)
    blanks = keying.wanted(old, language)
    wanted, optional = _chosen(blanks, old, memory.entries, language)
    in_document = {
        entry: text.translations[language] for entry, text in blanks.items() if language in text.translations
    }
    result = update(old, wanted, in_document, memory, optional)
    catalog.entries = keying.folded(result.entries)
    catalog.diagnostics += [*catalog.changes, *remarks_on(result, catalog, blanks, document)]
    difference = as_read.difference_to(catalog.entries)
    if catalog.changes:
        difference = max(difference, Difference.TRANSLATIONS)
    if catalog.has_unnoted_edits:
        difference = max(difference, Difference.BOOKKEEPING)
    return result, difference


def _chosen(
    blanks: dict[Entry, Text], old: list[Entry], remembered: list[Entry], language: str
) -> tuple[list[Entry], set[Entry]]:
    """Return the entries for one language, and those of them to keep only if their translation differs."""
    wanted = [entry for entry, text in blanks.items() if text.context.language != language]
    left_out = {entry for entry, text in blanks.items() if not text.is_translatable}
    if not left_out:
        return wanted, left_out
    worked_on = {entry.source for entry in (*old, *remembered) if entry.holds_work or entry.comments}
    wanted = [entry for entry in wanted if entry not in left_out or entry.source in worked_on]
    return wanted, {entry for entry in left_out if not blanks[entry].is_code}
