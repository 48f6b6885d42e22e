"""Signs that a translation does not say what its source says: a lost "not", a lost half, the wrong language."""

import functools
import re
from collections.abc import Sequence
from itertools import filterfalse

from ..diagnostics import quoted
from ..languages import primary_language
from ..languages.names import english_name
from ..model import FULL, SPOKEN
from .detector import language_of
from .finding import CheckSettings, Finding, warning
from .lexicon import UNSPACED, known_languages, lexicon_of, lower, per_source, whole
from .pairs import TranslationPair
from .placeholders import without_literals

SENTENCE_END = re.compile(
    r"(?<=[^\W\d]{3}[.!?])\s+|(?<=[\d)][.!?])\s+(?=[A-ZÀ-Þ][a-zß-ÿ]+\s)|(?<=[。！？])|\s*(?:\n|<br\s?/?>)\s*"
)
_CLAUSE_END = re.compile(r"[,;:!?()\n。，；]|\.\s|\s[-–]\s")
_WORD = re.compile(r"[^\W\d]+(?:['’][^\W\d]+)?")
_LONG_WORD = re.compile(r"[^\W\d]{2,}")
_UNFINISHED = re.compile(r"\b(?:TODO|TBD|FIXME|XXX)\b|\(\?\)|\A\s*(?:[-–?.]+|(?i:n/a|idem|dito|ditto|todo))\s*\Z")
_SHORTEST_JUDGED = 30
_LEAST_IF_UNFINISHED, _MOST = 0.72, 2.2
_LETTERS_OF_A_LANGUAGE = 12


def check_negation(pair: TranslationPair, settings: CheckSettings) -> Finding | None:
    """Clauses are counted, not words, as many languages negate twice. "Closed" may stand for "not open"."""
    source = _negations_of_source(pair.source, pair.language)
    if source is None or pair.source == pair.translation:
        return None
    target = _negations(pair.translation, settings.language)
    if target is None or not (source[0] or target[0]):
        return None
    doubled = [_doubled(pair.source, pair.language), _doubled(pair.translation, settings.language)]
    if doubled[0] and target[1] and not target[0]:
        return warning(
            "negation", f"the source has {quoted(doubled[0])}, and the translation says the opposite", doubled[0]
        )
    if doubled[1] and source[1] and not source[0]:
        return warning(
            "negation", f"the translation has {quoted(doubled[1])}, and the source says the opposite", doubled[1]
        )
    if len(source[0]) > len(target[0]) and source[1] > target[1]:
        return warning(
            "negation", f"the source has {quoted(source[0][0])}, and the translation no negation for it", *source[0]
        )
    if target[0] and not source[1] and not re.match(f"[{UNSPACED}]", target[0][0]):  # There it may be half a word.
        return warning(
            "negation", f"the translation has {quoted(target[0][0])}, and the source no negation", *target[0]
        )
    return None


def _negations(text: str, language: str) -> tuple[Sequence[str], int] | None:
    """The negating word of each clause that has one, and how many clauses are negative in any way."""
    lexicon, lowered = lexicon_of(language), lower(text)
    if "not" not in lexicon.lists:
        return None
    negating, negative = lexicon.pattern("not"), lexicon.pattern("not", "negative")
    if not negative.search(lowered):
        return (), 0
    clauses = _CLAUSE_END.split(lowered)
    words = [word[0] for word in map(negating.search, clauses) if word]
    return words, sum(negative.search(clause) is not None for clause in clauses)


_negations_of_source = per_source(_negations)


def _doubled(text: str, language: str) -> str:
    """A negation of what is negative already, such as "not cancelled"."""
    found = _doubling(language).search(lower(text))
    return text[found.start() : found.end()] if found else ""


@functools.cache
def _doubling(language: str) -> re.Pattern[str]:
    lexicon = lexicon_of(language)
    return re.compile(whole(rf"(?:{lexicon.words('not')})\s(?:{lexicon.words('stopped')})"))


def may_be_a_note(word: str) -> bool:
    return _UNFINISHED.search(word) is not None


def check_unfinished(pair: TranslationPair, _: CheckSettings) -> Finding | None:
    if (mark := _UNFINISHED.search(pair.translation)) and mark[0] not in pair.source:
        return warning("unfinished", f"{quoted(mark[0])} looks like a translator's note", mark[0])
    return None


