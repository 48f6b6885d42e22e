"""Drafting what is left to translate. Every draft is fuzzy, and none touches a person's text."""

import contextlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from ...catalogs.catalog import Catalog
from ...catalogs.memory import Memory
from ...diagnostics import Diagnostic, option
from ...drafts.engines import engine_named
from ...drafts.engines.protocol import EngineOptions
from ...drafts.similar import LEAST_SCORE
from ...model import UNDETERMINED, Progress, Text
from ...po import header
from ...po.folder import Folder, target_languages
from ...po.reader import read_with_edits
from ...storage.writing import Journal, Transaction
from ..shared.check_settings import SettingsForChecks
from ..shared.open_folder import OpenFolder
from ..shared.options import FolderOptions
from ..shared.run import one_at_a_time
from . import sending
from .drafting import CatalogDrafts, open_entries
from .sending import ChosenEngine


@dataclass(frozen=True, slots=True)
class SuggestedLanguage:
    """Counts of entries: drafted in each way, with a draft that was dropped, and still without a text."""

    language: str
    catalog: str
    patterns: int
    sentences: int
    engine: int
    dropped: int
    missing: int
    similar: int = 0


@dataclass(frozen=True, slots=True)
class SuggestResult:
    """`ok` is false where an engine stopped or refused a language; the other drafts are kept.

    `changes` lists each draft once. `characters` were sent to the engine, or in a dry run would be.
    """

    ok: bool
    languages: tuple[SuggestedLanguage, ...]
    characters: int
    changes: tuple[Diagnostic, ...]
    diagnostics: tuple[Diagnostic, ...]


class EngineChoice(NamedTuple):
    name: str
    options: EngineOptions
    chosen_in: str | None = None
    """The configuration file that names the engine, if no flag or argument does."""


def suggest_with(
    documents: Sequence[tuple[FolderOptions, EngineChoice | None]],
    max_characters: int | None,
    dry_run: bool,
    announce: Callable[[Diagnostic], None] | None,
    reads_documents: bool,
) -> SuggestResult:
    """Draft for several documents, with one limit of characters for them all.

    Reading a document for its stations is worth the time only for an engine, or where the caller asks for it.
    """
    run = documents[0][0].run
    if any(choice for _, choice in documents):
        # An engine's drafts cost time or money, so a later error does not take them back.
        return _draft(documents, max_characters, _Drafting(dry_run, announce, run.progress, None, reads_documents))
    run.journal.lock(*run.folders)
    parts = [
        _draft([document], None, _Drafting(dry_run, announce, run.progress, run.journal, reads_documents))
        for document in one_at_a_time(documents)
    ]
    return SuggestResult(
        ok=True,
        languages=tuple(counts for part in parts for counts in part.languages),
        characters=0,
        changes=tuple(change for part in parts for change in part.changes),
        diagnostics=tuple(diagnostic for part in parts for diagnostic in part.diagnostics),
    )


def _draft(
    documents: Sequence[tuple[FolderOptions, EngineChoice | None]], max_characters: int | None, drafting: "_Drafting"
) -> SuggestResult:
    for options, choice in documents:
        drafting.draft_from_patterns(options, choice)
    if drafting.with_an_engine:
        drafting.save()
        drafting.draft_with_engines(max_characters)
    for drafts in drafting.catalogs():
        drafts.draft_from_similar_texts()
    drafting.save()
    drafting.explain_missing_drafts()
    return SuggestResult(
        ok=not drafting.errors,
        languages=tuple(map(_summary, drafting.catalogs())),
        characters=drafting.characters,
        changes=tuple(change for drafts in drafting.catalogs() for change in drafts.changes),
        diagnostics=(
            *(diagnostic for drafts in drafting.catalogs() for diagnostic in drafts.diagnostics),
            *drafting.diagnostics,
            *drafting.errors,
        ),
    )


