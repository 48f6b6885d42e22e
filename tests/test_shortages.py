"""A file that another program holds, and no memory or disk: one clear line, and status 2 with no file changed."""

import errno
import os
import shutil
import sys
import tracemalloc
import zipfile
from pathlib import Path

import pytest

from railml_i18n import RailmlI18nError, export_catalog, extract, import_translations
from railml_i18n.storage.writing import Journal, write_output

from .exchange.sheets import export, fill
from .support import cli, notices, posix, prepared, refusal, run, snapshot, translations, windows

HOLDING = """
import os
real = os.replace
def replace(old, new):
    if os.fspath(new).endswith({name!r}):
        raise PermissionError(13, "Access is denied")
    real(old, new)
os.replace = replace
"""
TWO_DOCUMENTS = """
languages = ["fr"]
documents = [
    { document = "doc.xml", output = "first.xml" },
    { document = "other.xml", directory = "other", output = "second.xml" },
]
"""


def failure(preparation, *arguments):
    """The lines of a command that must fail, and change nothing, after this code has run in its process."""
    before = snapshot()
    code = f"{preparation}\nfrom railml_i18n.cli import main\nmain()"
    done = run(sys.executable, "-c", code, *arguments, status=2, timeout=120)
    assert snapshot() == before
    return done.err.splitlines()


@pytest.fixture
def refuse(monkeypatch):
    """Have os.replace refuse each target for which a function says so."""
    real = os.replace

    def refusing(is_refused):
        def replace(old, new):
            if is_refused(Path(new).name):
                raise PermissionError(errno.EACCES, "Access is denied")
            real(old, new)

        monkeypatch.setattr(os, "replace", replace)

    return refusing


@pytest.mark.parametrize("has_links", [True, False])
@pytest.mark.parametrize("name", ["railml.pot", "fr.po", "it.po"])
def test_a_held_catalog_leaves_all_as_they_were(example, refuse, monkeypatch, name, has_links):
    def no_link(*_):
        raise OSError(errno.EPERM, "no links here")

    if not has_links:
        monkeypatch.setattr(os, "link", no_link)
    times = {path: path.stat().st_mtime_ns for path in snapshot()}
    refuse(name.__eq__)
    error = refusal(extract, example, languages=["es"], only=["ocp"])
    assert (error.code, Path(error.file).name) == ("cannot-write", name)
    assert "open in another program" in error.message
    assert {path: path.stat().st_mtime_ns for path in times} == times


def test_a_file_that_cannot_be_put_back_is_named_and_its_old_content_kept(example, refuse):
    old, calls = Path("locales/railml.pot").read_bytes(), []
    refuse(lambda name: calls.append(name) or len(calls) > 1)
    with pytest.raises(RailmlI18nError, match=r"railml\.pot: this file was written.*\[not-undone\]") as raised:
        extract(example, only=["ocp"])
    (kept,) = Path("locales").glob(".*.tmp")
    assert (kept.read_bytes(), kept.name in str(raised.value)) == (old, True)


def test_a_file_written_twice_goes_back_to_its_first_content(monkeypatch):
    monkeypatch.setattr(Path, "hardlink_to", lambda copy, path: shutil.copyfile(path, copy))
    Path("file").write_text("old")
    journal = Journal()
    write_output("file", b"new", journal)
    write_output("file", b"newer", journal)
    journal.undo()
    journal.close()
    assert snapshot() == {Path("file"): b"old"}


def test_undoing_spares_what_someone_else_saved_since():
    Path("file").write_text("old")
    journal = Journal()
    write_output("file", b"new", journal)
    Path("file").write_text("an editor's")
    assert journal.undo() == []
    journal.close()
    assert snapshot() == {Path("file"): b"an editor's"}


@pytest.mark.parametrize("name", ["fr.xlsx", "fr.tmx"])
def test_a_held_export_is_not_set_aside(example, refuse, name):
    Path(name).write_text("someone's work")
    refuse(name.__eq__)
    assert "open in another program" in refusal(export_catalog, "fr", name).message


def test_a_held_edition_takes_back_the_others(example):
    Path("en.xml").write_text("last week's")
    Path("it.xml").write_text("in an editor")
    editions = ["--edition", "en", "--edition", "fr", "--edition", "it"]
    lines = failure(HOLDING.format(name="it.xml"), "merge", example, *editions, "-o", "{language}.xml")
    assert "open in another program" in lines[-3]
    assert lines[-2].startswith("en.xml: note: put back as it was")
    assert "fr.xml: note: removed again" in lines[-1]


@pytest.mark.parametrize("command", [["extract", "--only", "ocp"], ["merge"], ["merge", "--in-place"]])
def test_a_broken_document_takes_back_the_work_on_the_others(example, command):
    Path("railml-i18n.toml").write_text(TWO_DOCUMENTS)
    Path("other.xml").write_text("<railml")
    lines = failure("", *command)
    assert any("[malformed-xml]" in line for line in lines)
    assert lines[-1].endswith("[undone]") == (command[0] == "extract")  # A merge has given no output its name yet.


def test_nothing_is_sent_to_an_engine_while_a_later_document_has_no_catalogs():
    Path("railml-i18n.toml").write_text(TWO_DOCUMENTS)
    Path("engine.py").write_text("open('called', 'w'); input(); print('Un')")
    prepared(notices(a="Eins"), {})
    cli("suggest", "--engine", "command", "--command", f'"{sys.executable}" engine.py', status=2)
    assert not Path("called").exists()


