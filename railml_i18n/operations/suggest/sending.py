"""Sending texts to engines: within the limit of characters, and so that a refusal costs only what is refused."""

import time
from collections import Counter, deque
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from ...diagnostics import Diagnostic, counted
from ...drafts.engines.protocol import Engine, EngineError, EngineRefusal, is_exposed
from ...drafts.machine import Batch
from ...model import Progress
from .drafting import CatalogDrafts

_SECONDS_BETWEEN_SAVES = 20
_REFUSALS_IN_A_ROW = 10
"""After so many, an engine is taken to refuse the language."""


class ChosenEngine(NamedTuple):
    name: str
    client: Engine
    chosen_in: str | None
    """The configuration file that names it, if no flag or argument does."""


class Task(NamedTuple):
    drafts: CatalogDrafts
    engine: ChosenEngine
    batch: Batch

    @property
    def direction(self) -> tuple[CatalogDrafts, str]:
        return self.drafts, self.batch.source_language


def plan(catalogs: Sequence[tuple[CatalogDrafts, ChosenEngine]]) -> list[Task]:
    """Return all that there is to send. Texts whose answers were dropped before go last, so they starve no others."""
    return [
        Task(drafts, engine, batch)
        for were_dropped in (False, True)
        for drafts, engine in catalogs
        for batch in drafts.batches(engine.client.batch_size, were_dropped)
    ]


def within(tasks: Sequence[Task], room: int) -> tuple[list[Task], list[Task]]:
    """Split tasks into what fits into this many characters, and what is left."""
    fitting, left = [], []
    for task in tasks:
        batch = task.batch.within(room)
        room -= batch.characters
        rest = {request: served for request, served in task.batch.served.items() if request not in batch.served}
        if batch.served:
            fitting.append(task._replace(batch=batch))
        if rest:
            left.append(task._replace(batch=Batch(batch.source_language, rest)))
    return fitting, left


def characters_in(tasks: Sequence[Task]) -> int:
    return sum(task.batch.characters for task in tasks)


def announcements(
    engines: Sequence[ChosenEngine], tasks: Sequence[Task], left: Sequence[Task], dry_run: bool
) -> Iterator[Diagnostic]:
    """Say for each engine how much goes where, and who has chosen that."""
    for engine in engines:
        own, waiting = ([task for task in listed if task.engine is engine] for listed in (tasks, left))
        texts = sum(len(task.batch.served) for task in own)
        amount = f"{counted(characters_in(own), 'character')} in {counted(texts, 'text')}"
        message = f"{amount} {'would' if dry_run else 'will'} go to {engine.client.destination}"
        if engine.chosen_in:
            message += f", as {engine.chosen_in} says"
        if waiting:
            message += f"; {characters_in(waiting):,} more wait for another run, as they are over the limit"
        yield Diagnostic("note", "engine", message)
        if engine.client.sends_a_key and is_exposed(engine.client.destination):
            message = f"your key goes to {engine.client.destination} without encryption; use an address with https://"
            yield Diagnostic("warning", "plain-http", message)


class Sender:
    """No folder is locked while an engine works, and what it has drafted is saved however the run ends."""

    def __init__(self, tasks: Sequence[Task], room: int | None, left: Sequence[Task]) -> None:
        """Queue the tasks. What is `left` over the limit gets the `room` that a refused language frees."""
        self._queue, self._room, self._left = deque(tasks), room, list(left)
        self._refusals: Counter[tuple[CatalogDrafts, str]] = Counter()
        self._failed: set[CatalogDrafts] = set()
        self.characters = 0
        self.errors: list[Diagnostic] = []

    def send(self, progress: Progress | None) -> None:
        catalogs = dict.fromkeys(task.drafts for task in (*self._queue, *self._left))
        saved, total = time.monotonic(), characters_in(list(self._queue))
        try:
            while self._queue:
                self._send_next()
                if progress:
                    progress("Translating", self.characters, total)
                if time.monotonic() - saved > _SECONDS_BETWEEN_SAVES:
                    for drafts in catalogs:
                        drafts.save_now()
                    saved = time.monotonic()
        finally:
            for drafts in catalogs:
                drafts.save_now()

    def _send_next(self) -> None:
        drafts, engine, batch = task = self._queue.popleft()
        try:
            answers = engine.client.translate(list(batch.served), batch.source_language, drafts.catalog.language)
            if len(answers) != len(batch.served):
                raise EngineError(f"it answered {counted(len(batch.served), 'text')} with {len(answers)}")
        except EngineRefusal as refusal:
            self._take_refusal(task, refusal)
        except EngineError as error:
            self._give_up(lambda other: other.engine is engine)
            message = f"{error}; the drafts so far are kept, and the next run goes on from there"
            self.errors.append(Diagnostic("error", "engine", f"{engine.client.destination}: {message}"))
        else:
            self._refusals[task.direction] = 0
            self.characters += batch.characters
            drafts.take_answers(batch, answers, engine.name)

    def _take_refusal(self, task: Task, refusal: EngineRefusal) -> None:
        drafts, engine, batch = task
        if not refusal.is_about_the_language:
            if len(batch.served) > 1:
                self._queue.extendleft(task._replace(batch=half) for half in reversed(batch.halves()))
                return
            drafts.take_refusal(batch, str(refusal))
            self._refusals[task.direction] += 1
        if refusal.is_about_the_language or self._refusals[task.direction] == _REFUSALS_IN_A_ROW:
            self._give_up(lambda other: other.direction == task.direction)
            fault = f"does not translate from {batch.source_language} into {drafts.catalog.language}"
        elif refusal.is_a_failure and drafts not in self._failed:
            fault = "has failed"
        else:
            return
        self._failed.add(drafts)
        message = f"{engine.client.destination} {fault}: {refusal}; the run goes on with the other texts"
        self.errors.append(Diagnostic("error", "engine", message, drafts.catalog.file))

    def _give_up(self, is_hopeless: Callable[[Task], bool]) -> None:
        remaining = [task for task in (*self._queue, *self._left) if not is_hopeless(task)]
        if self._room is not None:
            remaining, self._left = within(remaining, self._room - self.characters)
        self._queue = deque(remaining)
