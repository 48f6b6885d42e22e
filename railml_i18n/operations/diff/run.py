"""What passengers will see that they did not see last time."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ...diagnostics import Diagnostic
from ...storage.files import StrPath
from ..shared.options import FolderOptions
from .changes import Found, TextChange
from .of_catalogs import compare_with_catalogs
from .of_documents import MergedFile, compare_with_documents
from .old_catalogs import notes_on_departed_folders


@dataclass(frozen=True, slots=True)
class DiffResult:
    """`since` names what was compared with.

    Beside merged documents, a new text that has no translation is one of the `changes`. Beside catalogs, those are
    only the approved translations, and it is in `untranslated`.
    """

    changes: tuple[TextChange, ...]
    diagnostics: tuple[Diagnostic, ...]
    untranslated: tuple[TextChange, ...] = ()
    since: str = ""


class Earlier(NamedTuple):
    """What to compare with: merged `files`, or without any the catalogs in the folder or revision `name`."""

    name: StrPath
    files: Sequence[MergedFile] = ()
    only_chosen_languages: bool = False
    notes: Sequence[Diagnostic] = ()
    is_whole_project: bool = False
    only_folder: FolderOptions | None = None
    """Where one file was named, the folder with just the document that it was merged from."""


def changes_since(earlier: Earlier, folders: Sequence[FolderOptions], diagnostics: list[Diagnostic]) -> list[Found]:
    diagnostics += earlier.notes
    if earlier.files:
        chosen = [earlier.only_folder] if earlier.only_folder else folders
        return list(compare_with_documents(earlier.files, chosen, earlier.only_chosen_languages, diagnostics))
    found = list(compare_with_catalogs(earlier.name, folders, diagnostics))
    diagnostics += notes_on_departed_folders(earlier.name, folders) if earlier.is_whole_project else ()
    return found


def diff_with(earlier: Earlier, folders: Sequence[FolderOptions]) -> DiffResult:
    diagnostics: list[Diagnostic] = []
    changes: list[TextChange] = []
    untranslated: list[TextChange] = []
    for change, *_ in changes_since(earlier, folders, diagnostics):
        (untranslated if change.kind == "untranslated" and not earlier.files else changes).append(change)
    return DiffResult(tuple(changes), tuple(diagnostics), tuple(untranslated), str(earlier.name))
