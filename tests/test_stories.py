"""The outside judges in ../shared, which drive the installed command."""

import sys

import pytest

from .support import is_under_wine, posix, run, shared, tool

score = pytest.mark.skipif(is_under_wine(), reason="starts so many processes that Wine takes minutes")


@pytest.mark.parametrize(
    "name",
    [
        "approval",
        "teamwork",
        pytest.param("lists", marks=posix),
        "checks",
        "meaning",
        "release",
        "workload",
        "readers",
        "drafts",
        "sharing",
        "displays",
        "returns",
        "feeds",
        pytest.param("isolation", marks=posix),
        pytest.param("machines", marks=posix),
    ],
)
def test_stories(name):
    tool("git")
    assert run(sys.executable, shared(f"stories/{name}.py")).out.endswith(" passed, 0 failed\n")


@score
@pytest.mark.parametrize("options", [[], ["--meaning"]])
def test_checks_on_real_notices(options):
    assert run(sys.executable, shared("score_checks.py"), *options).out.endswith("every figure holds\n")


@score
def test_skipped_rows_in_real_notices():
    assert run(sys.executable, shared("score_shifts.py")).out.endswith("every figure holds\n")


@score
def test_codes_in_real_documents():
    assert "codes left out" in run(sys.executable, shared("score_codes.py")).out
