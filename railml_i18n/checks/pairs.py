"""What a check sees of an entry. It sees nothing else, so entries that agree in it are judged once."""

import unicodedata
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from ..catalogs.catalog import Entry
from ..model import STATION_KINDS, Field, is_station_name, names_a_station
from ..selection import LengthLimits


@dataclass(slots=True, eq=False)
class TranslationPair:
    """`language` is the source's, and `field` is what the key has after the id. Both texts are composed (NFC)."""

    source: str
    translation: str
    language: str
    field: Field
    limit: int | None
    is_station: bool
    is_station_name: bool
    code: str
    """Set only for the name of a station."""
    is_approved_as_offered: bool = False


def pairs_of(entries: Iterable[Entry], limits: LengthLimits) -> dict[TranslationPair, list[Entry]]:
    alike: dict[tuple[str, str, str, Field, int | None, bool, bool, str, bool], list[Entry]] = defaultdict(list)
    for entry in entries:
        key, source, context, field = entry.key, entry.source, entry.context, entry.key.field
        is_station = context.kind in STATION_KINDS and names_a_station(key, source, context)
        is_name = is_station and is_station_name(key, source, context)
        limit, code = entry.length_limit(limits), context.code if is_name else ""
        as_offered = entry.is_approved_as_offered
        alike[source, entry.translation, context.language, field, limit, is_station, is_name, code, as_offered].append(
            entry
        )
    return {
        TranslationPair(composed(parts[0]), composed(parts[1]), *parts[2:]): repeats for parts, repeats in alike.items()
    }


def composed(text: str) -> str:
    return unicodedata.normalize("NFC", text)
