"""The one expat pass over a document that every command shares. It builds no tree."""

import re

from ..diagnostics import RailmlI18nError
from ..model import Progress, has_letter, is_blank, without_layout
from ..storage import limits
from ..storage.safe_xml import SEPARATOR, Parser
from ..storage.source import Source
from . import versions
from .frames import Attributes, Frame, Scope, Tag
from .nodes import Member, Owner, Scan, Spelling
from .references import References
from .stops import feed_past_stops
from .versions import ADDITIONAL_NAME, CONTENT, Form, Rules

_XML_LANG = SEPARATOR.join(("http://www.w3.org/XML/1998/namespace", "lang", "xml"))
_XSI = "http://www.w3.org/2001/XMLSchema-instance"
_DUBLIN_CORE = ("http://purl.org/dc/elements/1.1/", "http://purl.org/dc/terms/")
_XINCLUDE = "http://www.w3.org/2001/XInclude"

_NOTABLE_ATTRIBUTES = frozenset({"id", "name", "description", "language", _XML_LANG, *versions.FREE_TEXT})
_NOTABLE_ELEMENTS = frozenset(
    {
        "designator",
        "operatingPeriodRef",
        *versions.TEXT_ELEMENTS,
        *versions.REFERENCES,
        *versions.FREE_CONTENT,
    }
)


def scan(source: Source, progress: Progress | None = None) -> Scan:
    try:
        return _Scanner(source).run(progress)
    except RailmlI18nError as error:
        if error.diagnostic.code == "malformed-xml":
            source.check_unchanged()
            source.check_encoding()
        raise


