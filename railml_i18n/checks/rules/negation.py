"""A "not" that a translation has lost or gained."""

import functools
import re
from collections.abc import Sequence
from typing import NamedTuple

from ...diagnostics import quoted
from ...linguistics.lexicon import UNSPACED, lexicon_of, lower, whole
from ..finding import CheckSettings, Fault
from ..pairs import TranslationPair

CLAUSE_END = re.compile(r"[,;:!?()\n。，；]|(?<!\bno)\.\s|\s[-–]\s")


class _Negations(NamedTuple):
    words: Sequence[str]
    """The negating word of each clause that has one."""
    negative_clauses: int
    """How many clauses are negative in any way, such as by the word "closed"."""


def check_negation(pair: TranslationPair, settings: CheckSettings) -> Fault | None:
    """Compare the negated clauses, and not the words, as many languages negate twice."""
    source = _negations(pair.source, pair.language)
    if source is None or pair.source == pair.translation:
        return None
    target = _negations(pair.translation, settings.language)
    if target is None or not (source.words or target.words):
        return None
    if target.negative_clauses and not target.words and (doubled := _double_negative(pair.source, pair.language)):
        return Fault.about(f"the source has {quoted(doubled)}, and the translation says the opposite", doubled)
    if (
        source.negative_clauses
        and not source.words
        and (doubled := _double_negative(pair.translation, settings.language))
    ):
        return Fault.about(f"the translation has {quoted(doubled)}, and the source says the opposite", doubled)
    if len(source.words) > len(target.words) and source.negative_clauses > target.negative_clauses:
        message = f"the source has {quoted(source.words[0])}, and the translation no negation for it"
        return Fault.about(message, *source.words)
    # In a script without spaces, a negating character may be half of a word.
    if target.words and not source.negative_clauses and not re.match(f"[{UNSPACED}]", target.words[0]):
        return Fault.about(f"the translation has {quoted(target.words[0])}, and the source no negation", *target.words)
    return None


def _negations(text: str, language: str) -> _Negations | None:
    """Return None for a language whose negations are not known."""
    lexicon, lowered = lexicon_of(language), lower(text)
    if "not" not in lexicon.lists:
        return None
    negating, negative = lexicon.pattern("not"), lexicon.pattern("not", "negative")
    if not negative.search(lowered):
        return _Negations((), 0)
    clauses = CLAUSE_END.split(lowered)
    words = [word[0] for word in map(negating.search, clauses) if word]
    return _Negations(words, sum(negative.search(clause) is not None for clause in clauses))


def _double_negative(text: str, language: str) -> str:
    """Return a negation of what is negative already, such as "not cancelled", or ""."""
    found = _pattern_of_a_double_negative(language).search(lower(text))
    return text[found.start() : found.end()] if found else ""


@functools.cache
def _pattern_of_a_double_negative(language: str) -> re.Pattern[str]:
    lexicon = lexicon_of(language)
    return lexicon.compile(whole(rf"(?:{lexicon.words('not')})\s(?:{lexicon.words('stopped')})"))
