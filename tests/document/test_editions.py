"""An edition reaches a reader that takes the first name, and loses nothing."""

import random
import re
import shutil
import xml.etree.ElementTree as ET
from collections import Counter
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from railml_i18n import extract, merge
from railml_i18n.document.edition import fallbacks

from ..support import cli, codes, entries, prepared, railml, refusal, run, shared, snapshot, translate, translations

LANG = "{http://www.w3.org/XML/1998/namespace}lang"
SCHEMAS = {"2018": "2.4/railML", "2021": "2.5/railML", "3.1": "3.1/railml3", "3.3": "3.3/railml3"}
NO_LANGUAGE_OF_THEIR_OWN = ("area", "service", "sectionTT", "holiday", "speedProfileRef", "attribute", "equipment")


def schema_errors(data):
    folder = shared("railml/xsd")
    schema = next(
        (file for mark, file in SCHEMAS.items() if f"railml.org/schemas/{mark}".encode() in data[:4000]), None
    )
    if schema is None:
        return 0
    command = ("xmllint", "--nonet", "--noout", "--schema", folder / f"{schema}.xsd", "-")
    done = run(*command, input=data, status=None, env={"XML_CATALOG_FILES": str(folder / "catalog.xml")})
    return done.err.count("validity error")


def local(node):
    return node.tag.rpartition("}")[2]


def texts_of(node, inherited="de"):
    """Each text with its language, as XML defines that."""
    language = node.get(LANG, inherited)
    if "railml.org" in node.tag and local(node) not in NO_LANGUAGE_OF_THEIR_OWN:
        for text in (node.get("name"), node.get("description"), node.text if local(node) == "text" else None):
            if text and any(map(str.isalpha, text)):
                yield node.get("language", language), text.strip()
    for child in node:
        yield from texts_of(child, language)


def first_name(node):
    first = next((child for child in node if local(child) == "name"), node)
    return first.get("name")


def holds(document, choose, is_valid=False):
    shutil.rmtree("locales", ignore_errors=True)
    extract(document, languages=["eu"], source_language="de")
    translate(lambda entry: choose(f"eu {entry.msgctxt}"), "eu")
    result = merge(document, edition="eu")
    before, after = (ET.fromstring(each.lstrip()) for each in (document, result.data))
    assert schema_errors(result.data) <= schema_errors(document) * (not is_valid)
    was, now = Counter(texts_of(before)), Counter(texts_of(after))
    assert {each for each in was - now if each[0] != "eu"} == set()
    approved = {key: text for key, text in translations("eu").items() if text[:1] not in ("", "?")}
    assert {each for each in now - was if each[0] != "eu" or each[1] not in approved.values()} == set()
    for node in after.iter():
        if name := approved.get(f"{node.get('id')}/name"):
            assert first_name(node) == name or sum(each.get("id") == node.get("id") for each in after.iter()) > 1
        if text := approved.get(f"{node.get('id')}/text"):
            assert next(child.text for child in node if local(child) == "text" and not child.get("verboseness")) == text
    return result


