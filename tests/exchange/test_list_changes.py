"""Lists that change from week to week. All names in other languages here are model-written."""

from pathlib import Path

import pytest

from railml_i18n import Project, extract

from ..support import displayed, refusal, stations, translate, translations
from .test_lists import STATIONS, extracted, messages

HEAD = "code,de,fr,status\n"
SION = "SIO,Sitten,Sion,official\n"
GENEVA = "GE,Genf,Genève,official\n"


@pytest.mark.parametrize("keys", ["id", "text"])
def test_a_deprecated_name_leaves_the_displays_until_the_list_approves_it_again(keys):
    document = stations(("a", "Genf", "GE"), ("b", "Genf", "GE"), ("c", "Sitten", "SIO"))
    extract(document, languages=["fr"], keys=keys)
    extracted(HEAD + GENEVA + SION, document)
    result = extracted(HEAD + "GE,Genf,Genève,deprecated\n" + SION, document)
    assert displayed(document) == ["Sion"]
    assert "Genève" in messages(result, "waiting")[0]
    assert not extracted(HEAD + "GE,Genf,Genève,deprecated\n" + SION, document).changed
    extracted(HEAD + GENEVA + SION, document)
    assert displayed(document) == ["Genève", "Genève", "Sion"]


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ("GE,Genff,Genève,deprecated\n" + GENEVA, "Genève"),
        ("GE,Genf,Cornavin,deprecated\n", "Genève"),
        ("XX,Genf,Genève,deprecated\n", "Genève"),
        ("GE,Genf,Genève,deprecated\nGE,Genf,Cornavin,official\n", "Cornavin"),
        ("GE,Genf Hbf,Genève,deprecated\n", "?Genève"),
    ],
)
def test_a_list_takes_back_only_the_name_that_it_deprecates(rows, expected):
    extracted(HEAD + GENEVA)
    extracted(HEAD + rows)
    assert translations()["a/name"] == expected


def test_a_name_that_a_person_gave_stays_when_a_list_deprecates_it():
    extracted(HEAD + SION)
    translate({"a/name": "Genève"})
    result = extracted(HEAD + "GE,Genf,Genève,deprecated\n")
    assert (translations()["a/name"], len(messages(result, "memory-differs"))) == ("Genève", 1)


@pytest.mark.parametrize(
    ("rows", "said"),
    [
        ("", "none of the lists"),
        ("GE,Genf Hbf,Cornavin,official\n", '"Cornavin"'),
        ("GE,Genf,Genève,draft\n", '"draft"'),
    ],
)
def test_a_name_that_the_list_no_longer_approves_stays_and_is_named(rows, said):
    assert not messages(extracted(HEAD + GENEVA + SION), "unlisted")
    [warning] = messages(extracted(HEAD + rows + SION), "unlisted")
    assert (translations()["a/name"], warning.startswith('"Genève"'), said in warning) == ("Genève", True, True)


def test_a_list_that_is_not_given_or_lacks_the_language_says_nothing():
    extracted(HEAD + GENEVA)
    assert not messages(extract(STATIONS), "unlisted")
    assert not messages(extracted("code,de,it\nSIO,Sitten,Sion\n"), "unlisted")


def test_a_person_can_keep_a_name_that_the_list_has_dropped():
    Path("doc.xml").write_bytes(STATIONS)
    Path("railml-i18n.toml").write_text('document = "doc.xml"\n')
    extracted(HEAD + GENEVA + SION)
    Project.load("railml-i18n.toml").correct("Genf", "Genève", language="fr")
    assert not messages(extracted(HEAD + SION), "unlisted")


def test_a_mended_list_fills_a_name_that_a_person_had_deleted():
    extracted(HEAD + "SIO,Sitten,Sierre,official\n")
    translate({"c/name": ""})
    extracted(HEAD + "SIO,Sitten,Sierre,official\n")
    assert translations()["c/name"] == ""
    result = extracted(HEAD + SION)
    assert (translations()["c/name"], len(messages(result, "follows"))) == ("Sion", 1)


@pytest.mark.parametrize(
    ("table", "expected"),
    [
        ("code,de,it,fr\nSIO,Sitten,Sion,Sion\nGE,Genf,Ginevra,aeroporto,\nBR,Brig,,\n", ""),
        ("code,de,it,fr\nGE,Genf,Ginevra, aeroporto,\n", ""),
        ("code,de,fr\nSIO,Sitten,Sion,\nGE,Genf,Genève,\n", "Genève"),
        ('code,de,fr\nSIO,"Sitten,Sion\nGE,Genf,Genève\n', "Genève"),
    ],
)
def test_a_row_that_fell_apart_approves_nothing_and_costs_only_itself(table, expected):
    extracted(table)
    assert translations()["a/name"] == expected


