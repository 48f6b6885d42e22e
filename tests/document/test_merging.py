"""Where new entries go, how they look, and which are held back."""

import random
import re
from pathlib import Path

import pytest

from railml_i18n import extract, merge

from ..support import codes, merged, notices, prepared, railml, run, snapshot

NEW = '<additionalName name="X" xml:lang="fr"/>'


def everything(entry):
    return "X"


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ('<ocp id="a" name="N"/>', f'<ocp id="a" name="N">\n      {NEW}\n    </ocp>'),
        ('<ocp id="a" name="N"></ocp>', f'<ocp id="a" name="N">\n      {NEW}\n    </ocp>'),
        ('<ocp id="a" name="N">\n    </ocp>', f'<ocp id="a" name="N">\n      {NEW}\n    </ocp>'),
        ('<ocp id="a" name="N"><geo/></ocp>', f'<ocp id="a" name="N">{NEW}<geo/></ocp>'),
        (
            '<annotation id="a"><text>T</text><text xml:lang="fr" >a="b"></text></annotation>',
            '<annotation id="a"><text>T</text><text xml:lang="fr" >X</text></annotation>',
        ),
        ('<b/><ocp id="a" name="N>"/>', f'<b/><ocp id="a" name="N>">{NEW}</ocp>'),
        (
            '<ocp id="a" name="N"> <!-- c -->\r\n\t\t<geo/></ocp>',
            f'<ocp id="a" name="N"> <!-- c -->\r\n\t\t{NEW}\r\n\t\t<geo/></ocp>',
        ),
        (
            "<b/><ocp id='a' name='N' />",
            "<b/><ocp id='a' name='N' ><additionalName name='X' xml:lang='fr' /></ocp>",
        ),
        (
            '<ocp id="a"><additionalName xmlns:i="urn:i" i:type="t" name="N"/></ocp>',
            '<ocp id="a"><additionalName xmlns:i="urn:i" i:type="t" name="N"/>'
            '<additionalName xmlns:i="urn:i" name="X" i:type="t" xml:lang="fr"/></ocp>',
        ),
        (
            '<annotation id="a" name="N"><mediaCategories/><text>T</text></annotation>',
            f'<annotation id="a" name="N">{NEW}<mediaCategories/><text>T</text><text xml:lang="fr">X</text></annotation>',
        ),
        (
            '<annotation id="a"><text>1</text><text>T</text></annotation>',
            '<annotation id="a"><text>1</text><text>T</text><text xml:lang="fr">1</text><text xml:lang="fr">X</text></annotation>',
        ),
        (
            '<ocp id="a" name="N" description="D"><additionalName xml:lang="FRE" name = \'alt\'></additionalName></ocp>',
            '<ocp id="a" name="N" description="D"><additionalName xml:lang="FRE" name = \'X\' description="X"></additionalName></ocp>',
        ),
        (
            '<annotation id="a"><text>T</text><text xml:lang="fr">\n  a<!-- c --><![CDATA[lt]]>\n </text></annotation>',
            '<annotation id="a"><text>T</text><text xml:lang="fr">\n  X<!-- c -->\n </text></annotation>',
        ),
        (
            '<annotation id="a"><text>T</text><text xml:lang="fr"/></annotation>',
            '<annotation id="a"><text>T</text><text xml:lang="fr">X</text></annotation>',
        ),
    ],
)
def test_the_exact_bytes_of_a_merge(before, after):
    assert merged(railml(before), everything) == railml(after)


@pytest.mark.parametrize(
    "inside",
    [
        "",
        "<!-- </additionalName> -->",
        "<![CDATA[</additionalName>]]>",
        "<?note </additionalName> ?>",
        '<e:a xmlns:e="e" b="/>"><e:a c=\'">\'/>/></e:a >',
        f"<!--{'.' * 200_000}-->",
    ],
    ids=lambda inside: inside[:12],
)
def test_a_new_entry_follows_the_end_of_the_last_one_whatever_that_holds(inside):
    last = f'<additionalName name="E" xml:lang="en">{inside}</additionalName\n>'
    document = railml(f'<ocp id="a" name="N">{last}<geo/></ocp>')
    assert merged(document, everything) == document.replace(b"<geo/>", f"{NEW}<geo/>".encode())


def test_a_name_that_has_names_of_its_own_gets_its_translation_beside_it():
    nested = '<name name="N" language="de"><name name="12" language="de"/></name>'
    document = railml(f'<track id="a">{nested}</track>', "3.3")
    assert merged(document, everything) == document.replace(b"</track>", b'<name name="X" language="fr"/></track>')


