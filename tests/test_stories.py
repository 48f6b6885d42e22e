"""The outside judges in ../shared, which drive the installed command."""

import sys

import pytest

from .support import run, shared, tool


@pytest.mark.parametrize("name", ["approval"])
def test_stories(name):
    tool("git")
    assert run(sys.executable, shared(f"stories/{name}.py")).out.endswith(" passed, 0 failed\n")
