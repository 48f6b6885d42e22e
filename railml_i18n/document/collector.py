"""What the scanner keeps of the railML elements that it meets: their ids, texts, languages and references."""

from ..model import has_letter, without_layout
from ..storage import limits
from ..storage.safe_xml import SEPARATOR, XSI, Parser
from . import versions
from .nodes import Member, Scan, Spelling
from .places import RARE_ATTRIBUTES, XML_LANG, Attributes, Place
from .references import References
from .versions import ADDITIONAL_NAME, CONTENT, Form

_USUAL_ATTRIBUTES = frozenset({"name", "description", "language", XML_LANG})
_XINCLUDE = "http://www.w3.org/2001/XInclude"


class Collector:
    """Each method is called at the start tag of the element in a place, and `leave` at its end tag."""

    def __init__(self, parser: Parser, with_all_uses: bool) -> None:
        self.found = Scan()
        self.ids: dict[str, int] = {}
        self.stops_at = -1
        self._parser = parser
        self._paths: dict[str, int] = {}
        self._references = References(self.found, parser, with_all_uses)
        self._reading: Member | tuple[int, int] | None = None
        """Whose content is being collected: a text's, or that of the `dc:language` at a position and line."""
        self._content: list[str] = []
        self._content_length = 0

    def add_xml_lang(self, place: Place) -> None:
        place.inherited = self._add_spelling(place.attributes[XML_LANG], self._parser.position(), "xml:lang"), None

    def add_member(self, place: Place, form: Form) -> None:
        attributes, parent = place.attributes, place.parent
        if form is ADDITIONAL_NAME and not parent.takes_names["id" in parent.attributes]:
            self.add_element(place)
            return
        (start, line), (spelling, above) = self._parser.here(), place.inherited
        if "language" in attributes:
            spelling = self._add_spelling(attributes["language"], start, "language") or spelling
        first, last = attributes.get(form.fields[0], ""), attributes.get(form.fields[-1], "")
        if len(first) + len(last) > limits.TEXT_LENGTH:
            self._check_length(max(len(first), len(last)))
        values = (first, last) if len(form.fields) > 1 else (first,)
        member = Member(form, values, spelling, start, line, above)
        if not _USUAL_ATTRIBUTES.issuperset(attributes):
            member.discriminator = _discriminator(attributes)
        owner, name = parent.owner, first if first.strip() else ""
        if owner is None:
            self.found.owners.append(parent.new_owner(parent.key or self._path_to(parent), [member], name))
        elif owner.members:
            owner.members.append(member)
        else:
            owner.members, owner.name = [member], name
            self.found.owners.append(owner)
        if form.inner:
            place.member, member.is_recorded = member, "code" in attributes
        elif place.contains_text:
            self._read(member)

    def add_element(self, place: Place) -> None:
        """Note the id of an element that is no member of a series, and the texts in its attributes."""
        attributes = place.attributes
        if place.is_detail or not place.is_plain or not RARE_ATTRIBUTES.isdisjoint(attributes):
            self._add_rarities(place)
            if not place.rules:
                return
        if key := attributes.get("id"):
            place.key = key = self.unique(key) if key in self.ids else key
            self.ids[key] = 1
        values = name, description = attributes.get("name", ""), attributes.get("description", "")
        if not name.strip():
            if not description.strip():
                return
            name = ""
        (start, line), (spelling, above) = self._parser.here(), place.inherited
        head = Member(ADDITIONAL_NAME, values, spelling, start, line, above, True)
        if place.takes_names[bool(key)]:
            if len(name) + len(description) > limits.TEXT_LENGTH:
                self._check_length(max(len(name), len(description)))
            self.found.owners.append(place.new_owner(key or self._path_to(place), [head], name))
        else:
            self._skip(place.local, attributes)
            if not above or place.local not in versions.STATES_A_LANGUAGE_2:
                return
            self.found.left_alone.append(head)
        place.inherited = spelling, head

    def leave(self, place: Place) -> None:
        """Finish an element that may contain a text."""
        reading = self._reading
        if reading is None or place.is_in_text:
            return
        self._reading = self._parser.expat.CharacterDataHandler = None
        content = "".join(self._content)
        if isinstance(reading, Member):
            reading.values = (without_layout(content),)
        elif spelling := content.strip():
            start, line = reading
            self.found.spellings.setdefault(spelling, Spelling(line)).places.append((start, CONTENT))
            self.found.metadata_language = self.found.metadata_language or spelling

    def unique(self, repeated: str) -> str:
        key = repeated
        while key in self.ids:
            self.ids[repeated] += 1
            key = f"{repeated}#{self.ids[repeated]}"
        self.found.repeated_ids.append((repeated, key, self._parser.line))
        return key

    def add_detail(self, place: Place) -> None:
        local, attributes, parent = place.local, place.attributes, place.parent
        if local == "designator":
            # 3.x has no `code`: there a register entry says which station this is.
            if parent.key and not (owner := parent.owner or parent.new_owner(parent.key, [])).code:
                owner.register = attributes.get("register", "").strip()
                owner.code = f"{attributes.get('register', '')} {attributes.get('entry', '')}".strip()
        elif local in versions.REFERENCES and not place.is_in_text:
            self._references.add(place)
        elif local == "trainPartRef":
            self._references.add_train_part(place)
        elif local == "ocpsTT" and not attributes and not place.is_in_text:
            self.stops_at = self._parser.position()
        elif local == "operatingPeriodRef" and parent.key:
            self._references.period = (parent.anchor(), attributes.get("ref", ""))
        elif place.contains_text and parent.member and not parent.member.inner:
            parent.member.inner = self._parser.position()
            self._read(parent.member)
        elif local in versions.FREE_CONTENT:
            self._skip(local, {"name": local})

    def _add_rarities(self, place: Place) -> None:
        """Note what only few elements have.

        That is a language, a meaning for other texts, or words that cannot be translated.
        """
        attributes, local, spelling = place.attributes, place.local, place.inherited[0]
        if place.is_in_text and isinstance(self._reading, Member):
            self._reading.has_markup = True
        if not place.rules:
            self._add_foreign(place)
            return
        if "language" in attributes:
            spelling = self._add_spelling(attributes["language"], self._parser.position(), "language") or spelling
        if local == "language" and spelling and (XML_LANG in attributes or "language" in attributes):
            self._references.add_audience(place, spelling)
        elif local in versions.NOTICES and (key := attributes.get("id")):
            self.found.referable.add((local, key))
        elif place.is_detail:
            self.add_detail(place)
        if not versions.FREE_TEXT.isdisjoint(attributes):
            for field in sorted(versions.FREE_TEXT.intersection(attributes)):
                self._skip(f"{local} {field}", {"name": attributes[field]})

    def _add_foreign(self, place: Place) -> None:
        if place.contains_text:
            self._read(self._parser.here())
        elif place.namespace == _XINCLUDE and place.local == "include":
            self.found.includes.append((place.attributes.get("href", ""), self._parser.line))
        elif self.found.versions:
            self._skip(versions.EXTENSION + place.local, place.attributes)

    def _add_spelling(self, spelling: str, start: int, attribute: str) -> str | None:
        """Note a language tag as it is spelled.

        An empty tag says that the language is not known, and overrides an inherited one.
        """
        uses = self.found.spellings.get(spelling)
        if uses is None:
            if not spelling.strip():
                return None
            uses = self.found.spellings[spelling] = Spelling(self._parser.line)
        uses.places.append((start, attribute))
        return spelling

    def _skip(self, element: str, attributes: Attributes) -> None:
        if count := sum(has_letter(attributes.get(field, "")) for field in ADDITIONAL_NAME.fields):
            self.found.skipped[element] += count
            self.found.skipped_lines.setdefault(element, self._parser.line)

    def _path_to(self, place: Place) -> str:
        """Return the key of an owner without an id: the nearest id and the path from there, numbered if it repeats."""
        *steps, top = place.upwards()
        path = "/".join([*([top.key] if top.key else []), *(step.local for step in reversed(steps))])
        count = self._paths[path] = self._paths.get(path, 0) + 1
        return path if count == 1 else f"{path}#{count}"

    def _read(self, reading: Member | tuple[int, int]) -> None:
        self._reading, self._content, self._content_length = reading, [], 0
        self._parser.expat.CharacterDataHandler = self._add_content

    def _add_content(self, text: str) -> None:
        self._content.append(text)
        self._content_length += len(text)
        self._check_length(self._content_length)

    def _check_length(self, length: int) -> None:
        if length > limits.TEXT_LENGTH:
            self._parser.exceed(f"one text is longer than {limits.TEXT_LENGTH:,} characters")


def _discriminator(attributes: Attributes) -> tuple[str, str] | None:
    """Return the attribute that sets a series apart, as it is written, and its value."""
    for name in ("type", "verboseness"):
        if name in attributes:
            return name, attributes[name]
    for name, value in attributes.items():
        namespace, is_type, prefix = name.partition(f"{SEPARATOR}type{SEPARATOR}")
        if is_type and namespace != XSI:
            return f"{prefix}:type", value
    return None
