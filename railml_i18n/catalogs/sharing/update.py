"""Bringing a shared catalog up to date. Beyond the usual update, documents may bring different translations."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from ...model import without_layout
from ..catalog import Entry
from ..history import History
from ..memory import Memory
from ..origin import State
from ..stored_sentences import other_translation
from ..update.run import Update, chosen_entries, update
from .keys import SharedEntries, match_shared
from .texts import SharedText

_DOCUMENTS_DIFFER = "the documents have different translations of it"
_WITHOUT_A_DECISION = (State.UNTRANSLATED, State.SUGGESTED, State.WAITING, State.DOCUMENT)


class Disagreement(NamedTuple):
    """A text for which the documents have different translations."""

    text: SharedText
    translations: list[str]


def update_shared(
    old: list[Entry], template: Mapping[Entry, SharedText], language: str, memory: Memory, is_complete: bool
) -> tuple[Update, list[Disagreement]]:
    """Return the new entries for one language.

    Unless the run `is_complete`, it has not read all documents, so it retires no entry and replaces no translation.
    """
    wanted = [entry for entry, text in template.items() if text.languages != {language}]
    left_out = {entry: text.is_code for entry, text in template.items() if not text.is_translatable}
    wanted, optional = chosen_entries(wanted, left_out, [*old, *memory.entries])
    if not is_complete:
        index = SharedEntries(wanted)
        live = [entry for entry in old if not entry.is_obsolete and not entry.plural and entry.key.is_shared]
        wanted += [entry.unfilled() for entry in live if not index.find(entry)]
        optional -= {index.find(entry) for entry in live}
    brought = {
        entry: template[entry] for entry in wanted if entry in template and language in template[entry].translations
    }
    in_documents, disagreements = _what_documents_bring(old, brought, language, is_complete)
    result = update(old, wanted, in_documents, memory, optional, match_shared, follows_memories=is_complete)
    return result, disagreements


def _what_documents_bring(
    old: list[Entry], brought: Mapping[Entry, SharedText], language: str, is_complete: bool
) -> tuple[dict[Entry, str], list[Disagreement]]:
    """Return the translations that the documents agree on. Where they do not, make the entry in `old` fuzzy."""
    in_documents: dict[Entry, str] = {}
    disagreements: list[Disagreement] = []
    history, entries = History(list(old)), match_shared(old, list(brought)).pairs
    for blank, text in brought.items():
        entry, translations = entries.get(blank), _current(sorted(text.translations[language]), blank, history)
        # An entry that came from a document stands for that document, if the run has not read it.
        earlier = entry.translation if entry and entry.state is State.DOCUMENT else None
        if earlier and not is_complete and without_layout(earlier) not in translations and earlier not in translations:
            translations = _current([earlier, *translations], blank, history)
        if len(translations) == 1:
            in_documents[blank] = translations[0]
        elif entry is None or entry.state in _WITHOUT_A_DECISION:
            if entry is None:
                old.append(entry := blank.unfilled())
            shown = earlier if earlier and earlier in translations else translations[0]
            entry.put(State.DRAFTED, shown, _DOCUMENTS_DIFFER, entry.source)
            comments = (other_translation(other) for other in translations if other != shown)
            entry.comments = tuple(dict.fromkeys([*entry.comments, *comments]))
            disagreements.append(Disagreement(text, translations))
    return in_documents, disagreements


def _current(translations: Sequence[str], entry: Entry, history: History) -> list[str]:
    """Leave out of several translations those that an earlier merge has left behind. One always stays."""
    current = [
        translation
        for translation in translations
        if len(translations) == 1
        or not (
            history.was_objected_to(entry.text_id, translation)
            or history.outdated_from(entry.context.kind, entry.source, translation)
        )
    ]
    return current or list(translations[:1])
