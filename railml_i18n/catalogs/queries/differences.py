"""What passengers will see differently: the displays of two times, compared by text."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import zip_longest
from typing import Literal, NamedTuple

from .displays import Displays, TextName
from .rewordings import Wording

ChangeKind = Literal["new", "changed", "unapproved", "gone", "untranslated"]

_Shown = Counter[str | None]
"""How many uses have each translation. None stands for those where passengers see the source."""
_Uses = dict[TextName, _Shown]


class TextDifference(NamedTuple):
    kind: ChangeKind
    before: str | None
    after: str | None
    uses: int
    name: TextName
    """Of the new displays, or for a text that is gone, of the old."""
    elsewhere: tuple[TextName, ...] = ()
    """Its names in the other documents that have the same difference."""


def differences(old: Displays, new: Displays, language: str) -> Iterator[TextDifference]:
    """Yield each difference once, however many documents have it."""
    # Most texts are as they were, so only the others are sorted by station and document.
    unequal = [name for name, _ in old.uses.items() ^ new.uses.items()]
    unequal += (name for (name, _), _ in old.in_language(language).items() ^ new.in_language(language).items())
    wordings = {name.wording for name in unequal}
    before, after = (_by_text(displays, language, wordings) for displays in (old, new))
    for text in {**after, **before}:
        old_stations, new_stations = before.get(text, {}), after.get(text, {})
        if len(old_stations) == len(new_stations) == 1:
            # There is no namesake to confuse it with, so a new code is no difference either.
            yield from _summed(_in_documents(*old_stations.values(), *new_stations.values()))
        else:
            for code in {**new_stations, **old_stations}:
                yield from _summed(_in_documents(old_stations.get(code, {}), new_stations.get(code, {})))


def _by_text(displays: Displays, language: str, wordings: set[Wording]) -> dict[tuple[Wording, str], dict[str, _Uses]]:
    """Group the uses of these wordings by their form, and then by the code of their station."""
    uses: _Uses = {name: Counter({None: count}) for name, count in displays.uses.items() if name.wording in wordings}
    for (name, translation), count in displays.in_language(language).items():
        if name in uses:
            uses[name][translation] = count
            uses[name][None] -= count
    texts: dict[tuple[Wording, str], dict[str, _Uses]] = {}
    for name, shown in uses.items():
        texts.setdefault((name.wording, name.form), {}).setdefault(name.station, {})[name] = +shown
    return texts


def _in_documents(old: _Uses, new: _Uses) -> Iterator[TextDifference]:
    """Compare a text in each document that still has it. Where it has left some and come to others, it has moved."""
    old_names = {name.document: name for name in old}
    left, came = old.copy(), {}
    for name, shown in new.items():
        if name.document in old_names:
            yield from _compare(left.pop(old_names[name.document]), shown, name)
        else:
            came[name] = shown
    if left and came:
        for difference in _compare(_total(left), _total(came), next(iter(came))):
            holders, shown_there = (left, difference.before) if difference.kind == "gone" else (came, difference.after)
            yield difference._replace(name=next(name for name in holders if shown_there in holders[name]))
        return
    # What another document shows, or showed, is no news.
    shown_before, still_shown = _total(old), _total(new)
    for name, shown in came.items():
        for now, count in shown.items():
            if now not in shown_before:
                yield TextDifference("untranslated" if now is None else "new", None, now, count, name)
    for name, shown in left.items():
        for was, count in shown.items():
            if was is not None and was not in still_shown:
                yield TextDifference("gone", was, None, count, name)


def _total(uses: _Uses) -> _Shown:
    total: _Shown = Counter()
    for shown in uses.values():
        total.update(shown)
    return total


def _summed(found: Iterable[TextDifference]) -> Iterable[TextDifference]:
    sums: dict[tuple[str, str | None, str | None], TextDifference] = {}
    for difference in found:
        same = sums.get(what := (difference.kind, difference.before, difference.after))
        if same:
            difference = same._replace(uses=same.uses + difference.uses, elsewhere=(*same.elsewhere, difference.name))
        sums[what] = difference
    return sums.values()


def _compare(old: _Shown, new: _Shown, name: TextName) -> Iterator[TextDifference]:
    """Yield the differences of one text.

    Most texts have one translation. Repeats that differ on purpose, or that wait for review, make it several.
    """
    if old.total() == new.total():
        lost, gained = old - new, new - old
    else:  # Uses have come or gone, so only a translation that has come or gone as a whole shows a change.
        lost = Counter({shown: count for shown, count in old.items() if shown not in new})
        gained = Counter({shown: count for shown, count in new.items() if shown not in old})
    departures, arrivals = _translations_first(lost), _translations_first(gained)
    if arrivals and (surplus := departures[len(arrivals) :]):
        # Several translations have given way to one, whose uses are shared out among them.
        first = arrivals[0]
        rest = max(first.uses - sum(share.uses for share in surplus), 1)
        arrivals = [first._replace(uses=rest), *arrivals[1:], *(_Share(first.shown, was.uses) for was in surplus)]
    for was, now in zip_longest(departures, arrivals, fillvalue=_NOTHING):
        if now is not _NOTHING:
            yield from _arrival(was, now, old, new, name)
        elif was.shown is not None:
            yield TextDifference("gone", was.shown, None, was.uses, name)


class _Share(NamedTuple):
    shown: str | None
    uses: int


_NOTHING = _Share(None, 0)


def _translations_first(counts: _Shown) -> list[_Share]:
    return sorted((_Share(*pair) for pair in counts.most_common()), key=lambda share: share.shown is None)


def _arrival(was: _Share, now: _Share, old: _Shown, new: _Shown, name: TextName) -> Iterator[TextDifference]:
    """Describe uses that show something else now. With nothing lost, they had what most of the text had."""
    before = old.most_common(1)[0][0] if was is _NOTHING else was.shown
    if now.shown is None and old <= new:
        yield TextDifference("untranslated", None, None, now.uses, name)  # These uses are new.
    elif before != now.shown:
        kind: ChangeKind = "new" if before is None else "unapproved" if now.shown is None else "changed"
        yield TextDifference(kind, before, now.shown, now.uses, name)
