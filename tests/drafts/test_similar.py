"""Drafts from similar texts, and drafts that are made again. The translations are model-written."""

from pathlib import Path

import pytest

from railml_i18n import extract, merge, suggest

from ..support import codes, entries, notices, prepared, railml, snapshot, translate, translations

KNOWN = "Wegen Bauarbeiten ist die Unterführung gesperrt"
DOCUMENT = notices(a=KNOWN, b="Wegen Hochwasser ist die Unterführung gesperrt", c="Der Speisewagen fehlt heute")


def test_the_nearest_text_is_offered_with_its_source_and_never_merged():
    prepared(DOCUMENT, {"a/text": "Passage fermé pour travaux"})
    assert suggest().languages[0].similar == 1
    assert list(translations().values()) == ["Passage fermé pour travaux", "?Passage fermé pour travaux", ""]
    assert (entries()["b/text"].previous_msgid, merge(DOCUMENT).languages[0].added) == (KNOWN, 1)
    before = snapshot()
    assert (suggest().changes, extract(DOCUMENT).changed, snapshot()) == ((), False, before)


def test_a_memory_has_similar_texts_too():
    prepared(DOCUMENT, {})
    Path("memory.csv").write_text("de,fr\nDer Schlafwagen fehlt heute,Pas de voiture-lits\n")
    suggest(memory=["memory.csv"])
    draft = entries()["c/text"]
    assert (draft.fuzzy, draft.msgstr, draft.previous_msgid) == (
        True,
        "Pas de voiture-lits",
        "Der Schlafwagen fehlt heute",
    )


@pytest.mark.parametrize(
    ("edit", "expected"), [("Souterrain fermé", "?Souterrain fermé"), ("?Passage fermé", ""), ("", "")]
)
def test_a_draft_follows_its_example(edit, expected):
    prepared(DOCUMENT, {"a/text": "Passage fermé"})
    suggest()
    translate({"a/text": edit})
    suggest()
    assert translations()["b/text"] == expected


def test_a_pattern_draft_goes_with_its_example_and_can_come_back():
    prepared(notices(a="Gleis 3", b="Gleis 4", c="Gleis 5"), {"a/text": "Voie 3"})
    suggest()
    translate({"a/text": "?Voie 3", "c/text": "?Quai 5"})
    assert codes(suggest().diagnostics) == ["withdrawn", "no-drafts"]
    assert list(translations().values()) == ["?Voie 3", "", "?Quai 5"]
    translate({"a/text": "Quai 3"})
    suggest()
    assert translations()["b/text"] == "?Quai 4"


def test_a_pattern_draft_follows_its_station():
    body = '<ocp id="g" name="Genf"/><ocp id="b" name="Brig"/><train id="s" name="Nach Genf"/><train id="t" name="Nach Brig"/>'
    prepared(railml(body), {"g/name": "Genève", "b/name": "Brique", "s/name": "Pour Genève"})
    suggest()
    translate({"b/name": "Brigue"})
    suggest()
    assert translations()["t/name"] == "?Pour Brigue"


@pytest.mark.parametrize(
    ("texts", "cause"),
    [
        ({}, "there are none yet"),
        ({"a/text": "Voiture-restaurant"}, "no approved translation gives"),
        ({"a/text": "Voiture-restaurant", "b/text": "?Zone calme"}, "only names of stations"),
        ({"a/text": "Voiture-restaurant", "b/text": "?Zone calme", "s/name": "Sion"}, "every text has"),
    ],
)
def test_suggest_says_why_it_drafted_nothing(texts, cause):
    notice = '<annotation id="{}"><text>{}</text></annotation>'.format
    prepared(railml(notice("a", "Speisewagen") + notice("b", "Ruhezone") + '<ocp id="s" name="Sitten"/>'), texts)
    [note] = suggest().diagnostics
    assert (note.code, cause in note.message) == ("no-drafts", True)
