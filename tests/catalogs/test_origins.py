"""Whose translation an entry holds, and why it is fuzzy, as its `Origin` note says. The French is model-written."""

import re
from pathlib import Path

import pytest

from railml_i18n import export_catalog, extract, merge

from ..support import catalog, codes, displayed, entries, notices, prepared, railml, stations, translate, translations

TWINS = notices(a="Halt", b="Halt")


def origin(key):
    """The state and the reason."""
    return re.search(r"Origin: (.*) \(", entries()[key].comment)[1]


def with_french(french, key="a", source="Halt", others=""):
    return railml(
        f'{others}<annotation id="{key}"><text>{source}</text><text xml:lang="fr">{french}</text></annotation>'
    )


def without_notes(change):
    """Save the catalog as a tool does that rebuilds it from the template, and change its first entry."""
    po = catalog()
    for entry in po:
        entry.comment = re.sub(r"\n(Checksum|Origin):.*", "", entry.comment)
    change(po[0])
    po.save()


def test_a_copy_that_follows_a_correction_is_still_a_copy():
    extract(prepared(TWINS, {"a/text": "Faux"}))
    translate({"a/text": "Arrêt"})
    extract(TWINS)
    assert (origin("a/text"), origin("b/text")) == ("given", "copied")


def test_a_copy_says_that_its_approval_is_gone():
    extract(prepared(TWINS, {"a/text": "Arrêt"}))
    po = catalog()
    del po[0]
    po.save()
    extract(notices(b="Halt"))
    assert origin("b/text") == "waiting, the approval that it was copied from is no longer in the catalog"


def test_a_suggestion_from_another_kind_of_element_says_so():
    prepared(notices(a="Halt"), {"a/text": "Arrêt"})
    extract(railml('<annotation id="a"><text>Halt</text></annotation><trainPart id="t" name="Halt"/>'))
    assert origin("t/name") == "suggested, it was made for another element"


def test_what_msgmerge_offers_for_a_new_text_is_a_suggestion_and_no_rejection():
    def offer(entry):
        entry.msgstr, entry.fuzzy, entry.previous_msgid = "Arrêt", True, "Halt"

    extract(prepared(document := notices(a="Kein Halt", b="Halt"), {"b/text": "Arrêt"}))
    without_notes(offer)
    extract(document)
    assert (origin("a/text"), displayed(document)) == ("suggested", ["Arrêt"])


def test_a_deletion_shows_without_notes_where_only_an_obsolete_entry_has_the_translation():
    extract(prepared(TWINS, {"a/text": "Faux"}))
    extract(later := notices(b="Halt"))
    without_notes(lambda entry: setattr(entry, "msgstr", ""))
    extract(later)
    assert (origin("b/text"), displayed(later)) == ("deleted", [])


def test_an_empty_repeat_without_notes_is_filled_while_a_live_entry_has_the_translation():
    extract(prepared(notices(a="Halt", b="Halt", c="Halt"), lambda _: "Arrêt"))
    extract(TWINS)
    without_notes(lambda entry: setattr(entry, "msgstr", ""))
    extract(TWINS)
    assert displayed(TWINS) == ["Arrêt", "Arrêt"]


def test_the_entries_that_a_text_key_is_split_into_are_one_approval_and_its_copies():
    extract(prepared(TWINS, lambda _: "Arrêt", keys="text"))
    extract(TWINS, keys="id")
    assert (origin("a/text"), origin("b/text")) == ("given", "copied")


@pytest.mark.parametrize(("repeat", "state"), [("Bienne", "given"), (None, "listed")])
def test_joined_repeats_keep_the_best_evidence(repeat, state):
    document = railml('<ocp id="o" name="Biel" code="BI"/><ocp id="p" name="Biel" code="BI"/>')
    prepared(document, {"p/name": repeat})
    Path("names.csv").write_text("code,de,fr\nBI,Biel,Bienne\n")
    extract(document, memory=["names.csv"])
    extract(document, keys="text")
    assert [origin(key) for key in entries()] == [state]


# The document's own translations.


def test_the_documents_other_translation_of_a_known_text_waits_for_a_choice():
    prepared(notices(a="Halt"), {"a/text": "Arrêt"})
    extract(with_french("Halte", "b", others='<annotation id="a"><text>Halt</text></annotation>'))
    assert origin("b/text") == "drafted, this text has several translations"


@pytest.mark.parametrize("was_there", [False, True])
def test_a_translation_in_the_document_that_msgfmt_would_refuse_is_fuzzy(was_there):
    name = '<ocp id="o" name="Biel"><additionalName name="{}" xml:lang="fr"/></ocp>'
    if was_there:
        extract(railml(name.format("Bienne")))
    extract(railml(name.format("Bienne&#10;")))
    assert translations() == {"o/name": "?Bienne\n"}
    assert origin("o/name") == "drafted, it begins or ends with a line break, unlike its source"


