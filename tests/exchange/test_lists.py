"""Lists of station names, as they are published. All names in other languages here are model-written."""

import datetime
from pathlib import Path

import openpyxl
import pytest
from openpyxl.styles import Font

from railml_i18n import extract

from ..support import cli, codes, entries, notices, railml, refusal, stations, translations
from .sheets import replace_in_zip, write_csv, write_xlsx

STATIONS = stations(("a", "Genf", "GE"), ("b", "München Hbf", "MH"), ("c", "Sitten", "SIO"), ("d", "Brig"))
ROWS = [
    ["GE", "Genf", "Genève"],
    ["MH", "Mühlehorn", "Le Moulin"],
    ["XX", "Sitten", " Sion "],
    ["BR", "Brig", "Brigue"],
]


def extracted(table, document=STATIONS):
    Path("names.csv").write_text(table, "utf-8")
    return extract(document, languages=["fr"], memory=["names.csv"])


def messages(result, code):
    return [diagnostic.message for diagnostic in result.diagnostics if diagnostic.code == code]


@pytest.mark.parametrize(
    "header",
    [
        ["Code", "de", "fr-FR"],
        ["code", "German", "Français"],
        ["CODE", "name_de", "Name (FR)"],
        ["Station code", "name", "Bezeichnung FR"],
        ["uic_ref", "name", "name:fr"],
        ["stop_id", "stop_name", "alternative-fr"],
        ["station_cd", "station_name", "French Name"],
    ],
)
@pytest.mark.parametrize(
    ("name", "write"),
    [
        ("names.xlsx", write_xlsx),
        ("names.csv", lambda name, rows: write_csv(name, rows, "cp1252", delimiter=";")),
        ("names.txt", lambda name, rows: write_csv(name, rows, "utf-16", delimiter="\t")),
        ("renamed.po", write_csv),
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
        *((f"code,de,fr\nGE,Genf,{filler}", "") for filler in ("-", "n/a", "NULL", "TODO", "idem", "?", "x")),
        *((f"code,de,fr,status\nGE,Genf,Genève,{no}", "?Genève") for no in ("rejected", "ja?", "nicht geprüft")),
        *(
            (f"code,de,fr,status\nGE,Genf,Genève,{yes}", "Genève")
            for yes in ("Approved", "ja", "validé", "Official.", "ｏｋ")
        ),
        ("code,de,fr,status\nGE,Genf,Genève,deprecated", ""),
        ("code,de,fr\nBR,Brig,Brigue\ncode,de,it\nGE,Genf,Ginevra", ""),
        ("code,de,fr\nBR,Brig,Brigue\n\nGerman,Italian,French\nGenf,Ginevra,Genève", "?Genève"),
        ("code,de,fr\nBE,Bex,Bex\nGE,Genf,Genève", "Genève"),
        ("code,de,fr,canton,country\nFR,Freiburg,Fribourg,FR,de\nGE,Genf,Genève,GE,it", "Genève"),
        ("fr,code,de,fr\n1,GE,Genf,Genève", "Genève"),
        ("code,de-CH,French (Switzerland)\nGE,Genf,Genève", "?Genève"),
        ("code,name,info:fr\nGE,Genf,Suisse", ""),
        ("code,name,name:fr\nGE,Genf;Genf Cornavin,Genève", "Genève"),
        ("code,name,name:fr\nGE,Genf,Genève;Cornavin", "?Genève"),
        # A lost letter, an invisible one, a short row, a bare code and a title.
        ("code,de,fr\nGE,Genf,Genèv?\n", ""),
        ("code,de,fr\nGE,Genf,\u200bGenève\n", "Genève"),
        ("code,de,fr\nGE,Genf\n", ""),
        ("code,fr\nGE,Genève\n", "?Genève"),
        ("Stations,fr\ncode,de,fr\nGE,Genf,Genève\n", "Genève"),
        # An empty cell, a status for each language, and rows that only look like a header.
        ("code,it,de,fr\nGE,,Genf,Genève\n", "Genève"),
        ("code,de,fr,status fr,status it\nGE,Genf,Genève,draft,approved\n", "?Genève"),
        ("code,de,fr,status fr,status it\nGE,Genf,Genève,approved,draft\n", "Genève"),
        ("code,de,fr\nDE,de,de\nGE,Genf,Genève\n", "Genève"),
        ("code,de,fr\nXX,Ort,fr\nGE,Genf,Genève\n", "Genève"),
        ("code,de,fr\nGE,Genf,Genève\nde,it\nBrig,Briga\ncode,de,fr\n", "Genève"),
        ("code,de,fr\nGE,Genf,Genève\nname,German,French\nBrig,Brig,Brigue\n", "Genève"),
        ("Stations\nfr\ncode,de,fr\nGE,Genf,Genève\n", "Genève"),
        # A forbidden name, an unknown code, another station's code, and the best of several.
        ("code,de,fr,status fr\nGE,Genf,Genève,deprecated\n", ""),
        ("code,fr\nXX,Ailleurs\n", ""),
        ("code,de,fr\nSIO,Genf,Genève\n", "?Genève"),
        ("code,de,fr\nGE,Genf,Genève;Cornavin;Gare\n", "?Genève"),
        ("code,de,fr,status\nXX,Genf,Ailleurs,draft\nGE,Genf,Genève,draft\n", "?Genève"),
    ],
)
def test_a_list_approves_only_what_it_gives_as_a_final_name_in_the_language(table, expected):
    extracted(table)
    assert translations()["a/name"] == expected


