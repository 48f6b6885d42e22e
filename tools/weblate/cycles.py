"""Three weeks of an invented timetable in a real Weblate, with each kind of key. `run` starts this.

The French texts are model-written.
"""

import os
import re
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from html import unescape
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import django

EMPTY, NEEDS_EDITING, TRANSLATED = 0, 10, 20
APPROVED_ONLY = 30

# The table in docs/workflow.md.
COMPONENT = {
    "file_format": "po",
    "filemask": "locales/*.po",
    "new_base": "locales/railml.pot",
    "source_language": {"code": "de"},
    "language_code_style": "bcp",
    "file_format_params": {"po_line_wrap": 65535},
    "enforced_checks": ["max-length"],
}

AIRPORT, SION = "Genf Flughafen", "Sitten"
EXPRESS, NIGHT, LOCAL, SUMMER = "Schnellzug nach Brig", "Nachtzug nach Mailand", "Regionalzug", "Badezug zum See"
WORKS = "Wegen Bauarbeiten im Tunnel fahren ab 22 Uhr Ersatzbusse ab dem Platz vor dem Bahnhof.\nBitte früher anreisen."
WAITS, WAITS_LONGER = "Der Anschlusszug wartet bis zu 5 Minuten", "Der Anschlusszug wartet bis zu 10 Minuten"
BIKES, DINER = "Velos nur mit Reservierung", "Speisewagen in der Zugmitte"
FRENCH = {
    AIRPORT: "Genève-Aéroport",
    SION: "Sion",
    EXPRESS: "Train direct pour Brigue",
    NIGHT: "Train de nuit pour Milan",
    LOCAL: "Train régional",
    SUMMER: "Train des baigneurs pour le lac",
    WORKS: "En raison de travaux dans le tunnel, des bus partent de la place de la gare dès 22 h.\nPartez plus tôt.",
    WAITS: "La correspondance attend jusqu’à 5 minutes",
    WAITS_LONGER: "La correspondance attend jusqu’à 10 minutes",
    BIKES: "Vélos sur réservation uniquement",
    DINER: "Voiture-restaurant au milieu du train",
}
COMMENT, EXPLANATION = "Is it Brig or Brigue?", "The train does not stop on the way."


def expect(what: str, found: object, wanted: object = True) -> None:
    if found != wanted:
        sys.exit(f"FAILED: {what}\n  found:  {found!r}\n  wanted: {wanted!r}")
    print(f"  ok: {what}", flush=True)


def timetable(first_id: int, notices: list[str], trains: list[str]) -> str:
    def elements(pattern: str, texts: list[str]) -> str:
        return "\n      ".join(pattern.format(id=first_id + n, n=n, text=text) for n, text in enumerate(texts))

    train = '<trainPart id="tp{id}" trainNumber="17{n}" name="{text}">' + f'<annotationRef ref="an{first_id}"/>'
    return f"""<?xml version="1.0" encoding="UTF-8"?>
<railml xmlns="https://www.railml.org/schemas/2021" xmlns:dc="http://purl.org/dc/elements/1.1/" version="2.5">
  <metadata><dc:language>de</dc:language></metadata>
  <infrastructure id="inf">
    <operationControlPoints>
      {elements('<ocp id="ocp{id}" code="S{n}" name="{text}"/>', [AIRPORT, SION])}
    </operationControlPoints>
  </infrastructure>
  <timetable id="tt">
    <annotations>
      {elements('<annotation id="an{id}"><text>{text}</text></annotation>', notices)}
    </annotations>
    <trainParts>
      {elements(train + "</trainPart>", trains)}
    </trainParts>
  </timetable>
</railml>
"""


