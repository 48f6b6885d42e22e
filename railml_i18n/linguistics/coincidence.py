"""Whether two languages can have the same translation of a text without one being copied from the other."""

from ..languages import primary_language
from ..model import has_letter
from .lexicon import lexicon_of

_LETTERS_WITHOUT_CASE = 4


def has_words_of_its_own(source: str, translation: str) -> bool:
    """Tell a wording from what many languages share: a name, a single word, or the words of the source."""
    own = set(translation.split()).difference(source.split())
    if len(own) > 1 and any(word.islower() for word in own):
        return sum(map(has_letter, own)) > 1
    is_without_case = not translation.isascii() and not any(word.upper() != word.lower() for word in own)
    return is_without_case and sum(letter.isalpha() for word in own for letter in word) >= _LETTERS_WITHOUT_CASE


def are_related(one: str, other: str) -> bool:
    """Tell whether two languages are so close that whole sentences can be the same in both."""

    def family(language: str) -> set[str]:
        return {primary_language(language), *lexicon_of(language).lists.get("kin", "").split()}

    return primary_language(one) in family(other) or primary_language(other) in family(one)
