"""Writing returned rows into a catalog that may have moved on since the export."""

from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import Literal

from ..catalogs.catalog import Catalog, Entry
from ..catalogs.matching import match
from ..catalogs.update import with_distinct_keys
from ..diagnostics import Diagnostic, Severity, printable, quoted
from ..model import is_blank
from .rows import Row, Stamp, digest
from .screening import find_repeats, other_language, problem_of, repair
from .successors import Successors

Verdict = Literal["new", "changed", "unchanged", "refused", "empty"]


@dataclass(slots=True)
class Applied:
    """`counts` are of entries written or confirmed, and of rows refused or empty. `fuzzy` of them need review."""

    counts: Counter[Verdict] = field(default_factory=Counter)
    fuzzy: int = 0
    is_changed: bool = False
    diagnostics: list[Diagnostic] = field(default_factory=list)
    changes: list[Diagnostic] = field(default_factory=list)


def apply_rows(rows: Sequence[Row], catalog: Catalog, file: str) -> Applied:
    """Modifies the catalog's entries."""
    return _Importer(catalog, file).run(rows)


def _is_under_review(entry: Entry, row: Row) -> bool:
    """Whether someone has marked the row's text for review after an earlier import of it."""
    return entry.is_fuzzy and entry.previous_source is None and entry.translation == row.translation


