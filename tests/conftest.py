import shutil

import pytest
from hypothesis import HealthCheck, settings

from .support import EXAMPLE, ROOT

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, max_examples=120, suppress_health_check=list(HealthCheck)
)
settings.register_profile("thorough", settings.get_profile("seeded"), max_examples=4000)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def in_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def example(tmp_path):
    """The example as doc.xml, with its catalogs."""
    shutil.copytree(ROOT / "locales", tmp_path / "locales")
    shutil.copy(EXAMPLE, tmp_path / "doc.xml")
    return "doc.xml"
