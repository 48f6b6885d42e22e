"""The English sentences in catalogs that a later run reads back.

They are a stored format, so their wording never changes. Most are reasons in an `Origin` note, and the
others start a comment. All other reasons and comments are only for people, and may be reworded.
"""

from typing import Literal, NamedTuple

from ..diagnostics import printable, quoted

Way = Literal["pattern", "sentences", "engine", "similar"]

_BY_A_PATTERN = "it follows the pattern of"
BY_SENTENCES = "it is put together from sentences of other texts"
_BY_AN_ENGINE, _WITH = "it is a machine translation by", ", with "
SIMILAR = "it was made for a similar text"
SOURCE_CHANGED = "the source changed"
_ANSWER_DROPPED = "an engine gave no usable answer"

AS_OFFERED = "as it was offered from another text"
"""On an approval, that nobody has changed the suggestion. The check `other-text` reads it."""
IN_DOUBT = "its row was in doubt"
"""The reason of a draft that a mended file may replace."""

IMPORTED_MEANWHILE = "Imported meanwhile: "
"""Starts the comment that keeps a row in conflict. By it, a later import knows that it has had the row before."""


class Suggested(NamedTuple):
    """How a suggestion was made. `way` is None for any other fuzzy reason."""

    way: Way | None = None
    example: str = ""
    """For a pattern, the source of the example that it follows."""
    inserted: str = ""
    """For an engine, the approved stations and sentences that were put into its answer."""
    was_answer_dropped: bool = False
    """Whether an engine was asked for this text, and gave nothing usable."""


def parse_reason(reason: str) -> Suggested:
    if not reason:
        return Suggested()
    was_dropped = _ANSWER_DROPPED in reason
    reason = reason.removesuffix(f"; {_ANSWER_DROPPED}")
    if reason.startswith(_BY_A_PATTERN):
        return Suggested("pattern", reason.removeprefix(_BY_A_PATTERN).strip()[1:-1], was_answer_dropped=was_dropped)
    if reason.startswith(_BY_AN_ENGINE):
        return Suggested("engine", inserted=reason.partition(_WITH)[2], was_answer_dropped=was_dropped)
    way: Way | None = "sentences" if reason == BY_SENTENCES else "similar" if reason.startswith(SIMILAR) else None
    return Suggested(way, was_answer_dropped=was_dropped)


def by_a_pattern(example: str) -> str:
    return f"{_BY_A_PATTERN} {quoted(example, 200)}"


def by_an_engine(engine: str, inserted: str) -> str:
    return f"{_BY_AN_ENGINE} {engine}{_WITH + inserted if inserted else ''}"


def with_answer_dropped(reason: str) -> str:
    return f"{reason}; {_ANSWER_DROPPED}" if reason else _ANSWER_DROPPED


def other_translation(translation: str) -> str:
    """Return the comment that keeps a translation from another folder or document, and tells a second adoption."""
    return f"Translated elsewhere as: {printable(translation).strip()}"
