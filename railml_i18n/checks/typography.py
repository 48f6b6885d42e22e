"""What would look wrong on a display whatever it means: stray spaces, entities, garbled letters, too much text."""

import re
import unicodedata

from .finding import CheckSettings, Finding, warning
from .garbled import garbling_of
from .pairs import TranslationPair
from .scripts import foreign_script

_STRAY_SPACE = {
    "space at the start": re.compile(r"\A\s"),
    "space at the end": re.compile(r"\s\Z"),
    "two spaces in a row": re.compile(r"\S  +\S"),
    "a tab or carriage return": re.compile(r"[\t\r]"),
    "a space at the end of a line": re.compile(r" \n"),
    "an invisible character": re.compile("[\u200b\ufeff]"),
}
_ESCAPE = re.compile(r"&(?:[A-Za-z]{2,8}\d{0,2}|#\d{2,7}|#[xX][0-9A-Fa-f]{2,6});|_x[0-9A-Fa-f]{4}_|\\u[0-9A-Fa-f]{4}")
_LINE_BREAK = re.compile(r"[\n\x85\u2028\u2029]|\\n|<br\s?/?>")


def check_limit(pair: TranslationPair, settings: CheckSettings) -> Finding | None:
    limit = settings.limits.of(pair.kind, pair.field)
    if limit is not None and len(pair.translation) > limit:
        # Accents and joiners take no place of their own on a display.
        length = sum(unicodedata.category(character) not in ("Mn", "Me", "Cf") for character in pair.translation)
        if length > limit:
            return Finding("error", "too-long", f"{length} characters, but the display has room for {limit}")
    return None


def check_spaces(pair: TranslationPair, _: CheckSettings) -> Finding | None:
    text = pair.translation
    if not text.isprintable() or "  " in text or text != text.strip():
        stray = (
            what for what, pattern in _STRAY_SPACE.items() if pattern.search(text) and not pattern.search(pair.source)
        )
        if what := next(stray, None):
            return warning("whitespace", f"the translation has {what}")
    if _LINE_BREAK.search(text) and not _LINE_BREAK.search(pair.source):
        return warning("line-break", "the translation has a line break, and the source has none")
    return None


def _new_escapes(text: str, source: str) -> list[str]:
    known = set(_ESCAPE.findall(source))
    return [each for each in _ESCAPE.findall(text) if each not in known]


def check_escapes(pair: TranslationPair, _: CheckSettings) -> Finding | None:
    text = pair.translation
    if escapes := _ESCAPE.search(text) and _new_escapes(text, pair.source):
        return warning("entity", f"a display would show {escapes[0]} as it stands; type the character", *escapes)
    return None


def check_letters(pair: TranslationPair, settings: CheckSettings) -> Finding | None:
    text = pair.translation
    if garbling := garbling_of(text, pair.source):
        return warning("garbled", garbling)
    if script := foreign_script(pair.source, text, settings.language):
        return warning("script", f"the translation has {script} letters, unlike {settings.language}")
    return None
