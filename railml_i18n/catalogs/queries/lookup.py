"""Comparing a catalog with a document's texts. Merging and checking share it, so they cannot disagree."""

import functools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ...diagnostics import Diagnostic, Severity, counted, option, quoted
from ...languages.fit import are_other_languages
from ...model import STATION_KINDS, Context, Key, Text, without_layout
from ..approval.upstream import is_changed_by_the_exporter
from ..catalog import Catalog, Entry
from ..notes import notes_for, parse_context
from ..origin import State
from .indexes import CatalogIndex, DocumentTexts


class Failure(NamedTuple):
    """The finding for which a translation is held back."""

    code: str
    message: str


@dataclass
class Lookup:
    """`stale` pairs each entry with the text that its key has now, if any."""

    index: CatalogIndex
    approved: dict[Text, str] = field(default_factory=dict)
    entry_of: dict[Text, Entry] = field(default_factory=dict)
    """The entry that each approved translation is from."""
    unapproved_entry_of: dict[Text, Entry] = field(default_factory=dict)
    """The entry of each text that is fuzzy or untranslated."""
    failed: dict[Text, Failure] = field(default_factory=dict)
    """Texts that were taken out of `approved` for an error, each with that."""
    fuzzy: dict[Entry, None] = field(default_factory=dict)
    stale: list[tuple[Entry, Text | None]] = field(default_factory=list)
    untranslated: int = 0
    unknown: set[Text] = field(default_factory=set)
    """Of the untranslated, those that have no entry at all."""
    outdated: list[tuple[Text, str]] = field(default_factory=list)
    """Texts whose translation in the document was made for another source, with that source."""
    unapproved_in_document: dict[Text, bool] = field(default_factory=dict)
    """Texts that the document translates while their entry is not approved, and whether the entry knows that text."""

    @property
    def catalog(self) -> Catalog:
        return self.index.catalog

    def objected_checksums(self) -> dict[Text, set[str]]:
        """Return for each text without an approved translation the checksums of those that people objected to."""
        known = self.index.known
        return {
            text: {objection.checksum for objection in objections}
            for text, entry in self.unapproved_entry_of.items()
            if (objections := known.of(entry.text_id).objections)
        }

    @functools.cached_property
    def _used(self) -> set[Entry]:
        return {*self.entry_of.values(), *self.unapproved_entry_of.values()}

    @functools.cached_property
    def _stale_entries(self) -> set[Entry]:
        return {entry for entry, _ in self.stale}

    def departed_with(self, translation: str) -> list[Entry]:
        """Return the entries that have this translation for a text that is gone."""
        entries = self.index.by_translation.get(translation, ())
        return [entry for entry in entries if entry.is_obsolete or entry in self._stale_entries]

    def is_only_of_other_texts(self, translation: str) -> bool:
        """Tell whether a translation is that of a text which this document lacks. Another one may still have it."""
        entries = self.index.by_translation.get(translation, ()) if self.catalog.is_shared else ()
        return bool(self.departed_with(translation)) or (bool(entries) and self._used.isdisjoint(entries))

    def note_of_unknown_texts(self, document: str) -> list[Diagnostic]:
        message = f"the catalog has no entry for {counted(len(self.unknown), 'text')} of {document}; run extract"
        return [Diagnostic("note", "not-extracted", message, self.catalog.file)] if self.unknown else []

    def stale_findings(self, severity: Severity) -> list[Diagnostic]:
        file, language = self.catalog.file, self.catalog.language
        return [
            Diagnostic(
                severity, "stale", f"{stale_cause(entry, text, language)}; run extract", file, entry.line, entry.key
            )
            for entry, text in self.stale
        ]

    def rejected(self) -> list[Text]:
        return [text for text, entry in self.unapproved_entry_of.items() if entry.is_rejected]


