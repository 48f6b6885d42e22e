"""What a merge would do with each text, worked out by the code that it runs, and without writing anything."""

import functools
from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, TypeVar

from ...catalogs.catalog import Entry
from ...catalogs.notes import notes_for
from ...catalogs.queries.lookup import text_of
from ...catalogs.queries.outcomes import Outcome, Outcomes
from ...catalogs.sharing.keys import key_for, shared_context
from ...diagnostics import Diagnostic, RailmlI18nError, option
from ...document.edition import fallbacks
from ...document.plan import Plan
from ...document.reader import Document
from ...model import UNDETERMINED, Text
from ...po.folder import Folder, target_languages
from ...po.reader import live_texts_in
from ...storage.xml_file import XmlFile
from ..shared.open_folder import OpenFolder
from ..shared.options import DocumentOptions, FolderOptions
from ..shared.run import one_at_a_time
from .judging import Judge, error_of_version

if TYPE_CHECKING:
    from .holding_back import Verdicts

_Result = TypeVar("_Result")


class Forecast:
    """Yields the forecast for each document of a folder. If it has none, its entries stand for one."""

    def __init__(
        self,
        options: FolderOptions,
        with_all_uses: bool = False,
        allow_forbidden: bool = False,
        with_fallbacks: bool = True,
    ) -> None:
        """`with_fallbacks` adds the languages that a merge takes only because an edition falls back on them."""
        self.opened, self._with_all_uses = OpenFolder(options, allow_forbidden), with_all_uses
        folder = self.opened.folder
        self.diagnostics = list(folder.diagnostics)
        chosen = folder.choose(target_languages(options.languages, self.diagnostics))
        self._languages = [_languages_of(own, chosen, folder, with_fallbacks) for own in options.documents]
        self.paths = chosen | {tag: folder.paths[tag] for tags in self._languages for tag in tags}
        self.refusals: list[Diagnostic] = []
        """For each document so far that a merge refuses as a whole, the reason."""

    def __iter__(self) -> Iterator["DocumentForecast | CatalogForecast"]:
        opened = self.opened
        verdicts: Verdicts = {}
        if not opened.options.documents:
            yield CatalogForecast(opened, list(self.paths))
        for options, languages in one_at_a_time(zip(opened.options.documents, self._languages, strict=True)):
            with XmlFile(options.required_document) as xml_file:
                read = opened.read_to_look_up(xml_file, options, self._with_all_uses)
            if error := error_of_version(read):
                self.refusals.append(error.diagnostic)
                self.diagnostics.append(replace(error.diagnostic, severity="warning"))
            yield DocumentForecast(opened, options, read, languages, verdicts)
            del read


def _languages_of(
    document: DocumentOptions, chosen: Collection[str], folder: Folder, with_fallbacks: bool
) -> list[str]:
    own = [tag for tag in target_languages(document.languages, []) or chosen if tag in chosen]
    editions = [tag for tag in document.editions if with_fallbacks and tag in own]
    wider = (tag for edition in editions for tag in fallbacks(edition) if tag in folder.paths)
    return list(dict.fromkeys([*own, *wider]))


class DocumentForecast:
    def __init__(
        self, opened: OpenFolder, options: DocumentOptions, read: Document, languages: list[str], verdicts: "Verdicts"
    ) -> None:
        self.name, self.texts, self.trains, self.languages = read.name, read.texts, read.trains, languages
        self.source_language = read.main_language
        self.repeated_names: set[Text] = set()
        """In the latest language, the untyped names that are not written, because another has their translation."""
        self.options, self._read, self._reader = options, read, opened.reader
        self._judge = Judge(opened, options, read.texts, verdicts)

    def outcomes(self, language: str) -> Outcomes:
        lookup, _ = self._judge.look_up(language)
        planned = Plan().add_language(self._read.series, language, lookup.approved)
        self.repeated_names = planned.repeated
        skipped = functools.partial(self._why_skipped, language)
        return Outcomes(self.texts, lookup, dict(planned.held_back), skipped, self.blank_for)

    def in_other_languages(self) -> Iterator[tuple[str, Outcome]]:
        """Yield the translations that the document itself has in languages that are not merged."""
        for text in self.texts:
            for language, translation in text.translations.items():
                if language not in self.languages:
                    yield language, Outcome(text, "skipped", translation, "this language is not merged")

    def _why_skipped(self, language: str, text: Text) -> str:
        if text.context.language == language:
            return "it is in this language already"
        if not self.options.selection.includes(text.context.kind, text.key):
            return f"{option('only or exclude', 'only= or exclude=')} leaves it out"
        if self._reader.has_shared_keys and text in self._judge.texts.namesakes:
            return "it names several stations that have no code, which a shared folder cannot tell apart"
        return ""

    def blank_for(self, text: Text) -> Entry:
        """Return the untranslated entry that `extract` makes for a text."""
        if self._reader.is_shared:
            return Entry(key_for(text), text.source, notes_for(shared_context(text.key, text.source, text.context)))
        key = self._judge.texts.text_keys.get(text, text.key) if self._reader.has_text_keys else text.key
        return Entry(key, text.source, notes_for(text.context._replace(usage=())))


class CatalogForecast:
    """Without a document, nothing shows which entry is stale, or waits for another."""

    def __init__(self, opened: OpenFolder, languages: list[str]) -> None:
        self.name, self.languages, self.options = "", languages, opened.options
        self.source_language = UNDETERMINED
        self.trains: dict[str, tuple[str, ...]] = {}
        self.repeated_names: set[Text] = set()
        self._template = live_texts_in(opened.folder)
        self._judge = Judge(opened, opened.options, None, {})

    @functools.cached_property
    def texts(self) -> Sequence[Text]:
        return list(map(text_of, self._template))

    def outcomes(self, language: str) -> Outcomes:
        texts, lookup = self._judge.look_up_entries(language, self._template)
        return Outcomes(texts, lookup, {}, lambda _: "", self._from_the_template)

    def in_other_languages(self) -> Iterator[tuple[str, Outcome]]:
        return iter(())

    def blank_for(self, text: Text) -> Entry:
        return Entry(text.key, text.source, notes_for(text.context))

    def _from_the_template(self, text: Text) -> Entry:
        return self._by_key[text.key, text.source]

    @functools.cached_property
    def _by_key(self) -> dict[tuple[str, str], Entry]:
        return {(entry.key, entry.source): entry.unfilled() for entry in self._template}


def with_documents_if_readable(
    options: FolderOptions, work: Callable[[FolderOptions], _Result], diagnostics: list[Diagnostic]
) -> _Result:
    """Do the work with a folder's documents. If one is not there or is broken, do it with the catalogs alone."""
    without_documents, consequence = replace(options, documents=()), "so the catalogs are taken as they stand"
    if absent := [document for document in options.documents if not document.is_a_file]:
        if isinstance(name := absent[0].document, str):
            diagnostics.append(Diagnostic("note", "no-document", f"this document is not there, {consequence}", name))
        return work(without_documents)
    try:
        return work(options)
    except RailmlI18nError as error:
        if not options.documents:
            raise
        result = work(without_documents)  # A fault of a catalog is raised here again.
        cause = error.diagnostic
        diagnostics.append(replace(cause, severity="warning", message=f"{cause.message}; {consequence}"))
        return result
