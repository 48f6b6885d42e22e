"""The `railml` extractor for `pybabel extract`."""

import re
import sys
import warnings
from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import IO

from .catalogs.catalog import Entry
from .catalogs.notes import notes_for
from .catalogs.queries.indexes import DocumentTexts
from .catalogs.sharing.texts import SharedTexts
from .diagnostics import Diagnostic, RailmlI18nError
from .document.codes import find_codes
from .document.reader import LanguageOptions, read_document
from .selection import LengthLimits, Selection
from .storage.files import is_out_of_memory, out_of_memory
from .storage.xml_file import XmlFile


def extract_railml(
    fileobj: IO[bytes], keywords: Collection[str], comment_tags: Collection[str], options: Mapping[str, object]
) -> Iterator[tuple[int, str, tuple[str, str], list[str]]]:
    """Yield the texts of `railml-i18n extract`, with their keys as contexts.

    The options are `source_language`, the switches `skip_codes` and `shared`, and the lists `map_language`
    (of FROM=TO), `only` and `exclude`.
    """
    failure = out_of_memory(getattr(fileobj, "name", None))
    try:
        yield from _messages(fileobj, keywords, options)
        return
    except Exception as error:
        if not is_out_of_memory(error):
            if not isinstance(error, RailmlI18nError):
                raise
            failure = error.diagnostic
    print(failure, file=sys.stderr)
    raise SystemExit(2)  # pybabel shows a traceback for any other exception.


def _messages(
    fileobj: IO[bytes], keywords: Collection[str], options: Mapping[str, object]
) -> Iterator[tuple[int, str, tuple[str, str], list[str]]]:
    def listed(name: str) -> list[str]:
        value = options.get(name) or options.get(name.replace("_", "-")) or ""
        return list(map(str, value)) if isinstance(value, list) else re.findall(r"[^\s,]+", str(value))

    def is_on(name: str) -> bool:
        return " ".join(listed(name)).lower() in ("true", "yes", "1")

    mapping = {wrong: right for wrong, _, right in (pair.partition("=") for pair in listed("map_language"))}
    languages = LanguageOptions(" ".join(listed("source_language")), mapping)
    selection = Selection(listed("only"), listed("exclude"))
    with XmlFile(fileobj) as xml_file:
        document = read_document(xml_file, languages)
    _warn_of(document.diagnostics)
    if is_on("skip_codes"):
        for text in find_codes(document.texts):
            text.mark_as_code()
    texts = DocumentTexts(document.texts, selection)
    for line, entry in _shared_entries(texts, document.name) if is_on("shared") else _entries_by_id(texts):
        if "pgettext" not in keywords:
            message = "Babel takes the keys of texts only through the keyword pgettext; add -k pgettext:1c,2"
            raise RailmlI18nError("usage", message, document.name)
        yield line, "pgettext", (str(entry.key), entry.source), entry.notes.split("\n")


def _entries_by_id(texts: DocumentTexts) -> Iterator[tuple[int, Entry]]:
    for text in texts.chosen:
        if text.is_translatable:
            yield text.line, Entry(text.key, text.source, notes_for(text.context))


def _shared_entries(texts: DocumentTexts, document: str) -> Iterator[tuple[int, Entry]]:
    """Yield each text once. Its key is the same in every document, so Babel joins their entries."""
    _warn_of(texts.warnings_of_namesakes(document))
    shared = SharedTexts()
    shared.add_document((text for text in texts.chosen if text not in texts.namesakes), LengthLimits(None), document)
    return ((text.place.line, text.blank()) for text in shared if text.is_translatable)


def _warn_of(diagnostics: Iterable[Diagnostic]) -> None:
    """Issue Python warnings, as Babel gives an extractor no other way to say what was left out."""
    for diagnostic in diagnostics:
        warnings.warn_explicit(str(diagnostic), UserWarning, "railml-i18n", 0)
