"""Which untyped name translates which. They keep the order of their sources, but one may be lacking anywhere."""

import functools
from collections.abc import Callable, Sequence
from enum import Enum

from ..model import has_letter, is_blank
from .nodes import Member


class InCatalog(Enum):
    """What a catalog says of a value as the translation of a text."""

    NOTHING = "it has no approved translation"
    APPROVED = "this is the approved translation"
    FORMER = "this was or may become the translation"
    OTHER = "it has another approved translation"


AskCatalog = Callable[[str, str, str, str], InCatalog]
"""For a language, a key, its source text and a value."""


def paired(
    sources: Sequence[Member], keys: Sequence[Sequence[str]], members: list[Member], language: str, known: AskCatalog
) -> Sequence[Member | None]:
    """Return the members in the places of their sources, as the catalog bears out best.

    In doubt, they stand as early as they can.
    """
    texts = (pair for source, own in zip(sources, keys, strict=True) for pair in zip(own, source.values, strict=True))
    if all(known(language, key, text, "") is InCatalog.NOTHING for key, text in texts):
        return members

    def fit(member: Member, index: int) -> int:
        """Score a member in a source's place.

        It is highest where a merge would write just that, and low where a translation may have been corrected.
        """
        fields = list(zip(keys[index], sources[index].values, member.values, strict=True))
        standings = [known(language, *field) for field in fields]
        is_exact = all(
            standing is InCatalog.APPROVED
            or (standing is InCatalog.NOTHING and (is_blank(value) or (value == own and not has_letter(own))))
            for standing, (_, own, value) in zip(standings, fields, strict=True)
        )
        return (
            1000 * is_exact
            + 60 * (standings.count(InCatalog.APPROVED) + standings.count(InCatalog.FORMER))
            + (InCatalog.OTHER in standings)
        )

    @functools.cache
    def best(number: int, index: int) -> tuple[int, tuple[Member | None, ...]]:
        """Return the best score and placing for the members from `number` on, among the sources from `index` on."""
        if number == len(members):
            return 0, ()
        score, rest = best(number + 1, index + 1)
        here = (score + fit(members[number], index), (members[number], *rest))
        if len(sources) - index == len(members) - number:
            return here
        score, rest = best(number, index + 1)
        return here if here[0] >= score else (score, (None, *rest))

    return best(0, 0)[1]