def test_a_designators_entry_is_a_code_and_damage_is_left_out():
    point = '<operationalPoint id="{0}"><name name="{0}" language="de"/><designator register="R" entry="{1}"/></operationalPoint>'
    document = railml(point.format("Genf", "GE") + point.format("Zürich", "ZH"), "3.2")
    result = extracted("code,de,fr\nGE,Genf,Genève\nZH,Zürich,ZÃ¼rich\n", document)
    assert list(translations().values()) == ["Genève", ""]
    assert [diagnostic.line for diagnostic in result.diagnostics if diagnostic.code == "bad-text"] == [3]


def test_the_account_names_the_columns_and_counts_every_row():
    result = extracted("uic_ref,name,name:fr\nGE,Genf,Genève\nXX,Sitten,Sion\nZH,Zürich,Zurich\nBR,Brig,\n")
    assert messages(result, "memory") == [
        '4 rows (code from "uic_ref", source from "name", fr from "name:fr"); fr: 1 approved, 1 suggested, 2 left out'
    ]
    assert sorted(messages(result, "left-out")) == [
        "fr: 1 row left out, because the document has no such text (at 4)",
        "fr: 1 row left out, because there is no text in fr (at 5)",
    ]


def test_the_reasons_are_printed_only_with_verbose():
    Path("doc.xml").write_bytes(STATIONS)
    write_csv("names.csv", [["code", "de", "fr"], ROWS[0], ["ZH", "Zürich", "Zurich"]])
    command = ("extract", "doc.xml", "-l", "fr", "--memory", "names.csv")
    assert ("[left-out]" in cli(*command).err, "[left-out]" in cli(*command, "-v").err) == (False, True)


@pytest.mark.parametrize(
    ("table", "reason"),
    [
        ("de,fr\nGenf,Genève", "the list has no code column"),
        ("code,de,fr\nXX,Genf,Genève", "the list has this name under the code XX"),
        ("code,de,fr\nGE,Genf Cornavin,Genève", 'the list calls this code "Genf Cornavin"'),
        ('code,de,fr\nGE,"Genf\nCornavin (CFF)",Genève', 'the list calls this code "Genf Cornavin CFF"'),
        ("code,de,fr-CA\nGE,Genf,Genève", "it was made for fr-CA"),
        ("code,de,fr,status\nGE,Genf,Genève,draft", 'its status in the list is "draft"'),
    ],
)
def test_a_suggestion_says_why_it_is_not_approved(table, reason):
    extracted(table)
    assert reason in entries()["a/name"].comment


@pytest.mark.parametrize("table", ["Kürzel;Ort;Welsch-Name\nGE;Genf;Genève", "de,it\nGenf,Ginevra"])
def test_a_list_that_gives_nothing_is_a_warning_with_its_headings(table):
    (warning,) = [diagnostic for diagnostic in extracted(table).diagnostics if diagnostic.severity == "warning"]
    assert warning.code == "unused-memory"
    assert f'"{table[:2]}' in warning.message
    assert "columns" in warning.message


