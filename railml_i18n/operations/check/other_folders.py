"""Finding the texts on which the folders of one project disagree."""

from collections import Counter
from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from ...catalogs.checksums import checksum_of
from ...catalogs.queries.indexes import CatalogIndex
from ...catalogs.sharing.keys import Slot, slot_of
from ...checks.run import FOLDERS_DIFFER
from ...diagnostics import Diagnostic, quoted
from ...po.folder import Folder
from ...po.reader import live_texts_in
from ..shared.options import FolderOptions


class Verdict(NamedTuple):
    """What one catalog says of one translation of a text. `translation` is None where it objects to it."""

    slot: Slot
    source: str
    checksum: str
    translation: str | None
    is_station: bool
    file: str
    line: int
    key: str


def common_sources(folders: Sequence[FolderOptions]) -> set[str]:
    """Return the sources that several folders have, as only those are worth comparing."""
    counts: Counter[str] = Counter()
    for options in folders if len(folders) > 1 else ():
        counts.update({entry.source for entry in live_texts_in(Folder(options.directory))})
    return {source for source, count in counts.items() if count > 1}


def verdicts_in(index: CatalogIndex, sources: Collection[str]) -> list[Verdict]:
    """Return one verdict for each translation that a catalog approves or objects to, unless its finding is accepted."""
    verdicts: dict[tuple[object, ...], Verdict] = {}
    for entry in index.catalog.live if sources else ():
        if entry.source not in sources:
            continue
        said: dict[str, str | None] = {}
        if entry.objections:
            text = index.known.of(entry.text_id)
            approved_again = {checksum_of(entry.source, translation) for translation in (*text.live, *text.obsolete)}
            said = {
                objection.checksum: None for objection in entry.objections if objection.checksum not in approved_again
            }
        if entry.is_approved and not index.acceptances.covers(entry, FOLDERS_DIFFER):
            said[entry.checksum] = entry.translation
        for checksum, translation in said.items():
            if (entry.text_id, checksum) not in verdicts:
                place = (index.catalog.file, entry.line, entry.key)
                verdict = Verdict(slot_of(entry), entry.source, checksum, translation, entry.is_station, *place)
                verdicts[entry.text_id, checksum] = verdict
    return list(verdicts.values())


def disagreements(verdicts: Sequence[Verdict]) -> Iterator[Diagnostic]:
    """Yield a warning for each approval that another folder objects to, or from which most others differ.

    The verdicts are those of one language. Stations that are translated differently have a check of their own.
    """
    by_text: dict[Slot, list[Verdict]] = {}
    for verdict in verdicts:
        by_text.setdefault(verdict.slot, []).append(verdict)
    for text in by_text.values():
        objections = {verdict.checksum: verdict for verdict in text if verdict.translation is None}
        approvals = [verdict for verdict in text if verdict.translation is not None]
        standing = [verdict for verdict in approvals if verdict.checksum not in objections]
        counts = Counter(verdict.checksum for verdict in standing)
        usual = max(standing, key=lambda verdict: counts[verdict.checksum], default=None)
        for verdict in approvals:
            subject = f"{quoted(verdict.source)} is {quoted(verdict.translation or '')}"
            if (other := objections.get(verdict.checksum)) and other.file != verdict.file:
                message = f"{subject}, which is rejected or corrected in {other.file}:{other.line}"
            elif usual and usual.checksum != verdict.checksum and usual.file != verdict.file and not verdict.is_station:
                message = f"{subject}, but {quoted(usual.translation or '')} in {usual.file}:{usual.line}"
            else:
                continue
            yield Diagnostic("warning", FOLDERS_DIFFER, message, verdict.file, verdict.line, verdict.key)