def test_a_name_is_skipped_where_additional_names_have_the_deprecated_form():
    inside = '<additionalName value="V"/><additionalName value="W" xml:lang="fr"/>'
    document = railml(f'<ocp id="a"><propOther id="b" name="N" description="D">{inside}</propOther></ocp>')
    result = extract(document, languages=["fr"])
    assert (result.texts, result.skipped) == (1, {"propOther": 2})


@pytest.mark.parametrize("encoding", ["UTF-8", "ISO-8859-1", "UTF-16"])
def test_every_entry_of_a_long_document_lands_in_its_place(encoding):
    """Its tags, comments and two-byte letters fall on the edges of what is read and written at a time."""
    lengths = random.Random(1).choices(range(300), k=3000)

    def document(child):
        body = "\n    ".join(
            f'<ocp id="a{number}" name="N{"ü" * length}"> <!--{"é" * (length % 70)}-->{child}\n      <geo/>\n    </ocp>'
            for number, length in enumerate(lengths)
        )
        return f'<?xml version="1.0" encoding="{encoding}"?>\n{railml(body).decode()}'.encode(encoding)

    assert merged(document(""), everything) == document(f"\n      {NEW}")


def test_new_entries_follow_the_existing_ones_by_tag():
    document = railml('<ocp id="a" name="N"><additionalName name="P" xml:lang="pl"/></ocp>')
    prepared(document, everything, "it")
    assert b'"pl"/>' + NEW.encode() + NEW.replace("fr", "it").encode() in merged(document, everything)


def test_the_summary_counts_every_text_once():
    body = """<ocp id="add" name="A"/><ocp id="none" name="B"/><ocp id="fuzzy" name="C"/><ocp id="stale" name="{}"/>
    <ocp id="update" name="E"><additionalName name="alt" xml:lang="fr"/></ocp>
    <ocp id="same" name="F"><additionalName name="f" xml:lang="fr"/></ocp>
    <annotation id="n"><text>G</text><text>H</text></annotation>"""
    texts = {"add/name": "a", "fuzzy/name": "?FUZZY", "stale/name": "STALE", "update/name": "e", "n/text#2": "HELD"}
    prepared(railml(body.format("D")), texts)
    document = railml(body.format("Anders"))
    result = merge(document)
    (french,) = result.languages
    assert (french.added, french.updated, french.unchanged, french.untranslated) == (1, 1, 1, 2)
    assert (french.fuzzy, french.stale, french.held_back) == (1, 1, 1)
    assert {"fuzzy", "stale", "held-back"} <= set(codes(result.diagnostics))
    assert not any(word in result.data for word in (b"FUZZY", b"STALE", b"HELD", b'"alt"'))

    before = snapshot()
    assert not merge(document, output="out.xml", strict=True).ok
    assert snapshot() == before


def test_a_3x_description_waits_for_its_name_unless_that_is_a_number():
    body = '<track id="{}"><name name="{}" description="D" language="de"/></track>'
    document = prepared(
        railml(body.format("a", "Gleis") + body.format("b", "21"), "3.1"), {"a/description": "X", "b/description": "Y"}
    )
    result = merge(document)
    assert result.languages[0].held_back == 1
    assert result.data == document.replace(b"</track>\n", b'<name name="21" description="Y" language="fr"/></track>\n')


def test_a_blank_translation_never_blanks_a_display():
    document = railml('<ocp id="a" name="N"><additionalName name="alt" xml:lang="fr"/></ocp>')
    assert merged(document, {"a/name": " "}) == document


@pytest.mark.parametrize("line_end", [b"\n", b"\r\n", b""])
def test_the_diff_of_a_dry_run_is_a_patch(example, line_end):
    Path(example).write_bytes(Path(example).read_bytes().replace(b"\n", line_end))
    expected = merge(example).data
    diff = merge(example, dry_run=True).diff
    run("patch", "--binary", example, input=diff.encode())
    assert Path(example).read_bytes() == expected


def test_a_pseudo_translation_needs_no_catalog_and_keeps_numbers_and_links():
    result = merge(railml('<annotation id="a"><text>Gleis 3 {zug} www.sbb.ch</text></annotation>'), pseudo=True)
    assert '<text xml:lang="en-XA">[Ĝļéîš 3 {zug} www.sbb.ch ~~~~~~~~~~]</text>' in result.data.decode()
    assert merge(result.data, pseudo=True).data == result.data
    assert snapshot() == {}


def test_a_folder_without_catalogs_merges_nothing_and_says_so():
    document = railml('<ocp id="a" name="N"/>')
    extract(document)
    result = merge(document)
    assert (result.data, codes(result.diagnostics)) == (document, ["no-catalog"])


