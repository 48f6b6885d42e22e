"""Finding translations that only repeat another language's catalog, as a platform's fallback to English does.

The catalogs are checked one at a time. So only hashes are kept of each, and one that shares a hash is read again.
"""

from array import array
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import replace
from itertools import combinations

from ...catalogs.catalog import Entry
from ...catalogs.queries.indexes import CatalogIndex
from ...checks.run import OTHER_CATALOG
from ...diagnostics import Diagnostic, quoted
from ...linguistics.coincidence import are_related, has_words_of_its_own
from ...linguistics.detector import language_of
from ...linguistics.lexicon import lexicon_of, lower
from ...linguistics.scripts import unexpected_scripts

Hashes = Iterable[int]


def hashes_of(entries: Iterable[Entry]) -> Hashes:
    """Return a hash for each approved translation with its source."""
    approved = (entry for entry in entries if entry.translation and not entry.is_fuzzy and not entry.is_obsolete)
    pairs = {(entry.source, entry.translation): entry for entry in approved}
    return array(
        "q", (hash(pair) for pair, entry in pairs.items() if has_words_of_its_own(*pair) and not entry.is_station)
    )


def repeated_translations(
    hashes: Mapping[str, Hashes], index_of: Callable[[str], CatalogIndex]
) -> Iterator[Diagnostic]:
    """Yield a warning for each translation that an unrelated language has too, unless it looks like this one's own."""
    common: dict[str, set[int]] = {}
    for one, other in combinations(hashes, 2):
        if not are_related(one, other) and (both := set(hashes[one]).intersection(hashes[other])):
            for language in (one, other):
                common.setdefault(language, set()).update(both)
    places: dict[tuple[str, str], dict[str, list[Diagnostic]]] = {}
    for language, wanted in common.items():
        index = index_of(language)
        for entry in index.catalog.live:
            if hash(pair := (entry.source, entry.translation)) in wanted and entry.is_approved and not entry.is_station:
                own = places.setdefault(pair, {}).setdefault(language, [])
                if not index.acceptances.covers(entry, OTHER_CATALOG):
                    own.append(Diagnostic("warning", OTHER_CATALOG, "", index.catalog.file, entry.line, entry.key))
    for (_, translation), by_language in places.items():
        signs = {language: _signs_of(language, translation) for language in by_language}
        for language, own in by_language.items():
            rivals = [other for other in by_language if not are_related(language, other)]
            likeliest = max(rivals, key=signs.__getitem__, default=None)
            if likeliest and signs[likeliest] >= signs[language]:
                message = f"{quoted(translation)} is also the translation in {likeliest}; was it filled in from there?"
                yield from (replace(place, message=message) for place in own)


def _signs_of(language: str, text: str) -> tuple[bool, int, bool]:
    """Return what speaks for a text being in this language, the surest first: its script, its words, the detector."""
    lexicon = lexicon_of(language)
    known_words = lexicon.pattern("not", "negative", "platform", "train", "line", "via", "instead")
    is_detected = language_of(text) == lexicon.language
    return not unexpected_scripts(text, language), len(known_words.findall(lower(text))), is_detected
