"""Reading a workbook as its user saw it.

openpyxl cannot do this part: it refuses Strict workbooks, and its streaming mode shows neither merged cells nor
hidden columns.
"""

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element

from ...diagnostics import Diagnostic, RailmlI18nError, quoted
from ...storage import limits
from ...storage.archives import archive_errors, check_zip
from ...storage.safe_xml import Parser, elements
from .cells import Cell, Converted, Formula, Sheet, Struck, text_of

_ESCAPE = re.compile("_x([0-9A-Fa-f]{4})_")
_DATE_FORMATS = {*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59)}
_MOST_COLUMNS = 16_384
# The rows of one piece are in memory together, and a sheet may be formatted to its last row.
_PIECE = 1 << 16

Runs = list[tuple[str, bool | None]]
"""The parts of a cell's text, each with whether it is struck through; None where the cell's font decides."""


class _Style(NamedTuple):
    is_struck: bool = False
    number_format: str = "General"


def read(data: bytes, file: str, diagnostics: list[Diagnostic]) -> Iterator[Sheet]:
    """Yield the sheets that are not hidden."""
    if not data.startswith(b"PK"):
        message = "this is not an .xlsx workbook; it may have a password or an older format, so save it as .xlsx"
        raise RailmlI18nError("bad-table", message, file)
    with archive_errors(file), zipfile.ZipFile(io.BytesIO(data)) as archive:
        check_zip(archive, len(data), file)
        try:
            yield from _Workbook(archive, file).sheets(diagnostics)
        except RailmlI18nError as error:
            if error.diagnostic.code != "malformed-xml":
                raise
            raise _damaged(error.diagnostic.message, file) from error
        except (LookupError, ValueError, OverflowError) as error:
            raise _damaged(str(error), file) from error


def _damaged(cause: str, file: str) -> RailmlI18nError:
    return RailmlI18nError("bad-table", f"the workbook is damaged ({cause}); save it again", file)


class _Workbook:
    def __init__(self, archive: zipfile.ZipFile, file: str) -> None:
        self.archive, self.file = archive, file
        self.members = {name.replace("\\", "/").lstrip("/").lower(): name for name in archive.namelist()}
        self.path = next((path for kind, path in self.related("").values() if kind == "officeDocument"), "")
        if not self.path.endswith(".xml") or self.path.startswith(("word/", "ppt/")):
            raise RailmlI18nError("bad-table", "this is not an Excel workbook; save it as .xlsx", file)
        self.parts = self.related(self.path)
        # A workbook may name shared strings or styles that it does not have.
        by_kind = {kind: path for kind, path in self.parts.values() if path.lower() in self.members}
        self.strings = [_runs(item) for item in self.elements_in(by_kind.get("sharedStrings"), "si")]
        self.styles = self.read_styles(by_kind.get("styles"))

    def elements_in(self, path: str | None, *names: str) -> Iterator[Element]:
        if path is not None:
            with self.archive.open(self.members[path.lower()]) as stream:
                pieces = iter(lambda: stream.read(_PIECE), b"")
                yield from elements(Parser(f"{self.file}:{path}", encoding=None), pieces, names)

    def related(self, path: str) -> dict[str, tuple[str, str]]:
        """Return, by id, the kind and the path of each part that this one refers to."""
        folder, name = posixpath.split(path)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        found = {}
        for relation in self.elements_in(listing if listing.lower() in self.members else None, "Relationship"):
            target = posixpath.normpath(posixpath.join("/", folder, relation.get("Target", ""))).lstrip("/")
            found[relation.get("Id", "")] = (relation.get("Type", "").rpartition("/")[2], target)
        return found

    def read_styles(self, path: str | None) -> list[_Style]:
        lists = {part.tag: part for part in self.elements_in(path, "numFmts", "fonts", "cellXfs")}
        formats = (
            dict.fromkeys(range(2, 164), "0.0") | dict.fromkeys(_DATE_FORMATS, "d") | {0: "General", 1: "0", 49: "@"}
        )
        formats |= {
            int(number_format.get("numFmtId", "")): number_format.get("formatCode", "")
            for number_format in lists.get("numFmts", ())
        }
        fonts = dict(enumerate(map(_is_struck, lists.get("fonts", ()))))
        return [
            _Style(fonts.get(int(style.get("fontId", 0)), False), formats.get(int(style.get("numFmtId", 0)), "General"))
            for style in lists.get("cellXfs", ())
        ] or [_Style()]

    def sheets(self, diagnostics: list[Diagnostic]) -> Iterator[Sheet]:
        for sheet in list(self.elements_in(self.path, "sheet")):
            if not sheet.get("id"):
                continue  # Excel leaves the id of an old macro sheet empty.
            kind, path = self.parts[sheet.get("id", "")]
            if sheet.get("state", "visible") != "visible":
                message = f"the sheet {quoted(sheet.get('name', ''))} is hidden, and is not read"
                diagnostics.append(Diagnostic("note", "not-read", message, self.file))
            elif kind == "worksheet":
                notes = (part for kind, part in self.related(path).values() if kind == "comments")
                for note in (comment for part in notes for comment in self.elements_in(part, "comment")):
                    message = (
                        f"the note on cell {note.get('ref')} is not read; comments belong in the column headed comment"
                    )
                    diagnostics.append(
                        Diagnostic("warning", "not-read", message, self.file, _position(note.get("ref", "A1"))[0])
                    )
                yield self.sheet(path)

    def sheet(self, path: str) -> Sheet:
        rows: dict[int, list[Cell]] = {}
        hidden: set[int] = set()
        number = 0
        for element in self.elements_in(path, "col", "row", "mergeCell"):
            if element.tag == "row":
                number = int(element.get("r", number + 1))
                if len(element) and (cells := self.cells(element)):
                    rows[number] = cells
            elif element.tag == "mergeCell":
                _clear_covered(rows, element.get("ref", ""))
            elif element.get("hidden") in ("1", "true"):
                hidden.update(range(int(element.get("min", "")) - 1, min(int(element.get("max", "")), _MOST_COLUMNS)))
        return Sheet(rows.items(), hidden)

    def cells(self, row: Element) -> list[Cell]:
        cells: list[Cell] = []
        column = -1
        for element in row:
            place = element.get("r")
            column = _position(place)[1] if place else column + 1
            if len(element) and element.tag == "c" and (cell := self.cell(element)):
                cells += [""] * (column + 1 - len(cells))
                cells[column] = cell
        return cells

    def cell(self, element: Element) -> Cell:
        index = int(element.get("s") or 0)
        style = self.styles[index if index < len(self.styles) else 0]
        cell = self.value(element, style)
        if (formula := element.find("f")) is None:
            return cell
        is_usable = isinstance(cell, str) or (isinstance(cell, Converted) and cell.is_whole_number)
        return Formula(f"={formula.text or ''}", text_of(cell) if is_usable else "")

    def value(self, element: Element, style: _Style) -> Cell:
        kind, value = element.get("t") or "n", element.findtext("v") or ""
        if kind == "inlineStr":
            return _visible([run for item in element.findall("is") for run in _runs(item)], style)
        if not value:
            return ""
        if kind in ("s", "str"):
            return _visible(self.strings[int(value)] if kind == "s" else [(value, None)], style)
        if kind != "n":
            return Converted({"0": "FALSE", "1": "TRUE"}.get(value, value))
        number, shown = float(value), style.number_format
        if number == int(number) and abs(number) < 1e11 and re.fullmatch("General|@|0+", shown):
            return Converted(str(int(number)).zfill(shown.count("0")), is_whole_number=True)
        return Converted(f"a date or time, {value}" if re.search("[dmyhs]", shown) else value)


