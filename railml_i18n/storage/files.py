"""Reading and writing files so that each one is always whole, old or new."""

import contextlib
import errno
import functools
import io
import os
import stat
import sys
import time
from collections.abc import Callable, Iterator
from contextvars import ContextVar
from dataclasses import dataclass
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
_SHARING_VIOLATION, _LOCK_VIOLATION = 32, 33
_IN_USE = "the file may be open in another program, so close it there and run the command again"
# Windows' virus scanners and indexers hold a new file for a moment.
_PAUSES = (0.05, 0.15, 0.5) if sys.platform == "win32" else ()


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
    """Windows mostly says no more than that access is denied. Its shares, mounted elsewhere, say busy."""
    if error.errno in (errno.EBUSY, errno.ETXTBSY) or getattr(error, "winerror", 0) == _SHARING_VIOLATION:
        return True
    is_denied = isinstance(error, PermissionError) and os.path.isfile(file)  # noqa: PTH113 - this one never raises
    return is_denied and (isinstance(error, _NotReplaced) or (action == "read" and sys.platform == "win32"))


class _NotReplaced(PermissionError):
    """A file could not be replaced, although it and its folder can be written."""


def is_out_of_memory(error: BaseException | None) -> bool:
    """Whether that is behind an error. Not all who run out of memory raise `MemoryError`."""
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
    """A nameless file, in memory while it is small."""
    if expected_size is not None and expected_size <= 8 * MIB:
        return io.BytesIO()
    import tempfile

    return tempfile.SpooledTemporaryFile(8 * MIB)


def fingerprint(path: Path) -> Fingerprint:
    """A value that changes when the file is written or replaced; None while it does not exist."""
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_ino, status.st_size, status.st_mtime_ns


def is_same_file(one: object, other: object) -> bool:
    """Whether both are paths, and lead to one place. The file need not exist yet."""
    if not isinstance(one, str | os.PathLike) or not isinstance(other, str | os.PathLike):
        return False
    try:
        return os.path.realpath(one) == os.path.realpath(other)
    except (OSError, ValueError):
        return False


def changed_meanwhile(file: StrPath) -> RailmlI18nError:
    message = "another program changed this file during the run; nothing was written, so run the command again"
    return RailmlI18nError("changed-meanwhile", message, os.fspath(file))


@dataclass(slots=True)
class _Change:
    """`name` is the user's for `target`. `backup` holds the old file, if there was one."""

    name: str
    target: Path
    found: Fingerprint
    written: Fingerprint
    backup: Path | None


class Journal:
    """Keeps the files that were replaced until it is closed, so that they can be put back."""

    def __init__(self) -> None:
        self._changes: list[_Change] = []
        self._scraps: list[Path] = []

    def __len__(self) -> int:
        return len(self._changes)

    def scrap_beside(self, target: Path) -> Path:
        """A name for a file that `close` removes."""
        self._scraps.append(target.with_name(f".{target.name[:40]}.{os.urandom(6).hex()}.tmp"))
        return self._scraps[-1]

    def replace(self, temporary: Path, target: Path, name: str) -> None:
        backup = self.scrap_beside(target) if target.exists() else None
        if backup:
            _duplicate(target, backup)
        self._changes.append(_Change(name, target, fingerprint(target), fingerprint(temporary), backup))
        try:
            _replace(temporary, target)
        except OSError:
            self._changes.pop()
            raise
        self._changes[-1].written = fingerprint(target)  # FAT numbers a file anew when it is renamed.

    def undo(self, keep: int = 0) -> list[Diagnostic]:
        """Take back all changes but the first `keep`. A note names each file, and an error each that stays changed."""
        said = []
        while len(self._changes) > keep:
            change = self._changes.pop()
            if fingerprint(change.target) != change.written:
                continue  # Someone else's work by now, or a signal came before the renaming.
            try:
                if change.backup:
                    _replace(change.backup, change.target)
                else:
                    change.target.unlink()
            except OSError as error:
                message = f"this file was written, and that cannot be taken back: {error.strerror}"
                if change.backup:
                    self._scraps.remove(change.backup)
                    message += f"; the old one is kept as {change.backup}"
                said.append(Diagnostic("error", "not-undone", message, change.name))
            else:
                for earlier in self._changes:
                    if (earlier.target, earlier.written) == (change.target, change.found):
                        earlier.written = fingerprint(change.target)
                message = "put back as it was" if change.backup else "removed again"
                said.append(Diagnostic("note", "undone", f"{message}, as the command failed", change.name))
        return said[::-1]

    def close(self) -> None:
        for scrap in self._scraps:
            _remove(scrap)


_journal: ContextVar[Journal | None] = ContextVar("journal", default=None)


@contextlib.contextmanager
def recorded_in(journal: Journal | None) -> Iterator[None]:
    """Have the transactions of this block share a journal, which the caller closes. With None, each is final."""
    token = _journal.set(journal)
    try:
        yield
    finally:
        _journal.reset(token)


