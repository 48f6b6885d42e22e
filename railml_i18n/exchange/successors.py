"""Finding the entry that a returned row's text was edited into since the export."""

import functools
from collections.abc import Collection, Sequence

from ..catalogs.catalog import Entry

_SAME_STATION_SCORE = 60


class Successors:
    """`claimed` entries have a row of their own, and `exported` are the source texts of all rows."""

    def __init__(self, live: Sequence[Entry], claimed: Collection[Entry], exported: Collection[str]) -> None:
        self._live, self._claimed, self._exported = live, claimed, exported

    @functools.cached_property
    def _by_key(self) -> dict[str, Entry]:
        return {entry.key: entry for entry in self._live}

    @functools.cached_property
    def _by_code(self) -> dict[tuple[str, str, str], Entry]:
        return {entry.coded_field: entry for entry in self._live}

    @functools.cached_property
    def _by_text(self) -> dict[tuple[str, str], list[Entry]]:
        found: dict[tuple[str, str], list[Entry]] = {}
        for entry in reversed(self._live):
            found.setdefault((entry.key.field.path, entry.source), []).append(entry)
        return found

    def of(self, old: Entry) -> Entry | None:
        """Return the successor of a row's entry. That is never an entry whose id has gone to another element."""
        context, field = old.context, old.key.field.path
        # Without its context a row cannot follow its text as approved, but it can as a suggestion.
        same_text = self._by_text.get((field, old.source), []) if not context.kind else []
        while same_text:
            if (moved := same_text.pop()) not in self._claimed:
                return moved
        coded = self._by_code.get(old.coded_field) if context.code else None
        if coded and coded not in self._claimed:
            return coded
        entry = self._by_key.get(old.key)
        if entry is None or entry in self._claimed or entry.source in self._exported:
            return None
        if context.kind and (context.kind, context.code) != (entry.context.kind, entry.context.code):
            return None
        if entry.is_station and old.source:
            from rapidfuzz import fuzz

            return entry if fuzz.partial_ratio(old.source, entry.source) >= _SAME_STATION_SCORE else None
        return entry
