"""A first look at a document, and the configuration that suits it."""

import json
import os
from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path

from ..catalogs.keys import text_keys
from ..diagnostics import Diagnostic
from ..document.codes import find_codes
from ..document.reader import Document, LanguageOptions, read_document
from ..languages import canonical_tag
from ..languages.names import suggestion
from ..model import UNDETERMINED, Progress, Text, has_letter
from ..storage.source import Source

_EXAMPLES = 3


@dataclass(frozen=True, slots=True)
class Field:
    """The texts with letters on one kind of element and field. The examples are words, where it has any."""

    name: str
    texts: int
    distinct: int
    codes: int
    examples: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Survey:
    """`unstated` texts have no language. `rows` is what a translator gets without codes, by id and by text."""

    fields: tuple[Field, ...]
    sources: Mapping[str, int]
    translations: Mapping[str, int]
    bad_tags: tuple[str, ...]
    unstated: int
    rows: tuple[int, int]
    diagnostics: tuple[Diagnostic, ...]

    @property
    def translated_languages(self) -> list[str]:
        return sorted(tag for tag in self.translations if tag == canonical_tag(tag) != UNDETERMINED)

    @property
    def mostly_repeats(self) -> bool:
        return self.rows[1] < self.rows[0] / 2


def survey(document: str, options: LanguageOptions, progress: Progress | None = None) -> Survey:
    with Source(document) as source:
        read = read_document(source, options, progress=progress)
    texts = [text for text in read.texts if has_letter(text.source)]
    codes = set(find_codes(texts))
    words = [text for text in texts if text not in codes]
    keys = text_keys(words)
    sources = Counter(text.context.language for text in texts)
    return Survey(
        fields=_fields(texts, codes),
        unstated=sources.pop(UNDETERMINED, 0),
        sources=dict(sources.most_common()),
        translations=dict(Counter(language for text in texts for language in text.translations).most_common()),
        bad_tags=tuple(spelling for spelling in read.spellings if options.tag_for(spelling) is None),
        rows=(len(words), len({keys.get(text, text.key) for text in words})),
        diagnostics=tuple(_worth_saying(read)),
    )


def _worth_saying(read: Document) -> list[Diagnostic]:
    found = [each for each in read.diagnostics if each.code != "unknown-source-language"]
    if "2.0" in read.versions:
        message = "railML 2.0 has no place for translations: it can be extracted, but not merged"
        found.append(Diagnostic("warning", "railml-2.0", message, read.name, read.versions["2.0"]))
    return found


def _fields(texts: Sequence[Text], codes: set[Text]) -> tuple[Field, ...]:
    groups: dict[str, list[Text]] = {}
    for text in texts:
        groups.setdefault(f"{text.context.kind}/{text.key.field.path}", []).append(text)
    fields = []
    for name, group in sorted(groups.items(), key=lambda item: -len(item[1])):
        distinct = list(dict.fromkeys(text.source for text in sorted(group, key=codes.__contains__)))
        fields.append(
            Field(name, len(group), len(distinct), len(codes.intersection(group)), tuple(distinct[:_EXAMPLES]))
        )
    return tuple(fields)


def configuration_for(
    document: str,
    found: Survey,
    *,
    languages: Sequence[str],
    source_language: str | None,
    map_language: Mapping[str, str],
    directory: str | None,
    has_catalogs: bool,
) -> str:
    """The text of a railml-i18n.toml for the working folder. What is not known stands in a comment."""
    path = Path(document)
    output = Path("build", path.name)
    if os.path.realpath(output) == os.path.realpath(path):
        output = Path("build", "translated", path.name)
    lines = [
        "# With this file, extract, status, check and merge need no arguments. Paths count from here.",
        _setting("document", path.as_posix(), "the railML export"),
        _setting("output", output.as_posix(), "where merge writes the translated document"),
        _setting("languages", list(languages) or ["fr", "it"], "what to translate into", is_known=bool(languages)),
    ]
    if directory:
        lines.append(_setting("directory", Path(directory).as_posix(), "the folder of catalogs"))
    if source_language or found.unstated:
        lines.append(
            _setting("source-language", source_language or "de", "of the texts that state none", bool(source_language))
        )
    lines.append(_setting("skip-codes", True, "leave out identifiers such as Hs.265"))
    lines.append(_setting("checked", True, "merge holds back translations that have an error"))
    if found.mostly_repeats and not has_catalogs:
        lines.append(_setting("keys", "text", "one entry for a text, however often it repeats"))
    lines += (
        _setting(f"map-language.{_toml(wrong)}", right, "what this tag means") for wrong, right in map_language.items()
    )
    for wrong in found.bad_tags:
        lines.append(
            _setting(f"map-language.{_toml(wrong)}", suggestion(wrong) or "de", "what this tag means", is_known=False)
        )
    lines.append(_setting('max-length."ocp/name"', 24, "the room on your displays", is_known=False))
    return "\n".join(lines) + "\n"


def _setting(key: str, value: object, remark: str, is_known: bool = True) -> str:
    line = f"{'' if is_known else '# '}{key} = {_toml(value)}"
    return f"{line:<42}  # {remark}"


def _toml(value: object) -> str:
    """JSON's strings, numbers and lists are TOML too."""
    return json.dumps(value, ensure_ascii=False)
