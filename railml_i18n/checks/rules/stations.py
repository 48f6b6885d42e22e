"""Whether a translation names the stations that its source names."""

import functools
import re
from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from ...diagnostics import quoted
from ...languages.names import likely_subtags
from ...linguistics.inflection import is_inflected_in, stem_of
from ...linguistics.lexicon import Lexicon, lexicon_of, lower
from ...linguistics.name_index import WORD, Mention, Words, between, folded, starts_a_sentence, words_of
from ...linguistics.spans import positions_in
from ...linguistics.station_index import StationIndex
from ...model import UNDETERMINED
from ..finding import CheckSettings, Fault
from ..pairs import TranslationPair, composed

_LONGEST_ENDING = 8
_LONGEST_PARTICLE_BEFORE = 2


class _Named(NamedTuple):
    """A word of the source that names a station."""

    written: str
    candidates: list[Words]
    """An inflected word may fit several names."""
    is_sure: bool
    """False where it may be an ordinary word. Then it is a fault only if another station stands in its place."""


def check_stations(pair: TranslationPair, settings: CheckSettings) -> Fault | None:
    if pair.is_station_name:
        return None
    stations = settings.stations
    mentions = stations.named_in(pair.source, pair.language)
    if len(mentions) == 1 and not lexicon_of(pair.language).inflects:
        # Nearly all texts with a station have one, and have it right. That shows without locating any word.
        forms = stations.forms[mentions[0].name]
        if any(name in forms for _, name in stations.in_translations.names_in(words_of(pair.translation))):
            return None
    named = [_as_listed(mention, pair.source, stations) for mention in mentions]
    named += _inflected(pair, mentions, stations)
    if not named:
        return None
    found = stations.in_translations.find(pair.translation)
    return _missing(named, found, pair, settings) or _swapped(mentions, found, pair, settings)


def check_other_documents(pair: TranslationPair, settings: CheckSettings) -> Fault | None:
    """Find a station that another document of the project translates differently."""
    if not pair.is_station_name:
        return None
    others = settings.stations.in_other_documents(pair.source)
    approved = [name for name in others if name.translation and name.form == pair.field.form and name.may_be(pair.code)]
    for other in approved:
        # Without a code, any of another document's namesakes may be this station.
        if all(composed(name.translation) != pair.translation for name in approved if name.file == other.file):
            message = (
                f"{quoted(pair.source)} is {quoted(pair.translation)}, but {quoted(other.translation)} in {other.file}"
            )
            return Fault.about(message, pair.translation)
    return None


def _as_listed(mention: Mention, source: str, stations: StationIndex) -> _Named:
    """Judge a name that the source has exactly as it is listed.

    In "Reading lights are off", a capital proves nothing. But no ordinary word has a translation as a station.
    """
    written = source[mention.start : mention.end]
    may_be_a_word = (
        len(mention.name) == 1 and written.istitle() and re.match(r" [^\W\d]", source[mention.end : mention.end + 2])
    )
    is_translated = any(name not in ("", written) for name in stations.translations[mention.name])
    is_unsure = may_be_a_word and starts_a_sentence(source, mention)
    # A national list has stops called Post and Kirche.
    is_unsure = is_unsure or (len(mention.name) == 1 and stations.is_only_listed(written))
    return _Named(written, [mention.name], is_translated or not is_unsure)


