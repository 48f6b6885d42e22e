"""Bringing a catalog's entries up to date with a document. No translation is ever dropped."""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from ...model import is_blank
from ..approval import upstream
from ..approval.acceptances import acceptances, without_acceptances
from ..approval.decide import OBJECTED, SEVERAL
from ..approval.inheritance import hand_down
from ..approval.offers import Offer, offer_for, reason_against_return
from ..approval.settle import settle
from ..catalog import Entry
from ..changes import Change
from ..history import History
from ..known import KnownText, KnownTranslations
from ..memory import Memory, Suggestion
from ..notes import same_notes
from ..origin import FUZZY_BY_THE_PROGRAM, State
from ..similar import NearMatches, may_borrow
from ..stored_sentences import SIMILAR, SOURCE_CHANGED
from .matching import Matches, match
from .pruning import without_repetitions


@dataclass(slots=True)
class Update:
    entries: list[Entry]
    new: int = 0
    moved: int = 0
    reused: int = 0
    outdated: list[tuple[Entry, str]] = field(default_factory=list)
    """Wanted entries whose translation in the document was made for another text, with that text."""
    for_review: list[tuple[Entry, str]] = field(default_factory=list)
    """Wanted entries that have been given a fuzzy translation, with the reason."""
    changes: list[Change] = field(default_factory=list)
    """What a list, a memory or the document has changed."""
    contradicted: list[tuple[Entry, str | None]] = field(default_factory=list)
    """Approved entries with the other translation that a memory has, or None where it has rejected theirs."""
    unlisted: list[tuple[Entry, Suggestion | None]] = field(default_factory=list)
    """Approved entries whose name the lists no longer have, with what they have instead."""


def update(
    old: Sequence[Entry],
    wanted: Sequence[Entry],
    in_document: Mapping[Entry, str],
    memory: Memory,
    optional: Collection[Entry] = (),
    matcher: Callable[[Sequence[Entry], Sequence[Entry]], Matches] = match,
    follows_memories: bool = True,
) -> Update:
    """Return the entries for a new version, with the translations of the `old` ones, which are used up.

    `wanted` are untranslated entries for the document's texts; they serve all languages, and are not modified.
    `in_document` has the document's own translations of them. An `optional` entry is kept only where it has a
    translation that differs from its source. `matcher` finds the old entry of each text. Without `follows_memories`, a
    memory only fills entries, and changes none that it has filled before.
    """
    if not old and not in_document and not memory:
        entries = [entry for entry in wanted if entry not in optional]
        return Update(entries, new=len(entries))
    result = _Updater(old, matcher(old, wanted), in_document, memory).run(wanted, optional, follows_memories)
    if follows_memories:
        result.unlisted += upstream.no_longer_listed(
            (entry for entry in result.entries if not entry.is_obsolete), memory
        )
    return result


def chosen_entries(
    wanted: list[Entry], left_out: Mapping[Entry, bool], known: Sequence[Entry]
) -> tuple[list[Entry], set[Entry]]:
    """Return the entries for one catalog, and those of them to keep only if their translation differs.

    `left_out` has the codes and the texts without a letter, and tells which are codes. They get an entry only where
    someone has worked on them in the `known` entries.
    """
    if not left_out:
        return wanted, set()
    worked_on = {entry.source for entry in known if entry.has_work or entry.comments}
    wanted = [entry for entry in wanted if entry not in left_out or entry.source in worked_on]
    return wanted, {entry for entry, is_code in left_out.items() if not is_code}


