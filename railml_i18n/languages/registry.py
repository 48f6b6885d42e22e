"""Look-ups in IANA's language subtag registry, which langcodes ships.

langcodes' own functions apply CLDR's aliases, which turn `tl` into `fil`, and importing it takes longer than
a whole small run. So the few records that a run needs are read straight from its copy of the registry.
"""

import functools
import importlib.util
from pathlib import Path

_PRIVATE_USE = {"language": [("qaa", "qtz")], "script": [("Qaaa", "Qabx")], "region": [("QM", "QZ"), ("XA", "XZ")]}


@functools.cache
def _registry() -> bytes:
    package = importlib.util.find_spec("langcodes")
    if package is None or package.origin is None:
        raise ModuleNotFoundError("langcodes is not installed")
    data = Path(package.origin).with_name("data").joinpath("language-subtag-registry.txt").read_bytes()
    return data.replace(b"\r\n", b"\n") if b"\r" in data else data


def _record_at(start: int) -> dict[str, str]:
    text = _registry()[start : start + 2000].partition(b"%%")[0].decode(errors="ignore").replace("\n  ", " ")
    # Reversed, so that the first of several descriptions wins.
    return {name: value for name, _, value in (line.partition(": ") for line in reversed(text.splitlines()))}


@functools.lru_cache(maxsize=1024)
def subtag(kind: str, value: str) -> dict[str, str] | None:
    """The record of a language, extlang, script, region or variant, given in the registry's own case."""
    if any(len(value) == len(first) and first <= value <= last for first, last in _PRIVATE_USE.get(kind, ())):
        return {"Description": "Private use"}
    start = _registry().find(f"Type: {kind}\nSubtag: {value}\n".encode())
    return _record_at(start) if start >= 0 else None


@functools.cache
def whole_tags() -> dict[str, str]:
    """The tags that are registered whole, such as `i-klingon`: from lower case to the form to use."""
    data, found = _registry(), {}
    start = data.find(b"Type: grandfathered\n")
    while start >= 0:
        record = _record_at(start)
        if "Preferred-Value" in record or record["Type"] == "grandfathered":
            found[record["Tag"].lower()] = record.get("Preferred-Value", record["Tag"])
        start = data.find(b"\nType: ", start + 1)
    return found


def language_described_as(name: str) -> str | None:
    data = _registry()
    position = data.lower().find(f"\ndescription: {name.lower()}\n".encode(errors="replace"))
    if position < 0:
        return None
    record = _record_at(data.rfind(b"Type: ", 0, position))
    return record["Subtag"] if record["Type"] == "language" else None


def three_letters() -> dict[str, str]:
    from langcodes.data_dicts import LANGUAGE_ALPHA3

    # langcodes lists these two under CLDR's aliases for them.
    return {short: long for short, long in LANGUAGE_ALPHA3.items() if len(short) == 2} | {"tl": "tgl", "sh": "hbs"}


def from_three_letters(code: str) -> str | None:
    """The two-letter code that BCP 47 uses in place of an ISO 639-2 or 639-3 code."""
    from langcodes.data_dicts import LANGUAGE_ALPHA3_BIBLIOGRAPHIC

    pairs = (*three_letters().items(), *LANGUAGE_ALPHA3_BIBLIOGRAPHIC.items())
    return next((short for short, long in pairs if long == code), None)
