"""A shared folder has each text once, and nothing in it names a document."""

import json
import shutil
from pathlib import Path

import pytest

from railml_i18n import Project, accept, check, extract, merge

from ..support import catalog, check_with_gettext, cli, codes, notices, railml, refusal, run, snapshot, translate
from .railway import (
    BIKE,
    FRENCH,
    LIFT,
    QUIET,
    configure,
    french_in,
    in_railml_3,
    live,
    shown,
    start,
    station,
    type_in,
    write,
)


def test_the_order_of_documents_and_of_their_texts_changes_no_byte(monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "0")
    train, described = f'<trainPart id="t" name="{BIKE}"/>', f'<trainPart id="t" description="{BIKE}"/>'
    documents = {
        "a": railml(described + station("Brig", "BR"), language="de-CH"),
        "b": railml(train),
        "c": in_railml_3(("Brig", "BR")),
        "d": [QUIET, LIFT],
    }
    start(**documents)
    first = snapshot("locales")
    shutil.rmtree("locales")
    start(**dict(reversed((documents | {"d": [LIFT, QUIET]}).items())))
    assert snapshot("locales") == first
    assert [entry.msgid for entry in live()] == [LIFT, QUIET, "Brig", BIKE]
    assert catalog().metadata["X-Railml-I18n-Format"] == "4"
    check_with_gettext()


def test_a_text_keeps_its_entry_when_it_moves_to_another_field_or_region():
    project = start(a=railml(f'<trainPart id="t" name="{BIKE}"/>'), b=[LIFT])
    type_in({BIKE: FRENCH[BIKE]})
    write(a=railml(f'<trainPart id="t" name="7" description="{BIKE}"/>', language="de-CH"))
    assert FRENCH[BIKE].encode() in project.merge("a.xml").data
    project.extract()
    assert [(entry.msgctxt.rpartition("/")[2], entry.translated()) for entry in catalog() if entry.msgid == BIKE] == [
        ("description", True)
    ]


def test_one_spelling_in_two_source_languages_is_two_texts():
    english = railml('<annotation id="a"><text>Gift</text></annotation>', language="")
    start(own={"en": 'source-language = "en"'}, de=["Gift"], en=english)
    file = catalog()
    for entry in file:
        entry.msgstr = "Poison" if "language: de" in entry.comment else "Cadeau"
    file.save()
    assert (shown("de"), shown("en")) == (["Poison"], ["Cadeau"])
    assert "X-Railml-I18n-Named-Source" not in file.metadata


def test_a_text_whose_language_is_not_stated_takes_the_entry_of_the_only_language_that_has_it():
    untagged = railml(f'<annotation id="a"><text>{LIFT}</text></annotation>', language="")
    write(a=untagged, b=untagged)
    cli("extract", "a.xml", "b.xml", "-l", "fr", "--source-language", "de")
    type_in(FRENCH)
    cli("extract", "a.xml")
    assert (len(live()), french_in(merge(untagged).data)) == (1, [FRENCH[LIFT]])


def test_a_text_stays_one_entry_when_a_given_document_states_its_language():
    project = start(a=[BIKE], b=railml(f'<annotation id="a"><text>{LIFT}</text></annotation>', language=""))
    type_in(FRENCH)
    write(a=[BIKE, LIFT])
    project.extract("a.xml")
    assert ([entry.msgid for entry in catalog()], shown("b")) == ([LIFT, BIKE], [FRENCH[LIFT]])


def test_a_rejection_holds_when_two_entries_turn_out_to_be_one_text():
    english, untagged = (railml('<annotation id="a"><text>Bar</text></annotation>', language=tag) for tag in ("en", ""))
    project = start(de=["Bar"], en=english, und=untagged)
    type_in({"Bar": "Buffet"})
    project.extract()
    translate(lambda entry: "?Buffet" if "language: und" in entry.comment else None)
    write(en=[BIKE])
    project.extract()
    assert shown("und") == shown("de") == []


def test_a_limit_is_each_documents_own_and_the_note_has_the_smallest():
    own = {"small": 'max-length."annotation/text" = 10', "large": 'max-length."annotation/text" = 40'}
    project = start("checked = true", own, small=[LIFT], large=[LIFT], free=[LIFT])
    type_in(FRENCH)
    assert "Maximum length: 10" in live()[0].comment
    assert [shown(name) for name in ("small", "large", "free")] == [[], [FRENCH[LIFT]], [FRENCH[LIFT]]]
    assert [codes(project.check(name).findings) for name in (None, "small.xml", "large.xml")] == [
        ["too-long"],
        ["too-long"],
        [],
    ]
    assert [part.languages[0].held_back for part in project.merge().parts] == [1, 0, 0]
    assert french_in(project.merge(notices(x=LIFT)).data) == []  # Nothing says which document this is.
    project.extract("large.xml")
    assert "Maximum length: 10" in live()[0].comment


