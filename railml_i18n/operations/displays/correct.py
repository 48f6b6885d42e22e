"""`correct` and `reject`: one text, in every folder of the project."""

import functools
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from ...catalogs.approval.overruling import correct_entries, reject_entries, wordings_in
from ...catalogs.approval.settle import settle
from ...catalogs.catalog import Catalog, Entry
from ...catalogs.origin import State
from ...catalogs.queries.naming import ProjectText, had_wording
from ...catalogs.sharing.keys import slot_in, slot_of
from ...diagnostics import Diagnostic, RailmlI18nError, option, quoted
from ...languages import normalize_tag
from ...model import FULL, forbidden_character, is_blank, without_layout
from ...po.folder import Folder
from ...po.header import refresh_header
from ...po.reader import read_with_edits
from ...po.writer import write_catalog
from ...storage.writing import Transaction
from ..shared.options import FolderOptions
from .choosing import the_text_named
from .consequences import consequences_of, fallbacks_of, open_namesakes_of, other_texts_with
from .in_documents import InDocument, texts_in_documents

_InDocuments = Callable[[], set[InDocument]]


@dataclass(frozen=True, slots=True)
class CorrectedCatalog:
    """`entries` counts those that have changed, obsolete ones too, and `before` has the translations that they had.

    Where it is 0, the catalog has only noted that a translation is wrong, so that it cannot arrive from elsewhere.
    """

    catalog: str
    entries: int
    before: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class CorrectResult:
    """Of `correct` and of `reject`, where `translation` is None. `ok` is false if the new translation has an error."""

    ok: bool
    changed: bool
    language: str
    source: str
    translation: str | None
    catalogs: tuple[CorrectedCatalog, ...]
    diagnostics: tuple[Diagnostic, ...]


def correct_with(
    folders: Sequence[FolderOptions],
    typed: str,
    translation: str | None,
    language: str,
    dry_run: bool,
    only: str | None = None,
) -> CorrectResult:
    """Give a text this translation, or with None reject those that it has, or `only` that one."""
    language = normalize_tag(language)
    _refuse_impossible(typed, translation)
    catalogs = _locked_catalogs(folders, language, dry_run)
    in_documents = functools.cache(lambda: texts_in_documents([options for options, _ in catalogs], typed, language))
    text = _text_meant(typed, [catalog for _, catalog in catalogs], in_documents)
    source = text.first.source
    if translation is not None:
        translation = _with_line_breaks_of(source, translation)
    wrong = _rejected(text, typed, only, in_documents) if translation is None else _replaced(text, translation)
    entries = _entries_to_change(text, wrong, fills_open_entries=translation is not None)
    corrected: list[CorrectedCatalog] = []
    diagnostics = list(_warning_of_departure(text))
    with Transaction(folders[0].run.journal) as transaction:
        for _, catalog in catalogs:
            if own := [entry for entry in entries if text.entries[entry] is catalog]:
                is_edited, account = _change(catalog, own, translation, wrong)
                corrected += [account] if is_edited else []
                folders[0].run.stations.use_in_place_of_its_file(catalog)
                if is_edited and not dry_run:
                    refresh_header(catalog)
                    write_catalog(catalog, transaction)
        for options, catalog in catalogs:
            own = [entry for entry in entries if text.entries[entry] is catalog]
            diagnostics += [*catalog.diagnostics, *consequences_of(source, own, catalog, options, translation is None)]
            diagnostics += [*other_texts_with(wrong, catalog), *open_namesakes_of(own, catalog)]
            diagnostics += fallbacks_of(own, language, Folder(options.directory))
    is_ok = translation is None or not any(diagnostic.severity == "error" for diagnostic in diagnostics)
    return CorrectResult(is_ok, bool(corrected), language, source, translation, tuple(corrected), tuple(diagnostics))


def _refuse_impossible(typed: str, translation: str | None) -> None:
    if not isinstance(typed, str) or is_blank(typed):
        raise RailmlI18nError("usage", "name the text by its key, its source or its translation")
    if translation is not None and is_blank(translation):
        message = f"the new translation is empty; to take one off the displays, use {option('reject', 'reject()')}"
        raise RailmlI18nError("usage", message)
    if character := forbidden_character(translation or ""):
        raise RailmlI18nError("usage", f"the new translation has the character {character}, which XML forbids")


