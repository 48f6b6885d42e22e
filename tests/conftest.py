import shutil

import pytest
from hypothesis import HealthCheck, settings

from .support import EXAMPLE, ROOT, tool

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=120, suppress_health_check=list(HealthCheck)
)
settings.register_profile("thorough", settings.get_profile("seeded"), max_examples=4000)
settings.register_profile("brief", settings.get_profile("seeded"), max_examples=15)
settings.load_profile("seeded")


def pytest_runtest_setup(item):
    """Without a browser, Playwright's driver is not even started."""
    if "browser" in item.fixturenames:
        tool("chromium")


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def example(tmp_path):
    """The example as doc.xml, with its catalogs."""
    shutil.copytree(ROOT / "locales", tmp_path / "locales")
    shutil.copy(EXAMPLE, tmp_path / "doc.xml")
    return "doc.xml"