@st.composite
def valid_documents(draw):
    is_3, number = draw(st.booleans()), iter(range(1000))
    line = draw(st.sampled_from(["", "\n  ", "\r\n\t"]))
    attribute = "language" if is_3 else "xml:lang"

    def named(may_lack=True):
        name = draw(st.sampled_from([f' name="Name {next(number)}"'] * 3 + [' name="21"'] + [""] * may_lack))
        return name + draw(st.sampled_from(["", f' description="Text {next(number)}"']))

    def tags(first):
        return draw(st.permutations([*first, *draw(st.lists(st.sampled_from(["de", "eu", "it"]), max_size=3))]))

    def stated(tag):
        return f' {attribute}="{tag}"' if tag else ""

    def texts():
        short = draw(st.sampled_from(["", f'{line}<text verboseness="reduced"{stated("de")}>Kurz</text>']))
        return "".join(f"{line}<text{stated(tag)}>Satz {next(number)}</text>" for tag in tags(["de" * is_3])) + short

    def owner(kind, children="", more=""):
        if is_3:
            names = "".join(f"{line}<name{named(False)}{stated(tag)}/>" for tag in tags(["de"]))
            return f'{line}<{kind} id="e{next(number)}">{names}{children}</{kind}>'
        names = "".join(
            f"{line}<additionalName{named()}{stated(tag)}/>" for tag in tags([""] * draw(st.integers(0, 1)))
        )
        names += draw(st.sampled_from(["", '<additionalName name="Pbf" type="operationalName"/>'])) * (kind == "ocp")
        own = stated(draw(st.sampled_from(["", "", "de", "it"])))
        return f'{line}<{kind} id="e{next(number)}"{named()}{own}{more}' + (
            f">{names}{children}</{kind}>" if names + children else "/>"
        )

    if is_3:
        points = f"<operationalPoints>{owner('operationalPoint')}{owner('operationalPoint')}</operationalPoints>"
        body = f'<infrastructure id="i"><functionalInfrastructure>{points}</functionalInfrastructure></infrastructure>'
        return f'<railML xmlns="https://www.railml.org/schemas/3.3" version="3.3">{body}</railML>'.encode()
    groups = '<infraAttrGroups><infraAttributes id="ia" name="Hauptbahn"/></infraAttrGroups>'
    body = owner(
        "infrastructure", f"{groups}<operationControlPoints>{owner('ocp')}{owner('ocp')}</operationControlPoints>"
    )
    body += owner("timetable", f"<annotations>{owner('annotation', texts())}</annotations>")
    return f'<railml xmlns="https://www.railml.org/schemas/2021" version="2.5">{body}</railml>'.encode()


