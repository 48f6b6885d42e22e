"""Reading the files of a folder as they were at a git revision."""

import functools
import os
import re
import shutil
import subprocess
from pathlib import Path, PurePosixPath

from ..diagnostics import RailmlI18nError, quoted

_LFS_POINTER = re.compile(rb"version https://git-lfs\S+\s+(?:ext-\S+ \S+\s+)*oid sha256:([0-9a-f]{64})\s")
_SET_FOR_HOOKS = ("GIT_DIR", "GIT_WORK_TREE", "GIT_INDEX_FILE", "GIT_PREFIX", "GIT_COMMON_DIR")


class Revision:
    """In a submodule, the name is looked up in the repository around it first, which has recorded a commit of it."""

    def __init__(self, name: str, folder: Path) -> None:
        self._name, self._folder = name, folder
        try:
            self._git = _Repository.around(folder)
            self._git.run("rev-parse", "--git-dir")
        except RailmlI18nError as error:
            raise self._unknown(error.diagnostic.message) from error
        self._commit = self._recorded_commit() or self._git.commit_of(name)
        if not self._commit:
            is_shallow = self._git.run("rev-parse", "--is-shallow-repository").strip() == b"true"
            advice = "; this clone is shallow, so fetch more with: git fetch --unshallow --tags" if is_shallow else ""
            raise self._unknown(f"git knows no such revision{advice}")

    def _unknown(self, cause: str) -> RailmlI18nError:
        message = f"there is no file or folder {quoted(self._name)}, and {cause}"
        return RailmlI18nError("unknown-revision", message, str(self._folder))

    def files(self, suffix: str) -> list[PurePosixPath]:
        """Return the files with this suffix, from the folder. If it was not there, there are none."""
        tree = self._git.object(f"{self._commit}:{self._git.prefix}", "--batch-check")
        if (words := tree.split())[1:2] != [b"tree"]:
            return []
        names = self._git.run("ls-tree", "-r", "-z", "--name-only", "--full-tree", words[0].decode()).split(b"\0")
        paths = (PurePosixPath(name.decode(errors="replace")) for name in names)
        return [
            path
            for path in paths
            if path.suffix.lower() == suffix and ".." not in path.parts and not set(str(path)) & set(":\\\n")
        ]

    def copy(self, suffix: str, destination: Path) -> None:
        for path in self.files(suffix):
            (destination / path).parent.mkdir(parents=True, exist_ok=True)
            (destination / path).write_bytes(self._content_of(path))

    def _content_of(self, path: PurePosixPath) -> bytes:
        answer = self._git.object(f"{self._commit}:{self._git.prefix}{path}", "--batch")
        heading, _, content = answer.partition(b"\n")
        place = f"{self._name}:{(self._folder / path).as_posix()}"
        if heading.split()[1:2] != [b"blob"]:
            raise RailmlI18nError("git", "this is a link to a file that the revision does not have", place)
        if not (pointer := _LFS_POINTER.match(content)):
            return content[:-1]
        oid = pointer[1].decode()
        stored = self._git.path_of("--git-common-dir") / "lfs" / "objects" / oid[:2] / oid[2:4] / oid
        if not stored.is_file():
            message = f"Git LFS has this file, and it is not fetched; run: git lfs fetch origin {self._name}"
            raise RailmlI18nError("git", message, place)
        return stored.read_bytes()

    def _recorded_commit(self) -> str:
        """Return the commit that the superproject has for this submodule at a revision, if the project is in that."""
        if not self._git.run("rev-parse", "--show-superproject-working-tree", may_fail=True).strip():
            return ""
        top = self._git.path_of("--show-toplevel")
        if Path.cwd().resolve().is_relative_to(top):
            return ""  # Here, git itself would take the name as the submodule's.
        outer = _Repository.around(top.parent)
        commit = outer.commit_of(self._name)
        listed = outer.run("ls-tree", commit, "--", top.name).split() if commit else []
        if listed[1:2] != [b"commit"]:
            return ""
        if not self._git.commit_of(recorded := listed[2].decode()):
            message = f"{quoted(self._name)} has this submodule at {recorded[:12]}; run git fetch in it to get that"
            raise RailmlI18nError("unknown-revision", message, str(self._folder))
        return recorded


class _Repository:
    """git, as it runs in one folder."""

    def __init__(self, folder: Path, environment: dict[str, str]) -> None:
        self._folder, self._environment = folder, environment

    @classmethod
    def around(cls, folder: Path) -> "_Repository":
        """Find the folder's repository. With the `GIT_DIR` that a hook gets, git would take the folder for its root."""
        plain = {name: value for name, value in os.environ.items() if name not in _SET_FOR_HOOKS}
        found = cls(folder, plain)
        if "GIT_DIR" not in os.environ or found.run("rev-parse", "--git-dir", may_fail=True):
            return found
        places = {"GIT_DIR": os.environ["GIT_DIR"], "GIT_WORK_TREE": os.environ.get("GIT_WORK_TREE", os.curdir)}
        return cls(folder, plain | {name: str(Path(path).resolve()) for name, path in places.items()})

    @functools.cached_property
    def prefix(self) -> str:
        """The way from the root to the folder."""
        return os.fsdecode(self.run("rev-parse", "--show-prefix").removesuffix(b"\n"))

    def path_of(self, option: str) -> Path:
        return (self._folder / os.fsdecode(self.run("rev-parse", option).removesuffix(b"\n"))).resolve()

    def commit_of(self, name: str) -> str:
        """Return a commit's hash, so that the user's spelling reaches git only here, and never as an option."""
        if not name or name.startswith("-") or "\0" in name:
            return ""
        return self.run("rev-parse", "--verify", "--quiet", f"{name}^{{commit}}", may_fail=True).decode().strip()

    def object(self, name: str, mode: str) -> bytes:
        return self.run("cat-file", mode, "--follow-symlinks", given=os.fsencode(f"{name}\n"))

    def run(self, *arguments: str, may_fail: bool = False, given: bytes = b"") -> bytes:
        if not (program := shutil.which("git")):
            raise RailmlI18nError("git", "git is not installed", str(self._folder))
        command = [program, "-C", str(self._folder), *arguments]
        done = subprocess.run(command, input=given, capture_output=True, env=self._environment, check=False)
        if done.returncode and not may_fail:
            said = done.stderr.decode(errors="replace").strip().partition("\n")[0]
            raise RailmlI18nError("git", f"git says {quoted(said, 200)}", str(self._folder))
        return b"" if done.returncode else done.stdout
