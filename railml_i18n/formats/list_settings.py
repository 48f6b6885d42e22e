"""What the user says about a list that cannot be read by itself: `[lists."PATH"]` in the configuration."""

import os
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from ..diagnostics import RailmlI18nError, did_you_mean, quoted
from ..languages import normalize_tag
from ..storage import charsets
from ..storage.files import StrPath

CODE, STATUS, SOURCE = "code", "status", "source"

Lists = Mapping[str, Mapping[str, object]] | Mapping[os.PathLike[str], Mapping[str, object]]
"""By path, a table with `columns` and `encoding`."""


class ListDescription(NamedTuple):
    columns: Mapping[str, Sequence[str | int]] = {}
    """For `code`, `status`, `source` or a language tag, the headings or numbers of the columns to try in turn."""
    encoding: str | None = None


def description_of(path: StrPath, lists: Lists | None) -> ListDescription:
    """Return what is said about a file, however its path is spelled."""
    wanted = os.path.realpath(path)
    for described, table in (lists or {}).items():
        if os.path.realpath(described) == wanted:
            return parse_description(table)
    return ListDescription()


def parse_description(table: Mapping[str, object]) -> ListDescription:
    for key in table:
        if key not in ListDescription._fields:
            advice = did_you_mean(key, ListDescription._fields) or "; a list takes columns and encoding"
            raise RailmlI18nError("usage", f"unknown key {quoted(key)}{advice}")
    encoding, columns = table.get("encoding"), table.get("columns", {})
    if encoding is not None and not (isinstance(encoding, str) and charsets.codec_for(encoding)):
        raise RailmlI18nError("usage", f"{encoding!r} is not a known encoding; name one such as windows-1250")
    if not isinstance(columns, Mapping) or not all(map(_names_columns, columns.values())):
        example = 'columns = { code = "uic_ref", de = "name", it = 3, fr = ["name:fr", "name"] }'
        raise RailmlI18nError(
            "usage", f"give each column by its heading or its number, or several in a list, as in {example}"
        )
    roles = {
        role if role in (CODE, STATUS, SOURCE) else normalize_tag(role): [name for name in _listed(names) if name]
        for role, names in columns.items()
    }
    return ListDescription(roles, encoding)


def _listed(value: object) -> Sequence[Any]:
    return value if isinstance(value, list | tuple) else [value]


def _names_columns(value: object) -> bool:
    return all(isinstance(name, str) or (type(name) is int and name > 0) for name in _listed(value))
