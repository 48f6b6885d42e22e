"""The rows of one folder of catalogs."""

from collections.abc import Callable, Collection, Iterable

from ..catalogs.catalog import Entry
from ..catalogs.notes import parse_context
from ..catalogs.plain_context import kind_in_words, plain_context
from ..catalogs.sharing.keys import as_shared
from ..diagnostics import counted
from ..languages import canonical_tag
from ..languages.names import is_right_to_left
from ..model import UNDETERMINED, Key
from .cells import Cell
from .packing import as_json, compressed_if_long, packed

_AS_BEFORE = "0"
_TRAINS_NAMED = 3


class ReviewTable:
    """A row is a key, a source and a context. Each language has a column with a cell for each row.

    A column is packed at once, so that no catalog has to be kept.
    """

    def __init__(self) -> None:
        self.titles: list[str] = []
        self.rows: dict[tuple[Key, str, bool], int] = {}
        self._notes: list[str] = []
        self._documents: list[int] = []
        """For each row, a bit for each of the `titles` that has it."""
        self._trains: dict[int, dict[str, None]] = {}
        self._columns: dict[str, str] = {}

    def row_of(self, key: Key, source: str, notes: str, is_gone: bool = False) -> int:
        row = self.rows.setdefault((key, source, is_gone), len(self.rows))
        if row == len(self._notes):
            self._notes.append(notes)
            self._documents.append(0)
        return row

    def note_use(self, row: int, trains: Iterable[str]) -> None:
        """Note that the latest document has a row, and shows it on these trains."""
        self._documents[row] |= 1 << (len(self.titles) - 1)
        if trains:
            self._trains.setdefault(row, {}).update(dict.fromkeys(trains))

    def add_column(self, language: str, cell_in: Callable[[int], Cell | None]) -> None:
        """Pack a language's cells. Each becomes JSON at once, which takes less memory than it does."""
        column: list[str] = []
        latest: dict[str, str] = {}
        for (_, source, _), row in self.rows.items():
            if (cell := cell_in(row)) is None:
                column.append("null")
            elif (text := as_json(cell)) == latest.get(source):
                column.append(_AS_BEFORE)
            else:
                column.append(text)
                latest[source] = text
        self._columns[language] = compressed_if_long(f"[{','.join(column)}]")

    def as_json(self, named_by_key: Collection[str]) -> str:
        """Return the table. The rows of the sources `named_by_key` also get the key that names them in any folder."""
        contexts: dict[tuple[bool, str, str, int], int] = {}
        context_of_rows = [
            contexts.setdefault((key.field.name == "description", notes, self._shown_on(row), documents), len(contexts))
            for ((key, _, _), row), notes, documents in zip(
                self.rows.items(), self._notes, self._documents, strict=True
            )
        ]
        shared_keys = {
            row: as_shared(Entry(key, source, self._notes[row])).key
            for (key, source, _), row in self.rows.items()
            if source in named_by_key
        }
        parts = [
            packed({"tags": list(self._columns), "sharedKeys": shared_keys}),
            compressed_if_long(f"[{','.join(as_json(self._context(*context)) for context in contexts)}]"),
            packed([key for key, _, _ in self.rows]),
            packed([source for _, source, _ in self.rows]),
            packed(context_of_rows),
            packed({row: ", ".join(trains) for row, trains in self._trains.items()}),
            *self._columns.values(),
        ]
        return f"[{','.join(parts)}]"

    def _shown_on(self, row: int) -> str:
        trains = list(self._trains.get(row, ()))
        if len(trains) < 2:
            return f"shown for train {trains[0]}" if trains else ""
        more = f" and {len(trains) - _TRAINS_NAMED:,} more" if len(trains) > _TRAINS_NAMED else ""
        return f"shown for {counted(len(trains), 'train')}: {', '.join(trains[:_TRAINS_NAMED])}{more}"

    def _context(self, is_description: bool, notes: str, shown_on: str, documents: int) -> dict[str, object]:
        context = parse_context(notes)
        language = canonical_tag(context.language) or UNDETERMINED
        return {
            "kind": kind_in_words(context.kind),
            "words": plain_context(is_description, notes, shown_on),
            "lang": language,
            "dir": direction_of(language),
            "notes": notes,
            # A text that is gone is in no document, and is listed under each.
            "titles": [title for bit, title in enumerate(self.titles) if not documents or documents >> bit & 1],
        }


def direction_of(tag: str) -> str:
    return "auto" if tag == UNDETERMINED else "rtl" if is_right_to_left(tag) else "ltr"
