"""Documents as people save them, and those that must be refused."""

import gzip
import io
import zipfile
from pathlib import Path

import pytest

from railml_i18n import extract, merge
from railml_i18n.storage import limits

from ..support import entries, merged, prepared, railml, refusal, run, translations

TRANSLATION = "Genève ł 東京 서울 똠 Київ € ¥ \\ ~ 🚆"


def saved(name, label, codec=None, prefix=""):
    body = railml(f'<ocp id="a" name="{name}"/><annotation id="n"><text>{name}</text></annotation>').decode()
    return f'{prefix}<?xml version="1.0" encoding="{label}"?>\n{body}'.encode(codec or label)


@pytest.mark.parametrize(
    ("name", "label", "codec", "prefix"),
    [
        ("Zürich", "UTF-8", None, "\ufeff"),
        ("Zürich", "UTF-16", "utf-16-le", "\ufeff"),
        ("Zürich 🚆", "UTF-16", "utf-16-be", "\ufeff"),
        ("Zürich", "UTF-16LE", None, ""),
        ("Zürich", "ISO-8859-1", None, ""),
        ("Łódź", "ISO-8859-2", None, ""),
        ("„Zürich“ Fuß“", "windows-1252", None, ""),
        ("Москва", "windows-1251", None, ""),
        ("東京 表示", "Shift_JIS", None, ""),
        ("北京西站", "GB18030", None, ""),
        ("서울역", "EUC-KR", None, ""),
        ("Zurich", "US-ASCII", None, ""),
    ],
)
def test_a_document_is_merged_in_its_own_encoding(name, label, codec, prefix):
    document = saved(name, label, codec, prefix)
    result = merged(document, lambda entry: TRANSLATION)
    assert {entry.msgid for entry in entries().values()} == {name}
    assert result[:150] == document[:150]
    Path("out.xml").write_bytes(result)
    for path in ("//*[@xml:lang='fr']/@name", "//*[@xml:lang='fr']/text()"):
        assert run("xmllint", "--xpath", f"string({path})", "out.xml").out.rstrip("\n") == TRANSLATION
    assert merge(result).data == result


@pytest.mark.parametrize(("label", "twin"), [("windows-31j", b"\x87\x90\xee\xef"), ("EUC-JP", b"\x8f\xa2\xb7" * 9)])
def test_a_character_with_two_spellings_keeps_its_own(label, twin):
    document = saved("NAME", label, "ascii").replace(b"NAME", b"x" + twin)
    assert merged(document, lambda entry: "X").count(twin) == 2


@pytest.mark.parametrize("codec", ["utf-8", "utf-16", "shift_jis"])
def test_positions_hold_across_many_chunks(codec):
    body = "".join(f'<ocp id="o{n}" name="東{n}"/><!--{"京" * 90_001}-->\n' for n in range(12))
    text = f'\n\n<?xml version="1.0" encoding="{codec}"?>' + railml(body).decode()
    expected = merged(text.replace(codec, "utf-8").encode(), lambda entry: entry.msgid + "駅").decode()
    assert merge(text.encode(codec)).data == expected.replace("utf-8", codec).encode(codec)
    assert expected.count("駅") == 12


