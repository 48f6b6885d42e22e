"""Rows that come back after the catalog has moved on: their text was reworded, has left, or was translated meanwhile."""

from pathlib import Path

import pytest

from railml_i18n import check, extract, import_translations

from ..support import codes, entries, notices, prepared, run, translate, translations
from .sheets import counts, export, fill, mark, read_csv, said, set_status, write_csv

EARLIER, REWORDED = notices(a="Ersatzbus ab 22 Uhr"), notices(a="Ersatzbus ab 23 Uhr")


@pytest.mark.parametrize("is_finished", [True, False])
def test_a_row_for_a_reworded_text_is_suggested_once_with_its_comment(is_finished):
    prepared(EARLIER, {})
    export("fr.csv")
    mark("fr.csv", "a/text", "Bus dès 22 h", is_finished)
    header, row = read_csv("fr.csv")
    write_csv("fr.csv", [header, [*row[:5], "asked the depot"]])
    extract(REWORDED)
    warning = import_translations("fr.csv").diagnostics[-1]
    assert said([warning]) == [("warning", "fuzzy", 2, "a/text")]
    assert '"Ersatzbus ab 22 Uhr", which is "Ersatzbus ab 23 Uhr" now' in warning.message
    entry = entries()["a/text"]
    assert (translations(), entry.tcomment) == ({"a/text": "?Bus dès 22 h"}, "asked the depot")
    assert "suggested, the source changed" in entry.comment
    assert counts(import_translations("fr.csv")) == {"unchanged": 1}


def test_a_suggestion_that_a_row_confirms_is_suggested_for_the_reworded_text():
    prepared(EARLIER, {"a/text": "?Bus dès 22 h"})
    export("fr.csv")
    set_status("a/text", "translated")
    extract(REWORDED)
    assert counts(import_translations("fr.csv")) == {"unchanged": 1}
    assert translations() == {"a/text": "?Bus dès 22 h"}


def test_a_rejected_row_is_not_suggested_for_the_reworded_text():
    prepared(EARLIER, {"a/text": "Faux"})
    export("fr.csv")
    set_status("a/text", "wrong")
    translate({"a/text": "Bus dès 22 h"})
    extract(REWORDED)
    assert import_translations("fr.csv").refused == 1
    assert translations() == {"a/text": "?Bus dès 22 h"}


def test_an_emptied_row_that_rejects_a_text_which_is_gone_changes_nothing():
    prepared(notices(a="Halt"), {"a/text": "Faux"})
    export("fr.csv")
    mark("fr.csv", "a/text", "", is_finished=False)
    extract(prepared(notices(a="Halt"), {"a/text": "Arrêt"}))
    before = Path("locales/fr.po").read_bytes()
    import_translations("fr.csv")
    assert Path("locales/fr.po").read_bytes() == before


def test_a_unique_row_leaves_the_copies_that_were_filled_after_the_export():
    triplets = prepared(notices(a="Halt", b="Halt", c="Halt"), {})
    export("fr.csv", unique=True)
    fill("fr.csv", {"a/text": "Arrêt"})
    extract(prepared(triplets, {"c/text": "Halte"}))
    result = import_translations("fr.csv")
    assert translations() == {"a/text": "Arrêt", "b/text": "Halte", "c/text": "Halte"}
    assert (counts(result), said(result.diagnostics)) == ({"changed": 1}, [("warning", "kept", 2, "a/text")])


def test_a_late_row_leaves_the_repeats_that_have_a_translation():
    prepared(notices(a="Halt"), {})
    export("fr.csv")
    fill("fr.csv", {"a/text": "Arrêt"})
    prepared(notices(a="Halt", b="Halt"), {"b/text": "Halte"})
    extract(notices(a="Ende", b="Halt"))
    import_translations("fr.csv")
    assert translations()["b/text"] in ("Halte", "?Halte")


def test_every_untouched_row_of_a_text_that_has_left_is_counted():
    prepared(notices(a="Eins", b="Zwei", c="Drei"), {})
    export("fr.csv")
    extract(notices(c="Drei"))
    assert counts(import_translations("fr.csv")) == {"empty": 3}


def test_a_text_that_was_in_conflict_is_approved_when_it_is_typed_into_a_new_export():
    prepared(notices(a="Halt"), {})
    for is_overtaken in (True, False):
        Path("fr.csv").unlink(missing_ok=True)
        export("fr.csv")
        fill("fr.csv", {"a/text": "Arrêt"})
        translate({"a/text": "Halte"} if is_overtaken else {})
        import_translations("fr.csv")
    assert translations() == {"a/text": "Arrêt"}


