"""What an operation is told about a document."""

import functools
import os
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from ...catalogs.update.keys import Keys
from ...document.reader import LanguageOptions
from ...formats.list_settings import Lists
from ...po.folder import DEFAULT_DIRECTORY
from ...selection import LengthLimits, Selection, UnusedSelectors
from ...storage.files import StrPath, from_here
from ...storage.xml_file import DocumentInput
from .run import Run

Glossary = Mapping[str, Mapping[str, str | Sequence[str]]] | StrPath
"""For each language, from a source term to its translation or several that are allowed; or the path of a file."""


@dataclass(frozen=True)
class DocumentOptions:
    """What an operation is told about one document and its folder of catalogs. Each reads the fields that it needs.

    Apart from `run`, the fields are named after the keys of the configuration.
    """

    run: Run
    document: DocumentInput | None = None
    directory: StrPath = DEFAULT_DIRECTORY
    languages: Iterable[str] = ()
    editions: Iterable[str] = ()
    source_language: str | None = None
    map_language: Mapping[str, str] | None = None
    only: Iterable[str] = ()
    exclude: Iterable[str] = ()
    skip_codes: bool = False
    max_length: Mapping[str, int] | None = None
    glossary: Glossary | None = None
    memory: Iterable[StrPath] = ()
    lists: Lists | None = None
    schema: StrPath | None = None
    keys: Keys | None = None
    checked: bool = False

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
        return from_here(self.directory, self.run.root).as_posix()

    @property
    def required_document(self) -> DocumentInput:
        assert self.document is not None, "the project refuses such a call"
        return self.document

    @property
    def is_a_file(self) -> bool:
        return isinstance(self.document, str | os.PathLike) and os.path.isfile(self.document)  # noqa: PTH113 - never raises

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


@dataclass(frozen=True)
class FolderOptions(DocumentOptions):
    """A folder of catalogs with the documents of the call that use it. The inherited fields apply to all of them."""

    documents: tuple[DocumentOptions, ...] = ()
    is_to_be_shared: bool = False
    """Whether the configuration or the call gives it several documents. Its own files may say so too."""
    is_complete: bool = False
    """Whether `documents` are all that the configuration has for it."""
