"""Weeks in which a team's edits meet new exports, git, gettext's tools and platforms. The French is model-written."""

import shutil
from pathlib import Path

import polib
import pytest

from railml_i18n import extract, import_translations, merge

from ..exchange.sheets import export, fill, mark
from ..support import codes, displayed, entries, git, notices, prepared, railml, run, stations, translate, translations

CLOSED, BAD, GOOD = "Lift ausser Betrieb", "Ascenseur en service", "Ascenseur hors service"
PO, POT = "locales/fr.po", "locales/railml.pot"
ONE, TWO, AWAY = notices(a=CLOSED), notices(a=CLOSED, b=CLOSED), notices(z="Bistro")


def next_week(document, **options):
    """Extract an export, and return what a French display then shows."""
    extract(document, languages=["fr"], **options)
    return displayed(document)


def typed(document, texts, **options):
    extract(prepared(document, texts, **options))


def reviewed(key, text, is_finished=True):
    export("fr.csv")
    mark("fr.csv", key, text, is_finished)
    import_translations("fr.csv")


def commit(branch=None):
    git("add", "locales")
    git("commit", "--quiet", "--allow-empty", "--message", "work")
    if branch:
        git("checkout", "--quiet", branch)


@pytest.fixture
def branch_off():
    git("init", "--quiet", "--initial-branch", "main")

    def start_review():
        commit()
        git("checkout", "--quiet", "-b", "review")

    return start_review


# While a text is away.


def test_a_seasonal_text_returns_approved_on_all_its_new_repeats():
    typed(ONE, {"a/text": GOOD})
    next_week(AWAY)
    assert next_week(notices(x=CLOSED, y=CLOSED)) == [GOOD, GOOD]


@pytest.mark.parametrize(("text", "is_finished", "shown"), [(GOOD, True, [GOOD]), (BAD, False, [])])
def test_a_correction_or_rejection_waits_for_its_text(text, is_finished, shown):
    typed(notices(a=CLOSED, z="Bistro"), {"a/text": BAD})
    export("fr.csv")
    mark("fr.csv", "a/text", text, is_finished)
    next_week(AWAY)
    import_translations("fr.csv")
    assert next_week(notices(a=CLOSED, z="Bistro")) == shown
    assert entries()["a/text"].msgstr == text


@pytest.mark.parametrize("edit", ["", f"?{BAD}"])
def test_an_objection_on_the_last_copy_holds_against_the_obsolete_approval(edit):
    typed(TWO, {"a/text": BAD})
    next_week(notices(b=CLOSED))
    translate({"b/text": edit})
    assert next_week(notices(b=CLOSED, c=CLOSED)) == []


def test_a_correction_after_a_rejection_is_what_remains_of_two_repeats():
    typed(TWO, {"a/text": BAD})
    typed(TWO, {"a/text": f"?{BAD}"})
    translate({"b/text": GOOD})
    assert next_week(notices(x=CLOSED)) == [GOOD]


@pytest.mark.parametrize("keys", ["id", "text"])
def test_nobody_chooses_twice_between_two_old_translations(keys):
    typed(TWO, {"a/text": GOOD, "b/text": "En panne"})
    next_week(AWAY, keys=keys)
    assert next_week(notices(x=CLOSED)) == []
    translate(lambda _: GOOD)
    next_week(AWAY)
    assert next_week(notices(x=CLOSED)) == [GOOD]


def test_a_listed_name_outlasts_weeks_without_its_list_or_its_station():
    Path("names.csv").write_text("code,de,fr\nMT,Murten,Morat\n", "utf-8")
    next_week(stations(("o", "Murten", "MT")), memory=["names.csv"])
    next_week(AWAY)
    assert next_week(stations(("p", "Murten", "MT"))) == ["Morat"]


# Returned files.


def test_a_corrected_unique_row_reaches_the_repeats_that_came_after_the_export():
    typed(ONE, {"a/text": BAD})
    export("fr.xlsx", unique=True)
    fill("fr.xlsx", {"a/text": GOOD})
    next_week(TWO)
    import_translations("fr.xlsx")
    assert displayed(TWO) == [GOOD, GOOD]


