"""What a check is given, and what it gives back."""

from dataclasses import dataclass
from typing import NamedTuple

from ..catalogs.history import History
from ..diagnostics import Severity
from ..linguistics.station_index import StationIndex
from ..linguistics.terms import Terms
from ..selection import LengthLimits


@dataclass(frozen=True)
class CheckSettings:
    """What one language's translations are checked against."""

    language: str
    limits: LengthLimits
    glossary: Terms
    stations: StationIndex
    history: History


class Fault(NamedTuple):
    """What a check has found. `words` are those that differ, for the review page to mark."""

    message: str
    words: tuple[str, ...] = ()
    is_guess: bool = False
    """A check for errors sets this where it is not certain, which makes the finding a warning."""

    @classmethod
    def about(cls, message: str, *words: str) -> "Fault":
        return cls(message, words)


class Finding(NamedTuple):
    """A fault, with the code and the severity that the list of checks gives it."""

    severity: Severity
    code: str
    message: str
    words: tuple[str, ...] = ()
