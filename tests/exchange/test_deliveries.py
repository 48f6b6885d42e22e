"""The ways in which work comes back: a copy of the catalog, an agency's drafts, and a second delivery."""

import itertools
import shutil
from pathlib import Path

import openpyxl
import polib
import pytest

from railml_i18n import Project, correct, extract, import_translations

from ..sharing.railway import BIKE, FRENCH, LIFT, QUIET, configure, shown, start, type_in, write
from ..support import (
    ROOT,
    cli,
    codes,
    displayed,
    notices,
    prepared,
    railml,
    refusal,
    run,
    snapshot,
    translate,
    translations,
)
from .sheets import FORMATS, counts, export, fill, mark

WRONG = "L'ascenseur marche"
DOCUMENT = notices(a=LIFT, b=BIKE, c=LIFT)


def edit_copy(texts, name="copy.po"):
    """By source, as a PO editor does. A question mark makes a text fuzzy."""
    po = polib.pofile(name)
    for source, text in texts.items():
        entry = next(own for own in po if own.msgid == source)
        entry.fuzzy, entry.msgstr, entry.previous_msgid = text.startswith("?"), text.removeprefix("?"), None
    po.save()


@pytest.fixture(params=["id", "text"])
def copied(request):
    extract(notices(a=LIFT, b=BIKE, c=QUIET), languages=["fr"], keys=request.param)
    type_in({LIFT: WRONG, QUIET: FRENCH[QUIET]})
    extract(notices(a=LIFT, b=BIKE, c=QUIET))
    shutil.copy("locales/fr.po", "copy.po")
    document = notices(x=QUIET, y=LIFT, z=BIKE)
    extract(document)
    return document


@pytest.mark.parametrize(
    ("edits", "french"),
    [
        ({}, [FRENCH[QUIET], WRONG]),
        ({LIFT: FRENCH[LIFT], BIKE: FRENCH[BIKE]}, [FRENCH[QUIET], FRENCH[LIFT], FRENCH[BIKE]]),
        ({LIFT: f"?{WRONG}", BIKE: "?Vélos"}, [FRENCH[QUIET]]),
        ({LIFT: ""}, [FRENCH[QUIET]]),
    ],
)
def test_a_copy_of_the_catalog_brings_in_what_was_changed_in_it_and_only_once(copied, edits, french):
    edit_copy(edits)
    import_translations("copy.po")
    assert displayed(copied) == french
    before = snapshot()
    import_translations("copy.po")
    assert snapshot() == before


@pytest.mark.parametrize("has_notes", [True, False])
def test_an_old_copy_revives_no_text(copied, has_notes):
    if not has_notes:
        lines = Path("copy.po").read_text("utf-8").splitlines(keepends=True)
        Path("copy.po").write_text("".join(line for line in lines if not line.startswith("#.")), "utf-8")
    correct(WRONG, FRENCH[LIFT], "fr")
    type_in({QUIET: ""})
    edit_copy({BIKE: FRENCH[BIKE]})
    import_translations("copy.po")
    assert displayed(copied) == [FRENCH[LIFT], FRENCH[BIKE]]


def test_two_corrections_of_one_text_wait_for_a_person(copied):
    correct(WRONG, FRENCH[LIFT], "fr")
    edit_copy({LIFT: "Ascenseur en panne"})
    assert "conflict" in codes(import_translations("copy.po").diagnostics)
    assert displayed(copied) == [FRENCH[QUIET]]


def test_a_copy_in_another_language_is_refused(copied):
    extract(copied, languages=["it"])
    assert refusal(import_translations, "copy.po", language="it").code == "wrong-language"


@pytest.mark.parametrize(
    "catalog", sorted((ROOT / "tests/released").rglob("fr.po")), ids=lambda path: "-".join(path.parts[-4:-1])
)
def test_an_unedited_copy_from_any_release_changes_no_translation(catalog):
    shutil.copytree(catalog.parent, "locales")
    before = translations()
    result = import_translations(catalog)
    assert (result.new, result.changed, result.refused, translations()) == (0, 0, 0, before)


