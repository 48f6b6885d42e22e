"""From a document to its template and catalogs."""

import contextlib
import functools
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from ..catalogs.catalog import Catalog, Entry
from ..catalogs.coverage import coverage_of
from ..catalogs.keys import Keying, Keys
from ..catalogs.memory import Memory
from ..catalogs.notes import notes_for
from ..catalogs.snapshot import Difference, Snapshot
from ..catalogs.update import Update, update
from ..diagnostics import Diagnostic, RailmlI18nError, counted, quoted
from ..document.codes import find_codes
from ..exchange.descriptions import Lists
from ..languages import canonical_tag
from ..model import UNDETERMINED, Context, Key, Progress, Text
from ..po import header
from ..po.folder import DEFAULT_DIRECTORY, Folder, target_languages
from ..po.reader import read_template, read_with_edits, remembered_choices
from ..po.writer import write_catalog
from ..selection import LengthLimits
from ..storage.files import StrPath, os_errors, read_bytes
from ..storage.locks import locked
from ..storage.source import DocumentInput, Source
from ..storage.writing import Transaction
from .options import DocumentOptions
from .reading import read_with_catalogs
from .remarks import lost_notes_warning, overruled_in_document, remarks_on
from .source_changes import SourceChanges

_FEW, _RUN = 20, 100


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


@dataclass(frozen=True, slots=True)
class ExtractResult:
    """`texts` are in the template. The next three count what was left out, and `skipped` says on which elements.

    `codes` were left out too. Under text `keys`, `repeats` of the texts share another's entry.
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


def extract(
    document: DocumentInput,
    directory: StrPath = DEFAULT_DIRECTORY,
    *,
    languages: Iterable[str] = (),
    source_language: str | None = None,
    map_language: Mapping[str, str] | None = None,
    only: Iterable[str] = (),
    exclude: Iterable[str] = (),
    skip_codes: bool = False,
    keys: Keys | None = None,
    memory: Iterable[StrPath] = (),
    lists: Lists | None = None,
    max_length: Mapping[str, int] | None = None,
    check: bool = False,
    list_changes: bool = False,
    progress: Progress | None = None,
) -> ExtractResult:
    """Update the template and all catalogs in `directory`, and create those of `languages`.

    Without `languages`, a catalog is created for each language that the document has translations in.
    `lists` gives for the path of a memory its `columns` and `encoding`, as the configuration does.
    Without `keys`, the folder stays keyed as it is. With `check`, nothing is written, and `changed` tells
    whether a catalog is out of date. Taking note of a person's edit does not count as that.
    With `list_changes`, the result names the new, reworded and departed texts.
    """
    options = DocumentOptions(
        directory=directory,
        languages=languages,
        source_language=source_language,
        map_language=map_language,
        only=only,
        exclude=exclude,
        skip_codes=skip_codes,
        max_length=max_length,
        memory=memory,
        lists=lists,
        progress=progress,
    )
    return extract_with(document, options, keys, check, list_changes)


def extract_with(
    document: DocumentInput, options: DocumentOptions, keys: Keys | None, check: bool, list_changes: bool
) -> ExtractResult:
    if keys not in (None, "id", "text"):
        raise RailmlI18nError("usage", f"keys are by id or by text, not {keys!r}")
    extraction = _Extraction(document, options)
    with contextlib.ExitStack() as stack:
        transaction = None
        if not check:
            with os_errors("write", options.directory):
                Path(options.directory).mkdir(parents=True, exist_ok=True)
            stack.enter_context(locked(Path(options.directory)))
            transaction = stack.enter_context(Transaction(options.journal))
        return extraction.update_folder(keys, transaction, list_changes)


class _Extraction:
    """Reads the document first, so that the folder is locked only while it is updated."""

    def __init__(self, document: DocumentInput, options: DocumentOptions) -> None:
        self._options = options
        self._diagnostics: list[Diagnostic] = []
        self._named_languages = target_languages(options.languages, self._diagnostics)
        with Source(document) as source:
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

        store = _Store(transaction, read.main_language, choices, self._diagnostics)
        template_file, differs = read_template(folder.template, template)
        is_template_changed = store.keep(template_file, Difference.TEXTS if differs else Difference.NONE)
        results = tuple(self._update_catalogs(folder, languages, keying, memories, store))

        left_out = [text for text in self._texts if not text.is_translatable]
        codes = sum(text.is_code for text in left_out)
        return ExtractResult(
            template=str(folder.template),
            source_language=store.source_language,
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
        from .memories import Memories, wanted_in  # It brings the readers of all formats.

        wanted = wanted_in(keying.template, self._read.main_language)
        return Memories(self._options.memory, self._options.lists).read(wanted, languages, self._diagnostics)

    def _update_catalogs(
        self, folder: Folder, languages: Sequence[str], keying: Keying, memories: dict[str, Memory], store: "_Store"
    ) -> Iterator[ExtractedCatalog]:
        document, without_notes = self._read.name, []
        for language in languages:
            path = folder.path_for(language)
            catalog = read_with_edits(path, language) if language in folder.paths else Catalog(str(path), language)
            result, difference = _update(catalog, keying, memories.pop(language, Memory()), document)
            self._diagnostics += [*catalog.diagnostics, *overruled_in_document(self._texts, catalog, document)]
            yield _summary(catalog, result, is_changed=store.keep(catalog, difference))
            if catalog.has_lost_notes and not keying.is_by_text:
                without_notes.append(catalog.file)
        self._diagnostics += lost_notes_warning(without_notes)


@dataclass(slots=True)
class _Store:
    """Writes what has changed. Without a transaction, it only says what is out of date."""

    transaction: Transaction | None
    source_language: str
    choices: header.Choices
    diagnostics: list[Diagnostic]

    def keep(self, catalog: Catalog, difference: Difference) -> bool:
        """Write a catalog if anything in it has changed, and return whether that is so."""
        is_rekeyed = header.choices_of(catalog).keys != self.choices.keys
        is_out_of_date = (
            catalog.seen is None
            or header.source_language(catalog) not in (None, self.source_language)
            or (is_rekeyed and not catalog.language)
            # An upgrade alone puts no catalog out of date, even where today's rules would fill an entry.
            or difference >= (Difference.TEXTS if catalog.is_earlier_format else Difference.TRANSLATIONS)
        )
        if self.transaction is None:
            if is_out_of_date:
                message = f"this file is {'out of date' if catalog.seen else 'missing'}; run extract"
                self.diagnostics.append(Diagnostic("error", "out-of-date", message, catalog.file))
            return is_out_of_date
        is_changed = is_out_of_date or is_rekeyed or difference > Difference.NONE
        if is_changed:
            header.refresh_header(catalog, self.source_language, self.choices)
            write_catalog(catalog, self.transaction)
        return is_changed


def _blank(limits: LengthLimits, key: Key, text: Text, context: Context) -> Entry:
    return Entry(key, text.source, notes_for(context, limits.of(context.kind, key.field)))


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
    message = f"most texts look like codes, such as {quoted(codes[0].source, 30)}; --skip-codes leaves those out"
    return [Diagnostic("note", "codes", message, document)]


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
