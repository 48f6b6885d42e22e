"""`show`, `correct` and `reject`."""

import json
from pathlib import Path

import pytest

from railml_i18n import Project, correct, extract, merge, reject

from ..sharing.railway import (
    BIKE,
    FRENCH,
    LIFT,
    QUIET,
    configure,
    in_railml_3,
    live,
    shown,
    start,
    station,
    type_in,
    write,
)
from ..support import (
    check_with_gettext,
    cli,
    codes,
    displayed,
    notices,
    prepared,
    railml,
    refusal,
    snapshot,
    stations,
    translate,
)

WRONG = "L'ascenseur marche"
layouts = pytest.mark.parametrize("keys", ["id", "text", None])


def wrong_everywhere(keys, top=""):
    project = start(top, keys=keys, regio=[LIFT, BIKE, LIFT], fern=[QUIET, LIFT])
    for folder in ("locales/regio", "locales/fern") if keys else ["locales"]:
        type_in(FRENCH | {LIFT: WRONG}, folder)
    project.extract()
    return project


@layouts
@pytest.mark.parametrize("typed", [LIFT, WRONG])
def test_a_correction_reaches_every_use_and_a_text_that_returns(keys, typed):
    project = wrong_everywhere(keys)
    write(fern=[QUIET])
    project.extract()
    result = project.correct(typed, FRENCH[LIFT], "fr")
    assert result.ok and {own.before for own in result.catalogs} == {(WRONG,)}
    assert not project.extract(check=True).changed and project.merge(strict=True).ok
    write(fern=[LIFT])
    project.extract()
    assert (shown("regio"), shown("fern")) == ([FRENCH[LIFT], FRENCH[BIKE], FRENCH[LIFT]], [FRENCH[LIFT]])


@layouts
def test_a_second_run_and_a_dry_run_write_nothing(keys):
    project, new = wrong_everywhere(keys), FRENCH[LIFT]
    for act in (
        lambda **how: project.reject(WRONG, "fr", **how),
        lambda **how: project.correct(WRONG, new, "fr", **how),
    ):
        before = snapshot()
        assert act(dry_run=True).changed and snapshot() == before
        assert act().changed
        after = snapshot()
        assert not act().changed and snapshot() == after != before


@layouts
def test_a_rejection_holds_until_a_person_takes_it_back(keys):
    project = wrong_everywhere(keys)
    project.reject(LIFT, "fr")
    project.extract(), project.suggest()
    assert project.merge(strict=True).ok and shown("fern") == [FRENCH[QUIET]]
    entry = next(own for own in live("locales/fern" if keys else "locales") if own.msgid == LIFT)
    assert (entry.msgstr, entry.fuzzy, entry.tcomment) == ("", False, f"Rejected: {WRONG}")
    project.correct(LIFT, WRONG, "fr")
    assert project.merge(strict=True).ok and shown("regio") == [WRONG, FRENCH[BIKE], WRONG]


def test_to_reject_one_wording_leaves_another_alone():
    project = wrong_everywhere("id")
    type_in(FRENCH, "locales/fern")
    project.reject(WRONG, "fr")
    assert (shown("regio"), shown("fern")) == ([FRENCH[BIKE]], [FRENCH[QUIET], FRENCH[LIFT]])


def test_a_named_folder_alone_is_changed():
    wrong_everywhere("id").correct(WRONG, FRENCH[LIFT], "fr", "locales/fern")
    assert WRONG in shown("regio") and WRONG not in shown("fern")


def test_a_key_that_repeats_across_folders_is_refused_with_keys_that_work():
    project = wrong_everywhere("id")
    message = refusal(project.reject, "a1/text", "fr").message
    key = next(part.split()[-1] for part in message.split(" (Notice") if "@" in part.split()[-1])
    assert project.reject(key, "fr").source == BIKE


@pytest.mark.parametrize("keys", ["text", None])
def test_the_id_of_an_element_names_its_text_under_any_keys(keys):
    project = start(keys=keys, regio=[LIFT, BIKE], fern=[LIFT])
    assert project.correct("a1/text", FRENCH[BIKE], "fr").source == BIKE