def test_a_rejected_copy_still_rejects_once_the_keys_are_texts():
    typed(TWO, {"a/text": BAD})
    export("fr.csv")
    mark("fr.csv", "b/text", BAD, is_finished=False)
    next_week(TWO, keys="text")
    import_translations("fr.csv")
    assert displayed(TWO) == []


def test_a_rejected_translation_is_pruned_from_a_merged_document():
    merged = merge(prepared(ONE, {"a/text": BAD})).data
    translate({"a/text": f"?{BAD}"})
    assert (displayed(merged), displayed(merged, prune=True)) == ([BAD], [])


# git.


def test_a_rejection_on_a_branch_reaches_the_copy_that_main_has_made(branch_off):
    before = {"a": CLOSED, "m": "Bistro", "n": "Ruhe"}
    typed(notices(**before), {"a/text": BAD})
    branch_off()
    reviewed("a/text", BAD, is_finished=False)
    commit("main")
    assert next_week(later := notices(**before, x=CLOSED)) == [BAD, BAD]
    commit()
    git("merge", "--quiet", "--no-edit", "review")
    assert (displayed(later), next_week(later)) == ([], [])


def test_reverting_an_import_withdraws_its_copies(branch_off):
    before = {"a": CLOSED, "m": "Bistro", "n": "Ruhe"}
    next_week(notices(**before))
    branch_off()
    reviewed("a/text", BAD)
    commit()
    assert next_week(later := notices(**before, x=CLOSED)) == [BAD, BAD]
    commit()
    git("revert", "--no-edit", "HEAD~1")
    assert next_week(later) == []


def test_a_rejection_on_a_branch_is_never_lost_in_silence_when_its_text_leaves(branch_off):
    typed(notices(a=CLOSED, b="Bistro"), {"a/text": BAD, "b/text": "Bar"})
    branch_off()
    translate({"a/text": f"?{BAD}"})
    commit("main")
    next_week(notices(a="Bistro"))
    commit()
    has_conflict = git("merge", "--quiet", "--no-edit", "review", status=None).returncode == 1
    assert has_conflict or next_week(notices(a="Bistro", b=CLOSED)) == ["Bar"]


# gettext's tools, and platforms.


def test_a_rejection_reaches_the_copies_although_msgmerge_has_dropped_the_notes():
    typed(TWO, {"a/text": BAD})
    run("msgmerge", "--quiet", "--output-file", PO, PO, POT)
    translate({"a/text": f"?{BAD}"})
    assert next_week(TWO) == []


def test_the_copies_stay_approved_when_obsolete_entries_are_purged():
    typed(notices(a=CLOSED, b=CLOSED, c=CLOSED), {"a/text": GOOD})
    next_week(later := notices(b=CLOSED, c=CLOSED))
    run("msgattrib", "--no-obsolete", "--output-file", PO, PO)
    assert next_week(later) == [GOOD, GOOD]


def corrected_copy_of_the_catalog():
    typed(ONE, {"a/text": BAD})
    shutil.copytree("locales", "lent")
    translate({"a/text": GOOD}, folder="lent")
    return "lent/fr.po"


def test_a_lent_catalog_that_msgcat_joins_with_a_renumbered_one_corrects_it():
    lent = corrected_copy_of_the_catalog()
    next_week(later := notices(x=CLOSED))
    run("msgcat", "--use-first", "--output-file", PO, lent, PO)
    assert next_week(later) == [GOOD]


def test_a_correction_in_a_memory_is_named_and_does_not_overrule_a_person():
    result = extract(ONE, memory=[corrected_copy_of_the_catalog()])
    assert [GOOD in remark.message for remark in result.diagnostics if remark.code == "memory-differs"] == [True]
    assert displayed(ONE) == [BAD]


def test_a_catalog_that_a_platform_has_built_from_the_template_is_up_to_date():
    document = railml(f'<ocp id="o" name="Murten" code="MT"/><annotation id="a"><text>{CLOSED}</text></annotation>')
    next_week(document, keys="text")
    rebuilt = polib.pofile(POT, wrapwidth=40)
    rebuilt.metadata = {"Language": "fr_FR", "Content-Type": "text/plain; charset=UTF-8"}
    rebuilt.find(CLOSED).msgstr = GOOD
    rebuilt.save(PO)
    assert (extract(document, check=True).changed, displayed(document)) == (False, [GOOD])


