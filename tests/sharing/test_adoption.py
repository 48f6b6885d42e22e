"""`extract --adopt` joins folders, and loses nothing that a person did."""

import shutil
from pathlib import Path

import openpyxl
import pytest

from railml_i18n import Project, extract

from ..support import ROOT, catalog, check_with_gettext, cli, codes, notices, railml, refusal, snapshot, translate
from .railway import BIKE, FRENCH, LIFT, QUIET, configure, in_railml_3, live, shown, start, station, type_in, write

each_keys = pytest.mark.parametrize("keys", ["id", "text"])
WRONG = "L'ascenseur marche"


def adopt(*names):
    return configure(*names).extract(adopt=[f"locales/{name}" for name in names])


def act(project, name, *texts):
    """People give the notice on the lift these translations in one folder, one after the other."""
    for text in texts:
        type_in({LIFT: text}, f"locales/{name}")
        project.extract()


def test_a_released_project_merges_the_same_bytes_from_one_folder():
    shutil.copytree(ROOT / "tests/released/df36296", ".", dirs_exist_ok=True)
    before, configuration = snapshot("locales"), Path("railml-i18n.toml")
    configuration.write_text(
        "".join(line for line in configuration.read_text().splitlines(True) if "directory" not in line)
    )
    assert "[not-adopted]" in cli("extract", "--check", status=1).err
    cli("extract", "--adopt", "locales/network", "--adopt", "locales/timetable")
    assert before.items() < snapshot("locales").items()
    shutil.rmtree("locales/network"), shutil.rmtree("locales/timetable")
    cli("extract", "--check"), cli("merge"), check_with_gettext()
    assert list(snapshot("build").values()) != [] and {path.name: data for path, data in snapshot("build").items()} == {
        path.name: data for path, data in snapshot("merged").items()
    }
    stored = Path("locales/fr.po").read_text("utf-8")
    assert all(
        text in stored
        for text in ("Voiture pour les skis", "Voiture familles", "machine translation by command", "listed")
    )
    joined = snapshot("locales")
    for name in ("all.xlsx", "fr.csv", "fr.xlf", "late.csv"):
        cli("import", name)
        assert snapshot("locales") == joined


@each_keys
@pytest.mark.parametrize(
    ("east", "west", "outcome"),
    [
        ([FRENCH[LIFT]], [], [FRENCH[LIFT]]),
        ([WRONG, f"?{WRONG}"], [WRONG], []),
        ([WRONG, ""], [WRONG], []),
        ([WRONG, f"?{WRONG}"], [FRENCH[LIFT]], [FRENCH[LIFT]]),
        ([WRONG, FRENCH[LIFT]], [WRONG], []),
        ([WRONG, FRENCH[LIFT]], [FRENCH[LIFT]], [FRENCH[LIFT]]),
        ([WRONG, f"?{WRONG}", WRONG], [WRONG, f"?{WRONG}", WRONG], [WRONG]),
        ([WRONG, f"?{WRONG}", WRONG], [WRONG, f"?{WRONG}"], []),
    ],
)
@pytest.mark.parametrize("order", [("east", "west"), ("west", "east")])
def test_what_two_folders_said_of_a_text(keys, east, west, outcome, order):
    project = start(keys=keys, east=[LIFT], west=[LIFT])
    act(project, "east", *east), act(project, "west", *west)
    result = adopt(*order)
    assert shown("east") == shown("west") == outcome
    assert ("folders-differ" in codes(result.diagnostics)) == (not outcome)
    assert all(text.lstrip("?") in Path("locales/fr.po").read_text("utf-8") for text in [*east[-1:], *west[-1:]])


@each_keys
@pytest.mark.parametrize("west", [["Lift en panne"], [WRONG, f"?{WRONG}"]])
@pytest.mark.parametrize("decision", [None, WRONG, FRENCH[LIFT]])
def test_adopting_again_changes_nothing_whatever_a_person_has_decided_since(keys, west, decision):
    project = start(keys=keys, east=[LIFT, BIKE], west=[LIFT])
    act(project, "east", WRONG), act(project, "west", *west)
    adopt("east", "west")
    type_in({LIFT: decision})
    Project.load().extract()
    before = snapshot()
    adopt("east", "west")
    assert (snapshot(), shown("east")) == (before, [decision] if decision else [])


