"""GTFS feeds as lists of station names. All names in other languages here are model-written."""

import zipfile
from pathlib import Path

import pytest

from railml_i18n import extract

from ..support import railml, stations, translations
from .test_lists import STATIONS, extracted, messages

STOPS = "stop_id,stop_code,stop_name\n1,GE,Genf\nSIO,,Sitten\n"
GTFS_FORMS = [
    "table_name,field_name,language,translation,record_id\nstops,stop_name,fr,Genève,1\nroutes,route_long_name,fr,X,SIO\n",
    "table_name,field_name,language,translation,field_value\nstops,stop_name,fr,Genève,Genf\n",
    "trans_id,lang,translation\nGenf,fr,Genève\n",
]


@pytest.mark.parametrize("table", GTFS_FORMS)
@pytest.mark.parametrize("memory", ["feed.zip", "feed", "feed/translations.txt"])
def test_a_gtfs_feed_gives_its_stop_names(table, memory):
    Path("feed").mkdir()
    with zipfile.ZipFile("feed.zip", "w") as archive:
        for name, text in {"stops.txt": STOPS, "translations.txt": table}.items():
            Path("feed", name).write_text(text, "utf-8-sig")
            archive.writestr(name, text)
    extract(STATIONS, languages=["fr"], memory=[memory])
    assert list(translations().values()) == ["Genève", "", "", ""]


def test_gtfs_translations_without_their_stops_only_suggest():
    extracted(GTFS_FORMS[2])
    assert translations()["a/name"] == "?Genève"


def from_feed(stops, rows, language="de", document=STATIONS, into="fr", **options):
    with zipfile.ZipFile("feed.zip", "w") as archive:
        archive.writestr("stops.txt", stops)
        archive.writestr(
            "translations.txt", "table_name,field_name,language,translation,record_id,field_value\n" + rows
        )
        if language is not None:
            archive.writestr("feed_info.txt", f"feed_publisher_name,feed_lang\nRail,{language}\n")
    return extract(document, languages=[into], memory=["feed.zip"], **options)


def row(language, name, stop_id="", of_name=""):
    return f"stops,stop_name,{language},{name},{stop_id},{of_name}\n"


@pytest.mark.parametrize(("language", "expected"), [("fr", "Genève"), ("it", ""), ("mul", ""), ("", ""), (None, "")])
def test_stop_name_is_a_translation_only_into_the_language_of_the_feed(language, expected):
    result = from_feed("stop_id,stop_name\nGE,Genève\n", row("de", "Genf", "GE"), language)
    assert translations()["a/name"] == expected
    assert ("does not state" in messages(result, "memory" if expected else "unused-memory")[0]) == (
        language not in ("fr", "it")
    )


@pytest.mark.parametrize(("language", "expected"), [("de", "Skopje Hbf"), ("mk", ""), ("mul", ""), (None, "")])
def test_stop_name_is_not_taken_to_be_in_the_language_of_the_document(language, expected):
    document = railml(
        '<ocp id="a" name="Brig"/><ocp id="b" name="Sitten"/><ocp id="c" code="S" name="Skopje" xml:lang="en"/>'
    )
    from_feed("stop_id,stop_name\nS,Skopje Hbf\n", row("en", "Skopje", "S"), language, document, into="de")
    assert translations("de")["c/name"] == expected


def test_a_translation_into_the_language_of_the_feed_goes_before_stop_name():
    from_feed("stop_id,stop_name\nGE,GENEVE\n", row("de", "Genf", "GE") + row("fr", "Genève", "GE"), "fr")
    assert translations()["a/name"] == "Genève"


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        (row("fr", "Genève", "GE") + row("fr", "Cornavin", "GE"), "?Genève"),
        (row("fr", "Genève", of_name="Genf") + row("fr", "Cornavin", of_name="Genf"), "?Genève"),
        (row("fr", "Genève", "GE") * 2, "Genève"),
        (row("fr", "Cornavin", of_name="Genf") + row("fr", "Genève", "GE"), "Genève"),
        (row("fr", "<Missing translation>", "GE"), ""),
        (row("fr", "Genève, gare", "GE"), ""),
        (row("fr", '"Sion', "SIO") + row("fr", "Genève", "GE") + row("fr", 'Brigue"', "BR"), "Genève"),
    ],
)
def test_the_rows_of_a_feed_are_judged_as_those_of_a_list(rows, expected):
    from_feed("stop_id,stop_name\nGE,Genf\nSIO,Sitten\n", rows + row("it", "Sion", "SIO") * 3)
    assert (translations()["a/name"], translations()["c/name"]) == (expected, "")


def test_a_damaged_stop_is_named_and_costs_only_itself():
    result = from_feed('stop_id,stop_name\n"SIO","Sitten "Post""\nGE,Genf\n', row("fr", "Genève", "GE"))
    [warning] = [each for each in result.diagnostics if each.code == "bad-text"]
    assert (warning.line, warning.file, translations()["a/name"]) == (2, "feed.zip:stops.txt", "Genève")


def test_platforms_and_entrances_give_no_names_but_a_stop_lends_its_code_to_its_station():
    stops = (
        "stop_id,stop_name,location_type,parent_station\n"
        "P85,Genf,1,\n85,Genf,0,P85\n86,Ausgang Nord,2,P85\n87,Gleis 3,,P85\n"
    )
    rows = (
        row("fr", "Genève", "P85")
        + row("fr", "Genève voie 1", "85")
        + row("fr", "Nord", "86")
        + row("fr", "Voie", "87")
    )
    from_feed(stops, rows, document=stations(("a", "Genf", "85"), ("b", "Ausgang Nord", "86"), ("c", "Gleis 3", "87")))
    assert list(translations().values()) == ["Genève", "", ""]


def test_a_station_without_a_translation_keeps_its_stop_name_if_columns_says_so():
    lists = {"feed.zip": {"columns": {"fr": ["fr", "stop_name"], "code": "stop_desc"}}}
    result = from_feed("stop_id,stop_name\nGE,Genf\nSIO,Sitten\nZH,Zürich\n", row("fr", "Genève", "GE"), lists=lists)
    assert list(translations().values()) == ["Genève", "", "Sitten", ""]
    places = {each.code: (each.file, each.line) for each in result.diagnostics}
    assert (places["left-out"], "unused-columns" in places) == (("feed.zip:stops.txt", 4), True)


FALLBACK = {"feed.zip": {"columns": {"fr": ["fr", "stop_name"]}}}


@pytest.mark.parametrize("damaged", ["Genève, gare,1,", '"Genève,1,', "Genève, gare,,Genf"])
def test_no_lesser_name_takes_the_place_of_a_damaged_row(damaged):
    from_feed(STOPS, "stops,stop_name,fr,Genève,1,\n", lists=FALLBACK)
    from_feed(STOPS, f"stops,stop_name,fr,Genf-Ville,,Genf\nstops,stop_name,fr,{damaged}\n", lists=FALLBACK)
    assert translations()["a/name"] == "Genève"


@pytest.mark.parametrize(("tag", "expected"), [("fr-FR", "Genève"), ("fr-CH", "?Genève")])
def test_stop_name_is_no_fallback_where_a_region_has_a_translation(tag, expected):
    from_feed(STOPS, f"stops,stop_name,{tag},Genève,1,\n", lists=FALLBACK)
    assert translations()["a/name"] == expected
