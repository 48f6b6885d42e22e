"""`Project`: all that the commands do, under one configuration."""

import contextlib
import os
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import IO, TYPE_CHECKING, Literal, NamedTuple, Self, Unpack

from ..caches import empty_caches
from ..config import FILE_NAME, Configuration, configuration_in, load_configuration
from ..diagnostics import Diagnostic, RailmlI18nError, option
from ..document.output import DocumentOutput
from ..storage.files import StrPath, from_here
from ..storage.writing import Journal
from ..storage.xml_file import DocumentInput
from .overrides import Overrides
from .paths import with_patterns_expanded
from .scope import Call, Documents, Scope, as_path, no_destination

if TYPE_CHECKING:  # Each command starts faster for importing only its own operation.
    from ..operations.accept import AcceptResult
    from ..operations.check.run import CheckResult
    from ..operations.diff.run import DiffResult
    from ..operations.displays.correct import CorrectResult
    from ..operations.displays.show import ShowResult
    from ..operations.export import ExportResult, Format
    from ..operations.extract.run import ExtractResult
    from ..operations.importing.run import ImportResult
    from ..operations.merge.run import MergeResult
    from ..operations.normalize import NormalizeResult
    from ..operations.report import ReportResult
    from ..operations.status import StatusResult
    from ..operations.suggest.run import SuggestResult


class CommandLine(NamedTuple):
    """What the command line adds to a call. It keeps the journal open until it has printed the result."""

    journal: Journal
    jobs: int | None = 1


