"""Keeping what people said of a text while its entries leave, are joined or are split.

Rule 8 in docs/approval.md: when an approved entry leaves, a live copy inherits its approval, because tools purge
obsolete entries.
"""

from collections.abc import Mapping, Sequence

from ..catalog import Entry
from ..known import KnownTranslations, by_text, copies_without_approval
from ..origin import APPROVALS, State
from .acceptances import acceptances_in_force


def hand_down(entries: Sequence[Entry]) -> None:
    """Let live entries inherit from those that have left. Every copy must have had an approval that counted."""
    _hand_down_approvals(entries)
    _hand_down_objections(entries)
    _hand_down_acceptances(entries)


def _hand_down_approvals(entries: Sequence[Entry]) -> None:
    orphans = copies_without_approval([entry for entry in entries if not entry.is_obsolete])
    if not orphans:
        return
    known = KnownTranslations(entries)
    states = {(entry.source, entry.translation): entry.state for entry in entries if entry.state in APPROVALS}
    first_copies = {(entry.text_id, entry.translation): entry for entry in reversed(orphans)}
    for heir in first_copies.values():
        heir.note_as_seen(known.of(heir.text_id).objections)
        heir.note_state(states.get((heir.source, heir.translation), State.GIVEN))


def _hand_down_objections(entries: Sequence[Entry]) -> None:
    sources = {entry.source for entry in entries if entry.is_obsolete and entry.objections}
    for text in by_text(entries, sources).values():
        if live := [entry for entry in text if not entry.is_obsolete]:
            kept = {objection for entry in live for objection in entry.objections}
            live[0].add_objections(sorted({objection for entry in text for objection in entry.objections} - kept))


def _hand_down_acceptances(entries: Sequence[Entry]) -> None:
    departed = [entry for entry in entries if entry.is_obsolete and entry.comments and acceptances_in_force(entry)]
    if not departed:
        return
    holders: dict[tuple[str, str, str], list[Entry]] = {}
    for entry in entries:
        if not entry.is_obsolete:
            holders.setdefault((entry.context.kind, entry.source, entry.translation), []).append(entry)
    for entry in departed:
        if live := holders.get((entry.context.kind, entry.source, entry.translation)):
            kept = {comment for holder in live for comment in holder.comments}
            live[0].comments += tuple(comment for comment in acceptances_in_force(entry) if comment not in kept)


def absorb(kept: Entry, other: Entry) -> None:
    """Let one entry take the place of another too, which has the same translation or has nobody's work."""
    kept.comments += tuple(comment for comment in other.comments if comment not in kept.comments)
    kept.add_objections(other.objections)
    if kept.origin and other.origin and kept.is_approved and other.is_approved:
        seen = {*kept.origin.seen, *other.origin.seen}
        kept.origin = kept.origin._replace(seen=tuple(sorted(seen)))
    is_better_evidence = other.state is State.GIVEN or (other.state in APPROVALS and kept.state is State.COPIED)
    is_a_persons_draft = other.state is State.DRAFTED
    if (is_better_evidence or is_a_persons_draft) and kept.state is not other.state:
        kept.note_state(other.state, other.fuzzy_reason)


def share_out(repeats: Mapping[Entry, bool]) -> None:
    """Make copies of the entries that were split from one, except for those that keep its approval.

    `repeats` tells for each entry whether the document has a translation for it.
    """
    first, *others = repeats
    in_document = {entry for entry, is_translated in repeats.items() if is_translated}
    approvers = in_document if first.state is State.DOCUMENT and in_document else {first}
    for entry in others:
        entry.comments = ()
    for entry in repeats:
        if entry.is_approved and entry not in approvers:
            entry.note_state(State.COPIED)
