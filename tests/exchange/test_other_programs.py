"""Files as CAT tools and spreadsheet programs return them. The translations are model-written."""

import re
import unicodedata
import zipfile
from pathlib import Path

import openpyxl
import pytest

from railml_i18n import RailmlI18nError, export_catalog, import_translations

from ..support import codes, notices, prepared, translate, translations
from .sheets import export, fill

SOURCE, FRENCH = "Lift defekt", "Ascenseur en panne"
VENDORS = 'xmlns:sdl="http://sdl.com/FileTypes/SdlXliff/1.0" xmlns:mq="MQXliff"'


def from_a_cat_tool(target, unit_attributes=None, source=SOURCE, known=None):
    """Import an XLIFF 1.2 export whose target is this markup, and perhaps whose unit has other attributes."""
    prepared(notices(a=source), {"a/text": known})
    export("fr.xlf")
    text = re.sub("<target.*</target>", target, Path("fr.xlf").read_text("utf-8"), flags=re.DOTALL)
    if unit_attributes:
        text = re.sub("<trans-unit [^>]*", f"<trans-unit {unit_attributes}", text)
    Path("fr.xlf").write_text(text.replace("<xliff ", f"<xliff {VENDORS} "), "utf-8")
    return import_translations("fr.xlf")


@pytest.mark.parametrize(
    ("target", "unit_attributes", "arrives"),
    [
        (f'<target state="signed-off">{FRENCH}</target>', None, FRENCH),
        (f"<target>{FRENCH}</target>", 'id="1" mq:status="ManuallyConfirmed"', FRENCH),
        (f"<target>{FRENCH}</target>", 'id="1" mq:status="MachineTranslated"', f"?{FRENCH}"),
        (f'<target state="needs-l10n">{FRENCH}</target>', None, f"?{FRENCH}"),
        (f'<target state="translated" state-qualifier="rejected-grammar">{FRENCH}</target>', None, f"?{FRENCH}"),
        *(
            (
                f'<target><mrk mtype="seg" mid="1">{FRENCH}</mrk></target><sdl:seg-defs><sdl:seg id="1" conf="{level}"/></sdl:seg-defs>',
                None,
                mark + FRENCH,
            )
            for level, mark in [("Draft", "?"), ("RejectedTranslation", "?"), ("ApprovedTranslation", "")]
        ),
        (
            '<target state="translated">Ascenseur en <mrk mtype="x-mq-tc" mq:tctype="del">service</mrk><mrk mtype="x-mq-tc" mq:tctype="ins">panne</mrk></target>',
            None,
            FRENCH,
        ),
        ('<target state="translated">Ascenseur\n        en panne</target>', 'id="1" resname="a/text"', FRENCH),
    ],
)
def test_only_what_a_cat_tool_calls_finished_is_approved(target, unit_attributes, arrives):
    from_a_cat_tool(target, unit_attributes)
    assert translations() == {"a/text": arrives}


def test_a_tag_in_place_of_a_line_break_never_joins_two_words():
    from_a_cat_tool('<target state="translated">Ascenseur<x id="1"/>en panne</target>', source="Lift\ndefekt")
    assert translations()["a/text"] in ("", "Ascenseur\nen panne")


def test_the_source_in_place_of_an_exported_translation_changes_nothing():
    result = from_a_cat_tool(f'<target state="needs-translation">{SOURCE}</target>', known=FRENCH)
    assert ("conflict" in codes(result.diagnostics), translations()) == (False, {"a/text": FRENCH})


def test_the_source_in_place_of_a_suggestion_counts_once_it_is_ticked():
    target = f'<target state="needs-translation">{SOURCE}</target>'
    from_a_cat_tool(target, 'id="1" resname="a/text" approved="yes"', known=f"?{FRENCH}")
    assert translations() == {"a/text": SOURCE}


@pytest.mark.parametrize(("language", "label", "arrives"), [("no", "nb-NO", "Heis"), ("zh-CN", "zh-TW", "")])
def test_a_tool_may_relabel_a_file_but_not_to_another_script(language, label, arrives):
    prepared(notices(a="Lift"), {}, language)
    export_catalog(language, "out.xlf")
    text = re.sub("<target.*</target>", '<target state="final">Heis</target>', Path("out.xlf").read_text("utf-8"))
    Path("out.xlf").write_text(text.replace(f'target-language="{language}"', f'target-language="{label}"'), "utf-8")
    try:
        import_translations("out.xlf")
    except RailmlI18nError as error:
        assert error.diagnostic.code == "wrong-language"
    assert translations(language) == {"a/text": arrives}


