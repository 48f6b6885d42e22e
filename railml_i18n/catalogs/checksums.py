"""The short checksums that stand for texts in notes and in exported files. They are stored, so they never change."""

import zlib


def checksum_of(source: str, translation: str) -> str:
    """Return the checksum of a translation of this source. Whoever knows the source can take its part out again."""
    return f"{crc(source) ^ crc(' ' + translation):08x}"


def digest(text: str) -> str:
    return f"{crc(text):08x}"


def crc(text: str) -> int:
    return zlib.crc32(plain_lines(text).encode("utf-8", "replace"))


def plain_lines(text: str) -> str:
    """Turn every line break into a line feed, because spreadsheet programs rewrite them."""
    return text.replace("\r\n", "\n").replace("\r", "\n") if "\r" in text else text
