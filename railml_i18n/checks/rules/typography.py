"""What would look wrong on a display whatever it means: stray spaces, entities, garbled letters, too much text."""

import re
import unicodedata

from ...diagnostics import quoted
from ...linguistics.garbled import garbling_of
from ...linguistics.placeholders import TAG
from ...linguistics.scripts import foreign_script, word_with_a_latin_letter
from ...storage import limits
from ..finding import CheckSettings, Fault
from ..pairs import TranslationPair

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
_END_TAG = re.compile(r"</([\w:-]+)")
_MARKDOWN = re.compile(r"\*\*(?=\S)|```|\]\((?=https?:)|\A#{1,6} (?=\D)")


def check_limit(pair: TranslationPair, _: CheckSettings) -> Fault | None:
    if len(pair.translation) > limits.TEXT_LENGTH:
        return Fault(f"the translation is longer than the limit of {limits.TEXT_LENGTH:,} characters for any text")
    limit = pair.limit
    if limit is not None and len(pair.translation) > limit:
        # Accents and joiners take no place of their own on a display.
        length = sum(unicodedata.category(character) not in ("Mn", "Me", "Cf") for character in pair.translation)
        if length > limit:
            return Fault(f"{length} characters, but the display has room for {limit}")
    return None


def check_spaces(pair: TranslationPair, _: CheckSettings) -> Fault | None:
    for what, pattern in _STRAY_SPACE.items():
        if pattern.search(pair.translation) and not pattern.search(pair.source):
            return Fault.about(f"the translation has {what}")
    return None


def check_line_breaks(pair: TranslationPair, _: CheckSettings) -> Fault | None:
    if "\\n" in pair.translation and "\\n" not in pair.source:
        return Fault.about("a display would show \\n as it stands; type a line break, in Excel with Alt+Enter", "\\n")
    if _LINE_BREAK.search(pair.translation) and not _LINE_BREAK.search(pair.source):
        return Fault.about("the translation has a line break, and the source has none")
    return None


def check_apostrophe(pair: TranslationPair, settings: CheckSettings) -> Fault | None:
    """Find 's-Hertogenbosch or 't Harde without its first character, which Excel takes as a mark for text."""
    if pair.translation[1:2] not in ("-", " ") or pair.translation[:2] == pair.source[:2]:
        return None
    is_dutch = settings.language.partition("-")[0] in ("nl", "af", "fy")
    if start := re.match(r"[stn][- ]\w+" if is_dutch else r"s-[A-Z]\w+|t [A-Z]\w+", pair.translation):
        return Fault.about(f'"{start[0]}" lacks its first apostrophe; Excel swallows one, so type it twice', start[0])
    return None


def check_escapes(pair: TranslationPair, _: CheckSettings) -> Fault | None:
    known = set(_ESCAPE.findall(pair.source))
    if escapes := [escape for escape in _ESCAPE.findall(pair.translation) if escape not in known]:
        return Fault.about(f"a display would show {escapes[0]} as it stands; type the character", *escapes)
    return None


def check_markup(pair: TranslationPair, _: CheckSettings) -> Fault | None:
    if markup := new_markup(pair.translation, pair.source):
        return Fault.about(f"the translation has the markup {markup}, and the source has not", markup)
    return None


def new_markup(translation: str, source: str) -> str | None:
    """Return a tag or a sign of Markdown that only the translation has. A `<br>` has a check of its own."""
    known = {tag["name"].lower() for tag in TAG.finditer(source)} | {"br"}
    # Angle brackets around a word of the source, as in <Ziel>, contain a word to translate.
    closed_in_source, closed = (set(_END_TAG.findall(text)) for text in (source, translation))
    has_own_brackets = any(
        not tag["attributes"] and tag["name"] not in closed_in_source for tag in TAG.finditer(source)
    )
    for tag in TAG.finditer(translation):
        if tag["name"].lower() not in known and (tag["name"] in closed or not has_own_brackets):
            return tag[0]
    return next((sign for sign in dict.fromkeys(_MARKDOWN.findall(translation)) if sign not in source), None)


def check_garbling(pair: TranslationPair, _: CheckSettings) -> Fault | None:
    garbling = garbling_of(pair.translation, pair.source)
    return Fault(garbling) if garbling else None


def check_script(pair: TranslationPair, settings: CheckSettings) -> Fault | None:
    if script := foreign_script(pair.source, pair.translation, settings.language):
        return Fault(f"the translation has {script} letters, unlike {settings.language}")
    if not pair.translation.isascii() and (word := word_with_a_latin_letter(pair.source, pair.translation)):
        letter = next(letter for letter in word if letter.isascii())
        return Fault.about(f"{quoted(word)} has the Latin letter {letter} among those of another script", word)
    return None