@pytest.mark.parametrize(
    "columns", [{"code": "역코드", "de": "역명", "French": "불어"}, {"code": 1, "source": 2, "fr": 3}]
)
def test_the_user_names_the_columns_and_the_encoding(columns):
    Path("names.csv").write_text("역코드,역명,불어\nSIO,Sitten,Sion\n", "cp949")
    extract(
        STATIONS,
        languages=["fr"],
        memory=["names.csv"],
        lists={"./names.csv": {"encoding": "cp949", "columns": columns}},
    )
    assert translations()["c/name"] == "Sion"


def test_a_named_heading_that_is_missing_is_refused():
    write_csv("names.csv", [["code", "de", "fr"], *ROWS])
    lists = {"names.csv": {"columns": {"fr": "nom"}}}
    error = refusal(extract, STATIONS, languages=["fr"], memory=["names.csv"], lists=lists)
    assert (error.code, error.file, error.line) == ("bad-table", "names.csv", 1)
    assert '("nom"); the first row has "code", "de", "fr"' in error.message


def test_the_configuration_describes_a_list_and_names_the_line_of_a_mistake():
    Path("doc.xml").write_bytes(STATIONS)
    write_csv("names.csv", [["a", "b", "c"], *ROWS])
    configuration = 'memory = ["names.csv"]\n[lists."names.csv"]\ncolumns = { code = "a", de = "b", fr = "c" }\n'
    Path("railml-i18n.toml").write_text(configuration)
    cli("extract", "doc.xml", "-l", "fr")
    assert translations()["a/name"] == "Genève"
    Path("railml-i18n.toml").write_text(configuration.replace("columns", "colums"))
    assert 'railml-i18n.toml:2: error: lists: unknown key "colums"' in cli("extract", "doc.xml", status=2).err


def test_a_code_page_must_fit_the_language_of_each_column():
    document, table = stations(("a", "Danzig", "GD")), "code;de;fr;pl\nGD;Danzig;Dantzig;Gdańsk\n"
    Path("names.csv").write_text(table, "cp1250")
    error = refusal(extract, document, languages=["fr", "pl"], memory=["names.csv"])
    assert (error.code, error.line, 'encoding = "windows-1250"' in error.message) == ("encoding", 2, True)
    extract(document, languages=["pl"], memory=["names.csv"], lists={"names.csv": {"encoding": "windows-1250"}})
    assert translations("pl") == {"a/name": "Gdańsk"}


@pytest.mark.parametrize(
    ("own_codes", "listed", "expected"),
    [
        (["0085"], ["85"], "Genève"),
        (["85"], ["85.0"], "Genève"),
        (["0085", "085"], ["85"], "?Genève"),
        (["0085"], ["85", "085"], "?Genève"),
        (["085", "85"], ["085"], "Genève"),
    ],
)
def test_a_code_may_have_been_a_number_unless_that_is_ambiguous(own_codes, listed, expected):
    document = stations(*zip("ab", ("Genf", "Sitten"), own_codes, strict=False))
    rows = zip(listed, ("Genf,Genève", "Brig,Brigue"), strict=False)
    extracted("code,de,fr\n" + "\n".join(map(",".join, rows)), document)
    assert translations()["a/name"] == expected


def test_a_list_revives_no_skipped_code_and_offers_no_full_name_for_an_abbreviation():
    document = stations(("a", "OP_12", "GE"), ("b", "SIO", "SIO"))
    write_csv("names.csv", [["code", "de", "fr"], ROWS[0], ["SIO", "Sitten", "Sion"]])
    extract(document, languages=["fr"], memory=["names.csv"], skip_codes=True)
    assert translations() == {"b/name": ""}


