"""Filling the page. Users' text reaches it only as JSON, which the script puts into text nodes."""

import base64
import difflib
import functools
import hashlib
import html
import json
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from ..catalogs.catalog import Catalog, Entry
from ..catalogs.coverage import coverage_of
from ..diagnostics import Diagnostic
from ..languages import canonical_tag
from ..languages.names import english_name, is_right_to_left
from ..model import UNDETERMINED

_DIFFED_WORDS = 400


class Page:
    """A row is [key, source, index of its context, {index of language: cell}]. page.js names a cell's fields."""

    def __init__(self) -> None:
        self.tags: list[str] = []
        self.rows: dict[tuple[str, str], list[Any]] = {}
        self._languages: list[dict[str, object]] = []
        self._notes: dict[str, int] = {}
        self._contexts: list[dict[str, object]] = []
        self._cells: dict[tuple[str | None, int | None, str | None], dict[str, Any]] = {}

    def add(self, catalog: Catalog) -> None:
        counts = coverage_of(catalog)
        column = len(self.tags)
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
        for entry in catalog.live:
            row = self.rows.setdefault((entry.key, entry.source), [entry.key, entry.source, self._context(entry), {}])
            row[3][column] = self._cells[catalog.file, entry.line, entry.key] = _cell(entry)

    def html(self, title: str, findings: Iterable[Diagnostic], words: Mapping[Diagnostic, Sequence[str]]) -> str:
        general = []
        for finding in findings:
            shown = {"severity": finding.severity, "code": finding.code, "message": finding.message}
            if cell := self._cells.get((finding.file, finding.line, finding.key)):
                cell.setdefault("findings", []).append(shown)
                if marked := words.get(finding):
                    cell.setdefault("marked", []).extend(marked)
            else:
                place = f"{Path(finding.file or '').name}:{finding.line or 1} {finding.key or ''}"
                general.append(shown | {"place": place.strip()})
        data = {
            "languages": self._languages,
            "contexts": self._contexts,
            "rows": list(self.rows.values()),
            "findings": general,
        }
        style, script = _asset("page.css"), _asset("page.js")
        parts = {
            "title": html.escape(title),
            "style": style,
            "script": script,
            "policy": f"default-src 'none'; style-src {_hash(style)}; script-src {_hash(script)}; base-uri 'none'",
            # With no "<" in it, no text can end the element that holds the data.
            "data": json.dumps(data, ensure_ascii=False, separators=(",", ":")).replace("<", "\\u003c"),
        }
        return re.sub(r"\{\{(\w+)\}\}", lambda slot: parts[slot[1]], _asset("page.html"))

    def _context(self, entry: Entry) -> int:
        if entry.notes not in self._notes:
            self._notes[entry.notes] = len(self._contexts)
            language = canonical_tag(entry.context.language) or UNDETERMINED
            lines = [line for line in entry.notes.split("\n") if not line.startswith(("Element:", "Source language:"))]
            self._contexts.append(
                {"element": entry.context.kind, "lang": language, "dir": _direction(language), "notes": lines}
            )
        return self._notes[entry.notes]


def _cell(entry: Entry) -> dict[str, Any]:
    cell: dict[str, Any] = {"text": entry.translation} if entry.state != "missing" else {}
    if entry.state == "fuzzy":
        cell["fuzzy"] = 1
        if entry.previous_source not in (None, entry.source):
            cell["diff"] = _word_diff(entry.previous_source or "", entry.source)
        elif entry.origin and entry.origin.why:
            cell["why"] = entry.origin.why
    if entry.comments:
        cell["comment"] = "\n".join(entry.comments)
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
