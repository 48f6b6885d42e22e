"""A word that a translation has turned into its opposite. The words are in opposites.toml."""

import functools
import itertools
import re
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from ...diagnostics import quoted
from ...linguistics.lexicon import LETTER, alternatives, lexicon_of, lower, per_source, tables_in, whole
from ...linguistics.quantities import quantities_in
from ...linguistics.spans import masked, positions_in
from ..finding import CheckSettings, Fault
from ..pairs import TranslationPair
from .negation import CLAUSE_END

OPPOSITES = (
    ("from", "until"),
    ("before", "after"),
    ("earlier", "later"),
    ("open", "closed"),
    ("cancelled", "delayed"),
    ("left", "right"),
    ("front", "rear"),
    ("first", "last"),
    ("first_class", "second_class"),
    ("today", "tomorrow"),
    ("arrival", "departure"),
)
# With a "not" beside it, each of these says what its opposite says.
_TURNED_BY_A_NEGATION = {"from", "until", "before", "after", "earlier", "later", "open", "closed"}
_MOMENT = "\ue000"
"""Takes the place of each character of a time, a date, a weekday or a month."""


class _Word(NamedTuple):
    written: str
    is_negated: bool


Sides = Mapping[str, list[_Word]]


def check_opposites(pair: TranslationPair, settings: CheckSettings) -> Fault | None:
    """Warn only where the translation has lost one side of a pair and gained the other."""
    if not (source := _sides_in_source(pair.source, pair.language)):
        return None
    target = _sides_in(pair.translation, settings.language)
    for lost, gained in _turned(source, target):
        was, now = source[lost][-1].written, target[gained][-1].written
        return Fault.about(f"the source has {quoted(was)}, but the translation {quoted(now)}", was, now)
    return None


def _turned(source: Sides, target: Sides) -> Iterator[tuple[str, str]]:
    def has_more(one: Sides, other: Sides, side: str) -> bool:
        return len(one.get(side, ())) > len(other.get(side, ()))

    for pair in OPPOSITES:
        for lost, gained in (pair, pair[::-1]):
            if not (has_more(source, target, lost) and has_more(target, source, gained)):
                continue
            negations = [{word.is_negated for word in words} for words in (source[lost], target[gained])]
            if lost in _TURNED_BY_A_NEGATION and negations[0].isdisjoint(negations[1]):
                continue
            if not (lost in ("from", "until", "open", "closed") and _is_said_from_the_other_end(source, target)):
                yield lost, gained


def _is_said_from_the_other_end(source: Sides, target: Sides) -> bool:
    """Tell whether "closed until Monday" has become "open on Monday", or the other way round."""
    return any(
        "closed" in one and "until" in one and "open" in other and "until" not in other and "closed" not in other
        for one, other in ((source, target), (target, source))
    )


def _sides_in(text: str, language: str) -> Sides:
    """Return the words of a text that have an opposite, by their side."""
    if not _table_of(language) or not _any_side(language).search(lower(text)):
        return {}
    searched, found = _with_moments_masked(text, language), {}
    negated = _positions_in_negated_clauses(searched, language)
    for side, pattern in _patterns(language).items():
        if matches := list(pattern.finditer(searched)):
            found[side] = [_Word(text[match.start() : match.end()], match.start() in negated) for match in matches]
    return found


_sides_in_source = per_source(_sides_in)


def _positions_in_negated_clauses(text: str, language: str) -> set[int]:
    negating = lexicon_of(language).pattern("not")
    if not negating.search(text):
        return set()
    clauses = itertools.pairwise([0, *(end.end() for end in CLAUSE_END.finditer(text)), len(text)])
    return positions_in((start, end) for start, end in clauses if negating.search(text, start, end))


def _with_moments_masked(text: str, language: str) -> str:
    lexicon, lowered = lexicon_of(language), lower(text)
    quantities = quantities_in(text, language)
    spans = [(quantity.start, quantity.end) for quantity in quantities if quantity.is_a_moment]
    # In "3. bis 5. Mai", the bare number is a date too.
    spans += [
        (day.start, day.end)
        for one, other in itertools.pairwise(quantities)
        for day, date in ((one, other), (other, one))
        if day.kind == "number" and not day.label and date.kind == "date" and other.start - one.end <= len(". until ")
    ]
    # A date with its time is one moment, so the "à" in "le 3 mai à 7 h" is no "until".
    spans += [
        (date.end, time.start)
        for date, time in itertools.pairwise(quantities)
        if date.kind in ("date", "year") and time.kind == "time" and time.start - date.end <= len(" à ")
    ]
    spans += [name.span() for name in lexicon.months.find(lowered) if lexicon.months.is_sure(name[0])]
    spans += [name.span() for name in lexicon.weekdays.find(lowered) if lexicon.weekdays.is_sure(name[0])]
    return masked(lowered, spans, _MOMENT)


@functools.cache
def _patterns(language: str) -> dict[str, re.Pattern[str]]:
    lexicon, table = lexicon_of(language), _table_of(language)
    days = alternatives(" ".join(table.get(key, "") for key in ("today", "tomorrow", "moments")))
    moment = rf"(?:{_MOMENT}|(?:{days}|{lexicon.words('midnight')})(?!{LETTER}))"
    # In "from the 3rd of May" or "until about 9 pm", a few words of a closed list stand between.
    filler = rf"(?:{alternatives(table.get('fillers', ''))}|\d\d?{LETTER}{{0,3}})"
    before_a_moment = rf"(?=\W{{0,5}}(?:{filler}\W{{0,5}}){{0,3}}{moment})"
    after_a_moment = rf"(?:(?<={_MOMENT})|(?<={_MOMENT}\W)|(?<={_MOMENT}\W\W))"
    return {
        side: lexicon.compile(
            whole(alternatives(table[side]).replace("@>", after_a_moment).replace("<@", before_a_moment))
        )
        for pair in OPPOSITES
        for side in pair
    }


@functools.cache
def _any_side(language: str) -> re.Pattern[str]:
    """Return a pattern for any word that has an opposite.

    Most texts have none of the words, and this finds that out in one search.
    """
    table = _table_of(language)
    words = " ".join(table[side] for pair in OPPOSITES for side in pair).replace("@>", "").replace("<@", "")
    return lexicon_of(language).compile(whole(alternatives(words)))


def _table_of(language: str) -> Mapping[str, str]:
    return tables_in("opposites.toml").get(lexicon_of(language).table_name, {})
