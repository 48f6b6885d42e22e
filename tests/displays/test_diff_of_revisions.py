"""`diff` beside older catalogs, wherever git keeps them."""

import hashlib
import json
import shutil
from pathlib import Path

import pytest

from railml_i18n import Project

from ..sharing.railway import BIKE, FRENCH, LIFT, QUIET, configure, start, type_in
from ..support import cli, git, posix, refusal

NEW = "Ascenseur en panne"
CHANGED = [("changed", FRENCH[LIFT], NEW)]


def commit(folder=".", tag=""):
    for arguments in (["init", "-q"], ["add", "-A"], ["commit", "-qm", "work"], *([["tag", tag]] if tag else [])):
        git("-C", folder, *arguments)


def told(old="v1", **options):
    changes = json.loads(cli("diff", old, "--format", "json", **options).out)["changes"]
    return [(change["kind"], change["before"], change["after"]) for change in changes]


@pytest.fixture
def project():
    project = start(tt=[LIFT, BIKE])
    type_in(FRENCH)
    return project


def test_in_a_hook_of_a_linked_worktree(project, monkeypatch):
    commit(tag="v1")
    git("worktree", "add", "-q", "other")
    monkeypatch.chdir("other")
    type_in({LIFT: NEW})
    assert told("HEAD", env={"GIT_DIR": git("rev-parse", "--absolute-git-dir").out.strip()}) == CHANGED


def test_with_a_repository_that_only_the_environment_names(project):
    commit(tag="v1")
    Path(".git").rename("elsewhere")
    type_in({LIFT: NEW})
    assert told(env={"GIT_DIR": "elsewhere"}) == CHANGED


def test_in_a_submodule_a_revision_is_that_of_the_project(project):
    commit("locales", "inner")
    git("init", "-q")
    git("submodule", "add", "-q", "./locales", "locales")
    commit(tag="v1")
    type_in({LIFT: NEW})
    commit("locales")
    assert told("v1") == told("HEAD") == told("inner") == CHANGED


@posix
@pytest.mark.parametrize(("link", "target"), [("locales/fr.po", "../kept"), ("locales", "kept")])
def test_through_a_symbolic_link(project, link, target):
    Path(link).rename("kept")
    Path(link).symlink_to(target)
    commit(tag="v1")
    type_in({LIFT: NEW})
    assert told() == CHANGED


def test_a_pointer_of_git_lfs_is_followed_or_named(project):
    path = Path("locales/fr.po")
    content = path.read_bytes()
    oid = hashlib.sha256(content).hexdigest()
    path.write_bytes(f"version https://git-lfs.github.com/spec/v1\noid sha256:{oid}\nsize {len(content)}\n".encode())
    commit(tag="v1")
    path.write_bytes(content)
    type_in({LIFT: NEW})
    assert "git lfs fetch" in refusal(project.diff, "v1").message
    stored = Path(".git/lfs/objects", oid[:2], oid[2:4], oid)
    stored.parent.mkdir(parents=True)
    stored.write_bytes(content)
    assert told() == CHANGED


def test_a_shallow_clone_says_how_to_get_the_revision(project, monkeypatch):
    commit(tag="v1")
    type_in({LIFT: NEW})
    commit()
    git("clone", "-q", "--depth=1", Path.cwd().as_uri(), "clone")
    monkeypatch.chdir("clone")
    assert "--unshallow" in refusal(Project.load().diff, "v1").message


@pytest.mark.parametrize("old", ["v1", "copy"])
def test_a_folder_or_a_language_without_a_counterpart_is_named(old):
    start(keys="id", regio=[LIFT], fern=[QUIET]).extract(languages=["it"])
    commit(tag="v1")
    shutil.copytree("locales", "copy")
    Path("locales/regio/it.po").unlink()
    configure("regio", keys="id")
    said = cli("diff", old).err
    assert "no longer has a catalog for it" in said and "locales/fern: note: the project no longer has this" in said


@pytest.mark.parametrize("old", ["v1", "copy"])
def test_an_adoption_is_no_change(old):
    start(keys="id", regio=[LIFT, BIKE], fern=[LIFT])
    type_in(FRENCH, "locales/regio"), type_in(FRENCH, "locales/fern")
    commit(tag="v1")
    shutil.copytree("locales", "copy")
    project = configure("regio", "fern")
    project.extract(adopt=["locales/regio", "locales/fern"])
    project.correct(LIFT, NEW, "fr")
    assert told(old) == CHANGED
