"""TMX 1.4, the exchange format of translation memories."""

from collections.abc import Hashable, Iterator, Mapping
from importlib.metadata import version
from typing import IO
from xml.etree.ElementTree import Element

from ..catalogs.catalog import Catalog, Entry
from ..catalogs.notes import identifying_lines
from ..diagnostics import RailmlI18nError
from ..languages import canonical_tag
from ..model import UNDETERMINED
from ..storage.safe_xml import escape_content, quote_attribute
from .lists import Line
from .rows import fit_for_xml
from .xml_files import XML_LANG, children, local, read_tree

CREATOR = 'creationtool="railml-i18n"'
_NOTES = "x-railml-notes"


def write(catalogs: Mapping[str, Catalog], stream: IO[bytes], source_language: str) -> int:
    """Each approved pair once, and how many there are. An obsolete entry counts where its text has no live one."""
    units: dict[Hashable, tuple[Entry, dict[str, str]]] = {}
    for language, catalog in catalogs.items():
        live = {entry.text_id for entry in catalog.live}
        said: dict[Hashable, dict[str, None]] = {}
        for entry in catalog.entries:
            if entry.is_approved and not (entry.is_obsolete and entry.text_id in live):
                known = said.setdefault(entry.text_id, {})
                if entry.translation not in known:
                    units.setdefault((entry.text_id, len(known)), (entry, {}))[1][language] = entry.translation
                    known[entry.translation] = None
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
        yield f'      <prop type="{_NOTES}">{escape_content(fit_for_xml(notes))}</prop>'
        for tag, text in {language: entry.source, **translations}.items():
            yield f'      <tuv xml:lang="{tag}"><seg>{escape_content(fit_for_xml(text))}</seg></tuv>'
        yield "    </tu>"
    yield "  </body>\n</tmx>"


def read(data: bytes, file: str) -> list[Line]:
    tree = read_tree(data, file)
    if local(tree.root) != "tmx":
        message = f"this is no translation memory: the root is <{local(tree.root)}>, not <tmx>"
        raise RailmlI18nError("bad-tmx", message, file, tree.lines[tree.root])
    lines = []
    for unit in (each for body in children(tree.root, "body") for each in children(body, "tu")):
        tagged = ((canonical_tag(each.get(XML_LANG) or each.get("lang", "")), each) for each in children(unit, "tuv"))
        texts = {tag: _text(segment) for tag, each in tagged if tag for segment in children(each, "seg")}
        notes = next((each.text for each in children(unit, "prop") if each.get("type") == _NOTES), None)
        lines.append(Line(texts, tree.lines[unit], key=unit.get("tuid", ""), notes=notes or ""))
    return lines


def _text(segment: Element) -> str:
    """Without the tags of the format that it came from."""
    inner = (_inline(child) + (child.tail or "") for child in segment)
    return (segment.text or "") + "".join(inner)


def _inline(element: Element) -> str:
    content = "".join(element.itertext())
    is_break = element.get("type") == "lb" or content.lower().startswith(("<br", "\\n", "\n"))
    return content if local(element) == "hi" else " " * is_break
