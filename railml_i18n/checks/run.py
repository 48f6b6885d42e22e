"""The list of checks, and running it. docs/checks.md describes each for users."""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from ..catalogs import no_translation
from ..catalogs.approval.acceptances import Acceptances
from ..catalogs.catalog import Entry
from ..diagnostics import Diagnostic, Severity
from ..model import forbidden_character
from .finding import CheckSettings, Fault, Finding
from .pairs import TranslationPair, pairs_of
from .prefilter import are_plain
from .rules import (
    calendar,
    consistency,
    currencies,
    glossary,
    letters,
    literals,
    meaning,
    negation,
    numbers,
    opposites,
    stations,
    typography,
    untranslated,
)

Pairs = Mapping[TranslationPair, list[Entry]]


class Check(NamedTuple):
    """A check either has `find`, which judges one pair, or `compare`, which compares entries with each other."""

    code: str
    severity: Severity
    find: Callable[[TranslationPair, CheckSettings], Fault | None] | None = None
    compare: Callable[[list[Entry]], Iterator[tuple[Entry, str]]] | None = None
    unless: str = ""
    """The code of an earlier check. Where that has found something, this one would only say it again."""
    skips_plain_texts: bool = False
    """Whether it can find nothing in what `prefilter.py` calls plain, as most texts of a timetable are."""


CHECKS = (
    Check("numbers", "error", numbers.check_numbers, skips_plain_texts=True),
    Check(no_translation.CODE, "error", meaning.check_for_nothing),
    Check("too-long", "error", typography.check_limit),
    Check("placeholder", "error", literals.check_placeholders, skips_plain_texts=True),
    Check("url", "error", literals.check_addresses, skips_plain_texts=True),
    Check("number-order", "warning", numbers.check_order, unless="numbers", skips_plain_texts=True),
    Check("line", "warning", letters.check_line_names, skips_plain_texts=True),
    Check("letter", "warning", letters.check_lone_letters, unless="line"),
    Check("currency", "warning", currencies.check_currencies, skips_plain_texts=True),
    Check("station", "warning", stations.check_stations),
    Check("station-differs", "warning", stations.check_other_documents),
    Check("month", "warning", calendar.check_months, skips_plain_texts=True),
    Check("weekday", "warning", calendar.check_weekdays, skips_plain_texts=True),
    Check("negation", "warning", negation.check_negation, skips_plain_texts=True),
    Check("opposite", "warning", opposites.check_opposites, unless="negation"),
    Check("unfinished", "warning", meaning.check_unfinished, unless=no_translation.CODE, skips_plain_texts=True),
    Check("other-text", "warning", meaning.check_approved_draft),
    Check("length", "warning", meaning.check_length),
    Check("same-as-source", "warning", untranslated.check_untranslated),
    Check("language", "warning", meaning.check_language),
    Check("entity", "warning", typography.check_escapes, skips_plain_texts=True),
    Check("markup", "warning", typography.check_markup, skips_plain_texts=True),
    Check("garbled", "warning", typography.check_garbling),
    Check("script", "warning", typography.check_script, unless="garbled"),
    Check("whitespace", "warning", typography.check_spaces, skips_plain_texts=True),
    Check("line-break", "warning", typography.check_line_breaks, unless="whitespace", skips_plain_texts=True),
    Check("apostrophe", "warning", typography.check_apostrophe),
    Check("glossary", "warning", glossary.check_glossary),
    Check("inconsistent", "warning", compare=consistency.inconsistent),
    Check("same-name", "warning", compare=consistency.same_name),
)
"""To add a check, write its function and list it here. The finding of each can be accepted."""

FOLDERS_DIFFER = "folders-differ"
"""The finding that takes the catalogs of several folders, which `check` compares once it has read them all."""

OTHER_CATALOG = "other-catalog"
"""The finding that takes the catalogs of several languages."""

CODES = (*(check.code for check in CHECKS), FOLDERS_DIFFER, OTHER_CATALOG)


