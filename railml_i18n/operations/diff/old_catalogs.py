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
from ...storage.revisions import Revision
from ..shared.options import FolderOptions


@dataclass(frozen=True, slots=True)
class OldCatalogs:
    directory: Path
    folders: Sequence[Folder]
    """The folder itself, or those in it, if it is shared by now and has adopted them."""
    name: str
    """What to call the directory in messages, as one from git is only a temporary copy."""

    @classmethod
    def at(cls, directory: Path, name: str, options: FolderOptions) -> "OldCatalogs":
        folder = Folder(directory)
        inner = [Folder(path) for path in _folders_among(directory.rglob("*.po"))] if options.is_to_be_shared else []
        return cls(directory, [folder] if folder.paths else [own for own in inner if own.paths], name)

    @property
    def languages(self) -> set[str]:
        return {language for folder in self.folders for language in folder.paths}

    def live_entries(self, language: str) -> list[Entry]:
        paths = [folder.paths[language] for folder in self.folders if language in folder.paths]
        return [entry for path in paths for entry in self._read(path, language)]

    def _read(self, path: Path, language: str) -> list[Entry]:
        try:
            return read_with_edits(path, language, allow_forbidden=True).live
        except RailmlI18nError as error:
            cause, name = error.diagnostic, f"{self.name}/{path.relative_to(self.directory).as_posix()}"
            raise RailmlI18nError(cause.code, cause.message, name, cause.line) from error

    def notes(self, compared: Sequence[str], now: Folder) -> Iterator[Diagnostic]:
        """Say where the folder or a language has no counterpart."""
        messages = [] if self.languages else ["there are no catalogs here, so every approved text is new"]
        for language in sorted({*compared, *self.languages}) if self.languages else ():
            if language not in self.languages:
                messages.append(f"there is no catalog for {language} here, so every approved text in it is new")
            elif language not in now.paths:
                outcome = "its texts are listed as gone" if language in compared else "its texts are not listed"
                messages.append(f"{now.directory} no longer has a catalog for {language}; {outcome}")
            elif language not in compared:
                messages.append(f"the catalog for {language} is not compared, as this language is not chosen")
        return (Diagnostic("note", "no-catalog", message, self.name) for message in messages)


def _is_a_folder(old: StrPath) -> bool:
    return bool(os.fspath(old)) and os.path.isdir(old)  # noqa: PTH112 - never raises


@contextlib.contextmanager
def old_catalogs(old: StrPath, options: FolderOptions, project: Sequence[FolderOptions]) -> Iterator[OldCatalogs]:
    """Open the older catalogs of one of a project's folders."""
    if _is_a_folder(old):
        yield _copy_in(Path(old), options, project)
        return
    with os_errors("write", "<temporary folder>"), tempfile.TemporaryDirectory() as copy:
        Revision(os.fspath(old), Path(options.directory)).copy(".po", Path(copy))
        yield OldCatalogs.at(Path(copy), f"{old}:{options.folder_name}", options)


def _common_folder(project: Sequence[FolderOptions]) -> Path:
    return Path(os.path.commonpath([Path(options.directory).resolve() for options in project]))


def _places_in(old: Path, options: FolderOptions, common: Path) -> list[Path]:
    """Return where a folder's copy would be, if `old` is a copy of the project, or of a folder on the way to it."""
    directory = Path(options.directory).resolve()
    ways = [directory.name, ""] if directory == common else [directory.relative_to(common).as_posix()]
    return [old / way for way in (options.folder_name, *ways)]


def _copy_in(old: Path, options: FolderOptions, project: Sequence[FolderOptions]) -> OldCatalogs:
    common = _common_folder(project)
    # A folder outside the project has a name that leads out of its copy too.
    places = [path for path in _places_in(old, options, common) if path.resolve().is_relative_to(old.resolve())]
    for path in sorted(filter(Path.is_dir, places), key=lambda path: not Folder(path).paths):
        if (found := OldCatalogs.at(path, str(path), options)).folders:
            return found
    if len(project) > 1 and any(path.is_dir() for own in project for path in _places_in(old, own, common)):
        return OldCatalogs(places[-1], [], str(places[-1]))  # The folder is newer than the copy.
    message = f"this folder has no older catalogs of {options.directory}"
    if len(project) > 1:
        message += f"; name a copy of the whole project, or choose one document with {option('-d', 'directory=')}"
    raise RailmlI18nError("no-catalog", message, str(old))


def notes_on_departed_folders(old: StrPath, project: Sequence[FolderOptions]) -> Iterator[Diagnostic]:
    """Name the older folders of catalogs that stood beside those of the project, and are not compared."""
    parents = {Path(options.folder_name).parent for options in project} - {Path()}
    current = {Path(options.folder_name) for options in project}
    for parent in sorted(parents):
        if _is_a_folder(old):
            copy = Path(old, parent) if Path(old, parent).is_dir() else Path(old)
            files = [path.relative_to(copy) for path in copy.rglob("*.po")]
        else:
            files = list(map(Path, Revision(os.fspath(old), project[0].run.root / parent).files(".po")))
        for folder in (parent / own for own in _folders_among(files) if own != Path()):
            if not any(folder.is_relative_to(own) for own in current):
                message = "the project no longer has this folder; to list its texts, compare with merged files"
                yield Diagnostic("note", "no-catalog", message, f"{old}:{folder.as_posix()}")


def _folders_among(catalogs: Iterator[Path] | Sequence[Path]) -> list[Path]:
    return sorted({Folder.directory_of(path) for path in catalogs})
