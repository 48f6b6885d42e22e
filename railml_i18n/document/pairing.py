"""Which untyped name translates which. They keep the order of their sources, but one may be lacking anywhere."""

import functools
from collections.abc import Callable, Collection, Sequence

from ..model import is_blank
from .nodes import Member

Known = Callable[[str, str, str], Collection[str]]
"""The translations that the catalog of a language has for a field and a source text."""


def paired(
    sources: Sequence[Member], members: list[Member], translations: Sequence[Sequence[Collection[str]]]
) -> Sequence[Member | None]:
    """The members in the places of their sources, as the catalog bears out best; in doubt, as early as they can.

    `translations` has those of the catalog for each field of each source.
    """

    def fit(member: Member, index: int) -> int:
        """Most for being a source's translation or copy. A little for a translated source: it may be corrected."""
        fields = zip(member.values, sources[index].values, translations[index], strict=True)
        return sum(
            8 * (value in each or value == own) + bool(each) for value, own, each in fields if not is_blank(value)
        )

    @functools.cache
    def best(number: int, index: int) -> tuple[int, tuple[Member | None, ...]]:
        """For the members from `number` on, among the sources from `index` on."""
        if number == len(members):
            return 0, ()
        score, rest = best(number + 1, index + 1)
        here = (score + fit(members[number], index), (members[number], *rest))
        if len(sources) - index == len(members) - number:
            return here
        score, rest = best(number, index + 1)
        return here if here[0] >= score else (score, (None, *rest))

    return best(0, 0)[1]
