"""Writing a catalog: UTF-8 and unwrapped, so that one changed text is one changed line."""

import re
from collections.abc import Iterator
from pathlib import Path

from ..catalogs.catalog import Catalog, Entry
from ..catalogs.notes import identifying_lines
from ..storage.files import Transaction
from .syntax import WAS

_BATCH = 2000


def write_catalog(catalog: Catalog, transaction: Transaction) -> None:
    path = Path(catalog.file)
    transaction.expect(path, catalog.seen)
    fields = "".join(f"{name}: {value}\n" for name, value in catalog.header.items())
    header = Entry("", "", translation=fields, comments=catalog.header_comments)
    with transaction.write(path) as stream:
        for text in _batches([header, *catalog.entries]):
            stream.write((text if catalog.line_end == "\n" else text.replace("\n", catalog.line_end)).encode())


def _batches(entries: list[Entry]) -> Iterator[str]:
    for start in range(0, len(entries), _BATCH):
        yield "\n" * bool(start) + "\n".join(map(_format, entries[start : start + _BATCH]))


def _format(entry: Entry) -> str:
    text = "".join(map(_comment, entry.comments)) if entry.comments else ""
    if entry.is_obsolete:
        text += "".join(_comment(WAS + line) for line in identifying_lines(entry.notes))
    elif entry.notes:
        text += "#. " + entry.notes.replace("\n", "\n#. ") + "\n"
    if entry.is_fuzzy or entry.flags:
        text += "#, " + ", ".join(("fuzzy",) * entry.is_fuzzy + entry.flags) + "\n"
    if entry.previous_source is not None:
        previous = f"msgctxt {_string(entry.previous_key)}\n" if entry.previous_key else ""
        text += _prefixed("#~| " if entry.is_obsolete else "#| ", f"{previous}msgid {_string(entry.previous_source)}\n")

    body = f"msgctxt {_string(entry.key)}\n" if entry.key else ""
    if entry.plural:
        body += f"msgid {_string(entry.source)}\nmsgid_plural {_string(entry.plural[0])}\n"
        body += "".join(f"msgstr[{number}] {_string(form)}\n" for number, form in enumerate(entry.plural[1:]))
    else:
        body += f"msgid {_string(entry.source)}\nmsgstr {_string(entry.translation)}\n"
    return text + (_prefixed("#~ ", body) if entry.is_obsolete else body)


def _string(text: str) -> str:
    if '"' not in text and "\\" not in text and text.isprintable():
        return f'"{text}"'
    import polib

    lines = [f'"{polib.escape(line)}"' for line in re.findall(r"[^\n]*\n|[^\n]+", text)]
    return "\n".join(lines if len(lines) == 1 else ['""', *lines])


def _comment(text: str) -> str:
    # The space keeps gettext from joining the next line to a comment that ends in a backslash.
    return "".join(f"# {line}".rstrip() + " " * line.endswith("\\") + "\n" for line in text.splitlines() or [""])


def _prefixed(prefix: str, lines: str) -> str:
    return prefix + lines[:-1].replace("\n", "\n" + prefix) + "\n"