def test_fuzzy_counts_on_gettexts_newer_line_for_flags_and_a_quoted_flag_stays_whole():
    typed(ONE, {"a/text": BAD})
    flags = '#= fuzzy\n#, placeholders:"Lift, Betrieb"\n'
    Path(PO).write_text(Path(PO).read_text("utf-8").replace("msgctxt", f"{flags}msgctxt"), "utf-8")
    assert (displayed(ONE), next_week(notices(a=CLOSED, z="Bistro"))) == ([], [])
    assert '#, fuzzy, placeholders:"Lift, Betrieb"\n' in Path(PO).read_text("utf-8")


def test_a_station_is_known_by_notes_that_a_tool_has_joined_into_one_line():
    typed(stations(("o", "Murten", "MT")), {"o/name": "Morat"})
    Path(PO).write_text(Path(PO).read_text("utf-8").replace("\n#. ", " ").replace("\n Element", "\n\n#. Element"))
    assert Path(PO).read_text("utf-8").count("#. ") == 1
    assert displayed(stations(("o", "Murten", "MT"))) == ["Morat"]
    assert displayed(stations(("o", "Murten", "XX"))) == []


# Lists, memories and the document's own translations.


def test_a_short_form_from_a_memory_waits_once_the_memory_rejects_the_full_one():
    typed(ONE, {"a/text": BAD})
    Path("locales").rename("memory")
    short = railml(f'<annotation id="s"><text verboseness="reduced">{CLOSED}</text></annotation>')
    assert next_week(short, memory=["memory"]) == [BAD]
    translate({"a/text": f"?{BAD}"}, folder="memory")
    assert next_week(short, memory=["memory"]) == []


def test_a_short_form_that_the_memory_approves_stays_when_it_rejects_the_full_one():
    both = railml(f'<annotation id="s"><text>{CLOSED}</text><text verboseness="reduced">{CLOSED}</text></annotation>')
    typed(both, {"s/text": "Panne", "s/text[reduced]": "Panne"})
    Path("locales").rename("memory")
    assert next_week(both, memory=["memory"]) == ["Panne", "Panne"]
    translate({"s/text": "?Panne"}, folder="memory")
    next_week(both, memory=["memory"])
    assert translations() == {"s/text": "?Panne", "s/text[reduced]": "Panne"}


def test_a_merged_document_does_not_approve_the_translation_of_a_reverted_import():
    prepared(TWO, {})
    untranslated = entries()["a/text"]
    typed(TWO, {"a/text": BAD})
    merged = merge(notices(b=CLOSED)).data
    reverted = polib.pofile(PO, wrapwidth=0)
    reverted[0] = untranslated
    reverted.save()
    extract(merged)
    assert translations() == {"b/text": f"?{BAD}"}


def test_a_translation_that_only_a_merge_has_put_into_the_document_follows_a_correction():
    typed(ONE, {"a/text": BAD})
    merged = merge(TWO).data
    with_french = merged.replace(
        b"</text></annotation>\n  </inf", f'</text><text xml:lang="fr">{BAD}</text></annotation>\n  </inf'.encode()
    )
    assert next_week(with_french) == [BAD, BAD]
    translate({"a/text": GOOD})
    assert next_week(with_french) == [GOOD, GOOD]


def test_changing_to_text_keys_keeps_the_comments_and_objections_of_all_repeats():
    typed(TWO, {"b/text": BAD})
    translate({"b/text": GOOD}, comments={"a/text": "see the sign", "b/text": "was the opposite"})
    assert next_week(TWO, keys="text") == [GOOD, GOOD]
    (entry,) = entries().values()
    assert entry.tcomment.splitlines() == ["see the sign", "was the opposite"]
    assert "Origin: given" in entry.comment
    assert " not " in entry.comment
    assert "fuzzy" not in codes(merge(TWO).diagnostics)
