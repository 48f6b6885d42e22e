"""The drafts for one catalog. They are kept apart from it until they are saved, as people may change it meanwhile."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...catalogs.catalog import Catalog, Entry
from ...catalogs.known import KnownTranslations
from ...catalogs.memory import Memory
from ...catalogs.origin import State
from ...catalogs.stored_sentences import with_answer_dropped
from ...checks.finding import CheckSettings
from ...checks.run import errors_of
from ...diagnostics import Diagnostic, option, quoted
from ...drafts import answers, machine
from ...drafts.draft import Draft
from ...drafts.machine import Batch
from ...drafts.offline import Drafter
from ...drafts.shield import Shielded, shielded
from ...drafts.similar import SimilarDrafts
from ...linguistics.garbled import garbling_of
from ...model import TextId, forbidden_character, is_station_name
from ...po.folder import Folder
from ...po.header import refresh_header
from ...po.reader import read_with_edits
from ...po.writer import write_catalog
from ...storage.files import fingerprint
from ...storage.writing import Journal, Transaction

Group = tuple[TextId, str]
"""Equal for the entries that one draft serves: a text, and the path of its field."""


def open_entries(catalog: Catalog) -> dict[Group, list[Entry]]:
    """Return the entries that may get a draft: nobody has worked on them, and they are not a station's name."""
    groups: dict[Group, list[Entry]] = {}
    for entry in catalog.live:
        if not entry.has_work and not is_station_name(entry.key, entry.source, entry.context):
            groups.setdefault(_group_of(entry), []).append(entry)
    return groups


def _group_of(entry: Entry) -> Group:
    return entry.text_id, entry.key.field.path


