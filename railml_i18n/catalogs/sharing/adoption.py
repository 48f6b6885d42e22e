"""Joining the entries of several catalogs into one entry for each text, so that nothing that a person did is lost.

Each catalog's entries stand as its own rules have settled them. Between catalogs, nobody has seen anybody's work: so a
rejection in any of them counts, and where two approve different translations, a person has to choose.
"""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...model import is_blank
from ..approval.decide import OBJECTED
from ..approval.settle import settle
from ..catalog import Catalog, Entry
from ..known import KnownText
from ..origin import State
from ..stored_sentences import other_translation
from .keys import SharedEntries, Slot, as_shared, slot_in

_DIFFERENT = "the joined entries had different translations"
_NAMESAKES = "it was made for one of several stations of this name"
_BEST_EVIDENCE_FIRST = [State.GIVEN, State.LISTED, State.REMEMBERED, State.DOCUMENT, State.COPIED]
_MOST_TO_SAY_FIRST = [State.DRAFTED, State.DELETED, *_BEST_EVIDENCE_FIRST, State.DISPUTED, State.WAITING]


class Joined(NamedTuple):
    entries: list[Entry]
    withdrawn: list[tuple[Entry, list[str]]]
    """The entries that do not approve all that some catalog approved, each with the translations that were approved."""


def join(own: Sequence[Entry], others: Sequence[Catalog], wanted: Sequence[Entry]) -> Joined:
    """Return the entries of a shared catalog, which had the `own` ones, once it has taken over the other catalogs.

    `wanted` are the untranslated entries for the documents' texts. They show the key that a text has to get.
    """
    index, texts, joined = SharedEntries(wanted), dict[Slot, _Text](), Joined([], [])
    for number, entries in enumerate([own, *(catalog.entries for catalog in others)]):
        for entry in entries:
            place = index.find(entry) or as_shared(entry)
            if place.key.is_shared and not entry.plural:
                texts.setdefault(slot_in(place.key), _Text(place)).by_catalog.setdefault(number, []).append(entry)
            elif entry.has_work or entry.comments or entry.plural:
                # Without notes, nothing says which text this is. It can still serve as a suggestion.
                joined.entries.append(entry.moved_to(entry, is_obsolete=True))
    for text in texts.values():
        entry, approved = text.as_one_entry()
        joined.entries.append(entry)
        if approved:
            joined.withdrawn.append((entry, approved))
    settle(joined.entries)
    return joined


def has_twins(entries: Sequence[Entry], wanted: Sequence[Entry]) -> bool:
    """Tell whether two entries with somebody's work are for one text now, as when its language becomes known."""
    index = SharedEntries(wanted)
    places = [place for entry in entries if entry.has_work and (place := index.find(entry))]
    return len(set(places)) < len(places)


class _Text:
    """The entries of one text, by the number of their catalog. Number 0 is the shared catalog itself."""

    def __init__(self, place: Entry) -> None:
        self._place = place
        self.by_catalog: dict[int, list[Entry]] = {}

    def as_one_entry(self) -> tuple[Entry, list[str]]:
        """Return the entry. If it does not approve all that the live entries approved, also return those texts."""
        everything = [entry for entries in self.by_catalog.values() for entry in entries]
        if list(self.by_catalog) == [0] and len(everything) == 1:
            return everything[0], []
        candidates = [entry for entry in everything if not self._is_answered(entry)]
        entry = self._chosen_from(candidates)
        entry.is_obsolete, entry.line = all(other.is_obsolete for other in everything), 0
        entry.add_objections(objection for other in everything for objection in other.objections)
        entry.flags = tuple(dict.fromkeys(flag for other in everything for flag in other.flags))
        comments = [*(comment for other in everything for comment in other.comments)]
        comments += (other_translation(other.translation) for other in candidates if _would_be_lost(other, entry))
        entry.comments = tuple(dict.fromkeys(comments))
        approved = dict.fromkeys(
            other.translation for other in everything if other.is_approved and not other.is_obsolete
        )
        return entry, list(approved) if any(text != entry.translation or entry.is_fuzzy for text in approved) else []

    def _is_answered(self, entry: Entry) -> bool:
        """Tell whether the shared catalog has dealt with an entry's translation, as after an earlier adoption."""
        own = self.by_catalog.get(0, [])
        if entry in own or not any(other.has_work for other in own):
            return False
        is_kept = any(other_translation(entry.translation) in other.comments for other in own)
        is_in_review = any(other.state is State.DRAFTED and other.translation == entry.translation for other in own)
        return is_kept or is_in_review or bool(self._summary_of(own).objections_to(entry.translation))

    def _summary_of(self, entries: Sequence[Entry]) -> KnownText:
        summary = KnownText(self._place.source)
        for entry in entries:
            summary.add(entry)
        return summary

    def _objectors_to(self, translation: str) -> Iterator[KnownText]:
        """Yield the catalogs that object to a translation, unless the shared one has heard that objection before."""
        heard = self._summary_of(self.by_catalog.get(0, [])).objections_to(translation)
        for number, entries in self.by_catalog.items():
            summary = self._summary_of(entries)
            if summary.is_objected(translation) and (number == 0 or summary.objections_to(translation) - heard):
                yield summary

    def _chosen_from(self, candidates: Sequence[Entry]) -> Entry:
        approved = [entry for entry in candidates if entry.is_approved]
        approved = [entry for entry in approved if not entry.is_obsolete] or approved
        standing = [entry for entry in approved if self._still_counts(entry)]
        standing = [entry for entry in standing if entry.state is not State.COPIED] or standing  # No evidence.
        standing.sort(key=lambda entry: (self._is_objected(entry), _rank(entry, _BEST_EVIDENCE_FIRST)))
        if len({entry.translation for entry in standing}) > 1:
            return self._for_review(standing[0], _DIFFERENT)
        if standing and not self._is_objected(standing[0]):
            return (
                self._for_review(standing[0], _NAMESAKES)
                if self._namesakes_differ()
                else standing[0].moved_to(self._place)
            )
        best = min(candidates, key=lambda entry: (_rank(entry, _MOST_TO_SAY_FIRST), not entry.is_machine_draft))
        if best.is_approved or best.state in (State.DISPUTED, State.WAITING):
            return self._for_review(best, OBJECTED if best.is_approved else best.fuzzy_reason)
        return best.moved_to(self._place)

    def _is_objected(self, entry: Entry) -> bool:
        return any(True for _ in self._objectors_to(entry.translation))

    def _still_counts(self, approval: Entry) -> bool:
        """Tell whether an approval outlasts the other catalogs' objections.

        As under rule 5, a person's does where they have only replaced it, because they may have meant a difference.
        """
        return all(other.live and approval.state is State.GIVEN for other in self._objectors_to(approval.translation))

    def _for_review(self, model: Entry, reason: str) -> Entry:
        entry = model.moved_to(self._place)
        entry.put(State.DRAFTED, model.translation, reason, entry.source)
        return entry

    def _namesakes_differ(self) -> bool:
        """Tell whether one catalog had several stations of this name without a code, and not one name for them all."""
        for entries in self.by_catalog.values() if not self._place.context.code else ():
            stations = [entry for entry in entries if entry.is_station and not entry.is_obsolete]
            if len({entry.key.owner for entry in stations}) > 1 and not all(entry.is_approved for entry in stations):
                return True
        return False


def _rank(entry: Entry, order: Sequence[State]) -> int:
    return order.index(entry.state) if entry.state in order else len(order) + is_blank(entry.translation)


def _would_be_lost(other: Entry, kept: Entry) -> bool:
    return other.has_work and not is_blank(other.translation) and other.translation != kept.translation
