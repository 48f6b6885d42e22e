"""Glossaries in the formats that teams hold, and how their terms are found. The translations are model-written."""

from pathlib import Path

import pytest

from railml_i18n import check

from ..support import cli, notices, prepared

TBX = """<?xml version="1.0"?><martif type="TBX" xml:lang="de"><text><body>
<termEntry><langSet xml:lang="de"><tig><term>Gleis</term></tig></langSet>
<langSet xml:lang="fr"><tig><term>voie</term></tig><tig><term>quai</term></tig></langSet></termEntry>{}
</body></text></martif>"""
TBX_3 = """<tbx xmlns="urn:iso:std:iso:30042:ed-2"><text><body><conceptEntry>
<langSec xml:lang="de"><termSec><term>Gleis</term></termSec></langSec>
<langSec xml:lang="fr-FR"><termSec><term>quai</term></termSec></langSec></conceptEntry></body></text></tbx>"""


def glossary_findings(glossary):
    return [finding for finding in check(glossary=glossary).findings if finding.code == "glossary"]


@pytest.mark.parametrize(
    ("name", "content"),
    [
        ("terms.csv", "German,French\nGleis,voie\nGleis,quai\n"),
        ("deepl.csv", "Gleis,quai,DE,FR\nGleis,binario,DE,IT\n"),
        ("deepl.tsv", "Gleis\tquai\n"),
        ("omegat.txt", "# Glossary in tab-separated format -*- coding: utf-8 -*-\nGleis\tquai\tat a station\n"),
        ("weblate.csv", '"location","source","target","id"\n"","Gleis","quai",""\n'),
        ("terms.tbx", TBX.format("")),
        ("terms.xml", TBX_3),
    ],
)
def test_a_glossary_is_read_as_its_program_wrote_it(name, content):
    prepared(notices(a="Ab Gleis A", b="Am Gleis B"), {"a/text": "Du quai A", "b/text": "Sur le rail B"})
    Path(name).write_text(content, "utf-8")
    assert [finding.key for finding in glossary_findings(name)] == ["b/text"]


def test_the_command_gives_an_account_of_the_glossary():
    prepared(notices(a="Am Gleis B"), {"a/text": "Sur le rail B"})
    Path("terms.csv").write_text("de,fr\nGleis,voie\nZug,\n")
    Path("railml-i18n.toml").write_text('glossary = "terms.csv"\n')
    done = cli("check")
    assert "[glossary]" in done.out
    assert '2 rows (de from "de", fr from "fr"); fr: 1 allowed, 0 forbidden, 1 left out' in done.err


def test_a_header_without_a_language_is_not_taken_for_a_term():
    prepared(notices(a="Am Gleis B"), {"a/text": "Sur le rail B"})
    Path("terms.csv").write_text("de,status\nGleis,forbidden\n")
    assert "unused-glossary" in [diagnostic.code for diagnostic in check(glossary="terms.csv").diagnostics]


def test_two_bare_columns_need_a_language_where_there_are_several_catalogs():
    document = prepared(notices(a="Am Gleis B"), {"a/text": "Sur le rail B"})
    prepared(document, {"a/text": "Al binario B"}, "it")
    for name in ("terms.tsv", "terms_de-fr.tsv"):
        Path(name).write_text("Gleis\tvoie\n")
    assert "unused-glossary" in [diagnostic.code for diagnostic in check(glossary="terms.tsv").diagnostics]
    assert [Path(finding.file).name for finding in glossary_findings("terms_de-fr.tsv")] == ["fr.po"]


@pytest.mark.parametrize(
    "content",
    [
        "de,fr,status\nGleis,voie,\nGleis,rail,forbidden\n",
        TBX.format(
            '<termEntry weblate-flags="forbidden"><langSet xml:lang="de"><tig><term>Gleis</term></tig></langSet>'
            '<langSet xml:lang="fr"><tig><term>rail</term></tig></langSet></termEntry>'
        ),
        TBX.format("").replace(
            "quai</term>", 'rail</term><termNote type="administrativeStatus">deprecatedTerm-admn-sts</termNote>'
        ),
    ],
)
def test_a_forbidden_term_is_a_finding_even_beside_the_right_one(content):
    prepared(notices(a="Am Gleis B", b="Gleis C"), {"a/text": "Sur la voie, rail B", "b/text": "Voie C du corail"})
    Path("terms").write_text(content)
    assert [finding.message for finding in glossary_findings("terms")] == ['the glossary forbids "rail" for "Gleis"']


@pytest.mark.parametrize(
    ("language", "terms", "source", "translation", "count"),
    [
        ("tr", {"Bahnhof": "istasyon"}, "Bahnhof", "İSTASYON", 0),
        ("tr", {"Tür": "kapı"}, "Tür", "KAPI", 0),
        ("fr", {"Ｇleis.": "voie"}, "Am Gleis", "Sur le rail", 1),
        ("zh", {"Gleis": "站台"}, "Am Gleis", "在站台上", 0),
        ("fr", {"Zug": "train", "Zug fällt aus": "supprimé"}, "Der Zug fällt aus", "Service supprimé", 0),
        ("fr", {"Zug": "train", "Zug fällt aus": "supprimé"}, "Der Zug fällt aus", "Train annulé", 1),
        ("fr", {"Zug": "train"}, "Der Aufzug", "L’ascenseur", 0),
    ],
)
def test_terms_match_by_the_languages_own_casing_and_the_longest_first(language, terms, source, translation, count):
    prepared(notices(a=source), {"a/text": translation}, language)
    assert len(glossary_findings({language: terms})) == count


def test_a_term_is_found_in_a_source_without_spaces():
    prepared(notices(a="この電車は快速です").replace(b'"de"', b'"ja"'), {"a/text": "Ce train est un omnibus"})
    assert len(glossary_findings({"fr": {"快速": "rapide"}})) == 1


def test_a_glossary_never_crosses_scripts():
    prepared(notices(a="Am Gleis"), {"a/text": "Na peronu"}, "sr-Latn")
    assert not glossary_findings({"sr": {"Gleis": "колосек"}})
