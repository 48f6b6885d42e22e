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
from .locks import locked

# Windows' virus scanners and indexers keep a new file open for a moment.
_PAUSES = (0.05, 0.15, 0.5) if sys.platform == "win32" else ()


@dataclass(slots=True)
class _Change:
    """`name` is the user's for `target`. `backup` contains the old file, if there was one."""

    name: str
    target: Path
    found: Fingerprint
    written: Fingerprint
    backup: Path | None


class Journal:
    """Keeps the files that were replaced until it is closed, so that they can be put back.

    It keeps its locks just as long. Otherwise it could take back a file that another run has relied on meanwhile.
    """

    def __init__(self) -> None:
        self._changes: list[_Change] = []
        self._scraps: list[Path] = []
        self._locks = contextlib.ExitStack()
        self._locked: set[str] = set()

    def __enter__(self) -> "Journal":
        return self

    def __exit__(self, _type: object, error: BaseException | None, _traceback: object) -> None:
        """Close the journal. After an error or an interruption, first take everything back."""
        with contextlib.closing(self):
            if error:
                _add_what_stays_changed(error, self.undo())

    def lock(self, *folders: StrPath) -> None:
        """Wait for these folders. A run names all of its folders at once, so that no two runs wait for each other."""
        for folder in sorted({os.path.realpath(folder) for folder in folders} - self._locked):
            self._locks.enter_context(locked(Path(folder)))
            self._locked.add(folder)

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

    def undo(self) -> list[Diagnostic]:
        """Take back all changes. A note names each file, and an error each that stays changed."""
        said = []
        while self._changes:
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
        with self._locks:
            for scrap in self._scraps:
                _remove(scrap)
        self._locked.clear()


class Transaction:
    """Files written under temporary names, and renamed once all are complete. The journal can put them back."""

    def __init__(self, journal: Journal) -> None:
        self._journal = journal
        self._staged: dict[Path, tuple[Path, str]] = {}
        """For each target, its temporary file and the name that the user knows it by."""
        self._expected: list[tuple[Path, Fingerprint]] = []

    def __enter__(self) -> "Transaction":
        return self

    def __exit__(self, error_type: type[BaseException] | None, *_: object) -> None:
        try:
            if error_type is None:
                self.commit()
        finally:
            self.discard()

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
            self._staged[target] = (temporary, str(path))
            with temporary.open("xb") as stream:
                _copy_permissions(target, temporary)
                yield stream
                stream.flush()
                os.fsync(stream.fileno())

    def will_replace(self, path: StrPath) -> bool:
        return Path(os.path.realpath(path)) in self._staged

    def commit(self) -> None:
        """Give the files their names. The end of a `with` block does this too."""
        for path, seen in self._expected:
            if fingerprint(path) != seen:
                raise changed_meanwhile(path)
        for target, (temporary, name) in self._staged.items():
            with os_errors("write", name):
                self._journal.replace(temporary, target, name)
        self._staged, self._expected = {}, []

    def discard(self) -> None:
        for temporary, _name in self._staged.values():
            _remove(temporary)
        self._staged, self._expected = {}, []


def _add_what_stays_changed(error: BaseException, undone: list[Diagnostic]) -> None:
    """Name the files that could not be put back: in a new error of ours, or in the notes of any other."""
    stuck = [f"{diagnostic.file}: {diagnostic.message}" for diagnostic in undone if diagnostic.severity == "error"]
    if stuck and isinstance(error, RailmlI18nError):
        first = error.diagnostic
        raise RailmlI18nError("not-undone", ". ".join([first.message, *stuck]), first.file) from error
    for note in stuck:
        error.add_note(note)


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
    # On Windows, a program that has the file open would lock a hard link to it too, which could then not be removed.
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


def write_output(output: StrPath | IO[bytes], data: bytes, journal: Journal) -> None:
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
