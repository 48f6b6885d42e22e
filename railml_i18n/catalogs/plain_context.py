"""An entry's notes in plain words, for the people who read a workbook or the review page."""

import re

from ..caches import cached_for_the_call
from ..diagnostics import counted
from ..model import STATION_KINDS
from .notes import parse_context, values_in

_KINDS = {"annotation": "Notice", "passengerTextInfo": "Notice", "trainPart": "Train", "brigde": "Bridge"}


def kind_in_words(element: str) -> str:
    """Return "Station" for `ocp`, and "Level crossing" for `levelCrossingIS`."""
    words = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", element.removesuffix("IS")).capitalize()
    return "Station" if element in STATION_KINDS else _KINDS.get(element, words)


@cached_for_the_call(256)
def plain_context(is_description: bool, notes: str, shown_for: str = "") -> str:
    """Return a line such as "Station GEAP, at most 24 characters". `shown_for` replaces what the notes say of uses."""
    context = parse_context(notes)
    element = (kind_in_words(context.kind), context.name if is_description else "", *values_in(notes, "Code"))
    parts = [" ".join(dict.fromkeys(filter(None, element)))]
    if is_description:
        parts.append("description")
    parts += ("read aloud" for _ in values_in(notes, "Spoken"))
    parts += (f"at most {limit} characters" for limit in values_in(notes, "Maximum length"))
    parts += (f"used {times}" for times in values_in(notes, "Repeats"))
    parts.append(shown_for or _first_use(values_in(notes, "Used by")))
    parts += (f'suggested from "{source}"' for source in values_in(notes, "Suggested from"))
    return ", ".join(filter(None, parts))


def _first_use(uses: list[str]) -> str:
    """Name the first place that shows a notice, and count the others. The last line may be a count itself."""
    if not uses:
        return ""
    counted_already = re.fullmatch(r"([\d,]+) more places?", uses[-1])
    more = len(uses) - 2 + int(counted_already[1].replace(",", "")) if counted_already else len(uses) - 1
    others = f" and {counted(more, 'more place')}" if more else ""
    return f"shown for {re.sub(r' [(]operating period.*', '', uses[0])}{others}"
