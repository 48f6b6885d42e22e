"""Measure `suggest` on real notices: learn from every second notice of each language pair, and draft the others.

Usage: drafts.py PAIRS.tsv...    each with the columns source_language, language, source and translation

Typing saved is the length of the published translations, less the edits that turn the drafts into them (Levenshtein
distance), as a share of their length. A draft that needs more edits than that is typed anew, and saves nothing.

Words in capitals that a source and its translation share count as stations, which keep their names.
"""

import csv
import re
import sys
import tempfile
from collections import Counter
from pathlib import Path
from xml.sax.saxutils import escape, quoteattr

import polib
from rapidfuzz.distance import Levenshtein

import railml_i18n

NAME = re.compile(r"\b[A-Z]{3,}(?:[ '.-]+[A-Z]{2,})*\b")


def measure(source_language: str, language: str, pairs: dict[str, str], folder: str) -> Counter[str]:
    """Count the texts and characters to translate, and what the drafts give of them."""
    sources = list(pairs)
    known = set(sources[::2])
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
    counts = Counter(texts=len(sources) - len(known), drafted=len(drafts))
    counts["characters"] = sum(len(text) for source, text in pairs.items() if source not in known)
    for entry in drafts:
        published = pairs[entry.msgid]
        counts["exact"] += entry.msgstr == published
        counts["saved"] += max(len(published) - Levenshtein.distance(entry.msgstr, published), 0)
    return counts


def show(name: str, counts: Counter[str]) -> None:
    drafted = f"{counts['drafted']} of {counts['texts']} drafted, {counts['exact']} exactly as published"
    print(f"{name}: {drafted}, {counts['saved'] / max(counts['characters'], 1):.0%} of the typing saved")


def main(paths: list[str]) -> None:
    total: Counter[str] = Counter()
    for path in map(Path, paths):
        groups: dict[tuple[str, str], dict[str, str]] = {}
        with path.open(encoding="utf-8", newline="") as stream:
            for row in csv.DictReader(stream, delimiter="\t", quoting=csv.QUOTE_NONE):
                groups.setdefault((row["source_language"], row["language"]), {})[row["source"]] = row["translation"]
        counts: Counter[str] = Counter()
        for languages, pairs in groups.items():
            with tempfile.TemporaryDirectory() as folder:
                counts += measure(*languages, pairs, folder)
        show(path.name, counts)
        total += counts
    show("all", total)


if __name__ == "__main__":
    main(sys.argv[1:])
