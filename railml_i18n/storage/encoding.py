"""A document's encoding: finding it, checking the bytes against it, and writing new text in it."""

import codecs
import functools
import re
from collections.abc import Iterable, Iterator

from ..diagnostics import RailmlI18nError, quoted
from . import charsets

_DECLARATION = re.compile(r"\s*<\?xml\s[^>]*?encoding\s*=\s*[\"']([^\"']*)")
_BEYOND_PLAIN_ASCII = re.compile(r"[^\t-\[\]-}]")
_ALL_BUT_CONTROLS = bytes([*range(0x80), *range(0xA0, 0x100)])


class Encoding:
    """The encoding of one document, found from its first bytes."""

    def __init__(self, head: bytes, file: str) -> None:
        self.file = file
        proven, mark = charsets.unicode_form(head) or (None, 0)
        declaration = _DECLARATION.match(head[mark:].decode(proven or "latin-1", "replace"))
        self.label = declaration[1] if declaration else (proven or "utf-8").upper()
        declared = charsets.codec_for(self.label)
        if declared is None:
            raise self._error(f"the encoding {quoted(self.label)} is not supported; convert the file to UTF-8", 1)
        if declared == "utf-8-sig":
            declared = "utf-8"
        is_wide = declared.startswith(("utf-16", "utf-32"))
        if (proven and not proven.startswith(declared)) or (is_wide and not proven):
            actual = proven.upper() if proven else "in an 8-bit encoding, probably UTF-8"
            raise self._error(f"the file declares {self.label} but is {actual}; correct the declaration", 1)
        self.codec = proven or declared
        self._is_unicode = self.codec.startswith("utf")

    def decode(self, pieces: Iterable[bytes]) -> Iterator[str]:
        """Yield the text of the file, or an error where its bytes contradict the declaration."""
        decoder = codecs.getincrementaldecoder(self.codec)()
        detector = None if self._is_unicode else _Utf8Detector()
        line, fault = 1, None
        for piece in _with_end(pieces):
            if detector:
                detector.feed(piece)
            if fault:
                if not (detector and detector.is_possible):
                    break
                continue
            try:
                text = decoder.decode(piece, not piece)
            except UnicodeDecodeError as error:
                fault = self._undecodable(error, line)
                continue
            if fault := self._windows_characters(piece, line):
                continue
            line += text.count("\n")
            yield text
        if detector and detector.is_possible and detector.line:
            message = f'the file declares {self.label} but its bytes are UTF-8; declare encoding="UTF-8"'
            raise self._error(message, detector.line)
        if fault:
            raise fault

    def encode(self, markup: str) -> bytes:
        """Return new markup in this encoding; a character that it lacks becomes a character reference."""
        if self._is_unicode:
            return markup.encode(self.codec)
        return _BEYOND_PLAIN_ASCII.sub(lambda match: _spelled(match[0], self.codec), markup).encode(self.codec)

    def _undecodable(self, error: UnicodeDecodeError, line: int) -> RailmlI18nError:
        advice = "windows-1252" if self.codec in ("utf-8", "ascii") else "UTF-8"
        message = (
            f"byte 0x{error.object[error.start]:02X} is not {self.label}, the file's stated or default encoding; "
            f"declare the encoding it was saved in, such as {advice}"
        )
        return self._error(message, line + charsets.line_of(error, self.codec) - 1)

    def _windows_characters(self, piece: bytes, line: int) -> RailmlI18nError | None:
        controls = piece.translate(None, _ALL_BUT_CONTROLS) if self.codec.startswith("iso8859") else b""
        if not controls:
            return None
        message = (
            f"byte 0x{controls[0]:02X} is no character in {self.label}; the file was probably saved in a "
            "Windows code page, so declare that, such as windows-1252"
        )
        return self._error(message, line + piece.count(b"\n", 0, piece.index(controls[0])))

    def _error(self, message: str, line: int) -> RailmlI18nError:
        return RailmlI18nError("encoding", message, self.file, line)


class _Utf8Detector:
    """Watches for UTF-8 under a legacy label, which would decode without error into mojibake."""

    def __init__(self) -> None:
        self.is_possible = True
        self.line: int | None = None
        self._decoder = codecs.getincrementaldecoder("utf-8")()
        self._lines = 1

    def feed(self, piece: bytes) -> None:
        if not self.is_possible:
            return
        try:
            text = self._decoder.decode(piece, not piece)
        except UnicodeDecodeError:
            self.is_possible = False
            return
        if not self.line and charsets.is_surely_utf8(text):
            self.line = self._lines + re.split("[^\x00-\x7f]", text, maxsplit=1)[0].count("\n")
        self._lines += text.count("\n")


def _with_end(pieces: Iterable[bytes]) -> Iterator[bytes]:
    yield from pieces
    yield b""


@functools.lru_cache(maxsize=1 << 16)
def _spelled(character: str, codec: str) -> str:
    """Return the character itself where every reader will get it back, else a reference to it."""
    encoded = character.encode(codec, "ignore")
    # Readers disagree on these: Shift_JIS may show yen and overline, and Python composes Hangul that EUC-KR lacks.
    disputed = "\x80" <= character <= "\x9f" or len(encoded) > 4 or (character in "\\~" and "jis" in codec)
    return character if not disputed and encoded.decode(codec) == character else f"&#{ord(character)};"
