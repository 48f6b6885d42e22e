"""Damage: what a program or a slip has done to a returned row, so that it no longer says what a person meant."""

import re
from collections.abc import Sequence

from ..catalogs.catalog import Entry
from ..catalogs.checksums import digest, plain_lines
from ..catalogs.no_translation import why_no_translation
from ..catalogs.notes import parse_context
from ..checks.pairs import composed
from ..diagnostics import quoted
from ..formats.row_status import SOURCE_COPY, interpret
from ..formats.rows import Row, stamp_in
from ..languages.fit import Fit, fit_of_label
from ..linguistics.garbled import QUESTION_MARK, garbling_of
from ..model import forbidden_character, has_letter, is_blank, names_a_station, without_layout

_EXCEL_DATE = re.compile(
    r"\d{1,2}[-. ]+[^\W\d]{3,5}\.?|[^\W\d]{3,5}\.?[- ]\d\d|\d{1,4}[-./]\d\d?[-./]\d{2,4}|\d+:\d\d:00.*"
)
# #REF!, #¡VALOR!, #Н/Д and a column that is too narrow; LibreOffice's Err:509, Fehler:509 and Erreur :509.
_ERROR_VALUE = re.compile(r"#[¡¿]?[^\W\d][\w/.]*(?: \w+)?[!?]?|#{3,}|\w+\s?:5\d\d")
_ESCAPE = re.compile("_x[0-9A-Fa-f]{4}_")
_WRAP = re.compile(r"[ \t]*\n(?: {2,}|\t)[ \t]*")


def other_language(row: Row, language: str) -> str | None:
    """Return the language that a row says it is in, if that is not `language`."""
    stamp = stamp_in(row.context)
    if stamp and stamp.language != language:
        return stamp.language
    # CAT tools insist on a region, and the stamp already tells de from de-CH.
    least = Fit.REGIONAL if stamp else Fit.HOME
    return row.language if row.language and fit_of_label(row.language, language) < least else None


def find_repeats(rows: Sequence[Row]) -> tuple[set[int], dict[int, str]]:
    """Return the indexes of the rows that only repeat another, and of those that give one key different texts.

    Each of the latter comes with the numbers of all such rows.
    """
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
            # Of rows that differ only in their status, one that does not approve counts.
            kept = max(filled or indexes, key=lambda index: _is_not_approved(rows[index]))
            needless.update(set(indexes) - {kept})
    return needless, conflicting


def _is_not_approved(row: Row) -> bool:
    return bool(interpret(row, row.exported_state(Entry(row.key, row.source))).fuzzy_reason)


def repair(row: Row, entry: Entry) -> None:
    """Undo what the file, and not the translator, did to the texts of `entry`."""
    if row.source != entry.source and (
        _loosely(row.source, row) == _loosely(entry.source, row) or _is_converted(entry.source, row.source)
    ):
        row.source = entry.source
    if row.translation == entry.translation:
        row.is_converted = False
    elif _is_saved_form(row, entry.translation):
        row.translation = entry.translation
    elif _is_converted(entry.translation, row.translation):
        row.is_converted = True


def tidy(row: Row) -> None:
    """Take out what nobody typed: a formatter's line breaks, and a stray Enter, which msgfmt would refuse."""
    if (
        (stamp := row.stamp)
        and stamp.has_copy
        and row.translation == row.source
        and SOURCE_COPY in (row.xliff_states or ())
    ):
        row.translation = ""  # The copy that export offered is still there.
    if stamp and stamp.translation_digest == digest(exported := composed(row.translation)):
        row.translation = exported  # A program has only taken the accents apart from their letters.
    if row.is_edited and "\n" in row.translation and not row.copy:
        if row.source == row.source.strip("\n"):
            row.translation = without_layout(row.translation)
        if not _WRAP.search(row.source):
            are_lines = row.translation.count("\n") == row.source.count("\n")
            row.translation = _WRAP.sub("\n" if are_lines else " ", row.translation)


def damage_of(row: Row) -> str:
    text = row.translation
    if row.problem:
        return row.problem
    if row.is_converted:
        return (
            f"the spreadsheet has made a number, date or formula of what was typed ({text}); "
            "format the cell as text, and type it again"
        )
    if character := forbidden_character(text):
        return f"the translation has the character {character}, which XML forbids; remove it"
    if is_blank(text) and row.is_source_altered:
        return f"{quoted(row.source)} stands in place of the source; a translation belongs in its own column"
    if not row.is_edited or text == row.source:
        return ""
    if _ERROR_VALUE.fullmatch(text.strip()) and not _looks_typed(text, row.source):
        return f"{quoted(text)} is a spreadsheet's error value; type the text again"
    if why := why_no_translation(text, row.source, names_a_station(row.key, row.source, parse_context(row.context))):
        return f"{why}; empty the cell, or type the translation"
    if (escape := _ESCAPE.search(text)) and escape[0] not in row.source:
        return f"{escape[0]} is a workbook's code for a character, which a program failed to decode; type it again"
    if row.code_page and text.count("?") > len(QUESTION_MARK.findall(row.source)):
        return f'letters of {quoted(text)} were lost in saving; save the file as "CSV UTF-8"'
    garbling = garbling_of(text, row.source)
    return f"{garbling}; start again from an export" if garbling else ""


def _looks_typed(text: str, source: str) -> bool:
    """Tell whether a seeming error value is a hashtag, or a label with a number that the source has too."""
    if text.lstrip().startswith("#"):
        return text.strip() in source or (text != text.upper() and not text.rstrip().endswith(("!", "?")))
    return text.strip()[-3:] in source


def _is_saved_form(row: Row, text: str) -> bool:
    """Tell whether the row's translation is `text`, as a file stores it."""
    if plain_lines(row.translation) in (plain_lines(text), without_layout(text)):
        return True
    is_affected = _WRAP.search(row.translation) or (row.code_page and "?" in row.translation)
    return bool(is_affected) and _loosely(row.translation, row) == _loosely(text, row)


def _loosely(text: str, row: Row) -> str:
    text = " ".join(composed(text).split())
    return text.encode(row.code_page, "replace").decode(row.code_page) if row.code_page else text


def _is_converted(before: str, after: str) -> bool:
    """Tell whether `after` is what Excel makes of `before` on opening a CSV file: 007 becomes 7, and 1-2 a date."""
    if not before or has_letter(before):
        return False
    if re.fullmatch(r"\d+[-./:]\d+\.?", before) and _EXCEL_DATE.fullmatch(after):
        return True
    try:
        return float(before.replace(",", ".")) == float(after.replace(",", ".")) and len(after) < len(before)
    except ValueError:
        return False
