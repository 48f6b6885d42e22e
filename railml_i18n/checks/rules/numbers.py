"""Whether a translation has its source's quantities, each in its place."""

import re
import unicodedata
from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from itertools import combinations

from ...linguistics.lexicon import lexicon_of
from ...linguistics.quantities import Quantity, plain, quantities_in
from ..finding import CheckSettings, Fault
from ..pairs import TranslationPair

_ROMAN = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII")
_LARGEST_WORD = 12
_PHONE = 8
_HALF = re.compile(r"(?i)\b(?:hal[fbv]|demi|me(?:zz|di|i)[ao]\b|quart|viertel|kwart|kvart|cuart|p[uůoó]l\b)|半")
_NEXT_WORD = re.compile(r"\s(\w+)")
_FEW, _LONG = 3, 160
_MOST_COMPARED = 60
"""Where each quantity is compared with each other one, only so many are."""
_GAP_IN_A_DATE = len(", de ")


class _Side:
    def __init__(self, text: str, language: str) -> None:
        self.text, self.lexicon = text, lexicon_of(language)
        self.quantities = quantities_in(text, language)
        self.readings = {reading for quantity in self.quantities for reading in quantity.readings}

    def words(self, quantities: Iterable[Quantity]) -> list[str]:
        return list(dict.fromkeys(self.text[quantity.start : quantity.end].strip() for quantity in quantities))

    def without_match_in(self, other: "_Side") -> list[Quantity]:
        return [quantity for quantity in self.quantities if quantity.readings.isdisjoint(other.readings)]

    def in_words(self) -> set[Hashable]:
        """Return what the text may say without digits.

        A word can excuse a digit on the other side, and is never missed.
        """
        text, lexicon = plain(self.text), self.lexicon
        found: set[Hashable] = {str(number) for number, words in enumerate(lexicon.number_words) if words.search(text)}
        # At the start of a sentence, "I" is an Italian article.
        found.update(
            str(_ROMAN.index(word) + 1) for word in re.findall(r"\w+", self.text.removeprefix("I ")) if word in _ROMAN
        )
        for numeral, is_hour in re.findall("([〇一二两兩三四五六七八九十]{1,4})([時时點点])?", text):
            found.add(_chinese(numeral))
            found.update(("time", int(_chinese(numeral)) + half, 0) for half in (0, 12) if is_hour)
        may_is_a_month = "May" in self.text
        found.update(
            str(lexicon.months.number_of(name[0]))
            for name in lexicon.months.find(text)
            if name[0] != "may" or may_is_a_month
        )
        found.update(("duration", minutes) for minutes, words in lexicon.lengths_of_time.items() if words.search(text))
        found.update(
            ("time", hour, 0) for key, hour in (("noon", 12), ("midnight", 0)) if lexicon.pattern(key).search(text)
        )
        for number, words in enumerate(lexicon.number_words):
            units = (_NEXT_WORD.match(text, word.end()) for word in words.finditer(text))
            found.update(
                ("duration", number * lexicon.units[unit[1]]) for unit in units if unit and unit[1] in lexicon.units
            )
        return found


def check_numbers(pair: TranslationPair, settings: CheckSettings) -> Fault | None:
    """Find a quantity that is lost, gained or changed."""
    return _different(_Side(pair.source, pair.language), _Side(pair.translation, settings.language))


def check_order(pair: TranslationPair, settings: CheckSettings) -> Fault | None:
    """Find quantities that are all there, but not each in its place."""
    source, target = _Side(pair.source, pair.language), _Side(pair.translation, settings.language)
    if [quantity.readings for quantity in source.quantities] == [quantity.readings for quantity in target.quantities]:
        return _relabelled(source, target)
    return _recounted(source, target) or _relabelled(source, target) or _reordered(source, target)


def _different(source: _Side, target: _Side) -> Fault | None:
    left, right = source.without_match_in(target), target.without_match_in(source)
    if not (left or right) or _are_regrouped(source.words(left), target.words(right)):
        return None
    lost, gained = _unexplained(left, right, target), _unexplained(right, left, source)
    if not lost and not gained:
        return None
    was, now = source.words(lost), target.words(gained)
    if was and now:
        message = f"the source has {', '.join(was)}, but the translation {', '.join(now)}"
    else:
        message = f"{', '.join(was)} is missing" if was else f"{', '.join(now)} is not in the source"
    is_guess = (
        _may_be_equal(lost, gained, source, target)
        if lost and gained
        else _may_be_meant(lost or gained, target if lost else source)
    )
    is_known = source.lexicon.knows_times_and_amounts and target.lexicon.knows_times_and_amounts
    return Fault(message, (*was, *now), is_guess or not (is_known or _is_certain_in_any_language(lost, gained)))


