"""Recognizing the name of a station in another grammatical case, without a grammar."""

from collections.abc import Iterator, Sequence

from .lexicon import Lexicon

_SHORTEST_STEM = 3


def stem_of(word: str) -> str:
    """Return what stays of a name in any case, as "Riihimä" does in Riihimäki and Riihimäellä.

    Scripts without capitals only join particles to a name, so there all of it stays.
    """
    return word[: max(len(word) - 2, _SHORTEST_STEM)] if word != word.upper() else word


def is_inflected_in(words: Sequence[str], name: Sequence[str], lexicon: Lexicon) -> bool:
    runs = (words[start : start + len(name)] for start in range(len(words) - len(name) + 1))
    return any(all(_is_form_of(word, part, lexicon) for word, part in zip(run, name, strict=True)) for run in runs)


def _is_form_of(word: str, name: str, lexicon: Lexicon) -> bool:
    """Tell whether a word may be another case of a name.

    Praze is a form of Praha, and Helsinkiin of Helsinki. In German or English a name only gains an ending.
    """
    if word.startswith(name) and (len(name) > 4 or word[len(name) :] in ("", "s", "er", "n")):
        return True
    if not lexicon.inflects:
        return False
    stem = name[: max(min(3, len(name) - 1), len(name) - 3, 2)]
    if any(word.startswith(mutated) for mutated in _mutations_of(stem, lexicon)):
        return True
    # Arabic and Hebrew join prepositions to a name, and Korean particles.
    return len(name) >= 2 and (word.startswith(stem) or (not name.isascii() and name in word))


def _mutations_of(stem: str, lexicon: Lexicon) -> Iterator[str]:
    """Yield a stem with each other beginning that a Celtic language gives it: to Bangor is "i Fangor" in Welsh."""
    for start, others in lexicon.lists.get("mutations", {}).items():
        if stem.startswith(start):
            yield from filter(None, (other.strip("_") + stem.removeprefix(start) for other in others.split()))
