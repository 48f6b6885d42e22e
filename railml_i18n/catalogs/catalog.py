"""A catalog and its entries."""

from dataclasses import dataclass, field
from typing import Literal

from ..diagnostics import Diagnostic
from ..model import Context, Key, TextId, is_blank, names_a_station, station_id
from ..storage.files import Fingerprint
from .notes import parse_context
from .origin import Kind, Origin, mark_of

Status = Literal["translated", "fuzzy", "missing"]


@dataclass(slots=True, eq=False)
class Entry:
    """`notes` are the `#.` lines that extraction writes; `comments` are the translator's own."""

    key: Key
    source: str
    notes: str = ""
    translation: str = ""
    is_fuzzy: bool = False
    comments: tuple[str, ...] = ()
    flags: tuple[str, ...] = ()
    previous_source: str | None = None
    is_obsolete: bool = False
    line: int = 0
    plural: tuple[str, ...] = ()
    """`msgid_plural` and every `msgstr[n]` of an entry from elsewhere. It is kept, and never used."""
    origin: Origin | None = None
    _context: Context | None = field(default=None, init=False, repr=False)
    _text_id: TextId | None = field(default=None, init=False, repr=False)

    @property
    def context(self) -> Context:
        if self._context is None:
            self._context = parse_context(self.notes)
        return self._context

    @property
    def text_id(self) -> TextId:
        if self._text_id is None:
            context = self.context
            station = station_id(self.key, context) if self.is_station else ""
            if station and self.is_obsolete and not context.code:
                station = f"former {station}"  # The id may belong to a namesake by now.
            self._text_id = TextId(self.source, context.kind, context.language, station, self.key.field.form)
        return self._text_id

    @property
    def is_station(self) -> bool:
        return names_a_station(self.key, self.source, self.context)

    @property
    def coded_field(self) -> tuple[str, str, str]:
        """What stays of an element with a code when both its id and its text change."""
        return self.context.kind, self.key.field.path, self.context.code

    @property
    def is_approved(self) -> bool:
        return not self.is_fuzzy and self.translation.strip() != ""

    @property
    def status(self) -> Status:
        return "missing" if is_blank(self.translation) else "fuzzy" if self.is_fuzzy else "translated"

    @property
    def mark(self) -> str:
        return mark_of(self.source, self.translation)

    @property
    def withdrawn(self) -> tuple[str, ...]:
        return self.origin.withdrawn if self.origin else ()

    @property
    def is_copy(self) -> bool:
        return self.origin is not None and self.origin.kind == "copied" and self.origin.mark == self.mark

    @property
    def holds_work(self) -> bool:
        """Whether a person has translated it, or deleted its translation. Without an origin, any text may be theirs."""
        if self.status == "missing":
            return bool(self.withdrawn)
        return not (
            self.is_fuzzy
            and self.origin
            and self.origin[:2] == ("suggested", self.mark)
            and self.previous_source is not None
        )

    @property
    def is_doubted(self) -> bool:
        """Whether a person marked this translation for review. Editors drop the `#|` of what they approve."""
        if self.status != "fuzzy":
            return False
        if self.origin and self.origin.kind == "drafted":
            return self.mark in self.origin.withdrawn
        return self.previous_source is None

    def is_about(self, other: Context) -> bool:
        """False if the same key and text now stand for something else, such as the other Freiburg."""
        own = self.context
        if own.kind and other.kind and own.kind != other.kind:
            return False
        return own.code == other.code or not (own.code and other.code and self.is_station)

    def copy(self) -> "Entry":
        return self.moved_to(self, self.is_obsolete)

    def unfilled(self, is_obsolete: bool = False) -> "Entry":
        return Entry(self.key, self.source, self.notes, is_obsolete=is_obsolete)

    def moved_to(self, place: "Entry", is_obsolete: bool = False) -> "Entry":
        """This entry's work under another entry's key, text and notes."""
        return Entry(
            place.key,
            place.source,
            place.notes,
            self.translation,
            self.is_fuzzy,
            self.comments,
            self.flags,
            self.previous_source,
            is_obsolete,
            self.line,
            self.plural,
            self.origin,
        )

    def approve(self, translation: str, kind: Kind) -> None:
        """For the module `approval` alone."""
        self.translation, self.is_fuzzy = translation, False
        self.previous_source = None
        self.note(kind)

    def suggest(self, translation: str, made_for: str, why: str) -> None:
        """Offer a translation for review, and say which source text it was made for. A better one may replace it."""
        self.draft(translation, made_for, why)
        self.note("suggested", why)

    def draft(self, translation: str, made_for: str | None, why: str) -> None:
        """Keep a person's translation for review."""
        self.translation, self.is_fuzzy = translation, True
        self.previous_source = made_for
        self.note("drafted", why)

    def note(self, kind: Kind, why: str = "") -> None:
        self.origin = Origin(kind, self.mark, why, self.withdrawn)

    def withdraw(self, *marks: str) -> None:
        origin = self.origin or Origin("drafted", self.mark)
        self.origin = origin._replace(withdrawn=origin.withdrawn + marks)


@dataclass(slots=True)
class Catalog:
    """`language` is empty for a template. `seen` is the file's state when it was read."""

    file: str
    language: str
    entries: list[Entry] = field(default_factory=list)
    header: dict[str, str] = field(default_factory=dict)
    header_comments: tuple[str, ...] = ()
    line_end: str = "\n"
    layout: dict[tuple[str, str], str] = field(default_factory=dict)
    """How the file has broken a text into lines, by key and text, so that writing leaves other people's lines alone."""
    seen: Fingerprint = None
    diagnostics: list[Diagnostic] = field(default_factory=list)

    @property
    def live(self) -> list[Entry]:
        return [entry for entry in self.entries if not entry.is_obsolete and not entry.plural]