def check_length(pair: TranslationPair, settings: CheckSettings) -> Finding | None:
    """A translation that is cut off, or that belongs to another text."""
    if pair.is_station or max(len(pair.source), len(pair.translation)) < _SHORTEST_JUDGED // 2:
        return None
    source, target = _length(pair.source, pair.language), _length(pair.translation, settings.language)
    if source * _LEAST_IF_UNFINISHED <= target <= source * _MOST:
        return None
    is_shortened = pair.field.form not in (FULL, SPOKEN) or settings.limits.of(pair.kind, pair.field) is not None
    is_unfinished = pair.source.rstrip()[-1:] in ".!?。" and pair.translation.rstrip()[-1:].isalnum()
    has_no_stop = pair.translation.rstrip()[-1:] not in ".!?。"
    least = _LEAST_IF_UNFINISHED if is_unfinished else 0.52 if has_no_stop else 0.45 * (source > 50)
    if source >= _SHORTEST_JUDGED and not is_shortened and target < source * least:
        return warning("length", f"the translation has {target / source:.0%} of the length to expect; is it cut off?")
    if target >= 2 * _SHORTEST_JUDGED and target > source * _MOST:
        return warning("length", f"the translation is {target / max(source, 1):.1f} times as long as to expect")
    return None


def _length(text: str, language: str) -> float:
    """As long as it would be in English. Digits and Latin names take the same room in any language."""
    density = lexicon_of(language).lists.get("density", 100)
    if density >= 100:
        return float(len(text) * 100 / density)
    dense = len(re.findall(f"[{UNSPACED}\uac00-\ud7a3]", text))
    return float(len(text) - dense + dense * 100 / density)


def check_untranslated(pair: TranslationPair, settings: CheckSettings) -> Finding | None:
    is_same = pair.source == pair.translation
    if pair.is_station or not (is_same or _sentences(pair.source)):
        return None
    if primary_language(pair.language) == primary_language(settings.language):
        return None
    if is_same:
        is_name = pair.field.name in ("name", "value")
        if _is_sentence(pair.source, 4 if is_name else 2 if "text" in pair.field.path else 3):
            return warning("same-as-source", "the translation is still the source text")
        return None
    for sentence in _sentences(pair.source):
        if sentence.rstrip(".!? ") in pair.translation:
            return warning("same-as-source", f"{quoted(sentence, 50)} is still in the source language", sentence)
    return None


@per_source
def _sentences(source: str) -> tuple[str, ...]:
    """Those that no translation should keep."""
    if not _has_plain_words(source):
        return ()
    return tuple(each for each in SENTENCE_END.split(source) if _has_plain_words(each) and _is_sentence(each, 4))


def _has_plain_words(sentence: str) -> bool:
    """A list of names is the same in every language."""
    return sum(map(str.islower, _words_in(sentence))) >= 2


def _words_in(text: str) -> list[str]:
    return _LONG_WORD.findall(without_literals(text, lambda _: ""))


def _is_sentence(text: str, least: int) -> bool:
    """Names are capitalized throughout; a sentence has lower-case words, or ends like one."""
    words = _words_in(text)
    return len(words) >= least and (any(word.islower() for word in words) or text.endswith((".", "!", "?")))


def check_language(pair: TranslationPair, settings: CheckSettings) -> Finding | None:
    """Judged by the words that the translator chose: not names, and not what the source has too."""
    if pair.is_station or len(pair.translation) < _SHORTEST_JUDGED:
        return None
    lexicon, copied = lexicon_of(settings.language), set(pair.source.split())
    chosen = " ".join(filterfalse(copied.__contains__, pair.translation.split()))
    if len(chosen) < _LETTERS_OF_A_LANGUAGE or "not" not in lexicon.lists:
        return None
    kept = set(_WORD.findall(pair.source))
    words = [word for word in _WORD.findall(chosen) if word not in kept and not word.isupper()]
    if sum(len(word) for word in words if word.islower()) >= _LETTERS_OF_A_LANGUAGE and (
        found := language_of(" ".join(words))
    ):
        is_alike = found in (lexicon.language, *lexicon.lists.get("kin", "").split())
        if not is_alike and found in _known():
            return warning(
                "language", f"the translation looks {english_name(found)}, not {english_name(lexicon.language)}"
            )
    return None


_known = functools.cache(known_languages)
