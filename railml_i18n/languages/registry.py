"""Look-ups in IANA's language subtag registry, which language-tags ships as JSON.

langcodes has an older copy, and its functions apply CLDR's aliases, which turn `tl` into `fil`. Parsing the whole
registry takes longer than a small run, so only the records that mention what is asked for are parsed.
"""

import functools
import importlib.util
import json
from collections.abc import Iterator
from pathlib import Path

_PRIVATE_USE = {"language": [("qaa", "qtz")], "script": [("Qaaa", "Qabx")], "region": [("QM", "QZ"), ("XA", "XZ")]}

_FIELDS = (
    "type",
    "subtag",
    "description",
    "added",
    "deprecated",
    "preferred-value",
    "comments",
    "scope",
    "macrolanguage",
    "suppress-script",
)

Record = dict[str, str]


@functools.cache
def _registry() -> bytes:
    package = importlib.util.find_spec("language_tags")
    if package is None or package.origin is None:
        raise ModuleNotFoundError("language-tags is not installed")
    return Path(package.origin).with_name("data").joinpath("json", "registry.json").read_bytes()


def _records_with(value: str, is_any_case: bool = False) -> Iterator[Record]:
    """Yield the records that have this value in some field.

    Of a field that has several values, such as the description, a record keeps the first.
    """
    data, wanted = _registry(), f'"{value}"'.encode(errors="replace")
    searched, end = data.lower() if is_any_case else data, 0
    while (position := searched.find(wanted, end)) >= 0:
        end = data.index(b"}", position) + 1
        record = json.loads(data[data.rindex(b"{", 0, position) : end])
        yield {name: field[0] if isinstance(field, list) else field for name, field in record.items()}


@functools.lru_cache(maxsize=1024)
def subtag(kind: str, value: str) -> Record | None:
    """Return the record of a language, extlang, script, region or variant, given in the registry's own case."""
    if any(len(value) == len(first) and first <= value <= last for first, last in _PRIVATE_USE.get(kind, ())):
        return {"Description": "Private use"}
    return next(
        (record for record in _records_with(value) if (record["Type"], record.get("Subtag")) == (kind, value)), None
    )


@functools.cache
def whole_tags() -> dict[str, str]:
    """Return the tags that are registered whole, such as `i-klingon`: from lower case to the form to use."""
    records = (
        record for record in _records_with("Tag") if "Preferred-Value" in record or record["Type"] == "grandfathered"
    )
    return {record["Tag"].lower(): record.get("Preferred-Value", record["Tag"]) for record in records}


def language_described_as(name: str) -> str | None:
    """Return the language with this description.

    A language that has this as its first name goes before one that has it as a further one.
    """
    if not any(map(str.isalpha, name)) or '"' in name or name.lower() in _FIELDS:
        return None
    records = [*_records_with(name.lower(), is_any_case=True), *_records_with(name.title())]
    languages = [
        record
        for record in records
        if record["Type"] == "language"
        and name.lower() not in map(str.lower, (value for key, value in record.items() if key != "Description"))
    ]
    best = min(
        languages,
        key=lambda record: (record["Description"].lower() != name.lower(), "Deprecated" in record),
        default=None,
    )
    return best["Subtag"] if best else None


def three_letters() -> dict[str, str]:
    from langcodes.data_dicts import LANGUAGE_ALPHA3

    # langcodes lists these two under CLDR's aliases for them.
    return {short: long for short, long in LANGUAGE_ALPHA3.items() if len(short) == 2} | {"tl": "tgl", "sh": "hbs"}


@functools.cache
def three_letter_codes() -> dict[str, str]:
    """Return for each ISO 639-2 or 639-3 code the two-letter code that BCP 47 uses in its place."""
    from langcodes.data_dicts import LANGUAGE_ALPHA3_BIBLIOGRAPHIC

    pairs = (*three_letters().items(), *LANGUAGE_ALPHA3_BIBLIOGRAPHIC.items())
    return {long: short for short, long in reversed(pairs)}
