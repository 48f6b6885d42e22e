"""Holding a catalog against a document's texts. Merging and checking share it, so they cannot disagree."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from ...diagnostics import Diagnostic, Severity, counted, option, quoted
from ...model import STATION_KINDS, Context, Key, Text, without_layout
from ...selection import Selection
from ..approval.upstream import is_changed_by_the_exporter
from ..catalog import Catalog, Entry
from ..history import History
from ..known import KnownTranslations
from ..notes import notes_for, parse_context
from ..update.keys import text_keys


@dataclass(slots=True)
class Lookup:
    """`stale` pairs each entry with the text that its key has now, if any."""

    catalog: Catalog
    approved: dict[Text, str] = field(default_factory=dict)
    entry_of: dict[Text, Entry] = field(default_factory=dict)
    """The entry that each approved translation is from."""
    unapproved_entry_of: dict[Text, Entry] = field(default_factory=dict)
    """The entry of each text that is fuzzy or untranslated."""
    failed: int = 0
    """Texts that were taken out of `approved` for an error."""
    fuzzy: dict[Entry, None] = field(default_factory=dict)
    stale: list[tuple[Entry, Text | None]] = field(default_factory=list)
    untranslated: int = 0
    unknown: set[Text] = field(default_factory=set)
    """Of the untranslated, those that have no entry at all."""
    outdated: list[tuple[Text, str]] = field(default_factory=list)
    """Texts whose translation in the document was made for another source, with that source."""
    unapproved_in_document: dict[Text, bool] = field(default_factory=dict)
    """Texts that the document translates while their entry is not approved, and whether the entry knows that text."""

    def objected_checksums(self) -> dict[Text, set[str]]:
        """Return for each text without an approved translation the checksums of those that people objected to."""
        known = KnownTranslations(self.catalog.entries)
        return {
            text: {objection.checksum for objection in objections}
            for text, entry in self.unapproved_entry_of.items()
            if (objections := known.of(entry.text_id).objections)
        }

    def departed(self) -> dict[str, set[str]]:
        """Return the translations of texts that the document no longer has, each with the keys that it had."""
        found: dict[str, set[str]] = {}
        for entry in (
            *(entry for entry, _ in self.stale),
            *(other for other in self.catalog.entries if other.is_obsolete),
        ):
            found.setdefault(without_layout(entry.translation), set()).add(entry.key)
        return found

    def note_of_unknown_texts(self) -> list[Diagnostic]:
        message = f"the catalog has no entry for {counted(len(self.unknown), 'text')} of the document; run extract"
        return [Diagnostic("note", "not-extracted", message, self.catalog.file)] if self.unknown else []

    def stale_findings(self, severity: Severity) -> list[Diagnostic]:
        findings, language = [], self.catalog.language
        for entry, text in self.stale:
            if text is None:
                cause = "the document has no such text any more"
            elif text.source == entry.source and _is_for(entry, text.context):
                cause = f"the document has changed its own translation to {quoted(text.translations[language])}"
            elif text.source == entry.source:
                cause = "its id now belongs to another element"
            else:
                cause = f"it translates {quoted(entry.source)}, but the document now says {quoted(text.source)}"
            message = f"{cause}; run extract"
            findings.append(Diagnostic(severity, "stale", message, self.catalog.file, entry.line, entry.key))
        return findings


def how_to_prune() -> str:
    return f"remove it with {option('merge --prune', 'merge(prune=True)')}"


def outdated_warning(text: Text, language: str, made_for: str, document: str, is_removable: bool = True) -> Diagnostic:
    own = text.translations[language]
    cause = "is a copy of an earlier name" if made_for == own else f"is the catalog's translation of {quoted(made_for)}"
    advice = f"translate the new text, or {how_to_prune()}" if is_removable else "run extract, and review it"
    message = f"{quoted(own)} ({language}) looks outdated: it {cause}, not of {quoted(text.source)}; {advice}"
    return Diagnostic("warning", "outdated", message, document, text.line, text.key)


def unapproved_warning(text: Text, language: str, document: str, is_removable: bool) -> Diagnostic:
    advice = f"review it, or {how_to_prune()}" if is_removable else "run extract, and review it"
    message = f"{quoted(text.translations[language])} ({language}) is not approved, or fails a check; {advice}"
    return Diagnostic("warning", "outdated", message, document, text.line, text.key)


def _is_for(entry: Entry, context: Context) -> bool:
    """Tell whether an entry was made for this element, and not for another that had the same id and text."""
    # The notes may have shortened the code, so it is compared as they would hold it.
    return entry.is_about(parse_context(notes_for(context)) if context.kind in STATION_KINDS else context)


def _keys_for(texts: Sequence[Text], entries: Sequence[Entry]) -> Mapping[Text, Key]:
    """Return the texts that a text key translates.

    An entry under a text's own id wins, as long as it is for this text.
    """
    own = {(entry.key, entry.source) for entry in entries}
    return {text: key for text, key in text_keys(texts).items() if (text.key, text.source) not in own}


def look_up(texts: Sequence[Text], catalog: Catalog, selection: Selection) -> Lookup:
    """Find each text's entry, and sort the texts by whether their translation can be merged."""
    lookup, history, index = Lookup(catalog), History(catalog.entries), _EntryIndex(texts, catalog.live)
    for text in selection.of(texts):
        if text.context.language == catalog.language:
            continue
        entry = index.entry_for(text, lookup.stale)
        if not _take_if_approved(text, entry, lookup, history):
            _note_unapproved(text, entry, lookup, history)
    gone = (entry for entry in index.without_a_text(texts) if selection.includes(entry.context.kind, entry.key))
    lookup.stale += ((entry, None) for entry in gone if entry.translation)
    lookup.stale.sort(key=lambda pair: pair[0].line)
    return lookup


