"""A team works for many weeks on two branches of git. Whatever is merged is held against a model of who said what.

The model knows nothing of entries, notes or copies. It is a set of statements for each branch: a git merge joins
two sets, and a revert takes a commit's statements out again. Every typed text is new, so it stands for one act.
Where the folder is shared, the elements are dealt out to two documents.
"""

import itertools
import shutil
import subprocess
import xml.etree.ElementTree as ET
from copy import deepcopy
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, precondition, rule

from railml_i18n import Project, extract, import_translations, merge

from ..exchange.sheets import FORMATS, export, mark, rows_of
from ..support import catalog, codes, railml, tool

# Two notices, and two stations of one name, each as its source and code. The first station is in an official list.
THINGS = [("Zug fällt aus", ""), ("Speisewagen geschlossen", ""), ("Freiburg", "FRI"), ("Freiburg", "RF")]
LISTED = THINGS[2]
things = st.sampled_from(THINGS[:1] * 3 + THINGS)
some = st.integers(0, 11)


@pytest.fixture(autouse=True)
def needs_git():
    tool("git")


def git(*arguments):
    identity = ["-c", "user.name=test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false"]
    return subprocess.run(["git", *identity, *arguments], capture_output=True, encoding="utf-8", check=False)


def thing_of(source, notes):
    return next(thing for thing in THINGS if thing[0] == source and (not thing[1] or f"Code: {thing[1]}" in notes))


class Statement(NamedTuple):
    """`verb` is approves, objects, drafts, overwrites (a fuzzy text), lists, unlists or reverts."""

    number: int
    verb: str
    thing: tuple
    text: str
    seen: frozenset = frozenset()
    """The numbers of the statements that its author knew of."""


@dataclass
class Branch:
    elements: list
    keys: str
    listed_name: str = ""
    statements: set = field(default_factory=set)
    revertible: list = field(default_factory=list)
    """Commits that left the document alone, each with its statements."""
    unnoted: set = field(default_factory=set)
    """The things that were edited since the last extract."""

    def about(self, thing, *verbs):
        return [said for said in self.statements if said.thing == thing and said.verb in verbs]

    def may_show(self, thing, text):
        """Someone approved the text who knew of every objection to it."""
        objections = {said.number for said in self.about(thing, "objects") if said.text == text}
        is_unlisted = any(said.text == text for said in self.about(thing, "unlists"))
        approvals = self.about(thing, "approves") + ([] if is_unlisted else self.about(thing, "lists"))
        return any(said.text == text and objections <= said.seen for said in approvals)


class Handout(NamedTuple):
    """A file with one edited row, and what its author could know."""

    name: str
    thing: tuple
    old: str
    was_approved: bool
    act: str
    new: str
    seen: frozenset


