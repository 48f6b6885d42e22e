"""What a check is given, and what it gives back."""

from dataclasses import dataclass
from typing import NamedTuple

from ..diagnostics import Severity
from ..selection import LengthLimits
from .station_index import StationIndex
from .terms import Terms


@dataclass(frozen=True)
class CheckSettings:
    """What one language's translations are held to."""

    language: str
    limits: LengthLimits
    glossary: Terms
    stations: StationIndex


class Finding(NamedTuple):
    """An error is nearly certain, and anything that is a guess is a warning. `words` are those that differ."""

    severity: Severity
    code: str
    message: str
    words: tuple[str, ...] = ()


def warning(code: str, message: str, *words: str) -> Finding:
    return Finding("warning", code, message, words)
