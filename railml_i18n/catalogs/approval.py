"""Who approved this text? Only this module approves a translation, or takes an approval away.

A translation arrives in three ways. docs/catalogs.md and docs/exchange.md have the same rules as tables.

    hear          a person has edited the catalog
    Evidence      an entry has no translation, and a copy, a memory or the document offers one
    rule_on       a returned file makes a claim

Copies are the entries of one `Entry.text_id`, live or obsolete.
"""

from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

from ..model import is_blank
from .catalog import Entry, Status
from .copies import Copies, copies_among
from .history import History
from .origin import Origin, digest, mark_of

TAKEN_BACK = "a person took this translation back"
_REVIEWED = "after review"
DISAGREEMENT = "this text has several translations"


def hear(entries: Sequence[Entry], to_save: bool = True) -> list[Entry]:
    """Let what people have changed reach every copy, and note how the entries stand now.

    The result is the live entries that this changed. All else can be worked out again, and need not be saved.
    Unless the entries are `to_save`, texts that stand approved everywhere, as they were, get no notes.
    """
    changed = []
    if not to_save:
        moving = {entry.source for entry in entries if not _stands(entry)}
        entries = [entry for entry in entries if entry.source in moving] if moving else []
    for copies in copies_among(entries):
        words: dict[str, set[str | None]] = {}
        for entry in copies:
            for mark in _withdrawn_by(entry, copies):
                words.setdefault(mark, set()).add(entry.translation if entry.is_approved else None)
        is_dated = any(entry.origin for entry in copies if not entry.is_obsolete)
        for mark, replacements in words.items():
            changed += _pass_on(mark, replacements, copies, is_dated)
        for entry in copies:
            _note(entry, words)
        _settle_old_doubts(copies)
    return [entry for entry in changed if not entry.is_obsolete]


def _stands(entry: Entry) -> bool:
    origin = entry.origin
    return entry.is_approved and (origin is None or (origin.was_approved and origin.mark == entry.mark))


def note_work(entries: Iterable[Entry]) -> None:
    """Before saving: give each translation of a person's a note, so that a later edit of it shows."""
    for entry in entries:
        if entry.origin is None and entry.translation:
            _note(entry, ())


def _withdrawn_by(entry: Entry, copies: list[Entry]) -> Iterable[str]:
    """The marks of the approved translations that a person has corrected, rejected or deleted on this entry."""
    if entry.origin:
        is_taken_back = entry.origin.was_approved and not (entry.is_approved and entry.mark == entry.origin.mark)
        return (entry.origin.mark,) if is_taken_back else ()
    if entry.is_obsolete or entry.is_approved:
        return ()
    if entry.is_doubted:
        return (entry.mark,)
    # Live copies come first. Had there only been obsolete ones, an entry that is empty now would have been filled.
    if entry.status == "missing" and copies[-1].is_obsolete:
        approved = [each for each in copies if each.is_approved]
        return {each.mark for each in approved} if approved and approved[0].is_obsolete else ()
    return ()


def _pass_on(mark: str, replacements: set[str | None], copies: list[Entry], is_dated: bool) -> list[Entry]:
    """A rejection or deletion (None) reaches every copy; a correction those that no live entry of a person's backs."""
    holders = [entry for entry in copies if entry.is_approved and entry.mark == mark]
    if None not in replacements and any(not entry.is_obsolete and not entry.is_copy for entry in holders):
        return []
    # Without notes, nothing shows whether a live approval came before the doubt or after it.
    holders = [entry for entry in holders if is_dated or entry.is_obsolete]
    correction = next(iter(replacements)) if len(replacements) == 1 else None
    for entry in holders:
        entry.withdraw(mark)
        if correction is not None:
            entry.approve(correction, "copied")
        else:
            why = "a person took it back on a repeat" if None in replacements else DISAGREEMENT
            entry.suggest(entry.translation, entry.source, why)
    return holders


def _note(entry: Entry, withdrawn: Iterable[str]) -> None:
    origin = entry.origin
    if origin is None:
        if entry.is_obsolete or (entry.is_fuzzy and not entry.is_doubted):
            return
        lost = () if entry.is_approved else (entry.mark,) if entry.is_doubted else tuple(withdrawn)
        if entry.is_approved or lost:
            entry.origin = Origin("given" if entry.is_approved else "drafted", entry.mark, "", lost)
    elif origin.mark != entry.mark or origin.was_approved != entry.is_approved:
        is_accepted = entry.is_approved and origin.mark == entry.mark
        is_improved = origin.kind == "suggested" and entry.status != "missing"
        if not is_accepted and not is_improved and origin.mark != mark_of(entry.source, ""):
            entry.withdraw(origin.mark)
        entry.note("given" if entry.is_approved else "drafted", _REVIEWED * (is_accepted and origin.kind == "drafted"))


