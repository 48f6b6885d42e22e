"""Keeping a catalog from growing week by week with what it already says.

Under id keys each renumbering retires some repeats of a text, and each of those has the text's whole history in its
`Origin` note. Only what a live entry of the text has too is dropped, and copies of a translation that people have
replaced. No approval, comment or objection is lost.
"""

from collections.abc import Iterator, Sequence

from ..catalog import Entry
from ..known import by_text
from ..origin import Objection, State

_IN_QUESTION = (State.WAITING, State.DISPUTED)
_REPEATS_KEPT = 3
"""Of one text. They let a person see which entries have left lately."""


def without_repetitions(entries: list[Entry]) -> list[Entry]:
    """Return the entries without the surplus obsolete ones. Live entries must have inherited from them."""
    surplus: set[Entry] = set()
    for text in by_text(entries, {entry.source for entry in entries if entry.is_obsolete}).values():
        if len(text) > _REPEATS_KEPT + 1 and (dropped := list(_mere_repeats(text))[_REPEATS_KEPT:]):
            surplus.update(dropped)
            _shorten_notes([entry for entry in text if entry not in surplus])
    return [entry for entry in entries if entry not in surplus] if surplus else entries


def _mere_repeats(text: Sequence[Entry]) -> Iterator[Entry]:
    """Yield the obsolete entries that say nothing more than the live ones, the latest first."""
    live = [entry for entry in text if not entry.is_obsolete]
    shown = {(entry.translation, entry.status) for entry in live}
    kept = {part for entry in live for part in (*entry.comments, *entry.flags, *entry.objections)}
    has_differences = len({entry.translation for entry in live if entry.is_approved}) > 1
    objected = {objection.checksum for entry in live for objection in entry.objections}
    is_settled = not any(entry.state in _IN_QUESTION for entry in live)
    for entry in text:
        # Where the repeats differ on purpose, an element's code says which translation is its own.
        if entry.is_obsolete and live and not (has_differences and entry.context.code):
            is_overtaken = is_settled and entry.state in _IN_QUESTION and entry.checksum in objected
            is_a_repeat = (entry.translation, entry.status) in shown or entry.status == "missing" or is_overtaken
            if is_a_repeat and kept.issuperset((*entry.comments, *entry.flags, *entry.objections)):
                yield entry


def _shorten_notes(text: Sequence[Entry]) -> None:
    """Leave each objection on one entry, a live one if there is any. The others need only its id, as seen."""
    kept: set[Objection] = set()
    for entry in sorted(text, key=lambda entry: entry.is_obsolete):
        if entry.origin and (repeated := kept.intersection(entry.objections)):
            entry.origin = entry.origin._replace(
                objections=tuple(own for own in entry.objections if own not in repeated)
            )
            entry.note_as_seen(repeated)
        kept.update(entry.objections)
