"""Taking over a catalog of format 1 or 2, so that it merges what it merged before.

Those formats did not note which objections an approval had seen, and each copy had an approval of its own.
"""

from collections import Counter
from collections.abc import Collection, Sequence

from ..catalog import Entry
from ..known import by_text
from ..origin import Objection, State
from .decide import SEVERAL, Objections
from .edits import note_edits


def adopt(entries: Sequence[Entry]) -> bool:
    """Give the entries notes of today's format. Return whether a later edit could be misread unless they are saved."""
    had_note = {entry for entry in entries if entry.origin}
    for entry in had_note:
        if entry.origin and entry.state is State.DRAFTED and entry.origin.checksum == entry.unfilled().checksum:
            entry.origin = entry.origin._replace(state=State.DELETED)
    earlier_objections: dict[str, set[Objection]] = {}
    for entry in had_note:
        earlier_objections.setdefault(entry.source, set()).update(entry.objections)
    edited = note_edits(entries)
    for entry in edited:
        _number_new_objections(entry, earlier_objections.get(entry.source, set()))
    for entry in had_note:
        if entry.state is State.GIVEN:
            entry.note_state(State.GIVEN)  # This adds the key that it was given on.
    _approve_copies_that_stand_alone(entries)

    counts = Counter(entry.source for entry in entries if entry.has_work)
    sources = {entry.source for entry in entries if entry.objections or counts[entry.source] > 1}
    for text_id, text in by_text(entries, sources).items():
        _keep_approvals(text, earlier_objections.get(text_id.source, set()), had_note)
        _keep_fuzzy(text, had_note)
    return bool(edited or sources)


def _number_new_objections(entry: Entry, earlier_objections: set[Objection]) -> None:
    """Give them the ids under which the files that an earlier release has exported know them."""
    if entry.origin and entry.objections:
        counts = Counter(objection.checksum for objection in earlier_objections)
        numbered = tuple(
            objection
            if objection in earlier_objections
            else Objection.numbered(objection.checksum, counts[objection.checksum] + 1)
            for objection in entry.objections
        )
        entry.origin = entry.origin._replace(objections=numbered)


def _approve_copies_that_stand_alone(entries: Sequence[Entry]) -> None:
    """Give an approval to each copy that today's rules would leave without one.

    Earlier formats called a translation from a memory or list a copy too, and copied between all forms of a text.
    """
    objected = {(entry.text_id, objection.checksum) for entry in entries for objection in entry.objections}
    copies = [entry for entry in entries if entry.state is State.COPIED]
    if not copies:
        return
    approvals = {(entry.text_id, entry.translation) for entry in entries if entry.state is State.GIVEN}
    given_in_any_form = {
        (entry.text_id.in_full, entry.translation)
        for entry in entries
        if entry.state is State.GIVEN and not entry.is_obsolete
    }
    for entry in copies:
        own, in_full = (entry.text_id, entry.translation), (entry.text_id.in_full, entry.translation)
        if own in approvals or (in_full in approvals and (entry.text_id, entry.checksum) not in objected):
            continue
        if in_full in given_in_any_form:
            entry.note_state(State.GIVEN)
            approvals.add(own)
        else:
            entry.note_state(State.REMEMBERED)


def _keep_approvals(text: Sequence[Entry], earlier_objections: set[Objection], had_note: Collection[Entry]) -> None:
    """Note that what was left approved has seen every objection, except those that would have reached it."""
    objections = Objections(text).all
    # A correction did not reach a translation that a person had given on another live entry. Without notes,
    # a rejection did not either.
    has_notes = any(entry in had_note for entry in text if not entry.is_obsolete)
    rejections = {objection for entry in text if not entry.is_approved for objection in entry.objections}
    harmless = objections - rejections if has_notes else objections
    for entry in text:
        if entry.is_approved:
            entry.note_as_seen(objections & earlier_objections)
        if entry.state is State.GIVEN and not entry.is_obsolete:
            entry.note_as_seen(harmless)


def _keep_fuzzy(text: Sequence[Entry], had_note: Collection[Entry]) -> None:
    """Keep back what earlier releases kept back, although today's rules would approve it."""
    live = [entry for entry in text if not entry.is_obsolete]
    approved = {entry.translation for entry in live if entry.is_approved}
    rejected = {
        objection.checksum
        for entry in live
        if entry.state in (State.DRAFTED, State.DELETED)
        for objection in entry.objections
    }
    for entry in text:
        if entry.state is State.SUGGESTED and entry.translation in approved and entry.checksum in rejected:
            entry.note_state(State.DRAFTED, entry.fuzzy_reason)
        # Without a note, an obsolete entry may have missed the correction of its repeats.
        elif entry.is_obsolete and entry.is_approved and entry not in had_note and approved - {entry.translation}:
            entry.put(State.DRAFTED, entry.translation, SEVERAL)
