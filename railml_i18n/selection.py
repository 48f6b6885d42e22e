"""Choosing texts by element and field: `ocp`, `annotation/text`, `*/description`."""

import os
import re
from collections.abc import Iterable, Mapping, Sequence
from typing import Protocol, TypeVar

from .diagnostics import Diagnostic, RailmlI18nError, Unused, did_you_mean, quoted
from .model import Context, Key

_FIELD = r"[\w*-]+(?:\[[^\]]*\])?"


class HasPlace(Protocol):
    """A text of a document, or an entry of a catalog."""

    @property
    def key(self) -> Key: ...

    @property
    def context(self) -> Context: ...


Placed = TypeVar("Placed", bound=HasPlace)


class Selector:
    def __init__(self, spelling: str) -> None:
        if not re.fullmatch(rf"(?:[\w-]+|\*)(?:/{_FIELD})*", spelling):
            message = f"{quoted(spelling)} is not a choice of texts; write ELEMENT or ELEMENT/FIELD, such as ocp/name"
            raise RailmlI18nError("bad-selector", message)
        self.spelling = spelling
        self._kind = spelling.partition("/")[0]
        self._steps = [step for step in re.findall(_FIELD, spelling)[1:] if step != "*"]

    def matches(self, kind: str, field: str) -> bool:
        if self._kind not in ("*", kind):
            return False
        steps = re.findall(_FIELD, field)
        if steps[-1:] == ["value"]:
            steps.append("name")  # The deprecated additionalName keeps its name in `value`.
        elif steps[-1:] == ["description"] and "name" in steps:
            steps.remove("name")  # In `name#2/description`, name is the element and not the field.
        known = {*steps, *(step.partition("[")[0] for step in steps)}
        return known.issuperset(self._steps)


def _selectors_in(spellings: Iterable[str]) -> list[Selector]:
    lists = [spellings] if isinstance(spellings, str) else spellings
    return [Selector(part.strip()) for spelling in lists for part in spelling.split(",")]


class Selection:
    """The texts that `only` names, or all, less those that `exclude` names."""

    def __init__(self, only: Iterable[str] = (), exclude: Iterable[str] = ()) -> None:
        self._only, self._exclude = _selectors_in(only), _selectors_in(exclude)
        self.selectors = self._only + self._exclude
        self._decided: dict[tuple[str, str], bool] = {}

    def includes(self, kind: str, key: Key) -> bool:
        if not self.selectors:
            return True
        place = (kind, key.field.path)
        if place not in self._decided:
            wanted = not self._only or any(selector.matches(*place) for selector in self._only)
            self._decided[place] = wanted and not any(selector.matches(*place) for selector in self._exclude)
        return self._decided[place]

    def of(self, texts: Sequence[Placed]) -> Sequence[Placed]:
        if not self.selectors:
            return texts
        return [text for text in texts if self.includes(text.context.kind, text.key)]


class UnusedSelectors:
    """Finds the choices and limits that fit no text, which are most often typing mistakes."""

    def __init__(self, selectors: Sequence[Selector], file: str | os.PathLike[str]) -> None:
        self._selectors, self._file = selectors, str(file)
        self.places: set[tuple[str, str]] = set()

    def look_at(self, texts: Iterable[HasPlace]) -> "UnusedSelectors":
        self.places |= self.places_of(texts)
        return self

    def places_of(self, texts: Iterable[HasPlace]) -> set[tuple[str, str]]:
        """Return each kind of element and field that these texts have, if there is a selector to compare with them."""
        return {(text.context.kind, text.key.field.path) for text in texts} if self._selectors else set()

    def warnings(self) -> list[Diagnostic]:
        known = sorted({kind for kind, _ in self.places} | {f"{kind}/{field}" for kind, field in self.places})
        warnings: list[Diagnostic] = []
        for selector in self._selectors:
            if not any(selector.matches(*place) for place in self.places):
                message = f"{quoted(selector.spelling)} fits no text{did_you_mean(selector.spelling, known)}"
                warnings.append(Unused("warning", "unused-selector", message, self._file, subject=selector.spelling))
        return warnings


class LengthLimits:
    """Display limits by selector. Where several fit a text, the smallest counts."""

    overrule_notes = False
    """Whether a text without a limit here has none, even if the notes of its entry give one."""

    def __init__(self, limits: Mapping[str, int] | None) -> None:
        self._limits = [(Selector(spelling), limit) for spelling, limit in (limits or {}).items()]
        self.selectors = [selector for selector, _ in self._limits]
        self._decided: dict[tuple[str, str], int | None] = {}

    def of(self, kind: str, key: Key) -> int | None:
        if not self._limits:
            return None
        place = (kind, key.field.path)
        if place not in self._decided:
            fitting = (limit for selector, limit in self._limits if selector.matches(*place))
            self._decided[place] = min(fitting, default=None)
        return self._decided[place]


class LimitsByKey(LengthLimits):
    """The limits that the documents of a shared folder put on its entries. The notes may have another document's."""

    overrule_notes = True

    def __init__(self, limits: Mapping[Key, int | None]) -> None:
        super().__init__(None)
        self._by_key = limits

    def of(self, kind: str, key: Key) -> int | None:
        return self._by_key.get(key)


def smaller_limit(one: int | None, other: int | None) -> int | None:
    return min(one, other) if one and other else one or other
