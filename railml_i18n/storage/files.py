"""Reading files, and saying in plain words what the system has refused."""

import contextlib
import errno
import functools
import io
import os
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import IO, ParamSpec, TypeVar

from ..diagnostics import Diagnostic, RailmlI18nError
from .limits import MIB

StrPath = str | os.PathLike[str]
Fingerprint = tuple[int, int, int] | None
_Parameters = ParamSpec("_Parameters")
_Result = TypeVar("_Result")

CHUNK = MIB

_NO_ROOM = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG)
_NO_MEMORY = {
    "ExpatError": ("out of memory",),
    "error": ("Error -4 ",),  # zlib
    "ImportError": ("failed to map segment",),
    "SystemError": ("without exception set", "without setting an exception"),  # Python 3.11, with no room for a call
}
_SHARING_VIOLATION, LOCK_VIOLATION = 32, 33
_IN_USE = "the file may be open in another program, so close it there and run the command again"


@contextlib.contextmanager
def os_errors(action: str, file: StrPath) -> Iterator[None]:
    """Report what the operating system refuses as an error that names the file."""
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        cause = error.strerror or str(error)
        if action == "read" and error.errno in _NO_ROOM:
            action, cause = "write", f"{cause}, in the system's temporary folder"
        elif _may_be_in_use(error, action, file):
            cause = f"{cause.rstrip('.')}; {_IN_USE}"
        raise RailmlI18nError(f"cannot-{action}", f"cannot {action}: {cause}", os.fspath(file)) from error


def _may_be_in_use(error: OSError, action: str, file: StrPath) -> bool:
    """Tell whether another program may have a file open.

    Windows mostly says no more than that access is denied. Its shares, mounted elsewhere, say busy.
    """
    if error.errno in (errno.EBUSY, errno.ETXTBSY) or getattr(error, "winerror", 0) == _SHARING_VIOLATION:
        return True
    is_denied = isinstance(error, PermissionError) and os.path.isfile(file)  # noqa: PTH113 - this one never raises
    return is_denied and (isinstance(error, NotReplaced) or (action == "read" and sys.platform == "win32"))


class NotReplaced(PermissionError):
    """A file could not be replaced, although it and its folder can be written."""


def is_out_of_memory(error: BaseException | None) -> bool:
    """Tell whether a lack of memory is behind an error. Not every library raises `MemoryError` for it."""
    while error is not None:
        if isinstance(error, MemoryError) or (isinstance(error, OSError) and error.errno == errno.ENOMEM):
            return True
        if any(words in str(error) for words in _NO_MEMORY.get(type(error).__name__, ())):
            return True
        error = error.__cause__ or error.__context__
    return False


def with_reserve(function: Callable[_Parameters, _Result]) -> Callable[_Parameters, _Result]:
    """Hold back some memory during the call, for the caller's handlers. Its pages are never touched.

    Python needs memory to enter a handler that is far into a function, and with none left it tries for ever.
    """

    @functools.wraps(function)
    def reserving(*arguments: _Parameters.args, **options: _Parameters.kwargs) -> _Result:
        reserve = bytes(2 * MIB)
        try:
            return function(*arguments, **options)
        finally:
            del reserve

    return reserving


def out_of_memory(file: str | None = None) -> Diagnostic:
    message = "there is not enough memory; close other programs, or use a machine with more"
    return Diagnostic("error", "out-of-memory", message, file)


def read_bytes(path: Path) -> bytes:
    with os_errors("read", path):
        return path.read_bytes()


def chunks(stream: IO[bytes] | io.BufferedIOBase) -> Iterator[bytes]:
    while chunk := stream.read(CHUNK):
        yield chunk


def scratch_file(expected_size: int | None = None) -> IO[bytes]:
    """Return a nameless file, in memory while it is small."""
    if expected_size is not None and expected_size <= 8 * MIB:
        return io.BytesIO()
    import tempfile

    return tempfile.SpooledTemporaryFile(8 * MIB)


def fingerprint(path: Path) -> Fingerprint:
    """Return a value that changes when the file is written or replaced; None while it does not exist."""
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_ino, status.st_size, status.st_mtime_ns


def is_same_file(one: object, other: object) -> bool:
    """Tell whether both are paths, and lead to one place. The file need not exist yet."""
    if not isinstance(one, str | os.PathLike) or not isinstance(other, str | os.PathLike):
        return False
    try:
        return os.path.realpath(one) == os.path.realpath(other)
    except (OSError, ValueError):
        return False


def from_here(path: StrPath, start: StrPath = os.curdir) -> Path:
    """Return a path as seen from a folder, where that is possible: on Windows, it may be on another drive."""
    try:
        return Path(os.path.relpath(path, start))
    except ValueError:
        return Path(path)


def changed_meanwhile(file: StrPath) -> RailmlI18nError:
    message = "another program changed this file during the run; nothing was written, so run the command again"
    return RailmlI18nError("changed-meanwhile", message, os.fspath(file))
