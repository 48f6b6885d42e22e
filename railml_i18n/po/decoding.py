"""From a catalog's bytes to text. Editors often get the `charset` wrong, so the bytes count for more."""

import re
from typing import NamedTuple

from ..diagnostics import Diagnostic, RailmlI18nError, quoted
from ..storage import charsets

_HEADER = re.compile(rb'^[ \t]*msgid\s*""\s*msgstr((?:\s*"[^\r\n]*")+)', re.MULTILINE)


class Decoded(NamedTuple):
    text: str
    codec: str
    """The encoding of the bytes that octal and hexadecimal escapes stand for."""
    warning: Diagnostic | None = None


def decode_catalog(data: bytes, file: str, language: str) -> Decoded:
    if proven := charsets.unicode_form(data):
        codec, mark = proven
        return Decoded(_strictly(data[mark:], codec, codec.upper(), file), "utf-8")

    label = _declared_charset(data)
    declared = charsets.codec_for(label) if label else None
    legacy = declared if declared and declared != "ascii" and not declared.startswith("utf") else None

    def read_as(text: str, codec: str) -> Decoded:
        stated = f"declares charset {quoted(label)}" if label else "declares no charset"
        name = "UTF-8" if codec == "utf-8" else "Windows-1252"
        message = f"the catalog {stated} and was read as {name}; check its accented letters, and save it as UTF-8"
        return Decoded(text, codec, Diagnostic("warning", "charset", message, file, 1))

    try:
        text = data.decode()
    except UnicodeDecodeError:
        pass
    else:
        if not legacy:
            return Decoded(text, "utf-8")
        if charsets.is_surely_utf8(text):
            return read_as(text, "utf-8")

    if legacy and not (legacy.startswith("iso8859") and re.search(rb"[\x80-\x9f]", data)):
        return Decoded(_strictly(data, legacy, label, file), legacy)
    if legacy in (None, "iso8859-1", "iso8859-15") and (western := charsets.as_windows_1252(data, language)):
        return read_as(western, "cp1252")
    if legacy and (control := re.search(rb"[\x80-\x9f]", data)):
        raise _undecodable(control[0][0], label, file, data.count(b"\n", 0, control.start()) + 1)
    return Decoded(_strictly(data, "utf-8", "UTF-8", file), "utf-8")


def _declared_charset(data: bytes) -> str:
    header = _HEADER.search(data)
    label = re.search(rb"charset=\s*([\w.:-]+)", re.sub(rb'"\s*"', b"", header[1])) if header else None
    return label[1].decode() if label else ""


def _strictly(data: bytes, codec: str, label: str, file: str) -> str:
    try:
        return data.decode(codec)
    except UnicodeDecodeError as error:
        raise _undecodable(error.object[error.start], label, file, charsets.line_of(error, codec)) from error


def _undecodable(byte: int, label: str, file: str, line: int) -> RailmlI18nError:
    message = f"byte 0x{byte:02X} is not {label}; save the catalog as UTF-8, or put its real charset in Content-Type"
    return RailmlI18nError("encoding", message, file, line)
