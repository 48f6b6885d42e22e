"""A catalog entry as it travels in a spreadsheet or XLIFF file."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from ..caches import cached_for_the_call
from ..catalogs.approval.returned import ExportedState
from ..catalogs.catalog import Catalog, Entry, Status
from ..catalogs.checksums import checksum_of, digest
from ..catalogs.known import KnownTranslations
from ..catalogs.origin import Objection, State, parse_objections, short_id
from ..diagnostics import printable
from ..model import Key, TextId, forbidden_character, is_blank
from ..selection import LengthLimits

STATUS: dict[Status, str] = {"translated": "translated", "fuzzy": "needs review", "missing": "untranslated"}

_STATES: dict[str, Status] = {state[0]: state for state in STATUS}
_STAMP = re.compile(
    r"Export:\s+([\w-]+)\s+([0-9a-f]{8})-([tfm])-([0-9a-f]{8})(\s+all)?"
    r"(?:\s+of\s+([0-9a-f]{8}))?(\s+copy)?(?:\s+not((?:\s+[0-9a-f]{8})+))?(?:\s+seen((?:\s+[0-9a-f]{6}\b)+))?"
    r"(?:\s+in\s+([0-9a-f]{8}))?(?:\s+with\s+([0-9a-f]{8}))?"
)
_NONE_SEEN: frozenset[str] = frozenset()


class CopiedEntry(NamedTuple):
    """How an entry stood when a translator took a copy of its catalog. Its `Origin` note says that."""

    status: Status
    checksum: str
    seen: frozenset[str]
    is_edited: bool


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
    """The target language that an XLIFF file states."""
    problem: str = ""
    xliff_states: tuple[str, ...] | None = None
    """In XLIFF, every `name=value` that bears on the state of the unit or of one of its segments."""
    column_language: str = ""
    """In a workbook of several languages, the one that the translation stands under."""
    table: int = 0
    """The number of the table that has the row, where a file has several, as on the sheets of a workbook."""
    is_struck: bool = False
    struck_text: str = ""
    is_converted: bool = False
    """Whether a spreadsheet has changed the translation so that what was typed cannot be known."""
    code_page: str = ""
    """The file's encoding, if it is one that turns the letters it lacks into question marks."""
    beside: Sequence["Row"] = ()
    """In a workbook of several languages, the rows of all of them on this line."""
    copy: CopiedEntry | None = None
    """Set for a row of a PO file, whose status is gettext's."""

    @property
    def is_of_a_sheet(self) -> bool:
        return self.xliff_states is None and self.copy is None

    @property
    def delivery(self) -> str:
        """Stands for the row as it was exported. Without a stamp, nothing does."""
        if not (stamp := self.stamp):
            return ""
        translation = self.copy.checksum if self.copy else stamp.translation_digest
        parts = [stamp.key_digest, stamp.source_digest, stamp.state, translation, *sorted(stamp.seen)]
        return short_id(" ".join(parts) + stamp.export_digest)

    @property
    def stamp(self) -> "Stamp | None":
        """The row's stamp, if its context is still the one that was exported with its key."""
        stamp = stamp_in(self.context)
        return stamp if stamp and stamp.key_digest == digest(self.key) else None

    @property
    def is_edited(self) -> bool:
        return (stamp := self.stamp) is None or stamp.translation_digest != digest(self.translation)

    @property
    def is_source_altered(self) -> bool:
        stamp = self.stamp
        is_altered = stamp is not None and stamp.source_digest not in ("", digest(self.source))
        return is_altered and not is_blank(self.source) and not (self.code_page and "?" in self.source)

    def exported_state(self, entry: Entry) -> ExportedState:
        """Return how the entry stood at export. Without a stamp that is a guess: as it stands now."""
        if stamp := self.stamp:
            seen = stamp.seen
            if stamp.state == "f" and not stamp.source_digest:
                # A stamp of format 1 lists no objections, but its row showed the one that had made it fuzzy.
                seen = frozenset([Objection.numbered(checksum_of(self.source, self.translation), 1).id])
            return ExportedState(stamp.status, stamp.translation_digest, seen)
        if (self.status or "").strip().lower() == STATUS["missing"] and self.translation != entry.translation:
            return ExportedState("missing", digest(""))
        return ExportedState(entry.status, digest(entry.translation))


