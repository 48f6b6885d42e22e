"""The checks on a catalog's translations. docs/checks.md describes each for users."""

import functools
import re
import unicodedata
from collections import Counter
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass

from ..catalogs.accepted import accepted_codes
from ..catalogs.catalog import Catalog, Entry
from ..diagnostics import Diagnostic, Severity, quoted
from ..languages import primary_language
from ..model import field_of, forbidden_character
from ..selection import LengthLimits
from .numbers import have_same_numbers
from .placeholders import LITERAL, PLACEHOLDER, URL
from .scripts import foreign_script


@dataclass(frozen=True)
class Standards:
    """What one language's translations are held to. A glossary term has one or several allowed translations."""

    language: str
    limits: LengthLimits
    glossary: Mapping[str, tuple[str, ...]]


def _numbers(entry: Entry, standards: Standards) -> str | None:
    if have_same_numbers(entry.source, entry.translation, entry.context.language, standards.language):
        return None
    return f"the numbers or times of {quoted(entry.translation)} differ from those of {quoted(entry.source)}"


def _too_long(entry: Entry, standards: Standards) -> str | None:
    limit = standards.limits.of(entry.context.kind, entry.key)
    if limit is None or len(entry.translation) <= limit:
        return None
    # Accents and joiners take no place of their own on a display.
    length = sum(unicodedata.category(character) not in ("Mn", "Me", "Cf") for character in entry.translation)
    return f"{length} characters, but the display has room for {limit}" if length > limit else None


def _placeholders(entry: Entry, _: Standards) -> str | None:
    ours, theirs = (Counter(PLACEHOLDER.findall(URL.sub("", text))) for text in (entry.source, entry.translation))
    if lost := ours - theirs:
        return f"the placeholder {', '.join(lost)} is missing"
    unknown = [each for each in theirs if each not in ours]
    return f"the placeholder {', '.join(unknown)} is not in the source" if unknown else None


def _urls(entry: Entry, _: Standards) -> str | None:
    lost = [url for url in URL.findall(entry.source) if url not in URL.findall(entry.translation)]
    return f"the address {', '.join(lost)} is missing or changed" if lost else None


def _script(entry: Entry, standards: Standards) -> str | None:
    script = foreign_script(entry.source, entry.translation, standards.language)
    return f"{quoted(entry.translation)} has {script} letters, unlike {standards.language}" if script else None


_STRAY_SPACE = {
    "space at the start": re.compile(r"\A\s"),
    "space at the end": re.compile(r"\s\Z"),
    "two spaces in a row": re.compile(r"\S  +\S"),
    "a tab or carriage return": re.compile(r"[\t\r]"),
    "a space at the end of a line": re.compile(r" \n"),
    "an invisible character": re.compile("[\u200b\ufeff]"),
}


def _whitespace(entry: Entry, _: Standards) -> str | None:
    for what, pattern in _STRAY_SPACE.items():
        if pattern.search(entry.translation) and not pattern.search(entry.source):
            return f"{quoted(entry.translation)} has {what}"
    return None


def _same_as_source(entry: Entry, standards: Standards) -> str | None:
    if entry.source != entry.translation or entry.is_station:
        return None
    if primary_language(entry.context.language) == primary_language(standards.language):
        return None
    words = re.findall(r"[^\W\d]{2,}", LITERAL.sub("", entry.source))
    # Names are capitalized throughout; a sentence has lower-case words, or ends like one.
    is_name = entry.key.endswith(("/name", "/value"))
    is_sentence = any(word.islower() for word in words) or entry.source.endswith((".", "!", "?"))
    if is_sentence and len(words) >= (4 if is_name else 2 if "text" in field_of(entry.key) else 3):
        return f"{quoted(entry.source)} is still the source text"
    return None


def _glossary(entry: Entry, standards: Standards) -> str | None:
    for term, allowed in standards.glossary.items():
        if _term(term).search(entry.source) and not any(_stem(each) in _folded(entry.translation) for each in allowed):
            return f"the glossary translates {quoted(term)} as {' or '.join(map(quoted, allowed))}"
    return None


@functools.cache
def _term(term: str) -> re.Pattern[str]:
    """A whole word, or its plural. Inside a compound a term may mean something else."""
    return re.compile(rf"(?<!\w){re.escape(term)}(?:e|en|es|n|s|se|sen)?(?!\w)", re.IGNORECASE)


def _stem(word: str) -> str:
    """A last vowel may be inflected: `binario` is also used in `binari`."""
    folded = _folded(word)
    return folded[:-1] if len(folded) > 4 and folded[-1] in "aeiou" else folded


def _folded(text: str) -> str:
    return " ".join(unicodedata.normalize("NFC", text).casefold().replace("’", "'").split())


_ENTRY_CHECKS: list[tuple[str, Severity, Callable[[Entry, Standards], str | None]]] = [
    ("numbers", "error", _numbers),
    ("too-long", "error", _too_long),
    ("placeholder", "error", _placeholders),
    ("url", "error", _urls),
    ("script", "warning", _script),
    ("whitespace", "warning", _whitespace),
    ("same-as-source", "warning", _same_as_source),
    ("glossary", "warning", _glossary),
]


def _inconsistent(entries: list[Entry]) -> Iterator[tuple[Entry, str]]:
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


def _same_name(entries: list[Entry]) -> Iterator[tuple[Entry, str]]:
    first: dict[str, Entry] = {}
    for entry in entries:
        if entry.is_station and entry.key.endswith(("/name", "/value")):
            other = first.setdefault(entry.translation, entry)
            is_same_id = other.key.partition("/")[0] == entry.key.partition("/")[0]
            is_same_code = other.context.code == entry.context.code != ""
            if other.source != entry.source and not is_same_id and not is_same_code:
                both = f"{quoted(entry.source)} and {quoted(other.source)} ({other.key})"
                yield entry, f"{both} both become {quoted(entry.translation)}"


_CATALOG_CHECKS = [("inconsistent", _inconsistent), ("same-name", _same_name)]


def check_catalog(catalog: Catalog, standards: Standards) -> list[Diagnostic]:
    """Fuzzy entries are never merged, so only what would stop every command is reported for them."""
    findings = []

    def report(entry: Entry, code: str, severity: Severity, message: str) -> None:
        findings.append(Diagnostic(severity, code, message, catalog.file, entry.line, entry.key))

    for entry in catalog.entries:
        if character := forbidden_character(entry.translation):
            report(entry, "forbidden-character", "error", f"XML forbids the character {character}; remove it")

    approved = [entry for entry in catalog.live if entry.is_approved]
    for entry in catalog.live:
        standards.limits.of(entry.context.kind, entry.key)  # So that a limit on untranslated texts counts as used.
    accepted = {entry: accepted_codes(entry) for entry in approved if entry.comments}
    verdicts: dict[tuple[object, ...], list[tuple[str, Severity, str]]] = {}
    for entry in approved:
        case = (entry.source, entry.translation, entry.context[:2], field_of(entry.key), entry.is_station)
        if case not in verdicts:
            results = ((code, severity, check(entry, standards)) for code, severity, check in _ENTRY_CHECKS)
            verdicts[case] = [(code, severity, message) for code, severity, message in results if message]
        for code, severity, message in verdicts[case]:
            if code not in accepted.get(entry, ()):
                report(entry, code, severity, message)
    for code, compare in _CATALOG_CHECKS:
        for entry, message in compare([entry for entry in approved if code not in accepted.get(entry, ())]):
            report(entry, code, "warning", message)
    return sorted(findings, key=lambda finding: finding.line or 0)
