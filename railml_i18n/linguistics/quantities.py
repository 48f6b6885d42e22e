"""Reading the dates, times, lengths of time and numbers of a text, however its language writes them."""

import functools
import re
import unicodedata
from collections.abc import Callable, Iterator, Mapping
from typing import Literal, NamedTuple

from ..caches import cached_for_the_call
from ..model import START_OF_CJK
from .lexicon import LETTER, Lexicon, any_of, lexicon_of, lower, whole
from .placeholders import without_literals
from .spans import masked

Kind = Literal["time", "date", "year", "duration", "number"]
Reading = tuple[int | str, ...]
"""A kind, followed by a value of that kind."""
_LABELS = ("platform", "train", "line")
_NEAR = 20
_NUMBER = re.compile(r"\d+")
_ALWAYS = re.compile(r"(?<![\d/])(?:24\s?h\s?(?:/|sur)\s?24|7\s?j\s?/\s?7|(?<=open )24/7)(?![\d/])")


class Quantity(NamedTuple):
    """`readings` are the values that it may have: `1 h 30` is a time or a length of time.

    `numbers` are its parts as plain numbers, for where the other language groups them otherwise. `parts` says where
    each is written, and `label` what the word before it says that it is.
    """

    kind: Kind
    value: tuple[int | str, ...]
    start: int
    end: int
    parts: Mapping[str, tuple[int, int]]
    readings: frozenset[Reading]
    numbers: frozenset[str]
    label: str = ""

    @property
    def is_a_moment(self) -> bool:
        """Whether it may be a time of day, a date or a year."""
        is_year = self.kind == "year" or re.fullmatch(r"20\d\d", self.lead) is not None
        return is_year or any(kind in ("time", "date") for kind, *_ in self.readings)

    @property
    def lead(self) -> str:
        """The number that says most: the day of a date, the hour of a time."""
        return min(self.numbers) if self.kind == "duration" else str(self.value[0])


def has_digit(text: str) -> bool:
    return _NUMBER.search(text) is not None


def quantities_in(text: str, language: str) -> tuple[Quantity, ...]:
    """Return the quantities of a text, in their order. Links and placeholders are left to other checks."""
    return _quantities_in(text, language) if has_digit(text) else ()


@cached_for_the_call(1 << 13)
def _quantities_in(text: str, language: str) -> tuple[Quantity, ...]:
    lexicon = lexicon_of(language)
    plain_text = plain(text)
    # In "Platform 3 may be closed", may is no month. And 24/7 is no date.
    rest = re.sub(
        rf"(?<=\d )(?:{lexicon.words('also_words')})(?= [a-z])",
        lambda word: word[0] if text[word.start()].isupper() else ";" * len(word[0]),
        plain_text,
    )
    rest = _ALWAYS.sub(lambda always: ";" * len(always[0]), rest)
    found: list[Quantity] = []
    numbers = [number.start() for number in _NUMBER.finditer(rest)]
    for pattern, read, starts_with_digit in _forms(lexicon):
        read_spans = []
        for match in _matches_at(numbers, pattern, rest) if starts_with_digit else pattern.finditer(rest):
            if quantities := list(read(match, lexicon)):
                found += quantities
                read_spans.append(match.span())
        if read_spans:
            rest = masked(rest, read_spans, ";")
            if not (numbers := [number.start() for number in _NUMBER.finditer(rest)]):
                break
    found = [_with_reading_after_noon(quantity, plain_text, lexicon) for quantity in found]
    return tuple(_labelled(sorted(found, key=lambda quantity: quantity.start), plain_text, lexicon))


def _with_reading_after_noon(quantity: Quantity, text: str, lexicon: Lexicon) -> Quantity:
    """Let 9:30 also mean 21:30, where a word such as "in the evening" stands near it."""
    nearby = text[max(quantity.start - _NEAR, 0) : quantity.end + _NEAR]
    if "half" in quantity.parts or "evening" in lexicon.lists or not _after_noon(lexicon).search(nearby):
        return quantity
    times = [(int(reading[1]), reading[2]) for reading in quantity.readings if reading[0] == "time"]
    times += [(int(quantity.lead), 0)] if re.fullmatch(r"\d\d?", quantity.lead) and quantity.kind != "time" else []
    later = {("time", (hour + 12) % 24, minute) for hour, minute in times if hour <= 12}
    return quantity._replace(readings=quantity.readings | later)


