"""Reading a document in the light of its catalogs."""

import functools
from collections.abc import Callable, Mapping

from ..catalogs.catalog import Catalog
from ..diagnostics import Diagnostic, quoted
from ..document.codes import find_codes
from ..document.reader import Document, LanguageOptions, read_document
from ..model import Progress, field_of
from ..po import header
from ..po.folder import Folder
from ..po.reader import read_catalog, remembered_choices
from ..storage.source import Source


def read_with_catalogs(
    source: Source, options: LanguageOptions, folder: Folder, progress: Progress | None, skip_codes: bool = False
) -> Document:
    """A series that exists only in Sorbian is a source. Once German is merged into it, the document alone would
    make German the source; the German catalog remembers which way the translation went. The folder also remembers a
    source language that was named once, which this puts into `options`."""
    options.source = options.source or remembered_choices(folder).named_source

    @functools.cache
    def catalog_of(language: str) -> Catalog:
        path = folder.paths.get(language)
        return read_catalog(path, language, allow_forbidden=True) if path else Catalog("", language)

    @functools.cache
    def translations(language: str) -> dict[str, dict[str, set[str]]]:
        found: dict[str, dict[str, set[str]]] = {}
        for entry in catalog_of(language).entries:
            if entry.translation and entry.holds_work:
                found.setdefault(entry.source, {}).setdefault(field_of(entry.key), set()).add(entry.translation)
        return found

    @functools.cache
    def translated_into(language: str) -> set[tuple[str, ...]]:
        catalog = catalog_of(language)
        if header.source_language(catalog) != language and options.source == language:
            return set()  # The user has only now said that this is the source language.
        return {
            (entry.context.language, *known)
            for entry in catalog.live
            if entry.translation
            for known in ((entry.key, entry.source), (entry.key, entry.translation), (entry.source, entry.translation))
        }

    def was_source(key: str, text: str, language: str, translation: str, target: str) -> bool:
        signs = ((language, key, text), (language, key, translation), (language, text, translation))
        return not translated_into(target).isdisjoint(signs)

    read = read_document(
        source, options, was_source, progress, lambda tag, field, text: translations(tag).get(text, {}).get(field, ())
    )
    read.diagnostics += _sign_of_an_edition(read, translations)
    for text in find_codes(read.texts) if skip_codes else ():
        text.is_code = True
    return read


def _sign_of_an_edition(
    read: Document, translations: Callable[[str], Mapping[str, Mapping[str, set[str]]]]
) -> list[Diagnostic]:
    """In an edition, a catalog's translation stands as the source, with its own source beside it."""
    for text in read.texts:
        if text.translations and text.context.language != read.language:
            known = translations(text.context.language)
            if any(
                each != text.source and any(text.source in texts for texts in known.get(each, {}).values())
                for each in text.translations.values()
            ):
                message = (
                    f"this looks like an edition that merge wrote: {quoted(text.source)} is a translation in the "
                    f"{text.context.language} catalog; run extract on the original export, and all translations return"
                )
                return [Diagnostic("warning", "edition", message, read.name, text.line, text.key)]
    return []
