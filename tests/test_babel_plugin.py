from pathlib import Path

from railml_i18n import extract, merge

from .support import EXAMPLE, entries, notices, run, translate, translations


def test_pybabel_gives_the_same_entries_and_its_catalog_merges():
    Path("data").mkdir()
    Path("data/doc.xml").write_bytes(EXAMPLE.read_bytes().replace(b"Gleis 3", b"Gleis {a} 100%s"))
    Path("babel.cfg").write_text("[railml: **.xml]\nexclude = signalGroup, */description\n")
    run("pybabel", "extract", "-F", "babel.cfg", "-o", "messages.pot", "data")
    run("pybabel", "init", "-i", "messages.pot", "-d", "locales", "-l", "de_CH")
    extract("data/doc.xml", "own", languages=["de-CH"], exclude=["signalGroup", "*/description"])
    theirs = {"language": "messages", "folder": "locales/de_CH/LC_MESSAGES"}
    assert {key: entry.msgid for key, entry in entries(**theirs).items()} == {
        key: entry.msgid for key, entry in entries("de-CH", "own").items()
    }

    translate({"ocp4/name": "Brig-Glis"}, **theirs)
    assert b'name="Brig-Glis" xml:lang="de-CH"' in merge("data/doc.xml", strict=True).data
    extract(EXAMPLE.read_bytes().replace(b'"ocp4"', b'"ocp9"'))
    assert translations(**theirs)["ocp9/name"] == "Brig-Glis"


def test_a_broken_document_stops_pybabel_with_a_message():
    Path("doc.xml").write_text("<railml>\n<a></railml>")
    Path("babel.cfg").write_text("[railml: **.xml]\n")
    assert "doc.xml:2: error" in run("pybabel", "extract", "-F", "babel.cfg", "-o", "x.pot", ".", status=2).err


def test_without_default_keywords_pybabel_is_told_which_one_to_add():
    Path("doc.xml").write_bytes(notices(a="Eins"))
    Path("babel.cfg").write_text("[railml: **.xml]\n")
    command = ["pybabel", "-q", "extract", "-F", "babel.cfg", "--no-default-keywords", "-k", "_", "-o", "fr.po", "."]
    assert "add -k pgettext:1c,2" in run(*command, status=2).err
    run(*command, "-k", "pgettext:1c,2")
    assert list(entries(folder=".")) == ["a/text"]