@functools.cache
def _after_noon(lexicon: Lexicon) -> re.Pattern[str]:
    periods = ("pm", "afternoon", "evening", "night")
    words = (word for word, period in lexicon.day_periods.items() if period.startswith(periods))
    return lexicon.compile(whole(any_of(words)))


def _matches_at(positions: list[int], pattern: re.Pattern[str], text: str) -> list[re.Match[str]]:
    """Return the matches that start at these places. `finditer` would try every other place too."""
    found: list[re.Match[str]] = []
    for position in positions:
        if (not found or position >= found[-1].end()) and (match := pattern.match(text, position)):
            found.append(match)
    return found


def plain(text: str) -> str:
    """Return a text in lower case and with ASCII digits.

    Links, placeholders and entities are blanked, so positions stay.
    """
    text = without_literals(text, lambda literal: " " * len(literal[0]))
    text = re.sub(r"&#\w+;", lambda entity: " " * len(entity[0]), text)
    return lower(text if text.isascii() else re.sub(r"\d", lambda digit: str(unicodedata.decimal(digit[0])), text))


Reader = Callable[[re.Match[str], Lexicon], Iterator[Quantity]]


@functools.cache
def _forms(lexicon: Lexicon) -> list[tuple[re.Pattern[str], Reader, bool]]:
    """Return the patterns of quantities, the surest first, each with its reader and whether it starts with a digit.

    What one has read is hidden from the later ones.
    """
    start, end, word_end = r"(?<![\d])(?<!\d[.:,/](?=\d{3}))", r"(?![.:]?\d)", f"(?!{LETTER})"
    hour, minute = rf"{start}(?<!\d[.:])(?P<hour>[01]?\d|2[0-4])", r"(?P<minute>[0-5]\d)"
    day, month = rf"{start}(?P<day>[0-2]?\d|3[01])", r"(?P<month>0?[1-9]|1[0-2])"
    year = r"(?P<year>(?:19|20)\d\d)(?!\d)"
    name = rf"(?P<name>{lexicon.months.any}){word_end}"
    ordinal = r"(?:\.|er|st|nd|rd|th|º|°|e|ste|de|:[ae])?"
    clock = rf"(?:h|{'u|' * (lexicon.language == 'nl')}{lexicon.words('clock')}){word_end}"
    # In German, "Gleis 12 am Bahnsteig" is no time of day.
    morning = r"a\.?\s?m" if lexicon.language == "en" else r"a\.\s?m|π\.?μ"
    half = rf"(?P<half>(?P<pm>p\.?\s?m|م|مساء|{lexicon.words('evening')})|{morning}){word_end}"
    before = r"(?P<half>(?P<pm>午後|下午|晚上|傍晚|晚間|晚间|오후)|午前|上午|早上|凌晨|清晨|午夜|오전)"
    until = r"\s*(?:[-–]|to|and|until)\s*(?P<until>\d\d?)(?:[:.]\d\d)?\s*"
    ending = f"{LETTER}{{0,{4 if lexicon.inflects else 2}}}{word_end}"
    unit = rf"(?P<unit>{any_of(lexicon.units)}){ending}"
    hours, minutes = (any_of(word for word, size in lexicon.units.items() if size == length) for length in (60, 1))
    words_first = half_first, at_first, name_first = (
        rf"{before}\s*",
        rf"(?:(?<!{LETTER})(?:{lexicon.words('at')})\.?\s?)",
        rf"(?<!{LETTER}){name}",
    )
    by_characters = rf"{hour}\s?[時时點点시](?:\s?(?P<minute>[0-5]?\d)(?!\d)\s?[分분]?|(?P<thirty>半))?"
    by_colon = rf"{hour}[:：]{minute}(?::00)?(?!\d)(?:\s?{clock})?"
    forms: list[tuple[str, Reader]] = [
        (rf"{start}{year}(?P<dot>-|\.\s?){month}(?P=dot)(?P<day>[0-3]\d)(?!\d)", _date),
        (rf"(?:{year}\s?[年년]\s?)?{start}{month}\s?[月월]\s?(?P<day>[0-3]?\d)(?!\d)\s?[日일號号]?", _date),
        (rf"{start}(?P<day>[0-3]?\d)(?P<dot>[./])\s?(?P<month>[0-3]?\d)(?P=dot)\s?{year}", _date),
        (rf"{start}(?P<day>[0-3]?\d)(?P<dot>[./])(?P<month>[0-3]?\d)(?P=dot)(?P<year>\d\d)(?!\d|[:h]\d)", _date),
        (rf"{day}-{month}-{year}", _date),
        (rf"(?<!platform )(?<!track ){hour}(?:[:.]{minute})?(?={until}{half})", _time),
        (rf"{hour}(?:(?:[:.]|\s?h\s?){minute})?\s*(?:{clock}\s*)?{half}", _time),
        *((lead + time, _time) for time in (by_characters, by_colon) for lead in (half_first, "")),
        (
            rf"{start}(?P<count>\d\d?)\s?(?:h{word_end}|{hours})\.?\s?(?:\w{{1,3}}\s)?(?P<minutes>\d\d?)\s?(?:{minutes}){ending}",
            _duration,
        ),
        (rf"{hour}(?:\s?h\s?|u(?=\d)){minute}{end}", _time),
        (rf"{hour}(?:\.{minute})?\s?{clock}", _time),
        (rf"{at_first}{hour}(?:\.{minute})?{end}(?!/)", _time),
        (rf"(?<!\d\.){day}{ordinal}\s?(?:of |de |d’)?{name}(?:\.?,?\s(?:de )?{year})?", _date),
        (rf"{name_first}\.?\s{day}(?:st|nd|rd|th)?{end}(?:,?\s{year})?", _date),
        (rf"{start}(?P<day>[0-3]?\d)/(?P<month>[0-3]?\d)(?!\d)", _date),
        (rf"{day}\.\s?{month}\.(?!\d)", _date),
        (rf"{start}(?P<year>20\d\d)[/–-](?P<next>\d\d)(?![\d/.]\d|\d|\s?{LETTER}{{3}})", _years),
        (rf"{start}(?P<count>\d{{1,4}}(?:[.,]\d\d?)?)[\s-]?{unit}", _duration),
        (rf"(?<![\d.,])(?P<number>\d{{1,4}}(?:[.,]\d\d?)?)\s?(?P<scale>{any_of(lexicon.scales)})", _scaled),
        (r"(?<![\d.,])(?P<number>\d{1,3}(?:[.,'’ \u00a0\u202f\u2009\u066c]\d{3})+)(?!\d)", _number),
        (r"(?<![\d.,])(?P<number>\d+[.,]\d\d?)(?![.,]?\d)", _decimal),
        (rf"(?P<number>\d+)(?P<letter>(?<!\d{{3}})[a-c]{word_end})?", _number),
    ]
    return [(lexicon.compile(pattern), read, not pattern.startswith(words_first)) for pattern, read in forms]


