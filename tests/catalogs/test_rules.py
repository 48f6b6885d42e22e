"""The nine rules of approval in docs/approval.md, in their order, and what is said when they change something."""

import itertools
import shutil
from pathlib import Path

import polib
import pytest

from railml_i18n import accept, check, extract, import_translations, merge
from railml_i18n.catalogs.approval.decide import decide
from railml_i18n.catalogs.approval.edits import note_edits
from railml_i18n.po.reader import read_catalog

from ..exchange.sheets import export, fill, mark
from ..support import (
    catalog,
    codes,
    displayed,
    entries,
    notices,
    prepared,
    railml,
    run,
    stations,
    translate,
    translations,
)

TRIPLETS = notices(a="Halt", b="Halt", c="Halt")
BIEL = stations(("o", "Biel", "BI"))


def after(document=TRIPLETS, **options):
    """The translations after an extract, which a second one must not change."""
    extract(document, languages=["fr"], **options)
    assert not extract(document, **options).changed
    return list(translations().values())


def said(result, code):
    return [diagnostic.message for diagnostic in result.diagnostics if diagnostic.code == code]


def rewrite(key, change):
    """Change one entry as a git merge or revert would, notes and all."""
    po = catalog()
    change(next(entry for entry in po if entry.msgctxt == key))
    po.save()


def take_from(other, key):
    theirs = next(entry for entry in polib.pofile(other) if entry.msgctxt == key)
    rewrite(key, lambda entry: entry.__dict__.update(theirs.__dict__))


def listed(name):
    Path("names.csv").write_text(f"code,de,fr\nBI,Biel,{name}\n", "utf-8")
    return {"memory": ["names.csv"]}


@pytest.fixture
def triplets():
    """A person has typed the first, and the others are copies."""
    extract(prepared(TRIPLETS, {"a/text": "Faux"}))


def test_1_a_copy_is_no_evidence():
    extract(TRIPLETS, languages=["fr"])
    shutil.copy("locales/fr.po", "untranslated.po")
    translate({"a/text": "Faux"})
    extract(TRIPLETS)
    take_from("untranslated.po", "a/text")
    assert merge(TRIPLETS).data == TRIPLETS
    assert after() == ["", "?Faux", "?Faux"]


@pytest.mark.parametrize("edit", ["Juste", "?Faux", "?Brouillon", ""])
def test_2_to_replace_reject_or_delete_is_to_object(triplets, edit):
    translate({"c/text": edit})
    assert b"Faux" not in merge(TRIPLETS).data


def test_2_a_fuzzy_entry_without_a_note_objects(triplets):
    run("msgmerge", "-q", "locales/fr.po", "locales/railml.pot", "-o", "locales/fr.po")
    translate({"c/text": "?Faux"})
    assert after() == ["?Faux"] * 3


def test_3_an_approval_counts_only_if_it_has_seen_every_objection(triplets):
    shutil.copy("locales/fr.po", "base.po")
    translate({"c/text": "?Faux"})
    extract(TRIPLETS)
    shutil.copy("locales/fr.po", "other-branch.po")
    shutil.copy("base.po", "locales/fr.po")
    translate({"b/text": "?Faux"})
    extract(TRIPLETS)
    translate({"b/text": "Faux"})
    assert after() == ["Faux"] * 3
    take_from("other-branch.po", "c/text")
    assert after() == ["?Faux"] * 3
    translate({"a/text": "Faux"})
    assert after() == ["Faux", "Faux", "?Faux"]


def test_3_whoever_approves_a_draft_has_seen_the_objections_that_came_after_it(triplets):
    translate({"a/text": "?Faux"})
    extract(TRIPLETS)
    translate({"c/text": ""})
    extract(TRIPLETS)
    translate({"a/text": "Faux"})
    assert displayed(TRIPLETS) == ["Faux", "Faux"]


def test_4_a_copy_takes_the_one_translation_that_counts(triplets):
    translate({"a/text": "Juste"})
    result = extract(TRIPLETS)
    assert list(translations().values()) == ["Juste"] * 3
    assert said(result, "follows") == [
        '"Juste" for "Halt" replaces "Faux" here and in c/text: that is the approved translation of this text'
    ]


