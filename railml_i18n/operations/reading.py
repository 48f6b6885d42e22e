"""Reading a document in the light of its catalogs."""

import functools

from ..document.codes import find_codes
from ..document.reader import Document, LanguageOptions, read_document
from ..model import Progress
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
    def translated_into(language: str) -> set[tuple[str, ...]]:
        if language not in folder.paths:
            return set()
        catalog = read_catalog(folder.paths[language], language, allow_forbidden=True)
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

    read = read_document(source, options, was_source, progress)
    for text in find_codes(read.texts) if skip_codes else ():
        text.is_code = True
    return read
