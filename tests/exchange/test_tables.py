"""Workbooks and CSV files as people return them."""

import datetime
import zipfile
from pathlib import Path

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

from railml_i18n import export_catalog, extract, import_translations

from ..support import codes, entries, notices, prepared, railml, refusal, run, snapshot, stations, translations
from .sheets import export, fill, read_csv, write_csv
from .test_contract import MANY, TEXTS

FRENCH = {"a/text": "Arrêt; «été», 5 €", "b/text": "un\ndeux"}


@pytest.fixture
def rows():
    prepared(notices(a="Halt für Łódź", b="Zwei\nZeilen"), {})
    export("fr.csv")
    fill("fr.csv", FRENCH)
    return read_csv("fr.csv")


def write_xlsx(name, rows):
    book = openpyxl.Workbook()
    book.active.append(["Instructions"])
    sheet = book.create_sheet()
    for row in rows:
        sheet.append(row)
    book.save(name)


@pytest.mark.parametrize(("name", "write"), [("back.csv", write_csv), ("back.xlsx", write_xlsx)])
@pytest.mark.parametrize(
    "rearrange",
    [
        lambda rows: [rows[0], [], *reversed(rows[1:]), [""] * 6],
        lambda rows: [["mine", *reversed(row)] for row in rows],
        lambda rows: [["Traductions, décembre"], [], [f" {cell.upper()}" for cell in rows[0]], *rows[1:]],
        lambda rows: [row[:3] for row in rows],
        lambda rows: [*rows, *rows],
    ],
)
def test_rearranged_tables(rows, name, write, rearrange):
    write(name, rearrange(rows))
    assert import_translations(name, language="fr").new == 2
    assert translations() == FRENCH


@pytest.mark.parametrize("delimiter", ",;\t")
@pytest.mark.parametrize("encoding", ["utf-8", "cp1252", "utf-16", "utf-16-be"])
def test_csv_dialects(rows, delimiter, encoding):
    write_csv("back.txt", [[cell.replace("\n", "\r\n") for cell in row] for row in rows], encoding, delimiter=delimiter)
    assert import_translations("back.txt").diagnostics == ()
    assert translations() == FRENCH


def test_a_code_page_that_cannot_be_told_must_be_named():
    prepared(notices(a="Görlitz", b="Dresden"), {}, "cs")
    export_catalog("cs", "cs.csv")
    fill("cs.csv", {"a/text": "Zhořelec", "b/text": "Drážďany 東"})
    write_csv("cs.csv", read_csv("cs.csv"), "cp1250")
    assert "encoding=" in refusal(import_translations, "cs.csv").message
    assert import_translations("cs.csv", encoding="windows-1250").refused == 1
    assert translations("cs") == {"a/text": "Zhořelec", "b/text": ""}


def test_western_text_saved_on_a_chinese_system_is_not_guessed(rows):
    fill("fr.csv", {"a/text": "Arrêt supprimé"})
    write_csv("fr.csv", read_csv("fr.csv"), "gbk")
    assert refusal(import_translations, "fr.csv").code == "encoding"
    import_translations("fr.csv", encoding="gbk")
    assert translations()["a/text"] == "Arrêt supprimé"


def test_bad_rows_are_named_and_the_others_imported(rows):
    stray = ["nope/text", *rows[1][1:]]
    other = ["c/text", "X", "Y", "", rows[1][4].replace("Export: fr", "Export: it"), ""]
    write_csv("fr.csv", [*rows, [*rows[2][:2], "autre", *rows[2][3:]], stray, other, ["d/text", "X", "a\x01"]])
    result = import_translations("fr.csv")
    assert [(each.line, each.code) for each in result.diagnostics] == [
        *[(3, "repeated-key"), (4, "repeated-key")],
        *[(5, "unknown-key"), (6, "wrong-language"), (7, "bad-text")],
    ]
    assert translations() == {"a/text": FRENCH["a/text"], "b/text": ""}


def test_status_and_comments_come_back():
    prepared(notices(a="A", b="B"), {"a/text": "a", "b/text": "?b"})
    export("fr.csv")
    header, first, second = read_csv("fr.csv")
    first[3], first[5], second[3] = "Needs Review", 'sûr?\nmsgid "x"', "translated"
    write_csv("fr.csv", [header, first, second])
    import_translations("fr.csv")
    assert (translations(), entries()["a/text"].tcomment) == ({"a/text": "?a", "b/text": "b"}, 'sûr?\nmsgid "x"')


