"""What a checked merge does: it holds back the translations that fail a check."""

from collections.abc import Iterator
from dataclasses import replace

from ...catalogs import no_translation
from ...catalogs.catalog import Entry
from ...catalogs.queries.lookup import Failure, Lookup
from ...checks.finding import CheckSettings, Finding
from ...checks.run import reasons_to_hold_back
from ...diagnostics import Diagnostic
from ...model import Text
from ...selection import LengthLimits, LimitsByKey

Verdicts = dict[tuple[Entry, int | None], list[Finding]]
"""For a shared entry under one limit, the reasons to hold it back. They serve every document with that limit."""


def hold_back(
    lookup: Lookup, settings: CheckSettings, limits: LengthLimits, verdicts: Verdicts | None
) -> list[Diagnostic]:
    """Take the failing translations out of a lookup's approved ones, and say why.

    `limits` are the document's. With `verdicts` they alone count, because the entries serve other documents too.
    """
    catalog, warnings = lookup.catalog, []
    failures = _of_own(lookup, settings, limits) if verdicts is None else _of_shared(lookup, settings, limits, verdicts)
    for entry, finding, texts in failures:
        if finding.code == no_translation.CODE:
            continue  # Every merge judges that.
        message = f"the translation is held back, because {finding.message}; correct it, or accept the finding"
        warnings.append(Diagnostic("warning", finding.code, message, catalog.file, entry.line, entry.key))
        for text in texts:
            if (translation := lookup.approved.pop(text, None)) is not None:
                lookup.failed[text] = Failure(finding.code, finding.message)
                if text.translations.get(catalog.language) == translation:
                    lookup.unapproved_in_document[text] = True
    return warnings


def _of_own(
    lookup: Lookup, settings: CheckSettings, limits: LengthLimits
) -> Iterator[tuple[Entry, Finding, list[Text]]]:
    texts: dict[Entry, list[Text]] = {}
    for text, entry in lookup.entry_of.items():
        texts.setdefault(entry, []).append(text)
    for entry, finding in reasons_to_hold_back(texts, lookup.index.acceptances, replace(settings, limits=limits)):
        yield entry, finding, texts[entry]


def _of_shared(
    lookup: Lookup, settings: CheckSettings, limits: LengthLimits, verdicts: Verdicts
) -> Iterator[tuple[Entry, Finding, list[Text]]]:
    texts: dict[tuple[Entry, int | None], list[Text]] = {}
    for text, entry in lookup.entry_of.items():
        texts.setdefault((entry, limits.of(text.context.kind, text.key)), []).append(text)
    unjudged: dict[int | None, list[Entry]] = {}
    for entry, limit in texts:
        # Whether a text may stay as it is depends on the stations that the document has.
        if (entry, limit) not in verdicts or entry.translation == entry.source:
            verdicts[entry, limit] = []
            unjudged.setdefault(limit, []).append(entry)
    for limit, entries in unjudged.items():
        with_limit = replace(settings, limits=LimitsByKey({entry.key: limit for entry in entries}))
        for entry, finding in reasons_to_hold_back(entries, lookup.index.acceptances, with_limit):
            verdicts[entry, limit].append(finding)
    for (entry, limit), own in texts.items():
        yield from ((entry, finding, own) for finding in verdicts[entry, limit])
