"""Sheets in which something has slipped. The translations are model-written."""

import random
from pathlib import Path

import openpyxl
import pytest

from railml_i18n import export_catalog, extract, import_translations

from ..support import cli, codes, displayed, notices, stations, translate, translations
from .sheets import read_csv, write_csv

NOTICES = [
    ("Der Lift ist ausser Betrieb", "L'ascenseur est hors service", "L'ascensore è fuori servizio"),
    ("Speisewagen", "Voiture-restaurant", "Carrozza ristorante"),
    ("Abfahrt auf Gleis 7", "Départ sur la voie 7", "Partenza dal binario 7"),
    (
        "Wegen Bauarbeiten verkehren zwischen Visp und Brig Ersatzbusse.",
        "En raison de travaux, des bus de remplacement circulent entre Viège et Brigue.",
        "A causa di lavori circolano autobus sostitutivi tra Visp e Briga.",
    ),
    ("Velos nur mit Reservation", "Vélos uniquement sur réservation", "Biciclette solo con prenotazione"),
    ("Zug fällt aus", "Train supprimé", "Treno soppresso"),
    ("Etwa 15 Minuten Verspätung", "Environ 15 minutes de retard", "Circa 15 minuti di ritardo"),
    ("Familienzone", "Espace familles", "Zona famiglie"),
]
SOURCES, FRENCH, ITALIAN = map(list, zip(*NOTICES, strict=True))
DOCUMENT = notices(**{f"n{number}": source for number, source in enumerate(SOURCES)})


def start(*approved, document=DOCUMENT, languages=("fr",)):
    extract(document, languages=languages)
    translate(dict(zip(translations(), approved, strict=False)))
    extract(document)


def returned(column, cells, name="fr.csv", **options):
    """Export, put these cells into a column from its top, and import."""
    export_catalog("fr", name)
    header, *rows = read_csv(name)
    rows += ([""] * len(header) for _ in cells[len(rows) :])
    for row, cell in zip(rows, cells, strict=False):
        row[header.index(column)] = cell
    write_csv(name, [header, *rows])
    return import_translations(name, **options)


def doubts(result):
    return [diagnostic.message for diagnostic in result.diagnostics if diagnostic.code == "in-doubt"]


SKIPPED = [*FRENCH[:2], *FRENCH[3:], ""]


def test_a_skipped_row_is_named_once_and_a_mended_file_replaces_its_texts():
    start()
    (message,) = doubts(returned("translation", SKIPPED))
    assert "to 8 are in doubt" in message and "one row below" in message and "trust_rows=True" in message
    assert set(displayed(DOCUMENT)) <= set(FRENCH[:2])
    header, *rows = read_csv("fr.csv")
    write_csv("fr.csv", [header, *([*row[:2], text, *row[3:]] for row, text in zip(rows, FRENCH, strict=True))])
    assert import_translations("fr.csv").diagnostics == () and displayed(DOCUMENT) == FRENCH


def test_one_flag_overrides_the_guess_also_afterwards():
    start()
    returned("translation", SKIPPED)
    cli("import", "fr.csv", "--trust-rows")
    assert displayed(DOCUMENT) == SKIPPED[:-1]
    assert doubts(import_translations("fr.csv")) == []


@pytest.mark.parametrize("rows", [1, 2])
def test_texts_that_were_pasted_too_low_replace_no_approved_one(rows):
    start(*(f"Ancien texte {letter}" for letter in "ABCDEFGH"))
    before = displayed(DOCUMENT)
    assert returned("translation", [""] * rows + FRENCH).refused == len(FRENCH)
    assert displayed(DOCUMENT) == before


@pytest.mark.parametrize("seed", range(10))
def test_a_right_sheet_with_gaps_is_not_doubted_in_any_order(seed):
    chance = random.Random(seed)
    order = chance.sample(range(len(NOTICES)), len(NOTICES))
    start(document=notices(**{f"n{number}": SOURCES[number] for number in order}), languages=["fr", "it"])
    typed = [FRENCH[number] if chance.random() < 0.8 else "" for number in order]
    assert doubts(returned("translation", [*typed, "Merci !"])) == []


@pytest.mark.parametrize("others", [["Sitten"], ["Sitten", "Biel"]])
def test_a_fill_down_renames_no_station(others):
    document = stations(*((name.lower(), name, name.upper()) for name in ["Genf", *others]))
    start(document=document)
    assert "filled down" in doubts(returned("translation", ["Genève"] * (len(others) + 1)))[0]
    assert displayed(document) == ["Genève"]