def _locked_catalogs(
    folders: Sequence[FolderOptions], language: str, dry_run: bool
) -> list[tuple[FolderOptions, Catalog]]:
    having = [options for options in folders if language in Folder(options.directory).paths] or folders[:1]
    paths = [Folder(options.directory).choose([language])[language] for options in having]
    for options in () if dry_run else having:
        options.run.journal.lock(options.directory)
    return [(options, read_with_edits(path, language)) for options, path in zip(having, paths, strict=True)]


def _text_meant(typed: str, catalogs: Sequence[Catalog], in_documents: _InDocuments) -> ProjectText:
    """Find the text in the catalogs, or else by what the documents have."""
    try:
        return the_text_named(typed, catalogs)
    except RailmlI18nError as error:
        if error.diagnostic.code != "unknown-text":
            raise
        keys = {
            slot_in(own.shared_key): own.shared_key for own in in_documents() if typed in (own.key, own.translation)
        }
        if len(keys) > 1:
            message = (
                f"{quoted(typed)} fits {len(keys)} texts of the documents, so nothing is changed; name one by its key"
            )
            raise RailmlI18nError("ambiguous", f"{message}: {'; '.join(sorted(keys.values()))}") from None
        if not keys:
            raise
        try:
            return the_text_named(keys.popitem()[1], catalogs)
        except RailmlI18nError:
            raise error from None  # That one names what was typed.


def _warning_of_departure(text: ProjectText) -> Iterator[Diagnostic]:
    if (entry := text.first).is_obsolete:
        message = f"no document has {quoted(entry.source)} any more, so this counts only if the text returns"
        yield Diagnostic("warning", "departed", message, text.entries[entry].file, entry.line)


def _with_line_breaks_of(source: str, translation: str) -> str:
    """Start and end a translation with a line break only where its source does. msgfmt refuses any other."""
    return "\n" * source.startswith("\n") + translation.strip("\n") + "\n" * source.endswith("\n")


def _replaced(text: ProjectText, translation: str) -> list[str]:
    """Return the translations that a correction objects to. To improve a suggestion is no objection to it."""
    worked_on = [entry for entry in text.in_its_form if entry.state is not State.SUGGESTED]
    return [wording for wording in wordings_in(worked_on) if wording != translation]


def _rejected(text: ProjectText, typed: str, only: str | None, in_documents: _InDocuments) -> list[str]:
    """Return the text's translations. If one of them was typed, only that one is meant: another may be right."""
    slots = set(map(slot_of, text.in_its_form))
    of_documents = {own.translation for own in in_documents() if own.translation and slot_in(own.shared_key) in slots}
    wordings = list(dict.fromkeys([*wordings_in(text.in_its_form), *sorted(of_documents)]))
    if only is not None:
        return _named_by(only, wordings)
    if typed == text.first.source:
        return wordings
    named = _named_by(typed, wordings)
    return named if named or had_wording(text.first, typed) else wordings


def _named_by(typed: str, wordings: Sequence[str]) -> list[str]:
    return [wording for wording in wordings if typed in (wording, without_layout(wording))]


def _entries_to_change(text: ProjectText, wrong: Sequence[str], fills_open_entries: bool) -> list[Entry]:
    """Short and spoken forms follow the full one, unless a person has worded them differently."""
    other_forms = [entry for entry in text.entries if entry.key.field.form != FULL] if text.form == FULL else []
    followers = [
        entry for entry in other_forms if entry.translation in wrong or (fills_open_entries and entry.may_overwrite)
    ]
    return [*text.in_its_form, *followers]


def _change(
    catalog: Catalog, entries: Sequence[Entry], translation: str | None, wrong: Sequence[str]
) -> tuple[bool, CorrectedCatalog]:
    """Change a catalog in memory. Return whether it must be written, and what a person would see of that."""
    before = {entry: entry.copy() for entry in entries}
    if translation is None:
        reject_entries(entries, wrong)
    else:
        correct_entries(entries, translation, wrong)
    settle(catalog.entries)
    changed = [was for now, was in before.items() if (was.translation, was.status) != (now.translation, now.status)]
    is_edited = any(was.origin != now.origin for now, was in before.items())
    return is_edited, CorrectedCatalog(catalog.file, len(changed), tuple(wordings_in(changed)))
