"""Comparing what a merge would write now with merged documents."""

import functools
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from ...catalogs.queries.differences import TextDifference
from ...catalogs.queries.displays import Displays, TextName
from ...catalogs.queries.outcomes import Outcome
from ...diagnostics import Diagnostic
from ...document.originals import AsSource
from ...model import Text
from ...po.folder import Folder, target_languages
from ...storage.xml_file import XmlFile
from ..merge.forecast import CatalogForecast, DocumentForecast, Forecast
from ..shared.options import DocumentOptions, FolderOptions
from ..shared.reading import DocumentReader
from ..shared.run import one_at_a_time
from .changes import ChangePlace, Comparison, Found


class MergedFile(NamedTuple):
    """An earlier result of `merge`, and the document whose settings it is read with."""

    path: Path
    document: DocumentOptions
    folder: FolderOptions
    is_its_output: bool
    """Whether it is known to come from that document."""


def compare_with_documents(
    files: Sequence[MergedFile],
    folders: Sequence[FolderOptions],
    only_chosen_languages: bool,
    diagnostics: list[Diagnostic],
) -> Iterator[Found]:
    new = _NextMerge()
    for options in one_at_a_time(folders):
        forecast = Forecast(options, allow_forbidden=True)
        for document in forecast:
            new.add(document)
        diagnostics += forecast.diagnostics
    old = Displays()
    for file in one_at_a_time(files):
        _add_merged(old, file, new.as_source)
    chosen = target_languages(folders[0].languages, []) if only_chosen_languages else []
    comparison = Comparison(old, new.displays)
    for language in sorted(chosen or {*old.translations, *new.displays.translations}):
        diagnostics += _notes_on(language, old, new.displays) if old.uses else []
        catalog = str(Folder(folders[0].directory).path_for(language))
        yield from comparison.changes_in(language, functools.partial(new.place_of, language, catalog))


def _notes_on(language: str, old: Displays, new: Displays) -> list[Diagnostic]:
    was_there, is_there = (bool(displays.translations.get(language)) for displays in (old, new))
    if was_there == is_there:
        return []
    message = (
        f"the next merge writes nothing in {language}" if was_there else f"the merged files have nothing in {language}"
    )
    return [Diagnostic("note", "no-counterpart", message)]


def _says_something(text: Text, translation: str) -> bool:
    """Tell a translation from the copy of a number or code, which railML requires beside a translated description."""
    return text.has_words or translation != text.source


class _NextMerge:
    """What a merge would write, with where the catalogs have it."""

    def __init__(self) -> None:
        self.displays = Displays()
        self._places: dict[str, dict[tuple[TextName, str | None], ChangePlace]] = {}
        self._catalogs: dict[tuple[str, str], str] = {}
        self._sources: set[tuple[str, str]] = set()
        self._source_languages: set[str] = set()

    def add(self, document: DocumentForecast | CatalogForecast) -> None:
        names = {
            text: self.displays.add_use(text.key, text.source, text.context, document.name) for text in document.texts
        }
        self._sources.update((text.context.language, text.source) for text in document.texts)
        self._source_languages.add(document.source_language)
        for language in document.languages:
            outcomes = document.outcomes(language)
            self._catalogs[document.name, language] = outcomes.catalog.file
            self._sources.update(
                (own.context.language, own.source) for own in outcomes.catalog.entries if own.is_obsolete
            )
            for outcome in outcomes:
                is_written = outcome.text not in document.repeated_names
                self._add(names[outcome.text], language, outcome, outcomes.catalog.file, is_written)
            del outcomes
        for language, outcome in document.in_other_languages():
            self._add(names[outcome.text], language, outcome, "", is_written=True)

    def _add(self, name: TextName, language: str, outcome: Outcome, catalog: str, is_written: bool) -> None:
        shown = outcome.on_display if is_written else None
        counts, places = self.displays.in_language(language), self._places.setdefault(language, {})
        if shown is not None and not _says_something(outcome.text, shown):
            shown = None
        if shown is not None:
            counts[name, shown] += 1
        if (name, shown) not in places:
            entry = outcome.entry
            key, line = (entry.key, entry.line or None) if entry else (None, None)
            places[name, shown] = ChangePlace(catalog, key, line, None, outcome.explanation or None)

    def place_of(self, language: str, first_catalog: str, difference: TextDifference) -> ChangePlace | None:
        place = self._places.get(language, {}).get((difference.name, difference.after))
        if difference.kind == "untranslated" and not (place and place.key and place.reason):
            return None  # It needs no translation, or the language is not merged.
        catalog = self._catalogs.get((difference.name.document, language), first_catalog)
        if difference.kind == "gone":
            return ChangePlace(catalog)
        if place is None:
            return ChangePlace(catalog, reason="this language is not merged")
        return place._replace(catalog=place.catalog or catalog, key=place.key and str(place.key))

    def as_source(self, language: str, values: Sequence[str]) -> int:
        if any((language, value) in self._sources for value in values):
            return 2
        return int(language in self._source_languages)


def _add_merged(displays: Displays, file: MergedFile, as_source: AsSource) -> None:
    with XmlFile(file.path) as xml_file:
        read = DocumentReader(file.folder, Folder(file.folder.directory)).read(
            xml_file, file.document, as_source=as_source
        )
    label = str(file.document.document) if file.is_its_output else f"merged {file.path}"
    for text in read.texts:
        name = displays.add_use(text.key, text.source, text.context, label)
        for language, translation in text.translations.items():
            if _says_something(text, translation):
                displays.in_language(language)[name, translation] += 1
