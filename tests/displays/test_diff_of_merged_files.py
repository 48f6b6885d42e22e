"""`diff` beside the outputs, and beside other merged files."""

import os
import shutil
from pathlib import Path

import pytest

from railml_i18n import Project

from ..sharing.railway import BIKE, FRENCH, LIFT, QUIET, configure, start, station, type_in, write
from ..support import EXAMPLE, ROOT, cli, codes, railml, refusal


def told(*arguments, **options):
    changes = Project.load().diff(*arguments, **options).changes
    return [(change.kind, change.source, change.before, change.after) for change in changes]


def released(**options):
    project = start(**options)
    type_in(FRENCH)
    project.merge()
    shutil.copytree("build", "last")
    return project


def test_without_outputs_there_is_nothing_to_compare_with():
    assert refusal(start(tt=[LIFT]).diff).code == "no-output"


@pytest.mark.parametrize("old", [None, "last", "last/tt.xml"])
def test_a_reworded_notice_stands_beside_its_old_wording(old):
    released(tt=[LIFT, BIKE])
    write(tt=[BIKE, f"{LIFT} bis Mai"])
    Project.load().extract()
    assert told(old) == [("untranslated", f"{LIFT} bis Mai", None, None), ("gone", LIFT, FRENCH[LIFT], None)]
    lines = cli("diff", *filter(None, [old])).out.splitlines()
    assert f'it seems to replace "{LIFT}", which was "{FRENCH[LIFT]}"' in lines[1]
    assert lines[2].endswith(": 1 new and untranslated.")


def test_a_text_that_moves_to_another_document_has_not_changed():
    project = released(regio=[LIFT, BIKE], fern=[QUIET])
    write(regio=[BIKE], fern=[LIFT, QUIET, BIKE])
    project.extract()
    assert told() == told("last") == []


def test_one_document_loses_a_translation_while_its_uses_change():
    released(regio=[LIFT], fern=[LIFT, BIKE])
    write(regio=[LIFT, LIFT, LIFT])
    configure("regio", "fern", top="checked = true", own={"fern": 'max-length."annotation/text" = 25'})
    (change,) = Project.load().diff().changes
    assert (change.kind, change.before, change.count) == ("unapproved", FRENCH[LIFT], 1) and "25" in change.reason


def test_a_dated_export_is_compared_with_the_output_of_the_one_before():
    Path("in").mkdir()
    write(**{"in/week1": [LIFT, BIKE]})
    project = configure("in/*")
    project.extract(), type_in(FRENCH), project.merge()
    Path("in/week1.xml").rename("in/week2.xml")
    project.reject(BIKE, "fr")
    assert told() == [("unapproved", BIKE, FRENCH[BIKE], None)]
    assert "taken as the output of an earlier document" in project.diff().diagnostics[-1].message


def test_a_chosen_folder_leaves_the_files_of_the_others_out():
    project = start(keys="id", regio=[LIFT], fern=[QUIET])
    type_in(FRENCH, "locales/fern"), project.merge()
    assert told("build", "locales/regio") == []


def test_the_exporters_own_translations_count_too():
    released(tt=railml(station("Sitten", french="Sion").replace('"fr"', '"it"')))
    write(tt=railml(station("Sitten", french="Sione").replace('"fr"', '"it"')))
    assert told() == [("changed", "Sitten", "Sion", "Sione")]
    assert told(languages=["fr"]) == []


@pytest.mark.parametrize("editions", ["", 'editions = ["fr", "it"]'])
def test_an_edition_is_read_as_the_merge_that_it_was_made_from(editions):
    shutil.copytree(ROOT / "locales", "locales")
    shutil.copy(EXAMPLE, "tt.xml")
    output = "build/{language}.xml" if editions else "build/tt.xml"
    Path("railml-i18n.toml").write_text(f'[[documents]]\ndocument = "tt.xml"\noutput = "{output}"\n{editions}\n')
    project = Project.load()
    project.merge()
    assert told() == told("build") == []
    project.correct("Voie 3", "Quai 3", "fr")
    assert told() == told("build") == [("changed", "Gleis 3", "Voie 3", "Quai 3")]


def test_a_language_without_a_counterpart_is_named():
    project = released(tt=[LIFT])
    project.reject(LIFT, "fr")
    assert codes(project.diff().diagnostics) == ["no-counterpart"]


def test_one_merged_file_is_compared_with_its_own_document():
    released(regio=[LIFT], fern=[QUIET])
    assert told("last/regio.xml") == []
    Path("last/fern.xml").unlink()
    assert [note.file for note in Project.load().diff("last").diagnostics] == ["fern.xml"]


def test_an_edition_that_was_not_written_again_is_compared():
    write(tt=[LIFT])
    Path("railml-i18n.toml").write_text(
        'document = "tt.xml"\noutput = "build/{language}.xml"\nlanguages = ["fr", "it"]\neditions = ["fr", "it"]\n'
    )
    project = Project.load()
    project.extract(), project.merge(), project.correct(LIFT, "Ascensore guasto", "it")
    os.utime("build/it.xml", (0, 0))
    project.merge(edition="fr")
    assert [change.after for change in (*project.diff().changes, *project.diff("build").changes)] == [
        "Ascensore guasto"
    ] * 2


def test_a_refused_merge_names_a_rejected_text_in_the_output_of_an_earlier_date():
    write(tt1=[LIFT, BIKE], other=[BIKE])
    Path("railml-i18n.toml").write_text('document = "*.xml"\noutput = "build/{name}.xml"\nlanguages = ["fr"]\n')
    project = Project.load()
    project.extract(), type_in(FRENCH), project.merge(), project.reject(LIFT, "fr"), type_in({BIKE: "?Vélos"})
    os.utime("build/tt1.xml", (0, 0))
    Path("tt1.xml").rename("tt2.xml"), Path("other.xml").unlink()
    named = [each for each in project.merge(strict=True).diagnostics if FRENCH[LIFT] in each.message]
    assert [Path(each.file).name for each in named] == ["tt1.xml"]
