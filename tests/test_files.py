"""Nothing is lost, whatever happens to the process, the disk or the files."""

import errno
import io
import os
import signal
import stat
import subprocess
import sys
from pathlib import Path

import pytest

from railml_i18n import RailmlI18nError, extract, merge

from .exchange.sheets import export, fill
from .support import cli, notices, posix, prepared, refusal, run, snapshot, tool, translations

# Runs the command line, and sends itself a signal at the n-th operation on a file in the working folder.
INTERRUPTED = """
import os, signal, sys
from railml_i18n.cli import main
signal.signal(signal.SIGINT, signal.default_int_handler)  # A shell starts its background jobs with it ignored.
signal.signal(signal.SIGHUP, signal.SIG_DFL)  # nohup starts a program with it ignored.
countdown, number = int(sys.argv.pop(1)), int(sys.argv.pop(1))
def hook(event, arguments):
    global countdown
    if event in ("open", "os.rename", "os.chmod") and str(arguments[0]).startswith((os.getcwd(), "locales", "doc")):
        countdown -= 1
        if countdown == 0:
            os.kill(os.getpid(), number)
sys.addaudithook(hook)
main()
"""


@posix
@pytest.mark.parametrize("name", ["SIGKILL", "SIGINT", "SIGTERM", "SIGHUP"])
@pytest.mark.parametrize("command", [["extract", "doc.xml"], ["merge", "doc.xml", "--in-place"]])
def test_a_signal_at_any_step_leaves_every_file_whole(command, name):
    no_clock = {"SOURCE_DATE_EPOCH": "0"}
    prepared(notices(a="Eins"), {"a/text": "Un"})
    Path("doc.xml").write_bytes(notices(a="Eins", b="Zwei"))
    old = snapshot()
    cli(*command, env=no_clock)
    new = snapshot()
    for step in range(1, 50):
        for path, data in old.items():
            path.write_bytes(data)
        done = run(
            sys.executable, "-c", INTERRUPTED, step, int(getattr(signal, name)), *command, status=None, env=no_clock
        )
        assert all(path.read_bytes() in (old[path], new[path]) for path in old)
        assert name == "SIGKILL" or (snapshot().keys() == old.keys() and done.err.count("\n") <= 1)
        assert name == "SIGKILL" or snapshot() == (old if done.returncode else new)
        if done.returncode == 0:
            break
    assert 3 < step < 49


@posix
@pytest.mark.parametrize("command", [["extract", "doc.xml", "--only", "ocp"], ["merge", "doc.xml", "--in-place"]])
def test_a_full_disk_changes_nothing(example, command):
    import resource

    before = snapshot()
    done = cli(*command, status=2, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (2500, 2500)))
    assert "cannot write" in done.err
    assert snapshot() == before


@posix
def test_a_read_only_folder_is_a_clear_error(example):
    before = snapshot()
    Path("locales").chmod(0o555)
    # root may write anywhere, until it gives up that right.
    prefix = ["setpriv", "--bounding-set=-dac_override"] if os.geteuid() == 0 else []
    done = run(*prefix, tool("railml-i18n"), "extract", example, "--only", "ocp", status=2)
    Path("locales").chmod(0o755)
    assert f"cannot write: {os.strerror(errno.EACCES)}" in done.err
    assert snapshot() == before


@posix
def test_writing_in_place_keeps_the_mode_and_follows_links(example):
    Path(example).chmod(0o640)
    Path("link.xml").symlink_to(example)
    expected = merge(example).data
    merge("link.xml", in_place=True)
    assert Path("link.xml").is_symlink()
    assert (Path(example).read_bytes(), stat.S_IMODE(Path(example).stat().st_mode)) == (expected, 0o640)


@pytest.mark.parametrize("output", ["out.xml", "doc.xml", io.BytesIO()])
@pytest.mark.parametrize("change", [lambda data: data.replace(b"19:02", b"19:03"), lambda data: data[:2000]])
def test_a_document_that_changes_after_the_scan_is_noticed(example, output, change):
    path, before = Path(example), Path(example).stat()
    changed = change(path.read_bytes())

    def meanwhile(*_):
        path.write_bytes(changed)
        os.utime(path, ns=(before.st_atime_ns, before.st_mtime_ns))

    with pytest.raises(RailmlI18nError, match="changed-meanwhile"):
        merge(example, output=output, progress=meanwhile)
    assert (path.read_bytes(), Path("out.xml").exists()) == (changed, False)
    assert isinstance(output, str) or output.getvalue() == b""


def test_a_catalog_saved_by_an_editor_during_a_run_is_not_overwritten(example, monkeypatch):
    saved = Path("locales/fr.po").read_bytes() + b"\n# saved\n"
    real, calls = os.fsync, []

    def save_during_the_last_write(descriptor):
        calls.append(real(descriptor))
        if len(calls) == 4:
            Path("locales/fr.po").write_bytes(saved)

    monkeypatch.setattr(os, "fsync", save_during_the_last_write)
    with pytest.raises(RailmlI18nError, match="changed-meanwhile"):
        extract(example, only=["ocp"])
    assert Path("locales/fr.po").read_bytes() == saved


def all_at_once(commands):
    processes = [subprocess.Popen([tool("railml-i18n"), *command], stdout=subprocess.DEVNULL) for command in commands]
    assert [process.wait() for process in processes] == [0] * len(commands)


def test_runs_at_once_keep_each_others_work():
    Path("doc.xml").write_bytes(notices(**{f"n{n}": f"Text {n}" for n in range(2000)}))
    extract("doc.xml", languages=["fr"])
    for number in range(4):
        export(f"{number}.csv")
        fill(f"{number}.csv", {f"n{number}/text": "fait"})
    all_at_once([*(["import", f"{number}.csv"] for number in range(4)), ["extract", "doc.xml", "-l", "it"]])
    assert list(translations().values()).count("fait") == 4

    prepared("doc.xml", {"n0/text": "fatto"}, "it")
    all_at_once([["merge", "doc.xml", "--in-place", "-l", language] for language in ("fr", "it")])
    assert (Path("doc.xml").read_text().count("fait"), Path("doc.xml").read_text().count("fatto")) == (4, 1)


def test_the_api_takes_paths_bytes_and_streams_and_prints_nothing(example, capfd):
    data, stream = Path(example).read_bytes(), io.BytesIO()
    merge(io.BytesIO(data), output=stream)
    assert merge(Path(example)).data == merge(data).data == stream.getvalue() != data
    assert refusal(merge, io.StringIO("<railml/>")).code == refusal(merge, data.decode()).code == "usage"
    assert refusal(merge, data, in_place=True).code == "usage"
    assert capfd.readouterr() == ("", "")
