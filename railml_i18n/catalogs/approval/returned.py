"""What a row of a returned file does to its entry.

Rule 9 in docs/approval.md: a row is an edit by someone who had seen what the export showed. A later objection wins.
"""

from typing import Literal, NamedTuple

from ...model import is_blank
from ..catalog import Entry, Status
from ..checksums import checksum_of, digest
from ..known import KnownText
from ..origin import Objection, State
from ..stored_sentences import IN_DOUBT

Decision = Literal["nothing", "superseded", "rejected", "conflict", "drafted", "approved"]
"""What becomes of a row:

- nothing: it says nothing, or only what its entry has already.
- superseded: the catalog has a later decision on its text, or has had this row before.
- rejected: it objects to the translation that it shows.
- conflict: it and the entry each have a translation that the other's author has not seen.
- drafted, approved: the entry takes its translation, as fuzzy or as approved.
"""


class ExportedState(NamedTuple):
    """How an entry stood when it was handed out."""

    status: Status
    digest: str
    """Of the translation."""
    seen: frozenset[str] | None = None
    """The ids of the objections at that time. It is None if the row has lost its stamp, and is taken as current."""


class ImportedRow(NamedTuple):
    """What a returned row says."""

    translation: str
    exported: ExportedState
    fuzzy_reason: str = ""
    """Why the file does not approve the text."""
    is_confirmed: bool = False
    """Whether someone has changed its status to a yes."""
    is_rejection: bool = False
    """Whether the `fuzzy_reason` is that the text is wrong, and not only that it is unfinished."""
    has_moved: bool = False
    """Whether the row was exported under another key than its entry has now."""
    was_in_conflict: bool = False
    """Whether an earlier import has already put the text into a comment."""
    edit_checksum: str = ""
    """Of the file's edits of this source. It goes into an objection's id, so a second import makes no second one."""
    delivery: str = ""
    """Stands for the row as it was exported, and so is the same in every delivery of that export."""
    is_revision: bool = False
    """Whether it takes the place of an earlier delivery, whose objections then do not count against it."""

    @property
    def is_typed(self) -> bool:
        return not is_blank(self.translation) and digest(self.translation) != self.exported.digest

    @property
    def says_nothing(self) -> bool:
        if self.is_typed or self.exported.status == "missing":
            return not self.is_typed
        is_newly_approved = self.is_confirmed and self.exported.status == "fuzzy" and not is_blank(self.translation)
        return not self.fuzzy_reason and not is_newly_approved

    def has_seen(self, entry: Entry) -> bool:
        """Tell whether the entry still has the translation that was exported."""
        return digest(entry.translation) == self.exported.digest


def decide_import(imported: ImportedRow, entry: Entry, known: KnownText) -> Decision:
    """Decide what a row does to its entry. `known` is how the entry and its repeats stood before the import."""
    if imported.says_nothing:
        return "nothing"
    translation = _translation_meant(imported, entry, known)
    is_in_entry = translation == entry.translation
    if imported.fuzzy_reason and (not imported.is_typed or (imported.is_rejection and is_in_entry)):
        return "rejected" if _is_new_rejection(imported, translation, entry, known) else "superseded"
    if is_in_entry and entry.is_approved:
        return "nothing"
    is_objected_since = _is_objected_since(imported, translation, entry, known)
    is_entry_as_exported = imported.has_seen(entry) and entry.translation
    is_conflict_known = not is_in_entry and imported.was_in_conflict and not is_entry_as_exported
    if is_objected_since or is_conflict_known:
        return "superseded"
    if not is_in_entry and not entry.may_overwrite:
        has_reached_a_repeat = (
            imported.has_moved and imported.is_typed and known.has(translation, State.GIVEN, State.DRAFTED)
        )
        if has_reached_a_repeat:
            return "superseded"
        if not imported.has_seen(entry) and entry.state not in (State.COPIED, State.DISPUTED):
            return "conflict"
    return "drafted" if imported.fuzzy_reason else "approved"


def _is_objected_since(imported: ImportedRow, translation: str, entry: Entry, known: KnownText) -> bool:
    if imported.exported.seen is None:
        return False
    own = {_objection(translation, imported, entry, known).id} if imported.is_revision else set()
    return bool(known.objections_to(translation) - imported.exported.seen - own)


