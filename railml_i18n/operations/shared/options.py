"""The one object that carries the options of an operation, behind the public signatures."""

import functools
import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from ...document.reader import LanguageOptions
from ...formats.list_settings import Lists
from ...model import Progress
from ...po.folder import DEFAULT_DIRECTORY
from ...selection import LengthLimits, Selection, UnusedSelectors
from ...storage.files import StrPath
from ...storage.source import DocumentInput
from ...storage.writing import Journal

Glossary = Mapping[str, Mapping[str, str | Sequence[str]]] | StrPath
"""For each language, from a source term to its translation or several that are allowed; or the path of a file."""


@dataclass(frozen=True)
class DocumentOptions:
    """What an operation is told about one document and its folder of catalogs. Each reads the fields that it needs.

    The fields are named after the arguments of the public functions.
    """

    document: DocumentInput | None = None
    directory: StrPath = DEFAULT_DIRECTORY
    languages: Iterable[str] = ()
    source_language: str | None = None
    map_language: Mapping[str, str] | None = None
    only: Iterable[str] = ()
    exclude: Iterable[str] = ()
    skip_codes: bool = False
    max_length: Mapping[str, int] | None = None
    glossary: Glossary | None = None
    memory: Iterable[StrPath] = ()
    lists: Lists | None = None
    stations_from: Iterable[StrPath] = ()
    schema: StrPath | None = None
    progress: Progress | None = None
    jobs: int | None = 1
    """How many cores to use. None leaves that to the size of the files. A call of the library never forks."""
    root: StrPath = os.curdir
    """The folder of the configuration."""
    journal: Journal | None = None
    """Set by a command that takes back what it has written if a later step fails."""

    @functools.cached_property
    def selection(self) -> Selection:
        return Selection(self.only, self.exclude)

    @functools.cached_property
    def limits(self) -> LengthLimits:
        return LengthLimits(self.max_length)

    @functools.cached_property
    def language_options(self) -> LanguageOptions:
        return LanguageOptions(self.source_language, self.map_language)

    @functools.cached_property
    def folder_name(self) -> str:
        """The folder of catalogs as the configuration names it, which is the same in every checkout."""
        try:
            return Path(os.path.relpath(self.directory, self.root)).as_posix()
        except ValueError:  # On Windows, it may be on another drive.
            return Path(self.directory).as_posix()

    @property
    def title(self) -> str:
        """What people call the document: its file's name, or without one its folder of catalogs."""
        if isinstance(self.document, str | os.PathLike):
            return Path(self.document).name
        return Path(self.directory).resolve().name

    def unused_selectors(self, document: str | None = None) -> UnusedSelectors:
        """Return a finder of mistyped selectors. Only a `document` can judge the choice of texts.

        A catalog lacks the texts that are left out, so it can judge only the limits.
        """
        if document is None:
            return UnusedSelectors(self.limits.selectors, self.directory)
        return UnusedSelectors(self.selection.selectors + self.limits.selectors, document)
