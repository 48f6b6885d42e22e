"""What `merge` takes from one catalog. It contains no entry, so it is small enough to be sent by a worker."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from ...catalogs.queries.lookup import Lookup
from ...diagnostics import Diagnostic
from ...document.reader import Document
from ...model import Text
from ..shared.outdated import Outdated, find_outdated


@dataclass(slots=True)
class Mergeable:
    """The translations of one language. The numbers count the texts that are not merged, by the reason."""

    language: str
    approved: dict[Text, str]
    outdated: list[Outdated]
    """The translations that the document has, and should no longer have."""
    untranslated: int
    fuzzy: int
    stale: int
    failed: int
    rejected: list[Text]
    diagnostics: list[Diagnostic]
    waiting: dict[Text, str] = field(default_factory=dict)
    """What planning has taken out of `approved`, because railML needs another translation first."""
    objected: dict[Text, set[str]] = field(default_factory=dict)
    """For an edition, the checksums of the translations that people have objected to."""
    unread_stations: list[Diagnostic] = field(default_factory=list)
    """For `--checked`, a warning for each other file whose stations could not be read."""

    @classmethod
    def of(cls, lookup: Lookup, read: Document, held_back: Sequence[Diagnostic] = ()) -> "Mergeable":
        return cls(
            language=lookup.catalog.language,
            approved=lookup.approved,
            outdated=find_outdated(read, lookup),
            untranslated=lookup.untranslated,
            fuzzy=len(lookup.fuzzy),
            stale=len(lookup.stale),
            failed=len(lookup.failed),
            rejected=lookup.rejected(),
            diagnostics=_diagnostics_of(lookup, held_back, read.name),
        )


def _diagnostics_of(lookup: Lookup, held_back: Sequence[Diagnostic], document: str) -> list[Diagnostic]:
    catalog = lookup.catalog
    # What waits for review is named below, entry by entry.
    diagnostics = [change for change in catalog.changes if change.code != "waiting"]
    diagnostics += [*catalog.diagnostics, *held_back, *lookup.stale_findings("warning")]
    for entry in lookup.fuzzy:
        reason = f" ({entry.fuzzy_reason})" if entry.fuzzy_reason else ""
        message = f"the translation is fuzzy{reason}, so it is not merged; correct it, or approve it if it is right"
        diagnostics.append(Diagnostic("warning", "fuzzy", message, catalog.file, entry.line, entry.key))
    return diagnostics + lookup.note_of_unknown_texts(document)
