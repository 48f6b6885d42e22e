"""Finding the folder of catalogs that each returned row was exported from."""

import functools
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from enum import IntEnum

from ..catalogs.catalog import Entry
from ..catalogs.checksums import digest
from ..catalogs.notes import parse_context
from ..catalogs.similar import SimilarTexts
from ..formats.rows import Row, stamp_in


class RowFit(IntEnum):
    """How well a folder knows a row."""

    NONE = 0
    ELEMENT = 1
    """It has the row's element with another text by now, or a similar text."""
    TEXT = 2
    EXACT = 3
    """It has the row's text under the row's key."""


class FolderIndex:
    """What a folder has, for judging rows. `entries` is called only if a row has to be judged by its content."""

    def __init__(self, name: str, entries: Callable[[], Iterable[Entry]], is_shared: bool = False) -> None:
        self.name, self._read_entries, self.is_shared = name, entries, is_shared

    @functools.cached_property
    def _entries(self) -> list[Entry]:
        return list(self._read_entries())

    @functools.cached_property
    def _by_key(self) -> dict[str, Entry]:
        return {entry.key: entry for entry in self._entries if not entry.is_obsolete}

    @functools.cached_property
    def _source_checksums(self) -> set[str]:
        return {digest(entry.source) for entry in self._entries}

    @functools.cached_property
    def _coded_elements(self) -> set[tuple[str, str]]:
        return {(entry.context.kind, entry.context.code) for entry in self._entries if entry.context.code}

    @functools.cached_property
    def _similar(self) -> SimilarTexts:
        return SimilarTexts(entry.source for entry in self._entries if not entry.is_obsolete and not entry.is_station)

    def fit(self, row: Row) -> RowFit:
        stamp, entry = stamp_in(row.context), self._by_key.get(row.key)
        source = stamp.source_digest if stamp and stamp.source_digest else digest(row.source)
        if entry and digest(entry.source) == source:
            return RowFit.EXACT
        if source in self._source_checksums:
            return RowFit.TEXT
        context = parse_context(row.context)
        has_key = (
            entry is not None and context.kind in ("", entry.context.kind) and context.code in ("", entry.context.code)
        )
        has_element = has_key or (context.kind, context.code) in self._coded_elements
        return RowFit.ELEMENT if has_element or self._similar.find(row.source) else RowFit.NONE


def homes_of(rows: Sequence[Row], folders: Sequence[FolderIndex]) -> dict[Row, list[FolderIndex]]:
    """Return for each row the folders that it may belong to: one, or none, or several that fit it equally well.

    A row's stamp names its folder. Files of earlier releases, and folders that were renamed, are judged by content.
    A shared folder may have adopted the one that a stamp names.
    """
    by_name = {digest(folder.name): folder for folder in folders}
    stamped = {row: stamp.folder_digest for row in rows if (stamp := stamp_in(row.context)) and stamp.folder_digest}
    homes: dict[Row, list[FolderIndex]] = {}
    if not by_name.keys().isdisjoint(stamped.values()):
        homes = {row: [by_name[name]] for row, name in stamped.items() if name in by_name}
        shared = [folder for folder in folders if folder.is_shared]
        for name in set(stamped.values()) - by_name.keys():
            own = [row for row in stamped if stamped[row] == name]
            homes |= dict.fromkeys(own, _best_fitting(own, shared))
    tables: dict[int, list[Row]] = {}
    for row in rows:
        tables.setdefault(row.table, []).append(row)
    for table in tables.values():
        if undecided := [row for row in table if row not in homes]:
            usual = Counter(folder for row in table for folder in homes.get(row, ()))
            best = [usual.most_common(1)[0][0]] if usual else _best_fitting(undecided, folders)
            homes |= {row: _home_of(row, best, folders) for row in undecided}
    return homes


def _best_fitting(rows: Sequence[Row], folders: Sequence[FolderIndex]) -> list[FolderIndex]:
    """Return the folders that know the most texts, and of those the ones that also have the most keys."""
    if len(folders) == 1:
        return list(folders)
    scores = {}
    for folder in folders:
        fits = Counter(map(folder.fit, rows))
        scores[folder] = (fits[RowFit.EXACT] + fits[RowFit.TEXT], fits[RowFit.EXACT], fits[RowFit.ELEMENT])
    return [folder for folder in folders if any(scores[folder]) and scores[folder] == max(scores.values())]


def _home_of(row: Row, homes_of_table: list[FolderIndex], folders: Sequence[FolderIndex]) -> list[FolderIndex]:
    """Return the folders for a row that names none.

    A row goes with its table, unless someone has pasted it in from another document's.
    """
    if len(folders) == 1:
        return homes_of_table
    knowing = [folder for folder in homes_of_table if folder.fit(row) >= RowFit.TEXT]
    return knowing or [folder for folder in folders if folder.fit(row) is RowFit.EXACT] or homes_of_table
