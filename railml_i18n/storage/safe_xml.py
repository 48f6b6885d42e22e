"""An expat parser that never leaves the file, and the escaping that keeps text as text."""

import contextlib
from collections.abc import Collection, Iterable, Iterator
from typing import TYPE_CHECKING, NoReturn
from xml.parsers import expat

from ..diagnostics import RailmlI18nError
from . import limits

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element

# No namespace name can contain this character, so it splits expat's "uri local prefix" without doubt.
SEPARATOR = "\x01"
XSI = "http://www.w3.org/2001/XMLSchema-instance"


class Parser:
    """Parses UTF-8, whatever the declaration says. `lines_before` and `start` count the lines and bytes skipped."""

    def __init__(self, file: str, lines_before: int = 0, start: int = 0, encoding: str | None = "utf-8") -> None:
        self.file = file
        self.lines_before = lines_before
        self.start = self.fed = start
        self.expat = expat.ParserCreate(encoding, SEPARATOR, intern=None)  # Interning names costs more than it saves.
        self.expat.buffer_text = True
        if hasattr(self.expat, "SetReparseDeferralEnabled"):
            # Callers change handlers between pieces; the limit on markup bounds what deferral would save.
            self.expat.SetReparseDeferralEnabled(False)
        self.expat.StartDoctypeDeclHandler = self._doctype
        self.expat.EntityDeclHandler = lambda *_: self._refuse("entity declarations are refused")
        self.expat.AttlistDeclHandler = lambda *_: self._refuse("attribute declarations are refused")
        self.expat.NotStandaloneHandler = lambda: self._refuse("external DTD content is refused")

    @property
    def line(self) -> int:
        return self.expat.CurrentLineNumber + self.lines_before

    def here(self) -> tuple[int, int]:
        """Return the current event's offset in the file, and its line.

        expat's own count wraps at 32 bits on Windows.
        """
        behind = (self.fed - self.start - self.expat.CurrentByteIndex) & 0xFFFFFFFF
        return self.fed - behind, self.expat.CurrentLineNumber + self.lines_before

    def position(self) -> int:
        return self.here()[0]

    def feed(self, data: bytes) -> None:
        self.fed += len(data)
        self.expat.Parse(data)

    def skip(self, data: bytes) -> None:
        """Count the bytes and lines of whole elements, and do not parse them."""
        self.start += len(data)
        self.fed += len(data)
        self.lines_before += data.count(b"\n")
        if b"\r" in data:
            self.lines_before += data.count(b"\r") - data.count(b"\r\n")

    def check_pending(self) -> None:
        """Refuse a tag or comment that is too long.

        expat keeps an unfinished tag or comment in memory, so its size needs a bound.
        """
        if self.fed - self.position() > limits.MARKUP_BYTES:
            self.exceed(f"one tag or comment is longer than {limits.MARKUP_BYTES // limits.MIB} MiB")

    def exceed(self, what: str) -> NoReturn:
        raise RailmlI18nError("limit", f"{what}, which is the limit", self.file, self.line)

    def too_deep(self) -> NoReturn:
        self.exceed(f"elements are nested more than {limits.NESTING:,} deep")

    @contextlib.contextmanager
    def running(self) -> Iterator[None]:
        """Feed inside this block; at its end the document must be complete."""
        try:
            yield
            self.expat.Parse(b"", True)
        except expat.ExpatError as error:
            cause = expat.ErrorString(error.code)
            if cause == expat.errors.XML_ERROR_NO_MEMORY:
                raise MemoryError from error
            if cause in (expat.errors.XML_ERROR_NO_ELEMENTS, expat.errors.XML_ERROR_UNCLOSED_TOKEN):
                cause = "the file is empty or cut off"
            elif cause == expat.errors.XML_ERROR_INVALID_TOKEN:
                cause = "a character that cannot stand here, such as a bare & or <, or a control character"
            message = f"not well-formed XML: {cause} (column {error.offset + 1})"
            raise RailmlI18nError("malformed-xml", message, self.file, error.lineno + self.lines_before) from error

    def _doctype(self, _name: str, system_id: str | None, public_id: str | None, _subset: bool) -> None:
        if system_id or public_id:
            self._refuse("external DTD content is refused")

    def _refuse(self, what: str) -> NoReturn:
        raise RailmlI18nError("dtd", f"{what}; remove the DOCTYPE", self.file, self.line)


def clark(name: str) -> str:
    """Return one of expat's names as ElementTree writes it."""
    return "{" + name.replace(SEPARATOR, "}") if SEPARATOR in name else name


def split(tag: str) -> tuple[str, str]:
    """Return the namespace and the local part of a name that `clark` gave."""
    namespace, _, local = tag.rpartition("}")
    return namespace[1:], local


class Tree:
    """A whole document in memory, for XLIFF and TBX. Its elements know their lines."""

    def __init__(self, parser: Parser, pieces: Iterable[bytes]) -> None:
        from xml.etree.ElementTree import TreeBuilder

        builder = TreeBuilder()
        self.lines: dict[Element, int] = {}
        depth = 0

        def start(name: str, attributes: dict[str, str]) -> None:
            nonlocal depth
            depth += 1
            if depth > limits.NESTING:
                parser.too_deep()
            element = builder.start(clark(name), {clark(key): value for key, value in attributes.items()})
            self.lines[element] = parser.line

        def end(name: str) -> None:
            nonlocal depth
            depth -= 1
            builder.end(clark(name))

        parser.expat.StartElementHandler = start
        parser.expat.EndElementHandler = end
        parser.expat.CharacterDataHandler = builder.data
        with parser.running():
            for piece in pieces:
                parser.feed(piece)
                parser.check_pending()
        self.root = builder.close()


def elements(parser: Parser, pieces: Iterable[bytes], names: Collection[str]) -> Iterator["Element"]:
    """Yield the outermost elements of these names, one by one and without namespaces.

    Nothing else is kept in memory.
    """
    from xml.etree.ElementTree import Element

    done: list[Element] = []
    open_: list[Element] = []
    depth = 0

    def start(name: str, attributes: dict[str, str]) -> None:
        nonlocal depth
        depth += 1
        if depth > limits.NESTING:
            parser.too_deep()
        name = name.rpartition(SEPARATOR)[2]
        if open_ or name in names:
            element = Element(name, {key.rpartition(SEPARATOR)[2]: value for key, value in attributes.items()})
            if open_:
                open_[-1].append(element)
            open_.append(element)

    def end(_name: str) -> None:
        nonlocal depth
        depth -= 1
        if open_ and (element := open_.pop()) is not None and not open_:
            done.append(element)

    def content(text: str) -> None:
        if open_:
            open_[-1].text = (open_[-1].text or "") + text

    parser.expat.StartElementHandler = start
    parser.expat.EndElementHandler = end
    parser.expat.CharacterDataHandler = content
    with parser.running():
        for piece in pieces:
            parser.feed(piece)
            parser.check_pending()
            yield from done
            done.clear()


def escape_content(text: str) -> str:
    """Escape the content of an element. A literal carriage return would be read back as a line feed."""
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;").replace("\r", "&#13;")


def quote_attribute(text: str, quote: str = '"') -> str:
    """Escape an attribute's value, and put it in quotes.

    A literal line feed or tab in an attribute would be read back as a space.
    """
    text = escape_content(text).replace("\n", "&#10;").replace("\t", "&#9;")
    return quote + text.replace(quote, "&quot;" if quote == '"' else "&apos;") + quote
