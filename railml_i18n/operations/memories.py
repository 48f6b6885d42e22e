"""What `--memory` names: other folders of catalogs, and single PO files."""

from collections.abc import Iterable, Iterator
from pathlib import Path

from ..catalogs.catalog import Entry
from ..diagnostics import Diagnostic, RailmlI18nError, quoted
from ..languages import canonical_tag
from ..po import header
from ..po.folder import Folder
from ..po.reader import read_header, read_latest
from ..storage.files import StrPath


class Memories:
    def __init__(self, memory: Iterable[StrPath]) -> None:
        self._paths: list[tuple[str, Path]] = []
        for path in map(Path, [memory] if isinstance(memory, str | Path) else memory):
            self._paths += Folder(path).require(()).items() if path.is_dir() else [(_language_of(path), path)]

    def entries(self, language: str, diagnostics: list[Diagnostic]) -> list[Entry]:
        entries = []
        for memory_language, path in self._paths:
            if memory_language == language:
                catalog = read_latest(path, language)
                diagnostics += catalog.diagnostics
                entries += catalog.entries
        return entries

    def unused(self, languages: Iterable[str]) -> Iterator[Diagnostic]:
        for language, path in self._paths:
            if language not in languages:
                message = f"not used, as there is no catalog for {quoted(language)}"
                yield Diagnostic("note", "unused-memory", message, str(path))


def _language_of(path: Path) -> str:
    """That of the file's name, else that of its header."""
    named = canonical_tag(path.parent.parent.name if path.parent.name == "LC_MESSAGES" else path.stem)
    language = canonical_tag(header.field(read_header(path), "Language")) or named
    if language is None:
        message = "neither the name nor the Language header tells which language this memory is in"
        raise RailmlI18nError("wrong-language", message, str(path))
    return named if named and not header.contradicts(language, named) else language
