"""What users stored with a release opens whole, and an upgrade alone changes no translation."""

import shutil
from pathlib import Path

import pytest

from railml_i18n import extract, import_translations, merge
from railml_i18n.catalogs.stored_sentences import Suggested
from railml_i18n.po.reader import read_with_edits

from .exchange.sheets import FORMATS, fill, mark
from .support import ROOT, catalog, cli, entries, notices, snapshot, translate, translations

RELEASES = ["060f9c1", "a0c73c7-id", "a0c73c7-text"]
each_release = pytest.mark.parametrize("release", RELEASES)


def restore(release):
    shutil.copytree(ROOT / "tests" / "released" / release, ".", dirs_exist_ok=True)


def stored():
    return {(e.msgctxt, e.msgid, e.msgstr, e.fuzzy, e.obsolete, e.previous_msgid) for e in catalog()}


def key_of(source):
    return next(key for key, entry in entries().items() if entry.msgid == source)


@each_release
def test_an_upgrade_changes_no_translation(release):
    restore(release)
    files, before = snapshot(), stored()
    cli("extract", "--check"), cli("check")
    assert snapshot() == files
    for _ in range(2):
        assert cli("merge", "-o", "-").stdout == Path("merged.xml").read_bytes()
        cli("extract")
        assert stored() == before
    assert catalog().metadata["X-Railml-I18n-Format"] == "3"
    assert not extract("timetable.xml", max_length={"ocp/name": 24} if release == "060f9c1" else {}).changed


def test_a_catalog_with_nothing_to_take_note_of_keeps_its_bytes():
    restore("a0c73c7-id")
    before = Path("locales/it.po").read_bytes()
    cli("extract")
    assert Path("locales/it.po").read_bytes() == before


@each_release
@pytest.mark.parametrize("name", FORMATS)
def test_an_exported_file_comes_back(release, name):
    restore(release)
    before = snapshot("locales")
    assert import_translations(name).diagnostics == ()
    assert snapshot("locales") == before
    typed, approved, rejected = map(key_of, ("Familienwagen", "Ruhezone", "Genf"))
    mark(name, typed, "Voiture familles", is_finished=True)
    mark(name, approved, "Zone calme", is_finished=True)
    mark(name, rejected, "Genève", is_finished=False)
    assert import_translations(name).refused == 0
    assert [translations()[key] for key in (typed, approved, rejected)] == ["Voiture familles", "Zone calme", "?Genève"]


@pytest.mark.parametrize("release", RELEASES[1:])
def test_a_workbook_of_several_languages_and_a_memory_come_back(release):
    restore(release)
    fill("all.xlsx", {key_of("Familienwagen"): "Voiture familles"})
    assert import_translations("all.xlsx").new == 1
    extract(notices(x="Speisewagen"), "new", languages=["fr"], memory=["memory.tmx"])
    assert translations(folder="new") == {"x/text": "Voiture-restaurant"}


def test_an_old_row_has_seen_the_objections_in_its_stamp():
    restore("a0c73c7-id")
    cli("extract")
    mark("unique.csv", "a4/text", "Veuillez monter", is_finished=True)
    import_translations("unique.csv")
    assert merge("timetable.xml").data.count(b"Veuillez monter") == 2


def test_after_the_upgrade_a_new_difference_waits_and_the_stored_one_stays():
    restore("a0c73c7-id")
    cli("extract")
    translate({"a2/text": "Train annulé"})
    cli("extract")
    assert [translations()[f"a{n}/text"] for n in (1, 2, 3)] == ["?Train supprimé", "Train annulé", "Supprimé"]


def test_a_name_that_an_earlier_release_took_from_a_list_follows_the_list():
    restore("a0c73c7-id")
    Path("names.csv").write_text("code,de,fr\nBI,Biel,Biel/Bienne\n")
    cli("extract", "--memory", "names.csv")
    assert translations()["o3/name"] == "Biel/Bienne"


def test_a_project_of_two_documents_merges_the_same_bytes():
    restore("df36296")
    files = snapshot()
    cli("extract", "--check"), cli("check")
    assert snapshot() == files
    for _ in range(2):
        cli("merge")
        assert [path.read_bytes() for path in sorted(Path("build").iterdir())] == [
            path.read_bytes() for path in sorted(Path("merged").iterdir())
        ]
        cli("extract")


@pytest.mark.parametrize("name", ["all.xlsx", "fr.csv", "fr.xlf", "late.csv"])
def test_the_files_of_a_project_come_back_without_a_change(name):
    """The row of late.csv that is in conflict was imported before, as its entry's comment says."""
    restore("df36296")
    before = snapshot("locales")
    assert "[conflict]" not in cli("import", name).err
    assert snapshot("locales") == before


def test_the_sentences_in_a_released_catalog_are_understood():
    restore("df36296")
    live = read_with_edits(Path("locales/timetable/fr.po"), "fr").live
    assert {entry.source: entry.suggested for entry in live if entry.suggested != Suggested()} == {
        "Zug nach Sitten": Suggested("pattern", example="Zug nach Genf"),
        "Bitte einsteigen. Die Türen schliessen.": Suggested("sentences"),
        "Ersatzbus ab Sitten": Suggested("engine", inserted='"Sion"'),
        "Velos nur mit Reservation": Suggested(was_answer_dropped=True),
        "Der Lift ist morgen ausser Betrieb": Suggested("similar", was_answer_dropped=True),
    }
    assert [entry.source for entry in live if "Imported meanwhile: Voiture familles" in entry.comments] == [
        "Familienwagen"
    ]
