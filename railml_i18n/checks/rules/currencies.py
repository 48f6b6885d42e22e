"""The currency of a price, whether it is written as a code, a sign or a word."""

import functools
import re

from babel.numbers import get_currency_name, get_currency_symbol

from ...linguistics.lexicon import LETTER, any_of, lexicon_of, lower
from ..finding import CheckSettings, Fault
from ..pairs import TranslationPair

CURRENCIES = (
    *("EUR", "CHF", "GBP", "SEK", "NOK", "DKK", "PLN", "CZK", "HUF", "RON", "BGN", "RSD", "UAH", "TRY"),
    *("USD", "CAD", "AUD", "HKD", "TWD", "JPY", "CNY", "KRW", "INR", "THB"),
)
# Signs that CLDR has only for some languages, or for one of the currencies that share them.
_SIGNS = {
    "fr": {"CHF"},
    "sfr": {"CHF"},
    "kr": {"SEK", "NOK", "DKK"},
    "$": {"USD", "CAD", "AUD", "HKD", "TWD"},
    "¥": {"JPY", "CNY"},
    "€": {"EUR"},
    "£": {"GBP"},
    "zł": {"PLN"},
    "kč": {"CZK"},
}
_SHORTEST_WORD = 4


def check_currencies(pair: TranslationPair, settings: CheckSettings) -> Fault | None:
    """Find a currency that has given way to another. A word such as "crowns" may mean several."""
    if not (source := _currencies_in(pair.source, pair.language)):
        return None
    target = _currencies_in(pair.translation, settings.language)
    lost = [word for word, codes in source.items() if all(map(codes.isdisjoint, target.values()))]
    gained = [word for word, codes in target.items() if all(map(codes.isdisjoint, source.values()))]
    if lost and gained:
        return Fault.about(f"the source has {lost[0]}, but the translation {gained[0]}", lost[0], gained[0])
    return None


def _currencies_in(text: str, language: str) -> dict[str, set[str]]:
    """Return each spelling of a currency that stands beside a number, with the currencies that it may mean."""
    pattern, meanings = _spellings(language)
    spans = (match.span(match.lastindex or 0) for match in pattern.finditer(lower(text)))
    return {text[start:end]: meanings[lower(text[start:end])] for start, end in spans}


@functools.cache
def _spellings(language: str) -> tuple[re.Pattern[str], dict[str, set[str]]]:
    meanings = {sign: set(codes) for sign, codes in _SIGNS.items()} | {code.lower(): {code} for code in CURRENCIES}
    signs = set(meanings)
    for locale in lexicon_of(language).locales:
        for code in CURRENCIES:
            signs.add(sign := lower(get_currency_symbol(code, locale)))
            names = " ".join(get_currency_name(code, count, locale) for count in (1, 2, 5))
            words = [word for word in lower(names).split() if len(word) >= _SHORTEST_WORD or not word.isascii()]
            for spelling in (sign, *words):
                meanings.setdefault(spelling, set()).add(code)
    before = rf"(?<!{LETTER})({any_of(signs)})\.?\s?(?=\d)"
    after = rf"(?<=[\d–-])\s?({any_of(meanings)})(?!{LETTER})"
    return lexicon_of(language).compile(f"{before}|{after}"), meanings
