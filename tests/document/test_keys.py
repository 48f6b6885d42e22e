"""Which texts a document gives, under which keys and in which language."""

import pytest

from railml_i18n import extract, merge
from railml_i18n.document.scanner import _PLACES_KEPT

from ..support import codes, entries, merged, prepared, railml, refusal, translations

OCP = '<ocp id="a" name="Bern"/>'


def sources(document, **options):
    extract(document, languages=["eu"], **options)
    return {key: entry.msgid for key, entry in entries("eu").items()}


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ('<ocp id="a" name="N" description="D" code="C"/>', {"a/name": "N", "a/description": "D"}),
        (
            '<ocp id="a" name="N"><additionalName name="M"/><additionalName name="L" description="D"/></ocp>',
            {
                "a/name": "N",
                "a/additionalName/name": "M",
                "a/additionalName#2/name": "L",
                "a/additionalName#2/description": "D",
            },
        ),
        ('<ocp id="a"><additionalName name="M"/></ocp>', {"a/additionalName/name": "M"}),
        (
            '<ocp id="a" xmlns:i="urn:i"><additionalName name="M" i:type="x"/><additionalName name="L" type="x"/></ocp>',
            {"a/additionalName[x]/name": "M", "a/additionalName[x]#2/name": "L"},
        ),
        (
            '<ocp id="a"><propOther><additionalName value="V" type="trafficName"/></propOther></ocp>',
            {"a/propOther/additionalName[trafficName]/value": "V"},
        ),
        (
            '<annotation id="a"><text>A</text><text verboseness="reduced">B</text><text>C</text></annotation>',
            {"a/text": "A", "a/text[reduced]": "B", "a/text#2": "C"},
        ),
        (
            '<ocp id="a"><mediaResources><textFragments><textFragment>F</textFragment></textFragments></mediaResources></ocp>',
            {"a/mediaResources/textFragments/textFragment": "F"},
        ),
        (
            '<track id="t"><x><openEnd name="A"/><openEnd name="B"/></x></track>',
            {"t/x/openEnd/name": "A", "t/x/openEnd#2/name": "B"},
        ),
        (
            '<ocp id="a" name="A"/><ocp id="a" name="B"/><ocp id="a#2" name="C"/>',
            {"a/name": "A", "a#2/name": "B", "a#2#2/name": "C"},
        ),
        ('<signal id="s" name="21" description=" "/><e:ocp xmlns:e="urn:e" id="e" name="Fremd"/>', {}),
        (
            '<annotation id="a"><text>\n  Eins\n  zwei\n </text><text> drei </text></annotation>',
            {"a/text": "Eins\n  zwei", "a/text#2": " drei "},
        ),
        ('<annotation id="a"><text>A<!-- c -->B<?p i?><![CDATA[<C>]]>&#x44;</text></annotation>', {"a/text": "AB<C>D"}),
    ],
)
def test_2x_keys(body, expected):
    assert sources(railml(body)) == expected


def test_3x_keys():
    body = """<operationalPoint id="o" name="Falsch"><name name="N" description="D" language="de"/>
      <name name="M" language="de"/></operationalPoint>
    <switchIL id="s"><assetName name="A" language="de"/></switchIL>
    <signalBox id="b"><hasName name="Einmal" language="de"/></signalBox>
    <restriction id="r"><driverMessage text="Langsam" language="de"/></restriction>
    <track id="t"><part><name name="P" language="de"/></part></track>"""
    assert sources(railml(body, "3.3")) == {
        **{"o/name": "N", "o/description": "D", "o/name#2/name": "M", "s/assetName/name": "A"},
        **{"r/driverMessage/text": "Langsam", "t/part/name": "P"},
    }


