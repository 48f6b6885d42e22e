"""Findings that a person has accepted. They stand in comments, because tools drop flags they do not know.

`accept: numbers (for 1a2b3c4d)` applies to the source and translation with that checksum. A typed comment has none;
it gets that of its entry when the catalog is next read, and keeps it once the catalog is written.
"""

import re
from collections.abc import Iterable

from ..catalog import Entry

_ACCEPT = re.compile(r"\s*accept\s*:\s*([a-z-]+(?:\s*,\s*[a-z-]+)*)", re.IGNORECASE)
_CHECKSUM = re.compile(r"\(for\s+([0-9a-f]{8})\)")


class Acceptances:
    """What was accepted on one entry applies to all that have its source and translation, on that kind of element."""

    def __init__(self, entries: Iterable[Entry]) -> None:
        self._accepted: dict[str, set[tuple[str, str, str]]] = {}
        """By the code of a finding, each kind of element, source and checksum that it is accepted for."""
        for entry in entries:
            for comment in acceptances(entry.comments):
                for code in _codes(comment):
                    accepted = (entry.context.kind, entry.source, _checksum_in(comment) or entry.checksum)
                    self._accepted.setdefault(code, set()).add(accepted)

    def covers(self, entry: Entry, code: str) -> bool:
        return code in self._accepted and (entry.context.kind, entry.source, entry.checksum) in self._accepted[code]


def tied_to(comment: str, checksum: str) -> str:
    """Return a comment. If it is an acceptance without a checksum, tie it to this one."""
    is_loose = (accept := _ACCEPT.match(comment)) and not _CHECKSUM.search(comment)
    return f"{accept[0]} (for {checksum}){comment[accept.end() :]}" if accept and is_loose else comment


def bind_acceptances(entries: Iterable[Entry]) -> bool:
    """Tie each typed acceptance to the translation of its entry, and return whether there was one."""
    has_bound = False
    for entry in entries:
        if entry.comments and entry.is_approved and acceptances(entry.comments):
            comments = tuple(dict.fromkeys(tied_to(comment, entry.checksum) for comment in entry.comments))
            has_bound |= comments != entry.comments
            entry.comments = comments
    return has_bound


def acceptances(comments: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(filter(_ACCEPT.match, comments))


def acceptances_in_force(entry: Entry) -> tuple[str, ...]:
    """Return the comments that accept a finding on the translation that the entry has now."""
    return tuple(comment for comment in acceptances(entry.comments) if _checksum_in(comment) == entry.checksum)


def without_acceptances(comments: tuple[str, ...]) -> tuple[str, ...]:
    """Return the other comments. What was accepted for one source text says nothing about the next."""
    return tuple(comment for comment in comments if not _ACCEPT.match(comment))


def _checksum_in(comment: str) -> str | None:
    stated = _CHECKSUM.search(comment)
    return stated[1] if stated else None


def _codes(comment: str) -> list[str]:
    accept = _ACCEPT.match(comment)
    return [code.strip().lower() for code in accept[1].split(",")] if accept else []
