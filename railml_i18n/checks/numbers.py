"""Whether a translation has its source's numbers and times, however each language writes them."""

import functools
import re
import unicodedata
from collections import Counter
from typing import NamedTuple

from ..languages import primary_language
from .placeholders import LITERAL

_MINUTE = r"(?:\s?[:.h時点點시]\s?([0-5]\d)(?!\d))?"
_RANGE = r"\s*(?:[-–]|to|and|until)\s*"
_AFTERNOON = r"p\.?\s?m\b\.?|μ\.?μ\b\.?|م\b|مساء"
_AFTERNOON_IN_WORDS = (
    r"(?:(?:uhr|h|heures?|o'clock|uur)\s+)?(?:abends|nachmittags|du soir|de l.après-midi|di sera|del pomeriggio"
    r"|de la (?:tarde|noche)|in the (?:evening|afternoon)|at night|'s avonds)"
)
_AFTERNOON_BEFORE = "午後|下午|晚上|오후"

# Small numbers are often written out. A word can only excuse a digit on the other side; it is never missed itself.
_NUMBER_WORDS = {
    "de": "null eins|einmal|erste[nrs]? zwei|zweimal|zweite[nrs]? drei|dreimal vier fünf sechs sieben acht neun "
    "zehn elf zwölf",
    "en": "zero one|once|first two|twice|second three four five six seven eight nine ten eleven twelve",
    "fr": "zéro premier|première deux|deuxième|seconde? trois quatre cinq six sept huit neuf dix onze douze",
    "it": "zero uno|prim[ao] due|second[ao] tre quattro cinque sei sette otto nove dieci undici dodici",
    "es": "cero uno|primer[ao]? dos|segund[ao] tres cuatro cinco seis siete ocho nueve diez once doce",
    "nl": "nul één|eerste twee|tweede drie vier vijf zes zeven acht negen tien elf twaalf",
}
# An article is "one" only before a unit; elsewhere it would excuse any lost "Gleis 1".
_ONE_OF_A_UNIT = re.compile(
    r"(?i)\b(?:eine?[mnr]?|an?|un[ea]?|een)[\s'’]+"
    r"(?:minut|stund|hour|heure|ora\b|hora|uur|tag|day|jour|giorn|día|dag|woche|week|semaine|settiman|fois|volta)"
)
_NOON = "mittag|noon|midday|midi|mezzogiorno|mediodía"
_MIDNIGHT = "mitternacht|midnight|minuit|mezzanotte|medianoche|middernacht"
_ROMAN = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X", "XI", "XII")


class _Numbers(NamedTuple):
    all: Counter[str]
    """Hours count on a 24-hour clock, and a full hour has no minutes."""
    times: list[tuple[int, int]]
    """The hours and minutes that are sure to belong together."""


def have_same_numbers(source: str, translation: str, source_language: str, language: str) -> bool:
    """Their order is free, as it is a matter of grammar."""
    if not re.search(r"\d", source + translation):
        return True
    our_text, their_text = _plain(source), _plain(translation)
    our_months, their_months = _months(our_text, source_language), _months(their_text, language)
    pairs = [(our_months, their_months), (_lettered(our_text), _lettered(their_text))]
    if primary_language(language) != "en" != primary_language(source_language):  # English may put the month first.
        pairs.append((_dates(our_text), _dates(their_text)))
    if any(len(one) == len(other) and one != other for one, other in pairs):
        return False
    ours, theirs = _numbers(our_text, source_language), _numbers(their_text, language)
    if len(ours.times) == len(theirs.times) and ours.times != theirs.times:
        return False
    if ours.all == theirs.all or (_digits(our_text) == _digits(their_text) and _has_long_number(our_text)):
        return True
    lost, gained = ours.all - theirs.all, theirs.all - ours.all
    if (lost["24"] and gained["0"]) or (lost["0"] and gained["24"]):
        lost, gained = (side - Counter(("0", "24")) for side in (lost, gained))
    lost -= _written_out(translation, language) + Counter(their_months)
    gained -= _written_out(source, source_language) + Counter(our_months)
    return not lost and not gained


def _lettered(text: str) -> list[str]:
    """Platforms such as 3a. Later letters are left out, as they end ordinals and units."""
    return sorted(re.findall(r"(?<![\w:.])\d{1,2}[a-c]\b(?!\.m)", text))


def _dates(text: str) -> list[str]:
    dates = re.findall(r"(?<![\d./])(\d\d?)[./] ?(\d\d?)[./] ?(?:\d{4}|\d\d)(?!\d)", text)
    return sorted(f"{int(day)}.{int(month)}" for day, month in dates)