@pytest.mark.parametrize(
    "document",
    [
        f'<railml xmlns="http://www.railml.org/schemas/2021" version="3.1">{OCP}</railml>',
        f'<railml xmlns="https://www.railml.org/schemas/2011">{OCP}</railml>',
        '<r:railml xmlns:r="http://www.railml.org/schemas/2013"><r:ocp id="a" name="Bern"/></r:railml>',
        f"<railml>{OCP}</railml>",
        f"<infrastructure>{OCP}</infrastructure>",
        f'<x><y id="b" name="Nein"/><infrastructure xmlns="http://www.railml.org/schemas/2016">{OCP}</infrastructure></x>',
        f'<x xmlns="urn:x"><railml xmlns="" version="2.2">{OCP}</railml></x>',
        '<infrastructure><track id="a"><name name="Bern" language="de"/></track></infrastructure>',
    ],
)
def test_any_dress_of_railml_makes_the_round_trip(document):
    assert sources(merged(document.encode(), {"a/name": "Berne"})) == {"a/name": "Bern"}
    extract(merge(document.encode()).data, "fresh")
    assert translations("fr", "fresh") == {"a/name": "Berne"}


def test_2_0_is_extracted_and_not_merged():
    document = prepared(railml(OCP, "2009"), {"a/name": "Berne"})
    assert refusal(merge, document, output="out.xml").code == "railml-2.0"


@pytest.mark.parametrize(
    ("own", "inherited", "option", "metadata", "expected"),
    [
        ("it", "cs", "pl", "en", "it"),
        ("", "cs", "pl", "en", "cs"),
        ("", "", "pl", "en", "pl"),
        ("", "", "", "eng", "en"),
        ("", "", "", "", "und"),
    ],
)
def test_the_language_of_a_text(own, inherited, option, metadata, expected):
    stated = f' xml:lang="{own}"' if own else ""
    late_metadata = f'<metadata><language xmlns="http://purl.org/dc/elements/1.1/">{metadata}</language></metadata>'
    document = railml(f'<ocp id="a" name="Bern"{stated}/>{late_metadata}', language=inherited)
    result = extract(document, languages=["fr"], source_language=option)
    assert f"Source language: {expected}\n" in entries()["a/name"].comment
    assert ("unknown-source-language" in codes(result.diagnostics)) == (expected == "und")


def test_the_documents_translations_arrive_and_a_catalog_leaves_out_its_own_language():
    extract(
        railml("""<annotation id="n"><text xml:lang="en">One</text><text xml:lang="ger">Eins</text></annotation>
        <ocp id="a" name="Bautzen"><additionalName name="Budyšin" type="localName" xml:lang="hsb"/>
          <additionalName name="Bautze" xml:lang="de-CH"/></ocp>
        <signal id="s" name="4"><additionalName name="IV" xml:lang="en"/></signal>"""),
    )
    local = "a/additionalName[localName]/name"
    assert translations("en") == {"n/text": "One", "a/name": "", local: "", "s/name": "IV"}
    assert translations("de-CH")["a/name"] == "Bautze"
    extract(railml(f'<ocp id="a" name="Praha" xml:lang="cs"/>{OCP}'), "other", languages=["cs"])
    assert list(entries("cs", "other")) == ["a#2/name"]


def test_a_foreign_series_stays_the_source_once_the_documents_language_is_merged_into_it():
    key = "a/additionalName[localName]/name"
    document = railml('<ocp id="a"><additionalName name="Budyšin" type="localName" xml:lang="hsb"/></ocp>')
    prepared(document, {key: "Bautzen"}, "de")
    result = merged(document, {key: "Boudissin"})
    assert not extract(result, languages=["de", "fr"], check=True).changed
    assert merge(result, strict=True, prune=True).data == result


def test_comments_tell_the_translator_where_a_notice_is_used():
    trains = "".join(f'<trainPart id="t{n}" trainNumber="{n}"><annotationRef ref="n"/></trainPart>' for n in range(5))
    extract(
        railml(f"""<ocp id="o" code="BN" name="Bern" description="Knoten"/><operatingPeriod id="p" name="Werktags"/>
        <annotation id="n"><text>Wartet</text></annotation>
        <trainPart id="a" trainNumber="77"><operatingPeriodRef ref="p"/><ocpsTT><ocpTT ocpRef="o">
          <stopDescription><annotationRef ref="n"/></stopDescription>
          <connections><connection><annotationRef ref="n" operatingPeriodRef="q"/></connection></connections>
        </ocpTT></ocpsTT></trainPart>{trains}"""),
        languages=["fr"],
    )
    assert entries()["n/text"].comment.splitlines()[-5:-1] == [
        "Used by: train 77, stop at Bern (operating period Werktags)",
        "Used by: train 77, connection at Bern (operating period q)",
        "Used by: train 0",
        "Used by: 4 more places",
    ]
    assert (
        entries()["o/description"].comment.rpartition("\nChecksum: ")[0]
        == "Element: ocp\nSource language: de\nCode: BN\nName: Bern\nParent: infrastructure inf"
    )


