"""The list of checks, and running it. docs/checks.md describes each for users."""

from collections.abc import Callable, Iterable, Iterator, Sequence

from ..catalogs.accepted import Acceptances
from ..catalogs.catalog import Catalog, Entry
from ..catalogs.notes import context_in
from ..diagnostics import Diagnostic
from ..model import field_of, forbidden_character, names_a_station
from . import calendar, consistency, glossary, literals, meaning, numbers, stations, typography
from .finding import Finding, Standards, warning
from .plain import is_plain, is_plain_source

Check = Callable[[Entry, Standards], Iterator[Finding]]

_WITH_ERRORS: list[Check] = [
    numbers.check_numbers,
    typography.check_limit,
    literals.check_placeholders,
    literals.check_addresses,
]
_ALL: list[Check] = [
    *_WITH_ERRORS,
    stations.check_stations,
    calendar.check_calendar,
    meaning.check_negation,
    meaning.check_unfinished,
    meaning.check_length,
    meaning.check_untranslated,
    meaning.check_language,
    typography.check_letters,
    typography.check_spaces,
    glossary.check_glossary,
]
_SILENT_ON_PLAIN_TEXTS = (
    numbers.check_numbers,
    literals.check_placeholders,
    literals.check_addresses,
    calendar.check_calendar,
    meaning.check_negation,
    meaning.check_unfinished,
    typography.check_spaces,
)
_FOR_PLAIN_TEXTS = [check for check in _ALL if check not in _SILENT_ON_PLAIN_TEXTS]
_ACROSS_ENTRIES = {"inconsistent": consistency.inconsistent, "same-name": consistency.same_name}

CODES = (
    *("numbers", "too-long", "placeholder", "url", "number-order", "station", "month", "weekday", "negation", "length"),
    *(
        "same-as-source",
        "language",
        "entity",
        "garbled",
        "script",
        "whitespace",
        "line-break",
        "unfinished",
        "glossary",
    ),
    *_ACROSS_ENTRIES,
)
"""The findings that can be accepted."""


def errors_of(entry: Entry, standards: Standards) -> list[Finding]:
    return [each for check in _WITH_ERRORS for each in check(entry, standards) if each.severity == "error"]


def _findings_on(entry: Entry, source_language: str, standards: Standards) -> list[Finding]:
    are_plain = is_plain_source(entry.source, source_language) and is_plain(entry.translation, standards.language)
    return [each for check in (_FOR_PLAIN_TEXTS if are_plain else _ALL) for each in check(entry, standards)]


def check_entries(
    entries: Iterable[Entry], catalog: Catalog, standards: Standards, errors_only: bool = False
) -> Iterator[tuple[Entry, Finding]]:
    """What is found on each of these entries of a catalog by itself, and is not accepted. Repeats are judged once."""
    accepted = Acceptances(catalog.entries)
    verdicts: dict[tuple[object, ...], Sequence[Finding]] = {}
    for entry in entries:
        key, source, context = entry.key, entry.source, context_in(entry.notes)
        is_station = names_a_station(key, source, context)
        case = (source, entry.translation, context.kind, context.language, field_of(key), is_station)
        found = verdicts.get(case)
        if found is None:
            found = errors_of(entry, standards) if errors_only else _findings_on(entry, context.language, standards)
            verdicts[case] = found or ()
        for finding in found:
            if not accepted.covers(entry, finding.code):
                yield entry, finding


def check_catalog(catalog: Catalog, standards: Standards) -> Iterator[tuple[Entry, Finding]]:
    """Fuzzy entries are never merged, so only what would stop every command is reported for them."""
    for entry in catalog.entries:
        if not entry.translation.isprintable() and (character := forbidden_character(entry.translation)):
            yield entry, Finding("error", "forbidden-character", f"XML forbids the character {character}; remove it")
    live = catalog.live
    for entry in live if standards.limits.unmatched(catalog.file) else ():
        standards.limits.of(entry.context.kind, entry.key)  # So that a limit on untranslated texts counts as used.
    approved = [entry for entry in live if entry.is_approved]
    yield from check_entries(approved, catalog, standards)
    accepted, contested = Acceptances(catalog.entries), consistency.contested(approved)
    for code, compare in _ACROSS_ENTRIES.items():
        for entry, message in compare([entry for entry in contested if not accepted.covers(entry, code)]):
            yield entry, warning(code, message)


def located(finding: Finding, file: str, line: int, key: str) -> Diagnostic:
    return Diagnostic(finding.severity, finding.code, finding.message, file, line, key)
