"""The last way to a draft: the approved translation of the most similar source text."""

import functools
from collections.abc import Sequence

from ..catalogs.catalog import Entry
from ..catalogs.memory import Memory
from ..catalogs.origin import State
from ..catalogs.similar import SimilarTexts
from ..catalogs.stored_sentences import SIMILAR
from ..model import UNDETERMINED, is_station_name
from .draft import Draft

LEAST_SCORE = 70
_MOST_COMPARISONS = 5_000_000


class SimilarDrafts:
    def __init__(self, entries: Sequence[Entry], memory: Memory, lookups: int) -> None:
        """Collect the approved examples.

        `lookups` is how many texts will be asked for. The fewer they are, the more thorough each search is.
        """
        self._suggestions, self._compared_whole = memory.suggestions, max(_MOST_COMPARISONS // max(lookups, 1), 100)
        self._worked_on = {entry.source for entry in entries if entry.has_work}
        # What a person has rejected in the catalog does not come back from a memory.
        remembered = [entry for entry in memory.entries if entry.source not in self._worked_on]
        # Of the entries with one source the last counts: a live one, else an obsolete one, else a memory's.
        self._examples = [
            entry
            for entry in (*remembered, *sorted(entries, key=lambda entry: not entry.is_obsolete))
            if entry.is_approved and not is_station_name(entry.key, entry.source, entry.context)
        ]
        self._approved = {(entry.source, entry.translation) for entry in self._examples}
        self._index_for = functools.cache(self._make_index)

    def draft(self, entry: Entry) -> Draft | None:
        if found := self._suggestions.get(entry.text_id):
            return Draft(found.translation, "similar", found.fuzzy_reason, found.made_for)
        sources, translations = self._index_for(entry.context.language)
        similar = sources.find(entry.source)
        return Draft(translations[similar.text], "similar", SIMILAR, similar.text) if similar else None

    def is_outdated(self, entry: Entry) -> bool:
        """Tell whether an entry has an untouched suggestion whose example has been corrected or rejected since."""
        if entry.state is not State.SUGGESTED or entry.suggested.way != "similar":
            return False
        example = entry.previous_source
        return example in self._worked_on and (example, entry.translation) not in self._approved

    def _make_index(self, language: str) -> tuple[SimilarTexts, dict[str, str]]:
        translations = {
            entry.source: entry.translation
            for entry in self._examples
            if entry.context.language in (language, "", UNDETERMINED) or language == UNDETERMINED
        }
        return SimilarTexts(translations, LEAST_SCORE, self._compared_whole), translations