def _quantity(kind: Kind, value: tuple[int | str, ...], match: re.Match[str], *readings: Reading) -> Quantity:
    spans = {
        name: match.span(name) for name, text in match.groupdict().items() if text and match.end(name) <= match.end()
    }
    parts = {name: span for name, span in spans.items() if name not in ("dot", "pm", "year")}
    start = min(span[0] for span in parts.values())
    end = match.end()
    if "year" in spans and spans["year"][0] > start:  # The year is a quantity of its own.
        end = max(span[1] for span in parts.values())
        end += 2 * match.string.startswith(("st", "nd", "rd", "th"), end)
    numbers = frozenset(str(part) for part in value if part or len(value) == 1)
    return Quantity(kind, value, start, end, parts, frozenset({(kind, *value), *readings}), numbers)


def _year(year: int, span: tuple[int, int]) -> Quantity:
    readings = frozenset({("number", str(year)), ("number", str(year % 100))})
    return Quantity("year", (year,), *span, {"year": span}, readings - {("number", "0")}, frozenset({str(year)}))


def _years(match: re.Match[str], _: Lexicon) -> Iterator[Quantity]:
    """Read two years in a row, as in "the timetable 2025/26"."""
    if int(match["next"]) == int(match["year"]) % 100 + 1:
        yield _year(int(match["year"]), match.span("year"))
        yield _year(2000 + int(match["next"]), match.span("next"))


def _date(match: re.Match[str], lexicon: Lexicon) -> Iterator[Quantity]:
    groups = match.groupdict()
    day = int(groups["day"])
    month = lexicon.months.number_of(groups["name"]) if "name" in groups else int(groups["month"])
    # English may put the month first.
    is_open = (
        lexicon.tag in ("en", "en-US", "en-CA") and "month" in groups and match.start("day") < match.start("month")
    )
    dates = [(day, month), (month, day)][: 1 + is_open]
    if dates := [(day, month) for day, month in dates if 1 <= day <= 31 and 1 <= month <= 12]:
        yield _quantity("date", dates[0], match, *(("date", *date) for date in dates))
        if year := groups.get("year"):
            yield _year(int(year) + 2000 * (len(year) == 2), match.span("year"))


