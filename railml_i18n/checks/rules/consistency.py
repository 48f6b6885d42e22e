"""Findings that take two entries."""

from collections import Counter
from collections.abc import Iterator, Mapping

from ...catalogs.catalog import Entry
from ...diagnostics import quoted
from ...model import TextId
from ..pairs import TranslationPair


def contested(pairs: Mapping[TranslationPair, list[Entry]]) -> set[Entry]:
    """Return the few entries worth comparing: their source has another translation, or the other way round."""
    by_source: dict[str, str] = {}
    by_translation: dict[str, str] = {}
    sources, translations = set(), set()
    for pair in pairs:
        if by_source.setdefault(pair.source, pair.translation) != pair.translation:
            sources.add(pair.source)
        if by_translation.setdefault(pair.translation, pair.source) != pair.source:
            translations.add(pair.translation)
    return {
        entry
        for pair, repeats in pairs.items()
        if pair.source in sources or pair.translation in translations
        for entry in repeats
    }


def inconsistent(entries: list[Entry]) -> Iterator[tuple[Entry, str]]:
    groups: dict[TextId, list[Entry]] = {}
    for entry in entries:
        groups.setdefault(entry.text_id, []).append(entry)
    for group in groups.values():
        if len(group) > 1:
            usual = Counter(entry.translation for entry in group).most_common(1)[0][0]
            model = next(entry for entry in group if entry.translation == usual)
            for entry in group:
                if entry.translation != usual:
                    yield (
                        entry,
                        f"{quoted(entry.source)} is {quoted(entry.translation)}, but {quoted(usual)} in {model.key}",
                    )


def same_name(entries: list[Entry]) -> Iterator[tuple[Entry, str]]:
    first: dict[str, Entry] = {}
    for entry in entries:
        if entry.is_station and entry.key.field.name in ("name", "value"):
            other = first.setdefault(entry.translation, entry)
            if other.source != entry.source and other.text_id.station != entry.text_id.station:
                both = f"{quoted(entry.source)} and {quoted(other.source)} ({other.key})"
                yield entry, f"{both} both become {quoted(entry.translation)}"