def _is_certain_in_any_language(lost: Sequence[Quantity], gained: Sequence[Quantity]) -> bool:
    """Tell whether a platform, train or line has another number, or a time on the clock other minutes."""
    if len(lost) != 1 or len(gained) != 1:
        return False
    was, now = lost[0], gained[0]
    if was.kind == now.kind == "time":
        return "minute" in was.parts and "minute" in now.parts and was.value[1] != now.value[1]
    return was.kind == now.kind == "number" and bool(was.label or now.label)


def _may_be_meant(missing: Sequence[Quantity], other: _Side) -> bool:
    """Tell whether what only one side has in digits may be there in words: "half past seven", "round the clock"."""
    numbers = [int(number[-9:]) for quantity in missing for number in quantity.numbers]
    if max(numbers) <= _LARGEST_WORD and not other.lexicon.number_words:
        return True
    if any(quantity.label for quantity in missing):
        # Coaches 1-3 are 1, 2 and 3.
        spans = re.findall(r"(\d{1,9})\s?[–-]\s?(\d{1,9})", other.text)[:_MOST_COMPARED]
        return all(any(int(first) < number < int(last) for first, last in spans) for number in numbers)
    is_long = len(other.quantities) > _FEW or len(other.text) > _LONG
    is_plain = all(
        quantity.kind in ("number", "year") or (is_long and quantity.kind == "duration") for quantity in missing
    )
    return is_plain or 24 in numbers or bool(other.in_words()) or bool(_HALF.search(other.text))


def _may_be_equal(lost: Sequence[Quantity], gained: Sequence[Quantity], source: _Side, target: _Side) -> bool:
    """Tell whether a word makes up the difference, as in "7 y media", or English leaves out its "pm"."""
    if len(lost) != 1 or len(gained) != 1 or lost[0].label or "number" == lost[0].kind == gained[0].kind:
        return False
    if _HALF.search(source.text) or _HALF.search(target.text):
        return True
    is_english = "en" in (source.lexicon.language, target.lexicon.language)
    is_bare = "number" in (lost[0].kind, gained[0].kind) and lost[0].lead.isdigit() and gained[0].lead.isdigit()
    return is_english and is_bare and abs(int(lost[0].lead[-9:]) - int(gained[0].lead[-9:])) == 12


def _unexplained(unmatched: Sequence[Quantity], rivals: Sequence[Quantity], other: _Side) -> list[Quantity]:
    """Return the quantities whose parts are not on the other side either.

    Those of "3. bis 5. Mai" are in "May 3 to 5".
    """
    bare = {number for quantity in other.quantities if quantity.kind == "number" for number in quantity.numbers}
    numbers = {number for quantity in other.quantities for number in quantity.numbers}
    rival_kinds = {rival.kind for rival in rivals}
    rival_times = {rival.numbers for rival in rivals if rival.kind == "time"}
    has_lettered_rival = any(rival.kind == "number" and not rival.lead.isdigit() for rival in rivals)

    def is_replaced(quantity: Quantity) -> bool:
        """Tell whether another quantity of its kind stands in its place, as 15:10 does for 10:15."""
        if quantity.kind == "number":
            return not quantity.lead.isdigit() and has_lettered_rival
        if quantity.kind == "duration" and quantity.numbers in rival_times:
            return True
        is_whole = quantity.numbers.isdisjoint(bare) or (quantity.kind == "time" and quantity.value[1] != 0)
        return is_whole and quantity.kind in rival_kinds

    if all(quantity.numbers <= numbers and not is_replaced(quantity) for quantity in unmatched):
        return []
    in_words = other.in_words()
    said = in_words | numbers
    unsaid = (quantity for quantity in unmatched if quantity.readings.isdisjoint(in_words))
    return [quantity for quantity in unsaid if not quantity.numbers <= said or is_replaced(quantity)]


