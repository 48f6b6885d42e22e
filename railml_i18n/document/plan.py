"""Deciding which language entries of a document to add, change or remove.

An entry here is an element such as `additionalName` or `text`, and not an entry of a catalog.
"""

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from operator import attrgetter

from ..model import Text, is_blank
from .markup import SPAN, Edit, Markup, NewEntry
from .nodes import Member
from .series import Series
from .versions import CONTENT

_LANGUAGE = attrgetter("language")


@dataclass(slots=True)
class LanguagePlan:
    """What a merge does for one language. `held_back` gives each text's reason."""

    added: int = 0
    updated: int = 0
    unchanged: int = 0
    pruned: int = 0
    held_back: list[tuple[Text, str]] = field(default_factory=list)
    repeated: set[Text] = field(default_factory=set)
    """Untyped names that are not written, because another one says the same."""
    kept: set[Member] = field(default_factory=set)
    """Entries that should go, and cannot without losing a later one that no catalog has."""


class Plan:
    """The changes of all languages. Deciding reads no file; only `edits` looks at the markup."""

    def __init__(self) -> None:
        self._additions: dict[Member, list[NewEntry]] = {}
        self._changes: dict[Member, dict[str, str]] = {}
        self._removals: dict[Member, None] = {}
        self._duplicates: list[Member] = []
        """Entries whose texts an edition has moved into their owner's attributes."""
        self._insertions: dict[Member, list[NewEntry]] = {}
        """Untyped names that go before one of a later source."""
        self._fronts: dict[Series, Sequence[Member | NewEntry]] = {}

    def add_language(
        self,
        all_series: Iterable[Series],
        language: str,
        approved: Mapping[Text, str],
        unwanted: Collection[tuple[Member, int]] = (),
    ) -> LanguagePlan:
        """Plan `approved` translations, and the removal of the `unwanted` fields (by member and index)."""
        outcome = LanguagePlan()
        for series in all_series:
            if series.language == language:
                continue
            texts = series.texts
            first = approved.get(texts[0]) if texts[0] else None
            if first and len(series.sources) == 1 and language not in series.others:
                # By far the most series: one source with a translated name, and nothing in this language yet.
                second = approved.get(texts[1], "") if len(texts) > 1 and texts[1] else ""
                entry = NewEntry(language, series.sources[0], (first, second) if len(texts) > 1 else (first,))
                self._additions.setdefault(series.last, []).append(entry)
                outcome.added += 2 if second else 1
            elif unwanted or any(map(approved.__contains__, texts)):
                self._add_series(series, language, approved, unwanted, outcome)
        return outcome

    def entries_of(self, series: Series, language: str) -> list[tuple[int, Member | NewEntry]]:
        """Return what a series will have in a language, each with the index of its source."""
        present = enumerate(series.others.get(language, ()))
        entries: list[tuple[int, Member | NewEntry]] = [
            (index, member) for index, member in present if member and member not in self._removals
        ]
        added = (entry for listed in self._lists_of(series) for entry in listed if entry.language == language)
        entries += ((series.sources.index(entry.model), entry) for entry in added if entry.model in series.sources)
        return sorted(entries, key=lambda pair: pair[0])

    def _lists_of(self, series: Series) -> list[list[NewEntry]]:
        return [self._additions.get(series.last, []), *(self._insertions.get(member, []) for member in series.members)]

    def change(self, member: Member, field: str, text: str) -> None:
        self._changes.setdefault(member, {})[field] = text

    def add_original(self, head: Member, entry: NewEntry) -> None:
        self._additions.setdefault(head, []).append(entry)

    def drop_duplicate(self, series: Series, entry: Member | NewEntry) -> None:
        """Drop an entry whose texts now stand elsewhere. It stays if it contains anything besides them."""
        if isinstance(entry, Member):
            self._duplicates.append(entry)
        else:
            self._drop(series, entry)

    def _drop(self, series: Series, entry: Member | NewEntry) -> None:
        if isinstance(entry, Member):
            self._removals[entry] = None
        else:
            next(listed for listed in self._lists_of(series) if entry in listed).remove(entry)

    def put_first(self, series: Series, entries: Sequence[Member | NewEntry]) -> None:
        self._fronts[series] = entries

    def edits(self, markup: Markup) -> list[Edit]:
        self._removals |= dict.fromkeys(filter(markup.holds_only_texts, self._duplicates))
        fronts = [edit for series, entries in self._fronts.items() for edit in self._front(series, entries, markup)]
        edits: list[Edit] = []
        for last, entries in self._additions.items():
            if entries:
                edits.append(markup.add(last, sorted(entries, key=_LANGUAGE) if len(entries) > 1 else entries))
                entries.clear()  # The edits can use the memory.
        # In document order, as the markup is read through a small window.
        for member in sorted(self._changes.keys() - self._removals.keys(), key=attrgetter("start")):
            edits += self._changed(member, markup)
        # Where two edits meet, what follows one element comes before what goes in front of the next.
        edits += [*fronts, *(markup.put_before(*insertion) for insertion in self._insertions.items() if insertion[1])]
        edits += map(markup.remove, self._removals)
        edits.sort(key=SPAN)
        return edits

    def _changed(self, member: Member, markup: Markup) -> list[Edit]:
        return [
            edit for field, text in self._changes.get(member, {}).items() for edit in markup.change(member, field, text)
        ]

    def _front(self, series: Series, entries: Sequence[Member | NewEntry], markup: Markup) -> list[Edit]:
        others = [
            member
            for member in series.members
            if member not in self._removals and not any(member is entry for entry in entries)
        ]
        first = min(others, key=attrgetter("start"), default=None)
        if first is None or all(isinstance(entry, Member) and entry.start < first.start for entry in entries):
            return []
        moved = [
            markup.edited(entry, self._changed(entry, markup)) if isinstance(entry, Member) else entry
            for entry in entries
        ]
        for entry in entries:
            self._drop(series, entry)
        return [markup.put_before(first, moved)]

    def _add_names(self, series: Series, language: str, positions: list["_Position"], outcome: LanguagePlan) -> None:
        """Plan the untyped names of a series.

        Untyped names name one thing: none waits for another, and none is written twice.
        """
        written = [
            position for position in positions if position.member and position.is_possible and position.is_needed
        ]
        for position in sorted(positions, key=lambda position: position.values.count("")):
            is_new = position.is_possible and position.is_needed and not position.member
            if is_new and not any(_adds_nothing_to(position.values, other.values) for other in written):
                written.append(position)
        last = max(map(positions.index, written), default=0)
        for index, position in enumerate(positions):
            # A copy of an earlier number keeps the order for whoever has no catalog to pair the names by.
            is_filler = not position.is_needed and index < last
            if position.is_possible and (is_filler or (position.is_needed and position in written)):
                following = next(
                    (later.member for later in positions[index:] if later.member and later in written), None
                )
                self._write(series, language, position, outcome, following)
            elif position.is_possible and position.is_needed:
                outcome.unchanged += len(position.translated) - position.translated.count(None)
                outcome.repeated.update(filter(None, position.translated))
            elif position.member and position.is_irreplaceable:
                outcome.kept.add(position.member)
            else:
                self._leave_out(position, "its name", outcome)

    def _leave_out(self, position: "_Position", lacking: str, outcome: LanguagePlan) -> None:
        if position.member:
            outcome.pruned += position.pruned
            if position.member.is_recorded:
                self.change(position.member, CONTENT, "")  # The recording is not ours to remove.
            else:
                self._removals[position.member] = None
        outcome.held_back += ((text, f"{lacking} is not translated") for text in position.translated if text)

    def _add_series(
        self,
        series: Series,
        language: str,
        approved: Mapping[Text, str],
        unwanted: Collection[tuple[Member, int]],
        outcome: LanguagePlan,
    ) -> None:
        present = series.others.get(language, ())
        positions = [
            _Position(series, index, present[index] if index < len(present) else None, approved, unwanted)
            for index in range(max(len(series.sources), len(present)))
        ]
        if not series.is_list:
            self._add_names(series, language, positions, outcome)
            return
        # Position is all that pairs an entry with its source, so the entries of a language can have no gap.
        gap = next((index for index, position in enumerate(positions) if not position.is_possible), len(positions))
        if any(position.is_irreplaceable for position in positions[gap:]):
            outcome.kept.update(position.member for position in positions if position.member and position.pruned)
            self._add_series(series, language, approved, (), outcome)
            return
        end = max((index + 1 for index, position in enumerate(positions[:gap]) if position.is_needed), default=0)
        for position in positions[:end]:
            self._write(series, language, position, outcome)
        for index, position in enumerate(positions[end:], end):
            self._leave_out(position, "its name" if index == gap else "an earlier text of the same element", outcome)

    def _write(
        self,
        series: Series,
        language: str,
        position: "_Position",
        outcome: LanguagePlan,
        following: Member | None = None,
    ) -> None:
        outcome.pruned += position.pruned
        if position.member is None:
            assert position.source is not None
            listed = (
                self._insertions.setdefault(following, []) if following else self._additions.setdefault(series.last, [])
            )
            listed.append(NewEntry(language, position.source, position.values))
            outcome.added += len(position.translated) - position.translated.count(None)
            return
        for name, text, old, new in zip(
            series.form.fields, position.translated, position.member.values, position.values, strict=True
        ):
            if old != new:
                self.change(position.member, name, new)
            if text and old == new:
                outcome.unchanged += 1
            elif text and is_blank(old):
                outcome.added += 1
            elif text:
                outcome.updated += 1


