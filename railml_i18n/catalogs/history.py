"""Which source text a translation was made for, so that one left behind in a document can be recognized."""

import functools
import unicodedata
from collections.abc import Sequence

from ..model import TextId, has_letter, without_layout
from .catalog import Entry
from .checksums import crc
from .known import KnownTranslations


class History:
    """Its indexes are built on first use, as most documents come without translations."""

    def __init__(self, entries: Sequence[Entry]) -> None:
        self._entries = entries

    @functools.cached_property
    def _sources(self) -> dict[tuple[str, str], dict[str, None]]:
        sources: dict[tuple[str, str], dict[str, None]] = {}
        for entry in self._entries:
            if entry.translation:
                made_for = entry.previous_source if entry.is_fuzzy and entry.previous_source else entry.source
                sources.setdefault((entry.context.kind, without_layout(entry.translation)), {})[made_for] = None
        return sources

    @functools.cached_property
    def _objected_sources(self) -> dict[tuple[str, int], dict[str, None]]:
        """The sources of translations that have an objection, by a checksum of the translation."""
        sources: dict[tuple[str, int], dict[str, None]] = {}
        for entry in self._entries:
            for objection in entry.objections:
                of_translation = int(objection.checksum, 16) ^ crc(entry.source)
                sources.setdefault((entry.context.kind, of_translation), {})[entry.source] = None
        return sources

    @functools.cached_property
    def _known(self) -> set[str]:
        return {entry.source for entry in self._entries}

    @functools.cached_property
    def _approved(self) -> set[tuple[str, str]]:
        return {(entry.source, entry.translation) for entry in self._entries if entry.is_approved}

    def outdated_from(self, kind: str, source: str, translation: str) -> str | None:
        """Return the other source text that a document's `translation` of `source` really belongs to, if any."""
        text = without_layout(translation)
        sources = self._sources.get((kind, text)) or self._sources.get(("", text))
        sources = {**(sources or {}), **self._objected_sources.get((kind, crc(f" {text}")), {})}
        if sources:
            return None if source in sources else next(iter(sources))
        # A number is copied where an entry needs a name, and no catalog records that.
        is_number = not has_letter(text) and _digits(text) not in ("", _digits(source))
        return text if is_number and self._entries and source not in self._known else None

    @functools.cached_property
    def _texts(self) -> KnownTranslations:
        return KnownTranslations([entry for entry in self._entries if entry.objections])

    def was_objected_to(self, text_id: TextId, translation: str) -> bool:
        """Tell whether anyone has ever objected to this translation, even if it is approved again by now."""
        return any(self._texts.of(form).objections_to(translation) for form in (text_id, text_id.in_full))

    @functools.cached_property
    def _by_translation(self) -> dict[str, dict[str, None]]:
        found: dict[str, dict[str, None]] = {}
        for entry in self._entries:
            if entry.is_approved and not entry.is_approved_as_offered:
                found.setdefault(unicodedata.normalize("NFC", entry.translation), {})[entry.source] = None
        return found

    def sources_translated_as(self, translation: str) -> list[str]:
        """Return the sources that this composed translation was made for."""
        return list(self._by_translation.get(translation, ()))

    def was_approved(self, source: str, translation: str) -> bool:
        return (source, translation) in self._approved


def _digits(text: str) -> str:
    return "".join(str(unicodedata.decimal(character)) for character in text if character.isdecimal())