@pytest.fixture
def workbook():
    prepared(notices(a=SOURCE, b="Bistro"), {})
    export("fr.xlsx")
    fill("fr.xlsx", {"b/text": "Bar"})
    return openpyxl.load_workbook("fr.xlsx")


def test_a_hidden_sheet_is_not_read(workbook):
    hidden = workbook.copy_worksheet(workbook.active)
    hidden.sheet_state, hidden["C2"] = "hidden", "Brouillon"
    workbook.save("fr.xlsx")
    import_translations("fr.xlsx")
    assert translations() == {"a/text": "", "b/text": "Bar"}


def test_a_translation_that_is_typed_over_its_source_is_named(workbook):
    workbook.active["B2"] = FRENCH
    workbook.save("fr.xlsx")
    assert [remark.key for remark in import_translations("fr.xlsx").diagnostics] == ["a/text"]
    assert translations() == {"a/text": "", "b/text": "Bar"}


def test_strict_open_xml_is_read(workbook):
    with zipfile.ZipFile("fr.xlsx") as usual, zipfile.ZipFile("strict.xlsx", "w") as strict:
        for name in usual.namelist():
            pattern = rb"schemas\.openxmlformats\.org/(spreadsheetml|officeDocument)/2006/(main|relationships)"
            strict.writestr(name, re.sub(pattern, rb"purl.oclc.org/ooxml/\1/\2", usual.read(name)))
    assert import_translations("strict.xlsx").new == 1


@pytest.mark.parametrize("text", ["Err:502", "#ERROR!", "#NOM?", "Ascenseur_x000d_en panne"])
def test_an_error_value_or_an_escape_is_not_approved(workbook, text):
    fill("fr.xlsx", {"a/text": text})
    import_translations("fr.xlsx")
    assert translations()["a/text"] in ("", "Ascenseur\ren panne", "Ascenseur\nen panne")


def test_typing_into_a_grey_cell_names_the_approved_text_that_it_replaces():
    prepared(notices(a=SOURCE), {}, "it")
    prepared(notices(a=SOURCE), {"a/text": FRENCH})
    export_catalog(["fr", "it"], "all.xlsx", todo=True)
    book = openpyxl.load_workbook("all.xlsx")
    assert any("grey cells" in line for (line,) in book["What to do"].values)
    book.active.cell(2, [cell.value for cell in book.active[1]].index("fr") + 1, "En panne")
    book.save("all.xlsx")
    (warning,) = import_translations("all.xlsx").diagnostics
    assert (warning.severity, warning.code, FRENCH in warning.message) == ("warning", "replaced", True)


def test_a_tools_own_word_for_a_suggestion_that_nobody_touched_rejects_nothing():
    result = from_a_cat_tool(f'<target state="needs-adaptation">{FRENCH}</target>', known=f"?{FRENCH}")
    assert (result.unchanged, result.diagnostics) == (1, ())


def test_a_corrected_suggestion_is_approved_although_the_tool_has_left_approved_at_no():
    from_a_cat_tool("<target>En panne</target>", 'id="1" resname="a/text" approved="no"', known=f"?{FRENCH}")
    assert translations() == {"a/text": "En panne"}


def test_a_suggestion_is_not_confirmed_while_one_of_its_segments_still_waits():
    prepared(notices(a="Eins. Zwei."), {"a/text": "?Un. Deux."})
    export("fr.2.xlf")
    segments = (
        '<segment state="final"><source>Eins. </source><target>Un. </target></segment>'
        '<segment state="initial"><source>Zwei.</source><target>Deux.</target></segment>'
    )
    text = re.sub("<segment.*</segment>", segments, Path("fr.2.xlf").read_text("utf-8"), flags=re.DOTALL)
    Path("fr.2.xlf").write_text(text, "utf-8")
    import_translations("fr.2.xlf")
    assert translations() == {"a/text": "?Un. Deux."}


def test_a_file_saved_with_decomposed_accents_edits_nothing_and_approves_no_suggestion():
    texts = {"a/text": "Arrêt", "b/text": "?Fermé", "c/text": "Dévié"}
    prepared(notices(a="Hält", b="Geschlossen", c="Umgeleitet"), texts)
    export("fr.csv")
    translate({"c/text": "Détourné"})
    Path("fr.csv").write_bytes(unicodedata.normalize("NFD", Path("fr.csv").read_bytes().decode()).encode())
    assert import_translations("fr.csv").unchanged == 3
    assert translations() == texts | {"c/text": "Détourné"}
