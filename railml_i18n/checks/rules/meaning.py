"""Signs that a translation does not say what its source says: a translator's note, a lost half, the wrong language."""

import re
from itertools import filterfalse

from ...catalogs.no_translation import may_be_none, why_no_translation
from ...diagnostics import quoted
from ...languages.names import english_name
from ...linguistics.detector import other_language_in
from ...linguistics.lexicon import UNSPACED, lexicon_of
from ...linguistics.name_index import words_of
from ...model import FULL, SPOKEN
from ..finding import CheckSettings, Fault
from ..pairs import TranslationPair, composed

_WORD = re.compile(r"[^\W\d]+(?:['’][^\W\d]+)?")
_UNFINISHED = re.compile(r"\b(?:TODO|TBD|FIXME|XXX)\b|\(\?\)|\A\s*(?:[-–?.]+|(?i:n/a|idem|dito|ditto|todo))\s*\Z")
_SHORTEST_JUDGED = 30
_LONG = 50
# Shares of the length to expect. The more a translation looks cut off, the less it may fall short.
_LEAST_IF_UNFINISHED, _LEAST_WITHOUT_A_STOP, _LEAST_OF_A_LONG_TEXT, _MOST = 0.72, 0.52, 0.45, 2.2
_LETTERS_OF_A_LANGUAGE = 12
_LIKENESS_OF_A_SPELLING = 88


def may_be_a_note(word: str) -> bool:
    return _UNFINISHED.search(word) is not None


def check_for_nothing(pair: TranslationPair, _: CheckSettings) -> Fault | None:
    why = may_be_none(pair.translation) and why_no_translation(pair.translation, pair.source, pair.is_station)
    return Fault(why) if why else None


def check_approved_draft(pair: TranslationPair, settings: CheckSettings) -> Fault | None:
    """Find another text's translation that was approved as it was offered, although the sources differ in a word."""
    if not pair.is_approved_as_offered:
        return None
    differences = [
        (_words_that_differ(pair.source, other), other)
        for other in settings.history.sources_translated_as(pair.translation)
        if composed(other) != pair.source
    ]
    words, other = min(differences, key=lambda difference: len(difference[0]), default=([], ""))
    message = (
        f"this was offered as the translation of {quoted(other)}, and approved unchanged; compare it with its source"
    )
    return Fault.about(message, *words) if words else None


def _words_that_differ(one: str, other: str) -> list[str]:
    """Return the words that only one text has. A mended spelling does not count."""
    from rapidfuzz.fuzz import ratio

    first, second = set(words_of(one)), set(words_of(other))
    pairs = ((first - second, second - first), (second - first, first - second))
    return sorted(
        word
        for own, theirs in pairs
        for word in own
        if not any(word.isalpha() and ratio(word, alike) >= _LIKENESS_OF_A_SPELLING for alike in theirs)
    )


def check_unfinished(pair: TranslationPair, _: CheckSettings) -> Fault | None:
    if (mark := _UNFINISHED.search(pair.translation)) and mark[0] not in pair.source:
        return Fault.about(f"{quoted(mark[0])} looks like a translator's note", mark[0])
    return None


def check_length(pair: TranslationPair, settings: CheckSettings) -> Fault | None:
    """Find a translation that is cut off, or that belongs to another text."""
    if pair.is_station or max(len(pair.source), len(pair.translation)) < _SHORTEST_JUDGED // 2:
        return None
    source, target = _length(pair.source, pair.language), _length(pair.translation, settings.language)
    is_shortened = pair.field.form not in (FULL, SPOKEN) or pair.limit is not None
    is_unfinished = pair.source.rstrip()[-1:] in ".!?。" and pair.translation.rstrip()[-1:].isalnum()
    has_no_stop = pair.translation.rstrip()[-1:] not in ".!?。"
    if is_unfinished:
        least = _LEAST_IF_UNFINISHED
    elif has_no_stop:
        least = _LEAST_WITHOUT_A_STOP
    else:
        least = _LEAST_OF_A_LONG_TEXT if source > _LONG else 0
    if source >= _SHORTEST_JUDGED and not is_shortened and target < source * least:
        return Fault.about(f"the translation has {target / source:.0%} of the length to expect; is it cut off?")
    if target >= 2 * _SHORTEST_JUDGED and target > source * _MOST:
        return Fault.about(f"the translation is {target / max(source, 1):.1f} times as long as to expect")
    return None


def _length(text: str, language: str) -> float:
    """Return how long a text would be in English. Digits and Latin names take the same room in any language."""
    density = lexicon_of(language).lists.get("density", 100)
    if density >= 100:
        return float(len(text) * 100 / density)
    dense = len(re.findall(f"[{UNSPACED}\uac00-\ud7a3]", text))
    return float(len(text) - dense + dense * 100 / density)


def check_language(pair: TranslationPair, settings: CheckSettings) -> Fault | None:
    """Find a translation in the wrong language. Names, and words that the source has too, do not count."""
    if pair.is_station or len(pair.translation) < _SHORTEST_JUDGED:
        return None
    lexicon, copied = lexicon_of(settings.language), set(pair.source.split())
    chosen = " ".join(filterfalse(copied.__contains__, pair.translation.split()))
    if len(chosen) < _LETTERS_OF_A_LANGUAGE or "not" not in lexicon.lists:
        return None
    kept = set(_WORD.findall(pair.source))
    words = [word for word in _WORD.findall(chosen) if word not in kept and not word.isupper()]
    if sum(len(word) for word in words if word.islower()) >= _LETTERS_OF_A_LANGUAGE and (
        found := other_language_in(" ".join(words), settings.language)
    ):
        return Fault.about(f"the translation looks {english_name(found)}, not {english_name(lexicon.language)}")
    return None
