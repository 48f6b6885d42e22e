"""What `diff` and `report --since` compare with: the configured outputs, other merged files, or older catalogs."""

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple

from ..config import Settings
from ..diagnostics import Diagnostic, RailmlI18nError
from ..operations.diff.of_documents import MergedFile
from ..operations.diff.run import Earlier
from ..operations.shared.options import DocumentOptions, FolderOptions
from ..storage.files import StrPath
from .paths import earlier_outputs, files_of, outputs_in
from .scope import Scope, as_path

LAST_MERGE = "the last merge"
_DOCUMENT_ENDINGS = (".xml", ".railml", ".railmlx", ".gz")


class _Document(NamedTuple):
    settings: Settings
    options: DocumentOptions
    folder: FolderOptions

    def as_merged_in(self, path: StrPath, is_sure: bool = True) -> MergedFile:
        return MergedFile(Path(path), self.options, self.folder, is_sure)


def earlier_state(old: StrPath | None, scope: Scope) -> Earlier:
    name = None if old is None else as_path(old, "earlier state")
    paths = [] if name is None else _merged_files_at(name)
    if name is not None and not paths:
        is_whole = (
            bool(scope.configuration.documents) and "directory" not in scope.given and not scope.are_documents_named
        )
        return Earlier(name, is_whole_project=is_whole)
    documents = [
        _Document(settings, options, folder)
        for listed, folder in zip(scope.settings, scope.folders, strict=True)
        for settings, options in zip(listed, folder.documents, strict=False)
    ]
    if not documents or not all(folder.documents for folder in scope.folders):
        message = "name older catalogs or a git revision; only a configuration with documents can compare merged files"
        raise RailmlI18nError("usage", message, name)
    scope.refuse_patterns_without_a_match()
    has_languages = "languages" in scope.given
    if name is not None:
        files = _paired(paths, documents, scope)
        if not files:
            raise RailmlI18nError("no-output", "this has only the outputs of other documents", name)
        if paths == [Path(name)] and files[0].is_its_output:
            return Earlier(
                name, files, has_languages, only_folder=replace(files[0].folder, documents=(files[0].document,))
            )
        message = f"no file in {name} is named like this document or its output"
        paired = {id(file.document) for file in files if file.is_its_output}
        lacking = [own for own in documents if id(own.options) not in paired] if len(documents) > 1 else []
        notes = [Diagnostic("note", "no-counterpart", message, str(own.settings.document)) for own in lacking]
        return Earlier(name, files, has_languages, notes)
    files, notes = _outputs_of(documents, scope)
    return Earlier(LAST_MERGE, files, has_languages, notes)


def _merged_files_at(name: str) -> list[Path]:
    """Return the document that is named, or those in a folder that has no catalogs."""
    if os.path.isfile(name):  # noqa: PTH113 - never raises
        if name.lower().endswith(".po"):
            raise RailmlI18nError("usage", "this is one catalog; name the folder that has it", name)
        return [Path(name)] if _is_a_document(Path(name)) else []
    if not name or not os.path.isdir(name) or any(Path(name).rglob("*.po")):  # noqa: PTH112
        return []
    return sorted(
        path for path in Path(name).rglob("[!.]*") if path.name.lower().endswith(_DOCUMENT_ENDINGS) and path.is_file()
    )


def _is_a_document(path: Path) -> bool:
    """Tell a document from a file that only happens to be named like a revision."""
    with path.open("rb") as file:
        start = file.read(200)
    return path.name.lower().endswith(_DOCUMENT_ENDINGS) or b"<" in start or start.startswith((b"PK", b"\x1f\x8b"))


def _outputs_of(documents: Sequence[_Document], scope: Scope) -> tuple[list[MergedFile], list[Diagnostic]]:
    files, notes, lacking = [], [], []
    for document in documents:
        if there := [Path(output) for output in outputs_in(document.settings) if os.path.isfile(output)]:  # noqa: PTH113
            files.append(document.as_merged_in(_oldest_first(there)[0]))
        else:
            lacking.append(document)
    guesses = earlier_outputs([document.settings for document in lacking], scope.configuration.documents)
    for document, guess in zip(lacking, guesses, strict=True):
        if guess:
            files.append(document.as_merged_in(guess, is_sure=False))
            notes.append(Diagnostic("note", "no-counterpart", f"{guess} is taken as the output of an earlier document"))
        else:
            outputs = outputs_in(document.settings)
            message = f"{outputs[0]} is not there" if outputs else "this document has no configured output"
            notes.append(Diagnostic("note", "no-counterpart", message, str(document.settings.document)))
    if not files:
        message = "no output of an earlier merge is there; name merged files, older catalogs or a git revision"
        raise RailmlI18nError("no-output", message, scope.configuration.file)
    return files, notes


def _oldest_first(paths: Sequence[Path]) -> list[Path]:
    """Each edition has all languages, so one stands for all. Where only some were renewed, that is the oldest."""
    return sorted(paths, key=lambda path: path.stat().st_mtime)


def _paired(paths: Sequence[Path], documents: Sequence[_Document], scope: Scope) -> list[MergedFile]:
    """Give each file the document whose output it is named like, and leave out those of documents not chosen."""
    by_name: dict[str, list[_Document]] = {}
    for document in documents:
        for name in {Path(path).name for path in (*outputs_in(document.settings), str(document.settings.document))}:
            by_name.setdefault(name, []).append(document)
    of_others = {Path(path).name for path in files_of(scope.configuration.documents)} - by_name.keys()
    files, served = [], set()
    for path in _oldest_first(paths):
        named = by_name.get(path.name, [])
        if len(named) != 1:
            files += [] if path.name in of_others else [(named or documents)[0].as_merged_in(path, is_sure=False)]
        elif id(named[0]) not in served:  # Another edition has nothing more to say.
            served.add(id(named[0]))
            files.append(named[0].as_merged_in(path))
    return sorted(files, key=lambda file: file.path)