class Stamp(NamedTuple):
    """The last line of a row's context: how the entry stood at export, so that import can tell who changed what."""

    language: str
    key_digest: str
    state: str
    """The first letter of the entry's status."""
    translation_digest: str
    is_for_all: bool
    """Whether the row stands for all repeats of its text."""
    source_digest: str = ""
    seen: frozenset[str] = frozenset()
    """The ids of the objections to translations of the text."""
    has_copy: bool = False
    """Whether the source was copied into the empty target."""
    folder_digest: str = ""
    """Of the name of the folder of catalogs."""
    export_digest: str = ""
    """Of all the entries that were exported together. It tells a second delivery from another export's."""

    @property
    def status(self) -> Status:
        return _STATES[self.state]

    def __str__(self) -> str:
        parts = (
            f"Export: {self.language} {self.key_digest}-{self.state}-{self.translation_digest}",
            "all" if self.is_for_all else "",
            f"of {self.source_digest}",
            "copy" if self.has_copy else "",
            f"seen {' '.join(sorted(self.seen))}" if self.seen else "",
            f"in {self.folder_digest}" if self.folder_digest else "",
            f"with {self.export_digest}" if self.export_digest else "",
        )
        return " ".join(filter(None, parts))


@cached_for_the_call(1 << 17)
def stamp_in(context: str) -> Stamp | None:
    if not (match := _STAMP.search(context)):
        return None
    language, key, state, translation, for_all, source, copy, format_2_objections, seen, *digests = match.groups("")
    ids = seen.split()
    if format_2_objections:
        ids += (objection.id for objection in parse_objections(format_2_objections))
    return Stamp(
        language, key, state, translation, bool(for_all), source, frozenset(ids) or _NONE_SEEN, bool(copy), *digests
    )


def fit_for_xml(text: str) -> str:
    """Spell out the characters that XML cannot contain, which a comment in a catalog may have."""
    return "\n".join(map(printable, text.split("\n"))) if forbidden_character(text) else text


class RowChoices(NamedTuple):
    """The arguments of `export` that choose and shape its rows."""

    todo: bool = False
    unique: bool = False
    copy_source: bool = False


def rows_for(
    entries: Iterable[Entry],
    catalog: Catalog,
    folder_name: str,
    limits: LengthLimits,
    choices: RowChoices,
    held_back: Mapping[Key, str],
) -> list[Row]:
    """Return the rows for these entries of the catalog. Those that are `held_back` need review, for that reason."""
    objectors = KnownTranslations([entry for entry in catalog.entries if entry.objections])
    groups = _repeats(entries) if choices.unique else [[entry] for entry in entries]
    export_digest = digest(" ".join(f"{entry.key} {entry.status} {entry.checksum}" for entry, *_ in groups))
    rows = []
    for group in groups:
        entry = group[0]
        limit = min(filter(None, (repeat.length_limit(limits) for repeat in group)), default=None)
        finding = held_back.get(entry.key, "")
        status: Status = "fuzzy" if finding else entry.status
        has_copy = choices.copy_source and status == "missing"
        stamp = Stamp(
            language=catalog.language,
            key_digest=digest(entry.key),
            state=status[0],
            translation_digest=digest(entry.translation),
            is_for_all=len(group) > 1,
            source_digest=digest(entry.source),
            seen=frozenset(objection.id for objection in objectors.of(entry.text_id).objections),
            has_copy=has_copy,
            folder_digest=digest(folder_name),
            export_digest=export_digest,
        )
        context = "\n".join([*_context_lines(entry, limit, len(group), finding), str(stamp)])
        translation, comment = entry.source if has_copy else entry.translation, "\n".join(entry.comments)
        rows.append(Row(entry.key, entry.source, translation, STATUS[status], context, comment, limit=limit))
    return rows


def _context_lines(entry: Entry, limit: int | None, repeats: int, finding: str) -> list[str]:
    lines = [line for line in entry.notes.split("\n") if line and not line.startswith("Maximum length:")]
    if limit:
        lines.append(f"Maximum length: {limit}")
    if entry.is_fuzzy and entry.previous_source not in (None, entry.source):
        lines.append(f"Suggested from: {' '.join((entry.previous_source or '').split())}")
    if entry.pattern:
        lines.append(f"Pattern: {entry.pattern}")
    if entry.status == "fuzzy":
        lines.append(f"To review: {entry.fuzzy_reason or 'a person has marked it so'}")
    if finding:
        lines.append(f"Held back: {printable(finding)}")
    if repeats > 1:
        lines.append(f"Repeats: {repeats} times")
    return lines


def _repeats(entries: Iterable[Entry]) -> list[list[Entry]]:
    """Return the groups that one row can stand for, the entry to show first.

    Translations that are approved or disputed stay apart, and the other entries go with the first of them.
    """
    groups: dict[TextId, list[Entry]] = {}
    for entry in entries:
        groups.setdefault(entry.text_id, []).append(entry)
    found = []
    for group in groups.values():
        by_translation: dict[str, list[Entry]] = {}
        rest = []
        for entry in group:
            if entry.is_approved or entry.state is State.DISPUTED:
                by_translation.setdefault(entry.translation, []).append(entry)
            else:
                rest.append(entry)
        first, *others = by_translation.values() or [[]]
        found += [first + sorted(rest, key=lambda entry: entry.status != "fuzzy"), *others]
    return found
