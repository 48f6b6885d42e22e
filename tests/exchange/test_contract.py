"""What every hand-off format must do."""

from pathlib import Path

import pytest

from railml_i18n import extract, import_translations, merge

from ..support import (
    catalog,
    check_with_gettext,
    codes,
    entries,
    notices,
    prepared,
    railml,
    refusal,
    snapshot,
    stations,
    translate,
    translations,
)
from .sheets import FORMATS, export, fill

pytestmark = pytest.mark.parametrize("name", FORMATS)

AWKWARD = [
    "=1+1",
    "007",
    "1-2",
    "'s-Hertogenbosch",
    "-y",
    "@x",
    'a "b", c; <d> & e',
    "un\ndeux",
    "a\tb",
    " y ",
    "محطة 🚆",
]
MANY = notices(**{f"n{number}": f"Text {chr(65 + number)}" for number in range(len(AWKWARD))})
TEXTS = {f"n{number}/text": text for number, text in enumerate(AWKWARD)}


@pytest.mark.parametrize("options", [{}, {"unique": True}, {"todo": True}])
def test_export_then_import_changes_nothing(name, options):
    odd = ["?doute", "#N/A", "a\rb", "a\r\nb", "_x0041_ _x000D_", "'=1", "\nx\n", "<r>a & b</r>", "_x0041_x0042_", ""]
    document = notices(**{f"n{n}": f"=Text&#13;\n{chr(65 + n % 15)}" for n in range(len(AWKWARD) + len(odd))})
    texts = [*AWKWARD, *odd]
    prepared(document, lambda entry: texts.pop())
    translate({}, comments={"n1/text": "-une  note\n\ndeux"})
    before = snapshot("locales")
    export(name, **options)
    result = import_translations(name)
    assert (result.new, result.changed, result.refused, result.diagnostics) == (0, 0, 0, ())
    assert snapshot("locales") == before


def test_each_filled_in_text_reaches_its_element(name):
    prepared(MANY, {})
    export(name)
    fill(name, TEXTS)
    before = snapshot()
    assert len(import_translations(name, dry_run=True).changes) == len(TEXTS)
    assert snapshot() == before
    assert import_translations(name).new == len(TEXTS)
    assert import_translations(name).unchanged == len(TEXTS)
    extract(merge(MANY, strict=True).data, "fresh")
    assert translations("fr", "fresh") == TEXTS


def test_an_empty_cell_erases_nothing_and_only_an_edit_approves(name):
    prepared(notices(a="A", b="B", c="C", d="D"), {"a/text": "a", "b/text": "?b", "c/text": "?c", "d/text": "d"})
    assert export(name, todo=True).rows == 2
    export(name)
    fill(name, {"a/text": "", "c/text": "c2", "d/text": "d2"})
    result = import_translations(name)
    assert translations() == {"a/text": "a", "b/text": "?b", "c/text": "c2", "d/text": "d2"}
    assert (result.changed, result.unchanged, result.empty) == (2, 1, 1)


def test_one_row_stands_for_its_repeats_but_not_for_another_station(name):
    body = '<trainPart id="a{0}" name="Zug"/><trainPart id="b{0}" name="Zug"/><line id="l" name="Zug"/>'
    towns = '<ocp id="ch" name="Freiburg"/><ocp id="de" name="Freiburg"/>'
    prepared(railml(body.format("") + towns), {})
    assert export(name, unique=True).rows == 4
    fill(name, {"a/name": "Train", "ch/name": "Fribourg"})
    extract(railml(body.format("2") + towns))
    assert import_translations(name).new == 3
    assert translations() == {
        "a2/name": "Train",
        "b2/name": "Train",
        "l/name": "",
        "ch/name": "Fribourg",
        "de/name": "",
    }


def test_rows_follow_their_texts_and_never_land_on_a_reused_id(name):
    prepared(stations(("a", "Genf"), ("b", "Sitten"), ("c", "Freiburg", "FRI"), ("d", "Biel"), ("e", "Thun")), {})
    export(name)
    fill(name, {"a/name": "Genève", "b/name": "Sion", "c/name": "Fribourg", "d/name": "Bienne", "e/name": "Thoune"})
    extract(stations(("b", "Genf"), ("a", "Sitten"), ("c", "Freiburg", "RF"), ("d", "Biel Mett"), ("e", "Olten")))
    result = import_translations(name)
    assert translations() == {"b/name": "Genève", "a/name": "Sion", "c/name": "", "d/name": "?Bienne", "e/name": ""}
    assert (entries()["d/name"].previous_msgid, result.refused, result.fuzzy) == ("Biel", 2, 1)
    check_with_gettext()
    before = snapshot()
    import_translations(name)
    assert snapshot() == before
    extract(stations(("x", "Thun"), ("y", "Freiburg", "FRI")))
    assert translations() == {"x/name": "Thoune", "y/name": "Fribourg"}


def test_a_row_for_an_old_source_does_not_replace_the_new_ones_translation(name):
    prepared(notices(a="Gleis 3"), {})
    export(name)
    fill(name, {"a/text": "Voie 3"})
    prepared(notices(a="Gleis 4"), {"a/text": "Voie 4"})
    assert import_translations(name).refused == 1
    assert [entry.msgstr for entry in catalog()] == ["Voie 4", "Voie 3"]


def test_a_change_on_both_sides_keeps_both_in_sight(name):
    prepared(notices(a="A", b="B", c="C"), {"a/text": "a", "b/text": "b", "c/text": "c"})
    export(name)
    fill(name, {"a/text": "from the agency"})
    translate({"a/text": "from Poedit", "b/text": "b2", "c/text": "?c"})
    assert codes(import_translations(name).diagnostics) == ["conflict", "kept"]
    assert translations() == {"a/text": "?from Poedit", "b/text": "b2", "c/text": "?c"}
    assert "from the agency" in entries()["a/text"].tcomment
    translate({"a/text": "from Poedit"})
    import_translations(name)
    assert translations()["a/text"] == "from Poedit"


def test_the_wrong_language_imports_nothing(name):
    extract(MANY, languages=["fr", "it"])
    export(name)
    fill(name, TEXTS)
    found = refusal(import_translations, name, language="it")
    assert (found.code, found.file) == ("wrong-language", name)
    assert found.line > 1


def test_importing_again_does_not_undo_a_review(name):
    prepared(notices(a="A", b="A"), {})
    export(name, unique=True)
    fill(name, {"a/text": "a"})
    import_translations(name)
    translate({"a/text": "?a", "b/text": "?a"})
    assert import_translations(name).changed == 0
    assert translations() == {"a/text": "?a", "b/text": "?a"}


def test_exporting_over_a_filled_in_file_keeps_it(name):
    prepared(notices(a="A"), {})
    export(name)
    assert export(name).diagnostics == ()
    fill(name, {"a/text": "a"})
    assert codes(export(name).diagnostics) == ["not-imported"]
    import_translations(next(Path().glob("*.filled-1.*")))
    assert translations() == {"a/text": "a"}
