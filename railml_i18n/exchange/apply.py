"""Bringing returned rows to their entries, in a catalog that may have moved on since the export.

What a row then does to an entry is for `catalogs.approval` to decide.
"""

import re
from collections import Counter
from collections.abc import Hashable, Sequence
from dataclasses import dataclass, field
from typing import Literal

from ..catalogs.accepted import bound
from ..catalogs.approval import Claim, Evidence, Ruling, hear, receive, rule_on
from ..catalogs.catalog import Catalog, Entry
from ..catalogs.matching import match
from ..catalogs.origin import digest, mark_of
from ..catalogs.update import with_distinct_keys
from ..diagnostics import Diagnostic, Severity, printable, quoted
from ..model import is_blank
from .admission import admit
from .claims import claim_of
from .rows import Row
from .successors import Successors

Verdict = Literal["new", "changed", "unchanged", "refused", "empty"]

_MEANWHILE = "Imported meanwhile: "


@dataclass(slots=True)
class Applied:
    """`counts` are of entries written or confirmed, and of rows refused or empty. `fuzzy` of them need review."""

    counts: Counter[Verdict] = field(default_factory=Counter)
    fuzzy: int = 0
    is_changed: bool = False
    diagnostics: list[Diagnostic] = field(default_factory=list)
    changes: list[Diagnostic] = field(default_factory=list)
    written: dict[Entry, Row] = field(default_factory=dict)


def apply_rows(rows: Sequence[Row], catalog: Catalog, file: str, approve_drafts: bool = False) -> Applied:
    """Modifies the catalog's entries, which `hear` must have seen."""
    return _Importer(catalog, file, approve_drafts).run(rows)


