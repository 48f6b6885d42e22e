"""Writing files so that each one is always whole, old or new, and a failed command changes none."""

import contextlib
import os
import stat
import sys
import time
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import IO

from ..diagnostics import Diagnostic, RailmlI18nError
from .files import (
    Fingerprint,
    NotReplaced,
    StrPath,
    changed_meanwhile,
    fingerprint,
    os_errors,
)

# Windows' virus scanners and indexers hold a new file for a moment.
_PAUSES = (0.05, 0.15, 0.5) if sys.platform == "win32" else ()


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
        """Return a name for a file that `close` removes."""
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


class Transaction:
    """Files written under temporary names, and renamed once all are complete. If one cannot be, none is."""

    def __init__(self, journal: Journal | None = None) -> None:
        """Begin a transaction.

        With a `journal`, which the caller closes, the files can still be put back after the transaction.
        """
        self._is_final = journal is None
        self._journal = Journal() if journal is None else journal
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
            stuck = [remark for remark in self._journal.undo(before) if remark.severity == "error"]
            if stuck and isinstance(error, RailmlI18nError):
                first = error.diagnostic
                message = ". ".join([first.message, *(f"{remark.file}: {remark.message}" for remark in stuck)])
                raise RailmlI18nError("not-undone", message, first.file) from error
            raise


def _replace(new: Path, old: Path) -> None:
    for pause in (*_PAUSES, None):
        try:
            new.replace(old)
        except PermissionError as error:
            if pause is None:
                raise NotReplaced(error.errno, error.strerror) from error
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
        raise NotReplaced(error.errno, error.strerror) from error
    with contextlib.suppress(OSError):
        _copy_permissions(path, copy)
        shutil.copystat(path, copy)


def _remove(path: Path) -> None:
    with contextlib.suppress(OSError):
        path.unlink()


def write_output(output: StrPath | IO[bytes], data: bytes, journal: Journal | None) -> None:
    if isinstance(output, str | os.PathLike):
        with Transaction(journal) as transaction, transaction.write(Path(output)) as stream:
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
