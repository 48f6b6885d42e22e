"""Unpacking within limits. Members are only ever read as streams: their names never become paths."""

import contextlib
import zipfile
import zlib
from collections.abc import Iterator

from ..diagnostics import RailmlI18nError
from . import limits


def check_expansion(unpacked: int, packed: int, file: str) -> None:
    allowed = min(max(limits.EXPANSION_ALWAYS_ALLOWED, packed * limits.EXPANSION_RATIO), limits.EXPANSION_BYTES)
    if unpacked > allowed:
        message = (
            f"the archive expands to more than {allowed // limits.MIB:,} MiB, the limit for its size; "
            "if you trust it, unpack it yourself"
        )
        raise RailmlI18nError("limit", message, file)


def check_zip(archive: zipfile.ZipFile, packed: int, file: str) -> None:
    """Refuse an archive that would unpack to too much.

    The declared sizes can be trusted: zipfile never reads a member past its own.
    """
    members = archive.infolist()
    check_expansion(sum(member.file_size for member in members), packed, file)
    if any(member.flag_bits & 1 for member in members):
        raise RailmlI18nError("bad-archive", "the archive is encrypted; unpack it first", file)
    # zipfile expands a block of the other methods in one piece, whatever size was declared.
    if any(member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED) for member in members):
        raise RailmlI18nError("bad-archive", "the archive is not packed with deflate; unpack it first", file)


@contextlib.contextmanager
def archive_errors(file: str) -> Iterator[None]:
    import gzip

    try:
        yield
    except (zipfile.BadZipFile, gzip.BadGzipFile, zlib.error, EOFError, NotImplementedError, UnicodeError) as error:
        raise RailmlI18nError("bad-archive", f"the archive is damaged or cut off ({error})", file) from error
