"""Guessing which text that has left was reworded into one that has arrived."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ...model import Context, Key
from ..similar import SimilarTexts


class Wording(NamedTuple):
    """Neither renumbering nor a change of keys alters it."""

    kind: str
    source: str


class Element(NamedTuple):
    """Where a text stands: in a field of the element with a code, or without a code under its key."""

    kind: str
    place: str
    code: str

    @classmethod
    def of(cls, key: Key, context: Context) -> "Element":
        return cls(context.kind, key.field.path if context.code else key, context.code)


def earlier_wordings(
    arrived: Mapping[Wording, Sequence[Element]], departed: Mapping[Wording, Sequence[Element]]
) -> dict[Wording, Wording]:
    """Pair each arrived text with a departed one of its element, or else with a similar one."""
    by_element = {element: wording for wording, elements in departed.items() for element in elements}
    similar = SimilarTexts(wording.source for wording in departed)
    pairs, unpaired = {}, set(departed)
    for wording, elements in arrived.items():
        candidates = [by_element.get(element) for element in elements]
        if near := similar.find(wording.source):
            # An id may have gone to another element, so only a code counts for more than the words do.
            candidates.insert(len(candidates) if elements[0].code else 0, Wording(wording.kind, near.text))
        if earlier := next((candidate for candidate in candidates if candidate in unpaired), None):
            pairs[wording] = earlier
            unpaired.remove(earlier)
    return pairs
