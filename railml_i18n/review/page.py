"""Filling the page. Users' text reaches it only as JSON, which the script puts into text nodes."""

import base64
import hashlib
import html
import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from ..catalogs.queries.coverage import words_in
from ..catalogs.queries.displays import TextName
from ..catalogs.queries.outcomes import Outcome
from ..diagnostics import Diagnostic, counted
from ..languages.names import english_name
from .cells import Cell, cell_for, shown_change, shown_finding
from .column import LanguageColumn, ShownChange, Standing
from .packing import packed
from .table import ReviewTable, direction_of

_WARNINGS_SHOWN = 1000
_DOCUMENTS_IN_THE_TITLE = 3
_SEVERITIES = ("error", "warning", "note")


class Page:
    """The folders of a project, each with its rows, and the sums for each language."""

    def __init__(self, date: str, since: str | None) -> None:
        self._date, self._since = date, since
        self._tables: list[ReviewTable] = []
        self._findings: dict[tuple[str | None, int | None, str | None], list[Diagnostic]] = {}
        """By file, line and key. Those that no cell takes are listed above the table."""
        self._words: dict[Diagnostic, Sequence[str]] = {}
        self._trains: Mapping[str, Sequence[str]] = {}
        self._language_of: dict[str | None, str] = {}
        self._wordings, self._is_last_folder = _Wordings(), False
        self.languages: dict[str, Counter[str]] = {}

    @property
    def text_count(self) -> int:
        return sum(not is_gone for table in self._tables for _, _, is_gone in table.rows)

    def begin_folder(
        self, findings: Iterable[Diagnostic], words: Mapping[Diagnostic, Sequence[str]], is_last: bool
    ) -> None:
        self._tables.append(ReviewTable())
        self._is_last_folder = is_last
        self._words = dict(words)
        self.add_findings(findings)

    def add_findings(self, findings: Iterable[Diagnostic]) -> None:
        for finding in findings:
            self._findings.setdefault((finding.file, finding.line, finding.key), []).append(finding)

    def begin_document(self, title: str, trains: Mapping[str, Sequence[str]]) -> None:
        self._tables[-1].titles.append(title)
        self._trains = trains

    def add_outcomes(self, column: LanguageColumn, outcomes: Iterable[Outcome]) -> None:
        """Add the texts of the latest document in one language."""
        table = self._tables[-1]
        for outcome in outcomes:
            if entry := outcome.entry:
                text = outcome.text  # Its strings are in memory anyway, and the entry's would outlive their catalog.
                row = table.row_of(text.key if text.key == entry.key else entry.key, text.source, entry.notes)
                table.note_use(row, self._trains.get(text.key.owner, ()))
                column.add(row, Standing.of(outcome, entry))

    def add_column(self, column: LanguageColumn) -> None:
        """Add a language to the latest folder, once it has the texts of all documents."""
        table, counts = self._tables[-1], self.languages.setdefault(column.language, Counter())
        self._language_of[column.catalog] = column.language
        changed: dict[int, list[ShownChange]] = {}
        for change in column.changes:
            key, source = change.entry.key, change.entry.source
            is_gone = change.kind == "gone" or (key, source, False) not in table.rows
            changed.setdefault(table.row_of(key, source, change.entry.notes, is_gone), []).append(change)

        def cell_in(row: int) -> Cell | None:
            cell = self._cell_for(standing, column, counts) if (standing := column.standings.get(row)) else None
            if row in changed:
                cell = ({"gone": 1} if cell is None else cell) | {"changes": list(map(shown_change, changed[row]))}
            return cell

        table.add_column(column.language, cell_in)
        if self._is_last_folder:
            self._wordings.forget(column.language)
        left = {standing.entry.source for standing in column.standings.values() if not standing.entry.is_approved}
        counts.update(changes=len(column.changes), words=words_in(left))

    def _cell_for(self, standing: Standing, column: LanguageColumn, counts: Counter[str]) -> Cell:
        entry = standing.entry
        findings = self._findings.pop((column.catalog, entry.line, entry.key), [])
        is_faulty = standing.stage in ("translated", "held") and any(map(_is_error, findings))
        counts["faulty" if is_faulty else standing.stage] += 1
        counts.update(finding.severity for finding in findings)
        self._wordings.add(column.language, standing)
        return cell_for(standing, findings, self._words)

    def html(self) -> str:
        tables = ",".join(table.as_json(self._wordings.unfit_sources) for table in self._tables)
        titles = list(dict.fromkeys(title for table in self._tables for title in table.titles))
        title = ", ".join(titles) if len(titles) <= _DOCUMENTS_IN_THE_TITLE else counted(len(titles), "document")
        style, script = _asset("page.css"), "".join(map(_asset, ("search.js", "rows.js", "header.js", "page.js")))
        parts = {
            "title": html.escape(title),
            "date": self._date,
            "style": style,
            "script": script,
            "policy": f"default-src 'none'; style-src {_hash(style)}; script-src {_hash(script)}; base-uri 'none'",
            # With no "<" in it, no text can end the element that contains the data.
            "data": f"[{packed(self._summary(titles))},{tables}]".replace("<", "\\u003c"),
        }
        return re.sub(r"\{\{(\w+)\}\}", lambda slot: parts[slot[1]], _asset("page.html"))

    def _summary(self, titles: list[str]) -> dict[str, object]:
        """Return what the page's header shows. A long list of findings is cut, but never before its last error."""
        general = [finding for listed in self._findings.values() for finding in listed]
        general.sort(key=lambda finding: _SEVERITIES.index(finding.severity))
        # A fault of a catalog concerns its language, and one of a document concerns all.
        faults = Counter(self._language_of.get(finding.file) for finding in general if _is_error(finding))
        return {
            "since": self._since,
            "titles": titles,
            "areTitlesInHeading": len(titles) <= _DOCUMENTS_IN_THE_TITLE,
            "languages": [
                {
                    "tag": tag,
                    "name": english_name(tag),
                    "dir": direction_of(tag),
                    "counts": {**counts, "inDocuments": faults[None], "inCatalogs": faults[tag]},
                }
                for tag, counts in self.languages.items()
            ],
            "findings": [
                shown_finding(finding) | {"place": _place_of(finding)}
                for finding in general[: faults.total() + _WARNINGS_SHOWN]
            ],
            "findingCount": len(general),
            "errorCount": faults.total(),
        }


