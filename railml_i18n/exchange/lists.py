"""A team's own list: a table with a column for each language, and perhaps one for the stations' codes."""

import functools
import re
from collections.abc import Collection, Iterable, Sequence
from typing import NamedTuple

from ..diagnostics import Diagnostic, RailmlI18nError
from ..languages import canonical_tag
from ..languages.names import from_common_name, own_name
from ..po.header import contradicts
from . import csv_format, xlsx_reader
from .table import HEADER_WITHIN, Cell, Converted, Struck, heading

_CODE = ("code", "kürzel", "abbreviation", "abkürzung", "codice", "sigle")


class Line(NamedTuple):
    """One thing's texts, by language. A unit of our own TMX also has the key and the notes of its entry."""

    texts: dict[str, str]
    number: int
    code: str = ""
    key: str = ""
    notes: str = ""

    def text_in(self, language: str) -> str:
        """`fr-FR` serves for `fr`, and `fr` for `fr-CH`."""
        fitting = (text for tag, text in self.texts.items() if _serves(tag, language))
        return self.texts.get(language) or next(fitting, "")


@functools.lru_cache(maxsize=256)
def _serves(tag: str, language: str) -> bool:
    return canonical_tag(language) is not None and not contradicts(tag, language)


def read_list(data: bytes, file: str, languages: Collection[str], diagnostics: list[Diagnostic]) -> list[Line]:
    """`languages` are those that are looked for; their own names are known as headings too."""
    own_names = {own_name(tag).casefold(): tag for tag in languages}

    @functools.cache
    def language_of(name: str) -> str | None:
        """`fr`, `French`, `Français`, `name_fr` or `Name (FR)`."""
        name = re.sub(r"\A(?:name|nom|nome|text|term)[\s_:(-]+|\)\Z", "", name)
        if name in ("id", "nr", "key", *_CODE) or len(name) > 30:
            return None
        return canonical_tag(name) or own_names.get(name.casefold()) or from_common_name(name)

    def is_header(cells: Sequence[Cell]) -> bool:
        return sum(language_of(heading(cell)) is not None for cell in cells) > 1

    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        sheets = list(xlsx_reader.read(data, file, diagnostics))
    else:
        sheets, _ = csv_format.sheets(data, file, min(languages, default=None), None, is_header)
    lines: list[Line] | None = None
    for sheet in sheets:
        rows = iter(sheet.rows)
        header = next((cells for number, cells in rows if number <= HEADER_WITHIN and is_header(cells)), None)
        if header is not None:
            headings = ["" if place in sheet.hidden else heading(cell) for place, cell in enumerate(header)]
            code = next((place for place, name in enumerate(headings) if name in _CODE), None)
            columns = {place: tag for place, name in enumerate(headings) if (tag := language_of(name))}
            lines = [*(lines or ()), *_lines(rows, columns, code)]
    if lines is None:
        message = "no header with two languages; head each column with a tag or a name, such as de and French"
        raise RailmlI18nError("bad-table", message, file, 1)
    return lines


def _lines(rows: Iterable[tuple[int, Sequence[Cell]]], columns: dict[int, str], code: int | None) -> Iterable[Line]:
    for number, cells in rows:
        texts = {place: _text(cell) for place, cell in enumerate(cells)}
        found = {tag: texts[place] for place, tag in reversed(columns.items()) if texts.get(place)}
        yield Line(found, number, texts.get(code, "") if code is not None else "")


def _text(cell: Cell) -> str:
    if isinstance(cell, Struck) or (isinstance(cell, Converted) and not cell.is_whole_number):
        return ""
    return (cell if isinstance(cell, str) else cell.text).strip().replace("\r\n", "\n")