def _adds_nothing_to(values: Sequence[str], written: Sequence[str]) -> bool:
    return all(value in ("", other) for value, other in zip(values, written, strict=True))


class _Position:
    """One position of a series in one language: what stands there now, and what should."""

    def __init__(
        self,
        series: Series,
        index: int,
        member: Member | None,
        approved: Mapping[Text, str],
        unwanted: Collection[tuple[Member, int]],
    ) -> None:
        form, texts = series.form, series.texts_at(index)
        self.source = series.sources[index] if index < len(series.sources) else None
        self.member = member
        """The entry that stands here now."""
        self.values = list(member.values) if member else [""] * len(form.fields)
        """What each field should contain."""
        self.translated: list[Text | None] = [None] * len(form.fields)
        """The text of each field that gets an approved translation."""
        self.pruned = 0
        self.is_irreplaceable = False
        """Whether pruning the entry would lose a text that no catalog has."""
        self._set_fields(texts, approved, unwanted)

        is_kept = member is not None and not self.pruned
        self.is_needed = is_kept or any(self.values)
        """Whether an entry should stand here for its own sake, and not only to keep later ones in their places."""
        self.is_possible = True
        """Whether an entry can stand here: it has the field that railML requires."""
        is_left_alone = is_kept and not any(self.translated)
        is_incomplete = not any(self.values) or (form.required is not None and not self.values[0])
        if is_incomplete and not is_left_alone:
            self.is_possible = self._copy_wordless_source(texts, form.required is not None) or is_kept

    def _set_fields(
        self, texts: Sequence[Text | None], approved: Mapping[Text, str], unwanted: Collection[tuple[Member, int]]
    ) -> None:
        for field_index, value in enumerate(self.values):
            text = texts[field_index] if texts else None
            if text is not None and (translation := approved.get(text)) is not None:
                self.values[field_index] = translation
                self.translated[field_index] = text
            elif self.member and (self.member, field_index) in unwanted:
                self.values[field_index] = ""
                self.pruned += 1
            elif unwanted and value and not (self.source and value == self.source.values[field_index]):
                self.is_irreplaceable = True

    def _copy_wordless_source(self, texts: Sequence[Text | None], requires_first_field: bool) -> bool:
        """Fill the entry from its source, and return whether that was possible.

        A code or a text without a letter needs no translation, so it is copied where an entry has to stand.
        """
        if self.source is None:
            return False
        copied = self.source.values[:1] if requires_first_field or any(self.values) else self.source.values
        if any(text.has_words for text in texts[: len(copied)] if text):
            return False
        self.values[: len(copied)] = copied
        return True
