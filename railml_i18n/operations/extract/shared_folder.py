"""Updating a folder that several documents share, and taking other folders into it."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ...catalogs.catalog import Catalog, Entry
from ...catalogs.memory import Memory
from ...catalogs.queries.indexes import DocumentTexts
from ...catalogs.sharing.adoption import has_twins, join
from ...catalogs.sharing.keys import SharedEntries, as_shared
from ...catalogs.sharing.texts import SharedTexts, TextPlace
from ...catalogs.sharing.update import Disagreement, update_shared
from ...catalogs.update.run import Update
from ...diagnostics import Diagnostic, RailmlI18nError, counted, option, quoted
from ...languages import canonical_tag
from ...model import UNDETERMINED, Text, without_layout
from ...po import header
from ...po.folder import Folder
from ...po.reader import live_texts_in, read_with_edits, remembered_choices
from ...storage.files import StrPath, is_same_file
from ..shared.open_folder import refuse_id_keys
from ..shared.options import DocumentOptions, FolderOptions
from ..shared.reading import DocumentReader
from ..shared.run import one_at_a_time
from ..shared.update_messages import catalog_wins, diagnostics_of
from .folder_update import FolderUpdate, TextCounts
from .hints import hint_of_adoption


class SharedFolderUpdate(FolderUpdate):
    def __init__(
        self, options: FolderOptions, reader: DocumentReader, adopt: Sequence[StrPath], is_check: bool
    ) -> None:
        super().__init__(is_check)
        self._options, self._texts = options, SharedTexts()
        self._adopts_itself = any(is_same_file(path, options.directory) for path in adopt)
        self._adopted = [Folder(path) for path in dict.fromkeys(adopt) if not is_same_file(path, options.directory)]
        for folder in self._adopted:
            if not folder.paths:
                raise RailmlI18nError("no-catalog", "there are no catalogs here to adopt", str(folder.directory))
            self.required_languages.update(folder.paths)
        if not self._adopts_itself:
            refuse_id_keys(Folder(options.directory))
        self.counts = TextCounts(0, 0, 0, 0, Counter())
        for document in one_at_a_time(options.documents):
            self._add_document(reader, document)

    def _add_document(self, reader: DocumentReader, options: DocumentOptions) -> None:
        read, chosen = self._read(reader, options)
        texts = DocumentTexts(read.texts, options.selection)
        self.diagnostics += texts.warnings_of_namesakes(read.name)
        self._texts.add_document((text for text in chosen if text not in texts.namesakes), options.limits, read.name)
        namesakes = sum(text.is_translatable and text in texts.namesakes for text in chosen)
        counts = TextCounts.of(read, chosen)
        self.counts += replace(counts, chosen=counts.chosen - namesakes)

    def prepare(self, folder: Folder) -> None:
        self.folder, self.choices = folder, header.Choices("shared")
        if not self._adopts_itself:
            refuse_id_keys(folder)
        self.diagnostics += self._warnings_of_settings()
        for earlier in (folder, *self._adopted):
            entries = live_texts_in(earlier)
            if entries and not entries[0].key.is_shared:
                known = SharedEntries([text.blank() for text in self._texts])
                entries = [known.find(entry) or as_shared(entry) for entry in entries]
            self._texts.remember(entries, str(earlier.template), keeps_them=not self._options.is_complete)
        self._template = {text.blank(): text for text in self._texts}
        self.entries = [entry for entry, text in self._template.items() if text.is_translatable]
        self.left_out = [entry for entry, text in self._template.items() if not text.is_translatable]
        languages = Counter(entry.context.language for entry in self.entries).most_common(1)
        self.source_language = canonical_tag(languages[0][0] if languages else "") or UNDETERMINED

    def _warnings_of_settings(self) -> Iterator[Diagnostic]:
        if not self._adopted:
            yield from hint_of_adoption(self.folder)
        if any(document.keys == "id" for document in self._options.documents):
            message = "a shared folder has no id keys, so the setting for its keys is not used"
            yield Diagnostic("warning", "shared-keys", message, str(self.folder.directory))
        is_named = any(document.source_language for document in self._options.documents)
        for folder in (self.folder, *self._adopted):
            if (named := remembered_choices(folder).named_source) and not is_named:
                naming = option("--source-language", "source_language=")
                message = (
                    f"this folder remembers the source language {named}, and a shared one remembers none; name it "
                    f"with source-language in the configuration, or with {naming}"
                )
                yield Diagnostic("warning", "named-source", message, str(folder.directory))

    def use_of(self, entry: Entry) -> tuple[Text, str]:
        if shared := self._template.get(entry):
            translations = {language: min(own) for language, own in shared.translations.items()}
            return _text_for(entry, shared.place, translations), shared.place.file
        return _text_for(entry, TextPlace("", 0), {}), str(self.folder.directory)

    def _update_entries(self, catalog: Catalog, memory: Memory) -> Update:
        self._take_over_other_catalogs(catalog)
        language, is_complete = catalog.language, self._options.is_complete
        result, disagreements = update_shared(catalog.entries, self._template, language, memory, is_complete)
        catalog.entries = result.entries
        catalog.diagnostics += diagnostics_of(result, catalog, self.use_of)
        catalog.diagnostics += (_warning_of(disagreement, language) for disagreement in disagreements)
        catalog.diagnostics += self._overruled_in_documents(catalog)
        return result

    def _take_over_other_catalogs(self, catalog: Catalog) -> None:
        """Join in the adopted catalogs. A catalog that has other keys adopts its own entries."""
        language = catalog.language
        others = [
            read_with_edits(folder.paths[language], language) for folder in self._adopted if language in folder.paths
        ]
        for other in others:
            counts = Counter(entry.status for entry in other.entries)
            amounts = f"{counted(counts['translated'], 'approved translation')} and {counts['fuzzy']:,} fuzzy"
            message = f"{amounts} go into {catalog.file}; this file stays as it is"
            catalog.diagnostics += [*other.diagnostics, Diagnostic("note", "adopted", message, other.file)]
            catalog.header_comments += tuple(
                line for line in other.header_comments if line not in catalog.header_comments
            )
        if not all(entry.key.is_shared for entry in catalog.live):
            others, catalog.entries = [replace(catalog), *others], []
        if others or has_twins(catalog.entries, list(self._template)):
            catalog.entries, withdrawn = join(catalog.entries, others, list(self._template))
            catalog.diagnostics += (
                _warning_of_adoption(entry, approved, catalog.file) for entry, approved in withdrawn
            )

    def _overruled_in_documents(self, catalog: Catalog) -> Iterator[Diagnostic]:
        """Name each translation of a document that a merge will replace by another."""
        language = catalog.language
        brought = {entry.key: text for entry, text in self._template.items() if language in text.translations}
        for entry in catalog.live if brought else ():
            if entry.is_approved and entry.key in brought:
                for own, place in brought[entry.key].translations[language].items():
                    if own not in (entry.translation, without_layout(entry.translation)):
                        yield catalog_wins(_text_for(entry, place, {}), language, own, entry.translation, place.file)


def _text_for(entry: Entry, place: TextPlace, translations: dict[str, str]) -> Text:
    """Return a text that stands for an entry in a message."""
    return Text(entry.key, entry.source, entry.context, translations, place.line, False, True, True)


def _warning_of_adoption(entry: Entry, approved: Sequence[str], file: str) -> Diagnostic:
    if entry.is_approved:
        outcome = f"{quoted(entry.translation)} stays, because the other was corrected, or was only a copy"
    elif entry.is_fuzzy:
        outcome = f"its entry is fuzzy, because {entry.fuzzy_reason or 'a person has rejected it'}"
    else:
        outcome = "its entry is empty, because a person has rejected or deleted that"
    message = f"{quoted(entry.source)} was approved as {' and '.join(map(quoted, approved))}; {outcome}"
    return Diagnostic("warning", "folders-differ", message, file, key=entry.key)


def _warning_of(disagreement: Disagreement, language: str) -> Diagnostic:
    text, translations = disagreement
    places = text.translations[language]
    said = ", ".join(
        f"{quoted(own)} in {places[own].file if own in places else 'another document'}" for own in translations
    )
    message = (
        f"{quoted(text.source)} ({language}) is {said}. Its entry is fuzzy, and each document keeps its own "
        "translation until a person approves one"
    )
    file, line = next(iter(places.values()))
    return Diagnostic("warning", "documents-differ", message, file, line, text.key)
