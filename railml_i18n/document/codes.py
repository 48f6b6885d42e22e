"""Telling identifiers such as `Hs.265` or `UST-RUEM` from words. In doubt, a text has words."""

import re
import unicodedata
from collections.abc import Sequence

from ..model import STATION_KINDS, Text, has_letter

_PATH = re.compile(
    r"[\w.-]+:[\w.-]+:\S*\d\S*\Z|[A-Za-z]:\\|\\\\\w|(?:https?|file)://\S+\Z|\S+\.(?i:xml|railmlx?|dwg|dxf|csv|txt|png|jpg|pdf|wav|mp3)\Z"
)
_TOKEN = re.compile(r"\w+(?:[-.]\d+)?")
_LETTERS = re.compile(r"[^\W\d_]+")
_HEXADECIMAL = re.compile(r"(?i)\b[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12}\b")
# What passengers see is often shortened: Mo-Fr, Gl. 3, tgl., Hbf. On a signal or a switch, Hs. 3 is a code.
_PUBLIC = frozenset(
    {"annotation", "announcement", "category", "crossSection", "line", "ocp", "operatingPeriod", "operationalPoint"}
    | {"platform", "platformEdge", "stoppingPlace", "timetablePeriod", "track", "train", "trainGroup", "trainPart"}
)
_SHORTENED = re.compile(
    r"\b[A-Z]?[a-z]{1,4}\.(?: |\Z)|\b[A-Z][a-z] ?[–/,+-] ?[A-Z][a-z]\b|\A[A-Z][a-z]{2,4}\Z|\d\. [A-Z]{3}"
)
_VOWEL = re.compile("[aeiouy]")
_UNSPEAKABLE = re.compile("[^aeiouy]{5}")
# Three capitals are most often a category of train or a station's code. These are words on a display.
_SHORT_WORDS = frozenset(
    {
        "BUS",
        "ZUG",
        "TOG",
        "VIA",
        "TOR",
        "OST",
        "EST",
        "SUD",
        "SUR",
        "END",
        "FIN",
        "OUT",
        "AUS",
        "WAY",
        "ZOO",
        "SKI",
        "BIN",
    }
)


def find_codes(texts: Sequence[Text]) -> list[Text]:
    """Return the texts that have letters, and yet no words. Notices never count."""
    stations = [text for text in texts if text.context.kind in STATION_KINDS and has_letter(text.source)]
    others_of: dict[str, list[str]] = {}
    for text in stations:
        others_of.setdefault(text.key.owner, []).append(text.source)
    abbreviated = {text for text in stations if _is_abbreviation(text, others_of[text.key.owner])}
    names = {word.upper() for text in stations if text not in abbreviated for word in _LETTERS.findall(text.source)}
    codes = {text.context.code.upper() for text in stations} - names

    verdicts: dict[str, bool] = {}
    found = []
    for text in texts:
        if text.context.kind in STATION_KINDS and text.key.field.name != "description":
            is_code = text in abbreviated
        elif _always_stays(text):
            is_code = False
        elif text.source in verdicts:
            is_code = verdicts[text.source]
        else:
            is_code = verdicts[text.source] = not _has_words(text.source, names, codes)
        if is_code:
            found.append(text)
    return found


def _always_stays(text: Text) -> bool:
    is_notice = text.is_content or text.key.field.name == "text"
    is_shortened = text.context.kind in _PUBLIC and _SHORTENED.search(text.source) is not None
    return is_notice or is_shortened or not has_letter(text.source)


def _is_abbreviation(text: Text, others: list[str]) -> bool:
    """Tell whether a station's name is only its code.

    A station's name is taken for a code only on evidence: ROMA and Au are names.
    """
    name = text.source
    if name != text.context.code:
        return any(map(str.isdigit, name)) and " " not in name and not _has_words(name, set(), set())
    real_names = [other for other in others if other != name and _has_words(other, set(), set())]
    if any(name.casefold() in _LETTERS.findall(real.casefold()) for real in real_names) or not _is_cased(name):
        return False
    if name.isupper():
        return bool(real_names) or not _VOWEL.search(_bare(name))
    # Asd is short for Amsterdam, but Brig is not for Umsteigebahnhof.
    return len(name) <= 5 and any(real[0] == name[0] for real in real_names)


def _has_words(text: str, names: set[str], codes: set[str]) -> bool:
    if _PATH.match(text):
        return False
    if not _is_cased(text):
        return True
    tokens = _TOKEN.findall(_HEXADECIMAL.sub("", text))
    if any(_is_word(token, names, codes) for token in tokens):
        return True
    # Short words make a text where there is nothing else: "Au", "to B", "NO GO".
    spoken = [token for token in tokens if token.isalpha() and len(token) > 1 and _VOWEL.search(_bare(token))]
    if not re.fullmatch(r"[^\W\d_]+(?: [^\W\d_]+)*[.!?]?", text):
        return False
    return any(not token.isupper() for token in spoken) or (len(spoken) > 1 and codes.isdisjoint(spoken))


def _is_word(token: str, names: set[str], codes: set[str]) -> bool:
    runs = _LETTERS.findall(token)
    if token.isalpha():
        least = 3
    elif "_" in token:
        # Bern_Ost and Bern_1 have words, and netElement_ne3 and ETRS89_UTM have none.
        words = [run for run in runs if len(run) > 2 and (run.istitle() or run.islower()) and _is_spoken(run)]
        return len(words) > 1 or (
            len(runs) == 1 and len(runs[0]) > 3 and _is_spoken(runs[0]) and (bool(words) or runs[0] in names)
        )
    else:
        least = 4 if re.search(r"[-.]\d", token) else 5  # Quai-1 and Gleis3, but not Loc-1 or Plat10.
    for run in runs:
        if run.isupper():
            if run in names and len(run) > 2 and token.isalpha():
                return True
            if run not in codes and (
                run in _SHORT_WORDS or (len(run) >= max(least, 3 + run.isascii()) and _is_spoken(run))
            ):
                return True
        elif len(run) >= least and _is_spoken(run) and (len(run) > 3 or run[1:].islower()):
            return True
    return False


def _is_spoken(letters: str) -> bool:
    """Tell whether letters can be pronounced as a word.

    Czech has words without a vowel, and other scripts their own vowels.
    """
    if not letters.isascii():
        return True
    bare = letters.lower()
    return _VOWEL.search(bare) is not None and not (len(bare) < 7 and _UNSPEAKABLE.search(bare))


def _is_cased(text: str) -> bool:
    return text.isascii() or all(letter.lower() != letter.upper() for letter in text if letter.isalpha())


def _bare(text: str) -> str:
    """Return a text in lower case, with any letter outside ASCII taken for a vowel."""
    return re.sub(r"[^\0-\x7f]", "a", unicodedata.normalize("NFC", text).lower())
