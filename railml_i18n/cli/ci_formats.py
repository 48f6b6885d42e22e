"""Findings in the forms in which GitHub and GitLab put them on their lines in a merge request."""

import contextlib
import os
import re
from collections import Counter
from collections.abc import Iterable
from pathlib import Path
from typing import TextIO

from ..diagnostics import Diagnostic, Severity, printable

_GITHUB_COMMANDS = {"error": "error", "warning": "warning", "note": "notice"}
_GITLAB_SEVERITIES = {"error": "critical", "warning": "minor", "note": "info"}
_ANNOTATIONS_SHOWN = 10
_ABOUT_AN_ID = ("repeated-id", "dangling-reference")
_QUOTATION_OR_PLACE = re.compile(r'("[^"]*")|[^\s"]*/[^\s"]*')


def print_for_github(findings: Iterable[Diagnostic], stream: TextIO) -> None:
    """Print workflow commands, the errors first.

    GitHub shows only ten of each severity. So where there are more, the tenth counts the others, and those become
    plain lines of the log.
    """
    by_severity: dict[Severity, list[Diagnostic]] = {"error": [], "warning": [], "note": []}
    for finding in findings:
        by_severity[finding.severity].append(finding)
    for severity, annotated in by_severity.items():
        logged = annotated[_ANNOTATIONS_SHOWN - 1 :] if len(annotated) > _ANNOTATIONS_SHOWN else []
        if logged:
            message = f"{len(logged):,} more {severity}s are in the log of this step"
            annotated[-len(logged) :] = [Diagnostic(severity, "more", message)]
        stream.writelines(f"{_command_for(finding)}\n" for finding in annotated)
        # The runner takes a line that starts with "::" for a command, and also "##[" anywhere in a line.
        stream.writelines(f"- {printable(str(finding)).replace('##[', '## [')}\n" for finding in logged)


def _command_for(finding: Diagnostic) -> str:
    properties = {"file": _path_of(finding, "GITHUB_WORKSPACE"), "line": finding.line, "title": finding.code}
    listed = ",".join(f"{name}={_as_property(str(value))}" for name, value in properties.items() if value)
    return f"::{_GITHUB_COMMANDS[finding.severity]} {listed}::{_as_data(_description_of(finding))}"


def _as_data(text: str) -> str:
    return printable(text).replace("%", "%25")


def _as_property(text: str) -> str:
    return _as_data(text).replace(":", "%3A").replace(",", "%2C")


def code_quality_report(findings: Iterable[Diagnostic]) -> list[dict[str, object]]:
    """Return GitLab's report. A fingerprint has no line and no key, so that a finding that has moved is not new."""
    import hashlib

    report: list[dict[str, object]] = []
    occurrences: Counter[str] = Counter()
    for finding in findings:
        path, description = _path_of(finding, "CI_PROJECT_DIR"), printable(_description_of(finding))
        without_places = "" if finding.code in _ABOUT_AN_ID else _QUOTATION_OR_PLACE.sub(r"\1", finding.message)
        identity = f"{path}\0{finding.code}\0{without_places}"
        occurrences[identity] += 1
        report.append(
            {
                "description": description,
                "check_name": finding.code,
                "fingerprint": hashlib.sha256(
                    f"{identity}\0{occurrences[identity]}".encode(errors="replace")
                ).hexdigest(),
                "severity": _GITLAB_SEVERITIES[finding.severity],
                "location": {"path": path, "lines": {"begin": finding.line or 1}},
            }
        )
    return report


def _description_of(finding: Diagnostic) -> str:
    return f"{finding.key}: {finding.message}" if finding.key else finding.message


def _path_of(finding: Diagnostic, root_variable: str) -> str:
    """Return a finding's file from the top of the repository, which the service names in a variable."""
    if not finding.file:
        return ""
    path = Path(finding.file)
    with contextlib.suppress(ValueError):
        path = path.resolve().relative_to(Path(os.environ.get(root_variable, "")).resolve())
    return path.as_posix()
