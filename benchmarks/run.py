"""Measure railml-i18n against GNU gettext and a bare expat pass, and print the ratios of this one run.

Needs Linux, xgettext and msgfmt, and about 5 GB in the temporary folder (1 GB with --quick).
"""

import argparse
import compileall
import csv
import operator
import os
import platform
import re
import shutil
import statistics
import subprocess
import sys
import tempfile
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from enlarge import enlarge

HERE = Path(__file__).resolve().parent
TOOL = str(Path(sys.executable).with_name("railml-i18n"))
EXAMPLE = HERE.parent / "examples" / "simplon.xml"
LANGUAGES = ("fr", "it", "en", "nl", "es", "pl", "cs", "da")
WEEKLY = ("extract", "check", "merge")
PATTERNS = {
    "Bahnhof {}": "Gare de {}",
    "Regionalzug nach {}": "Train régional pour {}",
    "Zug hält nur bei Bedarf in {}": "Arrêt sur demande à {}",
    "Ersatzverkehr mit Bussen ab {}": "Bus de remplacement dès {}",
    "Anschluss in {} wird nicht abgewartet": "La correspondance à {} n’est pas assurée",
    "Bauarbeiten bei {}: bitte 10 Minuten mehr Reisezeit einplanen": "Travaux près de {} : prévoyez 10 minutes de plus",
}
LOAD_SCHEMA = "import sys; from railml_i18n.document.schema.load import Schema; Schema(sys.argv[1])"

BARE_PASS = """
import sys
from xml.parsers import expat
parser = expat.ParserCreate(namespace_separator=" ")
parser.StartElementHandler = lambda name, attributes: None
with open(sys.argv[1], "rb") as stream:
    while chunk := stream.read(1 << 20):
        parser.Parse(chunk)
parser.Parse(b"", True)
"""
# A child's peak memory starts at its parent's, so a small process of its own starts each command.
STOPWATCH = """
import os, sys, time
started = time.perf_counter()
quiet = [(os.POSIX_SPAWN_OPEN, 1, os.devnull, os.O_WRONLY, 0)]
_, status, usage = os.wait4(os.posix_spawnp(sys.argv[1], sys.argv[1:], os.environ, file_actions=quiet), 0)
print(time.perf_counter() - started, usage.ru_maxrss / 1024)
sys.exit(os.waitstatus_to_exitcode(status))
"""


class Cost(NamedTuple):
    """The seconds of each round, and the median peak of the largest process."""

    rounds: Sequence[float]
    mebibytes: float


class Work(NamedTuple):
    """A command, and what has to be reset before each run of it."""

    command: Sequence[object]
    prepare: Callable[[], object] = lambda: None


def measure(works: dict[str, Work], runs: int) -> dict[str, Cost]:
    """The commands take turns, so that a slow minute of the machine falls on all of them."""
    seconds: dict[str, list[float]] = {name: [] for name in works}
    peaks: dict[str, list[float]] = {name: [] for name in works}
    for _ in range(runs):
        for name, work in works.items():
            work.prepare()
            command = [sys.executable, "-S", "-c", STOPWATCH, *map(str, work.command)]
            done = subprocess.run(command, capture_output=True, text=True, check=False)
            if done.returncode not in (0, int(name.startswith(("check", "report")))):  # Findings are no failure.
                sys.exit(f"{name} failed: {done.stderr}")
            for figures, figure in zip((seconds, peaks), done.stdout.split(), strict=True):
                figures[name].append(float(figure))
    costs = {name: Cost(seconds[name], statistics.median(peaks[name])) for name in works}
    for name, cost in costs.items():
        print(f"{name:34} {statistics.median(cost.rounds):7.3f} s {cost.mebibytes:7.0f} MiB", flush=True)
    return costs


def translate(catalog: Path) -> None:
    """Give every entry a translation."""
    text = re.sub(r'msgid "(.+)"\nmsgstr ""\n', r'msgid "\1"\nmsgstr "Français \1"\n', catalog.read_text("utf-8"))
    catalog.write_text(text.replace("charset=CHARSET", "charset=UTF-8"), "utf-8")


def own_works(trains: int) -> dict[str, Work]:
    document, translated = Path(f"{trains}.xml"), Path(f"translated-{trains}")
    with document.open("wb") as stream:
        subprocess.run([sys.executable, HERE / "make_timetable.py", str(trains)], stdout=stream, check=True)
    subprocess.run([TOOL, "extract", document, "-l", "fr", "-d", translated], check=True, capture_output=True)
    translate(translated / "fr.po")
    return {
        f"extract {trains}": Work([TOOL, "extract", document, "-l", "fr", "-d", "fresh"], lambda: replace("fresh")),
        f"merge {trains}": Work(
            [TOOL, "merge", document, "-d", translated, "-o", "merged.xml", "--strict"],
            lambda: remove("merged.xml"),
        ),
    }


