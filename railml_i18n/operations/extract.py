"""From a document to its template and catalogs."""

import contextlib
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

from ..catalogs.catalog import Catalog, Entry
from ..catalogs.coverage import coverage_of
from ..catalogs.lookup import outdated_warning
from ..catalogs.notes import notes_for
from ..catalogs.update import Update, update
from ..diagnostics import Diagnostic, RailmlI18nError, counted, quoted
from ..document.reader import LanguageOptions
from ..languages import canonical_tag
from ..model import UNDETERMINED, Progress, Text, has_letter
from ..po import header
from ..po.folder import DEFAULT_DIRECTORY, Folder, target_languages
from ..po.reader import read_catalog, read_latest, read_template
from ..po.writer import write_catalog
from ..selection import LengthLimits, Selection
from ..storage.files import StrPath, Transaction, locked, os_errors
from ..storage.source import DocumentInput, Source
from .reading import read_with_catalogs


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
    """`texts` are in the template. The next three count what was left out, and `skipped` says on which elements."""

    template: str
    source_language: str
    texts: int
    without_letters: int
    not_selected: int
    skipped: Mapping[str, int]
    catalogs: tuple[ExtractedCatalog, ...]
    changed: bool
    diagnostics: tuple[Diagnostic, ...]


def extract(
    document: DocumentInput,
    directory: StrPath = DEFAULT_DIRECTORY,
    *,
    languages: Iterable[str] = (),
    source_language: str | None = None,
    map_language: Mapping[str, str] | None = None,
    only: Iterable[str] = (),
    exclude: Iterable[str] = (),
    memory: Iterable[StrPath] = (),
    max_length: Mapping[str, int] | None = None,
    check: bool = False,
    progress: Progress | None = None,
) -> ExtractResult:
    """Update the template and all catalogs in `directory`, and create those of `languages`.

    Without `languages`, a catalog is created for each language that the document has translations in.
    With `check`, nothing is written, and `changed` tells whether something would have been.
    """
    diagnostics: list[Diagnostic] = []
    named = target_languages(languages, diagnostics)
    options, selection = LanguageOptions(source_language, map_language), Selection(only, exclude)
    limits, memories = LengthLimits(max_length), _memory_paths(memory)
    with Source(document) as source:
        read = read_with_catalogs(source, options, Folder(directory), progress)
        source.check_unchanged()
    read.series.clear()
    diagnostics += [*read.diagnostics, *selection.unmatched(read.texts, read.name)]
    blanks = _blank_entries((text for text in read.texts if selection.includes(text.context.kind, text.key)), limits)
    diagnostics += limits.unmatched(read.name)
    optional = {entry for entry, text in blanks.items() if not text.is_translatable}
    present = {language for text in blanks.values() for language in text.translations}
    created = named or [language for language in present if language == canonical_tag(language) != UNDETERMINED]
    main_language = read.main_language

    results = []
    with contextlib.ExitStack() as stack:
        if not check:
            with os_errors("write", directory):
                Path(directory).mkdir(parents=True, exist_ok=True)
            stack.enter_context(locked(Path(directory)))
        transaction = stack.enter_context(Transaction())

        def store(catalog: Catalog, is_changed: bool) -> bool:
            is_changed |= catalog.seen is None or header.source_language(catalog) not in (None, main_language)
            if is_changed and check:
                message = "out of date; run extract" if catalog.seen else "missing; run extract"
                diagnostics.append(Diagnostic("error", "out-of-date", message, catalog.file))
            elif is_changed:
                header.refresh_header(catalog, main_language)
                write_catalog(catalog, transaction)
            return is_changed

        folder = Folder(directory)
        diagnostics += folder.diagnostics
        diagnostics += (
            Diagnostic("note", "unused-memory", f"not used, as there is no catalog for {quoted(language)}", str(path))
            for language, path in memories
            if language not in (*folder.paths, *created)
        )
        is_template_changed = store(
            *read_template(folder.template, [entry for entry in blanks if entry not in optional])
        )
        for language in sorted({*folder.paths, *created}):
            path = folder.path_for(language)
            catalog = read_catalog(path, language) if language in folder.paths else Catalog(str(path), language)
            result = _update(catalog, blanks, optional, _remembered(memories, language, diagnostics), read.name)
            diagnostics += catalog.diagnostics
            counts = coverage_of(catalog, count_words=False)
            results.append(
                ExtractedCatalog(
                    language,
                    catalog.file,
                    store(catalog, result.is_changed),
                    counts.translated,
                    counts.fuzzy,
                    counts.missing,
                    result.new,
                    result.moved,
                    result.reused,
                    len(catalog.entries) - counts.total,
                )
            )
    return ExtractResult(
        str(folder.template),
        main_language,
        len(blanks) - len(optional),
        len(optional),
        len(read.texts) - len(blanks),
        read.skipped,
        tuple(results),
        is_template_changed or any(result.changed for result in results),
        tuple(diagnostics),
    )


def _blank_entries(texts: Iterable[Text], limits: LengthLimits) -> dict[Entry, Text]:
    return {
        Entry(text.key, text.source, notes_for(text.context, limits.of(text.context.kind, text.key))): text
        for text in texts
    }


def _update(
    catalog: Catalog, blanks: dict[Entry, Text], optional: set[Entry], remembered: list[Entry], document: str
) -> Update:
    language = catalog.language
    numbers = {entry.source for entry in catalog.entries if not has_letter(entry.source)} if optional else set()
    wanted = [
        entry
        for entry, text in blanks.items()
        if text.context.language != language and (entry not in optional or entry.source in numbers)
    ]
    in_document = {
        entry: text.translations[language] for entry, text in blanks.items() if language in text.translations
    }
    result = update(catalog.entries, wanted, in_document, remembered, optional)
    catalog.entries = result.entries
    catalog.diagnostics += (outdated_warning(blanks[entry], language, was, document) for entry, was in result.outdated)
    for entry, why in result.for_review:
        message = f"the translation ({language}) is fuzzy, because {why}"
        catalog.diagnostics.append(Diagnostic("note", "fuzzy", message, document, blanks[entry].line, entry.key))
    if result.overruled:
        first = blanks[result.overruled[0]]
        message = (
            f"the document has another {language} translation than the catalog for "
            f"{counted(len(result.overruled), 'text')}, such as {quoted(first.translations[language])}; "
            "the catalog's stays, and merge will write it"
        )
        catalog.diagnostics.append(Diagnostic("note", "catalog-wins", message, document, first.line, first.key))
    return result


def _memory_paths(memory: Iterable[StrPath]) -> list[tuple[str, Path]]:
    """Each catalog to draw on, with its language: that of its name, else that of its header."""
    found: list[tuple[str, Path]] = []
    for path in map(Path, [memory] if isinstance(memory, str | Path) else memory):
        if path.is_dir():
            found += Folder(path).require(()).items()
            continue
        name = path.parent.parent.name if path.parent.name == "LC_MESSAGES" else path.stem
        language = canonical_tag(header.field(read_catalog(path, ""), "Language")) or canonical_tag(name)
        if language is None:
            message = "neither the name nor the Language header tells which language this memory is in"
            raise RailmlI18nError("wrong-language", message, str(path))
        named = canonical_tag(name)
        found.append((named if named and not header.contradicts(language, named) else language, path))
    return found


def _remembered(memories: list[tuple[str, Path]], language: str, diagnostics: list[Diagnostic]) -> list[Entry]:
    entries = []
    for memory_language, path in memories:
        if memory_language == language:
            catalog = read_latest(path, language)
            diagnostics += catalog.diagnostics
            entries += catalog.entries
    return entries
