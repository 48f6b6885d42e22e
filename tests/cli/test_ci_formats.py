"""Findings for GitHub and GitLab. Neither service is run, so the tests hold the output to their documented forms."""

import json
from pathlib import Path

from railml_i18n import extract

from ..support import cli, notices, translate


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
    commands = [line for line in done.out.splitlines() if line.startswith("::")]
    line = Path("a,b/fr.po").read_text("utf-8").splitlines().index('msgstr "Voie 4"') + 1
    assert (
        f"::error file=a%2Cb/fr.po,line={line},title=numbers::a/text: the source has 3, but the translation 4"
        in commands
    )
    assert all(" file=a%2Cb/fr.po,line=" in command for command in commands)
    assert commands == sorted(commands, key=lambda command: not command.startswith("::error"))
    assert '"100%25\\n::error::x"' in done.out
    assert all(remark.startswith("::") for remark in done.err.splitlines())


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
