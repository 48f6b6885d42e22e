"""A railway's documents as one project. The translations are model-written."""

import json
import re
import shutil
from pathlib import Path

import openpyxl
import pytest

from railml_i18n import Project, check, export_catalog, extract, import_translations, merge, suggest
from railml_i18n.memories import stations as project_stations

from ..exchange.sheets import fill, read_csv, write_csv
from ..support import cli, codes, notices, prepared, railml, snapshot, stations, translate, translations

CONFIGURATION = """languages = ["fr"]
max-length."ocp/name" = 24
[[documents]]
document = "network.xml"
directory = "po/net"
output = "out/network.xml"
[[documents]]
document = "timetable.xml"
directory = "po/tt"
output = "out/timetable.xml"
"""
NETWORK = stations(("b", "Brig", "BR"), ("s", "Sitten", "SIO"), ("f", "Frankfurt am Main", "FF"))
NOTICES = '<annotation id="a"><text>Zug nach Brig</text></annotation><annotation id="c"><text>Zug nach Sitten</text></annotation>'


@pytest.fixture
def project():
    """Both documents have Brig under the same key."""
    Path("network.xml").write_bytes(NETWORK)
    Path("timetable.xml").write_bytes(railml(f'<ocp id="b" name="Brig" code="BR"/>{NOTICES}'))
    Path("railml-i18n.toml").write_text(CONFIGURATION)
    extract("network.xml", "po/net", languages=["fr"])
    extract("timetable.xml", "po/tt", languages=["fr"])
    translate({"b/name": "Brigue", "s/name": "Sion"}, folder="po/net")


def test_every_command_knows_the_stations_of_the_other_document_without_reading_it(project):
    Path("network.xml").unlink()
    translate({"a/text": "Train pour Brigue"}, folder="po/tt")
    cli("suggest", "-d", "po/tt")
    assert translations(folder="po/tt")["c/text"] == "?Train pour Sion"
    cli("export", "-d", "po/tt", "-o", "fr.csv")
    fill("fr.csv", {"a/text": "Train pour Sion"})
    assert '"Brig" (Brigue), but the translation "Sion"' in cli("import", "fr.csv").err
    assert "[station]" in cli("check", "timetable.xml").out
    assert "1 finding" in cli("report", "timetable.xml", "-o", "page.html").out


def test_the_api_is_given_other_folders_and_lists():
    prepared(NETWORK, {}, "it")
    Path("locales").rename("net")
    prepared(notices(a="Zug nach Brig", b="Zug nach Sitten", c="Frankfurt am Main"), {"a/text": "Train pour Brigue"})
    translate({"c/text": "Frankfurt am Main"})
    Path("names.csv").write_text("code,de,fr\nBR,Brig,Brigue\nSIO,Sitten,Sion\n")
    suggest(stations_from=["names.csv"])
    assert translations()["b/text"] == "?Train pour Sion"
    document = notices(c="Frankfurt am Main")
    assert [merge(document, checked=True, stations_from=given).languages[0].added for given in ([], ["net"])] == [0, 1]


def test_a_configured_list_gives_stations_and_a_missing_one_only_a_warning():
    prepared(
        notices(a="Zug nach Brig", b="Die Post ist zu"), {"a/text": "Train pour Sion", "b/text": "Le bureau est fermé"}
    )
    Path("names.csv").write_text("code,de,fr\nBR,Brig,Brigue\nSIO,Sitten,Sion\nPO,Post,\n")
    Path("railml-i18n.toml").write_text('memory = ["names.csv", "gone.csv"]\n')
    done = cli("check", "--format", "json")
    assert [(finding["key"], finding["code"]) for finding in json.loads(done.out)["findings"]] == [
        ("a/text", "station")
    ]
    assert "gone.csv: warning: the stations in this file are not known" in done.err


@pytest.mark.parametrize(
    ("code", "translation", "count"), [("BR", "Brig", 1), ("", "Brig", 1), ("BR", "Brigue", 0), ("XX", "Brig", 0)]
)
def test_a_station_that_two_documents_translate_differently_is_a_finding(project, code, translation, count):
    prepared(stations(("x", "Brig", code)), {"x/name": translation})
    assert codes(check(stations_from=["po/net", "locales"]).findings) == ["station-differs"] * count


