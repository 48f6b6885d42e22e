"""Telling the user of each block of rows in doubt, once."""

from collections.abc import Collection

from ...diagnostics import Diagnostic, counted, option
from ...formats.rows import Row
from .doubt import Doubt, is_typed

CODE = "in-doubt"
_RANGES_NAMED = 6


def account_of(doubt: Doubt, refused: Collection[Row], file: str) -> Diagnostic:
    lost = sum(row in refused for row in doubt.rows)
    fuzzy = sum(map(is_typed, doubt.rows)) - lost
    effects = [
        f"{counted(fuzzy, 'text')} left fuzzy" if fuzzy else "",
        f"{lost:,} refused in favour of the approved text" if lost else "",
        f"{counted(ignored, 'status', 'statuses')} ignored" if (ignored := len(doubt.rows) - fuzzy - lost) else "",
    ]
    message = (
        f"{_rows_in_words([row.number for row in doubt.rows])} in doubt, because {doubt.cause} "
        f"({', '.join(filter(None, effects))}). Mend the file and import it again, or if it is right, use "
        f"{option('--trust-rows', 'trust_rows=True')}"
    )
    return Diagnostic("error" if lost or ignored else "warning", CODE, message, file, doubt.rows[0].number)


def _rows_in_words(numbers: list[int]) -> str:
    if len(numbers) == 1:
        return f"row {numbers[0]} is"
    known = set(numbers)
    firsts, lasts = ([number for number in numbers if number + step not in known] for step in (-1, 1))
    ranges = [f"{first} to {last}" if first != last else str(first) for first, last in zip(firsts, lasts, strict=True)]
    if len(ranges) > _RANGES_NAMED:
        return f"{len(numbers):,} rows from {numbers[0]} to {numbers[-1]} are"
    return f"the rows {', '.join(ranges)} are"
