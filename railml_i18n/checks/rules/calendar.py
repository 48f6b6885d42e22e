"""Months and weekdays that are named in words."""

import re
from calendar import weekday
from collections import Counter
from collections.abc import Sequence
from operator import attrgetter
from typing import NamedTuple

from ...linguistics.lexicon import Names, lexicon_of, lower
from ...linguistics.quantities import has_digit, quantities_in
from ...linguistics.spans import masked
from ...model import START_OF_CJK
from ..finding import CheckSettings, Fault
from ..pairs import TranslationPair

_CYCLE_OF_YEARS = range(2001, 2029)


class _Name(NamedTuple):
    number: int
    word: str
    is_sure: bool
    is_alone: bool = True
    """False for the month of a date, which the check of numbers compares."""


def check_months(pair: TranslationPair, settings: CheckSettings) -> Fault | None:
    months = _months(pair.source, pair.language)
    return _compared(months, _months(pair.translation, settings.language)) if months else None


def check_weekdays(pair: TranslationPair, settings: CheckSettings) -> Fault | None:
    if weekdays := _weekdays(pair.source, pair.language):
        return _compared(weekdays, _weekdays(pair.translation, settings.language))
    return _impossible_weekdays(pair.translation, settings.language) if has_digit(pair.translation) else None


def names_a_month_or_weekday(text: str, language: str) -> bool:
    return bool(_months(text, language) or _weekdays(text, language))


def _compared(source: Sequence[_Name], target: Sequence[_Name]) -> Fault | None:
    """Find a name that is changed, lost, gained or swapped.

    Where one side has no name at all, it may say "weekend", or a date in digits.
    """
    kept = {name.word for name in source} & {name.word for name in target if len(name.word) <= 2}  # As in a name.
    source, target = ([name for name in side if name.word not in kept] for side in (source, target))
    lost, gained = _surplus(source, target), _surplus(target, source)
    if lost and gained and (lost.is_alone or gained.is_alone):
        message = f"the source has {lost.word}, but the translation {gained.word}"
        return Fault.about(message, lost.word, gained.word)
    # Chinese lists them without repeating the word for weekday or month.
    if all(name.word < START_OF_CJK for name in (*source, *target)):
        if lost and _is_left_out(lost, target):
            return Fault.about(f"{lost.word} is missing", lost.word)
        if gained and _is_left_out(gained, source):
            return Fault.about(f"{gained.word} is not in the source", gained.word)
    if _are_turned(source, target):
        message = f"the source has {source[0].word} then {source[1].word}, and the translation swaps them"
        return Fault.about(message, *(name.word for name in (*source, *target)))
    return None


def _impossible_weekdays(text: str, language: str) -> Fault | None:
    """Find weekdays that cannot be right.

    Weekdays that a translator has added to dates must fit them, and each other, in some year.
    """
    names = {name.word: name.number for name in _weekdays(text, language) if name.is_sure}
    quantities = quantities_in(text, language) if names else ()
    dated = []
    for date, following in zip(quantities, (*quantities[1:], None), strict=False):
        before = re.search(r"(\w+)\W{1,2}\Z", text[max(date.start - 20, 0) : date.start])
        if date.kind == "date" and len(date.readings) == 1 and before and before[1] in names:
            year = int(following.value[0]) if following and following.kind == "year" else None
            dated.append((before[1], int(date.value[0]), int(date.value[1]), year))

    def fits(first_year: int) -> bool:
        # A later date in an earlier month is in the next year.
        days = ((word, year or first_year + (month < dated[0][2]), month, day) for word, day, month, year in dated)
        return all((weekday(year, month, 1) + day - 1) % 7 == names[word] for word, year, month, day in days)

    if dated and not any(map(fits, _CYCLE_OF_YEARS)):
        words = [word for word, *_ in dated]
        return Fault.about(f"the source has no weekday, and {' or '.join(words)} does not fit its date", *words)
    return None


def _surplus(one: list[_Name], other: list[_Name]) -> _Name | None:
    more = Counter(name.number for name in one if name.is_sure) - Counter(name.number for name in other)
    return max((name for name in one if name.is_sure and more[name.number]), key=attrgetter("is_alone"), default=None)


def _is_left_out(name: _Name, side: list[_Name]) -> bool:
    has_others = any(name.is_sure and name.is_alone for name in side)
    return name.is_alone and has_others and all(other.number != name.number for other in side)


def _are_turned(source: list[_Name], target: list[_Name]) -> bool:
    before, after = ([name.number for name in side if name.is_sure and name.is_alone] for side in (source, target))
    return len(source) == len(before) == 2 and before != after == before[::-1]


def _months(text: str, language: str) -> list[_Name]:
    dates = [quantity for quantity in quantities_in(text, language) if quantity.kind == "date"]
    found = [_Name(int(date.value[1]), text[date.start : date.end], True, False) for date in dates]
    rest = masked(text, [(date.start, date.end) for date in dates], " ")
    return found + _find(rest, language, lexicon_of(language).months)


def _weekdays(text: str, language: str) -> list[_Name]:
    return _find(text, language, lexicon_of(language).weekdays)


def _find(text: str, language: str, names: Names) -> list[_Name]:
    found = []
    for name in names.find(lower(text)):
        is_plain = names.is_sure(name[0]) and not lexicon_of(language).pattern("also_words").fullmatch(name[0])
        is_sure = bool(is_plain) or _is_set_off(text, *name.span(), names)
        found.append(_Name(names.number_of(name[0]), text[name.start() : name.end()], is_sure))
    return found


def _is_set_off(text: str, start: int, end: int, names: Names) -> bool:
    """Tell whether a word that may be an ordinary one stands as a name does: Mo–Fr, Sa/So, until May, sam. 3."""
    before, after = text[max(start - 3, 0) : start], text[end : end + 4]
    if text[start] >= START_OF_CJK:
        # 木 is Thursday in (木) and in 水木金, but a tree in the place name 木場.
        return end - start > 1 or all(
            not beside.isalpha() or beside in names.short for beside in (before[-1:], after[:1])
        )
    is_listed = re.search(r"[\w.]\s?[–/+-]\s?\Z", before) or re.match(r"\.?\s?[–/+-]\s?\w|\.?,?\s\d", after)
    is_capital = text[start].isupper() and re.search(r"\w,?\s\Z", before)
    return bool(is_listed or is_capital)
