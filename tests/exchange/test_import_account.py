"""What `import` does with each kind of row, and what it says about it: counts, severities, codes, rows and keys."""

import re
from pathlib import Path

import openpyxl
import pytest
from openpyxl.styles import Font

from railml_i18n import extract, import_translations

from ..support import entries, notices, prepared, railml, stations, translate, translations
from .sheets import counts, export, fill, mark, read_csv, said, set_status, write_csv


def test_a_file_with_nothing_filled_in_says_where_translations_belong():
    prepared(notices(a="Halt"), {})
    export("fr.csv")
    result = import_translations("fr.csv")
    assert (counts(result), said(result.diagnostics)) == ({"empty": 1}, [("note", "nothing-filled", None, None)])
    assert "the column headed translation" in result.diagnostics[0].message


def test_a_row_that_is_there_twice_counts_as_unchanged():
    prepared(notices(a="Halt"), {})
    export("fr.csv")
    fill("fr.csv", {"a/text": "Arrêt"})
    header, row = read_csv("fr.csv")
    write_csv("fr.csv", [header, row, row])
    assert counts(import_translations("fr.csv")) == {"new": 1, "unchanged": 1}


def test_an_emptied_cell_erases_nothing_and_says_so():
    prepared(notices(a="Halt", b="Ende"), {"a/text": "Arrêt", "b/text": "Fin"})
    export("fr.csv")
    fill("fr.csv", {"a/text": ""})
    result = import_translations("fr.csv")
    assert translations()["a/text"] == "Arrêt"
    assert said(result.diagnostics) == [("note", "kept", 2, "a/text")]


def test_a_row_that_was_not_edited_leaves_a_newer_translation_and_says_so():
    prepared(notices(a="Halt"), {"a/text": "Arrêt"})
    export("fr.csv")
    translate({"a/text": "Halte"})
    result = import_translations("fr.csv")
    assert translations() == {"a/text": "Halte"}
    assert said(result.diagnostics) == [("note", "kept", 2, "a/text")]


def test_a_conflict_names_both_translations():
    prepared(notices(a="Halt"), {})
    export("fr.csv")
    fill("fr.csv", {"a/text": "Arrêt"})
    translate({"a/text": "Halte"})
    (warning,) = import_translations("fr.csv").diagnostics
    assert said([warning]) == [("warning", "conflict", 2, "a/text")]
    assert re.search('"Halte".*"Arrêt"', warning.message)


@pytest.mark.parametrize("text", ["Arrêt", "Halte"])
def test_an_unsure_row_is_fuzzy_with_its_reason_and_loses_no_translation(text):
    prepared(notices(a="Halt"), {"a/text": "Arrêt"})
    export("fr.csv")
    mark("fr.csv", "a/text", text, is_finished=False)
    result = import_translations("fr.csv")
    entry = entries()["a/text"]
    assert translations() == {"a/text": f"?{text}"}
    assert said(result.diagnostics) == [("warning", "fuzzy", 2, "a/text")]
    assert 'its status is "unsure"' in entry.comment
    assert entry.tcomment == ("" if text == "Arrêt" else "Before the import: Arrêt")


@pytest.mark.parametrize(("status", "is_remarked_on"), [("needs work", False), ("draft", True)])
def test_another_word_for_needs_review_is_no_edit(status, is_remarked_on):
    prepared(notices(a="Halt"), {"a/text": "?Arrêt"})
    export("fr.csv")
    set_status("a/text", status)
    result = import_translations("fr.csv")
    assert translations() == {"a/text": "?Arrêt"}
    assert said(result.diagnostics) == [("warning", "status", 2, "a/text")] * is_remarked_on


def type_and_strike_out(text):
    book = openpyxl.load_workbook("fr.xlsx")
    book.active["C2"], book.active["C2"].font = text, Font(strike=True)
    book.save("fr.xlsx")


def test_a_row_that_is_struck_through_is_not_approved_even_among_drafts_that_are():
    prepared(notices(a="Halt"), {})
    export("fr.xlsx")
    type_and_strike_out("Faux")
    import_translations("fr.xlsx", approve_drafts=True)
    assert translations()["a/text"] in ("", "?Faux")


def test_a_text_that_was_typed_and_struck_out_does_not_enter_the_catalog():
    prepared(notices(a="Halt"), {"a/text": "Arrêt"})
    export("fr.xlsx")
    type_and_strike_out("Faux")
    import_translations("fr.xlsx")
    assert translations() == {"a/text": "?Arrêt"}


