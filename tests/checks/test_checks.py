from pathlib import Path
from xml.sax.saxutils import escape

import pytest

from railml_i18n import accept, check, extract, import_translations, merge, status
from railml_i18n.linguistics.lexicon import known_languages, lexicon_of
from railml_i18n.linguistics.quantities import quantities_in

from ..exchange.sheets import export, fill
from ..support import cli, codes, notices, prepared, railml, refusal, run, stations, translate


def found(source, translation, language="fr", **options):
    prepared(notices(a=escape(source)), {"a/text": translation}, language)
    return codes(check(**options).findings)


@pytest.mark.parametrize(
    ("source", "translation", "language"),
    [
        ("ab 21 Uhr", "dès 21 h", "fr"),
        ("am Samstag und Sonntag", "le week-end", "fr"),
        ("Samstag früh und Samstag spät", "samedi, tôt et tard", "fr"),
        ("dienstags und mittwochs", "逢星期二、三", "zh-Hant"),
        ("Fragen? Ruf an", "Questions? call us", "en"),
        ("Siehe https://sbb.ch/de/linie/12", "Voir https://sbb.ch/fr/ligne-r%C3%A9gionale/12", "fr"),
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
        ("Gesperrt ab 17.5.25", "Closed from 17 May 2025", "en"),
        ("ab 27/4", "from 27 Apr", "en"),
        ("vom 3. bis 5. Mai", "from May 3 to 5", "en"),
        ("am 3. Mai um 14 Uhr", "at 2 pm on 3 May", "en"),
        ("am 3. Mai 2026", "2026年5月3日", "zh"),
        ("am 3. Mai 2026", "2026. május 3-án", "hu"),
        ("am 3. Mai um 22:15 Uhr", "3. toukokuuta klo 22.15", "fi"),
        ("bis Mai", "do května", "cs"),
        ("bis Juni, samstags", "do czerwca, w soboty", "pl"),
        ("90 Minuten", "1 hour 30 minutes", "en"),
        ("30 Minuten", "une demi-heure", "fr"),
        ("14 Tage", "2 semaines", "fr"),
        ("3 Wagen", "kolme vaunua", "fi"),
        ("Zug 712 ab Gleis 3", "Voie 3 : train 712", "fr"),
        ("Linie 6 fährt. Linie 6 hält.", "La ligne 6 circule et s’arrête.", "fr"),
        ("Mo–Fr", "du lundi au vendredi", "fr"),
        ("Samstag und Sonntag", "le week-end", "fr"),
        ("vom 27.4. bis 8.5.", "Monday 27 April to Friday 8 May", "en"),
        ("Der Zug fällt aus", "Le train ne circule pas", "fr"),
        ("Nicht in Betrieb", "Hors service", "fr"),
        ("Der Zug hält nicht", "Vlak nezastavuje", "cs"),
        ("Der Zug hält nicht", "Tren durmaz", "tr"),
        ("Mehr: sbb.ch/de/bauarbeiten", "Voir sbb.ch/fr/travaux", "fr"),
        ("Mehr: https://de.example.org/a?lang=de", "Voir https://fr.example.org/a?lang=fr", "fr"),
        ("Gleis 3 kann gesperrt sein", "Platform 3 may be closed", "en"),
        ("ab 22:00", "fra kl. 2200", "nb"),
        ("14 Tage", "deux semaines", "fr"),
        ("um 8:15", "8 óra 15 perckor", "hu"),
        ("vom 3. bis 5. Mai 2026", "2026. május 3-tól 5-ig", "hu"),
        ("0848 44 66 88", "+41 848 44 66 88", "fr"),
        ("Statt Gleis 9 heute Gleis 7", "Voie 7 au lieu de la voie 9", "fr"),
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
        ("Gleis 5, ab 14:10", "Voie 10, dès 14:05", "fr", "numbers"),
        ("10 Minuten", "10 heures", "fr", "numbers"),
        ("3 Tage", "3 mois", "fr", "numbers"),
        ("12.05 CHF", "12.5 CHF", "fr", "numbers"),
        ("von 22 bis 5 Uhr", "de 5 h à 22 h", "fr", "number-order"),
        ("Der Zug fällt aus", "The train is not cancelled", "en", "negation"),
        ("Der Zug fällt nicht aus", "The train is cancelled", "en", "negation"),
        ("Fährt nicht am Sonntag", "Jede v neděli", "cs", "negation"),
        ("Speisewagen", "TODO", "fr", "unfinished"),
        ("90 Minuten", "1 h 20", "fr", "numbers"),
        ("Zug 712 ab Gleis 3", "Train 3, voie 712", "fr", "number-order"),
        ("von 8:10 bis 9:20", "de 9 h 20 à 8 h 10", "fr", "number-order"),
        ("ab 27.4. Bus 12", "from 12 April bus 27", "en", "number-order"),
        ("am Samstag", "sunnuntaina", "fi", "weekday"),
        ("Mo–Fr", "lun–sam", "fr", "weekday"),
        ("am Samstag und Sonntag", "le samedi", "fr", "weekday"),
        ("am Samstag", "le samedi et le dimanche", "fr", "weekday"),
        ("im Juni und Juli", "en juin", "fr", "month"),
        ("am Montag", "星期二", "zh-Hant", "weekday"),
        ("ab 27.4.2026", "from Tuesday 27 April 2026", "en", "weekday"),
        ("bis Mitte Juni", "do połowy lipca", "pl", "month"),
        ("Der Zug hält nicht", "Vlak zastavuje", "cs", "negation"),
        ("Der Zug hält nicht", "列車停靠", "zh-Hant", "negation"),
        ("Der Zug hält", "Le train ne s’arrête pas", "fr", "negation"),
        ("Wegen Bauarbeiten fahren heute Busse statt Züge.", "En raison de travaux", "fr", "length"),
        (
            "Bitte nehmen Sie den nächsten Zug zum Flughafen",
            "Si prega di prendere il prossimo treno per l'aeroporto, grazie",
            "de-CH",
            "language",
        ),
        ("Bus zum Hafen", "Bus pour l&#39;embarcadère", "fr", "entity"),
        ("Bus zum Hafen", "Bus pour\nle port", "fr", "line-break"),
        ("Halt", "ArrĂŞt", "fr", "garbled"),
        ("Heute fällt er aus", "Il est annul? aujourd’hui", "fr", "garbled"),
        ("Er fällt aus.", "Il est annul?.", "fr", "garbled"),
        ("Siehe https://sbb.ch/de/linie/12", "Voir https://sbb.ch/fr/ligne/13", "fr", "url"),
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
    if code == "language":
        pytest.importorskip("gcld3")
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
    assert codes(check(max_length={"ocp/name": 3}).diagnostics) == []
    assert 'did you mean "ocp/name"' in check(max_length={"ocp/nmae": 3}).diagnostics[-1].message


def test_another_number_in_a_translated_address_is_a_guess():
    prepared(notices(a="Siehe sbb.ch/de/news/12"), {"a/text": "Voir sbb.ch/fr/news/13"})
    assert [(each.code, each.severity) for each in check().findings] == [("url", "warning")]


def test_a_guess_is_no_error():
    prepared(notices(a="3 Wagen", b="Siehe sbb.ch"), {"a/text": "üç vagon", "b/text": "Bakınız cff.ch"}, "tr")
    assert [(each.code, each.severity) for each in check().findings] == [("numbers", "warning"), ("url", "warning")]


@pytest.mark.parametrize("language", known_languages())
def test_each_list_of_words_is_whole(language):
    lexicon = lexicon_of(language)
    assert lexicon.pattern("not", "negative").search("xyzzy") is None
    assert len(lexicon.number_words) in (0, 11, 13)
    assert len(set(lexicon.weekdays.full.values())) == 7
    assert quantities_in("3.5.2026 10:15", language)[2].value == (10, 15)


@pytest.mark.parametrize(
    ("source", "translation", "language", "is_found"),
    [
        ("Bus nach Prag", "Autobus do Prahy", "cs", False),
        ("Umsteigen in Prag", "Přestup v Praze", "cs", False),
        ("Bus nach Prag", "Autobus do Brna", "cs", True),
        ("Bus nach Genf", "Bus pour GENEVE", "fr", False),
        ("Bus nach Genf", "Bus pour Genf", "fr", False),
        ("Bus nach Genf", "Bus pour Genève-Aéroport", "fr", True),
        ("Bus nach Genf Flughafen", "Bus pour Genève", "fr", True),
        ("Bus nach Bern", "Bus pour Berlin", "fr", True),
        ("Der Zug wartet", "Le train attend", "fr", False),
        ("Bus nach Zug", "Bus", "fr", True),
        ("Von Genf nach Bern", "Pour Berne depuis Genève", "fr", False),
        ("Von Genf nach Bern", "De Berne à Genève", "fr", True),
        ("Nach Genf über Bern", "Pour Berne via Genève", "fr", True),
        ("Bus nach Genf", "前往日內瓦的巴士", "zh-Hant", False),
        ("Bus nach Bern", "前往伯恩的巴士", "zh-Hant", False),
    ],
)
def test_a_notice_names_its_stations(source, translation, language, is_found):
    names = {
        "cs": {"Prag": "Praha", "Brünn": "Brno"},
        "fr": {"Genf": "Genève", "Genf Flughafen": "Genève-Aéroport", "Bern": "Berne", "Zug": "Zoug"},
        "zh-Hant": {"Genf": "日內瓦", "Bern": ""},
    }[language]
    points = "".join(f'<ocp id="o{n}" name="{name}"/>' for n, name in enumerate(names))
    document = railml(f'{points}<annotation id="a"><text>{source}</text></annotation>')
    prepared(document, lambda entry: names.get(entry.msgid, translation), language)
    assert codes(check().findings) == ["station"] * is_found


def test_the_document_knows_stations_that_the_catalog_leaves_out():
    document = railml('<ocp id="o" name="Brig"/><annotation id="a"><text>Bus ab Brig</text></annotation>')
    prepared(document, {"a/text": "Bus dès Viège"}, only=["annotation"])
    assert (codes(check().findings), codes(check(document, only=["annotation"]).findings)) == ([], ["station"])


def test_an_acceptance_holds_for_the_repeats_of_one_translation():
    document = prepared(notices(a="Gleis 3", b="Gleis 3"), lambda entry: "Voie 4")
    result = merge(document, checked=True, strict=True)
    assert (result.ok, result.languages[0].held_back, result.languages[0].added) == (False, 2, 0)
    assert [accept("numbers", "a/text", "fr").changed for _ in range(2)] == [True, False]
    assert (check().findings, merge(document, checked=True).languages[0].added) == ((), 2)
    translate(lambda entry: "Voie 5")
    assert check().errors == 2
    assert "numbers" in refusal(accept, "number", "a/text", "fr").message
    assert refusal(accept, "numbers", "z/text", "fr").code == "unknown-key"


def test_a_typed_acceptance_ends_too_once_the_catalog_was_written():
    prepared(notices(a="Gleis 3"), {"a/text": "Voie 4"})
    translate({}, comments={"a/text": "accept: numbers; renumbered"})
    extract(notices(a="Gleis 3", b="Neu"))
    assert check().findings == ()
    export("fr.csv")
    fill("fr.csv", {"a/text": "Voie 5"})
    assert [(each.code, each.line) for each in import_translations("fr.csv").findings] == [("numbers", 2)]


def test_the_configuration_makes_merge_checked():
    Path("d.xml").write_bytes(prepared(stations(("a", "Genf")), {"a/name": "Genève"}))
    Path("railml-i18n.toml").write_text("checked = true\nmax-length = { ocp = 5 }\n")
    assert "[too-long]" in cli("merge", "d.xml", "-o", "-").err
    assert "Genève" in cli("merge", "d.xml", "-o", "-", "--no-checked").out


@pytest.mark.parametrize(
    ("source", "translation", "language"),
    [
        ("um 7:30", "om half acht", "nl"),
        ("Rund um die Uhr", "Open 24 hours", "en"),
        ("9–17 Uhr", "9–5", "en"),
        ("um 7:30", "a las 7 y media", "es"),
        ("Wagen 1-3", "voitures 1, 2 et 3", "fr"),
    ],
)
def test_an_idiom_stops_no_release(source, translation, language):
    found(source, translation, language)
    assert check().errors == 0


@pytest.mark.parametrize(
    ("source", "translation", "code"),
    [
        ("Zug wartet", "Train 4 attend", "numbers"),
        ("Zug wartet", "Train {nom} attend", "placeholder"),
        ("Siehe sbb.ch", "Voir le site", "url"),
        ("Zug am Montag", "Train du mardi", "weekday"),
        ("Zug wartet", "Le train n’attend", "negation"),
        ("Zug wartet nicht", "Le train attend", "negation"),
        ("Zug wartet", "Idem", "no-translation"),
        ("Zug wartet", "Train TODO, attend", "unfinished"),
        ("Zug wartet", "Train  attend", "whitespace"),
        ("Zug wartet", "Train\nattend", "line-break"),
        ("Zug wartet", "Train Ã\xa0 quai", "garbled"),
        ("Zug wartet", "L\x92attente", "garbled"),
    ],
)
def test_one_word_among_plain_ones_is_enough_for_a_finding(source, translation, code):
    assert code in found(source, translation)


def test_what_is_known_of_a_source_text_does_not_outlast_its_stations():
    body = '<ocp id="o" name="{}"/><annotation id="a"><text>Bus nach Brig</text></annotation>'
    prepared(railml(body.format("Visp")), {"a/text": "Bus pour Sion"})
    assert codes(check().findings) == []
    extract(railml(body.format("Brig")))
    assert codes(check().findings) == ["station"]


def test_thousands_of_addresses_without_a_space_are_compared():
    addresses = ",".join(f"a{number}.ch" for number in range(5000))
    assert found(f"Wo? {addresses},sbb.ch", f"Où ? {addresses}") == ["url"]


def test_a_catalog_that_fits_the_document_does_not_vouch_for_the_next():
    old, new = notices(a="Zug wartet"), notices(a="Bus wartet")
    prepared(old, {"a/text": "Il treno attende"}, "it")
    behind = Path("locales/it.po").read_bytes()
    extract(new, languages=["fr", "nl"])
    Path("locales/it.po").write_bytes(behind)
    assert [(each.code, Path(each.file).name) for each in check(new).findings] == [("stale", "it.po")]


def test_an_entry_is_stale_only_in_the_languages_that_translate_it():
    extract(notices(a="Zug wartet"), languages=["fr", "it", "nl"])
    prepared(notices(a="Zug wartet"), {"a/text": "Il treno attende"}, "it")
    result = check(notices(a="Bus wartet"))
    assert [(each.code, Path(each.file).name) for each in result.findings] == [("stale", "it.po")]
    assert codes(result.diagnostics) == ["not-extracted"] * 2


@pytest.mark.parametrize(
    ("language", "words"), [("nl", "Anderhalf uur"), ("fr", "Une heure et demie"), ("en", "An hour and a half")]
)
def test_an_hour_and_a_half_is_ninety_minutes_and_no_others(language, words):
    prepared(notices(a="90 Minuten", b="45 Minuten"), lambda entry: words, language)
    assert [each.key for each in check().findings if each.code == "numbers"] == ["b/text"]


def test_without_the_detector_check_says_once_what_it_skips():
    german = "Der Zug fällt heute wegen einer Störung am Fahrzeug leider aus"
    prepared(notices(a=german), {"a/text": "Unfortunately this train is cancelled today because of a technical fault"})
    extract(notices(a=german), "other", languages=["fr", "it"])
    Path("a.xml").write_bytes(notices(a=german))
    Path("railml-i18n.toml").write_text(
        '[[documents]]\ndocument = "a.xml"\n[[documents]]\ndocument = "a.xml"\ndirectory = "other"\n'
    )
    Path("absent").mkdir()
    Path("absent/gcld3.py").write_text("raise ImportError")
    done = cli("check", "--strict", env={"PYTHONPATH": "absent"})
    assert done.err.count("[no-detector]") == done.err.count("pip install cld3-py") == 1
    pytest.importorskip("gcld3")
    done = cli("check", "--strict", status=1)
    assert "[language]" in done.out
    assert "[no-detector]" not in done.err


@pytest.mark.parametrize("language", ["fr", "fy", "yue", "co", "ln", "zh-Hans"])
def test_numbers_are_compared_where_babel_lacks_some_words_for_large_ones(language):
    assert "numbers" in found("Gleis 3", "Spoar 4", language)


def test_accept_takes_a_key_that_a_git_merge_has_left_on_two_entries():
    prepared(notices(a="Gleis 3"), {"a/text": "Voie 4"})
    with Path("locales/fr.po").open("a", encoding="utf-8") as file:
        file.write('\nmsgctxt "a/text"\nmsgid "Gleis 7"\nmsgstr "Voie 7"\n')
    assert accept("numbers", "a/text", "fr").translation == "Voie 4"
    assert "numbers" not in codes(check().findings)
