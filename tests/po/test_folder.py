"""Finding the catalogs in a folder, as platforms name and label them."""

import re
from pathlib import Path

import pytest

from railml_i18n import extract, merge, status

from ..support import codes, notices, prepared, refusal

DOCUMENT = notices(a="Speisewagen")


def relabel(language, label):
    path = Path(f"locales/{language}.po")
    path.write_text(re.sub(r'"Language: [^\\]*', f'"Language: {label}', path.read_text("utf-8")), "utf-8")


@pytest.mark.parametrize(("language", "label"), [("ar", "ar_SA"), ("sr", "sr_SP"), ("fr", "fr_CA"), ("en", "en_GB")])
def test_a_region_that_a_platform_adds_to_the_header_is_read(language, label):
    prepared(DOCUMENT, {"a/text": "x"}, language)
    relabel(language, label)
    assert status().languages[0].translated == 1


@pytest.mark.parametrize(("languages", "label"), [(["fr", "fr-CA"], "fr_CA"), (["zh"], "zh_TW"), (["sr"], "sr@latin")])
def test_the_region_of_another_catalog_or_another_script_is_refused(languages, label):
    extract(DOCUMENT, languages=languages)
    relabel(languages[0], label)
    assert refusal(status).code == "wrong-language"


def test_a_catalog_in_a_folder_of_its_language_is_found():
    prepared(DOCUMENT, {"a/text": "Voiture-restaurant"})
    Path("locales/fr").mkdir()
    Path("locales/fr.po").rename("locales/fr/railml.po")
    extract(DOCUMENT, languages=["fr"])
    assert (b"Voiture-restaurant" in merge(DOCUMENT).data, Path("locales/fr.po").exists()) == (True, False)


def test_a_twin_of_a_catalog_is_named_when_it_is_created():
    extract(DOCUMENT, languages=["nb-NO"])
    Path("locales/nb-NO.po").rename("locales/nb_NO.po")
    assert "twin-catalog" in codes(extract(DOCUMENT, languages=["nb"]).diagnostics)
