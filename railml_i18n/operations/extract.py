"""From a document to its template and catalogs."""

import contextlib
import functools
from collections.abc import Iterable, Mapping, Sequence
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
from ..document.reader import LanguageOptions
from ..exchange.descriptions import Lists
from ..languages import canonical_tag
from ..model import UNDETERMINED, Context, Key, Progress, Text
from ..po import header
from ..po.folder import DEFAULT_DIRECTORY, Folder, target_languages
from ..po.reader import read_latest, read_template, remembered_choices
from ..po.writer import write_catalog
from ..selection import LengthLimits, Selection, UnusedSelectors
from ..storage.files import StrPath, os_errors, read_bytes
from ..storage.locks import locked
from ..storage.source import DocumentInput, Source
from ..storage.writing import Transaction
from .reading import read_with_catalogs
from .remarks import lost_notes_warning, overruled_in_document, remarks_on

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
    progress: Progress | None = None,
) -> ExtractResult:
    """Update the template and all catalogs in `directory`, and create those of `languages`.

    Without `languages`, a catalog is created for each language that the document has translations in.
    `lists` gives for the path of a memory its `columns` and `encoding`, as the configuration does.
    Without `keys`, the folder stays keyed as it is. With `check`, nothing is written, and `changed` tells
    whether a catalog is out of date. Taking note of a person's edit does not count as that.
    """
    diagnostics: list[Diagnostic] = []
    named = target_languages(languages, diagnostics)
    if keys not in (None, "id", "text"):
        raise RailmlI18nError("usage", f"keys are by id or by text, not {keys!r}")
    options, selection = LanguageOptions(source_language, map_language), Selection(only, exclude)
    limits, memories = LengthLimits(max_length), None
    if memory:
        from .memories import Memories, wanted_in  # It brings the readers of all formats.

        memories = Memories(memory, lists)
    with Source(document) as source:
        read = read_with_catalogs(source, options, Folder(directory), progress, skip_codes)
        source.check_unchanged()
    read.series.clear()
    texts = selection.of(read.texts)
    diagnostics += [
        *read.diagnostics,
        *UnusedSelectors(selection.selectors + limits.selectors, read.name).look_at(read.texts).warnings(),
    ]
    diagnostics += () if skip_codes else _hint_of_codes(texts, read.name)
    is_edition = any(each.code == "edition" for each in read.diagnostics)
    present = {language for text in texts for language in text.translations if not is_edition}
    created = named or [language for language in present if language == canonical_tag(language) != UNDETERMINED]

    with contextlib.ExitStack() as stack:
        if not check:
            with os_errors("write", directory):
                Path(directory).mkdir(parents=True, exist_ok=True)
            stack.enter_context(locked(Path(directory)))
        folder = Folder(directory)
        choices = header.Choices(keys or remembered_choices(folder).keys, options.source)
        if check:
            texts = _without_first_speech(texts, folder.template, diagnostics)
        keying = Keying(texts, choices.keys, functools.partial(_blank, limits))
        tags = sorted({*folder.paths, *created})
        diagnostics += folder.diagnostics
        diagnostics += (warning for language in tags for warning in folder.warn_of_twins(language))
        remembered = (
            memories.read(wanted_in(keying.template, read.main_language), tags, diagnostics) if memories else {}
        )
        store = _Store(None if check else stack.enter_context(Transaction()), read.main_language, choices, diagnostics)
        template = [entry for entry, text in keying.template.items() if text.is_translatable]
        template_file, differs = read_template(folder.template, template)
        is_template_changed = store.keep(template_file, Difference.TEXTS if differs else Difference.NONE)
        results, without_notes = [], []
        for language in tags:
            path = folder.path_for(language)
            catalog = read_latest(path, language) if language in folder.paths else Catalog(str(path), language)
            result, difference = _update(catalog, keying, remembered.pop(language, Memory()), read.name)
            diagnostics += [*catalog.diagnostics, *overruled_in_document(texts, catalog, read.name)]
            results.append(_summary(catalog, result, is_changed=store.keep(catalog, difference)))
            if catalog.has_lost_notes and choices.keys == "id":
                without_notes.append(catalog.file)
        diagnostics += lost_notes_warning(without_notes)
    left_out = [text for text in texts if not text.is_translatable]
    codes = sum(text.is_code for text in left_out)
    return ExtractResult(
        template=str(folder.template),
        source_language=store.source_language,
        texts=len(template),
        without_letters=len(left_out) - codes,
        not_selected=len(read.texts) - len(texts),
        skipped=read.skipped,
        catalogs=tuple(results),
        changed=is_template_changed or any(result.changed for result in results),
        diagnostics=tuple(diagnostics),
        codes=codes,
        keys=choices.keys,
        repeats=len(texts) - len(left_out) - len(template),
    )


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
                message = "out of date; run extract" if catalog.seen else "missing; run extract"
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
    """Earlier releases left spoken texts out, and catalogs that they wrote do not go out of date by that alone."""
    written = [text for text in texts if not text.context.is_spoken]
    if len(written) == len(texts) or not template.is_file() or b"/audioFragment" in read_bytes(template):
        return texts
    message = f"the next extract adds {counted(len(texts) - len(written), 'spoken text')}"
    diagnostics.append(Diagnostic("note", "not-extracted", message, str(template)))
    return written


def _hint_of_codes(texts: Sequence[Text], document: str) -> list[Diagnostic]:
    """Judged from a sample, in whole runs so that a station's texts stay together."""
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
    """The entries for one language, and of those the ones to keep only where they have a translation that differs."""
    wanted = [entry for entry, text in blanks.items() if text.context.language != language]
    left_out = {entry for entry, text in blanks.items() if not text.is_translatable}
    if not left_out:
        return wanted, left_out
    worked_on = {entry.source for entry in (*old, *remembered) if entry.holds_work or entry.comments}
    wanted = [entry for entry in wanted if entry not in left_out or entry.source in worked_on]
    return wanted, {entry for entry in left_out if not blanks[entry].is_code}
