"""What the checks know of a language: months, weekdays and units from CLDR, and the lists in words.toml."""

import functools
import itertools
import re
import tomllib
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any, Literal, TypeVar

from babel import Locale, UnknownLocaleError
from babel.numbers import format_compact_decimal, format_decimal
from babel.units import format_unit

from ..caches import cached_for_the_call, empty_after_each_call
from ..languages import primary_language
from ..languages.names import likely_subtags
from ..model import START_OF_CJK

UNSPACED = "\u0e00-\u0e7f\u3040-\u30ff\u3400-\u9fff"
"""Scripts that set no space between words."""

LETTER = rf"[^\W\d_{UNSPACED}]"
_ANY_LETTER = r"[^\W\d_]"
per_source = cached_for_the_call(1 << 17)
"""For work on a source text, which serves every language. Translations stay out, or they would displace it."""

Result = TypeVar("Result")

_WORDS_REMEMBERED = 1 << 15
_GREEK_CAPITALS = str.maketrans("ΆΈΉΊΌΎΏ", "ΑΕΗΙΟΥΩ")
_ALSO_A_DAY_OF_THE_MONTH = ("日", "일")
_LONGEST_WORD = 40
_NEVER = "(?!)"
_SAME_LISTS = {"no": "nb", "nn": "nb", "yue": "zh"}
_UNITS = {"minute": 1, "hour": 60, "day": 1440, "week": 10080, "month": 43200}
_PLURAL_SAMPLES = (0, 1, 1.5, 2, 3, 5, 6, 7, 11, 20, 100, 1_000_000)
"""Between them, these numbers take every plural form of every language."""


class PerWord(dict[str, Result]):
    """Remembers a function of a word. Looking one up is a plain dictionary access, as it is done for every word."""

    def __init__(self, function: Callable[[str], Result]) -> None:
        self._function = function
        empty_after_each_call(self.clear)

    def __missing__(self, word: str) -> Result:
        if len(self) >= _WORDS_REMEMBERED:
            self.clear()
        return self.setdefault(word, self._function(word))


@functools.cache
def tables_in(file_name: str) -> dict[str, dict[str, Any]]:
    return tomllib.loads(Path(__file__).with_name(file_name).read_text("utf-8"))


def known_languages() -> list[str]:
    return sorted([*(tag for tag, lists in tables_in("words.toml").items() if "not" in lists), *_SAME_LISTS])


def whole(pattern: str) -> str:
    return f"(?<!{LETTER})(?:{pattern})(?!{LETTER})"


def any_of(words: Iterable[str]) -> str:
    return "|".join(sorted(map(re.escape, words), key=len, reverse=True)) or _NEVER


def lower(text: str) -> str:
    """Return a text in lower case and of the same length, so that positions apply to the text as it is written."""
    return text.replace("İ", "i").lower()


def upper(text: str, language: str) -> str:
    """Return a text in its language's capitals: Turkish keeps the dot of its i, and Greek drops its accents."""
    if primary_language(language) in ("tr", "az"):
        return text.replace("i", "İ").upper()
    return text.upper().translate(_GREEK_CAPITALS)


class Lexicon:
    """All words are in lower case."""

    def __init__(self, tag: str) -> None:
        self.tag, self.language = tag, primary_language(tag)
        self.table_name = _SAME_LISTS.get(self.language, self.language)
        self.lists = tables_in("words.toml").get(self.table_name, {})
        self.inflects = bool(self.lists.get("inflects", not self.lists))
        script = likely_subtags(tag)[0]
        self.locales = [locale for name in (f"{self.language}_{script}", self.language) if (locale := _locale(name))]
        self._has_spaces = script in ("Latn", "Cyrl", "Grek")
        self.pattern = functools.cache(self._pattern)

    def compile(self, pattern: str) -> re.Pattern[str]:
        """Compile a pattern for this language's texts.

        Python takes a millisecond for each `LETTER`, because of its large ranges. Most languages do not need those.
        """
        return re.compile(pattern.replace(LETTER, _ANY_LETTER) if self._has_spaces else pattern)

    def words(self, *keys: str) -> str:
        """Return a regular expression for any word of these lists."""
        return alternatives(" ".join(self.lists.get(key, "") for key in keys))

    def _pattern(self, *keys: str) -> re.Pattern[str]:
        return self.compile(whole(self.words(*keys)))

    @functools.cached_property
    def number_words(self) -> list[re.Pattern[str]]:
        return [self.compile(whole(alternatives(words))) for words in self.lists.get("numbers", "").split()]

    @functools.cached_property
    def lengths_of_time(self) -> dict[int, re.Pattern[str]]:
        lists = self.lists.get("minutes", {})
        return {int(minutes): self.compile(whole(alternatives(words))) for minutes, words in lists.items()}

    @property
    def knows_times_and_amounts(self) -> bool:
        """Whether it is known how the language says a number or a time in words, such as "half an hour"."""
        return "minutes" in self.lists

    @functools.cached_property
    def day_periods(self) -> dict[str, str]:
        """The words for parts of the day, each with CLDR's name for it, such as `evening1`."""
        contexts = (widths for locale in self.locales for widths in locale.day_periods.values())
        periods = (period for widths in contexts for words in widths.values() for period in words.items())
        return {lower(word): period for period, word in periods if len(word) > 2 or not word.isascii()}

    @functools.cached_property
    def scales(self) -> dict[str, int]:
        """The words that multiply a number, such as "million" or 만."""
        found = {}
        lengths: tuple[Literal["long", "short"], ...] = ("long", "short")
        for locale, length, power, count in itertools.product(self.locales, lengths, range(3, 10), (1, 2, 5)):
            try:
                phrase = format_compact_decimal(count * 10**power, format_type=length, locale=locale)
            except KeyError:  # Before 2.19, Babel raises this where a language has no word for such a number.
                continue
            word = lower(phrase.removeprefix(str(count)).strip(" .\xa0"))
            if word.isalpha() and (len(word) > 2 or word >= START_OF_CJK):
                found[word] = 10**power
        return found

    @functools.cached_property
    def puts_the_year_first(self) -> bool:
        return any(locale.date_formats["long"].pattern.startswith("y") for locale in self.locales)

    @functools.cached_property
    def months(self) -> "Names":
        return Names(self, "months")

    @functools.cached_property
    def weekdays(self) -> "Names":
        return Names(self, "days")

    @functools.cached_property
    def units(self) -> dict[str, int]:
        """Words for units of time, with their minutes. Single Latin letters mean too many other things."""
        found = {"min": 1, "mins": 1}
        for locale in self.locales:
            for unit, minutes in _UNITS.items():
                for word in _words_for_unit(f"duration-{unit}", locale):
                    if (len(word) > 1 or not word.isascii()) and word not in _ALSO_A_DAY_OF_THE_MONTH:
                        found[word] = minutes
        return found


