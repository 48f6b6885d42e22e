"""The tables of what can hold a translation, held against the official schemas."""

import functools
import re

import pytest
import xmlschema

from railml_i18n import extract
from railml_i18n.document import versions

from ..support import entries, railml, shared

SCHEMAS = {"2.4": ("2018", "railML"), "2.5": ("2021", "railML"), "3.1": ("3.1", "railml3"), "3.3": ("3.3", "railml3")}


def local(name):
    return name.rpartition("}")[2]


@functools.cache
def declarations(version):
    """For each element: its parent's name, its name, its attributes, its children, and whether it may repeat."""
    folder = shared("railml/xsd")
    schema = xmlschema.XMLSchema(
        str(folder / version / f"{SCHEMAS[version][1]}.xsd"),
        allow="local",
        uri_mapper=lambda uri: str(folder / "dc" / uri.rpartition("/")[2]) if uri.startswith("http") else uri,
    )
    found, waiting = {}, [("", element) for element in schema.elements.values()]
    while waiting:
        parent, element = waiting.pop()
        if (parent, id(element)) not in found and element.name.startswith(f"{{{schema.target_namespace}}}"):
            children = [child for child in element if isinstance(child, xmlschema.XsdElement)]
            attributes = {local(name) for name in element.attributes if name}
            names = [local(child.name) for child in children]
            found[parent, id(element)] = (parent, local(element.name), attributes, names, element.max_occurs is None)
            waiting += [(local(element.name), child) for child in children]
    return list(found.values())


def test_the_2x_lists_are_those_of_the_schemas():
    named = [
        (name, children)
        for version in ("2.4", "2.5")
        for _, name, attributes, children, _ in declarations(version)
        if attributes & {"name", "description"} and name != "additionalName"
    ]
    assert {name for name, children in named if children[:1] == ["additionalName"]} == versions.HOLDERS_2
    assert {name for name, children in named if "additionalName" not in children} == versions.NO_PLACE_2
    assert all(name in versions.HOLDERS_2 ^ versions.NO_PLACE_2 for name, _ in named)


@pytest.mark.parametrize("version", ["3.1", "3.3"])
def test_a_3x_text_is_extracted_exactly_where_it_may_repeat(version):
    texts = [each for each in declarations(version) if "language" in each[2] and each[1] != "variant"]
    assert len(texts) > 50
    for parent, name, attributes, _, may_repeat in texts:
        form = versions.rules_for(version).form(name, parent)
        assert (form is not None) == may_repeat, f"{parent}/{name}"
        assert form is None or set(form.fields) - {versions.CONTENT} <= attributes


@pytest.mark.parametrize("version", SCHEMAS)
def test_what_has_no_place_for_a_translation_is_counted_and_not_extracted(version):
    rules = versions.rules_for(version)
    places = {
        (parent, name)
        for parent, name, attributes, children, _ in declarations(version)
        if attributes & {"name", "description"} and "additionalName" not in children and not rules.form(name, parent)
    }
    body = "".join(f'<{parent}><{name} id="e{n}" name="Text"/></{parent}>' for n, (parent, name) in enumerate(places))
    result = extract(railml(body, SCHEMAS[version][0]), languages=["fr"])
    assert entries() == {}
    assert sum(result.skipped.values()) == len(places) > 5


def test_free_text_is_that_of_the_schemas():
    every = [each for version in SCHEMAS for each in declarations(version)]
    attributes = {name for each in every for name in each[2]}
    wordy = {name for name in attributes if re.search("[Rr]emark|.Description|purpose|verbal|Name$", name)}
    assert wordy - {"anchorName", "srsName", "geometryElementDescription"} == versions.FREE_TEXT
    assert {each[1] for each in every if each[1].endswith("Descr")} < versions.FREE_CONTENT
    assert {
        each[1] for each in every if each[1] in versions.NO_PLACE_2 and {"name", "lang"} <= each[2]
    } == versions.STATES_A_LANGUAGE_2