def test_a_correction_names_and_counts_each_repeat_that_it_changes():
    prepared(notices(a="Halt"), {"a/text": "Faux"})
    extract(notices(a="Halt", b="Halt", c="Halt"))
    export("fr.csv")
    fill("fr.csv", {"a/text": "Arrêt"})
    result = import_translations("fr.csv")
    assert set(translations().values()) == {"Arrêt"}
    assert counts(result)["changed"] == 3
    assert sorted((change.severity, change.key, change.message) for change in result.changes)[1:] == [
        ("note", key, '"Arrêt" (translated), because a repeat was edited') for key in ("b/text", "c/text")
    ]


def test_the_repeats_of_a_unique_row_follow_a_later_correction():
    prepared(notices(a="Halt", b="Halt"), {})
    export("fr.csv", unique=True)
    fill("fr.csv", {"a/text": "Faux"})
    import_translations("fr.csv")
    assert "Origin: copied" in entries()["b/text"].comment
    translate({"a/text": "Arrêt"})
    extract(notices(a="Halt", b="Halt"))
    assert translations() == {"a/text": "Arrêt", "b/text": "Arrêt"}


def test_a_unique_row_names_the_repeat_that_was_edited_meanwhile():
    prepared(notices(a="Halt", b="Halt"), {})
    export("fr.csv", unique=True)
    fill("fr.csv", {"a/text": "Arrêt"})
    translate({"b/text": "Halte"})
    result = import_translations("fr.csv")
    assert translations()["b/text"] == "Halte"
    assert 'its repeat b/text keeps "Halte"' in [diagnostic.message for diagnostic in result.diagnostics]


def test_a_row_that_is_typed_over_a_translation_objects_to_it_after_its_entry_has_changed():
    prepared(notices(a="Halt", b="Halt"), {"a/text": "Faux", "b/text": "Faux"})
    export("fr.csv")
    fill("fr.csv", {"a/text": "Arrêt"})
    extract(notices(b="Halt"))
    import_translations("fr.csv")
    assert translations()["b/text"] != "Faux"


@pytest.mark.parametrize(
    ("now", "code"), [({"b": "Ende"}, "unknown-key"), ({"a": "Ende", "b": "Ende"}, "source-changed")]
)
def test_a_row_whose_text_has_left_is_refused_and_kept_for_its_return(now, code):
    prepared(notices(a="Halt", b="Ende", c="Anfang"), {"b/text": "Fin"})
    export("fr.csv")
    fill("fr.csv", {"a/text": "Arrêt"})
    extract(notices(**now))
    result = import_translations("fr.csv")
    assert said(result.diagnostics) == [("error", code, 2, "a/text")]
    assert counts(result) == {"refused": 1, "unchanged": 1, "empty": 1}
    extract(notices(a="Halt"))
    assert translations() == {"a/text": "Arrêt"}


def test_a_late_row_reaches_the_open_repeat_of_its_text():
    prepared(notices(a="Halt", b="Halt"), {})
    export("fr.csv")
    fill("fr.csv", {"a/text": "Arrêt"})
    extract(notices(b="Halt"))
    import_translations("fr.csv")
    assert translations() == {"b/text": "Arrêt"}


def test_a_row_without_a_stamp_keeps_what_it_replaces_and_warns_of_a_namesake():
    prepared(stations(("a", "Brig", "BR"), ("b", "Brig", "BG")), {"a/name": "Brigue"})
    write_csv("fr.csv", [["key", "source", "translation"], ["a/name", "Brig", "Brigue-Ville"]])
    result = import_translations("fr.csv", language="fr")
    assert entries()["a/name"].tcomment == "Before the import: Brigue"
    assert ("warning", "namesake", 2, "a/name") in said(result.diagnostics)


def test_a_late_row_without_a_stamp_is_not_approved_when_its_text_returns():
    prepared(notices(a="Ende"), {})
    write_csv("fr.csv", [["key", "source", "translation"], ["a/text", "Halt", "Arrêt"]])
    import_translations("fr.csv", language="fr")
    extract(notices(a="Halt"))
    assert translations() == {"a/text": "?Arrêt"}


def test_a_unit_that_was_typed_over_a_suggestion_stays_fuzzy_until_its_state_changes():
    prepared(notices(a="Halt"), {"a/text": "?Faux"})
    export("fr.xlf")
    Path("fr.xlf").write_text(Path("fr.xlf").read_text("utf-8").replace(">Faux<", ">Arrêt<"), "utf-8")
    import_translations("fr.xlf")
    assert translations() == {"a/text": "?Arrêt"}


