"""Recording, during the scan, which trains, stops and connections refer to a notice."""

from ..storage.safe_xml import Parser
from .frames import Attributes, Frame, Scope
from .nodes import Owner, Reference, Use

_USES_SHOWN = 3


class References:
    def __init__(self, found: dict[str, Reference], stack: list[Frame], parser: Parser) -> None:
        self._found, self._stack, self._parser = found, stack, parser
        self.count = 0
        self.period: tuple[Owner | None, str] = (None, "")
        """The latest train with an operating period, which holds for its references that name none."""

    def add(self, element: str, attributes: Attributes, scope: Scope) -> None:
        target = attributes.get("ref", "").strip()
        reference = self._found.get(target)
        if reference is None:
            reference = self._found[target] = Reference(element, self._parser.line)
        reference.count += 1
        self.count += 1
        if len(reference.uses) == _USES_SHOWN:
            return
        period = attributes.get("operatingPeriodRef") or (self.period[1] if self.period[0] is scope.anchor else "")
        use = Use(scope.anchor, self._stack[scope.anchor_depth][1].get("trainNumber", ""), "", False, period)
        for tag, above, _ in self._stack[scope.anchor_depth :]:
            use.is_connection |= tag.local == "connection"
            use.stop = use.stop or above.get("ocpRef", "")
        reference.uses.append(use)
