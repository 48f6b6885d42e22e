"""Filling the page. Users' text reaches it only as JSON, which the script puts into text nodes."""

import base64
import gzip
import hashlib
import html
import json
import re
from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from pathlib import Path

from ..catalogs.catalog import Catalog, Entry
from ..catalogs.notes import parse_context
from ..catalogs.plain_context import kind_in_words, plain_context
from ..catalogs.queries.coverage import words_in
from ..catalogs.queries.differences import TextDifference
from ..diagnostics import Diagnostic
from ..languages import canonical_tag
from ..languages.names import english_name, is_right_to_left
from ..model import UNDETERMINED
from .cells import Cell, cell_for, shown_change, shown_finding

_WARNINGS_SHOWN = 1000
_LONGEST_UNPACKED = 100_000
_AS_BEFORE = "0"
_as_json = json.JSONEncoder(ensure_ascii=False, separators=(",", ":")).encode
_SEVERITIES = ("error", "warning", "note")


class Page:
    """The documents of a project, each with its rows, and the sums for each language."""

    def __init__(self, since: str | None) -> None:
        self._since = since
        self._documents: list[_Document] = []
        self._general: list[Diagnostic] = []
        self.languages: dict[str, Counter[str]] = {}
        self.text_count = 0

    def begin_document(self, title: str) -> None:
        self._documents.append(_Document(title))

    def add_findings(self, findings: Iterable[Diagnostic]) -> None:
        """Add findings that are on no entry. They are listed above the table."""
        self._general += findings

    def add_catalog(
        self,
        catalog: Catalog,
        findings: Iterable[Diagnostic],
        words: Mapping[Diagnostic, Sequence[str]],
        changes: Iterable[TextDifference],
    ) -> None:
        """Add a column to the latest document."""
        document, found = self._documents[-1], self._by_entry(findings, catalog)
        rows_before = len(document.rows)
        entries = {document.row_of(entry): entry for entry in catalog.live}
        self.text_count += len(document.rows) - rows_before
        changed: dict[int, list[TextDifference]] = {}
        for change in changes:
            changed.setdefault(document.row_of(change.entry, is_gone=change.kind == "gone"), []).append(change)

        def cell_in(row: int) -> Cell | None:
            entry = entries.get(row)
            cell = cell_for(entry, found.get(entry, ()), words) if entry else None
            if row in changed:
                cell = ({"gone": 1} if cell is None else cell) | {"changes": list(map(shown_change, changed[row]))}
            return cell

        document.add_column(catalog.language, cell_in)
        counts = self.languages.setdefault(catalog.language, Counter())
        counts["changes"] += sum(map(len, changed.values()))
        statuses = Counter(entry.status for entry in catalog.live)
        with_errors = sum(entry.is_approved and any(map(_is_error, listed)) for entry, listed in found.items())
        counts.update(translated=statuses["translated"] - with_errors, faulty=with_errors, fuzzy=statuses["fuzzy"])
        counts.update(
            missing=statuses["missing"],
            words=words_in({entry.source for entry in catalog.live if not entry.is_approved}),
        )
        counts.update(finding.severity for listed in found.values() for finding in listed)

    def _by_entry(self, findings: Iterable[Diagnostic], catalog: Catalog) -> dict[Entry, list[Diagnostic]]:
        by_line = {entry.line: entry for entry in catalog.live}
        found: dict[Entry, list[Diagnostic]] = {}
        for finding in findings:
            entry = by_line.get(finding.line or 0)
            if entry and (finding.file, finding.key) == (catalog.file, entry.key):
                found.setdefault(entry, []).append(finding)
            else:
                self._general.append(finding)
        return found

    def html(self) -> str:
        documents = ",".join(document.as_json() for document in self._documents)
        style, script = _asset("page.css"), _asset("page.js")
        parts = {
            "title": html.escape(", ".join(document.title for document in self._documents)),
            "style": style,
            "script": script,
            "policy": f"default-src 'none'; style-src {_hash(style)}; script-src {_hash(script)}; base-uri 'none'",
            # With no "<" in it, no text can end the element that holds the data.
            "data": f"[{_packed(self._summary())},{documents}]".replace("<", "\\u003c"),
        }
        return re.sub(r"\{\{(\w+)\}\}", lambda slot: parts[slot[1]], _asset("page.html"))

    def _summary(self) -> dict[str, object]:
        """Return what the page's header shows. A long list of findings is cut, but never before its last error."""
        general = sorted(self._general, key=lambda finding: _SEVERITIES.index(finding.severity))
        errors = sum(map(_is_error, general))
        return {
            "since": self._since,
            "languages": [
                {"tag": tag, "name": english_name(tag), "dir": _direction(tag), "counts": counts}
                for tag, counts in self.languages.items()
            ],
            "findings": [
                shown_finding(finding) | {"place": _place_of(finding)}
                for finding in general[: errors + _WARNINGS_SHOWN]
            ],
            "findingCount": len(general),
            "errorCount": errors,
        }


