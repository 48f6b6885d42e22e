"""Importing what people without a PO editor return."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import IO, Any

from ..catalogs.accepted import Acceptances
from ..catalogs.catalog import Catalog
from ..checks.finding import CheckSettings
from ..checks.run import check_entries, located
from ..diagnostics import Diagnostic, RailmlI18nError
from ..exchange.apply import Applied, apply_rows
from ..exchange.descriptions import Lists
from ..exchange.formats import by_column, read_rows
from ..exchange.input_file import InputFile
from ..exchange.rows import Row, stamp_in
from ..exchange.screening import other_language
from ..languages import canonical_tag, normalize_tag, primary_language
from ..languages.fit import Fit, fit
from ..languages.names import from_common_name
from ..po import header
from ..po.folder import DEFAULT_DIRECTORY, Folder
from ..po.reader import read_latest
from ..po.writer import write_catalog
from ..selection import LengthLimits, UnusedSelectors
from ..storage.files import StrPath
from ..storage.locks import locked
from ..storage.writing import Transaction
from .check_settings import settings_for_checks
from .glossaries import Glossaries, Glossary
from .remarks import lost_notes_warning


@dataclass(frozen=True, slots=True)
class ImportResult:
    """`fuzzy` of the new and changed entries need review. `changes` lists each new and changed one.

    `findings` are those of `check` on the translations that came in approved, at their rows. For a workbook of
    several languages, the counts are sums, and `parts` has the result of each.
    """

    language: str
    catalog: str
    new: int
    changed: int
    unchanged: int
    refused: int
    empty: int
    fuzzy: int
    changes: tuple[Diagnostic, ...]
    diagnostics: tuple[Diagnostic, ...]
    findings: tuple[Diagnostic, ...] = ()
    parts: tuple["ImportResult", ...] = ()


def import_translations(
    file: StrPath | bytes | IO[bytes],
    directory: StrPath = DEFAULT_DIRECTORY,
    *,
    language: str | None = None,
    encoding: str | None = None,
    dry_run: bool = False,
    approve_drafts: bool = False,
    max_length: Mapping[str, int] | None = None,
    glossary: Glossary | None = None,
    lists: Lists | None = None,
) -> ImportResult:
    """Write the translations of a returned workbook, CSV or XLIFF file into their catalog.

    With `approve_drafts`, the caller vouches for typed texts that the file marks as unfinished.
    """
    language = normalize_tag(language) if language else None
    returned = InputFile(file)
    name = returned.name
    unread: list[Diagnostic] = []
    rows = read_rows(returned, language, encoding, unread)

    columns = by_column(rows)
    if language and "" not in columns:
        if language not in columns:
            raise RailmlI18nError("wrong-language", f"this file has {', '.join(columns)}, and no {language}", name, 1)
        columns = {language: columns[language]}

    parts, without_notes = [], []
    with locked(Path(directory)), Transaction() as transaction:
        folder = Folder(directory)
        glossaries, limits = Glossaries(glossary, lists, folder), LengthLimits(max_length)
        unused = UnusedSelectors(limits.selectors, directory)
        for column, own in columns.items():
            catalog = _catalog_for(own, column or language, name, folder)
            unused.look_at(catalog.live)
            applied = apply_rows(own, catalog, name, approve_drafts)
            check_settings = settings_for_checks(catalog, limits, glossaries.terms_for(catalog))
            parts.append(_result(applied, catalog, _findings(applied, catalog, check_settings, name)))
            if applied.is_changed and not dry_run:
                header.refresh_header(catalog)
                write_catalog(catalog, transaction)
                if catalog.has_lost_notes and not any(entry.key.is_text_key for entry in catalog.entries):
                    without_notes.append(catalog.file)
    result = parts[0] if len(parts) == 1 else _summed(parts)
    remarks = (*lost_notes_warning(without_notes), *glossaries.account(), *unused.warnings())
    return replace(result, diagnostics=(*unread, *result.diagnostics, *remarks))


def _catalog_for(rows: Sequence[Row], language: str | None, name: str, folder: Folder) -> Catalog:
    language = language or _language_of(rows, name, folder)
    if rows and all(others := [other_language(row, language) for row in rows]):
        message = f"this file is for {others[0]}, not {language}; nothing is imported"
        raise RailmlI18nError("wrong-language", message, name, rows[0].number)
    return read_latest(folder.choose([language])[language], language)


def _result(applied: Applied, catalog: Catalog, findings: tuple[Diagnostic, ...]) -> ImportResult:
    return ImportResult(
        language=catalog.language,
        catalog=catalog.file,
        new=applied.counts["new"],
        changed=applied.counts["changed"],
        unchanged=applied.counts["unchanged"],
        refused=applied.counts["refused"],
        empty=applied.counts["empty"],
        fuzzy=applied.fuzzy,
        changes=tuple(applied.changes),
        diagnostics=(*catalog.diagnostics, *catalog.changes, *applied.diagnostics),
        findings=findings,
    )


def _summed(parts: list[ImportResult]) -> ImportResult:
    """Each message says which language it is about, as they share their rows."""
    values: dict[str, Any] = {"parts": tuple(parts)}
    for name in ("language", "catalog"):
        values[name] = ",".join(getattr(part, name) for part in parts)
    for name in ("new", "changed", "unchanged", "refused", "empty", "fuzzy"):
        values[name] = sum(getattr(part, name) for part in parts)
    for name in ("changes", "diagnostics", "findings"):
        listed = ((part.language, each) for part in parts for each in getattr(part, name))
        values[name] = tuple(replace(each, message=f"{language}: {each.message}") for language, each in listed)
    return ImportResult(**values)


def _findings(applied: Applied, catalog: Catalog, check_settings: CheckSettings, file: str) -> tuple[Diagnostic, ...]:
    """A row that stood for many entries has each finding once."""
    rows = {entry: row for entry, row in applied.written.items() if entry.is_approved}
    found: dict[tuple[Row, str], Diagnostic] = {}
    for entry, finding in check_entries(rows, Acceptances(catalog.entries), check_settings):
        found.setdefault((rows[entry], finding.code), located(finding, file, rows[entry].number, entry.key))
    return tuple(sorted(found.values(), key=lambda finding: finding.line or 0))


def _language_of(rows: Sequence[Row], name: str, folder: Folder) -> str:
    stamps = Counter(stamp.language for row in rows if (stamp := stamp_in(row.context)))
    spellings = [*(spelling for spelling, _ in stamps.most_common(1)), *(row.language for row in rows[:1])]
    for tag in filter(None, map(canonical_tag, spellings)):
        fitting = (each for each in folder.paths if not stamps and fit(tag, each) >= Fit.HOME)
        language = tag if tag in folder.paths or stamps else next(fitting, primary_language(tag))
        _check_name(name, language, folder)
        return language
    if (named := canonical_tag(Path(name).stem)) and named in folder.paths:
        return named
    cause = "does not say which language it is in; name it with -l" if rows else "has no rows, so nothing to import"
    raise RailmlI18nError("usage", f"the file {cause}", name)


def _check_name(name: str, language: str, folder: Folder) -> None:
    """A copy of fr.xlsx that is called it.xlsx has probably been filled in with Italian."""
    stem = Path(name).stem
    spellings = [stem, *re.findall(r"[A-Za-z]{2,3}[-_][A-Za-z]{2,4}\b", stem), *re.findall(r"[^\W\d_]+", stem)]
    tags = (canonical_tag(each) or (len(folder.paths) > 1 and from_common_name(each)) for each in spellings)
    named = [tag for tag in tags if tag and tag in folder.paths]
    if named and (language not in named or (canonical_tag(stem) or language) != language):
        message = (
            f"the file is named for {named[0]}, but was exported for {language}; nothing is imported. "
            f"If its texts are {language}, say so with -l {language}; if not, fill in an export for {named[0]}"
        )
        raise RailmlI18nError("wrong-language", message, name)
