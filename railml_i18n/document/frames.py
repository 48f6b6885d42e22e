"""The scanner's stack of open elements."""

from dataclasses import dataclass

from ..storage.safe_xml import SEPARATOR
from .nodes import Member, Owner
from .versions import Rules

Attributes = dict[str, str]
XML_LANG = SEPARATOR.join(("http://www.w3.org/XML/1998/namespace", "lang", "xml"))


@dataclass(slots=True)
class Tag:
    """What an element name means, worked out once for each name. A plain element matters only by its attributes."""

    local: str
    namespace: str
    version: str | None
    is_foreign: bool
    is_plain: bool


@dataclass(slots=True)
class Scope:
    """What an element inherits. Elements that change none of it share their parent's."""

    rules: Rules | None = None
    """None outside railML, and in foreign content."""
    plain_rules: Rules | None = None
    """The rules for children without a namespace."""
    spelling: str | None = None
    anchor: Owner | None = None
    """The nearest element with an id."""
    anchor_depth: int = 0
    head: Member | None = None
    """The nearest element with a name, unless one below it has stated a language."""

    def copy(self) -> "Scope":
        return Scope(self.rules, self.plain_rules, self.spelling, self.anchor, self.anchor_depth, self.head)


# A plain tuple, because there are millions. A plain element gets its scope only once a descendant needs it.
Frame = tuple[Tag, Attributes, Scope | None]
