"""Finding the entry that a returned row's text was edited into since the export."""

import functools
from collections.abc import Collection, Sequence

from ..catalogs.catalog import Entry
from ..catalogs.similar import SimilarTexts

_SAME_STATION_SCORE = 60


class Successors:
    """`served` entries have a row of their own, and `exported_sources` are the source texts of all rows."""

    def __init__(self, live: Sequence[Entry], served: Collection[Entry], exported_sources: Collection[str]) -> None:
        self._live, self._served, self._exported = live, served, exported_sources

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

    @functools.cached_property
    def _open_by_source(self) -> dict[str, Entry]:
        """The entries that no row was exported for, and that nobody has worked on. A station is never just similar."""
        return {
            entry.source: entry
            for entry in reversed(self._live)
            if entry.source not in self._exported and not entry.has_work and not entry.is_station
        }

    @functools.cached_property
    def _similar(self) -> SimilarTexts:
        return SimilarTexts(self._open_by_source)

    @functools.cached_property
    def _departed(self) -> SimilarTexts:
        return SimilarTexts(sorted(set(self._exported) - {entry.source for entry in self._live}))

    def of(self, old: Entry) -> Entry | None:
        """Return the live entry that a row's text has become, by the surest sign first."""
        if sure := self._with_its_text(old) or self._with_its_code(old):
            return sure
        keyed = self._with_its_key(old)
        if keyed and (keyed.is_station or SimilarTexts([keyed.source]).find(old.source)):
            return keyed
        # An id may have gone to another element, so it counts for less than the words do.
        is_anothers_successor = keyed is not None and self._departed.find(keyed.source) is not None
        return self._reworded(old) or (None if is_anothers_successor else keyed)

    def _with_its_text(self, old: Entry) -> Entry | None:
        """Return an entry with the same text, for a row that has lost the context which would prove it the same."""
        same_text = self._by_text.get((old.key.field.path, old.source), []) if not old.context.kind else []
        while same_text:
            if (moved := same_text.pop()) not in self._served:
                return moved
        return None

    def _with_its_code(self, old: Entry) -> Entry | None:
        coded = self._by_code.get(old.coded_field) if old.context.code else None
        return coded if coded not in self._served else None

    def _with_its_key(self, old: Entry) -> Entry | None:
        """Return the entry under the row's key, unless the id has gone to another element."""
        entry, context = self._by_key.get(old.key), old.context
        if entry is None or entry in self._served or entry.source in self._exported:
            return None
        if context.kind and (context.kind, context.code) != (entry.context.kind, entry.context.code):
            return None
        if entry.is_station and old.source:
            from rapidfuzz import fuzz

            return entry if fuzz.partial_ratio(old.source, entry.source) >= _SAME_STATION_SCORE else None
        return entry

    def _reworded(self, old: Entry) -> Entry | None:
        """Return a new entry with a similar text, for a text that was both reworded and renumbered."""
        similar = self._similar.find(old.source)
        entry = self._open_by_source[similar.text] if similar else None
        return entry if entry and entry not in self._served and entry.context.kind == old.context.kind else None
