import re
from pathlib import Path

import pytest

from railml_i18n import import_translations

from ..support import notices, prepared, railml, refusal, translate, translations
from .sheets import export, mark, xliff_store

SOURCE = "Eins. Zwei {n}."


@pytest.mark.parametrize(("name", "limit"), [("fr.xlf", 'maxwidth="9"'), ("fr.2.xlf", 'sizeRestriction="9"')])
def test_translate_toolkit_reads_what_we_write(name, limit):
    prepared(notices(a="A &amp;  B\nC", b="B", c="C"), {"a/text": "a <b>", "b/text": "?b"})
    translate({}, comments={"a/text": "prudence"})
    export(name, max_length={"annotation": 9})
    units = xliff_store(name).units
    assert [(unit.source, unit.target or "") for unit in units] == [("A &  B\nC", "a <b>"), ("B", "b"), ("C", "")]
    # In 2.0, Translate Toolkit's unit is the segment, and the notes are beside it.
    notes = units[0].getnotes() if name == "fr.xlf" else "".join(units[0].xmlelement.getprevious().itertext())
    assert "Element: annotation" in notes
    assert "prudence" in notes
    assert Path(name).read_text("utf-8").count(limit) == 3
    assert [unit.isfuzzy() for unit in units[:2]] == [False, True]


def returned(name, markup):
    prepared(notices(a=SOURCE), {})
    export(name)
    pattern = "<segment.*</segment>" if ".2." in name else "<source.*</target>"
    Path(name).write_text(re.sub(pattern, markup, Path(name).read_text("utf-8"), flags=re.DOTALL), "utf-8")
    return import_translations(name)


@pytest.mark.parametrize(
    ("name", "markup"),
    [
        (
            "fr.xlf",
            f'<source>{SOURCE}</source><seg-source><mrk mtype="seg" mid="1">Eins.</mrk> <mrk mtype="seg" mid="2">Zwei {{n}}.</mrk>'
            '</seg-source><target><mrk mtype="seg" mid="1">Un.</mrk> <mrk mtype="seg" mid="2"><g id="1">Deux</g> {n}.</mrk></target>'
            "<alt-trans><target>Faux</target></alt-trans>",
        ),
        (
            "fr.xlf",
            '<source>Eins. Zwei <ph id="1">{n}</ph>.</source><target xml:lang="fr-FR">\n  <bpt id="2">&lt;b></bpt>Un.'
            '<ept id="2">&lt;/b></ept><mrk mtype="x-sdl-deleted">Faux</mrk> Deux <x id="1" equiv-text="{n}"/>.\n</target>',
        ),
        (
            "fr.2.xlf",
            '<originalData><data id="d">{n}</data></originalData>'
            '<segment><source>Eins.</source><target order="3"><pc id="2">Deux</pc> <ph id="1" dataRef="d"/>.</target></segment>'
            "<ignorable><source> </source></ignorable>"
            '<segment><source>Zwei <ph id="1" dataRef="d"/>.</source><target order="1">U<cp hex="6E"/>.</target></segment>',
        ),
    ],
)
def test_segments_and_markup_of_a_cat_tool(name, markup):
    assert returned(name, markup).diagnostics == ()
    assert translations() == {"a/text": "Un. Deux {n}."}


@pytest.mark.parametrize(
    ("name", "markup"),
    [
        ("fr.xlf", f'<source>{SOURCE}</source><target><mrk mtype="seg">Un.</mrk> <mrk mtype="seg"/></target>'),
        (
            "fr.2.xlf",
            "<segment><source>Eins. </source><target>Un.</target></segment><segment><source>Zwei {n}.</source></segment>",
        ),
        ("fr.xlf", f'<source>{SOURCE}</source><target>Un. Deux <x id="1"/>.</target>'),
    ],
)
def test_half_a_translation_is_refused(name, markup):
    assert returned(name, markup).refused == 1
    assert translations() == {"a/text": ""}


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ('<!DOCTYPE x [<!ENTITY e "x">]><xliff/>', "dtd"),
        ("<xliff><file>", "malformed-xml"),
        ("<html/>", "unknown-format"),
        ("<xliff>" * 2000, "limit"),
    ],
    ids=range(4),
)
def test_what_is_no_xliff_is_refused(text, code):
    Path("fr.xlf").write_text(text)
    assert refusal(import_translations, "fr.xlf").code == code


def test_a_file_saved_again_as_utf16_under_its_old_declaration():
    prepared(notices(a="Halt"), {})
    export("fr.xlf")
    Path("fr.xlf").write_text(Path("fr.xlf").read_text("utf-8").replace("></target>", ">Arrêt</target>"), "utf-16")
    import_translations("fr.xlf")
    assert translations() == {"a/text": "Arrêt"}


@pytest.mark.parametrize(
    ("target", "expected"),
    [
        (f'<target state="needs-translation">{SOURCE}</target>', f"?{SOURCE}"),
        (f'<target state="translated">{SOURCE}</target>', SOURCE),
        ('<target state="needs-review-translation" state-qualifier="mt-suggestion">Un {n}</target>', "?Un {n}"),
        ('<target>Un<x id="1" ctype="lb"/>{n}</target>', "Un\n{n}"),
        (
            '<seg-source><mrk mtype="seg">Eins.</mrk> <mrk mtype="seg">Zwei {n}.</mrk></seg-source>'
            '<target><mrk mtype="seg">Un.</mrk><mrk mtype="seg">Deux.</mrk></target>',
            "Un. Deux.",
        ),
    ],
)
def test_what_a_cat_tool_does_by_itself(target, expected):
    returned("fr.xlf", f"<source>{SOURCE}</source>{target}")
    assert translations() == {"a/text": expected}


