import language_tags.data
import pytest

from railml_i18n import check, describe_tag, extract, normalize, normalize_tag
from railml_i18n.languages import canonical_tag, gettext_spelling
from railml_i18n.languages.fit import Fit, fit

from .support import catalog, codes, displayed, prepared, railml, refusal, run, translations

UNCHANGED = ["no", "nb", "hsb", "gsw", "rm-sursilv", "zh-TW", "tl", "cnr", "sl-rozaj-biske", "und-Grek", "qaa", "sh"]
SPELLINGS = {
    **dict.fromkeys(["ger", "deu", "DE", "German", "Deutsch", " de "], "de"),
    **{"de_ch": "de-CH", "de_CH.UTF-8": "de-CH", "de_DE@euro": "de-DE", "ca@valencia": "ca-valencia"},
    **{"sr@latin": "sr-Latn", "sr_RS@latin": "sr-Latn-RS", "iw": "he", "no-bok": "nb", "i-klingon": "tlh"},
    **{"tgl": "tl", "fil": "fil", "zh-yue-hk": "yue-HK", "de-DD": "de-DE", "ES-419": "es-419", "čeština": "cs"},
    **{"en-x-Rail": "en-x-rail", "de-u-co-phonebk": "de-u-co-phonebk", "en-xa": "en-XA", "de-ch-1996": "de-CH-1996"},
    **{tag: tag for tag in UNCHANGED},
}


@pytest.mark.parametrize(("spelling", "tag"), SPELLINGS.items())
def test_every_spelling_has_one_tag_that_survives_gettext(spelling, tag):
    assert normalize_tag(spelling) == tag
    assert canonical_tag(gettext_spelling(tag)) == tag


@pytest.mark.parametrize(("wrong", "meant"), [("cz", "cs"), ("dk", "da"), ("gr", "el"), ("jp", "ja"), ("ua", "uk")])
def test_a_country_code_gets_a_suggestion(wrong, meant):
    assert f'did you mean "{meant}"' in refusal(normalize_tag, wrong).message


@pytest.mark.parametrize("wrong", ["xx", "", "C", "../fr", "fr/..", "de-", "de-Abcd", "de-1996-1996", "fr-old", "de\0"])
def test_what_is_no_language_is_refused(wrong):
    assert refusal(extract, railml(""), languages=[wrong]).code == "bad-tag"


def test_a_tag_that_is_often_a_country_names_its_language():
    assert "Northern Sami" in describe_tag("se").diagnostics[0].message
    assert describe_tag("de").diagnostics == ()
    assert (describe_tag("fre").iso639_2b, describe_tag("fre").iso639_3) == ("fre", "fra")


@pytest.mark.parametrize(("tag", "header"), [("de-CH", "de_CH"), ("sr-Latn-RS", "sr_RS@latin"), ("qaa", "qaa")])
def test_the_header_is_in_gettexts_spelling(tag, header):
    extract(railml('<ocp id="a" name="Bern"/>'), languages=[tag])
    assert catalog(tag).metadata["Language"] == header
    assert catalog(tag).metadata["X-Source-Language"] == "de"
    assert run("msgfmt", "--check", "-o", "x.mo", f"locales/{tag}.po").err == ""


def test_a_bad_tag_in_a_document_is_a_warning_until_it_is_mapped():
    document = railml('<ocp id="a" name="Prag"><additionalName name="Praha" xml:lang="cz"/></ocp>')
    result = extract(document)
    assert (result.catalogs, codes(result.diagnostics)) == ((), ["invalid-tag"])
    assert "map_language={'cz': 'cs'}" in result.diagnostics[0].message
    assert extract(document, map_language={"CZ": "ces"}).diagnostics == ()
    assert translations("cs") == {"a/name": "Praha"}


def test_normalize_respells_tags_and_nothing_else():
    template = """<railML xmlns="https://www.railml.org/schemas/3.2" xmlns:dc="http://purl.org/dc/elements/1.1/">
      <metadata><dc:title xml:lang = '{}'>ger</dc:title><dc:language>
        {}
      </dc:language></metadata>
      <track id="t"><name name="ger" language="{}"/><name name="x" language="{}"/><name name="y" language="xx"/></track>
    </railML>"""
    document = template.format("EN", "ger", "de_ch", "cz").encode()
    result = normalize(document, map_language={"cz": "cs"})
    assert result.data == template.format("en", "de", "de-CH", "cs").encode()
    assert (result.count, result.invalid) == (4, ("xx",))
    assert normalize(result.data, check=True).changes == {}


def test_normalize_reaches_a_tag_on_a_reference():
    template = '<annotation id="n"/><trainPart id="t"><annotationRef ref="n" xml:lang="{}"/></trainPart>'
    assert normalize(railml(template.format("ger"))).data == railml(template.format("de"))


def test_every_record_of_the_registry_gives_its_tag():
    records = [each for each in language_tags.data.get("registry") if ".." not in each.get("Subtag", "")]
    for record in records[::7] + [each for each in records if each["Added"] > "2021" or "Preferred-Value" in each]:
        own = record.get("Subtag") or record["Tag"]
        if record["Type"] != "extlang":
            prefix = "und-" * (record["Type"] in ("script", "region", "variant"))
            assert canonical_tag(prefix + own) == prefix + record.get("Preferred-Value", own)


