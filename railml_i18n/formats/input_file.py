"""A file that someone hands in, which is read only as far as its reader needs."""

import functools
import io
import os
from pathlib import Path
from typing import IO

from ..storage.files import StrPath, os_errors, read_bytes
from ..storage.xml_file import require_input

_HEAD = 1 << 16


class InputFile:
    """`path` is set for a regular file, which can be opened more than once. Anything else is read at once."""

    def __init__(self, file: StrPath | bytes | IO[bytes], name: str | None = None) -> None:
        require_input(file, "file")
        self.path: Path | None = None
        if isinstance(file, str | os.PathLike):
            self.name = name or os.fspath(file)
            if Path(file).is_file():
                self.path = Path(file)
            else:
                self.data = read_bytes(Path(file))
        else:
            self.name = name or str(getattr(file, "name", "<input>"))
            with os_errors("read", self.name):
                self.data = bytes(file) if isinstance(file, bytes | bytearray | memoryview) else file.read()

    @functools.cached_property
    def data(self) -> bytes:
        return read_bytes(Path(self.name))

    @functools.cached_property
    def head(self) -> bytes:
        with os_errors("read", self.name), self.open() as stream:
            return stream.read(_HEAD)

    def open(self) -> IO[bytes]:
        return self.path.open("rb") if self.path else io.BytesIO(self.data)