class _Scanner:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.found = Scan()
        self.parser = Parser(source.name, source.lines_before)
        self.expat = self.parser.expat
        self.expat.namespace_prefixes = True
        self.tags: dict[str, Tag] = {}
        self.stack: list[Frame] = [(Tag("", "", None, False), {}, Scope())]
        self.root = ("", 1)
        self.ids: dict[str, int] = {}
        self.paths: dict[str, int] = {}
        self.stops_at = -1
        self.references = References(self.found.references, self.stack, self.parser)
        # By depth: the open elements that wait for their end, and the open owners that have no id.
        self.closing: dict[int, Member | Owner | tuple[int, int]] = {}
        self.content: list[str] = []
        self.content_length = 0
        self.reading: Member | None = None

    def run(self, progress: Progress | None) -> Scan:
        feed_past_stops(self.parser, self.source, self.listen, lambda: self.stops_at, "Reading", progress)
        if not self.found.versions:
            name, line = self.root
            message = f"this is not railML: the root is <{name}>, and no element is in a railML namespace"
            raise RailmlI18nError("not-railml", message, self.source.name, line)
        return self.found

    def listen(self, is_on: bool) -> None:
        self.expat.StartElementHandler = self.start if is_on else None
        self.expat.EndElementHandler = self.end if is_on else None

    def start(self, name: str, attributes: Attributes) -> None:
        stack = self.stack
        tag = self.tags.get(name) or self.learn(name)
        if len(stack) > limits.NESTING:
            self.parser.too_deep()
        scope = stack[-1][2]
        if tag.is_plain and scope.rules and not self.reading and _NOTABLE_ATTRIBUTES.isdisjoint(attributes):
            stack.append((tag, attributes, scope))
        else:
            stack.append((tag, attributes, self.enter(tag, attributes, scope)))

    def end(self, _name: str) -> None:
        self.stack.pop()
        if self.closing and (waiting := self.closing.pop(len(self.stack), None)):
            self.leave(waiting)

    def learn(self, name: str) -> Tag:
        namespace, local = name.split(SEPARATOR)[:2] if SEPARATOR in name else ("", name)
        version = versions.version_of_namespace(namespace)
        is_plain = (version is not None or not namespace) and local not in _NOTABLE_ELEMENTS and local != "ocpsTT"
        if not self.tags:
            self.root = (local, self.parser.line)
        tag = self.tags[name] = Tag(local, namespace, version, is_plain)
        return tag

    def enter(self, tag: Tag, attributes: Attributes, outer: Scope) -> Scope:
        """Take note of an element that may matter, and give the scope of its children."""
        if self.reading:
            self.reading.has_markup = True
        elif outer.rules and (tag.version or not tag.namespace):
            # There are as many of these two as there are trains, and they have no texts.
            if tag.local == "ocpsTT" and not attributes:
                self.stops_at = self.parser.position()
                return outer
            if tag.local in versions.REFERENCES:
                self.references.add(tag.local, attributes, outer)
                if _NOTABLE_ATTRIBUTES.isdisjoint(attributes):
                    return outer
        scope = Scope(outer.rules, outer.plain_rules, outer.spelling, outer.anchor, outer.anchor_depth, outer.head)
        if (spelling := attributes.get(_XML_LANG)) is not None:
            scope.spelling = self.note_spelling(spelling, "xml:lang")
            scope.head = None
        if not outer.rules or (tag.namespace and not tag.version):
            self.cross_border(tag, attributes, scope)
        if scope.rules:
            self.enter_railml(tag, attributes, scope, scope.rules, outer.rules is not None)
        else:
            self.enter_foreign(tag, attributes)
        return scope

    def cross_border(self, tag: Tag, attributes: Attributes, scope: Scope) -> None:
        """Decide whether an element is railML, where its parent or its namespace is not."""
        version = tag.version
        if not tag.namespace and not scope.plain_rules:
            is_root = tag.local.lower() == "railml" or (len(self.stack) == 1 and tag.local in versions.ROOTS)
            version = versions.version_without_namespace(tag.local, attributes) if is_root else None
        if version is None:
            scope.rules = None if tag.namespace else scope.plain_rules
            return
        self.found.versions.setdefault(version, self.parser.line)
        scope.rules = versions.rules_for(version)
        if not tag.namespace:
            scope.plain_rules = scope.rules
        if not scope.anchor and not scope.anchor_depth:
            scope.anchor_depth = len(self.stack) - 1

    def enter_foreign(self, tag: Tag, attributes: Attributes) -> None:
        if tag.namespace == _XINCLUDE and tag.local == "include":
            self.found.includes.append((attributes.get("href", ""), self.parser.line))
        elif tag.namespace in _DUBLIN_CORE and tag.local == "language":
            parent, _, scope = self.stack[-1]
            if parent.local == "metadata" and scope.rules and not self.reading:
                self.closing[len(self.stack)] = (self.position(), self.parser.line)
                self.collect_content()
        elif self.found.versions and any(has_letter(attributes.get(field, "")) for field in ADDITIONAL_NAME.fields):
            self.skip(versions.EXTENSION + tag.local, attributes)

    def enter_railml(self, tag: Tag, attributes: Attributes, scope: Scope, rules: Rules, in_railml: bool) -> None:
        local, spelling = tag.local, scope.spelling
        if "language" in attributes:
            spelling = self.note_spelling(attributes["language"], "language") or spelling
        if local in _NOTABLE_ELEMENTS and in_railml:
            form = rules.form(local, self.stack[-1][0].local)
            if form and self.parent_takes(form, rules) and not self.reading:
                self.add_member(form, attributes, spelling, scope.head)
                return
            self.note_detail(local, attributes, scope)
        elif local == "language" and spelling and self.stack[-1][0].local == "outputLanguages":
            self.note_audience(spelling)
        if not versions.FREE_TEXT.isdisjoint(attributes):
            for field in sorted(versions.FREE_TEXT.intersection(attributes)):
                self.skip(f"{local} {field}", {"name": attributes[field]})

        owner = None
        if identifier := attributes.get("id"):
            code = attributes.get("code", "")
            owner = Owner(local, self.unique_id(identifier), code, scope.spelling, scope.anchor, True)
            scope.anchor, scope.anchor_depth = owner, len(self.stack)
            if local in versions.NOTICES:
                self.found.referable.add((local, identifier))
        name, description = attributes.get("name", ""), attributes.get("description", "")
        both = name + description
        if is_blank(both):
            return
        if not rules.takes_additional_name(local, owner is not None):
            self.skip(local, attributes)
            if scope.head and local in versions.STATES_A_LANGUAGE_2:
                self.found.left_alone.append(self.head((name, description), scope))
            return
        if owner is None:
            owner = self.closing[len(self.stack)] = self.owner_without_id([*self.stack, (tag, attributes, scope)])
        if len(both) > limits.TEXT_LENGTH:
            self.check_length(max(len(name), len(description)))
        owner.members.append(self.head((name, description), scope))
        self.found.owners.append(owner)

    def head(self, values: tuple[str, str], scope: Scope) -> Member:
        head = Member(ADDITIONAL_NAME, values, scope.spelling, self.position(), self.parser.line, 0, True)
        head.above, scope.head = scope.head, head
        return head

    def parent_takes(self, form: Form, rules: Rules) -> bool:
        tag, attributes, _ = self.stack[-1]
        return form is not ADDITIONAL_NAME or rules.takes_additional_name(tag.local, "id" in attributes)

    def add_member(self, form: Form, attributes: Attributes, spelling: str | None, above: Member | None) -> None:
        depth = len(self.stack)
        scope = self.stack[-1][2]
        owner = scope.anchor if scope.anchor_depth == depth - 1 else None
        if owner is None:
            waiting = self.closing.get(depth - 1)
            owner = waiting if isinstance(waiting, Owner) else self.owner_without_id(self.stack)
            self.closing[depth - 1] = owner
        values = tuple([attributes.get(field, "") for field in form.fields])
        self.check_length(max(map(len, values)))
        member = Member(form, values, spelling, self.position(), self.parser.line)
        member.discriminator, member.above = _discriminator(attributes), above
        if not owner.members:
            self.found.owners.append(owner)
        owner.members.append(member)
        self.closing[depth] = member
        if form.inner:
            member.is_recorded = "code" in attributes
        elif form.required == CONTENT:
            self.reading = member
            self.collect_content()

    def leave(self, waiting: Member | Owner | tuple[int, int]) -> None:
        if isinstance(waiting, Member):
            waiting.end = self.position()
            if waiting is self.reading:
                waiting.values = (without_layout(self.take_content()),)
                self.reading = None
                if waiting.inner:
                    waiting.inner = (waiting.inner[0], waiting.end)
        elif isinstance(waiting, tuple):
            start, line = waiting
            spelling = self.take_content().strip()
            if spelling:
                uses = self.found.spellings.setdefault(spelling, Spelling(line))
                uses.places.append((start, CONTENT, self.position()))
                self.found.metadata_language = self.found.metadata_language or spelling

    def owner_without_id(self, frames: list[Frame]) -> Owner:
        """An owner keyed by the nearest id and the path from there; a path that repeats is numbered."""
        tag, attributes, scope = frames[-1]
        steps = [frame[0].local for frame in frames[scope.anchor_depth + 1 :]]
        path = "/".join([scope.anchor.key, *steps] if scope.anchor else steps)
        count = self.paths[path] = self.paths.get(path, 0) + 1
        key = path if count == 1 else f"{path}#{count}"
        return Owner(tag.local, key, attributes.get("code", ""), scope.spelling, scope.anchor, False)

    def unique_id(self, identifier: str) -> str:
        key = identifier
        while key in self.ids:
            self.ids[identifier] += 1
            key = f"{identifier}#{self.ids[identifier]}"
        self.ids[key] = 1
        if key != identifier:
            self.found.repeated_ids.append((identifier, key, self.parser.line))
        return key

    def note_detail(self, local: str, attributes: Attributes, scope: Scope) -> None:
        anchor = scope.anchor if scope.anchor_depth == len(self.stack) - 1 else None
        if local == "operatingPeriodRef" and anchor:
            self.references.period = (anchor, attributes.get("ref", ""))
        elif local == "designator" and anchor and not anchor.code:
            # 3.x has no `code`: there a register entry says which station this is.
            anchor.code = f"{attributes.get('register', '')} {attributes.get('entry', '')}".strip()
        elif local in versions.FREE_CONTENT:
            outer = self.closing.get(len(self.stack) - 1)
            if isinstance(outer, Member) and outer.form.inner == local and not outer.inner and not self.reading:
                outer.inner = (self.position(), 0)
                self.reading = self.closing[len(self.stack)] = outer
                self.collect_content()
            else:
                self.skip(local, {"name": local})

    def note_audience(self, spelling: str) -> None:
        tag, attributes, _ = self.stack[-2]
        if tag.local == "annotationRef":
            audience = (attributes.get("ref", "").strip(), self.parser.line, list[str]())
            self.found.audiences.setdefault(self.references.count, audience)[2].append(spelling)

    def note_spelling(self, spelling: str, attribute: str) -> str | None:
        """An empty tag says that the language is not known, and overrides an inherited one."""
        if is_blank(spelling):
            return None
        uses = self.found.spellings.get(spelling)
        if uses is None:
            uses = self.found.spellings[spelling] = Spelling(self.parser.line)
        uses.places.append((self.position(), attribute, 0))
        return spelling

    def skip(self, element: str, attributes: Attributes) -> None:
        if count := sum(has_letter(attributes.get(field, "")) for field in ADDITIONAL_NAME.fields):
            self.found.skipped[element] += count
            if element not in self.found.skipped_lines:
                self.found.skipped_lines[element] = self.parser.line

    def collect_content(self) -> None:
        self.content, self.content_length = [], 0
        self.expat.CharacterDataHandler = self.add_content

    def add_content(self, text: str) -> None:
        self.content.append(text)
        self.content_length += len(text)
        self.check_length(self.content_length)

    def take_content(self) -> str:
        self.expat.CharacterDataHandler = None
        return "".join(self.content)

    def check_length(self, length: int) -> None:
        if length > limits.TEXT_LENGTH:
            self.parser.exceed(f"one text is longer than {limits.TEXT_LENGTH:,} characters")

    def position(self) -> int:
        return self.parser.position() + self.source.start


def _discriminator(attributes: Attributes) -> tuple[str, str] | None:
    """The attribute that sets a series apart, as it is written, and its value."""
    for name in ("type", "verboseness"):
        if name in attributes:
            return name, attributes[name]
    for name, value in attributes.items():
        if (match := re.fullmatch(f"(.*){SEPARATOR}type{SEPARATOR}(.*)", name)) and match[1] != _XSI:
            return f"{match[2]}:type", value
    return None
