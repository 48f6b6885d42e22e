"""What the status of a returned row means.

A status that is as it was exported says nothing, so a typed text is approved under it. Of the others, only those
listed here say "finished"; any other keeps the row fuzzy.
"""

import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from ..catalogs.approval.returned import ExportedState, ImportedRow
from ..catalogs.catalog import Status
from ..catalogs.checksums import digest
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


class _Verdict(NamedTuple):
    """What a row's status says of its text. With neither field set, it says nothing."""

    fuzzy_reason: str = ""
    is_confirmed: bool = False


def interpret(row: Row, exported: ExportedState, approve_drafts: bool = False) -> ImportedRow:
    """Say what a row means.

    `approve_drafts` vouches for typed texts, but not for rejected ones or copies of the source.
    """
    is_typed = not is_blank(row.translation) and digest(row.translation) != exported.digest
    has_source_copy = SOURCE_COPY in (row.xliff_states or ())
    if has_source_copy and row.translation == row.source and is_typed and exported.status != "missing":
        # A tool has put the source over an exported translation. That counts only if a person has ticked it.
        is_ticked = "approved=yes" in _changed(row, exported.status)
        return ImportedRow(row.translation if is_ticked else "", exported)
    if row.copy:
        fuzzy_reason, is_confirmed = _verdict_of_a_catalog(row) if row.copy.is_edited else _Verdict()
    elif row.xliff_states is None:
        fuzzy_reason, is_confirmed = _verdict_of_a_sheet(row, exported.status)
    else:
        fuzzy_reason, is_confirmed = _verdict_of_xliff(row, exported.status, is_typed)
    if approve_drafts and is_typed and not _is_rejection(row) and not has_source_copy:
        fuzzy_reason = ""
    return ImportedRow(row.translation, exported, fuzzy_reason, is_confirmed, bool(fuzzy_reason) and _is_rejection(row))


def is_finished(xliff_states: Iterable[str]) -> bool:
    """Tell whether some tool has set a finished state. `approved` is left out: it may be as it was exported."""
    return any(_is_finished(state) for state in xliff_states if state != "approved=yes")


def _verdict_of_a_catalog(row: Row) -> _Verdict:
    reasons = {"fuzzy": "it is marked fuzzy", "missing": "it was deleted"}
    return _Verdict(reasons.get(row.status or "", ""), is_confirmed=row.status == "translated")


def _verdict_of_a_sheet(row: Row, exported: Status) -> _Verdict:
    if row.is_struck:
        return _Verdict("it is struck through")
    status = plain_status(row.status or "")
    still_needs_review = exported == "fuzzy" and _REVIEW.search(status) and "draft" not in status.lower()
    if row.status is None or status.lower() == STATUS[exported] or still_needs_review:
        return _Verdict()
    return _Verdict(is_confirmed=True) if approves(status) else _Verdict(f"its status is {quoted(status, 30)}")


def plain_status(cell: str) -> str:
    """Return a status without what typing adds to it: spaces, a full stop, the wide letters of Asian keyboards."""
    return " ".join(unicodedata.normalize("NFKC", cell).split()).rstrip(".。") or cell.strip()


def approves(status: str) -> bool:
    """Tell whether a status cell says yes, or nothing."""
    return not status or (_YES.fullmatch(status) is not None and not status.startswith(("?", "!", "-")))


def _verdict_of_xliff(row: Row, exported: Status, is_typed: bool) -> _Verdict:
    """Sum up the states of an XLIFF unit and of its segments.

    Tools change one state and leave the others, so a state as it was exported yields to a changed one.
    """
    states, changed = set(row.xliff_states or ()), _changed(row, exported)
    finished = {state for state in changed if _is_finished(state)}
    drafts = changed - finished - (_NEEDS_TRANSLATION if is_typed else set())
    if "approved=yes" in changed:
        # A person's tick outweighs where the text came from.
        drafts = {state for state in drafts if not re.fullmatch(f"state-qualifier=(?!x-|rej).*|{SOURCE_COPY}", state)}
    if exported == "fuzzy" and is_typed and not finished:
        drafts |= states & _AS_EXPORTED["fuzzy"] - _NEEDS_TRANSLATION - {"approved=no"}
    if not drafts:
        # A unit is confirmed only if none of its segments was left waiting.
        is_waiting = any(state.startswith("state=") for state in finished) and "state=initial" in states
        return _Verdict(is_confirmed=bool(finished) and not is_waiting)
    if exported == "fuzzy" and not is_typed and not _is_rejection(row):
        return _Verdict()  # Another tool's word for the state that it was exported in.
    return _Verdict("a part of it is still the source" if SOURCE_COPY in drafts else f"it is marked {min(drafts)}")


def _changed(row: Row, exported: Status) -> set[str]:
    return set(row.xliff_states or ()) - _AS_EXPORTED[exported]


def _is_finished(state: str) -> bool:
    name, _, value = state.partition("=")
    return value.lower() in _FINISHED and not re.search("(?i)qualifier|substate|draft|fuzzy|needs|reject", name)


def _is_rejection(row: Row) -> bool:
    """Tell whether a row says that its text is wrong, and not only unfinished.

    In a sheet, any status does but the words for a draft.
    """
    if row.copy:
        return row.status == "missing"
    if row.xliff_states is None:
        return row.is_struck or not _REVIEW.search(row.status or "")
    return any("reject" in state.lower() for state in row.xliff_states)
