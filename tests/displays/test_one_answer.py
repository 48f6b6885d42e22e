"""Every command tells of a text what `merge` does with it. The merged bytes are the judge."""

import io
import json
import random
import re
import shutil
import xml.etree.ElementTree as ET
from collections import Counter
from pathlib import Path

import openpyxl
import pytest

from railml_i18n import Project

from ..sharing.railway import configure, type_in, write
from ..support import XML, railml

SOURCES = [f"Der Zug nach Brig hält heute auf Gleis {number}" for number in range(1, 8)]
DOCUMENTS = ("regio", "fern")


def french(source, kind):
    number = source[-1]
    right = f"Le train pour Brig s'arrête aujourd'hui voie {number}"
    wordings = {"right": right, "short": f"Train pour Brig : voie {number}", "fuzzy": f"?{right}", "empty": ""}
    return wordings.get(kind, f"Le train pour Brig s'arrête aujourd'hui voie 9{number}")


def export(chance):
    """Notices of one or two lines, so that a second line can wait for its first."""
    sources, body = chance.sample(SOURCES, 5), ""
    while sources:
        lines, sources = sources[: (count := chance.choice((1, 1, 2)))], sources[count:]
        body += f'<annotation id="a{len(sources)}">{"".join(f"<text>{line}</text>" for line in lines)}</annotation>'
    return railml(body)


def on_the_displays():
    found = {}
    for name in DOCUMENTS:
        for notice in ET.parse(f"build/{name}.xml").findall(".//{*}annotation"):
            sources = [line.text for line in notice if not line.get(f"{{{XML}}}lang")]
            translations = [line.text for line in notice if line.get(f"{{{XML}}}lang") == "fr"]
            found |= {(name, source): text for source, text in zip(sources, translations + [None] * 2, strict=False)}
    return found


def one_step(chance, keys):
    project, source = Project.load(), chance.choice(SOURCES)
    is_known = any(source in path.read_text("utf-8") for path in Path("locales").rglob("fr.po"))
    match chance.choice(["type", "type", "export", "extract", "limit", "correct", "reject"]):
        case "type":
            kinds = ["right", "right", "short", "fuzzy", "empty", "wrong"]
            texts = {own: french(own, chance.choice(kinds)) for own in chance.sample(SOURCES, 4)}
            type_in(texts, f"locales/{chance.choice(DOCUMENTS)}" if keys else "locales")
        case "export":
            write(**{chance.choice(DOCUMENTS): export(chance)})
        case "extract":
            project.extract()
        case "limit":
            limit = chance.choice(["", 'max-length."annotation/text" = 30'])
            configure(*DOCUMENTS, top=f"checked = {chance.choice(['true', 'true', 'false'])}\n{limit}", keys=keys)
        case "correct" if is_known:
            project.correct(source, french(source, "short"), "fr")
        case "reject" if is_known:
            project.reject(source, "fr")


def rows_to_do(project):
    file = io.BytesIO()
    project.export_catalog("fr", file, format="xlsx", todo=True)
    sheets = (list(sheet.values) for sheet in openpyxl.load_workbook(file))
    return {row[rows[0].index("source")] for rows in sheets if rows and "source" in rows[0] for row in rows[1:]}


def cells_of_the_page(project):
    file = io.BytesIO()
    project.report(output=file)
    summary, *tables = json.loads(re.search(r'id="data">(.*?)</script>', file.getvalue().decode(), re.S)[1])
    return summary, [pair for _, _, _, sources, _, _, cells in tables for pair in zip(sources, cells, strict=True)]


@pytest.mark.parametrize("keys", ["id", "text", None])
@pytest.mark.parametrize("seed", range(3))
def test_every_command_agrees_with_the_merged_files(keys, seed):
    chance = random.Random(seed)
    write(**{name: export(chance) for name in DOCUMENTS})
    configure(*DOCUMENTS, top="checked = true", keys=keys).extract()
    Project.load().merge()
    for _ in range(8):
        before = on_the_displays()
        for _ in range(3):
            one_step(chance, keys)
        project = Project.load()
        told = {(change.source, change.before, change.after) for change in project.diff().changes}
        shutil.rmtree("build")
        project.merge()
        after = on_the_displays()

        real = {(key[1], before[key], after[key]) for key in before.keys() & after.keys() if before[key] != after[key]}
        assert real <= told
        for source, was, now in told - real:  # What else it tells is of a text that has come to a document, or left.
            assert was is None or was in [text for key, text in before.items() if key[1] == source and key not in after]
            assert now is None or now in [text for key, text in after.items() if key[1] == source and key not in before]
        assert project.diff().changes == ()

        shown = project.show("Gleis").texts
        assert {(Path(name).stem, own.source): own.translation for own in shown for name in own.documents} == after
        assert all((own.state == "shown") == (own.translation is not None) for own in shown)

        # In a shared folder, an entry is done once every document shows it.
        done = Counter(text is not None for text in after.values())
        if not keys:
            done = Counter(all(after[key] for key in after if key[1] == source) for source in {key[1] for key in after})
        coverages = project.status().languages
        assert sum(own.translated - own.held_back for own in coverages) == done[True]
        assert sum(own.total for own in coverages) == done.total()

        summary, cells = cells_of_the_page(project)
        without = {source for (_, source), text in after.items() if text is None}
        assert {
            source for source, cell in cells if cell.keys() & {"held", "fuzzy", "unextracted"} or "text" not in cell
        } == without
        assert summary["languages"][0]["counts"].get("translated", 0) <= done[True]

        held_back = {own.source for own in shown if own.state == "held-back" and "accept" in own.advice}
        open_entries = {own.source for own in shown if own.state in ("fuzzy", "untranslated")}
        assert held_back | open_entries <= rows_to_do(project)
