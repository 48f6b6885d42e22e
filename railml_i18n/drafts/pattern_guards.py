"""What stands around a slot, and would not apply to another value: a month named once, a weekday, "at noon"."""

import re
from collections.abc import Sequence

from ..caches import cached_for_the_call
from ..linguistics.lexicon import any_of, lexicon_of, lower, whole
from ..linguistics.name_index import Mention
from ..linguistics.quantities import Quantity, quantities_in

Move = tuple[Quantity, Quantity, Quantity]
"""A new value, the example's, and where the example's translation has that."""
TextInLanguage = tuple[str, str]
"""A text and its language."""


def outdates(moves: Sequence[Move], source: TextInLanguage, translation: TextInLanguage) -> bool:
    """Tell whether the new values would make something else in the translation untrue."""
    changed = [move for move in moves if move[0].value != move[1].value]
    has_bare_time = any("time" in (new.kind, there.kind) and "half" not in there.parts for new, _, there in changed)
    if has_bare_time and _names_a_time_of_day(*translation):
        return True
    if not any(new.kind == "date" for new, _, _ in changed):
        return False
    dates = [move for move in moves if move[0].kind == "date"]
    # A day on its own is in the month of the other date, or in one that is written in some way that we cannot read.
    if any(there.kind != "date" for _, _, there in dates):
        months = {new.value[1] for new, _, _ in dates}
        if not any(there.kind == "date" for _, _, there in dates):
            months |= {old.value[1] for _, old, _ in dates}
        if len(months) > 1:
            return True
    placed = [there for _, _, there in moves]
    has_own_year = any(quantity.kind == "year" and quantity not in placed for quantity in quantities_in(*translation))
    return has_own_year or (_names_a_weekday(*translation, surely=True) and not _names_a_weekday(*source, surely=False))


def is_hyphenated(text: str, mention: Mention, others: Sequence[Mention]) -> bool:
    """Tell whether a name is a part of a longer one, as in Genève-Cornavin, and not one end of a route."""
    goes_on = re.match(r"-\w", text[mention.end :]) and all(other.start != mention.end + 1 for other in others)
    goes_back = re.search(r"\w-\Z", text[: mention.start]) and all(other.end != mention.start - 1 for other in others)
    return bool(goes_on or goes_back)


def _names_a_weekday(text: str, language: str, surely: bool) -> bool:
    names = lexicon_of(language).weekdays
    return any(names.is_sure(found[0]) or not surely for found in names.find(lower(text)))


@cached_for_the_call(256)
def _names_a_time_of_day(text: str, language: str) -> bool:
    periods = lexicon_of(language).day_periods
    words = any_of(word for word, period in periods.items() if period not in ("am", "pm"))
    return any("half" in quantity.parts for quantity in quantities_in(text, language)) or bool(
        re.search(whole(words), lower(text))
    )
