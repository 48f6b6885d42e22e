"""Choosing texts by element and field: `ocp`, `annotation/text`, `*/description`."""

import re
from collections.abc import Collection, Iterable, Mapping, Sequence

from .diagnostics import Diagnostic, RailmlI18nError, did_you_mean, quoted
from .model import Field, Key, Text

_FIELD = r"[\w*-]+(?:\[[^\]]*\])?"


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


def _each(spellings: Iterable[str]) -> list[Selector]:
    lists = [spellings] if isinstance(spellings, str) else spellings
    return [Selector(part.strip()) for spelling in lists for part in spelling.split(",")]


class Selection:
    """The texts that `only` names, or all, less those that `exclude` names."""

    def __init__(self, only: Iterable[str] = (), exclude: Iterable[str] = ()) -> None:
        self._only, self._exclude = _each(only), _each(exclude)
        self._decided: dict[tuple[str, str], bool] = {}

    def includes(self, kind: str, key: Key) -> bool:
        if not self._only and not self._exclude:
            return True
        place = (kind, key.field.path)
        if place not in self._decided:
            wanted = not self._only or any(selector.matches(*place) for selector in self._only)
            self._decided[place] = wanted and not any(selector.matches(*place) for selector in self._exclude)
        return self._decided[place]

    def of(self, texts: Sequence[Text]) -> Sequence[Text]:
        if not self._only and not self._exclude:
            return texts
        return [text for text in texts if self.includes(text.context.kind, text.key)]

    def unmatched(self, texts: Iterable[Text], file: str) -> list[Diagnostic]:
        """A warning for each choice that fits no text, which is most often a typing mistake."""
        if not self._only and not self._exclude:
            return []
        return _unmatched(
            [*self._only, *self._exclude], {(text.context.kind, text.key.field.path) for text in texts}, file
        )


def _unmatched(selectors: Iterable[Selector], places: Collection[tuple[str, str]], file: str) -> list[Diagnostic]:
    known = sorted({kind for kind, _ in places} | {f"{kind}/{field}" for kind, field in places})
    unused = (each.spelling for each in selectors if not any(each.matches(*place) for place in places))
    messages = (f"{quoted(spelling)} fits no text{did_you_mean(spelling, known)}" for spelling in unused)
    return [Diagnostic("warning", "unused-selector", message, file) for message in messages]


class LengthLimits:
    """Display limits by selector. Where several fit a text, the smallest counts."""

    def __init__(self, limits: Mapping[str, int] | None) -> None:
        self._limits = [(Selector(spelling), limit) for spelling, limit in (limits or {}).items()]
        self._decided: dict[tuple[str, str], int | None] = {}

    def __bool__(self) -> bool:
        return bool(self._limits)

    def of(self, kind: str, field: Field) -> int | None:
        if not self._limits:
            return None
        place = (kind, field.path)
        if place not in self._decided:
            fitting = (limit for selector, limit in self._limits if selector.matches(*place))
            self._decided[place] = min(fitting, default=None)
        return self._decided[place]

    def unmatched(self, file: str) -> list[Diagnostic]:
        """A warning for each limit that fitted none of the texts asked about."""
        return _unmatched((selector for selector, _ in self._limits), self._decided, file)
