"""The header entry: what is checked on reading, and what is set on writing."""

import os
import re
import time
from pathlib import Path
from typing import Literal, NamedTuple

from ..catalogs.catalog import Catalog
from ..catalogs.update.keys import Keys
from ..diagnostics import RailmlI18nError, quoted
from ..languages import canonical_tag, gettext_spelling
from ..languages.fit import Fit, fit_of_label
from ..languages.names import plural_forms
from .folder import Folder

_FORMAT, _SHARED_FORMAT = "3", "4"
"""Only a shared folder has format 4, because earlier releases would retire the texts of its other documents."""
_EARLIER_FORMATS = ("1", "2")
"""They had no field for the keys: format 1 has id keys, and format 2 text keys."""
_KEYS_FIELD = "X-Railml-I18n-Keys"
_FORMAT_FIELD = "X-Railml-I18n-Format"
_NAMED_FIELD = "X-Railml-I18n-Named-Source"
_YEAR_3000 = 32_503_680_000  # Windows knows no later date.
_PLACEHOLDER = re.compile("PACKAGE VERSION|PROJECT VERSION|YEAR-MO-DA|FULL NAME|LL@li.org|INTEGER|^LL$")


class Choices(NamedTuple):
    """What a folder remembers: how it is keyed, and the source language that the user has named."""

    keys: Keys | Literal["shared"] = "id"
    named_source: str | None = None


def choices_of(catalog: Catalog) -> Choices:
    if catalog.is_shared:
        return Choices("shared")  # It has no named source, because each document has its own.
    keys: Keys = "text" if field(catalog, _KEYS_FIELD) == "text" or field(catalog, _FORMAT_FIELD) == "2" else "id"
    return Choices(keys, canonical_tag(field(catalog, _NAMED_FIELD)))


def says_shared(catalog: Catalog) -> bool:
    return field(catalog, _FORMAT_FIELD) == _SHARED_FORMAT


def has_earlier_format(catalog: Catalog) -> bool:
    """Tell whether the header is from an earlier release. Without the field, only notes show that the file is ours."""
    stated = field(catalog, _FORMAT_FIELD)
    return stated in _EARLIER_FORMATS if stated else any(entry.origin for entry in catalog.live)


def parse_header(text: str) -> dict[str, str]:
    lines = (line.partition(":") for line in text.split("\n"))
    return {name.strip(): value.strip() for name, colon, value in lines if colon}


def field(catalog: Catalog, name: str) -> str:
    return next((value for key, value in catalog.header.items() if key.lower() == name.lower()), "")


def source_language(catalog: Catalog) -> str | None:
    return canonical_tag(field(catalog, "X-Source-Language"))


def check_header(catalog: Catalog, text: str) -> None:
    def refuse(code: str, name: str, message: str) -> RailmlI18nError:
        line = text.count("\n", 0, max(text.find(f'"{name}:'), 0)) + 1
        return RailmlI18nError(code, message, catalog.file, line)

    if (version := field(catalog, _FORMAT_FIELD)) not in ("", _FORMAT, _SHARED_FORMAT, *_EARLIER_FORMATS):
        message = f"the catalog has format {quoted(version)}, from a newer railml-i18n; upgrade to read it"
        raise refuse("catalog-format", _FORMAT_FIELD, message)
    stated = field(catalog, "Language")
    if catalog.language and stated and not _PLACEHOLDER.search(stated) and not _is_label_for(stated, catalog):
        message = (
            f"the header says Language: {stated}, but the file's name says {catalog.language}; correct one of them"
        )
        raise refuse("wrong-language", "Language", message)


def _is_label_for(stated: str, catalog: Catalog) -> bool:
    """Tell whether a header's language fits the catalog's name.

    Platforms add some region to a language. That is a mistake only if the folder has that region's own catalog.
    """
    found = fit_of_label(stated, catalog.language)
    if found == Fit.REGIONAL:
        return canonical_tag(stated) not in Folder.around(Path(catalog.file)).paths
    return found >= Fit.HOME


def refresh_header(catalog: Catalog, source: str | None = None, choices: Choices | None = None) -> None:
    """Complete the header of a catalog that is about to be written.

    Dates are set once and then left alone: rewritten on two branches, or beside Weblate's, they conflict in git.
    """
    now = f"{time_in_utc()}+0000"
    defaults = {
        "Project-Id-Version": "railml",
        "POT-Creation-Date": now,
        "PO-Revision-Date": now,
        "Last-Translator": "",
        "Language-Team": "",
        "Language": gettext_spelling(catalog.language),
        "MIME-Version": "1.0",
    }
    header = {name: value for name, value in catalog.header.items() if not _PLACEHOLDER.search(value)}
    for name, value in defaults.items():
        header[name] = header.get(name) or value
    header |= {"Content-Type": "text/plain; charset=UTF-8", "Content-Transfer-Encoding": "8bit"}
    if catalog.language and not catalog.header and (forms := plural_forms(catalog.language)):
        header["Plural-Forms"] = forms
    if source:
        header["X-Source-Language"] = gettext_spelling(source)
    choices = choices or choices_of(catalog)
    if choices.named_source:
        header[_NAMED_FIELD] = choices.named_source
    elif choices.keys == "shared":
        header.pop(_NAMED_FIELD, None)
    version = _SHARED_FORMAT if choices.keys == "shared" else _FORMAT
    catalog.header = header | {_FORMAT_FIELD: version, _KEYS_FIELD: choices.keys}


def time_in_utc() -> str:
    """Return the date and the minute. A reproducible build sets them through `SOURCE_DATE_EPOCH`."""
    epoch = os.environ.get("SOURCE_DATE_EPOCH", "")
    if epoch.isdecimal() and (len(epoch) > 20 or int(epoch) >= _YEAR_3000):
        message = f"SOURCE_DATE_EPOCH is {quoted(epoch, 30)}, which is no date; it counts the seconds since 1970"
        raise RailmlI18nError("usage", message)
    return time.strftime("%Y-%m-%d %H:%M", time.gmtime(int(epoch) if epoch.isdecimal() else None))
