"""Editing exported files as a translator's own program would."""

import csv
import re
import xml.etree.ElementTree as ET
import zipfile
from pathlib import Path

import openpyxl
from translate.storage import xliff, xliff2

from railml_i18n import export_catalog

FORMATS = ["fr.xlsx", "fr.csv", "fr.xlf", "fr.2.xlf"]


def export(name, **options):
    return export_catalog("fr", name, xliff_version="2.0" if ".2." in name else "1.2", **options)


def read_csv(name):
    with Path(name).open(encoding="utf-8-sig", newline="") as stream:
        return list(csv.reader(stream))


def write_csv(name, rows, encoding="utf-8-sig", **dialect):
    with Path(name).open("w", encoding=encoding, errors="replace", newline="") as stream:
        csv.writer(stream, **dialect).writerows(rows)


def write_xlsx(name, rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save(name)


def replace_in_zip(name, part, pattern, replacement):
    with zipfile.ZipFile(name) as archive:
        parts = {member: archive.read(member) for member in archive.namelist()}
    parts[part], count = re.subn(pattern, replacement, parts[part], count=1)
    assert count == 1
    with zipfile.ZipFile(name, "w") as archive:
        for member, data in parts.items():
            archive.writestr(member, data)


def xliff_store(name):
    return (xliff2.Xliff2File if ".2." in name else xliff.xlifffile).parsefile(name)


def fill(name, texts):
    """Type translations into the rows of these keys."""
    if name.endswith(".xlsx"):
        book = openpyxl.load_workbook(name)
        for key, _, translation, *_ in book.active.iter_rows(min_row=2):
            if key.value in texts:
                translation.value, translation.data_type = texts[key.value], "s"
        book.save(name)
    elif name.endswith(".csv"):
        write_csv(name, [[key, source, texts.get(key, text), *rest] for key, source, text, *rest in read_csv(name)])
    else:
        store = xliff_store(name)
        for unit in store.units:
            key = unit.xmlelement.get("resname") or unit.xmlelement.getparent().get("name")
            if key in texts:
                unit.target = texts[key]
                if unit.xmlelement.get("subState"):  # A suggestion has to be confirmed.
                    unit.xmlelement.set("state", "translated")
        store.savefile(name)


def _cells(name):
    if name.endswith(".csv"):
        return read_csv(name)
    return [[cell or "" for cell in row] for row in openpyxl.load_workbook(name).active.values]


def _units(name):
    tree = ET.parse(name)
    units = [each for each in tree.iter() if each.tag.endswith("unit")]
    return tree, {each.get("resname") or each.get("name"): each for each in units}


def rows_of(name):
    """The key, source, translation, state and notes of each exported row."""
    if name.endswith(".xlf"):
        texts = ("{*}source", "{*}target", "{*}note")
        rows = [(key, *(unit.findtext(f".//{each}") or "" for each in texts)) for key, unit in _units(name)[1].items()]
    else:
        rows = [(*row[:3], "\n".join(row[4:])) for row in _cells(name)[1:]]
    states = {"t": "translated", "f": "fuzzy", "m": "missing"}
    return [(*row[:3], states[re.search(r"Export: \S+ \w+-(.)", row[3])[1]], row[3]) for row in rows]


def mark(name, key, text, is_finished):
    """Set one row's text, and mark it as finished or not, as a spreadsheet user or Poedit does."""
    status = "translated" if is_finished else "unsure"
    if name.endswith(".csv"):
        write_csv(name, [[*row[:2], text, status, *row[4:]] if row[0] == key else row for row in read_csv(name)])
    elif name.endswith(".xlsx"):
        book = openpyxl.load_workbook(name)
        row = next(row for row in book.active if row[0].value == key)
        row[2].value, row[3].value = text, status
        book.save(name)
    else:
        tree, units = _units(name)
        segment, target = (units[key].find(f".//{{*}}{each}") for each in ("segment", "target"))
        if target is None:
            target = ET.SubElement(segment, segment.tag.replace("segment", "target"))
        target.text = text
        if segment is None:
            target.set("state", "translated" if is_finished else "needs-l10n")
        else:
            segment.attrib = {"state": "translated"} | ({} if is_finished else {"subState": "poedit:fuzzy"})
        tree.write(name, "utf-8")


def counts(result):
    names = ("new", "changed", "unchanged", "refused", "empty", "fuzzy")
    return {name: getattr(result, name) for name in names if getattr(result, name)}


def said(diagnostics):
    return [(diagnostic.severity, diagnostic.code, diagnostic.line, diagnostic.key) for diagnostic in diagnostics]


def set_status(key, status):
    write_csv("fr.csv", [[*row[:3], status, *row[4:]] if row[0] == key else row for row in read_csv("fr.csv")])
