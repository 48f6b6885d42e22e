"""What passengers will see differently: the approved translations of two versions of a catalog, compared by text."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import zip_longest
from typing import Literal, NamedTuple

from ..catalog import Entry

ChangeKind = Literal["new", "changed", "unapproved", "gone"]

_Shown = str | None
"""An approved translation, or None where passengers see the source."""
_Text = dict[_Shown, list[Entry]]


class TextDifference(NamedTuple):
    kind: ChangeKind
    before: str | None
    after: str | None
    entries: int
    entry: Entry
    """One of the entries: of the new catalog, or for a text that is gone, of the old."""


def differences(old: Iterable[Entry], new: Iterable[Entry]) -> Iterator[TextDifference]:
    """Compare live entries. Keys play no part, so renumbering and a change of keys are no difference."""
    before, after = _by_text(old), _by_text(new)
    for identity in {**after, **before}:
        old_stations, new_stations = before.get(identity, {}), after.get(identity, {})
        if len(old_stations) == len(new_stations) == 1:
            # There is no namesake to confuse it with, so a new code is no difference either.
            yield from _compare(*old_stations.values(), *new_stations.values())
        else:
            for code in {**new_stations, **old_stations}:
                yield from _compare(old_stations.get(code, {}), new_stations.get(code, {}))


def _by_text(entries: Iterable[Entry]) -> dict[tuple[str, str, str], dict[str, _Text]]:
    """Group entries by their source, element and form, then by the code of their station, then by what is shown."""
    texts: dict[tuple[str, str, str], dict[str, _Text]] = {}
    for entry in entries:
        context = entry.context
        stations = texts.setdefault((entry.source, context.kind, entry.key.field.form), {})
        text = stations.setdefault(context.code if context.code and entry.is_station else "", {})
        text.setdefault(entry.translation if entry.is_approved else None, []).append(entry)
    return texts


def _compare(old: _Text, new: _Text) -> Iterator[TextDifference]:
    """Yield the differences of one text.

    Most texts have one translation. Repeats that differ on purpose, or that wait for review, make it several.
    """
    if old.keys() == new.keys() and len(old) == 1:
        return
    old_counts, new_counts = (Counter({shown: len(text[shown]) for shown in text}) for text in (old, new))
    if old_counts.total() == new_counts.total():
        lost, gained = old_counts - new_counts, new_counts - old_counts
    else:  # Entries have come or gone, so only a translation that has come or gone as a whole shows a change.
        lost = Counter({shown: count for shown, count in old_counts.items() if shown not in new})
        gained = Counter({shown: count for shown, count in new_counts.items() if shown not in old})
    departures, arrivals = _translations_first(lost), _translations_first(gained)
    if arrivals and (surplus := departures[len(arrivals) :]):
        # Several translations have given way to one, whose entries are shared out among them.
        first = arrivals[0]
        rest = max(first.entries - sum(share.entries for share in surplus), 1)
        arrivals = [first._replace(entries=rest), *arrivals[1:], *(_Share(first.shown, was.entries) for was in surplus)]
    for was, now in zip_longest(departures, arrivals, fillvalue=_NOTHING):
        if now is not _NOTHING:
            yield from _arrival(was, now, old_counts, new)
        elif was.shown is not None:
            yield TextDifference("gone", was.shown, None, was.entries, old[was.shown][0])


class _Share(NamedTuple):
    shown: _Shown
    entries: int


_NOTHING = _Share(None, 0)


def _translations_first(counts: Counter[_Shown]) -> list[_Share]:
    return sorted((_Share(*pair) for pair in counts.most_common()), key=lambda share: share.shown is None)


def _arrival(was: _Share, now: _Share, old_counts: Counter[_Shown], new: _Text) -> Iterator[TextDifference]:
    """Describe entries that show something else now. With nothing lost, they had what most of the text had."""
    before = old_counts.most_common(1)[0][0] if was is _NOTHING and old_counts else was.shown
    if before != now.shown:
        kind: ChangeKind = "new" if before is None else "unapproved" if now.shown is None else "changed"
        yield TextDifference(kind, before, now.shown, now.entries, new[now.shown][0])
