"""The configuration that `init` writes. What is not known stands in a comment."""

import json
import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from ...languages.names import suggestion
from ...po.folder import DEFAULT_DIRECTORY, Folder
from .survey import Survey


def configuration_for(
    surveys: Mapping[str, Survey],
    *,
    languages: Sequence[str],
    source_language: str | None,
    map_language: Mapping[str, str],
    directory: str | None,
    is_shared: bool,
    patterns: Mapping[str, str],
) -> str:
    """Return the text of a railml-i18n.toml for the working folder. `surveys` has each document's, by its path.

    `patterns` has for each document that a pattern has found that pattern. It stands for them in a shared folder.
    """
    lines = ["# With this file, the commands need no arguments. Paths count from here."]
    for_all = list(_settings_for_all(list(surveys.values()), languages, map_language))
    if len(surveys) > 1 and all(found.unstated for found in surveys.values()):
        for_all.append(_source_language(source_language))
        surveys = {document: replace(found, unstated=0) for document, found in surveys.items()}
    if is_shared:
        lines += [*for_all, *_shared_folder(surveys, patterns, directory, source_language)]
    elif len(surveys) == 1:
        ((document, found),) = surveys.items()
        lines += [*_document_settings(Path(document), Path(document).name, directory, found), *for_all]
        if source_language or found.unstated:
            lines.append(_source_language(source_language))
    else:
        lines += for_all
        for (document, found), name in zip(surveys.items(), _distinct_names(list(surveys)), strict=True):
            folder = Path(directory or DEFAULT_DIRECTORY, name).as_posix()
            output = name + _extension_of(document)
            lines += ["", "[[documents]]", *_document_settings(Path(document), output, folder, found)]
            # At the top, it would also overrule the language that another document states in its metadata.
            if found.unstated:
                lines.append(_source_language(source_language))
    return "\n".join(lines) + "\n"


def _shared_folder(
    surveys: Mapping[str, Survey], patterns: Mapping[str, str], directory: str | None, source_language: str | None
) -> Iterator[str]:
    yield _setting(
        "directory", Path(directory or DEFAULT_DIRECTORY).as_posix(), "one folder of catalogs for all documents"
    )
    if len(surveys) == 1 and not patterns:
        yield _setting("keys", "text", "the folder is shared as soon as a second document names it")
    written = set()
    for document, name in zip(surveys, _distinct_names(list(surveys)), strict=True):
        if (path := patterns.get(document, document)) not in written:
            written.add(path)
            output = ("{name}" if document in patterns else name) + _extension_of(document)
            yield from ("", "[[documents]]", *_document_and_output(Path(path), output))
            if any(found.unstated for own, found in surveys.items() if patterns.get(own, own) == path):
                yield _source_language(source_language)


def _extension_of(document: str) -> str:
    return "".join(Path(document).suffixes[-2 if document.endswith(".gz") else -1 :])


def _distinct_names(documents: Sequence[str]) -> list[str]:
    """Return a name for each document's folder of catalogs. It differs from the others in more than its case."""
    names: list[str] = []
    for number, document in enumerate(documents, 1):
        name = Path(document.removesuffix(".gz")).stem
        while name.lower() in map(str.lower, names):
            name = f"{name}-{number}"
        names.append(name)
    return names


def _document_and_output(document: Path, output_name: str) -> Iterator[str]:
    output = Path("build", output_name)
    if os.path.realpath(output) == os.path.realpath(
        document.with_stem("{name}") if "{name}" in output_name else document
    ):
        output = Path("build", "translated", output_name)
    yield _setting("document", document.as_posix(), "the railML document")
    yield _setting("output", output.as_posix(), "where merge writes the translated document")


def _document_settings(document: Path, output_name: str, directory: str | None, found: Survey) -> Iterator[str]:
    yield from _document_and_output(document, output_name)
    if directory:
        yield _setting("directory", Path(directory).as_posix(), "the folder of catalogs")
    if found.mostly_repeats and not Folder(directory or DEFAULT_DIRECTORY).paths:
        yield _setting("keys", "text", "one entry for a text, however often it repeats")


def _settings_for_all(
    surveys: Sequence[Survey], languages: Sequence[str], map_language: Mapping[str, str]
) -> Iterator[str]:
    yield _setting("languages", list(languages) or ["fr", "it"], "what to translate into", is_known=bool(languages))
    yield _setting("skip-codes", True, "leave out identifiers such as Hs.265")
    yield _setting("checked", True, "merge holds back translations that have an error")
    for wrong, right in map_language.items():
        yield _setting(f"map-language.{_toml(wrong)}", right, "what this tag means")
    for wrong in dict.fromkeys(tag for found in surveys for tag in found.bad_tags):
        yield _setting(f"map-language.{_toml(wrong)}", suggestion(wrong) or "de", "what this tag means", is_known=False)
    yield _setting("memory", ["stations.csv"], "lists of official names, and memories", is_known=False)
    yield _setting('max-length."ocp/name"', 24, "the room on your displays", is_known=False)


def _source_language(tag: str | None) -> str:
    return _setting("source-language", tag or "de", "the language of texts that have no tag", is_known=bool(tag))


def _setting(key: str, value: object, comment: str, is_known: bool = True) -> str:
    line = f"{'' if is_known else '# '}{key} = {_toml(value)}"
    return f"{line:<42}  # {comment}"


def _toml(value: object) -> str:
    """Return a value as TOML. JSON's strings, numbers and lists are TOML too."""
    return json.dumps(value, ensure_ascii=False)
