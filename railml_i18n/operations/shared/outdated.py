"""Translations that an edit of a merged document has left behind. Merging and checking share the search."""

from collections.abc import Iterator
from typing import NamedTuple

from ...catalogs.queries.lookup import Lookup, how_to_prune, outdated_warning, unapproved_warning
from ...diagnostics import Diagnostic, quoted
from ...document.nodes import Member
from ...document.reader import Document
from ...document.series import Series
from ...model import Text, without_layout


class Outdated(NamedTuple):
    """One field of one entry. It is only ever removed where the catalog shows that its source has left."""

    member: Member
    field_index: int
    is_removable: bool
    warning: Diagnostic


def find_outdated(read: Document, lookup: Lookup) -> list[Outdated]:
    """Return the fields in the catalog's language that the document has, and should no longer have."""
    language, finder = lookup.catalog.language, _Finder(lookup, read.name)
    found: list[Outdated] = []
    for series in read.series:
        if series.language == language:
            found += _turned_sources(series, lookup, read.name)
        elif language in series.others:
            found += finder.outdated_in(series)
    return found


class _Finder:
    def __init__(self, lookup: Lookup, file: str) -> None:
        self._lookup, self._language, self._file = lookup, lookup.catalog.language, file
        self._made_for = dict(lookup.outdated)

    def outdated_in(self, series: Series) -> Iterator[Outdated]:
        for index, member in enumerate(series.others[self._language]):
            if member is None:
                continue
            texts = series.texts_at(index) or [None] * len(member.values)
            for field_index, text in enumerate(texts):
                found = self._beside(text, member, field_index) if text else self._surplus(series, member, field_index)
                if found:
                    yield found

    def _beside(self, text: Text, member: Member, field_index: int) -> Outdated | None:
        """Judge the translation that stands beside a source text."""
        lookup, value = self._lookup, member.values[field_index]
        if (made_for := self._made_for.get(text)) is not None:
            # Two sources may share a translation, so that of a text which the catalog has never seen may be right.
            has_departed = bool(lookup.departed_with(without_layout(value)))
            is_sure = has_departed or made_for == value or text not in lookup.unknown
            warning = outdated_warning(text, self._language, made_for, self._file, is_sure)
        elif text in lookup.unapproved_in_document:
            is_sure = lookup.unapproved_in_document[text]
            warning = unapproved_warning(text, self._language, self._file, is_sure)
        else:
            return None
        return Outdated(member, field_index, is_sure, warning)

    def _surplus(self, series: Series, member: Member, field_index: int) -> Outdated | None:
        """Judge a translation that has no source text beside it."""
        value = member.values[field_index]
        if value and (
            self._lookup.is_only_of_other_texts(without_layout(value))
            or _has_moved_up(series, field_index, value, self._lookup)
        ):
            message = f"{quoted(value)} ({self._language}) is outdated: its source is gone; {how_to_prune()}"
            return Outdated(
                member, field_index, True, Diagnostic("warning", "outdated", message, self._file, member.line)
            )
        return None


def _has_moved_up(series: Series, field_index: int, value: str, lookup: Lookup) -> bool:
    """Tell whether a surplus translation is that of a text which now stands earlier in the series."""
    return any(
        lookup.approved.get(text) == value for text in series.texts[field_index :: len(series.form.fields)] if text
    )


def _turned_sources(series: Series, lookup: Lookup, file: str) -> Iterator[Outdated]:
    """Yield the translations that are left without their source.

    Once a series' source is deleted, its translation looks like a source. That may be meant, so it stays.
    """
    for index, member in enumerate(series.sources):
        for field_index, text in enumerate(series.texts_at(index)):
            if text and not member.is_head and any(old.key == text.key for old in lookup.departed_with(text.source)):
                message = (
                    f"{quoted(text.source)} ({series.language}) is outdated: it translates a text that is gone; "
                    "delete it from the document, or its obsolete entry if it is now the source"
                )
                yield Outdated(
                    member, field_index, False, Diagnostic("warning", "outdated", message, file, text.line, text.key)
                )