def as_revision(imported: ImportedRow, entry: Entry, is_revised: bool) -> ImportedRow:
    """Let a row replace what an earlier delivery of it has written, as if its author had seen that.

    The user says that a file `is_revised`. A text that was in doubt gives way to a mended file without that.
    """
    may_replace = entry.is_from(imported.delivery) and (is_revised or entry.fuzzy_reason == IN_DOUBT)
    if not may_replace:
        return imported
    if is_blank(imported.translation):
        if not (is_revised and imported.is_rejection):
            return imported  # An emptied cell erases nothing.
        imported = imported._replace(translation=entry.translation)
    is_draft_again = imported.says_nothing and imported.exported.status == "fuzzy"
    is_taken_back = entry.is_approved and bool(is_draft_again or imported.fuzzy_reason)
    if imported.translation == entry.translation and not is_taken_back:
        return imported._replace(is_revision=is_revised)
    return imported._replace(
        exported=imported.exported._replace(status=entry.status, digest=digest(entry.translation)),
        fuzzy_reason="the revised file has the draft again" if is_draft_again else imported.fuzzy_reason,
        is_revision=True,
    )


def apply_decision(decision: Decision, imported: ImportedRow, entry: Entry, known: KnownText) -> None:
    """Edit the entry as the row's author would have in a PO editor. `settle` then takes that to the repeats."""
    translation = _translation_meant(imported, entry, known)
    if decision == "rejected":
        _reject(translation, imported, entry, known)
    if decision not in ("conflict", "drafted", "approved"):
        return
    objected = [replaced] if (replaced := _translation_replaced(imported, entry, known)) else []
    if decision != "conflict":
        entry.put(State.GIVEN if decision == "approved" else State.DRAFTED, translation, imported.fuzzy_reason)
        entry.note_as_seen(known.objections)
        entry.note_delivery(imported.delivery)
        if imported.is_rejection and imported.fuzzy_reason:
            objected.append(translation)
    elif entry.is_approved and not imported.fuzzy_reason:
        is_from_this_export = entry.is_from(imported.delivery)
        _reject(entry.translation, imported, entry, known)
        entry.note_delivery(imported.delivery if is_from_this_export else "")
    entry.add_objections(_objection(wrong, imported, entry, known) for wrong in objected)


def apply_to_repeat(imported: ImportedRow, repeat: Entry, known: KnownText) -> Decision:
    """Give a row's text to a repeat that it stood for, unless that was changed since the export."""
    decision = decide_import(imported, repeat, known)
    if decision == "conflict":
        return decision
    if decision not in ("drafted", "approved") or not (imported.has_seen(repeat) or repeat.may_overwrite):
        return "nothing"
    apply_decision(decision, imported, repeat, known)
    if decision == "approved":
        repeat.note_state(State.COPIED)
    return decision


def _translation_meant(imported: ImportedRow, entry: Entry, known: KnownText) -> str:
    """Return the typed text, or else the exported one as the catalog spells it."""
    exported = "" if imported.is_typed else _exported_translation(imported, entry, known)
    return exported or imported.translation


def _exported_translation(imported: ImportedRow, entry: Entry, known: KnownText) -> str:
    """Return the translation that was exported, or "" if no entry of the text has it any more."""
    if imported.has_seen(entry):
        return entry.translation
    return next((translation for translation in known.states if digest(translation) == imported.exported.digest), "")


def _translation_replaced(imported: ImportedRow, entry: Entry, known: KnownText) -> str:
    """Return the translation that the row was typed over. To improve a suggestion is no objection to it."""
    was_a_translation = entry.has_work if imported.has_seen(entry) else imported.exported.status == "translated"
    is_typed_over = imported.is_typed and imported.exported.status != "missing"
    return _exported_translation(imported, entry, known) if is_typed_over and was_a_translation else ""


def _is_new_rejection(imported: ImportedRow, translation: str, entry: Entry, known: KnownText) -> bool:
    if is_blank(translation):
        return False
    if imported.exported.seen is None:
        return not known.is_objected(translation)
    return _objection(translation, imported, entry, known) not in known.objections


def _reject(translation: str, imported: ImportedRow, entry: Entry, known: KnownText) -> None:
    if translation == entry.translation or entry.state is State.UNTRANSLATED:
        made_for = entry.previous_source if entry.state is State.SUGGESTED else None
        entry.put(State.DRAFTED, translation, imported.fuzzy_reason, made_for)
    entry.add_objections([_objection(translation, imported, entry, known)])


def _objection(translation: str, imported: ImportedRow, entry: Entry, known: KnownText) -> Objection:
    seen = known.objections_to(translation) if imported.exported.seen is None else imported.exported.seen
    return Objection.to(checksum_of(entry.source, translation), [imported.edit_checksum, *seen])
