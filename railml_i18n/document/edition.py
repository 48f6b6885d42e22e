"""An edition: the document with one language where programs look that know only one name.

It is planned on top of a merge. The translation takes the place of `name` and `description`, or goes before its
siblings, and the original stays as an entry in its own language.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import takewhile

from ..languages import primary_language
from ..languages.fit import Fit, fit
from ..languages.names import likely_subtags
from ..model import Text
from .markup import NewEntry
from .nodes import Member
from .plan import Plan
from .reader import Document
from .series import Series

SOURCE = ""


def fallbacks(language: str) -> list[str]:
    """Return a language and those that it falls back on.

    `fr-CH` falls back on `fr`, but `zh-TW` not on `zh`, whose script differs.
    """
    subtags = language.split("-")
    wider = ["-".join(subtags[:end]) for end in range(len(subtags), 0, -1)]
    wider.insert(max(len(wider) - 1, 1), f"{primary_language(language)}-{likely_subtags(language)[0]}")
    return [tag for tag in dict.fromkeys(wider) if fit(tag, language) >= Fit.WIDER]


class Edition:
    """`approved` has the translations that the merge writes, for each language to fall back on, the best first.

    `rejected` has for each of them the texts whose translation the edition must not fall back on.
    """

    def __init__(
        self, approved: Mapping[str, Mapping[Text, str]], rejected: Mapping[str, set[Text]], plan: Plan
    ) -> None:
        self._approved, self._rejected, self._plan = approved, rejected, plan
        self._switched: set[Member] = set()
        self._shown: dict[Text, str] = {}

    def make(self, read: Document, is_selected: Callable[[Text], bool]) -> Counter[str]:
        """Add to the plan, and count the texts by the language that a reader gets them in, or as `SOURCE`."""
        for series in read.series:
            if series.sources[0].is_head:
                self._switch(series)
            else:
                self._put_first(series)
        self._keep_languages(read)
        counted = (text for text in read.texts if is_selected(text) and (text.is_translatable or text in self._shown))
        return Counter(self._shown.get(text) or self._own(text) for text in counted)

    def _own(self, text: Text) -> str:
        return text.context.language if text.context.language in self._approved else SOURCE

    def _best(self, text: Text | None) -> str | None:
        """Return the language to show a text in, or None where that is its own."""
        if text is None:
            return None
        for language, approved in self._approved.items():
            if text in approved and text not in self._rejected[language]:
                return language
            if text.context.language == language:
                break
        return None

    def _leading(self, texts: Iterable[Text | None]) -> str | None:
        """Return the language for texts that have to share one.

        One tag applies to a name and its description, and one order for siblings: the first with words decides.
        """
        deciding = next((text for text in texts if text and (text.has_words or self._best(text))), None)
        return self._best(deciding)

    def _switch(self, series: Series) -> None:
        head, texts = series.sources[0], series.texts_at(0)
        self._note_shown(series.texts[len(texts) :])
        if (language := self._leading(texts)) is None:
            return
        self._note_shown(texts)
        for field, text in zip(head.form.fields, texts, strict=True):
            if text and (best := self._best(text)):
                self._plan.change(head, field, self._approved[best][text])
            elif text and text.has_words:
                self._plan.change(head, field, "")  # Left there, it would pass for the edition's language.
        self._plan.change(head, "xml:lang", language)
        self._plan.add_original(head, NewEntry(head.spelling or series.language, head, head.values))
        self._switched.add(head)
        for index, entry in self._plan.entries_of(series, language):
            is_all_shown = all(
                not value or text in self._approved[language] for value, text in zip(entry.values, texts, strict=True)
            )
            if index == 0 and is_all_shown:
                self._plan.drop_duplicate(series, entry)

    def _put_first(self, series: Series) -> None:
        if series.aside:
            self._note_shown(series.texts)  # Recordings play in their order, so none is moved.
            return
        language = self._leading(series.texts)
        # Siblings of one language go first together, so one rejected text among them rules that language out.
        usable = [tag for tag in self._approved if self._rejected[tag].isdisjoint(series.texts)]
        if language and (series.is_list or language not in usable):
            # A reader takes all of a list from one language, so a wider one wins where it has more.
            chain = [tag for tag in takewhile(series.language.__ne__, usable) if self._plan.entries_of(series, tag)]
            language = max(chain, key=lambda tag: len(self._plan.entries_of(series, tag)), default=None)
        if language:
            self._plan.put_first(series, [entry for _, entry in self._plan.entries_of(series, language)])
            self._shown |= {text: language for text in series.texts if text and text in self._approved[language]}
        elif series.language in self._approved and series.others:
            self._plan.put_first(series, series.sources)

    def _note_shown(self, texts: Iterable[Text | None]) -> None:
        self._shown |= {text: language for text in texts if text and (language := self._best(text))}

    def _keep_languages(self, read: Document) -> None:
        """Give their own language tags to the texts below a switched element.

        xml:lang is inherited, so what stands below a switched element has to state its own.
        """
        if not self._switched:
            return
        members: Sequence[Member] = [
            *read.left_alone,
            *(member for series in read.series for member in (*series.members, *series.aside)),
        ]
        for member in members:
            if member.above in self._switched and member not in self._switched:
                self._plan.change(member, "xml:lang", member.spelling or read.language)
