"""Drafting from a catalog's own approved translations: by a whole text's pattern, else sentence by sentence."""

import functools
import re
from collections.abc import Iterable

from ..catalogs.catalog import Entry
from ..catalogs.stored_sentences import BY_SENTENCES, by_a_pattern
from ..checks.finding import CheckSettings
from ..checks.pairs import pairs_of
from ..checks.rules.untranslated import SENTENCE_END
from ..checks.run import checks_with, findings_on
from ..model import is_station_name
from ..selection import LengthLimits
from .draft import Draft
from .patterns import Patterns

_SPLIT = re.compile(f"({SENTENCE_END.pattern})").split


class Drafter:
    def __init__(self, entries: Iterable[Entry], check_settings: CheckSettings) -> None:
        self._check_settings = check_settings
        approved = (
            entry
            for entry in entries
            if entry.is_approved and not is_station_name(entry.key, entry.source, entry.context)
        )
        # The patterns prefer the examples that they learn last.
        ordered = sorted(approved, key=lambda entry: not entry.is_obsolete)
        self._approved = list(
            {(entry.source, entry.translation, entry.context[:2]): entry for entry in ordered}.values()
        )
        self._texts = Patterns(check_settings.language, check_settings.stations)
        for entry in self._approved:
            self._texts.learn(entry.source, entry.context.language, entry.translation, entry.context.kind)

    def draft(self, entry: Entry) -> Draft | None:
        context = entry.context
        if found := self._texts.fill(
            entry.source, context.language, context.kind, context.code if entry.is_station else ""
        ):
            return Draft(found[0], "pattern", by_a_pattern(found[1]))
        sentences = self.sentences_of(entry)
        if not all(text for _, _, text in sentences):
            return None
        draft = entry.source
        for start, end, text in reversed(sentences):
            draft = draft[:start] + text + draft[end:]
        return Draft(draft, "sentences", BY_SENTENCES)

    def sentences_of(self, entry: Entry) -> list[tuple[int, int, str]]:
        """Return where each sentence of the source stands, and its translation if it is known or fits a pattern."""
        sentences, start = [], 0
        for index, part in enumerate(_SPLIT(entry.source)):
            if part and index % 2 == 0:
                found = self._sentences.fill(part, entry.context.language, "")
                sentences.append((start, start + len(part), found[0] if found else ""))
            start += len(part)
        return sentences

    @functools.cached_property
    def _sentences(self) -> Patterns:
        patterns = Patterns(self._check_settings.language, self._check_settings.stations)
        for entry in self._approved:
            sources, translations = (
                [sentence for sentence in SENTENCE_END.split(text) if sentence]
                for text in (entry.source, entry.translation)
            )
            pairs = [
                Entry(entry.key, *pair[:1], entry.notes, pair[1]) for pair in zip(sources, translations, strict=False)
            ]
            if len(sources) == len(translations) and (len(sources) == 1 or self._belong_together(pairs)):
                for pair in pairs:
                    patterns.learn(pair.source, entry.context.language, pair.translation, "")
        return patterns

    def _belong_together(self, sentences: list[Entry]) -> bool:
        """Tell whether each sentence has its own translation, as a translator may have changed their order."""
        checks = checks_with("numbers", "number-order", "station", "negation", "opposite", "length")
        return not findings_on(pairs_of(sentences, LengthLimits(None)), checks, self._check_settings)
