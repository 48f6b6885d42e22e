"""Mistakes and false alarms that come with particular languages. All translations are model-written."""

import pytest

from railml_i18n import accept, check, extract, report

from ..support import codes, notices, stations, translate
from .test_meaning import findings


def repeated(translation, *languages, document=None):
    """Give these languages one translation, and return the catalogs that are suspected of repeating another."""
    extract(document or notices(a="Zug fällt aus"), languages=languages)
    for language in languages:
        translate(lambda _: translation, language)
    return [finding.file.removesuffix(".po")[8:] for finding in check().findings if finding.code == "other-catalog"]


@pytest.mark.parametrize(
    ("translation", "languages", "suspected"),
    [
        ("Train cancelled", ["en", "fr", "it"], ["fr", "it"]),
        ("Train supprimé", ["en", "fr"], ["en"]),
        ("列車は運休です", ["ja", "ru"], ["ru"]),
        ("Lorem ipsum", ["fr", "it"], ["fr", "it"]),
        ("Train supprimé", ["fr", "fr-CH"], []),
        ("Vlak nejede", ["cs", "sk"], []),
        ("Glacier Express", ["en", "fr"], []),
        ("restaurant", ["en", "fr"], []),
    ],
)
def test_a_translation_that_repeats_another_catalog_is_found(translation, languages, suspected):
    assert repeated(translation, *languages) == suspected


def test_a_station_may_have_one_name_in_several_languages():
    assert repeated("Bâle gare centrale", "fr", "en", document=stations(("a", "Basel", "BS"))) == []


def test_a_repeated_translation_is_on_the_review_page_until_it_is_accepted():
    repeated("Train cancelled", "en", "fr")
    assert "other-catalog" in codes(report(output="review.html").findings)
    accept("other-catalog", "a/text", "fr")
    assert "other-catalog" not in codes(check().findings)


@pytest.mark.parametrize(
    ("source", "translation", "languages", "expected"),
    [
        ("Zug fällt aus", "\u03a4\u03bf τρένo ακυρώθηκε", "de el", ["script"]),
        ("Zug fällt aus", "\u041foезд отменён", "de ru", ["script"]),
        ("Der ICE fällt aus", "Поезд ICE отменён", "de ru", []),
        ("Fahrt mit dem Railjet", "Поездка Railjetом", "de ru", []),
        ("木場一丁目行き", "往木場一丁目", "ja zh-TW", []),
        ("六本木行き", "往六本木一丁目", "ja zh-TW", []),
        ("運休 (木)", "Cancelled (Friday)", "ja en", ["weekday"]),
        ("If you do not have a ticket, buy one", "Jos sinulla ei ole lippua, osta se", "en fi", []),
        ("You do not need a seat", "Et tarvitse paikkaa", "en fi", []),
        ("Did you not find a seat?", "Etkö löytänyt paikkaa?", "en fi", []),
        ("Check that you have not lost it", "Tarkista, ettei se ole kadonnut", "en fi", []),
    ],
)
def test_letters_and_words_of_particular_languages(source, translation, languages, expected):
    assert codes(findings(source, translation, languages)) == expected


@pytest.mark.parametrize(
    ("name", "welsh", "translation", "is_right"),
    [
        ("Bangor", "Bangor", "Trên i Fangor", True),
        ("Cardiff Central", "Caerdydd Canolog", "Trên yng Nghaerdydd Canolog", True),
        ("Llanelli", "Llanelli", "Trên i Lanelli", True),
        ("Gowerton", "Gorsaf Tre-gŵyr", "Trên i orsaf Tre-gŵyr", True),
        ("Abergavenny", "Y Fenni", "Trên i'r Fenni", True),
        ("Conwy", "Conwy", "Trên i Lundain yn union", False),
    ],
)
def test_a_welsh_mutation_names_its_station(name, welsh, translation, is_right):
    assert ("station" not in codes(findings(f"Train to {name}", translation, "en cy", {name: welsh}))) == is_right


def test_a_mistake_at_the_end_of_a_very_long_text_is_found():
    source = "".join(f"Der Zug {number} nach Brig fährt bis 3. Mai um 10:15. " for number in range(300))
    translation = "".join(f"Le train {number} pour Brigue part jusqu'au 3 mai à 10:15. " for number in range(300))
    left = "Wir bitten um ihr Verständnis."
    found = findings(f"{source}Gleis 777. {left}", f"{translation}Voie 778. {left}", "de fr", {"Brig": "Brigue"})
    assert codes(found) == ["numbers", "same-as-source"]
