"""Reading TMX as a stream. Each unit is parsed by itself, so memory stays small and a damaged one costs only itself."""

import codecs
import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element, ParseError, fromstring

from ...diagnostics import Diagnostic, RailmlI18nError
from ...languages import canonical_tag
from ...storage import charsets, limits
from ...storage.files import chunks, os_errors
from ..input_file import InputFile
from ..records import Listing, ReadRequest, Record
from .parsing import XML_LANG, check_prolog, children, local
from .tmx_writer import NOTES_PROPERTY

# Comments and CDATA are matched too, so that a tag inside them does not count. Without their end they are `open`.
_BOUNDARY = re.compile(
    r"<(?:(?P<start>tu[\s>/])|(?P<end>/tu\s*>)|(?P<last>/tmx\s*>)|!--.*?-->|!\[CDATA\[.*?\]\]>|(?P<open>!--|!\[CDATA\[))",
    re.DOTALL,
)
_LONGEST_BOUNDARY = 16
_NAMESPACE = re.compile(r"""\sxmlns:\w+\s*=\s*(?:"[^"<]*"|'[^'<]*')""")
_DECLARED_ENCODING = re.compile(rb"""\s*<\?xml[^>]*encoding\s*=\s*["']([\w.-]+)""")
# What an inline tag contains, where that is a line break, a tab or a space, or a tool's own tag for one.
_SPACE_IN_A_TAG = re.compile(
    r"""(?i)\A\s+\Z|\A\\[nt]|\A</?(?:w:)?(?:br|cr|tab|p|li)\b|\bval=["'](?:\s|&#\w+;)+["']|&nbsp;"""
)
_PLACEHOLDER = re.compile(r"\{[^{}\\]*\}|\{\{[^{}]*\}\}|\$\{[^{}]*\}|%(?:\d+\$|\(\w+\))?[sd]|\$\w+\$?")
_PLACEHOLDER_IN_A_TAG = re.compile(r"""\b(?:val|displaytext)=["']([^"']+)["']""")


def read(file: InputFile, request: ReadRequest) -> Listing:
    return Listing(_records(file, request.diagnostics), "unit", ["TMX"])


def _records(file: InputFile, diagnostics: list[Diagnostic]) -> Iterator[Record]:
    splitter = _Splitter(file.name)
    for text in _decoded(file):
        for line, unit in splitter.feed(text):
            yield _record(unit, line, splitter.namespaces)
    if not splitter.is_complete:
        message = "the file is cut off, or a comment in it is not closed; only the units before that are used"
        diagnostics.append(Diagnostic("warning", "bad-tmx", message, file.name, splitter.line))


def _decoded(file: InputFile) -> Iterator[str]:
    """Yield the text. A byte that does not fit becomes U+FFFD, which later marks its unit as damaged."""
    declared = _DECLARED_ENCODING.match(file.head)
    named = charsets.codec_for(declared[1].decode()) if declared else "utf-8"
    codec, mark = charsets.unicode_form(file.head) or (named, 0)
    if codec is None:
        raise RailmlI18nError(
            "encoding", "the encoding that the file declares is not known; save it as UTF-8", file.name, 1
        )
    if declared and codec.startswith(("utf-16", "utf-32")):
        codec = "utf-8"  # The declaration could be read as ASCII, so it is left from before the file was converted.
    decoder = codecs.getincrementaldecoder(codec)("replace")
    with os_errors("read", file.name), file.open() as stream:
        stream.seek(mark)
        yield from map(decoder.decode, chunks(stream))


class _Splitter:
    """Cuts a stream of text into units. One without its end tag ends where the next begins."""

    def __init__(self, file: str) -> None:
        self.file, self.line, self.is_complete = file, 1, False
        self.namespaces = ""
        self._pending, self._has_begun = "", False

    def feed(self, text: str) -> Iterator[tuple[int, str]]:
        """Yield each unit that is now whole, with its line."""
        text = self._pending + text
        counted, start, kept = 0, None, max(len(text) - _LONGEST_BOUNDARY, 0)
        for boundary in _BOUNDARY.finditer(text):
            kind = boundary.lastgroup
            if kind == "open":
                kept = boundary.start()
                break
            kept = max(kept, boundary.end())
            if kind and not self._has_begun:
                self._begin(text[: boundary.start()])
            if kind and start is not None:
                self.line += text.count("\n", counted, start)
                counted = start
                yield self.line, text[start : boundary.end() if kind == "end" else boundary.start()]
            if kind:
                start = boundary.start() if kind == "start" else None
                self.is_complete = kind == "last"
        kept = start if start is not None else kept if self._has_begun else 0
        self.line += text.count("\n", counted, kept)
        self._pending = text[kept:]
        if len(self._pending) > limits.MARKUP_BYTES:
            message = f"one unit or comment is longer than {limits.MARKUP_BYTES // limits.MIB} MiB, which is the limit"
            raise RailmlI18nError("limit", message, self.file, self.line)

    def _begin(self, prolog: str) -> None:
        check_prolog(prolog, self.file)
        self._has_begun = True
        self.namespaces = "".join(
            {found.partition("=")[0].strip(): found for found in _NAMESPACE.findall(prolog)}.values()
        )


def _record(markup: str, line: int, namespaces: str) -> Record:
    try:
        # A fragment can have no DOCTYPE, so nothing in it is expanded or fetched.
        unit = fromstring(f"<body{namespaces}>{markup}</body>")[0]
        variants = children(unit, "tuv")
        texts = {
            tag: text
            for variant in variants
            if (tag := canonical_tag(variant.get(XML_LANG) or variant.get("lang", "")))
            for segment in children(variant, "seg")
            if (text := _text_of(segment))
        }
    except (ParseError, RecursionError):
        return Record({}, line, fault="this unit is not well-formed XML")
    date = max(part.get("changedate") or part.get("creationdate", "") for part in (unit, *variants))
    notes = next((prop.text for prop in children(unit, "prop") if prop.get("type") == NOTES_PROPERTY), None)
    return Record(texts, line, date=date, key=unit.get("tuid", ""), notes=notes or "")


def _text_of(segment: Element) -> str:
    """Return a segment without the tags of the format that it came from, but with their placeholders and spaces."""
    text = segment.text or ""
    for tag in segment:
        inner, tail = _text_of(tag) if local(tag) == "hi" else _meaning_of(tag), tag.tail or ""
        is_spaced_already = inner == " " and (text[-1:].isspace() or tail[:1].isspace())
        text += tail if is_spaced_already else inner + tail
    return text


def _meaning_of(tag: Element) -> str:
    content = "".join(tag.itertext())
    for candidate in (content.strip(), *_PLACEHOLDER_IN_A_TAG.findall(content)):
        if _PLACEHOLDER.fullmatch(candidate):
            return candidate
    return " " if tag.get("type") == "lb" or _SPACE_IN_A_TAG.search(content) else ""
