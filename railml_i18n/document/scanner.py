"""The one expat pass over a document that every command shares. It builds no tree."""

from collections.abc import Callable

from ..diagnostics import RailmlI18nError
from ..model import Progress, has_letter, is_blank, without_layout
from ..storage import limits
from ..storage.safe_xml import SEPARATOR, XSI, Parser
from ..storage.source import Source
from . import versions
from .frames import Attributes, Frame, Scope, Tag
from .nodes import Member, Owner, Scan, Spelling
from .references import References
from .stops import feed_past_stops
from .versions import ADDITIONAL_NAME, CONTENT, Form, Rules

_XML_LANG = SEPARATOR.join(("http://www.w3.org/XML/1998/namespace", "lang", "xml"))
_DUBLIN_CORE = ("http://purl.org/dc/elements/1.1/", "http://purl.org/dc/terms/")
_XINCLUDE = "http://www.w3.org/2001/XInclude"

_NOTABLE_ATTRIBUTES = frozenset({"name", "description", "language", _XML_LANG, *versions.FREE_TEXT})
_NOTABLE_ELEMENTS = frozenset(
    {
        "designator",
        "language",
        "ocpsTT",
        "operatingPeriodRef",
        *versions.NOTICES,
        *versions.TEXT_ELEMENTS,
        *versions.REFERENCES,
        *versions.FREE_CONTENT,
    }
)
_USUAL_ATTRIBUTES = frozenset({"name", "description", "language", _XML_LANG})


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
        self.parser = Parser(source.name, source.lines_before, source.start)
        self.expat = self.parser.expat
        self.expat.namespace_prefixes = True
        self.tags: dict[str, Tag] = {}
        self.stack: list[Frame] = [(Tag("", "", None, False, False), {}, Scope())]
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
        self.handlers = self.make_handlers()

    def run(self, progress: Progress | None) -> Scan:
        feed_past_stops(self.parser, self.source, self.listen, lambda: self.stops_at, "Reading", progress)
        del self.handlers
        if not self.found.versions:
            name, line = self.root
            message = f"this is not railML: the root is <{name}>, and no element is in a railML namespace"
            raise RailmlI18nError("not-railml", message, self.source.name, line)
        return self.found

    def listen(self, is_on: bool) -> None:
        self.expat.StartElementHandler, self.expat.EndElementHandler = self.handlers if is_on else (None, None)

    def make_handlers(self) -> tuple[Callable[[str, Attributes], None], Callable[[str], None]]:
        """Closures, as they run for every element. A plain one leaves only a frame and its id."""
        stack, tags, ids, closing, deepest = self.stack, self.tags, self.ids, self.closing, limits.NESTING
        is_plain = _NOTABLE_ATTRIBUTES.isdisjoint

        def start(name: str, attributes: Attributes) -> None:
            try:
                tag = tags[name]
            except KeyError:
                tag = self.learn(name)
            if len(stack) > deepest:
                self.parser.too_deep()
            scope = stack[-1][2]
            if tag.is_plain and is_plain(attributes) and (scope is None or (scope.rules and not self.reading)):
                if "id" not in attributes:
                    stack.append((tag, attributes, None))
                    return
                if (identifier := attributes["id"]) not in ids:
                    ids[identifier] = 1
                    stack.append((tag, attributes, None))
                    return
            stack.append((tag, attributes, self.enter(tag, attributes, scope or self.settle())))

        def end(_name: str) -> None:
            stack.pop()
            if closing and (waiting := closing.pop(len(stack), None)):
                self.leave(waiting)

        return start, end

    def settle(self) -> Scope:
        """Give the open plain elements their scopes, and return the innermost."""
        stack = self.stack
        depth, innermost = len(stack) - 2, len(stack) - 1
        while (scope := stack[depth][2]) is None:
            depth -= 1
        while depth < innermost:
            depth += 1
            tag, attributes, _ = stack[depth]
            if identifier := attributes.get("id"):
                owner = Owner(tag.local, identifier, attributes.get("code", ""), scope.spelling, scope.anchor, True, [])
                scope = Scope(scope.rules, scope.plain_rules, scope.spelling, owner, depth, scope.head)
            stack[depth] = (tag, attributes, scope)
        return scope

    def learn(self, name: str) -> Tag:
        namespace, local = name.split(SEPARATOR)[:2] if SEPARATOR in name else ("", name)
        version = versions.version_of_namespace(namespace)
        is_foreign = bool(namespace) and not version
        if not self.tags:
            self.root = (local, self.parser.line)
        tag = self.tags[name] = Tag(
            local, namespace, version, is_foreign, not is_foreign and local not in _NOTABLE_ELEMENTS
        )
        return tag

    def enter(self, tag: Tag, attributes: Attributes, outer: Scope) -> Scope:
        """Take note of an element that may matter, and give the scope of its children."""
        if self.reading:
            self.reading.has_markup = True
        scope = outer
        if _XML_LANG in attributes or tag.is_foreign or not outer.rules:
            scope = self.own_scope(tag, attributes, outer)
        if not (rules := scope.rules):
            self.enter_foreign(tag, attributes, outer)
            return scope
        spelling = scope.spelling
        if "language" in attributes:
            spelling = self.note_spelling(attributes["language"], "language") or spelling
        if not tag.is_plain and outer.rules:
            form = rules.form(tag.local, self.stack[-1][0].local) if tag.local in rules.forms else None
            if form and not self.reading and (form is not ADDITIONAL_NAME or self.parent_takes_names(rules)):
                self.add_member(form, attributes, spelling, scope.head, outer)
                return scope
            self.note_detail(tag.local, attributes, scope, spelling)
        return self.enter_owner(tag, attributes, scope, rules)

    def own_scope(self, tag: Tag, attributes: Attributes, outer: Scope) -> Scope:
        scope = outer.copy()
        if _XML_LANG in attributes:
            scope.spelling, scope.head = self.note_spelling(attributes[_XML_LANG], "xml:lang"), None
        if tag.is_foreign or not outer.rules:
            self.cross_border(tag, attributes, scope)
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

    def enter_foreign(self, tag: Tag, attributes: Attributes, outer: Scope) -> None:
        if tag.namespace == _XINCLUDE and tag.local == "include":
            self.found.includes.append((attributes.get("href", ""), self.parser.line))
        elif tag.namespace in _DUBLIN_CORE and tag.local == "language":
            if self.stack[-1][0].local == "metadata" and outer.rules and not self.reading:
                self.closing[len(self.stack)] = (self.parser.position(), self.parser.line)
                self.collect_content()
        elif self.found.versions and any(has_letter(attributes.get(field, "")) for field in ADDITIONAL_NAME.fields):
            self.skip(versions.EXTENSION + tag.local, attributes)

    def enter_owner(self, tag: Tag, attributes: Attributes, scope: Scope, rules: Rules) -> Scope:
        """Take note of an element's id, and of the texts in its own attributes."""
        local = tag.local
        if not versions.FREE_TEXT.isdisjoint(attributes):
            for field in sorted(versions.FREE_TEXT.intersection(attributes)):
                self.skip(f"{local} {field}", {"name": attributes[field]})
        owner = None
        if key := attributes.get("id"):
            if local in versions.NOTICES:
                self.found.referable.add((local, key))
            if key in self.ids:
                key = self.unique_id(key)
            self.ids[key] = 1
            owner = Owner(local, key, attributes.get("code", ""), scope.spelling, scope.anchor, True, [])
            scope = Scope(rules, scope.plain_rules, scope.spelling, owner, len(self.stack), scope.head)
        name, description = attributes.get("name", ""), attributes.get("description", "")
        both = name + description
        if not both or both.isspace():
            return scope
        head = Member(
            ADDITIONAL_NAME,
            (name, description),
            scope.spelling,
            self.parser.position(),
            self.parser.line,
            scope.head,
            True,
        )
        if not rules.takes_additional_name(local, owner is not None):
            self.skip(local, attributes)
            if not scope.head or local not in versions.STATES_A_LANGUAGE_2:
                return scope
            self.found.left_alone.append(head)
        else:
            if len(both) > limits.TEXT_LENGTH:
                self.check_length(max(len(name), len(description)))
            if owner is None:
                frames = [*self.stack, (tag, attributes, scope)]
                holder = self.closing[len(self.stack)] = self.owner_without_id(frames, scope)
            else:
                holder = owner
            holder.members.append(head)
            self.found.owners.append(holder)
        scope = scope if owner else scope.copy()
        scope.head = head
        return scope

    def parent_takes_names(self, rules: Rules) -> bool:
        tag, attributes, _ = self.stack[-1]
        return rules.takes_additional_name(tag.local, "id" in attributes)

    def add_member(
        self, form: Form, attributes: Attributes, spelling: str | None, above: Member | None, scope: Scope
    ) -> None:
        depth = len(self.stack)
        owner = scope.anchor if scope.anchor_depth == depth - 1 else None
        if owner is None:
            waiting = self.closing.get(depth - 1)
            owner = waiting if isinstance(waiting, Owner) else self.owner_without_id(self.stack, scope)
            self.closing[depth - 1] = owner
        first, last = attributes.get(form.fields[0], ""), attributes.get(form.fields[-1], "")
        if len(first) + len(last) > limits.TEXT_LENGTH:
            self.check_length(max(len(first), len(last)))
        values = (first, last) if len(form.fields) > 1 else (first,)
        member = Member(form, values, spelling, self.parser.position(), self.parser.line, above)
        if not _USUAL_ATTRIBUTES.issuperset(attributes):
            member.discriminator = _discriminator(attributes)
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
            waiting.end = self.parser.position()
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
                uses.places.append((start, CONTENT, self.parser.position()))
                self.found.metadata_language = self.found.metadata_language or spelling

    def owner_without_id(self, frames: list[Frame], scope: Scope) -> Owner:
        """An owner keyed by the nearest id and the path from there; a path that repeats is numbered."""
        tag, attributes, _ = frames[-1]
        steps = [frame[0].local for frame in frames[scope.anchor_depth + 1 :]]
        path = "/".join([scope.anchor.key, *steps] if scope.anchor else steps)
        count = self.paths[path] = self.paths.get(path, 0) + 1
        key = path if count == 1 else f"{path}#{count}"
        return Owner(tag.local, key, attributes.get("code", ""), scope.spelling, scope.anchor, False, [])

    def unique_id(self, identifier: str) -> str:
        key = identifier
        while key in self.ids:
            self.ids[identifier] += 1
            key = f"{identifier}#{self.ids[identifier]}"
        self.found.repeated_ids.append((identifier, key, self.parser.line))
        return key

    def note_detail(self, local: str, attributes: Attributes, scope: Scope, spelling: str | None) -> None:
        anchor = scope.anchor if scope.anchor_depth == len(self.stack) - 1 else None
        if local in versions.REFERENCES and not self.reading:
            self.references.add(local, attributes, scope)
        elif local == "ocpsTT" and not attributes and not self.reading:
            self.stops_at = self.parser.position()
        elif local == "operatingPeriodRef" and anchor:
            self.references.period = (anchor, attributes.get("ref", ""))
        elif local == "language" and spelling and self.stack[-1][0].local == "outputLanguages":
            if "language" in attributes or _XML_LANG in attributes:
                self.note_audience(spelling)
        elif local == "designator" and anchor and not anchor.code:
            # 3.x has no `code`: there a register entry says which station this is.
            anchor.code = f"{attributes.get('register', '')} {attributes.get('entry', '')}".strip()
        elif local in versions.FREE_CONTENT:
            outer = self.closing.get(len(self.stack) - 1)
            if isinstance(outer, Member) and outer.form.inner == local and not outer.inner and not self.reading:
                outer.inner = (self.parser.position(), 0)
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
        uses.places.append((self.parser.position(), attribute, 0))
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


def _discriminator(attributes: Attributes) -> tuple[str, str] | None:
    """The attribute that sets a series apart, as it is written, and its value."""
    for name in ("type", "verboseness"):
        if name in attributes:
            return name, attributes[name]
    for name, value in attributes.items():
        namespace, is_type, prefix = name.partition(f"{SEPARATOR}type{SEPARATOR}")
        if is_type and namespace != XSI:
            return f"{prefix}:type", value
    return None
