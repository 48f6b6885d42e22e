"""Where an element stands. What a path means is worked out once, however many elements have it."""

from collections.abc import Mapping

from ..storage.safe_xml import SEPARATOR
from . import versions
from .nodes import Member, Owner
from .versions import CONTENT, Form, Rules

Attributes = Mapping[str, str]
XML_LANG = SEPARATOR.join(("http://www.w3.org/XML/1998/namespace", "lang", "xml"))

RARE_ATTRIBUTES = frozenset({"language", XML_LANG, *versions.FREE_TEXT})
NOTABLE_ATTRIBUTES = RARE_ATTRIBUTES | {"name", "description"}
_DETAILS = frozenset({"designator", "ocpsTT", "operatingPeriodRef", *versions.REFERENCES, *versions.FREE_CONTENT})
_DUBLIN_CORE = ("http://purl.org/dc/elements/1.1/", "http://purl.org/dc/terms/")


class Place:
    """A path from the root. Only one element with a path is open at a time, so the places are the scanner's stack."""

    def __init__(self) -> None:
        """Make the place above the root."""
        self.parent = self
        self.children: dict[str, Place] = {}
        self.local = self.namespace = ""
        self.depth = 0
        self.version: str | None = None
        """Set where railML begins."""
        self.origin = 0
        """The depth below which a path is named, if there is no id above."""
        self.rules: Rules | None = None
        """None outside railML, and in foreign content."""
        self.plain_rules: Rules | None = None
        """The rules for children without a namespace."""
        self.form: Form | None = None
        self.is_detail = False
        """Whether it says something about the texts of others."""
        self.takes_names = (False, False)
        """Whether it takes `additionalName`: without an id, and with one."""
        self.contains_text = self.is_in_text = False
        self.is_plain = False
        """A plain element matters only by its attributes."""

        # Of the element that is open:
        self.attributes: Attributes = {}
        self.key: str | None = None
        """Its id, made unique."""
        self.inherited: tuple[str | None, Member | None] = (None, None)
        """Its xml:lang, and the nearest element with a name, unless one below that has stated a language."""
        self.owner: Owner | None = None
        """Made once a text needs it."""
        self.member: Member | None = None

    def new_child(self, name: str, attributes: Attributes) -> "Place":
        place = Place()
        place.parent, place.depth = self, self.depth + 1
        place.origin, place.plain_rules = self.origin, self.plain_rules
        place.namespace, place.local = name.split(SEPARATOR)[:2] if SEPARATOR in name else ("", name)
        place.is_in_text = self.is_in_text or self.contains_text
        version = versions.version_of_namespace(place.namespace)
        if self.rules and (version or not place.namespace):
            place.rules = self.rules
            place._learn(self.rules)
        else:
            place._cross_border(version, attributes)
        if place.rules:
            takes = place.rules.takes_additional_name
            place.takes_names = takes(place.local, False), takes(place.local, True)
        return place

    def anchor(self) -> Owner | None:
        """Return the nearest open element with an id, from this one upwards."""
        place = self
        while not place.key and place.depth:
            place = place.parent
        if place.key and not place.owner:
            place._make_owners()
        return place.owner

    def new_owner(self, key: str, members: list[Member], name: str = "") -> Owner:
        code, parent = self.attributes.get("code", ""), self.parent.anchor()
        self.owner = Owner(self.local, key, code, self.inherited[0], parent, self.key is not None, members, name)
        return self.owner

    def upwards(self) -> list["Place"]:
        """Return this place and those above it, up to the nearest with an id, or else to the origin."""
        places = [self]
        while not places[-1].key and places[-1].depth:
            places.append(places[-1].parent)
        return places if places[-1].key else places[: len(places) - self.origin]

    def _make_owners(self) -> None:
        """Make the missing owners from the top down, as ids may nest deeper than Python's calls can."""
        place, unmade = self, []
        while place.depth and not (place.key and place.owner):
            unmade.append(place)
            place = place.parent
        for place in reversed(unmade):
            if place.key:
                place.new_owner(place.key, [])

    def _learn(self, rules: Rules) -> None:
        local = self.local
        if not self.is_in_text:
            self.form = rules.form(local, self.parent.local)
        self.is_detail = local in _DETAILS
        is_text = self.form is not None and self.form.required == CONTENT and not self.form.inner
        self.contains_text = is_text or (self.parent.form is not None and self.parent.form.inner == local)
        self.is_plain = not (self.form or self.is_in_text or local in versions.NOTICES)

    def _cross_border(self, version: str | None, attributes: Attributes) -> None:
        """Decide whether an element is railML, where its parent or its namespace is not."""
        if not self.namespace and not self.plain_rules:
            is_root = self.local.lower() == "railml" or (self.depth == 1 and self.local in versions.ROOTS)
            version = versions.version_without_namespace(self.local, attributes) if is_root else None
        if version is None:
            self.rules = None if self.namespace else self.plain_rules
            is_in_metadata = self.parent.local == "metadata" and self.parent.rules is not None and not self.is_in_text
            self.contains_text = is_in_metadata and self.local == "language" and self.namespace in _DUBLIN_CORE
            return
        self.version, self.rules = version, versions.rules_for(version)
        self.origin = self.origin or self.depth - 1
        if not self.namespace:
            self.plain_rules = self.rules