def test_4_an_emptied_entry_takes_the_correction_of_what_was_deleted(triplets):
    translate({"c/text": ""})
    assert after() == ["?Faux", "?Faux", ""]
    translate({"a/text": "Juste"})
    assert after() == ["Juste"] * 3


def test_4_an_emptied_entry_takes_no_translation_that_was_there_before():
    twins = notices(a="Halt", b="Halt")
    extract(prepared(twins, {"a/text": "Un", "b/text": "Deux"}))
    translate({"b/text": ""})
    assert after(twins) == ["Un", ""]


def test_4_an_emptied_entry_stays_empty_when_the_deleted_text_is_approved_on_a_repeat(triplets):
    translate({"c/text": ""})
    extract(TRIPLETS)
    translate({"a/text": "Faux"})
    assert after() == ["Faux", "Faux", ""]


def test_4_a_copy_waits_where_several_count(triplets):
    translate({"a/text": "Un", "b/text": "Deux"})
    assert after() == ["Un", "Deux", "?Faux"]


def test_4_a_live_translation_goes_before_an_obsolete_one_and_that_before_a_memory():
    extract(notices(x="Halt"), "memory", languages=["fr"])
    translate({"x/text": "Mémoire"}, folder="memory")
    prepared(notices(a="Halt", b="Halt"), {"a/text": "Actuel", "b/text": "Ancien"})
    extract(notices(a="Halt"))
    assert after(notices(a="Halt", n="Halt"), memory=["memory"]) == ["Actuel"] * 2
    shutil.rmtree("locales")
    prepared(notices(b="Halt"), {"b/text": "Ancien"})
    extract(notices(z="Anderes"))
    assert after(notices(m="Halt", n="Halt"), memory=["memory"]) == ["Ancien"] * 2


@pytest.mark.parametrize(
    ("answer", "expected"),
    [
        ({}, ["?Faux", "Autre", "?Faux"]),
        ({"c/text": "Faux"}, ["Faux", "Autre", "Faux"]),
        ({"c/text": "Autre"}, ["Autre"] * 3),
    ],
)
def test_5_a_changed_repeat_asks_whether_it_is_a_correction(triplets, answer, expected):
    translate({"b/text": "Autre"})
    (waiting,) = (diagnostic for diagnostic in extract(TRIPLETS).diagnostics if diagnostic.code == "waiting")
    assert waiting.key == "a/text"
    assert waiting.message.startswith('"Faux" for "Halt" now waits for review here and in c/text')
    translate(answer)
    assert after() == expected


def test_5_the_question_holds_for_new_repeats_and_through_a_change_of_keys(triplets):
    translate({"b/text": "Autre"})
    more = notices(a="Halt", b="Halt", c="Halt", d="Halt")
    assert after(more) == ["?Faux", "Autre", "?Faux", "?Autre"]
    assert after(more, keys="text") == ["?Faux", "Autre"]


def test_6_a_persons_fuzzy_text_is_never_replaced(triplets):
    translate({"b/text": "?Faux", "c/text": "?Brouillon"})
    extract(TRIPLETS)
    translate({"a/text": "Juste"})
    assert after() == ["Juste", "?Faux", "?Brouillon"]


def test_7_a_listed_name_stays_until_the_list_says_otherwise():
    assert after(BIEL, **listed("Bienne")) == ["Bienne"]
    assert after(BIEL) == ["Bienne"]
    assert extract(BIEL, check=True, **listed("Biel/Bienne")).changed
    assert said(extract(BIEL, **listed("Biel/Bienne")), "follows") == [
        '"Biel/Bienne" for "Biel" replaces "Bienne": the list has changed it'
    ]
    translate({"o/name": "?Biel/Bienne"})
    assert after(BIEL, **listed("Biel/Bienne")) == ["?Biel/Bienne"]


def test_7_a_list_that_contradicts_a_person_is_named_and_changes_nothing():
    prepared(BIEL, {"o/name": "Bienne"})
    (message,) = said(extract(BIEL, **listed("Biel/Bienne")), "memory-differs")
    assert 'has "Biel/Bienne" for "Biel", but the catalog\'s "Bienne" stays' in message
    assert translations() == {"o/name": "Bienne"}


