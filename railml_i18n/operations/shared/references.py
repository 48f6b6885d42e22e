"""What helps a translator with a row: the names that `check` will expect in it, and the other languages."""

import contextlib
from collections.abc import Iterator, Mapping, Sequence

from ...catalogs.catalog import Catalog, Entry
from ...catalogs.notes import parse_context
from ...diagnostics import RailmlI18nError
from ...formats.rows import Row
from ...languages.names import english_name
from ...model import is_station_name
from ...po.reader import read_with_edits
from .open_folder import OpenFolder
from .options import FolderOptions

References = dict[tuple[str, str], list[str]]
"""By key and source, the lines to show."""


def references_for(
    rows: Mapping[str, Sequence[Row]], catalogs: Mapping[str, Catalog], options: FolderOptions
) -> References:
    """Return the references for the rows of each language of a sheet."""
    opened = OpenFolder(options)
    references: References = {(row.key, row.source): [] for own in rows.values() for row in own}
    for language, own in rows.items():
        label = "Names" if len(rows) == 1 else f"{english_name(language)} names"
        for row, names in _stations_in(own, catalogs[language], opened):
            references[row.key, row.source].append(f"{label}: {', '.join(names)}")
    for language in opened.folder.paths if references else ():
        on_the_sheet = {(row.key, row.source) for row in rows.get(language, ())}
        for entry in _live_entries(language, catalogs, opened):
            text = (entry.key, entry.source)
            if entry.is_approved and text in references and text not in on_the_sheet:
                references[text].append(f"{english_name(language)}: {entry.translation}")
    return {text: lines for text, lines in references.items() if lines}


def _stations_in(rows: Sequence[Row], catalog: Catalog, opened: OpenFolder) -> Iterator[tuple[Row, list[str]]]:
    from .check_settings import SettingsForChecks

    stations = SettingsForChecks(opened).for_holding_back(catalog).stations
    for row in rows:
        context, names = parse_context(row.context), dict[str, None]()
        for mention in (
            () if is_station_name(row.key, row.source, context) else stations.named_in(row.source, context.language)
        ):
            if approved := list(filter(None, stations.translations[mention.name])):
                names[f"{row.source[mention.start : mention.end]} = {' or '.join(approved)}"] = None
        if names:
            yield row, list(names)


def _live_entries(language: str, catalogs: Mapping[str, Catalog], opened: OpenFolder) -> list[Entry]:
    with contextlib.suppress(RailmlI18nError):  # A broken catalog of another language must not stop this export.
        return (catalogs.get(language) or read_with_edits(opened.folder.paths[language], language)).live
    return []
