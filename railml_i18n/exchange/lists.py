"""A team's own list: a table with a column for each language, and perhaps one for the stations' codes."""

import functools
import re
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from typing import NamedTuple

from ..diagnostics import Diagnostic, RailmlI18nError
from ..languages import canonical_tag
from ..languages.names import from_common_name, is_same_writing, own_name
from ..model import has_letter
from ..po.header import contradicts
from . import csv_format, xlsx_reader
from .claims import approves
from .table import HEADER_WITHIN, Cell, Converted, Struck, heading

_CODE = re.compile(r"(?:(?:station|stop|uic)[ _-]?)?(?:code|kürzel|abbreviation|abkürzung|codice|sigle)").fullmatch
_NO_TEXT = re.compile(r"(?i)#?n[./]\s?[av]\.?|null|none|nil|todo|tbd|idem|dit?to|same|k\.\s?a\.|x+").fullmatch


class Line(NamedTuple):
    """One thing's texts, by language. A unit of our own TMX also has the key and the notes of its entry."""

    texts: dict[str, str]
    number: int
    code: str = ""
    key: str = ""
    notes: str = ""

    def text_in(self, language: str) -> str:
        """`fr-FR` serves for `fr`, and `fr` for `fr-CH`."""
        return self._first(language, of_any_region=False)

    def nearest_to(self, language: str) -> str:
        """As `text_in`, or else the text of another region."""
        return self.text_in(language) or self._first(language, of_any_region=True)

    def _first(self, language: str, of_any_region: bool) -> str:
        fitting = (text for tag, text in self.texts.items() if _serves(tag, language, of_any_region))
        return self.texts.get(language) or next(fitting, "")


@functools.lru_cache(maxsize=256)
def _serves(tag: str, language: str, of_any_region: bool) -> bool:
    if canonical_tag(language) is None:
        return False
    return is_same_writing(tag, language) if of_any_region else not contradicts(tag, language)


def read_list(data: bytes, file: str, languages: Sequence[str], diagnostics: list[Diagnostic]) -> list[Line]:
    """`languages` are those that are looked for, with the source language last, which a plain `name` is in."""
    own_names = {own_name(tag).casefold(): tag for tag in languages}

    @functools.cache
    def language_of(name: str) -> str | None:
        """`fr`, `French`, `Français`, `name_fr` or `Name (FR)`."""
        if name == "name":
            return languages[-1]
        name = re.sub(r"\A(?:name|nom|nome|bezeichnung|text|term)[\s_:(-]+(.*?)\)?\Z", r"\1", name)
        if name in ("id", "nr", "key") or _CODE(name) or len(name) > 30:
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
            lines = [*(lines or ()), *_lines(header, rows, sheet.hidden, language_of)]
    if lines is None:
        message = "no header with two languages; head each column with a tag or a name, such as de and French"
        raise RailmlI18nError("bad-table", message, file, 1)
    return lines


def _lines(
    header: Sequence[Cell],
    rows: Iterable[tuple[int, Sequence[Cell]]],
    hidden: Collection[int],
    language_of: Callable[[str], str | None],
) -> Iterator[Line]:
    """A line whose status is not final loses its code, and so can only be a suggestion."""
    headings = list(map(heading, header))
    last = 0
    for number, cells in rows:
        names = list(map(heading, cells))
        # Bex and Lu are languages too, so another table's header must follow a gap, or repeat a heading.
        may_head = (last and number > last + 1) or any(name and name in headings for name in names)
        last = number if any(names) else last
        if may_head and len({language_of(name) for name in names} - {None}) > 1:
            headings = names
            continue
        columns = [
            (name, _text(cell))
            for place, (name, cell) in enumerate(zip(headings, cells, strict=False))
            if place not in hidden
        ]
        texts: dict[str, str] = {}
        for name, text in sorted(columns, key=lambda column: column[0] == "name"):
            if (tag := language_of(name)) and has_letter(text) and not _NO_TEXT(text):
                texts.setdefault(tag, text)
        statuses = (text for name, text in columns if name.rpartition(" ")[2] == "status")
        is_final = all(approves(text) or text.lower() == "official" for text in statuses)
        yield Line(texts, number, next((text for name, text in columns if _CODE(name) and is_final), ""))


def _text(cell: Cell) -> str:
    if isinstance(cell, Struck) or (isinstance(cell, Converted) and not cell.is_whole_number):
        return ""
    return (cell if isinstance(cell, str) else cell.text).strip().replace("\r\n", "\n")
