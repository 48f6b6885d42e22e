"""Filling the page. Users' text reaches it only as JSON, which the script puts into text nodes."""

import base64
import difflib
import functools
import gzip
import hashlib
import html
import json
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from ..catalogs.catalog import Catalog, Entry
from ..catalogs.coverage import coverage_of
from ..catalogs.notes import parse_context
from ..diagnostics import Diagnostic
from ..languages import canonical_tag
from ..languages.names import english_name, is_right_to_left
from ..model import UNDETERMINED

_DIFFED_WORDS = 400
_GENERAL_FINDINGS_SHOWN = 1000
_LONGEST_UNPACKED = 100_000
_AS_BEFORE = 0


class Page:
    """A row is a key, a source and the index of a context. Each language has a column with a cell for each row.

    page.js names a cell's fields. A column is packed at once, so that no catalog has to be kept.
    """

    def __init__(self) -> None:
        self.tags: list[str] = []
        self.rows: dict[tuple[str, str], int] = {}
        self._languages: list[dict[str, object]] = []
        self._columns: list[str] = []
        self._notes: dict[str, int] = {}
        self._context_of_rows: list[int] = []
        self._general: list[Diagnostic] = []

    def add(self, catalog: Catalog, findings: Iterable[Diagnostic], words: Mapping[Diagnostic, Sequence[str]]) -> None:
        """Findings that are on none of the catalog's entries are listed above the table."""
        counts = coverage_of(catalog)
        self.tags.append(catalog.language)
        self._languages.append(
            {
                "tag": catalog.language,
                "name": english_name(catalog.language),
                "dir": _direction(catalog.language),
                "translated": counts.translated,
                "fuzzy": counts.fuzzy,
                "missing": counts.missing,
                "percent": counts.percent,
                "words": counts.words_left,
            }
        )
        entries = {self._row(entry): entry for entry in catalog.live}
        by_line = {entry.line: entry for entry in entries.values()}
        found: dict[Entry, list[Diagnostic]] = {}
        for finding in findings:
            entry = by_line.get(finding.line or 0)
            if entry and (finding.file, finding.key) == (catalog.file, entry.key):
                found.setdefault(entry, []).append(finding)
            else:
                self._general.append(finding)
        column: list[object] = [None] * len(self.rows)
        latest: dict[str, object] = {}
        for row, entry in sorted(entries.items()):
            cell = _cell(entry, found.get(entry, ()), words)
            if latest.get(entry.source) == cell:
                column[row] = _AS_BEFORE
            else:
                column[row] = latest[entry.source] = cell
        self._columns.append(_packed(column))

    def html(self, title: str, findings: Iterable[Diagnostic]) -> str:
        """`findings` are those that came with no catalog."""
        general = [*self._general, *findings]
        listed = [
            _shown(each) | {"place": f"{Path(each.file or '').name}:{each.line or 1} {each.key or ''}".strip()}
            for each in general[:_GENERAL_FINDINGS_SHOWN]
        ]
        data = [
            _packed({"languages": self._languages, "findings": listed, "findingCount": len(general)}),
            _packed([_context(notes) for notes in self._notes]),
            _packed([key for key, _ in self.rows]),
            _packed([source for _, source in self.rows]),
            _packed(self._context_of_rows),
            *self._columns,
        ]
        style, script = _asset("page.css"), _asset("page.js")
        parts = {
            "title": html.escape(title),
            "style": style,
            "script": script,
            "policy": f"default-src 'none'; style-src {_hash(style)}; script-src {_hash(script)}; base-uri 'none'",
            # With no "<" in it, no text can end the element that holds the data.
            "data": f"[{','.join(data)}]".replace("<", "\\u003c"),
        }
        return re.sub(r"\{\{(\w+)\}\}", lambda slot: parts[slot[1]], _asset("page.html"))

    def _row(self, entry: Entry) -> int:
        row = self.rows.setdefault((entry.key, entry.source), len(self.rows))
        if row == len(self._context_of_rows):
            self._context_of_rows.append(self._notes.setdefault(entry.notes, len(self._notes)))
        return row


def _packed(part: object) -> str:
    """As JSON. A long part becomes a string, which holds that JSON in gzip and Base64."""
    text = json.dumps(part, ensure_ascii=False, separators=(",", ":"))
    if len(text) <= _LONGEST_UNPACKED:
        return text
    return json.dumps(base64.b64encode(gzip.compress(text.encode(errors="replace"), 6, mtime=0)).decode())


def _context(notes: str) -> dict[str, object]:
    context = parse_context(notes)
    language = canonical_tag(context.language) or UNDETERMINED
    lines = [line for line in notes.split("\n") if not line.startswith(("Element:", "Source language:"))]
    return {"element": context.kind, "lang": language, "dir": _direction(language), "notes": lines}


def _shown(finding: Diagnostic) -> dict[str, str]:
    return {"severity": finding.severity, "code": finding.code, "message": finding.message}


def _cell(entry: Entry, findings: Sequence[Diagnostic], words: Mapping[Diagnostic, Sequence[str]]) -> dict[str, Any]:
    cell: dict[str, Any] = {"text": entry.translation} if entry.status != "missing" else {}
    if entry.status == "fuzzy":
        cell["fuzzy"] = 1
        if entry.previous_source not in (None, entry.source):
            cell["diff"] = _word_diff(entry.previous_source or "", entry.source)
        elif entry.fuzzy_reason:
            cell["why"] = entry.fuzzy_reason
    if entry.comments:
        cell["comment"] = "\n".join(entry.comments)
    if findings:
        cell["findings"] = [_shown(finding) for finding in findings]
        cell["marked"] = [word for finding in findings for word in words.get(finding, ())]
    return cell


@functools.lru_cache(maxsize=4096)
def _word_diff(old: str, new: str) -> list[tuple[str, str]]:
    """Pairs of an HTML element's name and a text: `del` and `ins` for what changed, `span` for the rest."""
    before, after = (re.findall(r"\w+|\W", text) for text in (old, new))
    if len(before) + len(after) > _DIFFED_WORDS:
        return [("del", old), ("ins", new)]
    parts = []
    for action, i, j, k, m in difflib.SequenceMatcher(None, before, after, autojunk=False).get_opcodes():
        removed, added = "".join(before[i:j]), "".join(after[k:m])
        parts += [("span", added)] if action == "equal" else [("del", removed), ("ins", added)]
    return [part for part in parts if part[1]]


def _direction(tag: str) -> str:
    return "auto" if tag == UNDETERMINED else "rtl" if is_right_to_left(tag) else "ltr"


def _asset(name: str) -> str:
    return Path(__file__).with_name(name).read_text("utf-8")


def _hash(content: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(content.encode()).digest()).decode()}'"
