"""What a person should hear at once after a correction or a rejection."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import replace

from ...catalogs.approval.acceptances import Acceptances
from ...catalogs.catalog import Catalog, Entry
from ...catalogs.origin import State
from ...catalogs.queries.lookup import how_to_prune
from ...catalogs.queries.outcomes import Outcome
from ...catalogs.sharing.keys import slot_of
from ...checks.run import check_entries, located
from ...diagnostics import Diagnostic, quoted
from ...document.edition import fallbacks
from ...model import Key
from ...po.folder import Folder, target_languages
from ...po.reader import read_with_edits
from ...selection import LimitsByKey, smaller_limit
from ..merge.forecast import Forecast, with_documents_if_readable
from ..shared.check_settings import SettingsForChecks
from ..shared.options import FolderOptions


def other_texts_with(wrong: Collection[str], catalog: Catalog) -> Iterator[Diagnostic]:
    """Name the texts that keep a translation which was wrong for this one, approved or as a draft."""
    others = {entry.text_id: entry for entry in catalog.live if entry.translation in wrong}
    for entry in others.values():
        kept = f"{'' if entry.is_approved else 'the draft '}{quoted(entry.translation)}"
        message = f"{quoted(entry.source)} is another text, and keeps {kept}; is it right there?"
        yield Diagnostic("warning", "other-text", message, catalog.file, entry.line, entry.key)


def open_namesakes_of(entries: Sequence[Entry], catalog: Catalog) -> Iterator[Diagnostic]:
    """Name the other texts with this source for which the next `extract` makes a draft, which stops a strict merge."""
    sources = {entry.source for entry in entries if entry.is_approved}
    others = {own.text_id: own for own in catalog.live if own.source in sources and own.state is State.UNTRANSLATED}
    for entry in others.values():
        message = (
            f"this is another {quoted(entry.source)}, and has no translation. The next extract offers it the new one "
            "for review, which stops a strict merge; so give it its own, by this key"
        )
        yield Diagnostic("warning", "namesake", message, catalog.file, entry.line, entry.key)


def fallbacks_of(entries: Sequence[Entry], language: str, folder: Folder) -> Iterator[Diagnostic]:
    """Name the translations in wider languages, which an edition for this one may show instead."""
    own = {slot_of(entry): entry.translation for entry in entries if not entry.is_obsolete}
    sources = {entry.source for entry in entries}
    for wider in (tag for tag in fallbacks(language)[1:] if own and tag in folder.paths):
        catalog = read_with_edits(folder.paths[wider], wider, allow_forbidden=True)
        for entry in (entry for entry in catalog.live if entry.source in sources):
            if entry.is_approved and own.get(slot_of(entry), entry.translation) != entry.translation:
                message = (
                    f"an edition for {language} may fall back on {quoted(entry.translation)}; if that is wrong too, "
                    f"correct or reject it for {wider}"
                )
                yield Diagnostic("warning", "fallback", message, catalog.file, entry.line, entry.key)
                break


def consequences_of(
    source: str, entries: Sequence[Entry], catalog: Catalog, options: FolderOptions, is_rejection: bool
) -> list[Diagnostic]:
    """Check a folder's changed entries, and say where the next merge will not show what the person has asked for."""
    diagnostics: list[Diagnostic] = []
    live = [entry for entry in entries if not entry.is_obsolete]
    if live and catalog.language not in (target_languages(options.languages, []) or [catalog.language]):
        message = "the configuration does not list this language, so merge leaves it out"
        diagnostics.append(Diagnostic("warning", "not-selected", message, catalog.file))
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
