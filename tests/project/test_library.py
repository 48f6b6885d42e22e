"""`Project` does what the commands do, and a call leaves its host as it found it. The French is model-written."""

import csv
import dataclasses
import gc
import io
import json
import os
import re
import shutil
import sys
import typing
from pathlib import Path

import pytest

import railml_i18n
from railml_i18n import Project, check, extract, import_translations, merge, normalize, report, suggest

from ..exchange.sheets import export, fill
from ..support import ROOT, cli, codes, notices, prepared, railml, refusal, snapshot, translate, translations

CALLS = {
    "extract -l en": lambda project: project.extract(languages=["en"]),
    "merge": lambda project: project.merge(),
    "merge -d locales/network --edition fr": lambda project: project.merge(directory="locales/network", edition="fr"),
    "merge --in-place -l it": lambda project: project.merge(in_place=True, languages="it"),
    "suggest": lambda project: project.suggest(),
    "export -l fr -o out.tmx": lambda project: project.export_catalog("fr", "out.tmx"),
    "import fr.csv": lambda project: project.import_translations("fr.csv"),
    "accept length o1/name -l fr": lambda project: project.accept("length", "o1/name", "fr"),
    "report -o page.html": lambda project: project.report(output="page.html"),
}


@pytest.mark.parametrize("command", CALLS)
def test_a_method_writes_the_files_of_its_command(command, monkeypatch):
    monkeypatch.setenv("SOURCE_DATE_EPOCH", "0")
    results = []
    for folder in (Path("command").resolve(), Path("library").resolve()):
        shutil.copytree(ROOT / "tests/released/df36296", folder)
        os.chdir(folder)
        translate({"o2/name": "Genève-Cornavin"}, folder="locales/network")
        Path("fr.csv").unlink(), export("fr.csv", directory="locales/network"), fill("fr.csv", {"o4/name": "Brigue"})
        before = snapshot()
        cli(*command.split(), env={"SOURCE_DATE_EPOCH": "0"}) if folder.name == "command" else CALLS[command](
            Project.load()
        )
        results.append(snapshot())
        assert results[-1] != before
    assert results[0] == results[1]


def test_check_and_status_tell_what_the_commands_tell(railway):
    translate({"o2/name": "Genève 2"}, folder="locales/network")
    project = Project.load("railml-i18n.toml")
    findings = [dataclasses.asdict(finding) for finding in project.check().findings]
    assert findings == json.loads(cli("check", "--format", "json", status=None).out)["findings"] != []
    assert [project.status(min_percent=percent).ok for percent in (None, 99)] == [True, False]


def test_an_exporter_gets_the_bytes_that_the_configuration_allows():
    document = prepared(notices(a="Abfahrt auf Gleis 3", b="Bistro"), {"a/text": "Départ voie 4", "b/text": "Buffet"})
    Path("d.xml").write_bytes(document)
    Path("railml-i18n.toml").write_text('document = "d.xml"\noutput = "out.xml"\nchecked = true\n')
    project = Project.load(".")
    for given in (document, "d.xml"):
        assert re.findall(b"voie 4|Buffet", project.merge(given).data) == [b"Buffet"]
    assert not Path("out.xml").exists()
    assert b"voie 4" in project.merge(document, checked=False).data


def test_a_project_finds_its_files_wherever_the_host_goes(railway):
    project, root = Project.load("railml-i18n.toml"), Path.cwd()
    os.chdir("locales/network")
    assert (project.root, project.documents) == (root, (root / "network.xml", root / "timetable.xml"))
    assert len(project.status("locales/timetable").languages) == 2
    result = project.merge()
    assert [Path(part.output).resolve() for part in result.parts] == sorted((root / "build").iterdir())


def test_bytes_need_a_folder_where_there_are_several(railway):
    project, document = Project.load(), Path("network.xml").read_bytes()
    assert 'directory="locales' in refusal(project.merge, document).message
    assert project.merge(document, "locales/network").data == Path("merged/network.xml").read_bytes()


def test_loading_needs_a_configuration():
    assert [refusal(Project.load, path).code for path in (None, ".", "none.toml", 7)] == [
        "config",
        "config",
        "cannot-read",
        "usage",
    ]
    Path("railml-i18n.toml").write_text("")
    with pytest.raises(TypeError, match="langauges"):
        Project.load().status(langauges=["fr"])