class CatalogDrafts:
    def __init__(
        self, folder: Folder, catalog: Catalog, settings: CheckSettings, memory: Memory, dry_run: bool
    ) -> None:
        self._folder, self._settings, self._dry_run = folder, settings, dry_run
        self._take(catalog)
        self._drafter = Drafter(catalog.entries, settings)
        self._similar = SimilarDrafts(catalog.entries, memory, len(self._open))
        self.diagnostics = [*catalog.diagnostics, *catalog.changes]
        self.changes: list[Diagnostic] = []
        self.counts: Counter[str] = Counter()
        self.dropped: dict[Group, int] = {}
        self._undrafted: dict[Group, Entry] = {}
        # What the next save will do.
        self._drafts: dict[Group, Draft] = {}
        self._outdated: set[tuple[Group, str]] = set()
        self._unanswered: set[Group] = set()

    def _take(self, catalog: Catalog) -> None:
        self.catalog, self._known, self._open = catalog, KnownTranslations(catalog.entries), open_entries(catalog)

    # The ways to a draft, in the order in which they are tried.

    def draft_from_patterns(self) -> None:
        """Draft what patterns and known sentences give, and note the earlier drafts that are no longer valid."""
        for group, entries in self._open.items():
            draft = self._drafter.draft(entries[0])
            if draft and self._offer(entries[0], draft):
                continue
            outdated = {entry.translation for entry in entries if self._is_outdated(entry)}
            self._outdated.update((group, translation) for translation in outdated)
            if outdated or not all(entry.is_machine_draft for entry in entries):
                self._undrafted[group] = entries[0]

    def batches(self, size: int, were_dropped: bool) -> Iterator[Batch]:
        """Yield the texts for an engine: those whose answer was dropped in an earlier run, or the others."""
        entries = (entry for entry in self._undrafted.values() if entry.suggested.was_answer_dropped == were_dropped)
        return machine.batches(((entry, self._shielded(entry)) for entry in entries), self._settings, size)

    def take_answers(self, batch: Batch, given: Sequence[str | None], engine: str) -> None:
        for (request, served), answer in zip(batch.served.items(), given, strict=True):
            answer = answers.unwrapped(answer or "", request)
            for entry, hidden in served:
                if fault := answers.fault_of(answer, request):
                    self._drop(entry, fault)
                elif (text := hidden.restored(answer)) is None:
                    self._drop(entry, "the engine lost or repeated a station or placeholder")
                elif self._offer(entry, Draft(text, "engine", machine.fuzzy_reason_for(engine, hidden))):
                    continue
                self._unanswered.add(_group_of(entry))

    def take_refusal(self, batch: Batch, cause: str) -> None:
        for served in batch.served.values():
            for entry, _ in served:
                self._drop(entry, f"the engine refused it: {cause}")
                self._unanswered.add(_group_of(entry))

    def leave_to_the_engine(self, batch: Batch) -> None:
        """Keep the texts that a dry run would send to an engine from getting another draft."""
        for served in batch.served.values():
            for entry, _ in served:
                self._undrafted.pop(_group_of(entry), None)

    def draft_from_similar_texts(self) -> None:
        """Offer the translation of the most similar text to what is still undrafted.

        Such a draft is known to need changes, so it is not dropped for the errors that it has.
        """
        for group, entry in self._undrafted.items():
            draft = self._similar.draft(entry)
            if draft and not self._known.of(entry.text_id).is_objected(draft.text):
                self._drafts[group] = draft

    def why_nothing_is_drafted(self, has_an_engine: bool) -> str:
        """Return the cause, and what would help."""
        missing = [entry for entry in self.catalog.live if entry.state is State.UNTRANSLATED]
        texts = [entry for entry in missing if _group_of(entry) in self._open]
        if not missing:
            return "every text has a translation or a draft, or a person has rejected its translation"
        if not texts:
            return (
                "only names of stations are missing, and those are never guessed; type them, or take them from a list"
            )
        if has_an_engine:
            return "the engine has given no usable answer" if not self._dry_run else "a dry run asks no engine"
        advice = f"translate some texts first, or name a machine translation with {option('--engine', 'engine=')}"
        if not any(entry.is_approved and not entry.is_station for entry in self.catalog.entries):
            return f"drafts are made from approved translations, and there are none yet; {advice}"
        return f"no approved translation gives a usable pattern, sentence or similar text; {advice}"

    # Judging a draft.

    def _shielded(self, entry: Entry) -> Shielded:
        return shielded(entry, self._settings.stations, self._drafter.sentences_of(entry))

    def _is_outdated(self, entry: Entry) -> bool:
        """Tell whether an earlier draft is no longer valid, for an entry that no pattern gives one now."""
        if entry.is_machine_draft:
            return machine.is_outdated(entry, self._shielded(entry))
        return entry.suggested.way in ("pattern", "sentences") or self._similar.is_outdated(entry)

    def _offer(self, entry: Entry, draft: Draft) -> bool:
        """Keep a draft unless it has a fault, and return whether it is kept."""
        if fault := self._fault_in(entry, draft):
            self._drop(entry, fault)
            return False
        group = _group_of(entry)
        self._drafts[group] = draft
        self.dropped.pop(group, None)
        self._undrafted.pop(group, None)
        return True

    def _fault_in(self, entry: Entry, draft: Draft) -> str | None:
        if self._known.of(entry.text_id).is_objected(draft.text):
            return "a person has taken that translation back"
        if character := forbidden_character(draft.text):
            return f"it has the character {character}"
        if errors := errors_of(replace(entry, translation=draft.text), self._settings):
            return errors[0].message
        return garbling_of(draft.text, entry.source) if draft.way == "engine" else None

    def _drop(self, entry: Entry, fault: str) -> None:
        self.dropped[_group_of(entry)] = len(self._open.get(_group_of(entry), ()))
        message = f"its draft is dropped: {fault}"
        self.diagnostics.append(Diagnostic("warning", "dropped", message, self.catalog.file, entry.line, entry.key))

    # Saving.

    def save_now(self) -> None:
        """Save the drafts for good. The folder is locked only for this moment."""
        unsaved = dict(self._drafts)
        try:
            with Journal() as journal:
                journal.lock(self._folder.directory)
                with Transaction(journal) as transaction:
                    self.save(transaction)
        except BaseException:
            # They were paid for, so the save that ends an interrupted run reads the file again, and tries once more.
            self._drafts, self.catalog.seen = unsaved, None
            raise

    def save(self, transaction: Transaction) -> None:
        """Put the drafts into the catalog as it is now. The caller has the folder's lock."""
        if not (self._drafts or self._outdated or self._unanswered):
            return
        path = self._folder.paths[self.catalog.language]
        if fingerprint(path) != self.catalog.seen:
            self._take(read_with_edits(path, self.catalog.language))
        changed = [self._withdraw_outdated(), self._put_drafts(), self._note_unanswered()]
        if any(changed) and not self._dry_run:
            refresh_header(self.catalog)
            write_catalog(self.catalog, transaction)

    def _withdraw_outdated(self) -> bool:
        outdated, self._outdated, is_changed = self._outdated, set(), False
        for group, translation in sorted(outdated):
            entries = [entry for entry in self._open.get(group, ()) if entry.translation == translation]
            for entry in entries:
                entry.withdraw_suggestion()
                is_changed = True
            if entries and (group not in self._drafts or self._drafts[group].way == "similar"):
                message = f"the draft {quoted(translation)} is withdrawn, because what it was made from has changed"
                self.diagnostics.append(self._note("withdrawn", message, entries[0]))
        return is_changed

    def _put_drafts(self) -> bool:
        drafts, self._drafts, count_before = self._drafts, {}, len(self.changes)
        for group, draft in drafts.items():
            entries = [entry for entry in self._open.get(group, ()) if _takes(entry, draft)]
            for entry in entries:
                if draft.way == "similar" and entry.suggested.was_answer_dropped:
                    self._unanswered.add(group)
                entry.put(State.SUGGESTED, draft.text, draft.fuzzy_reason, draft.made_for)
            if entries:
                self.counts[draft.way] += len(entries)
                self.changes.append(self._note(draft.way, quoted(draft.text), entries[0]))
        return len(self.changes) > count_before

    def _note_unanswered(self) -> bool:
        """Let the `Origin` note tell later runs to send other texts first."""
        groups, self._unanswered = self._unanswered, set()
        entries = [entry for group in groups for entry in self._open.get(group, ())]
        unnoted = [entry for entry in entries if not entry.suggested.was_answer_dropped and not entry.is_machine_draft]
        for entry in unnoted:
            entry.note_state(entry.state, with_answer_dropped(entry.fuzzy_reason))
        return bool(unnoted)

    def _note(self, code: str, message: str, entry: Entry) -> Diagnostic:
        return Diagnostic("note", code, message, self.catalog.file, entry.line, entry.key)


def _takes(entry: Entry, draft: Draft) -> bool:
    """Tell whether an open entry is to get a draft.

    A similar text's translation replaces no other suggestion, and an equal draft is not written again.
    """
    if draft.way == "similar":
        return entry.state is State.UNTRANSLATED
    return draft.way == "engine" or entry.translation != draft.text or entry.previous_source != entry.source
