"""Sharing a returned file's rows out among the documents of a project."""

from collections.abc import Iterator, Sequence
from functools import partial

from ...catalogs.catalog import Entry
from ...diagnostics import Diagnostic, RailmlI18nError, counted, option
from ...formats.rows import Row
from ...importing.routing import FolderIndex, RowFit, homes_of
from ...model import is_blank
from ...po.folder import Folder, choice_among
from ...po.reader import read_catalog, remembered_choices
from ..shared.options import FolderOptions


class Shares:
    """`taken` has each document with its rows. If the user has `chosen` a document, only that gets any."""

    def __init__(
        self, rows: Sequence[Row], documents: Sequence[FolderOptions], chosen: FolderOptions | None, file: str
    ) -> None:
        self._file = file
        self._documents = {
            FolderIndex(options.folder_name, partial(_entries_of, options), _is_shared(options)): options
            for options in documents
        }
        self._homes = homes_of(rows, list(self._documents))
        if chosen is None:
            self._refuse_if_ambiguous()
        self.taken: list[tuple[FolderOptions, list[Row]]] = []
        rows_of: dict[FolderIndex, list[Row]] = {}
        for row in rows:
            for home in self._homes[row]:
                rows_of.setdefault(home, []).append(row)
        for folder, options in self._documents.items():
            own = rows_of.get(folder, []) if chosen is None or options is chosen else []
            if options is chosen and not own:
                # The user may mean to reuse another document's translations.
                own = [row for row in rows if folder.fit(row) >= RowFit.TEXT]
            if own:
                self.taken.append((options, own))
        given = {row for _, own in self.taken for row in own}
        self._left = [row for row in rows if row not in given]

    def _refuse_if_ambiguous(self) -> None:
        for row, folders in self._homes.items():
            if len(folders) > 1:
                choices = choice_among(self._documents[folder].directory for folder in folders)
                message = f"this file fits several documents equally well; choose one with {choices}"
                raise RailmlI18nError("usage", message, self._file, row.number)

    def refusals(self) -> Iterator[Diagnostic]:
        """Name each typed translation that belongs to no folder."""
        for row in self._left:
            if not self._homes[row] and row.is_edited and not is_blank(row.translation):
                message = f"refused: this row is from another folder; name that with {option('-d', 'directory=')}"
                yield Diagnostic("error", "wrong-folder", message, self._file, row.number, row.key or None)

    def notes(self) -> Iterator[Diagnostic]:
        """Say which other documents have rows in the file."""
        elsewhere = [self._homes[row] for row in self._left if self._homes[row]]
        if elsewhere:
            names = " and ".join(sorted({folder.name for folders in elsewhere for folder in folders}))
            message = (
                f"not imported: {counted(len(elsewhere), 'row')} for {names}; "
                f"without {option('-d', 'directory=')}, each row finds its folder"
            )
            yield Diagnostic("note", "other-document", message, self._file)


def _is_shared(options: FolderOptions) -> bool:
    return remembered_choices(Folder(options.directory)).keys == "shared"


def _entries_of(options: FolderOptions) -> list[Entry]:
    """Return what a folder knows: the texts of its template, and the obsolete ones of a catalog."""
    folder = Folder(options.directory)
    paths = [*list(folder.paths.values())[:1], *([folder.template] if folder.template.is_file() else [])]
    return [entry for path in paths for entry in read_catalog(path, "", allow_forbidden=True).entries]