class _Updater:
    def __init__(
        self, old: Sequence[Entry], matches: Matches, in_document: Mapping[Entry, str], memory: Memory
    ) -> None:
        self.in_document, self.has_memory = in_document, bool(memory.entries)
        self.before, self.memory = KnownTranslations(old), KnownTranslations(memory.entries)
        self.suggestions = memory.suggestions
        self.history = History(old)
        self.matches = matches
        self.release_outranked()
        self.predecessors = _Predecessors(self.matches.left_over)
        self.near, self.near_in_memory = NearMatches([*memory.entries, *old]), NearMatches(memory.entries)
        self.placed: dict[Entry, Entry] = {}
        """For each wanted entry, the entry that the catalog gets."""
        self.result = Update([])

    def run(self, wanted: Sequence[Entry], optional: Collection[Entry], follows_memories: bool) -> Update:
        for new in wanted:
            old = self.matches.pairs.get(new)
            is_needless = new in optional and (
                old is None or (old.translation in ("", old.source) and not old.comments)
            )
            if not is_needless:
                self.placed[new] = self.carry_over(new, old)
        live, retired = list(self.placed.values()), self.retire()
        entries = self.result.entries = live + with_distinct_keys(retired, live)
        hand_down(entries)
        self.follow_upstream(entries, follows_memories)
        if self.fill_open_entries(entries):
            hand_down(entries)
            self.result.changes += settle(entries)
        if self.has_memory:
            self.result.contradicted += upstream.contradictions(live, KnownTranslations(entries), self.memory)
        self.result.entries = without_repetitions(entries)
        return self.result

    def release_outranked(self) -> None:
        """Unpair the obsolete entries that only share their words with a new one, if that text has a translation."""
        for new, old in list(self.matches.pairs.items()):
            if old.is_obsolete and old.key != new.key and not old.context.code and not old.is_station:
                text = self.before.of(new.text_id)
                approved = text.live or text.obsolete
                if len(approved) == 1 and not (old.is_approved and old.translation in approved):
                    self.matches.unpair(new)

    def carry_over(self, new: Entry, old: Entry | None) -> Entry:
        if old is None:
            self.result.new += 1
            return new.unfilled()
        reason = ""
        # A document that still has its translations can confirm that this one is the element's own.
        if new in self.matches.ambiguous and old.is_approved and self.in_document.get(new) != old.translation:
            reason = "ids have changed, and it may belong to another element with this text"
        elif old.is_obsolete and old.is_approved:
            reason = reason_against_return(old, self.before.of(old.text_id))
        if old.key == new.key and not old.is_obsolete and not reason and same_notes(old.notes, new.notes):
            return old
        entry = old.moved_to(new)
        self.result.moved += old.key != new.key and bool(old.translation)
        if reason:
            entry.put(State.DRAFTED, old.translation, reason)
            self.result.for_review.append((new, reason))
        elif entry.state in FUZZY_BY_THE_PROGRAM and entry.previous_source is None:
            entry.previous_source = entry.source  # A tool has dropped it while the entry was obsolete.
        return entry

    def retire(self) -> list[Entry]:
        """Return as obsolete every left-over entry that would be a loss, the latest first."""
        retired = [
            entry if entry.is_obsolete else entry.moved_to(entry, is_obsolete=True)
            for entry in sorted(self.matches.left_over, key=lambda entry: entry.is_obsolete)
            if entry.is_obsolete
            or entry.has_work
            or entry.is_machine_draft
            or entry.comments
            or entry.objections
            or entry.plural
        ]
        # Where a person is now asked to choose, the other candidates wait too, so that the choice is made only once.
        in_question = {new.text_id for new, _ in self.result.for_review}
        if in_question:
            in_question -= {entry.text_id for entry in self.placed.values() if entry.is_approved}
            for entry in retired:
                if entry.is_approved and not entry.context.code and entry.text_id in in_question:
                    entry.put(State.DRAFTED, entry.translation, SEVERAL)
        return retired

    def follow_upstream(self, entries: Sequence[Entry], follows_memories: bool) -> None:
        """Take over what a list, a memory or the document has changed in the translations that came from it."""
        known = KnownTranslations(entries)
        changed = [
            (self.placed[new], translation)
            for new, translation in self.in_document.items()
            if new in self.placed and upstream.is_changed_by_the_exporter(self.placed[new], translation, self.history)
        ]
        self.result.changes += (upstream.follow_document(entry, translation) for entry, translation in changed)
        if self.has_memory and follows_memories:
            self.result.changes += upstream.follow_memories(entries, known, self.memory)
        self.result.changes += settle(entries)

    def fill_open_entries(self, entries: Sequence[Entry]) -> bool:
        """Give each entry that may be overwritten the best translation there is. Return whether any is approved."""
        open_entries = {new: entry for new, entry in self.placed.items() if entry.may_overwrite}
        known = KnownTranslations(entries)
        reasons = {new: self.take_from_document(new, known) for new in open_entries if new in self.in_document}
        if reasons:
            known = KnownTranslations(entries)
        offers = {
            new: offer_for(entry, known, self.memory) for new, entry in open_entries.items() if not entry.is_approved
        }
        for new, offer in offers.items():
            entry = self.placed[new]
            before = (entry.translation, entry.state)
            self.fill(new, offer, reasons.get(new, ""), known)
            if entry.is_fuzzy and before != (entry.translation, entry.state):
                entry.note_as_seen(known.of(entry.text_id).objections)
                self.result.for_review.append((new, entry.fuzzy_reason))
        return any(entry.is_approved for entry in open_entries.values())

    def take_from_document(self, new: Entry, known: KnownTranslations) -> str:
        """Approve the document's translation, or return the reason against it."""
        translation, is_new = self.in_document[new], new not in self.matches.pairs
        if made_for := self.history.outdated_from(new.context.kind, new.source, translation):
            self.result.outdated.append((new, made_for))
            return SOURCE_CHANGED
        is_reworded = is_new and self.predecessors.of(new, strictly=True) is not None
        return upstream.take_from_document(self.placed[new], translation, known.of(new.text_id), is_new, is_reworded)

    def fill(self, new: Entry, offer: Offer | None, reason_against_document: str, known: KnownTranslations) -> None:
        """Give an open entry an approved translation, else the document's for review, else a suggestion."""
        entry = self.placed[new]
        predecessor = self.predecessors.of(new) if new not in self.matches.pairs else None
        if predecessor and predecessor is self.predecessors.of(new, strictly=True):
            entry.comments = without_acceptances(predecessor.comments)
        own = self.in_document.get(new)
        made_for = self.history.outdated_from(new.context.kind, new.source, own) if own else None
        # Merging would replace the document's own text, so a copy must not take its place if no catalog has it.
        is_only_in_document = bool(own) and not made_for and not predecessor and reason_against_document != OBJECTED

        if offer and offer.is_approved and not is_only_in_document:
            self.take_offer(entry, offer, known.of(entry.text_id))
        elif own and (is_only_in_document or entry.state is State.UNTRANSLATED):
            state = State.SUGGESTED if made_for else State.DRAFTED
            entry.put(state, own, reason_against_document, made_for or (predecessor or new).source)
        elif entry.state is State.UNTRANSLATED and (suggestion := self.suggestion_for(new, offer, predecessor)):
            translation, reason, made_for = suggestion
            if not known.of(entry.text_id).is_objected(translation):
                entry.put(State.SUGGESTED, translation, reason, made_for)

    def take_offer(self, entry: Entry, offer: Offer, text: KnownText) -> None:
        old_state, old_translation = entry.state, entry.translation
        entry.put(offer.state, offer.holder.translation)
        entry.note_as_seen(text.objections)
        entry.comments += tuple(
            comment for comment in acceptances(offer.holder.comments) if comment not in entry.comments
        )
        self.result.reused += 1
        if old_state is State.WAITING:
            self.result.changes.append(Change(entry, old_translation, "a memory or the document approves it"))
        elif old_state is State.DELETED and offer.state is State.LISTED:
            self.result.changes.append(Change(entry, "", "the list has another name than the one that was deleted"))

    def suggestion_for(self, new: Entry, offer: Offer | None, predecessor: Entry | None) -> Suggestion | None:
        is_same_element = predecessor is not None and predecessor.context.code == new.context.code != ""
        found_in_memory = self.suggestions.get(new.text_id) if self.suggestions else None
        # For a station, what a list has for it is better than what a namesake has.
        is_list_better = new.is_station and not (offer and offer.fuzzy_reason == SEVERAL)
        if found_in_memory and not is_same_element and (is_list_better or not offer):
            return found_in_memory
        if offer and not is_same_element:
            return Suggestion(offer.holder.translation, offer.fuzzy_reason, new.source)
        if predecessor and (not new.is_station or predecessor.is_about(new.context)):
            made_for = predecessor.previous_source if predecessor.state is State.SUGGESTED else None
            return Suggestion(predecessor.translation, SOURCE_CHANGED, made_for or predecessor.source)
        # Only new texts get near matches from the catalog itself, or each translated entry would change others.
        near = (self.near_in_memory if new in self.matches.pairs else self.near).find(new.source)
        if near is None or not may_borrow(new, near.source) or (new.is_station and near.source == new.source):
            return None  # A namesake's name comes as an offer, or not at all.
        return Suggestion(near.translation, SIMILAR, near.source)


def with_distinct_keys(retired: list[Entry], others: Iterable[Entry]) -> list[Entry]:
    """Return the obsolete entries, with a new key where theirs is taken.

    gettext allows a key and text only once, even among obsolete entries: `ocp1/name` becomes `ocp1~2/name`.
    """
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
        """Return the predecessor of a new entry.

        `strictly` leaves out an entry of the same key whose kind or code shows it to be another element's.
        """
        keyed = self._by_key.get(new.key)
        if keyed and keyed.context.kind in ("", new.context.kind) and keyed.context.code == new.context.code:
            return keyed
        coded = self._by_code.get(new.coded_field) if self._by_code and new.context.code else None
        return coded or (None if strictly else keyed)
