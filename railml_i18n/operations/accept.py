"""Accepting a finding, for those who cannot write a PO comment."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..catalogs.approval.acceptances import Acceptances, tied_to
from ..catalogs.catalog import Entry
from ..catalogs.queries.naming import has_key
from ..checks.run import CODES
from ..diagnostics import Diagnostic, RailmlI18nError, did_you_mean, quoted
from ..languages import normalize_tag
from ..po.folder import Folder, choice_among
from ..po.header import refresh_header
from ..po.reader import read_with_edits
from ..po.writer import write_catalog
from ..storage.writing import Transaction
from .shared.options import FolderOptions


@dataclass(frozen=True, slots=True)
class AcceptResult:
    catalog: str
    translation: str
    changed: bool
    diagnostics: tuple[Diagnostic, ...]


def accept_with(documents: Sequence[FolderOptions], code: str, key: str, language: str) -> AcceptResult:
    """Accept a finding in the one document that has its key."""
    language = normalize_tag(language)
    if code not in CODES:
        advice = did_you_mean(code, CODES) or f"; those that can are {', '.join(CODES)}"
        raise RailmlI18nError("usage", f"{quoted(code)} is no finding that can be accepted{advice}")
    options = documents[0] if len(documents) == 1 else _document_with(key, language, documents)
    options.run.journal.lock(options.directory)
    with Transaction(options.run.journal) as transaction:
        catalog = read_with_edits(Folder(options.directory).choose([language])[language], language)
        entries = _entries_with(key, catalog.live)
        if not entries:
            near = did_you_mean(key, (entry.key for entry in catalog.live if entry.key[:2] == key[:2]))
            raise RailmlI18nError("unknown-key", f"the catalog has no key {quoted(key)}{near}", catalog.file)
        entry = entries[0]
        if not entry.is_approved:
            message = f"{quoted(key)} has no approved translation, so it has no finding to accept; approve it first"
            raise RailmlI18nError("usage", message, catalog.file, entry.line)
        is_new = not Acceptances([entry]).covers(entry, code)
        if is_new:
            entry.comments += (tied_to(f"accept: {code}", entry.checksum),)
            refresh_header(catalog)
            write_catalog(catalog, transaction)
    return AcceptResult(catalog.file, entry.translation, is_new, (*catalog.diagnostics, *catalog.changes))


def _entries_with(key: str, live: Sequence[Entry]) -> list[Entry]:
    """Return the entry with this key, or else the repeats that `show` names by it, the approved ones first."""
    if entries := [entry for entry in live if entry.key == key]:
        return entries
    repeats = [entry for entry in live if has_key(entry, key)]
    if len({entry.translation for entry in repeats if entry.is_approved}) > 1:
        keys = ", ".join(entry.key for entry in repeats if entry.is_approved)
        raise RailmlI18nError("ambiguous", f"this text has several translations; name one of the keys {keys}")
    return sorted(repeats, key=lambda entry: not entry.is_approved)


def _document_with(key: str, language: str, documents: Sequence[FolderOptions]) -> FolderOptions:
    """Return the document that has an approved translation under this key, or else the one that has the key."""
    with_the_key, found = [], []
    for options in documents:
        path = Folder(options.directory).paths.get(language)
        live = read_with_edits(path, language).live if path else []
        if entries := _entries_with(key, live):
            with_the_key.append(options)
            if entries[0].is_approved:
                found.append(options)
    if not with_the_key:
        raise RailmlI18nError("unknown-key", f"no document's catalog ({language}) has the key {quoted(key)}")
    if len(found) > 1:
        choices = choice_among(options.directory for options in found)
        raise RailmlI18nError("usage", f"several documents have the key {quoted(key)}; choose one with {choices}")
    return (found or with_the_key)[0]
