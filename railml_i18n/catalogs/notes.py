"""The `#.` comments of an entry. They inform the translator, and identify the text when its id changes."""

import re
import sys

from ..caches import cached_for_the_call
from ..diagnostics import printable
from ..model import Context

_LABELS: tuple[str, ...] = (
    "Element",
    "Source language",
    "Code",
    "Name",
    "Parent",
    "Used by",
    "Spoken",
    "Maximum length",
)
_LABELS += ("Suggested from", "Pattern", "To review", "Held back", "Repeats", "Export")  # Only in exported files.
_NOTE = re.compile(r"^({0}): ?(.*(?:\n(?!(?:{0}):).*)*)".format("|".join(_LABELS)), re.MULTILINE)
_JOINED = re.compile(rf" +(?=(?:{'|'.join(_LABELS)}):)")
# Nearly all notes are as `notes_for` wrote them, and one match reads those several times faster.
_AS_WRITTEN = re.compile(
    r"Element: (\S+)\nSource language: (\S+)(?:\nCode: (.*))?(?:\nName: (.*))?"
    r"(?:\Z|\n(?:Parent|Used by|Spoken|Maximum length|Export): )"
)
_LONGEST = 200


@cached_for_the_call(256)
def notes_for(context: Context, limit: int | None = None) -> str:
    notes = f"Element: {context.kind}\nSource language: {_one_line(context.language)}"
    if code := _one_line(context.code):
        notes += f"\nCode: {code}"
    if context.name:
        notes += f"\nName: {_one_line(context.name)}"
    if context.parent:
        notes += f"\nParent: {_one_line(context.parent)}"
    for use in context.usage:
        notes += f"\nUsed by: {_one_line(use)}"
    if context.is_spoken:
        notes += "\nSpoken: a synthetic voice reads this aloud; write out what should be heard"
    if limit:
        notes += f"\nMaximum length: {limit}"
    return notes


@cached_for_the_call(1 << 17)  # The catalogs of all languages have the same notes.
def parse_context(notes: str) -> Context:
    """Return the identifying part of the notes, however another tool has wrapped them. Unknown parts are empty."""
    if (own := _AS_WRITTEN.match(notes)) and " Source language: " not in notes:
        kind, language, code, name = own.groups("")
        return Context(sys.intern(kind), sys.intern(language), code and "".join(code.split()), " ".join(name.split()))
    found = dict(reversed(_labelled(notes)))
    return Context(
        found.get("Element", "").partition("\n")[0].strip(),
        found.get("Source language", "").partition("\n")[0].strip(),
        "".join(found.get("Code", "").split()),
        " ".join(found.get("Name", "").split()),
    )


def limit_in(notes: str) -> int | None:
    stated = re.search(r"(?:^|\s)Maximum length: (\d{1,9})$", notes) if "Maximum length:" in notes else None
    return int(stated[1]) if stated else None


def limit_in_flags(flags: tuple[str, ...]) -> int | None:
    """Return the limit of the flag `max-length`, which someone may have added for Weblate."""
    for flag in flags:
        if stated := re.fullmatch(r"max-length:(\d{1,9})", flag):
            return int(stated[1])
    return None


def values_in(notes: str, label: str) -> list[str]:
    return [" ".join(value.split()) for own_label, value in _labelled(notes) if own_label == label]


def users_in(notes: str) -> list[str]:
    """Return the kinds of place that the notes of a text key name, such as "trains"."""
    lines = values_in(notes, "Used by") if "Used by:" in notes else []
    return [user for line in lines for user in line.split(", ") if user in ("trains", "stops", "connections")]


def without_usage(notes: str) -> list[tuple[str, str]]:
    return [(label, "".join(value.split())) for label, value in _labelled(notes) if label != "Used by"]


def identifying_lines(notes: str) -> list[str]:
    """Return the lines that `parse_context` needs, short enough that no tool wraps them."""
    kept = [f"{label}: {' '.join(value.split())}" for label, value in _labelled(notes) if label in _LABELS[:4]]
    return [part for line in kept for part in wrapped(line)]


def wrapped(line: str) -> list[str]:
    return [part.strip() for part in re.findall(r".{1,66}(?:\s|$)|\S{66}", line)]


def _labelled(notes: str) -> list[tuple[str, str]]:
    if " Source language: " in notes:  # Only a tool that joins the lines puts it there.
        notes = _JOINED.sub("\n", notes)
    return _NOTE.findall(notes)


def same_notes(one: str, other: str) -> bool:
    return one == other or "".join(one.split()) == "".join(other.split())


@cached_for_the_call(256)
def _one_line(text: str) -> str:
    if not text.isprintable() or "  " in text:
        text = printable(" ".join(text.split()))
    text = text[:_LONGEST].strip()
    # gettext joins a line that ends in a backslash to the next one, even in a comment.
    return f"{text}." if text.endswith("\\") else text
