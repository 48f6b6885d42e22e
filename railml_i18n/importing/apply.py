"""Bringing returned rows to their entries, in a catalog that may have moved on since the export.

What a row then does to its entry is decided in `catalogs.approval.returned`.
"""

import re
from collections import Counter
from collections.abc import Collection, Sequence
from dataclasses import dataclass, field
from typing import Literal

from ..catalogs.approval.acceptances import tied_to, without_acceptances
from ..catalogs.approval.returned import (
    Decision,
    ImportedRow,
    apply_decision,
    apply_to_repeat,
    as_revision,
    decide_import,
)
from ..catalogs.approval.settle import settle
from ..catalogs.catalog import Catalog, Entry
from ..catalogs.changes import describe_changes
from ..catalogs.checksums import checksum_of, digest
from ..catalogs.known import KnownTranslations
from ..catalogs.origin import State
from ..catalogs.sharing.keys import SharedEntries, as_shared
from ..catalogs.stored_sentences import IMPORTED_MEANWHILE, IN_DOUBT, SOURCE_CHANGED
from ..catalogs.update.matching import match
from ..catalogs.update.run import with_distinct_keys
from ..diagnostics import Diagnostic, Severity, option, printable, quoted
from ..formats.row_status import interpret
from ..formats.rows import Row, stamp_in
from ..model import FULL, TextId, is_blank
from .doubts.account import account_of
from .doubts.doubt import Doubt, is_typed
from .successors import Successors
from .treatment import RowTreatment
from .validation import validate_rows

RowOutcome = Literal["new", "changed", "unchanged", "refused", "empty"]

_AS_DRAFT = "it was imported as a draft"


@dataclass(slots=True)
class Applied:
    """`counts` are of entries written or confirmed, and of rows refused or empty. `fuzzy` of them need review."""

    counts: Counter[RowOutcome] = field(default_factory=Counter)
    fuzzy: int = 0
    is_changed: bool = False
    diagnostics: list[Diagnostic] = field(default_factory=list)
    changes: list[Diagnostic] = field(default_factory=list)
    written: dict[Entry, Row] = field(default_factory=dict)


def apply_rows(rows: Sequence[Row], catalog: Catalog, file: str, choices: RowTreatment) -> Applied:
    """Write the rows into the entries of a catalog, as `read_with_edits` has read it."""
    return _Importer(catalog, file, choices).run(rows)


