"""Most texts are only words, the same few again and again. Several checks can find nothing in those."""

import functools
import re
from collections.abc import Callable

from ..linguistics.lexicon import PerWord, lexicon_of, lower, per_source
from .pairs import TranslationPair
from .rules.calendar import names_a_month_or_weekday
from .rules.meaning import may_be_a_note

_WORD = re.compile(r"[^\W\d_]+(?:['’-][^\W\d_]+)*[,.:;!]?")


def are_plain(pair: TranslationPair, language: str) -> bool:
    return _is_plain_source(pair.source, pair.language) and _is_plain(pair.translation, language)


def _is_plain(text: str, language: str) -> bool:
    """Tell whether it is words with single spaces between them, of which none negates or is a translator's note."""
    return all(map(_judge_of_words(language), text.split(" ")))


@per_source
def _is_plain_source(text: str, language: str) -> bool:
    """Tell whether a source text is plain, and names no month or weekday either."""
    return _is_plain(text, language) and not names_a_month_or_weekday(text, language)


@functools.cache
def _judge_of_words(language: str) -> Callable[[str], bool]:
    negating = lexicon_of(language).pattern("not")

    def is_plain_word(word: str) -> bool:
        return bool(_WORD.fullmatch(word)) and not negating.search(lower(word)) and not may_be_a_note(word)

    return PerWord(is_plain_word).__getitem__