class _Wordings:
    """Finds the texts that a command must name by key: another has the same wording, or a mail may alter it."""

    def __init__(self) -> None:
        self.unfit_sources: set[str] = set()
        self._texts: dict[str, dict[str, TextName]] = {}

    def forget(self, language: str) -> None:
        self._texts.pop(language, None)

    def add(self, language: str, standing: Standing) -> None:
        entry, texts = standing.entry, self._texts.setdefault(language, {})
        text = TextName.of(entry.key, entry.source, entry.context)._replace(form="")
        if entry.previous_source not in (None, entry.source):  # It may have the wording of a text that has left.
            self.unfit_sources.add(entry.source)
        for wording in filter(None, (entry.source, entry.translation, standing.in_document)):
            if (other := texts.setdefault(wording, text)) != text or not wording.isprintable():
                self.unfit_sources.update((entry.source, other.wording.source))


def _is_error(finding: Diagnostic) -> bool:
    return finding.severity == "error"


def _place_of(finding: Diagnostic) -> str:
    return f"{Path(finding.file or '').name}:{finding.line or 1} {finding.key or ''}".strip()


def _asset(name: str) -> str:
    return Path(__file__).with_name(name).read_text("utf-8")


def _hash(content: str) -> str:
    return f"'sha256-{base64.b64encode(hashlib.sha256(content.encode()).digest()).decode()}'"
