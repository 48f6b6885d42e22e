"""Drafting what is left to translate. Every draft is fuzzy, and none touches a person's text."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass

from ..catalogs.catalog import Catalog
from ..catalogs.memory import Memory
from ..diagnostics import Diagnostic
from ..document.reader import LanguageOptions
from ..drafts.engines import engine_named
from ..drafts.engines.protocol import Options
from ..drafts.similar import LEAST_SCORE
from ..exchange.descriptions import Lists
from ..model import UNDETERMINED, Progress, Text
from ..po import header
from ..po.folder import DEFAULT_DIRECTORY, Folder, target_languages
from ..po.reader import read_latest
from ..selection import LengthLimits, UnusedSelectors
from ..storage.files import StrPath
from ..storage.locks import locked
from ..storage.source import DocumentInput, Source
from ..storage.writing import Transaction
from . import sending
from .check_settings import settings_for_checks
from .drafting import CatalogDrafts, open_entries
from .glossaries import Glossaries, Glossary
from .reading import read_with_catalogs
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


@dataclass(frozen=True, slots=True)
class FolderToDraft:
    """The arguments of `suggest` that may differ from one document of a project to the next."""

    directory: StrPath
    languages: Iterable[str]
    engine: str | None
    engine_options: Options
    document: DocumentInput | None
    memory: Iterable[StrPath]
    max_length: Mapping[str, int] | None
    glossary: Glossary | None
    lists: Lists | None
    engine_chosen_in: str | None = None


def suggest(
    directory: StrPath = DEFAULT_DIRECTORY,
    *,
    languages: Iterable[str] = (),
    engine: str | None = None,
    command: str | None = None,
    engine_url: str | None = None,
    model: str | None = None,
    max_characters: int | None = None,
    timeout: float = 60,
    document: DocumentInput | None = None,
    memory: Iterable[StrPath] = (),
    max_length: Mapping[str, int] | None = None,
    glossary: Glossary | None = None,
    lists: Lists | None = None,
    dry_run: bool = False,
    announce: Callable[[Diagnostic], None] | None = None,
    progress: Progress | None = None,
) -> SuggestResult:
    """Draft open entries: from patterns and sentences, then with `engine` if one is named, then from similar texts.

    `announce` is told what will be sent where, before it is. `document` adds the stations that the catalogs leave out.
    """
    options = Options(command, engine_url, model, timeout)
    folder = FolderToDraft(directory, languages, engine, options, document, memory, max_length, glossary, lists)
    return suggest_in([folder], max_characters, dry_run, announce, progress)


def suggest_in(
    folders: Sequence[FolderToDraft],
    max_characters: int | None,
    dry_run: bool,
    announce: Callable[[Diagnostic], None] | None,
    progress: Progress | None,
) -> SuggestResult:
    """Draft in several folders, with one limit of characters for them all."""
    run = _Run(dry_run, announce, progress)
    for folder in folders:
        run.draft_from_patterns(folder)
    if run.with_an_engine:
        run.save()
        run.draft_with_engines(max_characters)
    for drafts in run.catalogs():
        drafts.draft_from_similar_texts()
    run.save()
    return SuggestResult(
        ok=not run.errors,
        languages=tuple(map(_summary, run.catalogs())),
        characters=run.characters,
        changes=tuple(change for drafts in run.catalogs() for change in drafts.changes),
        diagnostics=(
            *(remark for drafts in run.catalogs() for remark in drafts.diagnostics),
            *run.diagnostics,
            *run.errors,
        ),
    )


class _Run:
    def __init__(self, dry_run: bool, announce: Callable[[Diagnostic], None] | None, progress: Progress | None) -> None:
        self.diagnostics: list[Diagnostic] = []
        self.errors: list[Diagnostic] = []
        self.characters = 0
        self.with_an_engine: list[tuple[CatalogDrafts, ChosenEngine]] = []
        self._dry_run, self._announce, self._progress = dry_run, announce or self.diagnostics.append, progress
        self._folders: dict[Folder, list[CatalogDrafts]] = {}
        self._engines: dict[tuple[str, Options], ChosenEngine] = {}

    def catalogs(self) -> list[CatalogDrafts]:
        return [drafts for catalogs in self._folders.values() for drafts in catalogs]

    def draft_from_patterns(self, wanted: FolderToDraft) -> None:
        folder = Folder(wanted.directory)
        self.diagnostics += folder.diagnostics
        paths = folder.require(target_languages(wanted.languages, self.diagnostics))
        engine, texts = self._engine_for(wanted, len(paths)), self._texts_of(wanted.document, folder)
        catalogs = [read_latest(path, language) for language, path in paths.items()]
        memories = _read_memories(wanted, catalogs, self.diagnostics)
        glossaries, limits = Glossaries(wanted.glossary, wanted.lists, folder), LengthLimits(wanted.max_length)
        unused = UnusedSelectors(limits.selectors, folder.directory)
        for catalog in catalogs:
            unused.look_at(catalog.live)
            settings = settings_for_checks(catalog, limits, glossaries.terms_for(catalog), texts)
            drafts = CatalogDrafts(folder, catalog, settings, memories.get(catalog.language, Memory()), self._dry_run)
            drafts.draft_from_patterns()
            self._folders.setdefault(folder, []).append(drafts)
            if engine:
                self.with_an_engine.append((drafts, engine))
        self.diagnostics += [*glossaries.account(), *unused.warnings()]

    def _engine_for(self, wanted: FolderToDraft, languages: int) -> ChosenEngine | None:
        name, options = wanted.engine, wanted.engine_options
        if not name:
            return None
        if (name, options) not in self._engines:
            self._engines[name, options] = ChosenEngine(name, engine_named(name, options), wanted.engine_chosen_in)
            if name == "command" and languages > 1 and "{language}" not in (options.command or ""):
                message = "the command has no {language} in it, and is run for several languages; is -l missing?"
                self._announce(Diagnostic("warning", "engine", message))
        return self._engines[name, options]

    def _texts_of(self, document: DocumentInput | None, folder: Folder) -> Sequence[Text]:
        if document is None:
            return ()
        with Source(document) as source:
            return read_with_catalogs(source, LanguageOptions(), folder, self._progress).texts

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

    def save(self) -> None:
        for folder, catalogs in self._folders.items():
            with locked(folder.directory), Transaction() as transaction:
                for drafts in catalogs:
                    drafts.save(transaction)


def _read_memories(
    wanted: FolderToDraft, catalogs: Sequence[Catalog], diagnostics: list[Diagnostic]
) -> dict[str, Memory]:
    entries = [group[0] for catalog in catalogs for group in open_entries(catalog).values()] if wanted.memory else []
    if not entries:
        return {}
    from ..exchange.wanted import WantedTexts
    from .memories import Memories  # It brings the readers of all formats.

    texts = WantedTexts(entries, header.source_language(catalogs[0]) or UNDETERMINED, least_score=LEAST_SCORE)
    remarks: list[Diagnostic] = []
    found = Memories(wanted.memory, wanted.lists).read(texts, [catalog.language for catalog in catalogs], remarks)
    # A list of stations has nothing for the open notices, and that is no fault.
    diagnostics += (remark for remark in remarks if remark.code != "unused-memory")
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
