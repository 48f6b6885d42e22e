"""Finding runs of translations that fit a neighbour's source better than their own. It knows no language.

The fit of a pair is a rough logarithm of odds. Its weights were chosen on the notices that docs/exchange.md names.
"""

import math
import operator
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from anyascii import anyascii

OFFSETS = (1, -1, 2, -2)

_SURE = 6.5
"""The gain in fit from which a run is in doubt."""
_BESIDE_A_GAP = 3.5
"""What is added for an empty cell at the place where a slip would leave one."""
_SHARE_TYPED = 0.05
"""With fewer of a sheet's rows typed, an empty cell is no sign of anything."""
_MOST_FOR_ONE_ROW = 4.0
_MARGIN = 2.5
"""A run is widened by rows that speak against it by less than this, because its ends are never certain."""

_NUMBER = re.compile(r"\d+")
_TRIGRAM = re.compile(r"(?=([^\W\d]{3}))")


class RowRun(NamedTuple):
    """The translations in `rows` belong to the sources that are `offset` rows further down."""

    rows: range
    offset: int


class _Traits(NamedTuple):
    length: float
    """Its logarithm."""
    spread: float
    """How far a translation's length may stray from it. Short texts vary more than long ones."""
    numbers: frozenset[str]
    trigrams: frozenset[str]
    has_stop: bool


def _traits_of(text: str) -> _Traits:
    in_latin_letters = anyascii(text).lower()  # Then names and digits can be compared across scripts.
    numbers = frozenset(number.lstrip("0") for number in _NUMBER.findall(in_latin_letters)) - {""}
    trigrams = frozenset(_TRIGRAM.findall(in_latin_letters))
    length = len(text) + 2
    return _Traits(
        math.log(length), 0.045 + 3.6 / length, numbers, trigrams, text.rstrip().endswith((".", "。", "!", "?", "！"))
    )


def _fit(source: _Traits, translation: _Traits, usual_ratio: float) -> float:
    fit = -2.0 * math.log1p((translation.length - source.length - usual_ratio) ** 2 / source.spread)
    if source.numbers != translation.numbers:
        fit -= 3.0 * len(source.numbers ^ translation.numbers) / len(source.numbers | translation.numbers)
    if shared := len(source.trigrams & translation.trigrams):
        fit += 7.0 * math.sqrt(2 * shared / (len(source.trigrams) + len(translation.trigrams) + 6))
    return fit - 0.7 * (source.has_stop != translation.has_stop)


def misplaced_runs(sources: Sequence[str], translations: Sequence[str]) -> Iterator[RowRun]:
    """Yield the runs that have slipped. A translation is "" in an empty row, and a source is "" below the table."""
    traits = {text: _traits_of(text) for text in {*sources, *translations} if text}
    typed = [(source, text) for source, text in zip(sources, translations, strict=True) if source and text]
    if not typed:
        return
    # A slip leaves this as it is.
    usual_ratio = sum(traits[text].length - traits[source].length for source, text in typed) / len(typed)
    fits: dict[tuple[str, str], float] = {}

    def fits_with(offset: int) -> Iterator[float]:
        padded = [""] * -offset + list(sources[max(offset, 0) :]) + [""] * offset
        for pair in zip(padded, translations, strict=False):
            if (fit := fits.get(pair)) is None:
                source, text = pair
                fit = fits[pair] = (
                    _fit(traits[source], traits[text], usual_ratio) if source and text else -_SURE * bool(text)
                )
            yield fit

    own = list(fits_with(0))
    gap_gain = _BESIDE_A_GAP if len(typed) >= _SHARE_TYPED * len(sources) else 0.0
    for offset in OFFSETS:
        gains = [
            gain if -_MOST_FOR_ONE_ROW < gain < _MOST_FOR_ONE_ROW else math.copysign(_MOST_FOR_ONE_ROW, gain)
            for gain in map(operator.sub, fits_with(offset), own)
        ]
        for run in _runs_in(gains, translations, offset, gap_gain):
            yield RowRun(_widened(run, gains, translations), offset)


def _runs_in(gains: Sequence[float], translations: Sequence[str], offset: int, gap_gain: float) -> Iterator[range]:
    """Yield the runs whose gains add up to enough. Texts that moved down leave a gap above them, and the reverse."""
    start, total, best, best_end = 0, 0.0, 0.0, 0
    for row, gain in enumerate([*gains, -math.inf]):
        if row < len(gains) and not translations[row]:
            continue
        head_start = gap_gain if offset < 0 and row and not translations[row - 1] else 0.0
        if total <= head_start or total < best - _SURE or row == len(gains):
            if best >= _SURE:
                yield range(start, best_end)
            start, total, best = row, head_start, 0.0
        total += gain
        is_before_a_gap = offset > 0 and row + 1 < len(gains) and not translations[row + 1]
        if total + gap_gain * is_before_a_gap > best:
            best, best_end = total + gap_gain * is_before_a_gap, row + 1


def _widened(run: range, gains: Sequence[float], translations: Sequence[str]) -> range:
    def last_of(rows: range) -> int:
        loss, last = 0.0, rows.start - rows.step
        for row in rows:
            if not translations[row] or (loss := loss - gains[row]) > _MARGIN:
                break
            last = row
        return last

    return range(last_of(range(run.start - 1, -1, -1)), last_of(range(run.stop, len(gains))) + 1)
