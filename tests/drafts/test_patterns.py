import re
import sys
from pathlib import Path

import pytest

from railml_i18n import extract, merge, suggest

from ..support import ROOT, entries, notices, prepared, railml, run, snapshot, translate, translations

NAMES = {"Genf": "Genève", "Sitten": "Sion", "Brig": "Brigue", "Visp": ""}


def drafted(known, translation, new, language="fr", more=""):
    points = "".join(f'<ocp id="o{n}" name="{name}"/>' for n, name in enumerate(NAMES))
    texts = "".join(
        f'<annotation id="{key}"><text>{text}</text></annotation>' for key, text in (("a", known), ("b", new))
    )
    prepared(railml(points + more + texts), lambda entry: {**NAMES, known: translation}.get(entry.msgid), language)
    suggest()
    return translations(language)["b/text"]


@pytest.mark.parametrize(
    ("known", "translation", "new", "language", "expected"),
    [
        ("Von Genf nach Brig", "Pour Brigue depuis Genève", "Von Brig nach Sitten", "fr", "Pour Sion depuis Brigue"),
        ("Nach Genf", "Pour GENÈVE", "Nach Brig", "fr", "Pour BRIGUE"),
        ("Nach Genf", "GENÈVE TRENİ", "Nach Brig", "tr", "BRİGUE TRENİ"),
        ("Nach Genf", "Pour Genf", "Nach Brig", "fr", "Pour Brig"),
        ("Nach Genf", "Pour Genève", "Nach Visp", "fr", "Pour Visp"),
        ("Ab 22:15 Uhr", "Dès 22 h 15", "Ab 06:05 Uhr", "fr", "Dès 6 h 05"),
        ("Ab 22:15 Uhr", "From 10.15 p.m.", "Ab 00:40 Uhr", "en", "From 12.40 a.m."),
        ("Von 20 bis 22 Uhr", "De 20 h à 22 h", "Von 5 bis 7 Uhr", "fr", "De 5 h à 7 h"),
        ("Ab 3. Juni 2026", "From June 3rd, 2026", "Ab 21. Juli 2027", "en", "From July 21st, 2027"),
        ("Ab 27.4.2026", "From 27 Apr 2026", "Ab 2.12.2027", "en", "From 2 Dec 2027"),
        ("Ab 3. Juni", "Dès le 3 juin", "Ab 1. August", "fr", "Dès le 1er août"),
        ("Ab 3. Juni", "Od 3 czerwca", "Ab 9. Juli", "pl", "Od 9 lipca"),
        ("Ab 3. Juni", "6月3日起", "Ab 12. Oktober", "zh", "10月12日起"),
        ("Für 2,50 Euro", "For €2.50", "Für 13,20 Euro", "en", "For €13.20"),
        ("Gleis 3", "رصيف ٣", "Gleis 12", "ar", "رصيف ١٢"),
        ("Ab 13.05.2026", "From 05/13/2026", "Ab 03.04.2026", "en-US", "From 04/03/2026"),
        ("Ab 03.04.2026", "From 03/04/2026", "Ab 25.12.2026", "en", "From 25/12/2026"),
        ("Ab 6.6.", "Dès le 6.6.", "Ab 3.4.", "fr", "Dès le 3.4."),
        ("Vom 3.6. bis 5.6.", "Du 3 au 5 juin", "Vom 12.7. bis 20.7.", "fr", "Du 12 au 20 juillet"),
        ("Genf – Brig", "Genève-Brigue", "Sitten – Genf", "fr", "Sion-Genève"),
        ("Zug 5 hat 10 Minuten", "Train 5 : 10 minutes", "Zug 8 hat 15 Minuten", "fr", "Train 8 : 15 minutes"),
        ("Gleis 3", "Voie 3", "Gleis 4a", "fr", "Voie 4a"),
        ("Zug 5 ab Gleis 5", "Voie 5 : train 5", "Zug 7 ab Gleis 2", "fr", "Voie 2 : train 7"),
        ("10 Minuten später", "10 minut później", "15 Minuten später", "pl", "15 minut później"),
    ],
)
def test_each_value_goes_into_its_place_in_the_translators_form(known, translation, new, language, expected):
    assert drafted(known, translation, new, language) == f"?{expected}"
    assert "pattern of" in entries(language)["b/text"].comment


