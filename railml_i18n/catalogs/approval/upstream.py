"""Translations that came from a list, a memory or the document itself.

Rule 7 in docs/approval.md: such a translation stays until upstream says otherwise, or a person objects. A list
that is not given says nothing.
"""

from collections.abc import Iterable, Iterator

from ...model import without_layout
from ..catalog import Entry
from ..changes import Change
from ..history import History
from ..known import KnownText, KnownTranslations
from ..memory import Memory, Suggestion
from ..origin import State
from .decide import OBJECTED, SEVERAL
from .offers import ranked_translations, state_from_memory

_UNEVEN_LINE_BREAKS = "it begins or ends with a line break, unlike its source"


def follow_memories(entries: Iterable[Entry], catalog: KnownTranslations, memory: KnownTranslations) -> list[Change]:
    """Change each translation that is from a list or memory, where that now has another or has rejected it."""
    changes = []
    for entry in entries:
        if entry.state not in (State.LISTED, State.REMEMBERED) or not memory.has_source(entry.source):
            continue
        old_translation, own = entry.translation, catalog.of(entry.text_id)
        rivals = [holder for holder in _rivals_in_memory(entry, memory) if not own.is_objected(holder.translation)]
        if entry.state is State.LISTED and not _is_rejected_in_memory(entry, memory):
            rivals = [holder for holder in rivals if holder.state is State.LISTED]  # Only a list overrules a list.
        if _is_contradicted_in_the_lists(entry, own, memory):
            entry.put(State.WAITING, old_translation, _reason_to_wait(entry, has_rivals=True))
        elif len(rivals) == 1:
            entry.put(state_from_memory(rivals[0]), rivals[0].translation)
        elif rivals or _is_rejected_in_memory(entry, memory):
            entry.put(State.WAITING, old_translation, _reason_to_wait(entry, has_rivals=bool(rivals)))
        else:
            continue
        entry.note_as_seen(own.objections)
        if not entry.is_obsolete:
            source = "list" if entry.state is State.LISTED else "memory"
            changes.append(Change(entry, old_translation, entry.fuzzy_reason or f"the {source} has changed it"))
    return changes


def _is_contradicted_in_the_lists(entry: Entry, own: KnownText, memory: KnownTranslations) -> bool:
    """Tell whether the lists have a listed name and another beside it, so that they would approve neither now."""
    holders = memory.of(entry.text_id).live
    listed = {name for name, holder in holders.items() if holder.state is State.LISTED and not own.is_objected(name)}
    return entry.state is State.LISTED and entry.translation in listed and len(listed) > 1


def _reason_to_wait(entry: Entry, has_rivals: bool) -> str:
    if entry.state is State.LISTED:
        return f"{SEVERAL} in the lists" if has_rivals else "a list or memory has taken this name back"
    return f"{SEVERAL if has_rivals else OBJECTED} in a memory"


def contradictions(
    entries: Iterable[Entry], catalog: KnownTranslations, memory: KnownTranslations
) -> Iterator[tuple[Entry, str | None]]:
    """Yield each approved entry that a memory disagrees with, and the memory's translation or None for a rejection.

    A translation that a person has objected to in this catalog is no news to them, and is left out.
    """
    for entry in entries:
        if entry.is_approved and memory.has_source(entry.source):
            own = catalog.of(entry.text_id)
            rivals = [holder.translation for holder in _rivals_in_memory(entry, memory)]
            if news := [rival for rival in rivals if not own.is_objected(rival)]:
                yield entry, news[0]
            elif _is_rejected_in_memory(entry, memory):
                yield entry, None


def no_longer_listed(entries: Iterable[Entry], memory: Memory) -> Iterator[tuple[Entry, Suggestion | None]]:
    """Yield each name that came from a list and that no list approves now, with what the lists have instead.

    Such a name stays: the list may be ahead of the document, or may not be the one that the name came from.
    """
    if memory.has_station_list:
        listed = {entry.text_id for entry in memory.entries if entry.is_approved}
        for entry in entries:
            if entry.state is State.LISTED and listed.isdisjoint((entry.text_id, entry.text_id.in_full)):
                yield entry, memory.suggestions.get(entry.text_id)


def _rivals_in_memory(entry: Entry, memory: KnownTranslations) -> list[Entry]:
    """Return the memory's best translations of an entry's text, or none if it also has the entry's own."""
    ranks = [holders for _, holders in ranked_translations(entry, memory)]
    if not ranks or any(entry.translation in holders for holders in ranks):
        return []
    # A short or spoken form that a person gave is meant to differ from the full one.
    is_same_form = next(iter(ranks[0].values())).text_id.form == entry.text_id.form
    return list(ranks[0].values()) if is_same_form or entry.state in (State.LISTED, State.REMEMBERED) else []


def _is_rejected_in_memory(entry: Entry, memory: KnownTranslations) -> bool:
    text = memory.of(entry.text_id)
    if entry.translation not in text.states and not text.objections:
        text = memory.of(entry.text_id.in_full)
    return text.is_objected(entry.translation)


def is_changed_by_the_exporter(entry: Entry, in_document: str, history: History) -> bool:
    """Tell whether an entry has its translation from the document, which now has a new one.

    What an earlier merge has left in the document is not new: a translation with an objection, or of another text.
    """
    if entry.state is not State.DOCUMENT or in_document in (entry.translation, without_layout(entry.translation)):
        return False
    if history.was_objected_to(entry.text_id, in_document):
        return False
    return history.outdated_from(entry.context.kind, entry.source, in_document) is None


def follow_document(entry: Entry, in_document: str) -> Change:
    """Give an entry the translation that the exporter has changed its own to."""
    old_translation = entry.translation
    if _has_uneven_line_breaks(entry.source, in_document):
        entry.put(State.DRAFTED, in_document, _UNEVEN_LINE_BREAKS)
    else:
        entry.put(State.DOCUMENT, in_document)
    return Change(entry, old_translation, entry.fuzzy_reason or "the document has changed its own translation")


def take_from_document(entry: Entry, translation: str, text: KnownText, is_new: bool, is_reworded: bool) -> str:
    """Approve the document's translation for an entry that has none, or return the reason against it."""
    if reason := _reason_against_document(entry, translation, text, is_new, is_reworded):
        return reason
    holder = text.live.get(translation) or text.obsolete.get(translation)
    # What the catalog has from elsewhere is in the document only because a merge has put it there.
    entry.put(State.COPIED if holder and holder.state is not State.DOCUMENT else State.DOCUMENT, translation)
    entry.note_as_seen(text.objections)
    return ""


def _reason_against_document(entry: Entry, translation: str, text: KnownText, is_new: bool, is_reworded: bool) -> str:
    if translation in text.live and entry.state is not State.DELETED:
        return ""
    is_deleted_here = entry.state is State.DELETED and text.objections_to(translation)
    if is_deleted_here or text.is_objected(translation) or text.has(translation, State.WAITING):
        return OBJECTED
    if not is_new and entry.status == "missing":
        return "the document has it, but a person may have deleted it from the catalog"
    if is_reworded and translation not in text.obsolete:
        return "the source changed, and nothing shows that this translation changed with it"
    if text.live:
        return SEVERAL
    return _UNEVEN_LINE_BREAKS if _has_uneven_line_breaks(entry.source, translation) else ""


def _has_uneven_line_breaks(source: str, translation: str) -> bool:
    """Tell whether only one of the two texts starts or ends with a line feed.

    msgfmt refuses a line feed at the start or end of only one of the two, unless the entry is fuzzy.
    """
    return any((source[edge] == "\n") != (translation[edge] == "\n") for edge in (0, -1))
