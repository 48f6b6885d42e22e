"""Letters that are values: those in the name of a line, and those of sectors and the like."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ...linguistics.placeholders import without_literals
from ...linguistics.quantities import quantities_in
from ...linguistics.spans import positions_in
from ..finding import CheckSettings, Fault
from ..pairs import TranslationPair
from .currencies import CURRENCIES

_ALPHANUMERIC = "[0-9A-Za-zÀ-ɏ]"
_NUMBERED = re.compile(
    rf"(?<!{_ALPHANUMERIC})(?:(?P<prefix>[A-Z]{{1,4}})(?P<gap>[ \xa0-]?))?(?P<number>\d{{1,5}})(?P<suffix>[A-Z]{{0,2}})"
    rf"(?!{_ALPHANUMERIC})"
)
_LETTER_APART = re.compile(rf"(?:\s?[A-Z]|[a-z])(?!{_ALPHANUMERIC})")
# Not the S of "S-Bahn", the L of "L'arrêt", an initial or a letter that belongs to the number after it.
# The look-behinds come last, because a pattern that starts with its letter is searched twice as fast.
_LONE_LETTER = re.compile(
    rf"[A-Z](?!{_ALPHANUMERIC}|['’]|-[^\W\d]{{2}}|\.[^\W\d]|\s\d)(?<!{_ALPHANUMERIC}.)(?<![.°'’].)"
)
_START_OF_A_SENTENCE = re.compile(r"(?:\A|[.!?:\n]|\s[-–])\W*\Z")
_LOOKED_BACK = 8


class _Designation(NamedTuple):
    """A number with the letters around it, such as IC 5 or 73N. It may have none."""

    prefix: str
    number: str
    suffix: str


def check_line_names(pair: TranslationPair, settings: CheckSettings) -> Fault | None:
    """Find a number that has other letters. To drop them before it is no fault, as "T82" may be "tram 82"."""
    source = dict(_designations(pair.source, pair.language))
    target = dict(_designations(pair.translation, settings.language))
    gained: dict[str, list[_Designation]] = {}
    for designation in (designation for designation in target if designation not in source):
        gained.setdefault(designation.number, []).append(designation)
    for lost in (designation for designation in source if designation not in target):
        for other in gained.get(lost.number, ()):
            has_other_prefix = bool(lost.prefix and other.prefix) and lost.prefix != other.prefix
            is_suffix_moved = lost.prefix + lost.suffix == other.prefix + other.suffix
            if has_other_prefix or (lost.suffix != other.suffix and not is_suffix_moved):
                was, now = source[lost], target[other]
                return Fault.about(f"the source has {was}, but the translation {now}", was, now)
    return None


def _designations(text: str, language: str) -> Iterator[tuple[_Designation, str]]:
    """Yield each number that is not part of a time or date, with how it is written."""
    text = _without_addresses(text)
    taken = positions_in((each.start, each.end) for each in quantities_in(text, language) if each.kind != "number")
    is_in_capitals = text.isupper() and len(text.split()) > 2
    for match in _NUMBERED.finditer(text):
        prefix, start = match["prefix"] or "", match.start("number")
        if start in taken and (match["gap"] or not prefix):
            continue
        # In "GLEIS 5 AB 21 UHR", all words are in capitals.
        if match["gap"] and (is_in_capitals or _is_a_word(text, match)):
            prefix = ""
        # 73n and 73 N are the same line as 73N.
        apart = _LETTER_APART.match(text, match.end())
        yield _Designation(prefix, match["number"], match["suffix"]), match[0] if prefix else text[start : match.end()]
        if apart and not match["suffix"]:
            yield _Designation(prefix, match["number"], apart[0].strip().upper()), match[0] + apart[0]


def _is_a_word(text: str, match: re.Match[str]) -> bool:
    """Tell whether capitals that stand apart from a number are a word: "A 5 minutes", "CHF 5"."""
    prefix, before = match["prefix"], text[max(match.start() - _LOOKED_BACK, 0) : match.start()]
    return prefix in CURRENCIES or (len(prefix) == 1 and bool(_START_OF_A_SENTENCE.search(before)))


def check_lone_letters(pair: TranslationPair, _: CheckSettings) -> Fault | None:
    """Find a letter that has given way to another, as in "sector A" and "sector B"."""
    if not (source := _lone_letters(pair.source)):
        return None
    target = _lone_letters(pair.translation)
    lost = sorted(source - set(_LONE_LETTER.findall(pair.translation)))
    gained = sorted(target - set(_LONE_LETTER.findall(pair.source)))
    if lost and gained:
        return Fault.about(f"the source has {lost[0]}, but the translation {gained[0]}", lost[0], gained[0])
    return None


def _lone_letters(text: str) -> set[str]:
    """Return the capitals that stand alone. One that starts a sentence may be a word, such as "A" or "I"."""
    return {
        letter[0]
        for letter in _LONE_LETTER.finditer(_without_addresses(text))
        if not _START_OF_A_SENTENCE.search(text[max(letter.start() - _LOOKED_BACK, 0) : letter.start()])
        or not re.match(r"\s[^\W\d]", text[letter.end() : letter.end() + 2])
    }


def _without_addresses(text: str) -> str:
    return without_literals(text, lambda literal: " " * len(literal[0]))
