"""Input that is far beyond what a railway has, and catalogs that live for years."""

import random
from pathlib import Path

import pytest

from railml_i18n import Project, check, extract, merge

from .support import catalog, codes, displayed, notices, prepared, railml, refusal, translate


def test_merge_refuses_a_translation_that_it_could_not_read_back():
    document = prepared(notices(a="Halt"), {"a/text": "x" * 1_000_000})
    assert extract(merge(document).data).texts == 1
    translate({"a/text": "x" * 1_000_001})
    error = refusal(merge, document)
    assert (error.code, Path(error.file).name, error.line > 1) == ("limit", "fr.po", True)
    assert "too-long" in codes(check().findings)


def test_a_tag_with_two_of_the_longest_translations_is_read_back():
    in_ascii = b'<?xml version="1.0" encoding="US-ASCII"?>'  # Then each character becomes a reference of 9 bytes.
    station = in_ascii + railml('<ocp id="a" name="Sitten" description="Hauptort"/>')
    longest = "\U00020bb7" * 1_000_000
    merged = merge(prepared(station, {"a/name": longest, "a/description": longest})).data
    assert merged.count(b"&#") == 2_000_000 and extract(merged).texts == 2


@pytest.mark.parametrize(
    "value",
    ["[" * 5000 + "]" * 5000, "{a=" * 5000 + "1" + "}" * 5000, "{" + "a." * 3000 + "a=1}", "9" * 5000],
    ids=["lists", "tables", "keys", "digits"],
)
def test_deep_or_huge_toml_gets_a_message(value):
    Path("railml-i18n.toml").write_text(f'document = "a.xml"\nonly = {value}\n')
    error = refusal(Project.load, "railml-i18n.toml")
    assert (error.code, error.line) == ("config", 2)


@pytest.mark.parametrize("epoch", ["9" * 12, "9" * 5000], ids=["far", "huge"])
def test_a_source_date_epoch_that_is_no_date_gets_a_message(epoch, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", epoch)
    assert "SOURCE_DATE_EPOCH" in refusal(extract, notices(a="Halt"), languages=["fr"]).message


def test_years_of_renumbering_leave_few_obsolete_entries_and_every_objection():
    chance = random.Random(1)
    for week in range(40):
        document = notices(**{f"w{week}n{number}": "Halt" for number in range(chance.choice([1, 3, 6]))})
        extract(document, languages=["fr"])
        settled = Path("locales/fr.po").read_bytes()
        extract(document)
        assert Path("locales/fr.po").read_bytes() == settled
        translate(lambda _, week=week: f"Arrêt {week}")
    extract(document)
    assert len(catalog().obsolete_entries()) <= 5
    for week in (0, 17, 38):
        Path("old").mkdir(exist_ok=True)
        extract(notices(a="Halt"), "old", languages=["fr"])
        translate({"a/text": f"Arrêt {week}"}, folder="old")
        # Of a translation that nobody has objected to, extract would say that the memory differs.
        assert "memory-differs" not in codes(extract(document, memory=["old"]).diagnostics)
    translate({"a/text": "Arrêt nouveau"}, folder="old")
    assert "memory-differs" in codes(extract(document, memory=["old"]).diagnostics)
    assert set(displayed(document)) == {"Arrêt 39"}


def test_an_obsolete_entry_with_a_translation_or_comment_of_its_own_stays():
    keys = [f"a{number}" for number in range(12)]
    extract(notices(**dict.fromkeys(keys, "Halt")), languages=["fr"])
    translate(
        lambda entry: "Stop" if entry.msgctxt == "a10/text" else "Arrêt", comments={"a11/text": "Checked on site"}
    )
    extract(notices(a0="Halt"))
    obsolete = catalog().obsolete_entries()
    assert [entry.msgstr for entry in obsolete] == ["Arrêt", "Arrêt", "Arrêt", "Stop", "Arrêt"]
    assert "Checked on site" in obsolete[-1].tcomment
