"""What `extract` tells the user about the translations of one catalog."""

from collections.abc import Callable, Iterator, Sequence

from ...catalogs.catalog import Catalog, Entry
from ...catalogs.changes import describe_changes
from ...catalogs.memory import Suggestion
from ...catalogs.queries.indexes import CatalogIndex, DocumentTexts
from ...catalogs.queries.lookup import look_up, outdated_warning
from ...catalogs.update.run import Update
from ...diagnostics import Diagnostic, option, quoted
from ...model import Text, without_layout
from ...selection import Selection


def diagnostics_of(
    result: Update, catalog: Catalog, use_of: Callable[[Entry], tuple[Text, str]]
) -> Iterator[Diagnostic]:
    """Name what an update has changed, what it has left for review, and who disagrees with the catalog.

    `use_of` gives for a wanted entry a text that it is for, and the name of the document that has it.
    """
    language = catalog.language
    yield from describe_changes(result.changes, catalog.file)
    for entry, made_for in result.outdated:
        text, document = use_of(entry)
        yield outdated_warning(text, language, made_for, document)
    for entry, reason in result.for_review:
        text, document = use_of(entry)
        message = f"the translation ({language}) of {quoted(entry.source)} is fuzzy, because {reason}"
        yield Diagnostic("note", "fuzzy", message, document, text.line, entry.key)
    yield from _contradictions(result, catalog)
    yield from (_no_longer_listed(entry, instead, catalog.file) for entry, instead in result.unlisted)


def _no_longer_listed(entry: Entry, instead: Suggestion | None, file: str) -> Diagnostic:
    state = "none of the lists that were read has it"
    if instead:
        state = f"{instead.fuzzy_reason}, with the translation {quoted(instead.translation)}"
    message = (
        f"{quoted(entry.translation)} for {quoted(entry.source)} came from a list, but now {state}; it stays on the "
        "displays until you correct or reject it"
    )
    return Diagnostic("warning", "unlisted", message, file, entry.line or None, entry.key)


def _contradictions(result: Update, catalog: Catalog) -> Iterator[Diagnostic]:
    named = set()
    for entry, rival in result.contradicted:
        said = f"has {quoted(rival)}" if rival else "has rejected the translation"
        message = (
            f"a memory or list {said} for {quoted(entry.source)}, but the catalog's {quoted(entry.translation)} "
            "stays; if that is wrong, correct the entry"
        )
        if message not in named:
            named.add(message)
            yield Diagnostic("warning", "memory-differs", message, catalog.file, entry.line or None, entry.key)


def overruled_in_document(texts: Sequence[Text], catalog: Catalog, document: str) -> Iterator[Diagnostic]:
    """Name each translation of the document that a merge will replace by another."""
    language, named = catalog.language, set()
    if not any(language in text.translations for text in texts):
        return
    for text, approved in look_up(DocumentTexts(texts, Selection()), CatalogIndex(catalog)).approved.items():
        own = text.translations.get(language, approved)
        if own not in (approved, without_layout(approved)) and (text.source, own, approved) not in named:
            named.add((text.source, own, approved))
            yield catalog_wins(text, language, own, approved, document)


def catalog_wins(text: Text, language: str, own: str, approved: str, document: str) -> Diagnostic:
    message = (
        f"the document has {quoted(own)} ({language}) for {quoted(text.source)}, but the catalog's "
        f"{quoted(approved)} stays, and merge will write it"
    )
    return Diagnostic("note", "catalog-wins", message, document, text.line, text.key)


def lost_notes_warning(files: Sequence[str]) -> list[Diagnostic]:
    """Say, once for all these catalogs with id keys, what it costs that a tool has dropped their notes."""
    if not files:
        return []
    others = f" (also in {', '.join(files[1:])})" if files[1:] else ""
    message = (
        f"the Origin notes are missing{others}, as happens when a tool rebuilds a catalog from the template. Without "
        "them, a correction of one repeat does not reach the others, and a deleted translation is filled in again "
        "from a repeat. Text keys avoid this, because they have no repeats: run "
        + option("extract --keys text", 'extract(keys="text")')
    )
    return [Diagnostic("warning", "notes-lost", message, files[0])]
