import shlex
import sys
import tomllib
from pathlib import Path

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


def test_it_does_not_hide_a_configuration_in_pyproject():
    Path("d.xml").write_bytes(railml(BODY))
    Path("pyproject.toml").write_text("[tool.railml-i18n]\n")
    assert "pyproject.toml" in cli("init", "d.xml", status=2).err
