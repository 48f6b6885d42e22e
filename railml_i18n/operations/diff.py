"""What passengers will see that they did not see last time."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..catalogs.catalog import Catalog, Entry
from ..catalogs.queries.differences import ChangeKind, TextDifference, differences
from ..diagnostics import Diagnostic
from ..po.folder import Folder, target_languages
from ..po.reader import read_with_edits
from ..storage.files import StrPath
from .shared.old_catalogs import OldCatalogs, old_catalogs
from .shared.open_folder import OpenFolder
from .shared.options import FolderOptions


@dataclass(frozen=True, slots=True)
class TextChange:
    """`before` and `after` are the approved translation, or None. `count` is the number of entries.

    `key` and `line` lead to one of those entries in the `catalog`, unless the text is gone. `error` says why a
    checked merge would hold the new translation back.
    """

    language: str
    source: str
    before: str | None
    after: str | None
    count: int
    kind: ChangeKind
    element: str
    catalog: str
    key: str | None
    line: int | None
    error: str | None


@dataclass(frozen=True, slots=True)
class DiffResult:
    changes: tuple[TextChange, ...]
    diagnostics: tuple[Diagnostic, ...]


def diff_with(old: StrPath, documents: Sequence[FolderOptions]) -> DiffResult:
    changes: list[TextChange] = []
    diagnostics: list[Diagnostic] = []
    for options in documents:
        folder = Folder(options.directory)
        named = target_languages(options.languages, diagnostics)
        folder.choose(named)
        with old_catalogs(old, options, documents) as before:
            diagnostics += [*folder.diagnostics, *before.notes()]
            for language in sorted(named or {*folder.paths, *before.folder.paths}):
                changes += _changes_in(language, before, options, diagnostics)
    return DiffResult(tuple(changes), tuple(diagnostics))


def _changes_in(
    language: str, old: OldCatalogs, options: FolderOptions, diagnostics: list[Diagnostic]
) -> list[TextChange]:
    folder = Folder(options.directory)
    path = folder.path_for(language)
    catalog = (
        read_with_edits(path, language, allow_forbidden=True)
        if language in folder.paths
        else Catalog(str(path), language)
    )
    diagnostics += catalog.diagnostics
    found = list(differences(old.live_entries(language), catalog.live))
    approved = [difference.entry for difference in found if difference.after is not None]
    errors = _errors_on(approved, catalog, options, folder) if approved else {}
    return [_change(difference, language, catalog.file, errors.get(difference.entry)) for difference in found]


def _errors_on(entries: Sequence[Entry], catalog: Catalog, options: FolderOptions, folder: Folder) -> dict[Entry, str]:
    from ..catalogs.approval.acceptances import Acceptances
    from ..checks.run import reasons_to_hold_back
    from .shared.check_settings import SettingsForChecks

    settings = SettingsForChecks(OpenFolder(options)).for_holding_back(catalog)
    return {
        entry: finding.message
        for entry, finding in reasons_to_hold_back(entries, Acceptances(catalog.entries), settings)
    }


def _change(found: TextDifference, language: str, catalog: str, error: str | None) -> TextChange:
    entry, is_gone = found.entry, found.kind == "gone"
    return TextChange(
        language=language,
        source=entry.source,
        before=found.before,
        after=found.after,
        count=found.entries,
        kind=found.kind,
        element=entry.context.kind,
        catalog=catalog,
        key=None if is_gone else str(entry.key),
        line=None if is_gone else entry.line,
        error=error,
    )
