"""The `Origin` note, which says how an entry stood when the program last wrote it.

    Origin: given (1a2b3c4d; on 3fa2c1; not 9e8d7c6b.11aa22; seen 77bb01)

A PO editor leaves no trace of an edit, so only a comparison with this note shows what a person has done since.
"""

import re
from collections import Counter
from collections.abc import Iterable
from enum import StrEnum
from typing import NamedTuple

from ..caches import cached_for_the_call
from ..diagnostics import printable
from .checksums import digest


class State(StrEnum):
    """Whose text an entry has, and whether it is merged."""

    UNTRANSLATED = "untranslated"
    GIVEN = "given"
    """A person typed or approved the translation."""
    DRAFTED = "drafted"
    """A person's text that is fuzzy: a draft, or a translation that they rejected."""
    DELETED = "deleted"
    """A person emptied the entry."""
    LISTED = "listed"
    """The translation is from a list of names."""
    REMEMBERED = "remembered"
    """The translation is from another catalog or a TMX file."""
    DOCUMENT = "document"
    """The translation is the document's own."""
    COPIED = "copied"
    """The translation is approved on a repeat."""
    WAITING = "waiting"
    """A copy that is fuzzy, because no approval of its translation counts."""
    DISPUTED = "disputed"
    """A copy that is fuzzy until a person says whether a repeat was corrected, or is meant to differ."""
    SUGGESTED = "suggested"
    """The program's fuzzy offer, which nobody has touched."""


APPROVALS = frozenset({State.GIVEN, State.LISTED, State.REMEMBERED, State.DOCUMENT})
"""The states that are evidence for a translation. A copy is none."""
APPROVED_STATES = APPROVALS | {State.COPIED}
FUZZY_BY_THE_PROGRAM = frozenset({State.WAITING, State.DISPUTED, State.SUGGESTED})
FUZZY_STATES = FUZZY_BY_THE_PROGRAM | {State.DRAFTED}


class Objection(NamedTuple):
    """A person replaced, rejected or deleted the translation with this checksum. The `id` names that one act."""

    checksum: str
    id: str

    @classmethod
    def to(cls, checksum: str, occasion: Iterable[str]) -> "Objection":
        """Make an objection whose id is the same whenever the same occasion is read again, and otherwise new."""
        return cls(checksum, short_id(" ".join([checksum, *sorted(occasion)])))

    @classmethod
    def numbered(cls, checksum: str, number: int) -> "Objection":
        """Make the n-th objection to a translation. Earlier formats had no ids, and only counted."""
        return cls.to(checksum, [str(number)])


class Origin(NamedTuple):
    state: State
    checksum: str
    """Of the source and the translation."""
    fuzzy_reason: str = ""
    objections: tuple[Objection, ...] = ()
    """Those that were made on this entry, or that it took over from one that has left."""
    seen: tuple[str, ...] = ()
    """The ids of the objections on its repeats that whoever edits this entry knows of."""
    given_on: str = ""
    """Stands for the key under which a person gave the translation, or for their row. It stays when the key changes."""

    @property
    def known_ids(self) -> set[str]:
        return {*self.seen, *(objection.id for objection in self.objections)}

    def __str__(self) -> str:
        parts = [self.checksum]
        if self.given_on:
            parts.append(f"on {self.given_on}")
        if self.objections:
            parts.append(f"not {' '.join(map('.'.join, self.objections))}")
        if self.seen:
            parts.append(f"seen {' '.join(self.seen)}")
        reason = f", {self.fuzzy_reason}" if self.fuzzy_reason else ""
        return f"Origin: {self.state}{reason} ({'; '.join(parts)})"


LEFT_EMPTY = Origin(State.UNTRANSLATED, "")
"""Of an entry that has a `Checksum` note and no `Origin`: it was empty when the program last wrote it."""

CHECKSUM_NOTE = re.compile(r"(?:\A|\s)Checksum:\s+[0-9a-f]{8}\b")
_ORIGIN_NOTE = re.compile(
    rf"""Origin: \s+ ({"|".join(State)}) (?:,([^()]*))? \s* \( ([0-9a-f]{{8}})
        (?:;\s+on\s+([0-9a-f]{{6}}))?
        (?:;\s+not((?:\s+[0-9a-f]{{8}}(?:\.[0-9a-f]{{6}})?)+))?
        (?:;\s+seen((?:\s+[0-9a-f]{{6}})+))? \)""",
    re.VERBOSE,
)
# No two of these are alike, so the cache below cannot help with them.
_GIVEN_NOTE = re.compile(r"Origin: given \(([0-9a-f]{8}); on ([0-9a-f]{6})\)").fullmatch
_STATES = {state.value: state for state in State}


def as_stored(fuzzy_reason: str) -> str:
    """Return a reason as the note can store it, whatever it quotes: on one line, and without parentheses."""
    return fuzzy_reason and printable(" ".join(re.sub("[()]", "", fuzzy_reason).split()))


def short_id(text: str) -> str:
    return digest(text)[:6]


def split_origin(notes: str) -> tuple[str, Origin | None]:
    """Return the notes without `Checksum` and `Origin`, and the origin, however a tool has wrapped or joined them."""
    others, _, rest = notes.partition("\nChecksum: ")
    if len(rest) == 8:
        return others, LEFT_EMPTY
    if given := _GIVEN_NOTE(rest, 9):
        return others, Origin(_STATES["given"], given[1], "", (), (), given[2])
    if rest and (origin := _parse_origin(rest[9:])):
        return others, origin
    # The notes are not as the program wrote them.
    origin = None
    if "Origin:" in notes and (note := _ORIGIN_NOTE.search(notes)):
        notes, origin = notes[: note.start()].rstrip() + notes[note.end() :], _parse_origin(note[0])
    if "Checksum:" in notes and (note := CHECKSUM_NOTE.search(notes)):
        notes, origin = notes[: note.start()] + notes[note.end() :], origin or LEFT_EMPTY
    return notes.lstrip(), origin


@cached_for_the_call(1024)  # The copies of a text have the same note, and so share one object.
def _parse_origin(text: str) -> Origin | None:
    if not (note := _ORIGIN_NOTE.fullmatch(text)):
        return None
    state, reason, checksum, given_on, objections, seen = note.groups("")
    parsed = parse_objections(objections) if objections else ()
    return Origin(_STATES[state], checksum, " ".join(reason.split()), parsed, tuple(seen.split()), given_on)


def parse_objections(listed: str) -> tuple[Objection, ...]:
    """Read a list of objections. Earlier formats gave them no id, and repeated the checksum for each further one."""
    objections = []
    counts: Counter[str] = Counter()
    for word in listed.split():
        checksum, _, stated_id = word.partition(".")
        counts[word] += 1
        objections.append(Objection(checksum, stated_id) if stated_id else Objection.numbered(checksum, counts[word]))
    return tuple(objections)
