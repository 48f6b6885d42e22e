"""Catalogs that are keyed by text."""

from pathlib import Path

import pytest

from railml_i18n import check, extract, import_translations, merge

from ..exchange.sheets import FORMATS, export, fill
from ..support import catalog, entries, notices, prepared, railml, refusal, snapshot, stations, translate, translations


def trains(*ids, odd="x"):
    return railml(
        "".join(f'<trainPart id="{key}" code="{"H" if key == odd else key}" name="Nachtzug"/>' for key in ids)
    )


def test_no_note_or_key_tells_of_an_id():
    body = '<annotation id="{0}"><text>Halt</text></annotation><trainPart id="t{0}" trainNumber="{0}"><annotationRef ref="{0}"/></trainPart>'
    extract(prepared(railml(body.format("a")), lambda entry: "Arrêt", keys="text"))
    before = snapshot()
    renumbered = railml(body.format("b") + body.format("c"))
    assert (extract(renumbered).repeats, snapshot()) == (1, before)
    assert merge(renumbered, strict=True).languages[0].added == 2
    assert (catalog().metadata["X-Railml-I18n-Keys"], check(renumbered).findings) == ("text", ())


def test_an_odd_one_follows_its_code_returns_and_can_be_given_up():
    prepared(trains("a", "b", "x"), lambda entry: "Hôtel" if entry.msgctxt == "x/name" else "Nuit")
    translate({}, comments={"a/name": "court", "b/name": "sûr"})
    extract(trains("a", "b", "x"), keys="text")
    assert [(entry.msgstr, entry.tcomment) for entry in catalog()] == [("Nuit", "court\nsûr"), ("Hôtel", "")]
    extract(trains("c"))
    extract(trains("x", "y", odd="y"))
    assert translations()["y/name"] == "Hôtel"
    assert merge(trains("x", "y", odd="y")).data.count("Hôtel".encode()) == 1
    translate({"y/name": "Nuit"})
    extract(trains("x", "y", odd="y"))
    assert list(translations().values()) == ["Nuit"]


def test_repeats_that_the_document_translates_differently_keep_that():
    document = notices(
        **{key: f'Halt</text><text xml:lang="fr">{text}' for key, text in zip("abc", "XYY", strict=True)}
    )
    extract(document, keys="text")
    assert (list(translations().values()), merge(document).data) == (["Y", "X"], document)


def test_a_namesake_without_a_code_never_takes_the_shared_translation():
    prepared(stations(("a", "Freiburg")), lambda entry: "Fribourg", keys="text")
    both = stations(("a", "Freiburg"), ("b", "Freiburg"))
    assert merge(both).data == both
    extract(both)
    assert list(entries()) == ["a/name", "b/name"]
    assert merge(both).data == both


def test_a_reworded_text_gets_a_suggestion():
    prepared(notices(a="Der Zug wartet 5 Minuten"), lambda entry: "Attend", keys="text")
    extract(notices(a="Der Zug wartet 7 Minuten"))
    assert list(translations().values()) == ["?Attend"]


@pytest.mark.parametrize("name", FORMATS)
def test_a_row_comes_back_to_its_text(name):
    prepared(notices(a="Eins", b="Zwei"), {}, keys="text")
    export(name)
    fill(name, dict(zip(entries(), ["Un", "Deux"], strict=True)))
    extract(notices(b="Eins", a="Zwei"))
    assert import_translations(name).diagnostics == ()
    assert list(translations().values()) == ["Un", "Deux"]


def test_the_catalogs_remember_without_their_template_and_a_newer_format_is_named():
    document = railml('<line id="a" name="Halt"/>', language=None)
    extract(document, languages=["fr"], keys="text", source_language="de")
    Path("locales/railml.pot").unlink()
    assert [each.changed for each in extract(document).catalogs] == [False]
    Path("locales/fr.po").write_text(
        Path("locales/fr.po").read_text("utf-8").replace("Format: 3", "Format: 5"), "utf-8"
    )
    assert 'format "5"' in refusal(merge, document).message


def test_another_order_of_the_same_texts_changes_no_byte():
    extract(notices(a="Halt", b="Los"), languages=["fr"], keys="text")
    before = snapshot()
    assert not extract(notices(x="Los", y="Halt", z="Los")).changed
    assert snapshot() == before
    assert extract(notices(x="Los", y="Halten")).changed
