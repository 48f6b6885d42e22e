"""Finding a document's texts in a list or memory, one record at a time, and keeping only what can serve.

A list approves a name only for the station with the same code and the same name. All else is a suggestion, which says
why it is no more than that.
"""

from collections.abc import Hashable, Iterable, Iterator
from typing import NamedTuple

from ..catalogs.catalog import Entry
from ..catalogs.checksums import checksum_of
from ..catalogs.memory import Memory, Offered, Suggestion
from ..catalogs.origin import Objection, State
from ..diagnostics import Diagnostic, quoted
from ..formats.records import PLAIN_NAME, Direction, Listing, Record, direction_in
from ..formats.rows import Row
from ..importing.damage import damage_of
from ..languages.fit import Fit, fit
from ..model import FULL, Key, TextId
from .account import RowTally
from .statuses import is_final, is_forbidden
from .wanted import WantedTexts, as_number, codes_of

NO_SUCH_TEXT = "the document has no such text"
_LONGEST_ABBREVIATION = 5


class _Find(NamedTuple):
    """A record that has something for one text."""

    record: Record
    number: int
    """The record's place in the file. Several can share a line."""
    translation: str
    direction: Direction
    has_name: bool
    listed_code: str = ""
    """The record's code, if it is that of the station."""
    score: float = 100