@pytest.mark.parametrize("through", ["command", "function"])
def test_an_import_from_outside_the_project_takes_only_the_rows_of_its_folder(through):
    shutil.copytree(ROOT / "tests/released/df36296", "project")
    fill("project/all.xlsx", {"o4/name": "Brigue"})
    before = snapshot()
    if through == "command":
        cli("import", "project/all.xlsx", "-d", "project/locales/timetable")
    else:
        assert import_translations("project/all.xlsx", "project/locales/timetable").refused == 0
    assert snapshot() == before


@pytest.mark.parametrize("wrong", [None, 7, ["d.xml"], object(), io.StringIO("<railml/>")])
@pytest.mark.parametrize("function", [extract, merge, normalize, import_translations])
def test_a_document_of_the_wrong_type_is_an_error_of_ours(example, function, wrong):
    assert refusal(function, wrong).code == "usage"


def test_so_are_a_closed_stream_and_an_output_or_folder_of_the_wrong_type(example):
    closed = io.BytesIO()
    closed.close()
    refusals = [refusal(check, closed), refusal(merge, example, output=7), refusal(merge, example, 7)]
    assert codes([*refusals, refusal(report, output=io.StringIO())]) == ["usage"] * 4


def test_a_strict_merge_without_a_catalog_is_not_ok():
    Path("locales").mkdir()
    result = merge(notices(a="Bistro"), strict=True)
    assert (result.ok, result.data, codes(result.diagnostics)) == (False, None, ["no-catalog", "strict"])


def test_the_library_names_arguments_where_the_command_names_flags():
    Path("d.xml").write_bytes(
        railml('<ocp id="o" name="Prag"><additionalName name="Praha" xml:lang="cz"/></ocp>', language="")
    )
    said = [*extract("d.xml").diagnostics, *merge("d.xml").diagnostics, refusal(check, None, "none"), refusal(suggest)]
    messages = " ".join(diagnostic.message for diagnostic in said)
    assert not re.search(r"\s--?[a-z]", messages)
    assert all(name in messages for name in ("source_language=", "map_language=", "languages=", "directory="))
    assert all(
        flag in cli("merge", "d.xml", "--dry-run").err
        for flag in ("--source-language", "--map-language cz=cs", "-l TAG")
    )


def test_every_type_in_a_result_is_exported():
    exported = [getattr(railml_i18n, name) for name in railml_i18n.__all__]

    def classes_in(hint):
        return (
            [hint]
            if dataclasses.is_dataclass(hint)
            else [found for part in typing.get_args(hint) for found in classes_in(part)]
        )

    hints = [
        hint for result in filter(dataclasses.is_dataclass, exported) for hint in typing.get_type_hints(result).values()
    ]
    assert {found for hint in hints for found in classes_in(hint)} <= set(exported)


def test_no_text_stays_in_the_process():
    def strings_in(objects):
        for found in gc.get_referents(*objects):
            if isinstance(found, str):
                yield found
            elif not gc.is_tracked(found):  # A tuple or a dictionary that has only strings.
                yield from strings_in([found])

    word = os.urandom(6).hex().translate(str.maketrans("0123456789", "ghijklmnop"))
    Path("d.xml").write_bytes(
        railml(
            f'<ocp id="o" name="Bad {word}" description="Kurort"/><annotation id="a"><text>Zug 7 hält heute nicht in Bad {word}</text></annotation>'
        )
    )
    prepared("d.xml", {"o/name": f"Bains {word}", "a/text": f"Le train 7 ne passe pas à Bains {word}"})
    export("fr.csv"), import_translations("fr.csv"), check("d.xml"), suggest(), report(output="page.html")
    gc.collect()
    assert {text for text in strings_in(gc.get_objects()) if word in text} <= {word}


def test_the_hosts_limit_on_csv_cells_is_neither_used_nor_touched():
    prepared(notices(a="Bistro"), {})
    export("fr.csv")
    fill("fr.csv", {"a/text": "Buffet"})
    limits, usual = set(), csv.field_size_limit(5)
    sys.setprofile(lambda *_: limits.add(csv.field_size_limit()))
    try:
        import_translations("fr.csv")
    finally:
        sys.setprofile(None)
        csv.field_size_limit(usual)
    assert (limits, translations()) == ({5}, {"a/text": "Buffet"})
