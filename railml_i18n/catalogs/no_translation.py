"""What stands in the place of a translation and is none. Sheets, lists and catalogs all go by this rule."""

import itertools
import re
import unicodedata

from ..diagnostics import quoted
from ..model import has_letter

CODE = "no-translation"

# What pandas, R, SQL, JavaScript and people write for nothing. With a capital, Nan is a town.
_FOR_NOTHING = re.compile(
    r"nan|NaN|NAN|NaT|NULL|<NA>|\\N|undefined|\[object Object\]|(?i:#?n[./]\s?[av]\.?|k\.\s?a\.|tbd|\(null\))"
    r"|(?i:[<\[(]?(?:missing|no) translation[>\])]?|[<\[(](?:missing|empty|untranslated)[>\])])"
)
_ALSO_A_WORD = re.compile(r"NA|[Nn]ull|[Nn]one|NONE|nil|NIL|todo|TODO|same")
_A_STATUS = re.compile(r"(?i)(?:un)?translated|needs review|unsure")
_DITTO = re.compile(
    r"""(?i:idem|dit?to|dto)\.?|(?:id|s\. ?o)\.|同上|상동|[-–—\s]*(?:["“”„«»〃″]+|['’‘´`,]{2}|//)[-–—\s]*"""
)
_ONLY_A_MARK = re.compile(r"[-–—_?.…/*\s]+")
_BLANK_LETTERS = re.compile("[\u034f\u115f\u1160\u180b-\u180f\u2800\u3164\uffa0\ufe00-\ufe0f\U000e0100-\U000e01ef]")
_FILLERS = "\u115f\u1160\u3164\uffa0"
"""Those of them that count as letters."""
_DIGIT = re.compile(r"\d")
_LONGEST_WORD = 12


def may_be_none(text: str) -> bool:
    """A quick test that most translations do not pass. Many short ones are codes, and no such text has a digit."""
    return (
        (len(text) <= _LONGEST_WORD and not _DIGIT.search(text))
        or not text[0].isalnum()
        or text[0] in _FILLERS
        or text.endswith("ranslation")
    )


def why_no_translation(text: str, source: str, is_station: bool) -> str:
    """Return why a text is no translation of this source, or "". An empty `source` is taken as a single word."""
    if not may_be_none(text) or not (bare := text.strip()):
        return ""
    if bare.casefold() == source.strip().casefold():
        return ""
    if not bare.isascii() and not (bare := "".join(itertools.filterfalse(_is_invisible, bare)).strip()):
        return "the translation has only invisible characters"
    may_be_a_word = not is_station and len(source.split()) < 2  # "None" may translate "Keine".
    if _FOR_NOTHING.fullmatch(bare) or (not may_be_a_word and _ALSO_A_WORD.fullmatch(bare)):
        return f"{quoted(bare)} is a word for an empty cell, and no translation"
    if not may_be_a_word and _A_STATUS.fullmatch(bare):
        return f"{quoted(bare)} is a status, and no translation"
    if _DITTO.fullmatch(bare) and not _DITTO.fullmatch(source.strip()):
        return f"{bare} is a ditto mark, and no translation"
    if _ONLY_A_MARK.fullmatch(bare) and (has_letter(source) or not source):
        return f"{quoted(bare)} is only a mark, and no translation"
    return ""


def _is_invisible(character: str) -> bool:
    return unicodedata.category(character) == "Cf" or _BLANK_LETTERS.match(character) is not None
