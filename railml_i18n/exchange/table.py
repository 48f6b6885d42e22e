"""What workbooks and CSV files have in common: finding the header, and rows in whatever order people left them."""

import re
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from ..diagnostics import Diagnostic, RailmlI18nError
from ..languages import canonical_tag
from ..model import Key
from .rows import Row, stamp_in

COLUMNS = ("key", "source", "translation", "status", "context", "comment")
STAMP, LIMIT = "export", "limit"
"""The hidden columns of a workbook: the notes with the stamp, and what the guard on length reads."""

_ROLES = (*COLUMNS, STAMP)
_OF_A_LANGUAGE = re.compile(rf"(\S+) (?:status|{STAMP})")
HEADER_WITHIN = 50


class Converted(NamedTuple):
    """A cell that is no longer text. `text` is the best guess at what was typed."""

    text: str
    is_whole_number: bool = False


class Struck(NamedTuple):
    """A cell that is struck through as a whole."""

    text: str


Cell = str | Converted | Struck


class Sheet(NamedTuple):
    """Rows with the numbers that a spreadsheet shows, and the indexes of hidden columns."""

    rows: Iterable[tuple[int, Sequence[Cell]]]
    hidden: Collection[int] = ()


def cells_of(row: Row) -> tuple[str, ...]:
    return row.key, row.source, row.translation, row.status or "", row.context, row.comment


def is_header(cells: Sequence[Cell]) -> bool:
    headings = {heading(cell) for cell in cells}
    return "key" in headings and "source" in headings and ("translation" in headings or bool(_languages(headings)))


def _languages(headings: Collection[str]) -> list[str]:
    """In a workbook of several languages, `fr` has `fr status` and `fr export` beside it."""
    named = {match[1] for match in map(_OF_A_LANGUAGE.fullmatch, headings) if match}
    return [each for each in headings if each in named and canonical_tag(each)]


def rows_in(sheets: Iterable[Sheet], file: str, diagnostics: list[Diagnostic]) -> list[Row]:
    """The rows of every sheet that has the header."""
    found = [_rows_of(sheet, file, diagnostics) for sheet in sheets]
    if all(rows is None for rows in found):
        raise no_header(file)
    return [row for rows in found for row in rows or ()]


def no_header(file: str) -> RailmlI18nError:
    message = "no header with the columns key, source and translation; import a file that export wrote"
    return RailmlI18nError("bad-table", message, file, 1)


def _rows_of(sheet: Sheet, file: str, diagnostics: list[Diagnostic]) -> list[Row] | None:
    layouts: dict[str, list[int | None]] = {}
    read: set[int | None] = set()
    known: set[int | None] = set()
    rows: dict[str, list[Row]] = {}
    for number, cells in sheet.rows:
        if is_header(cells):
            headings = [heading(cell) for cell in cells]
            languages = [""] if "translation" in headings else _languages(headings)
            for name in headings if languages != [""] else ():
                if (tag := _OF_A_LANGUAGE.fullmatch(name)) and canonical_tag(tag[1]) and tag[1] not in languages:
                    raise RailmlI18nError("bad-table", f"the column headed {tag[1]} is gone or renamed", file, number)
            layouts = {each: _places(headings, each, sheet.hidden, file, number) for each in languages}
            read = {place for places in layouts.values() for place in places}
            known = read | {place for place, name in enumerate(headings) if name == LIMIT}
        elif not layouts:
            if number > HEADER_WITHIN:
                return None
        else:
            for language, places in layouts.items():
                chosen = [cells[place] if place is not None and place < len(cells) else "" for place in places]
                # Under whatever heading, a word next to the translation may be its status.
                beside = (places[2] or 0) + 1
                if places[3] is None and beside not in read and beside < len(cells):
                    chosen[3] = cells[beside]
                if row := _row(chosen, number, places[3] is not None or bool(chosen[3]), language):
                    rows.setdefault(language, []).append(row)
            for place in [place for place, cell in enumerate(cells) if cell and place not in known]:
                known.add(place)
                message = f"column {place + 1} is not read; remarks belong in the column headed comment"
                diagnostics.append(Diagnostic("note", "not-read", message, file, number))
    for own in rows.values():
        if len(own) > 1 and not any(row.status for row in own):
            for row in own:
                row.status = None  # Clearing the whole column is no word on each of its rows.
    return [row for own in rows.values() for row in own] if layouts else None


def _row(cells: Sequence[Cell], number: int, has_status: bool, language: str) -> Row | None:
    key, source, translation, status, context, comment, stamped = map(text_of, cells)
    if not translation.strip() and not (key.strip() and (status or stamped or not language)):
        return None
    row = Row(
        Key(key.strip()), source, translation, status if has_status else None, stamped or context, comment, number
    )
    row.column = canonical_tag(language) or ""
    row.is_converted = isinstance(cells[2], Converted) and not _is_as_typed(cells[2], source)
    row.is_struck = any(isinstance(cell, Struck) for cell in cells[:4])
    if isinstance(cells[2], Struck):
        row.struck_text, row.translation = translation, ""
    if stamp_in(comment) and not stamp_in(context):
        row.problem = "the cells of this row have shifted; a text with a delimiter in it needs quotes"
    return row


def _places(headings: list[str], language: str, hidden: Collection[int], file: str, number: int) -> list[int | None]:
    shared = ("key", "source", "context")
    names = [role if role in shared else f"{language} {role}".strip() for role in _ROLES]
    names[2] = language or "translation"
    headings = ["" if name == names[2] and place in hidden else name for place, name in enumerate(headings)]
    if names[2] not in headings:
        raise RailmlI18nError("bad-table", f"the column headed {names[2]} is hidden; show it", file, number)
    for name in names[:3]:
        if headings.count(name) > 1:
            raise RailmlI18nError("bad-table", f"two columns are headed {name}; rename one", file, number)
    return [headings.index(name) if name in headings else None for name in names]


def _is_as_typed(cell: Converted, source: str) -> bool:
    """`7` may have been typed as `007` or `+7`. That is likely only where the source is written so."""
    return cell.text == source or (cell.is_whole_number and not re.search(r"(?<![\d:.,])(?:0|\+)\d", source))


def heading(cell: Cell) -> str:
    return text_of(cell).strip().strip("\ufeff:*").lower()


def text_of(cell: Cell) -> str:
    return cell if isinstance(cell, str) else cell.text
