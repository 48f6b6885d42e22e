"""A first look at a document."""

from collections import Counter
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass

from ...catalogs.sharing.keys import Slot, key_for, slot_in
from ...catalogs.update.keys import text_keys
from ...diagnostics import Diagnostic
from ...document.codes import find_codes
from ...document.reader import Document, LanguageOptions, read_document
from ...languages import canonical_tag
from ...model import UNDETERMINED, Progress, Text, has_letter
from ...storage.xml_file import XmlFile

_EXAMPLES = 3


@dataclass(frozen=True, slots=True)
class FieldSurvey:
    """The texts with letters on one kind of element and field. The examples are words, where it has any."""

    name: str
    texts: int
    distinct: int
    codes: int
    examples: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Survey:
    """`unstated` texts have no language. `rows` is what a translator gets without codes, by id and by text."""

    fields: tuple[FieldSurvey, ...]
    sources: Mapping[str, int]
    translations: Mapping[str, int]
    bad_tags: tuple[str, ...]
    unstated: int
    rows: tuple[int, int]
    diagnostics: tuple[Diagnostic, ...]
    slots: frozenset[Slot]
    """The entries that it needs in a shared folder."""

    @property
    def translated_languages(self) -> list[str]:
        return sorted(tag for tag in self.translations if tag == canonical_tag(tag) != UNDETERMINED)

    @property
    def mostly_repeats(self) -> bool:
        return self.rows[1] < self.rows[0] / 2


def rows_with_and_without_sharing(surveys: Collection[Survey]) -> tuple[int, int]:
    """Return the rows that a translator gets from one shared folder, and from the folders that `init` would set up."""
    return len({slot for found in surveys for slot in found.slots}), sum(
        found.rows[found.mostly_repeats] for found in surveys
    )


def survey(document: str, options: LanguageOptions, progress: Progress | None = None) -> Survey:
    with XmlFile(document) as xml_file:
        read = read_document(xml_file, options, progress=progress)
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
        slots=frozenset(slot_in(key_for(text)) for text in words),
    )


def _worth_saying(read: Document) -> list[Diagnostic]:
    found = [diagnostic for diagnostic in read.diagnostics if diagnostic.code != "unknown-source-language"]
    if "2.0" in read.versions:
        message = "railML 2.0 has no place for translations: it can be extracted, but not merged"
        found.append(Diagnostic("warning", "railml-2.0", message, read.name, read.versions["2.0"]))
    return found


def _fields(texts: Sequence[Text], codes: set[Text]) -> tuple[FieldSurvey, ...]:
    groups: dict[str, list[Text]] = {}
    for text in texts:
        groups.setdefault(f"{text.context.kind}/{text.key.field.path}", []).append(text)
    fields = []
    for name, group in sorted(groups.items(), key=lambda item: -len(item[1])):
        distinct = list(dict.fromkeys(text.source for text in sorted(group, key=codes.__contains__)))
        fields.append(
            FieldSurvey(name, len(group), len(distinct), len(codes.intersection(group)), tuple(distinct[:_EXAMPLES]))
        )
    return tuple(fields)
