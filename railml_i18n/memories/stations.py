"""The stations of a project's other documents and of its lists. They come from catalogs, so no document is parsed."""

import contextlib
import os
from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from ..catalogs.catalog import Catalog, Entry
from ..diagnostics import Diagnostic, RailmlI18nError
from ..formats.list_settings import Lists, description_of
from ..formats.records import Record, Request, direction_in
from ..languages.fit import Fit, fit
from ..model import STATION_KINDS, UNDETERMINED, StationName, is_station_name
from ..po import header
from ..po.folder import Folder
from ..po.reader import read_catalog, read_with_edits
from ..storage.files import StrPath, is_same_file, read_bytes


def names_in(entries: Iterable[Entry], file: str = "") -> Iterator[StationName]:
    """Yield the names of stations among entries. `file` is given for those of another document."""
    for entry in entries:
        context = entry.context
        if is_station_name(entry.key, entry.source, context):
            station = context.code or f"{file} {entry.text_id.station}"
            translation = entry.translation if entry.is_approved else ""
            yield StationName(station, entry.source, translation, context.code, entry.key.field.form, file)


def is_a_folder_of_catalogs(path: Path) -> bool:
    """Tell such a folder from a file, and from a GTFS feed that is unpacked."""
    return path.is_dir() and not (path / "translations.txt").is_file()


class ProjectStations:
    """Folders of catalogs and lists. Each is read once, however many documents ask for its stations.

    A file that cannot be read costs only its stations, and a warning.
    """

    def __init__(self, paths: Iterable[StrPath], lists: Lists | None) -> None:
        self._paths = list(map(Path, [paths] if isinstance(paths, str | os.PathLike) else paths))
        self._lists = lists
        self._names: dict[tuple[Path, str], list[StationName]] = {}
        self._unsaved: dict[str, Catalog] = {}
        self._records: dict[Path, list[Record]] = {}
        self._warnings: dict[Diagnostic, None] = {}

    @classmethod
    def of(cls, paths: Iterable[StrPath], lists: Lists | None) -> "ProjectStations":
        return paths if isinstance(paths, cls) else cls(paths, lists)

    def __iter__(self) -> Iterator[Path]:
        return iter(self._paths)

    def use_in_place_of_its_file(self, catalog: Catalog) -> None:
        self._unsaved[os.path.realpath(catalog.file)] = catalog

    def take_warnings(self) -> list[Diagnostic]:
        warnings, self._warnings = self._warnings, {}
        return list(warnings)

    def names_for(self, catalog: Catalog, own_directory: StrPath) -> Iterator[StationName]:
        """Yield the stations of all others, with their approved names in the catalog's language."""
        for path in self._paths:
            if not is_same_file(path, own_directory):
                if (path, catalog.language) not in self._names:
                    self._names[path, catalog.language] = []
                    with self._warning_of_errors():
                        self._names[path, catalog.language] = list(self._read(path, catalog))
                yield from self._names[path, catalog.language]

    @contextlib.contextmanager
    def _warning_of_errors(self) -> Iterator[None]:
        try:
            yield
        except RailmlI18nError as error:
            cause = error.diagnostic
            message = f"the stations in this file are not known to the checks: {cause.message}"
            self._warnings[Diagnostic("warning", "stations-unread", message, cause.file, cause.line)] = None

    def _read(self, path: Path, catalog: Catalog) -> Iterable[StationName]:
        if is_a_folder_of_catalogs(path):
            return _in_folder(Folder(path), catalog.language, self._unsaved)
        source_language = header.source_language(catalog) or UNDETERMINED
        if path not in self._records:
            languages = list(Folder.around(Path(catalog.file)).paths)
            request = Request([source_language], languages, description_of(path, self._lists), [])
            self._records[path] = _records_of_a_list(path / "translations.txt" if path.is_dir() else path, request)
        return _in_list(self._records[path], source_language, catalog.language, str(path))


def _in_folder(folder: Folder, language: str, unsaved: Mapping[str, Catalog]) -> list[StationName]:
    """Return the stations of another folder.

    The template adds the stations that the catalog leaves out, because they are named in its own language.
    """
    path, names = folder.paths.get(language), []
    if path and _has_stations(path):
        catalog = unsaved.get(os.path.realpath(path)) or read_with_edits(path, language, allow_forbidden=True)
        names = list(names_in(catalog.live, str(path)))
    template = folder.template
    if template.is_file() and (not path or f"Source language: {language}".encode() in read_bytes(template)):
        known = {name.written for name in names}
        entries = read_catalog(template, "").live if _has_stations(template) else []
        names += (name for name in names_in(entries, str(template)) if name.written not in known)
    return names


def _has_stations(catalog: Path) -> bool:
    """Tell that without parsing, as the catalog of a timetable may be large and have none."""
    data = read_bytes(catalog)
    return b"\0" in data[:100] or any(kind.encode() in data for kind in STATION_KINDS)


def _records_of_a_list(path: Path, request: Request) -> list[Record]:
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
