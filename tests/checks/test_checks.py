from pathlib import Path
from xml.sax.saxutils import escape

import pytest

from railml_i18n import check, status

from ..support import codes, notices, prepared, railml, run, stations, translate


def found(source, translation, language="fr", **options):
    prepared(notices(a=escape(source)), {"a/text": translation}, language)
    return codes(check(**options).findings)


@pytest.mark.parametrize(
    ("source", "translation", "language"),
    [
        ("ab 21 Uhr", "dès 21 h", "fr"),
        ("1 Stunde später", "an hour later", "en"),
        ("2x täglich", "twice daily", "en"),
        ("Fahrplan 2025/26", "Timetable 2025/2026", "en"),
        ("vom 3. Mai bis 7. Juni", "from May 3 to June 7", "en"),
        ("ab 1. Mai 2026", "dès le 1er mai 2026", "fr"),
        ("Gleis 3a, 2. Klasse", "binario 3a, 2a classe", "it"),
        ("ab 21 Uhr", "from 9 pm", "en"),
        ("ab 21 Uhr", "dès 21h00", "fr"),
        ("ab 21 Uhr", "dès 9 h du soir", "fr"),
        ("ab 21:30 Uhr", "from 9.30 p.m.", "en"),
        ("ab 21.05 Uhr", "dès 21 h 05", "fr"),
        ("ab 08:00", "from 8am", "en"),
        ("21 bis 23 Uhr", "9–11 pm", "en"),
        ("11 bis 13 Uhr", "11 to 1 pm", "en"),
        ("bis 0:15 Uhr", "until 12:15 am", "en"),
        ("bis 24 Uhr", "until midnight", "en"),
        ("bis 24:00", "until 12 am", "en"),
        ("um 12 Uhr", "à midi", "fr"),
        ("Gleis 12 am Montag", "Voie 12 lundi", "fr"),
        ("Gleis 3", "رصيف ٣", "ar"),
        ("Gleis 3", "प्लेटफार्म ३", "hi"),
        ("Gleis 3 ab 21 Uhr", "午後9時から３番線", "ja"),
        ("Gleis 12", "十二号站台", "zh"),
        ("1.000 m, 2,50 Euro", "1,000 m, 2.50 euros", "en"),
        ("am 24.12.2026", "le 24 décembre 2026", "fr"),
        ("am 01.05.", "on 1 May", "en"),
        ("2. Klasse", "second class", "en"),
        ("zwei Wagen", "2 voitures", "fr"),
        ("Telefon 0848 446688", "Téléphone 0848 44 66 88", "fr"),
        ("20% Rabatt, 10 %sicher", "20 % de rabais, 10 % sûr", "fr"),
        ("Siehe www.sbb.ch/a1.", "Voir www.sbb.ch/a1 !", "fr"),
        ("Zug {nummer} nach %s", "Train pour %s, {nummer}", "fr"),
        ("ICE nach Berlin", "Поезд ICE в Берлин", "ru"),
        ("WLAN im Zug", "Wi-Fi в поезде", "ru"),
        ("Bahnhof", "Železnička stanica", "sr-Latn"),
        ("Glacier Express", "Glacier Express", "fr"),
        ("Bitte nicht einsteigen.", "Bitte nicht einsteigen.", "de-CH"),
    ],
)
def test_a_right_translation_raises_no_alarm(source, translation, language):
    assert found(source, translation, language) == []


