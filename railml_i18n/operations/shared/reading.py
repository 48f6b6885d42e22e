"""Reading a document in the light of its catalogs."""

import functools

from ...catalogs.catalog import Catalog, Entry
from ...catalogs.checksums import checksum_of
from ...diagnostics import Diagnostic, quoted
from ...document.codes import find_codes
from ...document.originals import AsSource
from ...document.pairing import InCatalog
from ...document.reader import Document, read_document
from ...model import Key
from ...po import header
from ...po.folder import Folder
from ...po.reader import read_with_edits, remembered_choices
from ...storage.xml_file import XmlFile
from ...workers import cores_for
from .options import DocumentOptions, FolderOptions


class DocumentReader:
    """Reads the documents of one folder. What it learns from the catalogs serves them all."""

    def __init__(self, options: FolderOptions, folder: Folder) -> None:
        remembered = remembered_choices(folder)
        self.has_shared_keys, self.has_text_keys = remembered.keys == "shared", remembered.keys == "text"
        self.is_shared = options.is_to_be_shared or self.has_shared_keys
        self._named_source = None if self.is_shared else remembered.named_source
        self._knowledge, self._serves_several = _CatalogKnowledge(folder), len(options.documents) > 1

    def read(
        self,
        xml_file: XmlFile,
        options: DocumentOptions,
        with_all_uses: bool = False,
        as_source: AsSource | None = None,
    ) -> Document:
        """Read a document, with the source language that the folder remembers if none is named."""
        languages, knowledge = options.language_options, self._knowledge
        if not languages.source:
            languages = languages.with_source(self._named_source)
        was_source = functools.partial(knowledge.was_source, languages.source)
        cores = cores_for(xml_file.size, options.run.jobs)
        read = read_document(
            xml_file, languages, was_source, options.run.progress, knowledge.in_catalog, cores, with_all_uses, as_source
        )
        read.diagnostics += knowledge.sign_of_an_edition(read)
        if options.skip_codes:
            for text in find_codes(read.texts):
                text.mark_as_code()
        if not self._serves_several:
            knowledge.forget()
        return read


class _CatalogKnowledge:
    """What only the catalogs know of a document. Each is read only if a question comes up."""

    def __init__(self, folder: Folder) -> None:
        self._folder = folder
        self._by_source = functools.cache(self._read)
        self._directions = functools.cache(self._read_directions)
        self._catalog = functools.cache(self._read_catalog)

    def forget(self) -> None:
        for cache in (self._by_source, self._directions, self._catalog):
            cache.cache_clear()

    def _read_catalog(self, language: str) -> Catalog:
        path = self._folder.paths.get(language)
        return read_with_edits(path, language, allow_forbidden=True) if path else Catalog("", language)

    def _read(self, language: str) -> dict[str, list[Entry]]:
        found: dict[str, list[Entry]] = {}
        for entry in self._catalog(language).entries:
            found.setdefault(entry.source, []).append(entry)
        return found

    def _read_directions(self, language: str, named_source: str | None) -> set[tuple[str, ...]]:
        catalog = self._catalog(language)
        if header.source_language(catalog) != language and named_source == language:
            return set()  # The user has only now said that this is the source language.
        return {
            (entry.context.language, *known)
            for entry in catalog.live
            if entry.translation
            for known in ((entry.key, entry.source), (entry.key, entry.translation), (entry.source, entry.translation))
        }

    def was_source(
        self, named_source: str | None, key: str, text: str, language: str, translation: str, target: str
    ) -> bool:
        """Tell whether a catalog has translated this text into the target language.

        A series that exists only in Sorbian is a source. Once German is merged into it, the document alone would make
        German the source; the German catalog remembers which way the translation went.
        """
        signs = ((language, key, text), (language, key, translation), (language, text, translation))
        return not self._directions(target, named_source).isdisjoint(signs)

    def in_catalog(self, language: str, spelled_key: str, source: str, value: str) -> InCatalog:
        key = Key(spelled_key)
        alike = [entry for entry in self._by_source(language).get(source, ()) if _has_field_of(entry, key)]
        live = [entry for entry in alike if not entry.is_obsolete]
        renumbered = (entry for entry in alike if entry.key.path == key.path)
        shared = [entry for entry in live if entry.key.is_text_key]
        entries = [entry for entry in live if entry.key == key] or shared or list(renumbered)
        if any(entry.is_approved and entry.translation == value for entry in entries):
            return InCatalog.APPROVED
        objected = {objection.checksum for entry in alike for objection in entry.objections}
        if value and (any(entry.translation == value for entry in entries) or checksum_of(source, value) in objected):
            return InCatalog.FORMER
        return InCatalog.OTHER if any(entry.is_approved for entry in entries) else InCatalog.NOTHING

    def sign_of_an_edition(self, read: Document) -> list[Diagnostic]:
        """Warn if the document is an edition.

        In an edition, a catalog's translation stands as the source, with its own source beside it.
        """
        for text in read.texts:
            if text.translations and text.context.language != read.language:
                known = self._by_source(text.context.language)
                originals = (translation for translation in text.translations.values() if translation != text.source)
                if any(entry.translation == text.source for original in originals for entry in known.get(original, ())):
                    message = (
                        f"this looks like an edition that merge wrote: {quoted(text.source)} is a translation in the "
                        f"{text.context.language} catalog; run extract on the original document, and all is as before"
                    )
                    return [Diagnostic("warning", "edition", message, read.name, text.line, text.key)]
        return []


def _has_field_of(entry: Entry, key: Key) -> bool:
    """Tell whether an entry is for this field. A shared one serves every field that has its form."""
    own = entry.key.field
    return own.form == key.field.form if entry.key.is_shared else own.path == key.field.path