def test_nothing_is_left_out_in_silence():
    result = extract(
        railml("""<i:include xmlns:i="http://www.w3.org/2001/XInclude" href="more.xml"/>
        <ocp id="a" name="1"/><ocp id="a"/><holiday description="Ostern"/>
        <annotation id="n"><text>Mit <b>Markup</b></text></annotation>
        <ocp id="b" name="Chur"><additionalName name="Coire" description="Gare" xml:lang="fr"/></ocp>""")
    )
    found = {each.code: each.line for each in result.diagnostics}
    assert found == {"include": 3, "repeated-id": 4, "skipped": 4, "mixed-content": 5, "unpaired": 6}
    assert (result.texts, result.without_letters, result.skipped) == (1, 1, {"holiday": 1, "text": 1})


@pytest.mark.parametrize(
    ("stops", "expected"),
    [
        ('<ocpsTT><ocpTT><x id="x" name="Innen"/></ocpTT></ocpsTT>', {"x/name": "Innen"}),
        (f"<ocpsTT><!-- </ocpsTT> -->{OCP}</ocpsTT>", {"a/name": "Bern"}),
        (f"<ocpsTT><ocpsTT><b/></ocpsTT></ocpsTT>{OCP}", {"a/name": "Bern"}),
        (f"<!-- <ocpsTT> --><b><ocpsTT><c/></ocpsTT></b>{OCP}", {"a/name": "Bern"}),
        (
            '<annotation id="a"><text><![CDATA[<ocpsTT>]]>b<![CDATA[</ocpsTT>]]></text></annotation>',
            {"a/text": "<ocpsTT>b</ocpsTT>"},
        ),
    ],
)
def test_passing_over_stops_hides_no_text(stops, expected):
    assert sources(railml(stops)) == expected


def test_passing_over_stops_hides_no_fault():
    found = refusal(extract, railml('<ocpsTT>\n<ocpTT a="1" a="2"/></ocpsTT>'))
    assert (found.code, found.line) == ("malformed-xml", 4)


def test_an_element_takes_nothing_from_an_earlier_one_with_the_same_path():
    first = '<ocp id="a" xml:lang="it" code="A"><additionalName name="Uno"/></ocp>'
    second = '<ocp><additionalName name="Zwei"/></ocp>'
    assert sources(railml(first + second)) == {"a/additionalName/name": "Uno", "inf/ocp/additionalName/name": "Zwei"}
    assert entries("eu")["inf/ocp/additionalName/name"].comment.splitlines()[1:-1] == [
        "Source language: de",
        "Parent: infrastructure inf",
    ]


def test_each_wrapped_root_without_a_namespace_has_its_own_version():
    body = '<ocp id="{}" name="Bern"><name name="Genf" language="de"/></ocp>'
    roots = f'<railml version="2.4">{body.format("a")}</railml><railml version="3.2">{body.format("b")}</railml>'
    assert sources(f"<envelope>{roots}</envelope>".encode()) == {"a/name": "Bern", "b/name": "Genf"}


def test_a_name_below_as_many_ids_as_can_nest_knows_its_parent():
    opening = "".join(f'<track id="t{depth}">' for depth in range(990))
    assert sources(railml(opening + OCP + "</track>" * 990)) == {"a/name": "Bern"}
    assert "Parent: track t989" in entries("eu")["a/name"].comment


def test_texts_are_found_under_more_paths_than_the_scanner_remembers():
    others = "".join(f"<x{number}/>" for number in range(_PLACES_KEPT))
    notice = '<annotation id="n"><text>Eins</text><text>Zwei</text></annotation>'
    assert sources(railml(others + OCP + notice)) == {"a/name": "Bern", "n/text": "Eins", "n/text#2": "Zwei"}
