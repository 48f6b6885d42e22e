"""A translator's copy of a catalog, read as rows. The `Origin` notes show what was changed in it."""

from ..catalogs.approval.edits import is_edited
from ..catalogs.catalog import Entry, Status
from ..catalogs.origin import APPROVED_STATES, FUZZY_STATES, LEFT_EMPTY
from ..diagnostics import Diagnostic, option
from ..languages import canonical_tag
from ..po import header
from ..po.reader import parse_catalog
from .input_file import InputFile
from .rows import CopiedEntry, Row


def read(file: InputFile, _language: str | None, _encoding: str | None, diagnostics: list[Diagnostic]) -> list[Row]:
    catalog = parse_catalog(file.data, file.name)
    diagnostics += catalog.diagnostics
    if catalog.has_lost_notes:
        message = "this file has lost its Origin notes, so each translation in it is taken as typed into an empty entry"
        diagnostics.append(Diagnostic("note", "no-notes", message, file.name))
    elif unnoted := [
        entry for entry in catalog.entries if entry.is_obsolete and entry.translation and is_edited(entry)
    ]:
        memory = option("extract --memory", "extract(memory=...)")
        message = (
            f"obsolete entries are not imported, and {len(unnoted):,} of them may have been translated in this copy; "
            f"if the document has their texts, give this file to {memory}"
        )
        diagnostics.append(Diagnostic("warning", "not-read", message, file.name, unnoted[0].line))
    seen: dict[str, set[str]] = {}
    for entry in catalog.entries:
        if entry.origin and (ids := entry.origin.known_ids):
            seen.setdefault(entry.source, set()).update(ids)
    language = canonical_tag(header.field(catalog, "Language")) or ""
    return [_row(entry, language, frozenset(seen.get(entry.source, ()))) for entry in catalog.live]


def _row(entry: Entry, language: str, seen: frozenset[str]) -> Row:
    origin = entry.origin or LEFT_EMPTY
    status: Status = (
        "translated" if origin.state in APPROVED_STATES else "fuzzy" if origin.state in FUZZY_STATES else "missing"
    )
    # Without a note, a fuzzy text that has a previous msgid is a tool's guess, and no work of the translator.
    is_guess = status == "missing" and entry.is_fuzzy and entry.previous_source is not None
    copy = CopiedEntry(status, origin.checksum, seen, is_edited(entry) and not is_guess)
    translation, comment = "" if is_guess else entry.translation, "\n".join(entry.comments)
    return Row(
        entry.key,
        entry.source,
        translation,
        entry.status,
        entry.notes,
        comment,
        entry.line,
        language=language,
        copy=copy,
    )