def replace(folder: str, model: Path | str | None = None) -> None:
    shutil.rmtree(folder, ignore_errors=True)
    if model:
        shutil.copytree(model, folder)


def peer_works(document: str) -> dict[str, Work]:
    shutil.copytree(HERE, "its", ignore=shutil.ignore_patterns("*.py"))
    os.environ["GETTEXTDATADIR"] = str(Path.cwd())
    xgettext = ["xgettext", "--its", HERE / "railml.its", "--no-wrap", document, "-o"]
    subprocess.run([*xgettext, "peer.po"], check=True, capture_output=True)
    translate(Path("peer.po"))
    return {
        "bare expat pass": Work([sys.executable, "-c", BARE_PASS, document]),
        "xgettext": Work([*xgettext, "peer.pot"]),
        "msgfmt": Work(["msgfmt", "--xml", "-l", "fr", "--template", document, "peer.po", "-o", "peer.xml"]),
    }


def re_export(document: Path, target: Path) -> None:
    """Renumber every id so that the old ones are reused, and edit every tenth text."""
    count = 0

    def edit(text: re.Match[str]) -> str:
        nonlocal count
        count += 1
        return text[0] + " (neu)" * (count % 10 == 0)

    with document.open(encoding="utf-8") as old, target.open("w", encoding="utf-8") as new:
        for line in old:
            line = re.sub(r'"(ocp|an|tp)(\d+)"', lambda match: f'"{match[1]}{int(match[2]) + 7}"', line)
            new.write(re.sub(r' name="[^"]+| description="[^"]+|<text [^>]*>[^<]+', edit, line))


def diff_of_merged_files() -> Work:
    subprocess.run(
        [TOOL, "merge", "50000.xml", "-d", "translated-50000", "-o", "last.xml"], check=True, capture_output=True
    )
    Path("next.toml").write_text('[[documents]]\ndocument = "next.xml"\ndirectory = "updated"\noutput = "last.xml"\n')
    return Work([TOOL, "diff", "--config", "next.toml"])


def suggest_works() -> dict[str, Work]:
    """The stations are translated, and the first text of each pattern."""
    subprocess.run([TOOL, "extract", "50000.xml", "-l", "fr", "-d", "examples"], check=True, capture_output=True)
    waiting = dict(PATTERNS)

    def translated(entry: re.Match[str]) -> str:
        key, source = entry.groups()
        text = in_french(source, waiting, is_once=True) if not re.fullmatch(r"ocp\d+/name", key) else f"{source}-Ville"
        return f'msgctxt "{key}"\nmsgid "{source}"\nmsgstr "{text}"'

    catalog = Path("examples/fr.po")
    catalog.write_text(
        re.sub(r'msgctxt "(.+)"\nmsgid "(.+)"\nmsgstr ""', translated, catalog.read_text("utf-8")), "utf-8"
    )
    return {"suggest": Work([TOOL, "suggest", "-d", "drafted"], lambda: replace("drafted", "examples"))}


def in_french(source: str, patterns: dict[str, str], is_once: bool = False) -> str:
    for pattern, french in patterns.items():
        if station := re.fullmatch(pattern.format("(.+)"), source):
            if is_once:
                del patterns[pattern]
            return french.format(f"{station[1]}-Ville")
    return ""


def print_drafts() -> None:
    drafts = re.findall(r'#\| .*\n.*\nmsgid "(.+)"\nmsgstr "(.+)"', Path("drafted/fr.po").read_text("utf-8"))
    print(f"{len(drafts)} drafts, {sum(text == in_french(source, PATTERNS) for source, text in drafts)} exactly right")


def shape_works(document: Path) -> dict[str, Work]:
    name = document.stem
    large, translated = f"{name}.large.xml", Path(f"translated-{name}")
    enlarge(document, Path(large), 20_000_000)
    extract = [TOOL, "extract", large, "-l", "eu", "-d"]
    subprocess.run([*extract, translated], check=True, capture_output=True)
    translate(translated / "eu.po")
    return {
        f"extract {name}": Work([*extract, "fresh"], lambda: replace("fresh")),
        f"xgettext {name}": Work(["xgettext", "--its", HERE / "attributes.its", large, "-o", "peer.pot"]),
        f"merge {name}": Work([TOOL, "merge", large, "-d", translated, "-o", "merged.xml"]),
        f"bare pass {name}": Work([sys.executable, "-c", BARE_PASS, large]),
    }


