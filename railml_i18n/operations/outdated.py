"""Translations that an edit of a merged document has left behind. Merging and checking share the search."""

from collections.abc import Iterator
from typing import NamedTuple

from ..catalogs.lookup import Lookup, outdated_warning, unapproved_warning
from ..diagnostics import Diagnostic, quoted
from ..document.nodes import Member
from ..document.reader import Document
from ..document.series import Series
from ..model import without_layout


class Outdated(NamedTuple):
    """One field of one entry. It is only ever removed where the catalog shows that its source has left."""

    member: Member
    place: int
    is_removable: bool
    warning: Diagnostic


def find_outdated(read: Document, lookup: Lookup) -> list[Outdated]:
    language, made_for, departed = lookup.catalog.language, dict(lookup.outdated), lookup.departed()
    found: list[Outdated] = []
    for series in read.series:
        if series.language == language:
            found += _turned_sources(series, departed, read.name)
        if not series.others:
            continue
        for index, member in enumerate(series.others.get(language, ())):
            if member is None:
                continue
            texts = series.texts_at(index)
            for place, value in enumerate(member.values):
                text = texts[place] if texts else None
                has_departed = without_layout(value) in departed
                if text is not None and text in made_for:
                    # Two sources may share a translation, so a text that the catalog has never seen gets the doubt.
                    is_sure = has_departed or made_for[text] == value or text not in lookup.unknown
                    found.append(
                        Outdated(
                            member, place, is_sure, outdated_warning(text, language, made_for[text], read.name, is_sure)
                        )
                    )
                elif text is not None and text in lookup.unapproved:
                    is_sure = lookup.unapproved[text]
                    found.append(
                        Outdated(member, place, is_sure, unapproved_warning(text, language, read.name, is_sure))
                    )
                elif text is None and value and (has_departed or _has_moved_up(series, place, value, lookup)):
                    message = (
                        f"{quoted(value)} ({language}) is outdated: its source is gone; remove it with merge --prune"
                    )
                    found.append(
                        Outdated(
                            member, place, True, Diagnostic("warning", "outdated", message, read.name, member.line)
                        )
                    )
    return found


def _has_moved_up(series: Series, place: int, value: str, lookup: Lookup) -> bool:
    """Tell whether a surplus translation is that of a text which now stands earlier in the series."""
    return any(lookup.approved.get(text) == value for text in series.texts[place :: len(series.form.fields)] if text)


def _turned_sources(series: Series, departed: dict[str, set[str]], file: str) -> Iterator[Outdated]:
    """Yield the translations that are left without their source.

    Once a series' source is deleted, its translation looks like a source. That may be meant, so it stays.
    """
    for index, member in enumerate(series.sources):
        for place, text in enumerate(series.texts_at(index)):
            if text and not member.is_head and text.key in departed.get(text.source, ()):
                message = (
                    f"{quoted(text.source)} ({series.language}) is outdated: it translates a text that is gone; "
                    "delete it from the document, or its obsolete entry if it is now the source"
                )
                yield Outdated(
                    member, place, False, Diagnostic("warning", "outdated", message, file, text.line, text.key)
                )
