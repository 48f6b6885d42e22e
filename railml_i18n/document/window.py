"""Reading the markup around scanned positions through a small window, so that the scan need not keep any."""

import functools
import re
from collections import Counter
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from ..storage.files import changed_meanwhile
from ..storage.xml_file import XmlFile

_START_TAG = re.compile(rb"""(<[^\s/>]++)(?:[^"'>]*+(?:(")[^"]*+"|(')[^']*+'))*(\s*/?>)""")
# No value contains a "<", so a ">" with only space up to the next tag is in none, and the attributes need no reading.
_USUAL_TAG = re.compile(rb"""(\s*+<[^\s/>]++)[^>]*"( ?/?>)(?=(\s*+</?)\w)""")
_NEXT_MARKUP = re.compile(
    rb"""[^<]*+(?: (</[^>]*+>) | <!--.*?--> | <!\[CDATA\[.*?\]\]> | <\?.*?\?> | (<)[^!?/] )""", re.DOTALL | re.VERBOSE
)
_SPACE = re.compile(rb"(\s*+)(<.|[^<])", re.DOTALL)
_COMMENT = re.compile(rb"(?:[ \t]*<!--(?:(?!--)[^\r\n])*-->)+(?=[ \t]*[\r\n])")

_SIZE = 1 << 16
_LOOK_AROUND = 1024


class Gap(NamedTuple):
    """The white space after a tag: the line end and indentation with which it ends, and whether an end tag is next."""

    line_end: str
    indent: str
    is_last: bool


@dataclass(slots=True, eq=False)
class Style:
    """How a start tag is written. A document has few styles, so each is worked out once.

    `line_end` and `indent` stand before the tag; both are empty unless it begins its line.
    """

    name: str
    prefix: str
    quote: str
    padding: str
    is_empty: bool
    line_end: str
    indent: str
    gap: Gap | None
    """Known where no more than white space stands before the next tag."""


class Window:
    def __init__(self, xml_file: XmlFile) -> None:
        self._xml_file = xml_file
        self._load(0, _SIZE)
        line_end = re.search(rb"\r\n|\r|\n", self._data)
        self.line_end = line_end[0].decode() if line_end else "\n"
        self.indent_step = _usual_step(self._data)

    def start_tag(self, start: int) -> tuple[Style, int]:
        """Return the style of the tag at a position, and its end."""
        if start >= self._first and (tag := _USUAL_TAG.match(self._data, self._after_markup(start - self._offset))):
            return _style(*tag.groups()), self._offset + tag.end()
        tag = self._match(_START_TAG, start)
        opening = self._data[self._after_markup(tag.start()) : tag.end(1)]
        return _style(opening, tag[4], None, "'" if tag[3] and not tag[2] else '"'), self._offset + tag.end()

    def end_tag(self, inside: int) -> tuple[int, int]:
        """Return the start and end of an element's end tag, from the end of its start tag."""
        position, depth = inside, 1
        while True:
            found = self._match(_NEXT_MARKUP, position)
            position = self._offset + found.end()
            if found[2]:
                child, position = self.start_tag(self._offset + found.start(2))
                depth += not child.is_empty
            elif found[1] and not (depth := depth - 1):
                return position - len(found[1]), position

    def element_end(self, tag: Style, tag_end: int) -> int:
        return tag_end if tag.is_empty else self.end_tag(tag_end)[1]

    def space_at(self, position: int) -> bytes:
        return self._match(_SPACE, position)[1]

    def past_comment(self, position: int) -> tuple[int, Gap]:
        """Return the position after any comment on the same line, and the gap that follows.

        A comment at the end of a line belongs to that line, and new entries go below it.
        """
        space, following = self._match(_SPACE, position).groups()
        if following == b"<!" and (comment := _COMMENT.match(self.read(position, position + _LOOK_AROUND))):
            position += comment.end()
            space, following = self._match(_SPACE, position).groups()
        return position, Gap(*_layout_in(space), following == b"</")

    def read(self, start: int, end: int) -> bytes:
        limit = self._offset + len(self._data)
        if start < self._offset or (end > limit and limit < self._xml_file.size):
            self._load(start, end - start + _SIZE)
        return self._data[start - self._offset : end - self._offset]

    def _after_markup(self, at: int) -> int:
        reach = at - _LOOK_AROUND if at > _LOOK_AROUND else 0
        return self._data.rfind(b">", reach, at) + 1 or reach

    def _match(self, pattern: re.Pattern[bytes], start: int) -> re.Match[bytes]:
        """Match at a position where the scan saw this kind of markup, widening the window as far as needed."""
        size = _SIZE
        while not (start >= self._first and (match := pattern.match(self._data, start - self._offset))):
            if size > 2 * (self._xml_file.size + _SIZE):
                raise changed_meanwhile(self._xml_file.name)
            self._load(start, size)
            size *= 2
        return match

    def _load(self, start: int, size: int) -> None:
        self._first, self._offset = start, max(start - _LOOK_AROUND, 0)
        self._xml_file.utf8.seek(self._offset)
        self._data = self._xml_file.utf8.read(size + _LOOK_AROUND)


@functools.lru_cache(maxsize=1024)
def _style(opening: bytes, ending: bytes, following: bytes | None, quote: str = '"') -> Style:
    """Work out a tag's style from three runs of bytes: to the end of its name, after its attributes, and after it."""
    before, _, name = opening.rpartition(b"<")
    prefix, padding, is_empty = name[: name.find(b":") + 1], ending.rstrip(b"/>"), ending.endswith(b"/>")
    gap = Gap(*_layout_in(following.rstrip(b"</")), following.endswith(b"/")) if following else None
    return Style(name.decode(), prefix.decode(), quote, padding.decode(), is_empty, *_layout_in(before), gap)


def _layout_in(before: bytes) -> tuple[str, str]:
    """Return the line end and indentation with which these bytes end; both are empty if they end otherwise."""
    text = before.rstrip(b" \t")
    line_end = next((end for end in ("\r\n", "\n", "\r") if text.endswith(end.encode())), "")
    return line_end, before[len(text) :].decode() if line_end else ""


def _usual_step(head: bytes) -> str:
    """Return by how much the document indents a child."""
    indents = re.findall(rb"[\r\n]([ \t]*)<\w", head)
    steps = Counter(inner[len(outer) :] for outer, inner in pairwise([b"", *indents]) if inner.startswith(outer))
    del steps[b""]
    return steps.most_common(1)[0][0].decode() if steps else ""
