"""What a team already has: lists of names, and TMX."""

from pathlib import Path

import openpyxl
import pytest
from translate.storage import tmx

from railml_i18n import check, export_catalog, extract

from ..support import cli, codes, notices, prepared, railml, refusal, stations, translations
from .sheets import write_csv

STATIONS = stations(("a", "Genf", "GE"), ("b", "München Hbf", "MH"), ("c", "Sitten", "SIO"), ("d", "Brig"))
ROWS = [
    ["GE", "Genf", "Genève"],
    ["MH", "Mühlehorn", "Le Moulin"],
    ["XX", "Sitten", " Sion "],
    ["BR", "Brig", "Brigue"],
]


def write_xlsx(name, rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(name)


@pytest.mark.parametrize(
    "header",
    [
        ["Code", "de", "fr-FR"],
        ["code", "German", "Français"],
        ["CODE", "name_de", "Name (FR)"],
        ["Station code", "name", "Bezeichnung FR"],
    ],
)
@pytest.mark.parametrize(
    ("name", "write"),
    [
        ("names.xlsx", write_xlsx),
        ("names.csv", lambda name, rows: write_csv(name, rows, "cp1252", delimiter=";")),
        ("names.txt", lambda name, rows: write_csv(name, rows, "utf-16", delimiter="\t")),
    ],
)
def test_only_the_same_code_and_name_is_approved(header, name, write):
    write(name, [["Official names"], header, *ROWS])
    extract(STATIONS, languages=["fr"], memory=[name])
    assert list(translations().values()) == ["Genève", "?Le Moulin", "?Sion", "?Brigue"]
    assert not extract(STATIONS, memory=[name]).changed


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        *((f"code,de,fr\nGE,Genf,{filler}", "") for filler in ("-", "n/a", "NULL", "TODO", "idem", "?")),
        *((f"code,de,fr,status\nGE,Genf,Genève,{no}", "?Genève") for no in ("rejected", "ja?", "nicht geprüft")),
        *((f"code,de,fr,status\nGE,Genf,Genève,{yes}", "Genève") for yes in ("Approved", "ja", "validé", "Official")),
        ("code,de,fr\nBR,Brig,Brigue\ncode,de,it\nGE,Genf,Ginevra", ""),
        ("code,de,fr\nBR,Brig,Brigue\n\nGerman,Italian,French\nGenf,Ginevra,Genève", "?Genève"),
        ("code,de,fr\nBE,Bex,Bex\nGE,Genf,Genève", "Genève"),
        ("fr,code,de,fr\n1,GE,Genf,Genève", "Genève"),
        ("code,de-CH,French (Switzerland)\nGE,Genf,Genève", "?Genève"),
    ],
)
def test_a_list_approves_only_what_it_gives_as_a_final_name_in_the_language(table, expected):
    Path("names.csv").write_text(table, "utf-8")
    extract(STATIONS, languages=["fr"], memory=["names.csv"])
    assert translations()["a/name"] == expected


def test_a_line_break_in_tmx_parts_its_words():
    unit = '<tuv xml:lang="de"><seg>Bar</seg></tuv><tuv xml:lang="fr"><seg>et<ph>&lt;br/&gt;</ph>bar</seg></tuv>'
    Path("m.tmx").write_text(f"<tmx><body><tu>{unit}</tu></body></tmx>")
    extract(notices(a="Bar"), languages=["fr"], memory=["m.tmx"])
    assert translations() == {"a/text": "?et bar"}


def test_a_designators_entry_is_a_code_and_damage_is_left_out():
    point = '<operationalPoint id="{0}"><name name="{0}" language="de"/><designator register="R" entry="{1}"/></operationalPoint>'
    write_csv("names.csv", [["code", "de", "fr"], ["GE", "Genf", "Genève"], ["ZH", "Zürich", "ZÃ¼rich"]])
    result = extract(
        railml(point.format("Genf", "GE") + point.format("Zürich", "ZH"), "3.2"), languages=["fr"], memory=["names.csv"]
    )
    assert (list(translations().values()), [each.line for each in result.diagnostics]) == (["Genève", ""], [3])


def test_a_list_without_languages_is_refused_and_one_of_others_is_reported():
    write_csv("names.csv", [["code", "name"], ["GE", "Genf"]])
    assert refusal(extract, STATIONS, languages=["fr"], memory=["names.csv"]).code == "bad-table"
    write_csv("names.csv", [["de", "it"], ["Genf", "Ginevra"]])
    assert codes(extract(STATIONS, languages=["fr"], memory=["names.csv"]).diagnostics) == ["unused-memory"]


def test_a_glossary_may_be_a_list():
    prepared(notices(a="Ab Gleis A", b="Am Gleis B"), {"a/text": "Du quai A", "b/text": "Sur le rail B"})
    write_csv("terms.csv", [["German", "French"], ["Gleis", "voie"], ["Gleis", "quai"]])
    assert [each.key for each in check(glossary="terms.csv").findings] == ["b/text"]
    Path("railml-i18n.toml").write_text('glossary = "terms.csv"\n')
    assert "[glossary]" in cli("check").out


def test_tmx_has_the_approved_pairs_and_comes_back_approved():
    document = notices(a="A &amp; B\nC", b="A &amp; B\nC", c="Zweifel", d="Leer")
    prepared(document, {"a/text": "a <b>", "b/text": "a <b>", "c/text": "?doute"})
    assert (export_catalog("fr", "fr.tmx").rows, export_catalog("fr", "fr.tmx").diagnostics) == (1, ())
    assert [(unit.source, unit.target) for unit in tmx.tmxfile.parsefile("fr.tmx").units] == [("A & B\nC", "a <b>")]
    extract(document, "fresh", languages=["fr"], memory=["fr.tmx"])
    assert list(translations("fr", "fresh").values()) == ["a <b>", "a <b>", "", ""]


def test_another_tools_tmx_gives_suggestions():
    store = tmx.tmxfile()
    store.addtranslation("Speisewagen", "de-DE", "Voiture-restaurant", "fr-FR")
    store.savefile("other.tmx")
    assert b"DOCTYPE" in Path("other.tmx").read_bytes()
    extract(notices(a="Speisewagen"), languages=["fr"], memory=["other.tmx"])
    assert translations() == {"a/text": "?Voiture-restaurant"}
    assert codes(export_catalog("fr", "other.tmx").diagnostics) == ["not-imported"]


def test_a_po_file_without_a_header_may_begin_with_a_suggestion():
    entry = 'msgctxt "{}"\nmsgid "{}"\nmsgstr "{}"\n'.format
    Path("fr.po").write_text(f'#, fuzzy\n#| msgid "A"\n{entry("a", "B", "C")}\n{entry("b", "Brig", "Brigue")}')
    extract(STATIONS, languages=["fr"], memory=["fr.po"])
    assert list(translations().values()) == ["", "", "", "?Brigue"]
