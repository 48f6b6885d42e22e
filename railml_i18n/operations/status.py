"""How far each language is translated."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..catalogs.queries.coverage import Coverage, Totals, coverage_of
from ..diagnostics import Diagnostic
from ..po.folder import Folder, target_languages
from ..po.reader import read_with_edits
from .shared.options import FolderOptions


@dataclass(frozen=True, slots=True)
class StatusResult:
    """`ok` is false where a language is below `min_percent`.

    For several folders, `totals` has each language over all of them, with each text counted once.
    """

    languages: tuple[Coverage, ...]
    diagnostics: tuple[Diagnostic, ...]
    ok: bool = True
    totals: tuple[Coverage, ...] = ()


def status_with(documents: Sequence[FolderOptions], min_percent: float | None) -> StatusResult:
    counts: list[Coverage] = []
    diagnostics: list[Diagnostic] = []
    totals: dict[str, Totals] = {}
    for options in documents:
        folder = Folder(options.directory)
        diagnostics += folder.diagnostics
        for language, path in folder.require(target_languages(options.languages, diagnostics)).items():
            catalog = read_with_edits(path, language)
            diagnostics += [*catalog.diagnostics, *catalog.changes]
            counts.append(coverage_of(catalog))
            if len(documents) > 1:
                totals.setdefault(language, Totals(language)).add(catalog)
    below = [
        Diagnostic("error", "min-percent", f"{found.percent:g}% translated, below {min_percent:g}%", found.catalog)
        for found in counts
        if min_percent and 100 * found.translated < min_percent * found.total
    ]
    return StatusResult(
        tuple(counts),
        (*diagnostics, *below),
        not below,
        tuple(totals[language].coverage() for language in sorted(totals)),
    )