@pytest.mark.parametrize(
    ("source", "translation", "language", "code"),
    [
        ("Gleis 3", "voie 4", "fr", "numbers"),
        ("Gleis 3a", "voie 3b", "fr", "numbers"),
        ("am 3. Mai", "le 3 juin", "fr", "numbers"),
        ("am 3.5.2026", "le 5.3.2026", "fr", "numbers"),
        ("Gleis 1", "Un train sur la voie", "fr", "numbers"),
        ("Gleis 1", "I treni al binario", "it", "numbers"),
        ("Gleis 5", "Trains may use platform", "en", "numbers"),
        ("Gleis 3", "voie", "fr", "numbers"),
        ("Gleis 3", "voie quatre", "fr", "numbers"),
        ("Gleis 13", "voie 1", "fr", "numbers"),
        ("Gleis 1 und 2", "voie 12", "fr", "numbers"),
        ("ab 21 Uhr", "from 9 am", "en", "numbers"),
        ("ab 9 Uhr", "from 9 pm", "en", "numbers"),
        ("ab 21 Uhr", "dès 9 h", "fr", "numbers"),
        ("ab 21:30", "dès 21:03", "fr", "numbers"),
        ("ab 10:15", "dès 15:10", "fr", "numbers"),
        ("2,50 Euro", "2,05 euros", "fr", "numbers"),
        ("am 24.12.", "le 24 novembre", "fr", "numbers"),
        ("Gleis 3", "رصيف ٤", "ar", "numbers"),
        ("Zug {nummer}", "Train {numéro}", "fr", "placeholder"),
        ("Nach %s", "Pour", "fr", "placeholder"),
        ("Siehe https://sbb.ch/a", "Voir https://sbb.ch/b", "fr", "url"),
        ("Halt", "Arr\x01t", "fr", "forbidden-character"),
        ("Bahnhof", "Vokzal", "ru", "script"),
        ("Bahnhof", "Gаre", "fr", "script"),
        ("Halt", "Arrêt ", "fr", "whitespace"),
        ("Kein Halt", "Sans  arrêt", "fr", "whitespace"),
        ("Bitte nicht einsteigen", "Bitte nicht einsteigen", "fr", "same-as-source"),
    ],
)
def test_a_wrong_translation_is_found(source, translation, language, code):
    assert found(source, translation, language) == [code]


def test_limits_and_glossary():
    options = {"max_length": {"annotation": 30, "*/text": 8}, "glossary": {"fra": {"Gleis": ["voie", "quai"]}}}
    assert found("Gleise", "Vo\u0302ies abc", **options) == ["too-long", "glossary"]
    assert found("Gleise", "Voies e\u0301t", **options) == []


def test_findings_across_entries_and_how_to_accept_one():
    document = railml("""<ocp id="a" name="Biel"/><ocp id="b" name="Biel Mett"/>
    <ocp id="c" name="Freiburg"/><ocp id="d" name="Freiburg"/><ocp id="e" name="Frankfurt am Main Süd"/>
    <line id="x" name="Halt"/><line id="y" name="Halt"/>""")
    names = ["Bienne", "Bienne", "Fribourg", "Fribourg-en-Brisgau", "Frankfurt am Main Süd", "Arrêt", "Stop"]
    prepared(document, lambda entry: names.pop(0))
    findings = check().findings
    assert [(each.code, each.key, each.severity) for each in findings] == [
        ("same-name", "b/name", "warning"),
        ("inconsistent", "y/name", "warning"),
    ]
    assert Path(findings[1].file).read_text("utf-8").split("\n")[findings[1].line - 1] == 'msgstr "Stop"'
    translate({}, comments={"y/name": "Accept: url, inconsistent", "b/name": "accept: numbers"})
    run("msgmerge", "-q", "locales/fr.po", "locales/railml.pot", "-o", "locales/fr.po")
    assert codes(check().findings) == ["same-name"]


def test_findings_in_the_document():
    prepared(stations(("a", "Genf")), {"a/name": "Genève"})
    result = check(
        railml("""<ocp id="a" name="Bern" xml:lang="ger"/>
        <ocp id="a" xml:lang="cz"/>
        <annotationRef ref="a"/>""")
    )
    assert {(each.code, each.severity, each.line) for each in result.findings if each.file == "<document>"} == {
        ("non-canonical-tag", "warning", 3),
        ("invalid-tag", "warning", 4),
        ("repeated-id", "warning", 4),
        ("dangling-reference", "error", 5),
    }
    assert (codes(result.findings)[-1], result.errors) == ("stale", 2)


def test_status_counts_a_repeated_text_once():
    document = notices(a="Eins zwei", b="Eins zwei", c="Drei - vier fünf", d="Fertig", e="Auch", f="東京駅")
    prepared(document, {"c/text": "?x", "d/text": "y"})
    (french,) = status().languages
    assert (french.translated, french.fuzzy, french.missing, french.words_left, french.percent) == (1, 1, 4, 9, 16.6)


def test_a_mistyped_limit_is_not_silently_off():
    prepared(stations(("a", "Genf")), {})
    assert check(max_length={"ocp/name": 3}).diagnostics == ()
    assert 'did you mean "ocp/name"' in check(max_length={"ocp/nmae": 3}).diagnostics[0].message
