"""What an entry without a translation can take from its repeats and from memories: rule 4 in docs/approval.md."""

from collections.abc import Iterator
from typing import NamedTuple

from ...model import FULL
from ..catalog import Entry
from ..known import KnownText, KnownTranslations
from ..origin import State
from .decide import SEVERAL


class Offer(NamedTuple):
    """Another entry's translation, with the state in which it may be taken."""

    holder: Entry
    state: State
    fuzzy_reason: str = ""

    @property
    def is_approved(self) -> bool:
        return self.state is not State.SUGGESTED


def offer_for(entry: Entry, catalog: KnownTranslations, memory: KnownTranslations) -> Offer | None:
    """Return the one translation that counts for an entry's text, or else one to suggest."""
    if not catalog.has_source(entry.source) and not memory.has_source(entry.source):
        return None
    own = catalog.of(entry.text_id)
    for known in (catalog, memory):
        for text, holders in ranked_translations(entry, known):
            usable = [holder for translation, holder in holders.items() if not own.is_objected(translation)]
            if len(usable) > 1 or (usable and text.is_disputed):
                return Offer(usable[0], State.SUGGESTED, SEVERAL)
            if usable and entry.state is State.DELETED and not _corrects_what_was_deleted(usable[0], entry, own):
                return None
            if usable:
                return Offer(usable[0], State.COPIED if known is catalog else state_from_memory(usable[0]))
    holder = catalog.on_any_element(entry.source) or memory.on_any_element(entry.source)
    if holder is None or memory.of(entry.text_id).is_objected(holder.translation):
        return None
    if holder.state is State.LISTED and not holder.is_obsolete and _are_two_stations(entry, holder):
        return None
    return Offer(holder, State.SUGGESTED, "it was made for another element")


def _are_two_stations(one: Entry, other: Entry) -> bool:
    return one.is_station and other.is_station and "" != one.context.code != other.context.code


def ranked_translations(entry: Entry, known: KnownTranslations) -> Iterator[tuple[KnownText, dict[str, Entry]]]:
    """Yield the approved translations that could serve an entry: live before obsolete, its own form before the full."""
    own = known.of(entry.text_id)
    for text in [own] if entry.text_id.form == FULL else [own, known.of(entry.text_id.in_full)]:
        for holders in (text.live, text.obsolete):
            unopposed = {
                translation: holder
                for translation, holder in holders.items()
                if not text.is_objected(translation) and not own.is_objected(translation)
            }
            if unopposed:
                yield text, unopposed


def state_from_memory(holder: Entry) -> State:
    return State.LISTED if holder.state is State.LISTED else State.REMEMBERED


def _corrects_what_was_deleted(holder: Entry, emptied: Entry, text: KnownText) -> bool:
    """Tell whether an approved translation replaces the one that a person has deleted.

    An entry that a person has emptied stays so, until someone replaces the deleted text on a repeat or in a list.
    """
    deleted = {objection.checksum for objection in emptied.objections}
    is_correction = holder.state is State.LISTED or any(
        (checksum, holder.translation) in text.corrections for checksum in deleted
    )
    return is_correction and holder.checksum not in deleted


def reason_against_return(entry: Entry, text: KnownText) -> str:
    """Return why an obsolete entry's approved translation comes back as fuzzy, or "" if it stays approved."""
    has_rivals = bool(text.live) or len(text.obsolete) > 1
    # A code shows that it is the same element, so its difference is still meant.
    return SEVERAL if has_rivals and entry.translation not in text.live and not entry.context.code else ""
