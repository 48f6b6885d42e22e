"""One expat pass that hands each element, as it ends, to the judge of its place."""

from collections import Counter
from collections.abc import Iterable

import xmlschema
from xmlschema.validators import XsdElement, XsdIdentity

from ...diagnostics import Diagnostic, RailmlI18nError
from ...model import XML_SPACE, Progress
from ...storage import limits
from ...storage.safe_xml import SEPARATOR, XSI, Parser, clark, split
from ...storage.xml_file import XmlFile
from .. import versions
from ..stops import feed_past_stops
from .identities import FieldValues, Identities, fields_at, selects
from .load import Schema
from .shapes import ShapeJudge, Tests, label

_RAW_XSI_TYPE = f"{XSI}{SEPARATOR}type"
_XSI_TYPE = clark(_RAW_XSI_TYPE)


def errors(schema: Schema, xml_file: XmlFile, progress: Progress | None = None) -> list[Diagnostic]:
    return _Pass(schema, xml_file, texts_only=False).run(progress)


def new_errors(schema: Schema, before: XmlFile, after: XmlFile, progress: Progress | None = None) -> list[Diagnostic]:
    """Return the errors of a merged document that it had not before, wherever they have moved.

    A merge changes only elements that contain texts, and their parents' lists of children. It writes no id and no
    reference. So only those elements are judged.
    """
    found = _Pass(schema, after, texts_only=True).run(progress)
    known = Counter(error.message for error in found and _Pass(schema, before, texts_only=True).run(progress))
    new = []
    for error in found:
        known[error.message] -= 1
        if known[error.message] < 0:
            new.append(error)
    return new


class _Place:
    """All elements that the same tags lead to. With no judge, they are outside railML or unknown to the schema."""

    def __init__(self, tag: str, parent: "_Place | None", judge: ShapeJudge | None, fault: str = "") -> None:
        self.tag, self.judge, self.fault = tag, judge, fault
        self.path: list[_Place] = [*parent.path, self] if parent else [self]
        self.root: _Place | None = parent.root if parent else None
        self.renamed: tuple[str, str] = parent.renamed if parent else ("", "")
        """A sloppy namespace of the root, and the schema's."""
        self.children: dict[object, _Place] = {}
        self.is_text = split(tag)[1] in (*versions.TEXT_ELEMENTS, versions.SPEECH)
        self.declares: list[XsdIdentity] = list(judge.declaration.identities) if judge else []
        tags = [place.tag for place in self.path]
        self.selected_by = [
            identity
            for depth, place in enumerate(self.path)
            for identity in place.declares
            if judge and selects(identity, tags[depth + 1 :])
        ]
        self.fields = [
            (depth, identity, index, attribute)
            for depth, place in enumerate(self.path)
            for identity in place.selected_by
            for index, attribute in fields_at(identity, tags[depth + 1 :])
        ]


class _Open:
    __slots__ = ("attributes", "children", "contains_text", "line", "lines", "place", "rows", "text")

    def __init__(self, place: _Place, attributes: dict[str, str], line: int) -> None:
        self.place, self.attributes, self.line = place, attributes, line
        self.children: list[str] = []
        self.lines: list[int] = []
        self.text = ""
        self.contains_text = False
        self.rows: dict[XsdIdentity, FieldValues] | None = None


class _Names(dict[str, str]):
    def __missing__(self, name: str) -> str:
        self[name] = clark(name)
        return self[name]