def release_works(schema: Path | None) -> dict[str, Work]:
    """On the national timetable."""
    options = [word for language in LANGUAGES for word in ("-l", language)]
    subprocess.run([TOOL, "extract", "50000.xml", "-d", "eight", *options], check=True, capture_output=True)
    for language in LANGUAGES:
        translate(Path("eight", f"{language}.po"))
    # A weekly export meets catalogs whose edits have been noted already.
    subprocess.run([TOOL, "extract", "50000.xml", "-d", "eight"], check=True, capture_output=True)
    one, eight = ["50000.xml", "-d", "translated-50000"], ["50000.xml", "-d", "eight"]
    works = {
        "extract, 8 languages": Work([TOOL, "extract", "50000.xml", "-d", "eight"]),
        "merge, 8 languages": Work([TOOL, "merge", *eight, "-o", "merged.xml"]),
        "check, 8 languages": Work([TOOL, "check", *eight]),
        "extract, 8 languages, one core": Work([TOOL, "extract", *eight, "--jobs", 1]),
        "merge, 8 languages, one core": Work([TOOL, "merge", *eight, "-o", "merged.xml", "--jobs", 1]),
        "check, 8 languages, one core": Work([TOOL, "check", *eight, "--jobs", 1]),
        "report, 8 languages": Work([TOOL, "report", *eight, "-o", "report.html"]),
        "export as a workbook": Work(
            [TOOL, "export", *one[1:], "-l", "fr", "-o", "fr.xlsx"], lambda: remove("fr.xlsx")
        ),
        "export as CSV": Work([TOOL, "export", *one[1:], "-l", "fr", "-o", "fr.csv"], lambda: remove("fr.csv")),
    }
    works |= import_works()
    if schema:
        works["loading the schema"] = Work([sys.executable, "-c", LOAD_SCHEMA, schema])
        works["merge --schema"] = Work([TOOL, "merge", *one, "-o", "merged.xml", "--schema", schema])
        works["check --schema"] = Work([TOOL, "check", *one, "--schema", schema])
    return works


def import_works() -> dict[str, Work]:
    """Every row of a sheet is filled in, with the step that doubts rows and without it."""
    subprocess.run([TOOL, "extract", "50000.xml", "-l", "fr,it", "-d", "open"], check=True, capture_output=True)
    subprocess.run([TOOL, "export", "-l", "fr", "-d", "open", "-o", "back.csv"], check=True, capture_output=True)
    with Path("back.csv").open(encoding="utf-8-sig", newline="") as stream:
        header, *rows = csv.reader(stream)
    with Path("back.csv").open("w", encoding="utf-8-sig", newline="") as stream:
        filled = (
            [key, source, in_french(source, PATTERNS) or f"{source}-Ville", *rest] for key, source, _, *rest in rows
        )
        csv.writer(stream).writerows([header, *filled])
    command = [TOOL, "import", "back.csv", "-d", "open", "--dry-run"]
    return {"import": Work(command), "import --trust-rows": Work([*command, "--trust-rows"])}


def remove(file: str) -> None:
    Path(file).unlink(missing_ok=True)


def example_works() -> dict[str, Work]:
    locales = HERE.parent / "locales"
    return {
        "import click": Work([sys.executable, "-c", "import click"]),
        "example: first extract": Work([TOOL, "extract", EXAMPLE, "-l", "fr", "-d", "new"], lambda: replace("new")),
        "example: extract": Work([TOOL, "extract", EXAMPLE, "-d", "example"], lambda: replace("example", locales)),
        "example: merge": Work([TOOL, "merge", EXAMPLE, "-d", locales, "-o", "example.xml"]),
    }


def summed(costs: dict[str, Cost], names: Sequence[str]) -> Cost:
    """Return the cost of running these commands one after the other."""
    rounds = zip(*(costs[name].rounds for name in names), strict=True)
    return Cost(list(map(sum, rounds)), max(costs[name].mebibytes for name in names))


