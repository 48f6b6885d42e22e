"""Reading a catalog as translators return it. What could put a wrong text on a display is an error."""

import contextlib
from collections.abc import Iterable
from dataclasses import replace
from itertools import islice, zip_longest
from operator import attrgetter
from pathlib import Path

from ..catalogs.approval.settle import apply_edits
from ..catalogs.catalog import Catalog, Entry
from ..catalogs.origin import CHECKSUM_NOTE
from ..catalogs.update.snapshot import Difference, difference_in_notes
from ..diagnostics import Diagnostic, RailmlI18nError, quoted
from ..model import forbidden_character, is_blank
from ..storage.files import fingerprint, os_errors, read_bytes, with_reserve
from .decoding import decode_catalog
from .folder import Folder
from .header import Choices, check_header, choices_of, has_earlier_format, parse_header, says_shared
from .syntax import parse_entries


@with_reserve
def read_catalog(path: Path, language: str, *, allow_forbidden: bool = False) -> Catalog:
    """Read a catalog as it stands in its file.

    `language` is what the file's name says, or empty. `allow_forbidden` is for commands that only report.
    """
    return _with_entries(*_decoded(path, language), allow_forbidden)


@with_reserve
def parse_catalog(data: bytes, file: str) -> Catalog:
    """Read a catalog from elsewhere, in whatever language its header says."""
    return _with_entries(*_text_of(data, Catalog(file, "")), allow_forbidden=True)


def _with_entries(catalog: Catalog, text: str, codec: str, allow_forbidden: bool) -> Catalog:
    file = catalog.file
    by_key: dict[str, Entry] = {}
    later: dict[tuple[str, str], Entry] = {}
    for entry in parse_entries(text, codec, file, catalog.layout):
        if not entry.is_obsolete:
            first = by_key.setdefault(entry.key, entry)
            if first.source != entry.source:
                first = later.setdefault((entry.key, entry.source), entry)
            if first is not entry:
                _absorb(first, entry, file)
                continue
        if entry.key or entry.source:
            catalog.entries.append(entry)
            _check_translation(entry, file, allow_forbidden)
        elif not entry.is_obsolete:
            _take_header(catalog, entry, text)
    catalog.is_shared |= _has_shared_keys(catalog.entries)
    if "Checksum:" not in text or not CHECKSUM_NOTE.search(text):  # The pattern is slow to search a whole template.
        catalog.is_earlier_format = has_earlier_format(catalog)
        catalog.has_lost_notes = not catalog.is_earlier_format and any(entry.translation for entry in catalog.live)
    return catalog


def read_with_edits(path: Path, language: str, *, allow_forbidden: bool = False) -> Catalog:
    """Read a catalog, and work out how its entries stand after what people have done to it."""
    catalog = read_catalog(path, language, allow_forbidden=allow_forbidden)
    apply_edits(catalog)
    return catalog


def read_header(path: Path) -> Catalog:
    """Read a catalog without its entries."""
    catalog, text, codec = _decoded(path, "", only_start=True)
    entries = parse_entries(text, codec, catalog.file, {})
    if (first := next(entries, None)) and not first.key and not first.source:
        _take_header(catalog, first, text)
        with contextlib.suppress(RailmlI18nError):  # Whoever reads the entries reports their faults.
            catalog.is_shared |= _has_shared_keys(entries)
    return catalog


def remembered_choices(folder: Folder) -> Choices:
    """Return the choices in the template's header, or where that is not kept or is broken, in a catalog's."""
    for path in (folder.template, *folder.paths.values()):
        try:
            if path.is_file() and (catalog := read_header(path)).header:
                return choices_of(catalog)
        except RailmlI18nError as error:
            if error.diagnostic.code == "catalog-format":
                raise
    return Choices()


def live_texts_in(folder: Folder) -> list[Entry]:
    """Return the template's entries, or where that is not kept or is broken, those of the catalogs."""
    with contextlib.suppress(RailmlI18nError):
        return read_catalog(folder.template, "").live
    entries: dict[tuple[str, str], Entry] = {}
    for path in folder.paths.values():
        with contextlib.suppress(RailmlI18nError):
            entries = {(entry.key, entry.source): entry for entry in read_catalog(path, "").live} | entries
    return list(entries.values())


