"""A catalog and its entries."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Literal

from ..diagnostics import Diagnostic
from ..languages.fit import are_other_languages
from ..model import Context, Key, TextId, is_blank, names_a_station, station_id
from ..selection import LengthLimits
from ..storage.files import Fingerprint
from .checksums import checksum_of
from .notes import limit_in, limit_in_flags, parse_context, values_in
from .origin import FUZZY_BY_THE_PROGRAM, FUZZY_STATES, LEFT_EMPTY, Objection, Origin, State, as_stored, short_id
from .stored_sentences import AS_OFFERED, SIMILAR, SOURCE_CHANGED, Suggested, parse_reason

Status = Literal["translated", "fuzzy", "missing"]

_WITHOUT_WORK = frozenset({State.UNTRANSLATED, State.SUGGESTED})
_MAY_BE_OVERWRITTEN = _WITHOUT_WORK | {State.WAITING, State.DELETED}


@dataclass(slots=True, eq=False)
class Entry:
    """One entry of a PO file. Its key, source and notes never change; `moved_to` makes an entry with others.

    `notes` are the `#.` lines that extraction writes, and `comments` are the translator's own.
    """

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

    # Which text it is for.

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
    def possible_codes(self) -> set[str]:
        """The code, and what is left of it without its first word, which in a designator is the register."""
        if not self.context.code:
            return set()
        words = values_in(self.notes, "Code")[0].split()
        return {"".join(words), "".join(words[1:] or words)}

    def is_about(self, other: Context) -> bool:
        """Return False if this key and text now stand for something else: the other Freiburg, an English "Gift"."""
        own = self.context
        if (own.kind and other.kind and own.kind != other.kind) or are_other_languages(own.language, other.language):
            return False
        return own.code == other.code or not (own.code and other.code and self.is_station)

    def length_limit(self, limits: LengthLimits) -> int | None:
        """Return the display limit that was given for this run, or else the one that the catalog has."""
        given = limits.of(self.context.kind, self.key)
        noted = None if given or limits.overrule_notes else limit_in(self.notes)
        return given or noted or limit_in_flags(self.flags)

    # How it stands.

    @property
    def is_approved(self) -> bool:
        return not self.is_fuzzy and self.translation.strip() != ""

    @property
    def is_rejected(self) -> bool:
        """Whether a person has taken its translation away, and nobody has given another."""
        return self.state is State.DELETED

    @property
    def status(self) -> Status:
        """What gettext and a PO editor make of the entry."""
        return "missing" if is_blank(self.translation) else "fuzzy" if self.is_fuzzy else "translated"

    @property
    def state(self) -> State:
        """Whose text this is. For an entry from a file, it is up to date once `apply_edits` has run."""
        return self.origin.state if self.origin else State.UNTRANSLATED

    @property
    def checksum(self) -> str:
        return checksum_of(self.source, self.translation)

    @property
    def fuzzy_reason(self) -> str:
        return self.origin.fuzzy_reason if self.origin and self.origin.state is not State.GIVEN else ""

    @property
    def is_approved_as_offered(self) -> bool:
        """Whether a person has approved another text's translation for this one, without changing it."""
        return self.origin is not None and self.origin.fuzzy_reason == AS_OFFERED

    @property
    def objections(self) -> tuple[Objection, ...]:
        return self.origin.objections if self.origin else ()

    @property
    def has_work(self) -> bool:
        """Whether anyone has done something here: it is not just untranslated, or an untouched suggestion."""
        return self.state not in _WITHOUT_WORK

    @property
    def may_overwrite(self) -> bool:
        """Whether a translation can go here without replacing one that is approved, disputed or a person's."""
        return self.state in _MAY_BE_OVERWRITTEN

    @property
    def suggested(self) -> Suggested:
        """How the program has made the entry's suggestion. A person's edit takes the reason out of the note."""
        return parse_reason(self.fuzzy_reason)

    @property
    def is_machine_draft(self) -> bool:
        return self.state is State.SUGGESTED and self.suggested.way == "engine"

    @property
    def pattern(self) -> str:
        """For an untouched draft from a pattern, the source of the example that it follows."""
        return self.suggested.example if self.state is State.SUGGESTED else ""

    # Changing it.

    def put(self, state: State, translation: str, fuzzy_reason: str = "", made_for: str | None = None) -> None:
        """Give the entry a translation in this state. `made_for` is the source to show as its previous `msgid`."""
        self.translation, self.is_fuzzy = translation, state in FUZZY_STATES
        self.previous_source = made_for or (self.source if state in FUZZY_BY_THE_PROGRAM else None)
        self.note_state(state, fuzzy_reason)

    def withdraw_suggestion(self) -> None:
        """Make the entry untranslated again. Unlike a person's deletion, this objects to nothing."""
        self.put(State.UNTRANSLATED, "")
        if self.origin and not self.origin.known_ids:
            self.origin = LEFT_EMPTY

    def note_state(self, state: State, fuzzy_reason: str = "") -> None:
        """Renew the `Origin` note for the translation that the entry has now."""
        old = self.origin or LEFT_EMPTY
        given_on = short_id(self.key) if state is State.GIVEN else ""
        if state is State.GIVEN and old.state is State.SUGGESTED and old.checksum == self.checksum:
            fuzzy_reason = AS_OFFERED if old.fuzzy_reason.startswith((SIMILAR, SOURCE_CHANGED)) else ""
        self.origin = Origin(state, self.checksum, as_stored(fuzzy_reason), old.objections, old.seen, given_on)

    def note_delivery(self, delivery: str) -> None:
        """Note that the entry stands as a returned row has left it. Any later edit takes that note away."""
        if self.origin and delivery:
            self.origin = self.origin._replace(given_on=delivery)

    def is_from(self, delivery: str) -> bool:
        return self.origin is not None and delivery != "" and self.origin.given_on == delivery

    def add_objections(self, objections: Iterable[Objection]) -> None:
        origin = self.origin or LEFT_EMPTY
        joined = tuple(dict.fromkeys([*origin.objections, *objections]))
        if joined != origin.objections:
            self.origin = origin._replace(checksum=origin.checksum or self.checksum, objections=joined)

    def note_as_seen(self, objections: Iterable[Objection]) -> None:
        """Note that this entry's approval, or whoever approves it next, knows of these objections."""
        ids = {objection.id for objection in objections}
        if ids and self.origin and (unseen := ids - self.origin.known_ids):
            seen = tuple(sorted([*self.origin.seen, *unseen]))
            self.origin = self.origin._replace(checksum=self.origin.checksum or self.checksum, seen=seen)

    def unfilled(self, is_obsolete: bool = False) -> "Entry":
        return Entry(self.key, self.source, self.notes, is_obsolete=is_obsolete)

    def copy(self) -> "Entry":
        return self.moved_to(self, self.is_obsolete)

    def moved_to(self, place: "Entry", is_obsolete: bool = False) -> "Entry":
        """Return this entry's work under another entry's key, text and notes."""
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
    """The faults of the file."""
    changes: list[Diagnostic] = field(default_factory=list)
    """How repeats stand differently from the file, because of what people did."""
    has_unnoted_edits: bool = False
    is_earlier_format: bool = False
    has_lost_notes: bool = False
    is_shared: bool = False
    """Whether it belongs to a folder that several documents share."""

    @property
    def live(self) -> list[Entry]:
        return [entry for entry in self.entries if not entry.is_obsolete and not entry.plural]
