"""Single safeguards, each of which keeps a wrong text off a display and is easy to break without noticing."""

import xml.etree.ElementTree as ET

import pytest

from railml_i18n import check, extract, import_translations, merge

from .exchange.sheets import FORMATS, export, fill, mark, read_csv, write_csv
from .support import codes, entries, notices, prepared, railml, stations, translate, translations

LANG = "{http://www.w3.org/XML/1998/namespace}lang"


def test_repeats_that_disagree_approve_no_new_repeat():
    prepared(notices(a="Halt", b="Halt"), {"a/text": "Arrêt", "b/text": "Stop"})
    extract(notices(a="Halt", b="Halt", c="Halt"))
    assert translations()["c/text"].startswith("?")


@pytest.mark.parametrize("name", FORMATS)
def test_an_old_file_does_not_reject_a_newer_correction(name):
    prepared(notices(a="Halt"), {"a/text": "Faux"})
    export(name)
    mark(name, "a/text", "Faux", is_finished=False)
    translate({"a/text": "Arrêt"})
    import_translations(name)
    assert translations() == {"a/text": "Arrêt"}


def test_an_element_that_cannot_be_translated_does_not_inherit_an_editions_language():
    document = railml('<timetable id="t" name="Fahrplan"><infraAttributes id="x" name="Norm"/></timetable>')
    edition = ET.fromstring(merge(prepared(document, {"t/name": "Horaire"}), edition="fr").data)
    assert [
        (element.get("name"), element.get(LANG)) for element in edition.iter() if element.get("id") in ("t", "x")
    ] == [
        ("Horaire", "fr"),
        ("Norm", "de"),
    ]


@pytest.mark.parametrize(
    ("translation", "expected"), [("Du vendredi au lundi", ["weekday"]), ("Du lundi au vendredi", [])]
)
def test_weekdays_that_have_changed_places_are_a_finding(translation, expected):
    prepared(notices(a="Von Montag bis Freitag"), {"a/text": translation})
    assert codes(check().findings) == expected


def test_a_checked_merge_prunes_the_wrong_translation_that_an_earlier_one_wrote():
    merged = merge(prepared(notices(a="Gleis 3"), {"a/text": "Voie 4"})).data
    assert b"Voie 4" in merge(merged, checked=True).data
    assert b"Voie 4" not in merge(merged, checked=True, prune=True).data


def test_a_copy_follows_a_live_translation_before_an_obsolete_one():
    prepared(notices(a="Halt", z="Halt"), {"a/text": "Arrêt", "z/text": "Stop"})
    extract(notices(a="Halt"))
    extract(notices(a="Halt", b="Halt"))
    translate({"a/text": "Halte"})
    extract(notices(a="Halt", b="Halt"))
    assert translations() == {"a/text": "Halte", "b/text": "Halte"}


def test_an_obsolete_translation_comes_back_fuzzy_beside_another_live_one():
    prepared(notices(a="Halt", b="Halt"), {"a/text": "Arrêt", "b/text": "Stop"})
    extract(notices(a="Halt"))
    extract(notices(a="Halt", b="Halt"))
    assert translations() == {"a/text": "Arrêt", "b/text": "?Stop"}


def test_a_translation_in_the_document_that_begins_with_a_line_break_like_its_source_is_approved():
    extract(
        railml('<ocp id="a" name="&#10;Brig"><additionalName name="&#10;Brigue" xml:lang="fr"/></ocp>'),
        languages=["fr"],
    )
    assert translations() == {"a/name": "\nBrigue"}


def test_merge_counts_each_text_that_it_adds_and_an_edition_each_that_it_shows():
    document = prepared(notices(a="Halt", b="Ende"), {"a/text": "Arrêt", "b/text": "Fin"})
    assert merge(document).languages[0].added == 2
    assert merge(document, edition="fr").edition.translated == 2


def test_an_edition_leaves_the_language_of_other_elements_as_it_is():
    document = prepared(railml('<ocp id="a" name="Brig"/>\n<ocp id="b" name="Visp"/>'), {"a/name": "Brigue"})
    assert b'<ocp id="b" name="Visp"/>' in merge(document, edition="fr").data


def test_a_row_for_one_of_two_namesakes_is_not_approved_once_their_ids_have_changed():
    prepared(stations(("a", "Buchs"), ("b", "Buchs")), {})
    export("fr.csv")
    fill("fr.csv", {"a/name": "Buchs-Ville", "b/name": "Buchs-Village"})
    extract(stations(("x", "Buchs"), ("y", "Buchs")))
    import_translations("fr.csv")
    assert translations() == {"x/name": "?Buchs-Ville", "y/name": "?Buchs-Village"}


def test_our_own_translation_memory_approves_each_of_its_texts():
    document = prepared(notices(a="Halt", b="Ende"), {"a/text": "Arrêt", "b/text": "Fin"})
    export("fr.tmx")
    extract(document, "new", languages=["fr"], memory=["fr.tmx"])
    assert translations(folder="new") == {"a/text": "Arrêt", "b/text": "Fin"}


def test_a_sheet_does_not_lose_a_comment_on_a_text_that_has_left():
    prepared(notices(a="Halt", b="Ende"), {"a/text": "Arrêt"})
    export("fr.csv")
    header, *rows = read_csv("fr.csv")
    rows[0][header.index("comment")] = "à vérifier"
    write_csv("fr.csv", [header, *rows])
    extract(notices(b="Ende"))
    import_translations("fr.csv")
    extract(notices(a="Halt", b="Ende"))
    assert entries()["a/text"].tcomment == "à vérifier"


def test_a_name_and_its_description_count_as_two_added_texts():
    document = railml('<ocp id="a" name="Brig" description="Halt"/><ocp id="b" name="Visp"/>')
    prepared(document, {"a/name": "Brigue", "a/description": "Arrêt", "b/name": "Viège"})
    assert merge(document).languages[0].added == 3