@pytest.mark.parametrize("codes_of", [("FRI", "RF"), ("", "")])
def test_namesakes_are_corrected_one_at_a_time(codes_of):
    document = railml("".join(station("Freiburg", code, key=f"o{n}") for n, code in enumerate(codes_of)))
    extract(document, languages=["fr"])
    assert refusal(correct, "Freiburg", "Fribourg", "fr").code == "ambiguous"
    correct("o1/name", "Fribourg-en-Brisgau", "fr")
    assert displayed(document) == ["Fribourg-en-Brisgau"]


def test_a_short_form_follows_unless_a_person_has_worded_it():
    short = '<additionalName name="Sitten" type="{}"/>'
    document = railml(f'<ocp id="o" name="Sitten">{short.format("trafficName")}{short.format("localName")}</ocp>')
    texts = {"o/name": "Sierre", "o/additionalName[localName]/name": "Sion VS"}
    extract(prepared(document, texts))
    correct("Sierre", "Sion", "fr")
    assert sorted(displayed(document)) == ["Sion", "Sion", "Sion VS"]


def test_a_text_without_a_stated_language_is_the_same_text():
    unstated = railml(f'<annotation id="x"><text>{LIFT}</text></annotation>', language="")
    start(keys="id", regio=[LIFT], fern=unstated).correct(LIFT, FRENCH[LIFT], "fr")
    assert shown("regio") == shown("fern") == [FRENCH[LIFT]]


@pytest.mark.parametrize(
    ("typed", "new", "said"),
    [
        ("ascenseur", "x", f'these come near: a/text (Notice "{LIFT}", translated as "{WRONG}")'),
        ("Der Lift ist außer Betreib", "x", "these come near: a/text"),
        ("Schlafwagen", "x", "run extract first"),
        (LIFT, " ", "use reject()"),
        (LIFT, "a\x01", "U+0001"),
    ],
)
def test_what_cannot_be_done_changes_nothing(typed, new, said):
    prepared(notices(a=LIFT), {"a/text": WRONG})
    assert said in refusal(correct, typed, new, "fr").message


def test_gettext_takes_a_correction_with_a_stray_line_break():
    prepared(notices(a=LIFT), {"a/text": WRONG})
    assert correct(WRONG, "En panne\n", "fr").translation == "En panne"
    check_with_gettext()


def test_a_correction_is_held_to_the_limit_of_each_document():
    project = start(own={"fern": 'max-length."annotation/text" = 20'}, regio=[LIFT], fern=[LIFT])
    result = project.correct(LIFT, FRENCH[LIFT], "fr")
    assert (result.ok, codes(result.diagnostics)) == (False, ["too-long"])


def test_a_correction_that_waits_for_its_first_line_says_so():
    project = start(tt=railml(f'<annotation id="a"><text>{LIFT}</text><text>{BIKE}</text></annotation>'))
    assert codes(project.correct(BIKE, FRENCH[BIKE], "fr").diagnostics) == ["held-back"]


@layouts
def test_the_documents_own_translation_is_corrected_or_pruned(keys):
    own = {
        name: railml(station("Sitten", "SIO", french)) for name, french in {"regio": "Sierre", "fern": "Sillon"}.items()
    }
    project = start(keys=keys, **own)
    for wording in ("Sierre", "Sillon"):
        assert "prune" in project.reject(wording, "fr").diagnostics[-1].message
    assert shown("regio", prune=True) == shown("fern", prune=True) == []
    project.correct("Sitten", "Sion", "fr")
    project.extract()
    assert project.merge(strict=True).ok and shown("regio") == shown("fern") == ["Sion"]


def test_a_refused_merge_names_what_its_outputs_should_no_longer_have():
    project = wrong_everywhere(None)
    project.merge()
    project.correct(WRONG, FRENCH[LIFT], "fr")
    type_in({QUIET: "?" + FRENCH[QUIET]})
    withdrawn = [own for own in project.merge(strict=True).diagnostics if own.code == "withdrawn"]
    assert sorted((Path(own.file).name, own.message.split('"')[1]) for own in withdrawn) == [
        ("fern.xml", FRENCH[QUIET]),
        ("fern.xml", WRONG),
        ("regio.xml", WRONG),
    ]


