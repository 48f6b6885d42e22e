"""Writing Excel workbooks, in which every cell is text."""

import math
import re
from collections.abc import Mapping, Sequence
from typing import IO, Any

from xlsxwriter import Workbook
from xlsxwriter.format import Format
from xlsxwriter.utility import xl_col_to_name
from xlsxwriter.worksheet import Worksheet

from ...diagnostics import RailmlI18nError, option, quoted
from ...languages.names import is_right_to_left
from ..rows import STATUS, fit_for_xml
from .row_table import LIMIT, PATTERN, REFERENCE
from .workbook_layout import (
    BRIEFLY,
    INSTRUCTIONS,
    NO_LIMIT,
    Column,
    SheetContent,
    cells_of,
    columns_for,
    first_open_cell,
    instructions,
    lines_of,
    sheet_names,
)

_MOST_ROWS = 1_048_575
_LEFT_TO_RIGHT, _RIGHT_TO_LEFT = 1, 2
_A4 = 9
_BOX_HEIGHT = 44
_POINTS_PER_LINE, _HIGHEST_ROW = 15, 409
# The places where XlsxWriter would take a text for markup: a whole `<r>...</r>`, and an underscore that both ends
# one escape such as `_x0041_` and starts the next.
_MISREAD_AS_MARKUP = re.compile(r"\A<r>.*</r>\Z|_x[0-9A-Fa-f]{4}_x[0-9A-Fa-f]{4}_", re.DOTALL)
_INSIDE_MARKUP = re.compile(r"(?<=\A<)|(?<=_)(?=x[0-9A-Fa-f]{4}_)")


def write(sheets: Sequence[SheetContent], stream: IO[bytes], file: str) -> None:
    """Write a workbook with a sheet for each document, on which the languages stand side by side, and instructions."""
    book = Workbook(stream, {"in_memory": True})
    added = [_add_sheet(book, name, content, file) for content, name in zip(sheets, sheet_names(sheets), strict=True)]
    with_work = [sheet for sheet, has_work in added if has_work]
    with_rows = [sheet for (sheet, _), content in zip(added, sheets, strict=True) if any(content.rows.values())]
    for sheet in (with_work or with_rows)[:1]:
        sheet.activate()
    _add_instructions(book, instructions(sheets))
    book.close()


def _add_sheet(book: Workbook, name: str, content: SheetContent, file: str) -> tuple[Worksheet, bool]:
    """Return the new sheet, and whether any of its cells needs work."""
    lines, languages, columns = lines_of(content.rows), list(content.rows), columns_for(content)
    if len(lines) > _MOST_ROWS:
        message = f"a sheet takes only {_MOST_ROWS:,} rows; export with {option('--unique', 'unique=True')} or as .xlf"
        raise RailmlI18nError("limit", message, file)
    sheet = book.add_worksheet(name)
    if all(map(is_right_to_left, languages)):
        sheet.right_to_left()
    formats = _formats(book, content.source_language, languages)
    first_open = first_open_cell(content, columns)
    _set_up_columns(sheet, columns, len(lines), formats["heading"])
    _put_instructions_above(sheet, columns)
    _write_rows(sheet, content, columns, formats, file)
    sheet.freeze_panes(1, 2, first_open[0] if first_open else 1, 2)  # It scrolls to the first cell to fill.
    if first_open:
        sheet.set_selection(*first_open, *first_open)
    return sheet, first_open is not None


def _put_instructions_above(sheet: Worksheet, columns: Sequence[Column]) -> None:
    """Draw a box into the upper part of the first row. Programs expect the headings there, so no cell has it."""
    sheet.set_row_pixels(0, _BOX_HEIGHT + 24)
    box = {"width": 7 * sum(column.width for column in columns[:5]), "height": _BOX_HEIGHT, "description": BRIEFLY}
    look = {"font": {"size": 10}, "fill": {"color": "#FFF2CC"}, "line": {"none": True}, "align": {"vertical": "middle"}}
    sheet.insert_textbox(0, 0, BRIEFLY, box | look)


def _formats(book: Workbook, source_language: str, languages: Sequence[str]) -> dict[str, Format]:
    """Return the format of each style that `cells_of` names."""

    def text_format(language: str = "en", **traits: object) -> Format:
        order, side = (_RIGHT_TO_LEFT, "right") if is_right_to_left(language) else (_LEFT_TO_RIGHT, "left")
        alignment = {"align": side, "valign": "vcenter", "reading_order": order, "text_wrap": True}
        return book.add_format({"num_format": "@", "border": 1, "border_color": "#C8CDD4", **alignment, **traits})

    formats = {
        "heading": text_format(bold=True, font_color="#FFFFFF", bg_color="#1F3A5F", valign="bottom"),
        "key": text_format(font_size=9, font_color="#595959", text_wrap=False),
        "context": text_format(font_size=9, font_color="#595959"),
        "source": text_format(source_language),
        "plain": text_format(),
        "absent": text_format(bg_color="#E7E9EC"),
    }
    for language in languages:
        formats[f"done {language}"] = text_format(language)
        formats[f"to fill {language}"] = text_format(language, bg_color="#FFF2CC")
    return formats


