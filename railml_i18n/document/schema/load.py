"""Loading a schema, and finding in it what applies to each place of a document."""

import re
import warnings
from pathlib import Path
from xml.etree.ElementTree import ParseError

import xmlschema
from xmlschema.validators import XsdAnyElement, XsdComplexType, XsdElement, XsdGroup

from ...diagnostics import RailmlI18nError
from ...storage.files import StrPath, read_bytes
from ...storage.safe_xml import split
from .. import versions

_STAND_INS = Path(__file__).with_name("stand_ins")


class Schema:
    def __init__(self, path: StrPath) -> None:
        self.name = str(path)
        read_bytes(Path(path))
        try:
            with warnings.catch_warnings():
                # An import that cannot be had offline matters only if something needs it, which is then an error.
                warnings.simplefilter("ignore")
                self.maps = xmlschema.XMLSchema(
                    str(Path(path).resolve()), allow="local", defuse="always", uri_mapper=_offline
                ).maps
        except (xmlschema.XMLSchemaException, ParseError, OSError) as error:
            cause = str(getattr(error, "message", error)).strip().splitlines()[0]
            message = f"cannot load the schema: {cause}; name railML.xsd or railml3.xsd in its complete folder"
            line = error.position[0] if isinstance(error, ParseError) and hasattr(error, "position") else None
            raise RailmlI18nError("bad-schema", message, self.name, line) from error

    def root(self, tag: str, file: str, line: int) -> XsdElement:
        """Find the root in the schema. A sloppy namespace or root name would leave all below it unchecked."""
        namespace, local = split(tag)
        version = versions.version_of_namespace(namespace)
        for name, declaration in self.maps.elements.items():
            target, declared = split(name)
            target_version = versions.version_of_namespace(target)
            if declared.lower() == local.lower() and (
                target == namespace or (target_version and version in (None, target_version))
            ):
                return declaration
        message = f"{self.name} does not declare <{local}> for railML {version or 'without a namespace'}"
        raise RailmlI18nError("bad-schema", f"{message}; give the schema of the document's version", file, line)

    def child(self, parent: object, tag: str) -> tuple[XsdElement | None, bool]:
        """Return the declaration of an element in a type, and whether it is an error to have none."""
        if not isinstance(parent, XsdComplexType) or not isinstance(parent.content, XsdGroup):
            return None, False
        matches = [declaration for declaration in parent.content.iter_elements() if declaration.is_matching(tag)]
        for match in matches:
            if isinstance(match, XsdElement):
                return match if match.name == tag else self.maps.elements.get(tag), False
        if matches and isinstance(wildcard := matches[0], XsdAnyElement) and wildcard.process_contents != "skip":
            return self.maps.elements.get(tag), wildcard.process_contents == "strict" and tag not in self.maps.elements
        return None, False


def _offline(uri: str) -> str:
    match = re.fullmatch(r"https?://(?:www\.)?dublincore\.org/.*/(dc|dcterms)\.xsd", uri)
    return (_STAND_INS / f"{match[1]}.xsd").as_uri() if match else uri
