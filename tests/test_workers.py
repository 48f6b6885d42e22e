"""Languages that are worked on at once give the results, and the errors, of languages that take turns."""

import gzip
import os
import re
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from railml_i18n import extract
from railml_i18n.document.stops import has_many_stops
from railml_i18n.storage.xml_file import XmlFile
from railml_i18n.workers import in_workers, workers_for

from .support import ENVIRONMENT, cli, prepared, railml, snapshot, tool, translate

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="only Linux has workers")

LANGUAGES = ["de", "en", "fr", "it", "nl"]
CONFIGURATION = """
glossary = "terms.csv"
memory = ["stations.csv"]
max-length = { "ocp/name" = 6, "ocp/nome" = 5 }
documents = [{ document = "doc.xml", directory = "locales" }, { document = "other.xml", directory = "other" }]
"""


def outcome(command, jobs):
    """All that a command prints and writes, in a copy of the project."""
    shutil.copytree("project", folder := f"with-{jobs}")
    done = cli(*command.split(), "--verbose", "--jobs", jobs, cwd=folder, status=None, env={"SOURCE_DATE_EPOCH": "0"})
    return done.returncode, done.out, done.err, {path.parts[1:]: data for path, data in snapshot(folder).items()}


@pytest.fixture
def project(example):
    """A merged document with a reworded text, whose catalogs have wrong, fuzzy and stale entries."""
    cli("merge", example, "--in-place")
    extract(example, languages=["fr-CH", "nl"])
    translate({"ocp4/name": "?Brigue", "an4/text": "Voie 9"})
    translate({"ocp4/name": "Briga 2"}, "it")
    translate(lambda entry: entry.msgid, "nl")
    Path(example).write_bytes(Path(example).read_bytes().replace(b"Schnellzug nach Brig", b"Schnellzug nach Sitten"))
    Path("other").mkdir()
    Path("other/railml.pot").write_text("ocp, and no PO syntax")
    Path("terms.csv").write_text("de,fr,it\nGleis,quai,binario\n")
    Path("stations.csv").write_text("code,de,nl\nBR,Brig,Brieg\n")
    Path("railml-i18n.toml").write_text(CONFIGURATION)
    files = list(Path().iterdir())
    Path("project").mkdir()
    for file in files:
        file.rename("project" / file)


@pytest.mark.parametrize(
    ("command", "said"),
    [
        ("extract doc.xml -l es", "[memory]"),
        ("extract doc.xml --check", "[out-of-date]"),
        ("extract doc.xml --keys text", "written"),
        ("check doc.xml", "[stations-unread]"),
        ("check doc.xml -l fr -l it", "it: 1 allowed"),
        ("merge doc.xml -o out.xml --prune --pseudo", "[pruned]"),
        ("merge doc.xml -o out.xml --checked", "[stations-unread]"),
        ("merge doc.xml -o out.xml --edition fr-CH", "fell back to fr"),
    ],
)
def test_workers_change_no_result(project, command, said):
    alone = outcome(command, 1)
    assert said in alone[1] + alone[2]
    assert outcome(command, 3) == alone


def test_workers_judge_the_display_limits_without_a_document(project):
    Path("project/railml-i18n.toml").write_text('max-length = { "ocp/name" = 6, "ocp/nome" = 5 }')
    alone = outcome("check", 1)
    assert alone[2].count("[unused-selector]") == 1
    assert outcome("check", 3) == alone


@pytest.mark.parametrize("command", ["extract doc.xml", "check doc.xml", "merge doc.xml -o out.xml"])
def test_the_first_broken_catalog_is_named_and_nothing_is_written(project, command):
    for language in ("it", "nl"):
        Path(f"project/locales/{language}.po").write_text('msgid "cut off')
    status, _, said, files = outcome(command, 4)
    assert (status, said.splitlines()[-1].partition(" error")[0]) == (2, "locales/it.po:1:")
    assert files == {path.parts[1:]: data for path, data in snapshot("project").items()}


def test_each_worker_is_a_process_and_the_results_keep_their_order():
    with in_workers(lambda language: (language, os.getpid()), LANGUAGES, 2) as results:
        languages, processes = zip(*results, strict=True)
    assert list(languages) == LANGUAGES
    assert len({*processes, os.getpid()}) == 3


def test_a_shared_object_comes_back_as_itself():
    shared, private = [], []
    with in_workers(lambda _: (shared, private), LANGUAGES, 2, [shared]) as results:
        assert [(one is shared, other is private) for one, other in results] == [(True, False)] * 5


