"""The terms that a team has agreed on."""

from ...diagnostics import quoted
from ...linguistics.terms import first_used, folded
from ..finding import CheckSettings, Fault
from ..pairs import TranslationPair


def check_glossary(pair: TranslationPair, settings: CheckSettings) -> Fault | None:
    if not settings.glossary:
        return None
    language, terms = settings.language, settings.glossary.find_in(pair.source, pair.language)
    all_allowed = [word for term in terms for word in term.allowed]
    for term in terms:
        if word := first_used(term.forbidden, pair.translation, language, except_within=all_allowed):
            return Fault.about(f"the glossary forbids {quoted(word)} for {quoted(term.source)}", word)
        translation = folded(pair.translation, language)
        if term.allowed and not any(_stem(folded(word, language)) in translation for word in term.allowed):
            allowed = " or ".join(map(quoted, dict.fromkeys(term.allowed)))
            return Fault.about(f"the glossary translates {quoted(term.source)} as {allowed}", term.source)
    return None


def _stem(word: str) -> str:
    """Return the part of a word that a translation must have.

    A last vowel may be inflected: `binario` is also used in `binari`.
    """
    return word[:-1] if len(word) > 4 and word[-1] in "aeiou" else word
