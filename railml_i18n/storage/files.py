"""Reading and writing files so that each one is always whole, old or new."""

import contextlib
import io
import os
import stat
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import IO

from ..diagnostics import RailmlI18nError
from .limits import MIB

StrPath = str | os.PathLike[str]
Fingerprint = tuple[int, int, int] | None

CHUNK = MIB


@contextlib.contextmanager
def os_errors(action: str, file: StrPath) -> Iterator[None]:
    """Report what the operating system refuses as an error that names the file."""
    try:
        yield
    except BrokenPipeError:
        raise
    except OSError as error:
        cause = error.strerror or str(error)
        raise RailmlI18nError(f"cannot-{action}", f"cannot {action}: {cause}", os.fspath(file)) from error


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


class Transaction:
    """Files written under temporary names, and renamed only once all of them are complete."""

    def __init__(self) -> None:
        self._staged: list[tuple[Path, Path]] = []
        self._expected: list[tuple[Path, Fingerprint]] = []

    def __enter__(self) -> "Transaction":
        return self

    def __exit__(self, error_type: type[BaseException] | None, *_: object) -> None:
        try:
            if error_type is None:
                self._commit()
        finally:
            for temporary, _target in self._staged:
                with contextlib.suppress(OSError):
                    temporary.unlink()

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
            temporary = target.with_name(f".{target.name[:40]}.{os.urandom(6).hex()}.tmp")
            self._staged.append((temporary, target))
            with temporary.open("xb") as stream:
                _copy_permissions(target, temporary)
                yield stream
                stream.flush()
                os.fsync(stream.fileno())

    def _commit(self) -> None:
        for path, seen in self._expected:
            if fingerprint(path) != seen:
                raise changed_meanwhile(path)
        for temporary, target in self._staged:
            with os_errors("write", target):
                temporary.replace(target)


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
        import errno
        import msvcrt
        import tempfile
        import zlib

        # Windows cannot lock a folder, so a file named after it stands in.
        digest = zlib.crc32(os.fsencode(os.path.normcase(folder.resolve())))
        lock = Path(tempfile.gettempdir(), f"railml-i18n-{digest:08x}.lock")
        handle = stack.enter_context(lock.open("ab"))
        while True:
            try:
                msvcrt.locking(handle.fileno(), msvcrt.LK_LOCK, 1)
            except OSError as error:
                if error.errno != errno.EDEADLOCK:
                    raise
            else:
                stack.callback(msvcrt.locking, handle.fileno(), msvcrt.LK_UNLCK, 1)
                return

else:

    def _lock(folder: Path, stack: contextlib.ExitStack) -> None:
        import fcntl

        descriptor = os.open(folder, os.O_RDONLY | os.O_DIRECTORY)
        stack.callback(os.close, descriptor)
        fcntl.flock(descriptor, fcntl.LOCK_EX)