def test_csv_makes_formulas_harmless_and_notices_what_excel_converted():
    prepared(MANY, TEXTS)
    export("fr.csv")
    assert Path("fr.csv").read_bytes().startswith(b"\xef\xbb\xbfkey,source,translation,status,context,comment\r\n")
    assert not any(cell.startswith(tuple("=+-@")) for row in read_csv("fr.csv") for cell in row)
    fill("fr.csv", {"n1/text": "7", "n2/text": "02. Jan"})
    assert import_translations("fr.csv").refused == 2
    assert translations() == TEXTS


@pytest.mark.parametrize(
    ("source", "value", "expected"),
    [
        ("Gleis sieben", 7, "7"),
        ("007 Express", 7, ""),
        ("Eins bis zwei", datetime.datetime(2026, 1, 2), ""),
        ("Halb zehn", datetime.time(9, 30), ""),
        ("Anderthalb", 1.5, ""),
        ("Wahr", True, ""),
        ("Formel", "=B2", ""),
    ],
)
def test_a_cell_that_is_no_longer_text(source, value, expected):
    prepared(notices(a=source), {})
    export("fr.xlsx")
    book = openpyxl.load_workbook("fr.xlsx")
    book.active["C2"].number_format, book.active["C2"].value = "General", value
    book.save("fr.xlsx")
    result = import_translations("fr.xlsx")
    assert translations() == {"a/text": expected}
    assert [each.line for each in result.diagnostics] == ([] if expected else [2])


def test_the_workbook_is_ready_to_fill_in():
    extract(notices(a="=A", b="B"), languages=["ar"])
    export_catalog("ar", "ar.xlsx")
    sheet = openpyxl.load_workbook("ar.xlsx").active
    assert [cell.value for cell in sheet[1]] == [
        "key",
        "source",
        "translation",
        "status",
        "context",
        "comment",
        "export",
    ]
    assert (sheet.freeze_panes, sheet.auto_filter.ref, sheet.sheet_view.rightToLeft) == ("C2", "A1:G3", True)
    assert {cell.number_format for row in sheet for cell in row} == {"@"}
    assert (sheet["B2"].data_type, sheet["B2"].alignment.readingOrder, sheet["C2"].alignment.readingOrder) == (
        "s",
        1,
        2,
    )
    assert sheet["C2"].fill.fill_type != sheet["B2"].fill.fill_type


def saved_by_libreoffice(name):
    profile = f"-env:UserInstallation={Path('profile').resolve().as_uri()}"
    run("soffice", profile, "--headless", "--convert-to", "xlsx:Calc MS Excel 2007 XML", "--outdir", "back", name)
    return f"back/{name}"


def test_the_workbook_survives_libreoffice():
    prepared(MANY, TEXTS | {"n4/text": "?_x0041_", "n5/text": ""})
    export("fr.xlsx")
    before = snapshot("locales")
    result = import_translations(saved_by_libreoffice("fr.xlsx"))
    assert (result.unchanged, result.empty, result.diagnostics) == (len(TEXTS) - 1, 1, ())
    assert snapshot("locales") == before


@pytest.mark.parametrize(
    ("change", "code"),
    [
        (lambda sheet: b'<!DOCTYPE x [<!ENTITY e "x">]>' + sheet[sheet.index(b"<worksheet") :], "dtd"),
        (lambda sheet: sheet + b" " * 40_000_000, "limit"),
        (lambda sheet: sheet[:-30], "bad-table"),
    ],
)
def test_a_workbook_is_held_to_a_documents_limits(rows, change, code):
    export("fr.xlsx")
    with zipfile.ZipFile("fr.xlsx") as old, zipfile.ZipFile("bad.xlsx", "w", zipfile.ZIP_DEFLATED) as new:
        for member in old.namelist():
            new.writestr(member, change(old.read(member)) if member.endswith("sheet1.xml") else old.read(member))
    assert refusal(import_translations, "bad.xlsx").code == code


@pytest.mark.parametrize(
    ("text", "line"),
    [
        ("a,b\n1,2\n", 1),
        ('key,source,translation\na/text,x,"cut', 2),
        ("key,source,translation\n\na/text,x,un, deux\n", 3),
    ],
)
def test_a_broken_table_is_refused(rows, text, line):
    Path("fr.csv").write_text(text)
    found = refusal(import_translations, "fr.csv")
    assert (found.code, found.line) == ("bad-table", line)


@pytest.mark.parametrize(
    ("status", "expected"), [("", "b"), ("OK", "b"), ("untranslated", "?b"), ("falsch", "?b"), (None, "?b")]
)
def test_only_a_status_that_approves_settles_an_untouched_suggestion(status, expected):
    prepared(notices(a="A"), {"a/text": "?b"})
    export("fr.csv")
    header, row = read_csv("fr.csv")
    header[3], row[3] = ("notes", "") if status is None else ("status", status)
    write_csv("fr.csv", [header, row])
    import_translations("fr.csv")
    assert translations() == {"a/text": expected}


