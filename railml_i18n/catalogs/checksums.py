"""The short checksums that stand for texts in notes and in exported files. They are stored, so they never change."""

import zlib


def checksum_of(source: str, translation: str) -> str:
    """Return the checksum of a translation of this source. Whoever knows the source can take its part out again.

    It tells apart only the translations of one source. "Gleis 3" as "voie 5" has the checksum of "Gleis 2" as
    "voie 4", so whatever compares checksums across texts must compare the sources too.
    """
    return (crc(source) ^ crc(" " + translation)).to_bytes(4).hex()


def digest(text: str) -> str:
    return crc(text).to_bytes(4).hex()


def crc(text: str) -> int:
    return zlib.crc32((plain_lines(text) if "\r" in text else text).encode("utf-8", "replace"))


def plain_lines(text: str) -> str:
    """Turn every line break into a line feed, because spreadsheet programs rewrite them."""
    return text.replace("\r\n", "\n").replace("\r", "\n")