@pytest.mark.parametrize("name", FORMATS)
def test_an_agencys_texts_and_approvals_wait_for_the_reviewer(name):
    prepared(DOCUMENT, {"b/text": "?Vélos"})
    export(name)
    fill(name, {"a/text": FRENCH[LIFT]}), mark(name, "b/text", "Vélos", is_finished=True)
    result = import_translations(name, as_drafts=True)
    assert (result.fuzzy, result.diagnostics, displayed(DOCUMENT)) == (1, (), [])
    export(name), mark(name, "a/text", FRENCH[LIFT], is_finished=True), import_translations(name)
    assert displayed(DOCUMENT) == [FRENCH[LIFT]]


@pytest.mark.parametrize("name", FORMATS)
@pytest.mark.parametrize("unique", [False, True])
@pytest.mark.parametrize("forgets_the_flag", [False, True])
def test_each_delivery_replaces_the_one_before(name, unique, forgets_the_flag):
    extract(DOCUMENT, languages=["fr"])
    export(name, unique=unique)
    for number, text in enumerate([WRONG, FRENCH[LIFT], WRONG, "En panne"]):
        fill(name, {"a/text": text, "b/text": FRENCH[BIKE]})
        if forgets_the_flag and number == 1:
            assert "--revised" in cli("import", name).err
        import_translations(name, revised=number > 0)
        extract(DOCUMENT)
        assert displayed(DOCUMENT) == [text, FRENCH[BIKE], text]
    assert "Imported meanwhile" not in Path("locales/fr.po").read_text("utf-8")


def test_a_revised_file_can_take_its_own_correction_back():
    prepared(DOCUMENT, {"b/text": FRENCH[BIKE]})
    export("fr.csv")
    for text in ("Vélos interdits", FRENCH[BIKE]):
        fill("fr.csv", {"b/text": text}), import_translations("fr.csv", revised=True)
        assert displayed(DOCUMENT) == [text]


def test_a_revised_file_does_not_replace_a_draft_that_the_reviewer_has_approved():
    extract(DOCUMENT, languages=["fr"])
    export("fr.csv"), fill("fr.csv", {"b/text": FRENCH[BIKE]}), import_translations("fr.csv", as_drafts=True)
    translate({"b/text": FRENCH[BIKE]})
    fill("fr.csv", {"b/text": "Vélos interdits"})
    assert counts(import_translations("fr.csv", revised=True)).get("fuzzy") == 1
    assert translations()["b/text"] == f"?{FRENCH[BIKE]}"


@pytest.mark.parametrize(("before", "after"), [*itertools.permutations(["id", "text"]), ("id", None), ("text", None)])
@pytest.mark.parametrize("row", [0, -1])
def test_a_correction_holds_if_the_keys_have_changed_while_it_was_out(before, after, row):
    project = start(keys=before, regio=[LIFT, BIKE, LIFT], fern=[QUIET])
    translate(
        lambda entry: {LIFT: WRONG}.get(entry.msgid) if entry.msgctxt != "a2/text" else None, folder="locales/regio"
    )
    project.extract()
    project.export_catalog("fr", "out.xlsx")
    book = openpyxl.load_workbook("out.xlsx")
    [cells for cells in book["regio"].iter_rows() if cells[1].value == LIFT][row][2].value = FRENCH[LIFT]
    book.save("out.xlsx")
    project = configure("regio", "fern", keys=after)
    project.extract(adopt=[] if after else ["locales/regio", "locales/fern"])
    project.import_translations("out.xlsx")
    project.extract()
    assert shown("regio") == [FRENCH[LIFT], FRENCH[LIFT]]


def test_documents_whose_names_collide_get_their_own_sheets():
    names = ["tt (3).xml", "2025/tt.xml", "2026/tt.xml", "2027/TT.xml", f"🚆 {'Fahrplan ' * 4}.xml"]
    for name in names:
        Path(name).parent.mkdir(exist_ok=True)
        Path(name).write_bytes(notices(a=LIFT))
    tables = (f'[[documents]]\ndocument = "{name}"\ndirectory = "{"x" * 40}{n}"\n' for n, name in enumerate(names))
    Path("railml-i18n.toml").write_text('languages = ["fr"]\n' + "".join(tables))
    Project.load().extract(), Project.load().export_catalog("fr", "out.xlsx")
    assert len({name.lower() for name in openpyxl.load_workbook("out.xlsx").sheetnames}) == 6


