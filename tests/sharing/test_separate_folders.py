"""Documents that keep folders of their own, and what any folder learns from sharing."""

import json
import re
from pathlib import Path

import pytest

from railml_i18n import extract, merge

from ..support import cli, codes, entries, prepared, railml, snapshot, translations
from .railway import BIKE, FRENCH, LIFT, french_in, in_railml_3, live, start, station, type_in, write


def differing(project):
    return [Path(finding.file).parent.name for finding in project.check().findings if finding.code == "folders-differ"]


def test_the_folder_that_differs_from_most_is_named_until_that_is_accepted():
    project = start(keys="id", a=[LIFT], b=[LIFT, LIFT], c=[LIFT])
    for name, text in {"a": FRENCH[LIFT], "b": "Lift en panne", "c": FRENCH[LIFT]}.items():
        type_in({LIFT: text}, f"locales/{name}")
    assert differing(project) == ["b"]
    project.accept("folders-differ", "a0/text", "fr", "locales/b")
    assert differing(project) == []


@pytest.mark.parametrize("act", ["?Sierre", "", "Sion"])
@pytest.mark.parametrize("document", [[LIFT], railml(station("Sitten", "SIO"))], ids=["notice", "station"])
def test_an_objection_in_one_folder_names_all_that_still_approve(act, document):
    project = start(keys="text", a=document, b=document, c=document)
    for name in "abc":
        type_in({LIFT: "Sierre", "Sitten": "Sierre"}, f"locales/{name}")
    project.extract()
    assert differing(project) == []
    type_in({LIFT: act, "Sitten": act}, "locales/b")
    assert differing(project) == ["a", "c"]


def test_the_totals_count_a_text_once_and_as_its_least_finished_entry():
    start(keys="id", a=[LIFT, BIKE, BIKE], b=[LIFT, BIKE, "Bistro"])
    type_in(FRENCH, "locales/a"), type_in({BIKE: FRENCH[BIKE]}, "locales/b")
    (total,) = json.loads(cli("status", "--format", "json").out)["totals"]
    assert (total["language"], total["translated"], total["missing"], total["words_left"]) == ("fr", 1, 2, 6)
    assert re.search(r"fr, each text once .* 33.3%", cli("status").out)


@pytest.mark.parametrize("keys", ["id", "text"])
@pytest.mark.parametrize(
    ("old", "code", "is_kept"),
    [
        (station("Sitten", "SIO"), "SIO", True),
        ('<ocp id="o" name="Sitten"><designator register="RL100" entry="SIO"/></ocp>', "SIO", True),
        (station("Sitten"), "", True),
        (station("Sitten", "SIO"), "XX", False),
    ],
)
def test_a_station_keeps_its_translation_from_railml_2_to_3_and_back(keys, old, code, is_kept):
    prepared(railml(old), lambda _: "Sion", keys=keys)
    extract(in_railml_3(("Sitten", code)))
    assert french_in(merge(in_railml_3(("Sitten", code))).data) == ["Sion"] * is_kept
    extract(railml(old))
    assert french_in(merge(railml(old)).data) == ["Sion"]


@pytest.mark.parametrize("keys", ["id", "text"])
def test_a_fuzzy_name_stays_fuzzy_and_namesakes_wait_on_the_way_to_railml_3(keys):
    document = railml(station("Sitten", "SIO") + station("Au", key="x") + station("Au", key="y"))
    prepared(document, lambda entry: "?Sierre" if entry.msgid == "Sitten" else f"Au {entry.msgctxt[0]}", keys=keys)
    extract(in_railml_3(("Sitten", "SIO"), ("Au", ""), ("Au", "")))
    assert list(translations().values()) == ["?Sierre", "?Au x", "?Au y"]


def used_by(*places, number=1):
    reference = '<annotationRef ref="a"/>'
    forms = {
        "trains": reference,
        "stops": f"<ocpsTT><ocpTT><stopDescription>{reference}</stopDescription></ocpTT></ocpsTT>",
        "connections": f"<ocpsTT><ocpTT><connections><connection>{reference}</connection></connections></ocpTT></ocpsTT>",
    }
    trains = "".join(
        f'<trainPart id="t{number}-{n}" trainNumber="{number}">{forms[place]}</trainPart>'
        for n, place in enumerate(places)
    )
    return railml(f'<annotation id="a"><text>{LIFT}</text></annotation>{trains}')


@pytest.mark.parametrize("is_shared", [False, True])
def test_a_text_key_tells_what_uses_a_notice_without_weekly_changes(is_shared):
    project = start(
        'keys = "text"', a=used_by("trains", "trains", "trains", "connections"), **{"b": [BIKE]} if is_shared else {}
    )
    assert "Used by: connections, trains\n" in live()[0].comment
    before = snapshot("locales")
    for week in (used_by("trains", number=2), used_by()):
        write(a=week)
        project.extract()
        assert snapshot("locales") == before
    write(a=used_by("stops"))
    assert not project.extract(check=True).changed
    project.extract()
    assert "Used by: connections, stops, trains\n" in next(iter(entries().values())).comment


def test_a_document_for_another_folder_is_named():
    project = start(keys="id", a=[LIFT], b=[BIKE])
    assert codes(project.extract("a.xml", "locales/b").diagnostics) == ["other-folder"]
    assert codes(project.extract("a.xml", "scratch").diagnostics) == []


def test_init_says_what_sharing_saves_and_takes_a_pattern():
    Path("in").mkdir()
    write(**{"in/a": [LIFT, BIKE], "in/b": [LIFT]})
    assert (
        "--shared they get one, which saves 1 row of 3"
        in cli("init", "in/a.xml", "in/b.xml", "-l", "fr", "--dry-run").out
    )
    cli("init", "in/*.xml", "-l", "fr", "--shared")
    write(**{"in/c": ["Bistro"]})
    cli("extract"), cli("merge")
    assert (len(live()), sorted(path.name for path in Path("build").iterdir())) == (3, ["a.xml", "b.xml", "c.xml"])
