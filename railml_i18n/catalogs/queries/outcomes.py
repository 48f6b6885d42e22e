"""What passengers get of each text in one language: a translation, or the reason why there is none."""

import functools
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Literal, NamedTuple

from ...diagnostics import option, quoted
from ...model import Text
from ..catalog import Entry
from .lookup import Lookup, stale_cause

TextState = Literal["shown", "untranslated", "fuzzy", "held-back", "stale", "not-extracted", "skipped"]


class Outcome(NamedTuple):
    """What a merge does for one use of a text."""

    text: Text
    standing: TextState
    """Whether the catalog's translation is merged, or why not."""
    on_display: str | None
    """The translation that the merged document has. Unless the standing is `shown`, it is the document's own."""
    reason: str = ""
    entry: Entry | None = None
    """The text's entry. Where `extract` has yet to make it, it is a blank one without a line."""
    code: str = ""
    """If a check holds the translation back, the code of its finding."""

    @property
    def state(self) -> TextState:
        return self.standing if self.on_display is None else "shown"

    @property
    def needs_extract(self) -> bool:
        return self.standing in ("stale", "not-extracted")

    @property
    def explanation(self) -> str:
        """Why the state is not simply that the catalog's translation is shown."""
        if self.on_display is None or self.standing == "shown":
            return self.reason
        return f"the document itself has this translation; the catalog gives none, because {self.reason}"


class Outcomes:
    """`waiting` has the approved texts that railML cannot take yet, and `skipped` says why a text is not looked up."""

    def __init__(
        self,
        texts: Sequence[Text],
        lookup: Lookup,
        waiting: Mapping[Text, str],
        skipped: Callable[[Text], str],
        blank_for: Callable[[Text], Entry],
    ) -> None:
        self.texts, self.catalog, self._lookup = texts, lookup.catalog, lookup
        self._waiting, self._skipped, self._blank_for = waiting, skipped, blank_for

    def __iter__(self) -> Iterator[Outcome]:
        return map(self.of, self.texts)

    def of_these(self, texts: Sequence[Text]) -> Iterator[Outcome]:
        """Yield the outcomes of some of the document's texts. Without a document, each catalog has its own."""
        wanted = {(text.key, text.source) for text in texts}
        return (self.of(text) for text in self.texts if (text.key, text.source) in wanted)

    def of(self, text: Text) -> Outcome:
        lookup, own = self._lookup, text.translations.get(self.catalog.language)
        if entry := lookup.entry_of.get(text):
            if failure := lookup.failed.get(text):
                return Outcome(text, "held-back", own, failure.message, entry, failure.code)
            if reason := self._waiting.get(text):
                return Outcome(text, "held-back", own, reason, entry)
            return Outcome(text, "shown", lookup.approved[text], "", entry)
        if reason := self._skipped(text):
            return Outcome(text, "skipped", own, reason)
        if stale := self._stale.get(text):
            return Outcome(text, "stale", own, stale_cause(stale, text, self.catalog.language), self._blank_for(text))
        if (entry := lookup.unapproved_entry_of.get(text)) and entry.status == "fuzzy":
            return Outcome(text, "fuzzy", own, _why_fuzzy(entry), entry)
        if not text.is_translatable:
            return Outcome(text, "skipped", own, _why_left_out(text), entry)
        if entry:
            reason = "a person has rejected its translation" if entry.is_rejected else "nobody has translated it"
            return Outcome(text, "untranslated", own, reason, entry)
        return Outcome(text, "not-extracted", own, "the catalog has no entry for it", self._blank_for(text))

    @functools.cached_property
    def _stale(self) -> dict[Text, Entry]:
        lookup = self._lookup
        # A git merge can leave a stale entry beside the text's own.
        return {
            text: entry for entry, text in lookup.stale if text and lookup.unapproved_entry_of.get(text, entry) is entry
        }


def _why_fuzzy(entry: Entry) -> str:
    return f"{quoted(entry.translation)} waits for review" + (f" ({entry.fuzzy_reason})" if entry.fuzzy_reason else "")


def _why_left_out(text: Text) -> str:
    if text.is_code:
        return f"it looks like a code, and {option('skip-codes', 'skip_codes')} leaves those out"
    return "it has no letter"
