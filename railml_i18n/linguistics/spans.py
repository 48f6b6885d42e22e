"""Working with many parts of one text, in time linear in the text."""

from collections.abc import Callable, Container, Iterable

Span = tuple[int, int]
_LONGEST_SEARCHED = 10_000


def masked(text: str, spans: Iterable[Span], filler: str) -> str:
    """Return a text with the filler in place of each character of the spans, so that all positions stay."""
    pieces: list[str] = []
    position = 0
    for start, end in sorted(spans):
        if end > position:
            pieces += (text[position:start], filler * (end - max(start, position)))
            position = end
    return "".join([*pieces, text[position:]])


def positions_in(spans: Iterable[Span]) -> set[int]:
    return {position for start, end in spans for position in range(start, end)}


def searchable(text: str, parts_of: Callable[[str], Iterable[str]]) -> Container[str]:
    """Return what to look many words or sentences up in: the text, or if it is very long, the set of its parts."""
    return text if len(text) <= _LONGEST_SEARCHED else frozenset(parts_of(text))