class Railway:
    """The repository that Weblate follows, and the clone in which railml-i18n runs."""

    def __init__(self, program: str, folder: Path, keys: str) -> None:
        self.program, self.upstream, self.clone = program, folder / "upstream.git", folder / "clone"
        self.texts: list[str] = []
        self.clone.mkdir(parents=True)
        self.run("git", "init", "--bare", "--initial-branch=main", str(self.upstream))
        self.run("git", "clone", str(self.upstream), ".")
        self.run("git", "config", "user.name", "Export")
        self.run("git", "config", "user.email", "export@example.org")
        (self.clone / "railml-i18n.toml").write_text(
            f'document = "timetable.xml"\nlanguages = ["fr"]\nkeys = "{keys}"\nmax-length = {{ "ocp/name" = 24 }}\n'
        )

    def run(self, *command: str) -> str:
        done = subprocess.run(command, cwd=self.clone, capture_output=True, encoding="utf-8", check=False)
        if done.returncode:
            sys.exit(f"FAILED: {' '.join(command)} exits {done.returncode}\n{done.stdout}{done.stderr}")
        return done.stdout

    @property
    def catalog(self) -> str:
        return (self.clone / "locales/fr.po").read_text(encoding="utf-8")

    def export(self, first_id: int, notices: list[str], trains: list[str]) -> None:
        self.texts = [AIRPORT, SION, *notices, *trains]
        (self.clone / "timetable.xml").write_text(timetable(first_id, notices, trains), encoding="utf-8")
        self.extract()

    def extract(self) -> None:
        self.run(self.program, "extract")
        self.run(self.program, "extract", "--check")
        self.run("git", "add", ".")
        self.run("git", "commit", "--allow-empty", "--message", "Extract")
        self.run("git", "push", "origin", "HEAD:main")

    def merged(self) -> str:
        return self.run(self.program, "merge", "-o", "-")

    def expect_merged(self, approved: dict[str, str]) -> None:
        """Each text, at each place that repeats it, has its approved translation or none."""
        found = []
        for element in ElementTree.fromstring(self.merged()).iter():
            if element.tag.endswith(("}ocp", "}annotation", "}trainPart")):
                texts = [
                    (each.get("{http://www.w3.org/XML/1998/namespace}lang"), each.get("name") or each.text)
                    for each in element.iter()
                    if each.get("name") or each.tag.endswith("}text")
                ]
                found.append(texts)
        wanted = [[(None, text)] + ([("fr", approved[text])] if text in approved else []) for text in self.texts]
        expect("merge gives exactly the approved texts", found, wanted)


class Weblate:
    """One component. An administrator looks after it, and an ordinary user translates."""

    def __init__(self, name: str, upstream: Path) -> None:
        self.admin, self.translator = client(f"admin-{name}", is_admin=True), client(f"translator-{name}")
        self.name, self.component = name, f"/api/components/{name}/timetable/"
        self.call("post", "/api/projects/", name=name, slug=name, web="")
        # Without push_on_commit, the cycles decide when Weblate's commits reach upstream.
        git = {"vcs": "git", "repo": str(upstream), "push": str(upstream), "branch": "main", "push_on_commit": False}
        self.call("post", f"/api/projects/{name}/components/", name="Timetable", slug="timetable", **git, **COMPONENT)

    def call(self, method: str, url: str, by: Any = None, **data: object) -> Any:
        response = getattr(by or self.admin, method)(url, data, format="json")
        if response.status_code not in (200, 201):
            sys.exit(f"FAILED: {method} {url} gives {response.status_code}\n{response.content.decode()}")
        return response.json()

    def git(self, *operations: str) -> None:
        for operation in operations:
            answer = self.call("post", f"{self.component}repository/", operation=operation)
            if not answer["result"]:
                sys.exit(f"FAILED: Weblate's {operation}: {answer}")

    def pull(self) -> str:
        answer = self.call("post", f"{self.component}repository/", operation="pull")
        is_locked = self.call("get", f"{self.component}lock/")["locked"]
        return ("merged" if answer["result"] else "conflict") + (", locked" if is_locked else "")

    def units(self, source: str = "", query: str = "") -> list[dict[str, Any]]:
        units = self.call("get", f"/api/translations/{self.name}/timetable/fr/units/", q=query)["results"]
        return [unit for unit in units if not source or unit["source"] == [source]]

    def shown(self, source: str) -> set[tuple[str, int]]:
        return {(unit["target"][0], unit["state"]) for unit in self.units(source)}

    def translate(self, source: str, target: str, state: int = TRANSLATED) -> None:
        """Only the first of several repeats."""
        self.call("patch", self.units(source)[0]["url"], by=self.translator, target=[target], state=state)

    def page(self, source: str) -> str:
        """The words of the page on which the translator edits a text."""
        html = self.translator.get(self.units(source)[0]["web_url"]).content.decode()
        return " ".join(unescape(re.sub("<[^>]*>", " ", html)).split())


