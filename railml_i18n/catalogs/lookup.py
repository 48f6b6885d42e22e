"""Holding a catalog against a document's texts. Merging and checking share it, so they cannot disagree."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from ..diagnostics import Diagnostic, Severity, quoted
from ..model import STATION_KINDS, Context, Key, Text, without_layout
from ..selection import Selection
from .catalog import Catalog, Entry
from .history import History
from .keys import text_keys
from .known import KnownTranslations
from .notes import notes_for, parse_context
from .sources import is_changed_by_the_exporter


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
    unapproved: dict[Text, bool] = field(default_factory=dict)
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


def outdated_warning(text: Text, language: str, made_for: str, document: str, is_removable: bool = True) -> Diagnostic:
    own = text.translations[language]
    cause = "is a copy of an earlier name" if made_for == own else f"is the catalog's translation of {quoted(made_for)}"
    advice = "translate the new text, or remove it with merge --prune" if is_removable else "run extract, and review it"
    message = f"{quoted(own)} ({language}) looks outdated: it {cause}, not of {quoted(text.source)}; {advice}"
    return Diagnostic("warning", "outdated", message, document, text.line, text.key)


def unapproved_warning(text: Text, language: str, document: str, is_removable: bool) -> Diagnostic:
    advice = "review it, or remove it with merge --prune" if is_removable else "run extract, and review it"
    message = f"{quoted(text.translations[language])} ({language}) is not approved, or fails a check; {advice}"
    return Diagnostic("warning", "outdated", message, document, text.line, text.key)


def _is_for(entry: Entry, context: Context) -> bool:
    """Tell whether an entry was made for this element, and not for another that had the same id and text."""
    if context.kind not in STATION_KINDS:
        return entry.context.kind in ("", context.kind)
    return entry.is_about(parse_context(notes_for(context)))


def _keys_for(texts: Sequence[Text], entries: Sequence[Entry]) -> Mapping[Text, Key]:
    """Return the texts that a text key translates.

    An entry under a text's own id wins, as long as it is for this text.
    """
    own = {(entry.key, entry.source) for entry in entries}
    return {text: key for text, key in text_keys(texts).items() if (text.key, text.source) not in own}


def _by_key(entries: Sequence[Entry]) -> tuple[dict[Key, Entry], dict[Key, list[Entry]]]:
    """Return an entry for each key, and all entries of the keys that have several."""
    one = {entry.key: entry for entry in entries}
    several: dict[Key, list[Entry]] = {}
    for entry in entries if len(one) < len(entries) else ():
        several.setdefault(entry.key, []).append(entry)
    return one, {key: listed for key, listed in several.items() if len(listed) > 1}


def look_up(texts: Sequence[Text], catalog: Catalog, selection: Selection) -> Lookup:
    language, live = catalog.language, catalog.live
    found, history = Lookup(catalog), History(catalog.entries)
    by_key, contested = _by_key(live)
    shared_keys = _keys_for(texts, live) if any(key.is_text_key for key in by_key) else {}
    unused = by_key.copy()

    for text in selection.of(texts):
        context = text.context
        if context.language == language:
            continue
        key = shared_keys.get(text, text.key) if shared_keys else text.key
        entry = unused.pop(key, None) or by_key.get(key)
        if key in contested:
            entry, *others = sorted(contested[key], key=lambda each: each.source != text.source)
            found.stale += ((other, text) for other in others if other.translation)
        own = text.translations.get(language)
        if entry is None or not entry.translation.strip():
            if text.is_translatable:
                found.untranslated += 1
                if entry is None or entry.source != text.source:
                    found.unknown.add(text)
        elif entry.source != text.source or not _is_for(entry, context):
            found.stale.append((entry, text))
        elif entry.is_fuzzy:
            found.fuzzy[entry] = None
        elif own is not None and is_changed_by_the_exporter(entry, own, history):
            found.stale.append((entry, text))
        else:
            found.approved[text] = without_layout(entry.translation) if text.is_content else entry.translation
            found.entry_of[text] = entry
            continue
        if entry and entry.source == text.source:
            found.unapproved_entry_of[text] = entry
        if own is None:
            continue
        if made_for := history.outdated_from(context.kind, text.source, own):
            found.outdated.append((text, made_for))
        elif entry and entry.source == text.source and not entry.is_approved and text.is_translatable:
            is_known = own == without_layout(entry.translation) or history.was_objected_to(text.source, own)
            found.unapproved[text] = is_known

    gone_keys = unused.keys() - (shared_keys.get(text, text.key) for text in texts) if unused else ()
    gone = [entry for entry in live if entry.key in gone_keys] if gone_keys else ()
    found.stale += (
        (entry, None) for entry in gone if entry.translation and selection.includes(entry.context.kind, entry.key)
    )
    found.stale.sort(key=lambda pair: pair[0].line)
    return found
