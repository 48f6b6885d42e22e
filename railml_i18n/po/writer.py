"""Writing a catalog, so that version control can merge it.

A text keeps the lines that it was read in, and a new one is not wrapped. git sees a conflict only where neighbouring
lines change, and it lines up equal lines of different entries. So each line that a person edits stands next to one
that names its text: msgstr next to a msgid on a single line, and the flags next to the notes `Checksum` and `Origin`.
Then git cannot carry an approval or a rejection over to another text in silence. `Checksum` comes first and never
changes, so that a new `Origin` does not conflict with an entry that another branch inserts before it.
"""

import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from ..catalogs.catalog import Catalog, Entry
from ..catalogs.checksums import digest
from ..catalogs.notes import identifying_lines, limit_in, wrapped
from ..catalogs.origin import LEFT_EMPTY
from ..model import Key
from ..storage.files import Fingerprint
from ..storage.writing import Transaction
from .syntax import WAS

_BATCH = 2000
_WITHOUT_A_NOTE = (None, LEFT_EMPTY)

LineBreaks = Mapping[tuple[str, str], str]


class CatalogFile(NamedTuple):
    """The bytes of a catalog, ready to be written. `seen` is the state of the file that they replace."""

    path: Path
    seen: Fingerprint
    pieces: list[bytes]

    @classmethod
    def of(cls, catalog: Catalog) -> "CatalogFile":
        pieces = [text.replace("\n", catalog.line_end).encode() for text in _pieces_of(catalog)]
        return cls(Path(catalog.file), catalog.seen, pieces)

    def write(self, transaction: Transaction) -> None:
        transaction.expect(self.path, self.seen)
        with transaction.write(self.path) as stream:
            stream.writelines(self.pieces)


def write_catalog(catalog: Catalog, transaction: Transaction) -> None:
    CatalogFile.of(catalog).write(transaction)


def _pieces_of(catalog: Catalog) -> Iterator[str]:
    entries, layout, is_template = catalog.entries, catalog.layout, not catalog.language
    fields = "".join(f"{name}: {value}\n" for name, value in catalog.header.items())
    yield _format(Entry(Key(), "", translation=fields, comments=catalog.header_comments), layout, is_template)
    for start in range(0, len(entries), _BATCH):
        yield "\n".join(["", *[_format(entry, layout, is_template) for entry in entries[start : start + _BATCH]]])


def _format(entry: Entry, layout: LineBreaks, is_template: bool) -> str:
    key, source, translation = entry.key, entry.source, entry.translation
    texts = key + source + translation
    # Most entries need no escapes and have no marks. Writing those directly saves a tenth of a first `extract`.
    is_plain = key and '"' not in texts and "\\" not in texts and texts.isprintable() and not entry.plural
    if is_plain and (not layout or layout.keys().isdisjoint(((key, key), (key, source), (key, translation)))):
        body = f'msgctxt "{key}"\nmsgid "{source}"\nmsgstr "{translation}"\n'
    else:
        body = _body(entry, layout)
    is_marked = entry.comments or entry.is_obsolete or entry.is_fuzzy or entry.flags or "Maximum" in entry.notes
    if is_marked or entry.previous_source is not None:
        return _comments(entry, layout, is_template) + (_prefixed("#~ ", body) if entry.is_obsolete else body)
    return _notes(entry, is_template) + body


def _body(entry: Entry, layout: LineBreaks) -> str:
    body = f"msgctxt {_spelled(entry, entry.key, layout)}\n" if entry.key else ""
    if entry.plural:
        body += f"msgid {_string(entry.source)}\nmsgid_plural {_string(entry.plural[0])}\n"
        return body + "".join(f"msgstr[{number}] {_string(form)}\n" for number, form in enumerate(entry.plural[1:]))
    source, translation = _spelled(entry, entry.source, layout, False), _spelled(entry, entry.translation, layout)
    return f"{body}msgid {source}\nmsgstr {translation}\n"


def _comments(entry: Entry, layout: LineBreaks, is_template: bool) -> str:
    text = "".join(map(_comment, entry.comments))
    if entry.is_obsolete:
        lines = identifying_lines(entry.notes)
        if entry.origin not in _WITHOUT_A_NOTE:
            lines += wrapped(str(entry.origin))
        text += "".join(_comment(WAS + line) for line in lines)
    else:
        text += _notes(entry, is_template)
    flags = ("fuzzy", *entry.flags) if entry.is_fuzzy else entry.flags
    if not entry.is_obsolete and (limit := limit_in(entry.notes)) and not any("max-length:" in flag for flag in flags):
        flags += (f"max-length:{limit}",)  # For Weblate. It only repeats a note, as other tools drop it.
    if flags:
        text += f"#, {', '.join(flags)}\n"
    if entry.previous_source is not None:
        # Poedit garbles the previous text where a previous msgctxt stands before it.
        previous = _spelled(entry, entry.previous_source, layout)
        text += _prefixed("#~| " if entry.is_obsolete else "#| ", f"msgid {previous}\n")
    return text


def _notes(entry: Entry, is_template: bool) -> str:
    notes = entry.notes.replace("\n", "\n#. ")
    # The template has no `Checksum`, so its absence shows that a tool has rebuilt a catalog from there.
    checksum = f"#. Checksum: {digest(entry.source)}\n" if entry.source and not is_template else ""
    origin = f"#. {entry.origin}\n" if entry.origin not in _WITHOUT_A_NOTE else ""
    return f"#. {notes}\n{checksum}{origin}" if notes else checksum + origin


def _spelled(entry: Entry, text: str, layout: LineBreaks, is_split: bool = True) -> str:
    return layout.get((entry.key, text)) or _string(text, is_split)


def _string(text: str, is_split: bool = True) -> str:
    if '"' not in text and "\\" not in text and text.isprintable():
        return f'"{text}"'
    import polib

    lines = [f'"{polib.escape(line)}"' for line in (re.findall(r"[^\n]*\n|[^\n]+", text) if is_split else [text])]
    return "\n".join(lines if len(lines) == 1 else ['""', *lines])


def _comment(text: str) -> str:
    # The space keeps gettext from joining the next line to a comment that ends in a backslash.
    return "".join(
        f"# {line}".rstrip() + (" \n" if line.endswith("\\") else "\n") for line in text.splitlines() or [""]
    )


def _prefixed(prefix: str, lines: str) -> str:
    return prefix + lines[:-1].replace("\n", "\n" + prefix) + "\n"