def test_an_engines_drafts_outlast_a_later_error():
    Path("railml-i18n.toml").write_text(TWO_DOCUMENTS.replace('"other",', '"other", languages = ["it"],'))
    Path("engine.py").write_text("input(); print('Un')")
    prepared(notices(a="Eins"), {})
    extract(notices(a="Zwei"), "other", languages=["it"])
    command = ["suggest", "--engine", "command", "--command", f'"{sys.executable}" engine.py']
    code = HOLDING.format(name="it.po") + "from railml_i18n.cli import main; main()"
    assert "open in another program" in run(sys.executable, "-c", code, *command, status=2).err
    assert translations() == {"a/text": "?Un"}


@windows
@pytest.mark.parametrize(
    ("name", "command"),
    [("locales/fr.po", "extract doc.xml --only ocp"), ("fr.xlsx", "export -l fr -o fr.xlsx")],
)
@pytest.mark.parametrize("sharing", [0, 1], ids=["exclusive", "others may read"])
def test_a_file_that_is_really_open_on_windows(example, name, command, sharing):
    import _winapi

    export("fr.xlsx")
    fill("fr.xlsx", {"ocp4/name": "Brigue-Glis"})
    before = snapshot()
    handle = _winapi.CreateFile(name, _winapi.GENERIC_READ, sharing, 0, _winapi.OPEN_EXISTING, 0, 0)
    try:
        said = cli(*command.split(), status=2).err
    finally:
        _winapi.CloseHandle(handle)
    assert ("open in another program" in said, said.count("\n")) == (True, 1)
    assert snapshot() == before


@windows
def test_an_engine_may_be_a_batch_file():
    Path("my tools").mkdir()
    Path("my tools/engine.bat").write_text("@echo Un\n")
    prepared(notices(a="Eins"), {})
    cli("suggest", "--engine", "command", "--command", r'"my tools\engine.bat"')
    assert translations() == {"a/text": "?Un"}


@pytest.mark.parametrize(
    "error",
    [
        "MemoryError()",
        "OSError(errno.ENOMEM, 'Cannot allocate memory')",
        "ImportError('x.so: failed to map segment from shared object')",
        "zlib.error('Error -4 while decompressing data')",
        "SystemError('error return without exception set')",
        "no_memory",
    ],
)
def test_no_memory_is_one_line(example, error):
    preparation = f"""
import errno, zlib
from xml.parsers import expat
from railml_i18n.storage.safe_xml import Parser
no_memory = expat.ExpatError("out of memory: line 1, column 0")
no_memory.code, no_memory.lineno, no_memory.offset = expat.errors.codes[expat.errors.XML_ERROR_NO_MEMORY], 1, 0
def feed(*_):
    raise {error}
Parser.feed = feed
"""
    (line,) = failure(preparation, "extract", example)
    assert line.endswith("[out-of-memory]")


@pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's limit on memory")
def test_memory_that_really_runs_out():
    Path("doc.xml").write_bytes(notices(**{f"n{n}": f"Text {n}" for n in range(200_000)}))
    limit = "import resource; resource.setrlimit(resource.RLIMIT_AS, (90 << 20, 90 << 20))"
    (line,) = failure(limit, "extract", "doc.xml", "-l", "fr")
    assert line.endswith("[out-of-memory]")


@posix
@pytest.mark.parametrize(
    "command",
    [
        "init doc.xml",
        "export -l fr -o fr.xlsx",
        "export -l fr -o fr.tmx",
        "report doc.xml -o review.html",
        "merge doc.xml -o out.zip",
        "merge doc.xml -o out.gz",
        "accept numbers tr1/name -l fr",
        "extract large.zip",
    ],
)
def test_a_full_disk_is_one_line(example, command):
    with zipfile.ZipFile("large.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("doc.xml", notices(a="Eins") + b"\n" * (9 << 20))
    (line,) = failure("import resource; resource.setrlimit(resource.RLIMIT_FSIZE, (100, 100))", *command.split())
    assert f"cannot write: {os.strerror(errno.EFBIG)}" in line


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
def test_no_room_for_the_summary_takes_back_the_files(example):
    lines = failure("import os; os.dup2(os.open('/dev/full', os.O_WRONLY), 1)", "merge", example, "-o", "out.xml")
    assert os.strerror(errno.ENOSPC) in lines[0]


def test_formatted_rows_cost_no_memory(example):
    def peak_of(name):
        tracemalloc.start()
        try:
            assert import_translations(name, dry_run=True).changed == 1
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    export("fr.xlsx")
    fill("fr.xlsx", {"ocp4/name": "Brigue-Glis"})
    import_translations("fr.xlsx", dry_run=True)
    rows = b"".join(b'<row r="%d" ht="20"><c r="C%d" s="1"/></row>' % (n, n) for n in range(99, 40_000))
    with zipfile.ZipFile("fr.xlsx") as old, zipfile.ZipFile("formatted.xlsx", "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            new.writestr(name, old.read(name).replace(b"</sheetData>", rows * ("sheet1" in name) + b"</sheetData>"))
    assert peak_of("formatted.xlsx") < peak_of("fr.xlsx") + (4 << 20)
