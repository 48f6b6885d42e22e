"""Small edits to a document's markup, in the document's own style."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from ..model import XML_SPACE
from ..storage.safe_xml import escape_content, quote_attribute
from ..storage.source import Source
from .nodes import Member
from .versions import CONTENT
from .window import Style, Window, layout_in

_ATTRIBUTE = re.compile(rb"""\s+([^\s=/>]+)\s*=\s*("[^"]*"|'[^']*')""")
_CONTENT_PART = re.compile(rb"<!\[CDATA\[.*?\]\]>|(<!--.*?-->|<\?.*?\?>)|[^<]+", re.DOTALL)


@dataclass(slots=True, order=True)
class Edit:
    """Replace the bytes from `start` to `end` of the document's UTF-8 view with `markup`."""

    start: int
    end: int
    markup: str


@dataclass(slots=True)
class NewEntry:
    """An element to add. `model` is the source member that it translates."""

    language: str
    model: Member
    values: Sequence[str]


class Markup:
    def __init__(self, source: Source) -> None:
        self._window = Window(source)

    def add(self, last: Member, entries: Sequence[NewEntry]) -> Edit:
        """Add entries after `last`, or where that is the owner's own attributes, as the owner's first children."""
        window = self._window
        tag, end = window.start_tag(last.start)
        if not last.is_head:
            end = window.past_comment(window.element_end(tag, end))[0]
            return Edit(end, end, self._elements(entries, last, tag, tag.line_end, tag.indent))
        step = "\t" if tag.indent.endswith("\t") else window.indent_step
        if not tag.is_empty:
            end, space, is_childless = window.past_comment(end)
            line_end, indent = layout_in(space)
            if line_end or not is_childless:
                return Edit(end, end, self._elements(entries, last, tag, line_end, indent + step * is_childless))
        children = self._elements(entries, last, tag, tag.line_end, tag.indent + step if tag.line_end else "")
        if tag.is_empty:
            return Edit(end - 2, end, f">{children}{tag.line_end}{tag.indent}</{tag.name}>")
        return Edit(end, end, f"{children}{tag.line_end}{tag.indent}")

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
        child = _wrapped(escape_content(text), tag.name, inner)
        yield Edit(end - 2, end, f">{child}</{tag.name}>") if tag.is_empty else Edit(end, end, child)

    def put_before(self, first: Member, entries: Sequence[NewEntry | str]) -> Edit:
        """A string is the markup of an entry that is moved here."""
        tag = self._window.start_tag(first.start)[0]
        elements = (
            each if isinstance(each, str) else self._element(each, first, tag, tag.line_end) for each in entries
        )
        return Edit(first.start, first.start, "".join(each + tag.line_end + tag.indent for each in elements))

    def edited(self, member: Member, edits: Iterable[Edit]) -> str:
        """An entry's markup, with edits that lie within it."""
        parts, position = [], member.start
        for edit in sorted(edits, key=lambda edit: (edit.start, edit.end)):
            parts += [self._window.read(position, edit.start).decode(), edit.markup]
            position = edit.end
        return "".join(parts) + self._window.read(position, self._extent(member)[1]).decode()

    def change_attribute(self, start: int, name: str, text: str) -> Edit:
        tag, end = self._window.start_tag(start)
        after = start + 1 + len(tag.name.encode())
        for attribute in _ATTRIBUTE.finditer(self._window.read(start, end)):
            if attribute[1].decode() == name:
                if not text:
                    return Edit(start + attribute.start(), start + attribute.end(), "")
                quote = attribute[2][:1].decode()
                return Edit(start + attribute.start(2), start + attribute.end(2), quote_attribute(text, quote))
            if attribute[1] == b"name":
                after = start + attribute.end()
        return Edit(after, after, f" {name}={quote_attribute(text, tag.quote)}")

    def change_content(self, start: int, text: str) -> Iterator[Edit]:
        """Replace an element's text. Its layout, comments and processing instructions stay."""
        tag, inside = self._window.start_tag(start)
        markup = escape_content(text).replace("\n", tag.line_end or self._window.line_end)
        if tag.is_empty:
            yield Edit(inside - 2, inside, f">{markup}</{tag.name}>")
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
            yield Edit(*span, markup)
            markup = ""

    def remove(self, member: Member) -> Edit:
        """Remove an entry, and its line if nothing else is on it."""
        tag, end = self._extent(member)
        is_alone = _has_line_break(self._window.space_at(end))
        return Edit(member.start - len(tag.line_end + tag.indent) * is_alone, end, "")

    def _extent(self, member: Member) -> tuple[Style, int]:
        """The style of an element's start tag, and the element's end."""
        tag, end = self._window.start_tag(member.start)
        return tag, self._window.element_end(tag, end)

    def _elements(self, entries: Sequence[NewEntry], near: Member, near_tag: Style, line_end: str, indent: str) -> str:
        markup = ""
        for entry in entries:
            markup += f"{line_end}{indent}{self._element(entry, near, near_tag, line_end)}"
        return markup

    def _element(self, entry: NewEntry, near: Member, near_tag: Style, line_end: str) -> str:
        model, form = entry.model, entry.model.form
        tag = near_tag if model is near else self._window.start_tag(model.start)[0]
        name, quote, attributes = tag.name, tag.quote, ""
        if model.is_head:
            name = f"{name.partition(':')[0]}:{form.element}" if ":" in name else form.element
        elif tag.may_declare_prefixes:
            attributes = self._declarations(model)
        if form.required != CONTENT:
            for place, value in enumerate(entry.values):
                if value or form.fields[place] == form.required:
                    attributes += f" {form.fields[place]}={quote_attribute(value, quote)}"
        if model.discriminator:
            attributes += f" {model.discriminator[0]}={quote_attribute(model.discriminator[1], quote)}"
        opening = f"<{name}{attributes} {form.language_attribute}={quote}{entry.language}{quote}"
        if form.required != CONTENT:
            return opening + (" />" if near_tag.padding == " " else "/>")
        content = escape_content(entry.values[0]).replace("\n", line_end or self._window.line_end)
        return f"{opening}>{_wrapped(content, name, form.inner) if form.inner else content}</{name}>"

    def _declarations(self, model: Member) -> str:
        """Prefixes may be declared on the source element itself, out of its sibling's reach."""
        written = self._window.read(model.start, self._window.start_tag(model.start)[1])
        declared = (each for each in _ATTRIBUTE.findall(written) if each[0].partition(b":")[0] == b"xmlns")
        return "".join(f" {name.decode()}={value.decode()}" for name, value in declared)


def _wrapped(content: str, parent: str, inner: str) -> str:
    name = parent[: parent.find(":") + 1] + inner
    return f"<{name}>{content}</{name}>"


def _has_line_break(space: bytes) -> bool:
    return b"\n" in space or b"\r" in space
