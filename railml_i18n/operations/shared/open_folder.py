"""A folder of catalogs while a command compares its documents with it."""

from collections.abc import Iterable, Iterator, Mapping
from pathlib import Path

from ...catalogs.catalog import Catalog
from ...catalogs.queries.indexes import CatalogIndex
from ...diagnostics import RailmlI18nError
from ...document.reader import Document
from ...model import STATION_KINDS, Text, is_station_name
from ...po.folder import Folder, how_to_adopt
from ...po.reader import read_with_edits, remembered_choices
from ...storage.xml_file import XmlFile
from ...workers import workers_for
from .options import DocumentOptions, FolderOptions
from .reading import DocumentReader
from .run import one_at_a_time


class OpenFolder:
    """For one document, a catalog is dropped before the next is read. For several, each is read once and kept."""

    def __init__(self, options: FolderOptions, allow_forbidden: bool = False) -> None:
        self.options, self.folder = options, Folder(options.directory)
        self.reader = DocumentReader(options, self.folder)
        self.keeps_catalogs = len(options.documents) > 1
        self._allow_forbidden = allow_forbidden
        self._kept: dict[str, CatalogIndex] = {}

    def read_to_look_up(self, xml_file: XmlFile, options: DocumentOptions, with_all_uses: bool = False) -> Document:
        """Read a document whose texts are to be looked up in the catalogs."""
        if self.options.is_to_be_shared:
            refuse_id_keys(self.folder)
        return self.reader.read(xml_file, options, with_all_uses)

    def index_of(self, language: str) -> CatalogIndex:
        if (index := self._kept.get(language)) is None:
            path = self.folder.paths[language]
            index = CatalogIndex(read_with_edits(path, language, allow_forbidden=self._allow_forbidden))
            if self.keeps_catalogs:
                self._kept[language] = index
        return index

    def use_in_place_of_its_file(self, catalog: Catalog) -> None:
        """Let lookups and checks see a catalog as it is in memory."""
        self._kept[catalog.language] = CatalogIndex(catalog)
        self.options.run.stations.use_in_place_of_its_file(catalog)

    def workers_for(self, catalogs: Mapping[str, Path], needs_stations: bool) -> int:
        """Return how many workers are to share these catalogs. What a worker has read cannot be kept."""
        workers = 0 if self.keeps_catalogs else workers_for(catalogs.values(), self.options.run.jobs)
        if workers and needs_stations:
            self.options.run.stations.index_before_forking(catalogs)
        return workers

    def stations_in(self, documents: Iterable[DocumentOptions]) -> list[Text]:
        """Read these documents for the names of their stations."""
        return distinct_stations(text for document in one_at_a_time(documents) for text in self._texts_of(document))

    def _texts_of(self, document: DocumentOptions) -> Iterator[Text]:
        with XmlFile(document.required_document) as xml_file:
            yield from self.reader.read(xml_file, document).texts


def refuse_id_keys(folder: Folder) -> None:
    """Refuse to use id keys for several documents, whose ids have nothing to do with each other."""
    if folder.paths and remembered_choices(folder).keys == "id":
        message = (
            "this folder has id keys, so it serves one document. To share it, run "
            f"{how_to_adopt(folder.directory)}; or else give each document a folder of its own"
        )
        raise RailmlI18nError("id-keys", message, str(folder.directory))


def distinct_stations(texts: Iterable[Text]) -> list[Text]:
    of_stations = (text for text in texts if text.context.kind in STATION_KINDS)
    names = (text for text in of_stations if is_station_name(text.key, text.source, text.context))
    return list({(text.source, text.context.code or text.key.owner): text for text in names}.values())
