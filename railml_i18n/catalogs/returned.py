"""What a row of a returned file does to its entry.

Rule 9 in docs/catalogs.md: a row is an edit by someone who had seen what the export showed. A later objection wins.
"""

from typing import Literal, NamedTuple

from ..model import is_blank
from .catalog import Entry, Status
from .checksums import checksum_of, digest
from .known import KnownText
from .origin import Objection, State

Decision = Literal["nothing", "superseded", "rejected", "conflict", "drafted", "approved"]


class ExportedState(NamedTuple):
    """How an entry stood when it was handed out."""

    status: Status
    digest: str
    """Of the translation."""
    seen: frozenset[str] | None = None
    """The ids of the objections at that time. It is None if the row has lost its stamp, and is taken as current."""


class ImportedRow(NamedTuple):
    """What a returned row says."""

    text: str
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
    occasion: str = ""
    """Stands for the file's edits of this source text, so that a second import makes no second objection."""

    @property
    def is_typed(self) -> bool:
        return not is_blank(self.text) and digest(self.text) != self.exported.digest

    @property
    def says_nothing(self) -> bool:
        if self.is_typed or self.exported.status == "missing":
            return not self.is_typed
        is_newly_approved = self.is_confirmed and self.exported.status == "fuzzy" and not is_blank(self.text)
        return not self.fuzzy_reason and not is_newly_approved

    def has_seen(self, entry: Entry) -> bool:
        """Tell whether the entry still has the translation that was exported."""
        return digest(entry.translation) == self.exported.digest


def decide_import(row: ImportedRow, entry: Entry, text: KnownText) -> Decision:
    """Decide what a row does to its entry. `text` is how the entry and its repeats stood before the import."""
    if row.says_nothing:
        return "nothing"
    translation = _translation_meant(row, entry, text)
    is_in_entry = translation == entry.translation
    if row.fuzzy_reason and (not row.is_typed or (row.is_rejection and is_in_entry)):
        return "rejected" if _is_new_rejection(row, translation, entry, text) else "superseded"
    if is_in_entry and entry.is_approved:
        return "nothing"
    if row.exported.seen is not None and not text.objections_to(translation) <= row.exported.seen:
        return "superseded"
    if not is_in_entry and row.was_in_conflict and not (row.has_seen(entry) and entry.translation):
        return "superseded"
    if not is_in_entry and not entry.may_overwrite:
        has_reached_a_repeat = row.has_moved and row.is_typed and text.holds(translation, State.GIVEN, State.DRAFTED)
        if has_reached_a_repeat:
            return "superseded"
        if not row.has_seen(entry) and entry.state not in (State.COPIED, State.DISPUTED):
            return "conflict"
    return "drafted" if row.fuzzy_reason else "approved"


def apply_decision(decision: Decision, row: ImportedRow, entry: Entry, text: KnownText) -> None:
    """Edit the entry as the row's author would have in a PO editor. `settle` then takes that to the repeats."""
    translation = _translation_meant(row, entry, text)
    if decision == "rejected":
        _reject(translation, row, entry, text)
    if decision not in ("conflict", "drafted", "approved"):
        return
    objected = [replaced] if (replaced := _translation_replaced(row, entry, text)) else []
    if decision != "conflict":
        entry.put(State.GIVEN if decision == "approved" else State.DRAFTED, translation, row.fuzzy_reason)
        entry.note_as_seen(text.objections)
        if row.is_rejection and row.fuzzy_reason:
            objected.append(translation)
    elif entry.is_approved and not row.fuzzy_reason:
        _reject(entry.translation, row, entry, text)
    entry.add_objections(_objection(wrong, row, entry, text) for wrong in objected)


def apply_to_repeat(row: ImportedRow, repeat: Entry, text: KnownText) -> Decision:
    """Give a row's text to a repeat that it stood for, unless that was changed since the export."""
    decision = decide_import(row, repeat, text)
    if decision == "conflict":
        return decision
    if decision not in ("drafted", "approved") or not (row.has_seen(repeat) or repeat.may_overwrite):
        return "nothing"
    apply_decision(decision, row, repeat, text)
    if decision == "approved":
        repeat.note_state(State.COPIED)
    return decision


def _translation_meant(row: ImportedRow, entry: Entry, text: KnownText) -> str:
    """Return the typed text, or else the exported one as the catalog spells it."""
    return row.text if row.is_typed else _exported_translation(row, entry, text) or row.text


def _exported_translation(row: ImportedRow, entry: Entry, text: KnownText) -> str:
    """Return the translation that was exported, or "" if no entry of the text has it any more."""
    if row.has_seen(entry):
        return entry.translation
    return next((translation for translation in text.states if digest(translation) == row.exported.digest), "")


def _translation_replaced(row: ImportedRow, entry: Entry, text: KnownText) -> str:
    """Return the translation that the row was typed over. To improve a suggestion is no objection to it."""
    was_a_translation = entry.holds_work if row.has_seen(entry) else row.exported.status == "translated"
    is_typed_over = row.is_typed and row.exported.status != "missing"
    return _exported_translation(row, entry, text) if is_typed_over and was_a_translation else ""


def _is_new_rejection(row: ImportedRow, translation: str, entry: Entry, text: KnownText) -> bool:
    if is_blank(translation):
        return False
    if row.exported.seen is None:
        return not text.is_objected(translation)
    return _objection(translation, row, entry, text) not in text.objections


def _reject(translation: str, row: ImportedRow, entry: Entry, text: KnownText) -> None:
    if translation == entry.translation or entry.state is State.UNTRANSLATED:
        made_for = entry.previous_source if entry.state is State.SUGGESTED else None
        entry.put(State.DRAFTED, translation, row.fuzzy_reason, made_for)
    entry.add_objections([_objection(translation, row, entry, text)])


def _objection(translation: str, row: ImportedRow, entry: Entry, text: KnownText) -> Objection:
    seen = text.objections_to(translation) if row.exported.seen is None else row.exported.seen
    return Objection.to(checksum_of(entry.source, translation), [row.occasion, *seen])