def test_comments_and_a_draft_stay_beside_an_approval():
    start(keys="id", east=[LIFT], west=[LIFT])
    translate({"a0/text": FRENCH[LIFT]}, folder="locales/east", comments={"a0/text": "Asked the station"})
    translate({"a0/text": "?Lift en panne"}, folder="locales/west", comments={"a0/text": "Not sure"})
    adopt("east", "west")
    assert live()[0].tcomment.splitlines() == [
        "Asked the station",
        "Not sure",
        "Translated elsewhere as: Lift en panne",
    ]


def test_a_folder_adopts_itself_and_a_deliberate_difference_waits():
    extract(notices(a=LIFT, b=LIFT, c=BIKE), languages=["fr"])
    translate({"a/text": FRENCH[LIFT], "b/text": "Lift en panne", "c/text": FRENCH[BIKE]})
    write(d=[LIFT])
    said = cli("extract", "d.xml", "--adopt", "locales").err
    assert FRENCH[LIFT] in said and "Lift en panne" in said
    assert [(entry.msgid, entry.fuzzy, entry.obsolete) for entry in catalog()] == [(LIFT, True, 0), (BIKE, False, 0)]


def test_the_name_of_one_of_two_namesakes_serves_no_other_document():
    start(
        keys="id",
        ch=railml(station("Freiburg", key="x") + station("Freiburg", key="y")),
        de=railml(station("Freiburg")),
    )
    translate({"x/name": "Fribourg"}, folder="locales/ch")
    adopt("ch", "de")
    assert (shown("de"), live()[0].msgstr) == ([], "Fribourg")


@each_keys
def test_a_station_of_railml_2_and_3_becomes_one_entry(keys):
    with_designator = railml('<ocp id="o" name="Sitten"><designator register="RL100" entry="X SIO"/></ocp>')
    start(keys=keys, two=with_designator, three=in_railml_3(("Sitten", "X SIO")))
    type_in({"Sitten": "Sion"}, "locales/two"), type_in({"Sitten": "Sierre"}, "locales/three")
    assert "folders-differ" in codes(adopt("two", "three").diagnostics)
    assert len(catalog()) == 1


def test_a_folder_without_catalogs_is_refused_and_a_named_source_is_pointed_out():
    write(a=railml(f'<annotation id="a"><text>{LIFT}</text></annotation>', language=""), b=[BIKE])
    extract("a.xml", "locales/a", languages=["fr", "it"], source_language="de")
    type_in(FRENCH, "locales/a")
    configure("a", "b")
    cli("extract", "--adopt", "locales/typo", status=2)
    assert "[named-source]" in cli("extract", "--adopt", "locales/a").err
    assert (shown("a"), Path("locales/it.po").exists()) == ([FRENCH[LIFT]], True)


def edit_sheets(changes):
    """Set the translation and the status of the first row, by the number of the sheet."""
    book = openpyxl.load_workbook("out.xlsx")
    for number, (text, status) in changes.items():
        book.worksheets[number]["C2"], book.worksheets[number]["D2"] = text, status
    book.save("out.xlsx")


