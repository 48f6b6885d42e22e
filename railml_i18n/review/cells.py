"""What the page shows of one entry in one language. page.js reads the fields of a cell."""

import difflib
import re
from collections.abc import Mapping, Sequence
from typing import Any

from ..caches import cached_for_the_call
from ..catalogs.catalog import Entry
from ..catalogs.queries.differences import TextDifference
from ..diagnostics import Diagnostic

_DIFFED_WORDS = 400

Cell = dict[str, Any]


def cell_for(entry: Entry, findings: Sequence[Diagnostic], words: Mapping[Diagnostic, Sequence[str]]) -> Cell:
    cell: Cell = {"text": entry.translation} if entry.status != "missing" else {}
    if entry.status == "fuzzy":
        cell["fuzzy"] = 1
        if entry.previous_source not in (None, entry.source):
            cell["diff"] = _word_diff(entry.previous_source or "", entry.source)
        elif entry.pattern:
            cell["pattern"] = entry.pattern
        elif entry.fuzzy_reason:
            cell["why"] = entry.fuzzy_reason
    if entry.comments:
        cell["comment"] = "\n".join(entry.comments)
    if findings:
        cell["findings"] = [shown_finding(finding) for finding in findings]
        cell["marked"] = [word for finding in findings for word in words.get(finding, ())]
    return cell


def shown_finding(finding: Diagnostic) -> dict[str, str]:
    return {"severity": finding.severity, "code": finding.code, "message": finding.message}


def shown_change(change: TextDifference) -> dict[str, object]:
    if change.before is None:
        parts = []
    else:
        parts = [("del", change.before)] if change.after is None else _word_diff(change.before, change.after)
    return {"kind": change.kind, "count": change.entries, "parts": parts}


@cached_for_the_call(4096)
def _word_diff(old: str, new: str) -> list[tuple[str, str]]:
    """Return pairs of an HTML element's name and a text: `del` and `ins` for what changed, `span` for the rest."""
    before, after = (re.findall(r"\w+|\W", text) for text in (old, new))
    if len(before) + len(after) > _DIFFED_WORDS:
        return [("del", old), ("ins", new)]
    parts = []
    for action, i, j, k, m in difflib.SequenceMatcher(None, before, after, autojunk=False).get_opcodes():
        removed, added = "".join(before[i:j]), "".join(after[k:m])
        parts += [("span", added)] if action == "equal" else [("del", removed), ("ins", added)]
    return [part for part in parts if part[1]]
