"""Reading a list of languages as a person would write it, such as "French and Italian"."""

import re

from ..diagnostics import RailmlI18nError
from .names import from_name, normalize_tag, why_invalid
from .tags import canonical_tag

_PUNCTUATION = re.compile(r"[,;/&+](?![^()]*\))")
# Nearly all of these are language codes too: "and" is Ansus, "et" Estonian and "en" English.
_CONJUNCTIONS = frozenset({"and", "und", "et", "e", "ed", "y", "en", "og", "och", "ja", "i", "a", "or", "oder", "ou"})


def languages_in(answer: str) -> list[str]:
    """Return the canonical tags of the languages in a list of tags or names, each once."""
    parts = _PUNCTUATION.split(answer.strip().removesuffix("."))
    return list(dict.fromkeys(tag for part in parts for tag in _languages_in_words(part.split())))


def _languages_in_words(words: list[str]) -> list[str]:
    """Read the longest name first, so that "Swiss German" is one language."""
    tags: list[str] = []
    position = 0
    while position < len(words):
        if _is_conjunction(words, position):
            position += 1
            continue
        for end in range(len(words), position, -1):
            phrase = " ".join(words[position:end])
            if canonical_tag(phrase) or from_name(phrase):
                tags.append(normalize_tag(phrase))
                position = end
                break
        else:
            raise RailmlI18nError("bad-tag", why_invalid(words[position]))
    return tags


def _is_conjunction(words: list[str], position: int) -> bool:
    """Tell "français et italien" from "fi et lv": among tags, a word of two letters is a tag too."""
    word = words[position].lower()
    if word not in _CONJUNCTIONS or position == len(words) - 1:
        return False
    is_two_letter_tag = len(word) == 2 and canonical_tag(word) is not None
    return not is_two_letter_tag or (position > 0 and canonical_tag(words[position + 1]) is None)