@pytest.mark.parametrize(
    "tag", ["cnr", "prs", "swc", "tok", "lld", "gsw", "nl-BE", "fr-CA", "zh-Hant", "fil", "tl", "hsb"]
)
def test_a_name_gives_the_tag_of_its_code(tag):
    assert normalize_tag("Flemish" if tag == "nl-BE" else describe_tag(tag).name) == tag


def test_a_group_of_languages_is_of_iso_639_5():
    assert (describe_tag("smi").iso639_3, describe_tag("smi").iso639_5) == (None, "smi")


@pytest.mark.parametrize(
    ("offered", "wanted", "expected"),
    [
        ("fr", "fr", Fit.SAME),
        ("fr", "fr-CH", Fit.WIDER),
        ("fr-FR", "fr", Fit.HOME),
        ("nb", "no", Fit.HOME),
        ("zh-Hant", "zh-TW", Fit.WIDER),
        ("fr-CH", "fr", Fit.REGIONAL),
        ("fr-CA", "fr-CH", Fit.OTHER_REGION),
        ("zh", "zh-TW", Fit.NONE),
        ("sr", "sr-Latn", Fit.NONE),
        ("sr-CS", "sr-Latn", Fit.HOME),
        ("nn", "nb", Fit.NONE),
    ],
)
def test_how_well_one_language_serves_another(offered, wanted, expected):
    assert fit(offered, wanted) == expected


@pytest.mark.parametrize(
    ("spelling", "tag"), [("Montenegrin", "cnr"), ("Dari", "prs"), ("lld-gherd", "lld-gherd"), ("ajp", "apc")]
)
def test_the_registry_goes_before_what_libraries_make_of_a_tag(spelling, tag):
    assert normalize_tag(spelling) == tag


@pytest.mark.parametrize("tag", ["und", "und-Latn", "mul"])
def test_metadata_that_names_no_language_says_nothing(tag):
    metadata = f'<metadata xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:language>{tag}</dc:language></metadata>'
    document = railml('<ocp id="a" name="Sitten"/>', language="").replace(b"<infra", metadata.encode() + b"<infra")
    result = extract(document, languages=["fr"])
    assert (result.source_language, codes(result.diagnostics)) == ("und", ["unknown-source-language"])


@pytest.mark.parametrize("tag", ["und-Latn", "mul"])
def test_a_source_whose_own_tag_names_no_language_is_named(tag):
    document = railml('<ocp id="a" name="Sitten"/>', language=tag)
    assert codes(extract(document, languages=["fr"]).diagnostics) == ["unknown-source-language"]
    assert extract(document, "mapped", languages=["fr"], map_language={tag: "de"}).diagnostics == ()


def test_crowdins_serbian_is_read_as_serbian_in_latin_letters():
    extract(railml('<ocp id="a" name="Wien"/>'), languages=["sr-Latn"])
    saved = catalog("sr-Latn")
    saved.metadata["Language"], saved[0].msgstr = "sr_CS", "Beč"
    saved.save()
    assert displayed(railml('<ocp id="a" name="Wien"/>'), "sr-Latn") == ["Beč"]


def test_an_unknown_railml_namespace_is_named():
    assert '"https://www.railml.org/schemas/2.2"' in refusal(extract, railml("", "2.2")).message


def notice(key, language):
    return railml(
        f'<annotation id="{key}"><text>Gift</text></annotation><ocp id="s{key}" name="Brig"/>', language=language
    )


@pytest.mark.parametrize("keys", ["id", "text"])
def test_an_entry_does_not_serve_the_same_spelling_in_another_language(keys):
    prepared(notice("a", "de"), lambda entry: {"Gift": "Poison"}.get(entry.msgid), keys=keys)
    assert displayed(notice("a", "en")) == []
    extract(notice("a", "en"))
    assert (displayed(notice("a", "en")), "?Poison" in translations().values()) == ([], True)
    extract(notice("a", "de"))
    assert displayed(notice("a", "de")) == ["Poison"]


@pytest.mark.parametrize("keys", ["id", "text"])
@pytest.mark.parametrize(("before", "after"), [("de", "de-CH"), ("de-CH", "de"), ("und", "de")])
def test_another_region_keeps_approvals_even_as_ids_change(keys, before, after):
    prepared(notice("a", before), lambda entry: {"Gift": "Poison", "Brig": "Brigue"}[entry.msgid], keys=keys)
    extract(notice("b" if before != "und" else "a", after))
    assert displayed(notice("b" if before != "und" else "a", after)) == ["Poison", "Brigue"]


@pytest.mark.parametrize(
    ("catalog_language", "asked", "is_served"),
    [
        ("fr", "fr-CH", True),
        ("fr-CH", "fr", True),
        ("nb", "no", True),
        ("zh", "zh-TW", False),
        ("sr", "sr-Latn", False),
    ],
)
def test_output_languages_go_by_which_language_serves_which(catalog_language, asked, is_served):
    reference = (
        f'<annotationRef ref="a"><outputLanguages><language xml:lang="{asked}"/></outputLanguages></annotationRef>'
    )
    document = railml(f'<annotation id="a"><text>Halt</text></annotation>{reference}')
    result = check(prepared(document, {"a/text": "Stop"}, catalog_language))
    assert ("output-language" in codes(result.findings)) != is_served
