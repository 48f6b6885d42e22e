"""Runs the README's commands on Linux and under Wine, and compares the files after each. Started by `run`."""

import os
import shutil
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path

import openpyxl

EXAMPLE = Path(__file__).resolve().parents[2] / "examples" / "simplon.xml"
DOCUMENT = "données/timetable.xml"
TRANSLATIONS = {"Genf Flughafen": "Genève-Aéroport", "Gleis 3": "Voie 3", "Ausfahrt Süd": "Sortie sud, côté Łódź"}


def fill_in(folder: Path) -> None:
    book = openpyxl.load_workbook(folder / "texts.xlsx")
    for _key, source, translation, *_ in book.worksheets[0].iter_rows(min_row=2):
        translation.value = TRANSLATIONS.get(source.value, translation.value)
    book.save(folder / "texts.xlsx")


def export_again(folder: Path) -> None:
    """A week later, with another track and Windows' line ends."""
    data = EXAMPLE.read_bytes().replace(b'name="Gleis 3"', b'name="Gleis 7"')
    (folder / DOCUMENT).write_bytes(data.replace(b"\n", b"\r\n"))


STEPS: list[str | Callable[[Path], None]] = [
    f"init {DOCUMENT} -l fr -l it",
    "extract",
    "suggest",
    "export -o texts.xlsx",
    fill_in,
    "import texts.xlsx",
    "check",
    "merge",
    "report -o review.html",
    "merge --edition fr -o build/edition.xml",
    export_again,
    "extract",
    "suggest",
    "export -l fr -o fr.csv",
    "export -l fr -o fr.xlf",
    "merge -o build/next-week.xml",
]
# So that two runs which both did nothing do not pass.
EXPECTED = {
    "railml-i18n.toml": f'"{DOCUMENT}"',
    "locales/fr.po": 'msgstr "Voie 7"',
    "build/timetable.xml": 'name="Genève-Aéroport" xml:lang="fr"',
    "build/edition.xml": 'code="GEAP" name="Genève-Aéroport"',
    "build/next-week.xml": 'côté Łódź" xml:lang="fr"/>\r\n',
    "review.html": "Genève-Aéroport",
}


def contents(folder: Path) -> dict[str, object]:
    """Of a workbook, the cells: its bytes hold the time."""
    found: dict[str, object] = {}
    for path in filter(Path.is_file, folder.rglob("*")):
        name = path.relative_to(folder).as_posix()
        if path.suffix == ".xlsx":
            found[name] = [list(sheet.values) for sheet in openpyxl.load_workbook(path)]
        else:
            found[name] = path.read_bytes()
    return found


def run(command: list[str], folder: Path) -> None:
    environment = os.environ | {"SOURCE_DATE_EPOCH": "1767225600"}
    done = subprocess.run(command, cwd=folder, env=environment, input=b"", capture_output=True, timeout=300)
    if done.returncode:
        said = (done.stdout + done.stderr).decode(errors="replace")
        sys.exit(f"{' '.join(command)} exits {done.returncode}:\n{said}")


def main(on_linux: str, on_windows: str, home: str) -> None:
    linux, windows = Path(home, "linux"), Path(home, "windows")
    shutil.rmtree(home, ignore_errors=True)
    for folder in (linux, windows):
        (folder / DOCUMENT).parent.mkdir(parents=True)
        shutil.copy(EXAMPLE, folder / DOCUMENT)
    for step in STEPS:
        if callable(step):
            step(linux)
            step(windows)
            continue
        run([on_linux, *step.split()], linux)
        run(["wine", on_windows, *step.replace("/", "\\").split()], windows)
        ours, theirs = contents(linux), contents(windows)
        if different := sorted(name for name in ours | theirs if ours.get(name) != theirs.get(name)):
            sys.exit(f"After {step}, these differ between {linux} and {windows}: {', '.join(different)}")
        print(f"The same on Linux and under Wine: {step}", flush=True)
    for name, text in EXPECTED.items():
        if text.encode() not in (windows / name).read_bytes():
            sys.exit(f"{windows / name} lacks {text!r}")


if __name__ == "__main__":
    main(*sys.argv[1:])