def test_an_unsure_row_in_conflict_leaves_the_entry_approved():
    prepared(notices(a="Halt"), {})
    export("fr.csv")
    mark("fr.csv", "a/text", "Arrêt", is_finished=False)
    translate({"a/text": "Halte"})
    assert said(import_translations("fr.csv").diagnostics) == [("warning", "conflict", 2, "a/text")]
    assert translations() == {"a/text": "Halte"}


def test_a_correction_objects_to_the_old_text_although_a_tool_has_purged_its_entry():
    prepared(notices(a="Halt", b="Halt"), {"a/text": "Faux", "b/text": "Faux"})
    export("fr.csv")
    fill("fr.csv", {"a/text": "Arrêt"})
    extract(notices(b="Halt"))
    run("msgattrib", "--no-obsolete", "locales/fr.po", "-o", "locales/fr.po")
    import_translations("fr.csv")
    assert translations()["b/text"] != "Faux"


def test_a_unique_row_in_conflict_does_not_reach_its_repeats():
    prepared(notices(a="Halt", b="Halt"), {})
    export("fr.csv", unique=True)
    fill("fr.csv", {"a/text": "Arrêt"})
    translate({"a/text": "Halte"})
    import_translations("fr.csv")
    assert translations()["b/text"] == ""


def test_a_row_whose_id_has_changed_does_not_stand_for_the_repeats():
    prepared(notices(a="Halt"), {})
    export("fr.csv")
    fill("fr.csv", {"a/text": "Arrêt"})
    extract(notices(b="Halt", c="Halt"))
    assert counts(import_translations("fr.csv")) == {"new": 1}


def test_a_second_reviewers_rejection_counts_after_the_first_was_overruled():
    extract(prepared(notices(a="Halt", b="Halt"), {"a/text": "Faux"}))
    for key in "ab":
        export(f"{key}.csv")
        mark(f"{key}.csv", f"{key}/text", "Faux", is_finished=False)
    import_translations("a.csv")
    translate({"a/text": "Faux"})
    import_translations("b.csv")
    assert translations() == {"a/text": "?Faux", "b/text": "?Faux"}


def test_an_empty_row_is_not_remarked_on_if_its_entry_was_translated_meanwhile():
    prepared(notices(a="Halt", b="Ende"), {})
    export("fr.csv")
    translate({"a/text": "Arrêt"})
    result = import_translations("fr.csv")
    assert (counts(result), said(result.diagnostics)) == ({"empty": 2}, [("note", "nothing-filled", None, None)])


@pytest.mark.parametrize(("meanwhile", "findings"), [({}, []), ({"a/text": "Voie 9"}, ["numbers"])])
def test_an_acceptance_in_a_row_holds_only_for_that_rows_translation(meanwhile, findings):
    prepared(notices(a="Gleis 3"), {"a/text": "Voie C"})
    export("fr.csv")
    header, row = read_csv("fr.csv")
    write_csv("fr.csv", [header, [*row[:5], "accept: numbers"]])
    assert codes(check().findings) == ["numbers"]
    translate(meanwhile)
    import_translations("fr.csv")
    assert codes(check().findings) == findings


def test_a_comment_on_a_text_that_has_left_stays_with_its_translation():
    prepared(notices(a="Halt", b="Ende"), {})
    export("fr.csv")
    header, *rows = read_csv("fr.csv")
    write_csv("fr.csv", [header, [*rows[0][:2], "Arrêt", *rows[0][3:5], "asked the depot"], rows[1]])
    extract(notices(b="Ende"))
    import_translations("fr.csv")
    extract(notices(a="Halt"))
    assert (translations(), entries()["a/text"].tcomment) == ({"a/text": "Arrêt"}, "asked the depot")


def test_a_rejection_counts_each_repeat_that_it_makes_fuzzy():
    extract(prepared(notices(a="Halt", b="Halt", c="Halt"), {"a/text": "Faux"}))
    export("fr.csv")
    set_status("a/text", "wrong")
    result = import_translations("fr.csv")
    assert counts(result) == {"changed": 3, "fuzzy": 3}
    catalog = str(Path("locales/fr.po"))
    assert [(change.code, change.file) for change in result.changes if change.key != "a/text"] == [
        ("changed", catalog)
    ] * 2
