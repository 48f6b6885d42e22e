"""What all the memories and lists together have for one language."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from ..model import TextId
from .catalog import Entry


class Suggestion(NamedTuple):
    translation: str
    fuzzy_reason: str
    made_for: str
    """The source that the translation was made for."""


class Offered(NamedTuple):
    translation: str
    text_id: TextId | None = None
    """None where it is offered for any similar text."""


Uptake = Mapping[Offered, bool]
"""The offered translations that a catalog has, and whether each is approved there."""


@dataclass(slots=True)
class Memory:
    entries: list[Entry] = field(default_factory=list)
    """One with the notes of a text approves that text. Others serve only as suggestions for similar texts."""
    suggestions: dict[TextId, Suggestion] = field(default_factory=dict)
    """What was found for a text, but cannot be approved."""
    has_station_list: bool = False
    """Whether a list with codes and names in this language was read. Only then can a name be missing from it."""

    def __bool__(self) -> bool:
        return bool(self.entries or self.suggestions)

    def add(self, other: "Memory") -> None:
        self.entries += other.entries
        self.suggestions = other.suggestions | self.suggestions
        self.has_station_list |= other.has_station_list

    def uptake_by(self, entries: Iterable[Entry]) -> Uptake:
        translations = {each.translation for each in self.entries} | {
            each.translation for each in self.suggestions.values()
        }
        uptake: dict[Offered, bool] = {}
        for entry in entries if translations else ():
            if entry.translation in translations and not entry.is_obsolete:
                for offered in (Offered(entry.translation), Offered(entry.translation, entry.text_id)):
                    uptake[offered] = uptake.get(offered, False) or entry.is_approved
        return uptake
