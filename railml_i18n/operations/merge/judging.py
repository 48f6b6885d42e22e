"""Which translations a merge takes for one document. Every command that says so asks here."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ...catalogs.catalog import Entry
from ...catalogs.queries.indexes import DocumentTexts
from ...catalogs.queries.lookup import Lookup, look_up, look_up_without_a_document
from ...diagnostics import Diagnostic
from ...model import Text
from ..shared.open_folder import OpenFolder, distinct_stations
from ..shared.options import DocumentOptions

if TYPE_CHECKING:
    from .holding_back import Verdicts


class Judge:
    """Looks the texts up, and under `checked` holds back what fails a check. Without `texts`, it judges entries."""

    def __init__(
        self, opened: OpenFolder, options: DocumentOptions, texts: Sequence[Text] | None, verdicts: "Verdicts"
    ) -> None:
        self._opened, self._options, self._verdicts, self._checks = opened, options, verdicts, None
        self.texts = DocumentTexts(texts or (), options.selection)
        if options.checked:
            from ..shared.check_settings import SettingsForChecks  # It brings all the checks.

            self._checks = SettingsForChecks(opened, None if texts is None else distinct_stations(texts))

    def look_up(self, language: str) -> tuple[Lookup, list[Diagnostic]]:
        """Return the lookup, and a warning for each translation that is held back."""
        lookup = look_up(self.texts, self._opened.index_of(language))
        verdicts = self._verdicts if self._opened.keeps_catalogs else {}
        return lookup, self._hold_back(lookup, verdicts if lookup.catalog.is_shared else None)

    def look_up_entries(self, language: str, template: Sequence[Entry]) -> tuple[list[Text], Lookup]:
        texts, lookup = look_up_without_a_document(template, self._opened.index_of(language))
        self._hold_back(lookup, None)
        return texts, lookup

    def _hold_back(self, lookup: Lookup, verdicts: "Verdicts | None") -> list[Diagnostic]:
        if self._checks is None:
            return []
        from .holding_back import hold_back

        return hold_back(lookup, self._checks.for_holding_back(lookup.catalog), self._options.limits, verdicts)

    def take_station_warnings(self) -> list[Diagnostic]:
        return self._checks.take_station_warnings() if self._checks else []
