"""What translations are checked against. Every command gets it here, so that they all judge a text alike."""

import functools
from collections.abc import Sequence
from pathlib import Path

from ...catalogs.catalog import Catalog
from ...checks.finding import CheckSettings
from ...diagnostics import Diagnostic
from ...linguistics.terms import Terms
from ...model import Text, is_station_name
from ...po.folder import Folder
from ...storage.source import Source
from .glossaries import Glossaries
from .options import DocumentOptions
from .reading import read_with_catalogs


class SettingsForChecks:
    def __init__(self, options: DocumentOptions, folder: Folder, texts: Sequence[Text] | None = None) -> None:
        """Prepare for one folder. `texts` are the document's, if the command has read it."""
        self._options, self._folder, self.glossaries = options, folder, Glossaries(options, folder)
        self._project = options.run.stations
        self._stations_in_document = functools.cache(lambda: _stations_among(self._texts_of_the_document()))
        if texts is not None:
            stations = _stations_among(texts)
            self._stations_in_document = functools.cache(lambda: stations)

    def for_catalog(self, catalog: Catalog) -> CheckSettings:
        return self._with_terms(catalog, self.glossaries.terms_for(catalog))

    def for_holding_back(self, catalog: Catalog) -> CheckSettings:
        """Return the same settings without the glossary. It holds no text back, so it need not be read."""
        return self._with_terms(catalog, Terms())

    def _with_terms(self, catalog: Catalog, terms: Terms) -> CheckSettings:
        stations = self._project.index_for(catalog, self._folder, self._stations_in_document)
        return CheckSettings(catalog.language, self._options.limits, terms, stations)

    def _texts_of_the_document(self) -> Sequence[Text]:
        """Read the document, but only if a choice of texts may have kept its stations out of the catalogs."""
        options, path = self._options, self._options.document
        if not options.selection.selectors or not isinstance(path, str) or not Path(path).is_file():
            return ()
        with Source(path) as source:
            return read_with_catalogs(source, self._folder, options).texts

    def share_stations_of(self, catalog: Catalog) -> None:
        """Let the checks see a catalog as it is in memory, and not as it is in its file."""
        self._project.use_in_place_of_its_file(catalog)

    def remarks(self) -> list[Diagnostic]:
        """Say how the glossary and the other files were read, once all catalogs have been checked."""
        return [*self.glossaries.account(), *self.take_station_warnings()]

    def take_station_warnings(self) -> list[Diagnostic]:
        """Name the other files whose stations could not be read, since this was last asked."""
        return self._project.take_warnings()


def _stations_among(texts: Sequence[Text]) -> list[Text]:
    return [text for text in texts if is_station_name(text.key, text.source, text.context)]
