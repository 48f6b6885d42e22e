"""Looking up what a catalog, or a translation memory, knows about a text."""

import functools
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field

from ..model import UNDETERMINED, TextId
from .catalog import Entry
from .checksums import checksum_of
from .origin import APPROVALS, LEFT_EMPTY, Objection, State


@dataclass(slots=True)
class KnownText:
    """The entries of one text, summed up."""

    source: str = ""
    live: dict[str, Entry] = field(default_factory=dict)
    """Each approved translation with an entry that has it: its approval if there is one, else a copy."""
    obsolete: dict[str, Entry] = field(default_factory=dict)
    states: dict[str, set[State]] = field(default_factory=dict)
    """Each translation, approved or not, with the states that it stands in."""
    objections: set[Objection] = field(default_factory=set)
    seen_by_approvals: dict[str, set[str]] = field(default_factory=dict)
    corrections: set[tuple[str, str]] = field(default_factory=set)
    """The checksum of each translation that a person has replaced, with the approved one in its place."""
    is_disputed: bool = False

    def add(self, entry: Entry) -> None:
        self.states.setdefault(entry.translation, set()).add(entry.state)
        self.objections.update(entry.objections)
        self.is_disputed |= entry.state is State.DISPUTED and not entry.is_obsolete
        if not entry.is_approved:
            return
        holders = self.obsolete if entry.is_obsolete else self.live
        if holders.setdefault(entry.translation, entry).state is State.COPIED and entry.state in APPROVALS:
            holders[entry.translation] = entry
        if entry.origin and (entry.origin.objections or entry.origin.seen):
            self.seen_by_approvals.setdefault(entry.translation, set()).update(entry.origin.known_ids)
            self.corrections.update((objection.checksum, entry.translation) for objection in entry.objections)

    def objections_to(self, translation: str) -> set[str]:
        """Return the ids of the objections to a translation."""
        checksum = checksum_of(self.source, translation) if self.objections else ""
        return {objection.id for objection in self.objections if objection.checksum == checksum}

    def is_objected(self, translation: str) -> bool:
        """Tell whether a person has objected to a translation, and nobody has approved it since."""
        return not self.objections_to(translation) <= self.seen_by_approvals.get(translation, set())

    def has(self, translation: str, *states: State) -> bool:
        return not self.states.get(translation, set()).isdisjoint(states)


_UNKNOWN = KnownText()


class KnownTranslations:
    """An index of entries. A text is summed up when it is first asked for, and later changes do not show in that."""

    def __init__(self, entries: Sequence[Entry]) -> None:
        self._entries = entries
        self._summaries: dict[TextId, KnownText] = {}
        self._grouped: dict[str, dict[tuple[str, str, str], list[Entry]]] = {}

    @functools.cached_property
    def _by_source(self) -> dict[str, list[Entry]]:
        found: dict[str, list[Entry]] = {}
        for entry in self._entries:
            if entry.translation or entry.origin not in (None, LEFT_EMPTY):
                found.setdefault(entry.source, []).append(entry)
        return found

    @functools.cached_property
    def _approved_by_source(self) -> dict[str, Entry]:
        found: dict[str, Entry] = {}
        for entry in sorted(self._entries, key=lambda entry: entry.is_obsolete):
            if entry.is_approved:
                found.setdefault(entry.source, entry)
        return found

    def has_source(self, source: str) -> bool:
        return source in self._by_source

    def of(self, text_id: TextId) -> KnownText:
        """Sum up a text. One whose language is not stated is the same as that text in any language."""
        if text_id.source not in self._by_source:
            return _UNKNOWN
        if text_id not in self._summaries:
            summary = self._summaries[text_id] = KnownText(text_id.source)
            for entry in self._in_any_language(text_id):
                languages = (entry.text_id.language, text_id.language)
                if languages[0] == languages[1] or UNDETERMINED in languages:
                    summary.add(entry)
        return self._summaries[text_id]

    def on_any_element(self, source: str) -> Entry | None:
        """Return an entry with an approved translation of these words, whatever text it is for."""
        return self._approved_by_source.get(source)

    def _in_any_language(self, wanted: TextId) -> list[Entry]:
        if wanted.source not in self._grouped:
            groups = self._grouped[wanted.source] = {}
            for entry in self._by_source[wanted.source]:
                text_id = entry.text_id
                groups.setdefault((text_id.kind, text_id.station, text_id.form), []).append(entry)
        return self._grouped[wanted.source].get((wanted.kind, wanted.station, wanted.form), [])


def copies_without_approval(entries: Sequence[Entry]) -> list[Entry]:
    """Return the copies whose translation none of these entries approves, for their own form or the full one."""
    copies = [entry for entry in entries if entry.state is State.COPIED]
    if not copies:
        return []
    sources = {entry.source for entry in copies}
    approvals = {
        (entry.text_id, entry.translation) for entry in entries if entry.source in sources and entry.state in APPROVALS
    }
    return [
        entry
        for entry in copies
        if (entry.text_id, entry.translation) not in approvals
        and (entry.text_id.in_full, entry.translation) not in approvals
    ]


def by_text(entries: Iterable[Entry], sources: Collection[str]) -> dict[TextId, list[Entry]]:
    """Group the entries that have one of these sources."""
    texts: dict[TextId, list[Entry]] = {}
    if sources:
        for entry in entries:
            if entry.source in sources and not entry.plural:
                texts.setdefault(entry.text_id, []).append(entry)
    return texts