def _set_up_columns(sheet: Worksheet, columns: Sequence[Column], row_count: int, heading: Format) -> None:
    limit_column = xl_col_to_name(len(columns) - 1) if columns[-1].role == LIMIT else None
    for number, column in enumerate(columns):
        sheet.write_string(0, number, column.heading, heading)
        sheet.set_column(number, number, column.width, None, {"hidden": column.is_hidden})
        if validation := _validation(column, limit_column):
            sheet.data_validation(1, number, max(row_count, 1), number, validation)
    # The filter includes the hidden columns, so that sorting takes them along.
    sheet.autofilter(0, 0, row_count, len(columns) - 1)
    sheet.repeat_rows(0)
    _print_one_page_wide(sheet)


def _validation(column: Column, limit_column: str | None) -> dict[str, Any] | None:
    """Return the list of statuses for a status column, and the warning about length for a translation column."""
    if column.role == "status":
        return {"validate": "list", "source": [*STATUS.values(), "unsure"], "show_error": False}
    if column.role != "translation" or not limit_column:
        return None
    return {
        "validate": "length",
        "criteria": "<=",
        "value": f"=${limit_column}2",
        "error_type": "warning",
        "error_title": "Too long for the display",
        "error_message": "The context of this row says how many characters fit.",
    }


def _write_rows(
    sheet: Worksheet, content: SheetContent, columns: Sequence[Column], formats: Mapping[str, Format], file: str
) -> None:
    rooms = [_characters_per_line(column) for column in columns]
    for row_number, line in enumerate(lines_of(content.rows), 1):
        height = 1
        for column_number, (text, style) in enumerate(cells_of(line, columns, content)):
            if style == LIMIT:
                sheet.write_number(row_number, column_number, int(text))
                continue
            text = fit_for_xml(text)
            if len(text) > NO_LIMIT or not _write_text(sheet, row_number, column_number, text, formats[style]):
                key = quoted(next(iter(line.values())).key)
                message = f"{key} does not fit into a cell, whose limit is {NO_LIMIT:,} characters; export as .xlf"
                raise RailmlI18nError("limit", message, file)
            room = rooms[column_number]
            if room and (len(text) > room or "\n" in text):
                height = max(height, sum(math.ceil(len(part) / room) or 1 for part in text.split("\n")))
        # Spreadsheet programs do not all fit a row to its wrapped text on opening.
        sheet.set_row(row_number, min(_POINTS_PER_LINE * height + 3, _HIGHEST_ROW))


def _characters_per_line(column: Column) -> float:
    """Return how many characters fit on a line, or 0 for a column that is hidden or does not wrap."""
    if column.is_hidden or column.role == "key":
        return 0
    return column.width * (1.25 if column.role in ("context", PATTERN, REFERENCE) else 1)


def _write_text(sheet: Worksheet, row: int, column: int, text: str, cell_format: Format) -> bool:
    """Write a cell so that it reads back as exactly this text, and return whether that was possible."""
    if not text:
        failure = sheet.write_blank(row, column, None, cell_format)
    elif not _MISREAD_AS_MARKUP.search(text):
        failure = sheet.write_string(row, column, text, cell_format)
    elif "\r" in text:
        return False  # XlsxWriter escapes a carriage return twice in a text of several runs.
    else:
        first, *others = filter(None, _INSIDE_MARKUP.split(text))
        runs = [token for run in others for token in (cell_format, run)]
        failure = sheet.write_rich_string(row, column, first, *runs, cell_format)
    return not failure


def _add_instructions(book: Workbook, lines: list[str]) -> None:
    sheet = book.add_worksheet(INSTRUCTIONS)
    sheet.hide_gridlines(2)
    sheet.set_tab_color("#E3A008")
    sheet.set_column(0, 0, 120)
    for number, line in enumerate(lines):
        is_title = number == 0
        font = {"font_size": 14 if is_title else 12, "bold": is_title}
        sheet.write_string(number, 0, line, book.add_format({**font, "valign": "vcenter", "text_wrap": True}))
        sheet.set_row(number, 40 if is_title else 26)
    _print_one_page_wide(sheet)


def _print_one_page_wide(sheet: Worksheet) -> None:
    sheet.set_landscape()
    sheet.set_paper(_A4)
    sheet.fit_to_pages(1, 0)
