"""A catalog entry as it travels in a spreadsheet or XLIFF file."""

import functools
import re
from collections import Counter
from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from typing import NamedTuple

from ..catalogs.approval import Seen
from ..catalogs.catalog import Entry, Status
from ..catalogs.notes import limit_in
from ..catalogs.origin import digest
from ..diagnostics import printable
from ..model import Key, forbidden_character, is_blank
from ..selection import LengthLimits

STATUS: dict[Status, str] = {"translated": "translated", "fuzzy": "needs review", "missing": "untranslated"}

_STATES: dict[str, Status] = {state[0]: state for state in STATUS}
_STAMP = re.compile(
    r"Export:\s+([\w-]+)\s+([0-9a-f]{8})-([tfm])-([0-9a-f]{8})(\s+all)?"
    r"(?:\s+of\s+([0-9a-f]{8}))?(\s+copy)?(?:\s+not((?:\s+[0-9a-f]{8})+))?"
)


@dataclass(slots=True, eq=False)
class Row:
    """What a file says, and no more. `number` is the row or line. `problem` says why a text could not be read."""

    key: Key
    source: str
    translation: str
    status: str | None = None
    context: str = ""
    comment: str = ""
    number: int = 0
    limit: int | None = None
    language: str = ""
    problem: str = ""
    marks: tuple[str, ...] | None = None
    """In XLIFF, every `name=value` that bears on the state of the unit or of one of its segments."""
    column: str = ""
    """In a workbook of several languages, the one that the translation stands under."""
    is_struck: bool = False
    struck_text: str = ""
    is_converted: bool = False
    """Whether a spreadsheet has changed the translation so that what was typed cannot be known."""
    code_page: str = ""
    """The file's encoding, if it is one that turns the letters it lacks into question marks."""

    @property
    def stamp(self) -> "Stamp | None":
        """The row's stamp, if its context is still the one that was exported with its key."""
        stamp = stamp_in(self.context)
        return stamp if stamp and stamp.key == digest(self.key) else None

    @property
    def is_edited(self) -> bool:
        return (stamp := self.stamp) is None or stamp.translation != digest(self.translation)

    @property
    def is_source_altered(self) -> bool:
        stamp = self.stamp
        is_altered = stamp is not None and stamp.source not in ("", digest(self.source))
        return is_altered and not is_blank(self.source) and not (self.code_page and "?" in self.source)

    def seen(self, entry: Entry) -> Seen:
        """How the entry stood at export. Without a stamp that is a guess: as it stands now."""
        if stamp := self.stamp:
            return Seen(_STATES[stamp.state], stamp.translation, stamp.withdrawn)
        if (self.status or "").strip().lower() == STATUS["missing"] and self.translation != entry.translation:
            return Seen("missing", digest(""))
        return Seen(entry.status, digest(entry.translation))


class Stamp(NamedTuple):
    """The last line of a row's context: how the entry stood at export, so that import can tell who changed what."""

    language: str
    key: str
    state: str
    translation: str
    is_for_all: bool
    source: str = ""
    withdrawn: tuple[str, ...] = ()
    has_copy: bool = False
    """Whether the source was copied into the empty target."""

    def __str__(self) -> str:
        stamp = f"Export: {self.language} {self.key}-{self.state}-{self.translation}{' all' * self.is_for_all}"
        return f"{stamp} of {self.source}{' copy' * self.has_copy}" + (
            f" not {' '.join(self.withdrawn)}" if self.withdrawn else ""
        )


@functools.lru_cache(maxsize=1 << 17)
def stamp_in(context: str) -> Stamp | None:
    if not (match := _STAMP.search(context)):
        return None
    return Stamp(
        match[1],
        match[2],
        match[3],
        match[4],
        bool(match[5]),
        match[6] or "",
        tuple((match[8] or "").split()),
        bool(match[7]),
    )


def fit_for_xml(text: str) -> str:
    """A comment in a catalog may hold what XML cannot; that is spelled out."""
    return "\n".join(map(printable, text.split("\n"))) if forbidden_character(text) else text


def rows_for(
    entries: Iterable[Entry], language: str, limits: LengthLimits, unique: bool, copy_source: bool = False
) -> list[Row]:
    rows = []
    for group in _repeats(entries) if unique else ([entry] for entry in entries):
        entry = group[0]
        fitting = (limits.of(each.context.kind, each.key.field) or limit_in(each.notes) for each in group)
        limit = min(filter(None, fitting), default=None)
        lines = [line for line in entry.notes.split("\n") if line and not line.startswith("Maximum length:")]
        if limit:
            lines.append(f"Maximum length: {limit}")
        if entry.is_fuzzy and entry.previous_source not in (None, entry.source):
            lines.append(f"Suggested from: {' '.join((entry.previous_source or '').split())}")
        if len(group) > 1:
            lines.append(f"Repeats: {len(group)} times")
        has_copy = copy_source and entry.status == "missing"
        lines.append(str(_stamp(group, language)._replace(has_copy=has_copy)))
        comment = "\n".join(entry.comments)
        rows.append(
            Row(
                entry.key,
                entry.source,
                entry.source if has_copy else entry.translation,
                STATUS[entry.status],
                "\n".join(lines),
                comment,
                0,
                limit,
            )
        )
    return rows


def _stamp(group: list[Entry], language: str) -> Stamp:
    entry = group[0]
    withdrawn: Counter[str] = Counter()
    for each in group:
        if each.withdrawn:
            withdrawn |= Counter(each.withdrawn)
    texts = (digest(entry.key), entry.status[0], digest(entry.translation))
    return Stamp(language, *texts, len(group) > 1, digest(entry.source), tuple(withdrawn.elements()))


def _repeats(entries: Iterable[Entry]) -> list[list[Entry]]:
    """Groups that one row can stand for, the entry to show first. Different approved translations stay apart."""
    groups: dict[Hashable, list[Entry]] = {}
    for entry in entries:
        groups.setdefault(entry.text_id, []).append(entry)
    found = []
    for group in groups.values():
        approved: dict[str, list[Entry]] = {}
        for entry in group:
            if entry.is_approved:
                approved.setdefault(entry.translation, []).append(entry)
        rest = sorted((entry for entry in group if not entry.is_approved), key=lambda entry: entry.status != "fuzzy")
        first, *others = approved.values() or [[]]
        found += [first + rest, *others]
    return found
