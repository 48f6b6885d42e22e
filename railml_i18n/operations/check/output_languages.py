"""Comparing the languages that a notice has with those that `outputLanguages` asks for."""

from collections.abc import Collection, Iterable, Iterator

from ...catalogs.queries.lookup import Lookup
from ...diagnostics import Diagnostic
from ...document.reader import Document
from ...languages.fit import Fit, fit
from ...model import UNDETERMINED, Text


class OutputLanguages:
    def __init__(self, read: Document) -> None:
        self._read = read
        self._texts: dict[str, list[Text]] = {}
        self._merged: dict[str, set[str]] = {}
        asked_for = {notice for notice, _ in read.output_languages}
        for text in read.texts:
            if text.is_content and text.context.kind == "annotation" and text.key.owner in asked_for:
                self._texts.setdefault(text.key.owner, []).append(text)

    def notices_translated_by(self, lookup: Lookup) -> list[str]:
        return [notice for notice, texts in self._texts.items() if any(text in lookup.approved for text in texts)]

    def add(self, language: str, translated_notices: Iterable[str]) -> None:
        for notice in translated_notices:
            self._merged.setdefault(notice, set()).add(language)

    def findings(self, unread: Collection[str]) -> Iterator[Diagnostic]:
        """Yield a finding for each notice and language once. Nothing is said of the languages of `unread` catalogs."""
        said: set[tuple[str, str]] = set()
        for (notice, spellings), line in self._read.output_languages.items():
            texts, merged = self._texts.get(notice, []), self._merged.get(notice, set())
            has = {*merged, *(language for text in texts for language in (text.context.language, *text.translations))}
            asked = [tag for tag in map(self._read.options.tag_for, spellings) if tag]
            lacking = [tag for tag in asked if not any(_serves(present, tag) for present in (*has, *unread))]
            shut_out = [tag for tag in sorted(merged) if not any(_serves(tag, wanted) for wanted in asked)]
            if not texts or UNDETERMINED in has:
                lacking = []  # Nobody can tell which languages it has.
            for tag in lacking:
                if (notice, tag) not in said:
                    message = f"outputLanguages asks for {tag}, which this notice lacks"
                    yield Diagnostic("warning", "output-language", message, self._read.name, line, notice)
            for tag in shut_out:
                if (notice, tag) not in said:
                    message = f"outputLanguages shuts out {tag}, so its translation is not shown here"
                    yield Diagnostic("note", "output-language", message, self._read.name, line, notice)
            said.update((notice, tag) for tag in (*lacking, *shut_out))


def _serves(present: str, asked: str) -> bool:
    return fit(present, asked) >= Fit.REGIONAL
