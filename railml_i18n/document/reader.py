"""Reading a document: the scan, then languages, series and texts, with what there is to say about them."""

import functools
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from ..diagnostics import Diagnostic, RailmlI18nError, counted, option, quoted
from ..languages import canonical_tag, names_a_language, normalize_tag, tag_warning
from ..languages.names import suggestion
from ..model import UNDETERMINED, Progress, Text, is_blank
from ..storage.files import with_reserve
from ..storage.xml_file import XmlFile
from . import versions
from .contexts import Describer, trains_by_notice
from .nodes import Member, Scan, Spelling
from .originals import AsSource
from .pairing import AskCatalog
from .scanner import scan
from .series import Series, SeriesBuilder, WasSource, add_texts, lone_series


class LanguageOptions:
    """What the user said about the document's languages, checked and in canonical form."""

    def __init__(self, source_language: str | None = None, map_language: Mapping[str, str] | None = None) -> None:
        self.source = normalize_tag(source_language) if source_language else None
        self._mapping = {_comparable(wrong): normalize_tag(right) for wrong, right in (map_language or {}).items()}

    def with_source(self, tag: str | None) -> "LanguageOptions":
        return LanguageOptions(tag, self._mapping)

    def is_mapped(self, spelling: str) -> bool:
        return _comparable(spelling) in self._mapping

    def tag_for(self, spelling: str) -> str | None:
        return self._mapping.get(_comparable(spelling)) or canonical_tag(spelling)


def _comparable(spelling: str) -> str:
    return canonical_tag(spelling) or spelling.strip().lower().replace("_", "-")


@dataclass
class Document:
    """`diagnostics` concern every command; `references` are left to `check`."""

    name: str
    language: str
    options: LanguageOptions
    series: list[Series]
    texts: list[Text]
    versions: dict[str, int]
    spellings: dict[str, Spelling]
    skipped: dict[str, int]
    diagnostics: list[Diagnostic]
    references: list[Diagnostic]
    left_alone: list[Member]
    output_languages: dict[tuple[str, tuple[str, ...]], int]
    """Each notice with the languages that a reference asks for, and the first line where one does."""
    trains: dict[str, tuple[str, ...]]
    """If all uses were read, the trains that show each notice, by its id."""

    @functools.cached_property
    def main_language(self) -> str:
        """The language that the document states, else the one that most of its texts are in."""
        if self.language != UNDETERMINED or not self.texts:
            return self.language
        commonest = Counter(text.context.language for text in self.texts).most_common(1)[0][0]
        return canonical_tag(commonest) or UNDETERMINED


@with_reserve
def read_document(
    xml_file: XmlFile,
    options: LanguageOptions,
    was_source: WasSource | None = None,
    progress: Progress | None = None,
    known: AskCatalog | None = None,
    cores: int = 1,
    with_all_uses: bool = False,
    as_source: AsSource | None = None,
) -> Document:
    """Read a document.

    Unless `with_all_uses`, a notice's context names only the first few places that use it. With `as_source`, an
    edition is read as the plain merge that it was made from.
    """
    found = scan(xml_file, progress, cores, with_all_uses)
    for version, line in found.versions.items():
        if version[:1] in ("0", "1"):
            raise RailmlI18nError("not-railml", f"railML {version} is not supported, only 2 and 3", xml_file.name, line)
    stated = (options.source, options.tag_for(found.metadata_language or ""))
    language = next((tag for tag in stated if tag and names_a_language(tag)), UNDETERMINED)
    # A text under an invalid tag stays a text: its spelling stands in for a language that has no catalog.
    language_of: dict[str | None, str] = {
        spelling: options.tag_for(spelling) or _comparable(spelling) for spelling in found.spellings
    }
    language_of[None] = language
    builder = SeriesBuilder(language_of, was_source, known, as_source)

    diagnostics = [
        *xml_file.diagnostics,
        *_about_tags(found, options, xml_file.name),
        *_about_structure(found, xml_file.name),
    ]
    # A context may name any owner, so those with a choice of names come first.
    grouped = {
        owner: builder.group(owner) for owner in found.owners if len(owner.members) > 1 or owner.members[0].has_markup
    }
    describe = Describer(found).describe
    usable = []
    for owner in found.owners:
        if owner not in grouped:
            usable.append(lone_series(owner, language_of, describe))
            continue
        for series in grouped[owner]:
            if series.form.required == versions.CONTENT and (marked := _line_with_markup(series)):
                message = f"<{series.form.element}> contains child elements, so it and its translations are left alone"
                diagnostics.append(Diagnostic("warning", "mixed-content", message, xml_file.name, marked, owner.key))
                found.skipped[series.form.element] += len(series.sources)
                found.left_alone += series.members
                continue
            add_texts(series, owner, describe)
            usable.append(series)
            if series.others:
                diagnostics += _unpaired(series, owner.key, xml_file.name)
    texts = [text for series in usable for text in series.texts if text]
    _separate_keys(texts)
    if unnamed := [text for text in texts if text.context.language == UNDETERMINED and text.is_translatable]:
        advice = f"name it with {option('--source-language', 'source_language=')}"
        message = f"the language of {counted(len(unnamed), 'text')} is not stated; {advice}"
        diagnostics.append(Diagnostic("warning", "unknown-source-language", message, xml_file.name, unnamed[0].line))
    diagnostics += _about_tags_without_a_language(texts, language_of.values(), xml_file.name)
    return Document(
        xml_file.name,
        language,
        options,
        usable,
        texts,
        found.versions,
        found.spellings,
        dict(found.skipped),
        diagnostics,
        list(_dangling(found, xml_file.name)),
        found.left_alone,
        {(notice, tuple(tags)): line for notice, line, tags in reversed(found.output_languages.values())},
        trains_by_notice(found) if with_all_uses else {},
    )


