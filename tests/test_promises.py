"""The contract's promises, over generated documents and translations, and over real documents."""

import re
import shutil
import sys
import xml.etree.ElementTree as ET
from pathlib import Path
from xml.sax.saxutils import escape

import pytest
from hypothesis import given
from hypothesis import strategies as st

from railml_i18n import extract, merge
from railml_i18n.po.reader import read_catalog
from railml_i18n.po.writer import write_catalog
from railml_i18n.storage.writing import Journal, Transaction

from .support import run, shared, snapshot, tool

LANG = "{http://www.w3.org/XML/1998/namespace}lang"
characters = st.sampled_from([*"ab Zü東🚆&<>\"'\\\t\n\r\u2028\x85#%{}", "]]>", "&amp;", "<!--"])
texts = st.builds(lambda middle: f"A{''.join(middle)}z", st.lists(characters, max_size=5))
sources = st.one_of(texts, texts, st.sampled_from(["21", "Bern"]))


@st.composite
def documents(draw):
    """A document in any style, whose source texts are German and which may have Italian already."""
    is_3 = draw(st.booleans())
    prefix, quote = draw(st.sampled_from(["", "r:"])), draw(st.sampled_from("\"'"))
    line_end, step = draw(st.sampled_from(["\n", "\r\n", "\r", ""])), draw(st.sampled_from(["  ", "\t", ""]))
    language = "language" if is_3 else "xml:lang"

    def element(name, attributes, children=(), content=None, depth=2):
        references = {quote: f"&#{ord(quote)};", "\n": "&#10;", "\r": "&#13;", "\t": "&#9;"}
        written = "".join(
            f" {key}={quote}{escape(value, references)}{quote}" for key, value in attributes.items() if value
        )
        indent = line_end + step * depth
        start = f"{indent}<{prefix}{name}{written}"
        comment = draw(st.sampled_from(["", "", " <!-- c -->"]))
        if content is not None:
            pad = draw(st.sampled_from(["", "\n   "]))
            return f"{start}>{pad}{escape(content, {chr(13): '&#13;'})}{pad}</{prefix}{name}>{comment}"
        return f"{start}>{''.join(children)}{indent}</{prefix}{name}>" if children else f"{start}/>{comment}"

    def series(name, discriminator, count):
        members = []
        for tag in ["de"] * count + ["it"] * draw(st.integers(0, count)):
            attributes = {**discriminator, language: tag}
            if name == "text":
                members.append(element(name, attributes, content=draw(sources), depth=3))
            else:
                fields = {"name": draw(sources), "description": draw(st.just("") | sources)}
                members.append(element(name, fields | attributes, depth=3))
        return members

    owners = []
    for number in range(draw(st.integers(1, 4))):
        attributes = {"id": f"e{number % 3}"}
        if not is_3:
            attributes |= {"name": draw(st.just("") | sources), "description": draw(st.just("") | sources)}
        children = series("name" if is_3 else "additionalName", {}, draw(st.integers(0, 2)))
        if not is_3:
            children += series("additionalName", {"type": "trafficName"}, draw(st.integers(0, 1)))
        children += series("text", {}, draw(st.integers(0, 3)))
        children += series("text", {"verboseness": "reduced"}, draw(st.integers(0, 1)))
        owners.append(element("passengerTextInfo" if is_3 else "annotation", attributes, children))
    namespace = f"xmlns{':r' * bool(prefix)}='https://www.railml.org/schemas/{'3.3' if is_3 else '2021'}'"
    codec = draw(st.sampled_from(["utf-8", "utf-8", "utf-16", "iso-8859-15", "gb18030"]))
    text = f"<?xml version='1.0' encoding='{codec}'?><{prefix}railml {namespace} xml:lang='de'>{''.join(owners)}</{prefix}railml>"
    return text.replace("\x85", "&#133;").encode(codec, "xmlcharrefreplace"), codec


def entries_of(folder, language):
    return {entry.key: entry for entry in read_catalog(Path(folder, f"{language}.po"), language).live}


def fill(language, choose):
    catalog = read_catalog(Path("locales", f"{language}.po"), language)
    for entry in catalog.live:
        entry.translation, entry.is_fuzzy = choose(entry)
        entry.previous_source = None
    with Journal() as journal, Transaction(journal) as transaction:
        write_catalog(catalog, transaction)
    return {entry.key: entry.translation for entry in catalog.live if entry.is_approved}


