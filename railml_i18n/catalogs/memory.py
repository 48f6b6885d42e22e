"""What all the memories and lists together have for one language."""

from dataclasses import dataclass, field
from typing import NamedTuple

from ..model import TextId
from .catalog import Entry


class Suggestion(NamedTuple):
    translation: str
    fuzzy_reason: str
    made_for: str
    """The source that the translation was made for."""


@dataclass(slots=True)
class Memory:
    entries: list[Entry] = field(default_factory=list)
    """One with the notes of a text approves that text. Others serve only as suggestions for similar texts."""
    suggestions: dict[TextId, Suggestion] = field(default_factory=dict)
    """What was found for a text, but cannot be approved."""

    def __bool__(self) -> bool:
        return bool(self.entries or self.suggestions)

    def add(self, other: "Memory") -> None:
        self.entries += other.entries
        self.suggestions = other.suggestions | self.suggestions
