"""What a workbook shows: its columns, a line of context for each row, and a few lines of instructions."""

import itertools
import re
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from ...catalogs.notes import values_in
from ...catalogs.plain_context import plain_context
from ...languages.names import english_name
from ...model import UNDETERMINED
from ..rows import STATUS, Row
from .row_table import LIMIT, PATTERN, REFERENCE, STAMP

NO_LIMIT = 32_767
"""The characters that a cell can contain."""

INSTRUCTIONS = "What to do"
BRIEFLY = (
    "Type each translation into its yellow cell. Keep every number. Use any station names under reference, and "
    'repeat a name that has no translation. If you are unsure, set the status to "unsure". Do not insert, delete or '
    "sort single cells."
)
"""What stands above the columns of every sheet."""
_LONGEST_SHEET_NAME = 31
_LONGEST_REFERENCE = 5000


class Column(NamedTuple):
    """`role` is the heading that it has in a workbook of one language."""

    heading: str
    role: str
    width: int
    language: str = ""

    @property
    def is_hidden(self) -> bool:
        return self.role in (STAMP, LIMIT)


class SheetContent(NamedTuple):
    """The rows of one document, by language."""

    title: str
    source_language: str
    rows: Mapping[str, Sequence[Row]]
    references: Mapping[tuple[str, str], Sequence[str]]
    """By key and source, the lines of the column `reference`."""


def columns_for(sheet: SheetContent) -> list[Column]:
    languages, is_single = list(sheet.rows), len(sheet.rows) == 1
    has_limits = any(row.limit for rows in sheet.rows.values() for row in rows)
    with_patterns = [language for language, rows in sheet.rows.items() if any(map(_pattern_of, rows))]

    def own(role: str, width: int, language: str) -> Column:
        heading = role if is_single else language if role == "translation" else f"{language} {role}"
        return Column(heading, role, width, language)

    width = 44 if is_single else 34
    return [
        Column("key", "key", 14),
        Column("source", "source", width, sheet.source_language),
        *(own(*column, language) for language in languages for column in (("translation", width), ("status", 13))),
        Column("context", "context", 40 if sheet.references else 52),
        *([Column(REFERENCE, REFERENCE, 44)] if sheet.references else []),
        *(own("comment", 22, language) for language in languages),
        *(own(PATTERN, 30, language) for language in with_patterns),
        *(own(STAMP, 10, language) for language in languages),
        *([Column(LIMIT, LIMIT, 10)] if has_limits else []),
    ]


def lines_of(rows: Mapping[str, Sequence[Row]]) -> list[dict[str, Row]]:
    """Return the rows of all languages, side by side where they have one key."""
    lines: dict[tuple[str, str], dict[str, Row]] = {}
    for language, own in rows.items():
        for row in own:
            lines.setdefault((row.key, row.source), {})[language] = row
    return list(lines.values())


def cells_of(line: Mapping[str, Row], columns: Sequence[Column], sheet: SheetContent) -> Iterator[tuple[str, str]]:
    """Yield each cell's text and style."""
    first = next(iter(line.values()))
    for column in columns:
        row = line.get(column.language)
        if column.role == "key":
            yield first.key, "key"
        elif column.role == "source":
            yield first.source, "source"
        elif column.role == "context":
            yield _context_of(line), "context"
        elif column.role == REFERENCE:
            yield "\n".join(sheet.references.get((first.key, first.source), ()))[:_LONGEST_REFERENCE], "context"
        elif column.role == LIMIT:
            yield str(first.limit or NO_LIMIT), LIMIT
        elif row is None:
            yield "", "absent"
        elif column.role == "translation":
            yield row.translation, f"{'done' if row.status == STATUS['translated'] else 'to fill'} {column.language}"
        elif column.role == PATTERN:
            yield _pattern_of(row), "context"
        else:
            yield {"status": row.status or "", "comment": row.comment, STAMP: row.context}[column.role], "plain"


def _context_of(line: Mapping[str, Row]) -> str:
    first = next(iter(line.values()))
    lines = [plain_context(first.key.field.name == "description", first.context.rpartition("\n")[0])]
    for language, row in line.items():
        findings = values_in(row.context, "Held back") if "\nHeld back: " in row.context else []
        lines += (f"The {english_name(language)} text is held back, because {finding}." for finding in findings)
        reasons = values_in(row.context, "To review") if "\nTo review: " in row.context else []
        lines += (f"The {english_name(language)} text needs review, because {reason}." for reason in reasons)
    return "\n".join(lines)


def _pattern_of(row: Row) -> str:
    return values_in(row.context, "Pattern")[0] if "\nPattern: " in row.context else ""


def sheet_names(sheets: Sequence[SheetContent]) -> list[str]:
    """Name a single sheet for its languages, and several for their documents, within what Excel allows."""
    if len(sheets) == 1:
        return [" ".join(sheets[0].rows)[:_LONGEST_SHEET_NAME]]
    names, taken = [], {INSTRUCTIONS.lower(), "history"}
    for sheet in sheets:
        stem = re.sub(r"[][:*?/\\'\0-\x1f]", " ", sheet.title).strip() or "Texts"
        endings = itertools.chain([""], (f" ({number})" for number in itertools.count(2)))
        candidates = (_cut(stem, _LONGEST_SHEET_NAME - len(ending)).strip() + ending for ending in endings)
        names.append(next(name for name in candidates if name.lower() not in taken))
        taken.add(names[-1].lower())
    return names


def _cut(name: str, length: int) -> str:
    """Cut a name as Excel counts it, in units of UTF-16."""
    return name.encode("utf-16-le", "replace")[: 2 * length].decode("utf-16-le", "ignore")


def first_open_cell(sheet: SheetContent, columns: Sequence[Column]) -> tuple[int, int] | None:
    """Return the row and the column of the first translation that needs work."""
    for row_number, line in enumerate(lines_of(sheet.rows), 1):
        for column_number, column in enumerate(columns):
            row = line.get(column.language) if column.role == "translation" else None
            if row and row.status != STATUS["translated"]:
                return row_number, column_number
    return None


def instructions(sheets: Sequence[SheetContent]) -> list[str]:
    """Return a title, and what to do."""
    targets = " and ".join(dict.fromkeys(f"{english_name(tag)} ({tag})" for sheet in sheets for tag in sheet.rows))
    source, *other_sources = {sheet.source_language for sheet in sheets}
    origin = "" if other_sources or source == UNDETERMINED else f" from {english_name(source)} ({source})"
    where = "the first sheet" if len(sheets) == 1 else "each of the other sheets"
    lines = [
        f"Railway texts to translate{origin} into {targets}",
        f"1. On {where}, type each translation into its yellow cell. The context says where the text is shown.",
        "2. Keep every number, time and date. Write them as your language does.",
        '3. Call a station as the column "reference" does, if there is one. If a name has no translation, repeat it.',
        '4. "needs review" marks a suggestion: correct it, or set its status to "translated" if it is right.',
        '5. In doubt, choose the status "unsure" and write a comment. Sort whole rows only, and save as .xlsx.',
    ]
    if any(_pattern_of(row) for sheet in sheets for rows in sheet.rows.values() for row in rows):
        lines.append(
            '6. Filter the column "pattern" to read drafts of one kind. If they are right, fill the status down.'
        )
    if any(len(line) < len(sheet.rows) for sheet in sheets for line in lines_of(sheet.rows)):
        lines.append("Leave the grey cells empty: those texts need no translation into that language from you.")
    return lines
