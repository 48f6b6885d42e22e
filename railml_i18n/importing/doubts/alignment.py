"""Finding runs of translations that fit the sources of other rows better than their own.

A row's gain is how much better the other source fits. One row proves nothing, so the gains of a run are added up.
"""

import functools
import math
import operator
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from .fit import Fits

OFFSETS = (1, -1, 2, -2)

_SURE = 6.5
"""The gain from which a run is in doubt."""
_BESIDE_A_GAP = 3.5
"""What is added for an empty cell at the place where a slip would leave one."""
_SHARE_TYPED = 0.05
"""With fewer of a sheet's rows typed, an empty cell is no sign of anything."""
_BY_CHANCE = 1.5
"""What is taken off for a source that was picked from the whole sheet, where some source always fits a little."""
_MOST_FOR_ONE_ROW = 4.0
_MARGIN = 2.5
"""A run is widened by rows that speak against it by less than this, because its ends are never certain."""


class RowRun(NamedTuple):
    """The translations in `rows` belong to the sources `offset` rows further down, or with None to rows anywhere."""

    rows: range
    offset: int | None
    gain: float


def misplaced_runs(sources: Sequence[str], translations: Sequence[str]) -> list[RowRun]:
    """Return the runs that have slipped. A translation is "" in an empty row, and a source is "" below the table."""
    typed = [(source, text) for source, text in zip(sources, translations, strict=True) if source and text]
    if not typed:
        return []
    fits = Fits({*sources} - {""}, {*translations} - {""}, typed)
    translation_of = defaultdict(str, typed)

    @functools.cache
    def fit(source: str, text: str) -> float:
        return fits.between(source, text) if source and text else -_SURE

    @functools.cache
    def gain_anywhere(source: str, text: str) -> float:
        """A source that has as good a translation already is no better place, as with two notices that are alike."""
        others = fits.likely_sources(text, besides=source) if source and text else ()
        gains = (fit(other, text) - max(fit(source, text), fit(other, translation_of[other])) for other in others)
        return max(gains, default=0.0) - _BY_CHANCE

    own = list(map(fit, sources, translations))
    gap_gain = _BESIDE_A_GAP if len(typed) >= _SHARE_TYPED * len(sources) else 0.0
    runs = list(_runs_in(map(gain_anywhere, sources, translations), translations, None, 0.0))
    for offset in OFFSETS:
        neighbours = [""] * -offset + list(sources[max(offset, 0) :]) + [""] * offset
        gains = map(operator.sub, map(fit, neighbours, translations), own)
        runs += _runs_in(gains, translations, offset, gap_gain)
    return _joined(runs)


def _runs_in(
    full_gains: Iterable[float], translations: Sequence[str], offset: int | None, gap_gain: float
) -> Iterator[RowRun]:
    """Yield the runs whose gains add up to enough. Texts that moved down leave a gap above them, and the reverse."""
    gains = [gain if abs(gain) < _MOST_FOR_ONE_ROW else math.copysign(_MOST_FOR_ONE_ROW, gain) for gain in full_gains]
    gap_above, gap_below = (gap_gain, 0.0) if offset and offset < 0 else (0.0, gap_gain)
    start, total, best, best_end = 0, 0.0, 0.0, 0
    for row, gain in enumerate([*gains, -math.inf]):
        if row < len(gains) and not translations[row]:
            continue
        head_start = gap_above if row and not translations[row - 1] else 0.0
        if total <= head_start or total < best - _SURE or row == len(gains):
            if best >= _SURE:
                yield RowRun(_widened(range(start, best_end), gains, translations), offset, best)
            start, total, best = row, head_start, 0.0
        total += gain
        for_a_gap = gap_below if row + 1 < len(gains) and not translations[row + 1] else 0.0
        if total + for_a_gap > best:
            best, best_end = total + for_a_gap, row + 1


def _widened(run: range, gains: Sequence[float], translations: Sequence[str]) -> range:
    def last_of(rows: range) -> int:
        loss, last = 0.0, rows.start - rows.step
        for row in rows:
            if not translations[row] or (loss := loss - gains[row]) > _MARGIN:
                break
            last = row
        return last

    return range(last_of(range(run.start - 1, -1, -1)), last_of(range(run.stop, len(gains))) + 1)


def _joined(runs: Iterable[RowRun]) -> list[RowRun]:
    """Runs that overlap are one accident, which the run with the highest gain explains best."""
    blocks: list[RowRun] = []
    for run in sorted(runs, key=lambda run: run.rows.start):
        if blocks and run.rows.start < (last := blocks[-1]).rows.stop:
            rows = range(last.rows.start, max(last.rows.stop, run.rows.stop))
            blocks[-1] = (run if run.gain > last.gain else last)._replace(rows=rows)
        else:
            blocks.append(run)
    return blocks
