"""Finding the lists of stops that contain nothing for the scanner, which make up most of a timetable's bytes.

expat still parses every byte of them, so the check for well-formedness stays whole. It only calls no handler.
Where there is a second core, a worker does that parsing, and the scanner skips the lists.
"""

import re
from collections.abc import Callable, Iterator

from ..model import Progress
from ..storage import limits
from ..storage.safe_xml import Parser
from ..storage.xml_file import XmlFile

_NAME = b"ocpsTT"
_SAMPLE = 1 << 16
_OPENING = re.compile(rb"<((?:[\w.-]+:)?)ocpsTT>")

# A part of every attribute or element name that the scanner acts on, and of every comment, CDATA section and
# processing instruction. Looking for one byte is several times faster, so a word's rare byte is tried first.
_COMMON_WORDS = (b"annotationRef", b"description", b"name", b"id", b"announcementRef", b"purpose")
_RARE_WORDS = (
    (ord("!"), b"<!"),
    (ord("?"), b"<?"),
    (ord("g"), b"lang"),
    (ord("x"), b"text"),
    (ord("I"), b"InfoRef"),
    (ord("h"), b"href"),
    (ord("N"), b"Name"),
    (ord("k"), b"remarks"),
    (ord("D"), b"Descr>"),
)


def has_many_stops(xml_file: XmlFile) -> bool:
    """Guess from three samples whether lists of stops fill so much of a document that skipping them pays."""
    for quarter in (1, 2, 3):
        xml_file.utf8.seek(xml_file.size * quarter // 4)
        if _NAME in xml_file.utf8.read(_SAMPLE):
            return True
    return False


def feed_past_stops(
    parser: Parser,
    xml_file: XmlFile,
    listen: Callable[[bool], None],
    stops_at: Callable[[], int],
    stage: str,
    progress: Progress | None,
    skips_stops: bool = False,
) -> None:
    """Parse a document. `listen` turns the handlers on or off, and `stops_at` says where they last saw a list.

    A caller that sets `skips_stops` must have the document's well-formedness checked elsewhere.
    """
    listen(True)
    with parser.running():
        for piece in xml_file.pieces():
            for part, stops in split_at_stops(piece):
                last_tag = parser.fed + part.rfind(b"<")
                parser.feed(part)
                if stops_at() != last_tag:
                    parser.feed(stops)  # Markup in a comment or CDATA only looks like a list, and gives no start event.
                elif skips_stops:
                    parser.skip(stops)
                else:
                    listen(False)
                    parser.feed(stops)
                    listen(True)
            parser.check_pending()
            if progress:
                progress(stage, parser.fed, xml_file.size)
    listen(False)  # The handlers form a cycle, which would keep all that they have collected alive.


def split_at_stops(piece: bytes) -> Iterator[tuple[bytes, bytes]]:
    """Cut a piece into pairs: markup that ends in `<ocpsTT>`, and that element's quiet content."""
    done = position = 0
    while (found := piece.find(_NAME, position)) >= 0:
        position = found + len(_NAME) + 1
        if not (opening := _OPENING.fullmatch(piece, max(piece.rfind(b"<", max(found - 64, 0), found), 0), position)):
            continue
        name = piece.find(_NAME, position)
        if name < 0:
            break
        # With no comment or CDATA in between, an end tag that is the next mention of the name closes this list.
        end = name - len(opening[1]) - len(b"</")
        if end >= position and piece.startswith(b"</" + opening[1], end):
            stops = piece[position:end]
            if _is_quiet(stops):
                yield piece[done:position], stops
                done = end
            position = name + len(_NAME)
    yield piece[done:], b""


def _is_quiet(stops: bytes) -> bool:
    for byte, word in _RARE_WORDS:
        if byte in stops and stops.rfind(word) >= 0:
            return False
    for word in _COMMON_WORDS:
        if stops.rfind(word) >= 0:  # Quicker than `in`.
            return False
    # No handler counts the depth in there, so a list must be too short to nest past the limit.
    return len(stops) < limits.NESTING * len(b"<a></a>") // 2 or stops.count(b"</") < limits.NESTING // 2
