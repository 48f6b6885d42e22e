"""Translations that were copied to where they do not belong: down a column, or from another language's."""

import itertools
from collections.abc import Collection, Iterator, Sequence

from ...catalogs.notes import parse_context
from ...diagnostics import quoted
from ...formats.rows import Row
from ...languages import primary_language
from ...languages.names import english_name
from ...linguistics.detector import other_language_in
from ...linguistics.name_index import words_of
from ...model import names_a_station
from .doubt import Doubt, is_typed

_ROWS_FOR_THE_DETECTOR = 8
_LETTERS_FOR_THE_DETECTOR = 60
_WORDS_OF_A_SENTENCE = 3


def filled_down(table: Sequence[Row]) -> Iterator[Doubt]:
    """Find one translation in rows that follow each other and say different things. The first is its origin."""
    unedited = {row.translation: row for row in table if row.translation and not row.is_edited}
    place = {row: number for number, row in enumerate(table)}
    for translation, group in itertools.groupby(filter(is_typed, table), lambda row: row.translation):
        typed = list(group)
        if len(typed) == 1 and translation not in unedited:
            continue
        above = table[place[typed[0]] - 1] if place[typed[0]] else None
        origin = above if above and above.translation == translation else unedited.get(translation, typed[0])
        copies = [row for row in typed if not _say_the_same(row, origin)]
        is_next_to_it = origin is above or origin is typed[0]
        if len({row.source for row in copies}) > 1 or (
            is_next_to_it and any(_cannot_share(row, origin) for row in copies)
        ):
            cause = f"they have {quoted(translation)}, as row {origin.number} does; probably it was filled down"
            yield Doubt(copies, cause)


def _say_the_same(one: Row, other: Row) -> bool:
    """Tell whether two rows name one station, or one source only adds words to the other."""
    if (code := parse_context(one.context).code) and code == parse_context(other.context).code:
        return True
    first, second = set(words_of(one.source)), set(words_of(other.source))
    return first <= second or second <= first


def _cannot_share(row: Row, origin: Row) -> bool:
    """Two notices may well have one translation, so one copy counts only on a station, or over an approved text."""
    return (_is_a_station(row) and _is_a_station(origin)) or _was_approved(row)


def _is_a_station(row: Row) -> bool:
    return names_a_station(row.key, row.source, parse_context(row.context))


def _was_approved(row: Row) -> bool:
    return row.stamp is not None and row.stamp.state == "t"


def of_another_column(table: Sequence[Row], language: str) -> Iterator[Doubt]:
    """Find runs of texts that stand in the source column too, or in that of another language.

    A name may be the same in two languages. So two of the texts must be sentences, or replace approved ones.
    """
    typed = list(filter(is_typed, table))
    columns = {other.column_language for row in typed for other in row.beside}
    for column in ["source", *sorted(tag for tag in columns if primary_language(tag) != primary_language(language))]:
        for is_copy, group in itertools.groupby(typed, lambda row: _is_copy_from(column, row)):  # noqa: B023 - used at once
            run = list(group) if is_copy else []
            telling = {row.translation for row in run if _was_approved(row) or _is_a_sentence(row)}
            if len(telling) > 1 and not _is_the_original(run, column, language):
                cause = f"they have the texts of the column {column}; probably that was pasted over this one"
                yield Doubt(run, cause)


def _is_copy_from(column: str, row: Row) -> bool:
    if column == "source":
        return row.translation == row.source
    return any(other.column_language == column and other.translation == row.translation for other in row.beside)


def _is_a_sentence(row: Row) -> bool:
    return sum(word.islower() for word in row.translation.split()) >= _WORDS_OF_A_SENTENCE - 1 and not _is_a_station(
        row
    )


def _is_the_original(run: Sequence[Row], column: str, language: str) -> bool:
    """Tell whether it is the other column that was pasted over, because the texts are not in its language."""
    text = _own_words(run[: _ROWS_FOR_THE_DETECTOR * 2])
    return column != "source" and other_language_in(text, column) == primary_language(language)


def _own_words(rows: Sequence[Row]) -> str:
    """Return the words of the translations without those that their sources have too, such as names."""
    return " ".join(word for row in rows for word in row.translation.split() if word not in row.source)


def in_another_language(table: Sequence[Row], language: str, others: Collection[str]) -> Iterator[Doubt]:
    """Find runs of texts in one of the folder's other languages, as where two columns have changed places."""
    typed, known = list(filter(is_typed, table)), set(map(primary_language, others))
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
