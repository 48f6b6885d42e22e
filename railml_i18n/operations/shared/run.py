"""What all the documents of one command, or of one call of the library, have in common."""

import functools
import gc
import os
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, TypeVar

from ...formats.list_settings import Lists
from ...model import Progress
from ...storage.files import StrPath
from ...storage.writing import Journal

if TYPE_CHECKING:
    from ...memories.stations import ProjectStations

_Item = TypeVar("_Item")


@dataclass(frozen=True, eq=False)
class Run:
    journal: Journal
    """Has the run's locks, and can take back what it has written."""
    progress: Progress | None = None
    jobs: int | None = 1
    """How many cores to use. None leaves that to the size of the files. A call of the library never forks."""
    root: StrPath = os.curdir
    """The folder of the configuration."""
    folders: Sequence[StrPath] = ()
    """The folder of catalogs of each document that the run works on."""
    other_folders: Sequence[StrPath] = ()
    """Those that only give their stations. A caller may also name lists here."""
    memories: Sequence[StrPath] = ()
    lists: Lists | None = None

    @functools.cached_property
    def stations(self) -> "ProjectStations":
        from ...memories.stations import ProjectStations, is_a_folder_of_catalogs  # Only the checks need it.

        lists = (path for path in self.memories if not is_a_folder_of_catalogs(path))  # Not last year's catalogs.
        folders = filter(os.path.isdir, self.folders)
        return ProjectStations([*self.other_folders, *folders, *lists], self.lists, len(self.folders))


def one_at_a_time(documents: Iterable[_Item]) -> Iterator[_Item]:
    """Yield each document once the memory of the one before is free."""
    for number, document in enumerate(documents):
        if number:
            free_memory()
        yield document


def free_memory() -> None:
    """Free the documents that are no longer used, as the command turns the garbage collector off for speed.

    Only the youngest generation is searched, so that the time stays linear in the documents.
    """
    if not gc.isenabled():
        gc.collect(0)