def test_a_fill_down_over_texts_of_one_pattern_is_found():
    document = notices(a="Zug nach Brig", b="Zug nach Genf", c="Zug nach Sitten")
    start(document=document)
    returned("translation", ["Train pour Brigue"] * 3)
    assert displayed(document) == ["Train pour Brigue"]


def test_the_source_column_pasted_over_the_translations_is_refused():
    start(*FRENCH)
    assert "column source" in doubts(returned("translation", SOURCES))[0] and displayed(DOCUMENT) == FRENCH


@pytest.mark.parametrize(("french", "italian", "right"), [(ITALIAN, ITALIAN, ITALIAN), (ITALIAN, FRENCH, [])])
def test_a_column_in_another_language_is_not_approved(french, italian, right):
    pytest.importorskip("gcld3")
    start(languages=["fr", "it"])
    export_catalog(["fr", "it"], "all.xlsx")
    book = openpyxl.load_workbook("all.xlsx")
    for row, *texts in zip(book.active.iter_rows(min_row=2), french, italian, strict=True):
        row[2].value, row[4].value = texts
    book.save("all.xlsx")
    import_translations("all.xlsx")
    assert (displayed(DOCUMENT), displayed(DOCUMENT, "it")) == ([], right)


T, F = "translated", "needs review"


@pytest.mark.parametrize(
    "statuses", [["", T, F, T, F], [F, T, F, ""], [T, T, F, ""], ["", "", T, F, T, F], [T, T, F, T]]
)
def test_a_status_column_that_has_slipped_changes_nothing(statuses):
    document = notices(**{f"n{number}": SOURCES[number] for number in range(4)})
    start(FRENCH[0], "?Faux", FRENCH[2], "?Faux aussi", document=document)
    before = translations()
    assert "statuses" in doubts(returned("status", statuses))[0] and translations() == before


@pytest.mark.parametrize("statuses", [[T, "", T, T], [T, T, F, F], [T, T, T, T, T]])
def test_a_reviewers_statuses_count(statuses):
    document = notices(**{f"n{number}": SOURCES[number] for number in range(4)})
    start(FRENCH[0], f"?{FRENCH[1]}", FRENCH[2], f"?{FRENCH[3]}", document=document)
    assert doubts(returned("status", statuses)) == [] and FRENCH[1] in displayed(document)


NOTHING = ["nan", "NaN", "NULL", "None", "\\N", "#N/A", '"', "〃", "-//-", "idem", "-", "\u200b", "\u2800"]
NOTHING += ["nan\u200b", "\U000e0100", "同上", "Idem.", "[object Object]", "needs review"]


@pytest.mark.parametrize("word", NOTHING)
def test_one_rule_says_what_is_no_translation_in_a_sheet_a_list_and_a_catalog(word):
    document = stations(("o", "Sitten", "SIO"))
    write_csv("list.csv", [["code", "de", "fr"], ["SIO", "Sitten", word]])
    extract(document, languages=["fr"], memory=["list.csv"])
    assert returned("translation", [word]).refused == 1 and translations() == {"o/name": ""}
    translate({"o/name": word})
    assert displayed(document) == []
    Path("d.xml").write_bytes(document)
    assert "[no-translation]" in cli("check", "d.xml", status=1).out
    cli("accept", "no-translation", "o/name", "-l", "fr")
    assert displayed(document) == displayed(document, checked=True) == [word]


@pytest.mark.parametrize(
    ("source", "text"), [("Keine", "None"), ("und", "&amp;"), ("Rollstuhl", "♿"), ("NULL", "NULL")]
)
def test_a_short_translation_may_be_right(source, text):
    document = notices(a=source)
    start(document=document)
    assert returned("translation", [text]).refused == 0 and displayed(document) == [text]


@pytest.mark.parametrize(
    ("text", "code"), [("s-Hertogenbosch", "apostrophe"), ("t Harde", "apostrophe"), ("Den\\nBosch", "line-break")]
)
def test_what_excel_makes_of_typing_is_a_finding(text, code):
    start(document=stations(("o", "Herzogen\nbusch")))
    assert code in codes(returned("translation", [text]).findings)


@pytest.mark.parametrize(
    ("new", "found"),
    [("Störung am Gleis", ["other-text"]), ("Stoerungen am Zug!", ["other-text"]), ("Störung am Zug.", [])],
)
@pytest.mark.parametrize("stays", [True, False])
def test_another_texts_translation_that_is_approved_as_offered_is_a_finding(new, found, stays):
    old = "Zugausfall wegen Störung am Zug"
    start("Train supprimé à cause d'une panne", document=notices(a=old))
    extract(notices(**({"b": old} if stays else {}), a=f"Zugausfall wegen {new}"))
    assert [code for code in codes(returned("status", [T, T][: 1 + stays]).findings) if code == "other-text"] == found


