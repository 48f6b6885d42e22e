"""A glossary for one language, and finding its terms in a text."""

import functools
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, field

from ..caches import cached_for_the_call
from ..languages import primary_language
from .lexicon import UNSPACED

# Korean has spaces, but its particles are written onto the word.
_NO_BOUNDARY = re.compile(f"[{UNSPACED}\u0e80-\u0eff\u1000-\u109f\u1780-\u17ff\uac00-\ud7a3]")
_SPACED_LETTER = rf"[^\W{_NO_BOUNDARY.pattern[1:-1]}]"
_PLURAL = "(?:e|en|es|n|s|se|sen|x)?"
_TAKEN = "\0"


@dataclass(slots=True)
class Term:
    source: str
    allowed: list[str] = field(default_factory=list)
    forbidden: list[str] = field(default_factory=list)


class Terms:
    def __init__(self) -> None:
        self._by_spelling: dict[str, Term] = {}
        self._longest_first = functools.cache(self._sort)

    def __bool__(self) -> bool:
        return bool(self._by_spelling)

    def term(self, source: str) -> Term:
        """Return the term to add translations to. All are added before the first search."""
        return self._by_spelling.setdefault(source, Term(source))

    def find_in(self, source: str, language: str) -> list[Term]:
        """Return the terms in a source text. Words that belong to a longer term do not count for a shorter one."""
        text, found = folded(source, language), []
        for spelling, term in self._longest_first(language):
            if spelling in text:
                text, count = _as_whole_words(spelling).subn(_TAKEN, text)
                if count:
                    found.append(term)
        return found

    def _sort(self, language: str) -> list[tuple[str, Term]]:
        joined: dict[str, Term] = {}
        for term in self._by_spelling.values():
            alike = joined.setdefault(folded(term.source, language).rstrip("."), Term(term.source))
            alike.allowed += term.allowed
            alike.forbidden += term.forbidden
        return sorted(
            ((spelling, term) for spelling, term in joined.items() if spelling), key=lambda pair: -len(pair[0])
        )


def first_used(words: Iterable[str], text: str, language: str, except_within: Iterable[str]) -> str | None:
    """Return the first of these words that a text has, other than as a part of a longer phrase."""
    for word in words:
        spelling, rest = folded(word, language), folded(text, language)
        for phrase in (folded(phrase, language) for phrase in except_within):
            if spelling in phrase:
                rest = _as_whole_words(phrase).sub(_TAKEN, rest)
        if _as_whole_words(spelling).search(rest):
            return word
    return None


def folded(text: str, language: str) -> str:
    """Return a text without its case, by the language's own rules: in Turkish, I is the capital of ı."""
    text = unicodedata.normalize("NFKC", text).replace("İ", "i")
    if primary_language(language) in ("tr", "az"):
        text = text.replace("I", "ı")
    return " ".join(text.casefold().replace("’", "'").split())


@cached_for_the_call(1 << 12)
def _as_whole_words(spelling: str) -> re.Pattern[str]:
    """Match a term or its plural, but not inside a compound, where it may mean something else."""
    before = "" if _NO_BOUNDARY.match(spelling[0]) else f"(?<!{_SPACED_LETTER})"
    after = "" if _NO_BOUNDARY.match(spelling[-1]) else f"{_PLURAL}(?!{_SPACED_LETTER})"
    return re.compile(before + re.escape(spelling) + after)
