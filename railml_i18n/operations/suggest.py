"""Drafting what is left to translate. Every draft is fuzzy, and none touches a person's text."""

import time
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from ..catalogs.catalog import BY_AN_ENGINE, Entry
from ..catalogs.known import KnownTranslations
from ..catalogs.notes import limit_in
from ..catalogs.origin import State
from ..checks.garbled import garbling_of
from ..checks.run import errors_of
from ..diagnostics import Diagnostic, counted, printable, quoted
from ..document.reader import LanguageOptions
from ..drafts.engines import engine_named
from ..drafts.engines.protocol import Engine, EngineError, Options
from ..drafts.machine import Batch, batches, fault_of, within
from ..drafts.offline import Draft, Drafter
from ..exchange.descriptions import Lists
from ..model import Progress, Text, forbidden_character, is_station_name
from ..po.folder import DEFAULT_DIRECTORY, Folder, target_languages
from ..po.header import refresh_header
from ..po.reader import read_latest
from ..po.writer import write_catalog
from ..selection import LengthLimits
from ..storage.files import StrPath, fingerprint
from ..storage.locks import locked
from ..storage.source import DocumentInput, Source
from ..storage.writing import Transaction
from .check_settings import settings_for_checks
from .glossaries import Glossaries, Glossary
from .reading import read_with_catalogs

_SECONDS_BETWEEN_SAVES = 20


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


@dataclass(frozen=True, slots=True)
class SuggestResult:
    """`ok` is false where an engine stopped; the drafts made until then are kept. `changes` lists each draft once.

    `characters` were sent to the engine, or in a dry run would be.
    """

    ok: bool
    languages: tuple[SuggestedLanguage, ...]
    characters: int
    changes: tuple[Diagnostic, ...]
    diagnostics: tuple[Diagnostic, ...]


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
    max_length: Mapping[str, int] | None = None,
    glossary: Glossary | None = None,
    lists: Lists | None = None,
    dry_run: bool = False,
    announce: Callable[[Diagnostic], None] | None = None,
    progress: Progress | None = None,
) -> SuggestResult:
    """Draft open entries from patterns and known sentences, and the rest with `engine`, if one is named.

    `announce` is told what will be sent where, before it is. `document` adds the stations that the catalogs leave out.
    """
    folder = Folder(directory)
    diagnostics = list(folder.diagnostics)
    paths = folder.require(target_languages(languages, diagnostics))
    machine = engine_named(engine, Options(command, engine_url, model, timeout)) if engine else None
    texts: Sequence[Text] = ()
    if document is not None:
        with Source(document) as source:
            texts = read_with_catalogs(source, LanguageOptions(), folder, progress).texts
    if engine == "command" and len(paths) > 1 and "{language}" not in (command or ""):
        message = "the command has no {language} in it, and is run for several languages; is -l missing?"
        (announce or diagnostics.append)(Diagnostic("warning", "engine", message))

    jobs, glossaries = [], Glossaries(glossary, lists, folder)
    for language in paths:
        job = _Job(folder, language, dry_run, LengthLimits(max_length), glossaries, texts)
        job.draft_offline(machine.batch_size if machine else None)
        jobs.append(job)
    diagnostics += glossaries.account()
    with locked(folder.directory), Transaction() as transaction:
        for job in jobs:
            job.save(transaction)
    ok, characters = True, 0
    if engine and machine:
        characters, notes = _plan(jobs, machine, max_characters, dry_run)
        for note in notes:
            (announce or diagnostics.append)(note)
        if not dry_run and (stop := _send(jobs, machine, engine, characters, progress)):
            ok, characters = False, characters - sum(batch.characters for job in jobs for batch in job.waiting)
            diagnostics.append(stop)
    return SuggestResult(
        ok=ok,
        languages=tuple(job.summary() for job in jobs),
        characters=characters,
        changes=tuple(change for job in jobs for change in job.changes),
        diagnostics=(*(each for job in jobs for each in job.diagnostics), *diagnostics),
    )


def _plan(jobs: list["_Job"], machine: Engine, room: int | None, dry_run: bool) -> tuple[int, list[Diagnostic]]:
    wanted = sum(batch.characters for job in jobs for batch in job.waiting)
    if room is not None:
        for job in jobs:
            job.waiting = list(within(job.waiting, room))
            room -= sum(batch.characters for batch in job.waiting)
    planned = [batch for job in jobs for batch in job.waiting]
    characters, texts = sum(batch.characters for batch in planned), sum(len(batch.served) for batch in planned)
    amount = f"{counted(characters, 'character')} in {counted(texts, 'text')}"
    message = f"{amount} {'would' if dry_run else 'will'} go to {machine.destination}"
    if characters < wanted:
        message += f"; {wanted - characters:,} more wait for another run, as they are over the limit"
    return characters, [Diagnostic("note", "engine", message)]


def _send(jobs: list["_Job"], machine: Engine, name: str, total: int, progress: Progress | None) -> Diagnostic | None:
    """No lock is held while the engine works, and what it has drafted is saved however this ends."""
    done = 0
    for job in jobs:
        saved = time.monotonic()
        try:
            while job.waiting:
                batch = job.waiting[0]
                answers = machine.translate(list(batch.served), batch.source, job.language)
                if len(answers) != len(batch.served):
                    raise EngineError(f"it answered {counted(len(batch.served), 'text')} with {len(answers)}")
                job.take_answers(job.waiting.pop(0), answers, name)
                done += batch.characters
                if progress:
                    progress("Translating", done, total)
                if time.monotonic() - saved > _SECONDS_BETWEEN_SAVES:
                    job.save_now()
                    saved = time.monotonic()
        except EngineError as error:
            message = f"{machine.destination}: {error}; the drafts so far are kept, and the next run goes on from there"
            return Diagnostic("error", "engine", message)
        finally:
            job.save_now()
    return None


