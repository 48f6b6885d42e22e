from pathlib import Path

import pytest

from railml_i18n import check, merge

from ..support import cli, codes, prepared, railml, refusal, run, shared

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


def test_a_schema_that_cannot_judge_the_document_is_an_error():
    document = prepared(railml('<ocp id="a" name="Bern"/>', "2018"), {})
    Path("other.xsd").write_text(FEW_NAMES.format(1))
    Path("broken.xsd").write_text("<xs:schema")
    assert "does not declare" in refusal(merge, document, schema="other.xsd").message
    assert refusal(merge, document, schema="broken.xsd").code == "bad-schema"
    assert refusal(merge, document, schema="absent.xsd").code == "cannot-read"
