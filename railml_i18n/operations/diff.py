"""What passengers will see that they did not see last time."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from ..catalogs.differences import ChangeKind, TextDifference, differences
from ..diagnostics import Diagnostic
from ..po.folder import DEFAULT_DIRECTORY, Folder, target_languages
from ..po.reader import read_latest
from ..storage.files import StrPath
from .old_catalogs import OldCatalogs, old_catalogs
from .options import DocumentOptions


@dataclass(frozen=True, slots=True)
class TextChange:
    """`before` and `after` are the approved translation, or None. `count` is the number of entries.

    `key` and `line` lead to one of those entries in the `catalog`, unless the text is gone.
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


@dataclass(frozen=True, slots=True)
class DiffResult:
    changes: tuple[TextChange, ...]
    diagnostics: tuple[Diagnostic, ...]


def diff(old: StrPath, directory: StrPath = DEFAULT_DIRECTORY, *, languages: Iterable[str] = ()) -> DiffResult:
    """Compare the approved texts with those in the folder `old`, or if there is none, at that git revision."""
    return diff_with(old, [DocumentOptions(directory=directory, languages=languages)])


def diff_with(old: StrPath, documents: Sequence[DocumentOptions]) -> DiffResult:
    changes: list[TextChange] = []
    diagnostics: list[Diagnostic] = []
    for options in documents:
        folder = Folder(options.directory)
        named = target_languages(options.languages, diagnostics)
        folder.choose(named)
        with old_catalogs(old, options, documents) as before:
            diagnostics += [*folder.diagnostics, *before.notes()]
            for language in sorted(named or {*folder.paths, *before.folder.paths}):
                changes += _changes_in(language, before, folder, diagnostics)
    return DiffResult(tuple(changes), tuple(diagnostics))


def _changes_in(language: str, old: OldCatalogs, folder: Folder, diagnostics: list[Diagnostic]) -> Iterator[TextChange]:
    path, entries = folder.path_for(language), []
    if language in folder.paths:
        catalog = read_latest(path, language, allow_forbidden=True)
        diagnostics += catalog.diagnostics
        entries = catalog.live
    return (_change(found, language, str(path)) for found in differences(old.live_entries(language), entries))


def _change(found: TextDifference, language: str, catalog: str) -> TextChange:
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
    )
