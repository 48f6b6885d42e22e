"""A text, or one sentence of it, that is still in the source language."""

import re

from ...diagnostics import quoted
from ...languages import primary_language
from ...linguistics.lexicon import lexicon_of, lower, per_source
from ...linguistics.name_index import between
from ...linguistics.placeholders import without_literals
from ...linguistics.scripts import unexpected_scripts
from ...linguistics.spans import searchable
from ..finding import CheckSettings, Fault
from ..pairs import TranslationPair

STILL_THE_SOURCE = "the translation is still the source text"
SENTENCE_END = re.compile(
    r"(?<=[^\W\d]{3}[.!?])\s+|(?<=[\d)][.!?])\s+(?=[A-ZÀ-Þ][a-zß-ÿ]+\s)|(?<=[。！？])|\s*(?:\n|<br\s?/?>)\s*"
)
_LONG_WORD = re.compile(r"[^\W\d]{2,}")
_WORDS_OF_A_SENTENCE = 4
_ENDS_OF_A_BRAND = ("Express", "Pass", "Card")


def check_untranslated(pair: TranslationPair, settings: CheckSettings) -> Fault | None:
    if pair.source == pair.translation:
        is_left = is_copied_sentence(pair, settings) or _is_copied_notice(pair, settings)
        return Fault(STILL_THE_SOURCE) if is_left else None
    if not (sentences := _sentences(pair.source)):
        return None
    translation = searchable(pair.translation, lambda text: (part.rstrip(".!? ") for part in SENTENCE_END.split(text)))
    for sentence in sentences:
        if sentence.rstrip(".!? ") in translation and _should_differ(pair, settings):
            return Fault.about(f"{quoted(sentence, 50)} is still in the source language", sentence)
    return None


def is_copied_sentence(pair: TranslationPair, settings: CheckSettings) -> bool:
    """Tell whether a whole sentence stands as its own translation. This is sure enough to hold it back."""
    if pair.source != pair.translation or not _should_differ(pair, settings):
        return False
    if pair.source.endswith(("。", "！", "？")):
        return bool(unexpected_scripts(pair.source, settings.language))
    least = _WORDS_OF_A_SENTENCE if pair.field.name in ("name", "value") else 2 if _is_notice(pair) else 3
    return _is_sentence(pair.source, least) and _is_sentence(_without_stations(pair, settings), least)


def _is_copied_notice(pair: TranslationPair, settings: CheckSettings) -> bool:
    """Tell whether a short notice has words to translate, besides its stations, abbreviations and brands."""
    if not _is_notice(pair) or not _should_differ(pair, settings):
        return False
    text = _without_stations(pair, settings)
    # A capital inside a word marks an abbreviation or a brand, such as EuroCity.
    words = [word for word in _words_in(text) if word[1:] == word[1:].lower()]
    if len(words) != 1:
        return bool(words) and words[-1] not in _ENDS_OF_A_BRAND
    # One word may be the same in both languages, such as "Bar".
    lexicons = (lexicon_of(pair.language), lexicon_of(settings.language))
    is_known_in = [bool(lexicon.pattern("stopped").fullmatch(lower(words[0]))) for lexicon in lexicons]
    return is_known_in == [True, False] or bool(unexpected_scripts(words[0], settings.language))


def _without_stations(pair: TranslationPair, settings: CheckSettings) -> str:
    """Return the source with each station as one word, so that "Frankfurt am Main" does not look like a sentence."""
    return "STATION".join(between(pair.source, settings.stations.named_in(pair.source, pair.language)))


def _should_differ(pair: TranslationPair, settings: CheckSettings) -> bool:
    return not pair.is_station and primary_language(pair.language) != primary_language(settings.language)


def _is_notice(pair: TranslationPair) -> bool:
    return "text" in pair.field.path


@per_source
def _sentences(source: str) -> tuple[str, ...]:
    """Return the sentences that no translation should keep."""
    if not _has_plain_words(source):
        return ()
    parts = SENTENCE_END.split(source)
    return tuple(part for part in parts if _has_plain_words(part) and _is_sentence(part, _WORDS_OF_A_SENTENCE))


def _has_plain_words(sentence: str) -> bool:
    """Tell a sentence from a list of names, which is the same in every language."""
    return sum(map(str.islower, _words_in(sentence))) >= 2


def _words_in(text: str) -> list[str]:
    return _LONG_WORD.findall(without_literals(text, lambda _: ""))


def _is_sentence(text: str, least: int) -> bool:
    """Tell a sentence, which has words in lower case or ends with a stop, from a name."""
    words = _words_in(text)
    return len(words) >= least and (any(word.islower() for word in words) or text.endswith((".", "!", "?")))