class Recall:
    """Collects what one file has for one language."""

    def __init__(self, wanted: WantedTexts, language: str, listing: Listing, file: str) -> None:
        self._wanted, self._language, self._listing, self._file = (
            wanted,
            language,
            listing,
            listing.file_of_lines or file,
        )
        self._sources = [source for source in wanted.languages if source != language]
        self.tally = RowTally()
        self.diagnostics: list[Diagnostic] = []
        self._finds: dict[TextId, dict[Hashable, _Find]] = {}
        self._similar: dict[str, _Find] = {}
        self._own_units: dict[Hashable, tuple[int, Entry]] = {}
        self._codes_by_number: dict[str, set[str]] = {}
        self._lines_of_finds: dict[int, int] = {}
        self._deprecated: dict[Offered, Entry] = {}
        self._has_the_language = False

    def take(self, record: Record, number: int) -> None:
        """Keep a record if it can serve, or else count why it is left out."""
        for code in record.codes:
            self._codes_by_number.setdefault(as_number(code), set()).add(code)
        reasons = [self._take_for(source, record, number) for source in self._sources] if not record.fault else []
        if "" in reasons:
            self._lines_of_finds[number] = record.line
        else:
            self.tally.leave_out("it is damaged" if record.fault else min(reasons, default=NO_SUCH_TEXT), record.line)

    def _take_for(self, source_language: str, record: Record, number: int) -> str:
        """Look a record up among the texts of one source language. Return why it has nothing for them, or ""."""
        direction = self._direction(record, source_language)
        if direction is None:
            return f"there is no text in {self._language}"
        self._has_the_language |= direction.fit >= Fit.HOME
        translation, names = record.texts[direction.target], self._names(record, direction)
        find = _Find(record, number, translation, direction, has_name=True)
        if is_forbidden(record.status_in(direction.target)):
            self._note_as_deprecated(self._finds_in(find, names, source_language))
            return "its status forbids it"
        if record.notes and direction.fit >= Fit.HOME and names and names[0] in self._wanted.all_sources:
            return self._damage(find, names[0]) or self._keep_own_unit(find, names[0])
        if finds := dict(self._finds_in(find, names, source_language)):
            return self._damage(find, next(iter(finds)).source) or self._keep(finds)
        similar = self._wanted.similar_to(names[0]) if names else None
        if similar is None:
            return NO_SUCH_TEXT
        find, best = find._replace(score=similar.score), self._similar.get(similar.text)
        if best and (best.score, best.record.date) >= (find.score, record.date):
            return "another is newer or fits better"
        if not (damage := self._damage(find, names[0])):
            self._similar[similar.text] = find
        return damage

    def _direction(self, record: Record, source_language: str) -> Direction | None:
        direction = direction_in(tuple(record.texts), source_language, self._language)
        main_language = self._wanted.languages[0]
        has_main_name = PLAIN_NAME in record.texts and self._listing.has_plain_names_in_main_language
        if direction is None and has_main_name and source_language != main_language:
            # For a text in a second source language, the plain name is its translation into the main one.
            sources = tuple(tag for tag in record.texts if tag != PLAIN_NAME and fit(tag, source_language))
            if sources and fit(main_language, self._language) == Fit.SAME:
                return Direction(sources, PLAIN_NAME, Fit.SAME)
        return direction

    def _names(self, record: Record, direction: Direction) -> list[str]:
        """Return the record's source texts. OpenStreetMap puts several into one cell, with semicolons."""
        names = [record.texts[tag] for tag in direction.sources]
        parts = [part for name in names if self._listing.is_list and ";" in name for part in name.split(";")]
        return names + parts

    def _finds_in(self, find: _Find, names: list[str], source_language: str) -> Iterator[tuple[TextId, _Find]]:
        codes = {meant: code for code in find.record.codes if (meant := self._wanted.code_meant_by(code))}
        named = [entry for entry in self._wanted.named(names) if entry.text_id.language == source_language]
        listed_codes = [next((codes[code] for code in sorted(codes_of(own)) if code in codes), "") for own in named]
        for entry, code in zip(named, listed_codes, strict=True):
            is_a_namesakes_row = any(listed_codes) and not code and bool(codes_of(entry))
            if not is_a_namesakes_row:
                yield entry.text_id, find._replace(listed_code=code)
        stations_named = {entry.text_id.station for entry in named}
        for meant, code in codes.items():
            for entry in self._wanted.with_code(meant):
                is_unnamed = entry.text_id.language == source_language and entry.text_id.station not in stations_named
                if is_unnamed and not _is_abbreviation(entry):
                    yield entry.text_id, find._replace(has_name=False, listed_code=code)

    def _note_as_deprecated(self, finds: Iterable[tuple[TextId, _Find]]) -> None:
        """Keep the names that a list takes back. As for an approval, it needs the station's code and the language."""
        for text_id, find in finds:
            if find.listed_code and find.direction.fit >= Fit.HOME:
                for name in find.translation.split(";"):
                    self._deprecated[Offered(name.strip(), text_id)] = self._wanted.by_text_id[text_id]

    def _damage(self, find: _Find, source: str) -> str:
        row = Row(Key(), source, find.translation, code_page="unknown" if self._listing.is_list else "")
        if not (problem := damage_of(row)):
            return ""
        message = f"not used: {problem.removesuffix('; start again from an export')}"
        self.diagnostics.append(Diagnostic("warning", "bad-text", message, self._file, find.record.line))
        return "its text is damaged"

    def _keep_own_unit(self, find: _Find, source: str) -> str:
        entry = Entry(Key(find.record.key), source, find.record.notes)
        entry.put(State.REMEMBERED, find.translation)
        self._own_units.setdefault((entry.text_id, entry.translation), (find.number, entry))
        return ""

    def _keep(self, finds: dict[TextId, _Find]) -> str:
        """Keep the finds of a record, and return no reason against it.

        Of records that say nothing about their element, only the newest is kept for each text.
        """
        for text_id, find in finds.items():
            slot = (find.listed_code, find.translation, find.has_name) if find.listed_code else find.direction.fit
            kept = self._finds.setdefault(text_id, {})
            if slot not in kept or find.record.date > kept[slot].record.date:
                kept[slot] = find
        return ""

    def finish(self) -> Memory:
        """Decide what is approved and what is suggested, now that every record has been seen."""
        memory = Memory(has_station_list=self._listing.has_codes and self._has_the_language)
        offers: dict[int, list[Offered]] = {}
        for number, entry in self._own_units.values():
            memory.entries.append(entry)
            offers.setdefault(number, []).append(self._wanted.offer_of(entry))
        for text_id, kept in self._finds.items():
            for number, translation in self._offer(self._wanted.by_text_id[text_id], kept.values(), memory):
                offers.setdefault(number, []).append(Offered(translation, text_id))
        served = {entry.source for entry in memory.entries} | {text_id.source for text_id in memory.suggestions}
        for source, find in self._similar.items():
            if source not in served:
                memory.entries.append(Entry(Key(), find.record.texts[find.direction.sources[0]], "", find.translation))
                offers.setdefault(find.number, []).append(Offered(find.translation))
        approved = {Offered(entry.translation, entry.text_id) for entry in memory.entries} if self._deprecated else ()
        memory.entries += (
            _objection_to(name, entry) for name, entry in self._deprecated.items() if name not in approved
        )
        for number, line in self._lines_of_finds.items():
            if number in offers:
                self.tally.offers.append((line, offers[number]))
            else:
                self.tally.leave_out("another is newer or fits better", line)
        return memory

    def _offer(self, entry: Entry, finds: Iterable[_Find], memory: Memory) -> Iterator[tuple[int, str]]:
        """Add to the memory the finds that approve, or else the best as a suggestion. Yield number and translation."""
        reasons = [(find, self._reason_against(find, entry)) for find in finds]
        for find in (find for find, reason in reasons if not reason):
            listed = entry.unfilled()
            listed.put(State.LISTED, find.translation)
            memory.entries.append(listed)
            yield find.number, find.translation
        if all(reason for _, reason in reasons):
            find, reason = max(reasons, key=lambda pair: _rank(pair[0]))
            translation = find.translation.partition(";")[0].strip() if self._has_several(find) else find.translation
            memory.suggestions[entry.text_id] = Suggestion(translation, reason, entry.source)
            yield find.number, translation

    def _reason_against(self, find: _Find, entry: Entry) -> str:
        """Return why a find is only a suggestion, or "" if it is approved."""
        record, direction = find.record, find.direction
        if direction.fit < Fit.HOME:
            return f"it was made for {direction.target}"
        if not self._listing.is_list:
            return "the memory does not say which element it was made for"
        if not entry.is_station:
            return "a list approves only the names of stations"
        if not self._listing.has_codes:
            return "the list has no code column"
        if not codes_of(entry):
            return "a list approves only names" if entry.context.code else "the station has no code to find in the list"
        if not find.listed_code:
            return f"the list has this name under the code {record.codes[0]}" if record.codes else "its row has no code"
        if "".join(find.listed_code.split()) not in codes_of(entry) and self._is_ambiguous(find.listed_code):
            return f"the list has several codes like {find.listed_code}"
        if not find.has_name:
            names = self._names(record, direction)
            return (
                f"the list calls this code {quoted(names[0])}" if names else "the list has only its code, not its name"
            )
        if not is_final(status := record.status_in(direction.target)):
            return f"its status in the list is {quoted(status, 30)}"
        return "the list has several names in one cell" if self._has_several(find) else ""

    def _is_ambiguous(self, code: str) -> bool:
        return len(self._codes_by_number[as_number(code)]) > 1

    def _has_several(self, find: _Find) -> bool:
        """Tell whether a cell contains several names.

        A notice may have a semicolon of its own, but a station's name has none.
        """
        return self._listing.has_codes and ";" in find.translation


def _objection_to(name: Offered, station: Entry) -> Entry:
    """Return an entry that rejects a name, as a person's entry in another catalog would."""
    entry = station.unfilled()
    entry.put(State.DELETED, "")
    entry.add_objections([Objection.to(checksum_of(entry.source, name.translation), [])])
    return entry


def _rank(find: _Find) -> tuple[bool, bool, Fit, str]:
    return find.has_name, bool(find.listed_code), find.direction.fit, find.record.date


def _is_abbreviation(entry: Entry) -> bool:
    """Tell whether a station's text is a short form, for which the full name would be no translation."""
    is_its_code = entry.source.casefold() in {code.casefold() for code in codes_of(entry)}
    is_initials = len(entry.source) <= _LONGEST_ABBREVIATION and entry.source.isupper()
    return is_its_code or is_initials or entry.text_id.form != FULL