def test_a_tick_approves_a_unit_that_came_from_a_machine():
    prepared(notices(a="Halt"), {})
    export("fr.xlf")
    target = '<target state="translated" state-qualifier="mt-suggestion">Arrêt</target>'
    text = re.sub("<target[^>]*(/>|></target>)", target, Path("fr.xlf").read_text("utf-8"))
    Path("fr.xlf").write_text(
        text.replace(' approved="no"', "").replace("<trans-unit", '<trans-unit approved="yes"'), "utf-8"
    )
    import_translations("fr.xlf")
    assert translations() == {"a/text": "Arrêt"}


@pytest.mark.parametrize("typed", [{"b/text": "Bus dès 22 h"}, {"b/text": "Bus dès 22 h", "a/text": "Bar"}])
def test_a_late_row_goes_to_its_reworded_text_and_not_to_the_one_that_has_taken_its_id(typed):
    prepared(notices(a="Bistro", b="Ersatzbus ab 22 Uhr"), {})
    export("fr.csv")
    fill("fr.csv", typed)
    extract(notices(a="Ersatzbus ab 23 Uhr", b="Ruhezone"))
    import_translations("fr.csv")
    assert translations() == {"a/text": "?Bus dès 22 h", "b/text": ""}


def test_a_late_row_stays_with_its_id_while_the_new_wording_there_is_similar():
    prepared(notices(a="Ersatzbus ab 22 Uhr", b="Ersatzbus ab 21 Uhr"), {})
    export("fr.csv")
    fill("fr.csv", {"a/text": "Bus dès 22 h", "b/text": "Bus dès 21 h"})
    extract(notices(a="Ersatzbus ab 21 Uhr!", b="Ersatzbus ab 22 Uhr!"))
    import_translations("fr.csv")
    assert translations() == {"a/text": "?Bus dès 22 h", "b/text": "?Bus dès 21 h"}


def test_a_repeat_that_follows_a_correction_is_counted_once():
    extract(prepared(notices(a="Halt", b="Halt"), {"a/text": "Faux"}))
    export("fr.csv")
    fill("fr.csv", {"a/text": "Arrêt"})
    assert counts(import_translations("fr.csv")) == {"changed": 2}


def test_an_unknown_status_says_that_it_has_withdrawn_an_approved_text():
    prepared(notices(a="Halt"), {"a/text": "Arrêt"})
    export("fr.csv")
    set_status("a/text", "checked")
    (warning,) = import_translations("fr.csv").diagnostics
    assert warning.message.startswith('"Arrêt" is no longer approved, because its status is "checked"')


def strip_stamps():
    write_csv("fr.csv", [row[:4] for row in read_csv("fr.csv")])


def test_a_row_that_follows_its_text_says_so_and_a_change_names_the_old_translation():
    prepared(notices(a="Halt"), {"a/text": "Faux"})
    export("fr.csv")
    fill("fr.csv", {"a/text": "Arrêt"})
    extract(notices(b="Halt"))
    result = import_translations("fr.csv")
    assert said(result.diagnostics) == [("note", "moved", 2, "a/text")]
    assert [change.message for change in result.changes] == ['"Arrêt" (translated), was "Faux" (translated)']


def test_rejecting_a_replaced_text_says_that_the_new_one_stays():
    extract(prepared(notices(a="Halt"), {"a/text": "Faux"}))
    export("fr.csv")
    set_status("a/text", "wrong")
    translate({"a/text": "Arrêt"})
    assert said(import_translations("fr.csv").diagnostics) == [("note", "kept", 2, "a/text")]


def test_a_rejected_suggestion_keeps_the_source_that_it_was_made_for():
    prepared(notices(a="Halt in Brig"), {"a/text": "Arrêt à Brigue"})
    extract(notices(a="Kein Halt in Brig"))
    export("fr.csv")
    set_status("a/text", "wrong")
    import_translations("fr.csv")
    assert entries()["a/text"].previous_msgid == "Halt in Brig"
    assert 'Origin: drafted, its status is "wrong"' in entries()["a/text"].comment


def test_a_rejection_without_a_stamp_is_made_once():
    extract(prepared(notices(a="Halt", b="Halt"), {"a/text": "Faux"}))
    export("fr.csv")
    set_status("a/text", "wrong")
    strip_stamps()
    write_csv("fr.csv", read_csv("fr.csv")[:2])
    import_translations("fr.csv", language="fr")
    assert translations() == {"a/text": "?Faux", "b/text": "?Faux"}
    before = Path("locales/fr.po").read_bytes()
    import_translations("fr.csv", language="fr")
    assert Path("locales/fr.po").read_bytes() == before


