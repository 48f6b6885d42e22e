"""From a document to its template and catalogs."""

import functools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from ...catalogs.catalog import Entry
from ...catalogs.memory import Memory
from ...catalogs.notes import notes_for
from ...catalogs.update.keys import Keying, Keys
from ...diagnostics import Diagnostic, RailmlI18nError, counted, option, quoted
from ...document.codes import find_codes
from ...languages import canonical_tag
from ...model import UNDETERMINED, Context, Key, Text
from ...po import header
from ...po.folder import Folder, target_languages
from ...po.reader import remembered_choices
from ...selection import LengthLimits
from ...storage.files import os_errors, read_bytes
from ...storage.source import Source
from ...storage.writing import Transaction
from ...workers import in_workers, workers_for
from ..shared.options import DocumentOptions
from ..shared.reading import read_with_catalogs
from ..shared.update_messages import lost_notes_warning
from .folder_update import ExtractedCatalog, FolderUpdate, Revision, UpdatedCatalog
from .source_changes import SourceChanges

_FEW, _RUN = 20, 100


@dataclass(frozen=True, slots=True)
class ExtractResult:
    """`texts` is the number of entries in the template. Under text `keys`, `repeats` more texts share those entries.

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


def extract_with(options: DocumentOptions, check: bool, list_changes: bool) -> ExtractResult:
    if options.keys not in (None, "id", "text"):
        raise RailmlI18nError("usage", f'keys must be "id" or "text", not {options.keys!r}')
    extraction = _Extraction(options)
    if check:
        return extraction.update_folder(options.keys, None, list_changes)
    create_and_lock([options])
    with Transaction(options.run.journal) as transaction:
        return extraction.update_folder(options.keys, transaction, list_changes)


def create_and_lock(documents: Sequence[DocumentOptions]) -> None:
    """Lock the folders of these documents. A folder has to exist for that."""
    for options in documents:
        with os_errors("write", options.directory):
            Path(options.directory).mkdir(parents=True, exist_ok=True)
    documents[0].run.journal.lock(*(options.directory for options in documents))


class _Extraction:
    """Reads the document first, so that the folder is locked only while it is updated."""

    def __init__(self, options: DocumentOptions) -> None:
        self._options = options
        self._diagnostics: list[Diagnostic] = []
        self._named_languages = target_languages(options.languages, self._diagnostics)
        with Source(options.required_document) as source:
            self._read = read = read_with_catalogs(source, Folder(options.directory), options)
            source.check_unchanged()
        read.series.clear()
        self._texts = options.selection.of(read.texts)
        self._diagnostics += [*read.diagnostics, *options.unused_selectors(read.name).look_at(read.texts).warnings()]
        if not options.skip_codes:
            self._diagnostics += _hint_of_codes(self._texts, read.name)

    def update_folder(self, keys: Keys | None, transaction: Transaction | None, list_changes: bool) -> ExtractResult:
        """Bring the template and the catalogs up to date. Without a transaction, only say what is out of date."""
        read, folder = self._read, Folder(self._options.directory)
        choices = header.Choices(keys or remembered_choices(folder).keys, read.options.source)
        if transaction is None:
            self._texts = _without_first_speech(self._texts, folder.template, self._diagnostics)
        keying = Keying(self._texts, choices.keys, functools.partial(_blank, self._options.limits))
        languages = self._languages_in(folder)
        memories = self._read_memories(keying, languages)
        template = [entry for entry, text in keying.template.items() if text.is_translatable]
        changes = SourceChanges(folder, keying.template) if list_changes else None

        update = FolderUpdate(
            folder, read.name, self._texts, keying, read.main_language, choices, is_check=transaction is None
        )
        is_template_changed = self._carry_out(update.of_template(template), transaction)
        results = tuple(self._update_catalogs(update, languages, memories, transaction))

        left_out = [text for text in self._texts if not text.is_translatable]
        codes = sum(text.is_code for text in left_out)
        return ExtractResult(
            template=str(folder.template),
            source_language=read.main_language,
            texts=len(template),
            without_letters=len(left_out) - codes,
            not_selected=len(read.texts) - len(self._texts),
            skipped=read.skipped,
            catalogs=results,
            changed=is_template_changed or any(result.changed for result in results),
            diagnostics=tuple(changes.without_their_notes(self._diagnostics) if changes else self._diagnostics),
            codes=codes,
            keys=choices.keys,
            repeats=len(self._texts) - len(left_out) - len(template),
            changes=tuple(changes.described(read.name, self._diagnostics)) if changes else (),
        )

    def _languages_in(self, folder: Folder) -> list[str]:
        """Return the languages that have a catalog, or are to get one."""
        created = self._named_languages
        if not created and not any(remark.code == "edition" for remark in self._read.diagnostics):
            present = {language for text in self._texts for language in text.translations}
            created = [language for language in present if language == canonical_tag(language) != UNDETERMINED]
        languages = sorted({*folder.paths, *created})
        self._diagnostics += folder.diagnostics
        self._diagnostics += (warning for language in languages for warning in folder.warn_of_twins(language))
        return languages

    def _read_memories(self, keying: Keying, languages: Sequence[str]) -> dict[str, Memory]:
        if not self._options.memory:
            return {}
        from ...memories.load import Memories, wanted_in  # It brings the readers of all formats.

        wanted = wanted_in(keying.template, self._read.main_language)
        return Memories(self._options.memory, self._options.lists).read(wanted, languages, self._diagnostics)

    def _update_catalogs(
        self,
        update: FolderUpdate,
        languages: Sequence[str],
        memories: dict[str, Memory],
        transaction: Transaction | None,
    ) -> list[ExtractedCatalog]:
        def updated_catalog(language: str) -> UpdatedCatalog:
            return update.of_catalog(language, memories.pop(language, Memory()))

        summaries, without_notes = [], []
        workers = workers_for(update.folder.paths.values(), self._options.run.jobs)
        with in_workers(updated_catalog, languages, workers) as catalogs:
            for summary, revision, has_lost_notes in catalogs:
                self._carry_out(revision, transaction)
                summaries.append(summary)
                if has_lost_notes and not update.keying.is_by_text:
                    without_notes.append(summary.catalog)
        self._diagnostics += lost_notes_warning(without_notes)
        return summaries

    def _carry_out(self, revision: Revision, transaction: Transaction | None) -> bool:
        """Write a file's new bytes, if it has any, and return whether it is changed or out of date."""
        self._diagnostics += revision.remarks
        if transaction and revision.new_file:
            revision.new_file.write(transaction)
        return revision.is_changed