def test_a_formula_counts_with_its_stored_result():
    write_xlsx("names.xlsx", [["code", "de", "fr"], ["GE", "Genf", "=Z1"], ["SIO", "Sitten", "=Z2"]])
    with_result = b'<c r="C2" t="str"><f>Z1</f><v>Gen\xc3\xa8ve</v></c>'
    replace_in_zip("names.xlsx", "xl/worksheets/sheet1.xml", rb'<c r="C2".*?</c>', with_result)
    extract(STATIONS, languages=["fr"], memory=["names.xlsx"])
    assert (translations()["a/name"], translations()["c/name"]) == ("Genève", "")


def test_a_name_that_is_struck_out_is_not_used():
    write_xlsx("names.xlsx", [["code", "de", "fr"], ROWS[0], ["SIO", "Sitten", "Sion"]])
    book = openpyxl.load_workbook("names.xlsx")
    book.active["C2"].font = Font(strike=True)
    book.save("names.xlsx")
    extract(STATIONS, languages=["fr"], memory=["names.xlsx"])
    assert (translations()["a/name"], translations()["c/name"]) == ("", "Sion")


@pytest.mark.parametrize(
    ("part", "pattern", "replacement"),
    [
        (
            "xl/workbook.xml",
            rb"</sheets>",
            b'<sheet xmlns:r="http://schemas.openxmlformats.org/officeDocument/2006/relationships" name="Macro" sheetId="9" r:id=""/></sheets>',
        ),
        ("xl/worksheets/sheet1.xml", rb'<c r="C2"', b'<c s="" r="C2"'),
    ],
)
def test_what_excel_leaves_empty_is_no_damage(part, pattern, replacement):
    write_xlsx("names.xlsx", [["code", "de", "fr"], *ROWS])
    replace_in_zip("names.xlsx", part, pattern, replacement)
    extract(STATIONS, languages=["fr"], memory=["names.xlsx"])
    assert translations()["a/name"] == "Genève"


@pytest.mark.parametrize(
    "content", [b'{"Genf": "Gen", "Sitten": "Sion"}', b"%PDF-1.7\n1,2", b"<html><p>Genf</p></html>"]
)
def test_an_unknown_format_is_called_that(content):
    Path("names.po").write_bytes(content)
    assert codes([refusal(extract, STATIONS, languages=["fr"], memory=["names.po"])]) == ["unknown-format"]


def test_a_row_with_more_cells_than_headings_gives_no_name():
    extracted("code,de,fr\nGE,Genf,Genève\nSIO,Sitten,Sion, Valais\n")
    assert (translations()["a/name"], translations()["c/name"]) == ("Genève", "")


def test_a_second_header_of_two_columns_changes_the_languages():
    extracted("de,fr\nGenf,Genève\nde,it\nBrig,Briga\n")
    assert (translations()["a/name"], translations()["d/name"]) == ("?Genève", "")


def test_the_plain_name_translates_a_text_in_a_second_source_language():
    document = railml(
        '<ocp id="a" name="Brig"/><ocp id="b" name="Visp"/><ocp id="c" name="Sion" code="SIO" xml:lang="fr"/>'
    )
    Path("names.csv").write_text("code,name,name:fr\nSIO,Sitten,Sion\n", "utf-8")
    extract(document, languages=["de"], memory=["names.csv"])
    assert translations("de")["c/name"] == "Sitten"


def test_a_turkish_list_is_not_read_as_western():
    Path("names.csv").write_bytes("code,de,tr\nIZ,Smyrna,İzmir\n".encode("cp1254"))
    error = refusal(extract, stations(("a", "Smyrna", "IZ")), languages=["tr"], memory=["names.csv"])
    assert "encoding" in error.message


def test_the_first_of_several_names_in_a_cell_is_only_suggested():
    extracted("code,de,fr\nGE,Genf,Genève; Genève-Cornavin\n")
    assert translations()["a/name"] == "?Genève"


def test_a_name_matches_in_either_unicode_form():
    extracted("code,de,fr\nMH,Mu\u0308nchen Hbf,Munich\n")
    assert translations()["b/name"] == "Munich"


@pytest.mark.parametrize(
    ("file", "languages", "french"),
    [("names.csv", ["fr"], "Genève"), ("names_de-fr.csv", ["fr", "it"], "Genève"), ("names.csv", ["fr", "it"], "")],
)
def test_a_column_of_translations_has_the_language_of_the_files_name_or_of_the_only_catalog(file, languages, french):
    Path(file).write_text("code,name,translation\nGE,Genf,Genève\n", "utf-8")
    extract(STATIONS, languages=languages, memory=[file])
    assert [translations(language)["a/name"] for language in languages] == [french, ""][: len(languages)]