def print_ratios(costs: dict[str, Cost], shapes: Sequence[Path], page: int) -> None:
    def ratio(work: str, peer: str, must: object, aim: object) -> None:
        if work in costs and peer in costs:
            ratios = sorted(map(operator.truediv, costs[work].rounds, costs[peer].rounds))
            result = f"{statistics.median(ratios):.2f} ({ratios[0]:.2f} to {ratios[-1]:.2f})"
            print(f"| {work} / {peer} | {result} | {must} | {aim} |")

    print("\n| Measure | Result | Must reach | Aim |\n| --- | --- | --- | --- |")
    ratio("extract 50000", "xgettext", 0.5, "")
    ratio("merge 50000", "msgfmt", 0.33, "")
    for command in ("extract", "merge"):
        ratio(f"{command} 50000", "bare expat pass", "", 2)
        print(f"| {command} 50000, peak MiB | {costs[f'{command} 50000'].mebibytes:.0f} | 300 | 150 |")
        ratio(f"{command} 50000", f"{command} 5000", 12, 10)
        ratio(f"{command} 500000", f"{command} 50000", 12, 10)
    ratio("extract after re-export", "extract 50000", 3, 1.5)
    ratio("suggest", "extract 50000", 3, "")
    for name in (shape.stem for shape in shapes):
        ratio(f"extract {name}", f"xgettext {name}", "1, or 1.2 for RaIL-AiD", 0.33)
        ratio(f"merge {name}", f"bare pass {name}", 6, 2)
    if "merge --schema" in costs:
        validating = list(map(operator.sub, costs["merge --schema"].rounds, costs["loading the schema"].rounds))
        costs["merge --schema, less loading"] = Cost(validating, 0)
        ratio("merge --schema, less loading", "merge 50000", 3, 1.3)
        for name in ("merge --schema", "check --schema"):
            print(f"| {name}, peak MiB | {costs[name].mebibytes:.0f} | 400 | 200 |")
    costs["extract, check and merge, 8 languages"] = summed(costs, [f"{name}, 8 languages" for name in WEEKLY])
    costs["xgettext and msgfmt, one language"] = summed(costs, ["xgettext", "msgfmt"])
    ratio("extract, check and merge, 8 languages", "xgettext and msgfmt, one language", 1.1, 0.5)
    costs["the same on one core"] = summed(costs, [f"{name}, 8 languages, one core" for name in WEEKLY])
    ratio("the same on one core", "xgettext and msgfmt, one language", "", "")
    ratio("diff after re-export", "merge 50000", 1, "")
    ratio("diff of merged files after re-export", "merge 50000", 3, "")
    print(f"| report, peak MiB | {costs['report, 8 languages'].mebibytes:.0f} | 300 | |")
    print(f"| report, MB of the page | {page / 1e6:.1f} | 10 | 3 |")
    ratio("import", "import --trust-rows", 1.5, "")
    ratio("export as a workbook", "export as CSV", 5, 2)
    for name in costs:
        if name.startswith("example"):
            ratio(name, "import click", 6, 3)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="one run each, and no 500,000 trains")
    parser.add_argument("--schema", type=lambda path: Path(path).resolve(), help="railML.xsd of version 2.4")
    parser.add_argument(
        "shapes", nargs="*", type=lambda path: Path(path).resolve(), help="documents to enlarge to 20 MB"
    )
    arguments = parser.parse_args()
    quick, runs = arguments.quick, 1 if arguments.quick else 5
    gettext = subprocess.run(["xgettext", "--version"], capture_output=True, text=True, check=True).stdout
    print(
        f"{platform.machine()}, {os.cpu_count()} cores, Python {platform.python_version()}, {gettext.splitlines()[0]}"
    )
    # As after an install, which compiles the package.
    compileall.compile_dir(HERE.parent / "railml_i18n", quiet=1)
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        works = own_works(5_000) | own_works(50_000) | peer_works("50000.xml") | ({} if quick else own_works(500_000))
        re_export(Path("50000.xml"), Path("next.xml"))
        works["extract after re-export"] = Work(
            [TOOL, "extract", "next.xml", "-d", "updated"], lambda: replace("updated", "translated-50000")
        )
        works["diff after re-export"] = Work([TOOL, "diff", "translated-50000", "-d", "updated"])
        works["diff of merged files after re-export"] = diff_of_merged_files()
        costs = measure(works | suggest_works() | release_works(arguments.schema), runs) | measure(example_works(), 15)
        print_drafts()
        for shape in arguments.shapes:
            costs |= measure(shape_works(shape), 3 * runs)
        page = Path("report.html").stat().st_size
        if "Français" not in Path("peer.xml").read_text("utf-8"):
            sys.exit("msgfmt merged nothing, so its time says nothing")
    print_ratios(costs, arguments.shapes, page)


if __name__ == "__main__":
    main()
