"""Reading an edition as the plain merge that it was made from."""

from collections.abc import Callable, Mapping, Sequence

from .nodes import Member, Owner
from .pairing import AskCatalog, InCatalog

AsSource = Callable[[str, Sequence[str]], int]
"""How likely an element with this language and these texts is a source, and no translation. More is likelier."""


def restore_head(
    owner: Owner, language_of: Mapping[str | None, str], as_source: AsSource, known: AskCatalog | None
) -> None:
    """Put the original back into the owner's attributes, where an edition has put a translation."""
    head = owner.members[0]
    names = [member for member in owner.members if member.form is head.form and member.discriminator is None]
    original = max(names, key=lambda member: as_source(language_of[member.spelling], member.values), default=head)
    language = language_of[head.spelling]
    if not head.is_head or language_of[original.spelling] == language:
        return
    head.values, original.values = original.values, head.values
    head.spelling, original.spelling = original.spelling, head.spelling
    owner.spelling, (name, description) = head.spelling, original.values
    others = [member for member in names[1:] if member is not original]
    if _has_fallen_back(description, language, others, language_of) and (
        not known or known(language, f"{owner.key}/description", head.values[1], description) is InCatalog.NOTHING
    ):
        original.values = (name, "")
    # The translation's own entry stays in an edition if it contains more than the texts.
    if any(language_of[member.spelling] == language and member.values[0] == name for member in others):
        owner.members.remove(original)


def _has_fallen_back(
    description: str, language: str, names: Sequence[Member], language_of: Mapping[str | None, str]
) -> bool:
    """Tell whether a description of `fr-CH` may be that of `fr`."""
    return any(
        member.values[1] == description and language.startswith(f"{language_of[member.spelling]}-") for member in names
    )
