"""Translations across exports."""

from pathlib import Path

import polib
import pytest

from railml_i18n import check, extract, merge

from ..support import (
    catalog,
    check_with_gettext,
    codes,
    entries,
    merged,
    notices,
    prepared,
    railml,
    refusal,
    run,
    snapshot,
    stations,
    translate,
    translations,
)

FREIBURGS = {"a/name": "Fribourg", "b/name": "Fribourg-en-Brisgau"}


def after(document, **options):
    """The translations after an extraction, which gettext must accept and a second one must not change."""
    extract(document, **options)
    check_with_gettext()
    assert not extract(document, **options).changed
    return translations()


def test_a_changed_text_is_fuzzy_and_comes_back_approved():
    prepared(notices(a="Zug fällt aus"), {"a/text": "Supprimé"})
    translate({}, comments={"a/text": "kurz\naccept: numbers"})
    assert after(notices(a="Zug fährt")) == {"a/text": "?Supprimé"}
    assert after(notices(a="Zug fährt doch")) == {"a/text": "?Supprimé"}
    assert (entries()["a/text"].previous_msgid, entries()["a/text"].tcomment) == ("Zug fällt aus", "kurz")
    translate({"a/text": "Circule"})
    assert after(notices(a="Zug fällt aus")) == {"a/text": "Supprimé"}


def test_swapped_ids_take_translations_and_comments_along():
    prepared(stations(("a", "Genf"), ("b", "Sitten")), {"a/name": "Genève", "b/name": "Sion"})
    translate({}, comments={"a/name": "accent!"})
    assert after(stations(("b", "Genf"), ("a", "Sitten"))) == {"b/name": "Genève", "a/name": "Sion"}
    assert entries()["b/name"].tcomment == "accent!"
    assert catalog().obsolete_entries() == []


def test_the_code_tells_stations_of_one_name_apart():
    prepared(stations(("a", "Freiburg", "FRI"), ("b", "Freiburg", "RF")), FREIBURGS)
    swapped = stations(("b", "Freiburg", "FRI"), ("a", "Freiburg", "RF"))
    assert merge(swapped).data == swapped
    assert after(swapped) == {"b/name": "Fribourg", "a/name": "Fribourg-en-Brisgau"}


def test_a_designator_serves_as_the_code_in_3x():
    point = '<operationalPoint id="{}"><name name="Freiburg" language="de"/><designator register="R" entry="{}"/></operationalPoint>'
    prepared(railml(point.format("a", 1) + point.format("b", 2), "3.2"), FREIBURGS)
    assert after(railml(point.format("a", 2) + point.format("b", 1), "3.2"))["b/name"] == "Fribourg"


def test_an_id_reused_for_a_namesake_is_only_a_suggestion_and_the_first_comes_back():
    prepared(stations(("a", "Freiburg", "FRI")), FREIBURGS)
    assert after(stations(("a", "Freiburg", "RF"))) == {"a/name": "?Fribourg"}
    translate({"a/name": "Fribourg-en-Brisgau"})
    assert after(stations(("a", "Freiburg", "FRI"))) == {"a/name": "Fribourg"}


@pytest.mark.parametrize("ids", ["xy", "bc"])
def test_namesakes_without_a_code_are_fuzzy_once_renumbered(ids):
    prepared(stations(("a", "Freiburg"), ("b", "Freiburg")), FREIBURGS)
    assert sorted(after(stations(*((each, "Freiburg") for each in ids))).values()) == [
        "?Fribourg",
        "?Fribourg-en-Brisgau",
    ]


def test_candidates_that_disagree_are_fuzzy():
    prepared(notices(a="Halt", b="Halt"), {"a/text": "Arrêt", "b/text": "Stop"})
    assert after(notices(a="Halt", b="Halt")) == {"a/text": "Arrêt", "b/text": "Stop"}
    assert after(notices(x="Halt", y="Halt")) == {"x/text": "?Arrêt", "y/text": "?Stop"}


@pytest.mark.parametrize(
    "editor", [["msgcat", "locales/fr.po"], ["msgmerge", "-q", "locales/fr.po", "locales/railml.pot"]]
)
def test_a_text_that_returns_under_a_new_id_is_translated_whatever_saved_the_catalog(editor):
    prepared(stations(("a", "Genf", "GE")), {"a/name": "Genève"})
    translate({}, comments={"a/name": "accent!"})
    assert after(stations()) == {}
    run(*editor, "-o", "locales/fr.po")
    assert after(stations(("z", "Genf", "GE"))) == {"z/name": "Genève"}
    assert entries()["z/name"].tcomment == "accent!"


