from pathlib import Path

import pytest

from ..support import cli, entries, notices, posix, railml, translate, windows

TWO = """
source-language = "German"
languages = ["fr"]
map-language = { cz = "cs" }
glossary.fr.Gleis = "voie"

[[documents]]
document = "data/a.xml"
directory = "po/a"
output = "out/a.xml"
only = ["track"]
max-length = { "track/name" = 5 }

[[documents]]
document = "data/b.xml"
directory = "po/b"
output = "out/b.xml"
languages = ["it"]
"""


@pytest.fixture(params=["railml-i18n.toml", "pyproject.toml"])
def configured(request):
    Path("data").mkdir()
    body = '<track id="t" name="Gleis"/><ocp id="o" name="Prag"><additionalName name="Praha" xml:lang="cz"/></ocp>'
    for name in "ab":
        Path(f"data/{name}.xml").write_bytes(railml(body, language=""))
    nested = "[tool.railml-i18n]" + TWO.replace("[[documents]]", "[[tool.railml-i18n.documents]]")
    Path(request.param).write_text(nested if request.param == "pyproject.toml" else TWO, "utf-8-sig")


@pytest.mark.usefixtures("configured")
def test_bare_commands_work_on_every_document_from_any_folder_below():
    assert cli("extract", cwd="data").err == ""
    assert (list(entries("fr", "po/a")), list(entries("it", "po/b"))) == (["t/name"], ["t/name", "o/name"])
    translate({"t/name": "Le quai"}, "fr", "po/a")
    findings = cli("check", status=1).out
    assert "[too-long]" in findings
    assert "[glossary]" in findings
    cli("merge")
    assert b"Le quai" in Path("out/a.xml").read_bytes()
    assert Path("out/b.xml").read_bytes() == Path("data/b.xml").read_bytes()
    assert cli("status").out.count(".po") == 2


@pytest.mark.usefixtures("configured")
def test_flags_override_and_choose():
    cli("extract", "data/a.xml", "-l", "en", "--only", "ocp")
    assert [path.name for path in Path("po").rglob("*.po")] == ["en.po"]
    assert list(entries("en", "po/a")) == ["o/name"]
    assert "several documents" in cli("merge", "-o", "x.xml", status=2).err
    Path("next.xml").write_bytes(Path("data/a.xml").read_bytes())
    assert "several documents" in cli("extract", "next.xml", status=2).err
    cli("extract", "next.xml", "-d", "po/a")
    assert list(entries("fr", "po/a")) == ["t/name"]
    assert "say where" in cli("merge", "next.xml", "-d", "po/a", status=2).err


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('\nlangauges = ["fr"]', ':2: error: unknown key "langauges"; did you mean "languages"?'),
        ('[[documents]]\ndocument = "a"\nouput = "b"', ':3: error: unknown key "ouput"; did you mean "output"?'),
        ('languages = ["cz"]', ':1: error: languages: "cz" is not a language'),
        ('[max-length]\nocp = "9"', ":1: error: max-length: expected a number"),
        ("\ndocument = ", ":2: error: not valid TOML"),
        ('documents = [{document = "a", output = "c"}, {document = "b", output = "c"}]', "its own output"),
        (
            '[[documents]]\ndocument = "a"\nglossary = "g"\n[[documents]]\ndocument = "b"',
            ":3: error: the documents that share locales need the same glossary",
        ),
    ],
)
def test_a_mistake_is_named_with_its_line(text, message):
    Path("railml-i18n.toml").write_text(text)
    assert message in cli("status", status=2).err


@pytest.mark.parametrize(
    "line",
    [
        r'document = "data\timetable.xml"',
        r'document = "C:\Users\rail\timetable.xml"',
        r'document = "\\server\railml\a.xml"',
        r'directory = "po\"',
        r'output = "build\new.xml"',
        r'schema = "xsd\schema.xsd"',
        r'memory = ["old\fr.po"]',
        r'glossary = "lists\base.csv"',
        r'command = "python tools\translate.py"',
        pytest.param(r"output = 'build\out.xml'", marks=posix),
    ],
)
def test_a_path_with_backslashes_gets_one_line_of_advice(line):
    Path("railml-i18n.toml").write_text(f'languages = ["fr"]\n{line}\n')
    (said,) = cli("status", status=2).err.splitlines()
    assert said.startswith("railml-i18n.toml:2: error")
    assert "forward slashes" in said


def test_other_escapes_and_mistakes_are_not_taken_for_paths(example):
    Path("railml-i18n.toml").write_text('document = "d\\u006fc.xml"\ncommand = """python\nrun.py \'\\t\'"""\n')
    cli("check")
    Path("railml-i18n.toml").write_text('model = "a \\"b\\"" c\n')
    assert "slash" not in cli("status", status=2).err


@windows
def test_windows_takes_backslashes_in_single_quotes():
    Path("data").mkdir()
    Path("data/timetable.xml").write_bytes(notices(a="Eins"))
    Path("railml-i18n.toml").write_text(r"document = 'data\timetable.xml'")
    cli("extract", "-l", "fr")
    assert list(entries()) == ["a/text"]
