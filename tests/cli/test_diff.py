"""What passengers will see differently. The translations are model-written."""

import json
import shutil
from pathlib import Path
from xml.sax.saxutils import escape

import pytest
from markdown_it import MarkdownIt

from railml_i18n import diff, extract

from ..support import cli, git, notices, prepared, refusal, stations, translate


def changes(old="old", **options):
    return [
        (change.kind, change.source, change.before, change.after, change.count)
        for change in diff(old, **options).changes
    ]


def release():
    shutil.copytree("locales", "old")


def by_source(texts):
    return lambda entry: texts.get(entry.msgid)


def test_each_text_is_listed_once_with_its_count():
    old = {"Bar": "Bar 1", "Ruhe": "Calme", "Velo": "Vélo", "Lift": "Ascenseur"}
    prepared(notices(a="Bar", b="Bar", c="Ruhe", d="Velo", e="Lift", f="Offen"), by_source(old))
    release()
    extract(notices(z="Bar", y="Bar", x="Ruhe", w="Lift", v="Halt", u="Halt", t="Neu"))
    translate(by_source({"Bar": "Bar 2", "Ruhe": "?Calme", "Halt": "Arrêt", "Neu": "?Nouveau"}))
    assert changes() == [
        ("changed", "Bar", "Bar 1", "Bar 2", 2),
        ("unapproved", "Ruhe", "Calme", None, 1),
        ("new", "Halt", None, "Arrêt", 2),
        ("gone", "Velo", "Vélo", None, 1),
    ]
    assert (
        cli("diff", "old").out.splitlines()[-1]
        == "5 changes since old: 1 changed, 1 new, 1 withdrawn, 1 new and untranslated, 1 gone."
    )


@pytest.mark.parametrize(("before", "after"), [("id", "id"), ("id", "text"), ("text", "id")])
def test_renumbering_and_a_change_of_keys_are_no_change(before, after):
    names = [("Freiburg", "FRI"), ("Freiburg", "RF"), ("Brig",), ("Genf", "GE"), ("Genf", "GE")]
    document = stations(*((f"a{number}", *name) for number, name in enumerate(names)))
    prepared(document, lambda entry: entry.msgid + ("-en-Brisgau" if "RF" in entry.comment else " CFF"), keys=before)
    release()
    extract(stations(*((f"b{number}", *name) for number, name in enumerate(reversed(names)))), keys=after)
    assert changes() == []


def test_namesakes_that_swap_their_translations_have_changed():
    prepared(stations(("a", "Freiburg", "FRI"), ("b", "Freiburg", "RF")), {"a/name": "Fribourg", "b/name": "Brisgau"})
    release()
    translate({"a/name": "Brisgau", "b/name": "Fribourg"})
    assert [change[2:4] for change in changes()] == [("Fribourg", "Brisgau"), ("Brisgau", "Fribourg")]


def test_a_repeat_that_is_changed_and_those_that_wait_are_both_shown():
    document = prepared(notices(a="Halt", b="Halt", c="Halt"), {"a/text": "Arrêt"})
    extract(document)
    release()
    translate({"c/text": "Stop"})
    assert changes() == [("changed", "Halt", "Arrêt", "Stop", 1), ("unapproved", "Halt", "Arrêt", None, 2)]


def test_a_language_that_has_come_or_gone():
    document = prepared(notices(a="Halt"), {"a/text": "Arrêt"})
    release()
    prepared(document, {"a/text": "Fermata"}, "it")
    Path("locales/fr.po").unlink()
    assert [(change.language, change.kind) for change in diff("old").changes] == [("fr", "gone"), ("it", "new")]
    assert [change.language for change in diff("old", languages=["it"]).changes] == ["it"]


@pytest.fixture
def repository():
    """Two documents, of which the second came after the tag."""
    configuration = "".join(
        f'[[documents]]\ndocument = "{name}.xml"\ndirectory = "po/{name}"\n' for name in ("net", "tt")
    )
    Path("railml-i18n.toml").write_text(configuration)
    extract(stations(("a", "Brig")), "po/net", languages=["fr"])
    translate({"a/name": "Brique"}, folder="po/net")
    for command in ("init -q", "add .", "commit -qm release", "tag v1"):
        git(*command.split())
    shutil.copytree("po", "copy/po")
    translate({"a/name": "Brigue"}, folder="po/net")
    extract(notices(a="Halt"), "po/tt", languages=["fr"])
    translate({"a/text": "Arrêt"}, folder="po/tt")


@pytest.mark.parametrize(("old", "folder"), [("v1", "."), ("HEAD", "po"), ("copy", "."), ("copy/po", ".")])
def test_a_project_is_compared_with_a_revision_or_a_copy(repository, old, folder):
    listed = json.loads(cli("diff", old, "--format", "json", cwd=folder).out)["changes"]
    assert [(change["before"], change["after"]) for change in listed] == [("Brique", "Brigue"), (None, "Arrêt")]


@pytest.mark.parametrize("old", ["--output=written", "--all", "v2", "", "v1:po"])
def test_a_revision_never_becomes_an_option_and_an_unknown_one_is_refused(repository, old):
    assert refusal(diff, old, "po/net").code == "unknown-revision"


def test_a_folder_without_catalogs_is_refused():
    prepared(notices(a="Halt"), {"a/text": "Arrêt"})
    Path("old").mkdir()
    assert refusal(diff, "old").code == "no-catalog"


@pytest.mark.parametrize("text", ["<img src=x> **a** [b](c) @all #1 | \\", "`a`` ``` b`", " a\n\n# b\n/close"])
def test_a_text_stays_text_in_markdown(text):
    prepared(notices(a=escape(f"x{text}x")), {})
    release()
    translate({"a/text": text})
    tokens = MarkdownIt("commonmark").parse(cli("diff", "old", "--format", "markdown").out)
    item = [token for token in tokens if token.type == "inline"][-1].children
    shown = text.replace("\n", "\\n")
    assert [(token.type, token.content) for token in item] == [
        ("code_inline", f"x{shown}x"),
        ("text", " is "),
        ("code_inline", shown),
    ]


def test_a_change_that_a_checked_merge_would_hold_back_says_so():
    prepared(notices(a="Gleis 3", b="Gleis 5"), {"a/text": "Voie 3"})
    release()
    translate({"a/text": "Voie 4", "b/text": "Voie 5"})
    assert [change.error for change in diff("old").changes] == ["the source has 3, but the translation 4", None]
    assert cli("diff", "old").out.count("holds it back") == 1


def test_repeats_that_all_get_one_translation_are_each_counted_once():
    prepared(notices(a="Bar", b="Bar", c="Bar"), {"a/text": "Bar 1", "b/text": "?Bar 3", "c/text": "?Bar 3"})
    release()
    translate(lambda _: "Bar 2")
    assert changes() == [("changed", "Bar", "Bar 1", "Bar 2", 1), ("new", "Bar", None, "Bar 2", 2)]
