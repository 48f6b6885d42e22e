import re
import subprocess
from pathlib import Path

import pytest

from railml_i18n import check, merge

from ..support import cli, codes, prepared, railml, refusal, run, shared, tool

FEW_NAMES = """<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" elementFormDefault="qualified"
    targetNamespace="https://www.railml.org/schemas/2021">
  <xs:element name="railml"><xs:complexType><xs:sequence><xs:element name="ocp" maxOccurs="unbounded">
    <xs:complexType><xs:sequence><xs:element name="additionalName" minOccurs="0" maxOccurs="{}"/></xs:sequence>
      <xs:attribute name="id"/><xs:attribute name="name"/></xs:complexType>
  </xs:element></xs:sequence></xs:complexType></xs:element></xs:schema>"""


@pytest.mark.parametrize("namespace", ["https://www.railml.org/schemas/2021", "http://www.railml.org/schemas/2021", ""])
def test_only_errors_that_the_merge_adds_refuse_it(namespace):
    body = '<ocp id="a" name="Bern"><additionalName name="Berna" xml:lang="it"/></ocp>\n<ocp id="b" name="Thun"><bad/></ocp>'
    Path("doc.xml").write_text(f'<railml xmlns="{namespace}">\n{body}</railml>')
    prepared("doc.xml", lambda entry: "X")
    Path("one.xsd").write_text(FEW_NAMES.format(1))
    Path("two.xsd").write_text(FEW_NAMES.format(2))
    done = cli("merge", "doc.xml", "-o", "out.xml", "--schema", "one.xsd", status=1)
    assert "would add 1 schema error" in done.err
    assert not Path("out.xml").exists()
    assert merge("doc.xml", schema="two.xsd").ok
    assert [each.line for each in check("doc.xml", schema="two.xsd").findings if each.code == "schema"] == [3]


def test_the_example_is_valid_before_and_after(example):
    schema = shared("railml/xsd/2.5/railML.xsd")
    assert merge(example, output="out.xml", schema=schema).ok
    catalog = {"XML_CATALOG_FILES": str(shared("railml/xsd/catalog.xml"))}
    run("xmllint", "--nonet", "--noout", "--schema", schema, example, "out.xml", env=catalog)
    assert check("out.xml", schema=schema).findings == ()


@pytest.mark.parametrize(
    ("document", "schema"),
    [
        ("railml/documents/simple-v11-2.4-crlf.xml", "2.4/railML.xsd"),
        ("railml/documents/rhb-extension-2.5.xml", "2.5/railML.xsd"),
        ("railml/documents/simple-v11-3.1-lowercase-root.railml", "3.1/railml3.xsd"),
        ("cases/passenger-3.3.xml", "3.3/railml3.xsd"),
    ],
)
def test_the_official_schemas_load_offline(document, schema):
    result = merge(prepared(shared(document), lambda entry: "X", "eu"), schema=shared(f"railml/xsd/{schema}"))
    assert result.ok
    assert result.changed
    assert "schema" not in codes(result.diagnostics)


def test_an_attribute_of_an_unknown_extension_is_named():
    result = check(shared("railml/documents/rhb-extension-2.5.xml"), schema=shared("railml/xsd/2.5/railML.xsd"))
    assert any("attribute rhb:minChangeTime: unavailable" in each.message for each in result.findings)


def test_a_schema_that_cannot_judge_the_document_is_an_error():
    document = prepared(railml('<ocp id="a" name="Bern"/>', "2018"), {})
    Path("other.xsd").write_text(FEW_NAMES.format(1))
    Path("broken.xsd").write_text("<xs:schema")
    assert "does not declare" in refusal(merge, document, schema="other.xsd").message
    assert refusal(merge, document, schema="broken.xsd").code == "bad-schema"
    assert refusal(merge, document, schema="absent.xsd").code == "cannot-read"


PLANTED = """<xs:schema xmlns:xs="http://www.w3.org/2001/XMLSchema" elementFormDefault="qualified"
    xmlns:r="https://www.railml.org/schemas/3.3" targetNamespace="https://www.railml.org/schemas/3.3">
  <xs:simpleType name="words"><xs:restriction base="xs:string">{words}</xs:restriction></xs:simpleType>
  <xs:simpleType name="tag"><xs:restriction base="xs:language">{tag}</xs:restriction></xs:simpleType>
  <xs:simpleType name="notice"><xs:restriction base="xs:string">{notice}</xs:restriction></xs:simpleType>
  <xs:complexType name="name"><xs:attribute name="name" type="r:words"/>{attribute}
    <xs:attribute name="language" type="r:tag" {fixed}/></xs:complexType>
  <xs:element name="railML"><xs:complexType><xs:sequence>
    <xs:element name="track" maxOccurs="unbounded"><xs:complexType><xs:sequence>
      <xs:element name="name" type="r:name" maxOccurs="{most}"/><xs:element name="link" minOccurs="0">
        <xs:complexType><xs:attribute name="ref" type="xs:IDREF"/><xs:attribute name="km" type="xs:decimal"/>
        </xs:complexType></xs:element>
      </xs:sequence><xs:attribute name="id" type="xs:ID"/></xs:complexType>{unique}</xs:element>
    <xs:element name="passengerTextInfo"><xs:complexType><xs:sequence><xs:element name="text" maxOccurs="9">
      <xs:complexType><xs:simpleContent><xs:extension base="r:notice"><xs:attribute name="language"/></xs:extension>
      </xs:simpleContent></xs:complexType></xs:element></xs:sequence><xs:attribute name="id"/></xs:complexType></xs:element>
  </xs:sequence></xs:complexType>
    <xs:key name="tracks"><xs:selector xpath="r:track"/><xs:field xpath="@id"/></xs:key>
    <xs:keyref name="links" refer="r:tracks"><xs:selector xpath=".//r:link"/><xs:field xpath="@ref"/></xs:keyref>
  </xs:element></xs:schema>"""
