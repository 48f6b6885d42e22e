"""The arguments of a call that replace keys of the configuration."""

import os
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any, TypedDict

from ..catalogs.update.keys import Keys
from ..config import Settings
from ..formats.list_settings import Lists
from ..model import Progress
from ..operations.shared.options import Glossary
from ..storage.files import StrPath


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


def given_in(overrides: Overrides) -> dict[str, Any]:
    """Return the arguments that say something. A single name or path stands for a list of one."""
    if unknown := overrides.keys() - Overrides.__annotations__.keys():
        raise TypeError(f"unexpected keyword argument {min(unknown)!r}")
    given: dict[str, Any] = dict(overrides)
    for name in _LISTS:
        if value := given.get(name):
            given[name] = (value,) if isinstance(value, str | os.PathLike) else tuple(value)
    return {name: value for name, value in given.items() if value or isinstance(value, int | float)}


def overridden(settings: Settings, given: Mapping[str, Any]) -> Settings:
    tables = {name: {**getattr(settings, name), **given[name]} for name in _TABLES_THAT_ARE_ADDED_TO if name in given}
    return replace(settings, **{**given, **tables})
