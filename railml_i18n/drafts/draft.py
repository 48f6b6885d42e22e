"""A draft, and the reasons by which an entry's `Origin` note tells how it was drafted."""

from typing import Literal, NamedTuple

BY_SENTENCES = "it is put together from sentences of other texts"
ANSWER_DROPPED = "an engine gave no usable answer"


class Draft(NamedTuple):
    text: str
    way: Literal["pattern", "sentences", "engine", "similar"]
    fuzzy_reason: str
    made_for: str | None = None
    """The source that the text was made for, if that is another one."""