class _Pass:
    def __init__(self, schema: Schema, xml_file: XmlFile, texts_only: bool) -> None:
        self.schema, self.xml_file, self.texts_only = schema, xml_file, texts_only
        self.parser = Parser(xml_file.name, xml_file.lines_before, xml_file.start)
        self.expat = self.parser.expat
        self.stack = [_Open(_Place("", None, None), {}, 0)]
        self.prefixes: dict[str, str] = {}
        self.names = _Names()
        self.tests = Tests()
        self.judges: dict[object, ShapeJudge] = {}
        self.identities = Identities(with_references=not texts_only)
        self.found: list[Diagnostic] = []
        self.stops_at = -1

    def run(self, progress: Progress | None) -> list[Diagnostic]:
        self.expat.StartNamespaceDeclHandler = lambda prefix, uri: self.prefixes.setdefault(prefix or "", uri or "")
        try:
            feed_past_stops(self.parser, self.xml_file, self.listen, lambda: self.stops_at, "Validating", progress)
        except (xmlschema.XMLSchemaException, RecursionError) as error:
            message = f"{self.schema.name} cannot judge this document: {error}"
            raise RailmlI18nError("bad-schema", message, self.xml_file.name, self.parser.line) from error
        return sorted(self.found, key=lambda error: error.line or 0)

    def listen(self, is_on: bool) -> None:
        self.expat.StartElementHandler = self.start if is_on else None
        self.expat.EndElementHandler = self.end if is_on else None
        self.expat.CharacterDataHandler = self.content if is_on else None

    def start(self, name: str, attributes: dict[str, str]) -> None:
        parent, line = self.stack[-1], self.expat.CurrentLineNumber
        key = (name, attributes[_RAW_XSI_TYPE]) if _RAW_XSI_TYPE in attributes else name
        place = parent.place.children.get(key)
        if place is None:
            place = parent.place.children[key] = self.learn(clark(name), attributes, parent.place)
        parent.children.append(place.tag)
        parent.lines.append(line)
        self.stack.append(_Open(place, attributes, line))
        for identity in place.declares:
            self.identities.open(identity)
        if self.texts_only and name.endswith("ocpsTT"):
            self.stops_at = self.parser.position()

    def content(self, text: str) -> None:
        element = self.stack[-1]
        if (judge := element.place.judge) and judge.has_value:
            element.text += text
        elif judge and text.strip(XML_SPACE):
            # Which text it is makes no difference here, and xmlschema would take a no-break space for white space.
            element.text = "text"

    def end(self, _name: str) -> None:
        element = self.stack[-1]
        place, raw = element.place, element.attributes
        if not self.texts_only or place.is_text or element.contains_text or "name" in raw or "description" in raw:
            self.judge(element)
        self.stack.pop()
        if place.is_text:
            self.stack[-1].contains_text = True
        for identity in place.declares:
            self.report(element, self.identities.close(identity))
        if place.root is place:
            self.report(element, self.identities.dangling())

    def judge(self, element: _Open) -> None:
        place, line, names = element.place, element.line, self.names
        attributes = {names[name]: value for name, value in element.attributes.items()}
        if place.fault:
            self.report(element, [(place.fault, line)])
            attributes.pop(_XSI_TYPE, None)
        if place.judge is None:
            return
        for reason, child in place.judge.faults(attributes, element.children, element.text, self.prefixes):
            is_there = child is not None and child < len(element.lines)
            self.report(element, [(reason, element.lines[child or 0] if is_there else line)])
        for role, value in () if self.texts_only else place.judge.identifiers(attributes):
            self.report(element, self.identities.note(role, value, line))
        for depth, identity, index, attribute in place.fields:
            if (field := attributes.get(attribute) if attribute else element.text) is not None:
                selected = self.stack[depth]
                selected.rows = selected.rows or {}
                selected.rows.setdefault(identity, [None] * len(identity.fields))[index] = field.strip()
        for identity in place.selected_by:
            self.report(element, self.identities.add(identity, (element.rows or {}).get(identity, [None]), line))

    def report(self, element: _Open, faults: Iterable[tuple[str, int]]) -> None:
        for reason, line in faults:
            message = f"{label(element.place.tag, element.attributes)}: {reason}"
            self.found.append(
                Diagnostic("error", "schema", message, self.xml_file.name, line + self.xml_file.lines_before)
            )

    def learn(self, tag: str, attributes: dict[str, str], parent: _Place) -> _Place:
        if len(self.stack) > limits.NESTING:
            self.parser.too_deep()
        namespace, local = split(tag)
        if parent.root:
            tag = f"{{{parent.renamed[1]}}}{local}".removeprefix("{}") if namespace == parent.renamed[0] else tag
            declaration, is_missed = self.schema.child(parent.judge.type if parent.judge else None, tag)
            if declaration is None:
                return _Place(tag, parent, None, "the schema does not declare this element" if is_missed else "")
            return self.typed(declaration, attributes, parent)
        is_plain_root = local.lower() == "railml" or (len(self.stack) == 1 and local in versions.ROOTS)
        if not (versions.version_of_namespace(namespace) or (not namespace and is_plain_root)):
            return _Place(tag, parent, None)
        place = self.typed(self.schema.root(tag, self.xml_file.name, self.parser.line), attributes, parent)
        place.root, place.renamed = place, (namespace, split(place.tag)[0])
        return place

    def typed(self, declaration: XsdElement, attributes: dict[str, str], parent: _Place) -> _Place:
        """Return the place for a declared element.

        An element with an `xsi:type` from an extension is judged by its base type.
        """
        written = attributes.get(_RAW_XSI_TYPE, "")
        prefix, _, name = written.strip().rpartition(":")
        stated = self.schema.maps.types.get(f"{{{self.prefixes.get(prefix, '')}}}{name}")
        key = (declaration, stated or declaration.type)
        if key not in self.judges:
            self.judges[key] = ShapeJudge(*key, self.tests)
        fault = f"the schema has no type {written}" if name and stated is None else ""
        return _Place(declaration.name, parent, self.judges[key], fault)
