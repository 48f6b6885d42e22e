"""The list of checks, and running it. docs/checks.md describes each for users."""

from collections.abc import Callable, Collection, Iterator

from ..catalogs.accepted import Acceptances
from ..catalogs.catalog import Catalog, Entry
from ..catalogs.notes import context_in
from ..diagnostics import Diagnostic
from ..model import forbidden_character, names_a_station
from . import calendar, consistency, glossary, literals, meaning, numbers, stations, typography
from .finding import Finding, Standards, warning
from .plain import are_plain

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
    typography.check_escapes,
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
    typography.check_escapes,
    typography.check_spaces,
)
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


def _findings_on(entries: Collection[Entry], standards: Standards) -> dict[Entry, list[Finding]]:
    """Each check goes through the entries in which it may find something."""
    not_plain = [each for each in entries if not are_plain(each, standards.language)]
    suspects: dict[Check, Collection[Entry]] = dict.fromkeys(_SILENT_ON_PLAIN_TEXTS, not_plain)
    if not standards.glossary:
        suspects[glossary.check_glossary] = ()
    if not standards.limits:
        suspects[typography.check_limit] = ()
    found: dict[Entry, list[Finding]] = {}
    for check in _ALL:
        for entry in suspects.get(check, entries):
            for finding in check(entry, standards):
                found.setdefault(entry, []).append(finding)
    return found


def check_entries(
    entries: Collection[Entry], accepted: Acceptances, standards: Standards, errors_only: bool = False
) -> Iterator[tuple[Entry, Finding]]:
    """What is found on each of these entries by itself, and is not accepted. Repeats are judged once."""
    first_of: dict[tuple[object, ...], Entry] = {}
    firsts = []
    for entry in entries:
        key, source, context = entry.key, entry.source, context_in(entry.notes)
        is_station = names_a_station(key, source, context)
        case = (source, entry.translation, context.kind, context.language, key.partition("/")[2], is_station)
        firsts.append(first_of.setdefault(case, entry))
    judged = first_of.values()
    verdicts = {each: errors_of(each, standards) for each in judged} if errors_only else _findings_on(judged, standards)
    for entry, first in zip(entries, firsts, strict=True):
        for finding in verdicts.get(first, ()):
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
    accepted, contested = Acceptances(catalog.entries), consistency.contested(approved)
    yield from check_entries(approved, accepted, standards)
    for code, compare in _ACROSS_ENTRIES.items():
        for entry, message in compare([entry for entry in contested if not accepted.covers(entry, code)]):
            yield entry, warning(code, message)


def located(finding: Finding, file: str, line: int, key: str) -> Diagnostic:
    return Diagnostic(finding.severity, finding.code, finding.message, file, line, key)