def _months(text: str, language: str) -> list[str]:
    """The months that are named next to a number. Elsewhere, "may" is a verb."""
    near = re.findall(r"\d(?:\.|er|st|nd|rd|th|º|°)?\s+(?:of |de )?([^\W\d]+)|([^\W\d]+)(?=\.?\s+\d)", text)
    names = _month_names(language) if near else {}
    return sorted(names[word] for pair in near for word in pair if word in names)


def _plain(text: str) -> str:
    """In lower case, with ASCII digits, and without the links and placeholders that other checks look at."""
    text = re.sub(r"\d", lambda digit: str(unicodedata.decimal(digit[0])), LITERAL.sub(" ", text)).lower()
    return re.sub(r"\b(20)(\d\d[/–-])(\d\d)\b(?![/–-])", r"\1\2\g<1>\3", text)  # The timetable 2025/26.


def _numbers(text: str, language: str) -> _Numbers:
    # In German, "Gleis 12 am Bahnsteig" is no time of day.
    morning = r"a\.?\s?m\b\.?" if primary_language(language) == "en" else r"a\.\s?m\.|π\.?μ\b\.?"

    def clock(hour: str, minute: str | None, is_afternoon: bool) -> str:
        hours = int(hour) % 12 + 12 * is_afternoon if int(hour) <= 12 else int(hour)
        return f" ; {hours}:{minute or '00'} ; "

    def afternoon_range(time: re.Match[str]) -> str:
        return clock(time[1], time[2], int(time[1]) % 12 <= int(time[3]) % 12) + clock(time[3], time[4], True)

    hour = rf"(?<![\d:.])(\d\d?){_MINUTE}"
    span = rf"(?<!platform )(?<!track ){hour}{_RANGE}(\d\d?){_MINUTE}\s*(?:{_AFTERNOON})"
    text = re.sub(span, afternoon_range, text)
    text = re.sub(rf"{hour}\s*(?:{_AFTERNOON}|{_AFTERNOON_IN_WORDS})", lambda time: clock(time[1], time[2], True), text)
    text = re.sub(rf"(?:{_AFTERNOON_BEFORE})\s*{hour}", lambda time: clock(time[1], time[2], True), text)
    text = re.sub(rf"{hour}\s*(?:{morning})", lambda time: clock(time[1], time[2], False), text)
    text = re.sub(r"(?<=\d)(?:[:.,]|\s?[h時点點시]\s?)00(?!\d)", " ; ", text)
    times = re.findall(r"(?<![\d:.])(\d\d?)(?::|\s?h\s?|\.(?=\d\d\s?(?:uhr|h)\b))([0-5]\d)(?!\d)", text)
    text = re.sub(r"(?<![\d.,])\d{1,3}(?:[.,'’ \u00a0\u202f\u2009\u066c]\d{3})+(?!\d)", lambda n: _digits(n[0]), text)
    numbers = Counter(number.lstrip("0") or "0" for number in re.findall(r"\d+", text))
    return _Numbers(numbers, sorted((int(hours) % 24, int(minutes)) for hours, minutes in times))


def _digits(text: str) -> str:
    return re.sub(r"\D", "", text)


def _has_long_number(text: str) -> bool:
    """Telephone numbers and the like are grouped differently from country to country."""
    return re.search(r"\d[\d /.'-]{4,}\d", text) is not None and not re.search(rf"\d\s*(?:{_AFTERNOON})", text)


def _written_out(text: str, language: str) -> Counter[str]:
    """The numbers that a text may give without digits: as words, or as Roman or Chinese numerals."""
    words = re.findall(r"[^\W\d]+", text)
    # At the start of a sentence, "I" is an Italian article.
    found = Counter(str(_ROMAN.index(word) + 1) for word in words[1:] if word in _ROMAN)
    found.update(_chinese(numeral) for numeral in re.findall("[〇一二两三四五六七八九十]+", text))
    found["1"] += len(_ONE_OF_A_UNIT.findall(text))
    patterns = enumerate(_NUMBER_WORDS.get(primary_language(language), "").split())
    for number, pattern in (*patterns, (12, _NOON), (0, _MIDNIGHT), (24, _MIDNIGHT)):
        found[str(number)] += sum(re.fullmatch(pattern, word, re.IGNORECASE) is not None for word in words)
    return found


def _chinese(numeral: str) -> str:
    tens, ten, ones = numeral.replace("两", "二").partition("十")
    digits = (tens or "一") + (ones or "〇") if ten else tens
    return "".join(str(int(unicodedata.numeric(digit)) % 10) for digit in digits)


@functools.cache
def _month_names(language: str) -> dict[str, str]:
    from babel import Locale, UnknownLocaleError

    try:
        months = Locale.parse(primary_language(language)).months
    except (UnknownLocaleError, ValueError):
        return {}
    forms = [months[use][width] for use in ("format", "stand-alone") for width in ("wide", "abbreviated")]
    return {max(re.split(r"\W", form[month].lower()), key=len): str(month) for form in forms for month in range(1, 13)}