def test_translate_once():
    document = railml("""<trainPart id="a" name="Bern"/><trainPart id="b" name="Bern"/><line id="l" name="Bern"/>
    <ocp id="ch" name="Freiburg" description="Bahnhof"><additionalName name="Freiburg" type="trafficName"/></ocp>
    <ocp id="de" name="Freiburg" description="Bahnhof"/>""")
    prepared(document, {"a/name": "Berne", "ch/name": "Fribourg", "ch/description": "Gare"})
    assert after(document) == {
        **{"a/name": "Berne", "b/name": "Berne", "l/name": "?Berne", "de/name": "?Fribourg"},
        **{"ch/name": "Fribourg", "ch/additionalName[trafficName]/name": "Fribourg"},
        **{"ch/description": "Gare", "de/description": "Gare"},
    }


def test_reviewing_one_suggestion_settles_its_repeats_but_not_a_translators_doubt():
    prepared(notices(a="Alt", b="Alt", c="Alt"), lambda entry: "Vieux")
    edited = notices(a="Neu", b="Neu", c="Neu")
    extract(edited)
    po = catalog()
    po[0].msgstr, po[0].fuzzy, po[2].msgstr = "Neuf", False, "Nouveau"
    po.save()
    assert after(edited) == {"a/text": "Neuf", "b/text": "Neuf", "c/text": "?Nouveau"}


@pytest.mark.parametrize("others", [0, 700])
def test_a_near_match_is_only_a_suggestion(others):
    filler = {f"f{n}": f"{n} ganz andere Worte {n * 7919}" for n in range(others)}
    prepared(
        notices(a="Der Zug wartet 5 Minuten", **filler), lambda entry: "Attend" if entry.msgctxt == "a/text" else "X"
    )
    found = after(notices(b="Der Zug wartet 10 Minuten", c="Ein Zug wartet 5 Minuten", d="Speisewagen geschlossen"))
    assert found == {"b/text": "?Attend", "c/text": "?Attend", "d/text": ""}
    assert entries()["b/text"].previous_msgid == "Der Zug wartet 5 Minuten"


@pytest.mark.parametrize("memory", ["old", "old/fr.po"])
def test_memory_draws_on_other_catalogs(memory):
    body = (
        '<ocp id="{0}1" name="Genf" code="GE"/><ocp id="{0}2" name="Freiburg" code="{0}"/><line id="{0}3" name="Jura"/>'
    )
    prepared(railml(body.format("a")), {"a1/name": "Genève", "a2/name": "Fribourg", "a3/name": "Le Jura"})
    Path("locales").rename("old")
    found = after(railml(body.format("b")), languages=["fr", "it"], memory=[memory])
    assert found == {"b1/name": "Genève", "b2/name": "?Fribourg", "b3/name": "Le Jura"}
    assert set(translations("it").values()) == {""}
    assert refusal(extract, notices(), memory=["absent"]).file == "absent"


@pytest.mark.parametrize("is_extracted", [True, False])
@pytest.mark.parametrize("new_id", ['"a"', '"z"'])
def test_an_old_translation_in_a_merged_document_is_outdated(is_extracted, new_id):
    document = merged(notices(a="Gleis 3"), {"a/text": "Voie 3"})
    edited = document.replace(b"Gleis 3", b"Gleis 4").replace(b'"a"', new_id.encode())
    if is_extracted:
        assert list(after(edited).values()) == ["?Voie 3"]
    result = merge(edited)
    assert (result.data, result.languages[0].outdated) == (edited, 1)
    assert "outdated" in codes(result.diagnostics)
    assert merge(edited, prune=True).data == notices(a="Gleis 4").replace(b'"a"', new_id.encode())


def test_a_translation_that_the_catalog_revised_after_merging_is_not_approved_for_a_new_source():
    document = merged(notices(a="Gleis 3"), {"a/text": "Quai 3"})
    translate({"a/text": "Voie 3"})
    assert after(document.replace(b"Gleis 3", b"Gleis 4")) == {"a/text": "?Quai 3"}


def test_pruning_keeps_the_pairing_and_the_rest_of_an_entry():
    body = '<ocp id="o" name="Bern" description="{}"/><annotation id="a"><text>{}</text><text>Zwei</text></annotation>'
    document = merged(railml(body.format("Alt", "Eins")), lambda entry: f"fr{entry.msgid}")
    result = merge(document.replace(b'"Alt"', b'"Neu"').replace(b">Eins", b">Drei"), prune=True)
    assert (result.languages[0].pruned, result.languages[0].held_back) == (2, 1)
    assert result.data.count(b'"fr') == 2
    assert b'<additionalName name="frBern" xml:lang="fr"/>' in result.data


def test_pruning_never_drops_a_text_that_no_catalog_has():
    document = merged(notices(a="Eins"), {"a/text": "Un"})
    edited = document.replace(b"Eins", b"Drei").replace(
        b"Un</text>", b'Un</text><text>Zwei</text><text xml:lang="fr">Deux</text>'
    )
    result = merge(edited, prune=True)
    assert (result.data, result.languages[0].outdated) == (edited, 1)


