"""A run on several documents changes all of their files or none, however it ends."""

import os
import signal
import subprocess
from pathlib import Path

import pytest

from railml_i18n import Project

from ..support import ENVIRONMENT, cli, notices, posix, snapshot, tool, translations

pytestmark = posix

NAMES = ("one", "two")


@pytest.fixture(autouse=True)
def next_week():
    """Last week's catalogs and outputs, with a new version of each document."""
    tables = (
        f'[[documents]]\ndocument = "{name}.xml"\ndirectory = "po/{name}"\noutput = "out/{name}.xml"\n'
        for name in NAMES
    )
    Path("railml-i18n.toml").write_text('languages = ["fr"]\n' + "".join(tables))
    for name in NAMES:
        Path(f"{name}.xml").write_bytes(notices(a="Bistro"))
    Project.load().extract(), Project.load().merge()
    for name in NAMES:
        Path(f"{name}.xml").write_bytes(notices(a="Bistro", b="Ruhezone"))


def start(*arguments, **options):
    def with_default_signals():
        for number in (signal.SIGINT, signal.SIGHUP):
            signal.signal(number, signal.SIG_DFL)

    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen(
        [tool("railml-i18n"), *arguments], env=ENVIRONMENT, preexec_fn=with_default_signals, **pipes | options
    )


def at_the_second_document(command):
    """Start a command, and return once it has finished the first document and waits for the second."""
    Path("two.xml").unlink()
    os.mkfifo("two.xml")
    return start(command), Path("two.xml").open("wb")


@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", "SIGHUP"])
@pytest.mark.parametrize("command", ["extract", "merge"])
def test_a_signal_between_two_documents_changes_no_file(command, name):
    before = snapshot("po") | snapshot("out")
    process, second = at_the_second_document(command)
    with process, second:
        process.send_signal(getattr(signal, name))
        assert process.wait() == 128 + getattr(signal, name)
    assert snapshot("po") | snapshot("out") == before


def test_no_output_has_its_name_before_all_are_complete():
    before = Path("out/one.xml").read_bytes()
    process, second = at_the_second_document("merge")
    with process, second:
        process.kill()
    assert Path("out/one.xml").read_bytes() == before


def test_a_closed_pipe_leaves_all_documents_merged():
    reading, writing = os.pipe()
    os.close(reading)
    with start("merge", stdout=writing) as process:
        assert process.wait() == 141
    os.close(writing)
    assert [b"Ruhezone" in data for data in snapshot("out").values()] == [True, True]


def test_an_interrupted_call_of_the_library_changes_no_file():
    def interrupt(*_):
        if "b/text" in translations(folder="po/one"):
            raise KeyboardInterrupt

    before = snapshot()
    with pytest.raises(KeyboardInterrupt):
        Project.load().extract(progress=interrupt)
    assert snapshot() == before


def test_a_second_run_waits_until_the_first_can_no_longer_undo():
    first, document = at_the_second_document("extract")
    with first, start("extract", "one.xml") as second:
        with document:
            with pytest.raises(subprocess.TimeoutExpired):
                second.wait(2)
            document.write(b"<broken")
        assert (first.wait(), second.wait()) == (2, 0)
    assert "b/text" in translations(folder="po/one")


def test_a_document_may_be_the_output_of_an_earlier_one():
    configuration = Path("railml-i18n.toml")
    configuration.write_text(configuration.read_text().replace('document = "two.xml"', 'document = "out/one.xml"'))
    cli("merge")
    assert b"Ruhezone" in Path("out/two.xml").read_bytes()
