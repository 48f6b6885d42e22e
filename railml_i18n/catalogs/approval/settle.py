"""Making the repeats of each text show what `approval.decide` works out for them. This runs on every read."""

from collections.abc import Iterator, Sequence

from ...model import FULL
from ..catalog import Catalog, Entry
from ..changes import Change, describe_changes
from ..known import by_text, copies_without_approval
from ..origin import State
from .acceptances import bind_acceptances
from .decide import Objections, decide
from .earlier_formats import adopt
from .edits import note_edits

_FOLLOWS_A_REPEAT = "that is the approved translation of this text"
_UNSETTLED = frozenset({State.WAITING, State.DISPUTED})


def apply_edits(catalog: Catalog) -> None:
    """Work out how the entries of a catalog stand, after all that people have done since it was last written."""
    entries = catalog.entries
    if catalog.is_earlier_format:
        catalog.has_unnoted_edits = adopt(entries)
    else:
        catalog.has_unnoted_edits = bool(note_edits(entries))
    catalog.changes = describe_changes(settle(entries), catalog.file)
    catalog.has_unnoted_edits |= bind_acceptances(entries)


def settle(entries: Sequence[Entry]) -> list[Change]:
    """Give each entry its outcome, and return what that changed on live entries."""
    texts = by_text(entries, _unsettled_sources(entries))
    changes: list[Change] = []
    for text_id in sorted(texts, key=lambda text_id: text_id.form != FULL):
        full_form = texts.get(text_id.in_full, ()) if text_id.form != FULL else ()
        changes += _settle_text(texts[text_id], full_form)
    return changes


def _settle_text(entries: Sequence[Entry], full_form: Sequence[Entry]) -> Iterator[Change]:
    objections = Objections(entries)
    for entry, outcome in decide(entries, full_form).items():
        was, was_approved = entry.translation, entry.is_approved
        is_changed = (outcome.state, outcome.translation) != (entry.state, was)
        if is_changed:
            entry.put(*outcome)
        # Other notes stay as they are: git could merge a rewritten one with an edit that was made without seeing it.
        if is_changed or (entry.is_fuzzy and not objections.are_seen_by(entry)):
            entry.note_as_seen(objections.all)
        if (was, was_approved) != (entry.translation, entry.is_approved) and not entry.is_obsolete:
            yield Change(entry, was, outcome.fuzzy_reason or _FOLLOWS_A_REPEAT)


def _unsettled_sources(entries: Sequence[Entry]) -> set[str]:
    """Return the sources that need deciding. For all others, nobody objects and each copy has its approval."""
    sources = {
        entry.source
        for entry in entries
        if entry.origin and (entry.origin.objections or entry.origin.state in _UNSETTLED)
    }
    return sources | {entry.source for entry in copies_without_approval(entries)}
