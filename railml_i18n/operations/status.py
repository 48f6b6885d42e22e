"""How far each language is translated."""

from collections.abc import Iterable
from dataclasses import dataclass

from ..catalogs.queries.coverage import Coverage, coverage_of
from ..diagnostics import Diagnostic
from ..po.folder import DEFAULT_DIRECTORY, Folder, target_languages
from ..po.reader import read_with_edits
from ..storage.files import StrPath


@dataclass(frozen=True, slots=True)
class StatusResult:
    languages: tuple[Coverage, ...]
    diagnostics: tuple[Diagnostic, ...]


def status(directory: StrPath = DEFAULT_DIRECTORY, *, languages: Iterable[str] = ()) -> StatusResult:
    """Count the entries of the catalogs of `languages`, or of all."""
    folder = Folder(directory)
    diagnostics, counts = folder.diagnostics, []
    for language, path in folder.require(target_languages(languages, diagnostics)).items():
        catalog = read_with_edits(path, language)
        diagnostics += [*catalog.diagnostics, *catalog.changes]
        counts.append(coverage_of(catalog))
    return StatusResult(tuple(counts), tuple(diagnostics))
