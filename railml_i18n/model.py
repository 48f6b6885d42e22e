"""The texts of a document, as both the railML side and the catalog side see them."""

import functools
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

UNDETERMINED = "und"
XML_SPACE = " \t\r\n"
START_OF_CJK = "\u2e80"

Progress = Callable[[str, int, int], None]
"""Called during long work with the name of the step, the bytes done and the bytes in all."""

FULL, SPOKEN = "", "(spoken)"
STATION_KINDS = frozenset({"ocp", "operationalPoint"})
_FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_ORDINAL = re.compile(r"#\d+")
_DISCRIMINATOR = re.compile(r"\[([^\]]*)\]")
_TEXT_KEY = re.compile(r"[\w.-]+@[0-9a-f]{12}(?:[0-9a-f]{4})?/")
_SHARED_KEY = re.compile(r"[\w.-]+@[0-9a-f]{16}/")


class Key(str):
    """The `msgctxt` of a text: the id of its element, then a path, as in `ocp1/additionalName[trafficName]#2/name`.

    A text key has the kind of element and a checksum in place of the id: `trainPart@1a2b3c4d5e6f/name`.
    A shared key, which is the text key of a shared folder, has a checksum of 16 digits.
    """

    __slots__ = ()

    @property
    def owner(self) -> str:
        return self.partition("/")[0]

    @property
    def path(self) -> str:
        return self.partition("/")[2]

    @property
    def field(self) -> "Field":
        return _parse_field(self.partition("/")[2])

    @property
    def is_text_key(self) -> bool:
        return _TEXT_KEY.match(self) is not None

    @property
    def is_shared(self) -> bool:
        return _SHARED_KEY.match(self) is not None

    def with_owner(self, owner: str) -> "Key":
        return Key(owner + self.removeprefix(self.owner))


class Field(NamedTuple):
    """The part of a key that survives renumbering: no id and no position."""

    path: str
    """Such as `additionalName[trafficName]/name`."""
    name: str
    """The attribute or element that contains the text, such as `name`."""
    form: str
    """`FULL`, `SPOKEN`, or the `type` or `verboseness` that railML gives to a short form, such as `trafficName`."""


@functools.lru_cache(maxsize=1024)
def _parse_field(path_of_key: str) -> Field:
    path = _ORDINAL.sub("", path_of_key)
    name = _DISCRIMINATOR.sub("", path).rpartition("/")[2]
    discriminators = _DISCRIMINATOR.findall(path)
    return Field(path, name, SPOKEN if name == "audioFragment" else discriminators[-1] if discriminators else FULL)


class Context(NamedTuple):
    """What a translator cannot see in a text, and what identifies the text when its id changes."""

    kind: str = ""
    language: str = ""
    code: str = ""
    name: str = ""
    parent: str = ""
    usage: tuple[str, ...] = ()
    is_spoken: bool = False
    users: tuple[str, ...] = ()
    """For a notice, the kinds of place that refer to it, such as "trains". Unlike `usage`, they seldom change."""
    register: str = ""
    """If the code is from a designator, the register that it begins with."""


class TextId(NamedTuple):
    """What makes a text: entries that are equal in all of this repeat one another."""

    source: str
    kind: str
    language: str
    station: str
    """Empty unless the text names a station."""
    form: str

    @property
    def in_full(self) -> "TextId":
        return self._replace(form=FULL)


class StationName(NamedTuple):
    """One name of a station, as the checks and drafts know it."""

    station: str
    """What tells the station from its namesakes: its code, or else something unique."""
    written: str
    translation: str
    """The approved one, or ""."""
    code: str = ""
    form: str = FULL
    file: str = ""
    """The catalog or list that has the name. It is empty for a name that only the document has."""
    is_listed: bool = False

    def may_be(self, code: str) -> bool:
        """Tell whether this may be the station with that code, if both have the same name."""
        return not self.code or not code or self.code == code


@dataclass(slots=True, eq=False)
class Text:
    """A source text, with the translations that the document itself has."""

    key: Key
    source: str
    context: Context
    translations: Mapping[str, str]
    line: int
    is_content: bool
    has_words: bool
    is_translatable: bool
    """Codes and texts without a letter are left out, unless someone has seen a reason to translate them."""
    is_code: bool = False
    """Set only where codes are to be skipped."""

    def mark_as_code(self) -> None:
        self.has_words, self.is_code = False, True
        self.is_translatable = has_other_translation(self.source, self.translations)


def has_other_translation(source: str, translations: Mapping[str, str]) -> bool:
    return any(text != source for text in translations.values())


def has_letter(text: str) -> bool:
    return text[:1].isalpha() or any(map(str.isalpha, text))


def is_blank(text: str) -> bool:
    return not text or text.isspace()


def station_id(key: Key, context: Context) -> str:
    """Return what tells a station from its namesakes: its code, or without one its id."""
    return "".join(context.code.split()) or f"id {key.owner}"


def names_a_station(key: Key, source: str, context: Context) -> bool:
    """Tell whether the right translation depends on which station is meant, and not on the words alone."""
    if context.kind not in STATION_KINDS:
        return False
    if key.field.name != "description":
        return True
    # Some exporters put the abbreviation in `name` and the station's real name in `description`.
    return bool(context.name) and (context.name in source or context.name == context.code)


def is_station_name(key: Key, source: str, context: Context) -> bool:
    """Tell whether a text is the written name of a station, and not a description that merely contains the name."""
    if not names_a_station(key, source, context) or not has_letter(source) or key.field.form == SPOKEN:
        return False
    return key.field.name != "description" or context.name == context.code


def without_layout(content: str) -> str:
    """Drop the line breaks and indentation around pretty-printed content; spaces on the text's own line stay."""
    if "\n" not in content:
        return content
    start = len(content) - len(content.lstrip(XML_SPACE))
    end = len(content.rstrip(XML_SPACE))
    return content[start if "\n" in content[:start] else 0 : end if "\n" in content[end:] else None]


def forbidden_character(text: str) -> str | None:
    """Return the first character that XML cannot contain in any form, as `U+0001`."""
    match = None if text.isprintable() else _FORBIDDEN.search(text)
    return f"U+{ord(match[0]):04X}" if match else None