class _Importer:
    def __init__(self, catalog: Catalog, file: str, approve_drafts: bool) -> None:
        self.catalog, self.file, self.approve_drafts = catalog, file, approve_drafts
        self.live = catalog.live
        self.by_key = {entry.key: entry for entry in self.live}
        self.by_source: dict[str, list[Entry]] = {}
        for entry in self.live:
            self.by_source.setdefault(entry.source, []).append(entry)
        self.copies: dict[str, dict[Hashable, list[Entry]]] = {}
        self.evidence = Evidence([entry.copy() for entry in catalog.entries if entry.translation or entry.origin])
        self.remarks = {(entry.source, comment) for entry in catalog.entries for comment in entry.comments}
        self.claimed: set[Entry] = set()
        self.doubt_on_typed = ""
        self.result = Applied()

    def run(self, rows: Sequence[Row]) -> Applied:
        # Rows are matched to entries just as an old catalog is to a new export.
        returned = {
            Entry(row.key, row.source, row.context if row.stamp else "", row.translation): row
            for row in self.admitted(rows)
        }
        matches = match(list(returned), self.live)
        self.claimed = set(matches.pairs)
        rulings = {
            old: self.deliver(returned[old], entry, is_doubtful=entry in matches.doubtful)
            for entry, old in matches.pairs.items()
        }
        for old, row in returned.items():
            if (stamp := row.stamp) and stamp.is_for_all and rulings.get(old) not in ("conflict", "overtaken"):
                self.spread(row, old)
        self.deliver_late({old: returned[old] for old in matches.left_over}, {row.source for row in returned.values()})
        for entry in hear(self.catalog.entries):
            self.count_follower(entry)
        if self.result.counts.keys() == {"empty"}:
            message = "no translation is filled in; they belong in the column headed translation, or in <target>"
            self.result.diagnostics.append(Diagnostic("note", "nothing-filled", message, self.file))
        for listed in (self.result.diagnostics, self.result.changes):
            listed.sort(key=lambda diagnostic: diagnostic.line or 0)
        return self.result

    def admitted(self, rows: Sequence[Row]) -> list[Row]:
        admission = admit(rows, self.catalog)
        for refusal in admission.refused:
            self.refuse(*refusal)
        self.result.counts.update("empty" if is_blank(row.translation) else "unchanged" for row in admission.needless)
        if admission.is_shifted:
            self.doubt_on_typed = "other cells of this file were shifted, and this one may be too"
        return admission.usable

    def claim(self, row: Row, entry: Entry, doubt: str = "") -> Claim:
        claim = claim_of(row, row.seen(entry), self.approve_drafts)._replace(has_moved=entry.key != row.key)
        if row.struck_text and row.struck_text == entry.translation:
            claim = claim._replace(text=row.struck_text)
        if claim.says_nothing or claim.doubt:
            return claim
        is_retouched = (
            claim.seen.status == "fuzzy" and entry.is_fuzzy and _plain(claim.text) == _plain(entry.translation)
        )
        if is_retouched and claim.is_typed and not claim.is_confirmed and not self.approve_drafts:
            doubt = "only its spaces or quotation marks were changed"
        return claim._replace(doubt=doubt or self.doubt_on_typed * claim.is_typed)

    def deliver(self, row: Row, entry: Entry, is_doubtful: bool) -> Ruling:
        claim = self.claim(row, entry, "ids have changed, so it is not sure which element is meant" * is_doubtful)
        if entry.key != row.key and not claim.says_nothing:
            self.say("note", "moved", row, f"this key is unknown or has another text now; its text is at {entry.key}")
        before = (entry.translation, entry.status)
        ruling = self.write(row, claim, entry)
        if ruling == "nothing" and is_blank(row.translation):
            self.result.counts["empty"] += 1
            if entry.is_approved and claim.seen.status == "translated" and row.stamp:
                self.say("note", "kept", row, 'an empty cell erases nothing; to withdraw a text, set "needs review"')
        else:
            if ruling == "nothing" and entry.translation not in ("", row.translation):
                message = f"the catalog has {quoted(entry.translation)} by now, which stays; this row was not edited"
                self.say("note", "kept", row, message)
            self.count(row, entry, before)
        if ruling == "approved" and not row.stamp:
            self.warn_without_stamp(row, entry, before)
        self.add_comments(row, entry)
        return ruling

    def write(self, row: Row, claim: Claim, entry: Entry) -> Ruling:
        ruling = rule_on(claim, entry, self.evidence)
        own = entry.translation
        if (
            ruling != "nothing"
            and (entry.source, _one_line(_MEANWHILE + claim.text)) in self.remarks
            and own != claim.text
            and digest(own) != claim.seen.digest
        ):
            ruling = "overtaken"  # The conflict was reported before, and a person has had their say on it.
        if ruling == "conflict":
            self.comment(entry, _MEANWHILE + claim.text)
        if ruling == "drafted" and own != claim.text and not self.evidence.is_open(entry):
            self.comment(entry, f"Before the import: {own}")
        before = (own, entry.is_fuzzy, entry.origin)
        receive(claim, entry, ruling)
        self.result.is_changed |= before != (entry.translation, entry.is_fuzzy, entry.origin)
        if ruling == "overtaken":
            self.say("note", "kept", row, "a person has had a later word on this text in the catalog, which stays")
        elif ruling == "conflict":
            message = (
                f"the catalog was changed to {quoted(own)} since the export; {quoted(claim.text)} is in its comment"
            )
            self.say("warning", "conflict", row, message + ", and it is now fuzzy: choose one" * entry.is_fuzzy)
        elif ruling in ("drafted", "rejected"):
            code = "status" if row.marks is None and before[:2] == (entry.translation, True) else "fuzzy"
            self.say("warning", code, row, f"not approved, because {claim.doubt}")
        return ruling

    def warn_without_stamp(self, row: Row, entry: Entry, before: tuple[str, str]) -> None:
        """Nothing shows whether the translator saw the text that was replaced, or which station they meant."""
        if before[1] != "missing" and before[0] != entry.translation:
            self.comment(entry, f"Before the import: {before[0]}")
        namesakes = (each for each in self.by_source[entry.source] if each.is_station)
        if entry.is_station and any(each.text_id != entry.text_id for each in namesakes):
            message = "two stations have this name, and the row has no context; check that it reached the right one"
            self.say("warning", "namesake", row, message)

    def live_copies(self, model: Entry) -> list[Entry]:
        if model.source not in self.copies:
            groups = self.copies[model.source] = {}
            for entry in self.by_source.get(model.source, ()):
                groups.setdefault(entry.text_id, []).append(entry)
        return self.copies[model.source].get(model.text_id, [])

    def spread(self, row: Row, old: Entry, only_open: bool = False) -> None:
        """Give a row's word to the repeats that it stood for. One that a person has worked on since stays."""
        claim = self.claim(row, old)
        for entry in () if claim.says_nothing else self.live_copies(old):
            if not self.evidence.is_open(entry) if only_open else entry in self.claimed:
                continue
            if rule_on(claim, entry, self.evidence) == "conflict" and not entry.is_copy:
                self.say("warning", "kept", row, f"its repeat {entry.key} keeps {quoted(entry.translation)}")
            elif not entry.is_copy or not claim.is_typed or digest(entry.translation) == claim.seen.digest:
                self.claimed.add(entry)
                before = (entry.translation, entry.status)
                if self.write(row, claim, entry) == "approved" and before[1] != "translated":
                    entry.note("copied")
                self.count(row, entry, before)

    def deliver_late(self, rows: dict[Entry, Row], exported: set[str]) -> None:
        """Rows whose entry is no longer live. Their word goes to an obsolete entry, where it waits for its text."""
        for old, row in list(rows.items()):
            if not row.comment and self.claim(row, old.unfilled()).says_nothing:
                self.result.counts["empty" if is_blank(row.translation) else "unchanged"] += 1
                del rows[old]
        obsolete = [entry for entry in self.catalog.entries if entry.is_obsolete and not entry.plural]
        homes = {old: entry for entry, old in match(list(rows), obsolete).pairs.items()}
        successors = Successors(self.live, self.claimed, exported)
        parked = []
        for old, row in rows.items():
            if (home := homes.get(old)) is None:
                home = old.unfilled(is_obsolete=True)
            claim = self.claim(row, home, "" if row.stamp else "its row has no context")
            self.write(row, claim, home)
            if row.source and old not in homes and not claim.says_nothing:
                parked.append(home)
            if old in homes or not claim.says_nothing:
                self.add_comments(row, home)
            if claim.says_nothing:
                self.result.counts["empty" if is_blank(row.translation) else "unchanged"] += 1
            elif row.stamp and self.live_copies(old):
                self.spread(row, old, only_open=True)
            elif not self.suggest_for_successor(row, claim, successors.of(old)):
                self.refuse_late(row)
        self.catalog.entries += with_distinct_keys(parked, self.catalog.entries)

    def suggest_for_successor(self, row: Row, claim: Claim, entry: Entry | None) -> bool:
        """A translation made for an element's earlier text can only ever be a suggestion for its new one."""
        if entry is None or is_blank(claim.text) or (claim.doubt and not claim.is_typed):
            return False
        before = (entry.translation, entry.status)
        if before != (claim.text, "fuzzy"):
            if not self.evidence.is_open(entry) or entry.withdrawn:
                return False
            entry.suggest(claim.text, row.source or entry.source, "the source changed")
            self.result.is_changed = True
        self.claimed.add(entry)
        self.count(row, entry, before)
        self.add_comments(row, entry)
        message = f"made for {quoted(row.source)}, so only a suggestion for {quoted(entry.source)} ({entry.key})"
        self.say("warning", "fuzzy", row, message)
        return True

    def refuse_late(self, row: Row) -> None:
        code, cause = "unknown-key", "the catalog has no such key any more"
        if now := self.by_key.get(row.key):
            details = f" ({now.context.kind} {now.context.code})".replace(" )", ")") if now.source == row.source else ""
            code, cause = "source-changed", f"this key now stands for {quoted(now.source)}{details}"
        self.refuse(row, code, f"{cause}; the row is kept as an obsolete entry, in case its text returns")

    def count(self, row: Row, entry: Entry, before: tuple[str, str]) -> None:
        if before == (entry.translation, entry.status):
            self.result.counts["unchanged"] += 1
            return
        verdict: Verdict = "new" if before[1] == "missing" else "changed"
        self.result.counts[verdict] += 1
        self.result.fuzzy += entry.is_fuzzy
        self.result.written[entry] = row
        was = "" if verdict == "new" else f", was {quoted(before[0])} ({before[1]})"
        message = f"{quoted(entry.translation)} ({entry.status}){was}"
        self.result.changes.append(Diagnostic("note", verdict, message, self.file, row.number, entry.key))

    def count_follower(self, entry: Entry) -> None:
        self.result.counts["changed"] += 1
        self.result.fuzzy += entry.is_fuzzy
        message = f"{quoted(entry.translation)} ({entry.status}), as its repeat has become"
        self.result.changes.append(Diagnostic("note", "changed", message, self.catalog.file, entry.line, entry.key))

    def add_comments(self, row: Row, entry: Entry) -> None:
        if row.comment and row.comment.split() != " ".join(entry.comments).split():
            known = {" ".join(comment.split()) for comment in entry.comments}
            mark = mark_of(entry.source, row.translation)
            for line in (bound(line, mark) for line in row.comment.splitlines()):
                if line.strip() and " ".join(line.split()) not in known:
                    self.comment(entry, line)

    def comment(self, entry: Entry, text: str) -> None:
        if _one_line(text) not in entry.comments:
            entry.comments += (_one_line(text),)
            self.result.is_changed = True

    def refuse(self, row: Row, code: str, cause: str) -> None:
        self.result.counts["refused"] += 1
        self.say("error", code, row, f"refused: {cause}")

    def say(self, severity: Severity, code: str, row: Row, message: str) -> None:
        self.result.diagnostics.append(Diagnostic(severity, code, message, self.file, row.number, row.key or None))


def _one_line(text: str) -> str:
    return printable(" ".join(text.split()))


def _plain(text: str) -> str:
    return re.sub("[\\s'\"‘’‚“”„«»]", "", text)
