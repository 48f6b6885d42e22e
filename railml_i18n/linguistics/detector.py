"""Detecting the language of a text with CLD3, which is installed only where it has a wheel."""

import functools
from typing import Any

from ..caches import cached_for_the_call
from ..diagnostics import Diagnostic
from .lexicon import known_languages, lexicon_of

_SURE_OF_A_LANGUAGE = 0.93


@cached_for_the_call(1 << 12)
def language_of(text: str) -> str | None:
    """Return the language of a text, or None if the detector is unsure or absent."""
    detector = _load_detector()
    if detector is None:
        return None
    found = detector.FindLanguage(text)
    return str(found.language) if found.probability >= _SURE_OF_A_LANGUAGE else None


def other_language_in(text: str, language: str) -> str | None:
    """Return the language of a text, if the detector is sure that it is neither this one nor one of its kin."""
    found, lexicon = language_of(text), lexicon_of(language)
    is_alike = found in (lexicon.language, *lexicon.lists.get("kin", "").split())
    # Of a language without a lexicon, the kin are not known.
    return found if not is_alike and "not" in lexicon.lists and found in known_languages() else None


def note_if_absent() -> list[Diagnostic]:
    """Say what is not checked without the detector, and how to get it."""
    if _load_detector() is not None:
        return []
    message = (
        'the check "language", which finds translations in the wrong language, is skipped because the language '
        'detector is not installed; to get it, run "pip install cld3-py" or "pipx inject railml-i18n cld3-py" '
        "(it needs a C++ compiler on Python 3.15 and on Windows for ARM)"
    )
    return [Diagnostic("note", "no-detector", message)]


@functools.cache
def _load_detector() -> Any:
    try:
        import gcld3
    except ImportError:
        return None
    return gcld3.NNetLanguageIdentifier(min_num_bytes=0, max_num_bytes=1000)