def test_a_limit_is_a_mistake_only_if_it_fits_no_document(project):
    Path("timetable.xml").write_bytes(railml(NOTICES))
    for command in (["extract"], ["check"], ["merge"], ["suggest"], ["export", "-o", "all.xlsx"]):
        said = cli(*command, "--max-length", "ocp/nmae=3").err
        assert re.findall(r'"(\S+)" fits no text', said) == ["ocp/nmae"]


def fill_sheets(name, texts):
    """Type translations by the number of the sheet and the key, and give the sheets other names."""
    book = openpyxl.load_workbook(name)
    for number, sheet in enumerate(book):
        sheet.title = f"Sheet {number}"
        for row in sheet.iter_rows():
            if (number, row[0].value) in texts:
                row[2].value = texts[number, row[0].value]
    book.save(name)


def test_one_workbook_has_a_sheet_for_each_document_and_each_row_finds_its_folder(project):
    cli("export", "-o", "all.xlsx")
    assert openpyxl.load_workbook("all.xlsx").sheetnames == ["network", "timetable", "What to do"]
    fill_sheets("all.xlsx", {(0, "b/name"): "Brigue CFF", (1, "b/name"): "Brig-Glis", (1, "a/text"): "Pour Brig"})
    assert "all.filled-1.xlsx" in cli("export", "-o", "all.xlsx").err
    assert "3 rows for po/net" in cli("import", "all.filled-1.xlsx", "-d", "po/tt").err
    assert translations(folder="po/net")["b/name"] == "Brigue"
    cli("import", "all.filled-1.xlsx")
    assert translations(folder="po/net")["b/name"] == "Brigue CFF"
    assert translations(folder="po/tt") == {"b/name": "Brig-Glis", "a/text": "Pour Brig", "c/text": ""}
    assert "not-imported" not in cli("export", "-o", "all.xlsx").err


def as_released(name):
    """Take the folder out of the stamps, as earlier releases wrote none."""
    write_csv(name, [[re.sub(r" in \w{8} with \w{8}$", "", cell) for cell in row] for row in read_csv(name)])


def test_a_file_of_an_earlier_release_is_placed_by_its_texts_even_after_a_renumbering(project):
    cli("export", "-d", "po/tt", "-o", "fr.csv")
    as_released("fr.csv")
    fill("fr.csv", {"b/name": "Brig-Glis", "a/text": "Pour Brig"})
    extract(railml(f'<ocp id="z" name="Brig" code="BR"/>{NOTICES}'), "po/tt")
    before = snapshot("po/net")
    cli("import", "fr.csv")
    assert (translations(folder="po/tt")["z/name"], snapshot("po/net")) == ("Brig-Glis", before)


def test_a_file_that_fits_two_documents_equally_needs_a_choice(project):
    cli("export", "-d", "po/tt", "-o", "fr.csv")
    as_released("fr.csv")
    write_csv("fr.csv", read_csv("fr.csv")[:2])
    fill("fr.csv", {"b/name": "Brig-Glis"})
    assert re.search(r"choose one with -d po.net or -d po.tt", cli("import", "fr.csv", status=2).err)
    cli("import", "fr.csv", "-d", "po/tt")
    assert translations(folder="po/tt")["b/name"] == "Brig-Glis"


def test_a_file_that_fits_nothing_changes_nothing(project):
    extract(notices(x="Speisewagen"), languages=["fr"])
    export_catalog("fr", "fr.csv")
    fill("fr.csv", {"x/text": "Voiture-restaurant"})
    before = snapshot()
    assert "[wrong-folder]" in cli("import", "fr.csv", status=1).err
    assert "[wrong-folder]" in cli("import", "fr.csv", "-d", "po/net", status=1).err
    assert (import_translations("fr.csv", "po/net").refused, snapshot()) == (1, before)


def test_only_a_workbook_and_tmx_hold_several_documents(project):
    translate({"a/text": "Train pour Brigue"}, folder="po/tt")
    assert "choose one document with -d" in cli("export", "-o", "fr.xlf", status=2).err
    assert "3 rows" in cli("export", "-o", "all.tmx").out


def test_accept_finds_the_document_that_has_the_key(project):
    translate({"a/text": "Train pour Sion"}, folder="po/tt")
    cli("accept", "station", "a/text", "-l", "fr")
    assert cli("check", "--strict").out == "No findings.\n"


