"""Applying edits while every other byte is copied from the original."""

import codecs
import zlib
from collections.abc import Iterator, Sequence

from ..model import Progress
from ..storage.files import CHUNK, changed_meanwhile, os_errors
from ..storage.source import Source
from .markup import Edit


def splice(source: Source, edits: Sequence[Edit], progress: Progress | None = None) -> Iterator[bytes]:
    """The new document, in pieces. It ends in an error if the file is no longer the one that was scanned."""
    original = _Original(source) if source.raw is source.utf8 else _Transcoded(source)
    encode = source.encoding.encode
    position = reported = 0
    for edit in (*edits, Edit(source.size, source.size, "")):
        while position < edit.start:
            length = min(edit.start - position, CHUNK)
            yield original.take(length)
            position += length
            if progress and position - reported >= CHUNK:
                reported = position
                progress("Writing", position, source.size)
        if edit.end > position:
            original.take(edit.end - position)
            position = edit.end
        yield encode(edit.markup)
    original.finish()
    source.check_unchanged()


class _Original:
    """Hands out the original bytes, for lengths that count UTF-8."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.checksum = 0
        source.raw.seek(0)

    def take(self, length: int) -> bytes:
        data = self.read(length)
        if len(data) < length:
            raise changed_meanwhile(self.source.name)
        return data

    def read(self, length: int) -> bytes:
        try:
            data = self.source.raw.read(length)
        except OSError:
            with os_errors("read", self.source.name):
                raise
        self.checksum = zlib.crc32(data, self.checksum)
        return data

    def finish(self) -> None:
        if self.read(1) or self.checksum != self.source.checksum:
            raise changed_meanwhile(self.source.name)


class _Transcoded(_Original):
    """Encoding the text again would not do: some code pages have two spellings for one character."""

    def __init__(self, source: Source) -> None:
        super().__init__(source)
        source.utf8.seek(0)
        self.codec = source.encoding.codec
        self.decoder = codecs.getincrementaldecoder("utf-8")()

    def take(self, length: int) -> bytes:
        text = self.decoder.decode(self.source.utf8.read(length))
        data = self.read(len(text.encode(self.codec, "replace")))
        # The length is right but for the rare character whose two spellings differ in length; those are longer.
        while (decoded := self._decode(data)) != text:
            more = self.read(max(len(text) - len(decoded), 1)) if text.startswith(decoded) else b""
            if not more or len(data) > 4 * len(text):
                raise changed_meanwhile(self.source.name)
            data += more
        return data

    def _decode(self, data: bytes) -> str:
        return codecs.getincrementaldecoder(self.codec)("replace").decode(data)