def test_the_choice_of_texts_is_each_documents_own():
    both = railml(station("Sitten", "SIO") + f'<annotation id="a"><text>{LIFT}</text></annotation>')
    start(own={"net": 'only = ["ocp"]'}, net=both, tt=both)
    type_in({"Sitten": "Sion", **FRENCH})
    assert (shown("net"), shown("tt")) == (["Sion"], ["Sion", FRENCH[LIFT]])


def test_a_finding_is_told_once_and_catalogs_are_read_once(monkeypatch):
    from railml_i18n.po import reader

    project = start("checked = true", **{name: ["Gleis 3", LIFT] for name in "abc"})
    type_in({"Gleis 3": "Voie 4", LIFT: "?Ascenseur"})
    read, real = [], reader.read_catalog
    monkeypatch.setattr(
        reader, "read_catalog", lambda path, *more, **options: read.append(path.name) or real(path, *more, **options)
    )
    assert codes(project.check().findings) == ["numbers"]
    assert codes(project.merge().diagnostics) == ["numbers", "fuzzy"]
    assert read == ["fr.po", "fr.po"]
    accept("numbers", next(entry.msgctxt for entry in live() if entry.msgid == "Gleis 3"), "fr")
    assert (check().findings, shown("c")) == ((), ["Voie 4"])


def test_a_given_document_adds_and_fills_but_replaces_nothing():
    Path("names.csv").write_text("code,de,fr\nSIO,Sitten,Sion\n")
    project = start(
        'memory = ["names.csv"]', a=railml(station("Sitten", "SIO") + '<track id="t" name="21"/>'), b=[LIFT]
    )
    Path("names.csv").write_text("code,de,fr\nSIO,Sitten,Sion CFF\nBR,Brig,Brigue\n")
    project.extract(railml(station("Sitten", "SIO") + station("Brig", "BR", key="b")), languages=["fr", "it"])
    assert {entry.msgid: entry.msgstr for entry in live()} == {LIFT: "", "Brig": "Brigue", "Sitten": "Sion"}
    assert len(catalog("it")) == 3
    project.extract()
    assert {entry.msgid: entry.msgstr for entry in live()} == {LIFT: "", "Sitten": "Sion CFF"}


def test_the_catalogs_stand_in_for_a_template_that_is_not_kept():
    start(a=[LIFT], b=[BIKE])
    Path("locales/railml.pot").unlink()
    extract(notices(x=QUIET))
    assert [entry.msgid for entry in live()] == [LIFT, QUIET, BIKE]


def test_a_seasonal_text_returns_in_another_document():
    project = start(a=[LIFT, BIKE], b=[QUIET])
    type_in(FRENCH)
    write(a=[LIFT])
    project.extract()
    write(b=[BIKE])
    project.extract()
    assert (shown("b"), [entry.msgid for entry in catalog().obsolete_entries()]) == ([FRENCH[BIKE]], [QUIET])


def test_a_station_without_a_code_gives_its_name_to_no_station_with_one():
    project = start(a=railml(station("Freiburg")), b=[LIFT])
    type_in({"Freiburg": "Fribourg"})
    write(a=railml(station("Freiburg", "RF")))
    project.extract()
    assert shown("a") == []


def test_namesakes_without_codes_are_named_and_fail_no_strict_merge():
    project = start(a=railml(station("Au", key="x") + station("Au", key="y")), b=railml(station("Au")))
    type_in({"Au": "Au SG"})
    results = [project.extract(), project.check(), project.merge(strict=True)]
    assert [codes(result.diagnostics) for result in results] == [["namesake"]] * 3
    assert (results[2].ok, shown("a"), shown("b")) == (True, [], ["Au SG"])