def test_a_date_in_a_workbook_is_no_name_but_a_number_is_a_code():
    write_xlsx("names.xlsx", [["code", "de", "fr"], [7, "Genf", "Genève"], [8, "Mai", datetime.date(2026, 5, 1)]])
    extract(stations(("a", "Genf", "7"), ("b", "Mai", "8")), languages=["fr"], memory=["names.xlsx"])
    assert translations() == {"a/name": "Genève", "b/name": ""}


def test_a_list_that_gives_a_station_two_names_approves_neither():
    extracted("code,de,fr\nGE,Genf,Genève\nGE,Genf,Cornavin\n")
    assert translations()["a/name"] == "?Genève"


def test_the_most_similar_row_is_suggested_for_a_text_that_no_row_has():
    rows = [
        "Ersatzbus ab 9 Uhr 30,Bus dès 9 h 30",
        "Ersatzbus ab 21 Uhr,Bus dès 21 h",
        "Ersatzbus ab 10 Uhr,Bus dès 10 h",
    ]
    result = extracted("\n".join(["de,fr", *rows]), notices(a="Ersatzbus ab 22 Uhr"))
    entry = entries()["a/text"]
    assert (entry.fuzzy, entry.msgstr, entry.previous_msgid) == (True, "Bus dès 21 h", "Ersatzbus ab 21 Uhr")
    assert "0 approved, 1 suggested, 2 left out" in messages(result, "memory")[0]


def test_a_list_approves_no_notice():
    extracted("code,de,fr\nA,Bistro,Bar\n", notices(a="Bistro"))
    assert "suggested, a list approves only the names of stations" in entries()["a/text"].comment


@pytest.mark.parametrize(
    "short_name", ['<additionalName name="MHBF"/>', '<additionalName name="Mchn" type="trafficName"/>']
)
def test_a_short_name_is_not_offered_the_full_one(short_name):
    extracted(
        "code,de,fr\nMH,München Hauptbahnhof,Munich\n",
        railml(f'<ocp id="a" code="MH" name="München">{short_name}</ocp>'),
    )
    assert list(translations().values()) == ["?Munich", ""]


def test_the_plain_name_goes_before_the_official_one_and_a_header_may_start_with_other_columns():
    extracted("lat,lon,code,de,official_name:fr,name:fr\n46,6,GE,Genf,Gare de Genève,Genève\n")
    assert translations()["a/name"] == "Genève"


def test_a_row_with_a_cell_too_many_is_named_with_its_file_and_line():
    (warning,) = (
        found for found in extracted("code,de,fr\nGE,Genf,Genève,gare\n").diagnostics if found.code == "bad-text"
    )
    assert (warning.file, warning.line) == ("names.csv", 2)


def test_a_second_header_may_repeat_the_headings_that_the_user_has_named():
    write_csv("names.csv", [["a", "b", "c"], ROWS[0], ["a", "b", "c"], ["SIO", "Sitten", "Sion"]])
    lists = {"names.csv": {"columns": {"code": "a", "de": "b", "fr": "c"}}}
    result = extract(STATIONS, languages=["fr"], memory=["names.csv"], lists=lists)
    assert messages(result, "memory")[0].startswith("2 rows")


@pytest.mark.parametrize(
    ("file", "languages", "guess"),
    [
        ("names.csv", ["fr"], "taken as fr, the only language of the catalogs"),
        ("names_fr_and_it.csv", ["fr", "it"], "taken as fr, as the file's name says"),
        ("de-CH.csv", ["de-CH", "it"], "taken as de-CH, as the file's name says"),
    ],
)
def test_the_account_says_how_the_language_of_the_translations_was_guessed(file, languages, guess):
    Path(file).write_text("code,name,translation\nGE,Genf,Genève\n", "utf-8")
    assert guess in messages(extract(STATIONS, languages=languages, memory=[file]), "memory")[0]


