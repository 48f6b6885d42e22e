"""The `Origin` note: how an entry stood when the program last wrote it.

A PO editor leaves no trace of an edit. Comparing an entry with this note shows what a person has done since.
"""

import re
import zlib
from typing import Literal, NamedTuple, cast

Kind = Literal["given", "copied", "suggested", "drafted"]

_NOTE = re.compile(
    r"Origin:\s+(given|copied|suggested|drafted)(?:,([^()]*))?\s*\(([0-9a-f]{8})(?:;\s+not((?:\s+[0-9a-f]{8})+))?\)"
)


class Origin(NamedTuple):
    """A person's own text is `given`, or while it waits for review `drafted`. The program's is `copied` or `suggested`.

    `mark` stands for the source and the translation, and `withdrawn` has a mark for each time that one was taken back.
    """

    kind: Kind
    mark: str
    why: str = ""
    withdrawn: tuple[str, ...] = ()

    @property
    def was_approved(self) -> bool:
        return self.kind in ("given", "copied")

    def __str__(self) -> str:
        why = f", {re.sub('[()]', '', self.why)}" if self.why else ""
        withdrawn = f"; not {' '.join(self.withdrawn)}" if self.withdrawn else ""
        return f"Origin: {self.kind}{why} ({self.mark}{withdrawn})"


def split_origin(notes: str) -> tuple[str, Origin | None]:
    """The other notes, and the origin, however a tool has wrapped or joined them."""
    note = _NOTE.search(notes) if "Origin:" in notes else None
    if note is None:
        return notes, None
    kind, why, mark, withdrawn = note.groups("")
    others = notes[: note.start()].rstrip() + notes[note.end() :]
    return others.lstrip(), Origin(cast(Kind, kind), mark, why and " ".join(why.split()), tuple(withdrawn.split()))


def mark_of(source: str, translation: str) -> str:
    """Whoever knows the source can take its part out again: see `History`."""
    return f"{checksum(source) ^ checksum(' ' + translation):08x}"


def digest(text: str) -> str:
    return f"{checksum(text):08x}"


def checksum(text: str) -> int:
    return zlib.crc32(plain_lines(text).encode(errors="replace"))


def plain_lines(text: str) -> str:
    """Spreadsheet programs rewrite line breaks."""
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text
