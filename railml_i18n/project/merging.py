"""`merge` for all the documents of a call: where each result goes, and all of them or none."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from ..config import LANGUAGE_SLOT, NAME_SLOT, Settings
from ..diagnostics import Diagnostic, RailmlI18nError, option
from ..document.output import DocumentOutput, lock_in_place
from ..languages import normalize_tag
from ..operations.merge.run import MergeChoices, Merger, MergeResult
from ..operations.shared.options import DocumentOptions, FolderOptions
from ..operations.shared.run import one_at_a_time
from ..storage.writing import Transaction
from .paths import earlier_outputs, output_for, outputs_in, outputs_left_behind
from .scope import Scope, no_destination

_Job = tuple[DocumentOptions, MergeChoices]


def merge_all(scope: Scope, choices: MergeChoices, editions: Sequence[str], returns_data: bool) -> MergeResult:
    """Merge each document, and give the outputs their names only once all are complete and none is refused.

    With `returns_data`, the caller wants the bytes unless it has named an output, so the configured ones play no part.
    """
    folders: list[tuple[FolderOptions, list[_Job]]] = []
    for documents, folder in zip(scope.settings, scope.folders, strict=True):
        jobs: list[_Job] = []
        for settings, options in zip(documents, folder.documents, strict=True):
            configured = replace(settings, output=None, editions=()) if returns_data else settings
            jobs += ((options, own) for own in _choices_for(configured, choices, editions))
        folders.append((folder, jobs))
    _refuse_impossible(scope, [job for _, jobs in folders for job in jobs], returns_data)
    journal, parts = scope.run.journal, list[MergeResult]()
    if choices.in_place:
        lock_in_place((options.document for folder in scope.folders for options in folder.documents), journal)
    with Transaction(journal) as transaction:
        for folder, jobs in one_at_a_time(folders):
            parts += _merge_folder(Merger(folder), jobs, transaction)
        diagnostics = [diagnostic for part in parts for diagnostic in part.diagnostics]
        if not (is_ok := all(part.ok for part in parts)):
            # A new network must not end up beside last week's timetable.
            transaction.discard()
            diagnostics += (diagnostic for diagnostic in journal.undo() if diagnostic.severity == "error")
            for documents, (folder, jobs) in zip(scope.settings, folders, strict=True):
                diagnostics += _withdrawn_texts(scope, documents, folder, jobs)
    if is_ok and not (returns_data or choices.output or choices.in_place or editions or scope.are_documents_named):
        diagnostics += _warnings_of_old_outputs(scope)
    if len(parts) == 1:
        return replace(parts[0], diagnostics=tuple(diagnostics))
    return MergeResult(
        ok=is_ok,
        changed=any(part.changed for part in parts),
        languages=tuple(counts for part in parts for counts in part.languages),
        diagnostics=scope.once_each(diagnostics),
        diff="".join(part.diff or "" for part in parts) if choices.dry_run else None,
        parts=tuple(parts),
    )


def _warnings_of_old_outputs(scope: Scope) -> Iterator[Diagnostic]:
    """A dated document leaves last week's output behind, with the translations that were corrected since."""
    by_output = {own.output: own for of_folder in scope.settings for own in of_folder if own.pattern}
    left_behind = outputs_left_behind(list(by_output.values()), scope.configuration.documents)
    for path in (path for paths in left_behind for path in paths):
        message = (
            "this looks like the output of an earlier document, and gets no corrections; delete it before you publish"
        )
        yield Diagnostic("warning", "old-output", message, path)


def _withdrawn_texts(
    scope: Scope, documents: Sequence[Settings], folder: FolderOptions, jobs: Sequence[_Job]
) -> Iterator[Diagnostic]:
    from ..operations.diff.of_documents import MergedFile
    from ..operations.diff.withdrawn import withdrawn_texts_in

    outputs = {
        choices.output: options for options, choices in jobs if options.is_a_file and isinstance(choices.output, str)
    }
    renamed = [
        (own, outputs[path])
        for own in documents
        for path in outputs_in(own)[:1]
        if path in outputs and not Path(path).is_file()
    ]
    guesses = earlier_outputs([own for own, _ in renamed], scope.configuration.documents)
    outputs |= {guess: options for guess, (_, options) in zip(guesses, renamed, strict=True) if guess}
    for path, options in one_at_a_time(outputs.items()):
        if Path(path).is_file():
            yield from withdrawn_texts_in(MergedFile(Path(path), options, folder, is_its_output=True))


def _refuse_impossible(scope: Scope, jobs: Sequence[_Job], returns_data: bool) -> None:
    for _, choices in jobs:
        if choices.output is None and not (returns_data or choices.in_place or choices.dry_run):
            raise no_destination(option("--dry-run", "dry_run=True"))
    outputs = [choices.output for _, choices in jobs if choices.output is not None]
    if len(set(map(str, outputs))) == 1 < len(outputs):
        scope.refuse_several_folders()
        message = f"several documents need a folder as their output, such as build/, or a name with {NAME_SLOT} in it"
        raise RailmlI18nError("usage", message)
    scope.refuse_clashes((options.document, choices.output) for options, choices in jobs)


def _merge_folder(merger: Merger, jobs: Sequence[_Job], transaction: Transaction) -> Iterator[MergeResult]:
    for options, choices in one_at_a_time(jobs):
        if isinstance(options.document, str | os.PathLike) and transaction.will_replace(options.document):
            transaction.commit()  # This document is the output of an earlier one.
        yield merger.merge(options, choices, transaction)


def _choices_for(settings: Settings, choices: MergeChoices, editions: Sequence[str]) -> Iterator[MergeChoices]:
    """Yield the choices for each edition, or for a plain merge. A plain output sets configured editions aside."""
    output: DocumentOutput | None = choices.output
    if output is None and not choices.in_place:
        output = settings.output
    name = ""
    if isinstance(output, str | os.PathLike):
        output = name = output_for(settings.document, os.fspath(output), may_be_a_folder=choices.output is not None)
    has_slot = LANGUAGE_SLOT in name
    if not editions and (has_slot or (output is None and not choices.in_place)):
        editions = settings.editions
    if len(editions) > 1:
        editions = list(dict.fromkeys(map(normalize_tag, editions)))
    if len(editions) > 1 and (hasattr(settings.document, "read") or (output is not None and not has_slot)):
        message = f"several editions need the document as a file, and an output with {LANGUAGE_SLOT} in it"
        raise RailmlI18nError("usage", message)
    for tag in editions:
        own_output = name.replace(LANGUAGE_SLOT, normalize_tag(tag)) if has_slot else output
        yield replace(choices, edition=tag, output=own_output)
    if not editions:
        yield replace(choices, output=output)
