"""Patterns: the same text but for its numbers, times, dates and stations, learnt from approved translations."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from ..linguistics.lexicon import lexicon_of, upper
from ..linguistics.name_index import Mention
from ..linguistics.quantities import Quantity, quantities_in
from ..linguistics.station_index import StationIndex
from .forms import Written, rewritten, shape_of
from .pattern_guards import is_hyphenated, outdates

_EXAMPLES_KEPT = 8

Slot = Mention | Quantity


class Parsed(NamedTuple):
    """`frame` is the text with its slots blanked."""

    text: str
    language: str
    frame: str
    slots: list[Slot]

    def written(self, slot: Slot) -> str:
        return self.text[slot.start : slot.end]


class _Example(NamedTuple):
    """`places` are the slots of the translation, each with the slots of the source that it may stand for."""

    source: Parsed
    translation: str
    places: list[tuple[Slot, list[int]]]


class Patterns:
    def __init__(self, language: str, stations: StationIndex) -> None:
        self._language, self._stations = language, stations
        self._pairs: dict[tuple[str, str], list[tuple[Parsed, str, str]]] = {}
        self._examples: dict[tuple[str, str, str], list[_Example]] = {}

    def parse(self, text: str, language: str) -> Parsed:
        slots = _apart(self._stations.named_in(text, language), quantities_in(text, language))
        pieces, position = [], 0
        for slot in slots:
            pieces += [text[position : slot.start], "" if isinstance(slot, Mention) else shape_of(Written(text, slot))]
            position = slot.end
        return Parsed(text, language, "\0".join([*pieces, text[position:]]), slots)

    def learn(self, source: str, language: str, translation: str, kind: str) -> None:
        parsed = self.parse(source, language)
        self._pairs.setdefault((language, parsed.frame), []).append((parsed, translation, kind))

    def fill(self, source: str, language: str, kind: str, code: str = "") -> tuple[str, str] | None:
        """Return a translation, and the source of the example that it follows.

        `code` is that of the text's own station.
        """
        new = self.parse(source, language)
        drafts = [
            (text, example.source.text)
            for example in self._examples_for(new, kind)
            if (text := self._filled(new, example, code))
        ]
        if len(drafts) < 2:
            return drafts[0] if drafts else None
        # Of examples that are worded differently, the usual wording wins.
        counts = Counter(text for text, _ in drafts)
        return max(drafts, key=lambda draft: counts[draft[0]])

    def _examples_for(self, new: Parsed, kind: str) -> list[_Example]:
        """Return the latest few examples of a pattern, from the same kind of element if there are any."""
        pairs = self._pairs.get((new.language, new.frame))
        if not pairs:
            return []
        key = (new.language, new.frame, kind)
        if key not in self._examples:
            fitting = [pair for pair in pairs if pair[2] == kind] or pairs
            aligned = [self._aligned(source, text) for source, text, _ in fitting[: -8 * _EXAMPLES_KEPT - 1 : -1]]
            # One whose slots all have their place serves for any values.
            aligned.sort(
                key=lambda example: (
                    len(example.source.slots) - len({found[0] for _, found in example.places if len(found) == 1})
                )
            )
            self._examples[key] = aligned[:_EXAMPLES_KEPT]
        return self._examples[key]

    def _aligned(self, source: Parsed, translation: str) -> _Example:
        forms = self._stations.forms
        named = {form for slot in source.slots if isinstance(slot, Mention) for form in forms[slot.name]}
        mentions = [mention for mention in self._stations.in_translations.find(translation) if mention.name in named]
        places = []
        for there in _apart(mentions, quantities_in(translation, self._language)):
            if isinstance(there, Mention):
                if is_hyphenated(translation, there, mentions) and "-" not in source.frame:
                    continue
                found = [
                    index
                    for index, slot in enumerate(source.slots)
                    if isinstance(slot, Mention) and there.name in forms[slot.name]
                ]
            else:
                quantities = [(index, slot) for index, slot in enumerate(source.slots) if isinstance(slot, Quantity)]
                found = [index for index, slot in quantities if not slot.readings.isdisjoint(there.readings)]
                found = found or [index for index, slot in quantities if slot.lead == there.lead]
                labelled = [index for index, slot in quantities if index in found and slot.label == there.label != ""]
                found = labelled or found
            if found:
                places.append((there, found))
        return _Example(source, translation, places)

    def _filled(self, new: Parsed, example: _Example, code: str) -> str | None:
        """Return an example's translation with the new values, or None where a changed slot has no sure place in it."""
        old, text = example.source, example.translation
        placed = {index for _, found in example.places for index in found}
        if any(
            index not in placed and new.written(slot) != old.written(old.slots[index])
            for index, slot in enumerate(new.slots)
        ):
            return None
        moves = [
            (slot_now, was, there)
            for there, found in example.places
            for slot_now, was in ((new.slots[index], old.slots[index]) for index in found)
            if isinstance(slot_now, Quantity) and isinstance(was, Quantity) and isinstance(there, Quantity)
        ]
        if moves and outdates(moves, (old.text, old.language), (text, self._language)):
            return None
        for there, found in reversed(example.places):
            fillings = {self._filling(new, example, index, there, code) for index in found}
            filling = fillings.pop()
            if filling is None or fillings:
                return None
            text = text[: there.start] + filling + text[there.end :]
        return text

    def _filling(self, new: Parsed, example: _Example, index: int, there: Slot, code: str) -> str | None:
        old, slot_now, was = example.source, new.slots[index], example.source.slots[index]
        if isinstance(slot_now, Quantity) and isinstance(was, Quantity) and isinstance(there, Quantity):
            forms = Written(new.text, slot_now), Written(old.text, was), Written(example.translation, there)
            return rewritten(*forms, lexicon_of(self._language))
        assert isinstance(slot_now, Mention) and isinstance(was, Mention)
        model, before = example.translation[there.start : there.end], self._stations.translations[was.name]
        if slot_now.name == was.name and len(before) == 1:
            return model
        is_left_alone = model == old.written(was) and not any(translation in ("", model) for translation in before)
        name = (
            new.written(slot_now)
            if is_left_alone
            else self._stations.translation_of(slot_now.name, new.written(slot_now), code)
        )
        is_shouted = model.isupper() and not old.written(was).isupper() and model not in before
        return upper(name, self._language) if name and is_shouted else name


def _apart(mentions: Sequence[Mention], quantities: Iterable[Quantity]) -> list[Slot]:
    """Return the slots in the order of the text. A number in a station's name is no slot of its own."""
    slots: list[Slot] = [*mentions]
    slots += (
        quantity
        for quantity in quantities
        if not any(name.start < quantity.end and quantity.start < name.end for name in mentions)
    )
    return sorted(slots, key=lambda slot: slot.start) if len(slots) > len(mentions) else slots
