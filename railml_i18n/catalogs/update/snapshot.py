"""Telling in what way an update has changed a catalog."""

from collections.abc import Hashable, Iterable
from enum import IntEnum

from ...model import Key
from ..catalog import Entry
from ..notes import same_notes, without_usage


class Difference(IntEnum):
    """Each one includes those before it."""

    NONE = 0
    BOOKKEEPING = 1
    """An `Origin` note, a comment, an obsolete entry, or the usage in the notes of a text key."""
    TRANSLATIONS = 2
    TEXTS = 3
    """The keys, sources or notes of the live entries."""


class Snapshot:
    """The entries of a catalog as they stood at one moment. Their order does not count."""

    def __init__(self, entries: Iterable[Entry]) -> None:
        self._live: dict[tuple[str, str], tuple[str, Hashable, Hashable]] = {}
        self._obsolete: set[Hashable] = set()
        for entry in entries:
            if entry.is_obsolete:
                self._obsolete.add(_whole(entry))
            else:
                self._live[entry.key, entry.source] = (entry.notes, _shown(entry), (entry.origin, entry.comments))

    def difference_to(self, entries: Iterable[Entry]) -> Difference:
        difference, live, obsolete = Difference.NONE, 0, set()
        for entry in entries:
            if entry.is_obsolete:
                obsolete.add(_whole(entry))
                continue
            live += 1
            before = self._live.get((entry.key, entry.source))
            if before is None:
                return Difference.TEXTS
            notes, shown, bookkeeping = before
            if notes != entry.notes:
                difference = max(difference, difference_in_notes(entry.key, notes, entry.notes))
            if shown != _shown(entry):
                difference = max(difference, Difference.TRANSLATIONS)
            elif bookkeeping != (entry.origin, entry.comments):
                difference = max(difference, Difference.BOOKKEEPING)
        if live != len(self._live):
            return Difference.TEXTS
        return difference if obsolete == self._obsolete else max(difference, Difference.BOOKKEEPING)


def difference_in_notes(key: Key, old: str, new: str) -> Difference:
    if same_notes(old, new):
        return Difference.NONE
    is_only_usage = key.is_text_key and without_usage(old) == without_usage(new)
    return Difference.BOOKKEEPING if is_only_usage else Difference.TEXTS


def _shown(entry: Entry) -> Hashable:
    return entry.translation, entry.is_fuzzy, entry.previous_source


def _whole(entry: Entry) -> Hashable:
    return entry.key, entry.source, _shown(entry), entry.origin, entry.comments
