"""An entry's notes in plain words, for the people who read a workbook or the review page."""

import re

from ..caches import cached_for_the_call
from ..model import STATION_KINDS
from .notes import parse_context, values_in

_KINDS = {"annotation": "Notice", "passengerTextInfo": "Notice", "trainPart": "Train", "brigde": "Bridge"}


def kind_in_words(element: str) -> str:
    """Return "Station" for `ocp`, and "Level crossing" for `levelCrossingIS`."""
    words = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", element.removesuffix("IS")).capitalize()
    return "Station" if element in STATION_KINDS else _KINDS.get(element, words)


@cached_for_the_call(256)
def plain_context(is_description: bool, notes: str) -> str:
    """Return a line such as "Station GEAP, at most 24 characters"."""
    context = parse_context(notes)
    element = (kind_in_words(context.kind), context.name if is_description else "", *values_in(notes, "Code"))
    parts = [" ".join(dict.fromkeys(filter(None, element)))]
    if is_description:
        parts.append("description")
    parts += ("read aloud" for _ in values_in(notes, "Spoken"))
    parts += (f"at most {limit} characters" for limit in values_in(notes, "Maximum length"))
    parts += (f"used {times}" for times in values_in(notes, "Repeats"))
    parts += (f"shown for {re.sub(r' [(]operating period.*', '', use)}" for use in values_in(notes, "Used by")[:1])
    parts += (f'suggested from "{source}"' for source in values_in(notes, "Suggested from"))
    return ", ".join(filter(None, parts))
