"""What translations are checked against. Every command gets it here, so that they all judge a text alike."""

import functools
from collections.abc import Sequence

from ...catalogs.catalog import Catalog
from ...catalogs.history import History
from ...checks.finding import CheckSettings
from ...diagnostics import Diagnostic
from ...linguistics.terms import Terms
from ...model import Text
from .glossaries import Glossaries
from .open_folder import OpenFolder


class SettingsForChecks:
    def __init__(self, opened: OpenFolder, stations: Sequence[Text] | None = None) -> None:
        """Prepare for one folder. `stations` are those of its documents, if the command has read them."""
        self._opened, self.glossaries = opened, Glossaries(opened.options, opened.folder)
        self._project = opened.options.run.stations
        self._stations = functools.cache(lambda: self._left_out_stations() if stations is None else stations)

    def for_catalog(self, catalog: Catalog) -> CheckSettings:
        return self._with_terms(catalog, self.glossaries.terms_for(catalog))

    def for_holding_back(self, catalog: Catalog) -> CheckSettings:
        """Return the same settings without the glossary. It holds no text back, so it need not be read."""
        return self._with_terms(catalog, Terms())

    def _with_terms(self, catalog: Catalog, terms: Terms) -> CheckSettings:
        stations = self._project.index_for(catalog, self._opened.folder, self._stations)
        return CheckSettings(catalog.language, self._opened.options.limits, terms, stations, History(catalog.entries))

    def _left_out_stations(self) -> list[Text]:
        """Read a document only if its choice of texts may have kept its stations out of the catalogs."""
        documents = self._opened.options.documents
        return self._opened.stations_in(own for own in documents if own.selection.selectors and own.is_a_file)

    def share_stations_of(self, catalog: Catalog) -> None:
        """Let the checks see a catalog as it is in memory, and not as it is in its file."""
        self._project.use_in_place_of_its_file(catalog)

    def diagnostics(self) -> list[Diagnostic]:
        """Say how the glossary and the other files were read, once all catalogs have been checked."""
        return [*self.glossaries.account(), *self.take_station_warnings()]

    def take_station_warnings(self) -> list[Diagnostic]:
        """Name the other files whose stations could not be read, since this was last asked."""
        return self._project.take_warnings()