def _time(match: re.Match[str], _: Lexicon) -> Iterator[Quantity]:
    groups = match.groupdict()
    hour, minute = int(groups["hour"]), int(groups["minute"] or (30 if groups.get("thirty") else 0))
    readings: list[Reading] = []
    if not groups.get("half"):
        readings.append(("duration", 60 * hour + minute))
    elif hour <= 12:
        # "11 to 1 pm" starts in the morning.
        is_turned = "until" in groups and hour % 12 > int(groups["until"]) % 12
        hour = hour % 12 + 12 * (bool(groups["pm"]) != is_turned)
    time = _quantity("time", (hour % 24, minute), match, *readings)
    yield time._replace(numbers=time.numbers | {str(hour)})


def _duration(match: re.Match[str], lexicon: Lexicon) -> Iterator[Quantity]:
    groups = match.groupdict()
    size = lexicon.units[groups["unit"]] if "unit" in groups else 60
    minutes = round(float(groups["count"].replace(",", ".")) * size) + int(groups.get("minutes", 0))
    numbers = frozenset(map(_digits, re.findall(r"\d+", match[0])))
    # Four weeks are a month, and in French fifteen days are two weeks.
    about = {28 * 1440: 43200, 15 * 1440: 20160, 8 * 1440: 10080}.get(minutes, minutes)
    yield _quantity("duration", (minutes,), match, ("duration", about))._replace(numbers=numbers)


def _decimal(match: re.Match[str], _: Lexicon) -> Iterator[Quantity]:
    """Read a number with a fraction. 2.50 may be a price, a time or the 2nd of May."""
    whole, fraction = re.split("[.,]", match["number"])
    value = f"{_digits(whole)}.{fraction.rstrip('0')}".rstrip(".")
    readings = [(kind, int(whole[-9:]), int(fraction)) for kind in ("time", "date") if len(fraction) == 2]
    numbers = frozenset({_digits(whole), _digits(fraction)} - {"0"})
    yield _quantity("number", (value,), match, *readings)._replace(numbers=numbers)


def _scaled(match: re.Match[str], lexicon: Lexicon) -> Iterator[Quantity]:
    """Read a number that a word multiplies, as in "1.5 million" or 1만."""
    if match["scale"] < START_OF_CJK and match.string[match.end() : match.end() + 1].isalpha():
        return
    value = round(float(match["number"].replace(",", ".")) * lexicon.scales[match["scale"]])
    numbers = frozenset(map(_digits, _NUMBER.findall(match["number"])))
    yield _quantity("number", (str(value),), match)._replace(numbers=numbers)


def _number(match: re.Match[str], lexicon: Lexicon) -> Iterator[Quantity]:
    digits = _digits(match["number"])
    readings: list[Reading] = []
    if re.fullmatch(r"[0-2]\d[0-5]\d", match[0]):
        readings.append(("time", int(match[0][:2]), int(match[0][2:])))
    if "era" in lexicon.lists and (len(digits) == 4 or match.string.startswith("年", match.end())):
        readings.append(("number", str(int(digits[-9:]) + lexicon.lists["era"])))
    number = _quantity("number", (digits + (match.groupdict().get("letter") or ""),), match, *readings)
    yield number._replace(numbers=frozenset({digits}))


def _digits(text: str) -> str:
    return re.sub(r"\D", "", text).lstrip("0") or "0"


def _labelled(quantities: list[Quantity], text: str, lexicon: Lexicon) -> Iterator[Quantity]:
    """Label each quantity by the word before it. In "Linien 6 und 8", the label applies to both."""
    label, position = "", 0
    for quantity in quantities:
        gap = text[max(position, quantity.start - 30) : quantity.start]
        if named := _label_before(lexicon).search(gap):
            label = named.lastgroup or ""
        elif re.search(r"(?<!\w)[a-z]\Z", gap):  # S3, T82
            label = "line"
        elif not re.fullmatch(r"[\s,/&+-]*(?:\w{1,3}\s)?\w?", gap) or quantity.kind != "number":
            label = ""
        position = quantity.end
        yield quantity._replace(label=label) if label else quantity


@functools.cache
def _label_before(lexicon: Lexicon) -> re.Pattern[str]:
    labels = "|".join(f"(?P<{label}>{lexicon.words(label)})" for label in _LABELS)
    return lexicon.compile(rf"(?<!{LETTER})(?:{labels})[\s:]+(?:n[or°]\.?\s?)?[a-z]?\Z")
