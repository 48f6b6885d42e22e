"""What `--memory` names: other folders of catalogs, single PO files, TMX files and lists."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from ..catalogs.catalog import Entry
from ..catalogs.notes import parse_context, values_in
from ..catalogs.origin import State
from ..diagnostics import Diagnostic, RailmlI18nError, quoted
from ..languages import canonical_tag
from ..model import UNDETERMINED, Key, is_station_name
from ..po import header
from ..po.folder import Folder
from ..po.reader import read_header, read_latest
from ..storage.charsets import begins_as_xml
from ..storage.files import StrPath, read_bytes

if TYPE_CHECKING:
    from ..exchange.lists import Line

_OTHER_FORMATS = (".tmx", ".xml", ".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls")


class Memories:
    def __init__(self, memory: Iterable[StrPath]) -> None:
        self._paths: list[tuple[str, Path]] = []
        self._files: dict[Path, bytes] = {}
        self._lines: dict[Path, list[Line]] = {}
        for path in map(Path, [memory] if isinstance(memory, str | Path) else memory):
            if path.is_dir():
                self._paths += Folder(path).require(()).items()
            elif path.suffix.lower() in _OTHER_FORMATS:
                self._files[path] = read_bytes(path)
            else:
                self._paths.append((_language_of(path), path))

    def open(self, languages: Collection[str], source_language: str) -> list[Diagnostic]:
        """Read the files that have several languages, and say which memories serve none of these."""
        found: list[Diagnostic] = []
        for language, path in self._paths:
            if language not in languages:
                found.append(_unused(f"there is no catalog for {quoted(language)}", path))
        for path, data in self._files.items():
            self._lines[path] = lines = _read(data, str(path), [*languages, source_language], found)
            if not any(line.nearest_to(language) for line in lines for language in languages):
                found.append(_unused("it has no text in the language of any catalog", path))
        return found

    def entries(self, language: str, wanted: Collection[Entry], diagnostics: list[Diagnostic]) -> list[Entry]:
        entries = []
        for memory_language, path in self._paths:
            if memory_language == language:
                catalog = read_latest(path, language)
                diagnostics += catalog.diagnostics
                entries += catalog.entries
        for path, lines in self._lines.items():
            entries += _entries(list(_sound(lines, language, str(path), diagnostics)), wanted, language)
        return entries


def _unused(cause: str, path: Path) -> Diagnostic:
    return Diagnostic("note", "unused-memory", f"not used, as {cause}", str(path))


def _read(data: bytes, file: str, languages: Sequence[str], diagnostics: list[Diagnostic]) -> list["Line"]:
    from ..exchange import lists, tmx

    return tmx.read(data, file) if begins_as_xml(data[:4096]) else lists.read_list(data, file, languages, diagnostics)


def _sound(
    lines: Sequence["Line"], language: str, file: str, diagnostics: list[Diagnostic]
) -> Iterator[tuple["Line", str]]:
    """Each line that has an undamaged text in the language, with that text."""
    from ..exchange.rows import Row
    from ..exchange.screening import problem_of

    for line in lines:
        if text := line.nearest_to(language):
            others = " ".join(each for each in line.texts.values() if each != text)
            row = Row(Key(), others, text, code_page="" if line.notes else "unknown")
            if problem := problem_of(row):
                diagnostics.append(Diagnostic("warning", "bad-text", f"not used: {problem}", file, line.number))
            else:
                yield line, text


def _entries(lines: Sequence[tuple["Line", str]], wanted: Collection[Entry], target: str) -> Iterator[Entry]:
    """Only an entry with notes can be approved from: a unit of our own TMX, or a station of this code and name.

    What was made for another region is only a suggestion.
    """
    sources = {entry.context.language for entry in wanted}
    stations: dict[str, list[Entry]] = {}
    for entry in wanted:
        if entry.context.code and is_station_name(entry.key, entry.source, entry.context):
            # In 3.x a code is a register and its entry.
            for code in {entry.context.code, values_in(entry.notes, "Code")[0].rpartition(" ")[2]}:
                stations.setdefault(code, []).append(entry)
    by_code_alone = []
    for line, text in lines:
        is_for_us = line.text_in(target) == text
        if line.notes and is_for_us:
            source = line.text_in(canonical_tag(parse_context(line.notes).language) or UNDETERMINED)
            yield _approved(Entry(Key(line.key), source, line.notes), State.REMEMBERED, text)
            continue
        others = [each for each in line.texts.values() if each != text] or [text]
        names = {language: others if language == UNDETERMINED else [line.nearest_to(language)] for language in sources}
        yield from (Entry(Key(), name, "", text) for each in names.values() for name in each if name)
        for station in stations.get("".join(line.code.split()), ()):
            if is_for_us and station.source in names[station.context.language]:
                yield _approved(station.unfilled(), State.LISTED, text)
            else:
                by_code_alone.append(Entry(Key(), station.source, "", text))
    yield from by_code_alone


def _approved(entry: Entry, state: State, translation: str) -> Entry:
    entry.put(state, translation)
    return entry


def _language_of(path: Path) -> str:
    """That of the file's name, else that of its header."""
    named = canonical_tag(path.parent.parent.name if path.parent.name == "LC_MESSAGES" else path.stem)
    language = canonical_tag(header.field(read_header(path), "Language")) or named
    if language is None:
        message = "neither the name nor the Language header tells which language this memory is in"
        raise RailmlI18nError("wrong-language", message, str(path))
    return named if named and not header.contradicts(language, named) else language
