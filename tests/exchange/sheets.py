"""Editing exported files as a translator's own program would."""

import csv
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
        store.savefile(name)
