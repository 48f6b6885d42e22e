"""What a check sees of an entry. It sees nothing else, so entries that agree in it are judged once."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from ..catalogs.catalog import Entry
from ..model import STATION_KINDS, Field, is_station_name, names_a_station


@dataclass(slots=True, eq=False)
class TranslationPair:
    """`language` is the source's, and `field` is what the key has after the id."""

    source: str
    translation: str
    language: str
    kind: str
    field: Field
    is_station: bool
    is_station_name: bool


def pairs_of(entries: Iterable[Entry]) -> dict[TranslationPair, list[Entry]]:
    alike: dict[tuple[str, str, str, str, Field, bool, bool], list[Entry]] = defaultdict(list)
    for entry in entries:
        key, source, context = entry.key, entry.source, entry.context
        kind = context.kind
        is_station = kind in STATION_KINDS and names_a_station(key, source, context)
        is_name = is_station and is_station_name(key, source, context)
        alike[source, entry.translation, context.language, kind, key.field, is_station, is_name].append(entry)
    return {TranslationPair(*parts): listed for parts, listed in alike.items()}