def _blank(limits: LengthLimits, key: Key, text: Text, context: Context) -> Entry:
    return Entry(key, text.source, notes_for(context, limits.of(context.kind, key)))


def _without_first_speech(texts: Sequence[Text], template: Path, diagnostics: list[Diagnostic]) -> Sequence[Text]:
    """Leave the spoken texts out of a check, if the folder has none yet.

    Earlier releases left spoken texts out, and catalogs that they wrote do not go out of date by that alone.
    """
    written = [text for text in texts if not text.context.is_spoken]
    if len(written) == len(texts) or not template.is_file() or b"/audioFragment" in read_bytes(template):
        return texts
    message = f"the next extract adds {counted(len(texts) - len(written), 'spoken text')}"
    diagnostics.append(Diagnostic("note", "not-extracted", message, str(template)))
    return written


def _hint_of_codes(texts: Sequence[Text], document: str) -> list[Diagnostic]:
    """Suggest `--skip-codes` if most texts are codes.

    The sample has whole runs, so that a station's texts stay together.
    """
    step = max(len(texts) // 20, _RUN)
    sample = [text for start in range(0, len(texts), step) for text in texts[start : start + _RUN] if text.has_words]
    if len(sample) < _FEW or 2 * len(codes := find_codes(sample)) <= len(sample):
        return []
    advice = f"{option('--skip-codes', 'skip_codes=True')} leaves those out"
    message = f"most texts look like codes, such as {quoted(codes[0].source, 30)}; {advice}"
    return [Diagnostic("note", "codes", message, document)]