@pytest.mark.parametrize(
    "typed", ["rÃ©servÃ©e", "01. Feb", "2-Jan", "03.04.2026", '"1,00E+05"', "Attention, train", "#NAME?"]
)
def test_what_a_program_has_garbled_is_refused(typed):
    prepared(notices(a="Gleis 1-2"), {})
    export("fr.csv")
    Path("fr.csv").write_bytes(Path("fr.csv").read_bytes().replace(b",,untr", f",{typed},untr".encode()))
    assert import_translations("fr.csv").refused == 1


def test_struck_through_words_are_left_out():
    prepared(notices(a="A"), {})
    export("fr.xlsx")
    book = openpyxl.load_workbook("fr.xlsx")
    book.active["C2"] = CellRichText(
        TextBlock(InlineFont(strike=True), "vieux"), TextBlock(InlineFont(b=True), "ne"), "uf"
    )
    book.save("fr.xlsx")
    import_translations(saved_by_libreoffice("fr.xlsx"))
    assert translations() == {"a/text": "neuf"}


def test_exporting_over_a_file_that_cannot_be_read_keeps_it(rows):
    typed = Path("fr.csv").read_bytes() + b'c/text,C,"a quote is missing'
    Path("fr.csv").write_bytes(typed)
    export("fr.csv")
    assert Path("fr.filled-1.csv").read_bytes() == typed
    Path("empty.csv").touch()
    assert export("empty.csv").diagnostics == ()


@pytest.mark.parametrize(
    "typed",
    [
        *(
            word.encode().decode(page)
            for word in ("Genève", "Zürich")
            for page in ("cp1250", "cp1251", "mac-roman", "cp850", "gbk")
        ),
        *("Москва".encode().decode("cp1251"), "Gen?ve", "Train_x000A_supprimé"),
        *("#¡VALOR!", "#Н/Д", "#BEZUG!", "#N/A", "#####", "Fehler:509"),
    ],
)
def test_damage_is_refused_in_any_code_page_and_language(rows, typed):
    fill("fr.csv", {"a/text": typed})
    assert [(each.line, each.code) for each in import_translations("fr.csv").diagnostics] == [(2, "bad-text")]


@pytest.mark.parametrize("typed", ["PÄŤ MINÚT", "Ні", "Fuß“ à l’été…", "A路", "#RailFan", "Quoi? Voir x.ch/?q=a"])
def test_an_odd_text_is_no_damage(rows, typed):
    fill("fr.csv", {"a/text": typed})
    assert import_translations("fr.csv").new == 2


def changed_in_excel(change, texts=None):
    prepared(notices(a="A", b="B", c="C"), texts or {})
    export("fr.xlsx")
    book = openpyxl.load_workbook("fr.xlsx")
    change(book.active)
    book.save("fr.xlsx")


@pytest.mark.parametrize("columns", ["A", "B", "C", "BC", "CDEFG"])
def test_columns_that_were_sorted_alone_approve_nothing(columns):
    def sort(sheet):
        sheet["C4"] = "typed"
        for column in columns:
            cells = [sheet[f"{column}{number}"] for number in (2, 3, 4)]
            for cell, value in zip(cells, [cell.value for cell in cells[1:] + cells[:1]], strict=True):
                cell.value = value

    changed_in_excel(sort, {"a/text": "a", "b/text": "b"})
    assert "shifted" in codes(import_translations("fr.xlsx").diagnostics)
    assert [text for text in translations().values() if text and text[0] != "?"] == ["a", "b"]


def test_covered_cells_do_not_count_but_filtered_rows_do():
    def change(sheet):
        sheet["C2"], sheet["C3"], sheet["C4"] = "a", "covered", "c"
        sheet.row_dimensions[4].hidden = True
        sheet.merged_cells.add("C2:C3")

    changed_in_excel(change)
    with zipfile.ZipFile("fr.xlsx") as book:
        assert any(b"covered" in book.read(name) for name in book.namelist())
    import_translations("fr.xlsx")
    assert translations() == {"a/text": "a", "b/text": "", "c/text": "c"}


def test_striking_out_an_approved_text_rejects_it():
    def change(sheet):
        sheet["C2"].font = Font(strike=True)
        sheet["C3"] = CellRichText("un ", TextBlock(InlineFont(strike=True), "vieux"), " train")

    changed_in_excel(change, {"a/text": "a"})
    import_translations("fr.xlsx")
    assert translations() == {"a/text": "?a", "b/text": "un train", "c/text": ""}


