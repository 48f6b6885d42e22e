"""Telling encodings apart, for documents, catalogs and tables alike."""

import codecs
import re
from collections.abc import Mapping

# UTF-32 comes first: its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_ALIASES = {
    "windows-31j": "cp932",
    "x-sjis": "cp932",
    "windows-874": "cp874",
    "windows-949": "cp949",
    "unicode": "utf-16",
}
_LEGACY = ("iso8859", "cp", "koi8", "mac", "shift_jis", "euc", "gb", "big5", "ascii", "tis", "johab")

_WESTERN = "af br ca co da de en es eu fi fo fr fur fy ga gd gl gsw id is it lb ms nb nds nl nn no oc pt rm sq sv sw wa"
_ALIKE_IN_OTHER_CODE_PAGES = "áâäçéëíîóôöúüß\xa0’‘“”„«»–—…°·´€§©®"
# The letters of each language whose bytes are other letters in the code pages of central Europe or Turkey.
_OWN_LETTERS = {
    **dict.fromkeys(("fr", "br", "wa", "lb", "oc", "co", "fur", "rm", "it", "ca", "gd"), "àèêìïòùûÿæœ"),
    **dict.fromkeys(("nl", "af", "fy"), "àèêïòû"),
    **dict.fromkeys(("da", "nb", "nn", "no", "sv", "fi"), "àèêòåæø"),
    **dict.fromkeys(("es", "gl", "eu"), "àèïòñ¡¿ºª"),
    **dict.fromkeys(("is", "fo"), "æðøýþ"),
    "pt": "àãêõºª",
}
# Bytes that Western text hardly has in Windows-1252, but has in Mac Roman, the DOS pages, Latin-9 or GBK.
_UNLIKE_WINDOWS_1252 = (
    rb"[\x81\x83\x87-\x8a\x8d-\x90\x9a\x9d-\x9f\xa4\xa6\xa8\xaf\xb8]|"
    rb"[\xc0-\xfe]{6}|[A-Za-z][\x82\x84\x85\x94\xbc-\xbe][a-z]"
)


def unicode_form(head: bytes) -> tuple[str, int] | None:
    """Return the Unicode encoding that a file's first bytes prove, and the length of its byte order mark."""
    for mark, codec in _MARKS:
        if head.startswith(mark):
            return codec, len(mark)
    zeros = tuple(byte == 0 for byte in head[:4])
    if zeros == (False, True, False, True):
        return "utf-16-le", 0
    if zeros == (True, False, True, False):
        return "utf-16-be", 0
    return None


def begins_as_xml(head: bytes) -> bool:
    """Tell whether a file in any encoding starts as XML.

    Marks, the zeros of wide encodings and blank lines are passed over.
    """
    return head.lstrip(b"\xef\xbb\xbf\xfe\xff\0 \t\r\n").startswith(b"<")


def codec_for(label: str) -> str | None:
    """Return Python's name for a character set. Stateful ones, and codecs that are no character set, give None."""
    try:
        name = codecs.lookup(_ALIASES.get(label.lower(), label)).name
    except (LookupError, ValueError):
        return None
    return name if name.startswith(("utf-8", "utf-16", "utf-32", *_LEGACY)) else None


def is_surely_utf8(text: str) -> bool:
    """Tell whether this result of decoding as UTF-8 is more than a chance reading of a legacy encoding."""
    if text.isascii():
        return False
    if re.search("[^\x00-\u07ff]|[ -~][\xa0-\u017f]|[\xa0-\u017f][ -~]", text):
        return True
    return len(text) - len(text.encode("ascii", "ignore")) >= 4


def line_of(error: UnicodeDecodeError, codec: str) -> int:
    return error.object[: error.start].decode(codec, "replace").count("\n") + 1


def is_western(language: str | None) -> bool:
    """Tell whether Windows-1252 is a code page for this language. One that is not known may be."""
    return not language or language.partition("-")[0] in _WESTERN.split()


def fits_windows_1252(columns: Mapping[str, str]) -> bool:
    """Tell whether texts that were read as Windows-1252, given by their language, have the letters to expect.

    "Gdañsk" does not: in Windows-1250 that byte is an ń, and ñ belongs to none of the file's languages.
    """
    own_letters = (_OWN_LETTERS.get(language.partition("-")[0], "") for language in columns)
    expected = set(_ALIKE_IN_OTHER_CODE_PAGES + "".join(own_letters))
    return all(
        text.isascii() or (is_western(language) and {sign for sign in text.lower() if not sign.isascii()} <= expected)
        for language, text in columns.items()
    )


def as_windows_1252(data: bytes, language: str | None) -> str | None:
    """Read unlabelled bytes that are not UTF-8, but only where the language and the bytes leave little doubt."""
    if not is_western(language):
        return None
    partly_utf8 = re.search(rb"[\xc2-\xc5][\x80-\xbf]|\xe2[\x80-\x82][\x80-\xbf]", data)
    return None if partly_utf8 or re.search(_UNLIKE_WINDOWS_1252, data) else data.decode("cp1252")
