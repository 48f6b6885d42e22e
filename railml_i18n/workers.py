"""Sharing the work on large files among the processor's cores.

A worker is a fork of this process, so it has the scanned document without a copy being sent. Workers only save time:
whatever one fails at, this process does itself. So errors, and their order, are those of a run without workers.
"""

import contextlib
import os
import pickle
import signal
import sys
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from pathlib import Path
from typing import IO, Any, NoReturn, TypeVar

Result = TypeVar("Result")

_MOST_CORES_UNASKED = 4
"""Each worker has a catalog, so memory grows with their number."""
_BYTES_WORTH_SHARING = 2 << 20


def cores_for(size: int, jobs: int | None) -> int:
    """Return how many cores to use on so many bytes: `jobs`, or without it as many as pay off."""
    if sys.platform != "linux":  # Windows cannot fork, and on macOS the system's libraries make it unsafe.
        return 1
    if jobs is not None:
        return jobs
    return min(len(os.sched_getaffinity(0)), _MOST_CORES_UNASKED) if size >= _BYTES_WORTH_SHARING else 1


def workers_for(catalogs: Collection[Path], jobs: int | None) -> int:
    """Return how many workers are to share these catalogs. One alone would save no time, so that is none."""
    size = sum(path.stat().st_size for path in catalogs if os.path.isfile(path))  # noqa: PTH113 - it never raises
    workers = min(cores_for(size, jobs), len(catalogs))
    return workers if workers > 1 else 0


@contextlib.contextmanager
def in_workers(
    work: Callable[[str], Result], tasks: Sequence[str], workers: int, shared: Iterable[object] = ()
) -> Iterator[Iterator[Result]]:
    """Start the workers, and yield an iterator over what `work` returns for each task, in their order.

    `work` may run in another process, so it must write no file, and must return all that it has found out.
    What it returns comes back as a copy, except for the `shared` objects in it, which stay the very same.
    """
    with contextlib.ExitStack() as stack:
        team = _Team({id(member): member for member in shared} if workers else {}, stack)
        for number in range(workers):
            with contextlib.suppress(OSError):  # The system has no room for another process.
                team.start_worker(work, tasks[number::workers])
        yield (team.result_of(work, task) for task in tasks)


class _Team:
    """The workers, each with a pipe through which it sends its results. `stack` stops them when it is closed."""

    def __init__(self, shared: dict[int, object], stack: contextlib.ExitStack) -> None:
        self._shared, self._stack = shared, stack
        self._pipes: dict[str, IO[bytes]] = {}

    def start_worker(self, work: Callable[[str], object], tasks: Sequence[str]) -> None:
        assert sys.platform == "linux"
        reading_end, writing_end = os.pipe()
        pipe = self._stack.enter_context(os.fdopen(reading_end, "rb"))
        with os.fdopen(writing_end, "wb") as outlet:
            if (process_id := os.fork()) == 0:
                self._work_and_exit(work, tasks, outlet, [pipe, *self._pipes.values()])
            self._stack.callback(_stop, process_id)
        self._pipes |= dict.fromkeys(tasks, pipe)

    def _work_and_exit(
        self, work: Callable[[str], object], tasks: Sequence[str], outlet: IO[bytes], inherited: list[IO[bytes]]
    ) -> NoReturn:
        try:
            for pipe in inherited:
                pipe.close()  # Then sending fails if the parent is killed, and no worker is left waiting.
            for task in tasks:
                _Sender(outlet, self._shared).dump(work(task))
                outlet.flush()
        finally:
            os._exit(0)  # Unwinding any further would run the parent's cleanup, and remove its temporary files.

    def result_of(self, work: Callable[[str], Result], task: str) -> Result:
        if task in self._pipes:
            # A pipe that ends early shows that its worker has failed, or was killed.
            with contextlib.suppress(EOFError, pickle.UnpicklingError):
                result: Result = _Receiver(self._pipes[task], self._shared).load()
                return result
        return work(task)


class _Sender(pickle.Pickler):
    """Sends a shared object as its `id`, which is the same in a forked process."""

    def __init__(self, pipe: IO[bytes], shared: dict[int, object]) -> None:
        super().__init__(pipe, pickle.HIGHEST_PROTOCOL)
        self._shared = shared

    def persistent_id(self, value: object) -> int | None:
        return id(value) if id(value) in self._shared else None


class _Receiver(pickle.Unpickler):
    def __init__(self, pipe: IO[bytes], shared: dict[int, object]) -> None:
        super().__init__(pipe)
        self._shared = shared

    def persistent_load(self, object_id: Any) -> object:
        return self._shared[object_id]


def _stop(process_id: int) -> None:
    assert sys.platform == "linux"
    with contextlib.suppress(ProcessLookupError, ChildProcessError):
        os.kill(process_id, signal.SIGKILL)
        os.waitpid(process_id, 0)
