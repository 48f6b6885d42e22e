"""The command line: parse options, call a project, print."""

import contextlib
import errno
import gc
import io
import os
import signal
import stat
import sys
from collections.abc import Callable
from typing import Any, NoReturn, TextIO

from ..diagnostics import Diagnostic, RailmlI18nError, on_the_command_line
from ..storage.files import is_out_of_memory, out_of_memory
from ..storage.writing import Journal

PIPE_CLOSED = 141
_STATUS_OF_A_SIGNAL = 128
_ENDING_SIGNALS = [getattr(signal, name) for name in ("SIGINT", "SIGTERM", "SIGHUP") if hasattr(signal, name)]
_OPEN_FILES = 10_240


class _Ended(KeyboardInterrupt):
    """Raised for a signal that ends the command, so that it unwinds as it does for Ctrl-C."""

    def __init__(self, number: int) -> None:
        self.number = number


def main() -> NoReturn:
    # A run builds many small objects that live until it ends, so looking for cycles among them only takes time.
    gc.disable()
    on_the_command_line.set(True)
    _allow_a_lock_on_each_folder()
    sys.unraisablehook = _unless_out_of_memory
    sys.stdout, sys.stderr = _prepared(sys.stdout), _prepared(sys.stderr)
    with Journal() as journal:
        status = _status_of(sys.argv[1:], journal)
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:
            # Python would try to flush again on the way out, and complain.
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
    gc.freeze()  # Or Python would look for cycles once more on the way out.
    sys.exit(status)


def _status_of(arguments: list[str], journal: Journal) -> int:
    """Run the command and return its exit status. If it fails or is ended by a signal, its files are put back."""
    failure: Diagnostic | None = out_of_memory()  # Made while there is memory for it.
    try:
        try:
            _on_ending_signals(_end)
            status = _run(arguments, journal)
            sys.stdout.flush()
        finally:
            _on_ending_signals(signal.SIG_IGN)  # From here on, the files either all stay or are all put back.
    except BrokenPipeError:
        return PIPE_CLOSED  # Nothing is printed between two files, so the work is whole, or has not begun.
    except KeyboardInterrupt as interruption:
        _say(_take_back_in_short(journal))
        return _STATUS_OF_A_SIGNAL + getattr(interruption, "number", signal.SIGINT)
    except Exception as error:
        if not is_out_of_memory(error):
            failure = _explained(error)
    else:
        if status != 2:
            return status
        failure = None
    gc.collect()
    _say([*filter(None, [failure]), *journal.undo()])
    return 2


def _on_ending_signals(handler: Callable[[int, object], None] | signal.Handlers) -> None:
    for number in _ENDING_SIGNALS:
        if signal.getsignal(number) != signal.SIG_IGN:  # As under nohup.
            signal.signal(number, handler)


def _end(number: int, _frame: object) -> NoReturn:
    _on_ending_signals(signal.SIG_IGN)  # A second signal must not interrupt the cleaning up.
    raise _Ended(number)


def _take_back_in_short(journal: Journal) -> list[Diagnostic]:
    undone = journal.undo()
    stuck = [diagnostic for diagnostic in undone if diagnostic.severity == "error"]
    note = Diagnostic("note", "undone", "the command was interrupted, so its files are put back as they were")
    return stuck or [note] * bool(undone)


def _say(diagnostics: list[Diagnostic]) -> None:
    with contextlib.suppress(OSError):
        sys.stdout.flush()
    with contextlib.suppress(OSError):
        for diagnostic in diagnostics:
            print(diagnostic, file=sys.stderr)


def _allow_a_lock_on_each_folder() -> None:
    """Raise the limit on open files, which is 256 on macOS. A run keeps one open for each folder that it locks."""
    if sys.platform != "win32":
        import resource

        soft, hard = resource.getrlimit(resource.RLIMIT_NOFILE)
        if 0 < soft < _OPEN_FILES:
            with contextlib.suppress(OSError, ValueError):
                resource.setrlimit(resource.RLIMIT_NOFILE, (hard if 0 < hard < _OPEN_FILES else _OPEN_FILES, hard))


def _explained(error: Exception) -> Diagnostic:
    if isinstance(error, RailmlI18nError):
        return error.diagnostic
    if isinstance(error, OSError):
        return Diagnostic("error", "cannot-write", error.strerror or str(error), str(error.filename or "<stdout>"))
    raise error


def _unless_out_of_memory(unraisable: "sys.UnraisableHookArgs") -> None:
    """Report an error in a destructor, unless it is a lack of memory, which makes every closing generator fail."""
    if not isinstance(unraisable.exc_value, MemoryError):
        sys.__unraisablehook__(unraisable)


class _WindowsPipe(io.FileIO):
    """Windows calls writing to a closed pipe an invalid argument."""

    def write(self, data: Any, /) -> int:
        try:
            return super().write(data)
        except OSError as error:
            if error.errno == errno.EINVAL:
                raise BrokenPipeError(errno.EPIPE, os.strerror(errno.EPIPE)) from error
            raise


def _prepared(stream: TextIO) -> TextIO:
    if not isinstance(stream, io.TextIOWrapper):
        return stream
    stream.reconfigure(errors="backslashreplace")
    with contextlib.suppress(OSError):
        if os.name == "nt" and stat.S_ISFIFO(os.fstat(stream.fileno()).st_mode):
            pipe = _WindowsPipe(stream.fileno(), "w", closefd=False)
            pipe.name = stream.name
            return io.TextIOWrapper(
                io.BufferedWriter(pipe), stream.encoding, stream.errors, line_buffering=stream.line_buffering
            )
    return stream


def _run(arguments: list[str], journal: Journal) -> int:
    import click

    from .app import app

    if os.environ.get("_RAILML_I18N_COMPLETE"):
        app.main(arguments, "railml-i18n")
    try:
        with app.make_context("railml-i18n", arguments, obj=journal) as context:
            return int(app.invoke(context) or 0)
    except click.exceptions.Exit as done:
        return done.exit_code
    except click.ClickException as error:
        error.show()
        return 2
