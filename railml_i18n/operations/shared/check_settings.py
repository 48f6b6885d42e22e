"""What translations are held to, put together for each catalog of a folder."""

from collections.abc import Iterator, Sequence

from ...catalogs.catalog import Catalog
from ...checks.finding import CheckSettings
from ...diagnostics import Diagnostic
from ...linguistics.station_index import StationIndex
from ...memories.stations import ProjectStations, names_in
from ...model import StationName, Text, is_station_name, station_id
from ...po.folder import Folder
from .glossaries import Glossaries
from .options import DocumentOptions


class SettingsForChecks:
    def __init__(self, options: DocumentOptions, folder: Folder, texts: Sequence[Text] = ()) -> None:
        """Prepare for one folder. `texts` are the document's, for the stations that a catalog leaves out."""
        self._options, self.glossaries = options, Glossaries(options, folder)
        self._stations = [text for text in texts if is_station_name(text.key, text.source, text.context)]
        self._project = ProjectStations.of(options.stations_from, options.lists)

    def for_catalog(self, catalog: Catalog) -> CheckSettings:
        stations = StationIndex(lambda: self._station_names(catalog))
        return CheckSettings(catalog.language, self._options.limits, self.glossaries.terms_for(catalog), stations)

    def share_stations_of(self, catalog: Catalog) -> None:
        """Let the checks of other documents see a catalog as it is in memory, and not as it is in its file."""
        self._project.use_in_place_of_its_file(catalog)

    def remarks(self) -> list[Diagnostic]:
        """Say how the glossary and the other files were read, once all catalogs have been checked."""
        return [*self.glossaries.account(), *self.take_station_warnings()]

    def take_station_warnings(self) -> list[Diagnostic]:
        """Name the other files whose stations could not be read, since this was last asked."""
        return self._project.take_warnings()

    def _station_names(self, catalog: Catalog) -> Iterator[StationName]:
        own = list(names_in(catalog.live))
        yield from own
        known = {name.written for name in own}
        for text in self._stations:
            if text.source not in known:
                translation = text.translations.get(catalog.language, "")
                yield StationName(station_id(text.key, text.context), text.source, translation)
        yield from self._project.names_for(catalog, self._options.directory)
