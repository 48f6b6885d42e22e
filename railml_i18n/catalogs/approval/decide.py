"""Which translation each entry of a text has. These are rules 3 to 6 in docs/approval.md.

`decide` is a pure function of the entries as they stand, so it does not matter in which order edits, git merges
and reverts have made them so.
"""

from collections.abc import Sequence
from typing import NamedTuple

from ..catalog import Entry
from ..origin import APPROVALS, Objection, State

OBJECTED = "a person has rejected or replaced this translation"
SEVERAL = "this text has several translations"
UNAPPROVED = "the approval that it was copied from is no longer in the catalog"
DISPUTED = "a repeat has another translation now; approve this one to keep the difference, or replace it to correct all"

_NOT_COPIES = (State.UNTRANSLATED, State.SUGGESTED, State.DRAFTED, State.DELETED)


class Ruling(NamedTuple):
    state: State
    translation: str
    fuzzy_reason: str = ""


def decide(entries: Sequence[Entry], full_form: Sequence[Entry] = ()) -> dict[Entry, Ruling]:
    """Return the outcome for each entry of one text, live or obsolete, whose edits have been noted.

    For a short or spoken form, `full_form` are the decided entries of the full text. They serve where the form has
    no translation of its own.
    """
    objections = Objections(entries)
    # Rule 3: an approval counts only if its note has seen every objection to that translation.
    counting = [entry for entry in entries if entry.state in APPROVALS and objections.are_seen_by(entry)]
    borrowed = [entry for entry in full_form if entry.is_approved and not objections.to(entry)]
    approved = {entry.translation for entry in (*counting, *borrowed)}
    candidates = _best_translations(counting) or _best_translations(borrowed)
    disputed = {entry.translation for entry in entries if _is_disputed(entry, objections, candidates)} - approved
    is_undecided = bool(disputed) or any(entry.state is State.DISPUTED for entry in full_form if not counting)

    def outcome_of(entry: Entry) -> Ruling:
        # Rule 6: a person's fuzzy text is never replaced. What is empty or suggested is for `extract` to fill.
        if entry.state in _NOT_COPIES or (entry.state in APPROVALS and objections.are_seen_by(entry)):
            return Ruling(entry.state, entry.translation, entry.fuzzy_reason)
        # Rule 4: a copy keeps its translation while an approval of it counts.
        if entry.translation in approved:
            return Ruling(State.COPIED, entry.translation)
        # Rule 5: nobody can know whether a correction or a difference was meant.
        if entry.translation in disputed:
            return Ruling(State.DISPUTED, entry.translation, DISPUTED)
        # Rule 4: otherwise it takes the one translation that counts, or becomes fuzzy.
        if len(candidates) == 1 and not is_undecided:
            return Ruling(State.COPIED, min(candidates))
        reason = OBJECTED if objections.to(entry) else SEVERAL if candidates else entry.fuzzy_reason or UNAPPROVED
        return Ruling(State.WAITING, entry.translation, reason)

    return {entry: outcome_of(entry) for entry in entries}


class Objections:
    """All the objections that stand on the entries of one text."""

    def __init__(self, entries: Sequence[Entry]) -> None:
        self.all: set[Objection] = {objection for entry in entries for objection in entry.objections}
        self._ids: dict[str, set[str]] = {}
        for checksum, objection_id in self.all:
            self._ids.setdefault(checksum, set()).add(objection_id)

    def to(self, entry: Entry) -> set[str]:
        """Return the ids of the objections to this entry's translation."""
        return self._ids.get(entry.checksum, set()) if self._ids else set()

    def are_seen_by(self, entry: Entry) -> bool:
        ids = self.to(entry)
        return not ids or (entry.origin is not None and ids <= entry.origin.known_ids)


def _best_translations(approved: Sequence[Entry]) -> set[str]:
    """Return the translations of the live entries, or else those of the obsolete ones."""
    live = {entry.translation for entry in approved if not entry.is_obsolete}
    return live or {entry.translation for entry in approved}


def _is_disputed(entry: Entry, objections: Objections, candidates: set[str]) -> bool:
    """Tell whether this entry opens the question of rule 5, or still waits for its answer."""
    if entry.state is State.DISPUTED:
        # One more objection answers it: the translation is wrong everywhere.
        return bool(objections.to(entry)) and objections.are_seen_by(entry)
    is_overruled = entry.state is State.GIVEN and not entry.is_obsolete and not objections.are_seen_by(entry)
    return is_overruled and bool(candidates)
