"""Reading files as they were at a git revision."""

import shutil
import subprocess
from pathlib import Path, PurePosixPath

from ..diagnostics import RailmlI18nError, quoted

_REGULAR_FILES = (b"100644", b"100755")


def copy_from_revision(revision: str, folder: Path, suffix: str, destination: Path) -> None:
    """Copy the files with this suffix that `folder` had at a revision. If it had none, nothing is copied."""
    for line in _git(folder, "ls-tree", "-r", "-z", _commit_of(revision, folder), "--", ".").split(b"\0"):
        details, _, name = line.partition(b"\t")
        path = PurePosixPath(name.decode(errors="replace"))
        is_inside = ".." not in path.parts and not set(str(path)) & set(":\\")
        if details.startswith(_REGULAR_FILES) and path.suffix.lower() == suffix and is_inside:
            (destination / path).parent.mkdir(parents=True, exist_ok=True)
            (destination / path).write_bytes(_git(folder, "cat-file", "blob", details.split()[2].decode()))


def _commit_of(revision: str, folder: Path) -> str:
    """Return a commit's hash, so that the user's spelling reaches git only here, and never as an option."""
    cause = "git knows no such revision"
    if revision and not revision.startswith("-") and "\0" not in revision:
        try:
            _git(folder, "rev-parse", "--git-dir")
        except RailmlI18nError as error:
            cause = error.diagnostic.message
        else:
            if commit := _git(folder, "rev-parse", "--verify", "--quiet", f"{revision}^{{commit}}", may_fail=True):
                return commit.decode().strip()
    raise RailmlI18nError("unknown-revision", f"there is no folder {quoted(revision)}, and {cause}", str(folder))


def _git(folder: Path, *arguments: str, may_fail: bool = False) -> bytes:
    if not (program := shutil.which("git")):
        raise RailmlI18nError("git", "git is not installed", str(folder))
    done = subprocess.run([program, "-C", str(folder), *arguments], capture_output=True, check=False)
    if done.returncode and not may_fail:
        said = done.stderr.decode(errors="replace").strip().partition("\n")[0]
        raise RailmlI18nError("git", f"git says {quoted(said, 200)}", str(folder))
    return b"" if done.returncode else done.stdout
