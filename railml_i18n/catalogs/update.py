"""Bringing a catalog's entries up to date with a document. A pure function: no translation is ever dropped."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field

from ..model import is_blank, without_layout
from .accepted import acceptances, without_acceptances
from .catalog import Entry
from .history import History
from .matching import Matches, match
from .memory import Memory, NearMatches, Origin
from .notes import same_notes


@dataclass(slots=True)
class Update:
    entries: list[Entry]
    is_changed: bool = False
    new: int = 0
    moved: int = 0
    reused: int = 0
    outdated: list[tuple[Entry, str]] = field(default_factory=list)
    """Wanted entries whose translation in the document was made for another text, with that text."""
    overruled: list[Entry] = field(default_factory=list)
    """Wanted entries that the document translates differently."""


def update(
    old: Sequence[Entry],
    wanted: Sequence[Entry],
    in_document: Mapping[Entry, str],
    elsewhere: Sequence[Entry] = (),
    optional: Collection[Entry] = (),
) -> Update:
    """`wanted` are untranslated entries for the document's texts, `in_document` the translations it has for them.

    `elsewhere` is translation memory. An `optional` entry is kept only where it has been translated differently.
    Neither `old` nor `wanted` is modified, and an entry that needs no change stays the same object.
    """
    if not old and not in_document and not elsewhere:
        entries = [entry for entry in wanted if entry not in optional]
        return Update(entries, bool(entries), len(entries))
    return _Updater(old, match(old, wanted), in_document, elsewhere).run(wanted, optional)


class _Updater:
    def __init__(
        self, old: Sequence[Entry], matches: Matches, in_document: Mapping[Entry, str], elsewhere: Sequence[Entry]
    ) -> None:
        self.old, self.matches, self.in_document, self.elsewhere = old, matches, in_document, elsewhere
        self.history = History(old)
        self.suggestions = History([*old, *elsewhere]) if elsewhere else self.history
        self.predecessors = _Predecessors(matches.left_over)
        self.near = NearMatches([*elsewhere, *old])
        self.near_elsewhere = NearMatches(elsewhere)
        self.result = Update([])

    def run(self, wanted: Sequence[Entry], optional: Collection[Entry]) -> Update:
        entries = self.result.entries
        unsettled: list[tuple[int, Entry]] = []
        for new in wanted:
            old = self.matches.pairs.get(new)
            if new in optional and (old is None or (old.translation in ("", old.source) and not old.comments)):
                continue
            entry = self.carry_over(new, old)
            if not entry.is_approved and (
                is_blank(entry.translation) or self.suggestions.is_untouched_suggestion(entry)
            ):
                entry = entry.copy()
                if not self.take_from_document(new, entry, is_new=old is None):
                    unsettled.append((len(entries), new))
            elif entry.is_approved and self.in_document.get(new) not in (None, *_as_written(entry.translation)):
                self.result.overruled.append(new)
            entries.append(entry)

        memory = Memory({new.source for _, new in unsettled})
        memory.learn(entries, Origin.CURRENT)
        memory.learn(self.matches.left_over, Origin.OBSOLETE)
        memory.learn(self.elsewhere, Origin.ELSEWHERE)
        for index, new in unsettled:
            entry, old = entries[index], self.matches.pairs.get(new)
            self.fill(new, entry, memory, is_new=old is None)
            if old and _is_same(entry, old):
                entries[index] = old

        self.retire()
        kept = set(self.old)
        self.result.is_changed = len(entries) != len(kept) or not kept.issuperset(entries)
        return self.result

    def carry_over(self, new: Entry, old: Entry | None) -> Entry:
        if old is None:
            self.result.new += 1
            return new
        # A document that still has its translations can confirm that this one is the element's own.
        is_doubtful = new in self.matches.doubtful and old.is_approved and self.in_document.get(new) != old.translation
        if old.key == new.key and not old.is_obsolete and not is_doubtful and same_notes(old.notes, new.notes):
            return old
        entry = old.moved_to(new)
        self.result.moved += old.key != new.key and bool(old.translation)
        if is_doubtful:
            entry.suggest(old.translation, None)
        return entry

    def take_from_document(self, new: Entry, entry: Entry, is_new: bool) -> bool:
        translation = self.in_document.get(new)
        if translation is None:
            return False
        if made_for := self.history.outdated_from(new.context.kind, new.source, translation):
            self.result.outdated.append((new, made_for))
            return False
        if (
            is_new
            and not self.history.was_approved(new.source, translation)
            and self.predecessors.of(new, strictly=True)
        ):
            # The text changed, and nothing shows whether this translation changed with it.
            return False
        entry.approve(translation)
        # msgfmt refuses a line feed at the start or end of only one of the two, unless the entry is fuzzy.
        entry.is_fuzzy = any((new.source[edge] == "\n") != (translation[edge] == "\n") for edge in (0, -1))
        return True

    def fill(self, new: Entry, entry: Entry, memory: Memory, is_new: bool) -> None:
        recalled = memory.recall(entry)
        before = self.predecessors.of(new) if is_new else None
        if before and before is self.predecessors.of(new, strictly=True):
            entry.comments = without_acceptances(before.comments)
        if recalled and recalled.is_sure:
            entry.approve(recalled.entry.translation)
            entry.comments += tuple(each for each in acceptances(recalled.entry.comments) if each not in entry.comments)
            self.result.reused += 1
        elif not is_blank(entry.translation):
            return
        elif (own := self.in_document.get(new)) is not None:
            made_for = self.history.outdated_from(new.context.kind, new.source, own)
            entry.suggest(own, made_for or (before.source if before else None))
        elif recalled and not (before and before.context.code == new.context.code != ""):
            entry.suggest(recalled.entry.translation, recalled.entry.source, recalled.entry.key)
        elif before:
            made_for = before.previous_source if self.history.is_untouched_suggestion(before) else None
            entry.suggest(before.translation, made_for or before.source, before.key)
        # Only new texts get near matches from the catalog itself, or each translated entry would change others.
        elif near := (self.near if is_new else self.near_elsewhere).find(new.source):
            entry.suggest(near.translation, near.source, near.key)

    def retire(self) -> None:
        """Keep every old entry that holds work as obsolete, the latest first."""
        retired = [
            entry if entry.is_obsolete else entry.moved_to(entry, is_obsolete=True)
            for entry in sorted(self.matches.left_over, key=lambda entry: entry.is_obsolete)
            if entry.is_obsolete
            or entry.comments
            or entry.plural
            or (entry.translation and not self.history.is_untouched_suggestion(entry))
        ]
        self.result.entries += with_distinct_keys(retired, self.result.entries)


def with_distinct_keys(retired: list[Entry], others: Iterable[Entry]) -> list[Entry]:
    """gettext allows a key and text only once, even among obsolete entries: `ocp1/name` becomes `ocp1~2/name`."""
    sources = {entry.source for entry in retired}
    taken = {(entry.key, entry.source) for entry in others if entry.source in sources}
    distinct = []
    for entry in retired:
        identifier, slash, path = entry.key.partition("/")
        number = 1
        while (entry.key, entry.source) in taken:
            number += 1
            entry = entry.copy()
            entry.key = f"{identifier}~{number}{slash}{path}"
        taken.add((entry.key, entry.source))
        distinct.append(entry)
    return distinct


class _Predecessors:
    """The translated entry that an element had before its text was edited."""

    def __init__(self, left_over: Iterable[Entry]) -> None:
        self._by_key: dict[str, Entry] = {}
        self._by_code: dict[tuple[str, str, str], Entry] = {}
        for entry in left_over:
            if not is_blank(entry.translation):
                if not entry.is_obsolete:
                    self._by_key.setdefault(entry.key, entry)
                if entry.context.code:
                    self._by_code.setdefault(entry.coded_field, entry)

    def of(self, new: Entry, strictly: bool = False) -> Entry | None:
        """`strictly` leaves out an entry of the same key whose kind or code shows it to be another element's."""
        keyed = self._by_key.get(new.key)
        if keyed and keyed.context.kind in ("", new.context.kind) and keyed.context.code == new.context.code:
            return keyed
        coded = self._by_code.get(new.coded_field) if self._by_code and new.context.code else None
        return coded or (None if strictly else keyed)


def _as_written(translation: str) -> tuple[str, str]:
    """In an attribute, and as element content."""
    return translation, without_layout(translation)


def _is_same(entry: Entry, old: Entry) -> bool:
    return (
        (entry.key, entry.translation, entry.is_fuzzy, entry.previous_source, False)
        == (old.key, old.translation, old.is_fuzzy, old.previous_source, old.is_obsolete)
    ) and same_notes(entry.notes, old.notes)