def test_a_rejected_text_in_the_document_still_stops_a_strict_merge():
    document = merge(prepared(notices(a=LIFT), {"a/text": WRONG})).data
    reject(WRONG, "fr")
    assert not merge(document, strict=True).ok and WRONG.encode() not in merge(document, strict=True, prune=True).data


@pytest.mark.parametrize("typed", ["WEISSENBURG", "lodz", "Zuerich", "zurich", "l'île", "مرحبا"])
def test_show_finds_a_text_however_it_is_typed(typed):
    names = ["Weißenburg", "Łódź", "Zürich", "L’Île", "مَرْحَبًا"]
    project = start(tt=stations(*((f"o{n}", name) for n, name in enumerate(names))))
    assert len(project.show(typed).texts) == 1


def test_show_finds_all_languages_by_one_and_says_where_the_text_is_used():
    trains = "".join(f'<trainPart id="t{n}" trainNumber="70{n}"><annotationRef ref="a"/></trainPart>' for n in range(9))
    write(tt=railml(f'<annotation id="a"><text>{LIFT}</text></annotation>{trains}'))
    configure("tt").extract(languages=["fr", "it"])
    Path("railml-i18n.toml").write_text(Path("railml-i18n.toml").read_text().replace('"fr"', '"fr", "it"'))
    type_in(FRENCH)
    texts = json.loads(cli("show", "hors service", "--format", "json").out)["texts"]
    assert [(own["language"], own["state"], len(own["trains"])) for own in texts] == [
        ("fr", "shown", 9),
        ("it", "untranslated", 9),
    ]
    said = cli("show", "a/text", "-l", "it").out
    assert "on 9 trains: 700, 701" in said and "it: untranslated" in said and "fr:" not in said


def test_show_puts_the_whole_text_first_and_knows_of_one_that_has_left():
    project = start(tt=["Ersatzbus ab Brig", "Brig", BIKE])
    assert [own.source for own in project.show("brig").texts] == ["Brig", "Ersatzbus ab Brig"]
    type_in(FRENCH)
    write(tt=["Brig"])
    project.extract()
    result = project.show("Velos")
    assert (result.ok, codes(result.diagnostics)) == (False, ["departed"])


def test_show_works_on_catalogs_alone():
    prepared(notices(a=LIFT, b=BIKE), {"a/text": WRONG})
    assert f'fr: shown "{WRONG}"' in cli("show", "lift").out


def test_a_correction_names_what_it_has_not_reached():
    project = start(keys="id", regio=[LIFT, BIKE], fern=[QUIET])
    type_in({LIFT: WRONG, BIKE: WRONG}, "locales/regio")
    write(fern=[QUIET, LIFT])
    assert codes(project.correct(LIFT, FRENCH[LIFT], "fr").diagnostics) == ["other-text", "not-extracted"]


@layouts
def test_a_station_in_both_versions_of_railml_is_one_text(keys):
    project = start(keys=keys, regio=railml(station("Genf", "GE")), fern=in_railml_3(("Genf", "GE")))
    project.correct("Genf", "Genova", "fr"), project.merge()
    assert project.correct("Genova", "Genève", "fr").diagnostics == ()
    assert [own.count for own in project.show("Genf").texts] == [own.count for own in project.diff().changes] == [2]


def test_show_says_where_an_edition_falls_back():
    project = start(tt=[LIFT])
    type_in(FRENCH), project.extract(languages=["fr-CH"])
    assert project.show(LIFT, languages=["fr", "fr-CH"]).texts[1].reason.endswith("an edition may fall back on fr")


@layouts
def test_a_displayed_wording_is_not_taken_for_the_draft_of_a_reworded_text(keys):
    project = start(keys=keys, regio=[LIFT], fern=[BIKE])
    project.correct(LIFT, WRONG, "fr")
    write(regio=["Der Lift ist wieder in Betrieb"]), project.extract()
    message = refusal(project.correct, WRONG, FRENCH[LIFT], "fr").message
    assert LIFT in message and "wieder in Betrieb" in message
    assert codes(project.correct(LIFT, FRENCH[LIFT], "fr").diagnostics) == ["departed", "other-text"]
    assert shown("regio") == []


