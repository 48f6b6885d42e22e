"""The documents that a command works on: what the configuration says, with the flags laid over it."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import fields, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ..config import Configuration, Settings, load_configuration
from ..diagnostics import Diagnostic, quoted
from ..model import Progress
from ..storage.files import is_same_file
from ..storage.writing import Journal
from . import display
from .options import input_of

if TYPE_CHECKING:
    from ..operations.shared.options import DocumentOptions

_TABLES_THAT_FLAGS_ADD_TO = ("map_language", "max_length")


class Project:
    """`documents` has the settings of each document that the command is to work on."""

    def __init__(self, flags: dict[str, Any], journal: Journal, needs_document: bool = False) -> None:
        self.configuration = load_configuration(flags.get("config"))
        self._journal, self._is_verbose, self._jobs = journal, flags["verbose"], flags.get("jobs", 1)
        names = (field.name for field in fields(Settings))
        self._given = {name: flags[name] for name in names if flags.get(name) or flags.get(name) is False}
        self.documents = [self.with_flags(settings) for settings in self._documents_meant(needs_document)]
        if needs_document and not self.documents[0].document:
            raise click.UsageError("name the railML document, or list it in railml-i18n.toml")
        self._stations: Iterable[Path] | None = None
        self._shown: set[Diagnostic] = set()
        self._unused: Counter[str] = Counter()

    def _documents_meant(self, needs_document: bool) -> list[Settings]:
        given, configuration = self._given, self.configuration
        documents = _chosen_by(given.get("document"), given.get("directory"), configuration)
        if not documents and needs_document and "document" not in given:
            documents = list(configuration.documents)
        if len(documents) > 1 and given.keys() & {"document", "directory", "output"}:
            raise _several(documents)
        return documents or [configuration.defaults]

    def require_one_document(self) -> None:
        if len(self.documents) > 1:
            raise _several(self.documents)

    def with_flags(self, settings: Settings) -> Settings:
        tables: dict[str, Any] = {
            name: {**getattr(settings, name), **self._given[name]}
            for name in _TABLES_THAT_FLAGS_ADD_TO
            if name in self._given
        }
        return replace(settings, **(self._given | tables))

    def options_for(self, settings: Settings, progress: Progress | None = None) -> "DocumentOptions":
        """Return what the operations are to be told about a document."""
        from ..operations.shared.options import DocumentOptions

        return DocumentOptions(
            document=input_of(settings.document) or None,
            directory=settings.directory,
            languages=settings.languages,
            source_language=settings.source_language,
            map_language=settings.map_language,
            only=settings.only,
            exclude=settings.exclude,
            skip_codes=settings.skip_codes,
            max_length=settings.max_length,
            glossary=settings.glossary,
            memory=settings.memory,
            lists=settings.lists,
            stations_from=self._station_sources(),
            schema=settings.schema if settings.document else self._given.get("schema"),
            progress=progress,
            jobs=self._jobs,
            root=Path(self.configuration.file or "").parent,
            journal=self._journal,
        )

    def all_options(self, progress: Progress | None = None) -> list["DocumentOptions"]:
        return [self.options_for(settings, progress) for settings in self.documents]

    def _station_sources(self) -> Iterable[Path]:
        """Return the folders of all configured documents, and their lists. Last year's catalogs are no list."""
        from ..memories.stations import ProjectStations, is_a_folder_of_catalogs

        if self._stations is None:
            documents = [*self.configuration.documents, *self.documents]
            memories = [Path(path) for settings in documents for path in settings.memory]
            folders = [Path(settings.directory) for settings in self.configuration.documents]
            paths = [*filter(Path.is_dir, folders), *(path for path in memories if not is_a_folder_of_catalogs(path))]
            lists = {path: table for settings in documents for path, table in settings.lists.items()}
            self._stations = ProjectStations(dict.fromkeys(paths), lists)
        return self._stations

    # Remarks on the run.

    def diagnose(self, diagnostics: Iterable[Diagnostic]) -> None:
        """Print remarks, except those that another document has had too."""
        display.diagnose(self.new_remarks(diagnostics), self._is_verbose)

    def new_remarks(self, diagnostics: Iterable[Diagnostic]) -> list[Diagnostic]:
        remarks = list(self._without_needless_warnings(diagnostics))
        if len(self.documents) > 1:
            remarks = [remark for remark in dict.fromkeys(remarks) if remark not in self._shown]
            self._shown.update(remarks)
        return remarks

    def _without_needless_warnings(self, diagnostics: Iterable[Diagnostic]) -> Iterator[Diagnostic]:
        """Leave out the warnings about selectors and lists that may serve another document.

        A limit on stations, or a list of them, need not fit the timetable. It is a mistake only if it fits no
        document that has it.
        """
        for remark in diagnostics:
            subject, sharers = "", 0
            if remark.code == "unused-selector":
                subject = remark.message.partition(" fits")[0]
                sharers = sum(subject in _selectors_of(settings) for settings in self.documents)
            elif remark.code == "unused-memory" and remark.severity == "warning":
                subject = remark.file or ""
                sharers = sum(any(is_same_file(subject, path) for path in own.memory) for own in self.documents)
            self._unused[subject] += 1
            if self._unused[subject] >= sharers:
                yield remark


def _selectors_of(settings: Settings) -> list[str]:
    spellings = (*settings.only, *settings.exclude, *settings.max_length)
    return [quoted(part.strip()) for spelling in spellings for part in spelling.split(",")]


def _chosen_by(document: str | None, directory: str | None, configuration: Configuration) -> list[Settings]:
    documents = list(configuration.documents)
    by_path = [settings for settings in documents if is_same_file(settings.document, document)]
    by_folder = [settings for settings in documents if is_same_file(settings.directory, directory)]
    if not document:
        return by_folder if directory else documents
    if by_path:
        return [settings for settings in by_path if settings in by_folder] or by_path
    # Next week's export under another name is still the configured data set, but not bound for its output.
    return [replace(settings, output=None) for settings in (by_folder if directory else documents)]


def _several(documents: Iterable[Settings]) -> click.UsageError:
    choices = " or ".join(f"-d {settings.directory}" for settings in documents)
    return click.UsageError(f"several documents are configured, and this needs one of them; choose it with {choices}")