def _settle_old_doubts(copies: list[Entry]) -> None:
    """What a person approves on a live entry is later than a doubt that left with an obsolete one."""
    if copies[-1].is_obsolete:
        doubted = {entry.translation for entry in copies if not entry.is_obsolete and entry.is_doubted}
        approved = {entry.translation for entry in copies if not entry.is_obsolete and entry.is_approved} - doubted
        for entry in copies:
            if entry.is_obsolete and entry.is_fuzzy and entry.translation in approved:
                entry.approve(entry.translation, "copied")


class Offer(NamedTuple):
    """Another entry's translation. It is approved unless there is a `doubt`."""

    entry: Entry
    doubt: str


class Evidence:
    """What people have said about texts: on live entries, then on obsolete ones, then `elsewhere`, in a memory."""

    def __init__(self, entries: Sequence[Entry], elsewhere: Sequence[Entry] = ()) -> None:
        self._ranks = (
            Copies(entry for entry in entries if not entry.is_obsolete),
            Copies(entry for entry in entries if entry.is_obsolete),
            Copies(elsewhere),
        )
        self._history = History([*entries, *elsewhere] if elsewhere else entries)

    def is_open(self, entry: Entry) -> bool:
        """Whether an entry holds nobody's work: it is empty, or has a suggestion that nobody has touched."""
        if entry.status != "fuzzy":
            return entry.status == "missing"
        if entry.origin or entry.previous_source is None:
            return not entry.holds_work
        return self._history.was_approved(entry.previous_source, entry.translation)

    def offer_for(self, entry: Entry) -> Offer | None:
        """The first rank with a translation of this text decides. It must agree, and nobody may have objected."""
        taken_back = set(entry.withdrawn if entry.status == "missing" else ())
        for rank in self._ranks:
            said = rank.of(entry)
            if said.approved:
                first = next(iter(said.approved.values()))
                if len(said.approved) > 1:
                    return Offer(first, DISAGREEMENT)
                # Only a correction of the deleted text fills an entry that a person has emptied.
                is_deleted = (
                    entry.status == "missing" and entry.withdrawn and entry.withdrawn[-1] not in first.withdrawn
                )
                is_disputed = is_deleted or first.mark in taken_back or first.mark in said.disputed
                return Offer(first, TAKEN_BACK if is_disputed else "")
            taken_back |= said.withdrawn
        namesake = next(filter(None, (rank.any_of(entry.source) for rank in self._ranks)), None)
        return Offer(namesake, "it was made for another element") if namesake else None

    def take(self, entry: Entry, offer: Offer) -> bool:
        if not offer.doubt:
            entry.withdraw(*(mark for mark in offer.entry.withdrawn if mark not in entry.withdrawn))
            entry.approve(offer.entry.translation, "copied")
        return not offer.doubt

    def is_taken_back(self, entry: Entry, translation: str) -> bool:
        """Whether a person has objected to this translation of the text, and it stands approved nowhere."""
        mark = mark_of(entry.source, translation)
        return any(
            mark in said.withdrawn and mark not in said.approved for said in (rank.of(entry) for rank in self._ranks)
        )

    def has_heard(self, claim: "Claim", entry: Entry) -> bool:
        """Whether a typed text has reached one of the entry's copies before, where ids have changed since."""
        mark = mark_of(entry.source, claim.text)
        said = [rank.of(entry) for rank in self._ranks[:2]]
        is_taken_back = mark not in claim.seen.withdrawn and any(mark in each.withdrawn for each in said)
        return is_taken_back or (not self.is_open(entry) and any(mark in each.given for each in said))

    def doubt_on_return(self, entry: Entry) -> str:
        """Why the approved translation of an obsolete entry does not come back as that."""
        live, obsolete = (rank.of(entry) for rank in self._ranks[:2])
        if entry.mark in live.approved:
            return ""
        if entry.mark in live.disputed or entry.mark in obsolete.disputed:
            return TAKEN_BACK
        # A note shows that corrections would have reached the entry, and a code that it is the same element.
        is_deliberate = entry.origin is not None and entry.context.code != ""
        return DISAGREEMENT if (live.approved or len(obsolete.approved) > 1) and not is_deliberate else ""

    def doubt_on_document(self, entry: Entry, translation: str, is_new: bool, is_reworded: bool) -> str:
        """Why the document's own translation is no approval. It may be one that an earlier merge wrote."""
        mark = mark_of(entry.source, translation)
        said = [rank.of(entry) for rank in self._ranks[:2]]
        if mark in said[0].approved and mark not in said[0].disputed and mark not in entry.withdrawn:
            return ""
        if mark in entry.withdrawn or any(mark in each.withdrawn and mark not in each.approved for each in said):
            return TAKEN_BACK
        if not is_new and entry.status == "missing":
            return "the document has it, but a person may have deleted it from the catalog"
        if is_reworded and not self._history.was_approved(entry.source, translation):
            return "the source changed, and nothing shows that this translation changed with it"
        if any(each.approved and mark not in each.approved for each in said[:1]):
            return DISAGREEMENT
        # msgfmt refuses a line feed at the start or end of only one of the two, unless the entry is fuzzy.
        is_uneven = any((entry.source[edge] == "\n") != (translation[edge] == "\n") for edge in (0, -1))
        return "it begins or ends with a line break, unlike its source" if is_uneven else ""

    def take_from_document(self, entry: Entry, translation: str, is_new: bool, is_reworded: bool) -> str:
        """Approve the document's translation, or say why not."""
        if not (doubt := self.doubt_on_document(entry, translation, is_new, is_reworded)):
            entry.approve(translation, "given")
        return doubt


