"""A team works for many weeks. Whatever is merged is held against a simple model of who said what.

Every typed text is new, so a text stands for the act of the person who typed it.
"""

import itertools
import shutil
import xml.etree.ElementTree as ET
from collections import defaultdict
from dataclasses import dataclass, field
from pathlib import Path

from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, precondition, rule

from railml_i18n import extract, import_translations, merge

from ..exchange.sheets import FORMATS, export, mark, rows_of
from ..support import catalog, railml

# Two notices, and two stations of one name.
THINGS = [("Zug fällt aus", ""), ("Speisewagen geschlossen", ""), ("Freiburg", "FRI"), ("Freiburg", "RF")]
some = st.integers(0, 11)


def thing_of(source, notes):
    return next(thing for thing in THINGS if thing[0] == source and (not thing[1] or f"Code: {thing[1]}" in notes))


@dataclass
class Handout:
    """`rows` are the words on it, each with the thing, the text at export, the act and the new text."""

    name: str
    day: int
    rows: list = field(default_factory=list)
    is_imported: bool = False


class Team(RuleBasedStateMachine):
    keys = "id"

    @initialize(things=st.lists(st.sampled_from(THINGS[:1] * 3 + THINGS), min_size=1, max_size=4))
    def begin(self, things):
        shutil.rmtree("locales", ignore_errors=True)
        shutil.rmtree("mail", ignore_errors=True)
        self.clock, self.handouts, self.elements = itertools.count(1), [], []
        self.approved = defaultdict(set)  # What may be shown.
        self.work = set()  # What must still be in the catalog.
        self.last_word = {}  # When a text was last taken back, and when a thing was last touched.
        self.contested = set()  # Things on which people have disagreed, which is a reason for review.
        for thing in things:
            self.add(thing)
        self.extract()

    def add(self, thing):
        if not thing[1] or thing not in (each for _, each in self.elements):
            free = next(f"e{n}" for n in itertools.count() if f"e{n}" not in dict(self.elements))
            self.elements.append((free, thing))

    def extract(self):
        forms = ('<annotation id="{0}"><text>{1}</text></annotation>', '<ocp id="{0}" name="{1}" code="{2}"/>')
        self.document = railml("\n".join(forms[bool(thing[1])].format(key, *thing) for key, thing in self.elements))
        extract(self.document, languages=["fr"], keys=self.keys)
        assert not extract(self.document, check=True).changed
        for thing, text in self.shown():
            if thing not in self.contested:
                assert {text} - {None} == self.approved[thing], "an approval is dropped without a reason"

    def shown(self):
        for node, (_, thing) in zip(ET.fromstring(merge(self.document).data)[0], self.elements, strict=True):
            french = [child.get("name") or child.text for child in node if "fr" in child.attrib.values()]
            yield thing, french[0] if french else None

    @rule(
        arrive=st.lists(st.sampled_from(THINGS[:1] * 2 + THINGS), max_size=2),
        leave=st.lists(some, max_size=2),
        shift=st.sampled_from([0, 0, 1, 5]),
    )
    def export_again(self, arrive, leave, shift):
        for place in leave:
            if self.elements:
                self.elements.pop(place % len(self.elements))
        for thing in arrive or [THINGS[1]] * (not self.elements):
            self.add(thing)
        self.elements = [(f"e{(int(key[1:]) + shift) % 97}", thing) for key, thing in self.elements]
        self.extract()

    def say(self, thing, old, act, new, has_twins):
        """A person who sees `old` types over it, drafts over it, rejects it, deletes it or approves it."""
        now = self.last_word[thing] = next(self.clock)
        if act != "approve" and old:
            self.last_word[thing, old] = now
            if act != "type" or not has_twins:  # Beside a live twin, a correction may be a deliberate difference.
                self.approved[thing].discard(old)
            if act != "reject":
                self.work.discard(old)
        if act in ("type", "approve"):
            self.approved[thing].add(new if act == "type" else old)
        if act in ("type", "draft"):
            self.work.add(new)
        if act not in ("type", "approve") or len(self.approved[thing]) > 1:
            self.contested.add(thing)

    def has_twins(self, thing):
        return self.keys == "id" and sum(each == thing for _, each in self.elements) > 1

    @rule(
        place=some,
        act=st.sampled_from(["type", "type", "type", "draft", "reject", "delete", "approve"]),
        is_saved=st.booleans(),
    )
    def edit_in_a_po_editor(self, place, act, is_saved):
        po = catalog()
        live = [entry for entry in po if not entry.obsolete]
        entry, new = live[place % len(live)], f"texte {next(self.clock)}"
        thing, old = thing_of(entry.msgid, entry.comment), entry.msgstr
        if (act in ("reject", "delete") and not entry.translated()) or (act == "approve" and not entry.fuzzy):
            return
        if entry.fuzzy and act != "approve":
            self.work.discard(old)
            old = ""  # Replacing a suggestion says nothing about the place that it came from.
        entry.msgstr = {"type": new, "draft": new, "delete": ""}.get(act, entry.msgstr)
        entry.fuzzy = act in ("draft", "reject")
        if not entry.fuzzy:
            entry.previous_msgid = entry.previous_msgctxt = None
        po.save()
        self.say(thing, old, act, new, self.has_twins(thing))
        # Of two edits of one text between two runs, only the result can be known.
        if is_saved or self.has_twins(thing):
            self.extract()

    @rule(
        form=st.sampled_from(FORMATS),
        unique=st.booleans(),
        place=some,
        act=st.sampled_from(["type", "type", "draft", "reject", "approve"]),
    )
    def hand_out(self, form, unique, place, act):
        day = next(self.clock)
        handout = Handout(f"mail/{day}.{form}", day)
        export(handout.name, unique=unique)
        rows = rows_of(handout.name)
        key, source, old, state, notes = rows[place % len(rows)]
        if (act == "reject" and state != "translated") or (act == "approve" and state != "fuzzy"):
            act = "type"
        new = f"texte {next(self.clock)}"
        mark(handout.name, key, new if act in ("type", "draft") else old, is_finished=act in ("type", "approve"))
        handout.rows.append((thing_of(source, notes), old, state, act, new))
        self.handouts.append(handout)

    @precondition(lambda self: self.handouts)
    @rule(place=some)
    def take_back(self, place):
        handout = self.handouts[-1 - place % min(len(self.handouts), 3)]
        before = list(self.shown())
        import_translations(handout.name)
        if handout.is_imported:
            assert list(self.shown()) == before, "an old file, imported again, changes what is shown"
            return
        handout.is_imported = True
        for thing, old, state, act, new in handout.rows:
            is_late = self.last_word.get(thing, 0) > handout.day
            if is_late:
                self.contested.add(thing)
            if self.last_word.get((thing, old), 0) > handout.day and act in ("reject", "approve"):
                self.approved[thing] |= {old} if act == "approve" and old in self.approved[thing] else set()
                continue
            if state == "fuzzy" and act != "approve":
                self.work.discard(old)
                old = ""
            self.say(thing, old, act, new, is_late or self.has_twins(thing) or thing in self.contested)

    @invariant()
    def only_what_a_person_stands_by_is_shown(self):
        for thing, text in self.shown():
            assert text is None or text in self.approved[thing], "nobody stands by this text"

    @invariant()
    def no_work_is_lost(self):
        stored = Path("locales/fr.po").read_text("utf-8")
        assert not [text for text in self.work if f'{text}"' not in stored and f"{text}\n" not in stored]


class TeamWithTextKeys(Team):
    keys = "text"


TestTeam, TestTeamWithTextKeys = Team.TestCase, TeamWithTextKeys.TestCase
TestTeam.settings = TestTeamWithTextKeys.settings = settings(
    max_examples=settings().max_examples // 2, stateful_step_count=30
)