class Transaction:
    """Files written under temporary names, and renamed once all are complete. If one cannot be, none is."""

    def __init__(self) -> None:
        shared = _journal.get()
        self._is_final = shared is None
        self._journal = Journal() if shared is None else shared
        self._staged: list[tuple[Path, Path, str]] = []
        self._expected: list[tuple[Path, Fingerprint]] = []

    def __enter__(self) -> "Transaction":
        return self

    def __exit__(self, error_type: type[BaseException] | None, *_: object) -> None:
        try:
            if error_type is None:
                self._commit()
        finally:
            for temporary, _target, _name in self._staged:
                _remove(temporary)
            if self._is_final:
                self._journal.close()

    def expect(self, path: Path, seen: Fingerprint) -> None:
        """Give up instead of committing if `path` is no longer as it was when read."""
        self._expected.append((path, seen))

    @contextlib.contextmanager
    def write(self, path: Path) -> Iterator[IO[bytes]]:
        with os_errors("write", path):
            if path.exists() and not path.is_file():
                # A device or a pipe must be written to, never replaced.
                with path.open("wb") as device:
                    yield device
                return
            target = Path(os.path.realpath(path))
            if target.exists() and not os.access(target, os.W_OK):
                raise PermissionError("the file is read-only")
            target.parent.mkdir(parents=True, exist_ok=True)
            temporary = self._journal.scrap_beside(target)
            self._staged.append((temporary, target, str(path)))
            with temporary.open("xb") as stream:
                _copy_permissions(target, temporary)
                yield stream
                stream.flush()
                os.fsync(stream.fileno())

    def _commit(self) -> None:
        for path, seen in self._expected:
            if fingerprint(path) != seen:
                raise changed_meanwhile(path)
        before = len(self._journal)
        needs_backups = len(self._staged) > 1 or not self._is_final
        try:
            for temporary, target, name in self._staged:
                with os_errors("write", name):
                    if needs_backups:
                        self._journal.replace(temporary, target, name)
                    else:
                        _replace(temporary, target)
        except BaseException as error:
            stuck = [each for each in self._journal.undo(before) if each.severity == "error"]
            if stuck and isinstance(error, RailmlI18nError):
                first = error.diagnostic
                message = ". ".join([first.message, *(f"{each.file}: {each.message}" for each in stuck)])
                raise RailmlI18nError("not-undone", message, first.file) from error
            raise


def _replace(new: Path, old: Path) -> None:
    for pause in (*_PAUSES, None):
        try:
            new.replace(old)
        except PermissionError as error:
            if pause is None:
                raise _NotReplaced(error.errno, error.strerror) from error
            time.sleep(pause)
        else:
            return


def _duplicate(path: Path, copy: Path) -> None:
    # On Windows, a program that holds the file would hold a hard link to it too, which could then not be removed.
    if sys.platform != "win32":
        with contextlib.suppress(OSError):
            copy.hardlink_to(path)
            return
    import shutil

    try:
        shutil.copyfile(path, copy)
    except PermissionError as error:
        raise _NotReplaced(error.errno, error.strerror) from error
    with contextlib.suppress(OSError):
        _copy_permissions(path, copy)
        shutil.copystat(path, copy)


def _remove(path: Path) -> None:
    with contextlib.suppress(OSError):
        path.unlink()


def write_output(output: StrPath | IO[bytes], data: bytes) -> None:
    if isinstance(output, str | os.PathLike):
        with Transaction() as transaction, transaction.write(Path(output)) as stream:
            stream.write(data)
    else:
        with os_errors("write", str(getattr(output, "name", "<output>"))):
            output.write(data)
            output.flush()


def _copy_permissions(model: Path, copy: Path) -> None:
    try:
        status = model.stat()
    except FileNotFoundError:
        return
    if sys.platform != "win32":
        with contextlib.suppress(OSError):
            os.chown(copy, -1, status.st_gid)
            os.chown(copy, status.st_uid, -1)
    copy.chmod(stat.S_IMODE(status.st_mode))


@contextlib.contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Wait until no other run works on `folder`. The lock ends with the process and leaves no file there.

    Where a file system has no locks, `Transaction.expect` still notices the other run.
    """
    with contextlib.ExitStack() as stack:
        with contextlib.suppress(OSError):
            _lock(folder, stack)
        yield


if sys.platform == "win32":

    def _lock(folder: Path, stack: contextlib.ExitStack) -> None:
        import ctypes
        import msvcrt
        import tempfile
        import zlib

        # Windows cannot lock a folder, so a file named after it stands in.
        digest = zlib.crc32(os.fsencode(os.path.normcase(folder.resolve())))
        lock = Path(tempfile.gettempdir(), f"railml-i18n-{digest:08x}.lock")
        handle = ctypes.c_void_p(msvcrt.get_osfhandle(stack.enter_context(lock.open("ab")).fileno()))
        # Not msvcrt.locking: it waits a second at a time, and under Wine does not say why it failed.
        kernel = ctypes.WinDLL("kernel32", use_last_error=True)
        while not kernel.LockFile(handle, 0, 0, 1, 0):
            if (code := ctypes.get_last_error()) != _LOCK_VIOLATION:
                raise ctypes.WinError(code)
            time.sleep(0.05)
        stack.callback(kernel.UnlockFile, handle, 0, 0, 1, 0)

else:

    def _lock(folder: Path, stack: contextlib.ExitStack) -> None:
        import fcntl

        descriptor = os.open(folder, os.O_RDONLY | os.O_DIRECTORY)
        stack.callback(os.close, descriptor)
        fcntl.flock(descriptor, fcntl.LOCK_EX)
