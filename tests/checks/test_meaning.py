"""Mistakes that keep every digit, and right notices that must not stop a release. All texts are model-written."""

import unicodedata
from pathlib import Path
from xml.sax.saxutils import escape

import pytest

from railml_i18n import check, export_catalog, extract, import_translations, merge, report, suggest
from railml_i18n.checks.rules.opposites import OPPOSITES
from railml_i18n.checks.run import CHECKS
from railml_i18n.linguistics.lexicon import known_languages, lexicon_of, tables_in

from ..support import ROOT, catalog, codes, notices, prepared, railml, stations


def findings(source, translation, languages, names=()):
    source_language, language = languages.split()
    points = "".join(f'<ocp id="o{number}" name="{name}"/>' for number, name in enumerate(names))
    document = railml(
        f'{points}<annotation id="a"><text>{escape(source)}</text></annotation>', language=source_language
    )
    prepared(document, lambda entry: {**dict(names), source: translation}.get(entry.msgid), language)
    return [finding for finding in check().findings if finding.key == "a/text"]


@pytest.mark.parametrize(
    ("source", "translation", "languages", "code"),
    [
        ("Gesperrt bis 14. Juni", "Closed from 14 June", "de en", "opposite"),
        ("Gesperrt bis auf Weiteres", "Fermé dès le 3 mai", "de fr", "opposite"),
        ("Du 3 mai à 7 h à fin juin", "From 3 May at 7 am from end of June", "fr en", "opposite"),
        ("Closed until Monday", "Suljettu maanantaista alkaen", "en fi", "opposite"),
        ("Closed until 9:30", "Zárva 9:30-tól", "en hu", "opposite"),
        ("Exit on the left", "Wyjście po prawej stronie", "en pl", "opposite"),
        ("Ausstieg links", "请从右侧下车", "de zh", "opposite"),
        ("Nicht vor 9 Uhr gültig", "Non valable après 9 h", "de fr", "opposite"),
        ("Der Lift ist geschlossen", "De lift is open", "de nl", "opposite"),
        ("Der Zug fällt aus", "Tåget är försenat", "de sv", "opposite"),
        ("Bikes at the rear", "Vélos en tête", "en fr", "opposite"),
        ("The last train", "El primer tren", "en es", "opposite"),
        ("Die erste Klasse ist voll", "La seconda classe è piena", "de it", "opposite"),
        ("Trains run today", "Vlaky jedou zítra", "en cs", "opposite"),
        ("Ankunft in Kürze", "Départ imminent", "de fr", "opposite"),
        ("Der IC 5 wartet", "L’IR 5 attend", "de fr", "line"),
        ("Bus 73N is late", "Le bus 73 est en retard", "en fr", "line"),
        ("Die S1 wartet", "U1正在等候", "de zh", "line"),
        ("Halt im Sektor A", "Arrêt au secteur B", "de fr", "letter"),
        ("Sektoren A–C", "Secteurs A–D", "de fr", "letter"),
        ("Zuschlag: CHF 5", "Supplément : 5 €", "de fr", "currency"),
        ("Zuschlag: 5 Franken", "Supplément : 5 euros", "de fr", "currency"),
        ("Bitte umsteigen", "<b>Changez</b>", "de fr", "markup"),
        ("Bitte umsteigen", "**Changez**", "de fr", "markup"),
        ("Service Change", "Service Change", "en fr", "same-as-source"),
        ("Cancelled", "Cancelled", "en es", "same-as-source"),
        ("車両点検", "車両点検", "ja zh", "same-as-source"),
        ("運転を見合わせています。", "運転を見合わせています。", "ja ko", "same-as-source"),
    ],
)
def test_a_mistake_that_keeps_every_digit_is_a_warning(source, translation, languages, code):
    assert (code, "warning") in [
        (finding.code, finding.severity) for finding in findings(source, translation, languages)
    ]


@pytest.mark.parametrize(
    ("source", "translation", "languages"),
    [
        ("Gesperrt bis 14. Juni", "Open from 14 June", "de en"),
        ("Montag bis Freitag", "Da lunedì a venerdì", "de it"),
        ("Montag bis Freitag", "De segunda-feira a sexta-feira", "de pt"),
        ("Montag bis Freitag", "Od poniedziałku do piątku", "de pl"),
        ("Montag bis Freitag", "Du lundi au vendredi", "de fr"),
        ("Vom 3. bis 5. Mai", "Between 3 and 5 May", "de en"),
        ("Bis 3. Mai ab Gleis 2", "Until 3 May from platform 2", "de en"),
        ("Der Lift ist geschlossen", "The lift is not open", "de en"),
        ("Le train part du Midi", "The train leaves from Midi", "fr en"),
        ("Prenez le T82", "Take tram 82", "fr en"),
        ("A 5 minute delay", "5 Minuten Verspätung", "en de"),
        ("Sektoren A–C", "Secteurs A, B et C", "de fr"),
        ("Die S-Bahn wartet", "L’omnibus attend", "de fr"),
        ("Zuschlag: Fr. 5", "Supplement: CHF 5", "de en"),
        ("Tillägg: 50 kr", "Supplement: 50 crowns", "sv en"),
        ("Zug nach <Ziel>", "Train pour <destination>", "de fr"),
        ("Bar", "Bar", "de fr"),
        ("地震", "地震", "ja zh"),
        ("Suljettu 11.5. Syy: työ", "Stängd 11.5. Orsak: arbete", "fi sv"),
        ("Every 30 minutes", "Co pół godziny", "en pl"),
        ("At 9:30 pm", "Lúc 9:30 tối", "en vi"),
        ("At 9 pm", "В 9 вечера", "en ru"),
        ("10,000 won", "1만 원", "en ko"),
        ("From 3 May 2027", "ตั้งแต่ 3 พฤษภาคม 2570", "en th"),
        ("From 3 to 5 May", "5月3日から5日まで", "en ja"),
        ("Route No. B7 waits", "Linie B7 wartet", "en de"),
    ],
)
def test_a_right_notice_has_no_finding(source, translation, languages):
    assert findings(source, translation, languages) == []


