"""The rules that span a document: ids, keys and the references to them. xmlschema needs a whole tree for those."""

from collections.abc import Iterator, Sequence
from functools import cache

from xmlschema.validators import XsdIdentity, XsdKey, XsdKeyref

from ...diagnostics import quoted

FieldValues = list[str | None]
IdentityFault = tuple[str, int]
"""A reason and a line."""


class Identities:
    def __init__(self, with_references: bool) -> None:
        self._with_references = with_references
        self._ids: set[str] = set()
        self._references: dict[str, int] = {}
        self._tables: dict[XsdIdentity, dict[tuple[str | None, ...], int]] = {}

    def note(self, role: str, value: str, line: int) -> Iterator[IdentityFault]:
        if role != "ID":
            if self._with_references:
                for target in value.split():
                    self._references.setdefault(target, line)
        elif value.strip() in self._ids:
            yield f"duplicated xs:ID value {quoted(value)}", line
        else:
            self._ids.add(value.strip())

    def dangling(self) -> Iterator[IdentityFault]:
        for value, line in self._references.items():
            if value not in self._ids:
                yield f"IDREF {quoted(value)} not found in the document", line
        self._ids, self._references = set(), {}

    def open(self, identity: XsdIdentity) -> None:
        self._tables[identity] = {}

    def add(self, identity: XsdIdentity, row: FieldValues, line: int) -> Iterator[IdentityFault]:
        table = self._tables[identity]
        if None in row:
            if isinstance(identity, XsdKey):
                yield f"a field of the key {identity.local_name} is missing", line
        elif (values := tuple(row)) not in table:
            table[values] = line
        elif not isinstance(identity, XsdKeyref):
            yield f"duplicated value {_shown(values)} for {identity.local_name}", line

    def close(self, identity: XsdIdentity) -> Iterator[IdentityFault]:
        if self._with_references and isinstance(identity, XsdKeyref) and isinstance(identity.refer, XsdIdentity):
            keys = self._tables.get(identity.refer, {})
            for values, line in self._tables[identity].items():
                if values not in keys:
                    yield f"value {_shown(values)} not found for the key {identity.refer.local_name}", line


def selects(identity: XsdIdentity, path: Sequence[str]) -> bool:
    """Tell whether a constraint is about the elements that these tags lead to, from the one that declares it."""
    return any(
        _leads(steps, path) for steps, _ in _paths(identity, identity.selector.path if identity.selector else "")
    )


def fields_at(identity: XsdIdentity, path: Sequence[str]) -> Iterator[tuple[int, str]]:
    """Yield the fields that stand there, seen from a selected element.

    Each comes as its index, and its attribute if it is one.
    """
    for index, field in enumerate(identity.fields):
        yield from ((index, attribute) for steps, attribute in _paths(identity, field.path) if _leads(steps, path))


@cache
def _paths(identity: XsdIdentity, xpath: str) -> list[tuple[list[str], str]]:
    """Parse a constraint's XPath.

    XML Schema allows only child steps, after an optional `.//`, which is an empty step here.
    """
    paths = []
    for path in "".join(xpath.split()).replace("child::", "").replace("attribute::", "@").split("|"):
        elements, _, attribute = path.partition("@")
        steps = [_expanded(identity, step) for step in elements.split("/") if step not in ("", ".")]
        paths.append((["", *steps] if path.startswith(".//") else steps, _expanded(identity, attribute)))
    return paths


def _expanded(identity: XsdIdentity, name: str) -> str:
    prefix, _, local = name.rpartition(":")
    return f"{{{identity.namespaces.get(prefix, '')}}}{local}" if prefix else local


def _leads(steps: Sequence[str], path: Sequence[str]) -> bool:
    if steps and not steps[0]:
        steps = steps[1:]
        path = path[max(len(path) - len(steps), 0) :]
    return len(steps) == len(path) and all(
        step == tag or (step.endswith("*") and tag.startswith(step[:-1])) for step, tag in zip(steps, path, strict=True)
    )


def _shown(values: Sequence[str | None]) -> str:
    return ", ".join(quoted(value or "") for value in values)
