"""A person's latest word holds for every copy."""

import functools
import itertools
import shutil
from pathlib import Path

import polib
import pytest

from railml_i18n import extract, import_translations, merge

from ..exchange.sheets import FORMATS, export, fill, mark
from ..support import (
    catalog,
    check_with_gettext,
    codes,
    entries,
    merged,
    notices,
    prepared,
    railml,
    run,
    translate,
    translations,
)

TRIPLETS = notices(a="Halt", b="Halt", c="Halt")


def after(document, **options):
    extract(document, languages=["fr"], **options)
    check_with_gettext()
    assert not extract(document, **options).changed
    return list(translations().values())


@pytest.fixture
def triplets():
    extract(prepared(TRIPLETS, {"a/text": "Faux"}))


@pytest.mark.parametrize(
    ("edit", "expected"),
    [
        ({"a/text": "Juste"}, ["Juste"] * 3),
        ({"b/text": "Autre"}, ["?Faux", "Autre", "?Faux"]),
        ({"b/text": "?Faux"}, ["?Faux"] * 3),
        ({"b/text": ""}, ["?Faux", "", "?Faux"]),
        ({"a/text": "?Mieux"}, ["?Mieux", "?Faux", "?Faux"]),
    ],
)
@pytest.mark.parametrize("width", [0, 30])
def test_an_edit_reaches_the_copies_even_before_the_next_extract(triplets, edit, expected, width):
    translate(edit)
    polib.pofile("locales/fr.po", wrapwidth=width).save()
    assert merge(TRIPLETS).data.count(b"Faux") == expected.count("Faux")
    assert after(TRIPLETS) == expected


def test_settling_a_doubt_settles_the_copies(triplets):
    translate({"b/text": "?Faux"})
    assert "has rejected or replaced" in extract(TRIPLETS).diagnostics[0].message
    translate({"b/text": "Juste"})
    assert after(TRIPLETS) == ["Juste"] * 3


def test_an_approval_after_a_deletion_stays(triplets):
    translate({"b/text": ""})
    extract(TRIPLETS)
    translate({"a/text": "Faux"})
    assert after(TRIPLETS) == ["Faux", "", "Faux"]


@pytest.mark.parametrize(("word", "expected"), [("Juste", "Juste"), ("?Faux", "?Faux"), ("", "?Faux")])
def test_a_word_reaches_a_text_that_is_away(triplets, word, expected):
    extract(notices(b="Halt"))
    translate({"b/text": word})
    extract(notices(z="Anderes"))
    assert after(TRIPLETS) == [expected, word, expected]


def test_a_seasonal_train_keeps_its_own_translation():
    trains = [f'<trainPart id="{key}" code="{key}" name="Nachtzug"/>' for key in "ab"]
    prepared(railml("".join(trains)), {"a/name": "Train de nuit", "b/name": "Train-hôtel"})
    extract(railml(trains[0]))
    assert after(railml("".join(trains))) == ["Train de nuit", "Train-hôtel"]


@pytest.mark.parametrize("word", ["", "?Faux", "Juste"])
def test_a_memory_does_not_undo_a_word(word):
    prepared(notices(a="Halt"), {"a/text": "Faux"})
    Path("locales").rename("old")
    assert after(notices(a="Halt"), memory=["old"]) == ["Faux"]
    translate({"a/text": word})
    assert after(notices(a="Halt", b="Halt"), memory=["old"]) == [word, "Juste" if word == "Juste" else ""]


def test_a_memory_gives_its_own_latest_word(triplets):
    extract(notices(b="Halt"))
    translate({"b/text": ""})
    Path("locales").rename("old")
    assert after(notices(x="Halt"), memory=["old"]) == [""]


def test_a_merged_document_does_not_undo_a_deletion():
    document = merged(notices(a="Halt"), {"a/text": "Faux"})
    translate({"a/text": ""})
    assert not merge(document, strict=True).ok
    assert after(document) == ["?Faux"]
    assert merge(document, prune=True).data == notices(a="Halt")


def test_a_translation_that_came_with_the_document_can_be_deleted():
    document = notices(a='Halt</text><text xml:lang="fr">Faux')
    assert after(document) == ["Faux"]
    translate({"a/text": ""})
    assert after(document) == [""]
    assert merge(document, prune=True).data == notices(a="Halt")


def test_an_edited_suggestion_is_a_persons_work():
    prepared(notices(a="Alt", b="Alt"), lambda entry: "Vieux")
    extract(notices(a="Neu", b="Neu"))
    export("fr.csv", unique=True)
    fill("fr.csv", {"a/text": "Neuf"})
    po = polib.pofile("locales/fr.po")
    po[0].msgstr = po[1].msgstr = "Brouillon"  # The editor keeps the previous msgid of a fuzzy entry.
    po.save()
    import_translations("fr.csv")
    assert after(notices(a="Neu", b="Neu")) == ["?Brouillon"] * 2
    assert "Neuf" in entries()["a/text"].tcomment


@pytest.mark.parametrize("name", FORMATS)
@pytest.mark.parametrize("word", ["", "?Faux", "Juste"])
def test_an_old_file_does_not_undo_a_word_but_a_new_one_may(name, word):
    prepared(notices(a="Halt"), {})
    export(name)
    fill(name, {"a/text": "Faux"})
    import_translations(name)
    translate({"a/text": word})
    assert codes(import_translations(name).diagnostics) == ["kept"]
    assert translations() == {"a/text": word}
    export(name)
    mark(name, "a/text", "Faux", is_finished=True)
    import_translations(name)
    assert translations() == {"a/text": "Faux"}


