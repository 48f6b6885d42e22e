"""What a check is given, and what it gives back."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from ..diagnostics import Severity
from ..selection import LengthLimits
from .network import Network


@dataclass(frozen=True)
class Standards:
    """What one language's translations are held to. A glossary term has one or several allowed translations."""

    language: str
    limits: LengthLimits
    glossary: Mapping[str, tuple[str, ...]]
    network: Network


class Finding(NamedTuple):
    """An error is nearly certain, and anything that is a guess is a warning. `words` are those that differ."""

    severity: Severity
    code: str
    message: str
    words: tuple[str, ...] = ()


def warning(code: str, message: str, *words: str) -> Finding:
    return Finding("warning", code, message, words)