def without_french(text):
    attributes = r"""(?:\s+[\w:]+=(?:"[^"]*"|'[^']*'))*"""
    text = re.sub(rf"\s*<([\w:]+){attributes} (?:xml:lang|language)=.fr.(?:/>|>[^<]*</\1>)", "", text)
    return re.sub(rf"<([\w:]+)({attributes})>\s*</\1>", r"<\1\2/>", text)


def distinct(entry, text, is_fuzzy):
    return text and f"{text} {entry.key}", is_fuzzy


def start_afresh():
    for folder in ("locales", "fresh"):
        shutil.rmtree(folder, ignore_errors=True)


@given(documents(), st.data())
def test_a_merge_adds_the_approved_translations_and_changes_nothing_else(generated, data):
    document, codec = generated
    start_afresh()
    extract(document, languages=["fr"])
    assert merge(document).data == document

    states = st.tuples(texts, st.just(False)) | st.sampled_from([("", False), ("FUZZY", True)])
    approved = fill("fr", lambda entry: distinct(entry, *data.draw(states)))
    result = merge(document)
    text = result.data.decode(codec)
    assert "FUZZY" not in text
    assert without_french(text) == without_french(document.decode(codec))
    assert merge(result.data).data == result.data

    held_back = {each.key for each in result.diagnostics if each.code == "held-back"}
    assert result.languages[0].added == len(approved) - len(held_back)
    tree = ET.fromstring(text[text.index("?>") + 2 :])
    french = [node for node in tree.iter() if "fr" in (node.get(LANG), node.get("language"))]
    written = [value for node in french for value in (node.text, node.get("name"), node.get("description")) if value]
    expected = {key: translation for key, translation in approved.items() if key not in held_back}
    assert sorted(each for each in written if each != "21") == sorted(expected.values())
    extract(result.data, languages=["fr"])
    assert {key: entries_of("locales", "fr")[key].translation for key in expected} == expected
    assert merge(result.data).data == merge(merge(result.data).data).data

    # Without the catalog, only their order pairs an element's untyped names.
    several = {
        key.partition("/")[0] for key in entries_of("locales", "fr") if re.search(r"/additionalName[/#]|/name#", key)
    }
    expected = {key: text for key, text in expected.items() if key.partition("/")[0] not in several or "/text" in key}
    extract(result.data, "fresh", languages=["fr"])
    assert {key: entries_of("fresh", "fr")[key].translation for key in expected} == expected


@given(documents(), st.data())
def test_the_catalog_wins_and_repeating_is_harmless(generated, data):
    document, _ = generated
    start_afresh()
    extract(document, languages=["it"])
    before = snapshot()
    assert not extract(document, languages=["it"]).changed
    assert snapshot() == before

    approved = fill("it", lambda entry: (data.draw(texts) + entry.key, False))
    result = merge(document)
    assert merge(result.data).data == result.data
    assert not extract(result.data, languages=["it"], check=True).changed
    extract(result.data, "fresh", languages=["it"])
    assert {key: entry.translation for key, entry in entries_of("fresh", "it").items()} == approved


@given(documents())
def test_gettext_accepts_every_catalog_and_changes_nothing_in_it(generated):
    start_afresh()
    extract(generated[0], languages=["it"])
    assert run("msgfmt", "--check", "-o", "it.mo", "locales/it.po").err.count("error") == 0
    run("msgmerge", "--quiet", "--previous", "locales/it.po", "locales/railml.pot", "-o", "locales/it.po")
    assert not extract(generated[0], languages=["it"], check=True).changed


@pytest.mark.parametrize("keys", ["id", "text"])
@given(documents(), st.data())
def test_either_keying_gives_the_same_document_and_converts_without_loss(keys, generated, data):
    document, _ = generated
    start_afresh()
    extract(document, languages=["fr"], keys=keys)
    assert not extract(document, languages=["fr"]).changed
    assert merge(document, languages=["fr"]).data == document
    fill("fr", lambda entry: data.draw(st.sampled_from([("Un", False), ("Deux", False), ("FUZZY", True)])))
    extract(document)
    expected = merge(document, languages=["fr"]).data
    assert b"FUZZY" not in expected
    assert merge(expected, languages=["fr"]).data == expected
    for other in ("text", "id", "text"):
        extract(document, keys=other)
        assert not extract(document).changed
        assert merge(document, languages=["fr"]).data == expected
    run("msgfmt", "--check", "-o", "fr.mo", "locales/fr.po")


def test_real_documents_make_the_round_trip():
    tool("msgfmt"), tool("xmllint")
    documents = [*shared("cases").glob("*.xml"), *shared("railml/documents").iterdir()]
    done = run(sys.executable, shared("roundtrip.py"), *documents)
    assert f"{len(documents)} of {len(documents)} documents" in done.out
