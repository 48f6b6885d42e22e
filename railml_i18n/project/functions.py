"""The public functions. Each is the method of that name, on a project that has no configuration."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import IO, TYPE_CHECKING, Literal

from ..catalogs.update.keys import Keys
from ..config import Configuration
from ..diagnostics import Diagnostic
from ..document.output import DocumentOutput
from ..formats.list_settings import Lists
from ..model import Progress
from ..operations.shared.options import Glossary
from ..po.folder import DEFAULT_DIRECTORY
from ..storage.files import StrPath
from ..storage.xml_file import DocumentInput, require_input
from .project import Project

if TYPE_CHECKING:  # Each command starts faster for importing only its own operation.
    from ..operations.accept import AcceptResult
    from ..operations.check.run import CheckResult
    from ..operations.diff.run import DiffResult
    from ..operations.displays.correct import CorrectResult
    from ..operations.export import ExportResult, Format
    from ..operations.extract.run import ExtractResult
    from ..operations.importing.run import ImportResult
    from ..operations.merge.run import MergeResult
    from ..operations.normalize import NormalizeResult
    from ..operations.report import ReportResult
    from ..operations.status import StatusResult
    from ..operations.suggest.run import SuggestResult

_WITHOUT_CONFIGURATION = Project(Configuration())


def extract(
    document: DocumentInput,
    directory: StrPath = DEFAULT_DIRECTORY,
    *,
    languages: Iterable[str] = (),
    source_language: str | None = None,
    map_language: Mapping[str, str] | None = None,
    only: Iterable[str] = (),
    exclude: Iterable[str] = (),
    skip_codes: bool = False,
    keys: Keys | None = None,
    memory: Iterable[StrPath] = (),
    lists: Lists | None = None,
    max_length: Mapping[str, int] | None = None,
    check: bool = False,
    list_changes: bool = False,
    progress: Progress | None = None,
) -> "ExtractResult":
    """Update the template and all catalogs in `directory`, and create those of `languages`.

    Without `languages`, a catalog is created for each language that the document has translations in.
    `lists` gives for the path of a memory its `columns` and `encoding`, as the configuration does.
    Without `keys`, the folder stays keyed as it is. With `check`, nothing is written, and `changed` tells
    whether a catalog is out of date. Taking note of a person's edit does not count as that.
    With `list_changes`, the result names the new, reworded and departed texts.
    """
    require_input(document, "document")
    return _WITHOUT_CONFIGURATION.extract(
        document,
        directory,
        languages=languages,
        source_language=source_language,
        map_language=map_language,
        only=only,
        exclude=exclude,
        skip_codes=skip_codes,
        keys=keys,
        memory=memory,
        lists=lists,
        max_length=max_length,
        check=check,
        list_changes=list_changes,
        progress=progress,
    )


def merge(
    document: DocumentInput,
    directory: StrPath = DEFAULT_DIRECTORY,
    *,
    output: DocumentOutput | None = None,
    in_place: bool = False,
    dry_run: bool = False,
    languages: Iterable[str] = (),
    source_language: str | None = None,
    map_language: Mapping[str, str] | None = None,
    only: Iterable[str] = (),
    exclude: Iterable[str] = (),
    skip_codes: bool = False,
    strict: bool = False,
    prune: bool = False,
    pseudo: bool = False,
    edition: str | None = None,
    checked: bool = False,
    max_length: Mapping[str, int] | None = None,
    stations_from: Iterable[StrPath] = (),
    lists: Lists | None = None,
    schema: StrPath | None = None,
    progress: Progress | None = None,
) -> "MergeResult":
    """Add the approved translations of `languages`, or of all catalogs, to the document, and change nothing else.

    With `edition`, that language also goes where programs look that know only one name.
    With `checked`, a translation that has an error of `check`, with the limits of `max_length`, is held back.
    It also holds back a sentence that was left untranslated. Station names, also those in `stations_from`, may stay.
    """
    require_input(document, "document")
    return _WITHOUT_CONFIGURATION.merge(
        document,
        directory,
        output=output,
        in_place=in_place,
        dry_run=dry_run,
        languages=languages,
        source_language=source_language,
        map_language=map_language,
        only=only,
        exclude=exclude,
        skip_codes=skip_codes,
        strict=strict,
        prune=prune,
        pseudo=pseudo,
        edition=edition,
        checked=checked,
        max_length=max_length,
        stations_from=stations_from,
        lists=lists,
        schema=schema,
        progress=progress,
    )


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
    stations_from: Iterable[StrPath] = (),
    dry_run: bool = False,
    announce: Callable[[Diagnostic], None] | None = None,
    progress: Progress | None = None,
) -> "SuggestResult":
    """Draft open entries: from patterns and sentences, then with `engine` if one is named, then from similar texts.

    `announce` is told what will be sent where, before it is. `document` adds the stations that the catalogs leave out,
    and `stations_from` those of other folders of catalogs and of lists.
    """
    return _WITHOUT_CONFIGURATION.suggest(
        directory,
        languages=languages,
        engine=engine,
        command=command,
        engine_url=engine_url,
        model=model,
        max_characters=max_characters,
        timeout=timeout,
        document=document,
        memory=memory,
        max_length=max_length,
        glossary=glossary,
        lists=lists,
        stations_from=stations_from,
        dry_run=dry_run,
        announce=announce,
        progress=progress,
    )


def normalize(
    document: DocumentInput,
    *,
    output: DocumentOutput | None = None,
    in_place: bool = False,
    check: bool = False,
    source_language: str | None = None,
    map_language: Mapping[str, str] | None = None,
    progress: Progress | None = None,
) -> "NormalizeResult":
    """Respell `xml:lang`, `language` and `dc:language`. With `check`, only say what would change."""
    require_input(document, "document")
    return _WITHOUT_CONFIGURATION.normalize(
        document,
        output=output,
        in_place=in_place,
        check=check,
        source_language=source_language,
        map_language=map_language,
        progress=progress,
    )


def status(directory: StrPath = DEFAULT_DIRECTORY, *, languages: Iterable[str] = ()) -> "StatusResult":
    """Count the entries of the catalogs of `languages`, or of all."""
    return _WITHOUT_CONFIGURATION.status(directory, languages=languages)


def check(
    document: DocumentInput | None = None,
    directory: StrPath = DEFAULT_DIRECTORY,
    *,
    languages: Iterable[str] = (),
    source_language: str | None = None,
    map_language: Mapping[str, str] | None = None,
    only: Iterable[str] = (),
    exclude: Iterable[str] = (),
    skip_codes: bool = False,
    max_length: Mapping[str, int] | None = None,
    glossary: Glossary | None = None,
    lists: Lists | None = None,
    stations_from: Iterable[StrPath] = (),
    schema: StrPath | None = None,
    progress: Progress | None = None,
) -> "CheckResult":
    """Check the catalogs. With a document, check that too, and whether the catalogs still fit it.

    `stations_from` names the folders of catalogs of other documents, and lists, whose stations the texts may name.
    """
    return _WITHOUT_CONFIGURATION.check(
        document,
        directory,
        languages=languages,
        source_language=source_language,
        map_language=map_language,
        only=only,
        exclude=exclude,
        skip_codes=skip_codes,
        max_length=max_length,
        glossary=glossary,
        lists=lists,
        stations_from=stations_from,
        schema=schema,
        progress=progress,
    )


def accept(code: str, key: str, language: str, directory: StrPath = DEFAULT_DIRECTORY) -> "AcceptResult":
    """Accept the finding `code` on the entry `key`, for as long as its source and translation stay as they are."""
    return _WITHOUT_CONFIGURATION.accept(code, key, language, directory)


def correct(
    text: str, translation: str, language: str, directory: StrPath = DEFAULT_DIRECTORY, *, dry_run: bool = False
) -> "CorrectResult":
    """Approve a new translation on all repeats of the text with this key, source or translation."""
    return _WITHOUT_CONFIGURATION.correct(text, translation, language, directory, dry_run=dry_run)


def reject(
    text: str,
    language: str,
    directory: StrPath = DEFAULT_DIRECTORY,
    *,
    translation: str | None = None,
    dry_run: bool = False,
) -> "CorrectResult":
    """Take the translation away from all repeats of the text with this key, source or translation."""
    return _WITHOUT_CONFIGURATION.reject(text, language, directory, translation=translation, dry_run=dry_run)


def diff(old: StrPath, directory: StrPath = DEFAULT_DIRECTORY, *, languages: Iterable[str] = ()) -> "DiffResult":
    """Compare the approved texts with those in the folder `old`, or if there is none, at that git revision."""
    return _WITHOUT_CONFIGURATION.diff(old, directory, languages=languages)


def report(
    document: DocumentInput | None = None,
    directory: StrPath = DEFAULT_DIRECTORY,
    *,
    output: StrPath | IO[bytes],
    languages: Iterable[str] = (),
    source_language: str | None = None,
    map_language: Mapping[str, str] | None = None,
    only: Iterable[str] = (),
    exclude: Iterable[str] = (),
    skip_codes: bool = False,
    max_length: Mapping[str, int] | None = None,
    glossary: Glossary | None = None,
    lists: Lists | None = None,
    stations_from: Iterable[StrPath] = (),
    since: StrPath | None = None,
    schema: StrPath | None = None,
    progress: Progress | None = None,
) -> "ReportResult":
    """Write one self-contained HTML file with all languages side by side, and the findings of `check`.

    With `since`, which is a merged document, an older folder of catalogs or a git revision,
    the page opens on what has changed.
    """
    return _WITHOUT_CONFIGURATION.report(
        document,
        directory,
        output=output,
        languages=languages,
        source_language=source_language,
        map_language=map_language,
        only=only,
        exclude=exclude,
        skip_codes=skip_codes,
        max_length=max_length,
        glossary=glossary,
        lists=lists,
        stations_from=stations_from,
        since=since,
        schema=schema,
        progress=progress,
    )


def export_catalog(
    language: str | Sequence[str],
    output: StrPath | IO[bytes],
    directory: StrPath = DEFAULT_DIRECTORY,
    *,
    format: "Format | None" = None,
    todo: bool = False,
    unique: bool = False,
    xliff_version: Literal["1.2", "2.0"] = "1.2",
    delimiter: str = ",",
    max_length: Mapping[str, int] | None = None,
    copy_source: bool = False,
) -> "ExportResult":
    """Write one language's entries, or with `todo` those that need work, in the format of the output's extension.

    TMX has the approved pairs. It and a workbook take several languages.
    With `copy_source`, the empty targets of XLIFF contain their source.
    """
    return _WITHOUT_CONFIGURATION.export_catalog(
        language,
        output,
        directory,
        format=format,
        todo=todo,
        unique=unique,
        xliff_version=xliff_version,
        delimiter=delimiter,
        max_length=max_length,
        copy_source=copy_source,
    )


def import_translations(
    file: StrPath | bytes | IO[bytes],
    directory: StrPath = DEFAULT_DIRECTORY,
    *,
    language: str | None = None,
    encoding: str | None = None,
    dry_run: bool = False,
    approve_drafts: bool = False,
    as_drafts: bool = False,
    revised: bool = False,
    trust_rows: bool = False,
    max_length: Mapping[str, int] | None = None,
    glossary: Glossary | None = None,
    lists: Lists | None = None,
    stations_from: Iterable[StrPath] = (),
) -> "ImportResult":
    """Write the translations of a returned workbook, CSV or XLIFF file into their catalog.

    With `approve_drafts`, the caller vouches for typed texts that the file marks as unfinished.
    """
    return _WITHOUT_CONFIGURATION.import_translations(
        file,
        directory,
        language=language,
        encoding=encoding,
        dry_run=dry_run,
        approve_drafts=approve_drafts,
        as_drafts=as_drafts,
        revised=revised,
        trust_rows=trust_rows,
        max_length=max_length,
        glossary=glossary,
        lists=lists,
        stations_from=stations_from,
    )
