"""What the status of a row in a list or glossary means."""

import re

from ..formats.row_status import approves

_OFFICIAL = re.compile(r"(?i)official|preferred(?:Term.*)?|admitted(?:Term.*)?|standardizedTerm.*|validated")
_FORBIDDEN = re.compile(
    r"(?i)(?<!not )(?:forbidden|deprecated|superseded|obsolete|banned|prohibited|verboten|interdit|vietato)"
    r"|do not use|not ?recommended"
)


def is_final(status: str) -> bool:
    return approves(status) or _OFFICIAL.fullmatch(status) is not None


def is_forbidden(status: str) -> bool:
    return _FORBIDDEN.search(status) is not None
