"""Comparing the approved translations with those of older catalogs."""

import functools
from collections.abc import Iterator, Sequence

from ...catalogs.catalog import Catalog, Entry
from ...catalogs.queries.differences import TextDifference
from ...catalogs.queries.displays import Displays, TextName
from ...diagnostics import Diagnostic
from ...po.folder import Folder, target_languages
from ...po.reader import read_with_edits
from ...storage.files import StrPath
from ..shared.open_folder import OpenFolder
from ..shared.options import FolderOptions
from ..shared.run import one_at_a_time
from .changes import ChangePlace, Comparison, Found
from .old_catalogs import OldCatalogs, old_catalogs


def compare_with_catalogs(
    old: StrPath, folders: Sequence[FolderOptions], diagnostics: list[Diagnostic]
) -> Iterator[Found]:
    for options in one_at_a_time(folders):
        folder = Folder(options.directory)
        named = target_languages(options.languages, diagnostics)
        folder.choose(named)
        with old_catalogs(old, options, folders) as before:
            languages = sorted(named or {*folder.paths, *before.languages})
            diagnostics += [*folder.diagnostics, *before.notes(languages, folder)]
            for language in languages:
                yield from _changes_in(language, before, options, diagnostics)


def _changes_in(
    language: str, old: OldCatalogs, options: FolderOptions, diagnostics: list[Diagnostic]
) -> Iterator[Found]:
    folder = Folder(options.directory)
    path = folder.path_for(language)
    is_there = language in folder.paths
    catalog = read_with_edits(path, language, allow_forbidden=True) if is_there else Catalog(str(path), language)
    diagnostics += catalog.diagnostics
    by_source: dict[str, list[Entry]] = {}
    for entry in catalog.live:
        by_source.setdefault(entry.source, []).append(entry)
    errors = _Errors(catalog, options)

    @functools.cache
    def entries_of(source: str) -> dict[tuple[TextName, str | None], Entry]:
        return {
            (TextName.of(own.key, source, own.context), own.translation if own.is_approved else None): own
            for own in reversed(by_source[source])
        }

    def place_of(difference: TextDifference) -> ChangePlace | None:
        if difference.kind == "gone":
            return ChangePlace(catalog.file)
        if difference.kind == "untranslated" and language not in old.languages:
            return None  # In a new language, that is no news of this text.
        entry = entries_of(difference.name.wording.source)[difference.name, difference.after]
        return ChangePlace(catalog.file, str(entry.key), entry.line, errors.of(entry) if entry.is_approved else None)

    before, after = (Displays.of_entries(live, language) for live in (old.live_entries(language), catalog.live))
    return Comparison(before, after).changes_in(language, place_of)


class _Errors:
    """Finds why a checked merge would hold a translation back. The checks are loaded only if it is asked."""

    def __init__(self, catalog: Catalog, options: FolderOptions) -> None:
        self._catalog, self._options = catalog, options
        self._messages: dict[Entry, str] | None = None

    def of(self, entry: Entry) -> str | None:
        if self._messages is None:
            from ...catalogs.approval.acceptances import Acceptances
            from ...checks.run import reasons_to_hold_back
            from ..shared.check_settings import SettingsForChecks

            settings = SettingsForChecks(OpenFolder(self._options)).for_holding_back(self._catalog)
            approved = [own for own in self._catalog.live if own.is_approved]
            found = reasons_to_hold_back(approved, Acceptances(self._catalog.entries), settings)
            self._messages = {own: finding.message for own, finding in found}
        return self._messages.get(entry)