class _Drafting:
    def __init__(
        self,
        dry_run: bool,
        announce: Callable[[Diagnostic], None] | None,
        progress: Progress | None,
        journal: Journal | None,
        reads_documents: bool,
    ) -> None:
        self.diagnostics: list[Diagnostic] = []
        self.errors: list[Diagnostic] = []
        self.characters = 0
        self.with_an_engine: list[tuple[CatalogDrafts, ChosenEngine]] = []
        self._dry_run, self._announce, self._progress = dry_run, announce or self.diagnostics.append, progress
        self._journal, self._reads_documents = journal, reads_documents
        self._folders: dict[Folder, list[CatalogDrafts]] = {}
        self._engines: dict[EngineChoice, ChosenEngine] = {}

    def catalogs(self) -> list[CatalogDrafts]:
        return [drafts for catalogs in self._folders.values() for drafts in catalogs]

    def draft_from_patterns(self, options: FolderOptions, choice: EngineChoice | None) -> None:
        opened = OpenFolder(options)
        folder = opened.folder
        self.diagnostics += folder.diagnostics
        paths = folder.require(target_languages(options.languages, self.diagnostics))
        engine = self._engine_for(choice, len(paths)) if choice else None
        settings, unused = (
            SettingsForChecks(opened, self._stations_in(opened, bool(engine))),
            options.unused_selectors(),
        )
        catalogs = [read_with_edits(path, language) for language, path in paths.items()]
        memories = _read_memories(options, catalogs, self.diagnostics)
        for catalog in catalogs:
            unused.look_at(catalog.entries)
            memory = memories.get(catalog.language, Memory())
            drafts = CatalogDrafts(folder, catalog, settings.for_catalog(catalog), memory, self._dry_run)
            drafts.draft_from_patterns()
            self._folders.setdefault(folder, []).append(drafts)
            if engine:
                self.with_an_engine.append((drafts, engine))
        self.diagnostics += [*settings.diagnostics(), *unused.warnings()]

    def _stations_in(self, opened: OpenFolder, has_an_engine: bool) -> list[Text] | None:
        documents = opened.options.documents
        if self._reads_documents:
            return opened.stations_in(documents)
        return opened.stations_in(options for options in documents if options.is_a_file) if has_an_engine else None

    def _engine_for(self, choice: EngineChoice, languages: int) -> ChosenEngine:
        if choice not in self._engines:
            self._engines[choice] = ChosenEngine(
                choice.name, engine_named(choice.name, choice.options), choice.chosen_in
            )
            if choice.name == "command" and languages > 1 and "{language}" not in (choice.options.command or ""):
                message = (
                    "the command has no {language} in it, and is run for several languages; "
                    f"is {option('-l', 'languages=')} missing?"
                )
                self._announce(Diagnostic("warning", "engine", message))
        return self._engines[choice]

    def draft_with_engines(self, room: int | None) -> None:
        tasks = sending.plan(self.with_an_engine)
        tasks, left = (tasks, []) if room is None else sending.within(tasks, room)
        for announcement in sending.announcements(list(self._engines.values()), tasks, left, self._dry_run):
            self._announce(announcement)
        if self._dry_run:
            self.characters = sending.characters_in(tasks)
            for task in tasks:
                task.drafts.leave_to_the_engine(task.batch)
        else:
            sender = sending.Sender(tasks, room, left)
            sender.send(self._progress)
            self.characters, self.errors = sender.characters, sender.errors

    def explain_missing_drafts(self) -> None:
        with_an_engine = {drafts for drafts, _ in self.with_an_engine}
        for drafts in self.catalogs():
            if not drafts.changes:
                message = f"nothing is drafted, because {drafts.why_nothing_is_drafted(drafts in with_an_engine)}"
                self.diagnostics.append(Diagnostic("note", "no-drafts", message, drafts.catalog.file))

    def save(self) -> None:
        """Save all drafts. Without the run's journal, they are saved for good, and the locks are given up at once."""
        with contextlib.nullcontext(self._journal) if self._journal else Journal() as journal:
            journal.lock(*(folder.directory for folder in self._folders))
            with Transaction(journal) as transaction:
                for drafts in self.catalogs():
                    drafts.save(transaction)


def _read_memories(
    options: FolderOptions, catalogs: Sequence[Catalog], diagnostics: list[Diagnostic]
) -> dict[str, Memory]:
    entries = [group[0] for catalog in catalogs for group in open_entries(catalog).values()] if options.memory else []
    if not entries:
        return {}
    from ...memories.load import Memories  # It brings the readers of all formats.
    from ...memories.wanted import WantedTexts

    texts = WantedTexts(entries, header.source_language(catalogs[0]) or UNDETERMINED, least_score=LEAST_SCORE)
    of_files: list[Diagnostic] = []
    files = Memories(options.memory, options.lists)
    found = files.read(texts, [catalog.language for catalog in catalogs], of_files)
    of_files += files.accounts({})
    # A list of stations has nothing for the open notices, and that is no fault.
    diagnostics += (
        replace(diagnostic, message=f"for the texts to draft: {diagnostic.message}")
        if diagnostic.code == "memory"
        else diagnostic
        for diagnostic in of_files
        if diagnostic.code != "unused-memory"
    )
    return found


def _summary(drafts: CatalogDrafts) -> SuggestedLanguage:
    return SuggestedLanguage(
        language=drafts.catalog.language,
        catalog=drafts.catalog.file,
        patterns=drafts.counts["pattern"],
        sentences=drafts.counts["sentences"],
        engine=drafts.counts["engine"],
        similar=drafts.counts["similar"],
        dropped=sum(drafts.dropped.values()),
        missing=sum(entry.status == "missing" for entry in drafts.catalog.live),
    )
