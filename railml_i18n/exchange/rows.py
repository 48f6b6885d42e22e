"""A catalog entry as it travels in a spreadsheet or XLIFF file."""

import functools
import re
import zlib
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from typing import NamedTuple

from ..catalogs.catalog import Entry, State
from ..diagnostics import printable
from ..model import forbidden_character
from ..selection import LengthLimits

STATUS: dict[State, str] = {"translated": "translated", "fuzzy": "needs review", "missing": "untranslated"}

_REVIEW = re.compile(r"(?i)needs?[\W_]*(review|work|adapt|l10n)|fuzzy|^\W*(to )?review\W*$")
_APPROVED = re.compile(r"(?i)\s*(translated|approved|reviewed|done|ok|okay|yes|final|signed.off)?\s*")
_STAMP = re.compile(r"Export:\s+([\w-]+)\s+([0-9a-f]{8})-([tfm])-([0-9a-f]{8})(\s+all)?")


@dataclass(slots=True)
class Row:
    """`number` is the row or line in the file. `problem` says why a reader could not take the translation."""

    key: str
    source: str
    translation: str
    status: str | None = None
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
    is_draft: bool = False
    """Whether a CAT tool says that it filled in the text itself, and that nobody has looked at it."""

    @property
    def stamp(self) -> "Stamp | None":
        """The row's stamp, if its context is still the one that was exported with its key."""
        stamp = stamp_in(self.context)
        return stamp if stamp and stamp.key == digest(self.key) else None

    @property
    def is_status_known(self) -> bool:
        return self.status is not None and bool(_REVIEW.search(self.status) or _APPROVED.fullmatch(self.status))

    @property
    def needs_review(self) -> bool:
        """A status that is absent or not understood leaves the one that was exported."""
        if self.status is not None and self.is_status_known:
            return _REVIEW.search(self.status) is not None
        return (stamp := self.stamp) is not None and stamp.state == "f"

    @property
    def is_edited(self) -> bool:
        return (stamp := self.stamp) is None or stamp.translation != digest(self.translation)

    @property
    def is_untouched(self) -> bool:
        return (stamp := self.stamp) is not None and not self.is_edited and (stamp.state == "f") == self.needs_review


class Stamp(NamedTuple):
    """The last line of a row's context: how the entry stood at export, so that import can tell who changed what."""

    language: str
    key: str
    state: str
    translation: str
    is_for_all: bool

    def __str__(self) -> str:
        return f"Export: {self.language} {self.key}-{self.state}-{self.translation}{' all' * self.is_for_all}"


@functools.lru_cache(maxsize=16)
def stamp_in(context: str) -> Stamp | None:
    match = _STAMP.search(context)
    return Stamp(match[1], match[2], match[3], match[4], bool(match[5])) if match else None


def digest(text: str) -> str:
    return f"{zlib.crc32(plain_lines(text).encode(errors='replace')):08x}"


def fit_for_xml(text: str) -> str:
    """A comment in a catalog may hold what XML cannot; that is spelled out."""
    return "\n".join(map(printable, text.split("\n"))) if forbidden_character(text) else text


def plain_lines(text: str) -> str:
    """Spreadsheet programs rewrite line breaks."""
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text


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
        groups.setdefault(entry.meaning, []).append(entry)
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
