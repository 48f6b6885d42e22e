"""Speech, the languages that a notice is wanted in, and names that are not a list."""

import pytest

from railml_i18n import check, extract, merge

from ..support import codes, entries, merged, prepared, railml, translate, translations

KEY = "o/audioFragments/audioFragment"


def speech(*fragments):
    return railml(f'<ocp id="o"><audioFragments>{"".join(fragments)}</audioFragments></ocp>')


def spoken(text, attributes=""):
    return f"<audioFragment{attributes}><textToSpeechTemplate>{text}</textToSpeechTemplate></audioFragment>"


GERMAN = spoken("Genf", ' code="genf.wav"')


def test_a_spoken_text_gets_a_sibling_without_the_recording():
    document = merged(speech(GERMAN), {KEY: "Genève"})
    assert "Spoken:" in entries()[KEY].comment
    assert document == speech(GERMAN, spoken("Genève", ' xml:lang="fr"'))
    translate({KEY: "Cornavin"})
    assert merge(document).data == document.replace("Genève".encode(), b"Cornavin")


def test_a_recording_in_the_language_gains_the_text_and_is_never_removed():
    document = merged(speech(GERMAN, '<audioFragment code="ge.wav" xml:lang="fr"/>'), {KEY: "Genève"})
    assert document == speech(GERMAN, spoken("Genève", ' code="ge.wav" xml:lang="fr"'))
    translate({KEY: "?Genève"})
    assert merge(document, prune=True).data == speech(GERMAN, spoken("", ' code="ge.wav" xml:lang="fr"'))


@pytest.mark.parametrize("has_gong", [True, False])
def test_among_several_recordings_the_text_goes_to_its_own_or_to_none(has_gong):
    gong, own = '<audioFragment code="gong.wav"/>', '<audioFragment code="ge.wav" xml:lang="fr"/>'
    french_gong = '<audioFragment code="gong_fr.wav" xml:lang="fr"/>'
    document = merged(speech(gong, GERMAN, french_gong * has_gong, own), {KEY: "Genève"})
    gained, added = spoken("Genève", ' code="ge.wav" xml:lang="fr"'), spoken("Genève", ' xml:lang="fr"')
    assert document == (speech(gong, GERMAN, french_gong, gained) if has_gong else speech(gong, GERMAN, own, added))
    assert merge(document).data == merge(document, edition="fr").data == document


def test_catalogs_from_before_speech_are_still_up_to_date():
    extract(speech(), languages=["fr"], source_language="de")
    result = extract(speech(GERMAN), check=True)
    assert (result.changed, codes(result.diagnostics)) == (False, ["not-extracted"])
    assert extract(speech(GERMAN)).changed


def test_output_languages():
    wanted = '<annotationRef ref="a"><outputLanguages><language xml:lang="de"/><language xml:lang="{}"/></outputLanguages></annotationRef>'
    document = railml(
        f'<annotation id="a"><text>Halt</text></annotation>\n{wanted.format("fr-CH")}\n{wanted.format("ita")}'
    )
    result = check(prepared(document, {"a/text": "Arrêt"}))
    said = [each for each in (*result.findings, *result.diagnostics) if each.code == "output-language"]
    assert [(each.severity, each.line, each.message.split(",")[0][-2:]) for each in said] == [
        ("warning", 5, "it"),
        ("note", 5, "fr"),
    ]


DRESDEN = railml('<ocp id="o" name="Dresden Hbf Pbf"><additionalName name="Dresden Hauptbahnhof"/></ocp>')


def test_untyped_names_keep_their_translations_in_any_order():
    document = merged(DRESDEN, {"o/additionalName/name": "Dresde gare"})
    translate({"o/additionalName/name": "Dresde centrale"})
    document = merge(document).data
    assert (document.count(b"Dresde "), document.count(b"Dresde centrale")) == (1, 1)
    translate({"o/name": "Dresde voyageurs"})
    document = merge(document).data
    assert not extract(document).diagnostics
    assert merge(document, strict=True).languages[0].unchanged == 2
    assert translations() == {"o/name": "Dresde voyageurs", "o/additionalName/name": "Dresde centrale"}


def test_two_names_with_one_translation_give_one_entry():
    document = merged(DRESDEN, lambda entry: "Dresde")
    assert (document.count(b'"Dresde"'), merge(document).data) == (1, document)


@pytest.mark.parametrize(("namespace", "is_new"), [("3.4", True), ("2030", True), ("3.3", False), ("2013", False)])
def test_a_newer_namespace_gets_a_note(namespace, is_new):
    assert codes(extract(railml("", namespace)).diagnostics) == ["newer-railml"] * is_new


def test_free_text_among_stops_is_counted():
    stops = '<ocpsTT><ocpTT remarks="Halt"><stopDescription purpose="7"/><track><trackDescr>A</trackDescr></track></ocpTT></ocpsTT>'
    document = railml(f"{stops}<ocpsTT><ocpTT><lineDescr>B</lineDescr></ocpTT></ocpsTT>")
    assert extract(document).skipped == {"ocpTT remarks": 1, "trackDescr": 1, "lineDescr": 1}


def test_a_name_before_the_spoken_text_does_not_hide_it():
    named = '<audioFragment><name name="Gong" language="de"/><textToSpeechTemplate>Genf</textToSpeechTemplate>'
    extract(speech(f"{named}</audioFragment>").replace(b"schemas/2021", b"schemas/3.3"), languages=["fr"])
    assert [entry.msgid for entry in entries().values()] == ["Genf", "Gong"]
