"""Small edits to a document's markup, in the document's own style."""

import functools
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from operator import itemgetter

from ..model import XML_SPACE
from ..storage.safe_xml import escape_content, quote_attribute
from ..storage.xml_file import XmlFile
from .nodes import Member
from .versions import CONTENT, Form
from .window import Gap, Style, Window

_ATTRIBUTE = re.compile(rb"""\s+([^\s=/>]+)\s*=\s*("[^"]*"|'[^']*')""")
_CONTENT_PART = re.compile(rb"<!\[CDATA\[.*?\]\]>|(<!--.*?-->|<\?.*?\?>)|[^<]+", re.DOTALL)


Edit = tuple[int, int, str]
"""The start and end of some bytes in the document's UTF-8 view, and the markup that replaces them."""
SPAN = itemgetter(0, 1)


@dataclass(slots=True)
class NewEntry:
    """An element to add. `model` is the source member that it translates."""

    language: str
    model: Member
    values: Sequence[str]


class Markup:
    def __init__(self, xml_file: XmlFile) -> None:
        self._window = Window(xml_file)

    def add(self, last: Member, entries: Sequence[NewEntry]) -> Edit:
        """Add entries after `last`, or where that is the owner's own attributes, as the owner's first children."""
        window = self._window
        tag, end = near = window.start_tag(last.start)
        gap = tag.gap
        if not last.is_head and not (gap and tag.is_empty):
            end = window.past_comment(window.element_end(tag, end))[0]
        elif not gap and not tag.is_empty:
            end, gap = window.past_comment(end)
        replaced, markup, line_end, separator, closing = _room(tag, gap, last.is_head, window.indent_step)
        for entry in entries:
            markup = f"{markup}{separator}{self._element(entry, last, near, line_end)}"
        return end - replaced, end, markup + closing

    def change(self, member: Member, field: str, text: str) -> Iterator[Edit]:
        """Set one field of an existing entry; an empty text removes an attribute."""
        if field == CONTENT and member.form.inner:
            yield from self._change_inner(member, member.form.inner, text)
        elif field == CONTENT:
            yield from self.change_content(member.start, text)
        else:
            yield self.change_attribute(member.start, field, text)

    def _change_inner(self, member: Member, inner: str, text: str) -> Iterator[Edit]:
        if member.inner:
            yield from self.change_content(member.inner, text)
            return
        tag, end = self._window.start_tag(member.start)
        child = f"<{tag.prefix}{inner}>{escape_content(text)}</{tag.prefix}{inner}>"
        yield (end - 2, end, f">{child}</{tag.name}>") if tag.is_empty else (end, end, child)

    def put_before(self, first: Member, entries: Sequence[NewEntry | str]) -> Edit:
        """Return the edit that puts entries before a member. A string is the markup of an entry that is moved here."""
        tag, _ = near = self._window.start_tag(first.start)
        elements = (
            entry if isinstance(entry, str) else self._element(entry, first, near, tag.line_end) for entry in entries
        )
        return first.start, first.start, "".join(element + tag.line_end + tag.indent for element in elements)

    def edited(self, member: Member, edits: Iterable[Edit]) -> str:
        """Return an entry's markup, with edits that lie within it."""
        parts, position = [], member.start
        for start, end, markup in sorted(edits, key=SPAN):
            parts += [self._window.read(position, start).decode(), markup]
            position = end
        return "".join(parts) + self._window.read(position, self._extent(member)[1]).decode()

    def change_attribute(self, start: int, name: str, text: str) -> Edit:
        tag, end = self._window.start_tag(start)
        after = start + 1 + len(tag.name.encode())
        for attribute in _ATTRIBUTE.finditer(self._window.read(start, end)):
            if attribute[1].decode() == name:
                if not text:
                    return start + attribute.start(), start + attribute.end(), ""
                quote = attribute[2][:1].decode()
                return start + attribute.start(2), start + attribute.end(2), quote_attribute(text, quote)
            if attribute[1] == b"name":
                after = start + attribute.end()
        return after, after, f" {name}={quote_attribute(text, tag.quote)}"

    def change_content(self, start: int, text: str) -> Iterator[Edit]:
        """Replace an element's text. Its layout, comments and processing instructions stay."""
        tag, inside = self._window.start_tag(start)
        markup = escape_content(text).replace("\n", tag.line_end or self._window.line_end)
        if tag.is_empty:
            yield (inside - 2, inside, f">{markup}</{tag.name}>")
            return
        end = self._window.end_tag(inside)[0]
        parts = [part for part in _CONTENT_PART.finditer(self._window.read(inside, end)) if not part[1]]
        filled = [part for part in parts if part[0].strip()]
        first, last = inside, end
        if filled and text == text.strip(XML_SPACE):
            # Only space with a line break in it is layout; any other would be read back as a part of the text.
            lead = filled[0].end() - len(filled[0][0].lstrip())
            trail = filled[-1].start() + len(filled[-1][0].rstrip())
            if _has_line_break(b"".join(part[0][: lead - part.start()] for part in parts if part.start() < lead)):
                first = inside + lead
            if _has_line_break(b"".join(p[0][max(trail - p.start(), 0) :] for p in parts if p.end() > trail)):
                last = inside + trail
        spans = [(max(inside + part.start(), first), min(inside + part.end(), last)) for part in parts]
        for span in [span for span in spans if span[0] < span[1]] or [(first, first)]:
            yield (*span, markup)
            markup = ""

    def remove(self, member: Member) -> Edit:
        """Remove an entry, and its line if nothing else is on it."""
        tag, end = self._extent(member)
        is_alone = _has_line_break(self._window.space_at(end))
        return member.start - (len(tag.line_end + tag.indent) if is_alone else 0), end, ""

    def holds_only_texts(self, member: Member) -> bool:
        """Tell whether an entry has no attribute but its fields and language, and nothing in it, not even a comment."""
        tag, inside = self._window.start_tag(member.start)
        names = {name.decode() for name, _ in _ATTRIBUTE.findall(self._window.read(member.start, inside))}
        is_empty = tag.is_empty or not self._window.read(inside, self._window.end_tag(inside)[0]).strip()
        return is_empty and names <= {*member.form.fields, member.form.language_attribute}

    def _extent(self, member: Member) -> tuple[Style, int]:
        """Return the style of an element's start tag, and the element's end."""
        tag, end = self._window.start_tag(member.start)
        return tag, self._window.element_end(tag, end)

    def _element(self, entry: NewEntry, near: Member, near_tag: tuple[Style, int], line_end: str) -> str:
        model, values = entry.model, entry.values
        form = model.form
        tag, end = near_tag if model is near else self._window.start_tag(model.start)
        markup, rest, closing = _shell(tag, form, model.discriminator, entry.language, near_tag[0].padding)
        if not model.is_head:
            markup += _declarations(self._window.read(model.start, end))
        if closing:
            return markup + rest + escape_content(values[0]).replace("\n", line_end or self._window.line_end) + closing
        if len(values) > 1 and values[1]:
            rest = f" {form.fields[1]}={quote_attribute(values[1], tag.quote)}{rest}"
        if values[0] or form.required:
            return f"{markup} {form.fields[0]}={quote_attribute(values[0], tag.quote)}{rest}"
        return markup + rest