def stale_cause(entry: Entry, text: Text | None, language: str) -> str:
    if text is None:
        return "the document has no such text any more"
    if text.source != entry.source:
        return f"it translates {quoted(entry.source)}, but the document now says {quoted(text.source)}"
    if _is_for(entry, text.context):
        return f"the document has changed its own translation to {quoted(text.translations[language])}"
    if are_other_languages(entry.context.language, text.context.language):
        was, now = entry.context.language, text.context.language
        return f"it translates {quoted(entry.source)} from {was}, but the text is now in {now}"
    return "its id now belongs to another element"


def how_to_prune() -> str:
    return f"remove it with {option('merge --prune', 'merge(prune=True)')}"


def outdated_warning(text: Text, language: str, made_for: str, document: str, is_removable: bool = True) -> Diagnostic:
    own = text.translations[language]
    cause = "is a copy of an earlier name" if made_for == own else f"is the catalog's translation of {quoted(made_for)}"
    advice = f"translate the new text, or {how_to_prune()}" if is_removable else "run extract, and review it"
    message = f"{quoted(own)} ({language}) looks outdated: it {cause}, not of {quoted(text.source)}; {advice}"
    return Diagnostic("warning", "outdated", message, document, text.line, text.key)


def unapproved_warning(text: Text, language: str, document: str, is_removable: bool) -> Diagnostic:
    advice = f"review it, or {how_to_prune()}" if is_removable else "review its entry once extract has run"
    message = f"{quoted(text.translations[language])} ({language}) is not approved, or fails a check; {advice}"
    return Diagnostic("warning", "outdated", message, document, text.line, text.key)


def _is_for(entry: Entry, context: Context) -> bool:
    """Tell whether an entry was made for this element, and not for another that had the same id and text."""
    own = entry.context
    if own.kind == context.kind and own.language == context.language and own.code == context.code:
        return True
    if entry.key.is_shared or own is context:
        return True  # Such a key has no id in it, and such a text is made from the entry.
    # The notes may have shortened the code, so it is compared as they would store it.
    return entry.is_about(parse_context(notes_for(context)) if context.kind in STATION_KINDS else context)


def look_up(document: DocumentTexts, index: CatalogIndex) -> Lookup:
    """Find each chosen text's entry, and sort the texts by whether their translation can be merged."""
    lookup, language = Lookup(index), index.catalog.language
    texts = [text for text in document.chosen if text.context.language != language]
    if index.catalog.is_shared:
        # An entry that this document does not use may serve another, so none is stale for that.
        for text in texts:
            _sort(text, None if text in document.namesakes else index.shared_entry_for(text, document), lookup)
        lookup.unknown -= document.namesakes
        return lookup
    entries = _EntryIndex(document, index.catalog.live)
    for text in texts:
        _sort(text, entries.entry_for(text, lookup.stale), lookup)
    gone = entries.without_a_text(document.texts)
    lookup.stale += (
        (entry, None)
        for entry in gone
        if entry.translation and document.selection.includes(entry.context.kind, entry.key)
    )
    lookup.stale.sort(key=lambda pair: pair[0].line)
    return lookup


def look_up_without_a_document(template: Sequence[Entry], index: CatalogIndex) -> tuple[list[Text], Lookup]:
    """Let the entries stand for the texts, together with those of the template that the catalog lacks."""
    lookup, live, texts = Lookup(index), index.catalog.live, []
    for entry in live:
        texts.append(text_of(entry))
        _sort(texts[-1], entry, lookup)
    keys, sources = {(entry.key, entry.source) for entry in live}, {entry.source for entry in live}
    for entry in template:
        # A catalog has no text key where each use of the text has an entry of its own.
        is_there = (entry.key, entry.source) in keys or (entry.key.is_text_key and entry.source in sources)
        if not is_there and entry.context.language != index.catalog.language:
            texts.append(text_of(entry))
            _sort(texts[-1], None, lookup)
    return texts, lookup


def text_of(entry: Entry) -> Text:
    return Text(entry.key, entry.source, entry.context, {}, 0, is_content=False, has_words=True, is_translatable=True)