def test_a_cleared_status_column_approves_nothing():
    changed_in_excel(lambda sheet: [setattr(cell, "value", None) for cell in sheet["D"][1:]], {"a/text": "?a"})
    import_translations("fr.xlsx")
    assert translations()["a/text"] == "?a"


@pytest.mark.parametrize("cell", ["F2", "K2"])
def test_exporting_keeps_a_sheet_with_only_remarks(cell):
    changed_in_excel(lambda sheet: sheet.__setitem__(cell, "une remarque"))
    assert codes(export("fr.xlsx").diagnostics) == ["not-imported"]


@pytest.mark.parametrize("name", ["it.csv", "week 12_it.csv", "Italian.csv", "fr-CH.csv"])
def test_a_file_named_for_another_language_needs_a_word(rows, name):
    extract(notices(a="Halt für Łódź", b="Zwei\nZeilen"), languages=["it", "fr-CH"])
    Path("fr.csv").rename(name)
    assert refusal(import_translations, name).code == "wrong-language"
    assert import_translations(name, language="fr").new == 2


def test_the_workbook_explains_itself_and_guards_the_length():
    extract(stations(("o", "Genf Flughafen", "GEAP")), languages=["fr"], max_length={"ocp": 24})
    export("fr.xlsx")
    sheet, guide = openpyxl.load_workbook(saved_by_libreoffice("fr.xlsx"))
    assert (sheet["E2"].value, sheet["H2"].value) == ("Station GEAP, at most 24 characters", 24)
    assert sheet.column_dimensions["G"].hidden
    assert sheet.row_dimensions[2].height < 20
    (guard,) = (each for each in sheet.data_validations.dataValidation if each.type == "textLength")
    assert (str(guard.sqref), guard.formula1, sheet.page_setup.fitToHeight) == ("C2", "$H2", 0)
    assert (guide.max_row, guide["A1"].value.endswith("from German (de) into French (fr)")) == (6, True)


def test_one_workbook_for_several_languages():
    document = railml('<line id="a" name="Gleis 3"/><line id="b" name="Voie" xml:lang="fr"/>')
    extract(document, languages=["fr", "it-CH"])
    assert export_catalog(["fr", "it-CH"], "all.xlsx").rows == 2
    book = openpyxl.load_workbook("all.xlsx")
    assert [cell.value for cell in book.active[1]][:6] == ["key", "source", "fr", "fr status", "it-CH", "it-CH status"]
    book.active["C2"], book.active["E2"], book.active["E3"], book.active["F3"] = "Voie 3", "Binario 4", "Via", "unsure"
    book.save("all.xlsx")
    assert import_translations("all.xlsx", language="fr").new == 1
    assert codes(export_catalog(["fr", "it-CH"], "all.xlsx").diagnostics) == ["not-imported"]
    result = import_translations("all.filled-1.xlsx")
    assert ([part.new for part in result.parts], result.findings[0].message[:6]) == ([0, 2], "it-CH:")
    assert (translations(), translations("it-CH")) == ({"a/name": "Voie 3"}, {"a/name": "Binario 4", "b/name": "?Via"})
    assert refusal(export_catalog, ["fr", "it-CH"], "all.csv").code == "usage"


def test_a_renamed_status_column_still_doubts_and_a_cell_note_is_reported():
    def change(sheet):
        sheet["D1"], sheet["C2"], sheet["D2"], sheet["C3"], sheet["C4"] = "Statut", "a", "unsure", "b", "\u200b"
        sheet["C3"].comment = openpyxl.comments.Comment("faux", "x")

    changed_in_excel(change)
    result = import_translations("fr.xlsx")
    assert (translations(), result.refused) == ({"a/text": "?a", "b/text": "b", "c/text": ""}, 1)
    assert any("C3" in each.message for each in result.diagnostics)


@pytest.mark.parametrize("status", ["untranslated.", "ｕｎｔｒａｎｓｌａｔｅｄ", "ｔｒａｎｓｌａｔｅｄ。"])
def test_a_status_is_read_with_a_full_stop_or_in_wide_letters(status):
    extract(notices(a="Halt"), "other", languages=["fr"])
    export("other.csv", directory="other")
    header, row = read_csv("other.csv")
    row[2:4] = "Arrêt", status
    write_csv("other.csv", [header, row])
    import_translations("other.csv", "other")
    assert translations(folder="other") == {"a/text": "Arrêt"}
