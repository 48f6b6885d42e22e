"""The `railml` extractor for `pybabel extract`."""

import re
import sys
import warnings
from collections.abc import Collection, Iterator, Mapping
from typing import IO

from .catalogs.notes import notes_for
from .diagnostics import RailmlI18nError
from .document.codes import find_codes
from .document.reader import LanguageOptions, read_document
from .selection import Selection
from .storage.files import is_out_of_memory, out_of_memory
from .storage.source import Source


def extract_railml(
    fileobj: IO[bytes], keywords: Collection[str], comment_tags: Collection[str], options: Mapping[str, object]
) -> Iterator[tuple[int, str, tuple[str, str], list[str]]]:
    """Yield the texts of `railml-i18n extract`, with their keys as contexts.

    The options are `source_language`, `skip_codes`, and the lists `map_language` (of FROM=TO), `only` and `exclude`.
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

    mapping = {wrong: right for wrong, _, right in (pair.partition("=") for pair in listed("map_language"))}
    languages = LanguageOptions(" ".join(listed("source_language")), mapping)
    selection = Selection(listed("only"), listed("exclude"))
    with Source(fileobj) as source:
        document = read_document(source, languages)
    # Babel gives an extractor no other way to say what was left out.
    for diagnostic in document.diagnostics:
        warnings.warn_explicit(str(diagnostic), UserWarning, "railml-i18n", 0)
    if " ".join(listed("skip_codes")).lower() in ("true", "yes", "1"):
        for text in find_codes(document.texts):
            text.mark_as_code()
    for text in selection.of(document.texts):
        if text.is_translatable:
            if "pgettext" not in keywords:
                message = "Babel takes the keys of texts only through the keyword pgettext; add -k pgettext:1c,2"
                raise RailmlI18nError("usage", message, document.name)
            yield text.line, "pgettext", (str(text.key), text.source), notes_for(text.context).split("\n")