def test_what_an_earlier_merge_left_in_the_document_is_not_the_exporters_correction():
    extract(with_french("Faux"))
    translate({"a/text": "Arrêt"})
    extract(with_french("Faux"))
    extract(with_french("Arrêt"))
    assert displayed(with_french("Faux")) == ["Arrêt"]


def test_the_exporter_cannot_change_its_translation_back_to_one_that_a_person_has_deleted():
    extract(prepared(notices(a="Halt"), {"a/text": "Faux"}))
    translate({"a/text": ""})
    for french in ("Arrêt", "Faux"):
        extract(with_french(french, "b", others='<annotation id="a"><text>Halt</text></annotation>'))
        assert translations()["b/text"] == "Arrêt"


def test_a_rejected_translation_that_was_approved_again_may_come_from_the_document():
    for text in ("Arrêt", "?Arrêt", "Arrêt"):
        extract(prepared(notices(a="Halt"), {"a/text": text}))
    extract(notices(z="Ende"))
    extract(with_french("Arrêt", "b", others='<annotation id="a"><text>Halt</text></annotation>'))
    assert translations() == {"a/text": "Arrêt", "b/text": "Arrêt"}


def test_the_document_approves_no_deleted_translation_for_a_new_repeat():
    extract(prepared(notices(a="Halt"), {"a/text": "Faux"}))
    translate({"a/text": ""})
    extract(with_french("Faux", "b", others='<annotation id="a"><text>Halt</text></annotation>'))
    assert origin("b/text") == "drafted, a person has rejected or replaced this translation"


def test_the_document_does_not_undo_a_deletion_although_a_repeat_was_approved_since():
    extract(prepared(TWINS, {"a/text": "Arrêt"}))
    for edit in ({"b/text": ""}, {"a/text": "Arrêt"}):
        translate(edit)
        extract(TWINS)
    extract(with_french("Arrêt", "b", others='<annotation id="a"><text>Halt</text></annotation>'))
    assert translations() == {"a/text": "Arrêt", "b/text": ""}


# Lists and memories.


def remembered(document, texts):
    extract(document, "memory", languages=["fr"])
    translate(texts, folder="memory")


def test_every_listed_name_follows_its_list_and_only_a_list_overrules_one():
    document = stations(("a", "Biel", "BI"), ("b", "Genf", "GE"), ("c", "Sitten", "SI"))
    Path("names.csv").write_text("code,de,fr\nBI,Biel,Bienne\nGE,Genf,Genève\nSI,Sitten,Sierre\n", "utf-8")
    extract(document, languages=["fr"], memory=["names.csv"])
    remembered(document, {"a/name": "Biel-Bienne"})
    Path("names.csv").write_text("code,de,fr\nGE,Genf,Genève\nSI,Sitten,Sion\n", "utf-8")
    result = extract(document, memory=["names.csv", "memory"])
    assert displayed(document) == ["Bienne", "Genève", "Sion"]
    assert any("the list has changed it" in remark.message for remark in result.diagnostics)


def test_a_memory_that_has_rejected_a_persons_translation_is_named():
    remembered(notices(a="Halt"), {"a/text": "?Faux"})
    prepared(notices(a="Halt"), {"a/text": "Faux"})
    (warning,) = (remark for remark in extract(notices(a="Halt"), memory=["memory"]).diagnostics if remark.key)
    assert (warning.code, "has rejected the translation" in warning.message) == ("memory-differs", True)
    assert merge(notices(a="Halt")).languages[0].added == 1


def from_memory(document):
    """The remarks of an extract with the memory."""
    return extract(document, languages=["fr"], memory=["memory"]).diagnostics


def test_a_remembered_translation_follows_its_memory_and_says_so():
    document = notices(first="Ende", a="Halt")
    remembered(document, {"a/text": "Faux"})
    from_memory(document)
    remembered(document, {"a/text": "Arrêt"})
    assert [remark.message for remark in from_memory(document) if remark.key] == [
        '"Arrêt" for "Halt" replaces "Faux": the memory has changed it'
    ]


@pytest.mark.parametrize(
    ("edit", "reason"),
    [
        ({"a/text": "?Faux"}, "a person has rejected or replaced this translation in a memory"),
        ({"a/text": "Un", "b/text": "Deux"}, "this text has several translations in a memory"),
    ],
)
def test_a_remembered_translation_says_why_it_waits(edit, reason):
    remembered(TWINS, {"a/text": "Faux"})
    from_memory(notices(c="Halt"))
    remembered(TWINS, edit)
    assert any(reason in remark.message for remark in from_memory(notices(c="Halt")))


def test_a_memory_brings_back_no_translation_that_was_deleted_here():
    extract(prepared(notices(a="Halt"), {"a/text": "Faux"}))
    translate({"a/text": ""})
    remembered(notices(m="Halt"), {"m/text": "Arrêt"})
    from_memory(TWINS)
    remembered(notices(m="Halt"), {"m/text": "Faux"})
    from_memory(TWINS)
    assert "Faux" not in displayed(TWINS)


