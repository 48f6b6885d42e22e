"""The documents that a call works on: what the configuration says, with the call's arguments laid over it."""

import contextlib
import os
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import fields, replace
from pathlib import Path
from typing import Any, TypedDict

from ..catalogs.update.keys import Keys
from ..config import Configuration, Settings, configuration_around
from ..diagnostics import Diagnostic, RailmlI18nError, Unused, option
from ..formats.list_settings import Lists
from ..model import Progress
from ..operations.shared.options import DocumentOptions, Glossary
from ..operations.shared.run import Run
from ..po.folder import choice_among
from ..storage.files import StrPath, is_same_file
from ..storage.source import DocumentInput, require_input
from ..storage.writing import Journal


class Overrides(TypedDict, total=False):
    """The arguments that replace the key of their name in the configuration, as the flags of a command do."""

    languages: Iterable[str]
    source_language: str | None
    map_language: Mapping[str, str] | None
    only: Iterable[str]
    exclude: Iterable[str]
    skip_codes: bool | None
    keys: Keys | None
    memory: Iterable[StrPath]
    lists: Lists | None
    max_length: Mapping[str, int] | None
    glossary: Glossary | None
    checked: bool | None
    schema: StrPath | None
    engine: str | None
    command: str | None
    engine_url: str | None
    model: str | None
    max_characters: int | None
    timeout: float | None
    stations_from: Iterable[StrPath]
    progress: Progress | None


_LISTS = ("languages", "only", "exclude", "memory", "stations_from")
_TABLES_THAT_ARE_ADDED_TO = ("map_language", "max_length", "lists")
_TOLD_TO_OPERATIONS = [field.name for field in fields(DocumentOptions) if field.name != "run"]


class Scope:
    """`settings` has those of each document that the call works on, and `documents` the same for the operations."""

    def __init__(
        self,
        configuration: Configuration,
        document: DocumentInput | None,
        directory: StrPath | None,
        overrides: Overrides,
        journal: Journal,
        jobs: int | None,
        exchanges_rows: bool,
    ) -> None:
        self.configuration, self.given = configuration, _given(overrides)
        progress, stations_from = self.given.pop("progress", None), self.given.pop("stations_from", ())
        if document is not None:
            require_input(document, "document")
            self.given["document"] = document
        if directory is not None:
            self.given["directory"] = _path(directory, "directory")
        self.settings = [self._with_overrides(settings) for settings in self._chosen(document, directory)]
        everything = [*configuration.documents, *self.settings]
        self._owner = _owner_of(directory, configuration) if directory and exchanges_rows else configuration
        self.run = Run(
            journal=journal,
            progress=progress,
            jobs=jobs,
            root=self._owner.root,
            folders=list(dict.fromkeys(settings.directory for settings in self.settings)),
            other_folders=[*filter(os.path.isdir, (own.directory for own in configuration.documents)), *stations_from],
            memories=list(dict.fromkeys(path for settings in everything for path in settings.memory)),
            lists={path: table for settings in everything for path, table in settings.lists.items()},
        )
        self.documents = [self._options_for(settings) for settings in self.settings]

    def _chosen(self, document: DocumentInput | None, directory: StrPath | None) -> list[Settings]:
        configured = self.configuration.documents
        by_folder = [own for own in configured if directory is None or is_same_file(own.directory, directory)]
        if document is None:
            return by_folder or [self.configuration.defaults]
        by_path = [settings for settings in configured if is_same_file(settings.document, document)]
        chosen = [settings for settings in by_path if settings in by_folder] or by_path
        # Next week's export under another name is still the configured data set, but not bound for its output.
        chosen = chosen or [replace(settings, output=None) for settings in by_folder]
        _refuse_several(chosen)
        return chosen or [self.configuration.defaults]

    def _with_overrides(self, settings: Settings) -> Settings:
        tables: dict[str, Any] = {
            name: {**getattr(settings, name), **self.given[name]}
            for name in _TABLES_THAT_ARE_ADDED_TO
            if name in self.given
        }
        return replace(settings, **(self.given | tables))

    def _options_for(self, settings: Settings) -> DocumentOptions:
        values = {name: getattr(settings, name) for name in _TOLD_TO_OPERATIONS}
        if settings.document is None:
            values["schema"] = self.given.get("schema")  # A configured one is for the calls that have a document.
        return DocumentOptions(self.run, **values)

    def require_documents(self) -> None:
        """Refuse a call that has no document. A folder that is not configured takes the only document there is."""
        if self.settings[0].document is None and self.configuration.documents:
            _refuse_several(self.configuration.documents)
            self.settings = [self._with_overrides(self.configuration.documents[0])]
            self.documents = [self._options_for(self.settings[0])]
        if self.settings[0].document is None:
            raise RailmlI18nError("usage", "name the railML document, or list it in railml-i18n.toml")

    def require_one(self) -> None:
        _refuse_several(self.settings)

    def other_documents(self) -> list[DocumentOptions]:
        """Return the documents that share a project with the chosen folder, and have another."""
        own = self.settings[0].directory
        return [self._options_for(other) for other in self._owner.documents if not is_same_file(other.directory, own)]

    def once_each(self, diagnostics: Iterable[Diagnostic]) -> tuple[Diagnostic, ...]:
        """Return the diagnostics of all documents without repetition.

        A limit on stations, or a list of them, need not fit the timetable. It is a mistake only if it fits no
        document that has it.
        """
        if len(self.settings) == 1:
            return tuple(diagnostics)
        waiting = Counter(subject for settings in self.settings for subject in _selectors_and_lists(settings))
        kept: dict[Diagnostic, None] = {}
        for diagnostic in diagnostics:
            if isinstance(diagnostic, Unused):
                waiting[diagnostic.subject] -= 1
                if waiting[diagnostic.subject] > 0:
                    continue
            kept[diagnostic] = None
        return tuple(kept)