@each_keys
@pytest.mark.parametrize(
    ("changes", "outcome"),
    [
        ({0: (FRENCH[LIFT], "translated")}, [FRENCH[LIFT]]),
        ({1: (FRENCH[LIFT], "translated")}, [FRENCH[LIFT]]),
        ({0: (FRENCH[LIFT], "translated"), 1: (FRENCH[LIFT], "translated")}, [FRENCH[LIFT]]),
        ({0: (WRONG, "unsure")}, []),
        ({0: (WRONG, "unsure"), 1: (FRENCH[LIFT], "translated")}, [FRENCH[LIFT]]),
        ({0: (FRENCH[LIFT], "translated"), 1: ("Lift en panne", "translated")}, []),
    ],
)
def test_the_sheets_of_a_workbook_from_before_meet_in_one_entry(keys, changes, outcome):
    project = start(keys=keys, east=[LIFT], west=[LIFT])
    act(project, "east", WRONG), act(project, "west", WRONG)
    project.export_catalog("fr", "out.xlsx")
    adopt("east", "west")
    edit_sheets(changes)
    for _ in range(2):
        assert Project.load().import_translations("out.xlsx").refused == 0
        assert shown("west") == outcome
    assert all(
        text in Path("locales/fr.po").read_text("utf-8") for text, status in changes.values() if status != "unsure"
    )


def test_a_workbook_comes_back_where_one_of_its_folders_has_adopted_another_and_a_third_has_stayed():
    project = start(keys="id", east=[LIFT], west=[BIKE], north=[QUIET])
    project.export_catalog("fr", "out.xlsx")
    write(west=[LIFT])
    own = dict.fromkeys(("east", "west"), 'directory = "locales/east"') | {"north": 'directory = "locales/north"'}
    project = configure("east", "west", "north", own=own)
    project.extract(adopt=["locales/east", "locales/west"])
    edit_sheets({number: (FRENCH[source], "translated") for number, source in enumerate([LIFT, BIKE, QUIET])})
    project.import_translations("out.xlsx")
    write(west=[BIKE])
    project.extract()
    assert [shown(name) for name in ("east", "west", "north")] == [[FRENCH[source]] for source in (LIFT, BIKE, QUIET)]


def test_a_correction_wins_over_what_another_document_has_brought_itself():
    document = railml(station("Sitten", "SIO", "Sierre"))
    start(keys="id", a=document, b=document)
    type_in({"Sitten": "Sion"}, "locales/a")
    assert "folders-differ" in codes(adopt("a", "b").diagnostics)
    assert shown("a") == shown("b") == ["Sion"]


def test_a_persons_short_form_wins_over_a_copy_of_the_full_one():
    document = railml(
        '<annotation id="a"><text>Ersatzbus</text><text verboseness="reduced">Ersatzbus</text></annotation>'
    )
    project = start(keys="id", a=document, b=document)
    (
        translate({"a/text": "Bus de remplacement"}, folder="locales/a"),
        translate({"a/text[reduced]": "Bus"}, folder="locales/b"),
    )
    project.extract()
    adopt("a", "b")
    assert shown("a") == ["Bus de remplacement", "Bus"]


def test_a_conflict_is_named_when_folders_are_adopted_one_by_one():
    project = start(keys="id", a=[LIFT], b=[LIFT])
    act(project, "a", WRONG, f"?{WRONG}"), act(project, "b", WRONG)
    project = configure("a", "b")
    project.extract(adopt="locales/a")
    assert ("folders-differ" in codes(project.extract(adopt="locales/b").diagnostics), shown("b")) == (True, [])


@pytest.mark.parametrize("has_it_yet", [True, False])
def test_a_late_row_for_one_of_two_namesakes_serves_no_other_document(has_it_yet):
    other = railml(station("Au"))
    project = start(
        keys="id",
        a=railml(station("Au", key="x") + station("Au", key="y") + station("Biel")),
        b=other if has_it_yet else [LIFT],
    )
    project.export_catalog("fr", "out.xlsx")
    adopt("a", "b")
    edit_sheets({0: ("Au-SG", "translated")})
    Project.load().import_translations("out.xlsx")
    write(b=other)
    Project.load().extract()
    assert (shown("b"), "Au-SG" in Path("locales/fr.po").read_text("utf-8")) == ([], True)


def test_id_keys_serve_no_second_document_before_the_adoption():
    start(a=railml(station("Au")))
    type_in({"Au": "Au-SG"})
    write(b=railml(station("Au")))
    project = configure("a", "b")
    assert codes(refusal(call) for call in (project.extract, project.merge, project.check)) == ["id-keys"] * 3