def test_the_account_numbers_columns_from_one_and_omits_a_language_without_a_catalog():
    write_csv("names.csv", [["GE", "Genf", "Genève", "Ginevra"]])
    lists = {"names.csv": {"columns": {"code": 1, "de": 2, "fr": 3, "it": 4}}}
    (account,) = messages(extract(STATIONS, languages=["fr"], memory=["names.csv"], lists=lists), "memory")
    assert "(code from column 1, de from column 2, fr from column 3)" in account


def test_an_empty_list_is_a_warning():
    assert codes(extracted("").diagnostics) == ["unused-memory"]


def test_a_hidden_sheet_of_a_list_is_named_and_not_read():
    write_xlsx("names.xlsx", [["code", "de", "fr"], ROWS[0]])
    book = openpyxl.load_workbook("names.xlsx")
    book.create_sheet("Notes")
    book.worksheets[0].sheet_state, book.active = "hidden", 1
    book.save("names.xlsx")
    result = extract(STATIONS, languages=["fr"], memory=["names.xlsx"])
    assert ("not-read" in codes(result.diagnostics), translations()["a/name"]) == (True, "")


def test_a_code_with_a_decimal_point_may_be_a_number_in_a_workbook():
    write_xlsx("names.xlsx", [["code", "de", "fr"], [7.5, "Genf", "Genève"]])
    extract(stations(("a", "Genf", "7.5")), languages=["fr"], memory=["names.xlsx"])
    assert translations() == {"a/name": "Genève"}


def test_a_line_break_in_a_cell_is_a_line_feed():
    Path("names.csv").write_bytes(b'de,fr\r\nBistro,"Bar\r\nouvert"\r\n')
    extract(notices(a="Bistro"), languages=["fr"], memory=["names.csv"])
    assert translations() == {"a/text": "?Bar\nouvert"}


@pytest.mark.parametrize(("name", "code"), [("Gecor", "GECOR"), ("GECOR", "GE")])
def test_a_name_that_is_the_code_or_initials_is_not_offered_the_full_name(name, code):
    extracted(f"code,de,fr\n{code},Genf,Genève\n", stations(("a", name, code)))
    assert translations() == {"a/name": ""}


def test_a_notice_keeps_its_semicolon():
    extracted('de,fr\n"Halt; Ende","Arrêt ; fin"\n', notices(a="Halt; Ende"))
    assert translations() == {"a/text": "?Arrêt ; fin"}


@pytest.mark.parametrize(("language", "table"), [("it", "code,name,name:fr"), ("de", "code,name,name:en")])
def test_the_plain_name_is_a_translation_only_into_the_main_language_and_of_the_texts_own(language, table):
    document = railml(
        '<ocp id="a" name="Brig"/><ocp id="b" name="Visp"/><ocp id="c" name="Sion" code="SIO" xml:lang="fr"/>'
    )
    Path("names.csv").write_text(f"{table}\nSIO,Sitten,Sion\n", "utf-8")
    extract(document, languages=[language], memory=["names.csv"])
    assert translations(language)["c/name"] == ""


def test_a_damaged_name_and_a_damaged_row_are_named():
    result = extracted("code,de,fr\nGE,Genf,GenÃ¨ve\nSIO,Sitten,Sion,gare\n")
    warning = next(found for found in result.diagnostics if (found.code, found.line) == ("bad-text", 2))
    assert (warning.severity, warning.file) == ("warning", "names.csv")
    assert warning.message.startswith("not used: ")
    assert sorted(messages(result, "left-out")) == [
        "fr: 1 row left out, because it is damaged (at 3)",
        "fr: 1 row left out, because its text is damaged (at 2)",
    ]


def test_a_station_without_a_code_says_that_it_cannot_be_found():
    extracted("code,de,fr\nBR,Brig,Brigue\n")
    assert "the station has no code to find in the list" in entries()["d/name"].comment


def test_a_list_has_nothing_for_the_documents_only_language():
    Path("names.csv").write_text("code,de,fr\nGE,Genf,Genève\n", "utf-8")
    result = extract(STATIONS, languages=["de"], memory=["names.csv"])
    assert messages(result, "left-out") == ["de: 1 row left out, because the document has no such text (at 2)"]
