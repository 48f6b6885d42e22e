"""A draft of a translation."""

from typing import NamedTuple

from ..catalogs.stored_sentences import Way


class Draft(NamedTuple):
    text: str
    way: Way
    fuzzy_reason: str
    made_for: str | None = None
    """The source that the text was made for, if that is another one."""