def test_a_draft_stays_fuzzy_on_its_repeats_when_its_own_entry_is_gone():
    prepared(railml('<line id="a" name="Halt" description="Halt"/>'), {})
    export("fr.xlf", unique=True)
    draft = '"needs-review-translation" state-qualifier="mt-suggestion">Stop<'
    Path("fr.xlf").write_text(Path("fr.xlf").read_text("utf-8").replace('"needs-translation"><', draft), "utf-8")
    prepared(railml('<line id="a" description="Halt"/>'), {})
    import_translations("fr.xlf")
    assert translations() == {"a/description": "?Stop"}


VENDOR = 'xmlns:v="urn:vendor"'


@pytest.mark.parametrize(
    ("markup", "is_finished"),
    [
        ('<target state="x-in-progress">Un</target>', False),
        ('<target state="translated" state-qualifier="x-fuzzy-match">Un</target>', False),
        ('<target state="final" state-qualifier="exact-match">Un</target>', False),
        (f'<target {VENDOR} state="translated" v:workStatus="pending">Un</target>', False),
        (f'<target {VENDOR} v:confirmed="0">Un</target>', False),
        (f'<target>Un</target><v:seg {VENDOR} conf="Translated"/><v:seg {VENDOR} id="2"/>', False),
        (f'<target>Un</target><v:seg {VENDOR} conf="Translated" origin="mt"/>', True),
        (f'<target {VENDOR} v:status="Proofread" v:reviewer1commituser="x" v:guid="y">Un</target>', True),
        ('<target state="new">Un</target><alt-trans><target state="x-mt">Faux</target></alt-trans>', True),
    ],
)
def test_only_listed_states_mean_finished_unless_the_user_vouches(markup, is_finished):
    result = returned("fr.xlf", f"<source>{SOURCE}</source>{markup}")
    assert translations() == {"a/text": "Un" if is_finished else "?Un"}
    assert ["not approved, because" in each.message for each in result.diagnostics] == [True] * (not is_finished)
    import_translations("fr.xlf", approve_drafts=True)
    assert translations() == {"a/text": "Un"}


@pytest.mark.parametrize("target", [f">{SOURCE}", ' state-qualifier="rejected-inaccurate">Faux'])
def test_vouching_approves_no_copy_and_no_rejection(target):
    returned("fr.xlf", f"<source>{SOURCE}</source><target{target}</target>")
    import_translations("fr.xlf", approve_drafts=True)
    assert translations()["a/text"].startswith("?")


def test_memoq_writes_a_line_break_as_a_tag():
    line = '<ph id="1">&lt;mq:ch val="&#10;" /&gt;</ph>'
    returned("fr.xlf", f"<source>{SOURCE}</source><target>Un.{line}Deux.</target>")
    assert translations() == {"a/text": "Un.\nDeux."}


@pytest.mark.parametrize("name", ["fr.xlf", "fr.2.xlf"])
def test_the_source_is_offered_in_empty_targets_and_does_not_come_back(name):
    prepared(notices(a="Halt", b="Bern", c="Zug"), {})
    export(name, copy_source=True)
    assert [unit.target for unit in xliff_store(name).units] == ["Halt", "Bern", "Zug"]
    Path(name).write_text(Path(name).read_text("utf-8").replace("Halt</target>", "Arrêt</target>"), "utf-8")
    mark(name, "b/text", "Bern", is_finished=True)
    assert import_translations(name).empty == 1
    assert translations() == {"a/text": "Arrêt", "b/text": "Bern", "c/text": ""}


def returned_with(before, pattern, replacement):
    """Import a unit that had this translation, and was changed in XLIFF 1.2."""
    prepared(notices(a="Halt"), {"a/text": before})
    export("fr.xlf")
    Path("fr.xlf").write_text(re.sub(pattern, replacement, Path("fr.xlf").read_text("utf-8")), "utf-8")
    return import_translations("fr.xlf")


def test_a_translation_that_is_set_back_to_needs_translation_is_withdrawn():
    (warning,) = returned_with("Faux", 'state="translated"', 'state="needs-translation"').diagnostics
    assert translations() == {"a/text": "?Faux"}
    assert "it is marked state=needs-translation" in warning.message


def test_a_tick_does_not_outweigh_a_rejection():
    target = '<target state="translated" state-qualifier="rejected-inaccurate">Faux</target>'
    returned_with("", '(?s)approved="no"(.*)<target.*</target>', rf'approved="yes"\1{target}')
    assert translations() == {"a/text": "?Faux"}


def test_a_text_that_is_typed_over_a_suggestion_keeps_the_tools_own_reason_against_it():
    returned_with("?Faux", "<target.*</target>", '<target state="x-in-progress">Arrêt</target>')
    assert translations() == {"a/text": "?Arrêt"}
