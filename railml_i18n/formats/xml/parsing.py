"""Opening XLIFF, TMX and TBX files."""

import contextlib
import re
from xml.etree.ElementTree import Element
from xml.parsers import expat

from ...diagnostics import RailmlI18nError
from ...storage import charsets
from ...storage.files import with_reserve
from ...storage.safe_xml import Parser, Tree, split
from ...storage.xml_file import XmlFile

XML_LANG = "{http://www.w3.org/XML/1998/namespace}lang"

_NAMED_DTD = re.compile(rb"""<!DOCTYPE\s+(?:tmx|xliff|martif|tbx)\s+(?:SYSTEM|PUBLIC)(?:\s+(?:"[^"]*"|'[^']*'))+\s*>""")


def read_tree(data: bytes, file: str) -> Tree:
    if (proven := charsets.unicode_form(data)) and proven[1]:
        # An editor that saves in another Unicode form leaves the declaration; unlike a document, this is only read.
        with contextlib.suppress(UnicodeDecodeError):
            data = re.sub(r"\A(\s*)<\?xml\s[^>]*>", r"\1", data[proven[1] :].decode(proven[0])).encode()
    return _parse(_without_named_dtd(data), file)


def check_prolog(text: str, file: str) -> None:
    """Refuse the start of a file if it has a DOCTYPE that could change the meaning of the rest."""
    parser = Parser(file)
    with contextlib.suppress(expat.ExpatError):  # Damage in the header is no reason to lose the units.
        parser.feed(_without_named_dtd(text.lstrip().encode(errors="replace")))


def root_name(head: bytes) -> str:
    """Return the local name of an XML file's root element, or "" if it is not within these first bytes."""
    text = re.sub(rb"(?s)<!--.*?-->", b"", head.replace(b"\0", b""))
    root = re.search(rb"<(?:[\w.-]+:)?([A-Za-z_][\w.-]*)[\s/>]", text)
    return root[1].decode() if root else ""


def _without_named_dtd(data: bytes) -> bytes:
    """Take out a DOCTYPE that only names a standard's DTD.

    Many tools name the standard's DTD, which is not needed and is never fetched.
    """
    return _NAMED_DTD.sub(lambda doctype: b"\n" * doctype[0].count(b"\n"), data[:2000], count=1) + data[2000:]


@with_reserve
def _parse(data: bytes, file: str) -> Tree:
    with XmlFile(data, file) as xml_file:
        try:
            return Tree(Parser(file, xml_file.lines_before), xml_file.pieces())
        except RailmlI18nError:
            xml_file.check_encoding()
            raise


def local(element: Element) -> str:
    return split(element.tag)[1]


def children(element: Element, name: str) -> list[Element]:
    return [child for child in element if local(child) == name]
