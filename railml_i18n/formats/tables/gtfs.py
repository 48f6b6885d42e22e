"""The stop names of a GTFS feed: a ZIP file, a folder, or its `translations.txt`."""

import io
import zipfile
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

from ...diagnostics import RailmlI18nError
from ...languages import canonical_tag
from ...storage.archives import archive_errors, check_zip
from ...storage.files import os_errors
from ..input_file import InputFile
from ..records import PLAIN_NAME, Listing, Record, Request
from .cells import heading
from .list_table import cell_text, how_to_name_an_encoding
from .reader import Layout, read_tables

STOPS, TRANSLATIONS = "stops.txt", "translations.txt"
# The standard's form, and the older one of Google's extension.
_HEADERS = ({"table_name", "field_name", "language", "translation"}, {"trans_id", "lang", "translation"})

CellsByHeading = dict[str, str]
Names = dict[str, tuple[int, dict[str, str]]]
"""By a stop's id or name, the first line about it and its names by language."""


def is_feed(file: InputFile) -> bool:
    if not file.head.startswith(b"PK"):
        first_line = file.head.partition(b"\n")[0].decode("utf-8", "replace")
        return _is_translations({heading(cell.strip(' "\r\ufeff')) for cell in first_line.split(",")})
    with archive_errors(file.name), os_errors("read", file.name), file.open() as stream:
        return any(PurePosixPath(name).name == STOPS for name in zipfile.ZipFile(stream).namelist())


def read(file: InputFile, request: Request) -> Listing:
    parts = _parts_of(file)
    if TRANSLATIONS not in parts:
        return Listing([], "stop", [f"a GTFS feed without {TRANSLATIONS}"], is_list=True)
    by_id, by_name = _translations(_rows(parts[TRANSLATIONS], {"translation"}, file, request))
    if STOPS not in parts:
        records = [Record(names, line, (stop_id,)) for stop_id, (line, names) in by_id.items()]
        records += [Record({**names, PLAIN_NAME: name}, line) for name, (line, names) in by_name.items()]
        columns = [f"GTFS stop names, without the {STOPS} that links ids and names"]
        return Listing(records, "stop", columns, is_list=True, has_codes=bool(by_id))
    records = []
    for line, stop in _rows(parts[STOPS], {"stop_id", "stop_name"}, file, request):
        stop_id, name = stop.get("stop_id", ""), stop.get("stop_name", "")
        # A translation for the record goes before one for every stop of that name.
        names = by_name.get(name, (0, {}))[1] | by_id.get(stop_id, (0, {}))[1]
        codes = tuple(filter(None, (stop_id, stop.get("stop_code"))))
        records.append(Record({**names, PLAIN_NAME: name}, line, codes))
    columns = ['code from "stop_id" and "stop_code"', 'source from "stop_name"', f"languages from {TRANSLATIONS}"]
    return Listing(records, "stop", columns, is_list=True, has_codes=True)


def _is_translations(headings: set[str]) -> bool:
    return any(header <= headings for header in _HEADERS)


def _parts_of(file: InputFile) -> dict[str, InputFile]:
    if not file.head.startswith(b"PK"):
        stops = Path(file.name).with_name(STOPS)
        return {TRANSLATIONS: file} | ({STOPS: InputFile(stops)} if stops.is_file() else {})
    parts: dict[str, InputFile] = {}
    with archive_errors(file.name), os_errors("read", file.name), file.open() as stream:
        archive = zipfile.ZipFile(stream)
        check_zip(archive, stream.seek(0, io.SEEK_END), file.name)
        for member in sorted(archive.namelist(), key=len):
            if (name := PurePosixPath(member).name) in (STOPS, TRANSLATIONS) and name not in parts:
                parts[name] = InputFile(archive.read(member), f"{file.name}:{member}")
    return parts


def _rows(
    part: InputFile, required: set[str], feed: InputFile, request: Request
) -> Iterator[tuple[int, CellsByHeading]]:
    layout = Layout(lambda cells: required <= set(map(heading, cells)), lambda *_: False, how_to_name_an_encoding(feed))
    found = read_tables(part, layout, request.description.encoding, request.diagnostics)
    if found.error_if_misread:
        raise found.error_if_misread  # GTFS is always UTF-8.
    table = found.tables[0]
    if not table.header:
        raise RailmlI18nError("bad-table", f"this GTFS file has no column {min(required)}", part.name, 1)
    headings = list(map(heading, table.header))
    for number, cells in table.rows:
        if number in table.faults:
            raise RailmlI18nError("bad-table", table.faults[number], part.name, number)
        if any(cells):
            yield number, dict(zip(headings, map(cell_text, cells), strict=False))


def _translations(rows: Iterator[tuple[int, CellsByHeading]]) -> tuple[Names, Names]:
    by_id: Names = {}
    by_name: Names = {}
    for line, row in rows:
        is_stop_name = (row.get("table_name", "stops"), row.get("field_name", "stop_name")) == ("stops", "stop_name")
        language = canonical_tag(row.get("language") or row.get("lang", ""))
        if is_stop_name and language and row.get("translation"):
            stop_id, name = row.get("record_id"), row.get("field_value") or row.get("trans_id", "")
            _, names = by_id.setdefault(stop_id, (line, {})) if stop_id else by_name.setdefault(name, (line, {}))
            names.setdefault(language, row["translation"])
    return by_id, by_name