def test_init_takes_several_documents():
    Path("winter").mkdir()
    Path("network.xml").write_bytes(NETWORK)
    Path("timetable.xml").write_bytes(railml(NOTICES))
    shutil.copy("timetable.xml", "winter")
    cli("init", "network.xml", "timetable.xml", "winter/timetable.xml", "-l", "fr")
    cli("extract")
    cli("merge")
    names = ["network", "timetable", "timetable-3"]
    assert [sorted(path.stem for path in Path(folder).iterdir()) for folder in ("locales", "build")] == [names, names]


def test_the_drafts_of_one_pattern_are_approved_with_one_fill_down():
    texts = {f"a{number}": f"Gleis {number}" for number in range(1, 4)} | {"b1": "Wagen 1", "b2": "Wagen 2"}
    prepared(notices(**texts), {"a1/text": "Voie 1", "b1/text": "Voiture 1"})
    suggest()
    export_catalog("fr", "fr.xlsx")
    book = openpyxl.load_workbook("fr.xlsx")
    header, *rows = book.active.iter_rows()
    pattern = [cell.value for cell in header].index("pattern")
    for row in rows:
        if row[pattern].value == "Gleis 1":
            row[3].value = "translated"
    book.save("fr.xlsx")
    assert import_translations("fr.xlsx").diagnostics == ()
    assert list(translations().values()) == ["Voie 1", "Voie 2", "Voie 3", "Voiture 1", "?Voiture 2"]


@pytest.mark.parametrize("keys", ["id", "text"])
def test_verbose_extract_names_each_changed_text_once(keys):
    for language in ("fr", "it"):
        prepared(
            notices(a="Der Zug wartet 5 Minuten", b="Speisewagen", c="Ruhezone"), lambda _: "x", language, keys=keys
        )
    Path("d.xml").write_bytes(notices(k="Ruhezone", m="Der Zug wartet 7 Minuten", n="Velos", o="Velos"))
    done = cli("extract", "d.xml", "--verbose")
    assert re.findall(r"note: \S+ (.*)", done.out + done.err) == [
        '"Der Zug wartet 5 Minuten" is now "Der Zug wartet 7 Minuten"; it has suggestions to review [reworded]',
        'new: "Velos" [new]',
        'no longer in the document: "Speisewagen" [departed]',
    ]


def test_cutting_long_output_hides_no_error():
    prepared(notices(**{f"a{number}": f"Siehe www.ort{number}.ch" for number in range(12)}), {})
    export_catalog("fr", "fr.csv")
    fill(
        "fr.csv",
        {f"a{number}/text": f"Voir www.lieu{number}.ch" for number in range(11)} | {"a11/text": "Voir le site"},
    )
    said = cli("import", "fr.csv").err
    assert (said.count(": warning: "), said.count(": error: "), "1 more of this kind" in said) == (10, 1, True)


def test_a_late_row_becomes_a_suggestion_for_a_text_that_was_reworded_and_renumbered():
    prepared(notices(a="Der Anschlusszug wartet 5 Minuten"), {})
    export_catalog("fr", "fr.csv")
    fill("fr.csv", {"a/text": "Le train attend 5 minutes"})
    extract(notices(b="Der Anschlusszug wartet 10 Minuten"))
    assert import_translations("fr.csv").refused == 0
    assert translations() == {"b/text": "?Le train attend 5 minutes"}


@pytest.mark.parametrize(("notice", "count"), [("Train pour Sion-Ville", 0), ("Train pour Sion", 1)])
def test_a_row_is_checked_against_the_station_that_the_same_workbook_translates(project, notice, count):
    cli("export", "-o", "all.xlsx")
    fill_sheets("all.xlsx", {(0, "s/name"): "Sion-Ville", (1, "c/text"): notice})
    assert cli("import", "all.xlsx").err.count("[station]") == count


def test_a_strict_merge_writes_no_document_if_it_refuses_one(project):
    translate({"a/text": "?Train pour Brigue"}, folder="po/tt")
    before = snapshot()
    assert ": written" not in cli("merge", "--strict", status=1).out
    assert snapshot() == before


def test_init_gives_the_source_language_only_to_the_documents_that_state_none():
    metadata = '<metadata><language xmlns="http://purl.org/dc/elements/1.1/">en</language></metadata>'
    Path("a.xml").write_bytes(
        railml('<ocp id="a" name="Bath"/>', language="").replace(b"<infra", metadata.encode() + b"<infra")
    )
    Path("b.xml").write_bytes(railml(NOTICES, language=""))
    cli("init", "a.xml", "b.xml", "-l", "fr", "--source-language", "de")
    assert re.findall(r"texts? in (\w+)", cli("extract").out) == ["en", "de"]


