"""The names of the stations in a GTFS feed: a ZIP file, a folder, or its `translations.txt`."""

import io
import zipfile
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath

from ...diagnostics import Diagnostic, RailmlI18nError
from ...languages import canonical_tag, names_a_language
from ...languages.fit import fit
from ...storage.archives import archive_errors, check_zip
from ...storage.files import os_errors
from ..input_file import InputFile
from ..records import PLAIN_NAME, Listing, ReadRequest, Record
from .cells import Cell, heading, text_of
from .list_table import cell_text, how_to_name_an_encoding, is_a_text
from .reader import TableLayout, read_tables

STOPS, TRANSLATIONS, FEED_INFO = _PARTS = ("stops.txt", "translations.txt", "feed_info.txt")
# The standard's form, and the older one of Google's extension.
_HEADERS = ({"table_name", "field_name", "language", "translation"}, {"trans_id", "lang", "translation"})
# The values of `location_type`. The others are entrances, nodes and boarding areas.
_STOP_OR_PLATFORM, _STATION = ("", "0"), "1"

CellsByHeading = dict[str, str]


@dataclass(slots=True)
class _Translations:
    """What `translations.txt` has for one stop, or for one name."""

    first_line: int = 0
    by_language: dict[str, list[str]] = field(default_factory=dict)


def is_feed(file: InputFile) -> bool:
    if not file.head.startswith(b"PK"):
        first_line = file.head.partition(b"\n")[0].decode("utf-8", "replace")
        headings = {heading(cell.strip(' "\r\ufeff')) for cell in first_line.split(",")}
        return any(header <= headings for header in _HEADERS)
    with archive_errors(file.name), os_errors("read", file.name), file.open() as stream:
        return any(PurePosixPath(name).name == STOPS for name in zipfile.ZipFile(stream).namelist())


def read(file: InputFile, request: ReadRequest) -> Listing:
    return _Feed(file, request).read()