class Team(RuleBasedStateMachine):
    @initialize(first=st.lists(things, min_size=1, max_size=4), keys=st.sampled_from(["id", "id", "text", "shared"]))
    def begin(self, first, keys):
        for folder in ("locales", "mail"):
            shutil.rmtree(folder, ignore_errors=True)
        if Path(".git").exists():
            git("checkout", "--orphan", "fresh"), git("branch", "-D", "main", "review")
        git("init", "-q"), git("checkout", "-B", "main")
        self.clock, self.handouts, self.imported = itertools.count(1), [], set()
        self.name, self.branch = "main", Branch([], keys)
        for thing in first:
            self.add(thing)
        self.extract()
        self.commit()
        git("branch", "-f", "review")
        self.other_name, self.other = "review", deepcopy(self.branch)

    # The steps that the rules are made of.

    def add(self, thing):
        elements = self.branch.elements
        if not thing[1] or thing not in dict(elements).values():
            elements.append((next(f"e{n}" for n in itertools.count() if f"e{n}" not in dict(elements)), thing))

    @property
    def parts(self):
        """The elements of each document."""
        elements = self.branch.elements
        return [elements[::2], elements[1::2]] if self.branch.keys == "shared" else [elements]

    def document_of(self, elements):
        forms = ('<annotation id="{0}"><text>{1}</text></annotation>', '<ocp id="{0}" name="{1}" code="{2}"/>')
        return railml("\n".join(forms[bool(thing[1])].format(key, *thing) for key, thing in elements))

    def shown(self):
        for elements in self.parts:
            for node, (_, thing) in zip(
                ET.fromstring(merge(self.document_of(elements)).data)[0], elements, strict=True
            ):
                french = [child.get("name") or child.text for child in node if "fr" in child.attrib.values()]
                yield thing, french[0] if french else None

    def run_extract(self, memory, adopt=()):
        if self.branch.keys != "shared":
            return extract(
                self.document_of(self.branch.elements), languages=["fr"], keys=self.branch.keys, memory=memory
            )
        for number, elements in enumerate(self.parts):
            Path(f"part-{number}.xml").write_bytes(self.document_of(elements))
        Path("shared.toml").write_text('document = "part-*.xml"\nlanguages = ["fr"]\n')
        return Project.load("shared.toml").extract(memory=memory, adopt=adopt)

    def extract(self, with_list=False, adopt=()):
        branch, memory = self.branch, []
        if with_list and branch.listed_name:
            Path("names.csv").write_text(f"code,de,fr\nFRI,Freiburg,{branch.listed_name}\n", "utf-8")
            memory = ["names.csv"]
            if LISTED in dict(branch.elements).values():
                for name in {said.text for said in branch.about(LISTED, "lists")} - {branch.listed_name}:
                    self.say("unlists", LISTED, name)
                self.say("lists", LISTED, branch.listed_name, seen=frozenset())
        self.run_extract(memory, adopt)
        assert not self.run_extract(memory).changed, "a second extract changes the catalog"
        if branch.keys == "shared":
            live = [thing_of(entry.msgid, entry.comment) for entry in catalog() if not entry.obsolete]
            assert sorted(live) == sorted({thing for _, thing in branch.elements}), "a text has not just one entry"
        branch.unnoted.clear()
        for thing, text in self.shown():
            only, *others = branch.about(thing, "approves", "objects", "drafts", "lists", "reverts") or [None]
            if only and only.verb == "approves" and not others:
                assert text == only.text, "an approval is dropped without a reason"

    def commit(self, statements=None):
        Path("state").write_text(repr((self.branch.elements, self.branch.keys, self.branch.listed_name)), "utf-8")
        git("add", "locales", "state")
        if git("commit", "-m", "work").returncode == 0 and statements:
            self.branch.revertible.append((git("rev-parse", "HEAD").stdout.strip(), statements))

    def say(self, verb, thing, text, seen=None):
        known = frozenset(said.number for said in self.branch.statements)
        statement = Statement(next(self.clock), verb, thing, text, known if seen is None else seen)
        self.branch.statements.add(statement)
        return statement

    def act_on(self, thing, old, was_approved, act, new, seen=None):
        """A person who sees `old` types over it, drafts over it, rejects it, deletes it or approves it."""
        said = []
        if old and act != "approve":
            said.append(("objects" if was_approved else "overwrites", old))
        if act in ("type", "draft", "approve"):
            said.append(("drafts" if act == "draft" else "approves", old if act == "approve" else new))
        return {self.say(verb, thing, text, seen) for verb, text in said}

    # What the team does.

    @rule(
        arrive=st.lists(things, max_size=2),
        leave=st.lists(some, max_size=2),
        shift=st.sampled_from([0, 0, 0, 1, 5]),
        with_list=st.booleans(),
    )
    def export_again(self, arrive, leave, shift, with_list):
        branch = self.branch
        for place in leave:
            if branch.elements:
                branch.elements.pop(place % len(branch.elements))
        for thing in arrive or [THINGS[1]] * (not branch.elements):
            self.add(thing)
        branch.elements = [(f"e{(int(key[1:]) + shift) % 97}", thing) for key, thing in branch.elements]
        self.extract(with_list)
        self.commit()

    @rule()
    def change_the_list(self):
        self.branch.listed_name = f"nom {next(self.clock)}"
        self.extract(with_list=True)
        self.commit()

    @precondition(lambda self: self.branch.keys != "shared")
    @rule()
    def share_the_folder(self):
        self.branch.keys = "shared"
        self.extract(adopt=["locales"])
        self.commit()

    @precondition(
        lambda self: (
            not any(said.verb in ("reverts", "lists") for said in self.other.statements | self.branch.statements)
        )
    )
    @rule()
    def adopt_the_other_branchs_folder(self):
        """The two folders are joined as those of two regions would be, without git's help."""
        shutil.rmtree("region", ignore_errors=True)
        Path("region").mkdir()
        Path("region/fr.po").write_text(git("show", f"{self.other_name}:locales/fr.po").stdout, "utf-8")
        self.branch.keys = "shared"
        self.branch.statements |= self.other.statements
        self.branch.revertible, self.other.revertible = [], []  # git cannot take back what was copied.
        self.extract(adopt=["locales", "region"])
        self.commit()

    @precondition(lambda self: self.branch.keys != "shared")
    @rule()
    def change_the_keys(self):
        self.branch.keys = "text" if self.branch.keys == "id" else "id"
        self.extract()
        self.commit()

    @rule(
        place=some,
        act=st.sampled_from(["type", "type", "type", "draft", "reject", "reject", "delete", "approve", "approve"]),
        is_extracted=st.booleans(),
    )
    def edit_in_a_po_editor(self, place, act, is_extracted):
        # Of two edits of one text between two runs, only the result can be known.
        if self.branch.unnoted:
            self.extract()
            self.commit()
        po = catalog()
        fits = {"reject": "translated", "delete": "translated", "approve": "fuzzy"}.get(act)
        states = {entry: "translated" if entry.translated() else "fuzzy" * entry.fuzzy for entry in po}
        live = [entry for entry in po if not entry.obsolete and fits in (None, states[entry])]
        if not live:
            return
        entry, new = live[place % len(live)], f"texte {next(self.clock)}"
        thing = thing_of(entry.msgid, entry.comment)
        statements = self.act_on(thing, entry.msgstr, entry.translated(), act, new)
        # A limit of git: it joins a new draft on one branch with the approval of the old draft on the other.
        is_extracted |= act == "draft" and entry.fuzzy
        entry.msgstr = {"type": new, "draft": new, "delete": ""}.get(act, entry.msgstr)
        entry.fuzzy = act in ("draft", "reject")
        if not entry.fuzzy:
            entry.previous_msgid = None
        po.save()
        self.branch.unnoted.add(thing)
        if is_extracted:
            self.extract()
        if act in ("type", "approve"):
            assert (thing, entry.msgstr) in self.shown(), "what a person has just approved is not merged"
        self.commit(statements)

    @rule(
        form=st.sampled_from(FORMATS),
        unique=st.booleans(),
        place=some,
        act=st.sampled_from(["type", "type", "draft", "reject", "approve"]),
    )
    def hand_out(self, form, unique, place, act):
        name, new = f"mail/{next(self.clock)}.{form}", f"texte {next(self.clock)}"
        export(name, unique=unique)
        rows = rows_of(name)
        key, source, old, state, notes = rows[place % len(rows)]
        if (act == "reject" and state != "translated") or (act == "approve" and state != "fuzzy"):
            act = "type"
        mark(name, key, new if act in ("type", "draft") else old, is_finished=act in ("type", "approve"))
        seen = frozenset(said.number for said in self.branch.statements)
        self.handouts.append(Handout(name, thing_of(source, notes), old, state == "translated", act, new, seen))

    @precondition(lambda self: self.handouts)
    @rule(place=some)
    def take_back(self, place):
        handout = self.handouts.pop(place % len(self.handouts))
        if "wrong-folder" in codes(import_translations(handout.name).diagnostics):
            self.handouts.append(handout)  # All of its texts have left, and the message says to import it later.
            return
        statements = self.act_on(*handout[1:])
        self.imported.add((handout.name, frozenset(statements)))
        if not git("status", "--porcelain", "locales").stdout:
            # A limit: two files that object to one text alike leave one objection, and a revert takes that out.
            self.branch.revertible.clear()
        self.commit(statements)

    @precondition(lambda self: self.imported)
    @rule(place=some)
    def import_an_old_file_again(self, place):
        names = sorted(name for name, statements in self.imported if statements <= self.branch.statements)
        if names:
            before = list(self.shown())
            import_translations(names[place % len(names)])
            assert list(self.shown()) == before, "an old file, imported again, changes what is shown"
            git("checkout", "locales")

    @rule()
    def switch_branches(self):
        assert git("checkout", self.other_name).returncode == 0
        self.name, self.other_name, self.branch, self.other = self.other_name, self.name, self.other, self.branch

    @rule()
    def merge_the_other_branch(self):
        branch, other = self.branch, self.other
        before = Path("state").read_bytes()
        if git("merge", "-m", "merge", self.other_name).returncode:
            # Nobody resolves conflicts here. The other branch is given up, and starts again from this one.
            git("merge", "--abort"), git("branch", "-f", self.other_name)
            self.other = deepcopy(branch)
            return
        if Path("state").read_bytes() != before:
            branch.elements, branch.keys, branch.listed_name = list(other.elements), other.keys, other.listed_name
        branch.statements |= other.statements
        branch.statements -= self.reverted_in_history()
        branch.unnoted |= {*THINGS}

    @precondition(lambda self: self.branch.revertible)
    @rule(place=some)
    def revert_a_commit(self, place):
        commit, statements = self.branch.revertible.pop(place % len(self.branch.revertible))
        if git("revert", "--no-edit", commit).returncode:
            git("revert", "--abort"), git("reset", "--hard")
            return
        self.branch.statements -= statements
        self.branch.statements |= {said._replace(verb="reverts") for said in statements}
        self.branch.unnoted |= {*THINGS}

    def reverted_in_history(self):
        numbers = {said.number for said in self.branch.statements if said.verb == "reverts"}
        return {said for said in self.branch.statements if said.number in numbers and said.verb != "reverts"}

    # What must always hold.

    @invariant()
    def no_text_is_merged_that_was_taken_back(self):
        for thing, text in self.shown():
            assert text is None or self.branch.may_show(thing, text), "nobody stands by this text"

    @invariant()
    def no_work_is_lost(self):
        stored = Path("locales/fr.po").read_text("utf-8")
        for thing in THINGS:
            given_up = {said.text for said in self.branch.about(thing, "objects", "overwrites")}
            for text in {said.text for said in self.branch.about(thing, "approves", "drafts")} - given_up:
                assert f'{text}"' in stored or f"{text}\n" in stored, "a translation is lost"


TestTeam = Team.TestCase
# Each step runs git, so shrinking a failure would take many minutes.
TestTeam.settings = settings(
    max_examples=settings().max_examples // 2,
    stateful_step_count=40,
    phases=[Phase.generate],
    report_multiple_bugs=False,
)
