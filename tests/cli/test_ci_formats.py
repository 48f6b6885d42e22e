"""Findings for GitHub and GitLab. Neither service is run, so the tests hold the output to their documented forms."""

import json
from pathlib import Path

import pytest

from railml_i18n import extract

from ..support import cli, notices, prepared, railml, stations, translate


def with_findings(folder, **texts):
    extract(notices(**texts), folder, languages=["fr"])
    translate({"a/text": "Voie 4", "b/text": "Wagen\n::error::100%0A hier"}, folder=folder)


def test_github_gets_errors_first_on_their_lines_and_a_text_stays_data():
    with_findings("a,b", b="Wagen 100 0a", a="Gleis 3")
    Path("railml-i18n.toml").write_text('directory = "a,b"\n[glossary.fr]\nWagen = "100%\\n::error::x"\n')
    done = cli(
        "check",
        "--format",
        "github",
        "--exclude",
        "ocp",
        status=1,
        cwd="a,b",
        env={"GITHUB_WORKSPACE": str(Path.cwd())},
    )
    commands = [line for line in done.out.splitlines() if line.startswith("::") and "no-detector" not in line]
    line = Path("a,b/fr.po").read_text("utf-8").splitlines().index('msgstr "Voie 4"') + 1
    assert (
        f"::error file=a%2Cb/fr.po,line={line},title=numbers::a/text: the source has 3, but the translation 4"
        in commands
    )
    assert all(" file=a%2Cb/fr.po,line=" in command for command in commands)
    assert commands == sorted(commands, key=lambda command: not command.startswith("::error"))
    assert '"100%25\\n::error::x"' in done.out
    assert not done.err


def test_gitlab_gets_fingerprints_that_differ_and_outlast_a_move():
    reports = []
    for others in ({}, {"z": "Neu"}):
        with_findings("locales", **others, a="Gleis 3", b="Wagen")
        reports.append(json.loads(cli("check", "--format", "gitlab", status=1).out))
    before, after = ([finding["fingerprint"] for finding in report] for report in reports)
    assert (before, len(set(before))) == (after, len(before))
    assert reports[0][0]["location"]["lines"]["begin"] < reports[1][0]["location"]["lines"]["begin"]
    assert [reports[0][0][name] for name in ("check_name", "severity")] == ["numbers", "critical"]
    assert reports[0][0]["location"]["path"] == "locales/fr.po"


def fingerprints():
    return [finding["fingerprint"] for finding in json.loads(cli("check", "--format", "gitlab", status=1).out)]


def test_gitlab_keeps_its_fingerprints_through_a_renumbering():
    document = stations(("a", "Brig", "BR"), ("b", "Visp", "VI"), ("c", "Gleis 3", "G"))
    prepared(document, {"a/name": "Brigue", "b/name": "Brigue", "c/name": "Voie 4"})
    before = fingerprints()
    extract(document.replace(b'<ocp id="', b'<ocp id="new'))
    assert (fingerprints(), len(before)) == (before, 2)


def test_gitlab_keeps_the_fingerprint_of_a_finding_that_names_an_id():
    reports = []
    for number in (1, 2):
        Path("d.xml").write_bytes(railml(f'<ocp id="o{number}" name="Brig"/><annotationRef ref="a{number}"/>'))
        extract("d.xml", languages=["fr"])
        (finding,) = json.loads(cli("check", "d.xml", "--format", "gitlab", status=1).out)
        reports.append(finding["fingerprint"])
    assert reports[0] == reports[1]


@pytest.mark.parametrize("count", [10, 11, 40])
def test_github_gets_no_more_annotations_than_it_shows_and_the_log_has_the_rest(count):
    prepared(notices(**{f"a{number}": f"Gleis {number}" for number in range(count)}), lambda _: "Voie 99 ##[error]")
    lines = cli("check", "--format", "github", status=1).out.splitlines()
    errors = [line for line in lines if line.startswith("::error")]
    assert (len(errors), sum("the translation 99" in line for line in lines)) == (10, count)
    assert (f"{count - 9} more errors" in errors[-1]) == (count > 10)


def test_a_broken_catalog_is_reported_in_both_formats():
    prepared(notices(a="Halt"), {})
    Path("locales/fr.po").write_text('msgid "a"\nmsgstr ""\n<<<<<<< HEAD\n')
    assert cli("check", "--format", "github", status=2).out.startswith("::error file=locales/fr.po,line=3,")
    [finding] = json.loads(cli("check", "--format", "gitlab", status=2).out)
    assert finding["location"] == {"path": "locales/fr.po", "lines": {"begin": 3}}


def test_a_list_of_changes_fits_into_the_summary_of_a_job():
    document = notices(**{f"a{number}": f"Hinweis {number} {'ä' * 5000}" for number in range(120)})
    extract(document, "before", languages=["fr"])
    prepared(document, lambda entry: entry.msgid[:12].upper())
    summary = cli("diff", "before", "--format", "markdown").stdout
    left_out = 120 - summary.count(b"\n- ")
    assert (len(summary) < 1 << 20, f"lacks {left_out} further changes".encode() in summary) == (True, True)
