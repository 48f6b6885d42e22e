"""Giving the rows of a returned PO file the stamps that an export would have had."""

from collections.abc import Sequence

from ..catalogs.catalog import Catalog
from ..catalogs.checksums import checksum_of, digest
from ..formats.rows import Row, Stamp
from ..model import TextId

_NOT_KNOWN = "ffffffff"


def add_stamps(rows: Sequence[Row], catalog: Catalog) -> None:
    """A note has only a checksum of the translation that was replaced, so that is looked for in the catalog."""
    edited = {row.source for row in rows if row.copy and row.copy.is_edited}
    wordings = {(own.source, own.checksum): own.translation for own in catalog.entries if own.source in edited}
    _restore_notes([row for row in rows if row.copy and not row.context], catalog)
    for row in rows:
        if row.key and (copy := row.copy):
            if copy.status == "missing":
                exported: str | None = ""
            elif checksum_of(row.source, row.translation) == copy.checksum:
                exported = row.translation
            else:
                exported = wordings.get((row.source, copy.checksum))
            translation = _NOT_KNOWN if exported is None else digest(exported)
            stamp = Stamp(
                catalog.language, digest(row.key), copy.status[0], translation, False, digest(row.source), copy.seen
            )
            row.context = f"{row.context}\n{stamp}"


def _restore_notes(rows: Sequence[Row], catalog: Catalog) -> None:
    """Give rows that have lost their notes those of their text, where only one text has their source and field."""
    texts: dict[tuple[str, str], dict[TextId, str]] = {(row.source, row.key.path): {} for row in rows}
    for entry in catalog.live if rows else ():
        if (entry.source, entry.key.path) in texts:
            texts[entry.source, entry.key.path].setdefault(entry.text_id, entry.notes)
    for row in rows:
        if len(notes := texts[row.source, row.key.path]) == 1:
            (row.context,) = notes.values()