LENIENT = {"words": "", "tag": "", "notice": "", "attribute": "", "fixed": "", "most": 9, "unique": ""}
TRACKS = """<railML xmlns="https://www.railml.org/schemas/3.3">
<track id="a"><name name="Nord" language="de"/><link ref="b" km="1.5"/></track>
<track id="b"><name name="Sued" language="de"/><link ref="a" km="2"/></track>
<track id="c"><name name="Ost" language="de"/></track>
<passengerTextInfo id="p"><text language="de">Kein Halt</text></passengerTextInfo>
</railML>"""


def xmllint_lines(document):
    lines = subprocess.run(
        [tool("xmllint"), "--noout", "--schema", "s.xsd", document], capture_output=True, text=True, check=False
    ).stderr
    assert "failed to compile" not in lines
    return {int(line) for line in re.findall(r"\.xml:(\d+):", lines)}


@pytest.mark.parametrize(
    "planted",
    [
        {},
        {"words": '<xs:maxLength value="4"/>'},
        {"words": '<xs:pattern value="[A-Za-z]+"/>'},
        {"tag": '<xs:enumeration value="de"/>'},
        {"notice": '<xs:maxLength value="9"/>'},
        {"fixed": 'fixed="de"'},
        {"most": 1},
        {"unique": '<xs:unique name="u"><xs:selector xpath="r:name"/><xs:field xpath="@name"/></xs:unique>'},
    ],
)
def test_a_merge_is_refused_exactly_where_xmllint_finds_the_whole_document_invalid(planted):
    Path("s.xsd").write_text(PLANTED.format(**LENIENT | planted))
    Path("doc.xml").write_text(TRACKS)
    # The faults are in the later names, so that judging one element of a kind would miss them.
    french = {"Nord": "N", "Sued": "Sued", "Ost": "Voie est", "Kein Halt": "Sans arrêt ici"}
    prepared("doc.xml", lambda entry: french[entry.msgid])
    merge("doc.xml", output="out.xml")
    assert xmllint_lines("doc.xml") == set()
    refused = {each.line for each in merge("doc.xml", schema="s.xsd").diagnostics if each.code == "schema"} - {None}
    assert refused == xmllint_lines("out.xml")
    assert bool(refused) == bool(planted)


@pytest.mark.parametrize(
    ("right", "wrong", "lines"),
    [
        ('km="2"', 'km="two"', {3}),
        ('km="2"', 'miles="2"', {3}),
        ('ref="a"', 'ref="z"', {3}),
        ('id="c"', 'id="a"', {4}),
        (' id="c"', "", {4}),
        ('<name name="Ost" language="de"/>', "", {4}),
        ('<name name="Ost" language="de"/>', '<name name="Ost"/>stray', {4}),
        ('km="2"/>', 'km="2"/><link/>', {3}),
        ("Kein Halt", "Kein <b/>", {5}),
    ],
)
def test_check_finds_a_planted_fault_where_xmllint_does(right, wrong, lines):
    Path("s.xsd").write_text(PLANTED.format(**LENIENT))
    Path("doc.xml").write_text(TRACKS.replace(right, wrong))
    steps = []
    found = check("doc.xml", schema="s.xsd", progress=lambda step, *_: steps.append(step)).findings
    assert {each.line for each in found if each.code == "schema"} == xmllint_lines("doc.xml") == lines
    assert "Validating" in steps


@pytest.mark.parametrize("parent", ["ocp", "additionalName"])
@pytest.mark.parametrize("content", ["", "\xa0", "&#160;", "\u2003", "x"])
def test_a_no_break_space_is_text_as_it_is_to_xmllint(parent, content):
    Path("s.xsd").write_text(FEW_NAMES.format(1).replace('maxOccurs="1"/>', "><xs:complexType/></xs:element>"))
    body = f"<ocp>{content}</ocp>" if parent == "ocp" else f"<ocp><additionalName>{content}</additionalName></ocp>"
    Path("doc.xml").write_text(f'<railml xmlns="https://www.railml.org/schemas/2021">{body}</railml>', "utf-8")
    is_valid = run("xmllint", "--noout", "--schema", "s.xsd", "doc.xml", status=None).returncode == 0
    assert is_valid == (not content) == ("schema" not in codes(check("doc.xml", schema="s.xsd").findings))