@pytest.mark.parametrize(("edit", "expected"), [("Bienne", "Bienne"), ("?Berne", "?Berne"), ("", "?Berne")])
def test_7_what_came_from_another_folder_follows_that(edit, expected):
    extract(BIEL, "network", languages=["fr"])
    translate({"o/name": "Berne"}, folder="network")
    extract(BIEL, "network")
    assert after(BIEL, memory=["network"]) == ["Berne"]
    translate({"o/name": edit}, folder="network")
    assert after(BIEL, memory=["network"]) == [expected]


@pytest.mark.parametrize("keys", ["id", "text"])
def test_7_the_exporter_may_change_its_own_translation(keys):
    def document(*texts):
        return notices(**{f"n{n}": f'Halt</text><text xml:lang="fr">{text}' for n, text in enumerate(texts)})

    extract(document("Faux", "Faux"), keys=keys)
    corrected = document("Faux", "Juste")
    unextracted = merge(corrected)
    assert unextracted.data == corrected
    assert 'changed its own translation to "Juste"' in said(unextracted, "stale")[0]
    assert "the document has changed its own translation" in said(extract(corrected), "follows")[0]
    assert merge(corrected, strict=True).data == corrected
    assert set(after(document("Juste", "Juste"))) == {"Juste"}


def test_7_a_translation_that_a_merge_will_overwrite_is_named():
    prepared(notices(a="Halt"), lambda entry: "Arrêt", keys="text")
    result = extract(notices(a="Halt", b='Halt</text><text xml:lang="fr">Stop'))
    assert 'has "Stop" (fr) for "Halt"' in said(result, "catalog-wins")[0]


@pytest.mark.parametrize(("edit", "expected"), [("Faux", ["Faux"] * 3), ("?Faux", ["?Faux", "?Faux", ""])])
def test_8_a_live_copy_inherits_what_was_said_on_an_entry_that_leaves(triplets, edit, expected):
    shutil.copytree("locales", "memory")
    translate({"a/text": edit})
    extract(notices(b="Halt", c="Halt"))
    run("msgattrib", "--no-obsolete", "locales/fr.po", "-o", "locales/fr.po")
    assert after(notices(b="Halt", c="Halt", d="Halt"), memory=["memory"]) == expected


def test_9_a_later_objection_wins_over_a_returned_row(triplets):
    translate({"a/text": "?Faux"})
    export("fr.csv")
    mark("fr.csv", "b/text", "Faux", is_finished=True)
    extract(TRIPLETS)
    shutil.copytree("locales", "as-exported")
    translate({"c/text": ""})
    assert codes(import_translations("fr.csv").diagnostics) == ["kept"]
    assert merge(TRIPLETS).data == TRIPLETS
    assert merge(TRIPLETS, "as-exported").data == TRIPLETS
    import_translations("fr.csv", "as-exported")
    assert merge(TRIPLETS, "as-exported").data.count(b"Faux") == 2


def test_9_an_old_sheet_rejects_what_it_showed_and_not_a_newer_correction(triplets):
    export("fr.csv")
    mark("fr.csv", "b/text", "Faux", is_finished=False)
    translate({"a/text": "Juste"})
    import_translations("fr.csv")
    assert after() == ["Juste"] * 3


def test_9_a_row_of_a_text_key_reaches_every_repeat_once_the_keys_are_ids():
    prepared(TRIPLETS, lambda entry: "?Faux", keys="text")
    export("fr.csv")
    fill("fr.csv", dict.fromkeys(entries(), "Juste"))
    extract(TRIPLETS, keys="id")
    import_translations("fr.csv")
    assert after() == ["Juste"] * 3


def test_no_outcome_depends_on_the_order_of_the_entries():
    five = notices(**dict.fromkeys("abcde", "Halt"))
    extract(prepared(five, {"a/text": "Faux"}))
    translate({"b/text": "Autre", "c/text": "?Brouillon"})
    found = read_catalog(Path("locales/fr.po"), "fr").entries
    note_edits(found)
    outcomes = decide(found)
    assert [outcome.state for outcome in outcomes.values()] == ["disputed", "given", "drafted", "disputed", "disputed"]
    assert all(decide(order) == outcomes for order in itertools.permutations(found))


def test_one_edit_of_many_repeats_keeps_the_notes_short():
    many = notices(**{f"n{number}": "Halt" for number in range(200)})
    extract(prepared(many, {"n0/text": "Faux"}))
    translate(lambda entry: "Juste" if int(entry.msgctxt[1:-5]) < 100 else None)
    assert after(many) == ["Juste"] * 200
    assert max(map(len, Path("locales/fr.po").read_text("utf-8").splitlines()[20:])) < 80


