"""The one expat pass over a document that every command shares. It builds no tree."""

from collections.abc import Callable

from ..diagnostics import RailmlI18nError
from ..model import Progress
from ..storage import limits
from ..storage.safe_xml import SEPARATOR, Parser
from ..storage.source import Source
from . import versions
from .collector import Collector
from .frames import XML_LANG, Attributes, Frame, Scope, Tag
from .nodes import Owner, Scan
from .stops import feed_past_stops
from .versions import ADDITIONAL_NAME, Rules

_DUBLIN_CORE = ("http://purl.org/dc/elements/1.1/", "http://purl.org/dc/terms/")
_XINCLUDE = "http://www.w3.org/2001/XInclude"

_NOTABLE_ATTRIBUTES = frozenset({"name", "description", "language", XML_LANG, *versions.FREE_TEXT})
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


def scan(source: Source, progress: Progress | None = None) -> Scan:
    try:
        return _Scanner(source).run(progress)
    except RailmlI18nError as error:
        if error.diagnostic.code == "malformed-xml":
            source.check_unchanged()
            source.check_encoding()
        raise


class _Scanner:
    """Follows where an element stands, in what version and language, and hands those that matter to the collector."""

    def __init__(self, source: Source) -> None:
        self.source = source
        self.parser = Parser(source.name, source.lines_before, source.start)
        self.expat = self.parser.expat
        self.expat.namespace_prefixes = True
        self.tags: dict[str, Tag] = {}
        self.stack: list[Frame] = [(Tag("", "", None, False, False), {}, Scope())]
        self.root = ("", 1)
        self.stops_at = -1
        self.collector = Collector(self.stack, self.parser)
        self.found = self.collector.found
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
        stack, tags, collector, deepest = self.stack, self.tags, self.collector, limits.NESTING
        ids, closing, is_plain = collector.ids, collector.closing, _NOTABLE_ATTRIBUTES.isdisjoint

        def start(name: str, attributes: Attributes) -> None:
            try:
                tag = tags[name]
            except KeyError:
                tag = self.learn(name)
            if len(stack) > deepest:
                self.parser.too_deep()
            scope = stack[-1][2]
            if tag.is_plain and is_plain(attributes) and (scope is None or (scope.rules and not collector.reading)):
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
                collector.leave(waiting)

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
        is_plain = not is_foreign and local not in _NOTABLE_ELEMENTS
        tag = self.tags[name] = Tag(local, namespace, version, is_foreign, is_plain)
        return tag

    def enter(self, tag: Tag, attributes: Attributes, outer: Scope) -> Scope:
        """Take note of an element that may matter, and give the scope of its children."""
        collector, scope = self.collector, outer
        if collector.reading:
            collector.reading.has_markup = True
        if XML_LANG in attributes or tag.is_foreign or not outer.rules:
            scope = self.own_scope(tag, attributes, outer)
        if not (rules := scope.rules):
            self.enter_foreign(tag, attributes, outer)
            return scope
        spelling = scope.spelling
        if "language" in attributes:
            spelling = collector.add_spelling(attributes["language"], "language") or spelling
        if tag.is_plain or not outer.rules:
            return collector.add_owner(tag, attributes, scope, rules)
        if tag.local in rules.forms and not collector.reading:
            form = rules.form(tag.local, self.stack[-1][0].local)
            if form and (form is not ADDITIONAL_NAME or self.parent_takes_names(rules)):
                collector.add_member(form, attributes, spelling, scope, outer)
                return scope
        if tag.local == "ocpsTT" and not attributes and not collector.reading:
            self.stops_at = self.parser.position()
        else:
            collector.add_detail(tag.local, attributes, spelling, scope)
        if "id" in attributes or not _NOTABLE_ATTRIBUTES.isdisjoint(attributes):
            return collector.add_owner(tag, attributes, scope, rules)
        return scope

    def own_scope(self, tag: Tag, attributes: Attributes, outer: Scope) -> Scope:
        scope = outer.copy()
        if XML_LANG in attributes:
            scope.spelling, scope.head = self.collector.add_spelling(attributes[XML_LANG], "xml:lang"), None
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
            if self.stack[-1][0].local == "metadata" and outer.rules and not self.collector.reading:
                self.collector.add_metadata_language()
        elif self.found.versions:
            self.collector.skip(versions.EXTENSION + tag.local, attributes)

    def parent_takes_names(self, rules: Rules) -> bool:
        tag, attributes, _ = self.stack[-1]
        return rules.takes_additional_name(tag.local, "id" in attributes)
