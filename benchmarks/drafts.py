"""Measure `suggest` on real notices: learn from the first half of each language pair, and draft the second.

Usage: drafts.py PAIRS.tsv    with the columns source_language, language, source and translation

Words in capitals that a source and its translation share count as stations, which keep their names.
"""

import csv
import re
import sys
import tempfile
from pathlib import Path
from xml.sax.saxutils import escape, quoteattr

import polib

import railml_i18n

NAME = re.compile(r"\b[A-Z]{3,}(?:[ '.-]+[A-Z]{2,})*\b")


def measure(source_language: str, language: str, pairs: dict[str, str], folder: str) -> tuple[int, int, int]:
    """How many texts the second half has, how many of them are drafted, and how many exactly as published."""
    sources = list(pairs)
    known = set(sources[: len(sources) // 2])
    stations = sorted({name for source, text in pairs.items() for name in NAME.findall(source) if name in text})
    document = (
        f'<railml xml:lang="{source_language}" version="2.5">'
        + "".join(f'<ocp id="o{number}" name={quoteattr(name)}/>' for number, name in enumerate(stations))
        + "".join(f'<annotation id="a{n}"><text>{escape(text)}</text></annotation>' for n, text in enumerate(sources))
        + "</railml>"
    )
    railml_i18n.extract(document.encode(), folder, languages=[language])
    path = str(Path(folder, f"{language}.po"))
    catalog = polib.pofile(path, wrapwidth=0)
    for entry in catalog:
        entry.msgstr = pairs[entry.msgid] if entry.msgid in known else entry.msgid * (entry.msgid in stations)
    catalog.save()
    railml_i18n.suggest(folder)
    drafts = [entry for entry in polib.pofile(path) if entry.fuzzy]
    return len(sources) - len(known), len(drafts), sum(entry.msgstr == pairs[entry.msgid] for entry in drafts)


def main(path: str) -> None:
    groups: dict[tuple[str, str], dict[str, str]] = {}
    with Path(path).open(encoding="utf-8", newline="") as stream:
        for row in csv.DictReader(stream, delimiter="\t", quoting=csv.QUOTE_NONE):
            groups.setdefault((row["source_language"], row["language"]), {})[row["source"]] = row["translation"]
    for languages, pairs in groups.items():
        with tempfile.TemporaryDirectory() as folder:
            texts, drafted, right = measure(*languages, pairs, folder)
        print(f"{' to '.join(languages)}: {drafted} of {texts} drafted, {right} of those exactly as published")


if __name__ == "__main__":
    main(sys.argv[1])
