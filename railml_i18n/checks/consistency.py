"""Findings that take two entries."""

from collections import Counter
from collections.abc import Iterable, Iterator

from ..catalogs.catalog import Entry
from ..diagnostics import quoted
from ..model import field_of
from .cases import Case


def contested(entries: list[Entry], cases: Iterable[Case]) -> list[Entry]:
    """The few worth comparing: their source has another translation too, or their translation another source."""
    by_source: dict[str, str] = {}
    by_translation: dict[str, str] = {}
    sources, translations = set(), set()
    for case in cases:
        if by_source.setdefault(case.source, case.translation) != case.translation:
            sources.add(case.source)
        if by_translation.setdefault(case.translation, case.source) != case.source:
            translations.add(case.translation)
    if not (sources or translations):
        return []
    return [entry for entry in entries if entry.source in sources or entry.translation in translations]


def inconsistent(entries: list[Entry]) -> Iterator[tuple[Entry, str]]:
    groups: dict[tuple[str, ...], list[Entry]] = {}
    for entry in entries:
        # A short form of a notice may rightly be shorter than the long form of the same words.
        groups.setdefault((*entry.meaning, _verboseness(entry)), []).append(entry)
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


def _verboseness(entry: Entry) -> str:
    return field_of(entry.key).partition("[")[2] if entry.key.rpartition("/")[2].startswith("text") else ""


def same_name(entries: list[Entry]) -> Iterator[tuple[Entry, str]]:
    first: dict[str, Entry] = {}
    for entry in entries:
        if entry.is_station and entry.key.endswith(("/name", "/value")):
            other = first.setdefault(entry.translation, entry)
            is_same_id = other.key.partition("/")[0] == entry.key.partition("/")[0]
            is_same_code = other.context.code == entry.context.code != ""
            if other.source != entry.source and not is_same_id and not is_same_code:
                both = f"{quoted(entry.source)} and {quoted(other.source)} ({other.key})"
                yield entry, f"{both} both become {quoted(entry.translation)}"
