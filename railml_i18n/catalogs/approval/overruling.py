"""What `correct` and `reject` do to the entries of one text: what a person would, on every repeat at once."""

from collections.abc import Collection, Sequence

from ...diagnostics import printable
from ...model import FULL, TextId, is_blank
from ..catalog import Entry
from ..checksums import checksum_of
from ..origin import APPROVALS, Objection, State
from .decide import Objections


def correct_entries(entries: Sequence[Entry], translation: str, wrong: Collection[str]) -> None:
    """Approve a translation on these entries of one catalog, and object to the `wrong` ones."""
    texts = _by_text(entries)
    for text_id, repeats in texts.items():
        objections = Objections(repeats)
        approval = min(repeats, key=lambda entry: (entry.is_obsolete, not _approves(entry, translation)))
        checksum = checksum_of(text_id.source, translation)
        is_objected = any(objection.checksum == checksum for objection in objections.all)
        # As a copy, a short or spoken form will also follow the next correction in a PO editor.
        follows_the_full_form = text_id.form != FULL and text_id.in_full in texts and not is_objected
        for entry in repeats:
            is_the_approval = entry is approval and not follows_the_full_form
            if entry.translation in wrong and entry.state not in (State.COPIED, State.SUGGESTED):
                _comment(entry, f"Replaced: {entry.translation}")
            if is_the_approval or not _approves(entry, translation):
                entry.put(State.GIVEN if is_the_approval else State.COPIED, translation)
            if is_objected and entry.state in APPROVALS:
                entry.note_as_seen(objections.all)
        _object_to(wrong, approval, repeats)


def reject_entries(entries: Sequence[Entry], wrong: Collection[str]) -> None:
    """Empty the entries that have a `wrong` translation. The objection also keeps it from returning as a copy."""
    for repeats in _by_text(entries).values():
        holders = [entry for entry in repeats if entry.translation in wrong]
        for entry in holders:
            _comment(entry, f"Rejected: {entry.translation}")
            entry.put(State.DELETED, "")
        _object_to(wrong, min(holders or repeats, key=lambda entry: entry.is_obsolete), repeats)


def wordings_in(entries: Sequence[Entry]) -> list[str]:
    """Return the translations of these entries, the live and approved ones first."""
    in_order = sorted(entries, key=lambda entry: (entry.is_obsolete, not entry.is_approved))
    return list(dict.fromkeys(entry.translation for entry in in_order if not is_blank(entry.translation)))


def _by_text(entries: Sequence[Entry]) -> dict[TextId, list[Entry]]:
    texts: dict[TextId, list[Entry]] = {}
    for entry in entries:
        texts.setdefault(entry.text_id, []).append(entry)
    return texts


def _approves(entry: Entry, translation: str) -> bool:
    return entry.state in APPROVALS and entry.translation == translation


def _object_to(wordings: Collection[str], entry: Entry, repeats: Sequence[Entry]) -> None:
    """Note new objections on an entry. No approval that the text has now can have seen them."""
    occasion = {entry.key, *(known for repeat in repeats if repeat.origin for known in repeat.origin.known_ids)}
    entry.add_objections(Objection.to(checksum_of(entry.source, wording), occasion) for wording in wordings)


def _comment(entry: Entry, text: str) -> None:
    if (line := printable(" ".join(text.split()))) not in entry.comments:
        entry.comments += (line,)