class _EntryIndex:
    """A catalog's live entries by their keys."""

    def __init__(self, texts: Sequence[Text], live: Sequence[Entry]) -> None:
        self._live, self._by_key = live, {entry.key: entry for entry in live}
        self._unused = self._by_key.copy()
        self._text_keys = _keys_for(texts, live) if any(key.is_text_key for key in self._by_key) else {}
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


def _take_if_approved(text: Text, entry: Entry | None, lookup: Lookup, history: History) -> bool:
    """Count a text as untranslated, stale, fuzzy or approved, and return whether it is approved."""
    in_document = text.translations.get(lookup.catalog.language)
    if entry is None or not entry.translation.strip():
        if text.is_translatable:
            lookup.untranslated += 1
            if entry is None or entry.source != text.source:
                lookup.unknown.add(text)
    elif entry.source != text.source or not _is_for(entry, text.context):
        lookup.stale.append((entry, text))
    elif entry.is_fuzzy:
        lookup.fuzzy[entry] = None
    elif in_document is not None and is_changed_by_the_exporter(entry, in_document, history):
        lookup.stale.append((entry, text))
    else:
        lookup.approved[text] = without_layout(entry.translation) if text.is_content else entry.translation
        lookup.entry_of[text] = entry
        return True
    return False


def _note_unapproved(text: Text, entry: Entry | None, lookup: Lookup, history: History) -> None:
    """Note the entry of a text that is not merged, and judge any translation that the document has for it."""
    entry = entry if entry and entry.source == text.source else None
    if entry:
        lookup.unapproved_entry_of[text] = entry
    in_document = text.translations.get(lookup.catalog.language)
    if in_document is None:
        return
    if made_for := history.outdated_from(text.context.kind, text.source, in_document):
        lookup.outdated.append((text, made_for))
    elif entry and not entry.is_approved and text.is_translatable:
        is_the_entrys = in_document == without_layout(entry.translation)
        lookup.unapproved_in_document[text] = is_the_entrys or history.was_objected_to(entry.text_id, in_document)
