"""The first block of commands in the README, and a clone to run it in."""

import re
import shutil
from pathlib import Path

import openpyxl

from .support import ROOT, run


def first_block():
    """The lines of the block. The first of them installs the package."""
    return re.search(r"```sh\n(.*?)```", (ROOT / "README.md").read_text("utf-8"), re.DOTALL)[1].splitlines()


def clone(folder):
    """A repository of the project's files as they are now, committed or not."""
    listed = run("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=ROOT).out
    for name in filter(None, listed.split("\0")):
        if (ROOT / name).is_file():
            Path(folder, name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, Path(folder, name))
    author = ("-c", "user.name=test", "-c", "user.email=test@example.org", "-c", "commit.gpgsign=false")
    for command in (("init", "-q"), ("add", "."), (*author, "commit", "-qm", "Everything")):
        run("git", *command, cwd=folder)
    return Path(folder).resolve()


def shell(lines, folder, **options):
    return run("bash", "-e", "-c", "\n".join(lines), cwd=folder, input=b"", **options)


def run_with_a_translator(lines, folder, translate, **options):
    """Run the lines, and before the import let `translate` give the French for each source in the workbook."""
    split = next(number for number, line in enumerate(lines) if line.startswith("railml-i18n import"))
    shell(lines[:split], folder, **options)
    book = openpyxl.load_workbook(folder / "trial/texts.xlsx")
    for _key, source, french, *_ in book.active.iter_rows(min_row=2):
        french.value = french.value or translate(source.value)
    book.save(folder / "trial/texts.xlsx")
    return shell(lines[split:], folder / "trial", **options)
