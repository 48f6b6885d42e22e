"""Recording, during the scan, which trains, stops and connections refer to a notice."""

from ..storage.safe_xml import Parser
from .nodes import Owner, Reference, Scan, Use
from .places import Place

_USES_SHOWN = 3
_USERS = {
    **dict.fromkeys(("trainPart", "train"), "trains"),
    **dict.fromkeys(("stopDescription", "ocpTT", "stop", "activity"), "stops"),
    **dict.fromkeys(("connection", "commercialConnection"), "connections"),
}


class References:
    def __init__(self, found: Scan, parser: Parser, with_all_uses: bool) -> None:
        self._found, self._parser = found, parser
        self._most_uses = None if with_all_uses else _USES_SHOWN
        self._count = 0
        self.period: tuple[Owner | None, str] = (None, "")
        """The latest train with an operating period, which applies to its references that name none."""

    def add(self, place: Place) -> None:
        target = place.attributes.get("ref", "").strip()
        reference = self._found.references.get(target)
        if reference is None:
            reference = self._found.references[target] = Reference(place.local, self._parser.line)
        reference.count += 1
        reference.users.add(_USERS.get(place.parent.local) or _user_further_up(place))
        self._count += 1
        if len(reference.uses) == self._most_uses:
            return
        user, above = place.parent.anchor(), place.parent.upwards()
        period = place.attributes.get("operatingPeriodRef") or (self.period[1] if self.period[0] is user else "")
        stop = next(filter(None, (place.attributes.get("ocpRef") for place in reversed(above))), "")
        is_connection = any(place.local == "connection" for place in above)
        reference.uses.append(Use(user, above[-1].attributes.get("trainNumber", ""), stop, is_connection, period))

    def add_train_part(self, place: Place) -> None:
        if number := place.parent.upwards()[-1].attributes.get("trainNumber"):
            self._found.train_numbers.setdefault(place.attributes.get("ref", "").strip(), []).append(number)

    def add_audience(self, place: Place, spelling: str) -> None:
        reference = place.parent.parent
        if (reference.local, place.parent.local) == ("annotationRef", "outputLanguages"):
            audience = (reference.attributes.get("ref", "").strip(), self._parser.line, list[str]())
            self._found.output_languages.setdefault(self._count, audience)[2].append(spelling)


def _user_further_up(place: Place) -> str:
    return next((_USERS[above.local] for above in place.upwards() if above.local in _USERS), "trains")
