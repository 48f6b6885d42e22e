"""A catalog entry as it travels in a spreadsheet or XLIFF file."""

import re
import zlib
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from typing import NamedTuple

from ..catalogs.catalog import Entry, State
from ..selection import LengthLimits

STATUS: dict[State, str] = {"translated": "translated", "fuzzy": "needs review", "missing": "untranslated"}

_STAMP = re.compile(r"Export:\s+([\w-]+)\s+([0-9a-f]{8})-([tfm])-([0-9a-f]{8})(\s+all)?")


@dataclass(slots=True)
class Row:
    """`number` is the row or line in the file. `problem` says why a reader could not take the translation."""

    key: str
    source: str
    translation: str
    status: str = ""
    context: str = ""
    comment: str = ""
    number: int = 0
    limit: int | None = None
    language: str = ""
    problem: str = ""
    is_converted: bool = False
    """Whether a spreadsheet has changed the translation so that what was typed cannot be known."""
    is_lossy: bool = False
    """Whether the file's encoding turns letters that it lacks into question marks."""

    @property
    def needs_review(self) -> bool:
        return (
            re.search(r"(?i)needs?[\W_]*(review|work|adapt|l10n)|fuzzy|^\W*(to )?review\W*$", self.status) is not None
        )


class Stamp(NamedTuple):
    """The last line of a row's context: how the entry stood at export, so that import can tell who changed what."""

    language: str
    key: str
    state: str
    translation: str
    is_for_all: bool

    @classmethod
    def read(cls, row: Row) -> "Stamp | None":
        match = _STAMP.search(row.context)
        return cls(match[1], match[2], match[3], match[4], bool(match[5])) if match else None

    def __str__(self) -> str:
        return f"Export: {self.language} {self.key}-{self.state}-{self.translation}{' all' * self.is_for_all}"


def digest(text: str) -> str:
    return f"{zlib.crc32(plain_lines(text).encode(errors='replace')):08x}"


def plain_lines(text: str) -> str:
    """Spreadsheet programs rewrite line breaks."""
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


def repeat_of(entry: Entry) -> Hashable:
    """Entries with the same value here can share one row. Different stations never do."""
    context = entry.context
    station = (context.code or entry.key.partition("/")[0]) if entry.is_station else ""
    return entry.source, context.kind, context.language, station


def rows_for(entries: Iterable[Entry], language: str, limits: LengthLimits, unique: bool) -> list[Row]:
    rows = []
    for group in _repeats(entries) if unique else ([entry] for entry in entries):
        entry = group[0]
        fitting = (limits.of(each.context.kind, each.key) or _stated_limit(each) for each in group)
        limit = min(filter(None, fitting), default=None)
        lines = [line for line in entry.notes.split("\n") if line and not line.startswith("Maximum length:")]
        if limit:
            lines.append(f"Maximum length: {limit}")
        if entry.is_fuzzy and entry.previous_source not in (None, entry.source):
            lines.append(f"Suggested from: {' '.join((entry.previous_source or '').split())}")
        if len(group) > 1:
            lines.append(f"Repeats: {len(group)} times")
        lines.append(str(Stamp(language, digest(entry.key), entry.state[0], digest(entry.translation), len(group) > 1)))
        comment = "\n".join(entry.comments)
        rows.append(
            Row(entry.key, entry.source, entry.translation, STATUS[entry.state], "\n".join(lines), comment, 0, limit)
        )
    return rows


def _repeats(entries: Iterable[Entry]) -> list[list[Entry]]:
    """Groups that one row can stand for, the entry to show first. Different approved translations stay apart."""
    groups: dict[Hashable, list[Entry]] = {}
    for entry in entries:
        groups.setdefault(repeat_of(entry), []).append(entry)
    found = []
    for group in groups.values():
        approved: dict[str, list[Entry]] = {}
        for entry in group:
            if entry.is_approved:
                approved.setdefault(entry.translation, []).append(entry)
        rest = sorted((entry for entry in group if not entry.is_approved), key=lambda entry: entry.state != "fuzzy")
        first, *others = approved.values() or [[]]
        found += [first + rest, *others]
    return found


def _stated_limit(entry: Entry) -> int | None:
    stated = re.search(r"(?m)^Maximum length: (\d{1,9})$", entry.notes)
    return int(stated[1]) if stated else None
