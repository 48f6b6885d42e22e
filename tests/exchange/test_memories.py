"""Translation memories: TMX, and other catalogs."""

import tracemalloc
from pathlib import Path

import pytest
from translate.storage import tmx

from railml_i18n import export_catalog, extract

from ..support import codes, notices, prepared, refusal, stations, translations


def unit(source, translation, attributes="", language="fr"):
    return (
        f'<tu{attributes}><tuv xml:lang="de"><seg>{source}</seg></tuv>'
        f'<tuv xml:lang="{language}"><seg>{translation}</seg></tuv></tu>\n'
    )


def recalled(*units, source="Bar", language="fr", end="</body></tmx>"):
    Path("m.tmx").write_text(f"<tmx><body>\n{''.join(units)}{end}", "utf-8")
    result = extract(notices(a=source), languages=[language], memory=["m.tmx"])
    return translations(language)["a/text"], result.diagnostics


@pytest.mark.parametrize(
    ("segment", "expected"),
    [
        ("et<ph>&lt;br/&gt;</ph>bar", "?et bar"),
        ("et <ph>&lt;br/&gt;</ph>bar", "?et bar"),
        ("le <ph>{train}</ph> part", "?le {train} part"),
        ("le <bpt>&lt;b&gt;</bpt><hi>bar</hi><ept>&lt;/b&gt;</ept>", "?le bar"),
    ],
)
def test_inline_tags_keep_their_placeholders_and_spaces(segment, expected):
    assert recalled(unit("Bar", segment))[0] == expected


@pytest.mark.parametrize("step", [1, -1])
def test_the_newer_unit_wins(step):
    units = [
        unit("Bar", "ancien", ' changedate="20190101T000000Z"'),
        unit("Bar", "neuf", ' creationdate="20240101T000000Z"'),
    ]
    assert recalled(*units[::step])[0] == "?neuf"


@pytest.mark.parametrize(
    "damaged", [unit("A & B", "x"), unit("A", "&#1;"), unit("A", "x").replace("</seg>", "", 1), "<tu>\n"]
)
def test_a_damaged_unit_costs_only_itself(damaged):
    translation, diagnostics = recalled(damaged, unit("Bar", "bar"))
    assert translation == "?bar"
    assert [diagnostic.line for diagnostic in diagnostics if diagnostic.severity == "warning"] == [2]


def test_a_unit_in_a_comment_is_none_and_a_file_that_is_cut_off_says_so():
    translation, diagnostics = recalled(f"<!-- {unit('Bar', 'faux')} -->", unit("Bar", "bar"), end="<tu><tuv")
    assert (translation, "bad-tmx" in codes(diagnostics)) == ("?bar", True)


def test_tmx_may_declare_no_entities():
    Path("m.tmx").write_text(f'<!DOCTYPE tmx [<!ENTITY a "b">]><tmx><body>{unit("Bar", "&a;")}</body></tmx>')
    assert refusal(extract, notices(a="Bar"), languages=["fr"], memory=["m.tmx"]).line == 1


def test_only_the_units_that_can_serve_are_kept():
    recalled(unit("Bar", "bar"))  # So that imports do not count.
    Path("m.tmx").write_text(f"<tmx><body>{unit('Ein anderer Satz. ' * 100, 'x' * 2000) * 5000}</body></tmx>")
    tracemalloc.start()
    extract(notices(a="Bar"), memory=["m.tmx"])
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < Path("m.tmx").stat().st_size / 3


@pytest.mark.parametrize(("offered", "wanted"), [("fr", "de-CH"), ("zh-CN", "zh-TW"), ("sr", "sr-Latn")])
def test_neither_the_source_nor_another_script_is_a_translation(offered, wanted):
    assert recalled(unit("Bar", "bar", language=offered), language=wanted)[0] == ""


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
    extract(stations(("a", "B"), ("d", "Brig")), languages=["fr"], memory=["fr.po"])
    assert list(translations().values()) == ["", "?Brigue"]


def test_a_unit_is_not_split_at_a_semicolon_and_may_hold_a_question_mark():
    assert recalled(unit("Bar;Bistro", "bar et bistrot"))[0] == ""
    assert recalled(unit("Bar", "Soif ? Bar"))[0] == "?Soif ? Bar"


def test_of_two_units_without_a_date_the_first_is_suggested_and_the_other_is_counted():
    translation, diagnostics = recalled(unit("Bar", "premier"), unit("Bar", "second"))
    assert translation == "?premier"
    (reason,) = (remark.message for remark in diagnostics if remark.code == "left-out")
    assert reason == "fr: 1 unit left out, because another is newer or fits better (at 3)"


def test_the_account_of_our_own_tmx_tells_approved_units_from_suggested_ones():
    prepared(notices(a="Halt", b="Ende", c="Brig"), lambda entry: f"fr {entry.msgid}")
    export_catalog("fr", "own.tmx")
    document = notices(a="Halt", b="Ende").replace(b"</infrastructure>", b'<ocp id="o" name="Brig"/></infrastructure>')
    result = extract(document, "other", languages=["fr"], memory=["own.tmx"])
    assert "fr: 2 approved, 1 suggested, 0 left out" in result.diagnostics[0].message
