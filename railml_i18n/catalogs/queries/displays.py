"""What passengers see of all texts at one time, summed up so that two times can be compared."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from ...model import STATION_KINDS, Context, Key, names_a_station
from ..catalog import Entry
from .rewordings import Element, Wording


class TextName(NamedTuple):
    """A text in one document. Keys play no part, so renumbering and a change of keys are no difference."""

    wording: Wording
    form: str
    station: str
    """The code, if the text names a station that has one."""
    document: str

    @classmethod
    def of(cls, key: Key, source: str, context: Context, document: str = "") -> "TextName":
        if context.kind not in STATION_KINDS:
            return cls(Wording(context.kind, source), key.field.form, "", document)
        station = context.code.removeprefix(context.register).strip() if names_a_station(key, source, context) else ""
        return cls(Wording("ocp", source), key.field.form, station, document)  # railML 3 calls it otherwise.


class Displays:
    """Counts the uses of each text, and for each language those that have each translation."""

    def __init__(self) -> None:
        self.uses: Counter[TextName] = Counter()
        self.translations: dict[str, Counter[tuple[TextName, str]]] = {}
        self.first_uses: dict[Wording, tuple[Key, Context]] = {}

    @classmethod
    def of_entries(cls, entries: Iterable[Entry], language: str) -> "Displays":
        """Take each approved translation as shown."""
        displays = cls()
        for entry in entries:
            name = displays.add_use(entry.key, entry.source, entry.context)
            if entry.is_approved:
                displays.in_language(language)[name, entry.translation] += 1
        return displays

    def add_use(self, key: Key, source: str, context: Context, document: str = "") -> TextName:
        name = TextName.of(key, source, context, document)
        self.uses[name] += 1
        self.first_uses.setdefault(name.wording, (key, context))
        return name

    def in_language(self, language: str) -> Counter[tuple[TextName, str]]:
        if language not in self.translations:
            self.translations[language] = Counter()
        return self.translations[language]

    def not_in(self, other: "Displays") -> dict[Wording, list[Element]]:
        """Return the texts that only these displays have, each with its element."""
        return {
            wording: [Element.of(*use)] for wording, use in self.first_uses.items() if wording not in other.first_uses
        }
