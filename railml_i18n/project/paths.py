"""The files that a configuration means: the documents that a pattern finds, and the output of each."""

import functools
import glob
import os
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from ..config import LANGUAGE_SLOT, NAME_SLOT, Settings
from ..diagnostics import RailmlI18nError, option
from ..languages import normalize_tag


def with_patterns_expanded(configured: Sequence[Settings]) -> list[Settings]:
    """Put its matches in the place of each pattern. One without a match stays, for the calls that read no document.

    A pattern skips the outputs, and the documents that its folder has already. Its matches keep it in `pattern`.
    """
    configured = [replace(own, pattern=None) if own.pattern and own.is_there else own for own in configured]
    taken = {(os.path.realpath(own.document or ""), own.directory) for own in configured if _is_one_file(own)}
    outputs = [_as_expression(output) for output in {own.output for own in configured} if isinstance(output, str)]
    documents: list[Settings] = []
    for settings in configured:
        if settings.pattern is None:
            documents.append(settings)
            continue
        # Path.glob takes no absolute pattern, and finds hidden files.
        paths = filter(os.path.isfile, sorted(glob.glob(settings.pattern, recursive=True)))  # noqa: PTH207
        found = [replace(settings, document=path) for path in paths]
        matches = [
            own
            for own in found
            if not any(output.fullmatch(os.path.realpath(own.document or "")) for output in outputs)
        ]
        matches = found if _is_merged_in_place(settings) else matches
        documents += [] if matches else [settings]
        for own in matches:
            if (identity := (os.path.realpath(own.document or ""), own.directory)) not in taken:
                taken.add(identity)
                documents.append(own)
    return documents


def _is_one_file(settings: Settings) -> bool:
    return settings.pattern is None and isinstance(settings.document, str)


def _as_expression(output: str) -> re.Pattern[str]:
    """Return an expression for every file that an output can stand for, also for documents that have left."""
    expression = re.escape(os.path.realpath(output))
    for slot in (NAME_SLOT, LANGUAGE_SLOT):
        expression = expression.replace(re.escape(slot), r"[^/\\]+")
    return re.compile(expression)


def _is_merged_in_place(settings: Settings) -> bool:
    """Tell whether a pattern such as `in/*.xml` has the output `in/{name}.xml`."""
    return isinstance(settings.output, str) and settings.output.replace(NAME_SLOT, "*") == settings.document


def refuse_patterns_without_a_match(documents: Iterable[Settings], configuration: str | None) -> None:
    for settings in documents:
        if settings.pattern and isinstance(settings.document, str) and not settings.is_there:
            raise RailmlI18nError("no-document", f"no document matches {settings.document}", configuration)


def output_for(document: object, output: str, may_be_a_folder: bool = False) -> str:
    """Return a document's output. `{name}` stands for its name without the extension, and a folder gets its name."""
    is_a_folder = may_be_a_folder and (output.endswith(("/", os.sep)) or os.path.isdir(output))  # noqa: PTH112
    if not is_a_folder and NAME_SLOT not in output:
        return output
    if not isinstance(document, str | os.PathLike):
        raise RailmlI18nError("usage", f"the document has no name, so name the output with {option('-o', 'output=')}")
    name = Path(document).name
    output = output.replace(NAME_SLOT, Path(name.removesuffix(".gz")).stem)
    if is_a_folder and os.path.realpath(output := str(Path(output, name))) == os.path.realpath(document):
        message = f"this folder has the document itself; to replace it, use {option('--in-place', 'in_place=True')}"
        raise RailmlI18nError("usage", message, output)
    return output


def outputs_in(settings: Settings) -> list[str]:
    """Return a document's configured outputs."""
    if not isinstance(settings.output, str) or not isinstance(settings.document, str | os.PathLike):
        return []
    output = output_for(settings.document, settings.output)
    return [output.replace(LANGUAGE_SLOT, normalize_tag(tag)) for tag in settings.editions] or [output]


def files_of(configured: Sequence[Settings]) -> set[str]:
    """Return the paths of all documents and their outputs."""
    documents = [own for own in with_patterns_expanded(configured) if isinstance(own.document, str)]
    return {path for own in documents for path in (str(own.document), *outputs_in(own))}


def outputs_left_behind(documents: Sequence[Settings], configured: Sequence[Settings]) -> list[list[str]]:
    """Return for each document the files that it would have as its output under another name, and that none has."""
    known = set(map(os.path.realpath, files_of(configured) if documents else ()))

    @functools.cache
    def left_by(output: str) -> list[str]:
        matches = glob.glob(glob.escape(output).replace(NAME_SLOT, "*"))  # noqa: PTH207
        return [path for path in sorted(matches) if os.path.realpath(path) not in known]

    return [left_by(output) if output else [] for output in map(_output_for_any_name, documents)]


def _output_for_any_name(settings: Settings) -> str | None:
    """Return a document's output if that has `{name}` in it. Each edition has all languages, so the first serves."""
    output = settings.output
    if not isinstance(output, str) or NAME_SLOT not in output:
        return None
    return output.replace(LANGUAGE_SLOT, normalize_tag(settings.editions[0])) if settings.editions else output


def earlier_outputs(lacking: Sequence[Settings], configured: Sequence[Settings]) -> list[str | None]:
    """Guess for each document the output that it had under another name, as with dated files.

    That is the newest of those that no document has any more. One whose name differs only in its digits goes first.
    """
    found: list[str | None] = []
    for settings, candidates in zip(lacking, outputs_left_behind(lacking, configured), strict=True):
        undated = set(map(_without_digits, outputs_in(settings)))
        left = [path for path in candidates if path not in found]
        alike = [path for path in left if _without_digits(path) in undated]
        found.append(max(alike or left, key=lambda path: (Path(path).stat().st_mtime, path), default=None))
    return found


def _without_digits(path: str) -> str:
    return re.sub(r"\d+", "", os.path.normpath(path))


def refuse_clashes(jobs: Iterable[tuple[object, object]], may_be_chained: bool) -> None:
    """Refuse two documents with one output. Unless `may_be_chained`, also an output that is another one's input."""
    pairs = [(_real(document), _real(output), output) for document, output in jobs]
    inputs, written = {document for document, _, _ in pairs}, dict[str, str | None]()
    for document, real_output, output in pairs:
        if real_output is None or real_output == document:
            continue
        if written.setdefault(real_output, document) != document:
            message = f"two documents have this output; give each its own, such as one with {NAME_SLOT} in it"
            raise RailmlI18nError("usage", message, str(output))
        if real_output in inputs and not may_be_chained:
            raise RailmlI18nError("usage", "this is the output of one document, and the input of another", str(output))


def _real(path: object) -> str | None:
    return os.path.realpath(path) if isinstance(path, str | os.PathLike) else None