def _room(tag: Style, gap: Gap | None, is_inside: bool, step: str) -> tuple[int, str, str, str, str]:
    """Return how many bytes the new entries after or inside a tag replace, and what stands around them.

    That is the markup before all of them, their line end, the layout before each, and the markup after all.
    """
    line_end, layout = tag.line_end, tag.line_end + tag.indent
    if not is_inside:
        return 0, "", line_end, layout, ""
    step = "\t" if tag.indent.endswith("\t") else step
    if gap and not tag.is_empty and (gap.line_end or not gap.is_last):
        return 0, "", gap.line_end, gap.line_end + gap.indent + step * gap.is_last, ""
    separator = layout + step if line_end else ""
    if tag.is_empty:
        return len("/>"), ">", line_end, separator, f"{layout}</{tag.name}>"
    return 0, "", line_end, separator, layout


@functools.lru_cache(maxsize=1024)
def _shell(
    model: Style, form: Form, discriminator: tuple[str, str] | None, language: str, padding: str
) -> tuple[str, str, str]:
    """Return an entry without its texts: what stands before its attributes, after them, and after any content."""
    name, quote = model.prefix + form.element, model.quote
    rest = f" {discriminator[0]}={quote_attribute(discriminator[1], quote)}" if discriminator else ""
    rest += f" {form.language_attribute}={quote}{language}{quote}"
    if form.required != CONTENT:
        return f"<{name}", rest + (" />" if padding == " " else "/>"), ""
    if form.inner:
        return f"<{name}", f"{rest}><{model.prefix}{form.inner}>", f"</{model.prefix}{form.inner}></{name}>"
    return f"<{name}", f"{rest}>", f"</{name}>"


def _declarations(tag: bytes) -> str:
    """Return a tag's namespace declarations, for its new sibling to repeat.

    Prefixes may be declared on the source element itself, out of its sibling's reach.
    """
    if tag.rfind(b"xmlns") < 0:
        return ""
    declared = (attribute for attribute in _ATTRIBUTE.findall(tag) if attribute[0].partition(b":")[0] == b"xmlns")
    return "".join(f" {name.decode()}={value.decode()}" for name, value in declared)


def _has_line_break(space: bytes) -> bool:
    return b"\n" in space or b"\r" in space
