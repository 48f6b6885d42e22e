"""Describing a text for its translator: what it is on, and where a notice is shown."""

from ..diagnostics import counted, quoted
from ..model import Context
from .nodes import Owner, Scan, Use
from .versions import CONTAINERS, NOTICES


class Describer:
    """Needs every owner's `name` to be set. Equal contexts are one object, as thousands of texts share them."""

    def __init__(self, found: Scan) -> None:
        self._references = found.references
        self._shared: dict[tuple[object, ...], Context] = {}
        self._parents: dict[Owner | None, str] = {None: ""}
        self._names: dict[str, str] = {}
        if found.references:
            for owner in found.owners:
                if owner.kind in ("ocp", "operatingPeriod"):
                    self._names[owner.key] = owner.name or owner.members[0].values[-1]

    def describe(self, owner: Owner, language: str, with_name: bool) -> Context:
        if not owner.has_id and owner.kind in CONTAINERS and owner.parent:
            owner = owner.parent
        parent = self._parents.get(owner.parent)
        if parent is None:
            parent = self._parents[owner.parent] = _label(owner.parent)
        usage = self._usage(owner.key) if owner.kind in NOTICES else ()
        users = tuple(sorted(self._references[owner.key].users)) if usage else ()
        name = owner.name if with_name else ""
        parts = (owner.kind, language, owner.code, name, parent, usage, False, users, owner.register)
        if owner.code or usage:
            return Context._make(parts)
        return self._shared.get(parts) or self._shared.setdefault(parts, Context._make(parts))

    def _usage(self, identifier: str) -> tuple[str, ...]:
        reference = self._references.get(identifier)
        if reference is None:
            return ()
        lines = list(dict.fromkeys(map(self._use, reference.uses)))
        if more := reference.count - len(reference.uses):
            lines.append(counted(more, "more place"))
        return tuple(lines)

    def _use(self, use: Use) -> str:
        line = f"train {use.train_number}" if use.train_number else _label(use.user)
        stop = self._names.get(use.stop) or use.stop
        if use.is_connection:
            line += f", connection at {stop}" if stop else ", connection"
        elif stop:
            line += f", stop at {stop}"
        if use.period:
            line += f" (operating period {self._names.get(use.period) or use.period})"
        return line


def trains_by_notice(found: Scan) -> dict[str, tuple[str, ...]]:
    """Return the trains that refer to each notice. A part without a number has those of its trains, or else its id."""

    def trains_of(use: Use) -> list[str]:
        if use.user is None:
            return []
        return [use.train_number] if use.train_number else found.train_numbers.get(use.user.key, [use.user.key])

    return {
        notice: tuple(dict.fromkeys(train for use in reference.uses for train in trains_of(use)))
        for notice, reference in found.references.items()
    }


def _label(owner: Owner | None) -> str:
    if owner is None:
        return "the document"
    return f"{owner.kind} {quoted(owner.name) if owner.name else owner.key}"
