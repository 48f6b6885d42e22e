"""The terms that a team has agreed on."""

import functools
import re
import unicodedata

from ..diagnostics import quoted
from .cases import Case
from .finding import Finding, Standards, warning


def check_glossary(case: Case, standards: Standards) -> Finding | None:
    for term, allowed in terms_in(case.source, standards).items():
        if not any(_stem(each) in _folded(case.translation) for each in allowed):
            return warning(
                "glossary", f"the glossary translates {quoted(term)} as {' or '.join(map(quoted, allowed))}", term
            )
    return None


def terms_in(source: str, standards: Standards) -> dict[str, tuple[str, ...]]:
    return {term: allowed for term, allowed in standards.glossary.items() if _term(term).search(source)}


@functools.cache
def _term(term: str) -> re.Pattern[str]:
    """A whole word, or its plural. Inside a compound a term may mean something else."""
    return re.compile(rf"(?<!\w){re.escape(term)}(?:e|en|es|n|s|se|sen)?(?!\w)", re.IGNORECASE)


def _stem(word: str) -> str:
    """A last vowel may be inflected: `binario` is also used in `binari`."""
    folded = _folded(word)
    return folded[:-1] if len(folded) > 4 and folded[-1] in "aeiou" else folded


def _folded(text: str) -> str:
    return " ".join(unicodedata.normalize("NFC", text).casefold().replace("’", "'").split())