@pytest.mark.parametrize("one_by_one", [False, True])
def test_each_document_keeps_its_own_translation_until_a_person_decides(one_by_one):
    write(
        a=railml(station("Sitten", "SIO", "Sion")),
        b=railml(station("Sitten", "SIO", "Sierre")),
        c=railml(station("Sitten", "SIO")),
    )
    project = configure("a", "b", "c")
    results = [project.extract(name) for name in ("a.xml", "b.xml")] if one_by_one else [project.extract()]
    assert "documents-differ" in codes(results[-1].diagnostics)
    assert not project.extract().changed
    assert [shown(name, prune=True) for name in "abc"] == [["Sion"], ["Sierre"], []]
    type_in({"Sitten": "Sion"})
    assert codes(project.extract().diagnostics) == ["catalog-wins"]
    assert [shown(name) for name in "abc"] == [["Sion"]] * 3


def test_an_exporters_correction_is_followed_where_no_document_disagrees():
    project = start(a=railml(station("Sitten", "SIO", "Sierre")), b=railml(station("Sitten", "SIO")))
    write(a=railml(station("Sitten", "SIO", "Sion")))
    project.extract()
    assert shown("b") == ["Sion"]


def test_prune_removes_a_translation_whose_source_is_only_in_another_document_now():
    project = start(a=railml(f'<annotation id="a"><text>{LIFT}</text><text>{BIKE}</text></annotation>'), b=[BIKE])
    type_in(FRENCH)
    write(a=project.merge("a.xml").data.replace(f"<text>{BIKE}</text>".encode(), b""))
    project.extract()
    assert shown("a", prune=True) == [FRENCH[LIFT]]


def test_a_translated_number_stays_while_its_document_is_not_read():
    project = start(a=railml('<track id="t" name="21"><additionalName name="XXI" xml:lang="fr"/></track>'), b=[LIFT])
    write(a=railml('<track id="t" name="21"/>'))
    for document in (None, "b.xml"):
        project.extract(document)
        assert shown("a") == ["XXI"]


def test_a_folder_with_text_keys_becomes_shared_and_keeps_its_texts():
    extract(notices(a=LIFT, b=BIKE), languages=["fr"], keys="text")
    type_in(FRENCH)
    write(a=[LIFT], b=[QUIET])
    cli("extract", "a.xml", "b.xml")
    assert [(entry.msgid, entry.msgstr) for entry in catalog()] == [
        (LIFT, FRENCH[LIFT]),
        (QUIET, ""),
        (BIKE, FRENCH[BIKE]),
    ]
    assert "[shared-keys]" in cli("extract", "a.xml", "--keys", "id").err


def test_every_command_takes_a_shared_folder():
    start(a=railml(station("Sitten", "SIO")), b=["Gleis 1", "Gleis 2"])
    shutil.copytree("locales", "old")
    type_in({"Sitten": "Sion", "Gleis 1": "Voie 1"})
    cli("suggest")
    assert [entry.msgstr for entry in live()] == ["Voie 1", "Voie 2", "Sion"]
    assert [change["after"] for change in json.loads(cli("diff", "old", "--format", "json").out)["changes"]] == [
        "Voie 1",
        "Sion",
    ]
    assert "3 texts" in cli("report", "-o", "page.html").out
    assert "3 rows" in cli("export", "-o", "fr.xlf").out
    cli("import", "fr.xlf"), cli("normalize", "--check")
    cli("merge", "--edition", "fr", "-o", "out/{name}.{language}.xml")
    assert b'<ocp id="o" name="Sion"' in Path("out/a.fr.xml").read_bytes()
    assert "the document" in cli("report", "-o", "b.xml", status=2).err


def test_pybabel_makes_a_shared_folder():
    Path("data").mkdir()
    write(**{"data/a": [LIFT, BIKE], "data/b": [QUIET, LIFT]})
    Path("babel.cfg").write_text("[railml: data/*.xml]\nshared = true\n")
    run("pybabel", "extract", "-F", "babel.cfg", "-o", "messages.pot", ".")
    run("pybabel", "init", "-i", "messages.pot", "-d", "locales", "-l", "fr")
    Path("locales/fr/LC_MESSAGES/messages.po").rename("locales/fr.po")
    assert len(live()) == 3
    type_in(FRENCH)
    for _ in range(2):
        cli("merge", "data/a.xml", "data/b.xml", "-o", "build/", "--strict")
        assert french_in(Path("build/b.xml").read_bytes()) == [FRENCH[QUIET], FRENCH[LIFT]]
        cli("extract", "data/a.xml")


def test_a_catalog_that_msgmerge_has_rebuilt_still_serves():
    project = start(a=[LIFT], b=[BIKE, LIFT])
    type_in(FRENCH)
    run("msgmerge", "--update", "--backup=none", "locales/fr.po", "locales/railml.pot")
    project.extract()
    assert shown("b") == [FRENCH[BIKE], FRENCH[LIFT]]


