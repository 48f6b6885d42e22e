"""Judging one element, without its descendants. xmlschema sees each shape once, and each restricted value once.

A shape is all that a verdict can depend on: the names of the attributes and children, and the values that are wrong.
"""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import lru_cache
from xml.etree.ElementTree import Element, SubElement

from xmlschema.validators import XsdAtomicBuiltin, XsdComplexType, XsdElement, XsdSimpleType, XsdUnion

from ...storage.safe_xml import XSI, split

_PLAIN_NAME = re.compile(r"[A-Za-z_][\w.-]*", re.ASCII)
_ROLES = ("ID", "IDREF", "IDREFS")
_REMEMBERED = 1 << 12

Test = Callable[[str], object]
ShapeFault = tuple[str, int | None]
"""A reason, and the index of the child that it is about."""


class ShapeJudge:
    """For the elements of one declaration and type."""

    def __init__(self, declaration: XsdElement, type_: XsdComplexType | XsdSimpleType, tests: "Tests") -> None:
        self.declaration, self.type = declaration, type_
        self._tests = tests
        self._attributes: dict[str, Test | None] = {}
        self._roles: dict[str, list[tuple[XsdSimpleType, str | None]]] = {}
        content = type_ if isinstance(type_, XsdSimpleType) else type_.content
        self.has_value = isinstance(content, XsdSimpleType)
        self._content = tests.of(content, declaration.fixed) if isinstance(content, XsdSimpleType) else None
        self._known: dict[object, list[ShapeFault]] = {}

    def faults(
        self, attributes: dict[str, str], children: Sequence[str], text: str, prefixes: Mapping[str, str]
    ) -> list[ShapeFault]:
        tests = self._attributes
        shape: list[object] = [tuple(attributes), tuple(children)]
        for name, value in attributes.items():
            test = tests[name] if name in tests else self._learn(name)
            if test and not test(value):
                shape.append((name, value))
        if text and not self.has_value:
            shape.append("text")
        elif self._content and not self._content(text):
            shape.append(text)
        faults = self._known.get(key := tuple(shape))
        if faults is None:
            if len(self._known) > _REMEMBERED:
                self._known.clear()
            faults = self._known[key] = self._validate(attributes, children, text, prefixes)
        return faults

    def identifiers(self, attributes: Mapping[str, str]) -> Iterator[tuple[str, str]]:
        """Yield each ID, IDREF or IDREFS with its value. Of a union, the first type that fits counts."""
        for name, members in self._roles.items():
            if (value := attributes.get(name)) is not None:
                role = next((role for member, role in members[:-1] if member.is_valid(value)), members[-1][1])
                if role in _ROLES:
                    yield role, value

    def _learn(self, name: str) -> Test | None:
        declared = self.type.attributes.get(name) if isinstance(self.type, XsdComplexType) else None
        declared = declared or self.declaration.maps.attributes.get(name)
        type_ = getattr(declared, "type", None)
        test: Test | None = None
        if split(name)[0] == XSI:
            test = _never
        elif type_ is not None:
            test = self._tests.of(type_, getattr(declared, "fixed", None))
            members = [(member, _builtin(member, with_facets=True)) for member in _members(type_)]
            if any(builtin in _ROLES for _, builtin in members):
                self._roles[name] = members
        self._attributes[name] = test
        return test

    def _validate(
        self, attributes: dict[str, str], children: Sequence[str], text: str, prefixes: Mapping[str, str]
    ) -> list[ShapeFault]:
        element = Element(self.declaration.name, attributes)
        element.text = text or None
        for tag in children:
            SubElement(element, tag)
        errors = self.declaration.iter_errors(element, max_depth=1, namespaces=dict(prefixes))
        return [(_reason(error.reason or error.message), getattr(error, "index", None)) for error in errors]


class Tests:
    """For each simple type, a quick way to know that a value is right. None stands for a type that takes any."""

    def __init__(self) -> None:
        self._made: dict[XsdSimpleType, Test | None] = {}

    def of(self, type_: XsdSimpleType, fixed: str | None) -> Test | None:
        if fixed is not None:
            return _never
        if type_ not in self._made:
            builtins = {_builtin(member, with_facets=False) for member in _members(type_)}
            slow = lru_cache(_REMEMBERED)(type_.is_valid)
            if builtins & {"string", "normalizedString", "token", "anySimpleType"}:
                self._made[type_] = None
            elif builtins & {"ID", "IDREF", "NCName"}:
                self._made[type_] = lambda value: _PLAIN_NAME.fullmatch(value) or slow(value)
            else:
                self._made[type_] = slow
        return self._made[type_]


def _members(type_: XsdSimpleType) -> list[XsdSimpleType]:
    if isinstance(type_, XsdUnion) and not type_.patterns:
        return [basic for member in type_.member_types for basic in _members(member)]
    return [type_]


def _builtin(type_: object, with_facets: bool) -> str | None:
    """Return the built-in type that this one renames, or `with_facets` also restricts."""
    while isinstance(type_, XsdSimpleType):
        if isinstance(type_, XsdAtomicBuiltin) or type_.target_namespace == "http://www.w3.org/2001/XMLSchema":
            return type_.local_name
        if not type_.derivation or (type_.facets and not with_facets):
            break
        type_ = type_.base_type
    return None


def _never(_value: str) -> bool:
    return False


def _reason(text: str) -> str:
    """Return a reason without positions and addresses, so that it reads the same after entries were added before it.

    xmlschema gives an attribute of an unknown namespace the value None, which is dropped too.
    """
    return " ".join(re.sub(r" at position \d+| at 0x[0-9a-fA-F]+|\{[^{}]*\}|=None(?=:)", "", text).split())[:300]


def label(tag: str, attributes: Mapping[str, str]) -> str:
    identifier = f' id="{attributes["id"]}"' if attributes.get("id") else ""
    return f"<{split(tag)[1]}{identifier}>"