def _case_of(entry: Entry) -> Hashable:
    """Equal for the entries that one draft serves."""
    return entry.text_id, entry.key.field.path


class _Job:
    """One language. Drafts are kept apart from the catalog, which others may change in the meantime."""

    def __init__(
        self,
        folder: Folder,
        language: str,
        dry_run: bool,
        limits: LengthLimits,
        glossaries: Glossaries,
        texts: Sequence[Text],
    ) -> None:
        self.directory, self.path, self.language, self.dry_run = (
            folder.directory,
            folder.paths[language],
            language,
            dry_run,
        )
        self.read()
        self.check_settings = settings_for_checks(self.catalog, limits, glossaries.terms_for(self.catalog), texts)
        self.diagnostics = [*self.catalog.diagnostics, *self.catalog.changes]
        self.changes: list[Diagnostic] = []
        self.counts: Counter[str] = Counter()
        self.drafts: dict[Hashable, Draft] = {}
        self.dropped: dict[Hashable, int] = {}
        self.waiting: list[Batch] = []

    def read(self) -> None:
        self.catalog = read_latest(self.path, self.language)
        self.known = KnownTranslations(self.catalog.entries)
        self.open: dict[Hashable, list[Entry]] = {}
        for entry in self.catalog.live:
            if not entry.holds_work and not is_station_name(entry.key, entry.source, entry.context):
                self.open.setdefault(_case_of(entry), []).append(entry)

    def draft_offline(self, batch_size: int | None) -> None:
        if not self.open:
            return
        drafter = Drafter(self.catalog.entries, self.check_settings)
        left = []
        for first, *others in self.open.values():
            draft = drafter.draft(first)
            is_drafted = draft is not None and self.offer(first, draft)
            if not is_drafted and not all(entry.is_machine_draft for entry in (first, *others)):
                left.append(first)
        self.waiting = batches(left, self.check_settings, drafter, batch_size) if batch_size else []

    def take_answers(self, batch: Batch, answers: Sequence[str | None], engine: str) -> None:
        for (request, served), answer in zip(batch.served.items(), answers, strict=True):
            for entry, hidden in served:
                if fault := fault_of(answer, request):
                    self.drop(entry, fault)
                elif (text := hidden.restored((answer or "").strip())) is None:
                    self.drop(entry, "the engine lost or repeated a station or placeholder")
                else:
                    self.offer(entry, Draft(text, "engine", f"{BY_AN_ENGINE} {engine}"))

    def offer(self, entry: Entry, draft: Draft) -> bool:
        if fault := self.fault_in(entry, draft):
            self.drop(entry, fault)
            return False
        self.drafts[_case_of(entry)] = draft
        self.dropped.pop(_case_of(entry), None)
        return True

    def fault_in(self, entry: Entry, draft: Draft) -> str | None:
        text = draft.text
        if self.known.of(entry.text_id).is_objected(text):
            return "a person has taken that translation back"
        if character := forbidden_character(text):
            return f"it has the character {character}"
        if len(text) > (limit := limit_in(entry.notes) or len(text)):
            return f"it is longer than {limit} characters"
        if errors := errors_of(replace(entry, translation=text), self.check_settings):
            return errors[0].message
        return garbling_of(text, entry.source) if draft.way == "engine" else None

    def drop(self, entry: Entry, fault: str) -> None:
        self.dropped[_case_of(entry)] = len(self.open.get(_case_of(entry), ()))
        message = f"its draft is dropped: {fault}"
        self.diagnostics.append(Diagnostic("warning", "dropped", message, self.catalog.file, entry.line, entry.key))

    def save_now(self) -> None:
        with locked(self.directory), Transaction() as transaction:
            self.save(transaction)

    def save(self, transaction: Transaction) -> None:
        if self.drafts and fingerprint(self.path) != self.catalog.seen:
            self.read()
        is_changed = False
        for case, draft in self.drafts.items():
            entries = [
                entry for entry in self.open.get(case, ()) if entry.translation != draft.text or draft.way == "engine"
            ]
            for entry in entries:
                entry.put(State.SUGGESTED, draft.text, printable(draft.why))
            if entries:
                is_changed = True
                self.counts[draft.way] += len(entries)
                self.changes.append(
                    Diagnostic(
                        "note", draft.way, quoted(draft.text), self.catalog.file, entries[0].line, entries[0].key
                    )
                )
        self.drafts.clear()
        if is_changed and not self.dry_run:
            refresh_header(self.catalog)
            write_catalog(self.catalog, transaction)

    def summary(self) -> SuggestedLanguage:
        return SuggestedLanguage(
            language=self.language,
            catalog=self.catalog.file,
            patterns=self.counts["pattern"],
            sentences=self.counts["sentences"],
            engine=self.counts["engine"],
            dropped=sum(self.dropped.values()),
            missing=sum(entry.status == "missing" for entry in self.catalog.live),
        )
