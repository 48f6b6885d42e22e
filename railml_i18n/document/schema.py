"""Validating against the user's copy of the railML schemas, offline."""

import re
import warnings
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from xml.etree.ElementTree import Element, ParseError

import xmlschema

from ..diagnostics import Diagnostic, RailmlI18nError
from ..storage.files import StrPath, read_bytes
from ..storage.safe_xml import Parser, Tree
from ..storage.source import Source
from . import versions

_STAND_INS = Path(__file__).with_name("stand_ins")
_XSI_TYPE = "{http://www.w3.org/2001/XMLSchema-instance}type"


class Schema:
    def __init__(self, path: StrPath) -> None:
        self.name = str(path)
        read_bytes(Path(path))
        try:
            with warnings.catch_warnings():
                # An import that cannot be had offline matters only if something needs it, which is then an error.
                warnings.simplefilter("ignore")
                self._schema = xmlschema.XMLSchema(
                    str(Path(path).resolve()), allow="local", defuse="always", uri_mapper=_offline
                )
        except (xmlschema.XMLSchemaException, ParseError, OSError) as error:
            cause = str(getattr(error, "message", error)).strip().splitlines()[0]
            message = f"cannot load the schema: {cause}; name railML.xsd or railml3.xsd in its complete folder"
            line = error.position[0] if isinstance(error, ParseError) and hasattr(error, "position") else None
            raise RailmlI18nError("bad-schema", message, self.name, line) from error

    def errors(self, source: Source) -> list[Diagnostic]:
        tree = Tree(Parser(source.name, source.lines_before), source.pieces())
        found: list[Diagnostic] = []
        for root in list(_railml_roots(tree.root)):
            declaration = self._declaration(root, source.name, tree.lines[root])
            found += self._unknown_types(root, tree, source.name)
            part = xmlschema.XMLResource(root, allow="none")
            try:
                for error in declaration.schema.iter_errors(part, namespaces=tree.prefixes, use_location_hints=False):
                    element = error.elem if error.elem is not None else root
                    child = getattr(error, "invalid_child", None)
                    line = tree.lines.get(element if child is None else child)
                    found.append(Diagnostic("error", "schema", _message(element, error), source.name, line))
            except (xmlschema.XMLSchemaException, RecursionError) as error:
                message = f"{self.name} cannot judge this document: {error}"
                raise RailmlI18nError("bad-schema", message, source.name, tree.lines[root]) from error
        return found

    def new_errors(self, before: Source, after: Source) -> list[Diagnostic]:
        """The errors of `after` that `before` has not, wherever they have moved."""
        errors = self.errors(after)
        known = Counter(error.message for error in self.errors(before)) if errors else Counter()
        new = []
        for error in errors:
            known[error.message] -= 1
            if known[error.message] < 0:
                new.append(error)
        return new

    def _unknown_types(self, root: Element, tree: Tree, file: str) -> Iterator[Diagnostic]:
        """xmlschema gives up at an `xsi:type` from an extension, so the element is judged by its base type."""
        for element in root.iter():
            prefix, _, name = element.get(_XSI_TYPE, "").strip().rpartition(":")
            if name and f"{{{tree.prefixes.get(prefix, '')}}}{name}" not in self._schema.maps.types:
                message = f"<{_split(element.tag)[1]}>: the schema has no type {element.attrib.pop(_XSI_TYPE)}"
                yield Diagnostic("error", "schema", message, file, tree.lines[element])

    def _declaration(self, root: Element, file: str, line: int) -> xmlschema.XsdElement:
        """Find the root in the schema. A sloppy namespace or root name would leave all below it unchecked."""
        namespace, local = _split(root.tag)
        version = versions.version_of_namespace(namespace)
        for name, declaration in self._schema.maps.elements.items():
            target, declared = _split(name)
            target_version = versions.version_of_namespace(target)
            if declared.lower() == local.lower() and (
                target == namespace or (target_version and version in (None, target_version))
            ):
                for element in root.iter() if target != namespace else ():
                    if _split(element.tag)[0] == namespace:
                        element.tag = f"{{{target}}}{_split(element.tag)[1]}"
                root.tag = name
                return declaration
        message = f"{self.name} does not declare <{local}> for railML {version or 'without a namespace'}"
        raise RailmlI18nError("bad-schema", f"{message}; give the schema of the document's version", file, line)


def _offline(uri: str) -> str:
    match = re.fullmatch(r"https?://(?:www\.)?dublincore\.org/.*/(dc|dcterms)\.xsd", uri)
    return (_STAND_INS / f"{match[1]}.xsd").as_uri() if match else uri


def _split(tag: str) -> tuple[str, str]:
    namespace, _, local = tag.rpartition("}")
    return namespace[1:], local


def _railml_roots(top: Element) -> Iterator[Element]:
    waiting = [top]
    while waiting:
        element = waiting.pop()
        namespace, local = _split(element.tag)
        is_plain_root = local.lower() == "railml" or (element is top and local in versions.ROOTS)
        if versions.version_of_namespace(namespace) or (not namespace and is_plain_root):
            yield element
        else:
            waiting += reversed(element)


def _message(element: Element, error: xmlschema.XMLSchemaValidationError) -> str:
    """Without positions and addresses, so that an error reads the same after entries were added before it."""
    reason = re.sub(r" at position \d+| at 0x[0-9a-fA-F]+|\{[^{}]*\}", "", error.reason or error.message)
    identifier = f' id="{element.get("id")}"' if element.get("id") else ""
    return f"<{_split(element.tag)[1]}{identifier}>: {' '.join(reason.split())[:300]}"
