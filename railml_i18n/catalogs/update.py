"""Bringing a catalog's entries up to date with a document. No translation is ever dropped."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from ..model import is_blank, without_layout
from .accepted import acceptances, bind_acceptances, without_acceptances
from .approval import TAKEN_BACK, Evidence, Offer, hear, note_work
from .catalog import Entry
from .history import History
from .matching import match
from .near import NearMatches
from .notes import same_notes

_SOURCE_CHANGED = "the source changed"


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
    for_review: list[tuple[Entry, str]] = field(default_factory=list)
    """Wanted entries that have become fuzzy, with the reason."""


def update(
    old: Sequence[Entry],
    wanted: Sequence[Entry],
    in_document: Mapping[Entry, str],
    elsewhere: Sequence[Entry] = (),
    optional: Collection[Entry] = (),
) -> Update:
    """`wanted` are untranslated entries for the document's texts, `in_document` the translations it has for them.

    `elsewhere` is translation memory. An `optional` entry is kept only where it has been translated differently.
    `old` is used up. `wanted` serves all languages, and is not modified.
    """
    if not old and not in_document and not elsewhere:
        entries = [entry for entry in wanted if entry not in optional]
        return Update(entries, bool(entries), len(entries))
    return _Updater(old, wanted, in_document, elsewhere).run(wanted, optional)


class _Updater:
    def __init__(
        self,
        old: Sequence[Entry],
        wanted: Sequence[Entry],
        in_document: Mapping[Entry, str],
        elsewhere: Sequence[Entry],
    ) -> None:
        self.old, self.in_document, self.elsewhere = old, in_document, elsewhere
        self.reached = set(hear(old))
        bind_acceptances(old)
        self.matches = match(old, wanted)
        self.evidence = Evidence(old, elsewhere)
        self.history = History(old)
        self.predecessors = _Predecessors(self.matches.left_over)
        self.near = NearMatches([*elsewhere, *old])
        self.near_elsewhere = NearMatches(elsewhere)
        self.result = Update([], bool(self.reached))

    def run(self, wanted: Sequence[Entry], optional: Collection[Entry]) -> Update:
        placed: dict[Entry, Entry] = {}
        unsettled: dict[Entry, str] = {}
        for new in wanted:
            old = self.matches.pairs.get(new)
            if new in optional and (old is None or (old.translation in ("", old.source) and not old.comments)):
                continue
            entry = self.carry_over(new, old)
            if entry.is_approved:
                if self.in_document.get(new) not in (None, entry.translation, without_layout(entry.translation)):
                    self.result.overruled.append(new)
            elif self.evidence.is_open(entry):
                entry = entry.copy()
                doubt = self.take_from_document(new, entry, is_new=old is None) if new in self.in_document else ""
                if not entry.is_approved:
                    unsettled[new] = doubt
            placed[new] = entry

        retired = self.retired()
        evidence = Evidence([*placed.values(), *retired], self.elsewhere)
        offers = {new: evidence.offer_for(placed[new]) for new in unsettled}
        for new, doubt in unsettled.items():
            self.fill(new, placed[new], offers[new], doubt)
        self.finish(placed, retired)
        return self.result

    def carry_over(self, new: Entry, old: Entry | None) -> Entry:
        if old is None:
            self.result.new += 1
            return new
        doubt = ""
        # A document that still has its translations can confirm that this one is the element's own.
        if new in self.matches.doubtful and old.is_approved and self.in_document.get(new) != old.translation:
            doubt = "ids have changed, and it may belong to another element with this text"
        elif old.is_obsolete and old.is_approved:
            doubt = self.evidence.doubt_on_return(old)
        if old.key == new.key and not old.is_obsolete and not doubt and same_notes(old.notes, new.notes):
            return old
        entry = old.moved_to(new)
        self.result.moved += old.key != new.key and bool(old.translation)
        if doubt:
            entry.draft(old.translation, None, doubt)
        return entry

    def take_from_document(self, new: Entry, entry: Entry, is_new: bool) -> str:
        translation = self.in_document[new]
        if made_for := self.history.outdated_from(new.context.kind, new.source, translation):
            self.result.outdated.append((new, made_for))
            return _SOURCE_CHANGED
        is_reworded = is_new and self.predecessors.of(new, strictly=True) is not None
        return self.evidence.take_from_document(entry, translation, is_new, is_reworded)

    def fill(self, new: Entry, entry: Entry, offer: Offer | None, doubt_on_document: str) -> None:
        """Give an open entry an approved translation, else the best suggestion."""
        is_new = new not in self.matches.pairs
        before = self.predecessors.of(new) if is_new else None
        own = self.in_document.get(new)
        if before and before is self.predecessors.of(new, strictly=True):
            entry.comments = without_acceptances(before.comments)
        made_for = self.history.outdated_from(new.context.kind, new.source, own) if own else None
        # Merging would replace the document's own text, so a copy must not take its place if no catalog has it.
        is_own_work = own is not None and not made_for and not before and doubt_on_document != TAKEN_BACK
        if offer and not is_own_work and self.evidence.take(entry, offer):
            entry.comments += tuple(each for each in acceptances(offer.entry.comments) if each not in entry.comments)
            self.result.reused += 1
        elif entry.status == "missing" and entry.withdrawn and not is_own_work:
            return
        elif own is not None and (is_own_work or entry.status == "missing"):
            put = entry.suggest if made_for else entry.draft
            put(own, made_for or (before.source if before else new.source), doubt_on_document)
        elif entry.status != "missing":
            return
        elif offer and not (before and before.context.code == new.context.code != ""):
            entry.suggest(offer.entry.translation, new.source, offer.doubt)
        elif before:
            made_for = before.previous_source if self.evidence.is_open(before) else None
            entry.suggest(before.translation, made_for or before.source, _SOURCE_CHANGED)
        # Only new texts get near matches from the catalog itself, or each translated entry would change others.
        elif near := (self.near if is_new else self.near_elsewhere).find(new.source):
            entry.suggest(near.translation, near.source, "it was made for a similar text")

    def finish(self, placed: dict[Entry, Entry], retired: list[Entry]) -> None:
        """An entry that needs no change stays the same object, which tells whether the catalog has changed."""
        result = self.result
        for new, entry in placed.items():
            old = self.matches.pairs.get(new)
            if old and entry is not old and _is_same(entry, old):
                entry = old
            is_as_before = old is not None and old.is_fuzzy and old.translation == entry.translation
            if entry.is_fuzzy and entry.origin and (old in self.reached or not is_as_before):
                result.for_review.append((new, entry.origin.why))
            result.entries.append(entry)
        result.entries += with_distinct_keys(retired, result.entries)
        kept = set(self.old)
        result.is_changed |= len(result.entries) != len(kept) or not kept.issuperset(result.entries)

    def retired(self) -> list[Entry]:
        """Every old entry that holds work or a person's objection, as obsolete, the latest first."""
        note_work(self.matches.left_over)
        return [
            entry if entry.is_obsolete else entry.moved_to(entry, is_obsolete=True)
            for entry in sorted(self.matches.left_over, key=lambda entry: entry.is_obsolete)
            if entry.is_obsolete
            or entry.comments
            or entry.plural
            or entry.withdrawn
            or not self.evidence.is_open(entry)
        ]


def with_distinct_keys(retired: list[Entry], others: Iterable[Entry]) -> list[Entry]:
    """gettext allows a key and text only once, even among obsolete entries: `ocp1/name` becomes `ocp1~2/name`."""
    sources = {entry.source for entry in retired}
    taken = {(entry.key, entry.source) for entry in others if entry.source in sources}
    distinct = []
    for entry in retired:
        owner, number = entry.key.owner, 1
        while (entry.key, entry.source) in taken:
            number += 1
            entry = replace(entry, key=entry.key.with_owner(f"{owner}~{number}"))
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


def _is_same(entry: Entry, old: Entry) -> bool:
    return (
        (entry.key, entry.translation, entry.is_fuzzy, entry.previous_source, False)
        == (old.key, old.translation, old.is_fuzzy, old.previous_source, old.is_obsolete)
    ) and same_notes(entry.notes, old.notes)
