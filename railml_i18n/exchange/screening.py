"""What is wrong with a returned row whatever the catalog says: repeats, other languages, and mangled texts."""

import re
import unicodedata
from collections.abc import Sequence

from ..catalogs.catalog import Entry
from ..diagnostics import quoted
from ..languages import canonical_tag, primary_language
from ..model import forbidden_character, has_letter, is_blank, without_layout
from ..po.header import contradicts
from ..storage.charsets import is_mojibake
from .rows import Row, plain_lines, stamp_in

_EXCEL_DATE = re.compile(
    r"\d{1,2}[-. ]+[^\W\d]{3,5}\.?|[^\W\d]{3,5}\.?[- ]\d\d|\d{1,4}[-./]\d\d?[-./]\d{2,4}|\d+:\d\d:00.*"
)


def other_language(row: Row, language: str) -> str | None:
    """The language that a row says it is in, if that is not `language`."""
    stamp = stamp_in(row.context)
    if stamp and stamp.language != language:
        return stamp.language
    if not row.language:
        return None
    # CAT tools insist on a region, and the stamp already tells de from de-CH.
    is_close = stamp and primary_language(canonical_tag(row.language) or "") == primary_language(language)
    return row.language if not is_close and contradicts(row.language, language) else None


def find_repeats(rows: Sequence[Row]) -> tuple[set[int], dict[int, str]]:
    """The indexes of rows that only repeat another; and of those with one key and different texts, with their rows."""
    groups: dict[str, list[int]] = {}
    for index, row in enumerate(rows):
        groups.setdefault(row.key, []).append(index)
    needless: set[int] = set()
    conflicting: dict[int, str] = {}
    for key, indexes in groups.items():
        if len(indexes) == 1 or not key:
            continue
        filled = [index for index in indexes if not is_blank(rows[index].translation)]
        if len({(rows[index].source, rows[index].translation) for index in filled}) > 1:
            numbers = ", ".join(str(rows[index].number) for index in filled[:10])
            conflicting |= dict.fromkeys(filled, numbers)
            needless.update(set(indexes) - set(filled))
        else:
            needless.update(set(indexes) - {(filled or indexes)[0]})
    return needless, conflicting


def repair(row: Row, entry: Entry) -> None:
    """Undo what the file, and not the translator, did to the texts of `entry`."""
    if row.source != entry.source and _loosely(row.source, row) == _loosely(entry.source, row):
        row.source = entry.source
    if row.translation == entry.translation:
        row.is_converted = False
    elif plain_lines(row.translation) in (plain_lines(entry.translation), without_layout(entry.translation)) or (
        row.is_lossy and row.translation == _in_code_page(entry.translation)
    ):
        row.translation = entry.translation
    elif _is_converted(entry.translation, row.translation):
        row.is_converted = True
    if row.source != entry.source and _is_converted(entry.source, row.source):
        row.source = entry.source


def problem_of(row: Row) -> str:
    if row.problem:
        return row.problem
    if row.is_converted:
        return (
            f"the spreadsheet has made a number, date or formula of what was typed ({row.translation}); "
            "format the cell as text, and type it again"
        )
    if character := forbidden_character(row.translation):
        return f"the translation has the character {character}, which XML forbids; remove it"
    if not row.is_edited:
        return ""
    has_new_marks = row.translation.count("?") > row.source.count("?")
    if row.is_lossy and has_new_marks and re.search(r"\?[\w?]|(?<!\S)\?", row.translation):
        return f'letters of {quoted(row.translation)} were lost in saving; save the file as "CSV UTF-8"'
    if is_mojibake(row.translation):
        return f"{quoted(row.translation)} is UTF-8 that was opened in another encoding; start again from an export"
    return ""


def _loosely(text: str, row: Row) -> str:
    text = " ".join(unicodedata.normalize("NFC", text).split())
    return _in_code_page(text) if row.is_lossy else text


def _in_code_page(text: str) -> str:
    return text.encode("cp1252", "replace").decode("cp1252")


def _is_converted(before: str, after: str) -> bool:
    """Whether `after` is what Excel makes of `before` on opening a CSV file: 007 becomes 7, and 1-2 a date."""
    if not before or has_letter(before):
        return False
    if re.fullmatch(r"\d+[-./:]\d+\.?", before) and _EXCEL_DATE.fullmatch(after):
        return True
    try:
        return float(before.replace(",", ".")) == float(after.replace(",", ".")) and len(after) < len(before)
    except ValueError:
        return False
