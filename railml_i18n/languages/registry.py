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
    """Of a field that has several values, such as the description, a record keeps the first."""
    data, wanted = _registry(), f'"{value}"'.encode(errors="replace")
    searched, end = data.lower() if is_any_case else data, 0
    while (position := searched.find(wanted, end)) >= 0:
        end = data.index(b"}", position) + 1
        record = json.loads(data[data.rindex(b"{", 0, position) : end])
        yield {name: each[0] if isinstance(each, list) else each for name, each in record.items()}


@functools.lru_cache(maxsize=1024)
def subtag(kind: str, value: str) -> Record | None:
    """The record of a language, extlang, script, region or variant, given in the registry's own case."""
    if any(len(value) == len(first) and first <= value <= last for first, last in _PRIVATE_USE.get(kind, ())):
        return {"Description": "Private use"}
    return next((each for each in _records_with(value) if (each["Type"], each.get("Subtag")) == (kind, value)), None)


@functools.cache
def whole_tags() -> dict[str, str]:
    """The tags that are registered whole, such as `i-klingon`: from lower case to the form to use."""
    records = (each for each in _records_with("Tag") if "Preferred-Value" in each or each["Type"] == "grandfathered")
    return {each["Tag"].lower(): each.get("Preferred-Value", each["Tag"]) for each in records}


def language_described_as(name: str) -> str | None:
    """A language that has this as its first name goes before one that has it as a further one."""
    if not any(map(str.isalpha, name)) or '"' in name or name.lower() in _FIELDS:
        return None
    records = [*_records_with(name.lower(), is_any_case=True), *_records_with(name.title())]
    languages = [
        each
        for each in records
        if each["Type"] == "language"
        and name.lower() not in map(str.lower, (value for key, value in each.items() if key != "Description"))
    ]
    best = min(
        languages, key=lambda each: (each["Description"].lower() != name.lower(), "Deprecated" in each), default=None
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
