"""From the documents of a folder to its template and catalogs."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from ...catalogs.memory import Memory, Uptake
from ...diagnostics import Diagnostic, RailmlI18nError
from ...languages import canonical_tag
from ...model import UNDETERMINED
from ...po.folder import Folder
from ...storage.files import StrPath, os_errors
from ...storage.writing import Transaction
from ...workers import in_workers, workers_for
from ..shared.options import FolderOptions
from ..shared.reading import DocumentReader
from ..shared.update_messages import lost_notes_warning
from .folder_update import ExtractedCatalog, FileChange, FolderUpdate, UpdatedCatalog
from .own_folder import OwnFolderUpdate
from .source_changes import SourceChanges

if TYPE_CHECKING:
    from ...memories.load import Memories


@dataclass(frozen=True, slots=True)
class ExtractResult:
    """`texts` is the number of entries in the template. Unless `keys` is "id", `repeats` more texts share them.

    `without_letters`, `not_selected` and `codes` count the texts left out for each reason, and `skipped` those on each
    element that has no place for a translation. For several folders, the counts are sums, and `parts` has each result.
    """

    template: str
    source_language: str
    texts: int
    without_letters: int
    not_selected: int
    skipped: Mapping[str, int]
    catalogs: tuple[ExtractedCatalog, ...]
    changed: bool
    diagnostics: tuple[Diagnostic, ...]
    codes: int = 0
    keys: str = "id"
    repeats: int = 0
    changes: tuple[Diagnostic, ...] = ()
    parts: tuple["ExtractResult", ...] = ()


def extract_with(options: FolderOptions, adopt: Sequence[StrPath], check: bool, list_changes: bool) -> ExtractResult:
    """Bring the template and the catalogs up to date. With `check`, only say what is out of date."""
    if options.keys not in (None, "id", "text"):
        raise RailmlI18nError("usage", f'keys must be "id" or "text", not {options.keys!r}')
    reader = DocumentReader(options, Folder(options.directory))
    update: FolderUpdate
    if reader.is_shared:
        from .shared_folder import SharedFolderUpdate

        update = SharedFolderUpdate(options, reader, adopt, check)
    else:
        update = OwnFolderUpdate(options, reader, check)
    if not check:
        create_and_lock([options])
    update.prepare(Folder(options.directory))
    with Transaction(options.run.journal) as transaction:
        return _Extraction(options, update, transaction).run(list_changes)


def create_and_lock(folders: Sequence[FolderOptions]) -> None:
    """Lock these folders. A folder has to exist for that."""
    for options in folders:
        with os_errors("write", options.directory):
            Path(options.directory).mkdir(parents=True, exist_ok=True)
    folders[0].run.journal.lock(*(options.directory for options in folders))


class _Extraction:
    """Carries out an update, file by file."""

    def __init__(self, options: FolderOptions, update: FolderUpdate, transaction: Transaction) -> None:
        self._options, self._update, self._transaction = options, update, transaction
        self._diagnostics = update.diagnostics
        self._uptakes: dict[str, Uptake] = {}

    def run(self, list_changes: bool) -> ExtractResult:
        update, counts = self._update, self._update.counts
        languages = self._languages()
        memory_files, memories = self._read_memories(languages)
        place_of_accounts = len(self._diagnostics)
        changes = SourceChanges(update) if list_changes else None
        is_template_changed = self._carry_out(update.of_template())
        catalogs = tuple(self._update_catalogs(languages, memories))
        if memory_files:
            self._diagnostics[place_of_accounts:place_of_accounts] = memory_files.accounts(self._uptakes)
        return ExtractResult(
            template=str(update.folder.template),
            source_language=update.source_language,
            texts=len(update.entries),
            without_letters=counts.without_letters,
            not_selected=counts.not_selected,
            skipped=dict(counts.skipped),
            catalogs=catalogs,
            changed=is_template_changed or any(catalog.changed for catalog in catalogs),
            diagnostics=tuple(changes.without_their_notes(self._diagnostics) if changes else self._diagnostics),
            codes=counts.codes,
            keys=update.choices.keys,
            repeats=max(counts.chosen - len(update.entries), 0),
            changes=tuple(changes.described(self._diagnostics)) if changes else (),
        )

    def _languages(self) -> list[str]:
        """Return the languages that have a catalog, or are to get one."""
        update, folder = self._update, self._update.folder
        present = (tag for tag in update.translated_languages if tag == canonical_tag(tag) != UNDETERMINED)
        languages = sorted({*folder.paths, *update.required_languages, *present})
        self._diagnostics += folder.diagnostics
        self._diagnostics += (warning for language in languages for warning in folder.warn_of_twins(language))
        return languages

    def _read_memories(self, languages: Sequence[str]) -> tuple["Memories | None", dict[str, Memory]]:
        if not self._options.memory:
            return None, {}
        from ...memories.load import Memories  # It brings the readers of all formats.
        from ...memories.wanted import WantedTexts

        wanted = WantedTexts(self._update.entries, self._update.source_language, self._update.left_out)
        files = Memories(self._options.memory, self._options.lists)
        return files, files.read(wanted, languages, self._diagnostics)

    def _update_catalogs(self, languages: Sequence[str], memories: dict[str, Memory]) -> list[ExtractedCatalog]:
        def updated_catalog(language: str) -> UpdatedCatalog:
            return self._update.of_catalog(language, memories.pop(language, Memory()))

        summaries, without_notes = [], []
        workers = workers_for(self._update.folder.paths.values(), self._options.run.jobs)
        with in_workers(updated_catalog, languages, workers) as catalogs:
            for summary, revision, has_lost_notes, uptake in catalogs:
                self._carry_out(revision)
                summaries.append(summary)
                self._uptakes[summary.language] = uptake
                if has_lost_notes and self._update.choices.keys == "id":
                    without_notes.append(summary.catalog)
        self._diagnostics += lost_notes_warning(without_notes)
        return summaries

    def _carry_out(self, revision: FileChange) -> bool:
        """Write a file's new bytes, if it has any, and return whether it is changed or out of date."""
        self._diagnostics += revision.diagnostics
        if revision.new_file:
            revision.new_file.write(self._transaction)
        return revision.is_changed