class _Feed:
    def __init__(self, file: InputFile, request: ReadRequest) -> None:
        self.file, self.request, self.parts = file, request, _parts_of(file)
        self.by_id: dict[str, _Translations] = {}
        self.by_name: dict[str, _Translations] = {}
        self.damaged: dict[str, set[str]] = {}
        """For each cell of a damaged row, which may be a stop's id or name, the languages that the row names."""

    def read(self) -> Listing:
        if TRANSLATIONS not in self.parts:
            return Listing([], "stop", [f"a GTFS feed without {TRANSLATIONS}"], is_list=True)
        self.read_translations()
        language = self.feed_language()
        stated = f"in {language}" if language else f"in a language that {FEED_INFO} does not state"
        if STOPS in self.parts:
            fallbacks = self.languages_with_a_fallback()
            records = list(self.stations(language, fallbacks))
            columns = ['code from "stop_id" and "stop_code"', f'source from "stop_name" {stated}']
            columns += [f"languages from {TRANSLATIONS}", "without platforms and entrances"]
            columns += (f'{tag} or else from "stop_name"' for tag in fallbacks)
        else:
            records = list(self.translations_alone(language))
            columns = [f"GTFS stop names {stated}, without the {STOPS} that links ids and names"]
        has_codes = STOPS in self.parts or bool(self.by_id)
        return Listing(
            records,
            "stop",
            columns,
            is_list=True,
            has_codes=has_codes,
            has_plain_names_in_main_language=False,
            file_of_lines=self.parts.get(STOPS, self.parts[TRANSLATIONS]).name,
        )

    def feed_language(self) -> str:
        """Return the language of `stop_name`, or "". A feed in `mul` has each name in a language of its own."""
        rows = self.rows(FEED_INFO, set()) if FEED_INFO in self.parts else ()
        tags = [canonical_tag(row.get("feed_lang", "")) for _, row in rows]
        return next((tag for tag in tags if tag and names_a_language(tag)), "")

    def languages_with_a_fallback(self) -> list[str]:
        """Return the languages in which, as the user says, a station without a translation keeps its `stop_name`."""
        columns = self.request.description.columns
        fallbacks = [role for role, names in columns.items() if canonical_tag(role) and "stop_name" in names]
        if len(fallbacks) < len(columns):
            message = 'GTFS fixes its columns, so columns can only name a fallback, as in fr = ["fr", "stop_name"]'
            self.request.diagnostics.append(Diagnostic("warning", "unused-columns", message, self.file.name))
        return fallbacks

    def read_translations(self) -> None:
        for line, row in self.rows(TRANSLATIONS, {"translation"}):
            is_stop_name = (row.get("table_name", "stops"), row.get("field_name", "stop_name")) == (
                "stops",
                "stop_name",
            )
            language = canonical_tag(row.get("language") or row.get("lang", ""))
            if is_stop_name and language and is_a_text(row.get("translation", ""), is_station=True):
                stop_id, name = row.get("record_id"), row.get("field_value") or row.get("trans_id", "")
                index, key = (self.by_id, stop_id) if stop_id else (self.by_name, name)
                index.setdefault(key, _Translations(line)).by_language.setdefault(language, []).append(
                    row["translation"]
                )

    def stations(self, language: str, fallbacks: Sequence[str]) -> Iterator[Record]:
        """Yield the stations, and the stops that belong to none.

        Many feeds give a station an id of their own making, and put the railway's code on a stop of the same name.
        """
        stops = list(self.rows(STOPS, {"stop_id", "stop_name"}))
        codes_of_parts: dict[tuple[str, str], list[str]] = {}
        for _, stop in stops:
            if stop.get("parent_station") and stop.get("location_type", "") in _STOP_OR_PLATFORM:
                codes_of_parts.setdefault((stop["parent_station"], stop.get("stop_name", "")), []).extend(_codes(stop))
        for line, stop in stops:
            stop_id, name = stop.get("stop_id", ""), stop.get("stop_name", "")
            if not stop.get("parent_station") and stop.get("location_type", "") in (*_STOP_OR_PLATFORM, _STATION):
                # A translation for the record goes before one for every stop of that name.
                own = self.by_id.get(stop_id, _Translations()).by_language
                names = self.by_name.get(name, _Translations()).by_language | own
                # Where a row was lost, a lesser name must not take its place.
                lost = {*self.damaged.get(stop_id, ()), *self.damaged.get(name, ())} - own.keys()
                kept = [tag for tag in fallbacks if not any(fit(other, tag) for other in (*names, *lost))]
                names = {tag: texts for tag, texts in names.items() if tag not in lost}
                codes = [*_codes(stop), *codes_of_parts.get((stop_id, name), ())]
                yield from _records(_stop_name(name, [language, *kept]) | names, line, codes)

    def translations_alone(self, language: str) -> Iterator[Record]:
        for stop_id, found in self.by_id.items():
            yield from _records(found.by_language, found.first_line, [stop_id])
        for name, found in self.by_name.items():
            yield from _records(_stop_name(name, [language]) | found.by_language, found.first_line, [])

    def rows(self, name: str, required: set[str]) -> Iterator[tuple[int, CellsByHeading]]:
        """Yield the rows of one file of the feed, and name the damaged ones."""
        part = self.parts[name]
        layout = TableLayout(
            lambda cells: required <= set(map(heading, cells)),
            lambda *_: False,
            how_to_name_an_encoding(self.file),
            may_end_in_empty_cells=True,
            has_one_line_rows=True,
        )
        found = read_tables(part, layout, self.request.description.encoding, self.request.diagnostics)
        if found.error_if_misread and required:
            raise found.error_if_misread  # GTFS is always UTF-8.
        table = found.tables[0]
        if not table.header and required:
            raise RailmlI18nError("bad-table", f"this GTFS file has no column {min(required)}", part.name, 1)
        headings = list(map(heading, table.header))
        for number, cells in table.rows:
            if number in table.faults:
                message = f"not used: {table.faults[number]}"
                self.request.diagnostics.append(Diagnostic("warning", "bad-text", message, part.name, number))
                if name == TRANSLATIONS:
                    self.note_as_damaged(cells)
            elif any(cells):
                yield number, dict(zip(headings, map(cell_text, cells), strict=False))

    def note_as_damaged(self, cells: Sequence[Cell]) -> None:
        pieces = [piece.strip().strip('"') for cell in cells for piece in text_of(cell).split(",")]
        languages = set(filter(None, map(canonical_tag, pieces)))
        for piece in filter(None, pieces):
            self.damaged.setdefault(piece, set()).update(languages)


def _parts_of(file: InputFile) -> dict[str, InputFile]:
    if not file.head.startswith(b"PK"):
        beside = (Path(file.name).with_name(name) for name in (STOPS, FEED_INFO))
        return {TRANSLATIONS: file} | {path.name: InputFile(path) for path in beside if path.is_file()}
    parts: dict[str, InputFile] = {}
    with archive_errors(file.name), os_errors("read", file.name), file.open() as stream:
        archive = zipfile.ZipFile(stream)
        check_zip(archive, stream.seek(0, io.SEEK_END), file.name)
        for member in sorted(archive.namelist(), key=len):
            if (name := PurePosixPath(member).name) in _PARTS and name not in parts:
                parts[name] = InputFile(archive.read(member), f"{file.name}:{member}")
    return parts


def _codes(stop: CellsByHeading) -> list[str]:
    return [code for code in (stop.get("stop_id"), stop.get("stop_code")) if code]


def _stop_name(name: str, languages: Sequence[str]) -> dict[str, list[str]]:
    """Return `stop_name` as the name in these languages, and as the one that riders see for want of another."""
    return {tag: [name] for tag in (PLAIN_NAME, *languages) if tag and is_a_text(name, is_station=True)}


def _records(names: Mapping[str, Sequence[str]], line: int, codes: Sequence[str]) -> Iterator[Record]:
    """Yield the record of a stop, and one more for each name that contradicts it, as a list would have them."""
    record = Record({tag: texts[0] for tag, texts in names.items()}, line, tuple(dict.fromkeys(codes)))
    yield record
    for tag, (first, *others) in names.items():
        yield from (
            record._replace(texts={**record.texts, tag: other}) for other in dict.fromkeys(others) if other != first
        )
