"""Whether a text is in the script that its language is written in."""

import functools
import re
import unicodedata

from ..languages.names import likely_subtags
from .spans import searchable

# For each ISO 15924 code, how the Unicode names of its letters begin.
_HAN = ("CJK", "IDEOGRAPHIC", "BOPOMOFO")
_LETTERS = {
    "Latn": ("LATIN",),
    "Cyrl": ("CYRILLIC",),
    "Grek": ("GREEK",),
    "Arab": ("ARABIC",),
    "Hebr": ("HEBREW",),
    "Armn": ("ARMENIAN",),
    "Geor": ("GEORGIAN",),
    "Deva": ("DEVANAGARI",),
    "Beng": ("BENGALI",),
    "Taml": ("TAMIL",),
    "Thai": ("THAI",),
    "Ethi": ("ETHIOPIC",),
    "Hans": _HAN,
    "Hant": _HAN,
    "Jpan": (*_HAN, "HIRAGANA", "KATAKANA"),
    "Kore": (*_HAN, "HANGUL"),
}
# Chinese, Japanese and Korean each use their own part of the Han characters: what these encodings store in two bytes.
_HAN_IN_USE = {"Hans": "gb2312", "Hant": "big5hkscs", "Jpan": "cp932", "Kore": "ascii"}
_KNOWN = tuple({start for starts in _LETTERS.values() for start in starts})
_BEYOND_LATIN = re.compile("[^\0-\u036f\u2000-\u206f]")
_GREEK_OR_CYRILLIC = "[\u0386-\u0481\u048a-\u052f]"
_LATIN_BESIDE_A_LOOKALIKE = re.compile(f"{_GREEK_OR_CYRILLIC}(?:[A-Za-z]|(?<=[A-Za-z].))")
_WORD = re.compile(r"[^\W\d_]+")


def foreign_script(source: str, translation: str, language: str) -> str | None:
    """Return the script of a translation's letters where it is not the language's.

    Words kept from the source are fine.
    """
    expected = _LETTERS.get(likely_subtags(language)[0] or "")
    if expected is None or ("LATIN" in expected and not _BEYOND_LATIN.search(translation)):
        return None
    words = "".join(character if _script(character) else " " for character in translation).split()
    in_source = searchable(source, _WORD.findall)
    own = {word for word in words if word not in in_source}
    scripts = [_script(letter) for word in words if word in own for letter in word]
    foreign = [script for script in scripts if script not in expected]
    if not foreign:
        return None
    # Brand and line names stay Latin in any language, so Latin counts only where nothing else is there.
    others = [script for script in foreign if script != "LATIN"]
    if others or len(foreign) == len(scripts) > 3:
        return (others or foreign)[0].title().replace("Cjk", "Han")
    return None


def word_with_a_latin_letter(source: str, translation: str) -> str | None:
    """Return a Greek or Cyrillic word with a Latin letter in it, which looks right but is sorted and spoken wrongly.

    A Latin name of the source may take an ending.
    """
    if not _LATIN_BESIDE_A_LOOKALIKE.search(translation):
        return None
    known = {word for word in _WORD.findall(source) if len(word) > 1}
    mixed = (word for word in _WORD.findall(translation) if _LATIN_BESIDE_A_LOOKALIKE.search(word))
    return next(
        (word for word in mixed if word not in known and not known.issuperset(re.findall("[A-Za-z]+", word))), None
    )


def unexpected_scripts(text: str, language: str) -> set[str]:
    """Return the scripts of a text's letters that the language is not written in."""
    script = likely_subtags(language)[0] or ""
    if script not in _LETTERS:
        return set()
    found = set(map(_script, text)) - {"", *_LETTERS[script]}
    han = "".join(letter for letter in text if _script(letter) == "CJK")
    if script in _HAN_IN_USE and len(han.encode(_HAN_IN_USE[script], "ignore")) < 2 * len(han):
        found.add("CJK")
    return found


@functools.lru_cache(maxsize=1 << 14)
def _script(character: str) -> str:
    name = unicodedata.name(character, "") if character.isalpha() else ""
    return next((start for start in _KNOWN if name.startswith(start)), "")
