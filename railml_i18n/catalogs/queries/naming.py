"""Which text of a project a person means by a key, a source or a translation."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from ...model import FULL, Key, without_layout
from ..catalog import Catalog, Entry
from ..checksums import checksum_of
from ..sharing.keys import as_shared, may_be, slot_in, slot_of


class _Identity(NamedTuple):
    source: str
    owner: str
    namesake: tuple[str, str] | None
    """The catalog and the id of a station that nothing else tells from another of its name."""


@dataclass(eq=False)
class ProjectText:
    """A text with its entries in every catalog of one language: live and obsolete, and in all forms."""

    entries: dict[Entry, Catalog] = field(default_factory=dict)
    named: list[Entry] = field(default_factory=list)
    """Those that fit what the person typed."""
    is_namesake: bool = False

    @property
    def first(self) -> Entry:
        return min(self.named or self.entries, key=lambda entry: (entry.is_obsolete, entry.key.field.form != FULL))

    @property
    def form(self) -> str:
        return self.first.key.field.form

    @property
    def in_its_form(self) -> list[Entry]:
        form = self.form
        return [entry for entry in self.entries if entry.key.field.form == form]


def has_key(entry: Entry, typed: str) -> bool:
    """Tell whether this is the entry's key. The key that a shared folder has for a text names it in any folder."""
    key = Key(typed)
    return slot_of(entry) == slot_in(key) if key.is_shared else entry.key == key and not entry.is_obsolete


def has_wording(entry: Entry, typed: str) -> bool:
    return typed in (entry.source, entry.translation, without_layout(entry.translation))


def had_wording(entry: Entry, typed: str) -> bool:
    """Tell whether a person has replaced or rejected this translation of the entry."""
    return any(objection.checksum == checksum_of(entry.source, typed) for objection in entry.objections)


def texts_named(typed: str, catalogs: Sequence[Catalog]) -> list[ProjectText]:
    """Return the texts that have this key, or else this whole wording. Those that are live come before all others.

    A mere suggestion does not: after a rewording, it has the translation that the displays show for the old text.
    """
    for fits in (has_key, has_wording, had_wording):
        if texts := texts_where(lambda entry: fits(entry, typed), catalogs):  # noqa: B023 - called at once
            live = [text for text in texts if not text.first.is_obsolete]
            is_only_suggested = all(
                not own.has_work and own.translation == typed for text in live for own in text.named
            )
            return texts if is_only_suggested else live
    return []


def texts_where(fits: Callable[[Entry], bool], catalogs: Sequence[Catalog]) -> list[ProjectText]:
    named = {entry: None for catalog in catalogs for entry in catalog.entries if not entry.plural and fits(entry)}
    by_source: dict[str, dict[_Identity, ProjectText]] = {entry.source: {} for entry in named}
    for catalog in catalogs:
        for identity, entry in _identified(catalog, by_source):
            text = by_source[entry.source].setdefault(identity, ProjectText(is_namesake=bool(identity.namesake)))
            text.entries[entry] = catalog
            text.named += [entry] if entry in named else []
    return [text for texts in by_source.values() for text in _joined(list(texts.values())) if text.named]


def _identified(catalog: Catalog, sources: Iterable[str]) -> Iterator[tuple[_Identity, Entry]]:
    entries = [entry for entry in catalog.entries if entry.source in sources and not entry.plural]
    ids: dict[str, set[str]] = {}
    for entry in entries:
        if _has_only_an_id(entry) and not entry.is_obsolete:
            ids.setdefault(entry.source, set()).add(entry.key.owner)
    for entry in entries:
        is_namesake = _has_only_an_id(entry) and len(ids.get(entry.source, ())) > 1
        namesake = (catalog.file, entry.text_id.station) if is_namesake else None
        yield _Identity(entry.source, slot_of(entry).owner, namesake), entry


def _has_only_an_id(entry: Entry) -> bool:
    return entry.is_station and not entry.context.code


def _joined(texts: Sequence[ProjectText]) -> list[ProjectText]:
    """Join two texts of one source that differ only in what one does not know, such as its source language."""
    candidates = {text: [other for other in texts if other is not text and _may_be(text, other)] for text in texts}
    joined: list[ProjectText] = []
    for text, others in candidates.items():
        if len(others) == 1 and candidates[others[0]] == [text] and others[0] in joined:
            others[0].entries |= text.entries
            others[0].named += text.named
        else:
            joined.append(text)
    return joined


def _may_be(one: ProjectText, other: ProjectText) -> bool:
    mine, theirs = next(iter(one.entries)), next(iter(other.entries))
    return not (one.is_namesake or other.is_namesake) and (may_be(mine, theirs) or may_be(theirs, mine))


def key_of(text: ProjectText, catalogs: Sequence[Catalog]) -> Key:
    """Return a key that names no other text. Ids repeat across folders, and there the shared key serves."""
    entry = text.first
    others = (other for catalog in catalogs for other in catalog.live if other not in text.entries)
    is_taken = entry.is_obsolete or any(other.key == entry.key for other in others)
    return as_shared(entry).key if is_taken and not text.is_namesake else entry.key
