"""Delivering an edited document to a path, a stream or as bytes, packed as its name asks."""

import contextlib
import os
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import IO

from ..diagnostics import RailmlI18nError
from ..model import Progress
from ..storage.files import StrPath, chunks, is_same_file, os_errors, scratch_file
from ..storage.writing import Journal, Transaction
from ..storage.xml_file import Container, DocumentInput, XmlFile
from .markup import Edit
from .splice import splice

DocumentOutput = StrPath | IO[bytes]

_CONTAINERS: dict[str, Container] = {".xml": "xml", ".railml": "xml", ".gz": "gzip", ".zip": "zip", ".railmlx": "zip"}


@contextlib.contextmanager
def opened_for_edit(
    document: DocumentInput, output: DocumentOutput | None, in_place: bool, journal: Journal
) -> Iterator[tuple[XmlFile, DocumentOutput | None]]:
    """Open a document, and yield it with the place to write it. Runs that edit a file in place take turns."""
    if in_place:
        if output is not None or not isinstance(document, str | os.PathLike):
            raise RailmlI18nError("usage", "writing in place needs the path of a document, and no other output")
        output = document
    if is_same_file(document, output):
        lock_in_place([document], journal)
    with XmlFile(document) as xml_file:
        yield xml_file, output


def lock_in_place(documents: Iterable[object], journal: Journal) -> None:
    paths = (document for document in documents if isinstance(document, str | os.PathLike))
    journal.lock(*(Path(os.path.realpath(path)).parent for path in paths))


def deliver(
    xml_file: XmlFile,
    edits: Sequence[Edit],
    output: DocumentOutput | None,
    progress: Progress | None,
    transaction: Transaction,
) -> bytes | None:
    """Write the edited document; with no output, return it."""
    if isinstance(output, str | os.PathLike):
        path = Path(output)
        is_in_place = is_same_file(xml_file.path, path)
        if is_in_place and not edits:
            return None
        container = xml_file.container if is_in_place else _CONTAINERS.get(path.suffix.lower(), xml_file.container)
        with transaction.write(path) as stream:
            if is_in_place:
                transaction.expect(path, xml_file.seen)
            _pack(xml_file, edits, container, stream, progress)
            xml_file.close()  # Windows cannot replace a file that is open.
        return None
    # A stream cannot take anything back, so it gets the document only once that is known to be whole.
    with os_errors("write", str(getattr(output, "name", "<output>"))), scratch_file() as staged:
        _pack(xml_file, edits, xml_file.container, staged, progress)
        staged.seek(0)
        if output is None:
            return staged.read()
        for chunk in chunks(staged):
            output.write(chunk)
        output.flush()
    return None


def _pack(
    xml_file: XmlFile, edits: Sequence[Edit], container: Container, output: IO[bytes], progress: Progress | None
) -> None:
    if container == "xml":
        output.writelines(splice(xml_file, edits, progress))
        return
    if container == xml_file.container and not edits:
        xml_file.packed.seek(0)
        output.writelines(chunks(xml_file.packed))
        xml_file.check_unchanged()
        return
    from ..storage import containers

    original = xml_file.packed if xml_file.container == "zip" else None
    with (
        containers.packing_gzip(output)
        if container == "gzip"
        else containers.packing_zip(output, original, xml_file.size, xml_file.name)
    ) as stream:
        for piece in splice(xml_file, edits, progress):
            stream.write(piece)
