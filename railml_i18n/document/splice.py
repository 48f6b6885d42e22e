"""Applying edits while every other byte is copied from the original."""

import codecs
import zlib
from collections.abc import Iterator, Sequence

from ..model import Progress
from ..storage.files import changed_meanwhile, os_errors
from ..storage.xml_file import XmlFile
from .markup import Edit

_BATCH = 1 << 17


def splice(xml_file: XmlFile, edits: Sequence[Edit], progress: Progress | None = None) -> Iterator[bytes]:
    """Yield the new document, in pieces. It ends in an error if the file is no longer the one that was scanned."""
    checksum = 0
    with os_errors("read", xml_file.name):
        for position, old, new in _batches(xml_file, edits):
            checksum = zlib.crc32(b"".join(old), checksum)
            yield b"".join(new)
            if progress:
                progress("Writing", position, xml_file.size)
        if xml_file.raw.read(1) or checksum != xml_file.checksum:
            raise changed_meanwhile(xml_file.name)
    xml_file.check_unchanged()


def _batches(xml_file: XmlFile, edits: Sequence[Edit]) -> Iterator[tuple[int, list[bytes], list[bytes]]]:
    """Yield positions, each with the bytes that were read since the last one and those to write."""
    xml_file.raw.seek(0)
    take = xml_file.raw.read if xml_file.raw is xml_file.utf8 else _Transcoded(xml_file).take
    encode = xml_file.encoding.encode
    old: list[bytes] = []
    new: list[bytes] = []
    position, limit = 0, _BATCH
    for start, end, markup in (*edits, (xml_file.size, xml_file.size, "")):
        while position < start:
            if position >= limit:
                yield position, old, new
                old, new, limit = [], [], position + _BATCH
            stop = start if start < limit else limit
            old.append(kept := take(stop - position))
            new.append(kept)
            position = stop
        if position < end:
            old.append(take(end - position))
            position = end
        new.append(encode(markup))
    yield position, old, new


class _Transcoded:
    """Hands out the original bytes, for lengths that count UTF-8.

    Encoding the text again would not do: some code pages have two spellings for one character.
    """

    def __init__(self, xml_file: XmlFile) -> None:
        xml_file.utf8.seek(0)
        self.xml_file, self.codec = xml_file, xml_file.encoding.codec
        self.from_utf8 = codecs.getincrementaldecoder("utf-8")()
        self.from_raw = codecs.getincrementaldecoder(self.codec)("replace")

    def take(self, length: int) -> bytes:
        text = self.from_utf8.decode(self.xml_file.utf8.read(length))
        data = self.xml_file.raw.read(len(text.encode(self.codec, "replace")))
        # The length is right but for the rare character whose two spellings differ in length; those are longer.
        while (decoded := self._decode(data)) != text:
            more = self.xml_file.raw.read(max(len(text) - len(decoded), 1)) if text.startswith(decoded) else b""
            if not more or len(data) > 4 * len(text):
                raise changed_meanwhile(self.xml_file.name)
            data += more
        return data

    def _decode(self, data: bytes) -> str:
        self.from_raw.reset()
        return self.from_raw.decode(data)
