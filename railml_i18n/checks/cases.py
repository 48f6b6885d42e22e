"""What a check sees of an entry. It sees nothing else, so entries that agree in it are judged once."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from ..catalogs.catalog import Entry
from ..catalogs.notes import context_in
from ..model import STATION_KINDS, is_station_name, names_a_station


@dataclass(slots=True, eq=False)
class Case:
    """`language` is the source's, and `key` lacks the id."""

    source: str
    translation: str
    language: str
    kind: str
    key: str
    is_station: bool
    is_station_name: bool


def cases_of(entries: Iterable[Entry]) -> dict[Case, list[Entry]]:
    alike: dict[tuple[str, str, str, str, str, bool, bool], list[Entry]] = defaultdict(list)
    for entry in entries:
        key, source, context = entry.key, entry.source, context_in(entry.notes)
        kind, path = context.kind, key[key.find("/") :]
        is_station = kind in STATION_KINDS and names_a_station(key, source, context)
        is_name = is_station and is_station_name(key, source, context)
        alike[source, entry.translation, context.language, kind, path, is_station, is_name].append(entry)
    return {Case(*parts): listed for parts, listed in alike.items()}
