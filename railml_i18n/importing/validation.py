"""Sorting a file's rows into those that can be judged and those that are refused as damaged."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ..catalogs.catalog import Catalog, Entry
from ..catalogs.checksums import digest
from ..formats.rows import Row, stamp_in
from ..model import Key, is_blank
from .damage import damage_of, find_repeats, other_language, repair, tidy
from .doubts.doubt import Doubt
from .doubts.judging import doubts_in
from .doubts.slips import moved_cells
from .po_stamps import add_stamps
from .treatment import RowTreatment


class RefusedRow(NamedTuple):
    row: Row
    code: str
    cause: str


@dataclass(slots=True)
class ValidatedRows:
    usable: list[Row] = field(default_factory=list)
    needless: list[Row] = field(default_factory=list)
    refused: list[RefusedRow] = field(default_factory=list)
    doubts: list[Doubt] = field(default_factory=list)
    """Of usable rows."""


def validate_rows(rows: Sequence[Row], catalog: Catalog, choices: RowTreatment) -> ValidatedRows:
    found = ValidatedRows()
    by_key = {entry.key: entry for entry in catalog.live}
    in_language = []
    for row in rows:
        if not (language := other_language(row, catalog.language)):
            in_language.append(row)
        elif not is_blank(row.translation):
            found.refused.append(
                RefusedRow(row, "wrong-language", f"this row is for {language}, not {catalog.language}")
            )
    add_stamps(in_language, catalog)
    for row, entry in _with_exported_entries(in_language, catalog, by_key):
        repair(row, entry)
    needless, conflicting = find_repeats(in_language)
    moved = moved_cells([row for row in in_language if row.is_of_a_sheet])
    # Whoever trusts the rows may have swapped two translations on purpose, but no source.
    moved = {row: home for row, home in moved.items() if row.is_source_altered or not choices.trust_rows}
    for index, row in enumerate(in_language):
        tidy(row)
        if index in needless:
            found.needless.append(row)
        elif index in conflicting:
            cause = f"the rows {conflicting[index]} give this key different texts; keep only one of them"
            found.refused.append(RefusedRow(row, "repeated-key", cause))
        elif row in moved:
            cause = f"a cell of row {moved[row]} stands here; cells were shifted or sorted without their keys"
            found.refused.append(RefusedRow(row, "shifted", cause))
        elif refusal := _refusal(row, by_key):
            found.refused.append(refusal)
        elif row.key or row.comment:
            found.usable.append(row)
    if not choices.trust_rows:
        usable = set(found.usable)
        for doubt in doubts_in(in_language, moved, catalog.language, choices.other_languages):
            found.doubts.append(doubt._replace(rows=[row for row in doubt.rows if row in usable]))
    return found


def _refusal(row: Row, by_key: dict[Key, Entry]) -> RefusedRow | None:
    if problem := damage_of(row):
        return RefusedRow(row, "bad-text", problem)
    if row.stamp or is_blank(row.translation):
        return None
    if row.key not in by_key:
        return RefusedRow(row, "unknown-key", "the catalog has no such key" if row.key else "this row has no key")
    if stamp_in(row.context):
        return RefusedRow(
            row, "shifted", "its context is another row's; cells were shifted or sorted without their keys"
        )
    return None


def _with_exported_entries(
    rows: Sequence[Row], catalog: Catalog, by_key: dict[Key, Entry]
) -> Iterator[tuple[Row, Entry]]:
    """Yield each row with the entry to repair it by. The stamp gives back a key that a CAT tool has replaced."""
    keys: dict[str, Key] | None = None
    sources: dict[str, Entry] | None = None
    for row in rows:
        stamp = stamp_in(row.context)
        if stamp and not row.stamp and "/" not in row.key:
            keys = keys or {digest(entry.key): entry.key for entry in catalog.entries}
            row.key = keys.get(stamp.key_digest, row.key)
        entry = by_key.get(row.key)
        if stamp and stamp.source_digest and (entry is None or digest(entry.source) != stamp.source_digest):
            sources = sources or {digest(known.source): known for known in catalog.entries}
            entry = sources.get(stamp.source_digest)
        if entry:
            yield row, entry
