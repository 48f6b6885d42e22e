import shutil

import pytest

from ..support import ROOT


@pytest.fixture
def railway():
    """A network and a timetable, each with its own folder, as an earlier release left them."""
    shutil.copytree(ROOT / "tests/released/df36296", ".", dirs_exist_ok=True)
