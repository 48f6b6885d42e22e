"""Taking turns with other runs that work on the same folder."""

import contextlib
import os
import sys
import time
from collections.abc import Iterator
from pathlib import Path

from .files import LOCK_VIOLATION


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
            if (code := ctypes.get_last_error()) != LOCK_VIOLATION:
                raise ctypes.WinError(code)
            time.sleep(0.05)
        stack.callback(kernel.UnlockFile, handle, 0, 0, 1, 0)

else:

    def _lock(folder: Path, stack: contextlib.ExitStack) -> None:
        import fcntl

        descriptor = os.open(folder, os.O_RDONLY | os.O_DIRECTORY)
        stack.callback(os.close, descriptor)
        fcntl.flock(descriptor, fcntl.LOCK_EX)
