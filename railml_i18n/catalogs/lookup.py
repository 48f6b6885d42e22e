"""Holding a catalog against a document's texts. Merging and checking share it, so they cannot disagree."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from ..diagnostics import Diagnostic, Severity, quoted
from ..model import Context, Text, is_blank, without_layout
from ..selection import Selection
from .catalog import Catalog, Entry
from .history import History
from .keys import is_text_key, text_keys
from .notes import context_in, notes_for
from .origin import mark_of


@dataclass(slots=True)
class Lookup:
    """`stale` pairs each entry with the text that its key has now, if any."""

    catalog: Catalog
    approved: dict[Text, str] = field(default_factory=dict)
    texts_of_entries: dict[Entry, list[Text]] = field(default_factory=dict)
    """The approved entries, each with the texts that it translates."""
    failed: int = 0
    """Texts that were taken out of `approved` for an error."""
    fuzzy: list[Entry] = field(default_factory=list)
    stale: list[tuple[Entry, Text | None]] = field(default_factory=list)
    untranslated: int = 0
    unknown: set[Text] = field(default_factory=set)
    """Of the untranslated, those that have no entry at all."""
    outdated: list[tuple[Text, str]] = field(default_factory=list)
    """Texts whose translation in the document was made for another source, with that source."""
    unapproved: dict[Text, bool] = field(default_factory=dict)
    """Texts that the document translates while their entry is not approved, and whether the entry knows that text."""

    def departed(self) -> dict[str, set[str]]:
        """The translations of texts that the document no longer has, each with the keys that it had."""
        found: dict[str, set[str]] = {}
        for entry in (*(each for each, _ in self.stale), *(each for each in self.catalog.entries if each.is_obsolete)):
            found.setdefault(without_layout(entry.translation), set()).add(entry.key)
        return found

    def stale_findings(self, severity: Severity) -> list[Diagnostic]:
        findings = []
        for entry, text in self.stale:
            if text is None:
                cause = "the document has no such text any more"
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
    notes = notes_for(context)
    return entry.notes == notes or entry.is_about(context_in(notes))


def _key_for(text: Text, by_key: Mapping[str, list[Entry]], shared_keys: Mapping[Text, str]) -> str:
    """An entry under the text's own id wins, as long as it is for this text."""
    if text not in shared_keys or any(each.source == text.source for each in by_key.get(text.key, ())):
        return text.key
    return shared_keys[text]


def look_up(texts: Sequence[Text], catalog: Catalog, selection: Selection) -> Lookup:
    language = catalog.language
    found, history = Lookup(catalog), History(catalog.entries)
    by_key: dict[str, list[Entry]] = {}
    for each in catalog.live:
        by_key.setdefault(each.key, []).append(each)
    shared_keys = text_keys(texts) if any(map(is_text_key, by_key)) else {}
    unused = set(by_key)

    for text in texts:
        context = text.context
        key = _key_for(text, by_key, shared_keys) if shared_keys else text.key
        is_first = key in unused
        unused.discard(key)
        if context.language == language or not selection.includes(context.kind, text.key):
            continue
        entry, *others = by_key.get(key) or (None,)
        if entry and others:
            entry, *others = sorted(by_key[key], key=lambda each: each.source != text.source)
            found.stale += ((each, text) for each in others if each and each.translation)
        if entry is None or is_blank(entry.translation):
            if text.is_translatable:
                found.untranslated += 1
                if entry is None or entry.source != text.source:
                    found.unknown.add(text)
        elif entry.source != text.source or not _is_for(entry, context):
            found.stale.append((entry, text))
        elif entry.is_fuzzy:
            found.fuzzy += [entry] * is_first
        else:
            found.approved[text] = without_layout(entry.translation) if text.is_content else entry.translation
            found.texts_of_entries.setdefault(entry, []).append(text)
            continue
        own = text.translations.get(language)
        if own is None:
            continue
        if made_for := history.outdated_from(context.kind, text.source, own):
            found.outdated.append((text, made_for))
        elif entry and entry.source == text.source and not entry.is_approved and text.is_translatable:
            is_known = own == without_layout(entry.translation) or mark_of(text.source, own) in entry.withdrawn
            found.unapproved[text] = is_known

    gone = [each for key in unused for each in by_key[key]]
    found.stale += (
        (each, None) for each in gone if each.translation and selection.includes(each.context.kind, each.key)
    )
    found.stale.sort(key=lambda pair: pair[0].line)
    return found
