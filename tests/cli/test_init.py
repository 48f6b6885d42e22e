import shlex
import sys
import tomllib
from pathlib import Path

import openpyxl
import pytest
from rich.cells import cell_len

from railml_i18n.languages.answers import languages_in

from ..support import cli, railml, run, snapshot, translate

BODY = '<signal id="s" name="Hs.1" xml:lang="cz"/>' + "".join(
    f'<trainPart id="t{n}" name="Nachtzug"/>' for n in range(5)
)
# Windows allows no double quote in a name.
NAME = "my 'export'.xml" if sys.platform == "win32" else 'my "export".xml'


def configuration():
    return tomllib.loads(Path("railml-i18n.toml").read_text("utf-8"))


def test_init_shows_the_document_and_makes_bare_commands_work():
    Path(NAME).write_bytes(railml(BODY))
    before = snapshot()
    shown = cli("init", NAME, "--dry-run")
    assert snapshot() == before
    assert ["trainPart/name", "5", "1", "0", "Nachtzug"] in map(str.split, shown.out.splitlines())
    assert '# map-language."cz" = "cs"' in shown.out
    cli("init", NAME, "-l", "French")
    assert [configuration()[key] for key in ("languages", "keys", "skip-codes", "checked")] == [
        ["fr"],
        "text",
        True,
        True,
    ]
    cli("extract")
    translate(lambda entry: "Train de nuit")
    cli("merge")
    assert Path(configuration()["output"]).read_text("utf-8").count("Train de nuit") == 5


def test_it_asks_on_a_terminal_and_nowhere_else():
    Path("d.xml").write_bytes(railml(BODY, language=None))
    assert "fill in languages and source-language" in cli("init", "d.xml", input=b"de\nfr\n").out
    assert "source-language" not in configuration()
    Path("railml-i18n.toml").unlink()
    asked = run(
        "script", "-qec", shlex.join(["railml-i18n", "init", "d.xml"]), "/dev/null", input=b"xx\nGerman\nfr, it\n"
    )
    assert '"xx" is not a language' in asked.out
    assert (configuration()["source-language"], configuration()["languages"]) == ("de", ["fr", "it"])


@pytest.mark.parametrize(("answer", "is_shared"), [(b"\n", True), (b"n\n", False)])
def test_on_a_terminal_it_offers_one_folder_as_the_default(answer, is_shared):
    for name in ("a.xml", "b.xml"):
        Path(name).write_bytes(railml(BODY))
    run("script", "-qec", "railml-i18n init a.xml b.xml -l fr", "/dev/null", input=answer)
    cli("extract")
    assert Path("locales/fr.po").exists() == is_shared


def test_it_does_not_hide_a_configuration_in_pyproject():
    Path("d.xml").write_bytes(railml(BODY))
    Path("pyproject.toml").write_text("[tool.railml-i18n]\n")
    assert "pyproject.toml" in cli("init", "d.xml", status=2).err


@pytest.mark.parametrize(
    ("answer", "tags"),
    [
        ("French and Italian", ["fr", "it"]),
        ("French, Italian, and English.", ["fr", "it", "en"]),
        ("fr and it", ["fr", "it"]),
        ("Französisch und Italienisch", ["fr", "it"]),
        ("français et italien", ["fr", "it"]),
        ("francese e italiano", ["fr", "it"]),
        ("fi et lv", ["fi", "et", "lv"]),
        ("fr en it", ["fr", "en", "it"]),
        ("Swiss German & Upper Sorbian", ["gsw", "hsb"]),
        ("French (Switzerland) de_CH.UTF-8/it", ["fr-CH", "de-CH", "it"]),
        ("and", ["and"]),
        ("", []),
    ],
)
def test_a_list_of_languages_as_people_write_it(answer, tags):
    assert languages_in(answer) == tags


def test_it_names_the_languages_before_it_writes():
    Path("d.xml").write_bytes(railml(BODY, language=None))
    answers = b"German and French\nGerman\nFrench and Italian\n"
    asked = run("script", "-qec", "railml-i18n init d.xml", "/dev/null", input=answers).out
    assert "That is German (de), French (fr). Please name only one." in asked
    assert asked.index("Translating into: French (fr), Italian (it)") < asked.index("railml-i18n.toml: written")
    assert (configuration()["source-language"], configuration()["languages"]) == ("de", ["fr", "it"])


def test_the_table_fits_80_columns():
    long_field = (
        f'<ocp id="o" name="{"東京" * 40}"><additionalName type="{"other:long" * 5}" name="{"Wort " * 30}"/></ocp>'
    )
    Path("d.xml").write_bytes(railml(long_field))
    table = cli("init", "d.xml", "--dry-run").out.partition("\n\n")[0].splitlines()
    assert len(table) == 3
    assert max(map(cell_len, table)) <= 80


def test_export_takes_the_configured_languages_where_the_format_holds_them():
    Path("d.xml").write_bytes(railml(BODY))
    cli("init", "d.xml", "-l", "French and Italian")
    cli("extract")
    cli("export", "-o", "all.xlsx")
    assert {"fr", "it"} < {cell.value for cell in openpyxl.load_workbook("all.xlsx").active[1]}
    assert "name one language, such as -l fr" in cli("export", "-o", "all.csv", status=2).err
    Path("railml-i18n.toml").write_text('languages = ["it"]')
    cli("export", "-o", "only.csv")
    assert "Export: it" in Path("only.csv").read_text("utf-8")


def test_many_documents_get_one_line_for_their_language_and_the_hint_of_a_pattern():
    names = [f"region{number}.xml" for number in range(3)]
    for name in names:
        Path(name).write_bytes(railml('<ocp id="a" name="Sitten"/>', language=""))
    assert "'*.xml'" in cli("init", *names, "-l", "fr", "--shared", "--source-language", "de").out
    assert configuration()["source-language"] == "de"
    assert Path("railml-i18n.toml").read_text("utf-8").count("source-language") == 1
