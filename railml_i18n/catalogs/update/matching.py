"""Finding each text's entry again in a document's new version, whatever happened to its id. Linear in the entries."""

import functools
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass, field

from ...languages import primary_language
from ...model import STATION_KINDS
from ..catalog import Entry


@dataclass(slots=True)
class Matches:
    pairs: dict[Entry, Entry] = field(default_factory=dict)
    """From each wanted entry to the old entry of the same text."""
    ambiguous: set[Entry] = field(default_factory=set)
    """Wanted entries that could as well belong to an old entry with another translation."""
    left_over: list[Entry] = field(default_factory=list)

    def unpair(self, new: Entry) -> None:
        self.left_over.append(self.pairs.pop(new))
        self.ambiguous.discard(new)


def match(old: Sequence[Entry], wanted: Sequence[Entry]) -> Matches:
    """Pair entries of the same text, by the surest sign first. An old entry is used once."""
    matcher = _Matcher(old, wanted)
    live = [entry for entry in old if not entry.is_obsolete and not entry.plural]
    obsolete = [entry for entry in old if entry.is_obsolete and not entry.plural]
    matcher.by_key(live, lambda old, new: old.notes == new.notes or old.context.code == new.context.code)
    if matcher.open:
        matcher.mark_ambiguous_namesakes(live, wanted)
    matcher.by_text(live, with_code=True)
    matcher.by_key(obsolete, lambda old, new: old.context.code == new.context.code != "")
    matcher.by_text(obsolete, with_code=True)
    # A current entry is worth more than an obsolete one that happens to have had this id.
    for entries in (live, obsolete):
        matcher.by_key(entries, lambda old, new: True)
        matcher.by_text(entries, with_code=False)
    matcher.across_versions([*live, *obsolete])
    matcher.found.left_over = [entry for entry in old if entry not in matcher.taken]
    return matcher.found


def _stations_by_name(entries: Iterable[Entry]) -> dict[Hashable, list[Entry]]:
    groups: dict[Hashable, list[Entry]] = {}
    for entry in entries:
        if entry.context.kind in STATION_KINDS:
            field, language = entry.key.field, primary_language(entry.context.language)
            groups.setdefault((entry.source, field.name == "description", field.form, language), []).append(entry)
    return groups


def _is_in_other_version(old: Entry, new: Entry) -> bool:
    return old.context.kind != new.context.kind and have_one_code(old, new)


def have_one_code(one: Entry, other: Entry) -> bool:
    """Tell whether both have the same code, whatever its register, or neither has any."""
    return one.context.code == other.context.code or not one.possible_codes.isdisjoint(other.possible_codes)


def _best_of(olds: list[Entry], count: int) -> list[Entry]:
    """Return so many of the old entries, in their order. Where repeats have left, the approved ones are kept first."""
    if len(olds) <= count:
        return olds
    kept = set(sorted(olds, key=lambda old: not old.is_approved)[:count])
    return [old for old in olds if old in kept]


class _Matcher:
    def __init__(self, old: Sequence[Entry], wanted: Sequence[Entry]) -> None:
        self.found = Matches()
        self.open = list(wanted) if old else []
        self.taken: set[Entry] = set()
        self._old = old
        self._wanted = wanted

    @functools.cached_property
    def _with_variants(self) -> set[str]:
        variants = Counter(map(primary_language, {entry.context.language for entry in self._wanted}))
        return {language for language, count in variants.items() if count > 1}

    def _grouped(self, entries: Iterable[Entry], with_code: bool = False) -> dict[Hashable, list[Entry]]:
        """Group the entries of one text. A region counts only if the document has its language in several."""
        groups: dict[Hashable, list[Entry]] = {}
        for entry in entries:
            context = entry.context
            if not with_code or context.code:
                language = primary_language(context.language)
                language = context.language if language in self._with_variants else language
                sign = (context.kind, entry.key.field.path, language, entry.source, context.code if with_code else "")
                groups.setdefault(sign, []).append(entry)
        return groups

    @functools.cached_property
    def _namesakes(self) -> dict[Hashable, list[Entry]]:
        """The stations without a code, including those that a partial document has made obsolete."""
        return self._grouped(entry for entry in self._old if not entry.context.code and entry.is_station)

    def by_key(self, candidates: list[Entry], agrees: Callable[[Entry, Entry], bool]) -> None:
        if not self.open or not candidates:
            return
        known = {(entry.key, entry.source): entry for entry in reversed(candidates) if entry not in self.taken}
        for new in self.open:
            old = known.get((new.key, new.source))
            if old and agrees(old, new) and (old.notes == new.notes or old.is_about(new.context)):
                self._pair(new, old)
        self._close()

    def by_text(self, candidates: list[Entry], with_code: bool) -> None:
        """Pair texts of one kind, field and language in their order, which renumbering seldom changes."""
        if not self.open or not candidates:
            return
        pools = self._grouped((entry for entry in candidates if entry not in self.taken), with_code)
        if not pools:
            return
        for sign, news in self._grouped(self.open, with_code).items():
            olds = pools.get(sign)
            if not olds:
                continue
            if not with_code and news[0].is_station:
                if any(new.context.code for new in news) and any(old.context.code for old in olds):
                    # Equal codes have been paired already, so these are different stations.
                    news, olds = ([entry for entry in side if not entry.context.code] for side in (news, olds))
                namesakes = [*olds, *(old for old in self._namesakes.get(sign, ()) if old.is_approved)]
                is_ambiguous = len(news) > len(olds) or len({old.translation for old in namesakes}) > 1
            else:
                is_ambiguous = len(olds) > 1 and len({old.translation for old in olds if old.is_approved}) > 1
                olds = _best_of(olds, len(news))
            for new, old in zip(news, olds, strict=False):
                self._pair(new, old)
                if is_ambiguous:
                    self.found.ambiguous.add(new)
        self._close()

    def across_versions(self, candidates: list[Entry]) -> None:
        """Pair an `ocp` with the `operationalPoint` that has its name and code, or the other way round."""
        if not self.open or len({entry.context.kind for entry in (*self.open, *candidates)} & STATION_KINDS) < 2:
            return
        news = _stations_by_name(self.open)
        olds = _stations_by_name(entry for entry in candidates if entry not in self.taken)
        for name in news.keys() & olds.keys():
            has_namesakes = len({old.translation for old in olds[name]}) > 1 or len(news[name]) > len(olds[name])
            for new in news[name]:
                fitting = (old for old in olds[name] if old not in self.taken and _is_in_other_version(old, new))
                if old := next(fitting, None):
                    self._pair(new, old)
                    if has_namesakes and not new.context.code:
                        self.found.ambiguous.add(new)
        self._close()

    def mark_ambiguous_namesakes(self, live: list[Entry], wanted: Sequence[Entry]) -> None:
        """Mark stations of one name without codes as ambiguous.

        Once some have new ids, an id that stayed proves nothing.
        """

        def without_code(entries: Iterable[Entry]) -> dict[Hashable, list[Entry]]:
            return self._grouped(entry for entry in entries if not entry.context.code and entry.is_station)

        before = without_code(live)
        if not before:
            return
        for sign, news in without_code(wanted).items():
            olds = before.get(sign, [])
            has_moved = not self.taken.issuperset(olds) and not all(new in self.found.pairs for new in news)
            if has_moved and len({old.translation for old in olds}) > 1:
                self.found.ambiguous.update(news)

    def _pair(self, new: Entry, old: Entry) -> None:
        self.found.pairs[new] = old
        self.taken.add(old)

    def _close(self) -> None:
        self.open = [entry for entry in self.open if entry not in self.found.pairs]
