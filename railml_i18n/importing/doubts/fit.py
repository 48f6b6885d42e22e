"""How well a translation fits a source, by length, numbers and shared letters. It knows no language.

A fit is a rough logarithm of odds. Its weights were chosen on the notices that docs/exchange.md names.
"""

import math
import re
from collections import Counter, defaultdict
from collections.abc import Collection
from itertools import chain
from typing import NamedTuple

from anyascii import anyascii

_NUMBER = re.compile(r"\d+")
_TRIGRAM = re.compile(r"(?=([^\W\d]{3}))")
_MOST_SOURCES_WITH_A_CLUE = 3
_LIKELY_SOURCES = 2


class _Traits(NamedTuple):
    length: float
    """Its logarithm."""
    spread: float
    """How far a translation's length may stray from it. Short texts vary more than long ones."""
    numbers: frozenset[str]
    trigrams: frozenset[str]
    has_stop: bool


def _traits_of(text: str) -> _Traits:
    in_latin_letters = anyascii(text).lower()  # Then names and digits can be compared across scripts.
    numbers = frozenset(number.lstrip("0") for number in _NUMBER.findall(in_latin_letters)) - {""}
    trigrams = frozenset(_TRIGRAM.findall(in_latin_letters))
    length = len(text) + 2
    return _Traits(
        math.log(length), 0.045 + 3.6 / length, numbers, trigrams, text.rstrip().endswith((".", "。", "!", "?", "！"))
    )


class Fits:
    """Compares the texts of one sheet. `typed` has the source and the translation of each row that has both."""

    def __init__(self, sources: set[str], translations: set[str], typed: Collection[tuple[str, str]]) -> None:
        self._traits = traits = {text: _traits_of(text) for text in sources | translations}
        # A slip leaves this as it is.
        self._usual_ratio = sum(traits[text].length - traits[source].length for source, text in typed) / len(typed)
        self._sources_by_clue = _by_clue({source: traits[source] for source in sources})

    def between(self, source_text: str, translated_text: str) -> float:
        source, translation = self._traits[source_text], self._traits[translated_text]
        fit = -2.0 * math.log1p((translation.length - source.length - self._usual_ratio) ** 2 / source.spread)
        if source.numbers != translation.numbers:
            fit -= 3.0 * len(source.numbers ^ translation.numbers) / len(source.numbers | translation.numbers)
        if shared := len(source.trigrams & translation.trigrams):
            fit += 7.0 * math.sqrt(2 * shared / (len(source.trigrams) + len(translation.trigrams) + 6))
        return fit - 0.7 * (source.has_stop != translation.has_stop)

    def likely_sources(self, translation: str, besides: str) -> list[str]:
        """Return the few sources that share the most clues with a translation, leaving out the clues of `besides`."""
        traits, known = self._traits[translation], self._traits[besides]
        unexplained = (traits.trigrams - known.trigrams) | (traits.numbers - known.numbers)
        if not (clues := self._sources_by_clue.keys() & unexplained):
            return []
        votes = Counter(chain.from_iterable(self._sources_by_clue[clue] for clue in clues))
        return sorted(votes, key=lambda source: (-votes[source], source))[:_LIKELY_SOURCES]


def _by_clue(sources: dict[str, _Traits]) -> dict[str, list[str]]:
    """A clue is a number or a trigram that few sources have. Looking only at those keeps the search linear."""
    counts = Counter(chain.from_iterable(chain(traits.numbers, traits.trigrams) for traits in sources.values()))
    clues = {clue for clue, count in counts.items() if count <= _MOST_SOURCES_WITH_A_CLUE}
    by_clue = defaultdict(list)
    for source, traits in sources.items():
        for clue in chain(clues & traits.numbers, clues & traits.trigrams):
            by_clue[clue].append(source)
    return by_clue
