"""Measure how the cost of a project grows with the number of its documents, and print the ratios of this one run.

The figures are CPU time, that of workers included. Needs Linux.
"""

import argparse
import compileall
import os
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from run import HERE, TOOL, translate

# A child's peak memory starts at its parent's, so a small process of its own starts each command.
STOPWATCH = """
import os, sys
quiet = [(os.POSIX_SPAWN_OPEN, stream, os.devnull, os.O_WRONLY, 0) for stream in (1, 2)]
_, status, usage = os.wait4(os.posix_spawnp(sys.argv[1], sys.argv[1:], os.environ, file_actions=quiet), 0)
print(usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024)
sys.exit(os.waitstatus_to_exitcode(status))
"""
LANGUAGES = ["fr", "it", "en", "nl"]
WEEK = ["extract", "check", "merge"]


class Cost(NamedTuple):
    seconds: float
    mebibytes: float


class Railway(NamedTuple):
    """A project in a folder of its own, and the installation that works on it."""

    folder: Path
    tool: str = TOOL

    def run(self, command: str) -> Cost:
        stopwatch = [sys.executable, "-S", "-c", STOPWATCH, self.tool, *command.split()]
        done = subprocess.run(stopwatch, cwd=self.folder, capture_output=True, text=True, check=False)
        if done.returncode > command.startswith("check"):  # Findings are no failure.
            sys.exit(f"{command} failed in {self.folder}")
        return Cost(*map(float, done.stdout.split()))

    def cost_of(self, commands: Sequence[str]) -> Cost:
        """Run the commands on a fresh copy of the translated catalogs."""
        shutil.rmtree(self.folder / "locales")
        shutil.copytree(self.folder / "translated", self.folder / "locales")
        costs = [self.run(command) for command in commands]
        return Cost(sum(cost.seconds for cost in costs), max(cost.mebibytes for cost in costs))


def timetable(trains: int) -> str:
    script = [sys.executable, HERE / "make_timetable.py", str(trains)]
    return subprocess.run(script, capture_output=True, encoding="utf-8", check=True).stdout


def of_a_region(document: str, number: int) -> str:
    """Give half of the stations another name and code, as regions overlap only in part."""
    letters = "".join(chr(ord("a") + int(digit)) for digit in str(number))
    for code, name in re.findall(r'code="(X\d*[02468])" name="([^"]+)"', document):
        document = document.replace(f'"{code}"', f'"{code}-{number}"').replace(name, f"{name}{letters}")
    return document


def set_up(folder: Path, documents: Sequence[str], is_shared: bool = False, tool: str = TOOL) -> Railway:
    """Write a project in which all but half of the trains' names are translated."""
    folder.mkdir()
    configuration = f"languages = {LANGUAGES}\nchecked = true\n"
    for number, document in enumerate(documents):
        (folder / f"{number}.xml").write_text(document, "utf-8")
        configuration += f'[[documents]]\ndocument = "{number}.xml"\noutput = "build/{number}.xml"\n'
        configuration += "" if is_shared else f'directory = "locales/{number}"\n'
    (folder / "railml-i18n.toml").write_text(configuration)
    railway = Railway(folder, tool)
    railway.run("extract")
    for catalog in folder.glob("locales/**/*.po"):
        translate(catalog)
        catalog.write_text(
            re.sub(r'msgstr "Français Regionalzug nach [N-Z].*', 'msgstr ""', catalog.read_text("utf-8")), "utf-8"
        )
    railway.run("extract")
    shutil.copytree(folder / "locales", folder / "translated")
    return railway


def compare(title: str, one: Railway, other: Railway, commands: Sequence[str], limit: float, runs: int) -> None:
    """Print a row of the table. The two take turns, so that a slow minute of the machine falls on both."""
    pairs = [(one.cost_of(commands), other.cost_of(commands)) for _ in range(runs)]
    ratios = sorted(own.seconds / peer.seconds for own, peer in pairs)
    result = f"{statistics.median(ratios):.2f} ({ratios[0]:.2f} to {ratios[-1]:.2f})"
    print(f"| {title} | {result} | {limit} | {max(own.mebibytes for own, _ in pairs):.0f} |", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=3)
    parser.add_argument("--trains", type=int, default=10_000, help="the size of the week on one core")
    parser.add_argument("--earlier", type=os.path.abspath, help="the railml-i18n of commit df36296, to compare with")
    arguments = parser.parse_args()
    compileall.compile_dir(HERE.parent / "railml_i18n", quiet=1)
    print("| Ratio of CPU time | Result | Limit | Peak MiB |\n| --- | --- | --- | --- |")
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        small = timetable(50)
        regions = [of_a_region(small, number) for number in range(200)]
        many, few = set_up(Path("200"), regions), set_up(Path("20"), regions[:20])
        for command in ("extract", "suggest", "check", "merge"):
            compare(f"`{command}`, 200 folders / 20", many, few, [command], 12, arguments.runs)
        many, few = set_up(Path("200 shared"), regions, True), set_up(Path("20 shared"), regions[:20], True)
        compare("A week, 200 documents in one folder / 20", many, few, WEEK, 12, arguments.runs)

        copies = [timetable(500)] * 30
        shared = set_up(Path("30 shared"), copies, True)
        compare(
            "A week, 30 copies in one folder / 3", shared, set_up(Path("3"), copies[:3], True), WEEK, 12, arguments.runs
        )
        if arguments.earlier:
            earlier = set_up(Path("30 earlier"), copies, tool=arguments.earlier)
            compare(
                "A week, 30 copies in one folder / in 30 folders earlier", shared, earlier, WEEK, 0.7, arguments.runs
            )
            compare(
                "A week, 30 copies in 30 folders / the same earlier",
                set_up(Path("30"), copies),
                earlier,
                WEEK,
                1,
                arguments.runs,
            )
            large = [timetable(arguments.trains)]
            now, earlier = set_up(Path("1"), large), set_up(Path("1 earlier"), large, tool=arguments.earlier)
            on_one_core = [f"{command} --jobs 1" for command in WEEK]
            title = f"A week on one core, {arguments.trains:,} trains / the same earlier"
            compare(title, now, earlier, on_one_core, 1, arguments.runs)


if __name__ == "__main__":
    main()