def client(name: str, is_admin: bool = False) -> Any:
    # Neither can be imported before django.setup().
    from rest_framework.test import APIClient
    from weblate.auth.models import User

    user = User.objects.create(username=name, full_name=name, email=f"{name}@example.org", is_superuser=is_admin)
    session = APIClient()
    session.force_login(user, "weblate.accounts.auth.WeblateUserBackend")
    return session


def hand_over(weblate: Weblate, railway: Railway) -> None:
    weblate.git("commit", "push")
    railway.run("git", "pull", "--ff-only", "origin", "main")


@contextmanager
def locked(weblate: Weblate, railway: Railway) -> Iterator[None]:
    """The steps around `extract` in docs/workflow.md."""
    weblate.call("post", f"{weblate.component}lock/", lock=True)
    hand_over(weblate, railway)
    yield
    weblate.git("pull")
    weblate.call("post", f"{weblate.component}lock/", lock=False)


def notes(catalog: str) -> list[str]:
    """The lines that only railml-i18n should change: notes, and obsolete entries."""
    return [line for line in catalog.splitlines() if line.startswith(("#.", "#~", "# [was]"))]


def cycles(program: str, folder: Path, keys: str) -> None:
    print(f"{keys} keys, week 1: the first translations")
    railway = Railway(program, folder, keys)
    notices, trains = [BIKES, WORKS, WAITS, DINER], [EXPRESS, EXPRESS, SUMMER, NIGHT, NIGHT, LOCAL, LOCAL]
    railway.export(1, notices, trains)
    weblate = Weblate(keys, railway.upstream)
    loaded = [unit["source"][0] for unit in weblate.units()]
    expect("Weblate has each text", sorted(loaded), sorted(set(railway.texts) if keys == "text" else railway.texts))

    approved = {text: FRENCH[text] for text in (SION, WORKS, WAITS, EXPRESS, SUMMER, NIGHT, LOCAL)}
    for source, target in approved.items():
        weblate.translate(source, target)
    weblate.translate(BIKES, FRENCH[BIKES], NEEDS_EDITING)
    too_long = "Aéroport international de Genève"
    weblate.translate(AIRPORT, too_long)
    expect("the length check fires", [unit["source"] for unit in weblate.units(query="check:max-length")], [[AIRPORT]])
    expect("and the text needs editing", weblate.shown(AIRPORT), {(too_long, NEEDS_EDITING)})
    express = weblate.units(EXPRESS)[0]
    weblate.call("post", f"{express['url']}comments/", by=weblate.translator, scope="translation", comment=COMMENT)
    weblate.call("patch", express["source_unit"], explanation=EXPLANATION)
    expect("the translator sees the notes", "Source string description Element: annotation" in weblate.page(BIKES))
    with locked(weblate, railway):
        railway.extract()
    railway.expect_merged(approved)
    expect("the repeats are translated after extract", weblate.shown(EXPRESS), {(FRENCH[EXPRESS], TRANSLATED)})

    print(f"{keys} keys, week 2: new ids, more trains and a reworded notice, while Weblate has commits of its own")
    approved |= {text: FRENCH[text] for text in (AIRPORT, BIKES, DINER)}
    for source in (AIRPORT, BIKES):
        weblate.translate(source, approved[source])
    if keys == "id":
        hand_over(weblate, railway)  # These two clear "Needs editing", which conflicts with a new id: see limits().
    weblate.translate(DINER, approved[DINER])
    weblate.git("commit")
    expect("Weblate is ahead", weblate.call("get", f"{weblate.component}repository/")["needs_push"])
    notices, trains = [BIKES, WORKS, WAITS_LONGER, DINER], [*trains, EXPRESS, EXPRESS]
    railway.export(101, notices, trains)
    expect("git joins both sides", weblate.pull(), "merged")
    expect("new trains have the known name", weblate.shown(EXPRESS), {(FRENCH[EXPRESS], TRANSLATED)})
    expect("the reworded notice needs editing", weblate.shown(WAITS_LONGER), {(FRENCH[WAITS], NEEDS_EDITING)})
    expect("and has its previous text", weblate.units(WAITS_LONGER)[0]["previous_source"], WAITS)
    page = weblate.page(EXPRESS)
    kept = [express["id"] == weblate.units(EXPRESS)[0]["id"], COMMENT in page, EXPLANATION in page]
    expect("a unit, its comment and its explanation survive only with text keys", kept, [keys == "text"] * 3)
    with locked(weblate, railway):
        railway.extract()
    railway.expect_merged(approved)

    print(f"{keys} keys, week 3: a review, and a summer train that leaves and returns")
    with locked(weblate, railway):
        railway.export(201, notices, [train for train in trains if train != SUMMER])
    expect("the summer train has left Weblate", weblate.units(SUMMER), [])
    before = notes(railway.catalog)
    expect("its entry is obsolete", f'#~ msgid "{SUMMER}"' in before)
    expect("the catalog has Origin notes", "#. Origin:" in railway.catalog)
    approved |= {EXPRESS: "Train rapide pour Brigue", WAITS_LONGER: FRENCH[WAITS_LONGER]}
    for source in (EXPRESS, WAITS_LONGER):
        weblate.translate(source, approved[source])
    weblate.translate(NIGHT, approved.pop(NIGHT), NEEDS_EDITING)
    weblate.translate(LOCAL, "", EMPTY)
    del approved[LOCAL]
    with locked(weblate, railway):
        expect("notes and obsolete entries survive Weblate's save", notes(railway.catalog), before)
        railway.expect_merged(approved)
        railway.export(301, notices, [*trains, NIGHT, LOCAL])
    expect("the summer train returns translated", weblate.shown(SUMMER), {(FRENCH[SUMMER], TRANSLATED)})
    expect("the correction reaches all repeats", weblate.shown(EXPRESS), {(approved[EXPRESS], TRANSLATED)})
    new_train = {("", EMPTY)} if keys == "id" else set()
    expect("so does the rejection", weblate.shown(NIGHT), {(FRENCH[NIGHT], NEEDS_EDITING)} | new_train)
    expect("and the deletion", {unit["translated"] for unit in weblate.units(LOCAL)}, {False})
    railway.expect_merged(approved)


