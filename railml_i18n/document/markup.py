"""Small edits to a document's markup, in the document's own style."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from ..model import XML_SPACE
from ..storage.files import changed_meanwhile
from ..storage.safe_xml import escape_content, quote_attribute
from ..storage.source import Source
from .nodes import Member
from .versions import CONTENT

_START_TAG = re.compile(rb"""<([^\s/>]+)(?:[^"'>]*(?:(")[^"]*"|'[^']*'))*(\s*)(/?)>""")
_ATTRIBUTE = re.compile(rb"""\s+([^\s=/>]+)\s*=\s*("[^"]*"|'[^']*')""")
_END_TAG = re.compile(rb"</[^>]*>")
_SPACE = re.compile(rb"(\s*)(?:</|[^\s<]|<[^/])")
_COMMENT_ON_THIS_LINE = re.compile(rb"(?:[ \t]*<!--(?:(?!--)[^\r\n])*-->)+(?=[ \t]*[\r\n])")
_CONTENT_PART = re.compile(rb"<!\[CDATA\[.*?\]\]>|(<!--.*?-->|<\?.*?\?>)|[^<]+", re.DOTALL)
_LINE_START = re.compile(rb"(\r\n|\r|\n)([ \t]*)\Z")

_WINDOW = 1 << 16
_LOOK_AROUND = 1024


class Edit(NamedTuple):
    """Replace the bytes from `start` to `end` of the document's UTF-8 view with `markup`."""

    start: int
    end: int
    markup: str


class NewEntry(NamedTuple):
    """An element to add. `model` is the source member that it translates."""

    language: str
    model: Member
    values: Sequence[str]


@dataclass(slots=True)
class _StartTag:
    start: int
    end: int
    name: str
    quote: str
    padding: str
    is_empty: bool


class Markup:
    """Reads around the scanned positions through a small window, so that the scan need not keep any markup."""

    def __init__(self, source: Source) -> None:
        self._source = source
        self._offset, self._window = 0, b""
        self._load(0, _WINDOW)
        line_end = re.search(rb"\r\n|\r|\n", self._window)
        self._line_end = line_end[0].decode() if line_end else "\n"
        self._indent_step = _usual_step(self._window)

    def add(self, last: Member, entries: Sequence[NewEntry]) -> Edit:
        """Add entries after `last`, or where that is the owner's own attributes, as the owner's first children."""
        tag = self._start_tag(last.start)
        line_end, indent = self._layout_before(last.start)
        if not last.is_head:
            position = self._past_comment(self._element_end(last, tag))
            return Edit(position, position, self._elements(entries, tag, line_end, indent))
        step = "\t" if indent.endswith("\t") else self._indent_step
        inner = indent + step if line_end else ""
        if tag.is_empty:
            children = self._elements(entries, tag, line_end, inner)
            return Edit(tag.end - 2, tag.end, f">{children}{line_end}{indent}</{tag.name}>")
        position = self._past_comment(tag.end)
        following = self._match(_SPACE, position)
        is_childless = following[0].endswith(b"</")
        if layout := _LINE_START.search(following[1]):
            line_end = layout[1].decode()
            inner = layout[2].decode() + (step if is_childless else "")
            return Edit(position, position, self._elements(entries, tag, line_end, inner))
        if is_childless:
            return Edit(position, position, self._elements(entries, tag, line_end, inner) + line_end + indent)
        return Edit(position, position, self._elements(entries, tag, "", ""))

    def change(self, member: Member, field: str, text: str) -> Iterator[Edit]:
        """Set one field of an existing entry; an empty text removes an attribute."""
        if field == CONTENT and member.form.inner:
            yield from self._change_inner(member, member.form.inner, text)
        elif field == CONTENT:
            yield from self.change_content(member.start, member.end, text)
        else:
            yield self.change_attribute(member.start, field, text)

    def _change_inner(self, member: Member, inner: str, text: str) -> Iterator[Edit]:
        if member.inner:
            yield from self.change_content(*member.inner, text)
            return
        tag = self._start_tag(member.start)
        child = _wrapped(escape_content(text), tag.name, inner)
        yield Edit(tag.end - 2, tag.end, f">{child}</{tag.name}>") if tag.is_empty else Edit(tag.end, tag.end, child)

    def put_before(self, first: Member, entries: Sequence[NewEntry | str]) -> Edit:
        """A string is the markup of an entry that is moved here."""
        tag = self._start_tag(first.start)
        line_end, indent = self._layout_before(first.start)
        elements = (each if isinstance(each, str) else self._element(each, tag, line_end) for each in entries)
        return Edit(first.start, first.start, "".join(each + line_end + indent for each in elements))

    def edited(self, member: Member, edits: Iterable[Edit]) -> str:
        """An entry's markup, with edits that lie within it."""
        parts, position = [], member.start
        for edit in sorted(edits, key=lambda edit: edit[:2]):
            parts += [self._bytes(position, edit.start).decode(), edit.markup]
            position = edit.end
        return "".join(parts) + self._bytes(position, self._element_end(member, self._start_tag(member.start))).decode()

    def change_attribute(self, start: int, name: str, text: str) -> Edit:
        tag = self._start_tag(start)
        after = start + 1 + len(tag.name.encode())
        for attribute in _ATTRIBUTE.finditer(self._bytes(start, tag.end)):
            if attribute[1].decode() == name:
                if not text:
                    return Edit(start + attribute.start(), start + attribute.end(), "")
                quote = attribute[2][:1].decode()
                return Edit(start + attribute.start(2), start + attribute.end(2), quote_attribute(text, quote))
            if attribute[1] == b"name":
                after = start + attribute.end()
        return Edit(after, after, f" {name}={quote_attribute(text, tag.quote)}")

    def change_content(self, start: int, end: int, text: str) -> Iterator[Edit]:
        """Replace an element's text. Its layout, comments and processing instructions stay."""
        tag = self._start_tag(start)
        markup = escape_content(text).replace("\n", self._layout_before(start)[0] or self._line_end)
        if tag.is_empty:
            yield Edit(tag.end - 2, tag.end, f">{markup}</{tag.name}>")
            return
        parts = [part for part in _CONTENT_PART.finditer(self._bytes(tag.end, end)) if not part[1]]
        filled = [part for part in parts if part[0].strip()]
        first, last = tag.end, end
        if filled and text == text.strip(XML_SPACE):
            # Only space with a line break in it is layout; any other would be read back as a part of the text.
            lead = filled[0].end() - len(filled[0][0].lstrip())
            trail = filled[-1].start() + len(filled[-1][0].rstrip())
            if _has_line_break(b"".join(part[0][: lead - part.start()] for part in parts if part.start() < lead)):
                first = tag.end + lead
            if _has_line_break(b"".join(p[0][max(trail - p.start(), 0) :] for p in parts if p.end() > trail)):
                last = tag.end + trail
        spans = [(max(tag.end + part.start(), first), min(tag.end + part.end(), last)) for part in parts]
        for span in [span for span in spans if span[0] < span[1]] or [(first, first)]:
            yield Edit(*span, markup)
            markup = ""

    def remove(self, member: Member) -> Edit:
        """Remove an entry, and its line if nothing else is on it."""
        end = self._element_end(member, self._start_tag(member.start))
        line_end, indent = self._layout_before(member.start)
        is_alone = _has_line_break(self._match(_SPACE, end)[1])
        return Edit(member.start - len(line_end + indent) * is_alone, end, "")

    def _elements(self, entries: Sequence[NewEntry], near: _StartTag, line_end: str, indent: str) -> str:
        return "".join([line_end + indent + self._element(entry, near, line_end) for entry in entries])

    def _element(self, entry: NewEntry, near: _StartTag, line_end: str) -> str:
        model, form = entry.model, entry.model.form
        tag = near if near.start == model.start else self._start_tag(model.start)
        attributes = ""
        if model.is_head:
            name = tag.name[: tag.name.find(":") + 1] + form.element
        else:
            name = tag.name
            # Prefixes may be declared on the source element itself, out of its sibling's reach.
            written = self._bytes(tag.start, tag.end)
            for attribute in _ATTRIBUTE.finditer(written) if b"xmlns" in written else ():
                if attribute[1].partition(b":")[0] == b"xmlns":
                    attributes += f" {attribute[1].decode()}={attribute[2].decode()}"
        if form.required != CONTENT:
            for field, value in zip(form.fields, entry.values, strict=True):
                if value or field == form.required:
                    attributes += f" {field}={quote_attribute(value, tag.quote)}"
        if model.discriminator:
            attributes += f" {model.discriminator[0]}={quote_attribute(model.discriminator[1], tag.quote)}"
        attributes += f" {form.language_attribute}={tag.quote}{entry.language}{tag.quote}"
        if form.required != CONTENT:
            return f"<{name}{attributes}{' ' if near.padding == ' ' else ''}/>"
        content = escape_content(entry.values[0]).replace("\n", line_end or self._line_end)
        return f"<{name}{attributes}>{_wrapped(content, name, form.inner) if form.inner else content}</{name}>"

    def _start_tag(self, start: int) -> _StartTag:
        tag = self._match(_START_TAG, start)
        quote = "'" if not tag[2] and b"'" in tag[0] else '"'
        return _StartTag(start, self._offset + tag.end(), tag[1].decode(), quote, tag[3].decode(), bool(tag[4]))

    def _element_end(self, member: Member, tag: _StartTag) -> int:
        return tag.end if tag.is_empty else member.end + len(self._match(_END_TAG, member.end)[0])

    def _past_comment(self, position: int) -> int:
        """A comment at the end of a line belongs to that line, and new entries go below it."""
        comment = _COMMENT_ON_THIS_LINE.match(self._bytes(position, position + _LOOK_AROUND))
        return position + (comment.end() if comment else 0)

    def _layout_before(self, start: int) -> tuple[str, str]:
        """The line end and indentation before an element; both are empty unless it begins its line."""
        before = self._bytes(max(start - _LOOK_AROUND, 0), start)
        text = before.rstrip(b" \t")
        line_end = "\r\n" if text.endswith(b"\r\n") else "\n" if text.endswith(b"\n") else "\r" * text.endswith(b"\r")
        return line_end, before[len(text) :].decode() if line_end else ""

    def _bytes(self, start: int, end: int) -> bytes:
        limit = self._offset + len(self._window)
        if start < self._offset or (end > limit and limit < self._source.size):
            self._load(start, end - start + _WINDOW)
        return self._window[start - self._offset : end - self._offset]

    def _match(self, pattern: re.Pattern[bytes], start: int) -> re.Match[bytes]:
        """Match at a position where the scan saw this kind of markup, widening the window as far as needed."""
        size = _WINDOW
        while not (start >= self._offset and (match := pattern.match(self._window, start - self._offset))):
            if size > 2 * (self._source.size + _WINDOW):
                raise changed_meanwhile(self._source.name)
            self._load(start, size)
            size *= 2
        return match

    def _load(self, start: int, size: int) -> None:
        self._offset = max(start - _LOOK_AROUND, 0)
        self._source.utf8.seek(self._offset)
        self._window = self._source.utf8.read(size + _LOOK_AROUND)


def _wrapped(content: str, parent: str, inner: str) -> str:
    name = parent[: parent.find(":") + 1] + inner
    return f"<{name}>{content}</{name}>"


def _has_line_break(space: bytes) -> bool:
    return b"\n" in space or b"\r" in space


def _usual_step(head: bytes) -> str:
    """By how much the document indents a child."""
    indents = re.findall(rb"[\r\n]([ \t]*)<\w", head)
    steps = Counter(inner[len(outer) :] for outer, inner in pairwise([b"", *indents]) if inner.startswith(outer))
    del steps[b""]
    return steps.most_common(1)[0][0].decode() if steps else ""