def no_destination(preview: str) -> RailmlI18nError:
    """Return the error for a call that would write, and has nowhere to. `preview` is the option that only shows."""
    destinations = option("-o OUT, --in-place", "output=, in_place=True")
    return RailmlI18nError("usage", f"say where the result goes: {destinations} or {preview}")


def _given(overrides: Overrides) -> dict[str, Any]:
    """Return the arguments that say something. A single name or path stands for a list of one."""
    if unknown := overrides.keys() - Overrides.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
    given: dict[str, Any] = dict(overrides)
    for name in _LISTS:
        if value := given.get(name):
            given[name] = (value,) if isinstance(value, str | os.PathLike) else tuple(value)
    return {name: value for name, value in given.items() if value or isinstance(value, int | float)}


def _path(given: object, what: str) -> str:
    if not isinstance(given, str | os.PathLike):
        raise RailmlI18nError("usage", f"the {what} must be a path, not {type(given).__name__}")
    return str(os.fspath(given))


def _owner_of(directory: StrPath, configuration: Configuration) -> Configuration:
    """Return the configuration that lists a folder of catalogs, even if the call does not come from its project.

    Exported rows name their folder as that configuration does, so that the working folder plays no part.
    """

    def lists_it(candidate: Configuration) -> bool:
        return any(is_same_file(settings.directory, directory) for settings in candidate.documents)

    if not lists_it(configuration):
        with contextlib.suppress(RailmlI18nError):
            if lists_it(around := configuration_around(Path(os.path.realpath(directory)))):
                return around
    return configuration


def _refuse_several(documents: Sequence[Settings]) -> None:
    if len(documents) > 1:
        choices = choice_among(settings.directory for settings in documents)
        message = f"several documents are configured, and this needs one of them; choose it with {choices}"
        raise RailmlI18nError("usage", message)


def _selectors_and_lists(settings: Settings) -> set[str]:
    spellings = (*settings.only, *settings.exclude, *settings.max_length)
    selectors = {part.strip() for spelling in spellings for part in spelling.split(",")}
    return selectors | {str(Path(path)) for path in settings.memory}
