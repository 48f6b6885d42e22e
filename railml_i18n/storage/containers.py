"""Documents inside gzip and ZIP files (`.railmlx` is a ZIP)."""

import contextlib
import copy
import gzip
import shutil
import zipfile
from collections.abc import Iterator
from pathlib import PurePath
from typing import IO

from ..diagnostics import Diagnostic, RailmlI18nError, quoted
from .archives import archive_errors, check_expansion, check_zip
from .charsets import begins_as_xml
from .files import chunks

_LEVEL = 6


def unpack_gzip(packed: IO[bytes], size: int, into: IO[bytes], file: str) -> None:
    with archive_errors(file), gzip.GzipFile(fileobj=packed, mode="rb") as stream:
        for chunk in chunks(stream):
            check_expansion(into.tell() + len(chunk), size, file)
            into.write(chunk)


def unpack_zip(packed: IO[bytes], size: int, into: IO[bytes], file: str) -> list[Diagnostic]:
    with archive_errors(file), zipfile.ZipFile(packed) as archive:
        check_zip(archive, size, file)
        document, *others = _documents(archive, file)
        with archive.open(document) as stream:
            shutil.copyfileobj(stream, into)
    return [
        Diagnostic("note", "archive-member", f"{quoted(other.filename)} is not read, only the first document", file)
        for other in others
    ]


def _documents(archive: zipfile.ZipFile, file: str) -> list[zipfile.ZipInfo]:
    """Return the members that may be the document, the one to read first."""
    files = [m for m in archive.infolist() if m.filename and not m.is_dir() and "__MACOSX/" not in m.filename]
    if not files:
        raise RailmlI18nError("bad-archive", "the archive contains no file", file)

    def is_xml(member: zipfile.ZipInfo) -> bool:
        with archive.open(member) as stream:
            head = stream.read(256)
        return begins_as_xml(head) and not member.filename.lower().endswith((".svg", ".xsd", ".html"))

    return list(filter(is_xml, files)) or files[:1]


@contextlib.contextmanager
def packing_gzip(output: IO[bytes]) -> Iterator[gzip.GzipFile]:
    # No name and no time, so that the same document always gives the same bytes.
    with gzip.GzipFile("", "wb", _LEVEL, output, mtime=0) as stream:
        yield stream


@contextlib.contextmanager
def packing_zip(output: IO[bytes], original: IO[bytes] | None, size: int, file: str) -> Iterator[IO[bytes]]:
    """Yield a stream for the new document of a ZIP file, which keeps every other member of `original` as it was."""
    is_large = size > zipfile.ZIP64_LIMIT // 4
    with archive_errors(file), zipfile.ZipFile(output, "w") as new:
        if original is None:
            name = PurePath(file).name.removesuffix(".gz").strip("<>")
            info = zipfile.ZipInfo(PurePath(name).stem + ".xml")
            info.compress_type = zipfile.ZIP_DEFLATED
            with new.open(info, "w", force_zip64=is_large) as stream:
                yield stream
            return
        with zipfile.ZipFile(original) as old:
            new.comment = old.comment
            document = _documents(old, file)[0]
            for member in old.infolist():
                with new.open(copy.copy(member), "w", force_zip64=is_large and member is document) as stream:
                    if member is document:
                        yield stream
                    else:
                        with old.open(member) as content:
                            shutil.copyfileobj(content, stream)
