"""Which of the configured documents a call means, and the settings of a document that is not among them."""

import contextlib
import os
from collections.abc import Iterable, Sequence
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

from ..config import NAME_SLOT, Configuration, Settings, configuration_around
from ..diagnostics import RailmlI18nError
from ..po.folder import choice_among
from ..storage.files import StrPath, is_same_file
from ..storage.xml_file import DocumentInput
from .paths import with_patterns_expanded


class Configured:
    """The documents of a configuration as they are now, by the real path of their folder and by their own."""

    def __init__(self, configuration: Configuration) -> None:
        self.defaults = configuration.defaults
        self.documents = with_patterns_expanded(configuration.documents)
        self.by_folder = by_folder(self.documents)
        self._by_path: dict[str, list[Settings]] = {}
        for settings in self.documents:
            if isinstance(settings.document, str):
                self._by_path.setdefault(os.path.realpath(settings.document), []).append(settings)

    def in_folder(self, directory: StrPath | None) -> list[Settings]:
        return self.documents if directory is None else self.by_folder.get(os.path.realpath(directory), [])

    def with_path(self, document: object) -> list[Settings]:
        return self._by_path.get(os.path.realpath(document), []) if isinstance(document, str | os.PathLike) else []

    def is_shared(self, directory: StrPath) -> bool:
        documents = self.in_folder(directory)
        return len(documents) > 1 or any(settings.pattern for settings in documents)

    def settings_for(self, document: DocumentInput, directory: StrPath | None) -> Settings:
        """Return the settings of a document that the caller has named."""
        by_path = self.with_path(document)
        if chosen := [own for own in by_path if is_same_file(own.directory, directory)] or by_path:
            refuse_several_folders(chosen)
            settings = chosen[0]
        elif in_folder := self.in_folder(directory):
            # Next week's version under another name is still the configured data set, but not bound for its output.
            refuse_several_folders(in_folder)
            settings = common_settings(in_folder, self.defaults)
            output = settings.output if isinstance(settings.output, str) and NAME_SLOT in settings.output else None
            settings = replace(settings, output=output, max_length=_smallest_limits(in_folder))
        else:
            settings = self.defaults
        given: dict[str, Any] = {"document": document, "pattern": None}
        return replace(settings, **given)


def _smallest_limits(documents: Sequence[Settings]) -> dict[str, int]:
    limits = (limit for settings in documents for limit in settings.max_length.items())
    return dict(sorted(limits, key=lambda limit: -limit[1]))


def by_folder(documents: Iterable[Settings]) -> dict[str, list[Settings]]:
    folders: dict[str, list[Settings]] = {}
    for settings in documents:
        folders.setdefault(os.path.realpath(settings.directory), []).append(settings)
    return folders


def common_settings(documents: Sequence[Settings], otherwise: Settings) -> Settings:
    """Return what applies to all the documents of a folder. Where they differ, `otherwise` has the value.

    The folder has the languages and the memories of them all, and is checked if any is.
    """
    first, *others = documents
    if not others:
        return first
    names = (field.name for field in fields(Settings))
    equal = {
        name: getattr(first, name)
        for name in names
        if all(getattr(own, name) == getattr(first, name) for own in others)
    }
    languages = dict.fromkeys(tag for own in documents for tag in own.languages)
    joined: dict[str, Any] = {
        "directory": first.directory,
        "languages": tuple(languages) if all(own.languages for own in documents) else (),
        "memory": tuple(dict.fromkeys(path for own in documents for path in own.memory)),
        "lists": {path: table for own in documents for path, table in own.lists.items()},
        "checked": any(own.checked for own in documents),
    }
    return replace(otherwise, **equal | joined)


def refuse_several_folders(documents: Sequence[Settings]) -> None:
    if len(folders := by_folder(documents)) > 1:
        choices = choice_among(own[0].directory for own in folders.values())
        message = f"several documents are configured, and this needs one of them; choose it with {choices}"
        raise RailmlI18nError("usage", message)


def owner_of(directory: StrPath, configuration: Configuration) -> Configuration:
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
