"""Writing TMX 1.4, the exchange format of translation memories."""

from collections.abc import Hashable, Iterable, Iterator
from importlib.metadata import version
from typing import IO

from ...catalogs.catalog import Catalog, Entry
from ...catalogs.notes import identifying_lines
from ...languages import canonical_tag
from ...model import UNDETERMINED
from ...storage.safe_xml import escape_content, quote_attribute
from ..rows import fit_for_xml

CREATOR = 'creationtool="railml-i18n"'
NOTES_PROPERTY = "x-railml-notes"


def write(catalogs: Iterable[Catalog], stream: IO[bytes], source_language: str) -> int:
    """Write each approved pair once, and return their number. An obsolete entry counts if its text has no live one."""
    units: dict[Hashable, tuple[Entry, dict[str, str]]] = {}
    written: dict[Hashable, set[str]] = {}
    for catalog in catalogs:
        language, live = catalog.language, {entry.text_id for entry in catalog.live}
        for entry in catalog.entries:
            if entry.is_approved and not (entry.is_obsolete and entry.text_id in live):
                known = written.setdefault((entry.text_id, language), set())
                if entry.translation not in known:
                    units.setdefault((entry.text_id, len(known)), (entry, {}))[1][language] = entry.translation
                    known.add(entry.translation)
    stream.writelines(f"{line}\n".encode() for line in _lines(list(units.values()), source_language))
    return len(units)


def _lines(units: list[tuple[Entry, dict[str, str]]], source_language: str) -> Iterator[str]:
    yield '<?xml version="1.0" encoding="UTF-8"?>\n<tmx version="1.4">'
    yield (
        f'  <header {CREATOR} creationtoolversion="{version("railml-i18n")}" segtype="paragraph" o-tmf="PO" '
        f'adminlang="en" srclang="{source_language}" datatype="plaintext"/>\n  <body>'
    )
    for entry, translations in units:
        language = canonical_tag(entry.context.language) or UNDETERMINED
        yield f'    <tu tuid={quote_attribute(fit_for_xml(entry.key))} srclang="{language}">'
        notes = "\n".join(identifying_lines(entry.notes))
        yield f'      <prop type="{NOTES_PROPERTY}">{escape_content(fit_for_xml(notes))}</prop>'
        for tag, text in {language: entry.source, **translations}.items():
            yield f'      <tuv xml:lang="{tag}"><seg>{escape_content(fit_for_xml(text))}</seg></tuv>'
        yield "    </tu>"
    yield "  </body>\n</tmx>"
