"""Finding the entries that repeat one text, and summing up what stands on them."""

import functools
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from ..model import UNDETERMINED
from .catalog import Entry


def copies_among(entries: Sequence[Entry]) -> Iterator[list[Entry]]:
    """Each group of copies, the live ones first. An entry that is alone counts only if it has been edited."""
    for same_source in _by_source(entries).values():
        if len(same_source) == 1:
            entry = same_source[0]
            if entry.origin and (entry.origin.mark != entry.mark or entry.origin.was_approved != entry.is_approved):
                yield same_source
        elif any(entry.translation or entry.origin for entry in same_source):
            groups: dict[Hashable, list[Entry]] = {}
            for entry in sorted(same_source, key=lambda entry: entry.is_obsolete):
                groups.setdefault(entry.text_id, []).append(entry)
            yield from (group for group in groups.values() if len(group) > 1 or group[0].origin)


def _by_source(entries: Iterable[Entry]) -> dict[str, list[Entry]]:
    found: dict[str, list[Entry]] = {}
    for entry in entries:
        if not entry.plural:
            found.setdefault(entry.source, []).append(entry)
    return found


@dataclass(slots=True)
class Said:
    """By mark. A translation is `disputed` while a copy shows the objection, and `withdrawn` once there was one."""

    approved: dict[str, Entry] = field(default_factory=dict)
    disputed: set[str] = field(default_factory=set)
    withdrawn: set[str] = field(default_factory=set)
    given: set[str] = field(default_factory=set)
    """What a person is known to have typed on one of the copies."""

    def add(self, entry: Entry) -> None:
        self.withdrawn.update(entry.withdrawn)
        if entry.origin and entry.origin.kind in ("given", "drafted"):
            self.given.add(entry.mark)
        if entry.is_approved:
            self.approved.setdefault(entry.mark, entry)
        elif entry.is_doubted:
            self.disputed.add(entry.mark)
            self.withdrawn.add(entry.mark)
        elif entry.status == "missing" and not entry.is_obsolete:
            self.disputed.update(entry.withdrawn)


class Copies:
    """Each source text is summed up once, when it is first asked for."""

    def __init__(self, entries: Iterable[Entry]) -> None:
        self._entries = entries
        self._summaries: dict[str, dict[tuple[str, str], dict[str, Said]]] = {}

    @functools.cached_property
    def _sources(self) -> dict[str, list[Entry]]:
        return _by_source(entry for entry in self._entries if entry.translation or entry.origin)

    def of(self, entry: Entry) -> Said:
        """A text whose language is not stated is a copy of that text in any language."""
        if entry.source not in self._sources:
            return _NOTHING
        source, kind, language, station, _ = entry.text_id
        by_language = self._summary(source).get((kind, station), {})
        key = "" if language == UNDETERMINED else language
        return by_language.get(key) or by_language.get(UNDETERMINED) or _NOTHING

    def any_of(self, source: str) -> Entry | None:
        """An approved translation of these words, on whatever element."""
        if source not in self._sources:
            return None
        said = (each[""] for each in self._summary(source).values())
        return next((entry for each in said for entry in each.approved.values()), None)

    def _summary(self, source: str) -> dict[tuple[str, str], dict[str, Said]]:
        if source not in self._summaries:
            summary = self._summaries[source] = {}
            for entry in self._sources[source]:
                _, kind, language, station, _ = entry.text_id
                by_language = summary.setdefault((kind, station), {})
                for key in {"", language}:
                    by_language.setdefault(key, Said()).add(entry)
        return self._summaries[source]


_NOTHING = Said()