@pytest.mark.parametrize(
    ("source", "translation", "language", "severity"),
    [
        ("At 7 am", "Saa 1 asubuhi", "sw", "warning"),  # Swahili counts the hours from sunrise.
        ("Every 30 minutes", "Her yarım saatte", "tr", "warning"),
        ("Platform 3", "Peron 4", "tr", "error"),
        ("At 10:15", "Saat 10:45", "tr", "error"),
        ("Every 30 minutes", "Co 20 minut", "pl", "error"),
    ],
)
def test_an_error_is_certain_in_every_language(source, translation, language, severity):
    assert [finding.severity for finding in findings(source, translation, f"en {language}")] == [severity]


FINNISH = {"Riihimäki": "Riihimäki", "Lahti": "Lahti"}
ENGLISH = {"March": "March", "Reading": "Reading", "Geneva": "Genève"}


@pytest.mark.parametrize(
    ("source", "translation", "languages", "names", "expected"),
    [
        ("Vaihto Riihimäellä", "Change at Lahti", "fi en", FINNISH, ["station"]),
        ("Vaihto Riihimäellä", "Change here", "fi en", FINNISH, ["station"]),
        ("Vaihto Riihimäellä", "Change at Riihimäki", "fi en", FINNISH, []),
        ("Vaihto Lahdentiellä", "Change at Lahdentie", "fi en", FINNISH, []),
        ("부산행입니다", "Going to Daegu", "ko en", {"부산": "Busan", "대구": "Daegu"}, ["station"]),
        ("Going to Busan", "부산으로 갑니다", "en ko", {"Busan": "부산"}, []),
        ("Closed in March", "Fermé en mars", "en fr", ENGLISH, []),
        ("Train to March", "Train pour Genève", "en fr", ENGLISH, ["station"]),
        ("Reading lights work", "Les liseuses marchent", "en fr", ENGLISH, []),
        ("Reading is next", "Genève est la prochaine", "en fr", ENGLISH, ["station"]),
        ("Geneva is next", "Voici la prochaine", "en fr", ENGLISH, ["station"]),
        ("Train to Geneva", unicodedata.normalize("NFD", "Train pour Genève"), "en fr", ENGLISH, []),
        ("March Reading", "March Reading", "en fr", {"March Reading": "March Reading"}, []),
    ],
)
def test_stations_are_told_from_words(source, translation, languages, names, expected):
    assert codes(findings(source, translation, languages, names)) == expected


@pytest.mark.parametrize("language", known_languages())
def test_each_language_with_negations_has_all_opposites(language):
    table = tables_in("opposites.toml")[lexicon_of(language).table_name]
    assert {side for pair in OPPOSITES for side in pair} <= table.keys()
    assert codes(findings("The first train today", "x", f"en {language}")).count("opposite") == 0


def test_the_manual_has_every_check_with_its_severity():
    rows = [
        row.split("|") for row in (ROOT / "docs/checks.md").read_text("utf-8").splitlines() if row.startswith("| `")
    ]
    documented = {(code.strip(" `"), row[2].strip()) for row in rows for code in row[1].split(",")}
    assert {(listed.code, listed.severity) for listed in CHECKS} <= documented


def test_a_short_notice_that_is_kept_is_a_warning_and_still_merged():
    document = prepared(notices(a="Swiss Travel System"), {"a/text": "Swiss Travel System"})
    assert (codes(check().findings), merge(document, checked=True).languages[0].added) == (["same-as-source"], 1)


@pytest.mark.parametrize("choice", [{"exclude": ["annotation"]}, {"only": ["ocp"]}])
def test_check_leaves_out_what_is_not_chosen(choice):
    prepared(
        railml('<ocp id="o" name="Genf"/><annotation id="a"><text>Gleis 3</text></annotation>'), {"a/text": "Voie 4"}
    )
    assert (codes(check().findings), codes(check(**choice).findings)) == (["numbers"], [])


def test_the_catalogs_own_limits_are_checked():
    prepared(stations(("o", "Genf"), ("p", "Brig")), {"o/name": "Genève"}, max_length={"ocp/name": 4})
    assert (codes(check().findings), codes(check(max_length={"ocp": 6}).findings)) == (["too-long"], [])
    extract(stations(("o", "Genf")))
    edited = catalog()
    edited[0].flags.append("max-length:5")
    edited.save()
    assert "room for 5" in check().findings[0].message


def test_every_command_names_a_limit_that_fits_no_text():
    document, limit = prepared(stations(("o", "Genf")), {"o/name": "Genève"}), {"max_length": {"ocp/nmae": 4}}
    results = [
        extract(document, **limit),
        merge(document, **limit),
        check(**limit),
        report(output="page.html", **limit),
        suggest(**limit),
        export_catalog("fr", "fr.csv", **limit),
        import_translations(Path("fr.csv"), **limit),
    ]
    assert [codes(result.diagnostics).count("unused-selector") for result in results] == [1] * len(results)
