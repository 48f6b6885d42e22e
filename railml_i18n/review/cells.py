"""What the page shows of one entry in one language. page.js reads the fields of a cell."""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from ..caches import cached_for_the_call
from ..diagnostics import Diagnostic
from .column import ShownChange, Standing

Cell = dict[str, Any]


def cell_for(standing: Standing, findings: Sequence[Diagnostic], words: Mapping[Diagnostic, Sequence[str]]) -> Cell:
    entry = standing.entry
    cell: Cell = {"text": entry.translation} if entry.status != "missing" else {}
    if standing.stage == "unextracted":
        cell["unextracted"] = 1
    elif standing.stage == "held":
        cell["held"] = standing.reason
    elif standing.stage == "fuzzy":
        cell["fuzzy"] = 1
        if entry.previous_source not in (None, entry.source):
            cell["diff"] = _word_diff(entry.previous_source or "", entry.source)
        elif entry.pattern:
            cell["pattern"] = entry.pattern
        elif entry.fuzzy_reason:
            cell["why"] = entry.fuzzy_reason
    if standing.in_document is not None:
        cell["own"] = standing.in_document
    if entry.comments:
        cell["comment"] = "\n".join(entry.comments)
    if findings:
        cell["findings"] = [shown_finding(finding) for finding in findings]
        cell["marked"] = [word for finding in findings for word in words.get(finding, ())]
    return cell


def shown_finding(finding: Diagnostic) -> dict[str, str]:
    return {"severity": finding.severity, "code": finding.code, "message": finding.message}


def shown_change(change: ShownChange) -> dict[str, object]:
    shown: dict[str, object] = {"kind": change.kind, "count": change.uses}
    if before := change.before or change.old_translation:
        shown["parts"] = [("del", before)] if change.after is None else _word_diff(before, change.after)
    if change.old_source is not None:
        shown["source"] = _word_diff(change.old_source, change.entry.source)
    return shown


@cached_for_the_call(4096)
def _word_diff(old: str, new: str) -> list[tuple[str, str]]:
    """Return pairs of an HTML element's name and a text: `del` and `ins` for what changed, `span` for the rest."""
    from rapidfuzz.distance import Levenshtein

    # A word keeps its vowel marks, which are no letters to the pattern `\w`.
    before, after = (
        re.findall(r"[\w\u0300-\u036f\u0591-\u05c7\u064b-\u0670\u0900-\u0dff]+|\W", text) for text in (old, new)
    )
    parts = []
    for action, old_start, old_end, new_start, new_end in Levenshtein.opcodes(before, after).as_list():
        removed, added = "".join(before[old_start:old_end]), "".join(after[new_start:new_end])
        parts += [("span", added)] if action == "equal" else [("del", removed), ("ins", added)]
    return [part for part in parts if part[1]]
