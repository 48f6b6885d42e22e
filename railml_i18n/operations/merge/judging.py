"""Which translations a merge takes for one document. Every command that says so asks here."""

from collections.abc import Sequence
from typing import TYPE_CHECKING

from ...catalogs import no_translation
from ...catalogs.catalog import Entry
from ...catalogs.queries.indexes import DocumentTexts
from ...catalogs.queries.lookup import Failure, Lookup, look_up, look_up_without_a_document
from ...diagnostics import Diagnostic, RailmlI18nError
from ...document.reader import Document
from ...model import Text
from ...storage import limits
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
        warnings = _hold_back_what_is_no_translation(lookup)
        if self._checks is None:
            return warnings
        from .holding_back import hold_back

        return warnings + hold_back(
            lookup, self._checks.for_holding_back(lookup.catalog), self._options.limits, verdicts
        )

    def take_station_warnings(self) -> list[Diagnostic]:
        return self._checks.take_station_warnings() if self._checks else []


def error_of_version(read: Document) -> RailmlI18nError | None:
    """Return the error with which a merge refuses a document of railML 2.0."""
    if "2.0" not in read.versions:
        return None
    message = "railML 2.0 has no place for translations, so nothing is merged; export the data as railML 2.1 or later"
    return RailmlI18nError("railml-2.0", message, read.name, read.versions["2.0"])


def refuse_unreadable(lookup: Lookup) -> None:
    """Refuse a translation with which the merged document could not be read again."""
    for text, translation in lookup.approved.items():
        if len(translation) > limits.TEXT_LENGTH:
            entry = lookup.entry_of[text]
            message = (
                f"the translation of {entry.key} is longer than the limit of {limits.TEXT_LENGTH:,} characters, so "
                "the merged document could not be read again; shorten it"
            )
            raise RailmlI18nError("limit", message, lookup.catalog.file, entry.line)


def _hold_back_what_is_no_translation(lookup: Lookup) -> list[Diagnostic]:
    """Do that whether or not the merge is checked. What the document itself has is no doing of the merge."""
    catalog, warnings = lookup.catalog, {}
    suspects = set(filter(no_translation.may_be_none, {entry.translation for entry in lookup.entry_of.values()}))
    for text, entry in lookup.entry_of.items():
        if entry.translation in suspects:
            why = no_translation.why_no_translation(entry.translation, entry.source, entry.is_station)
            is_new = text.translations.get(catalog.language) != lookup.approved[text]
            if why and is_new and not lookup.index.acceptances.covers(entry, no_translation.CODE):
                del lookup.approved[text]
                lookup.failed[text] = Failure(no_translation.CODE, why)
                message = f"this is held back, because {why}; correct it, or accept the finding"
                warnings[entry] = Diagnostic(
                    "warning", no_translation.CODE, message, catalog.file, entry.line, entry.key
                )
    return list(warnings.values())
