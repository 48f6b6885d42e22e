"""How far each language is translated."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from ..catalogs.queries.coverage import Coverage, Tally
from ..catalogs.sharing.keys import slot_of
from ..diagnostics import Diagnostic, counted
from .merge.forecast import Forecast, with_documents_if_readable
from .shared.options import FolderOptions
from .shared.run import one_at_a_time


@dataclass(frozen=True, slots=True)
class StatusResult:
    """`ok` is false where a language is below `min_percent`.

    For several folders, `totals` has each language over all of them, with each text counted once.
    """

    languages: tuple[Coverage, ...]
    diagnostics: tuple[Diagnostic, ...]
    ok: bool = True
    totals: tuple[Coverage, ...] = ()


def status_with(folders: Sequence[FolderOptions], min_percent: float | None) -> StatusResult:
    counts: list[Coverage] = []
    diagnostics: list[Diagnostic] = []
    totals: dict[str, Tally] = {}
    for options in one_at_a_time(folders):
        counted_here = with_documents_if_readable(options, lambda own: _count(own, len(folders) > 1), diagnostics)
        counts += counted_here.coverages
        diagnostics += counted_here.diagnostics
        for language, tally in counted_here.by_text.items():
            totals.setdefault(language, Tally()).add_all(tally)
    below = [
        Diagnostic("error", "min-percent", f"{found.percent:g}% translated, below {min_percent:g}%", found.catalog)
        for found in counts
        if min_percent and 100 * (found.translated - found.held_back) < min_percent * found.total
    ]
    in_all_folders = tuple(totals[language].coverage(language) for language in sorted(totals))
    return StatusResult(tuple(counts), (*diagnostics, *below), not below, in_all_folders)


@dataclass
class _Counts:
    """Of one folder. `by_text` is for the totals of several."""

    coverages: list[Coverage] = field(default_factory=list)
    by_text: dict[str, Tally] = field(default_factory=dict)
    diagnostics: dict[Diagnostic, None] = field(default_factory=dict)


def _count(options: FolderOptions, needs_totals: bool) -> _Counts:
    forecast, counts = Forecast(options, with_fallbacks=False), _Counts()
    forecast.opened.folder.require(())
    by_entry = {language: Tally() for language in forecast.paths}
    unextracted = {language: set[str]() for language in forecast.paths}
    counts.by_text = {language: Tally() for language in forecast.paths if needs_totals}
    for document in forecast:
        for language in document.languages:
            outcomes = document.outcomes(language)
            counts.diagnostics |= dict.fromkeys([*outcomes.catalog.diagnostics, *outcomes.catalog.changes])
            for outcome in outcomes:
                if entry := outcome.entry:
                    by_entry[language].add(entry.key, outcome)
                    if needs_totals:
                        counts.by_text[language].add(slot_of(entry), outcome)
                    if outcome.needs_extract:
                        unextracted[language].add(entry.key)
            del outcomes
    counts.diagnostics = dict.fromkeys(forecast.diagnostics) | counts.diagnostics
    for language, path in forecast.paths.items():
        counts.coverages.append(by_entry[language].coverage(language, str(path)))
        if keys := unextracted[language]:
            message = f"the missing include {counted(len(keys), 'text')} that the catalog has no entry for; run extract"
            counts.diagnostics[Diagnostic("note", "not-extracted", message, str(path))] = None
    return counts