def test_a_translation_whose_source_is_gone_is_pruned():
    document = merged(
        railml('<ocp id="a" name="Bern" description="Zu"/>'), {"a/name": "Berne", "a/description": "Fermé"}
    )
    edited = document.replace(b' description="Zu"', b"")
    assert merge(edited).languages[0].outdated == 1
    assert merge(edited, prune=True).data == edited.replace(' description="Fermé"'.encode(), b"")


def test_a_copied_number_follows_its_source():
    document = merged(
        railml('<track id="a"><name name="21" description="D" language="de"/></track>', "3.1"), {"a/description": "X"}
    )
    edited = document.replace(b'"21"', b'"22"', 1)
    assert after(edited)["a/name"] == "?21"
    assert merge(edited, prune=True).data == document.replace(b'"21"', b'"22"')


def test_a_translated_number_survives_an_export_without_it():
    extract(railml('<signal id="a" name="4"><additionalName name="IV" xml:lang="fr"/></signal>'))
    document = railml('<signal id="b" name="4"/><signal id="c" name="4"/>')
    assert after(document) == {"b/name": "IV"}
    assert merge(document).data.count(b"IV") == 1


@pytest.mark.parametrize(
    ("options", "expected"),
    [
        ({"only": ["ocp"]}, ["o/name", "o/description", "o/propOther/additionalName/value"]),
        (
            {"only": ["ocp/name", "annotation/text[reduced]"]},
            ["o/name", "o/propOther/additionalName/value", "a/text[reduced]"],
        ),
        ({"only": ["annotation/text"]}, ["a/text", "a/text[reduced]"]),
        ({"exclude": ["*/name", "annotation"]}, ["o/description"]),
    ],
)
def test_a_narrower_choice_keeps_the_rest_for_later(options, expected):
    document = railml("""<ocp id="o" name="A" description="B"><propOther><additionalName value="C"/></propOther></ocp>
    <annotation id="a" name="D"><text>E</text><text verboseness="reduced">F</text></annotation>""")
    prepared(document, lambda entry: entry.msgid.lower())
    everything = translations()
    assert merge(document, strict=True, **options).languages[0].added == len(expected)
    assert list(after(document, **options)) == expected
    assert after(document) == everything


def test_a_choice_that_fits_nothing_gets_a_suggestion():
    (warning,) = extract(stations(("a", "Bern")), only=["opc"]).diagnostics
    assert 'did you mean "ocp"' in warning.message


def test_check_writes_nothing_and_a_rewrapped_catalog_is_current(example):
    run("msgcat", "--width=30", "locales/fr.po", "-o", "locales/fr.po")
    before = snapshot()
    assert not extract(example).changed
    assert extract(stations(("a", "Bern")), check=True).changed
    assert extract(example, "absent", check=True).changed
    assert snapshot() == before
    assert not Path("absent").exists()


@pytest.mark.parametrize("attributes", ['name="Freiburg" description="Freiburg"', 'name="{0}" description="Freiburg"'])
def test_a_description_that_names_its_station_does_not_spread_to_a_namesake(attributes):
    document = railml("".join(f'<ocp id="{code}" code="{code}" {attributes.format(code)}/>' for code in ("FRI", "RF")))
    prepared(document, {"FRI/description": "Fribourg"})
    assert after(document)["RF/description"] == "?Fribourg"


def test_a_translation_that_is_left_as_the_only_text_is_reported_and_kept():
    edited = merged(notices(a="Ausfall"), {"a/text": "Supprimé"}).replace(b"<text>Ausfall</text>", b"")
    extract(edited)
    assert merge(edited, prune=True).data == edited
    assert not merge(edited, strict=True).ok
    assert codes(check(edited).findings) == ["outdated"]


def test_a_copied_number_does_not_become_the_translation_of_a_name():
    document = merged(railml('<ocp id="a" name="12"><additionalName name="Zwölf"/></ocp>'), lambda entry: "Douze")
    assert after(document.replace(b'"12"', b'"Ausgang"', 1))["a/name"] == "?12"


def test_pruning_spares_a_new_text_that_shares_its_translation_with_another():
    prepared(notices(a="Zug fällt aus"), {"a/text": "Supprimé"})
    document = notices(a="Zug fällt aus", b='Zugausfall</text><text xml:lang="fr">Supprimé')
    assert merge(document, prune=True).data.count("Supprimé".encode()) == 2


def test_a_reused_translation_brings_what_was_accepted_for_it():
    prepared(notices(a="30 Minuten", b="30 Minuten"), {"a/text": "Un moment"})
    translate({}, comments={"a/text": "accept: numbers"})
    extract(notices(a="30 Minuten", b="30 Minuten"))
    assert check().findings == ()


@pytest.mark.parametrize(
    "damage", [lambda data: data[:-9], lambda data: b"", lambda data: data + b'\nmsgid "x"\nmsgstr ""\n']
)
def test_a_damaged_template_is_replaced(example, damage):
    template = Path("locales/railml.pot")
    template.write_bytes(damage(template.read_bytes()))
    assert extract(example).changed
    assert not extract(example).changed
    assert len(polib.pofile(str(template))) == 20
