"""Resolving and installing the package as its users do. These tests download from the package index."""

import os
import re
import shlex
import shutil
import sys
import tomllib
from pathlib import Path

import pytest

from . import readme
from .support import ROOT, git, missing, notices, posix, prepared, run, shared, tool, translate

pytestmark = [pytest.mark.installation, posix]

SYSTEMS = ["pc-windows-msvc", "apple-darwin", "manylinux_2_28", "unknown-linux-musl"]
LAST_RELEASE = "df36296"
DOCUMENTS = ["opentrack-timetable-2.2.railml", "asker.railml", "railaid-argentina-3.1.railml"]


@pytest.mark.parametrize("python", ["3.11", "3.12", "3.13", "3.14", "3.15"])
@pytest.mark.parametrize("platform", [f"{machine}-{system}" for system in SYSTEMS for machine in ("x86_64", "aarch64")])
def test_every_dependency_has_a_wheel(platform, python):
    target = ("--python", sys.executable, "--python-platform", platform, "--python-version", python)
    resolved = run("uv", "pip", "compile", "--only-binary", ":all:", *target, ROOT / "pyproject.toml", timeout=600).out
    assert "xmlschema==" in resolved
    assert ("cld3-py==" in resolved) == (python != "3.15" and platform != "aarch64-pc-windows-msvc")


@pytest.fixture
def pipx():
    """An environment in which pipx installs into the test's folder, and whose PATH finds that command first."""
    home = Path("pipx").resolve()
    folders = {"PIPX_HOME": home, "PIPX_BIN_DIR": home / "bin", "PIPX_MAN_DIR": home / "man"}
    path = os.pathsep.join([str(home / "bin"), str(Path(tool("pipx")).parent), os.environ["PATH"]])
    return {name: str(folder) for name, folder in folders.items()} | {"PATH": path}


def test_the_whole_first_block_of_the_readme(pipx):
    clone = readme.clone("clone")
    done = readme.shell([*readme.first_block(), "command -v railml-i18n"], clone, env=pipx)
    assert done.out.endswith(f"{pipx['PIPX_BIN_DIR']}/railml-i18n\n")
    assert (clone / "trial/build/timetable.xml").is_file()
    assert run("git", "status", "--porcelain", cwd=clone).out == ""


@pytest.mark.parametrize("source", ["wheel", "git"])
def test_real_documents_with_and_without_the_detector(source, pipx):
    documents = [shared(f"railml/documents/{name}") for name in DOCUMENTS]
    clone = readme.clone("clone")
    if source == "wheel":
        run(sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", Path.cwd(), cwd=clone)
    run("pipx", "install", next(Path().glob("*.whl")) if source == "wheel" else f"git+{clone.as_uri()}", env=pipx)
    shutil.rmtree(clone)
    for has_detector in (True, False):
        if not has_detector:
            run("uv", "pip", "uninstall", "--python", "pipx/venvs/railml-i18n", "cld3-py")
        for document in documents:
            folder = Path(f"{document.stem}-{has_detector}")
            (folder / "examples").mkdir(parents=True)
            shutil.copy(document, folder / "examples/simplon.xml")
            done = readme.run_with_a_translator(readme.first_block()[1:], folder, "{} (essai)".format, env=pipx)
            assert done.err.count("[no-detector]") == (not has_detector)
            assert b"(essai)" in (folder / "trial/build/timetable.xml").read_bytes()


@pytest.mark.parametrize("installer", ["pip", "pipx"])
def test_the_manuals_command_upgrades_the_last_release(installer, pipx):
    if git("cat-file", "-e", LAST_RELEASE, cwd=ROOT, status=None).returncode:
        missing(f"the commit {LAST_RELEASE}")
    git("clone", "-q", ROOT, "clone"), git("checkout", "-qB", "released", LAST_RELEASE, cwd="clone")
    address = f"git+{Path('clone').resolve().as_uri()}"
    if installer == "pip":
        run(sys.executable, "-m", "venv", "venv")
        pipx["PATH"] = os.pathsep.join([str(Path("venv/bin").resolve()), os.environ["PATH"]])
    assert (
        readme.shell([f"{installer} install {address} >&2", "railml-i18n --version"], ".", env=pipx).out
        == "railml-i18n 0.1.0\n"
    )

    shutil.rmtree("clone")
    readme.clone("clone")
    command = re.search(
        rf"`({installer} (?:upgrade|install --upgrade) .*?)`", (ROOT / "docs/installation.md").read_text()
    )[1]
    done = readme.shell(
        [f"{command.replace('ADDRESS', shlex.quote(address))} >&2", "railml-i18n --version"], ".", env=pipx
    )
    version = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]["version"]
    assert done.out == f"railml-i18n {version}\n" != "railml-i18n 0.1.0\n"


def test_the_hooks_run_under_pre_commit():
    hooks, environment = readme.clone("hooks").resolve(), {"PRE_COMMIT_HOME": str(Path("cache").resolve())}
    Path("project").mkdir()
    os.chdir("project")
    Path("timetable.xml").write_bytes(notices(a="Gleis 3"))
    Path("railml-i18n.toml").write_text('document = "timetable.xml"\n')
    Path(".pre-commit-config.yaml").write_text(
        f"repos:\n- repo: {hooks}\n  rev: {git('rev-parse', 'HEAD', cwd=hooks).out}"
        "  hooks:\n  - id: railml-i18n-check\n  - id: railml-i18n-extract\n"
    )
    prepared("timetable.xml", {"a/text": "Voie 4"})
    git("init", "-q")
    git("add", ".")
    assert "[numbers]" in run("pre-commit", "run", env=environment, status=1).out
    translate({"a/text": "Voie 3"})
    git("add", ".")
    assert run("pre-commit", "run", env=environment).out.count("Passed") == 2
    Path("timetable.xml").write_bytes(notices(a="Gleis 3", b="Bar"))
    git("add", ".")
    assert "[out-of-date]" in run("pre-commit", "run", env=environment, status=1).out
