"""Translations that were copied to where they do not belong: down a column, from other rows, or from another column."""

import functools
import itertools
from collections.abc import Callable, Collection, Iterator, Sequence

from ...catalogs.notes import parse_context
from ...diagnostics import quoted
from ...formats.rows import Row
from ...languages import primary_language
from ...languages.names import english_name
from ...linguistics.coincidence import are_related, has_words_of_its_own
from ...linguistics.detector import other_language_in
from ...linguistics.name_index import words_of
from ...model import names_a_station
from ..treatment import OtherLanguages
from .doubt import Doubt, JudgedSheet

_ROWS_FOR_THE_DETECTOR = 8
_LETTERS_FOR_THE_DETECTOR = 60
_WORDS_OF_A_SENTENCE = 3


def filled_down(sheet: JudgedSheet) -> Iterator[Doubt]:
    """Find one translation in rows that follow each other and say different things. The first is its origin."""
    unedited = sheet.unedited
    for translation, group in itertools.groupby(sheet.typed, lambda row: row.translation):
        typed = list(group)
        if len(typed) == 1 and translation not in unedited:
            continue
        index = sheet.typed[typed[0]]
        above = sheet.rows[index - 1] if index else None
        origin = above if above and above.translation == translation else unedited.get(translation, typed[0])
        copies = [row for row in typed if not _say_the_same(row, origin)]
        is_next_to_it = origin is above or origin is typed[0]
        if len({row.source for row in copies}) > 1 or (
            is_next_to_it and any(_cannot_share(row, origin) for row in copies)
        ):
            cause = f"{quoted(translation)} stands in row {origin.number} too; probably it was filled down"
            yield Doubt(copies, cause)


def of_other_rows(sheet: JudgedSheet) -> Iterator[Doubt]:
    """Find runs of approved texts that have given way to the translations which other texts have in the sheet."""
    unedited = sheet.unedited

    def is_a_copy(row: Row) -> bool:
        origin = unedited.get(row.translation)
        return origin is not None and row in sheet.typed and _was_approved(row) and not _say_the_same(row, origin)

    for are_copies, group in itertools.groupby(sheet.rows, is_a_copy):
        if are_copies and len(run := list(group)) > 1:
            first = unedited[run[0].translation].number
            yield Doubt(run, f"they have the translations of row {first} and others; probably those were pasted here")


def _say_the_same(one: Row, other: Row) -> bool:
    """Tell whether two rows name one station, have the same words, or were exported with one translation.

    A source that only adds words may say the same too. But the word may be "not", or tell two stations apart.
    """
    if (code := parse_context(one.context).code) and code == parse_context(other.context).code:
        return True
    first, second = set(words_of(one.source)), set(words_of(other.source))
    if first == second or (_was_approved(one) and _exported_digest(one) == _exported_digest(other)):
        return True
    return (first < second or second < first) and not _cannot_share(one, other)


def _exported_digest(row: Row) -> str:
    return row.stamp.translation_digest if row.stamp else ""


def _cannot_share(row: Row, origin: Row) -> bool:
    """Two notices may well have one translation, so one copy counts only on a station, or over an approved text."""
    return (_is_a_station(row) and _is_a_station(origin)) or _was_approved(row)


def _is_a_station(row: Row) -> bool:
    return names_a_station(row.key, row.source, parse_context(row.context))


def _was_approved(row: Row) -> bool:
    return row.stamp is not None and row.stamp.state == "t"


def of_the_source_column(sheet: JudgedSheet) -> Iterator[Doubt]:
    """Find runs of texts that are their sources. Names stay as they are, so two must be sentences or replace a text."""
    for run in _runs(sheet, lambda row: row.translation == row.source):
        if len({row.translation for row in run if _was_approved(row) or _is_a_sentence(row)}) > 1:
            yield Doubt(run, "they have the texts of the column source; probably that was pasted over this one")


