"""Deciding which entries of a document to add, change or remove for one language."""

from collections.abc import Collection, Iterable, Mapping
from dataclasses import dataclass, field
from operator import attrgetter

from ..model import Text, is_blank
from .markup import Edit, Markup, NewEntry
from .nodes import Member
from .series import Series


@dataclass(slots=True)
class Outcome:
    """What a merge does for one language. `held_back` gives each text's reason."""

    added: int = 0
    updated: int = 0
    unchanged: int = 0
    pruned: int = 0
    held_back: list[tuple[Text, str]] = field(default_factory=list)
    kept: set[Member] = field(default_factory=set)
    """Entries that should go, and cannot without losing a later one that no catalog has."""


class Plan:
    """The changes of all languages. Deciding reads no file; only `edits` looks at the markup."""

    def __init__(self) -> None:
        self._additions: dict[Member, list[NewEntry]] = {}
        self._changes: list[tuple[Member, str, str]] = []
        self._removals: list[Member] = []

    def add_language(
        self,
        all_series: Iterable[Series],
        language: str,
        approved: Mapping[Text, str],
        unwanted: Collection[tuple[Member, int]] = (),
    ) -> Outcome:
        """Plan `approved` translations, and the removal of the `unwanted` fields (by member and place)."""
        outcome = Outcome()
        for series in all_series:
            if series.language != language and (unwanted or any(map(approved.__contains__, series.texts))):
                self._add_series(series, language, approved, unwanted, outcome)
        return outcome

    def edits(self, markup: Markup) -> list[Edit]:
        edits = []
        # In document order, so that the markup is read once from front to back.
        for last in sorted(self._additions, key=attrgetter("start")):
            entries = self._additions.pop(last)
            entries.sort(key=attrgetter("language"))
            edits.append(markup.add(last, entries))
        for member, name, text in sorted(self._changes, key=lambda change: change[0].start):
            edits += markup.change(member, name, text)
        edits += map(markup.remove, self._removals)
        edits.sort(key=attrgetter("start", "end"))
        return edits

    def _add_series(
        self,
        series: Series,
        language: str,
        approved: Mapping[Text, str],
        unwanted: Collection[tuple[Member, int]],
        outcome: Outcome,
    ) -> None:
        present = series.others.get(language, ())
        if not present and len(series.sources) == 1 and series.texts[0] in approved:
            # By far the most series: one source with a translated name, and nothing in this language yet.
            values = [approved.get(text, "") if text else "" for text in series.texts]
            self._additions.setdefault(series.last, []).append(NewEntry(language, series.sources[0], values))
            outcome.added += len(values) - values.count("")
            return
        rows = [
            _Row(series, index, present[index] if index < len(present) else None, approved, unwanted)
            for index in range(max(len(series.sources), len(present)))
        ]
        # Position is all that pairs an entry with its source, so the entries of a language can have no gap.
        gap = next((index for index, row in enumerate(rows) if not row.is_possible), len(rows))
        if any(row.is_irreplaceable for row in rows[gap:]):
            outcome.kept.update(row.member for row in rows if row.member and row.pruned)
            self._add_series(series, language, approved, (), outcome)
            return
        end = max((index + 1 for index, row in enumerate(rows[:gap]) if row.is_needed), default=0)
        for row in rows[:end]:
            self._write(series, language, row, outcome)
        for index, row in enumerate(rows[end:], end):
            if row.member:
                self._removals.append(row.member)
                outcome.pruned += row.pruned
            reason = "its name" if index == gap else "an earlier text of the same element"
            outcome.held_back += ((text, f"{reason} is not translated") for text in row.translated if text)

    def _write(self, series: Series, language: str, row: "_Row", outcome: Outcome) -> None:
        outcome.pruned += row.pruned
        if row.member is None:
            assert row.source is not None
            self._additions.setdefault(series.last, []).append(NewEntry(language, row.source, row.values))
            outcome.added += len(row.translated) - row.translated.count(None)
            return
        for name, text, old, new in zip(series.form.fields, row.translated, row.member.values, row.values, strict=True):
            if old != new:
                self._changes.append((row.member, name, new))
            if text and old == new:
                outcome.unchanged += 1
            elif text and is_blank(old):
                outcome.added += 1
            elif text:
                outcome.updated += 1


class _Row:
    """One position of a series in one language: what stands there now, and what should."""

    __slots__ = ("is_irreplaceable", "is_needed", "is_possible", "member", "pruned", "source", "translated", "values")

    def __init__(
        self,
        series: Series,
        index: int,
        member: Member | None,
        approved: Mapping[Text, str],
        unwanted: Collection[tuple[Member, int]],
    ) -> None:
        form = series.form
        source = series.sources[index] if index < len(series.sources) else None
        self.source, self.member = source, member
        self.values = list(member.values) if member else [""] * len(form.fields)
        self.translated: list[Text | None] = [None] * len(form.fields)
        self.pruned = 0
        self.is_irreplaceable = False
        for place, text in enumerate(series.texts_at(index) or self.translated[:]):
            if text is not None and (translation := approved.get(text)) is not None:
                self.values[place] = translation
                self.translated[place] = text
            elif member and (member, place) in unwanted:
                self.values[place] = ""
                self.pruned += 1
            elif unwanted and self.values[place] and not (source and self.values[place] == source.values[place]):
                self.is_irreplaceable = True

        stays = member is not None and not self.pruned
        has_text = any(self.values)
        self.is_needed = stays or has_text
        self.is_possible = True
        lacks_required = form.required is not None and not self.values[0]
        if (lacks_required or not has_text) and not (stays and not any(self.translated)):
            # A code or a text without a letter needs no translation, so it is copied where an entry has to stand.
            needed = (source.values[:1] if has_text or form.required is not None else source.values) if source else ()
            if needed and not any(text.has_words for text in series.texts_at(index)[: len(needed)] if text):
                self.values[: len(needed)] = needed
            elif not stays:
                self.is_possible = False