def _line_with_markup(series: Series) -> int | None:
    return next((member.line for member in series.members if member.has_markup), None)


def _separate_keys(texts: list[Text]) -> None:
    """Number the keys that occur twice. Only ids that contain a slash, which XML forbids, can make two keys meet."""
    taken: set[str] = set()
    for text in texts:
        first_key, number = text.key, 1
        while text.key in taken:
            number += 1
            text.key = first_key.with_owner(f"{first_key.owner}#{number}")
        taken.add(text.key)


def _unpaired(series: Series, key: str, file: str) -> Iterator[Diagnostic]:
    for language, members in series.others.items():
        for index, member in enumerate(members):
            texts = series.texts_at(index)
            for place, value in enumerate(member.values if member else ()):
                if member and not is_blank(value) and not (texts and texts[place]):
                    message = f"{quoted(value)} ({language}) gets no entry: it has no source in {series.language}"
                    yield Diagnostic("note", "unpaired", message, file, member.line, key)


def _about_tags(found: Scan, options: LanguageOptions, file: str) -> Iterator[Diagnostic]:
    for spelling, uses in found.spellings.items():
        tag = options.tag_for(spelling)
        if tag is None:
            wrong, meant = spelling.strip()[:40], suggestion(spelling) or "TAG"
            mapping = option(f"--map-language {wrong}={meant}", f"map_language={ {wrong: meant} }")
            message = (
                f"{quoted(spelling)} is not a language ({counted(len(uses.places), 'use')}); "
                f"say what it means with {mapping}"
            )
            yield Diagnostic("warning", "invalid-tag", message, file, uses.line)
        elif not options.is_mapped(spelling) and (warning := tag_warning(tag, file, uses.line)):
            yield warning


def _about_tags_without_a_language(texts: Sequence[Text], tags: Iterable[str], file: str) -> Iterator[Diagnostic]:
    """Name the sources that are tagged `mul` or `und-Latn`, for which the checks know no words."""
    for tag in sorted(
        {tag for tag in tags if tag != UNDETERMINED and canonical_tag(tag) and not names_a_language(tag)}
    ):
        if first := next((text for text in texts if text.context.language == tag and text.is_translatable), None):
            mapping = option(f"--map-language {tag}=TAG", f"map_language={ {tag: 'TAG'} }")
            message = (
                f"{tag} names no language, so the words of these texts are not checked; name theirs with {mapping}"
            )
            yield Diagnostic("note", "unknown-source-language", message, file, first.line)


def _about_structure(found: Scan, file: str) -> Iterator[Diagnostic]:
    for version, line in found.versions.items():
        if versions.is_newer(version):
            advice = f"verify a merge with {option('--schema', 'schema=')}"
            message = f"railML {version} is read like the newest version that is known; {advice}"
            yield Diagnostic("note", "newer-railml", message, file, line)
    for identifier, key, line in found.repeated_ids:
        message = f"the id {quoted(identifier)} is used again; texts of this element get keys that start with {key}"
        yield Diagnostic("warning", "repeated-id", message, file, line)
    for href, line in found.includes:
        message = f"xi:include of {quoted(href)} is not followed; translate that file as a document of its own"
        yield Diagnostic("warning", "include", message, file, line)
    for element, count in found.skipped.items():
        message = f"{counted(count, 'text')} of <{element}> skipped: railML has no place for a translation there"
        if element.startswith(versions.EXTENSION):
            message = f"{counted(count, 'text')} of {element} skipped: foreign content is never translated"
        yield Diagnostic("note", "skipped", message, file, found.skipped_lines[element])


def _dangling(found: Scan, file: str) -> Iterator[Diagnostic]:
    for target, reference in found.references.items():
        kind = versions.REFERENCES[reference.element]
        if (kind, target) not in found.referable:
            message = (
                f"<{reference.element}> refers to {quoted(target)}, but no <{kind}> has that id "
                f"({counted(reference.count, 'reference')})"
            )
            yield Diagnostic("error", "dangling-reference", message, file, reference.line)
