"""The list of checks, and running it. docs/checks.md describes each for users."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping

from ..catalogs.accepted import Acceptances
from ..catalogs.catalog import Catalog, Entry
from ..diagnostics import Diagnostic
from ..model import forbidden_character
from . import calendar, consistency, glossary, literals, meaning, numbers, stations, typography
from .finding import CheckSettings, Finding, warning
from .pairs import TranslationPair, pairs_of
from .plain import are_plain

Check = Callable[[TranslationPair, CheckSettings], Finding | None]

_WITH_ERRORS: list[Check] = [
    numbers.check_numbers,
    typography.check_limit,
    literals.check_placeholders,
    literals.check_addresses,
]
_ALL: list[Check] = [
    *_WITH_ERRORS,
    stations.check_stations,
    calendar.check_months,
    calendar.check_weekdays,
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
    calendar.check_months,
    calendar.check_weekdays,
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


def errors_of(entry: Entry, settings: CheckSettings) -> list[Finding]:
    return _findings_on(pairs_of([entry]), settings, errors_only=True).get(entry, [])


def _findings_on(
    pairs: Mapping[TranslationPair, list[Entry]], settings: CheckSettings, errors_only: bool = False
) -> dict[Entry, list[Finding]]:
    """Each check goes through the cases in which it may find something."""
    not_plain = pairs if errors_only else [each for each in pairs if not are_plain(each, settings.language)]
    suspects: dict[Check, Collection[TranslationPair]] = dict.fromkeys(_SILENT_ON_PLAIN_TEXTS, not_plain)
    if not settings.glossary:
        suspects[glossary.check_glossary] = ()
    if not settings.limits:
        suspects[typography.check_limit] = ()
    found: dict[Entry, list[Finding]] = {}
    for check in _WITH_ERRORS if errors_only else _ALL:
        for pair in suspects.get(check, pairs):
            if (finding := check(pair, settings)) and (finding.severity == "error" or not errors_only):
                for entry in pairs[pair]:
                    found.setdefault(entry, []).append(finding)
    return found


def _unaccepted(
    entries: Iterable[Entry], found: Mapping[Entry, list[Finding]], accepted: Acceptances
) -> Iterator[tuple[Entry, Finding]]:
    for entry in filter(found.__contains__, entries):
        yield from ((entry, finding) for finding in found[entry] if not accepted.covers(entry, finding.code))


def check_entries(
    entries: Collection[Entry], accepted: Acceptances, settings: CheckSettings
) -> Iterator[tuple[Entry, Finding]]:
    """Yield what is found on each of these entries by itself, and is not accepted."""
    return _unaccepted(entries, _findings_on(pairs_of(entries), settings), accepted)


def reasons_to_hold_back(
    entries: Collection[Entry], accepted: Acceptances, settings: CheckSettings
) -> Iterator[tuple[Entry, Finding]]:
    """Yield the errors that are not accepted, and the sentences that a tool has filled in with their source."""
    pairs = pairs_of(entries)
    found = _findings_on(pairs, settings, errors_only=True)
    for pair, repeats in pairs.items():
        if pair.translation == pair.source and (finding := meaning.check_untranslated(pair, settings)):
            for entry in repeats:
                found.setdefault(entry, []).append(finding)
    return _unaccepted(entries, found, accepted)


def check_catalog(catalog: Catalog, settings: CheckSettings) -> Iterator[tuple[Entry, Finding]]:
    """Fuzzy entries are never merged, so only what would stop every command is reported for them."""
    approved = []
    for entry in catalog.entries:
        if not entry.translation.isprintable() and (character := forbidden_character(entry.translation)):
            yield entry, Finding("error", "forbidden-character", f"XML forbids the character {character}; remove it")
        if entry.is_approved and not entry.is_obsolete and not entry.plural:
            approved.append(entry)
    for entry in catalog.live if settings.limits.unmatched(catalog.file) else ():
        settings.limits.of(entry.context.kind, entry.key.field)  # So that a limit on untranslated texts counts as used.
    pairs, accepted = pairs_of(approved), Acceptances(catalog.entries)
    yield from _unaccepted(approved, _findings_on(pairs, settings), accepted)
    contested = consistency.contested(approved, pairs)
    for code, compare in _ACROSS_ENTRIES.items():
        for entry, message in compare([entry for entry in contested if not accepted.covers(entry, code)]):
            yield entry, warning(code, message)


def located(finding: Finding, file: str, line: int, key: str) -> Diagnostic:
    return Diagnostic(finding.severity, finding.code, finding.message, file, line, key)
