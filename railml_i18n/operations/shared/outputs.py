"""Keeping a mistyped output from replacing someone's work."""

import os
from pathlib import Path

from ...diagnostics import RailmlI18nError
from ...storage.files import is_same_file


def refuse_overwriting(output: object, document: object = None) -> None:
    """Refuse an output that is named like a catalog, or that is the `document`."""
    if not isinstance(output, str | os.PathLike):
        return
    target = Path(os.path.realpath(output))
    is_document = is_same_file(document, output)
    if is_document or target.suffix.lower() in (".po", ".pot"):
        what = "the document" if is_document else "a catalog"
        raise RailmlI18nError("usage", f"this is the name of {what}; choose another output", os.fspath(output))