def test_a_row_whose_element_has_left_serves_its_twin():
    prepared(notices(a="Halt", b="Halt"), {})
    export("fr.csv")
    fill("fr.csv", {"b/text": "Arrêt"})
    extract(notices(x="Halt"))
    assert import_translations("fr.csv").refused == 0
    assert after(notices(x="Halt", y="Halt")) == ["Arrêt"] * 2


def merged_by_git(ours, theirs):
    """Whether git merges two changes to the catalog without a conflict. The result is left in place."""
    po = Path("locales/fr.po")
    base = po.read_bytes()
    Path("base.po").write_bytes(base)
    theirs()
    po.replace("theirs.po")
    po.write_bytes(base)
    ours()
    return run("git", "merge-file", po, "base.po", "theirs.po", status=None).returncode == 0


@pytest.mark.parametrize("is_suggested", [False, True])
@pytest.mark.parametrize("rest", ["", "\nBitte umsteigen\nDanke"])
def test_git_never_carries_an_approval_to_a_reworded_text(is_suggested, rest):
    prepared(notices(a=f"Zug haelt{rest}", z="Ende"), {"a/text": "Arrêt"} if is_suggested else {})
    extract(notices(a=f"Zug hält{rest}", z="Ende"))
    reworded = notices(a=f"Zug hält nicht{rest}", z="Ende")

    def approve():
        text = Path("locales/fr.po").read_text("utf-8").replace('"\nmsgstr ""\n\n', '"\nmsgstr "Arrêt"\n\n', 1)
        kept = (line for line in text.splitlines(keepends=True) if not line.startswith(("#, fuzzy", "#|")))
        Path("locales/fr.po").write_text("".join(kept), "utf-8")

    assert not merged_by_git(lambda: extract(reworded), approve)


def test_git_merges_work_on_a_catalog_that_an_editor_has_wrapped():
    texts = {"a": "Ein langer Hinweis, " * 6, "b": "Mitte", "c": "Ende"}
    prepared(notices(**texts), {})

    def translate_wrapped(text):
        translate({"a/text": text})
        run("msgcat", "locales/fr.po", "-o", "locales/fr.po")

    translate_wrapped("Un long avis, " * 8)
    assert merged_by_git(lambda: extract(notices(**texts, d="Neu")), lambda: translate_wrapped("Un autre avis, " * 8))
    assert list(translations().values()) == ["Un autre avis, " * 8, "", "", ""]


def test_git_merges_an_import_with_a_new_entry_just_before_it():
    prepared(notices(a="Anfang", z="Ende"), {})
    export("fr.csv")
    fill("fr.csv", {"z/text": "Fin"})
    assert merged_by_git(lambda: extract(notices(a="Anfang", n="Neu", z="Ende")), lambda: import_translations("fr.csv"))
    assert not extract(notices(a="Anfang", n="Neu", z="Ende")).changed
    assert translations() == {"a/text": "", "n/text": "", "z/text": "Fin"}


@pytest.mark.parametrize("is_translated", [False, True])
def test_git_never_moves_a_fuzzy_flag_to_another_text(is_translated):
    outcomes = set()
    for order in itertools.permutations(["Eins", "Zwei", "Drei", "Vier"], 3):
        for doubted in ("Eins", "Zwei", "Drei"):
            shutil.rmtree("locales", ignore_errors=True)
            first = notices(a="Eins", b="Zwei", c="Drei")
            extract(prepared(first, lambda entry: f"fr {entry.msgid}" * is_translated))
            shifted = notices(**dict(zip("abc", order, strict=True)))
            mark_fuzzy = functools.partial(
                translate, lambda entry, text=doubted: f"?fr {text}" if entry.msgid == text else None
            )
            is_merged = merged_by_git(functools.partial(extract, shifted), mark_fuzzy)
            outcomes.add(is_merged)
            if is_merged:
                assert {entry.msgid for entry in catalog() if entry.fuzzy and not entry.previous_msgid} == {doubted}
    assert outcomes == {True, False}


def test_a_deletion_shows_once_the_catalog_was_written_with_the_text():
    prepared(notices(a="Halt"), {"a/text": "Faux"})
    extract(notices(a="Halt", b="Neu"))
    shutil.copytree("locales", "old")
    translate({"a/text": ""})
    assert after(notices(a="Halt"), memory=["old"]) == [""]


@pytest.mark.parametrize("order", [("fr.csv", "review.csv"), ("review.csv", "fr.csv")])
@pytest.mark.parametrize("approve_drafts", [False, True])
def test_a_reviewers_copy_of_a_filled_in_sheet_rejects_in_either_order(order, approve_drafts):
    prepared(notices(a="Halt"), {})
    export("fr.csv")
    fill("fr.csv", {"a/text": "Faux"})
    shutil.copy("fr.csv", "review.csv")
    mark("review.csv", "a/text", "Faux", is_finished=False)
    for name in order:
        import_translations(name, approve_drafts=approve_drafts)
    assert translations() == {"a/text": "?Faux"}
    translate({"a/text": "Faux"})
    import_translations("review.csv")
    assert translations() == {"a/text": "Faux"}


def test_replacing_all_apostrophes_approves_no_suggestion():
    prepared(notices(a="Halt"), {"a/text": "?L'arrêt"})
    export("fr.csv")
    fill("fr.csv", {"a/text": "L’arrêt "})
    import_translations("fr.csv")
    assert translations() == {"a/text": "?L’arrêt "}


@pytest.mark.parametrize("keys", ["id", "text"])
def test_a_corrected_translation_in_a_merged_document_is_not_approved_for_a_new_source(keys):
    extract(prepared(notices(a="Zug hält"), lambda entry: "Faux", keys=keys), max_length={"*": 50})
    document = merge(notices(a="Zug hält")).data
    translate(lambda entry: "Arrêt")
    assert after(document.replace(b'"a"', b'"b"').replace("hält".encode(), b"endet hier")) == ["?Faux"]
