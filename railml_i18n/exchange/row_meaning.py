"""What the status of a returned row means. Only those listed here say "finished"; any other keeps the row fuzzy."""

import re
from collections.abc import Iterable

from ..catalogs.catalog import Status
from ..catalogs.checksums import digest
from ..catalogs.returned import ExportedState, ImportedRow
from ..diagnostics import quoted
from ..model import is_blank
from .rows import STATUS, Row

SOURCE_COPY = "target=source"
"""The state of a unit with an unfinished segment that still is its source."""

_YES = re.compile(
    r"(?i)\W*(translated|approved|reviewed|done|ok|okay|yes|final|signed.off|ja|oui|s[iìí]|erledigt|übersetzt|geprüft"
    r"|freigegeben|traduit|validé|approuvé|tradotto|approvato|vertaald|traducido|[✓✔☑✅])[\s.!\ufe0f]*"
)
_REVIEW = re.compile(r"(?i)needs?[\W_]*(review|work)|fuzzy|draft")

# The standard's, then those of Trados and memoQ, then flags such as approved and confirmed.
_FINISHED = frozenset(
    {"translated", "reviewed", "final", "signed-off"}
    | {"approvedtranslation", "approvedsignoff"}
    | {"manuallyconfirmed", "reviewer1confirmed", "reviewer2confirmed", "proofread"}
    | {"yes", "true", "1"}
)
_NEEDS_TRANSLATION = frozenset({"state=needs-translation", "state=new", "state=initial"})
_AS_EXPORTED: dict[Status, set[str]] = {
    "translated": {"state=translated", "approved=yes"},
    "fuzzy": {"state=needs-review-translation", "state=needs-l10n", "approved=no"}
    | {"state=initial", "subState=railml-i18n:needs-review"},
    "missing": {"state=needs-translation", "state=initial", "approved=no"},
}


def interpret(row: Row, exported: ExportedState, approve_drafts: bool = False) -> ImportedRow:
    """Say what a row means.

    `approve_drafts` vouches for typed texts, but not for rejected ones or copies of the source.
    """
    is_typed = not is_blank(row.translation) and digest(row.translation) != exported.digest
    if row.xliff_states is None:
        fuzzy_reason, is_confirmed = _status_of(row, exported.status)
    elif (
        SOURCE_COPY in row.xliff_states and row.translation == row.source and is_typed and exported.status != "missing"
    ):
        return (
            ImportedRow("", exported)
            if "approved=yes" not in _changed(row, exported.status)
            else ImportedRow(row.translation, exported)
        )
    else:
        fuzzy_reason, is_confirmed = _state_of(row, exported.status, is_typed)
    if approve_drafts and is_typed and not _is_rejection(row) and SOURCE_COPY not in (row.xliff_states or ()):
        fuzzy_reason = ""
    return ImportedRow(row.translation, exported, fuzzy_reason, is_confirmed, bool(fuzzy_reason) and _is_rejection(row))


def is_finished(xliff_states: Iterable[str]) -> bool:
    """Tell whether some tool has set a finished state. `approved` is left out: it may be as it was exported."""
    return any(_is_finished(state) for state in xliff_states if state != "approved=yes")


def _status_of(row: Row, exported: Status) -> tuple[str, bool]:
    if row.is_struck:
        return "it is struck through", False
    status = " ".join((row.status or "").split())
    if (
        row.status is None
        or status.lower() == STATUS[exported]
        or (exported == "fuzzy" and _REVIEW.search(status) and "draft" not in status.lower())
    ):
        return "", False
    return ("", True) if approves(status) else (f"its status is {quoted(status, 30)}", False)


def approves(status: str) -> bool:
    """Tell whether a status cell says yes, or nothing."""
    return not status or (_YES.fullmatch(status) is not None and not status.startswith(("?", "!", "-")))


def _state_of(row: Row, exported: Status, is_typed: bool) -> tuple[str, bool]:
    """Return an XLIFF unit's reason to be fuzzy, if any, and whether it is confirmed.

    Tools change one state and leave the others, so a state as it was exported yields to a changed one.
    """
    changed = _changed(row, exported)
    finished = {state for state in changed if _is_finished(state)}
    drafts = changed - finished - (_NEEDS_TRANSLATION if is_typed else set())
    if "approved=yes" in changed:
        # A person's tick outweighs where the text came from.
        drafts = {state for state in drafts if not re.fullmatch(f"state-qualifier=(?!x-|rej).*|{SOURCE_COPY}", state)}
    if exported == "fuzzy" and is_typed and not finished:
        drafts |= set(row.xliff_states or ()) & _AS_EXPORTED["fuzzy"] - _NEEDS_TRANSLATION - {"approved=no"}
    if not drafts:
        # A unit is confirmed only if none of its segments was left waiting.
        is_waiting = any(state.startswith("state=") for state in finished) and "state=initial" in (
            row.xliff_states or ()
        )
        return "", bool(finished) and not is_waiting
    if exported == "fuzzy" and not is_typed and not _is_rejection(row):
        return "", False  # Another tool's word for the state that it was exported in.
    return "a part of it is still the source" if SOURCE_COPY in drafts else f"it is marked {min(drafts)}", False


def _changed(row: Row, exported: Status) -> set[str]:
    return set(row.xliff_states or ()) - _AS_EXPORTED[exported]


def _is_finished(state: str) -> bool:
    name, _, value = state.partition("=")
    return value.lower() in _FINISHED and not re.search("(?i)qualifier|substate|draft|fuzzy|needs|reject", name)


def _is_rejection(row: Row) -> bool:
    """Tell whether a row says that its text is wrong, and not only unfinished.

    In a sheet, any status does but the words for a draft.
    """
    if row.xliff_states is None:
        return row.is_struck or not _REVIEW.search(row.status or "")
    return any("reject" in state.lower() for state in row.xliff_states)