@pytest.mark.parametrize(
    ("known", "translation", "new", "language"),
    [
        ("Um 5 nach 5", "5 past 5", "Um 7 nach 2", "en"),
        ("2. Klasse", "Seconde classe", "1. Klasse", "fr"),
        ("2. Klasse", "2nd class", "1. Klasse", "en"),
        ("Ab 22:00", "Dès 22 h", "Ab 21:40", "fr"),
        ("Nach Genf", "Do Ženevy", "Nach Brig", "cs"),
        ("Vom 3.6. bis 5.6.", "Du 3 au 5 juin", "Vom 12.6. bis 20.7.", "fr"),
        ("Am 6.6. zu", "6/6は運休", "Am 3.4. zu", "ja"),
        ("Am 3.6.2026", "3 VI 2026", "Am 5.9.2026", "pl"),
        ("Am 14.6.2026", "On Sunday 14 June 2026", "Am 15.6.2026", "en"),
        ("Am 3.6.", "Le 03.06.2026", "Am 4.1.", "fr"),
        ("Von 9 bis 11 Uhr", "9-11 am", "Von 13 bis 15 Uhr", "en"),
        ("Von 20:00 bis 22:00 Uhr", "8:00–10:00 pm", "Von 09:00 bis 14:00 Uhr", "en"),
        ("Ab 8 Uhr Busse", "Buses from 8 in the morning", "Ab 20 Uhr Busse", "en"),
        ("Um 12 Uhr", "At 12 noon", "Um 9 Uhr", "en"),
        ("Ab 8 Uhr", "Desde las 8 de la mañana", "Ab 20 Uhr", "es"),
        ("Nach Genf", "Pour Genève-Cornavin", "Nach Brig", "fr"),
        ("Ab 21:30 Uhr", "Desde las 9:30 de la noche", "Ab 13:15 Uhr", "es"),
        ("10 Minuten", "10 minut", "22 Minuten", "pl"),
        ("Um 90 Minuten", "De 1 h 30", "Um 45 Minuten", "fr"),
    ],
)
def test_where_a_place_or_form_is_unsure_no_pattern_is_filled(known, translation, new, language):
    """The example itself may be offered as a similar text, which shows its own source."""
    draft = drafted(known, translation, new, language)
    assert (draft, entries(language)["b/text"].previous_msgid) in [("", None), (f"?{translation}", known)]


def test_namesakes_that_differ_are_not_guessed_but_a_station_knows_itself():
    body = "".join(
        f'<ocp id="{c}" code="{c}" name="{n}" description="Bahnhof {n}"/>'
        for c, n in (("GE", "Genf"), ("FRI", "Freiburg"), ("RF", "Freiburg"))
    )
    names = {
        "GE/name": "Genève",
        "FRI/name": "Fribourg",
        "RF/name": "Fribourg-en-Brisgau",
        "GE/description": "Gare de Genève",
        "a/name": "Pour Genève",
    }
    prepared(railml(body + '<train id="a" name="Nach Genf"/><train id="b" name="Nach Freiburg"/>'), names)
    suggest()
    assert [translations()[key] for key in ("RF/description", "b/name")] == ["?Gare de Fribourg-en-Brisgau", ""]


