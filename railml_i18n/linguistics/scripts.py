"""Whether a text is in the script that its language is written in."""

import functools
import re
import unicodedata

from ..languages.names import likely_subtags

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
# Chinese, Japanese and Korean each use their own part of the Han characters: what these encodings hold in two bytes.
_HAN_IN_USE = {"Hans": "gb2312", "Hant": "big5hkscs", "Jpan": "cp932", "Kore": "ascii"}
_KNOWN = tuple({start for starts in _LETTERS.values() for start in starts})
_BEYOND_LATIN = re.compile("[^\0-\u036f\u2000-\u206f]")


def foreign_script(source: str, translation: str, language: str) -> str | None:
    """Return the script of a translation's letters where it is not the language's.

    Words kept from the source are fine.
    """
    expected = _LETTERS.get(likely_subtags(language)[0] or "")
    if expected is None or ("LATIN" in expected and not _BEYOND_LATIN.search(translation)):
        return None
    words = "".join(character if _script(character) else " " for character in translation).split()
    own = {word for word in set(words).difference(re.findall("[A-Za-z]+", source)) if word not in source}
    scripts = [_script(letter) for word in words if word in own for letter in word]
    foreign = [script for script in scripts if script not in expected]
    if not foreign:
        return None
    # Brand and line names stay Latin in any language, so Latin counts only where nothing else is there.
    others = [script for script in foreign if script != "LATIN"]
    if others or len(foreign) == len(scripts) > 3:
        return (others or foreign)[0].title().replace("Cjk", "Han")
    return None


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