def _words_for_unit(unit: str, locale: Locale) -> Iterator[str]:
    """Yield the words that follow a number of this unit, in each plural form, in full and abbreviated."""
    samples = {locale.plural_form(number): number for number in _PLURAL_SAMPLES}
    for number in samples.values():
        digits = format_decimal(number, locale=locale)
        for length in ("long", "short"):
            phrase = format_unit(number, unit, length, locale=locale)
            if phrase.startswith(digits) and (word := phrase.removeprefix(digits).strip(" .\xa0\u202f")):
                yield lower(word)


class Names:
    """The months or the weekdays of a language. An abbreviation is not `sure`: most are ordinary words too."""

    def __init__(self, lexicon: Lexicon, kind: str) -> None:
        self.full, self.short = (_named(lexicon, kind, width) for width in ("wide", "abbreviated"))
        self.short |= _named(lexicon, kind, "short") if kind == "days" else {}
        self.stems = (
            {
                re.sub(r"(?<=\w{3})[aeiouyıαοηςяайь]+$|(?<=\w{3})e([nc])$", r"\1", name): number
                for name, number in self.full.items()
            }
            if lexicon.inflects
            else {}
        )
        self.stems |= self.full
        # Saturdays, samstags and zaterdagavond; in Finnish or Polish also the cases of a month.
        longest_ending = 9 if kind == "days" else 5 if lexicon.inflects else 0
        ending, brief_ending = f"{LETTER}{{0,{longest_ending}}}", "[aeiuя]{0,2}" if lexicon.inflects else ""
        long, brief = ([stem for stem in self.stems if (len(stem) > 3) is is_long] for is_long in (True, False))
        self.sure = f"(?:{any_of(long)}){ending}|(?:{any_of(brief)}){brief_ending}"
        self.any = f"{self.sure}|{any_of(self.short)}"
        self.find = lexicon.compile(whole(self.any)).finditer
        self.is_sure = lexicon.compile(self.sure).fullmatch

    def number_of(self, word: str) -> int:
        known = self.full.get(word, self.short.get(word))
        return known if known is not None else self.stems[max(filter(word.startswith, self.stems), key=len)]


@functools.cache
def lexicon_of(tag: str) -> Lexicon:
    return Lexicon(tag)


def alternatives(words: str) -> str:
    """Return a regular expression for any word of a list, as the TOML files write it.

    No repeat is left unbounded, or a long run of digits would be searched again from each of its places.
    """
    pattern = "|".join(words.split()).replace("_", r"\s").replace(r"\w*", r"\w{0,}").replace(r"\w+", r"\w{1,}")
    return pattern.replace(",}", f",{_LONGEST_WORD}}}") or _NEVER


def _locale(name: str) -> Locale | None:
    try:
        return Locale.parse(name, resolve_likely_subtags=False)
    except (UnknownLocaleError, ValueError):
        return None


def _named(lexicon: Lexicon, kind: str, width: str) -> dict[str, int]:
    found = {}
    for locale in lexicon.locales:
        for use in ("format", "stand-alone"):
            names: Mapping[int, str] = getattr(locale, kind)[use][width]
            for number, name in names.items():
                # Catalan has "de maig", and a language without data "M05".
                word = re.sub(r"^(?:de |d’)", "", lower(name)).strip(".")
                if not re.search(r"\d", word):
                    found[word] = number
    if kind == "months" and width == "abbreviated":
        # People cut a month after three or four letters, whatever CLDR says.
        full = _named(lexicon, kind, "wide")
        for size in (3, 4):
            for name, number in full.items():
                if all(other_number == number for other, other_number in full.items() if other[:size] == name[:size]):
                    found.setdefault(name[:size], number)
    return found
