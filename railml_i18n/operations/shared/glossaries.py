"""The glossary of a run: given as a table of terms, or as a file that is read once for all languages."""

import os
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from ...catalogs.catalog import Catalog
from ...diagnostics import Diagnostic
from ...formats.input_file import InputFile
from ...formats.list_settings import description_of
from ...formats.records import Listing, ReadRequest, Record, direction_in
from ...languages import normalize_tag
from ...languages.fit import Fit, fit
from ...linguistics.terms import Terms
from ...memories.account import RowTally, account_of
from ...memories.statuses import is_forbidden
from ...model import UNDETERMINED
from ...po import header
from ...po.folder import Folder
from .options import DocumentOptions


class Glossaries:
    def __init__(self, options: DocumentOptions, folder: Folder) -> None:
        self._glossary, self._lists, self._languages = options.glossary or {}, options.lists, list(folder.paths)
        self._listing: Listing | None = None
        self._records: list[Record] = []
        self._tallies: dict[str, RowTally] = {}
        self._diagnostics: list[Diagnostic] = []

    def terms_for(self, catalog: Catalog) -> Terms:
        return self._terms_between(header.source_language(catalog), catalog.language)

    def count_terms(self, source_language: str | None, language: str) -> None:
        """Bring a language into the account of a file, if only a worker has asked for its terms."""
        if isinstance(self._glossary, str | os.PathLike) and language not in self._tallies:
            self._terms_between(source_language, language)

    def _terms_between(self, source_language: str | None, language: str) -> Terms:
        """Return the terms for one language, and count them for the account."""
        if not isinstance(self._glossary, str | os.PathLike):
            return _given_terms(self._glossary, language)
        source_language = source_language or UNDETERMINED
        if self._listing is None:
            self._read(Path(self._glossary), source_language)
        terms, tally = Terms(), RowTally()
        tally.used.update(allowed=0, forbidden=0)
        for record in self._records:
            _add_term(record, source_language, language, terms, tally)
        self._tallies[language] = tally
        return terms

    def account(self) -> Iterator[Diagnostic]:
        """Say what a file has given, once the terms for all catalogs have been asked for."""
        yield from self._diagnostics
        if self._listing:
            yield from account_of(str(self._glossary), "glossary", self._listing, len(self._records), self._tallies)

    def _read(self, path: Path, source_language: str) -> None:
        from ...formats.detect import read_records

        description = description_of(path, self._lists)
        request = ReadRequest([source_language], self._languages, description, self._diagnostics, is_glossary=True)
        self._listing = read_records(InputFile(path), request)
        self._records = list(self._listing.records)
        self._diagnostics += (
            Diagnostic("warning", "bad-text", f"not used: {record.fault}", str(path), record.line)
            for record in self._records
            if record.fault
        )


def _given_terms(glossary: Mapping[str, Mapping[str, str | Sequence[str]]], language: str) -> Terms:
    """Return the terms of the configuration for one language.

    The table that fits best has the last word on a term, so `fr-CH` can differ from `fr`.
    """
    tables = sorted(
        ((fit(normalize_tag(spelling), language), table) for spelling, table in glossary.items()),
        key=lambda pair: pair[0],
    )
    terms = Terms()
    for how_well, table in tables:
        if how_well >= Fit.HOME:
            for source, words in table.items():
                terms.term(source).allowed = [words] if isinstance(words, str) else list(words)
    return terms


def _add_term(record: Record, source_language: str, language: str, terms: Terms, tally: RowTally) -> None:
    direction = direction_in(tuple(record.texts), source_language, language)
    if record.fault:
        tally.leave_out("it is damaged", record.line)
    elif direction is None:
        tally.leave_out(f"there is no term in {language}", record.line)
    elif direction.fit < Fit.HOME:
        tally.leave_out(f"it was made for {direction.target}", record.line)
    elif not direction.sources:
        tally.leave_out(f"there is no term in {source_language}", record.line)
    else:
        status = record.status_in(direction.target)
        is_banned = is_forbidden(status) or status.lower() == "rejected"
        tally.used["forbidden" if is_banned else "allowed"] += 1
        for source in _values(record.texts[direction.sources[0]]):
            term = terms.term(source)
            (term.forbidden if is_banned else term.allowed).extend(_values(record.texts[direction.target]))


def _values(cell: str) -> list[str]:
    return [value.strip() for value in cell.split(";") if value.strip()]
