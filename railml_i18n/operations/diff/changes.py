"""The changes between two times, as `diff` gives them."""

import functools
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import NamedTuple

from ...catalogs.queries.differences import ChangeKind, TextDifference, differences
from ...catalogs.queries.displays import Displays
from ...catalogs.queries.rewordings import Wording, earlier_wordings
from ...model import Context, Key


@dataclass(frozen=True, slots=True)
class TextChange:
    """`before` and `after` are the translation, or None. `count` is the number of entries, or of uses in documents.

    `key` and `line` lead to one of the entries in the `catalog`, unless the text is gone. `error` says why a checked
    merge holds the new translation back, and `reason` why a merge writes none. That a text was reworded is a guess:
    the new one then has `old_source` and `old_translation`, and the one that is gone has `new_source`.
    """

    language: str
    source: str
    before: str | None
    after: str | None
    count: int
    kind: ChangeKind
    element: str
    catalog: str
    key: str | None
    line: int | None
    error: str | None
    reason: str | None = None
    old_source: str | None = None
    old_translation: str | None = None
    new_source: str | None = None


class ChangePlace(NamedTuple):
    """Where the catalogs have what a text shows now."""

    catalog: str
    key: str | None = None
    line: int | None = None
    error: str | None = None
    reason: str | None = None


class Found(NamedTuple):
    """A change, with the key and the context of one use of its text."""

    change: TextChange
    key: Key
    context: Context
    elsewhere: tuple[ChangePlace, ...]
    """The places of the same change in other documents."""

    def in_each_catalog(self) -> Iterator["Found"]:
        """Yield the change once for each folder that has it."""
        yield self
        for place in {own.catalog: own for own in self.elsewhere if own.catalog != self.change.catalog}.values():
            yield self._replace(change=replace(self.change, catalog=place.catalog, key=place.key, line=place.line))


class Comparison:
    def __init__(self, old: Displays, new: Displays) -> None:
        self._old, self._new = old, new

    @functools.cached_property
    def _earlier(self) -> dict[Wording, Wording]:
        return earlier_wordings(self._new.not_in(self._old), self._old.not_in(self._new))

    def changes_in(self, language: str, place_of: Callable[[TextDifference], ChangePlace | None]) -> Iterator[Found]:
        """Yield the changes of one language. `place_of` returns None for a text that needs no translation."""
        found = [(own, place) for own in differences(self._old, self._new, language) if (place := place_of(own))]
        gone = {own.name.wording: own.before for own, _ in found if own.kind == "gone"}
        later = {
            self._earlier[own.name.wording]: own.name.wording for own, _ in found if own.name.wording in self._earlier
        }
        for difference, place in found:
            wording = difference.name.wording
            earlier = self._earlier.get(wording)
            key, context = (self._old if difference.kind == "gone" else self._new).first_uses[wording]
            change = TextChange(
                language,
                wording.source,
                difference.before,
                difference.after,
                difference.uses,
                difference.kind,
                context.kind,
                *place,
                old_source=earlier.source if earlier else None,
                old_translation=gone.get(earlier) if earlier else None,
                new_source=later[wording].source if wording in later else None,
            )
            elsewhere = (place_of(difference._replace(name=name)) for name in difference.elsewhere)
            yield Found(change, key, context, tuple(filter(None, elsewhere)))