def of_another_language(sheet: JudgedSheet, language: str, others: OtherLanguages) -> Iterator[Doubt]:
    """Find runs of texts that another language has too, in its column or in its catalog.

    Several of them must be more than names, or else replace approved texts with those of the column beside them.
    """
    columns = {other.column_language for row in sheet.typed for other in row.beside}
    for other in sorted(tag for tag in {*columns, *others} if primary_language(tag) != primary_language(language)):
        if other in columns:
            yield from _copies_of(other, functools.partial(_is_in_column, other), sheet, language, is_a_column=True)
        elif approved := others[other]:
            yield from _copies_of(other, functools.partial(_is_among, approved), sheet, language, is_a_column=False)


def _copies_of(
    other: str, is_a_copy: Callable[[Row], bool], sheet: JudgedSheet, language: str, is_a_column: bool
) -> Iterator[Doubt]:
    least = 3 if are_related(language, other) else 2
    for run in _runs(sheet, is_a_copy):
        telling = {
            row.translation
            for row in run
            if (is_a_column and _was_approved(row))
            or (has_words_of_its_own(row.source, row.translation) and not _is_a_station(row))
        }
        if len(telling) >= least and not _is_the_original(run, other, language):
            origin = f"the column {other}" if is_a_column else f"the catalog for {other}"
            yield Doubt(run, f"they have the texts of {origin}; probably those were pasted over this column")


def _runs(sheet: JudgedSheet, fits: Callable[[Row], bool]) -> Iterator[list[Row]]:
    """Yield each run of typed rows that fit."""
    return (list(run) for is_fitting, run in itertools.groupby(sheet.typed, fits) if is_fitting)


def _is_in_column(language: str, row: Row) -> bool:
    return any(other.column_language == language and other.translation == row.translation for other in row.beside)


def _is_among(approved: Collection[tuple[str, str]], row: Row) -> bool:
    return (row.source, row.translation) in approved


def _is_a_sentence(row: Row) -> bool:
    words_in_lower_case = sum(word.islower() for word in row.translation.split())
    return words_in_lower_case >= _WORDS_OF_A_SENTENCE - 1 and not _is_a_station(row)


def _is_the_original(run: Sequence[Row], other: str, language: str) -> bool:
    """Tell whether it is the other language that has the copies, because the texts are not in its language."""
    text = _own_words(run[: _ROWS_FOR_THE_DETECTOR * 2])
    return other_language_in(text, other) == primary_language(language)


def _own_words(rows: Sequence[Row]) -> str:
    """Return the words of the translations without those that their sources have too, such as names."""
    return " ".join(word for row in rows for word in row.translation.split() if word not in row.source)


def in_another_language(sheet: JudgedSheet, language: str, others: Collection[str]) -> Iterator[Doubt]:
    """Find runs of texts in one of the folder's other languages, as where two columns have changed places."""
    typed, known = list(sheet.typed), set(map(primary_language, others))
    pieces = [typed[start : start + _ROWS_FOR_THE_DETECTOR] for start in range(0, len(typed), _ROWS_FOR_THE_DETECTOR)]

    def language_of(piece: Sequence[Row]) -> str | None:
        text = _own_words([row for row in piece if not _is_a_station(row)])
        found = other_language_in(text, language) if len(text) >= _LETTERS_FOR_THE_DETECTOR else None
        return found if found in known else None

    found = list(map(language_of, pieces)) if known else []
    # A piece with too few words to tell, such as the last, goes with the one before it.
    for number, piece in enumerate(pieces[: len(found)]):
        if number and not found[number] and len(_own_words(piece)) < _LETTERS_FOR_THE_DETECTOR:
            found[number] = found[number - 1]
    for other, group in itertools.groupby(zip(found, pieces, strict=False), lambda pair: pair[0]):
        if other:
            cause = f"their texts look {english_name(other)}; probably they belong in another column or file"
            yield Doubt([row for _, piece in group for row in piece], cause)