def _runs(item: Element) -> Runs:
    """Return the runs of a cell's text, without phonetic guides."""
    runs: Runs = []
    for part in item:
        if part.tag == "t":
            runs.append((part.text or "", None))
        elif part.tag == "r":
            font = part.find("rPr")
            runs.append((part.findtext("t") or "", None if font is None else _is_struck(font)))
    if sum(len(text) for text, _ in runs) > limits.TEXT_LENGTH:
        raise ValueError(f"a cell is longer than the limit of {limits.TEXT_LENGTH:,} characters")
    return runs


def _is_struck(font: Element) -> bool:
    strike = font.find("strike")
    return strike is not None and strike.get("val", "1") in ("1", "true")


def _visible(runs: Runs, style: _Style) -> Cell:
    """Return the text of a cell as its user saw it.

    What is struck through is no longer a part of the text, and nor is the space that it leaves.
    """
    text, has_gap = "", False
    runs = [(_unescaped(part), is_struck) for part, is_struck in runs]
    for part, is_struck in runs:
        if style.is_struck if is_struck is None else is_struck:
            has_gap = True
        else:
            text += part.lstrip(" ") if has_gap and text[-1:] in ("", " ") else part
            has_gap = has_gap and not part.strip(" ")
    if has_gap:
        return text.rstrip(" ") or Struck("".join(part for part, _ in runs))
    return text


def _unescaped(text: str) -> str:
    if "_x" not in text:
        return text
    text = _ESCAPE.sub(lambda code: chr(int(code[1], 16)), text)
    return text.encode("utf-16", "surrogatepass").decode("utf-16", "replace")


def _position(reference: str) -> tuple[int, int]:
    """Return the row's number and the column's index."""
    letters = reference.rstrip("0123456789")
    column = 0
    for letter in letters.upper():
        column = 26 * column + ord(letter) - ord("@")
    if not 0 < column <= _MOST_COLUMNS:
        raise ValueError(f"{quoted(reference, 20)} is no cell")
    return int(reference[len(letters) :]), column - 1


def _clear_covered(rows: dict[int, list[Cell]], area: str) -> None:
    """Empty the cells that a merged cell covers.

    Merged cells show only the first. LibreOffice keeps what the others contained.
    """
    first, _, last = area.partition(":")
    (top, left), (bottom, right) = _position(first), _position(last or first)
    for number in (
        range(top, bottom + 1)
        if bottom - top < len(rows)
        else [covered for covered in rows if top <= covered <= bottom]
    ):
        cells = rows.get(number, [])
        for column in range(left + (number == top), min(right + 1, len(cells))):
            cells[column] = ""