@pytest.mark.parametrize(
    ("document", "line", "cause"),
    [
        (saved("Zürich", "UTF-8", "latin-1"), 4, "0xFC is not UTF-8"),
        (saved("Zürich", "ISO-8859-1", "utf-8"), 4, "its bytes are UTF-8"),
        (saved("Łódź", "windows-1252", "utf-8"), 4, "its bytes are UTF-8"),
        (saved("東京", "Shift_JIS", "utf-8"), 4, "its bytes are UTF-8"),
        (saved("5 €", "ISO-8859-1", "cp1252"), 4, "Windows code page"),
        (saved("Zürich", "UTF-16", "utf-8"), 1, "declares UTF-16"),
        (saved("Zürich", "UTF-8", "utf-16"), 1, "but is UTF-16"),
        (saved("Zürich", "ISO-8859-1", "utf-8", "\ufeff"), 1, "but is UTF-8"),
        (saved("Zurich", "rot13", "utf-8"), 1, "not supported"),
        (b"\n\n" + railml("<a>"), 6, "mismatched tag"),
        (railml("<a/>")[:-12], 4, "cut off"),
        (b"", 1, "empty"),
        (b"\n<html><timetable name='x'/></html>", 2, "not railML"),
        (b'<railml version="1.0"/>', 1, "1.0 is not supported"),
        (b'<!DOCTYPE r [\n<!ENTITY e "x">]>' + railml("&e;"), 2, "entity declarations"),
        (b'<!DOCTYPE r SYSTEM "local.dtd">' + railml(""), 1, "external DTD"),
        (b"<!DOCTYPE r [%p;]>" + railml(""), 1, "external DTD"),
        (b'<!DOCTYPE r [<!ATTLIST ocp name CDATA "x">]>' + railml(""), 1, "attribute declarations"),
        (railml("<a>" * 1001 + "</a>" * 1001), 3, "nested"),
        (railml("<ocpsTT>" + "<a>" * 1001 + "</a>" * 1001 + "</ocpsTT>"), 3, "nested"),
        (railml(f'<ocp id="a" name="{"x" * 1_000_001}"/>'), 3, "one text is longer"),
        (railml(f'<annotation id="a"><text>{"x" * 1_000_001}</text></annotation>'), 3, "one text is longer"),
        (railml(f"<!--{'x' * (limits.MARKUP_BYTES + 2 * limits.MIB)}-->"), 3, "one tag or comment"),
        (gzip.compress(railml(""))[:-9], None, "damaged"),
        (gzip.compress(b" " * 40 * limits.MIB), None, "expands"),
        (b"PK\x03\x04 broken", None, "damaged"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_bad_input_is_refused_with_its_place_and_cause(document, line, cause):
    Path("doc.xml").write_bytes(document)
    found = refusal(extract, "doc.xml", languages=["fr"])
    assert (found.file, found.line) == ("doc.xml", line)
    assert cause in found.message
    assert not Path("locales").exists()


def zipped(members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.comment = b"kept"
        for name, data in members.items():
            archive.writestr(name, data)
    return stream.getvalue()


def test_an_archive_keeps_its_other_members_and_none_becomes_a_path(example):
    members = {"images/": b"", "../outside.xml": Path(example).read_bytes(), "images/bike.png": b"\x89PNG"}
    Path("work").mkdir()
    Path("work/doc.railmlx").write_bytes(zipped(members))
    assert not extract("work/doc.railmlx").changed
    merge("work/doc.railmlx", in_place=True)
    with zipfile.ZipFile("work/doc.railmlx") as archive:
        assert archive.comment == b"kept"
        found = [(name, archive.read(name)) for name in archive.namelist()]
    assert found == list((members | {"../outside.xml": merge(example).data}).items())
    assert not Path("outside.xml").exists()


@pytest.mark.parametrize("pack", [gzip.compress, lambda data: zipped({"doc.xml": data})])
def test_the_outputs_name_decides_how_it_is_packed(pack):
    plain = railml('<ocp id="a" name="Bern"/>')
    packed = prepared(pack(plain), {})
    assert merge(packed).data == packed
    expected = merged(plain, {"a/name": "Berne"})
    for name in ("out.xml", "out.xml.gz", "out.zip"):
        merge(io.BytesIO(packed), output=name)
    assert Path("out.xml").read_bytes() == gzip.decompress(Path("out.xml.gz").read_bytes()) == expected
    extract("out.zip", "fresh")
    assert translations("fr", "fresh") == {"a/name": "Berne"}


def test_an_archive_that_expands_too_far_is_refused():
    assert refusal(extract, zipped({"doc.xml": railml(""), "big": b"0" * 40 * limits.MIB})).code == "limit"


def test_a_documents_text_stays_text_in_comments():
    document = railml('<ocp id="a" code="x&#10;msgid &quot;y&quot;&#13;" name="C:\\" description="D&#x2028;E"/>')
    extract(document, languages=["fr"])
    run("msgcat", "locales/fr.po", "-o", "locales/fr.po")
    assert not extract(document).changed
