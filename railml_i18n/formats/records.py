"""What the readers of lists, glossaries and memories have in common: what they are told, and what they give."""

import functools
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..diagnostics import Diagnostic
from ..languages.fit import Fit, fit
from ..model import UNDETERMINED
from .list_settings import SOURCE, ListDescription

PLAIN_NAME = SOURCE
"""In place of a language tag, for a column such as `name`, which contains the source in whatever language that is."""


class Record(NamedTuple):
    """One row or unit: the texts of one thing, by language."""

    texts: Mapping[str, str]
    line: int
    codes: tuple[str, ...] = ()
    statuses: Mapping[str, str] = {}
    """By language, and under "" for the whole row."""
    date: str = ""
    """When it was last changed, in a form that sorts."""
    key: str = ""
    notes: str = ""
    """Only a unit of our own TMX has the key and the notes of an entry."""
    fault: str = ""
    """Why the record could not be read."""

    def status_in(self, language: str) -> str:
        return self.statuses.get(language) or self.statuses.get("", "")


@dataclass(slots=True)
class ReadRequest:
    """What a reader is told. What it has to say goes into `diagnostics`."""

    sources: Sequence[str]
    """The source languages, the main one first."""
    targets: Sequence[str]
    description: ListDescription
    diagnostics: list[Diagnostic]
    is_glossary: bool = False


@dataclass(slots=True)
class Listing:
    """A file's records, which may be read only once, and what the user is to be told about how it was read."""

    records: Iterable[Record]
    noun: str = "row"
    columns: list[str] = field(default_factory=list)
    """Such as `fr from "name:fr"`."""
    headings: list[str] = field(default_factory=list)
    is_list: bool = False
    """Whether it names stations, and so can approve them by their codes."""
    has_codes: bool = False
    has_plain_names_in_main_language: bool = True
    """Whether `PLAIN_NAME` can be taken to be in the document's main language. A feed has a language of its own."""
    file_of_lines: str = ""
    """Of a feed's several files, the one whose lines the records have."""


class Direction(NamedTuple):
    """Which texts of a record are the source, and which is its translation."""

    sources: tuple[str, ...]
    target: str
    fit: Fit


@functools.lru_cache(maxsize=1024)
def direction_in(tags: tuple[str, ...], source: str, target: str) -> Direction | None:
    """Choose among a record's languages. What stands for the source is never taken as a translation."""
    languages = [tag for tag in tags if tag != PLAIN_NAME]
    serving = [tag for tag in languages if fit(tag, target) > fit(tag, source)]
    if not serving:
        return None
    best = max(serving, key=lambda tag: fit(tag, target))
    others = [tag for tag in tags if tag != best]
    sources = [tag for tag in others if tag == PLAIN_NAME or source == UNDETERMINED or fit(tag, source)]
    return Direction(tuple(sources), best, fit(best, target))