@settings(max_examples=settings().max_examples // 2)
@given(valid_documents(), st.data())
def test_generated_documents(document, data):
    holds(document, lambda text: data.draw(st.sampled_from([text, text, "", f"?{text}"])), is_valid=True)


def test_real_documents():
    chance = random.Random(1)
    for path in sorted([*shared("cases").glob("*.xml"), *shared("railml/documents").iterdir()]):
        assert holds(path.read_bytes(), lambda text: text * (chance.random() < 0.7)).edition


def edition_of(body, texts, **options):
    data = merge(prepared(railml(body), texts), edition="fr", **options).data.decode()
    return "".join(line.strip() for line in data.splitlines()[2:-2])


@pytest.mark.parametrize(
    ("texts", "expected"),
    [
        (
            {"a/name": "n", "a/description": "d"},
            '<ocp id="a" name="n" xml:lang="fr" description="d"><additionalName name="N" description="D" xml:lang="de"/></ocp>',
        ),
        (
            {"a/name": "n"},
            '<ocp id="a" name="n" xml:lang="fr"><additionalName name="N" description="D" xml:lang="de"/></ocp>',
        ),
        (
            {"a/description": "d"},
            '<ocp id="a" name="N" description="D"><additionalName description="d" xml:lang="fr"/></ocp>',
        ),
    ],
)
def test_the_name_decides(texts, expected):
    assert edition_of('<ocp id="a" name="N" description="D"/>', texts) == expected


def test_an_entry_that_moves_keeps_its_markup():
    body = "<annotation id='a'><text>Halt</text><text  xml:lang='FR' xmlns:x='urn:x' x:y='1'>Vieux</text></annotation>"
    assert edition_of(body, {"a/text": "Arrêt"}) == (
        "<annotation id='a'><text  xml:lang='FR' xmlns:x='urn:x' x:y='1'>Arrêt</text><text>Halt</text></annotation>"
    )


def test_what_is_not_chosen_keeps_its_name():
    body = '<signal id="s" name="Ausfahrt"/>'
    assert edition_of(body, {"s/name": "Sortie"}, exclude=["signal"]) == body


@pytest.mark.parametrize(
    ("edition", "wider", "is_used"),
    [("fr-CH", "fr", True), ("zh-TW", "zh", False), ("zh-TW", "zh-Hant", True), ("sr-Latn", "sr", False)],
)
def test_it_falls_back_within_its_script(edition, wider, is_used):
    document = railml('<ocp id="a" name="A"/><ocp id="b" name="B"/><ocp id="c" name="C"/>')
    prepared(prepared(document, {"a/name": "own"}, edition), {"a/name": "wide", "b/name": "wide"}, wider)
    result = merge(document, edition=edition)
    assert [node.get("name") for node in ET.fromstring(result.data)[0]] == ["own", "wide" if is_used else "B", "C"]
    assert (result.edition.fell_back, result.edition.untranslated) == (({wider: 1}, 1) if is_used else ({}, 2))


def test_configured_editions_and_an_extract_on_one_by_mistake(example):
    Path("railml-i18n.toml").write_text(
        'document = "doc.xml"\noutput = "out.{language}.xml"\neditions = ["fr", "it"]\n'
    )
    assert "Edition it" in cli("merge", "--strict").out
    assert 'name="Ginevra Aeroporto"' in Path("out.it.xml").read_text("utf-8").split("<ocp ")[1].split(">")[0]
    assert "Edition" not in cli("merge", "-o", "plain.xml").out
    assert refusal(merge, example, edition="fr", in_place=True).code == "usage"
    before = {tag: translations(tag) for tag in ("en", "fr", "it")}
    assert "edition" in codes(extract("out.fr.xml").diagnostics)
    extract(example)
    assert {tag: translations(tag) for tag in before} == before
    assert len(snapshot("locales")) == 4
    assert entries("it").keys() == before["it"].keys()


def test_a_list_of_texts_falls_back_as_a_whole():
    document = railml('<annotation id="a"><text>Eins</text><text>Zwei</text></annotation>')
    prepared(document, {"a/text": "Un", "a/text#2": "Deux"})
    prepared(document, {"a/text": "Un CH"}, "fr-CH")
    result = merge(document, edition="fr-CH")
    assert [each.text for each in ET.fromstring(result.data)[0][0]] == ["Un", "Deux", "Eins", "Zwei", "Un CH"]
    assert result.edition.fell_back == {"fr": 2}


@pytest.mark.parametrize(
    ("rest", "stays"),
    [
        ("/>", False),
        ("> </additionalName>", False),
        (' xmlns:e="urn:e" e:voice="1"/>', True),
        ("><!-- as on the sign --></additionalName>", True),
        ('><phonetic xmlns="urn:e">kwar</phonetic></additionalName>', True),
    ],
)
def test_an_entry_that_becomes_the_name_stays_if_it_holds_more(rest, stays):
    entry = f'<additionalName name="Coire" xml:lang="fr"{rest}'
    document = railml(f'<ocp id="c" name="Chur">{entry}</ocp>')
    extract(document)
    original = '<additionalName name="Chur" xml:lang="de"/>'
    expected = f'<ocp id="c" name="Coire" xml:lang="fr">{original}{entry * stays}</ocp>'
    assert merge(document, edition="fr").data == railml(expected)


@pytest.mark.parametrize("first", ["", "21"])
def test_a_first_sibling_without_words_does_not_hold_the_others_back(first):
    document = railml(f'<annotation id="a"><text>{first}</text><text>Zug fällt aus</text></annotation>')
    prepared(document, {"a/text#2": "Train supprimé"})
    result = merge(document, edition="fr")
    texts = [node.text or "" for node in ET.fromstring(result.data).iter() if local(node) == "text"]
    assert texts == [first, "Train supprimé", first, "Zug fällt aus"]
    assert (result.edition.translated, result.edition.untranslated) == (1, 0)


def in_order(data):
    return re.findall(r">(\w+)</text>", data.decode())


@pytest.mark.parametrize(("edition", "order"), [("de", ["Halt", "Stop"]), ("fr", ["Stop", "Halt"])])
def test_a_source_is_put_first_only_in_its_own_languages_edition(edition, order):
    texts = '<annotation id="a"><text xml:lang="en">Stop</text><text xml:lang="de">Halt</text></annotation>'
    prepared(document := railml(texts), {}, edition, source_language="de")
    assert in_order(merge(document, edition=edition).data) == order


def test_a_text_in_the_editions_language_does_not_fall_back_on_a_wider_one():
    document = railml('<annotation id="a"><text xml:lang="fr-CH">Natel</text></annotation>')
    prepared(document, {}, "fr-CH")
    prepared(document, {"a/text": "Portable"})
    assert in_order(merge(document, edition="fr-CH").data) == ["Natel", "Portable"]


def test_a_translation_that_stands_first_already_is_not_moved():
    document = railml('<annotation id="a"><text xml:lang="fr">Stop</text><text xml:lang="de">Halt</text></annotation>')
    prepared(document, {}, source_language="de")
    assert merge(document, edition="fr").data == document


def test_a_translated_number_decides_the_editions_language():
    document = prepared(railml('<ocp id="o" name="21"><additionalName name="XXI" xml:lang="fr"/></ocp>'), {})
    assert b'<ocp id="o" name="XXI" xml:lang="fr">' in merge(document, edition="fr").data


@pytest.mark.parametrize(
    "chain",
    [
        ["fr", "fr-Latn"],
        ["fr-CH", "fr-Latn", "fr"],
        ["de-CH-1996", "de-CH", "de-Latn", "de"],
        ["sr-Latn-RS", "sr-Latn"],
    ],
)
def test_the_narrower_language_is_fallen_back_on_first(chain):
    assert fallbacks(chain[0]) == chain


def test_a_source_in_the_editions_language_counts_as_translated_and_a_number_does_not_count():
    document = railml('<ocp id="a" name="Sion" xml:lang="fr"/><ocp id="b" name="21"/><ocp id="c" name="Brig"/>')
    result = merge(prepared(document, {}), edition="fr")
    assert (result.data, result.edition.translated, result.edition.untranslated) == (document, 1, 1)


@pytest.mark.parametrize(("stated", "tag"), [("deu", "deu"), (None, "de")])
def test_the_original_keeps_its_tag_as_spelled_or_gets_the_source_language(stated, tag):
    document = prepared(
        railml('<ocp id="a" name="Genf"/>', language=stated), {"a/name": "Genève"}, source_language="de"
    )
    assert f'<additionalName name="Genf" xml:lang="{tag}"/>' in merge(document, edition="fr").data.decode()


def test_only_the_entry_that_has_become_the_name_is_dropped():
    body = '<ocp id="a" name="Genf"><additionalName name="Genf Hbf"/></ocp>'
    edition = edition_of(body, {"a/name": "Genève", "a/additionalName/name": "Cornavin"})
    assert re.findall(r'name="([^"]*)" xml:lang="fr"', edition) == ["Genève", "Cornavin"]


def test_an_entry_stays_if_the_name_does_not_show_all_of_it():
    french = '<additionalName name="Genève" description="Gare" xml:lang="fr"/>'
    assert french in edition_of(
        f'<ocp id="a" name="Genf" description="Bahnhof">{french}</ocp>', {"a/description": "?Gare"}
    )


def test_the_names_of_an_edition_keep_the_order_of_their_sources():
    names = [("Genf", "de"), ("Genf Hbf", "de"), ("Cornavin", "fr")]
    children = "".join(f'<name name="{name}" language="{tag}"/>' for name, tag in names)
    document = railml(f'<track id="a">{children}</track>', "3.3")
    prepared(document, {"a/name": "Genève", "a/name#2/name": "Cornavin"})
    shown = re.findall(r'name="([^"]*)"', merge(document, edition="fr").data.decode())
    assert shown == ["Genève", "Cornavin", "Genf", "Genf Hbf"]


def test_names_that_are_no_list_stay_in_the_narrow_language_although_the_wider_one_has_more():
    document = railml('<track id="a"><name name="Eins" language="de"/><name name="Zwei" language="de"/></track>', "3.3")
    prepared(document, {"a/name": "Un", "a/name#2/name": "Deux"})
    prepared(document, {"a/name": "Un CH"}, "fr-CH")
    assert first_name(ET.fromstring(merge(document, edition="fr-CH").data)[0][0]) == "Un CH"


def test_a_pruned_text_does_not_come_back_at_the_front():
    notice = '<annotation id="a">{}<text xml:lang="fr">Un</text><text xml:lang="fr">Deux</text></annotation>'
    extract(railml(notice.format("<text>Eins</text><text>Zwei</text>")))
    extract(shortened := railml(notice.format("<text>Eins</text>")))
    assert in_order(merge(shortened, edition="fr", prune=True).data) == ["Un", "Eins"]