class _Importer:
    def __init__(self, catalog: Catalog, file: str) -> None:
        self.catalog, self.file = catalog, file
        self.live = catalog.live
        self.by_key = {entry.key: entry for entry in self.live}
        self.by_source: dict[str, list[Entry]] = {}
        for entry in self.live:
            self.by_source.setdefault(entry.source, []).append(entry)
        self.obsolete = {(entry.source, entry.translation) for entry in catalog.entries if entry.is_obsolete}
        self.claimed: set[Entry] = set()
        self.parked: list[Entry] = []
        self.result = Applied()

    def run(self, rows: Sequence[Row]) -> Applied:
        # Rows are matched to entries just as an old catalog is to a new export.
        returned = {
            Entry(row.key, row.source, row.context if row.stamp else "", row.translation): row
            for row in self.screened(rows)
        }
        matches = match(list(returned), self.live)
        targets = {old: entry for entry, old in matches.pairs.items()}
        self.claimed = set(matches.pairs)
        successors = Successors(self.live, self.claimed, {row.source for row in returned.values()})
        spreading = []
        for old, row in returned.items():
            entry = targets.get(old)
            if is_blank(row.translation):
                self.result.counts["empty"] += 1
                if entry:
                    self.add_comments(row, entry)
            elif entry:
                if entry.key != row.key and not row.is_untouched:
                    self.say(
                        "note", "moved", row, f"this key is unknown or has another text now; its text is at {entry.key}"
                    )
                self.write(row, entry, is_doubtful=entry in matches.doubtful)
                self.add_comments(row, entry)
            elif row.is_untouched:
                self.result.counts["unchanged"] += 1
            elif not self.has_repeats(row, old):
                self.place_displaced(row, old, successors)
            stamp = row.stamp
            if stamp and stamp.is_for_all and not is_blank(row.translation) and not row.is_untouched:
                spreading.append((row, entry or old, stamp))
        self.spread(spreading)
        self.catalog.entries += with_distinct_keys(self.parked, self.catalog.entries)
        if self.result.counts.keys() == {"empty"}:
            message = "no translation is filled in; they belong in the column headed translation, or in <target>"
            self.result.diagnostics.append(Diagnostic("note", "nothing-filled", message, self.file))
        self.result.diagnostics.sort(key=lambda diagnostic: diagnostic.line or 0)
        return self.result

    def screened(self, rows: Sequence[Row]) -> list[Row]:
        ours = []
        for row in rows:
            if not (language := other_language(row, self.catalog.language)):
                ours.append(row)
            elif not is_blank(row.translation):
                self.refuse(row, "wrong-language", f"this row is for {language}, not {self.catalog.language}")
        needless, conflicting = find_repeats(ours)
        usable = []
        for index, row in enumerate(ours):
            entry = self.by_key.get(row.key)
            if entry:
                repair(row, entry)
            if index in needless:
                self.result.counts["empty" if is_blank(row.translation) else "unchanged"] += 1
            elif index in conflicting:
                self.refuse(row, "repeated-key", f"this key has different texts in rows {conflicting[index]}; keep one")
            elif problem := problem_of(row):
                self.refuse(row, "bad-text", problem)
            elif entry is None and not row.stamp and not is_blank(row.translation):
                self.refuse(row, "unknown-key", "the catalog has no such key" if row.key else "this row has no key")
            else:
                if row.source == row.source.strip("\n") and not row.is_untouched:
                    row.translation = row.translation.strip("\n")  # A stray Enter, and msgfmt would refuse it.
                usable.append(row)
        return usable

    def write(self, row: Row, entry: Entry, is_doubtful: bool = False) -> None:
        stamp = row.stamp
        before = (entry.translation, entry.state)
        was_empty = "untranslated" in (row.status or "").lower()
        exported = stamp.translation if stamp else digest("" if was_empty else entry.translation)
        is_same_text = digest(row.translation) == exported
        is_suggestion = entry.is_fuzzy and entry.previous_source is not None
        is_changed_meanwhile = digest(entry.translation) != exported and not is_blank(entry.translation)

        if row.is_untouched:
            if is_changed_meanwhile:
                message = f"the catalog has {quoted(entry.translation)} by now, which stays; this row was not edited"
                self.say("note", "kept", row, message)
            elif entry.is_fuzzy and row.status is not None and not row.is_status_known:
                self.say(
                    "warning", "status", row, f'the status {quoted(row.status)} does not approve; "translated" does'
                )
        elif is_changed_meanwhile and _is_under_review(entry, row):
            self.say("note", "kept", row, "this text is in the catalog already, and was marked for review since")
        elif is_changed_meanwhile and not is_suggestion and row.translation != entry.translation:
            self.keep_both(row, entry)
            return
        elif (is_doubtful or row.is_draft) and not (entry.is_approved and entry.translation == row.translation):
            if entry.is_approved:
                self.keep_both(row, entry)
                return
            entry.suggest(row.translation, None)
            cause = f"ids have changed, so it is not sure that {entry.key} is meant"
            self.say("warning", "fuzzy", row, f"{'a CAT tool filled this in' if row.is_draft else cause}; review it")
        elif row.needs_review and is_same_text:
            entry.translation, entry.is_fuzzy = row.translation, True
        elif before != (row.translation, "translated"):
            if not stamp and entry.is_approved:
                # Without a stamp, nothing shows whether the translator saw this version.
                self.comment(entry, f"Before the import: {entry.translation}")
            if not stamp and entry.is_station and self.has_namesake(entry):
                message = "two stations have this name, and the row has no context; check that it reached the right one"
                self.say("warning", "namesake", row, message)
            entry.approve(row.translation)
        self.count(row, entry, before)

    def has_namesake(self, station: Entry) -> bool:
        return any(each.is_station and each.meaning != station.meaning for each in self.by_source[station.source])

    def keep_both(self, row: Row, entry: Entry) -> None:
        if not self.comment(entry, f"Imported meanwhile: {row.translation}"):
            self.result.counts["unchanged"] += 1
            return
        entry.suggest(entry.translation, None)
        self.result.counts["changed"] += 1
        self.result.fuzzy += 1
        message = (
            f"the catalog was changed to {quoted(entry.translation)} since the export; the entry is now fuzzy, "
            f"with {quoted(row.translation)} in its comment: choose one"
        )
        self.say("warning", "conflict", row, message)

    def has_repeats(self, row: Row, old: Entry) -> bool:
        """Whether the row stands for other entries too, which `spread` will reach."""
        stamp = row.stamp
        if not (stamp and stamp.is_for_all):
            return False
        return any(
            each.meaning == old.meaning for each in self.by_source.get(row.source, ()) if each not in self.claimed
        )

    def place_displaced(self, row: Row, old: Entry, successors: Successors) -> None:
        """A row whose text no entry has, as far as its context shows. It can only ever be a suggestion."""
        entry = successors.of(old)
        if entry and not entry.is_approved:
            self.claimed.add(entry)
            before = (entry.translation, entry.state)
            if entry.translation not in ("", row.translation) and entry.previous_source is None:
                self.comment(entry, f"Before the import: {entry.translation}")
            entry.suggest(row.translation, row.source or None, row.key)
            self.count(row, entry, before)
            self.add_comments(row, entry)
            message = f"made for {quoted(row.source)}, so only a suggestion for {quoted(entry.source)} ({entry.key})"
            self.say("warning", "fuzzy", row, message)
            return
        if row.source and (row.source, row.translation) not in self.obsolete:
            self.obsolete.add((row.source, row.translation))
            old.translation, old.is_obsolete, old.comments = row.translation, True, tuple(row.comment.splitlines())
            self.parked.append(old)
            self.result.is_changed = True
        now = self.by_key.get(row.key)
        code, cause = "unknown-key", "the catalog has no such key any more"
        if now:
            details = f" ({now.context.kind} {now.context.code})".replace(" )", ")") if now.source == row.source else ""
            code, cause = "source-changed", f"this key now stands for {quoted(now.source)}{details}"
        self.refuse(row, code, f"{cause}; the translation is kept as an obsolete entry, in case its text returns")

    def spread(self, rows: list[tuple[Row, Entry, Stamp]]) -> None:
        """Give the translation of a row that stood for many entries to the others."""
        groups: dict[Hashable, list[Entry]] = {}
        for entry in self.live if rows else ():
            groups.setdefault(entry.meaning, []).append(entry)
        for row, model, stamp in rows:
            for entry in groups.get(model.meaning, ()):
                is_as_exported = digest(entry.translation) == stamp.translation
                if entry in self.claimed or (not is_as_exported and _is_under_review(entry, row)):
                    continue
                if entry.is_approved and not is_as_exported:
                    if entry.translation != row.translation:
                        self.say("warning", "kept", row, f"its repeat {entry.key} keeps {quoted(entry.translation)}")
                    continue
                self.claimed.add(entry)
                before = (entry.translation, entry.state)
                if entry.translation and not is_as_exported and entry.previous_source is None:
                    self.comment(entry, f"Before the import: {entry.translation}")
                entry.approve(row.translation)
                entry.is_fuzzy = model.is_fuzzy or row.is_draft
                self.count(row, entry, before)

    def count(self, row: Row, entry: Entry, before: tuple[str, str]) -> None:
        if before == (entry.translation, entry.state):
            self.result.counts["unchanged"] += 1
            return
        verdict: Verdict = "new" if before[1] == "missing" else "changed"
        self.result.counts[verdict] += 1
        self.result.fuzzy += entry.is_fuzzy
        self.result.is_changed = True
        was = "" if verdict == "new" else f", was {quoted(before[0])} ({before[1]})"
        message = f"{quoted(entry.translation)} ({entry.state}){was}"
        self.result.changes.append(Diagnostic("note", verdict, message, self.file, row.number, entry.key))

    def add_comments(self, row: Row, entry: Entry) -> None:
        known = {" ".join(comment.split()) for comment in entry.comments}
        if row.comment and row.comment.split() != " ".join(entry.comments).split():
            for line in row.comment.splitlines():
                if line.strip() and " ".join(line.split()) not in known:
                    self.comment(entry, line)

    def comment(self, entry: Entry, text: str) -> bool:
        """Add a comment, unless the entry has it already."""
        text = printable(" ".join(text.split()))
        if text in entry.comments:
            return False
        entry.comments += (text,)
        self.result.is_changed = True
        return True

    def refuse(self, row: Row, code: str, cause: str) -> None:
        self.result.counts["refused"] += 1
        self.say("error", code, row, f"refused: {cause}")

    def say(self, severity: Severity, code: str, row: Row, message: str) -> None:
        self.result.diagnostics.append(Diagnostic(severity, code, message, self.file, row.number, row.key or None))
