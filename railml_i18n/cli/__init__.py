"""The command line: parse options, call the API, print."""

import contextlib
import errno
import gc
import io
import os
import signal
import stat
import sys
from typing import Any, NoReturn, TextIO

from ..diagnostics import Diagnostic, RailmlI18nError
from ..storage.files import is_out_of_memory, out_of_memory
from ..storage.writing import Journal

INTERRUPTED, TERMINATED, PIPE_CLOSED = 130, 143, 141


def main() -> NoReturn:
    # A run builds many small objects that live until it ends, so looking for cycles among them only takes time.
    gc.disable()
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(TERMINATED))  # Unwinds, which removes temporary files.
    sys.unraisablehook = _unless_out_of_memory
    sys.stdout, sys.stderr = _prepared(sys.stdout), _prepared(sys.stderr)
    journal = Journal()
    try:
        status = _status_of(sys.argv[1:], journal)
    except KeyboardInterrupt:
        status = INTERRUPTED
    finally:
        journal.close()
    for stream in (sys.stdout, sys.stderr):
        try:
            stream.flush()
        except OSError:
            # Python would try to flush again on the way out, and complain.
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
    gc.freeze()  # Or Python would look for cycles once more on the way out.
    sys.exit(status)


def _status_of(arguments: list[str], journal: Journal) -> int:
    """Run the command and return its exit status.

    Status 2 says that no file changed, so what the command wrote before it failed is taken back.
    """
    failure: Diagnostic | None = out_of_memory()  # Made while there is memory for it.
    try:
        status = _run(arguments, journal)
        sys.stdout.flush()
        if status != 2:
            return status
        failure = None
    except BrokenPipeError:
        return PIPE_CLOSED
    except Exception as error:
        if not is_out_of_memory(error):
            failure = _explained(error)
    gc.collect()
    undone = journal.undo()
    with contextlib.suppress(OSError):
        sys.stdout.flush()
    with contextlib.suppress(OSError):
        for diagnostic in filter(None, (failure, *undone)):
            print(diagnostic, file=sys.stderr)
    return 2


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