def test_sentences_fit_patterns_and_sentences_in_another_order_are_not_learnt():
    known = {"a/text": "Voie 3 fermée. Prenez le bus 7.", "b/text": "Merci. Voie 9 libre."}
    prepared(
        notices(
            a="Gleis 3 gesperrt. Bitte Bus 7 nehmen.",
            b="Gleis 9 frei. Danke.",
            c="Bitte Bus 12 nehmen.\nGleis 1 gesperrt.",
            d="Danke.",
        ),
        known,
    )
    assert suggest().languages[0].sentences == 1
    assert [translations()[key] for key in ("c/text", "d/text")] == ["?Prenez le bus 12.\nVoie 1 fermée.", ""]


def test_it_improves_untouched_suggestions_and_nothing_else():
    prepared(notices(a="Abfahrt ab Gleis 3"), {"a/text": "Départ voie 3"})
    document = notices(**{key: f"Abfahrt ab Gleis {n}" for n, key in enumerate("abcde", 3)})
    extract(document)
    translate({"c/text": "?Brouillon", "d/text": ""})
    before = snapshot()
    assert len(suggest(dry_run=True).changes) == 2
    assert snapshot() == before
    suggest(max_length={"annotation": 13})
    assert list(translations().values()) == ["Départ voie 3", "?Départ voie 4", "?Brouillon", "", "?Départ voie 7"]
    before = snapshot()
    assert (suggest().changes, extract(document).changed, snapshot()) == ((), False, before)
    assert merge(document).languages[0].added == 1


def test_a_draft_that_is_too_long_is_dropped_and_counted():
    prepared(notices(a="Gleis 3", b="Gleis 12", c="Gleis 12"), {"a/text": "Voie 3"}, max_length={"annotation": 6})
    (french,) = suggest().languages
    assert (french.patterns, french.dropped, french.missing) == (0, 2, 2)


@pytest.mark.parametrize("keys", ["id", "text"])
def test_a_timetable_is_drafted_from_its_stations_and_one_example_of_each_pattern(keys):
    Path("t.xml").write_bytes(run(sys.executable, ROOT / "benchmarks/make_timetable.py", 1000).stdout)
    frames = {
        "Bahnhof (.*)": "Gare de {}",
        "Regionalzug nach (.*)": "Train régional pour {}",
        "Zug hält nur bei Bedarf in (.*)": "Arrêt sur demande à {}",
        "Ersatzverkehr mit Bussen ab (.*)": "Bus de remplacement dès {}",
        "Anschluss in (.*) wird nicht abgewartet": "La correspondance à {} n’attend pas",
        "Bauarbeiten bei (.*): bitte 10 .*": "Travaux près de {} : prévoyez 10 minutes de plus",
        "(.*)": "{}",
    }
    shown = set()

    def right(source):
        frame, match = next((frame, match) for frame in frames if (match := re.fullmatch(frame, source)))
        return frame, frames[frame].format("-sur-".join(reversed(match[1].split())))

    def some(entry):
        frame, text = right(entry.msgid)
        is_wanted = frame == "(.*)" or frame not in shown
        shown.add(frame)
        return text if is_wanted else None

    prepared("t.xml", some, keys=keys)
    suggest()
    assert [entry.msgid for entry in entries().values() if entry.msgstr != right(entry.msgid)[1]] == []


def test_an_english_source_keeps_the_order_of_its_example():
    body = '<annotation id="a"><text>Closed 12/25/2026</text></annotation><annotation id="b"><text>Closed 05/06/2026</text></annotation>'
    prepared(railml(body, language="en"), {"a/text": "Am 25.12.2026 zu"}, "de")
    suggest()
    assert translations("de")["b/text"] == "?Am 06.05.2026 zu"


def test_a_station_gets_the_capitals_of_the_target_language():
    places = '<ocp id="o" name="Angora"/><ocp id="p" name="Smyrna"/>'
    trains = '<trainPart id="a" name="Zug nach Angora"/><trainPart id="b" name="Zug nach Smyrna"/>'
    prepared(railml(places + trains), {"o/name": "Ankara", "p/name": "İzmir", "a/name": "ANKARA TRENİ"}, "tr")
    suggest()
    assert translations("tr")["b/name"] == "?İZMİR TRENİ"