def test_the_work_of_a_killed_worker_is_done_without_it():
    parent = os.getpid()

    def work(language):
        if language == "fr" and os.getpid() != parent:
            os.kill(os.getpid(), signal.SIGKILL)
        return language, os.getpid() == parent

    with in_workers(work, LANGUAGES, 2) as results:
        assert list(results) == [("de", False), ("en", False), ("fr", True), ("it", False), ("nl", True)]


def test_the_work_is_done_where_the_system_allows_no_process(monkeypatch):
    def refuse():
        raise BlockingIOError

    monkeypatch.setattr(os, "fork", refuse)
    with in_workers(str.upper, LANGUAGES, 2) as results:
        assert list(results) == ["DE", "EN", "FR", "IT", "NL"]


def test_an_error_stops_the_workers():
    def work(language):
        time.sleep(0 if language == "de" else 600)
        return os.getpid()

    with pytest.raises(KeyboardInterrupt), in_workers(work, LANGUAGES, 2) as results:
        worker = next(results)
        raise KeyboardInterrupt
    with pytest.raises(ProcessLookupError):
        os.kill(worker, 0)


def test_no_worker_outlives_a_killed_command():
    code = """
import os, signal
from railml_i18n.workers import in_workers
with in_workers(lambda _: bytes(1 << 20), "abcdef", 3):
    os.kill(os.getpid(), signal.SIGKILL)
"""
    # The workers hold standard output too, so it ends only once they have.
    done = subprocess.run([tool(sys.executable), "-c", code], capture_output=True, env=ENVIRONMENT, timeout=120)
    assert (done.returncode, done.stderr) == (-signal.SIGKILL, b"")


def test_only_large_catalogs_get_workers_unasked(monkeypatch):
    monkeypatch.setattr(os, "sched_getaffinity", lambda _: range(64))
    Path("small.po").write_bytes(bytes(1000))
    Path("large.po").write_bytes(bytes(3 << 20))
    small, large = [Path("small.po")] * 9, [Path("large.po")] * 9
    assert [workers_for(small, None), workers_for(large, None), workers_for(large[:1], None)] == [0, 4, 0]
    assert [workers_for(small, 8), workers_for(small[:2], 8), workers_for(large, 1)] == [8, 2, 0]


def timetable(stop='<ocpTT ocpRef="a"/>', line_end="\n"):
    """Two trains with lists of stops. The second has a tag that gets a warning, which names its line."""
    stops = f"<ocpsTT>\n{stop}\n<ocpTT>\n</ocpTT>\n</ocpsTT>"
    trains = f'<trainPart id="a" name="Eins">{stops}</trainPart>\n<trainPart id="b" name="Zwei" xml:lang="cz">{stops}</trainPart>'
    return railml(trains).replace(b"\n", line_end.encode())


def test_only_a_document_that_is_largely_stops_needs_a_worker_for_its_scan():
    infrastructure = b"<!-- no stops -->" * 1000
    with XmlFile(timetable()) as trains, XmlFile(timetable() + infrastructure) as network:
        assert (has_many_stops(trains), has_many_stops(network)) == (True, False)


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("packed", [bytes, gzip.compress, lambda data: b"\n\n" + data])
def test_skipped_stops_leave_lines_and_bytes_in_their_places(line_end, packed):
    Path("doc.xml").write_bytes(packed(timetable(line_end=line_end)))
    prepared("doc.xml", {"a/name": "Un", "b/name": "Deux"})
    alone, shared = (cli("merge", "doc.xml", "-o", f"{jobs}.xml", "--jobs", jobs) for jobs in (1, 2))
    assert re.search(r"doc.xml:(8|10): warning", alone.err)
    assert shared.err == alone.err
    assert b"Deux" in Path("2.xml").read_bytes() == Path("1.xml").read_bytes()


@pytest.mark.parametrize("stop", ["<ocpTT>", "</trainPart>", '<ocpTT a="1" a="2"/>', "<q:ocpTT/>", "&nbsp;", "\x01"])
def test_a_fault_in_skipped_stops_is_found(stop):
    Path("doc.xml").write_bytes(timetable(stop))
    alone, shared = (cli("extract", "doc.xml", "--jobs", jobs, status=2).err for jobs in (1, 2))
    assert shared == alone
    assert "[malformed-xml]" in shared
