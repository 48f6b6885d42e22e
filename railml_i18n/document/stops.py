"""Finding the lists of stops that hold nothing for the scanner, which make up most of a timetable's bytes.

expat still parses every byte of them, so the check for well-formedness stays whole. It only calls no handler.
"""

import re
from collections.abc import Iterator

from .. import limits

_OPENING = re.compile(rb"<((?:[\w.-]+:)?ocpsTT)>")

# A part of every attribute or element name that the scanner acts on, and of every comment, CDATA section and
# processing instruction. Without the last three, the first end tag of that name is sure to close the list.
_NOTABLE = (b"!", b"?", b"id", b"ame", b"description", b"lang", b"text", b"ann", b"InfoRef", b"include", b"ocpsTT")


def split_at_stops(piece: bytes) -> Iterator[tuple[bytes, bytes]]:
    """Cut a piece into pairs: markup that ends in `<ocpsTT>`, and that element's quiet content."""
    done = position = 0
    while opening := _OPENING.search(piece, position):
        position = opening.end()
        end = piece.find(b"</" + opening[1], position)
        if end < 0:
            break
        stops = piece[position:end]
        if _is_quiet(stops):
            yield piece[done:position], stops
            done = end
        position = end
    yield piece[done:], b""


def _is_quiet(stops: bytes) -> bool:
    # No handler counts the depth in there, so a list must be too short to nest past the limit.
    is_shallow = len(stops) < limits.NESTING * len(b"<a></a>") // 2 or stops.count(b"</") < limits.NESTING // 2
    return is_shallow and not any(map(stops.__contains__, _NOTABLE))