@pytest.mark.parametrize("attributes", ['code="a> "', "code='\">\n'", 'code="/>" a=\'"\'', "code='x'"])
def test_a_tag_does_not_end_at_a_bracket_in_a_value(attributes):
    opening = f'<ocp id="a" name="Genf" {attributes}>'
    added = '<additionalName name="Genève" xml:lang="fr"/>'
    assert merged(railml(f"{opening}<b/></ocp>"), {"a/name": "Genève"}) == railml(f"{opening}{added}<b/></ocp>")


def test_an_entry_of_the_document_that_gets_no_translation_keeps_its_bytes():
    names = '<name name="21" description="Rest" language="de"/><name name="" description="" language="fr"/>'
    document = railml(f'<track id="t">{names}<name name="Zwei" language="de"/></track>', "3.3", None)
    prepared(document, {"t/name#2/name": "Deux"})
    assert b'<name name="" description="" language="fr"/>' in merge(document).data


def test_of_two_names_with_one_translation_the_one_with_a_description_is_written():
    names = '<additionalName name="Genf Hbf" description="Bahnhof"/><additionalName name="Genf SBB"/>'
    data = merged(
        railml(f'<ocp id="o" name="Genf">{names}</ocp>'), lambda entry: "Gare" if entry.msgid == "Bahnhof" else "Genève"
    )
    assert re.findall(r'<additionalName ([^>]*) xml:lang="fr"', data.decode()) == ['name="Genève" description="Gare"']


def test_the_summary_adds_up_over_several_elements():
    def notice(key, french):
        return f'<annotation id="{key}"><text>Eins {key}</text><text>Zwei {key}</text>{french * 2}</annotation>'

    document = railml(
        notice("a", "") + notice("b", '<text xml:lang="fr"/>') + notice("c", '<text xml:lang="fr">alt</text>')
    )
    (french,) = merge(prepared(document, everything)).languages
    assert (french.added, french.updated, french.unchanged) == (4, 2, 0)


def test_names_that_share_their_translation_count_as_unchanged_after_the_first():
    names = '<additionalName name="Genf Hbf"/><additionalName name="Genf SBB"/>'
    (french,) = merge(prepared(railml(f'<ocp id="o" name="Genf">{names}</ocp>'), everything)).languages
    assert (french.added, french.unchanged) == (1, 2)


@pytest.mark.parametrize(
    ("document", "key", "lacking"),
    [
        (notices(a="Eins</text><text>Zwei"), "a/text#2", "an earlier text of the same element"),
        (
            railml('<track id="a"><name name="Gleis" description="D" language="de"/></track>', "3.3"),
            "a/description",
            "its name",
        ),
    ],
    ids=["text", "description"],
)
def test_a_translation_that_is_held_back_says_what_it_waits_for(document, key, lacking):
    (warning,) = merge(prepared(document, {key: "X"})).diagnostics
    assert f"because {lacking} is not translated" in warning.message


def test_a_number_and_its_description_are_both_copied_to_keep_a_later_name_in_its_place():
    numbers = '<additionalName name="1" description="2" type="trafficName"{}/>'
    names = numbers.format("") + '<additionalName name="Genf" type="trafficName"/>'
    data = merged(railml(f'<ocp id="o">{names}</ocp>'), everything)
    assert numbers.format(' xml:lang="fr"') in data.decode()


def test_pruning_counts_each_field_and_removes_the_texts_after_the_last_source():
    def document(sources, description):
        french = "".join(f'<text xml:lang="fr">{text}</text>' for text in ("Un", "Deux", "Trois"))
        names = '<ocp id="{0}" name="{0}"{1}><additionalName name="fr {0}" description="Gare" xml:lang="fr"/></ocp>'
        texts = "".join(f"<text>{source}</text>" for source in sources)
        return railml(
            f'<annotation id="a">{texts}{french}</annotation>'
            + "".join(names.format(name, description) for name in ("Genf", "Biel"))
        )

    extract(document(["Eins", "Zwei", "Drei"], ' description="Bahnhof"'))
    extract(shortened := document(["Eins"], ""))
    result = merge(shortened, prune=True)
    assert result.languages[0].pruned == 4
    assert re.findall("Un|Deux|Trois|Gare", result.data.decode()) == ["Un"]


def test_a_source_in_the_target_language_does_not_stop_the_texts_after_it():
    document = railml('<ocp id="a" name="Sion" xml:lang="fr"/><ocp id="b" name="Genf"/>')
    assert merged(document, everything).count(NEW.encode()) == 1


def test_pruning_counts_the_name_and_the_description_of_one_entry():
    french = '<additionalName name="Genève" description="Gare" xml:lang="fr"/>'
    extract(railml(f'<ocp id="o" name="Genf" description="Bahnhof">{french}</ocp>'))
    extract(renamed := railml(f'<ocp id="o" name="Basel" description="Grenze">{french}</ocp>'))
    assert merge(renamed, prune=True).languages[0].pruned == 2
