import json
import os
import subprocess
import sys
from pathlib import Path

import pytest

import railml_i18n

from ..support import ROOT, cli, notices, prepared, run, snapshot, tool, translate


def test_the_example_is_current_complete_and_clean():
    for command in (["extract", "--check"], ["check", "--strict"], ["status", "--min-percent", "100"]):
        said = cli(*command, cwd=ROOT / "examples").err.splitlines()
        assert [line for line in said if not line.endswith("[no-detector]")] == []


def test_standard_input_and_output_carry_only_the_document(example):
    done = cli("merge", "-", "-o", "-", input=Path(example).read_bytes())
    assert done.stdout == railml_i18n.merge(example).data
    assert "held back" in done.err


@pytest.mark.parametrize(
    "command",
    [
        ["merge", "doc.xml", "-o", "out.xml", "--strict"],
        ["extract", "doc.xml", "--check", "--only", "ocp"],
        ["status", "--min-percent", "96"],
        ["check", "--strict"],
        ["check", "--max-length", "ocp/name=5"],
        ["normalize", "doc.xml", "--check", "--map-language", "it=rm"],
    ],
)
def test_a_failed_check_exits_1_and_writes_nothing(example, command):
    translate({"ocp3/name": "?Sierre", "ocp4/name": "Brigue "})
    before = snapshot()
    cli("check")
    cli(*command, status=1)
    assert snapshot() == before


@pytest.mark.parametrize(
    ("command", "message"),
    [
        (["extract", "absent.xml"], "absent.xml: error: cannot read"),
        (["extract", "locales"], "locales: error: cannot read"),
        (["extract", "locales/fr.po"], "locales/fr.po:1: error: not well-formed XML"),
        (["extract", "doc.xml", "-l", "cz"], 'did you mean "cs"'),
        (["extract", "doc.xml", "-d", "doc.xml"], "doc.xml: error: cannot"),
        (["extract", "doc.xml", "--map-language", "cz"], "FROM=TO"),
        (["extract"], "name the railML document"),
        (["merge", "doc.xml"], "-o OUT, --in-place or --dry-run"),
        (["merge", "doc.xml", "-o", "x", "--in-place"], "exclude each other"),
        (["merge", "doc.xml", "-o", "x", "-l", "pl"], "extract -l pl"),
        (["merge", "doc.xml", "-o", "doc.xml/out.xml"], "out.xml: error: cannot write"),
        (["merge", "-", "--in-place"], "needs the path"),
        (["status", "-d", "absent"], "run extract first"),
        (["export", "-l", "fr", "-o", "fr.doc"], "FILE.xlsx"),
        (["import", "doc.xml"], "format of this file is unknown"),
        (["merge", "doc.xml", "-o", "locales/fr.po"], "the name of a catalog"),
        (["report", "doc.xml", "-o", "doc.xml"], "the name of the document"),
        (["export", "-l", "fr", "-l", "it", "-o", "x.csv"], "one language"),
        (["tag", "xx"], "not a language"),
    ],
)
def test_bad_usage_or_input_exits_2_with_the_cause(example, command, message):
    before = snapshot()
    assert message in cli(*command, status=2, input=b"").err
    assert snapshot() == before


def test_an_export_never_replaces_the_configured_document(example):
    Path("railml-i18n.toml").write_text('document = "doc.xml"\n')
    before = snapshot()
    assert "the name of the document" in cli("export", "-l", "fr", "-o", "doc.xml", "--format", "xlf", status=2).err
    assert snapshot() == before


def test_json(example):
    translate({"tr1/name": "Voie 4", "ocp3/name": ""})
    assert json.loads(cli("status", "-l", "fr", "--format", "json").out)["languages"] == [
        {"language": "fr", "catalog": str(Path("locales/fr.po")), "translated": 19, "fuzzy": 0, "missing": 1}
        | {"words_left": 1, "held_back": 0, "total": 20, "percent": 95.0}
    ]
    result = json.loads(cli("check", example, "--format", "json", status=1).out)
    assert (result["errors"], result["warnings"]) == (1, 0)
    assert result["findings"][0].keys() == {"file", "line", "key", "code", "severity", "message"}


def test_tag_prints_a_line_for_each_spelling():
    lines = run(sys.executable, "-m", "railml_i18n", "tag", "ger", "sr@latin").out.splitlines()
    assert [line.split("\t")[:2] for line in lines] == [["de", "German"], ["sr-Latn", "Serbian (Latin)"]]


def test_text_cannot_steer_the_terminal_and_ascii_consoles_work():
    prepared(notices(a="Zürich 3\u009b2J\u202e"), {"a/text": "東 4\x1b[2J\n"})
    plain = {"LANG": "C", "LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    for environment in ({}, plain):
        assert cli("check", status=1, env=environment).out.replace("\n", "").isprintable()
    translate({"a/text": "東"})
    Path("Zürich.xml").write_bytes(notices(a="Zürich 3\u009b2J\u202e"))
    assert "#" * 20 in cli("status", env=plain).out
    assert "東" in cli("merge", "Zürich.xml", "--dry-run", env=plain).out


@pytest.mark.parametrize("arguments", [["merge", "doc.xml", "-o", "-"], ["merge", "doc.xml", "--dry-run"], ["status"]])
def test_a_closed_pipe_ends_quietly(example, arguments):
    reader, writer = os.pipe()
    os.close(reader)
    done = subprocess.run([tool("railml-i18n"), *arguments], stdout=writer, stderr=subprocess.PIPE, check=False)
    os.close(writer)
    assert (done.returncode, done.stderr) == (141, b"")


def test_a_terminal_gets_the_same_figures_in_color(example):
    drawn = run("script", "-qec", "env -u NO_COLOR railml-i18n status", os.devnull, env={"TERM": "xterm"}).out
    assert "\x1b[32m█" in drawn
    assert drawn.count("100%") == 3


def test_long_lists_of_warnings_are_cut_unless_asked_for():
    Path("doc.xml").write_bytes(prepared(notices(**{f"n{n}": f"Text {n}" for n in range(15)}), lambda entry: "?x"))
    assert "5 more of this kind" in cli("merge", "doc.xml", "--dry-run").err
    assert cli("merge", "doc.xml", "--dry-run", "-v").err.count("[fuzzy]") == 15


def test_shell_completion(example):
    script = 'eval "$(railml-i18n completion bash)"; COMP_WORDS=(railml-i18n merge -l f); COMP_CWORD=3; '
    assert run("bash", "-c", script + '_railml_i18n_completion railml-i18n; echo "${COMPREPLY[@]}"').out == "fr\n"


def test_the_round_trip_imports_nothing_heavy_and_opens_no_socket(example):
    script = """
import sys, railml_i18n
sys.addaudithook(lambda event, _: event.startswith("socket.") and sys.exit(event))
railml_i18n.extract("doc.xml"), railml_i18n.merge("doc.xml")
print(*sorted({"babel", "langcodes", "rapidfuzz", "rich", "xlsxwriter", "xmlschema", "railml_i18n"} & set(sys.modules)))
"""
    assert run(sys.executable, "-c", script).out == "railml_i18n\n"


def test_every_public_name_exists_and_is_documented():
    manual = (ROOT / "docs" / "api.md").read_text("utf-8")
    for name in railml_i18n.__all__:
        assert getattr(railml_i18n, name).__name__ == name
        assert f"`{name}" in manual
