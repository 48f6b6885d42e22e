"""Putting a catalog's open texts to an engine: what to send, and in which batches."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from ..catalogs.catalog import Entry
from ..catalogs.origin import as_stored
from ..catalogs.stored_sentences import by_an_engine
from ..checks.finding import CheckSettings
from ..diagnostics import quoted
from ..model import has_letter
from .engines.protocol import EngineRequest
from .shield import TOKEN, Shielded

_BATCH_CHARACTERS = 20_000
_KINDS = {
    "annotation": "A notice",
    "passengerTextInfo": "A notice",
    "trainPart": "The name of a train",
    "train": "The name of a train",
}

Served = dict[EngineRequest, list[tuple[Entry, Shielded]]]
"""Each request with the entries that it serves. Texts that differ only in their stations are one request."""


@dataclass(slots=True)
class Batch:
    source_language: str
    served: Served = field(default_factory=dict)

    @property
    def characters(self) -> int:
        return sum(len(request.text) for request in self.served)

    def halves(self) -> list["Batch"]:
        items, middle = list(self.served.items()), len(self.served) // 2
        return [Batch(self.source_language, dict(part)) for part in (items[:middle], items[middle:])]

    def within(self, room: int) -> "Batch":
        """Return the requests that fit into this many characters. One that is too long does not stop the others."""
        kept = Batch(self.source_language)
        for request, served in self.served.items():
            if len(request.text) <= room:
                kept.served[request] = served
                room -= len(request.text)
        return kept


def batches(texts: Iterable[tuple[Entry, Shielded]], settings: CheckSettings, size: int) -> Iterator[Batch]:
    """Group texts into batches of at most `size` requests, each with one source language and one context."""
    groups: dict[tuple[str, str], Served] = {}
    for entry, hidden in texts:
        if has_letter(TOKEN.sub("", hidden.text)):
            request = _request(entry, hidden, settings)
            group = groups.setdefault((entry.context.language, request.context), {})
            group.setdefault(request, []).append((entry, hidden))
    for (source_language, _), group in groups.items():
        batch = Batch(source_language)
        for request, served in group.items():
            if len(batch.served) == size or (batch.served and batch.characters + len(request.text) > _BATCH_CHARACTERS):
                yield batch
                batch = Batch(source_language)
            batch.served[request] = served
        yield batch


def _request(entry: Entry, hidden: Shielded, settings: CheckSettings) -> EngineRequest:
    limit = entry.length_limit(settings.limits)
    what = _KINDS.get(entry.context.kind, f"A text on the railway element {entry.context.kind}")
    where = "read aloud at a station" if "Spoken:" in entry.notes else "shown to railway passengers"
    found = settings.glossary.find_in(hidden.text, entry.context.language)
    terms = tuple((term.source, term.allowed[0]) for term in found if term.allowed)
    return EngineRequest(
        hidden.text, f"{what}, {where}." + (f" At most {limit} characters." if limit else ""), limit, terms
    )


def fuzzy_reason_for(engine: str, hidden: Shielded) -> str:
    """Name the engine, and the approved stations and sentences that were put into its answer."""
    return by_an_engine(engine, _listed(hidden))


def is_outdated(entry: Entry, hidden: Shielded) -> bool:
    """Tell whether a station or sentence in a machine draft has been translated otherwise since."""
    stated = entry.suggested.inserted
    return any(text not in entry.translation for text in hidden.translated) or stated not in ("", _listed(hidden))


def _listed(hidden: Shielded) -> str:
    return as_stored(" and ".join(quoted(text, 40) for text in dict.fromkeys(hidden.translated)))
