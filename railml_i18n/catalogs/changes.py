"""Telling the user what the program has changed on a person's behalf."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..diagnostics import Diagnostic, Severity, quoted
from .catalog import Entry

_KEYS_NAMED = 5


class Change(NamedTuple):
    """A live entry has another translation than it had, or is newly approved or fuzzy."""

    entry: Entry
    old_translation: str
    reason: str


def describe_changes(changes: Iterable[Change], file: str) -> list[Diagnostic]:
    """Return one message for all the repeats of a text that have changed in the same way."""
    alike: dict[tuple[str, str, str, str], list[Entry]] = {}
    for entry, old_translation, reason in changes:
        alike.setdefault((entry.source, old_translation, entry.translation, reason), []).append(entry)
    described = []
    for (source, old, new, reason), (first, *others) in alike.items():
        subject = f"{quoted(new)} for {quoted(source)}"
        place = (file, first.line or None, first.key)
        if first.is_fuzzy:
            message = f"{subject} now waits for review{_also_in(others)}, because {reason}"
            described.append(Diagnostic("warning", "waiting", message, *place))
        else:
            event = "is approved again" if old == new else f"replaces {quoted(old)}" if old else "is approved"
            # So it goes when a list has lost a foreign name, and the station's own takes its place.
            severity: Severity = "warning" if new == source and old not in ("", new) else "note"
            described.append(Diagnostic(severity, "follows", f"{subject} {event}{_also_in(others)}: {reason}", *place))
    return described


def _also_in(others: Sequence[Entry]) -> str:
    if not others:
        return ""
    keys = ", ".join(entry.key for entry in others[:_KEYS_NAMED])
    more = f" and {len(others) - _KEYS_NAMED:,} more" if len(others) > _KEYS_NAMED else ""
    return f" here and in {keys}{more}"
