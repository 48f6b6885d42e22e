"""What `--memory` names: other folders of catalogs, single PO files, TMX files, lists and GTFS feeds."""

import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from ..catalogs.catalog import Entry
from ..catalogs.memory import Memory, Uptake
from ..diagnostics import Diagnostic, RailmlI18nError, quoted
from ..formats import detect
from ..formats.input_file import InputFile
from ..formats.list_settings import Lists, description_of
from ..formats.records import Listing, ReadRequest
from ..formats.tables import gtfs
from ..languages import canonical_tag
from ..languages.fit import Fit, fit
from ..po import header
from ..po.folder import Folder, language_in_name
from ..po.reader import read_header, read_with_edits
from ..storage.files import StrPath
from .account import RowTally, account_of
from .matching import NO_SUCH_TEXT, Recall
from .wanted import WantedTexts


class _Reading(NamedTuple):
    """What the account of one file needs."""

    file: str
    listing: Listing
    rows: int
    tallies: Mapping[str, RowTally]


class Memories:
    """Each file is read once, and gets an account of what it gave."""

    def __init__(self, paths: Iterable[StrPath], lists: Lists | None) -> None:
        self._lists = lists
        self._catalogs: dict[Path, dict[str, Path]] = {}
        self._files: dict[Path, InputFile] = {}
        self._readings: list[_Reading] = []
        for path in map(Path, [paths] if isinstance(paths, str | os.PathLike) else paths):
            if (path / gtfs.TRANSLATIONS).is_file():
                self._files[path] = InputFile(path / gtfs.TRANSLATIONS)
            elif (path / gtfs.STOPS).is_file():
                message = f"this GTFS feed has no {gtfs.TRANSLATIONS}, so it has no translations"
                raise RailmlI18nError("bad-table", message, str(path))
            elif path.is_dir():
                self._catalogs[path] = Folder(path).require(())
            elif detect.format_of(file := InputFile(path)) is detect.PO:
                self._catalogs[path] = {_language_of(path): path}
            else:
                self._files[path] = file

    def read(self, wanted: WantedTexts, languages: Sequence[str], diagnostics: list[Diagnostic]) -> dict[str, Memory]:
        """Return what the memories have for the wanted texts, in each of these languages."""
        memories = {language: Memory() for language in languages}
        for path, catalogs in self._catalogs.items():
            self._readings.append(_read_catalogs(path, catalogs, wanted, memories, diagnostics))
        for path, file in self._files.items():
            request = ReadRequest(wanted.languages, languages, description_of(path, self._lists), diagnostics)
            self._readings.append(_read_file(file, request, wanted, memories))
        return memories

    def accounts(self, uptakes: Mapping[str, Uptake]) -> Iterator[Diagnostic]:
        """Say what became of the rows of each file. `uptakes` has the languages whose catalogs were updated."""
        for file, listing, rows, tallies in self._readings:
            for language, tally in tallies.items():
                tally.count_offers(uptakes.get(language))
            yield from account_of(file, "memory", listing, rows, tallies)


def _read_file(file: InputFile, request: ReadRequest, wanted: WantedTexts, memories: Mapping[str, Memory]) -> _Reading:
    listing = detect.read_records(file, request)
    recalls = {language: Recall(wanted, language, listing, file.name) for language in memories}
    count = 0
    for count, record in enumerate(listing.records, 1):
        if record.fault:
            request.diagnostics.append(
                Diagnostic("warning", "bad-text", f"not used: {record.fault}", file.name, record.line)
            )
        for recall in recalls.values():
            recall.take(record, count)
    for language, recall in recalls.items():
        memories[language].add(recall.finish())
        request.diagnostics += recall.diagnostics
    tallies = {language: recall.tally for language, recall in recalls.items()}
    return _Reading(file.name, replace(listing, records=()), count, tallies)


def _read_catalogs(
    path: Path,
    catalogs: Mapping[str, Path],
    wanted: WantedTexts,
    memories: Mapping[str, Memory],
    diagnostics: list[Diagnostic],
) -> _Reading:
    tallies, count = {}, 0
    for language, catalog_path in catalogs.items():
        if language not in memories:
            message = f"this file is not used, as there is no catalog for {quoted(language)}"
            diagnostics.append(Diagnostic("note", "unused-memory", message, str(catalog_path)))
            continue
        catalog = read_with_edits(catalog_path, language)
        diagnostics += catalog.diagnostics
        tallies[language], count = _tally_of(catalog.entries, wanted), count + len(catalog.entries)
        # An entry can serve only its own source, or a similar one.
        memories[language].entries += (
            entry for entry in catalog.entries if entry.is_approved or entry.source in wanted.all_sources
        )
    return _Reading(str(path), Listing((), "entry"), count, tallies)


def _tally_of(entries: Sequence[Entry], wanted: WantedTexts) -> RowTally:
    tally = RowTally()
    for entry in entries:
        if not entry.is_approved:
            tally.leave_out("it has no approved translation", entry.line)
        elif entry.source in wanted.all_sources or wanted.similar_to(entry.source):
            tally.offers.append((entry.line, [wanted.offer_of(entry)]))
        else:
            tally.leave_out(NO_SUCH_TEXT, entry.line)
    return tally


def _language_of(path: Path) -> str:
    """Return the language of a PO file: that of its name, unless its header says another."""
    named = language_in_name(path)
    language = canonical_tag(header.field(read_header(path), "Language")) or named
    if language is None:
        message = "neither the name nor the Language header tells which language this memory is in"
        raise RailmlI18nError("wrong-language", message, str(path))
    return named if named and fit(language, named) >= Fit.REGIONAL else language
