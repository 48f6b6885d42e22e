"""The texts of a document, as both the railML side and the catalog side see them."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import NamedTuple

UNDETERMINED = "und"
XML_SPACE = " \t\r\n"
START_OF_CJK = "\u2e80"

Progress = Callable[[str, int, int], None]
"""Called during long work with the name of the step, the bytes done and the bytes in all."""

STATION_KINDS = frozenset({"ocp", "operationalPoint"})
_FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_ORDINAL = re.compile(r"#\d+")


class Context(NamedTuple):
    """What a translator cannot see in a text, and what identifies the text when its id changes."""

    kind: str = ""
    language: str = ""
    code: str = ""
    name: str = ""
    parent: str = ""
    usage: tuple[str, ...] = ()
    is_spoken: bool = False


@dataclass(slots=True, eq=False)
class Text:
    """A source text, with the translations that the document itself has."""

    key: str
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


def field_of(key: str) -> str:
    """The part of a key that survives renumbering: no id and no position."""
    path = key.partition("/")[2]
    return _ORDINAL.sub("", path) if "#" in path else path


def names_a_station(key: str, source: str, context: Context) -> bool:
    """Whether the right translation depends on which station is meant, not on the words alone."""
    if context.kind not in STATION_KINDS:
        return False
    if not key.endswith("/description"):
        return True
    # Some exporters put the abbreviation in `name` and the station's real name in `description`.
    return bool(context.name) and (context.name in source or context.name == context.code)


def is_station_name(key: str, source: str, context: Context) -> bool:
    """Not a description that merely holds the name."""
    if not names_a_station(key, source, context) or not has_letter(source) or key.endswith("/audioFragment"):
        return False
    return not key.endswith("/description") or context.name == context.code


def without_layout(content: str) -> str:
    """Drop the line breaks and indentation around pretty-printed content; spaces on the text's own line stay."""
    if "\n" not in content:
        return content
    start = len(content) - len(content.lstrip(XML_SPACE))
    end = len(content.rstrip(XML_SPACE))
    return content[start if "\n" in content[:start] else 0 : end if "\n" in content[end:] else None]


def forbidden_character(text: str) -> str | None:
    """The first character that XML cannot hold in any form, as `U+0001`."""
    match = None if text.isprintable() else _FORBIDDEN.search(text)
    return f"U+{ord(match[0]):04X}" if match else None
