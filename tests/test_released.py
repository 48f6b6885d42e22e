"""What users stored with a release opens whole, and an upgrade alone changes nothing."""

import shutil

import pytest

from railml_i18n import import_translations

from .exchange.sheets import FORMATS, mark
from .support import ROOT, catalog, cli, snapshot, translate, translations


@pytest.fixture(autouse=True)
def released(in_empty_folder):
    shutil.copytree(ROOT / "tests" / "released", ".", dirs_exist_ok=True)


def test_an_upgrade_changes_no_catalog():
    before = snapshot()
    cli("extract", "--check"), cli("extract"), cli("check", "--strict")
    assert snapshot() == before
    assert cli("merge", "-o", "-").out.count('xml:lang="fr"') == 5


def test_every_entry_survives_the_first_rewrite():
    def stored():
        return {(e.msgctxt, e.msgid, e.msgstr, e.fuzzy, e.obsolete, e.previous_msgid) for e in catalog()}

    before = stored()
    translate({"a6/text": "Voiture familles"})
    cli("extract", "--max-length", "ocp/name=30")
    assert {each[0] for each in before ^ stored()} == {"a6/text"}
    cli("extract", "--max-length", "ocp/name=30", "--check")


@pytest.mark.parametrize("name", FORMATS)
def test_an_exported_file_comes_back(name):
    before = snapshot("locales")
    assert import_translations(name).diagnostics == ()
    assert snapshot("locales") == before
    expected = translations() | {"a6/text": "Voiture familles", "a5/text": "Zone calme", "o1/name": "?Genève"}
    mark(name, "a6/text", "Voiture familles", is_finished=True)
    mark(name, "a5/text", "Zone calme", is_finished=True)
    mark(name, "o1/name", "Genève", is_finished=False)
    assert import_translations(name).refused == 0
    assert translations() == expected