def test_the_workbook_opens_on_work_with_what_its_translator_needs():
    notice = "Ersatzbus ab Sitten wegen Bauarbeiten"
    project = start(keys="id", net=railml('<ocp id="o" name="Sitten"/>'), tt=[notice])
    project.extract(languages=["en"])
    type_in({"Sitten": "Sion"}, "locales/net"), type_in({notice: "Bus dès Sion"}, "locales/tt")
    write(tt=[f"{notice}!"])
    project.extract()
    translate({"a0/text": "Bus from Sitten"}, "en", "locales/tt")
    project.export_catalog("fr", "out.xlsx", todo=True)
    sheet = openpyxl.load_workbook("out.xlsx").active
    row = dict(zip(*sheet.values, strict=True))
    assert (sheet.title, sheet.sheet_view.selection[-1].activeCell) == ("tt", "C2")
    assert row["reference"] == "Names: Sitten = Sion\nEnglish: Bus from Sitten"
    assert "needs review, because the source changed" in row["context"]
    assert project.import_translations("out.xlsx").diagnostics == ()
    run(
        "soffice",
        f"-env:UserInstallation={Path('profile').resolve().as_uri()}",
        "--headless",
        "--convert-to",
        "pdf",
        "out.xlsx",
    )
    assert "Keep every number" in run("pdftotext", "-l", "1", "out.pdf", "-").out


@pytest.mark.parametrize(
    ("first", "second", "french"),
    [
        ((WRONG, True), (WRONG, False), []),
        ((WRONG, True), ("", False), []),
        ((WRONG, True), ("", True), [WRONG]),
        ((FRENCH[LIFT], False), (FRENCH[LIFT], True), [FRENCH[LIFT]]),
    ],
)
def test_a_second_delivery_can_change_only_its_verdict(first, second, french):
    document = notices(a=LIFT)
    extract(document, languages=["fr"])
    export("fr.csv"), mark("fr.csv", "a/text", *first), import_translations("fr.csv")
    mark("fr.csv", "a/text", *second)
    result = import_translations("fr.csv", revised=True)
    assert displayed(document) == french and ("kept" in codes(result.diagnostics)) == (french == [WRONG])
    assert import_translations("fr.csv", revised=True).changed == 0


def test_a_second_delivery_can_take_back_its_approval_of_a_draft():
    document = prepared(notices(a=LIFT), {"a/text": f"?{WRONG}"})
    export("first.csv"), shutil.copy("first.csv", "second.csv")
    mark("first.csv", "a/text", WRONG, is_finished=True), import_translations("first.csv")
    import_translations("second.csv")
    assert displayed(document) == [WRONG]
    import_translations("second.csv", revised=True)
    assert displayed(document) == []


def test_the_file_of_another_export_is_no_second_delivery():
    extract(notices(a=LIFT), languages=["fr"])
    export("week-1.csv"), extract(DOCUMENT), export("week-2.csv")
    fill("week-1.csv", {"a/text": FRENCH[LIFT]}), import_translations("week-1.csv")
    fill("week-2.csv", {"a/text": WRONG})
    assert "--revised" not in cli("import", "week-2.csv", "--revised").err
    assert translations()["a/text"] == f"?{FRENCH[LIFT]}"


def test_what_a_copy_of_the_catalog_cannot_bring_in_is_named():
    extract(notices(a=LIFT, b=BIKE, c=QUIET), languages=["fr"])
    po = polib.pofile("locales/fr.po")
    for entry in po:
        entry.msgstr = FRENCH[entry.msgid]
    po[0].msgctxt, po[1].obsolete = None, True
    po.save("copy.po")
    result = import_translations("copy.po")
    assert (result.new, result.refused, codes(result.diagnostics)) == (1, 1, ["not-read", "unknown-key"])


def test_the_workbook_is_scrolled_to_its_first_open_row():
    prepared(notices(a=LIFT, b=BIKE, c=QUIET), {"a/text": FRENCH[LIFT], "b/text": FRENCH[BIKE]})
    export("fr.xlsx")
    pane = openpyxl.load_workbook("fr.xlsx").active.sheet_view.pane
    assert (pane.topLeftCell, pane.ySplit) == ("C4", 1)


@pytest.mark.parametrize("line_end", [b"\r\n", b"\r"])
def test_a_copy_of_the_catalog_may_have_other_line_ends(copied, line_end):
    edit_copy({BIKE: FRENCH[BIKE]})
    Path("copy.po").write_bytes(line_end.join(Path("copy.po").read_bytes().splitlines()))
    assert import_translations("copy.po").new == 1
