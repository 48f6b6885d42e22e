"""Finding what people have done in a PO editor, by comparing each entry with its `Origin` note.

These are the first two rules of approval in docs/approval.md:

1. What a person typed, approved, marked fuzzy or emptied is their own.
2. To replace, reject or delete a translation is to object to it. So is a fuzzy entry that has no note.
"""

from collections.abc import Iterator, Sequence

from ..catalog import Entry
from ..checksums import checksum_of
from ..history import History
from ..known import KnownTranslations
from ..origin import APPROVED_STATES, FUZZY_BY_THE_PROGRAM, LEFT_EMPTY, Objection, State

_STATE_AFTER_AN_EDIT = {"translated": State.GIVEN, "fuzzy": State.DRAFTED, "missing": State.DELETED}
_EMPTY_STATES = frozenset({State.UNTRANSLATED, State.DELETED})


def note_edits(entries: Sequence[Entry]) -> list[Entry]:
    """Bring the notes up to date with what people have done, and return the entries that they have edited."""
    objected_to = {entry: list(_objected_checksums(entry)) for entry in entries if is_edited(entry)}
    objected_to |= _deletions_without_a_note(entries)
    _demote_duplicates(entries, objected_to)
    objections = _objections_for(objected_to, entries)
    history = History(entries)
    for entry, checksums in objected_to.items():
        if _is_suggestion_without_a_note(entry, history):
            entry.note_state(State.SUGGESTED)
        else:
            entry.note_state(_STATE_AFTER_AN_EDIT[entry.status])
        if checksums:
            entry.add_objections(objections[entry.source, checksum] for checksum in checksums)
    return list(objected_to)


def is_edited(entry: Entry) -> bool:
    origin = entry.origin or LEFT_EMPTY
    state = origin.state
    if not entry.translation.strip():
        return state not in _EMPTY_STATES
    if origin.checksum != checksum_of(entry.source, entry.translation):
        return True
    if not entry.is_fuzzy:
        return state not in APPROVED_STATES
    if state in FUZZY_BY_THE_PROGRAM:
        # Editors drop the previous msgid of what they approve, so this was approved and then marked fuzzy again.
        # Nobody edits an obsolete entry, and polib drops the previous msgid there.
        return entry.previous_source is None and not entry.is_obsolete
    return state is not State.DRAFTED


def _objected_checksums(entry: Entry) -> Iterator[str]:
    """Yield the checksum of each translation that the edit of this entry objects to."""
    before, status = entry.origin or LEFT_EMPTY, entry.status
    had_text = before.state not in (State.UNTRANSLATED, State.DELETED)
    is_improved_suggestion = before.state is State.SUGGESTED and status != "missing"
    if had_text and before.checksum != entry.checksum and not is_improved_suggestion:
        yield before.checksum
    # A text that still has its previous msgid has never been approved, so it is unfinished and not rejected.
    if status == "fuzzy" and (entry.previous_source is None or before.state in APPROVED_STATES):
        yield entry.checksum


def _is_suggestion_without_a_note(entry: Entry, history: History) -> bool:
    """Tell whether a fuzzy text is just the approved translation of its previous msgid, as msgmerge offers it."""
    if entry.state is not State.UNTRANSLATED or not entry.is_fuzzy or entry.previous_source is None:
        return False
    return history.was_approved(entry.previous_source, entry.translation)


def _deletions_without_a_note(entries: Sequence[Entry]) -> dict[Entry, list[str]]:
    """Find the entries that were emptied after a tool dropped their notes.

    That shows only where the text is approved on obsolete entries alone: `extract` would have filled it from those.
    """
    departed = {entry.source for entry in entries if entry.is_obsolete and entry.is_approved}
    known, deletions = KnownTranslations(entries), {}
    for entry in entries:
        if entry.origin is None and entry.source in departed and entry.status == "missing" and not entry.is_obsolete:
            text = known.of(entry.text_id)
            if text.obsolete and not text.live:
                deletions[entry] = [holder.checksum for holder in text.obsolete.values()]
    return deletions


def _demote_duplicates(entries: Sequence[Entry], objected_to: dict[Entry, list[str]]) -> None:
    """Make a copy of each entry that has the very approval which a person has now taken back on another.

    Joining a returned PO file with a renumbered one leaves one approval under two keys, and those are no two opinions.
    """
    taken_back = {
        _approval_in(entry)
        for entry, checksums in objected_to.items()
        if checksums and entry.origin and entry.origin.given_on
    }
    if not taken_back:
        return
    for entry in entries:
        if _approval_in(entry) in taken_back and entry not in objected_to:
            entry.note_state(State.COPIED)


def _approval_in(entry: Entry) -> tuple[str, str, str]:
    """Return what tells one person's approval from any other: the source, its translation, and the key it was on."""
    origin = entry.origin or LEFT_EMPTY
    return entry.source, origin.checksum, origin.given_on


def _objections_for(objected_to: dict[Entry, list[str]], entries: Sequence[Entry]) -> dict[tuple[str, str], Objection]:
    """Make one objection for each source and checksum, however many of its repeats were edited at once.

    Its id comes from their keys, so that it differs from one that is made on another branch, and from the ids that
    the text knows already, so that it differs from those.
    """
    known_ids: dict[str, set[str]] = {entry.source: set() for entry, checksums in objected_to.items() if checksums}
    if not known_ids:
        return {}
    for entry in entries:
        if entry.origin and entry.source in known_ids:
            known_ids[entry.source] |= entry.origin.known_ids
    occasions: dict[tuple[str, str], set[str]] = {}
    for entry, checksums in objected_to.items():
        for checksum in checksums:
            occasions.setdefault((entry.source, checksum), set()).update([entry.key, *known_ids[entry.source]])
    return {(source, checksum): Objection.to(checksum, occasion) for (source, checksum), occasion in occasions.items()}