def test_what_is_excluded_is_not_missed_in_the_catalogs():
    Path("d.xml").write_bytes(railml(f'<ocp id="b" name="Brig"/>{NOTICES}'))
    Path("railml-i18n.toml").write_text('document = "d.xml"\nlanguages = ["fr"]\nexclude = ["ocp"]\n')
    for command in ("extract", "suggest", "export -o fr.csv", "import fr.csv", "check"):
        assert "unused-selector" not in cli(*command.split()).err


@pytest.mark.parametrize(("row", "warnings"), [("SIO,Sitten,Sion", 0), ("MT,Murten,Morat", 1)])
def test_a_list_is_a_mistake_only_if_it_serves_no_document(project, row, warnings):
    Path("timetable.xml").write_bytes(notices(a="Bistro"))
    Path("names.csv").write_text(f"code,de,fr\n{row}\n")
    Path("railml-i18n.toml").write_text(f'memory = ["names.csv"]\n{CONFIGURATION}')
    assert cli("extract").err.count("[unused-memory]") == warnings


def test_the_glossarys_account_is_given_once_for_all_documents(project):
    Path("terms.csv").write_text("de,it\nZug,treno\n")
    Path("railml-i18n.toml").write_text(f'glossary = "terms.csv"\n{CONFIGURATION}')
    cli("export", "-o", "all.xlsx")
    for said in (cli("import", "all.xlsx").err, cli("suggest").err):
        assert (said.count("[unused-glossary]"), "uic_ref" in said) == (1, False)


def test_merge_heads_each_table_with_its_document_and_names_an_edition(project):
    lines = cli("merge", "--edition", "fr").out.splitlines()
    assert [line for line in lines if line.endswith(".xml:")] == ["network.xml:", "timetable.xml:"]
    assert f"{Path('out/network.xml')}: written (edition fr)" in lines


def test_accept_says_that_a_fuzzy_entry_has_to_be_approved_first(project):
    translate({"a/text": "?Train pour Sion"}, folder="po/tt")
    assert "approve it first" in cli("accept", "station", "a/text", "-l", "fr", status=2).err


def test_each_catalog_is_read_once_for_its_stations(monkeypatch):
    for number in range(6):
        Path(f"{number}.xml").write_bytes(railml(f'<ocp id="b" name="Brig" code="BR"/>{NOTICES}'))
        extract(f"{number}.xml", f"po/{number}", languages=["fr"])
        translate({"b/name": "Brigue", "a/text": "Train pour Brigue"}, folder=f"po/{number}")
    tables = (f'[[documents]]\ndocument = "{number}.xml"\ndirectory = "po/{number}"\n' for number in range(6))
    Path("railml-i18n.toml").write_text("".join(tables))
    indexed, real = [], project_stations.names_in
    monkeypatch.setattr(project_stations, "names_in", lambda entries, file: indexed.append(file) or real(entries, file))
    assert Project.load().check().findings == ()
    assert sorted(indexed) == [str(Path(f"po/{number}/fr.po")) for number in range(6)]


def test_where_documents_disagree_each_notice_is_held_to_its_own_station(project):
    translate({"b/name": "Brig-Glis", "a/text": "Train pour Brigue"}, folder="po/tt")
    findings = [(Path(finding.file).parent.name, finding.code) for finding in Project.load().check().findings]
    assert findings == [("net", "station-differs"), ("tt", "station-differs"), ("tt", "station")]


def test_every_command_knows_the_stations_that_the_choice_of_texts_leaves_out():
    Path("d.xml").write_bytes(
        railml('<ocp id="f" name="Frankfurt am Main"/><annotation id="a"><text>Frankfurt am Main</text></annotation>')
    )
    Path("railml-i18n.toml").write_text('document = "d.xml"\nlanguages = ["fr"]\nexclude = ["ocp"]\nchecked = true\n')
    project = Project.load()
    project.extract(), project.export_catalog(None, "fr.csv")
    shutil.copytree("locales", "old")
    fill("fr.csv", {"a/text": "Frankfurt am Main"})
    assert project.import_translations("fr.csv").findings == project.check().findings == ()
    assert [change.error for change in project.diff("old").changes] == [None]
    assert project.merge("d.xml").languages[0].added == 1