class Seen(NamedTuple):
    """How an entry stood when it was handed out."""

    status: Status
    digest: str
    withdrawn: tuple[str, ...] = ()


class Claim(NamedTuple):
    """What a returned row says. A `doubt` is the file's reason against its text; `is_confirmed` is a new yes."""

    text: str
    seen: Seen
    doubt: str = ""
    is_confirmed: bool = False
    is_objection: bool = False
    """Whether the doubt is a person's word against the text, and not only that it is unfinished."""
    has_moved: bool = False

    @property
    def is_typed(self) -> bool:
        return not is_blank(self.text) and digest(self.text) != self.seen.digest

    @property
    def says_nothing(self) -> bool:
        if self.is_typed or self.seen.status == "missing":
            return not self.is_typed
        return not self.doubt and not (self.is_confirmed and self.seen.status == "fuzzy" and not is_blank(self.text))


Ruling = Literal["nothing", "overtaken", "rejected", "conflict", "drafted", "approved"]


def rule_on(claim: Claim, entry: Entry, evidence: Evidence) -> Ruling:
    """The first line that fits decides."""
    is_as_seen = digest(entry.translation) == claim.seen.digest
    text = entry.translation if is_as_seen and not claim.is_typed else claim.text
    is_same = text == entry.translation
    mark = mark_of(entry.source, text)
    if claim.says_nothing:
        return "nothing"
    is_overtaken = entry.withdrawn.count(mark) > claim.seen.withdrawn.count(mark)
    if is_same and claim.is_typed and claim.is_objection and entry.is_approved:
        return "overtaken" if is_overtaken or (entry.origin and entry.origin.why == _REVIEWED) else "rejected"
    if is_same and entry.is_approved and (claim.is_typed or not claim.doubt):
        return "nothing"
    if is_overtaken:
        return "overtaken"
    if claim.has_moved and claim.is_typed and not is_same and evidence.has_heard(claim, entry):
        return "overtaken"
    if claim.doubt and not claim.is_typed:
        return "rejected" if is_as_seen else "overtaken"
    if is_same and entry.is_doubted and not is_as_seen:
        return "overtaken"
    if not is_same and not is_as_seen and not evidence.is_open(entry):
        return "conflict"
    return "drafted" if claim.doubt else "approved"


def receive(claim: Claim, entry: Entry, ruling: Ruling) -> None:
    """Edit the entry as the person would have in a PO editor. `hear` then passes that on to its copies."""
    if entry.origin is None and entry.is_approved and ruling not in ("nothing", "overtaken"):
        entry.note("given")
    if ruling == "rejected" or (ruling == "conflict" and not claim.doubt and entry.is_approved):
        if not entry.is_approved:
            entry.note("given")  # So that the rejection of a suggestion reaches the entry that it was taken from.
        entry.is_fuzzy = True
    elif ruling in ("drafted", "approved"):
        was_approved = entry.is_approved
        if entry.origin and entry.origin.kind == "drafted" and entry.translation not in ("", claim.text):
            entry.withdraw(entry.mark)
        entry.translation, entry.is_fuzzy = claim.text, ruling == "drafted"
        entry.previous_source = None
        if not was_approved:
            entry.note("drafted" if claim.doubt else "given", claim.doubt)
        if ruling == "drafted" and claim.is_objection:
            entry.withdraw(entry.mark)
