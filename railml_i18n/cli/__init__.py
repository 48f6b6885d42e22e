"""The command line: parse options, call the API, print."""

import contextlib
import gc
import io
import os
import signal
import sys
from typing import NoReturn

INTERRUPTED, TERMINATED, PIPE_CLOSED = 130, 143, 141


def main() -> NoReturn:
    # A run builds many small objects that live until it ends, so looking for cycles among them only takes time.
    gc.disable()
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(TERMINATED))  # Unwinds, which removes temporary files.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        status = _run(sys.argv[1:])
        sys.stdout.flush()
    except KeyboardInterrupt:
        status = INTERRUPTED
    except OSError as error:
        status = PIPE_CLOSED
        if not isinstance(error, BrokenPipeError):
            status = 2
            with contextlib.suppress(OSError):
                print(f"{error.filename or '<stdout>'}: error: {error.strerror} [cannot-write]", file=sys.stderr)
        # Python would try to flush again on the way out, and complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    sys.exit(status)


def _run(arguments: list[str]) -> int:
    import click

    from ..diagnostics import RailmlI18nError
    from .app import app

    if os.environ.get("_RAILML_I18N_COMPLETE"):
        app.main(arguments, "railml-i18n")
    try:
        with app.make_context("railml-i18n", arguments) as context:
            return int(app.invoke(context) or 0)
    except click.exceptions.Exit as done:
        return done.exit_code
    except click.ClickException as error:
        error.show()
        return 2
    except RailmlI18nError as error:
        click.echo(error, err=True)
        return 2