def test_a_station_is_offered_no_name_of_another():
    first = stations(("a", "Hergenrath", "B"), ("b", "Sitten", "SIO"))
    extracted("code,de,fr\nB,Hergenrath,Hergenrath\nSIO,Sitten,Sion\n", first)
    later = stations(
        ("a", "Hergenrath", "B"), ("b", "Brig", "BR"), ("c", "Herzogenrath", "A"), ("d", "HERGENRATH", "C")
    )
    extracted("code,de,fr\nB,Hergenrath,Hergenrath\n", later)
    assert list(translations().values()) == ["Hergenrath", "", "", "?Hergenrath"]


def test_the_account_counts_what_became_of_the_entries():
    extract(STATIONS, languages=["fr"])
    translate({"b/name": "Munich"})
    result = extracted(HEAD + GENEVA + SION + "SIO,Sitten,Sierre,official\nMH,München Hbf,Monaco,official\n")
    assert messages(result, "memory")[0].endswith("fr: 1 approved, 1 suggested, 2 left out")


def test_the_first_filled_cell_of_several_columns_counts():
    Path("names.csv").write_text("uic,ds,name,alternative-fr\nGE,SIO,Genf,Genève\n,SIO,Sitten,n/a\n", "utf-8")
    lists = {"names.csv": {"columns": {"code": ["uic", 2], "fr": ["alternative-fr", "name"]}}}
    result = extract(STATIONS, languages=["fr"], memory=["names.csv"], lists=lists)
    assert list(translations().values()) == ["Genève", "", "Sitten", ""]
    assert 'fr from "alternative-fr" or else "name"' in messages(result, "memory")[0]


@pytest.mark.parametrize("column", [["name", 0], [["name"]], ["name", "missing"]])
def test_a_wrong_list_of_columns_is_refused(column):
    Path("names.csv").write_text("code,name\nGE,Genf\n", "utf-8")
    lists = {"names.csv": {"columns": {"fr": column}}}
    assert "column" in refusal(extract, STATIONS, languages=["fr"], memory=["names.csv"], lists=lists).message


def test_it_is_a_warning_when_a_fallback_takes_the_place_of_a_foreign_name():
    lists = {"names.csv": {"columns": {"fr": ["name:fr", "name"]}}}
    for french in ("Genève", ""):
        Path("names.csv").write_text(f"code,name,name:fr\nGE,Genf,{french}\n", "utf-8")
        result = extract(STATIONS, languages=["fr"], memory=["names.csv"], lists=lists)
    assert [each.severity for each in result.diagnostics if each.code == "follows"] == ["warning"]


def test_a_contradiction_that_comes_later_is_fuzzy_until_the_list_is_mended():
    document = stations(("c", "Sitten", "SIO"))
    extracted(HEAD + "SIO,Sitten,Sierre,\n", document)
    assert "Sierre" in messages(extracted(HEAD + "SIO,Sitten,Sierre,\n" + SION, document), "waiting")[0]
    assert not extracted(HEAD + "SIO,Sitten,Sierre,\n" + SION, document).changed and displayed(document) == []
    extracted(HEAD + SION, document)
    assert displayed(document) == ["Sion"]


def test_each_name_of_a_deprecated_cell_is_taken_back():
    extracted(HEAD + GENEVA), extracted(HEAD + "GE,Genf,Genève;Genava,deprecated\n")
    assert translations()["a/name"] == "?Genève"


def test_a_station_is_not_offered_the_listed_name_of_its_namesake():
    extracted("code,de,fr\nA,Buchs,Buchs SG\nB,Buchs,\n", stations(("a", "Buchs", "A"), ("b", "Buchs", "B")))
    assert translations() == {"a/name": "Buchs SG", "b/name": ""}


def test_an_unquoted_comma_is_found_in_a_list_that_leaves_out_empty_cells():
    result = extracted("code,de,fr,it\nSIO,Sitten,Sion\nGE,Genf,Genève, gare\n")
    assert translations()["a/name"] == "" and "needs quotes" in messages(result, "bad-text")[0]
