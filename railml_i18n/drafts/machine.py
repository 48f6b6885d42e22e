"""Putting a catalog's open texts to an engine: what to send, in which batches, and what to make of the answers."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from ..catalogs.catalog import Entry
from ..catalogs.notes import limit_in
from ..checks.finding import CheckSettings
from ..model import has_letter, is_blank
from .engines.protocol import Request
from .offline import Drafter
from .shield import TOKEN, Shielded, shielded

_BATCH_CHARACTERS = 20_000
_KINDS = {
    "annotation": "A notice",
    "passengerTextInfo": "A notice",
    "trainPart": "The name of a train",
    "train": "The name of a train",
}


@dataclass(slots=True)
class Batch:
    """Each request with the entries that it serves. Texts that differ only in their stations are one request."""

    source: str
    served: dict[Request, list[tuple[Entry, Shielded]]] = field(default_factory=dict)
    characters: int = 0


def batches(entries: Iterable[Entry], check_settings: CheckSettings, drafter: Drafter, size: int) -> list[Batch]:
    groups: dict[tuple[str, str], dict[Request, list[tuple[Entry, Shielded]]]] = {}
    for entry in entries:
        hidden = shielded(entry, check_settings.stations, drafter.sentences_of(entry))
        if has_letter(TOKEN.sub("", hidden.text)):
            request = _request(entry, hidden, check_settings)
            groups.setdefault((entry.context.language, request.context), {}).setdefault(request, []).append(
                (entry, hidden)
            )
    found: list[Batch] = []
    for (source, _), served in groups.items():
        batch = None
        for request, own in served.items():
            if batch is None or len(batch.served) == size or batch.characters + len(request.text) > _BATCH_CHARACTERS:
                found.append(batch := Batch(source))
            batch.served[request] = own
            batch.characters += len(request.text)
    return found


def within(planned: Sequence[Batch], room: int) -> Iterator[Batch]:
    """As much of the batches, from the first on, as has this many characters."""
    for batch in planned:
        kept = Batch(batch.source)
        for request, own in batch.served.items():
            if (room := room - len(request.text)) >= 0:
                kept.served[request] = own
                kept.characters += len(request.text)
        if kept.served:
            yield kept


def _request(entry: Entry, hidden: Shielded, check_settings: CheckSettings) -> Request:
    context = entry.context
    limit = check_settings.limits.of(context.kind, entry.key.field) or limit_in(entry.notes)
    what = _KINDS.get(context.kind, f"A text on the railway element {context.kind}")
    where = "read aloud at a station" if "Spoken:" in entry.notes else "shown to railway passengers"
    found = check_settings.glossary.find_in(hidden.text, entry.context.language)
    terms = tuple((term.source, term.allowed[0]) for term in found if term.allowed)
    return Request(hidden.text, f"{what}, {where}." + (f" At most {limit} characters." if limit else ""), limit, terms)


def fault_of(answer: str | None, request: Request) -> str | None:
    """What is wrong with an answer whichever text it serves."""
    if answer is None or is_blank(answer):
        return "the engine refused it, or gave no whole answer"
    if re.search(r"[\n\r]", answer.strip()) or len(answer) > 40 + 4 * len(request.text):
        return "the engine's answer is more than a translation"
    if answer.strip() == request.text and len(request.text.split()) > 2:
        return "the engine left it untranslated"
    return None
