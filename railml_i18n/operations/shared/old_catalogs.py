"""The catalogs that `diff` and `report --since` compare with: an older folder, or a git revision."""

import contextlib
import os
import tempfile
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from ...catalogs.catalog import Entry
from ...diagnostics import Diagnostic, RailmlI18nError, option
from ...po.folder import Folder
from ...po.reader import read_with_edits
from ...storage.files import StrPath, os_errors
from ...storage.revisions import copy_from_revision
from .options import FolderOptions


@dataclass(frozen=True, slots=True)
class OldCatalogs:
    folder: Folder
    name: str
    """What to call the folder in messages, as one from git is only a temporary copy."""

    def live_entries(self, language: str) -> list[Entry]:
        if not (path := self.folder.paths.get(language)):
            return []
        try:
            return read_with_edits(path, language, allow_forbidden=True).live
        except RailmlI18nError as error:
            cause, name = error.diagnostic, f"{self.name}/{path.relative_to(self.folder.directory).as_posix()}"
            raise RailmlI18nError(cause.code, cause.message, name, cause.line) from error

    def notes(self) -> list[Diagnostic]:
        message = "there are no catalogs here, so every approved text is new"
        return [] if self.folder.paths else [Diagnostic("note", "no-catalog", message, self.name)]


@contextlib.contextmanager
def old_catalogs(old: StrPath, options: FolderOptions, project: Sequence[FolderOptions]) -> Iterator[OldCatalogs]:
    """Open the older catalogs of one of a project's documents."""
    if os.fspath(old) and Path(old).is_dir():
        folder = _folder_in(Path(old), options, project)
        yield OldCatalogs(folder, str(folder.directory))
        return
    with os_errors("write", "<temporary folder>"), tempfile.TemporaryDirectory() as copy:
        copy_from_revision(os.fspath(old), Path(options.directory), ".po", Path(copy))
        yield OldCatalogs(Folder(copy), f"{old}:{options.folder_name}")


def _folder_in(old: Path, options: FolderOptions, project: Sequence[FolderOptions]) -> Folder:
    """Find a document's older catalogs.

    `old` may be a copy of the folder of catalogs, of the one that holds all of the project's, or of the project.
    """

    def candidates(document: FolderOptions) -> list[Path]:
        return [old / Path(document.directory).resolve().relative_to(shared), old / document.folder_name]

    shared = os.path.commonpath([Path(document.directory).resolve() for document in project])
    for path in candidates(options):
        if path.is_dir() and (folder := Folder(path)).paths:
            return folder
    if len(project) > 1 and any(path.is_dir() for document in project for path in candidates(document)):
        return Folder(candidates(options)[0])  # The document is newer than the copy.
    message = f"this folder has no older catalogs of {options.directory}"
    if len(project) > 1:
        message += f"; name a copy of the whole project, or choose one document with {option('-d', 'directory=')}"
    raise RailmlI18nError("no-catalog", message, str(old))
