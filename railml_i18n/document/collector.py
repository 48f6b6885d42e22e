"""What the scanner keeps of the railML elements that it meets: their ids, texts, languages and references."""

from ..model import has_letter, without_layout
from ..storage import limits
from ..storage.safe_xml import SEPARATOR, XSI, Parser
from . import versions
from .frames import XML_LANG, Attributes, Frame, Scope, Tag
from .nodes import Member, Owner, Scan, Spelling
from .references import References
from .versions import ADDITIONAL_NAME, CONTENT, Form, Rules

_USUAL_ATTRIBUTES = frozenset({"name", "description", "language", XML_LANG})


class Collector:
    """Each method is called at a start tag, while the element is not yet on the `stack`."""

    def __init__(self, stack: list[Frame], parser: Parser) -> None:
        self.found = Scan()
        self.ids: dict[str, int] = {}
        self.closing: dict[int, Member | Owner | tuple[int, int]] = {}
        """By depth: the open elements that wait for their end, and the open owners that have no id."""
        self.reading: Member | None = None
        self._stack, self._parser = stack, parser
        self._paths: dict[str, int] = {}
        self._references = References(self.found.references, stack, parser)
        self._content: list[str] = []
        self._content_length = 0

    def add_owner(self, tag: Tag, attributes: Attributes, outer: Scope, rules: Rules) -> Scope:
        """Take note of an element's id and of the texts in its attributes, and give the scope of its children."""
        local, owner = tag.local, None
        if not versions.FREE_TEXT.isdisjoint(attributes):
            for field in sorted(versions.FREE_TEXT.intersection(attributes)):
                self.skip(f"{local} {field}", {"name": attributes[field]})
        scope = outer
        if key := attributes.get("id"):
            if local in versions.NOTICES:
                self.found.referable.add((local, key))
            key = self._unique(key) if key in self.ids else key
            self.ids[key] = 1
            owner = Owner(local, key, attributes.get("code", ""), outer.spelling, outer.anchor, True, [])
            scope = Scope(rules, outer.plain_rules, outer.spelling, owner, len(self._stack), outer.head)
        values = name, description = attributes.get("name", ""), attributes.get("description", "")
        if not name.strip() and not description.strip():
            return scope
        head = Member(ADDITIONAL_NAME, values, outer.spelling, self._parser.position(), self._parser.line, outer.head)
        if rules.takes_additional_name(local, owner is not None):
            if len(name) + len(description) > limits.TEXT_LENGTH:
                self._check_length(max(len(name), len(description)))
            if owner is None:
                frames = [*self._stack, (tag, attributes, scope)]
                owner = self.closing[len(self._stack)] = self._owner_without_id(frames, scope)
            owner.members.append(head)
            self.found.owners.append(owner)
        else:
            self.skip(local, attributes)
            if not outer.head or local not in versions.STATES_A_LANGUAGE_2:
                return scope
            self.found.left_alone.append(head)
        scope = outer.copy() if scope is outer else scope
        scope.head, head.is_head = head, True
        return scope

    def add_member(self, form: Form, attributes: Attributes, spelling: str | None, scope: Scope, outer: Scope) -> None:
        depth = len(self._stack)
        owner = outer.anchor if outer.anchor_depth == depth - 1 else None
        if owner is None:
            waiting = self.closing.get(depth - 1)
            owner = waiting if isinstance(waiting, Owner) else self._owner_without_id(self._stack, outer)
            self.closing[depth - 1] = owner
        first, last = attributes.get(form.fields[0], ""), attributes.get(form.fields[-1], "")
        if len(first) + len(last) > limits.TEXT_LENGTH:
            self._check_length(max(len(first), len(last)))
        values = (first, last) if len(form.fields) > 1 else (first,)
        member = Member(form, values, spelling, self._parser.position(), self._parser.line, scope.head)
        if not _USUAL_ATTRIBUTES.issuperset(attributes):
            member.discriminator = _discriminator(attributes)
        if not owner.members:
            self.found.owners.append(owner)
        owner.members.append(member)
        if form.inner:
            member.is_recorded = "code" in attributes
            self.closing[depth] = member
        elif form.required == CONTENT:
            self._read(member)

    def add_detail(self, local: str, attributes: Attributes, spelling: str | None, scope: Scope) -> None:
        """An element that is no member, and says something about the texts of others."""
        anchor = scope.anchor if scope.anchor_depth == len(self._stack) - 1 else None
        if local == "designator" and anchor and not anchor.code:
            # 3.x has no `code`: there a register entry says which station this is.
            anchor.code = f"{attributes.get('register', '')} {attributes.get('entry', '')}".strip()
        elif local in versions.REFERENCES and not self.reading:
            self._references.add(local, attributes, scope)
        elif local == "operatingPeriodRef" and anchor:
            self._references.period = (anchor, attributes.get("ref", ""))
        elif local == "language" and spelling and (XML_LANG in attributes or "language" in attributes):
            self._add_audience(spelling)
        elif local in versions.FREE_CONTENT:
            outer = self.closing.get(len(self._stack) - 1)
            if isinstance(outer, Member) and outer.form.inner == local and not outer.inner and not self.reading:
                outer.inner = self._parser.position()
                self._read(outer)
            else:
                self.skip(local, {"name": local})

    def add_spelling(self, spelling: str, attribute: str) -> str | None:
        """An empty tag says that the language is not known, and overrides an inherited one."""
        uses = self.found.spellings.get(spelling)
        if uses is None:
            if not spelling.strip():
                return None
            uses = self.found.spellings[spelling] = Spelling(self._parser.line)
        uses.places.append((self._parser.position(), attribute))
        return spelling

    def add_metadata_language(self) -> None:
        self.closing[len(self._stack)] = (self._parser.position(), self._parser.line)
        self._collect_content()

    def skip(self, element: str, attributes: Attributes) -> None:
        if count := sum(has_letter(attributes.get(field, "")) for field in ADDITIONAL_NAME.fields):
            self.found.skipped[element] += count
            self.found.skipped_lines.setdefault(element, self._parser.line)

    def leave(self, waiting: Member | Owner | tuple[int, int]) -> None:
        """At the end of an element that is in `closing`."""
        if waiting is self.reading:
            waiting.values, self.reading = (without_layout(self._take_content()),), None
        elif isinstance(waiting, tuple) and (spelling := self._take_content().strip()):
            start, line = waiting
            self.found.spellings.setdefault(spelling, Spelling(line)).places.append((start, CONTENT))
            self.found.metadata_language = self.found.metadata_language or spelling

    def _owner_without_id(self, frames: list[Frame], scope: Scope) -> Owner:
        """An owner keyed by the nearest id and the path from there; a path that repeats is numbered."""
        tag, attributes, _ = frames[-1]
        steps = [frame[0].local for frame in frames[scope.anchor_depth + 1 :]]
        path = "/".join([scope.anchor.key, *steps] if scope.anchor else steps)
        count = self._paths[path] = self._paths.get(path, 0) + 1
        key = path if count == 1 else f"{path}#{count}"
        return Owner(tag.local, key, attributes.get("code", ""), scope.spelling, scope.anchor, False, [])

    def _unique(self, repeated: str) -> str:
        key = repeated
        while key in self.ids:
            self.ids[repeated] += 1
            key = f"{repeated}#{self.ids[repeated]}"
        self.found.repeated_ids.append((repeated, key, self._parser.line))
        return key

    def _add_audience(self, spelling: str) -> None:
        (tag, attributes, _), parent = self._stack[-2:]
        if (tag.local, parent[0].local) == ("annotationRef", "outputLanguages"):
            audience = (attributes.get("ref", "").strip(), self._parser.line, list[str]())
            self.found.audiences.setdefault(self._references.count, audience)[2].append(spelling)

    def _read(self, member: Member) -> None:
        self.reading = self.closing[len(self._stack)] = member
        self._collect_content()

    def _collect_content(self) -> None:
        self._content, self._content_length = [], 0
        self._parser.expat.CharacterDataHandler = self._add_content

    def _add_content(self, text: str) -> None:
        self._content.append(text)
        self._content_length += len(text)
        self._check_length(self._content_length)

    def _take_content(self) -> str:
        self._parser.expat.CharacterDataHandler = None
        return "".join(self._content)

    def _check_length(self, length: int) -> None:
        if length > limits.TEXT_LENGTH:
            self._parser.exceed(f"one text is longer than {limits.TEXT_LENGTH:,} characters")


def _discriminator(attributes: Attributes) -> tuple[str, str] | None:
    """The attribute that sets a series apart, as it is written, and its value."""
    for name in ("type", "verboseness"):
        if name in attributes:
            return name, attributes[name]
    for name, value in attributes.items():
        namespace, is_type, prefix = name.partition(f"{SEPARATOR}type{SEPARATOR}")
        if is_type and namespace != XSI:
            return f"{prefix}:type", value
    return None