def test_a_row_without_a_stamp_for_the_only_station_of_its_name_gets_no_warning():
    prepared(stations(("o", "Biel", "BI")), {})
    export("fr.csv")
    fill("fr.csv", {"o/name": "Bienne"})
    strip_stamps()
    assert import_translations("fr.csv", language="fr").diagnostics == ()


def test_a_unique_row_reaches_the_untranslated_short_form_of_its_text():
    short = '<annotation id="c"><text verboseness="reduced">Halt</text></annotation>'
    twins = "".join(f'<annotation id="{key}"><text>Halt</text></annotation>' for key in "ab")
    prepared(railml(twins + short), {})
    export("fr.csv", unique=True)
    fill("fr.csv", {"a/text": "Arrêt"})
    write_csv("fr.csv", read_csv("fr.csv")[:2])
    assert counts(import_translations("fr.csv")) == {"new": 3}


def test_a_unique_row_that_its_own_entry_has_already_still_reaches_the_repeats():
    prepared(notices(a="Halt", b="Halt"), {})
    export("fr.csv", unique=True)
    fill("fr.csv", {"a/text": "Arrêt"})
    translate({"a/text": "Arrêt"})
    assert counts(import_translations("fr.csv")) == {"new": 1, "unchanged": 1}
    assert counts(import_translations("fr.csv")) == {"unchanged": 2}


def test_a_new_text_is_fuzzy_in_a_file_whose_other_cells_have_shifted():
    prepared(notices(a="Eins", b="Zwei", c="Drei", d="Vier"), {"a/text": "Un", "b/text": "Deux", "c/text": "Trois"})
    export("fr.csv")
    fill("fr.csv", {"a/text": "Deux", "b/text": "Trois", "c/text": "Un", "d/text": "Quatre"})
    import_translations("fr.csv")
    assert list(translations().values()) == ["Un", "Deux", "Trois", "?Quatre"]


def test_a_row_whose_key_has_gone_to_a_namesake_names_that_and_is_parked_once():
    prepared(stations(("o", "Freiburg", "FRI")), {})
    export("fr.csv")
    fill("fr.csv", {"o/name": "Fribourg"})
    extract(stations(("o", "Freiburg", "RF")))
    for _ in range(2):
        (error,) = import_translations("fr.csv").diagnostics
    assert 'this key now stands for "Freiburg" (ocp RF)' in error.message
    assert Path("locales/fr.po").read_text("utf-8").count("Fribourg") == 1


def test_only_the_new_lines_of_a_comment_are_added():
    prepared(notices(a="Halt"), {})
    translate({}, comments={"a/text": "see  the sign"})
    export("fr.csv")
    header, row = read_csv("fr.csv")
    write_csv("fr.csv", [header, [*row[:5], "see the sign\n\nasked the station"]])
    import_translations("fr.csv")
    assert entries()["a/text"].tcomment == "see  the sign\nasked the station"


@pytest.mark.parametrize("repeat", ["Halte", "?Halte"])
def test_a_moved_row_that_has_reached_a_repeat_leaves_its_own_entry_approved(repeat):
    prepared(notices(a="Halt"), {})
    export("fr.csv")
    fill("fr.csv", {"a/text": "Halte"})
    prepared(notices(b="Halt", c="Halt"), {"b/text": "Arrêt", "c/text": repeat})
    assert said(import_translations("fr.csv").diagnostics) == [
        ("note", code, 2, "a/text") for code in ("moved", "kept")
    ]
    assert translations()["b/text"] == "Arrêt"


def test_confirming_a_draft_objects_to_nothing():
    prepared(notices(a="Halt"), {"a/text": "?Arrêt"})
    extract(notices(a="Halt"))
    export("fr.csv")
    set_status("a/text", "translated")
    objections = re.findall(r"not [^;)]*", entries()["a/text"].comment)
    import_translations("fr.csv")
    assert (translations(), re.findall(r"not [^;)]*", entries()["a/text"].comment)) == ({"a/text": "Arrêt"}, objections)


def test_an_unsure_unique_row_reaches_its_repeats_as_a_draft():
    prepared(notices(a="Halt", b="Halt", c="Halt"), {})
    export("fr.csv", unique=True)
    mark("fr.csv", "a/text", "Arrêt", is_finished=False)
    assert counts(import_translations("fr.csv")) == {"new": 3, "fuzzy": 3}