def checks_with(*codes: str) -> list[Check]:
    return [check for check in CHECKS if check.code in codes]


_FOR_ERRORS = [check for check in CHECKS if check.severity == "error"]


def findings_on(pairs: Pairs, checks: Sequence[Check], settings: CheckSettings) -> dict[Entry, list[Finding]]:
    """Run the checks that judge one pair at a time."""
    not_plain = [pair for pair in pairs if not are_plain(pair, settings.language)]
    found: dict[TranslationPair, dict[str, Finding]] = {}
    for check in checks:
        if check.find is None:
            continue
        for pair in not_plain if check.skips_plain_texts else pairs:
            if (fault := check.find(pair, settings)) and check.unless not in found.get(pair, ()):
                severity: Severity = "warning" if fault.is_guess else check.severity
                found.setdefault(pair, {})[check.code] = Finding(severity, check.code, fault.message, fault.words)
    return {entry: list(findings.values()) for pair, findings in found.items() for entry in pairs[pair]}


def errors_of(entry: Entry, settings: CheckSettings) -> list[Finding]:
    return _errors_on(pairs_of([entry], settings.limits), settings).get(entry, [])


def _errors_on(pairs: Pairs, settings: CheckSettings) -> dict[Entry, list[Finding]]:
    return {
        entry: [finding for finding in findings if finding.severity == "error"]
        for entry, findings in findings_on(pairs, _FOR_ERRORS, settings).items()
    }


def _unaccepted(
    entries: Iterable[Entry], found: Mapping[Entry, list[Finding]], accepted: Acceptances
) -> Iterator[tuple[Entry, Finding]]:
    for entry in filter(found.__contains__, entries):
        yield from ((entry, finding) for finding in found[entry] if not accepted.covers(entry, finding.code))


def check_entries(
    entries: Collection[Entry], accepted: Acceptances, settings: CheckSettings
) -> Iterator[tuple[Entry, Finding]]:
    """Yield what is found on each of these entries by itself, and is not accepted."""
    return _unaccepted(entries, findings_on(pairs_of(entries, settings.limits), CHECKS, settings), accepted)


def reasons_to_hold_back(
    entries: Collection[Entry], accepted: Acceptances, settings: CheckSettings
) -> Iterator[tuple[Entry, Finding]]:
    """Yield the errors that are not accepted, and the sentences that a tool has filled in with their source."""
    pairs = pairs_of(entries, settings.limits)
    found = _errors_on(pairs, settings)
    for pair, repeats in pairs.items():
        if untranslated.is_copied_sentence(pair, settings):
            for entry in repeats:
                found.setdefault(entry, []).append(Finding("warning", "same-as-source", untranslated.STILL_THE_SOURCE))
    return _unaccepted(entries, found, accepted)


def check_catalog(
    entries: Iterable[Entry], accepted: Acceptances, settings: CheckSettings
) -> Iterator[tuple[Entry, Finding]]:
    """Run all checks. Fuzzy entries are never merged, so only what would stop every command is reported for them."""
    approved = []
    for entry in entries:
        if character := forbidden_character(entry.translation):
            yield entry, Finding("error", "forbidden-character", f"XML forbids the character {character}; remove it")
        if entry.is_approved and not entry.is_obsolete and not entry.plural:
            approved.append(entry)
    pairs = pairs_of(approved, settings.limits)
    yield from _unaccepted(approved, findings_on(pairs, CHECKS, settings), accepted)
    contested = consistency.contested(pairs)
    for check in CHECKS:
        if check.compare:
            unaccepted = [entry for entry in approved if entry in contested and not accepted.covers(entry, check.code)]
            for entry, message in check.compare(unaccepted):
                yield entry, Finding(check.severity, check.code, message)


def located(finding: Finding, file: str, line: int, key: str) -> Diagnostic:
    return Diagnostic(finding.severity, finding.code, finding.message, file, line, key)