def limits(program: str, folder: Path) -> None:
    """What docs/workflow.md warns of."""
    print("Limits")

    def start(name: str, keys: str) -> tuple[Railway, Weblate]:
        railway = Railway(program, folder / name, keys)
        railway.export(1, [WAITS], [EXPRESS])
        return railway, Weblate(name, railway.upstream)

    for name, keys, state, first_id, notice in (
        ("renumbered", "id", NEEDS_EDITING, 101, WAITS),
        ("reworded", "text", TRANSLATED, 1, WAITS_LONGER),
    ):
        railway, weblate = start(name, keys)
        weblate.translate(WAITS, FRENCH[WAITS], state)
        weblate.git("commit")
        railway.export(first_id, [notice], [EXPRESS])
        expect(f"an unpushed edit of a {name} entry conflicts", weblate.pull(), "conflict, locked")

    railway, weblate = start("reviews", "text")
    weblate.call("patch", "/api/projects/reviews/", translation_review=True)
    weblate.translate(WAITS, FRENCH[WAITS])
    hand_over(weblate, railway)
    expect("with reviews, a text that waits for review is merged", FRENCH[WAITS] in railway.merged())
    weblate.call("patch", "/api/projects/reviews/", commit_policy=APPROVED_ONLY)
    weblate.translate(WAITS, FRENCH[WAITS], NEEDS_EDITING)
    hand_over(weblate, railway)
    expect("with a quality filter, a rejected text is still merged", FRENCH[WAITS] in railway.merged())


def main(program: str, folder: Path) -> None:
    django.setup()
    for keys in ("text", "id"):
        cycles(program, folder / keys, keys)
    limits(program, folder)
    print("All passed")


if __name__ == "__main__":
    main(sys.argv[1], Path(os.environ["WEBLATE_RUN"]))
