"""One open XML file, whatever it came in: a path, bytes or a stream, packed or not, in any encoding."""

import contextlib
import io
import os
import zlib
from collections.abc import Iterator
from pathlib import Path
from typing import IO, Literal

from ..diagnostics import Diagnostic, RailmlI18nError
from ..model import XML_SPACE
from .encoding import Encoding
from .files import Fingerprint, StrPath, changed_meanwhile, chunks, fingerprint, os_errors, scratch_file

DocumentInput = StrPath | bytes | IO[bytes]
Container = Literal["xml", "gzip", "zip"]

_HEAD = 1 << 16


class XmlFile:
    """Three views of a document, which are one and the same file for plain UTF-8.

    `packed` is what the user gave, `raw` the XML in its own encoding, and `utf8` the XML as UTF-8. All
    positions count bytes of `utf8`. The views that differ from `packed` live in temporary files.
    """

    def __init__(self, document: DocumentInput, name: str | None = None) -> None:
        require_input(document, "document")
        self._files = contextlib.ExitStack()
        self.checksum = 0
        """Of `raw`, as it was when it was scanned or transcoded."""
        self.diagnostics: list[Diagnostic] = []
        self.path: Path | None = None
        self.seen: Fingerprint = None
        self.name = name or _name_of(document)
        with self._files, os_errors("read", self.name):
            self.packed = self._open(document)
            self.container: Container = "xml"
            self.raw = self._unpack()
            self.encoding = Encoding(_head(self.raw), self.name)
            self.utf8 = self.raw if self.encoding.codec == "utf-8" else self._transcode()
            self.size = self.utf8.seek(0, os.SEEK_END)
            head = _head(self.utf8)
            # Editors leave blank lines before the declaration, where XML allows nothing.
            self.start = len(head) - len(head.removeprefix(b"\xef\xbb\xbf").lstrip(XML_SPACE.encode()))
            self.lines_before = len((head[: self.start] + b"<").splitlines()) - 1
            self._files = self._files.pop_all()

    def __enter__(self) -> "XmlFile":
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        self._files.close()

    def pieces(self) -> Iterator[bytes]:
        """Yield the XML as UTF-8, from `start` on."""
        skip = self.start
        self.utf8.seek(0)
        with os_errors("read", self.name):
            for piece in self._summed_raw() if self.utf8 is self.raw else chunks(self.utf8):
                yield piece[skip:]
                skip = 0

    def _summed_raw(self) -> Iterator[bytes]:
        self.checksum = 0
        self.raw.seek(0)
        for chunk in chunks(self.raw):
            self.checksum = zlib.crc32(chunk, self.checksum)
            yield chunk

    def check_unchanged(self) -> None:
        if self.path and fingerprint(self.path) != self.seen:
            raise changed_meanwhile(self.name)

    def check_encoding(self) -> None:
        """Raise if the bytes contradict the encoding: expat would only call them an invalid token."""
        self.raw.seek(0)
        for _ in self.encoding.decode(chunks(self.raw)):
            pass

    def _open(self, document: DocumentInput) -> IO[bytes]:
        if isinstance(document, bytes | bytearray | memoryview):
            return io.BytesIO(document)
        if isinstance(document, str | os.PathLike):
            path = Path(document)
            seen = fingerprint(path)
            document = self._files.enter_context(path.open("rb"))
            if path.is_file():
                self.path, self.seen = path, seen
                return document
        copy = self._files.enter_context(scratch_file())
        for chunk in chunks(document):
            copy.write(chunk)
        return copy

    def _unpack(self) -> IO[bytes]:
        magic = _head(self.packed)[:4]
        if not magic.startswith((b"\x1f\x8b", b"PK\x03\x04", b"PK\x05\x06")):
            return self.packed
        from . import containers

        size = self.packed.seek(0, os.SEEK_END)
        self.packed.seek(0)
        raw = self._files.enter_context(scratch_file())
        if magic.startswith(b"PK"):
            self.container = "zip"
            self.diagnostics += containers.unpack_zip(self.packed, size, raw, self.name)
        else:
            self.container = "gzip"
            containers.unpack_gzip(self.packed, size, raw, self.name)
        return raw

    def _transcode(self) -> IO[bytes]:
        utf8 = self._files.enter_context(scratch_file(self.raw.seek(0, os.SEEK_END)))
        for text in self.encoding.decode(self._summed_raw()):
            utf8.write(text.encode())
        return utf8


def _head(stream: IO[bytes]) -> bytes:
    stream.seek(0)
    return stream.read(_HEAD)


def require_input(given: object, what: str) -> None:
    """Refuse anything but a path, bytes or a binary stream."""
    if isinstance(given, str | os.PathLike | bytes | bytearray | memoryview):
        return
    if not hasattr(given, "read"):
        message = f"the {what} must be a path, bytes or a binary stream, not {type(given).__name__}"
        raise RailmlI18nError("usage", message)
    try:
        is_text = isinstance(given.read(0), str)
    except (OSError, ValueError) as error:
        raise RailmlI18nError("usage", f"the stream of the {what} cannot be read: {error}") from error
    if is_text:
        raise RailmlI18nError("usage", f"open the {what} in binary mode, so that its bytes can be kept")


def _name_of(document: DocumentInput) -> str:
    if isinstance(document, str | os.PathLike):
        name = os.fspath(document)
        if name.lstrip().startswith("<") and name.rstrip().endswith(">"):
            raise RailmlI18nError("usage", "a string is taken as a path; pass XML itself as bytes")
        return name
    given = getattr(document, "name", None)
    return given if isinstance(given, str) else "<document>"


class _Remembered(bytes):
    name = ""


def rereadable(document: DocumentInput) -> DocumentInput:
    """Return a document that can be read more than once, which a stream or a pipe cannot."""
    if isinstance(document, bytes) or (isinstance(document, str | os.PathLike) and Path(document).is_file()):
        return document
    with XmlFile(document) as xml_file:
        xml_file.packed.seek(0)
        remembered = _Remembered(xml_file.packed.read())
        remembered.name = xml_file.name
    return remembered
