"""What a person should hear at once after a correction or a rejection."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from ...catalogs.approval.acceptances import Acceptances
from ...catalogs.catalog import Catalog, Entry
from ...catalogs.queries.lookup import how_to_prune
from ...catalogs.queries.outcomes import Outcome
from ...checks.run import check_entries, located
from ...diagnostics import Diagnostic, quoted
from ...model import Key
from ...selection import LimitsByKey, smaller_limit
from ..merge.forecast import Forecast, with_documents_if_readable
from ..shared.check_settings import SettingsForChecks
from ..shared.options import FolderOptions


def other_texts_with(wrong: Collection[str], catalog: Catalog) -> Iterator[Diagnostic]:
    """Name the texts that keep a translation which was wrong for this one."""
    others = {entry.text_id: entry for entry in catalog.live if entry.is_approved and entry.translation in wrong}
    for entry in others.values():
        message = f"{quoted(entry.source)} is another text, and keeps {quoted(entry.translation)}; is it right there?"
        yield Diagnostic("warning", "other-text", message, catalog.file, entry.line, entry.key)


def consequences_of(
    source: str, entries: Sequence[Entry], catalog: Catalog, options: FolderOptions, is_rejection: bool
) -> list[Diagnostic]:
    """Check a folder's changed entries, and say where the next merge will not show what the person has asked for."""
    diagnostics: list[Diagnostic] = []
    live = [entry for entry in entries if not entry.is_obsolete]
    diagnostics += with_documents_if_readable(
        replace(options, languages=()), lambda own: _consequences(source, live, catalog, own, is_rejection), diagnostics
    )
    # The repeats of a text have the same findings.
    return list({(found.file, found.code, found.message): found for found in reversed(diagnostics)}.values())[::-1]


def _consequences(
    source: str, entries: Sequence[Entry], catalog: Catalog, options: FolderOptions, is_rejection: bool
) -> list[Diagnostic]:
    forecast, changed = Forecast(options), set(entries)
    forecast.opened.use_in_place_of_its_file(catalog)
    diagnostics: list[Diagnostic] = []
    limits: dict[Key, int | None] = {}
    for document in forecast if options.documents else ():
        if catalog.language not in document.languages:
            continue
        outcomes = document.outcomes(catalog.language)
        for outcome in (outcomes.of(text) for text in document.texts if text.source == source):
            if outcome.needs_extract:
                message = f"{quoted(source)} is not yet extracted here; run extract, and then this command again"
                diagnostics.append(Diagnostic("warning", "not-extracted", message, document.name, outcome.text.line))
            elif (entry := outcome.entry) and entry in changed:
                diagnostics += _surprises(outcome, document.name, is_rejection)
                limit = document.options.limits.of(outcome.text.context.kind, outcome.text.key)
                limits[entry.key] = smaller_limit(limits.get(entry.key), limit)
    if is_rejection or not entries:
        return diagnostics
    settings = SettingsForChecks(forecast.opened).for_catalog(catalog)
    if catalog.is_shared and limits:
        settings = replace(settings, limits=LimitsByKey(limits))
    findings = check_entries(entries, Acceptances(catalog.entries), settings)
    return [*(located(finding, catalog.file, entry.line, entry.key) for entry, finding in findings), *diagnostics]


def _surprises(outcome: Outcome, document: str, is_rejection: bool) -> Iterator[Diagnostic]:
    text = outcome.text
    if is_rejection and outcome.on_display is not None and outcome.standing != "shown":
        message = f"the document itself has {quoted(outcome.on_display)}, so it stays there; {how_to_prune()}"
        yield Diagnostic("warning", "outdated", message, document, text.line, text.key)
    elif not is_rejection and outcome.standing != "shown":
        message = f"merge will hold the new translation back, because {outcome.reason}"
        yield Diagnostic("warning", "held-back", message, document, text.line, text.key)
