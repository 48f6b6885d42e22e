"""What a column of a list is, going by its heading. Only what is safe is guessed: `info:fr` is no French name."""

import re
from collections.abc import Sequence

from ...languages import canonical_tag, primary_language, registry
from ...languages.names import from_common_name, language_names, own_name
from ..list_settings import CODE, SOURCE, STATUS

TARGET = "target"
"""A translation whose heading does not say its language."""

_CODE = re.compile(
    r"(?:(?:station|stop|uic|crs|telegraph) )?(?:code|cd|kürzel|abbreviation|abkürzung|codice|sigle)"
    r"|(?:station|stop|uic)(?:code| ?id| ref| number)|code uic"
    r"|uic|bpuic|ibnr|eva(?: nr)?|ds ?100|ril ?100|crs|railway ref"
)
_NAME = "name|names|nom|nome|naam|nombre|bezeichnung|station|stop"
_BESIDE_A_LANGUAGE = f"{_NAME}|text|term|label|alternative|official|translation"
_AROUND_A_LANGUAGE = re.compile(rf"\A(?:(?:{_BESIDE_A_LANGUAGE}) )+|(?: (?:{_BESIDE_A_LANGUAGE}))+\Z")
_PLAIN_NAME = re.compile(rf"(?:(?:station|stop) ?)?(?:{_NAME})|source(?: term| text)?|term")
_TARGET = re.compile(r"target(?: term| text)?|translation")
_TAG = re.compile(r"([a-z]{2,3})(?: [a-z]{4})?(?: [a-z]{2}| \d{3})?")
_RATHER_A_NUMBER = ("id", "no", "nr")
_LONGEST = 40


class Headings:
    """`languages` are those that are looked for. Only they are known by three letters, as "lat" is rarely Latin."""

    def __init__(self, languages: Sequence[str]) -> None:
        self._sought = {primary_language(tag) for tag in languages}
        self._names = language_names() | {_words(own_name(tag)): tag for tag in self._sought}
        three_letters = registry.three_letter_codes()
        self._long_codes = {code for code, short in three_letters.items() if short in self._sought} | self._sought

    def role_of(self, heading: str) -> str | None:
        """Return `CODE`, `SOURCE`, `TARGET`, a language tag, `STATUS` perhaps followed by a tag, or None."""
        if len(heading) > _LONGEST:
            return None
        words = _words(heading)
        for role, pattern in ((CODE, _CODE), (SOURCE, _PLAIN_NAME), (TARGET, _TARGET)):
            if pattern.fullmatch(words):
                return role
        if words == "flags" or STATUS in words.split():
            language = self._language_in(words.replace(STATUS, "").strip())
            return f"{STATUS} {language}" if language else STATUS
        if language := self._language_in(_AROUND_A_LANGUAGE.sub("", words)):
            return language
        # Such as "French (Switzerland)".
        is_named = "(" in heading and _words(heading.partition("(")[0]) in self._names
        return from_common_name(heading.strip()) if is_named else None

    def _language_in(self, words: str) -> str | None:
        if words in self._names:
            return self._names[words]
        tag = _TAG.fullmatch(words)
        if not tag or (len(tag[1]) == 3 and tag[1] not in self._long_codes):
            return None
        if words in _RATHER_A_NUMBER and (words == "id" or words not in self._sought):
            return None
        return canonical_tag(words.replace(" ", "-"))


def _words(heading: str) -> str:
    """Return `nameFr`, `name:fr` and `Name (FR)` alike as `name fr`."""
    return " ".join(re.findall(r"[^\W_]+", re.sub(r"(?<=[a-z])(?=[A-Z])", " ", heading).casefold()))