def test_a_rejection_can_be_tied_to_one_translation_of_one_text():
    project = start(keys="id", regio=[LIFT, BIKE], fern=[LIFT])
    type_in({LIFT: FRENCH[BIKE], BIKE: FRENCH[BIKE]}, "locales/regio"), type_in(FRENCH, "locales/fern")
    cli("reject", LIFT, "-l", "fr", "--translation", FRENCH[BIKE])
    assert (shown("regio"), shown("fern")) == ([FRENCH[BIKE]], [FRENCH[LIFT]])
    project.correct(LIFT, "En panne", "fr")
    assert not project.reject(LIFT, "fr", translation=FRENCH[BIKE]).changed


def test_what_an_edition_falls_back_on_is_told_by_every_command():
    write(tt=[LIFT])
    Path("railml-i18n.toml").write_text(
        'document = "tt.xml"\noutput = "{language}.xml"\nlanguages = ["fr-CH"]\neditions = ["fr-CH"]\n'
    )
    project = Project.load()
    project.extract(languages=["fr", "fr-CH"]), type_in({LIFT: WRONG}), project.merge()
    assert WRONG in Path("fr-CH.xml").read_text("utf-8") and project.diff().changes == ()
    assert [(text.language, text.translation) for text in project.show(LIFT).texts] == [("fr", WRONG), ("fr-CH", None)]
    assert [coverage.language for coverage in project.status().languages] == ["fr-CH"]
    assert codes(project.reject(LIFT, "fr-CH").diagnostics) == ["fallback"]


def test_a_correction_says_what_will_keep_it_from_the_release():
    project = start(tt=railml('<ocp id="o" name="Genf"/><trainPart id="t" name="Genf"/>'))
    assert codes(project.correct("o/name", "Genève", "fr").diagnostics) == ["namesake"]
    project.extract(languages=["it"])
    assert "not-selected" in codes(project.correct("o/name", "Ginevra", "it").diagnostics)


def test_accept_takes_the_key_that_show_prints():
    project = start("checked = true", keys="id", tt=["Gleis 3", "Gleis 3"])
    project.correct("Gleis 3", "Voie 4", "fr")
    project.accept("numbers", project.show("Gleis").texts[0].key, "fr")
    assert shown("tt") == ["Voie 4", "Voie 4"]


def test_accept_asks_which_of_a_texts_translations_is_meant():
    project = start("checked = true", keys="id", tt=["Gleis 3", "Gleis 3"])
    first, second = (entry.msgctxt for entry in live("locales/tt"))
    translate({first: "Voie 4", second: "Voie 5"}, folder="locales/tt")
    error = refusal(project.accept, "numbers", project.show("Gleis").texts[0].key, "fr")
    assert (error.code, error.message.endswith(f"{first}, {second}")) == ("ambiguous", True)
    assert project.accept("numbers", second, "fr").translation == "Voie 5"


def test_show_takes_a_language_that_only_one_folder_has():
    project = start(keys="id", own={"fern": 'languages = ["it"]'}, regio=[LIFT], fern=[LIFT])
    assert [text.documents for text in project.show(LIFT, languages=["it"]).texts] == [("fern.xml",)]


def test_a_train_is_known_by_its_number_where_its_parts_have_none():
    part = '<trainPart id="p"><annotationRef ref="a"/></trainPart>'
    train = '<train id="t" trainNumber="708"><trainPartSequence><trainPartRef ref="p"/></trainPartSequence></train>'
    project = start(tt=railml(f'<annotation id="a"><text>{LIFT}</text></annotation>{part}{train}'))
    assert project.show(LIFT).texts[0].trains == ("708",)


def test_a_document_that_merge_refuses_is_named_by_show_and_status():
    project = start(tt=railml('<ocp id="o" name="Sitten"/>', namespace="2009"))
    assert codes(project.show("Sitten").diagnostics) == codes(project.status().diagnostics) == ["railml-2.0"]


@pytest.mark.parametrize("language", [None, ["fr"]])
def test_a_language_of_the_wrong_type_is_refused(language):
    assert refusal(start(tt=[LIFT]).reject, LIFT, language).code == "bad-tag"


def test_no_output_replaces_the_configuration():
    assert "configuration" in refusal(start(tt=[LIFT]).report, output="railml-i18n.toml").message