# Patterns and outputs.


def with_pattern(pattern, output):
    Path("railml-i18n.toml").write_text(f'document = "{pattern}"\noutput = "{output}"\nlanguages = ["fr"]\n')
    return Project.load()


def test_a_pattern_skips_the_outputs_and_sees_new_files():
    write(east=[LIFT], **{"gone.fr": [QUIET]})
    project = with_pattern("*.xml", "{name}.fr.xml")
    project.extract(), project.merge()
    write(west=[BIKE])
    assert [path.name for path in project.documents] == ["east.xml", "west.xml"]
    assert project.extract().keys == "shared"
    assert [entry.msgid for entry in live()] == [LIFT, BIKE]


@pytest.mark.parametrize(
    ("pattern", "output"),
    [("**/*.xml", "build/{name}.xml"), ("*/*.xml", "build/{name}.xml"), ("in/*.xml", "in/{name}.xml")],
)
def test_a_pattern_takes_the_same_documents_after_a_merge(pattern, output):
    Path("in").mkdir()
    write(**{"in/a": [LIFT]})
    project = with_pattern(pattern, output)
    for _ in range(2):
        project.extract(), project.merge()
        assert project.documents == (Path("in/a.xml").resolve(),)


def test_a_file_with_the_very_name_of_a_pattern_is_that_file():
    write(**{"tt[1]": [LIFT], "tt1": [BIKE]})
    assert with_pattern("tt[1].xml", "out.xml").extract().keys == "id"
    assert [entry.msgid for entry in live()] == [LIFT]


def test_a_project_may_be_in_a_folder_with_brackets_in_its_name():
    Path("[x]").mkdir()
    write(**{"[x]/a": [LIFT]})
    Path("[x]/railml-i18n.toml").write_text('document = "*.xml"\n')
    assert Project.load("[x]").extract().texts == 1


def test_a_pattern_without_a_match_stops_only_the_commands_that_read_documents():
    write(a=[LIFT])
    project = with_pattern("*.xml", "build/{name}.xml")
    project.extract()
    Path("a.xml").unlink()
    assert codes([refusal(call) for call in (project.extract, project.merge, project.check)]) == ["no-document"] * 3
    assert project.status().languages[0].missing == project.export_catalog(None, "fr.csv").rows == 1


def test_outputs_that_meet_are_refused():
    Path("x").mkdir()
    write(a=[LIFT], b=[BIKE], **{"x/a": [QUIET]})
    assert "two documents have this output" in refusal(with_pattern("**/*.xml", "build/{name}.xml").extract).message
    assert "two documents have this output" in refusal(with_pattern("*.xml", "build/all.xml").extract).message
    assert "the input of another" in refusal(configure("a", "b", own={"a": 'output = "b.xml"'}).extract).message
    project = configure("a", "b")
    project.extract()
    assert "need a folder" in refusal(project.merge, output="all.xml").message
    assert "in_place=True" in refusal(project.merge, output=".").message


def test_a_dated_file_takes_the_settings_and_the_output_of_its_folder():
    start(a=[LIFT], b=[BIKE])
    type_in(FRENCH)
    write(**{"tt-1224": [BIKE]})
    cli("merge", "tt-1224.xml", "--strict")
    assert french_in(Path("build/tt-1224.xml").read_bytes()) == [FRENCH[BIKE]]


def test_merge_names_the_output_that_a_dated_document_has_left_behind():
    Path("in").mkdir()
    write(**{"in/tt-1224": [LIFT], "in/network": [BIKE]})
    Path("railml-i18n.toml").write_text('languages = ["fr"]\ndocument = "in/*.xml"\noutput = "build/{name}.xml"\n')
    Project.load().extract()
    assert "old-output" not in codes(Project.load().merge().diagnostics)
    Path("in/tt-1224.xml").rename("in/tt-1225.xml")
    old = [Path(each.file).name for each in Project.load().merge().diagnostics if each.code == "old-output"]
    assert old == ["tt-1224.xml"]


def test_many_documents_get_one_table():
    write(**{f"region{number}": [LIFT] for number in range(7)})
    assert cli("init", "region*.xml", "-l", "fr", "--shared").out.count("element/field") == 1
    cli("extract"), type_in(FRENCH)
    lines = cli("merge").out.splitlines()
    assert len(lines) == 3 and lines[1].split()[:2] == ["fr", "7"] and "7 outputs written" in lines[2]
    assert cli("merge", "-v").out.count(": written") == 7