def _inflected(pair: TranslationPair, listed: Sequence[Mention], stations: StationIndex) -> Iterator[_Named]:
    """Yield the words that are another case of a station's name, unless the translation has kept them as a name."""
    lexicon, source = lexicon_of(pair.language), pair.source
    if not lexicon.inflects or pair.language == UNDETERMINED:
        return
    words, translation = list(WORD.finditer(folded(source))), folded(pair.translation)
    in_listed_names = positions_in((mention.start, mention.end) for mention in listed)
    is_kept = functools.cache(translation.__contains__)
    for position, word in enumerate(words):
        written = source[word.start() : word.end()]
        if written[0].islower() or word.start() in in_listed_names:
            continue
        candidates = [
            name
            for stem in _stems_in(word[0], has_capitals=written[0].isupper())
            for name in stations.with_stem(stem)
            if is_inflected_in([later[0] for later in words[position : position + len(name)]], name, lexicon)
        ]
        if candidates and not any(is_kept(stem_of(name[0])) for name in candidates):
            is_sure = written[0].isupper() and not starts_a_sentence(source, Mention((), *word.span()))
            # A stem of three letters begins too many other names.
            yield _Named(written, candidates, is_sure and all(len(name[0]) > 5 for name in candidates))


def _stems_in(word: str, has_capitals: bool) -> Iterator[str]:
    for start in range(1 if has_capitals else _LONGEST_PARTICLE_BEFORE + 1):
        for end in range(len(word), max(len(word) - _LONGEST_ENDING, start + 2) - 1, -1):
            yield word[start:end]


def _missing(
    named: Sequence[_Named], found: Sequence[Mention], pair: TranslationPair, settings: CheckSettings
) -> Fault | None:
    """Find a station of the source that the translation does not name in any of its forms."""
    stations, text = settings.stations, pair.translation
    present = {mention.name for mention in found}
    wanted = {form for word in named for name in word.candidates for form in stations.forms[name]}
    others = [other for other in found if other.name not in wanted and not text[other.start : other.end].islower()]
    words = words_of(" 0 ".join(between(text, others)))  # "Bern Wankdorf" does not name Bern.
    is_inflected = functools.cache(lambda form: is_inflected_in(words, form, lexicon_of(settings.language)))
    for written, candidates, is_sure in named:
        forms = {form for name in candidates for form in stations.forms[name]}
        if not forms.isdisjoint(present):
            continue
        translations = [
            translation for name in candidates for translation in stations.translations[name] if translation
        ]
        if not translations and likely_subtags(pair.language)[0] != likely_subtags(settings.language)[0]:
            continue
        if (others or is_sure) and not any(map(is_inflected, forms)):
            called = f" ({translations[0]})" if translations and translations[0] != written else ""
            instead = [text[other.start : other.end] for other in others[:1]]
            fault = f"but the translation {quoted(instead[0])}" if instead else "and the translation does not"
            return Fault.about(f"the source names {quoted(written)}{called}, {fault}", written, *instead)
    return None


def _swapped(
    mentions: Sequence[Mention], found: Sequence[Mention], pair: TranslationPair, settings: CheckSettings
) -> Fault | None:
    """Find two stations that have changed places after words such as "from" and "to"."""
    if len(mentions) < 2:
        return None
    source = _roles(pair.source, mentions, lexicon_of(pair.language))
    target = _roles(pair.translation, found, lexicon_of(settings.language))
    for one, other in combinations([role for role in source if role in target], 2):
        first, second = (settings.stations.forms[source[role].name] for role in (one, other))
        if target[one].name in second - first and target[other].name in first - second:
            names = [pair.source[source[role].start : source[role].end] for role in (one, other)]
            swapped = [pair.translation[mention.start : mention.end] for mention in target.values()]
            message = f"the source goes {one} {quoted(names[0])} {other} {quoted(names[1])}"
            return Fault.about(f"{message}, and the translation swaps them", *names, *swapped)
    return None


def _roles(text: str, mentions: Sequence[Mention], lexicon: Lexicon) -> dict[str, Mention]:
    """Return the one station that a text goes from, the one that it goes to, and the one on the way."""
    roles = {}
    for role in ("from", "to", "via"):
        before = re.compile(rf"\b(?:{lexicon.words(role)})\s\Z")
        fitting = [
            mention for mention in mentions if before.search(lower(text[max(mention.start - 14, 0) : mention.start]))
        ]
        if len(fitting) == 1:
            roles[role] = fitting[0]
    return roles