class Project:
    """The documents of one configuration. Each method does what the command of its name does, all or nothing.

    Without `document` and `directory`, a method works on all documents. Other keyword arguments replace the key of
    their name in the configuration, as a flag does.
    """

    def __init__(self, configuration: Configuration, command: CommandLine | None = None) -> None:
        """Do not call this; use `load`."""
        self._configuration, self._command = configuration, command
        self._file = Path(configuration.file).absolute() if configuration.file else None

    @classmethod
    def load(cls, path: StrPath | None = None) -> Self:
        """Read a configuration: this file, the one in this folder, or else the one that the commands would find."""
        if path is not None and not isinstance(path, str | os.PathLike):
            raise RailmlI18nError("usage", f"a configuration is named by its path, not by {type(path).__name__}")
        file = None if path is None else configuration_in(Path(path)) if Path(path).is_dir() else Path(path)
        configuration = load_configuration(file) if file or path is None else Configuration()
        if configuration.file is None:
            message = f"there is no {FILE_NAME} here; write one with the command init"
            raise RailmlI18nError("config", message, os.fspath(path or os.curdir))
        return cls(configuration)

    @property
    def root(self) -> Path:
        """The folder of the configuration, from which its paths count."""
        return self._file.parent if self._file else Path.cwd()

    @property
    def documents(self) -> tuple[Path, ...]:
        """The configured documents. A pattern gives those that are there now."""
        documents = with_patterns_expanded(self._from_the_working_folder().documents)
        return tuple(Path(own.document or "").resolve() for own in documents if own.is_there or not own.pattern)

    def extract(
        self,
        document: Documents | None = None,
        directory: StrPath | None = None,
        *,
        check: bool = False,
        list_changes: bool = False,
        adopt: StrPath | Sequence[StrPath] = (),
        **overrides: Unpack[Overrides],
    ) -> "ExtractResult":
        """Create or update the catalogs. With `check`, only tell in `changed` whether they are out of date.

        `adopt` names folders of catalogs whose work a shared folder is to take over.
        """
        from .extracting import extract_all

        adopted = [as_path(path, "adopted folder") for path in (adopt if isinstance(adopt, list | tuple) else [adopt])]
        with self._scope(Call(document, directory, overrides, needs_documents=True)) as scope:
            return extract_all(scope, adopted, check, list_changes)

    def merge(
        self,
        document: Documents | None = None,
        directory: StrPath | None = None,
        *,
        output: DocumentOutput | None = None,
        in_place: bool = False,
        dry_run: bool = False,
        strict: bool = False,
        prune: bool = False,
        pseudo: bool = False,
        edition: str | Sequence[str] | None = None,
        **overrides: Unpack[Overrides],
    ) -> "MergeResult":
        """Write the configured outputs. Given a `document` and no `output`, return the result in `data` instead."""
        from ..operations.merge.run import MergeChoices
        from .merging import merge_all

        choices = MergeChoices(output, in_place, dry_run, strict, prune, pseudo)
        editions = [edition] if edition and isinstance(edition, str) else list(edition or ())
        with self._scope(Call(document, directory, overrides, needs_documents=True)) as scope:
            return merge_all(scope, choices, editions, returns_data=document is not None and not self._command)

    def normalize(
        self,
        document: DocumentInput | None = None,
        *,
        output: DocumentOutput | None = None,
        in_place: bool = False,
        check: bool = False,
        **overrides: Unpack[Overrides],
    ) -> "NormalizeResult":
        """Rewrite language tags in canonical form. Given a `document` and no `output`, return the result in `data`."""
        from .normalizing import normalize_all

        if (document is None or self._command) and output is None and not (in_place or check):
            raise no_destination(option("--check", "check=True"))
        with self._scope(Call(document, None, overrides, needs_documents=True)) as scope:
            return normalize_all(scope, output, in_place, check)

    def suggest(
        self,
        directory: StrPath | None = None,
        *,
        document: DocumentInput | None = None,
        dry_run: bool = False,
        announce: Callable[[Diagnostic], None] | None = None,
        **overrides: Unpack[Overrides],
    ) -> "SuggestResult":
        """Draft the open entries. `announce` is told what will be sent to an engine, before it is."""
        from .suggesting import suggest_all

        with self._scope(Call(document, directory, overrides)) as scope:
            return suggest_all(scope, dry_run, announce)

    def status(
        self, directory: StrPath | None = None, *, min_percent: float | None = None, **overrides: Unpack[Overrides]
    ) -> "StatusResult":
        """Count how far each catalog is translated."""
        from ..operations.status import status_with

        with self._scope(Call(None, directory, overrides)) as scope:
            result = status_with(scope.folders, min_percent)
            return replace(result, diagnostics=scope.once_each(result.diagnostics))

    def check(
        self, document: Documents | None = None, directory: StrPath | None = None, **overrides: Unpack[Overrides]
    ) -> "CheckResult":
        """Look for wrong translations, and for faults in the documents."""
        from ..operations.check.run import check_with

        with self._scope(Call(document, directory, overrides)) as scope:
            scope.refuse_patterns_without_a_match()
            result = check_with(scope.folders)
            return replace(result, diagnostics=scope.once_each(result.diagnostics))

    def accept(self, code: str, key: str, language: str, directory: StrPath | None = None) -> "AcceptResult":
        """Accept the finding `code` on the entry `key`, in the folder that has it."""
        from ..operations.accept import accept_with

        with self._scope(Call(None, directory, {})) as scope:
            return accept_with(scope.folders, code, key, language)

    def show(self, text: str, directory: StrPath | None = None, **overrides: Unpack[Overrides]) -> "ShowResult":
        """Tell what the next merge makes of the texts with this key, or with this in their source or a translation."""
        from ..operations.displays.show import show_with

        with self._scope(Call(None, directory, overrides)) as scope:
            result = show_with(scope.folders_with_their_languages(), text, "languages" in scope.given)
            return replace(result, diagnostics=scope.once_each(result.diagnostics))

    def correct(
        self, text: str, translation: str, language: str, directory: StrPath | None = None, *, dry_run: bool = False
    ) -> "CorrectResult":
        """Approve a new translation for the text with this key, source or translation, in every folder."""
        from ..operations.displays.correct import correct_with

        if not isinstance(translation, str):
            raise RailmlI18nError("usage", f"the new translation must be a text, not {type(translation).__name__}")
        with self._scope(Call(None, directory, {})) as scope:
            return correct_with(scope.folders, text, translation, language, dry_run)

    def reject(
        self,
        text: str,
        language: str,
        directory: StrPath | None = None,
        *,
        translation: str | None = None,
        dry_run: bool = False,
    ) -> "CorrectResult":
        """Take the translation of the text with this key, source or translation away, in every folder.

        With `translation`, only that one is taken away, and only from this text.
        """
        from ..operations.displays.correct import correct_with

        with self._scope(Call(None, directory, {})) as scope:
            return correct_with(scope.folders, text, None, language, dry_run, translation)

    def diff(
        self, old: StrPath | None = None, directory: StrPath | None = None, **overrides: Unpack[Overrides]
    ) -> "DiffResult":
        """List what passengers will see differently after the next merge.

        `old` is a merged document or a folder of them, a folder of older catalogs, or a git revision. Without it,
        the configured outputs are meant.
        """
        from ..operations.diff.run import diff_with
        from .earlier import earlier_state

        with self._scope(Call(None, directory, overrides)) as scope:
            result = diff_with(earlier_state(old, scope), scope.folders)
            return replace(result, diagnostics=scope.once_each(result.diagnostics))

    def report(
        self,
        document: Documents | None = None,
        directory: StrPath | None = None,
        *,
        output: StrPath | IO[bytes],
        since: StrPath | bool | None = None,
        **overrides: Unpack[Overrides],
    ) -> "ReportResult":
        """Write one review page for all documents. `since` is as `old` in `diff`, and True means the outputs."""
        from ..operations.report import report_with
        from .earlier import earlier_state

        with self._scope(Call(document, directory, overrides)) as scope:
            scope.refuse_patterns_without_a_match()
            earlier = (
                None if since is None or since is False else earlier_state(None if since is True else since, scope)
            )
            result = report_with(scope.folders, output, earlier)
            return replace(result, diagnostics=tuple(dict.fromkeys(scope.once_each(result.diagnostics))))

    def export_catalog(
        self,
        language: str | Sequence[str] | None,
        output: StrPath | IO[bytes],
        directory: StrPath | None = None,
        *,
        format: "Format | None" = None,
        todo: bool = False,
        unique: bool = False,
        xliff_version: Literal["1.2", "2.0"] = "1.2",
        delimiter: str = ",",
        copy_source: bool = False,
        **overrides: Unpack[Overrides],
    ) -> "ExportResult":
        """Write the catalogs of `language`, or with None those of the configured languages, into one file."""
        from ..formats.rows import RowChoices
        from ..operations.export import FileChoices, export_with

        if language:
            overrides["languages"] = language
        choices = FileChoices(format, xliff_version, delimiter), RowChoices(todo, unique, copy_source)
        with self._scope(Call(None, directory, overrides, exchanges_rows=True)) as scope:
            result = export_with(scope.folders_with_their_languages(), output, *choices)
            return replace(result, diagnostics=scope.once_each(result.diagnostics))

    def import_translations(
        self,
        file: StrPath | bytes | IO[bytes],
        directory: StrPath | None = None,
        *,
        language: str | None = None,
        encoding: str | None = None,
        dry_run: bool = False,
        approve_drafts: bool = False,
        as_drafts: bool = False,
        revised: bool = False,
        trust_rows: bool = False,
        **overrides: Unpack[Overrides],
    ) -> "ImportResult":
        """Bring each row of a returned file to its catalog. With `directory`, only the rows of that folder."""
        from ..importing.treatment import RowTreatment
        from ..operations.importing.run import ImportChoices, import_with

        choices = ImportChoices(
            language, encoding, dry_run, RowTreatment(approve_drafts, as_drafts, revised, trust_rows)
        )
        with self._scope(Call(None, directory, overrides, exchanges_rows=True)) as scope:
            # The other documents get no rows, but their rows must be recognized so as not to end up in this one.
            others = scope.other_folders() if directory else []
            result = import_with(file, [*scope.folders, *others], scope.folders[0] if directory else None, choices)
            return replace(result, diagnostics=scope.once_each(result.diagnostics))

    @contextlib.contextmanager
    def _scope(self, call: Call) -> Iterator[Scope]:
        """Run one call. If it fails, its files are put back, and in any case it leaves no text in the process."""
        with contextlib.ExitStack() as stack:
            if (command := self._command) is None:
                stack.callback(empty_caches)
                command = CommandLine(stack.enter_context(Journal()))
            yield Scope(self._from_the_working_folder(), call, *command)

    def _from_the_working_folder(self) -> Configuration:
        """Return the configuration with paths that lead to its files from here, wherever the host has gone since."""
        configuration = self._configuration
        if self._file and Path(configuration.file or "").absolute() != self._file:
            return configuration.found_at(from_here(self._file))
        return configuration
