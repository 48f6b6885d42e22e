"""What the library has to say: diagnostics as data, and its one exception family."""

import re
import sys
from collections.abc import Iterable
from contextvars import ContextVar
from dataclasses import dataclass
from typing import Literal

Severity = Literal["error", "warning", "note"]

# Controls, line separators and direction overrides: what could redraw a terminal or forge a line in a log.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029\u202a-\u202e\u2066-\u2069\ufffe\uffff]")


def printable(text: str) -> str:
    """Spell out the characters that a terminal would obey instead of showing."""
    return _UNPRINTABLE.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def quoted(text: str, width: int = 70) -> str:
    """Quote a user's text in a message, cut to a readable length."""
    return f'"{text}"' if len(text) <= width else f'"{text[: width - 3]}..."'


on_the_command_line = ContextVar("on_the_command_line", default=False)


def option(flag: str, argument: str) -> str:
    """Name an option in a message as its reader would write it: as a flag, or in the library as an argument."""
    return flag if on_the_command_line.get() else argument


def counted(number: int, singular: str, plural: str = "") -> str:
    return f"{number:,} {singular if number == 1 else plural or singular + 's'}"


def did_you_mean(word: str, known: Iterable[str]) -> str:
    """Return the end of a message that names the nearest known word, if one is near."""
    import difflib

    near = difflib.get_close_matches(word, list(known), n=1)
    return f"; did you mean {quoted(near[0])}?" if near else ""


@dataclass(frozen=True, slots=True)
class Diagnostic:
    """One finding. `line` is a row number in a table, and `key` names the entry where there is one."""

    severity: Severity
    code: str
    message: str
    file: str | None = None
    line: int | None = None
    key: str | None = None

    def __post_init__(self) -> None:
        if self.key is not None:
            # Callers get a plain string, and all findings on one key share it.
            object.__setattr__(self, "key", sys.intern(str(self.key)))

    def __str__(self) -> str:
        place = self.file or "railml-i18n"
        if self.line:
            place += f":{self.line}"
        subject = f"{self.key}: " if self.key else ""
        return printable(f"{place}: {self.severity}: {subject}{self.message} [{self.code}]")


@dataclass(frozen=True, slots=True)
class Unused(Diagnostic):
    """The warning that a selector or a list fits nothing in one document. It may still serve another."""

    subject: str = ""
    """The selector, or the path of the list."""


class RailmlI18nError(Exception):
    """Bad input or usage, or a file that cannot be written. `diagnostic` says where and why."""

    def __init__(self, code: str, message: str, file: str | None = None, line: int | None = None) -> None:
        super().__init__(code, message, file, line)
        self.diagnostic = Diagnostic("error", code, message, file, line)

    def __str__(self) -> str:
        return str(self.diagnostic)