class _Importer:
    def __init__(self, catalog: Catalog, file: str, choices: RowTreatment) -> None:
        self.catalog, self.file, self.choices = catalog, file, choices
        self.live = catalog.live
        self.by_key = {entry.key: entry for entry in self.live}
        self.has_text_keys = any(key.is_text_key for key in self.by_key)
        self.by_source: dict[str, list[Entry]] = {}
        for entry in self.live:
            self.by_source.setdefault(entry.source, []).append(entry)
        self.repeats: dict[str, dict[TextId, list[Entry]]] = {}
        self.known_before = KnownTranslations([entry.copy() for entry in catalog.entries])
        """How the entries stood before any row was applied."""
        self.comments = {(entry.source, comment) for entry in catalog.entries for comment in entry.comments}
        self.served: set[Entry] = set()
        """The entries that a row has been found for."""
        self.counted_as_unchanged: set[Entry] = set()
        self.edit_checksums: dict[str, str] = {}
        self.doubts: list[Doubt] = []
        self.in_doubt: set[Row] = set()
        self.refused_in_doubt: set[Row] = set()
        self.namesakes: set[Row] = set()
        self.result = Applied()

    def run(self, rows: Sequence[Row]) -> Applied:
        """Find each row's entry, apply the row there and to the repeats that it stands for, and park the other rows."""
        # Each row is turned back into the entry that it was exported from, so that it can be matched to today's entries
        # just as an old catalog is to a new export.
        returned = {self.exported_entry_of(row): row for row in self.usable_rows(rows)}
        self.edit_checksums = self.edit_checksums_of(returned)
        self.namesakes = _rows_of_namesakes(returned) if self.catalog.is_shared else set()
        found, ambiguous = self.entries_for(returned)
        self.served = set(found.values())
        for exported_entry in self.refuse_rows_in_doubt(returned, found):
            del returned[exported_entry]
            found.pop(exported_entry, None)
        decisions = {
            exported_entry: self.apply_row(returned[exported_entry], entry, is_ambiguous=entry in ambiguous)
            for exported_entry, entry in found.items()
        }
        for exported_entry, row in returned.items():
            if self.stands_for_all(row) and decisions.get(exported_entry) in ("nothing", "drafted", "approved"):
                self.spread_to_repeats(row, exported_entry)
        self.park_rows_without_an_entry(
            {exported_entry: row for exported_entry, row in returned.items() if exported_entry not in found},
            {row.source for row in returned.values()},
        )
        self.settle_repeats()
        self.result.diagnostics += (
            account_of(own, self.refused_in_doubt, self.file) for own in self.doubts if own.rows
        )
        if self.result.counts.keys() == {"empty"}:
            message = "nothing is filled in; translations belong in the column headed translation, or in <target>"
            self.result.diagnostics.append(Diagnostic("note", "nothing-filled", message, self.file))
        for listed in (self.result.diagnostics, self.result.changes):
            listed.sort(key=lambda diagnostic: diagnostic.line or 0)
        return self.result

    def exported_entry_of(self, row: Row) -> Entry:
        entry = Entry(row.key, row.source, row.context if row.stamp else "", row.translation)
        return entry.moved_to(as_shared(entry)) if self.catalog.is_shared else entry

    def entries_for(self, returned: dict[Entry, Row]) -> tuple[dict[Entry, Entry], set[Entry]]:
        """Return the live entry for each exported one that has any, and the live entries that are not sure."""
        find = SharedEntries(self.live).find if self.catalog.is_shared else self.entry_under_a_text_key
        # A file from before the keys changed has several rows for one entry. Doubts go last, so that they count.
        found = {exported_entry: entry for exported_entry in returned if (entry := find(exported_entry))}
        found = dict(
            sorted(found.items(), key=lambda pair: bool(self.meaning_of(returned[pair[0]], pair[0]).fuzzy_reason))
        )
        if self.catalog.is_shared:
            return found, set()
        taken = set(found.values())
        matches = match([own for own in returned if own not in found], [own for own in self.live if own not in taken])
        return found | {exported_entry: entry for entry, exported_entry in matches.pairs.items()}, matches.ambiguous

    def entry_under_a_text_key(self, exported_entry: Entry) -> Entry | None:
        """Return the one entry that has taken the place of all repeats of a text, since they were exported by id."""
        if not self.has_text_keys or exported_entry.key.is_text_key:
            return None
        path = exported_entry.key.field.path
        entries = [entry for entry in self.live_repeats(exported_entry.text_id) if entry.key.field.path == path]
        return entries[0] if len(entries) == 1 and entries[0].key.is_text_key else None

    def usable_rows(self, rows: Sequence[Row]) -> list[Row]:
        """Validate the rows. Those of the folders that a shared one has adopted may have the same keys."""
        by_folder: dict[str, list[Row]] = {}
        for row in rows:
            stamp = stamp_in(row.context) if self.catalog.is_shared else None
            by_folder.setdefault(stamp.folder_digest if stamp else "", []).append(row)
        if len(by_folder.keys() - {""}) < 2:
            return self.usable_rows_of_a_folder(rows)
        return [row for own in by_folder.values() for row in self.usable_rows_of_a_folder(own)]

    def usable_rows_of_a_folder(self, rows: Sequence[Row]) -> list[Row]:
        validated = validate_rows(rows, self.catalog, self.choices)
        for refusal in validated.refused:
            self.refuse(*refusal)
        for row in validated.needless:
            self.count_as_idle(row)
        self.doubts += validated.doubts
        self.in_doubt.update(row for doubt in validated.doubts for row in doubt.rows)
        return validated.usable

    def refuse_rows_in_doubt(self, returned: dict[Entry, Row], found: dict[Entry, Entry]) -> list[Entry]:
        """Return the rows in doubt that would replace or withdraw an approved text, or only change a status."""
        refused = []
        for exported_entry, row in returned.items():
            if row not in self.in_doubt:
                continue
            known = self.known_before.of(found.get(exported_entry, exported_entry).text_id)
            approved = known.live or known.obsolete
            if row.translation in approved and is_typed(row):
                self.in_doubt.remove(row)  # A person has approved it since, or an import that trusted the rows.
            elif approved or not is_typed(row):
                refused.append(exported_entry)
                self.result.counts["refused"] += 1
                self.refused_in_doubt.update([row] if is_typed(row) else [])
        self.doubts = [own._replace(rows=[row for row in own.rows if row in self.in_doubt]) for own in self.doubts]
        return refused

    def edit_checksums_of(self, returned: dict[Entry, Row]) -> dict[str, str]:
        """Return for each source a checksum of the keys of its edited rows.

        It goes into the id of any objection that they make, so that importing the file again makes no second one.
        """
        keys: dict[str, list[str]] = {}
        delivered = {entry.origin.given_on for entry in self.live if entry.origin} if self.choices.revised else set()
        for exported_entry, row in returned.items():
            was_edited_before = delivered and row.delivery in delivered
            if was_edited_before or not interpret(row, row.exported_state(exported_entry.unfilled())).says_nothing:
                keys.setdefault(row.source, []).append(row.key)
        return {source: digest(" ".join(sorted(listed))) for source, listed in keys.items()}

    def meaning_of(self, row: Row, entry: Entry, reason_against: str = "") -> ImportedRow:
        """Return what a row says to this entry, with any reason that the file as a whole gives against it."""
        imported = interpret(row, row.exported_state(entry), self.choices.approve_drafts)
        if row.struck_text and row.struck_text == entry.translation:
            imported = imported._replace(translation=row.struck_text)
        imported = as_revision(imported._replace(delivery=row.delivery), entry, self.choices.revised)
        if self.choices.as_drafts:
            imported = imported._replace(is_confirmed=False)
        if imported.says_nothing:
            return imported
        if row in self.namesakes and not (imported.fuzzy_reason or reason_against):
            reason_against = "it is for one of several stations of this name, which a shared folder cannot tell apart"
        was_fuzzy = imported.exported.status == "fuzzy" and entry.is_fuzzy
        is_retouched = was_fuzzy and imported.is_typed and _plain(imported.translation) == _plain(entry.translation)
        if is_retouched and not imported.is_confirmed and not self.choices.approve_drafts:
            reason_against = "only its spaces or quotation marks were changed"
        elif self.choices.as_drafts and imported.is_typed:
            reason_against = reason_against or _AS_DRAFT
        if row in self.in_doubt:  # Its status may be another row's too.
            imported = imported._replace(fuzzy_reason=IN_DOUBT, is_rejection=False)
        was_in_conflict = (entry.source, _one_line(IMPORTED_MEANWHILE + imported.translation)) in self.comments
        return imported._replace(
            fuzzy_reason=imported.fuzzy_reason or reason_against,
            has_moved=entry.key != row.key and not imported.is_revision,
            was_in_conflict=was_in_conflict and not imported.is_revision,
            edit_checksum=self.edit_checksums.get(row.source, ""),
        )

    def apply_row(self, row: Row, entry: Entry, is_ambiguous: bool) -> Decision:
        reason_against = "ids have changed, so it is not sure which element is meant" if is_ambiguous else ""
        imported = self.meaning_of(row, entry, reason_against)
        if entry.key != row.key and not imported.says_nothing and not self.catalog.is_shared:
            self.report("note", "moved", row, f"the text of this row has moved to {entry.key}, and the row follows it")
        before = (entry.translation, entry.status)
        decision = self.decide_and_apply(row, imported, entry)
        if decision == "nothing" and is_blank(row.translation):
            self.result.counts["empty"] += 1
            was_filled = imported.exported.status == "translated" or (
                self.choices.revised and entry.is_from(row.delivery)
            )
            if entry.is_approved and was_filled and row.stamp and not row.copy:
                self.report(
                    "note", "kept", row, 'an empty cell erases nothing; to withdraw a text, set its status to "unsure"'
                )
        else:
            is_news = entry.translation not in ("", row.translation) and entry not in self.result.written
            if decision == "nothing" and is_news:
                message = f"this row was not edited, so the catalog keeps its newer {quoted(entry.translation)}"
                self.report("note", "kept", row, message)
            self.count(row, entry, before)
        if decision == "approved" and not row.stamp:
            self.warn_without_stamp(row, entry, before)
        self.add_comments(row, entry)
        return decision

    def decide_and_apply(self, row: Row, imported: ImportedRow, entry: Entry) -> Decision:
        """Carry out what is decided for a row, keep in a comment what would be lost, and tell the user."""
        if imported.says_nothing:
            return "nothing"
        known = self.known_before.of(entry.text_id)
        decision = decide_import(imported, entry, known)
        own, was_fuzzy, origin = entry.translation, entry.is_fuzzy, entry.origin
        if decision == "conflict":
            self.comment(entry, IMPORTED_MEANWHILE + imported.translation)
        elif decision == "drafted" and own != imported.translation and not entry.may_overwrite:
            self.comment(entry, f"Before the import: {own}")
            if entry.is_approved and imported.fuzzy_reason == _AS_DRAFT:
                message = f"the approved {quoted(own)} leaves the displays until this draft is reviewed"
                self.report("warning", "fuzzy", row, message)
        if imported.is_revision and decision in ("drafted", "approved"):
            settled = _one_line(IMPORTED_MEANWHILE + imported.translation)
            entry.comments = tuple(comment for comment in entry.comments if comment != settled)
        apply_decision(decision, imported, entry, known)
        self.result.is_changed |= (own, was_fuzzy, origin) != (entry.translation, entry.is_fuzzy, entry.origin)

        if decision == "superseded":
            self.report("note", "kept", row, "row ignored: this text was edited in the catalog after the export")
        elif decision == "conflict":
            message = (
                f"the entry was changed to {quoted(own)} after the export, "
                f"so this row's {quoted(imported.translation)} is kept in its comment"
            )
            if entry.is_fuzzy:
                message += "; the entry is fuzzy until you choose one of them"
            if entry.is_from(imported.delivery):
                flag = option("--revised", "revised=True")
                message += f". The other text came with this same export; if this file corrects that one, use {flag}"
            self.report("warning", "conflict", row, message)
        elif decision == "rejected" and entry.is_approved:
            self.report(
                "note", "kept", row, f"the rejected text has already been replaced by {quoted(own)}, so that stays"
            )
        elif decision == "rejected" and own == entry.translation and not was_fuzzy:
            message = (
                f"{quoted(own)} is no longer approved, because {imported.fuzzy_reason}; "
                "if it is right, approve it again"
            )
            self.report("warning", "fuzzy", row, message)
        elif decision in ("drafted", "rejected") and imported.fuzzy_reason not in (IN_DOUBT, _AS_DRAFT):
            code = "status" if row.xliff_states is None and was_fuzzy and own == entry.translation else "fuzzy"
            self.report("warning", code, row, f"not approved, because {imported.fuzzy_reason}")
        return decision

    def warn_without_stamp(self, row: Row, entry: Entry, before: tuple[str, str]) -> None:
        """Keep and name the text that a row without a stamp replaces, and warn of namesakes.

        Nothing shows whether the translator saw the text that was replaced, or which station they meant.
        """
        if before[1] != "missing" and before[0] != entry.translation:
            self.comment(entry, f"Before the import: {before[0]}")
            if before[1] == "translated":
                message = (
                    f"this replaces the approved {quoted(before[0])}, which its translator may not have seen; "
                    "the old text is kept in the entry's comment"
                )
                self.report("warning", "replaced", row, message)
        station = entry.text_id.station
        if station and any(other.text_id.station not in ("", station) for other in self.by_source[entry.source]):
            message = "two stations have this name, and the row has no context; check that it reached the right one"
            self.report("warning", "namesake", row, message)

    def live_repeats(self, text_id: TextId) -> list[Entry]:
        """Return the live entries of a text. For the full form, those of its short and spoken forms too."""
        if text_id.source not in self.repeats:
            groups = self.repeats[text_id.source] = {}
            for entry in self.by_source.get(text_id.source, ()):
                groups.setdefault(entry.text_id, []).append(entry)
                if entry.text_id.form != FULL and not entry.has_work:
                    groups.setdefault(entry.text_id.in_full, []).append(entry)
        return self.repeats[text_id.source].get(text_id, [])

    def stands_for_all(self, row: Row) -> bool:
        """Tell whether a row was exported for all repeats: with --unique, or under a text key that is split by now."""
        is_split = row.key.is_text_key and row.key not in self.by_key
        return row.stamp is not None and (row.stamp.is_for_all or is_split)

    def spread_to_repeats(self, row: Row, exported_entry: Entry, is_late: bool = False) -> None:
        """Give a row's text to the repeats that it stood for. If its own entry has left, those are the open ones."""
        imported = self.meaning_of(row, exported_entry)
        if imported.says_nothing:
            return
        stands_for_all = self.stands_for_all(row)
        for repeat in self.live_repeats(exported_entry.text_id):
            is_unserved = stands_for_all and repeat not in self.served
            if not is_unserved and not (is_late and repeat.may_overwrite):
                continue
            before = (repeat.translation, repeat.status)
            decision = apply_to_repeat(
                as_revision(imported, repeat, self.choices.revised), repeat, self.known_before.of(repeat.text_id)
            )
            if decision == "conflict":
                self.report("warning", "kept", row, f"its repeat {repeat.key} keeps {quoted(repeat.translation)}")
            elif decision != "nothing" or repeat.translation == imported.translation:
                self.served.add(repeat)
                self.result.is_changed |= before != (repeat.translation, repeat.status)
                self.count(row, repeat, before)

    def park_rows_without_an_entry(self, rows: dict[Entry, Row], exported_sources: Collection[str]) -> None:
        """Keep each row whose entry is no longer live in an obsolete entry, where it waits for its text."""
        for exported_entry, row in list(rows.items()):
            if not row.comment and self.meaning_of(row, exported_entry.unfilled()).says_nothing:
                self.count_as_idle(row)
                del rows[exported_entry]
        obsolete = [entry for entry in self.catalog.entries if entry.is_obsolete and not entry.plural]
        existing = {exported_entry: entry for entry, exported_entry in match(list(rows), obsolete).pairs.items()}
        successors = Successors(self.live, self.served, exported_sources)
        added = []
        for exported_entry, row in rows.items():
            entry = existing.get(exported_entry) or exported_entry.unfilled(is_obsolete=True)
            imported = self.meaning_of(row, entry, "" if row.stamp else "its row has no context")
            decision = self.decide_and_apply(row, imported, entry)
            if exported_entry in existing or entry.has_work:
                self.add_comments(row, entry)
            if row.source and exported_entry not in existing and entry.has_work:
                added.append(entry)
            self.pass_on(row, imported, decision, exported_entry, successors)
        self.catalog.entries += with_distinct_keys(added, self.catalog.entries)

    def pass_on(
        self, row: Row, imported: ImportedRow, decision: Decision, exported_entry: Entry, successors: Successors
    ) -> None:
        """Give a parked row to the open repeats of its text, or else to its text's new wording, or else refuse it."""
        if imported.says_nothing:
            self.count_as_idle(row)
        elif row.stamp and self.live_repeats(exported_entry.text_id):
            if decision in ("nothing", "drafted", "approved"):
                self.spread_to_repeats(row, exported_entry, is_late=True)
        elif not self.suggest_for_successor(row, imported, successors.of(exported_entry)):
            self.refuse_late(row)

    def suggest_for_successor(self, row: Row, imported: ImportedRow, entry: Entry | None) -> bool:
        """Offer a row's text to the entry that its text was reworded into, and return whether that took it.

        A translation made for an element's earlier text can only ever be a suggestion for its new one.
        """
        if entry is None or is_blank(imported.translation) or (imported.fuzzy_reason and not imported.is_typed):
            return False
        before = (entry.translation, entry.status)
        if before != (imported.translation, "fuzzy"):
            if entry.has_work:
                return False
            entry.put(State.SUGGESTED, imported.translation, SOURCE_CHANGED, row.source)
            self.result.is_changed = True
        self.served.add(entry)
        self.count(row, entry, before)
        self.add_comments(row, entry)
        message = (
            f"this row translates {quoted(row.source)}, which is {quoted(entry.source)} now ({entry.key}), "
            "so it is taken only as a suggestion; review it"
        )
        self.report("warning", "fuzzy", row, message)
        return True

    def refuse_late(self, row: Row) -> None:
        code, cause = "unknown-key", "the catalog has no such key any more"
        if now := self.by_key.get(row.key):
            details = f" ({now.context.kind} {now.context.code})".replace(" )", ")") if now.source == row.source else ""
            code, cause = "source-changed", f"this key now stands for {quoted(now.source)}{details}"
        self.refuse(row, code, f"{cause}; the row is kept as an obsolete entry, in case its text returns")

    def count_as_idle(self, row: Row) -> None:
        self.result.counts["empty" if is_blank(row.translation) else "unchanged"] += 1

    def count(self, row: Row, entry: Entry, before: tuple[str, str]) -> None:
        if before == (entry.translation, entry.status):
            self.result.counts["unchanged"] += 1
            self.counted_as_unchanged.add(entry)
            return
        outcome: RowOutcome = "new" if before[1] == "missing" else "changed"
        self.result.counts[outcome] += 1
        self.result.fuzzy += entry.is_fuzzy
        self.result.written[entry] = row
        was = "" if outcome == "new" else f", was {quoted(before[0])} ({before[1]})"
        message = f"{quoted(entry.translation)} ({entry.status}){was}"
        self.result.changes.append(Diagnostic("note", outcome, message, self.file, row.number, entry.key))

    def settle_repeats(self) -> None:
        """Take the rows' edits to the repeats, and count and name those that change."""
        changes = settle(self.catalog.entries)
        self.result.diagnostics += describe_changes(changes, self.catalog.file)
        for entry, _, _ in changes:
            self.result.fuzzy += entry.is_fuzzy
            if entry in self.result.written:
                continue
            self.result.counts["changed"] += 1
            if entry in self.counted_as_unchanged:
                self.result.counts["unchanged"] -= 1
            message = f"{quoted(entry.translation)} ({entry.status}), because a repeat was edited"
            self.result.changes.append(Diagnostic("note", "changed", message, self.catalog.file, entry.line, entry.key))

    def add_comments(self, row: Row, entry: Entry) -> None:
        if row.comment and row.comment.split() != " ".join(entry.comments).split():
            known = {" ".join(comment.split()) for comment in entry.comments}
            checksum = checksum_of(entry.source, row.translation)
            lines = tuple(tied_to(line, checksum) for line in row.comment.splitlines())
            for line in lines if row.source == entry.source else without_acceptances(lines):
                if line.strip() and " ".join(line.split()) not in known:
                    self.comment(entry, line)

    def comment(self, entry: Entry, text: str) -> None:
        if _one_line(text) not in entry.comments:
            entry.comments += (_one_line(text),)
            self.result.is_changed = True

    def refuse(self, row: Row, code: str, cause: str) -> None:
        self.result.counts["refused"] += 1
        self.report("error", code, row, f"refused: {cause}")

    def report(self, severity: Severity, code: str, row: Row, message: str) -> None:
        self.result.diagnostics.append(Diagnostic(severity, code, message, self.file, row.number, row.key or None))


def _rows_of_namesakes(returned: dict[Entry, Row]) -> set[Row]:
    """Return the rows of stations without a code that only their ids told apart, in the folder that they are from."""
    by_name: dict[tuple[str, str], list[Row]] = {}
    for entry, row in returned.items():
        if entry.is_station and not entry.context.code and row.stamp and not row.key.is_text_key:
            by_name.setdefault((row.stamp.folder_digest, row.source), []).append(row)
    return {row for rows in by_name.values() if len({row.key.owner for row in rows}) > 1 for row in rows}


def _one_line(text: str) -> str:
    return printable(" ".join(text.split()))


def _plain(text: str) -> str:
    return re.sub("[\\s'\"‘’‚“”„«»]", "", text)
