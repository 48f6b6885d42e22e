"""The stations of a project's documents and of its lists. They come from catalogs, so no document is parsed."""

import contextlib
import os
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from ..catalogs.catalog import Catalog, Entry
from ..diagnostics import Diagnostic, RailmlI18nError
from ..formats.list_settings import Lists, description_of
from ..formats.records import ReadRequest, Record, direction_in
from ..languages.fit import Fit, fit
from ..linguistics.station_index import KnownStations, StationIndex
from ..model import STATION_KINDS, UNDETERMINED, StationName, Text, is_station_name, station_id
from ..po import header
from ..po.folder import Folder
from ..po.reader import read_catalog, read_header, read_with_edits
from ..storage.files import StrPath, read_bytes

_FOLDERS_THAT_WORKERS_INDEX = 3


def names_in(entries: Iterable[Entry], file: str) -> Iterator[StationName]:
    """Yield the names of stations among the entries of a file."""
    for entry in entries:
        context = entry.context
        if context.kind in STATION_KINDS and is_station_name(entry.key, entry.source, context):
            station = context.code or f"{file} {entry.text_id.station}"
            translation = entry.translation if entry.is_approved else ""
            yield StationName(station, entry.source, translation, context.code, entry.key.field.form, file)


def is_a_folder_of_catalogs(path: StrPath) -> bool:
    """Tell such a folder from a file, and from a GTFS feed that is unpacked."""
    return Path(path).is_dir() and not Path(path, "translations.txt").is_file()


class ProjectStations:
    """The stations in folders of catalogs and in lists, indexed once for each language.

    A file that cannot be read costs only its stations, and a warning.
    """

    def __init__(self, paths: Iterable[StrPath], lists: Lists | None, documents: int) -> None:
        """Know the stations of `paths`, for a run on so many documents. Their folders are among the paths."""
        self._paths: dict[str, Path] = {}
        for path in paths:
            self._paths.setdefault(os.path.realpath(path), Path(path))
        self._lists, self._documents = lists, documents
        self._known: dict[str, KnownStations] = {}
        self._unsaved: dict[str, Catalog] = {}
        self._records: dict[Path, list[Record]] = {}
        self._warnings: dict[Diagnostic, None] = {}

    def use_in_place_of_its_file(self, catalog: Catalog) -> None:
        self._unsaved[os.path.realpath(catalog.file)] = catalog

    def take_warnings(self) -> list[Diagnostic]:
        warnings, self._warnings = self._warnings, {}
        return list(warnings)

    def index_for(self, catalog: Catalog, folder: Folder, texts: Callable[[], Iterable[Text]]) -> StationIndex:
        """Return the stations as this catalog sees them. `texts` gives those of its document."""
        directory = self._paths[os.path.realpath(folder.directory)]
        own_file = directory / Path(catalog.file).relative_to(folder.directory)

        def in_document() -> Iterator[StationName]:
            with self._warning_of_errors():
                for text in texts():
                    translation = text.translations.get(catalog.language, "")
                    yield StationName(station_id(text.key, text.context), text.source, translation)

        return StationIndex(lambda: self._known_for(catalog, is_whole=True), str(own_file), in_document)

    def index_before_forking(self, catalogs: Mapping[str, Path]) -> None:
        """Index the stations for these languages now, if the workers of many folders would each do it again."""
        if self._documents > _FOLDERS_THAT_WORKERS_INDEX:
            for language, path in catalogs.items():
                self._known_for(replace(read_header(path), language=language), is_whole=False)

    def _known_for(self, catalog: Catalog, is_whole: bool) -> KnownStations:
        """Return the stations in a catalog's language. If the catalog `is_whole`, its file is not read again."""
        if catalog.language not in self._known:
            if self._documents == 1:
                self._known.clear()  # Nobody will ask for the earlier language again.
            in_memory = self._unsaved | ({os.path.realpath(catalog.file): catalog} if is_whole else {})
            names: list[StationName] = []
            for path in sorted(self._paths.values(), key=lambda path: not is_a_folder_of_catalogs(path)):
                with self._warning_of_errors():
                    names += self._names_in(path, catalog, in_memory)
            self._known[catalog.language] = KnownStations(names)
        return self._known[catalog.language]

    @contextlib.contextmanager
    def _warning_of_errors(self) -> Iterator[None]:
        try:
            yield
        except RailmlI18nError as error:
            cause = error.diagnostic
            message = f"the stations in this file are not known to the checks: {cause.message}"
            self._warnings[Diagnostic("warning", "stations-unread", message, cause.file, cause.line)] = None

    def _names_in(self, path: Path, catalog: Catalog, in_memory: Mapping[str, Catalog]) -> Iterator[StationName]:
        if is_a_folder_of_catalogs(path):
            return _in_folder(Folder(path), catalog.language, in_memory)
        source_language = header.source_language(catalog) or UNDETERMINED
        if path not in self._records:
            languages = list(Folder.around(Path(catalog.file)).paths)
            request = ReadRequest([source_language], languages, description_of(path, self._lists), [])
            self._records[path] = _records_of_a_list(path / "translations.txt" if path.is_dir() else path, request)
        return _in_list(self._records[path], source_language, catalog.language, str(path))


def _in_folder(folder: Folder, language: str, in_memory: Mapping[str, Catalog]) -> Iterator[StationName]:
    """Yield the stations of a folder.

    The template adds the stations that the catalog leaves out, because they are named in its own language.
    """
    path, names = folder.paths.get(language), []
    if path and (catalog := in_memory.get(os.path.realpath(path))):
        names = list(names_in(catalog.live, str(path)))
    elif path and _has_stations(path):
        names = list(names_in(read_with_edits(path, language, allow_forbidden=True).live, str(path)))
    yield from names
    template = folder.template
    if template.is_file() and (not path or f"Source language: {language}".encode() in read_bytes(template)):
        known = {name.written for name in names}
        entries = read_catalog(template, "").live if _has_stations(template) else []
        yield from (name for name in names_in(entries, str(template)) if name.written not in known)


def _has_stations(catalog: Path) -> bool:
    """Tell that without parsing, as the catalog of a timetable may be large and have none."""
    data = read_bytes(catalog)
    return b"\0" in data[:100] or any(kind.encode() in data for kind in STATION_KINDS)


def _records_of_a_list(path: Path, request: ReadRequest) -> list[Record]:
    """Return nothing for any other memory: only its codes show that a table lists stations."""
    from ..formats import detect
    from ..formats.input_file import InputFile

    file = InputFile(path)
    if (found := detect.format_of(file)) and not found.may_list_stations:
        return []
    listing = detect.read_records(file, request)
    return list(listing.records) if listing.has_codes else []


def _in_list(records: Iterable[Record], source_language: str, language: str, file: str) -> Iterator[StationName]:
    from ..formats.records import PLAIN_NAME
    from .statuses import is_final

    for record in records:
        direction, translation = direction_in(tuple(record.texts), source_language, language), ""
        if direction and direction.fit >= Fit.HOME and is_final(record.status_in(direction.target)):
            translation = record.texts[direction.target]
        tags = [tag for tag in record.texts if tag == PLAIN_NAME or fit(tag, source_language)]
        names = [name for tag in (direction.sources if direction else tags) for name in record.texts[tag].split(";")]
        if record.codes:
            approved = "" if ";" in translation else translation
            yield from (
                StationName(record.codes[0], name.strip(), approved, file=file, is_listed=True) for name in names
            )
