"""The folders and documents that a call works on, with the call's arguments laid over the configuration."""

import os
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import fields, replace
from pathlib import Path
from typing import Any, NamedTuple

from ..config import Configuration, Settings
from ..diagnostics import Diagnostic, RailmlI18nError, Unused, option
from ..operations.shared.options import DocumentOptions, FolderOptions
from ..operations.shared.run import Run
from ..po.folder import Folder, target_languages
from ..storage.files import StrPath, is_same_file
from ..storage.writing import Journal
from ..storage.xml_file import DocumentInput, require_input
from .choosing import Configured, by_folder, common_settings, owner_of, refuse_several_folders
from .overrides import Overrides, given_in, overridden
from .paths import output_for, refuse_clashes, refuse_patterns_without_a_match

Documents = DocumentInput | Sequence[DocumentInput]

_TOLD_TO_OPERATIONS = [field.name for field in fields(DocumentOptions) if field.name != "run"]


class Call(NamedTuple):
    """What a method was given, and what it needs."""

    documents: Documents | None
    directory: StrPath | None
    overrides: Overrides
    needs_documents: bool = False
    exchanges_rows: bool = False


class Scope:
    """`folders` is what the operations are told, and `settings` has those of each folder's documents."""

    def __init__(self, configuration: Configuration, call: Call, journal: Journal, jobs: int | None) -> None:
        self.configuration, self.given = configuration, given_in(call.overrides)
        progress, stations_from = self.given.pop("progress", None), self.given.pop("stations_from", ())
        self._configured, self.are_documents_named = Configured(configuration), call.documents is not None
        if call.directory is not None:
            call = call._replace(directory=self._folder_meant(as_path(call.directory, "directory")))
            self.given["directory"] = call.directory
        chosen = [overridden(settings, self.given) for settings in self._chosen(call)]
        self.settings = list(by_folder(chosen).values())
        is_elsewhere = call.directory and call.exchanges_rows
        self._owner = owner_of(call.directory or "", configuration) if is_elsewhere else configuration
        everything = [*configuration.documents, *chosen]
        self.run = Run(
            journal=journal,
            progress=progress,
            jobs=jobs,
            root=self._owner.root,
            folders=[settings.directory for settings in chosen],
            other_folders=[*filter(os.path.isdir, (own.directory for own in configuration.documents)), *stations_from],
            memories=list(dict.fromkeys(path for settings in everything for path in settings.memory)),
            lists={path: table for settings in everything for path, table in settings.lists.items()},
        )
        self.folders = [self._folder_of(documents) for documents in self.settings]
        if call.needs_documents:
            self._refuse_missing_documents_and_clashes(chosen)

    def _folder_meant(self, directory: str) -> str:
        """Return a folder as it was named. One that is not there may be named as the configuration names it."""
        from_the_root = os.path.normpath(self.configuration.root / directory)
        return (
            from_the_root if not os.path.lexists(directory) and self._configured.in_folder(from_the_root) else directory
        )

    def _chosen(self, call: Call) -> list[Settings]:
        configured = self._configured
        if call.documents is not None:
            return [configured.settings_for(document, call.directory) for document in _listed(call.documents)]
        if in_folder := configured.in_folder(call.directory):
            return in_folder
        if call.needs_documents and configured.documents:
            refuse_several_folders(configured.documents)  # Else they all go to the folder that was named.
            return configured.documents
        return [configured.defaults]

    def _folder_of(self, documents: Sequence[Settings]) -> FolderOptions:
        common = self._values_of(common_settings(documents, Settings()))
        is_shared = len(documents) > 1 or any(settings.pattern for settings in documents)
        return FolderOptions(
            self.run,
            **common,
            documents=tuple(
                DocumentOptions(self.run, **self._values_of(own)) for own in documents if own.document is not None
            ),
            is_to_be_shared=is_shared or self._configured.is_shared(documents[0].directory),
            is_complete=not self.are_documents_named,
        )

    def _values_of(self, settings: Settings) -> dict[str, Any]:
        values = {name: getattr(settings, name) for name in _TOLD_TO_OPERATIONS}
        if settings.document is None:
            values["schema"] = self.given.get("schema")  # A configured one is for the calls that have a document.
        return values

    def _refuse_missing_documents_and_clashes(self, chosen: Sequence[Settings]) -> None:
        if chosen[0].document is None:
            raise RailmlI18nError("usage", "name the railML document, or list it in railml-i18n.toml")
        self.refuse_patterns_without_a_match()
        named = (
            own for own in self._configured.documents if isinstance(own.document, str) and isinstance(own.output, str)
        )
        self.refuse_clashes((own.document, output_for(own.document, own.output or "")) for own in named)

    def refuse_patterns_without_a_match(self) -> None:
        refuse_patterns_without_a_match((own for folder in self.settings for own in folder), self.configuration.file)

    def refuse_clashes(self, documents_and_outputs: Iterable[tuple[object, object]]) -> None:
        """Refuse outputs that meet. Documents with folders of their own may be merged one into the next."""
        refuse_clashes(documents_and_outputs, may_be_chained=not any(folder.is_to_be_shared for folder in self.folders))

    def refuse_several_folders(self) -> None:
        refuse_several_folders([documents[0] for documents in self.settings])

    def folders_with_their_languages(self) -> list[FolderOptions]:
        """Leave each folder with those of the named languages that it has, if every language is in some folder."""
        named = target_languages(self.folders[0].languages, []) if "languages" in self.given else []
        if not named:
            return self.folders
        own = [[tag for tag in named if tag in Folder(folder.directory).paths] for folder in self.folders]
        if {tag for tags in own for tag in tags} != set(named):
            return self.folders
        return [replace(folder, languages=tags) for folder, tags in zip(self.folders, own, strict=True) if tags]

    def other_folders(self) -> list[FolderOptions]:
        """Return the other folders of the project that has the chosen one."""
        folders = by_folder(self._owner.documents).values()
        return [
            self._folder_of(own) for own in folders if not is_same_file(own[0].directory, self.folders[0].directory)
        ]

    def warnings_of_other_folders(self) -> Iterator[Diagnostic]:
        """Name each document that goes to a folder which the configuration has for others."""
        for folder in self.folders:
            for options in folder.documents if self._configured.in_folder(folder.directory) else ():
                homes = [settings.directory for settings in self._configured.with_path(options.document)]
                if homes and not any(is_same_file(home, folder.directory) for home in homes):
                    message = (
                        f"the configuration has this document for {homes[0]}, and {folder.directory} for another; if "
                        "this was a mistake, run extract without a document, and the retired entries return"
                    )
                    yield Diagnostic("warning", "other-folder", message, str(options.document))

    def once_each(self, diagnostics: Iterable[Diagnostic]) -> tuple[Diagnostic, ...]:
        """Return the diagnostics of all documents without repetition.

        A limit on stations, or a list of them, need not fit the timetable. It is a mistake only if it fits no
        document or folder that has it.
        """
        documents = [options for folder in self.folders for options in folder.documents]
        if len(self.folders) == 1 and len(documents) < 2:
            return tuple(diagnostics)
        directories = {str(folder.directory) for folder in self.folders}
        of_documents, of_folders = (
            Counter(subject for own in listed for subject in _selectors_and_lists(own))
            for listed in (documents, self.folders)
        )
        kept: dict[Diagnostic, None] = {}
        for diagnostic in diagnostics:
            if isinstance(diagnostic, Unused):
                is_of_a_document = diagnostic.code == "unused-selector" and diagnostic.file not in directories
                waiting = of_documents if is_of_a_document else of_folders
                waiting[diagnostic.subject] -= 1
                if waiting[diagnostic.subject] > 0:
                    continue
            kept[diagnostic] = None
        return tuple(kept)


def no_destination(preview: str) -> RailmlI18nError:
    """Return the error for a call that would write, and has nowhere to. `preview` is the option that only shows."""
    destinations = option("-o OUT, --in-place", "output=, in_place=True")
    return RailmlI18nError("usage", f"say where the result goes: {destinations} or {preview}")


def _listed(given: Documents) -> list[DocumentInput]:
    """Return the named documents, each file once."""
    documents: list[Any] = list(given) if isinstance(given, list | tuple) else [given]
    if not documents:
        raise RailmlI18nError("usage", "the list of documents is empty")
    distinct: dict[object, DocumentInput] = {}
    for document in documents:
        require_input(document, "document")
        distinct.setdefault(
            os.path.realpath(document) if isinstance(document, str | os.PathLike) else id(document), document
        )
    return list(distinct.values())


def as_path(given: object, what: str) -> str:
    if not isinstance(given, str | os.PathLike):
        raise RailmlI18nError("usage", f"the {what} must be a path, not {type(given).__name__}")
    return str(os.fspath(given))


def _selectors_and_lists(options: DocumentOptions) -> set[str]:
    selectors = {selector.spelling for selector in (*options.selection.selectors, *options.limits.selectors)}
    return selectors | {str(Path(path)) for path in options.memory}