def _are_regrouped(source: list[str], target: list[str]) -> bool:
    """Tell whether both sides have the same digits in other groups.

    Telephone numbers and the like are grouped differently from country to country.
    """
    digits = ["".join(re.findall(r"\d", plain(" ".join(words)))) for words in (source, target)]
    short, long = sorted((joined.lstrip("0") for joined in digits), key=len)
    has_prefix = len(short) >= _PHONE and len(long) - len(short) in (2, 3) and long.endswith(short)
    return has_prefix or (short == long and len(short) >= 4 and len(source) != len(target))


def _recounted(source: _Side, target: _Side) -> Fault | None:
    """Find a number that has taken the place of another.

    A number may be said once or twice. But where one is said less and another more, one has replaced the other.
    """
    before, after = (
        Counter(number for quantity in side.quantities for number in quantity.numbers) for side in (source, target)
    )
    less, more = (
        [number for number in one - other if other[number]] for one, other in ((before, after), (after, before))
    )
    if not (less and more):
        return None
    return Fault.about(
        f"the translation has {more[0]} more often than the source, and {less[0]} less",
        more[0],
        less[0],
    )


def _relabelled(source: _Side, target: _Side) -> Fault | None:
    labels = {(quantity.value, quantity.label) for quantity in source.quantities}
    first_labels = dict(sorted(labels, key=str, reverse=True))
    for quantity in target.quantities:
        if quantity.label and (quantity.value, quantity.label) not in labels and (quantity.value, "") not in labels:
            was = first_labels.get(quantity.value)
            if was and "platform" in (was, quantity.label):
                (word,) = target.words([quantity])
                return Fault.about(f"{word} is a {was} in the source, but here a {quantity.label}", word)
    return None


def _reordered(source: _Side, target: _Side) -> Fault | None:
    """Find two quantities that have changed places. Grammar would move each together with the word that labels it."""
    if any(side.lexicon.pattern("instead").search(plain(side.text)) for side in (source, target)):
        return None
    here, there = (_by_lead(side.quantities[:_MOST_COMPARED]) for side in (source, target))
    # Of a number that is said more often on one side, nothing tells which is which.
    pairs = [
        pair
        for lead, alike in here.items()
        if len(alike) == len(there.get(lead, ()))
        for pair in zip(alike, there[lead], strict=True)
    ]
    if source.lexicon.puts_the_year_first != target.lexicon.puts_the_year_first:
        pairs = [pair for pair in pairs if not re.fullmatch(r"20\d\d", pair[0].lead)]
    pairs.sort(key=lambda pair: pair[0].start)
    for (one, one_there), (other, other_there) in combinations(pairs, 2):
        if (
            one_there.start > other_there.start
            and one.value != other.value
            and _are_swapped(one, one_there, other, other_there)
        ):
            words = source.words([one, other])
            return Fault.about(
                f"the source has {' then '.join(words)}, and the translation swaps them",
                *words,
                *target.words([one_there, other_there]),
            )
    return None


def _by_lead(quantities: Iterable[Quantity]) -> dict[str, list[Quantity]]:
    found: dict[str, list[Quantity]] = {}
    for quantity in quantities:
        found.setdefault(quantity.lead, []).append(quantity)
    return found


def _are_swapped(one: Quantity, one_there: Quantity, other: Quantity, other_there: Quantity) -> bool:
    if one.label != other.label:
        if other_there.label == one.label != "" or one_there.label == other.label != "":
            return True
        if one_there.label == one.label != "" or other_there.label == other.label != "":
            return False
    if other.kind == one_there.kind == "date" and one.kind == other_there.kind == "number":
        return False  # The month of "3 to 5 May" stands with the first day in many languages.
    if {one.kind, other.kind} == {"year", "date"}:
        return other.start - one.end > _GAP_IN_A_DATE  # Many languages put a date's year first.
    are_years = all(re.fullmatch(r"20\d\d", quantity.lead) for quantity in (one, other))
    return (
        one.kind == other.kind
        or one_there.kind == other_there.kind
        or are_years
        or (one.kind != one_there.kind and other.kind != other_there.kind)
    )


def _chinese(numeral: str) -> str:
    tens, ten, ones = re.sub("[两兩]", "二", numeral).partition("十")
    digits = (tens or "一") + (ones or "〇") if ten else tens
    return "".join(str(int(unicodedata.numeric(digit)) % 10) for digit in digits)