def _sort(text: Text, entry: Entry | None, lookup: Lookup) -> None:
    if not _take_if_approved(text, entry, lookup):
        _note_unapproved(text, entry, lookup)


def _keys_for(document: DocumentTexts, entries: Sequence[Entry]) -> Mapping[Text, Key]:
    """Return the texts that a text key translates.

    An entry under a text's own id wins, as long as it is for this text.
    """
    own = {(entry.key, entry.source) for entry in entries}
    return {text: key for text, key in document.text_keys.items() if (text.key, text.source) not in own}


class _EntryIndex:
    """A catalog's live entries by their keys."""

    def __init__(self, document: DocumentTexts, live: Sequence[Entry]) -> None:
        self._live, self._by_key = live, {entry.key: entry for entry in live}
        self._unused = self._by_key.copy()
        self._text_keys = _keys_for(document, live) if any(key.is_text_key for key in self._by_key) else {}
        # A git merge can leave one key on two entries with different sources.
        self._sharing_a_key: dict[Key, list[Entry]] = {}
        for entry in live:
            if self._by_key[entry.key] is not entry:
                self._sharing_a_key.setdefault(entry.key, []).append(entry)

    def entry_for(self, text: Text, stale: list[tuple[Entry, Text | None]]) -> Entry | None:
        """Return the entry under a text's key. Other entries under that key are added to `stale`."""
        key = self._text_keys.get(text, text.key)
        entry = self._unused.pop(key, None) or self._by_key.get(key)
        if entry and key in self._sharing_a_key:
            entry, *others = sorted([*self._sharing_a_key[key], entry], key=lambda other: other.source != text.source)
            stale += ((other, text) for other in others if other.translation)
        return entry

    def without_a_text(self, texts: Sequence[Text]) -> list[Entry]:
        """Return the entries whose keys none of the texts has, whether it was chosen or not."""
        if not self._unused:
            return []
        gone_keys = self._unused.keys() - (self._text_keys.get(text, text.key) for text in texts)
        return [entry for entry in self._live if entry.key in gone_keys]


def _take_if_approved(text: Text, entry: Entry | None, lookup: Lookup) -> bool:
    """Count a text as untranslated, stale, fuzzy or approved, and return whether it is approved."""
    in_document = text.translations.get(lookup.catalog.language) if text.translations else None
    if entry is None or not entry.translation.strip():
        if text.is_translatable:
            lookup.untranslated += 1
            if entry is None or entry.source != text.source:
                lookup.unknown.add(text)
    elif entry.source != text.source or not _is_for(entry, text.context):
        lookup.stale.append((entry, text))
    elif entry.is_fuzzy:
        lookup.fuzzy[entry] = None
    elif in_document is not None and is_changed_by_the_exporter(entry, in_document, lookup.index.history):
        lookup.stale.append((entry, text))
    else:
        lookup.approved[text] = without_layout(entry.translation) if text.is_content else entry.translation
        lookup.entry_of[text] = entry
        return True
    return False


def _note_unapproved(text: Text, entry: Entry | None, lookup: Lookup) -> None:
    """Note the entry of a text that is not merged, and judge any translation that the document has for it."""
    entry = entry if entry and entry.source == text.source else None
    if entry:
        lookup.unapproved_entry_of[text] = entry
    if not text.translations or (in_document := text.translations.get(lookup.catalog.language)) is None:
        return
    history = lookup.index.history
    if made_for := history.outdated_from(text.context.kind, text.source, in_document):
        lookup.outdated.append((text, made_for))
    elif entry and not entry.is_approved and text.is_translatable:
        # Where documents differ, each keeps its own translation until a person has objected to it.
        is_undecided = entry.key.is_shared and entry.state is State.DRAFTED
        is_the_entrys = in_document == without_layout(entry.translation) and not is_undecided
        lookup.unapproved_in_document[text] = is_the_entrys or history.was_objected_to(entry.text_id, in_document)