def test_a_short_form_takes_the_full_one_and_never_gives_its_own():
    document = notices(a='Ausfall</text><text verboseness="reduced">Ausfall')
    prepared(document, {"a/text": "Train annulé"})
    assert after(document) == ["Train annulé"] * 2
    translate({"a/text": "Train supprimé"})
    assert displayed(document) == ["Train supprimé"] * 2
    assert after(document) == ["Train supprimé"] * 2
    translate({"a/text[reduced]": "Supprimé"})
    assert after(document) == ["Train supprimé", "Supprimé"]


def test_a_waiting_copy_that_was_obsolete_is_no_rejection_after_polib_has_saved_it(triplets):
    translate({"b/text": "Autre"})
    extract(notices(a="Halt", b="Halt"))
    translate({"a/text": "Faux"})
    assert after() == ["Faux", "Autre", "Faux"]


@pytest.mark.parametrize("keys", ["id", "text"])
@pytest.mark.parametrize("ids", ["ab", "xy"])
def test_a_namesake_does_not_take_the_other_name_after_a_partial_export(keys, ids):
    prepared(stations(("a", "Baden"), ("b", "Baden")), {"a/name": "Bade", "b/name": "Baden-Baden"}, keys=keys)
    extract(stations(("b", "Baden")))
    found = after(stations(*((key, "Baden") for key in ids)))
    assert found == ["Bade", "Baden-Baden"] if ids == "ab" else all(text.startswith("?") for text in found)


def test_lost_notes_are_named_once_and_only_under_id_keys():
    for keys, expected in (("id", 1), ("text", 0)):
        extract(TRIPLETS, keys, languages=["fr", "it"], keys=keys)
        for language in ("fr", "it"):
            translate(lambda entry: "Stop", language, keys)
            run("msgmerge", "-q", f"{keys}/{language}.po", f"{keys}/railml.pot", "-o", f"{keys}/{language}.po")
        assert len(said(extract(TRIPLETS, keys), "notes-lost")) == expected
        assert said(extract(TRIPLETS, keys), "notes-lost") == []


def test_taking_note_of_an_edit_is_written_but_is_not_out_of_date():
    prepared(notices(a="Halt"), lambda entry: "Arrêt", keys="text")
    assert not extract(notices(a="Halt"), check=True).changed
    assert extract(notices(a="Halt")).changed
    assert "Origin: given" in Path("locales/fr.po").read_text("utf-8")


@pytest.mark.parametrize("edit", ["?Soixante-dix", "", "?Septante"])
@pytest.mark.parametrize(
    "body", ['<line id="a" name="Siebzig"/>', '<annotation id="a"><text>Siebzig</text><text>Plätze</text></annotation>']
)
def test_an_edition_does_not_fall_back_on_what_was_rejected_for_its_region(edit, body):
    document, french = railml(body), {"Siebzig": "Soixante-dix", "Plätze": "Places"}
    extract(document, languages=["fr", "fr-CH"])
    translate(lambda entry: french[entry.msgid])
    assert merge(document, edition="fr-CH").edition.fell_back
    translate(lambda entry: "Soixante-dix" if entry.msgid == "Siebzig" else None, "fr-CH")
    extract(document)
    translate(lambda entry: edit if entry.msgid == "Siebzig" else None, "fr-CH")
    data = merge(document, edition="fr-CH").data
    assert data.index(b"Siebzig") < data.index(b"Soixante-dix")


def test_a_checked_merge_holds_back_a_sentence_that_is_still_its_source_until_it_is_accepted():
    document = notices(a="Der Zug hält heute nicht in Brig", b="Bistro")
    prepared(document, lambda entry: entry.msgid)
    result = merge(document, checked=True)
    assert (result.languages[0].added, result.languages[0].held_back) == (1, 1)
    assert codes(check().findings) == codes(result.diagnostics) == ["same-as-source"]
    accept("same-as-source", "a/text", "fr")
    assert merge(document, checked=True).languages[0].added == 2


def test_a_retouched_source_gets_a_suggestion_under_text_keys():
    prepared(notices(a="Ausfall"), lambda entry: "Supprimé", keys="text")
    assert after(notices(a="AUSFALL ")) == ["?Supprimé"]