@pytest.mark.parametrize(
    ("document", "approved"),
    [
        (stations(("a", "Basel", "BS"), ("b", "Basel SBB", "BSB")), ["Bâle", "Bâle CFF"]),
        (notices(a="Zug hält in Brig", b="Zug hält nicht in Brig"), ["Arrêt à Brigue", "Sans arrêt à Brigue"]),
    ],
)
def test_a_fill_down_replaces_no_text_whose_source_only_adds_a_word(document, approved):
    start(*approved, document=document)
    assert returned("translation", [approved[0]] * 2).refused == 1 and displayed(document) == approved


def test_texts_that_had_one_translation_may_be_corrected_to_one():
    document = notices(a="Zugausfall", b="Der Zug verkehrt nicht")
    start("Train annulé", "Train annulé", document=document)
    assert doubts(returned("translation", ["Train supprimé"] * 2)) == []


def test_a_block_that_was_pasted_far_below_replaces_no_approved_text():
    start(*FRENCH)
    assert "row 2" in doubts(returned("translation", [*FRENCH[:5], *FRENCH[:2]]))[0] and displayed(DOCUMENT) == FRENCH


@pytest.mark.parametrize("exported", [["fr"], ["fr", "other"]])
@pytest.mark.parametrize(
    ("other", "texts"), [("it", ["Treno soppresso", "Non salire"]), ("zh", ["列车停运", "请勿上车"])]
)
def test_short_texts_of_another_language_are_known_by_its_column_or_catalog(exported, other, texts):
    document = notices(a="Zug fällt aus", b="Nicht einsteigen")
    extract(document, languages=["fr", other])
    translate(dict(zip(translations(), texts, strict=True)), other)
    export_catalog([other if tag == "other" else tag for tag in exported], "all.xlsx")
    book = openpyxl.load_workbook("all.xlsx")
    book.active["C2"], book.active["C3"] = texts
    book.save("all.xlsx")
    assert other in doubts(import_translations("all.xlsx"))[0]
    assert (displayed(document), displayed(document, other)) == ([], texts)


GERMAN_NAMES = "Berlin München Hamburg Köln Frankfurt Stuttgart Dresden Leipzig Hannover Potsdam Rostock Mannheim"
RUSSIAN_NAMES = "Берлин Мюнхен Гамбург Кёльн Франкфурт Штутгарт Дрезден Лейпциг Ганновер Потсдам Росток Мангейм"
CITIES, RUSSIAN = GERMAN_NAMES.split(), RUSSIAN_NAMES.split()


def cities(count=None):
    return stations(*((f"o{number}", city, f"C{number}") for number, city in enumerate(CITIES[:count])))


@pytest.mark.parametrize(
    "names",
    [
        "Берлин Мюнхен Гамбург Кёльн Франкфурт Штутгарт Дрезден Лейпциг Ганновер",
        "ベルリン ミュンヘン ハンブルク ケルン フランクフルト シュトゥットガルト ドレスデン ライプツィヒ ハノーファー",
    ],
)
def test_a_skipped_row_is_found_among_names_in_another_script(names):
    document = cities(9)
    start(document=document)
    assert doubts(returned("translation", names.split(), dry_run=True)) == []
    assert doubts(returned("translation", names.split()[1:], "again.csv")) and displayed(document) == []


@pytest.mark.parametrize(
    "cells",
    [[""] * 3 + RUSSIAN[:9], [""] * 6 + RUSSIAN[:6], RUSSIAN[5:], RUSSIAN[::-1], sorted(RUSSIAN, reverse=True)],
    ids=["three rows too low", "six rows too low", "five rows too high", "reversed", "sorted alone"],
)
def test_texts_far_from_their_rows_are_one_block_in_doubt(cells):
    start(document=cities())
    (message,) = doubts(returned("translation", cells))
    assert "the sources of other rows" in message and displayed(cities()) == []


def test_texts_that_are_alike_are_not_taken_for_each_other():
    sources = [pattern.format(city) for pattern in ["{}", "Zug nach {}", "{} Hbf"] for city in CITIES]
    typed = [pattern.format(city) for pattern in ["{}", "Поезд в {}", "{} Главный"] for city in RUSSIAN]
    start(document=notices(**{f"n{number}": source for number, source in enumerate(sources)}))
    assert doubts(returned("translation", typed)) == []


def test_a_skipped_row_is_found_by_numbers_in_other_digits():
    document = notices(**{f"n{number}": f"Gleis {number}" for number in range(1, 7)})
    start(document=document)
    assert doubts(returned("translation", [f"الرصيف {digit}" for digit in "٢٣٤٥٦"])) and displayed(document) == []