def test_a_unique_row_is_saved_although_its_last_repeat_had_the_text_already():
    prepared(notices(a="Halt", b="Halt"), {})
    export("fr.csv", unique=True)
    fill("fr.csv", {"a/text": "Arrêt"})
    translate({"b/text": "Arrêt"})
    import_translations("fr.csv")
    assert translations() == {"a/text": "Arrêt", "b/text": "Arrêt"}


@pytest.mark.parametrize("status", ["!ok", "?ok", "-ok"])
def test_a_yes_with_a_sign_before_it_approves_nothing(status):
    prepared(notices(a="Halt"), {"a/text": "?Arrêt"})
    export("fr.csv")
    set_status("a/text", status)
    import_translations("fr.csv")
    assert translations() == {"a/text": "?Arrêt"}


@pytest.mark.parametrize("before", ["", "?Arrêt"])
def test_a_row_without_a_stamp_that_replaces_nothing_leaves_no_comment(before):
    prepared(notices(a="Halt"), {"a/text": before})
    write_csv("fr.csv", [["key", "source", "translation", "status"], ["a/text", "Halt", "Arrêt", "done"]])
    import_translations("fr.csv", language="fr")
    assert (translations(), entries()["a/text"].tcomment) == ({"a/text": "Arrêt"}, "")


def test_a_train_with_a_stations_name_is_no_namesake():
    prepared(railml('<ocp id="o" name="Biel" code="BI"/><trainPart id="t" name="Biel"/>'), {})
    write_csv("fr.csv", [["key", "source", "translation"], ["o/name", "Biel", "Bienne"]])
    assert import_translations("fr.csv", language="fr").diagnostics == ()


def test_a_unique_row_leaves_a_short_form_that_has_its_own_translation():
    short = '<annotation id="c"><text verboseness="reduced">Halt</text></annotation>'
    twins = "".join(f'<annotation id="{key}"><text>Halt</text></annotation>' for key in "ab")
    prepared(railml(twins + short), {"c/text[reduced]": "Stop"})
    export("fr.csv", unique=True)
    fill("fr.csv", {"a/text": "Arrêt"})
    result = import_translations("fr.csv")
    assert (list(translations().values()), result.diagnostics) == (["Arrêt", "Arrêt", "Stop"], ())


def test_an_emptied_cell_with_the_status_unsure_withdraws_the_exported_text():
    prepared(notices(a="Halt"), {"a/text": "Faux"})
    export("fr.csv")
    mark("fr.csv", "a/text", "", is_finished=False)
    (warning,) = import_translations("fr.csv").diagnostics
    assert (translations(), warning.file) == ({"a/text": "?Faux"}, "fr.csv")


def test_a_new_translation_is_listed_without_an_old_one():
    prepared(notices(a="Halt"), {})
    export("fr.csv")
    fill("fr.csv", {"a/text": "Arrêt"})
    (change,) = import_translations("fr.csv").changes
    assert str(change) == 'fr.csv:2: note: a/text: "Arrêt" (translated) [new]'


@pytest.mark.parametrize(("status", "expected"), [("draft", "Arrêt"), ("wrong", "?Arrêt")])
def test_vouching_approves_a_draft_in_a_sheet_and_no_rejected_row(status, expected):
    prepared(notices(a="Halt"), {})
    export("fr.csv")
    fill("fr.csv", {"a/text": "Arrêt"})
    set_status("a/text", status)
    import_translations("fr.csv", approve_drafts=True)
    assert translations() == {"a/text": expected}


def test_typing_over_a_persons_draft_objects_to_it_on_its_repeat():
    prepared(notices(a="Halt", b="Halt"), {})
    export("fr.csv")
    fill("fr.csv", {"a/text": "Faux", "b/text": "Faux"})
    set_status("a/text", "draft")
    import_translations("fr.csv")
    Path("fr.csv").unlink()
    assert translations() == {"a/text": "?Faux", "b/text": "Faux"}
    export("fr.csv")
    fill("fr.csv", {"a/text": "Arrêt"})
    import_translations("fr.csv")
    assert translations()["b/text"] != "Faux"


def test_a_draft_for_an_untranslated_entry_leaves_no_comment():
    prepared(notices(a="Halt"), {})
    export("fr.csv")
    mark("fr.csv", "a/text", "Arrêt", is_finished=False)
    import_translations("fr.csv")
    assert entries()["a/text"].tcomment == ""
