"""Keeping a mistyped output from replacing someone's work."""

import io
import os
from collections.abc import Iterable
from pathlib import Path

from ...diagnostics import RailmlI18nError
from ...storage.files import is_same_file
from .options import FolderOptions

_OWN_FILES = {".po": "a catalog", ".pot": "a catalog", ".toml": "a configuration"}


def refuse_overwriting(output: object, document: object = None) -> None:
    """Refuse an output that is no path or binary stream, has the ending of our own files, or is the `document`."""
    if isinstance(output, io.TextIOBase):
        raise RailmlI18nError("usage", "open the output in binary mode, so that it keeps its encoding")
    if output is None or hasattr(output, "write"):
        return
    if not isinstance(output, str | os.PathLike):
        raise RailmlI18nError("usage", f"the output must be a path or a binary stream, not {type(output).__name__}")
    target = Path(os.path.realpath(output))
    if what := "the document" if is_same_file(document, output) else _OWN_FILES.get(target.suffix.lower()):
        raise RailmlI18nError("usage", f"this is the name of {what}; choose another output", os.fspath(output))


def refuse_overwriting_documents(output: object, folders: Iterable[FolderOptions]) -> None:
    refuse_overwriting(output)
    for folder in folders:
        for options in folder.documents:
            refuse_overwriting(output, options.document)