def test_a_memory_does_not_contradict_a_draft():
    remembered(notices(a="Halt"), {"a/text": "Arrêt"})
    prepared(notices(a="Halt"), {"a/text": "?Halte"})
    assert "memory-differs" not in codes(from_memory(notices(a="Halt")))


SHORT_FORM = railml('<annotation id="c"><text verboseness="reduced">Halt</text></annotation>')


def test_a_short_form_that_a_person_gave_may_differ_from_the_memorys_full_text():
    remembered(notices(a="Halt"), {"a/text": "Arrêt facultatif"})
    prepared(SHORT_FORM, lambda _: "Arrêt")
    assert "memory-differs" not in codes(from_memory(SHORT_FORM))


@pytest.mark.parametrize(("edit", "shown"), [("Arrêt", ["Arrêt"]), ("?Faux", [])])
def test_a_remembered_short_form_follows_the_memorys_full_text(edit, shown):
    remembered(notices(a="Halt"), {"a/text": "Faux"})
    from_memory(SHORT_FORM)
    remembered(notices(a="Halt"), {"a/text": edit})
    from_memory(SHORT_FORM)
    assert displayed(SHORT_FORM) == shown


# Objections, disputes and forms.


def test_a_deleted_suggestion_is_objected_to_on_its_repeats():
    prepared(notices(a="Halt in Brig"), {"a/text": "Arrêt à Brigue"})
    extract(notices(a="Kein Halt in Brig"))
    translate({"a/text": ""})
    extract(notices(a="Kein Halt in Brig", b="Kein Halt in Brig"))
    assert translations() == {"a/text": "", "b/text": ""}


def test_a_short_form_waits_while_its_full_text_is_disputed():
    short = '<annotation id="c"><text verboseness="reduced">Halt</text></annotation>'
    twins = "".join(f'<annotation id="{key}"><text>Halt</text></annotation>' for key in "ab")
    extract(prepared(document := railml(short + twins), {"a/text": "Faux"}))
    translate({"b/text": "Arrêt"})
    result = extract(document)
    assert translations() == {"c/text[reduced]": "?Faux", "a/text": "?Faux", "b/text": "Arrêt"}
    assert origin("a/text").startswith("disputed, a repeat has another translation now")
    assert {remark.file for remark in result.diagnostics if remark.code == "waiting"} == {str(Path("locales/fr.po"))}


def test_a_translation_that_the_catalog_has_from_a_person_is_a_copy_although_the_document_has_it_too():
    prepared(notices(a="Halt"), {"a/text": "Arrêt"})
    extract(with_french("Arrêt", "b", others='<annotation id="a"><text>Halt</text></annotation>'))
    assert origin("b/text") == "copied"


def test_a_translation_from_our_own_tmx_is_remembered():
    remembered(notices(a="Halt"), {"a/text": "Arrêt"})
    export_catalog("fr", "fr.tmx", "memory")
    extract(notices(b="Halt"), languages=["fr"], memory=["fr.tmx"])
    assert origin("b/text") == "remembered"


def test_a_copy_that_inherits_from_a_listed_name_still_follows_the_list():
    Path("names.csv").write_text("code,de,fr\nBI,Biel,Bienne\n", "utf-8")
    extract(stations(("a", "Biel", "BI")), languages=["fr"], memory=["names.csv"])
    extract(stations(("a", "Biel", "BI"), ("b", "Biel", "BI")))
    assert origin("b/name") == "copied"
    extract(stations(("b", "Biel", "BI")))
    assert origin("b/name") == "listed"


def test_a_new_repeat_of_a_text_with_two_translations_says_why_it_is_fuzzy():
    prepared(TWINS, {"a/text": "Un", "b/text": "Deux"})
    extract(notices(a="Halt", b="Halt", c="Halt"))
    assert origin("c/text") == "suggested, this text has several translations"


def test_a_memory_suggests_what_it_has_for_another_kind_of_element():
    remembered(notices(a="Halt"), {"a/text": "Arrêt"})
    from_memory(railml('<trainPart id="t" name="Halt"/>'))
    assert (translations(), origin("t/name")) == ({"t/name": "?Arrêt"}, "suggested, it was made for another element")


def test_a_text_that_left_with_two_translations_returns_for_review():
    prepared(TWINS, {"a/text": "Un", "b/text": "Deux"})
    extract(notices(z="Ende"))
    extract(notices(a="Halt"))
    assert translations() == {"a/text": "?Un"}


def test_losing_the_notes_alone_deletes_nothing():
    extract(prepared(TWINS, {"a/text": "Arrêt"}))
    extract(notices(b="Halt"))
    without_notes(lambda entry: None)
    extract(TWINS)
    assert displayed(TWINS) == ["Arrêt", "Arrêt"]