def read_template(path: Path, entries: list[Entry]) -> tuple[Catalog, Difference]:
    """Return the template's header with these entries, and how they differ from its own.

    A template has nobody's work. So a broken one just differs, and under id keys it is read only up to the first
    difference.
    """
    template, difference = Catalog(str(path), "", seen=fingerprint(path)), Difference.TEXTS
    try:
        template, text, codec = _decoded(path, "")
        old = parse_entries(text, codec, template.file, {})
        if (first := next(old, None)) and not first.key and not first.source:
            _take_header(template, first, text)
            if choices_of(template).keys == "id":
                difference = _difference_between(old, entries)
            else:  # One more train can move the first use of a text.
                difference = _difference_between(*(sorted(own, key=attrgetter("key")) for own in (old, entries)))
    except RailmlI18nError as error:
        if error.diagnostic.code == "catalog-format":
            raise
    return replace(template, entries=entries), difference


def _difference_between(old: Iterable[Entry], new: Iterable[Entry]) -> Difference:
    difference = Difference.NONE
    for one, other in zip_longest(old, new):
        if not one or not other or (one.key, one.source) != (other.key, other.source):
            return Difference.TEXTS
        if one.notes != other.notes:
            difference = max(difference, difference_in_notes(one.key, one.notes, other.notes))
            if difference is Difference.TEXTS:
                break
    return difference


def _decoded(path: Path, language: str, only_start: bool = False) -> tuple[Catalog, str, str]:
    """Return a catalog without entries, its text with line feeds only, and the encoding of its escapes."""
    catalog = Catalog(str(path), language, seen=fingerprint(path))
    return _text_of(_start_of(path) if only_start else read_bytes(path), catalog)


def _text_of(data: bytes, catalog: Catalog) -> tuple[Catalog, str, str]:
    file = catalog.file
    text, codec, warning = decode_catalog(data, file, catalog.language)
    if warning:
        catalog.diagnostics.append(warning)
    if is_blank(text):
        message = "the catalog is an empty file; if it had translations, restore it before you run extract"
        catalog.diagnostics.append(Diagnostic("warning", "empty-catalog", message, file))
    if "\r" in text:
        catalog.line_end = "\r\n" if "\r\n" in text else "\n"
        text = text.replace("\r\n", "\n") if "\n" in text else text.replace("\r", "\n")
    return catalog, text, codec


def _start_of(path: Path) -> bytes:
    """Return a file up to its second key, so that the first entry is whole."""
    lines, keys = [], 0
    with os_errors("read", path), path.open("rb") as stream:
        while (line := stream.readline()) and (keys := keys + line.startswith(b"msgctxt ")) < 2:
            lines.append(line)
    return b"".join(lines)


def _take_header(catalog: Catalog, entry: Entry, text: str) -> None:
    catalog.header, catalog.header_comments = parse_header(entry.translation), entry.comments
    catalog.is_shared = says_shared(catalog)
    check_header(catalog, text)


def _has_shared_keys(entries: Iterable[Entry]) -> bool:
    """Tell that by the first entry, for a file whose header another tool has written, such as pybabel."""
    return any(entry.key.is_shared for entry in islice(entries, 1))


def _absorb(first: Entry, again: Entry, file: str) -> None:
    """Fold a duplicate entry into the first.

    Some platforms return an entry twice, which is harmless as long as there is only one translation.
    """
    if again.translation != first.translation or again.plural != first.plural:
        message = (
            f"{quoted(again.key or again.source) if again.key or again.source else 'the header'} is here a second "
            f"time with another translation (the first is on line {first.line}); delete the wrong one"
        )
        raise RailmlI18nError("duplicate-entry", message, file, again.line)
    first.is_fuzzy |= again.is_fuzzy
    first.comments += tuple(comment for comment in again.comments if comment not in first.comments)


def _check_translation(entry: Entry, file: str, allow_forbidden: bool) -> None:
    if not allow_forbidden and (character := forbidden_character(entry.translation)):
        message = f"the translation of {quoted(entry.key)} has the character {character}, which XML forbids; remove it"
        raise RailmlI18nError("forbidden-character", message, file, entry.line)
    if "#-#-#-#-#" in entry.translation and not entry.is_fuzzy and not is_blank(entry.source):
        message = f"the translation of {quoted(entry.key)} has msgcat's conflict markers; keep one of its versions"
        raise RailmlI18nError("malformed-po", message, file, entry.line)
