"""Whether a translation names the stations that its source names."""

import re
from collections.abc import Sequence
from itertools import combinations

from ..diagnostics import quoted
from ..languages.names import likely_subtags
from .finding import CheckSettings, Finding, warning
from .lexicon import Lexicon, lexicon_of, lower
from .pairs import TranslationPair
from .station_index import Mention, Words, words_of


def check_stations(pair: TranslationPair, settings: CheckSettings) -> Finding | None:
    stations, source, text = settings.stations, pair.source, pair.translation
    if pair.is_station_name or not (named := stations.named_in(source, pair.language)):
        return None
    if len(named) == 1:
        for _, form in stations.in_translations.names_in(words_of(text)):
            if form in stations.forms[named[0].name]:
                return None
    found = stations.in_translations.find(text)
    wanted = {form for each in named for form in stations.forms[each.name]}
    strangers = [each for each in found if each.name not in wanted and not text[each.start : each.end].islower()]
    lexicon = lexicon_of(settings.language)
    is_other_script = likely_subtags(pair.language)[0] != likely_subtags(settings.language)[0]
    present = {each.name for each in found}
    for mention in {each.name: each for each in named}.values():
        forms = stations.forms[mention.name]
        translations = [each for each in stations.translations[mention.name] if each]
        if not forms.isdisjoint(present) or (is_other_script and not translations):
            continue
        if not any(_is_inflected_in(_without(text, strangers), form, lexicon) for form in forms):
            name = source[mention.start : mention.end]
            stranger = [text[each.start : each.end] for each in strangers[:1]]
            called = f" ({translations[0]})" if translations and translations[0] != name else ""
            fault = f"but the translation {quoted(stranger[0])}" if stranger else "and the translation does not"
            return warning("station", f"the source names {quoted(name)}{called}, {fault}", name, *stranger)
    ours, theirs = _roles(source, named, lexicon_of(pair.language)), _roles(text, found, lexicon)
    for one, other in combinations([role for role in ours if role in theirs], 2):
        first, second = stations.forms[ours[one].name], stations.forms[ours[other].name]
        if theirs[one].name in second - first and theirs[other].name in first - second:
            names = [source[ours[role].start : ours[role].end] for role in (one, other)]
            message = (
                f"the source goes {one} {quoted(names[0])} {other} {quoted(names[1])}, and the translation swaps them"
            )
            return warning("station", message, *names, *(text[each.start : each.end] for each in theirs.values()))
    return None


def _without(text: str, mentions: list[Mention]) -> Words:
    """The words of a text, less those of other stations: "Bern Wankdorf" does not name Bern."""
    starts, ends = [0, *(each.end for each in mentions)], [*(each.start for each in mentions), len(text)]
    return words_of(" 0 ".join(text[start:end] for start, end in zip(starts, ends, strict=True)))


def _is_inflected_in(words: Words, name: Words, lexicon: Lexicon) -> bool:
    runs = (words[start : start + len(name)] for start in range(len(words) - len(name) + 1))
    return any(all(_is_form_of(*pair, lexicon) for pair in zip(run, name, strict=True)) for run in runs)


def _is_form_of(word: str, name: str, lexicon: Lexicon) -> bool:
    """Praze is a form of Praha, and Helsinkiin of Helsinki. In German or English a name only gains an ending."""
    if word.startswith(name) and (len(name) > 4 or word[len(name) :] in ("", "s", "er", "n")):
        return True
    if not lexicon.inflects or len(name) < 2:
        return False
    if lexicon.lists.get("mutates"):
        return name[1:-2] in word
    if not name.isascii() and name in word:  # Arabic and Hebrew join prepositions to a name, and Korean particles.
        return True
    return word.startswith(name[: max(min(3, len(name) - 1), len(name) - 3, 2)])


def _roles(text: str, mentions: Sequence[Mention], lexicon: Lexicon) -> dict[str, Mention]:
    """The one station that a text goes from, the one that it goes to, and the one on the way."""
    roles = {}
    for role in ("from", "to", "via"):
        before = re.compile(rf"\b(?:{lexicon.words(role)})\s\Z")
        fitting = [each for each in mentions if before.search(lower(text[max(each.start - 14, 0) : each.start]))]
        if len(fitting) == 1:
            roles[role] = fitting[0]
    return roles
