"""What a workbook shows: its columns, a line of context for each row, and three lines of instructions."""

import functools
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from ..catalogs.notes import parse_context, values_in
from ..languages.names import english_name
from ..model import STATION_KINDS, UNDETERMINED
from .row_table import LIMIT, STAMP
from .rows import STATUS, Row

NO_LIMIT = 32_767
"""The characters that a cell can hold."""

_KINDS = {"annotation": "Notice", "passengerTextInfo": "Notice", "trainPart": "Train", "brigde": "Bridge"}


class Column(NamedTuple):
    """`role` is the heading that it has in a workbook of one language."""

    heading: str
    role: str
    width: int
    language: str = ""

    @property
    def is_hidden(self) -> bool:
        return self.role in (STAMP, LIMIT)


def columns_for(languages: Sequence[str], source_language: str, has_limits: bool) -> list[Column]:
    is_single = len(languages) == 1

    def own(role: str, width: int, language: str) -> Column:
        heading = role if is_single else language if role == "translation" else f"{language} {role}"
        return Column(heading, role, width, language)

    width = 44 if is_single else 34
    return [
        Column("key", "key", 14),
        Column("source", "source", width, source_language),
        *(own(*column, language) for language in languages for column in (("translation", width), ("status", 13))),
        Column("context", "context", 52),
        *(own("comment", 22, language) for language in languages),
        *(own(STAMP, 10, language) for language in languages),
        *[Column(LIMIT, LIMIT, 10)] * has_limits,
    ]


def lines_of(rows: Mapping[str, Sequence[Row]]) -> list[dict[str, Row]]:
    """The rows of all languages, side by side where they have one key."""
    lines: dict[tuple[str, str], dict[str, Row]] = {}
    for language, own in rows.items():
        for row in own:
            lines.setdefault((row.key, row.source), {})[language] = row
    return list(lines.values())


def cells_of(line: Mapping[str, Row], columns: Sequence[Column]) -> Iterator[tuple[str, str]]:
    """Each cell's text and style."""
    first = next(iter(line.values()))
    for column in columns:
        row = line.get(column.language)
        if column.role in ("key", "context"):
            yield (
                (
                    first.key
                    if column.role == "key"
                    else plain_context(first.key.field.name == "description", first.context.rpartition("\n")[0])
                ),
                column.role,
            )
        elif column.role == "source":
            yield first.source, "source"
        elif column.role == LIMIT:
            yield str(first.limit or NO_LIMIT), LIMIT
        elif row is None:
            yield "", "absent"
        elif column.role == "translation":
            yield row.translation, f"{'done' if row.status == STATUS['translated'] else 'to fill'} {column.language}"
        else:
            yield {"status": row.status or "", "comment": row.comment, STAMP: row.context}[column.role], "plain"


@functools.lru_cache(maxsize=256)
def plain_context(is_description: bool, notes: str) -> str:
    """Such as "Station GEAP, at most 24 characters"."""
    context = parse_context(notes)
    words = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", context.kind.removesuffix("IS")).capitalize()
    kind = "Station" if context.kind in STATION_KINDS else _KINDS.get(context.kind, words)
    parts = [" ".join(filter(None, (kind, context.name if is_description else "", *values_in(notes, "Code"))))]
    if is_description:
        parts[0] += ", description"
    parts += ("read aloud" for _ in values_in(notes, "Spoken"))
    parts += (f"at most {limit} characters" for limit in values_in(notes, "Maximum length"))
    parts += (f"used {times}" for times in values_in(notes, "Repeats"))
    parts += (f"shown for {re.sub(r' [(]operating period.*', '', use)}" for use in values_in(notes, "Used by")[:1])
    parts += (f'suggested from "{source}"' for source in values_in(notes, "Suggested from"))
    return ", ".join(filter(None, parts))


def instructions(source_language: str, languages: Sequence[str]) -> list[str]:
    """A title, and what to do."""
    targets = " and ".join(f"{english_name(tag)} ({tag})" for tag in languages)
    origin = "" if source_language == UNDETERMINED else f" from {english_name(source_language)} ({source_language})"
    return [
        f"Railway texts to translate{origin} into {targets}",
        "1. On the first sheet, type each translation into its yellow cell. The context says where the text is shown.",
        '2. "needs review" marks a suggestion: correct it, or set its status to "translated" if it is right.',
        '3. In doubt, choose the status "unsure" and write a comment. Sort whole rows only, and save as .xlsx.',
    ]