class _Document:
    """A row is a key, a source and the index of a context. Each language has a column with a cell for each row.

    A column is packed at once, so that no catalog has to be kept.
    """

    def __init__(self, title: str) -> None:
        self.title = title
        self.rows: dict[tuple[str, str, bool], int] = {}
        self._contexts: dict[tuple[bool, str], int] = {}
        self._context_of_rows: list[int] = []
        self._columns: dict[str, str] = {}

    def row_of(self, entry: Entry, is_gone: bool = False) -> int:
        row = self.rows.setdefault((entry.key, entry.source, is_gone), len(self.rows))
        if row == len(self._context_of_rows):
            context = (entry.key.field.name == "description", entry.notes)
            self._context_of_rows.append(self._contexts.setdefault(context, len(self._contexts)))
        return row

    def add_column(self, language: str, cell_in: Callable[[int], Cell | None]) -> None:
        """Pack a language's cells. Each becomes JSON at once, which takes less memory than it does."""
        column: list[str] = []
        latest: dict[str, str] = {}
        for (_, source, _), row in self.rows.items():
            if (cell := cell_in(row)) is None:
                column.append("null")
            elif (text := _as_json(cell)) == latest.get(source):
                column.append(_AS_BEFORE)
            else:
                column.append(text)
                latest[source] = text
        self._columns[language] = _compressed_if_long(f"[{','.join(column)}]")

    def as_json(self) -> str:
        contexts = ",".join(_as_json(_context(*context)) for context in self._contexts)
        parts = [
            _packed({"title": self.title, "tags": list(self._columns)}),
            _compressed_if_long(f"[{contexts}]"),
            _packed([key for key, _, _ in self.rows]),
            _packed([source for _, source, _ in self.rows]),
            _packed(self._context_of_rows),
            *self._columns.values(),
        ]
        return f"[{','.join(parts)}]"


def _is_error(finding: Diagnostic) -> bool:
    return finding.severity == "error"


def _place_of(finding: Diagnostic) -> str:
    return f"{Path(finding.file or '').name}:{finding.line or 1} {finding.key or ''}".strip()


def _packed(part: object) -> str:
    return _compressed_if_long(_as_json(part))


def _compressed_if_long(text: str) -> str:
    """Return JSON as it is, or if it is long, as a JSON string that holds it in gzip and Base64."""
    if len(text) <= _LONGEST_UNPACKED:
        return text
    return json.dumps(base64.b64encode(gzip.compress(text.encode(errors="replace"), 6, mtime=0)).decode())


def _context(is_description: bool, notes: str) -> dict[str, object]:
    context = parse_context(notes)
    language = canonical_tag(context.language) or UNDETERMINED
    return {
        "kind": kind_in_words(context.kind),
        "words": plain_context(is_description, notes),
        "lang": language,
        "dir": _direction(language),
        "notes": notes,
    }


def _direction(tag: str) -> str:
    return "auto" if tag == UNDETERMINED else "rtl" if is_right_to_left(tag) else "ltr"


def _asset(name: str) -> str:
    return Path(__file__).with_name(name).read_text("utf-8")


def _hash(content: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(content.encode()).digest()).decode()}'"
