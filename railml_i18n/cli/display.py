"""Printing. rich draws on a terminal; a pipe or a log gets plain text, without the cost of importing it."""

import contextlib
import sys
import time
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import TYPE_CHECKING, TextIO

import click

from ..diagnostics import Diagnostic, printable
from ..model import Progress

if TYPE_CHECKING:
    from rich.progress import Progress as Bar

COLUMN_GAP = 2
DOCUMENTS_SHOWN = 5
"""With more documents than this, each gets a table of its own only with --verbose."""
_SHOWN_OF_A_KIND = 10
_ONLY_IF_VERBOSE = ("left-out",)
_PATIENCE = 0.5
_COLORS = {"error": "red", "warning": "yellow", "note": None}


def say(text: str, stream: TextIO | None = None) -> None:
    print(printable(text), file=stream)


def print_json(data: object) -> None:
    import json

    print(json.dumps(data, indent=2))


def show(diagnostics: Iterable[Diagnostic], stream: TextIO) -> None:
    if stream.isatty():
        for diagnostic in diagnostics:
            click.secho(str(diagnostic), file=stream, fg=_COLORS[diagnostic.severity])
    else:
        stream.writelines(f"{diagnostic}\n" for diagnostic in diagnostics)
        stream.flush()


def diagnose(diagnostics: Iterable[Diagnostic], verbose: bool) -> None:
    sys.stdout.flush()
    show(worth_showing(diagnostics, verbose), sys.stderr)


def worth_showing(diagnostics: Iterable[Diagnostic], verbose: bool) -> Iterator[Diagnostic]:
    """Yield every error, and of the warnings and notes the first few of each kind."""
    counts: Counter[tuple[str | None, str]] = Counter()
    for diagnostic in diagnostics:
        if verbose or diagnostic.severity == "error":
            yield diagnostic
        elif diagnostic.code not in _ONLY_IF_VERBOSE:
            counts[diagnostic.file, diagnostic.code] += 1
            if counts[diagnostic.file, diagnostic.code] <= _SHOWN_OF_A_KIND:
                yield diagnostic
    for (file, code), count in counts.items():
        if count > _SHOWN_OF_A_KIND:
            yield Diagnostic(
                "note", code, f"{count - _SHOWN_OF_A_KIND:,} more of this kind; --verbose shows them", file
            )


def table(headings: Sequence[str], rows: Sequence[Sequence[object]], stream: TextIO | None = None) -> None:
    """Print a table, with its numbers set to the right."""
    stream = stream or sys.stdout
    if not rows:
        return
    is_number = [isinstance(value, int) or str(value).endswith("%") for value in rows[0]]
    cells = [list(map(_cell, row)) for row in rows]
    widths = column_widths(headings, rows)
    if stream.isatty():
        from rich.console import Console
        from rich.table import Table
        from rich.text import Text

        drawn = Table(box=None, pad_edge=False, padding=(0, 1))
        for heading, right in zip(headings, is_number, strict=True):
            drawn.add_column(heading, justify="right" if right else "left", no_wrap=True)
        for row in cells:
            drawn.add_row(*(Text(cell, _style_of(cell)) for cell in row))
        # At its full width: a narrow terminal should wrap the lines, and not cut the figures.
        Console(file=stream, width=sum(widths) + COLUMN_GAP * len(widths)).print(drawn)
        return
    for line in (headings, *cells):
        aligned = zip(line, widths, is_number, strict=True)
        print(
            "  ".join(cell.rjust(width) if right else cell.ljust(width) for cell, width, right in aligned).rstrip(),
            file=stream,
        )


def _style_of(cell: str) -> str:
    if cell.startswith("█"):
        return "green"
    return "dim" if cell == "0" else ""


def column_widths(headings: Sequence[str], rows: Sequence[Sequence[object]]) -> list[int]:
    return [max(len(_cell(value)) for value in column) for column in zip(headings, *rows, strict=True)]


def _cell(value: object) -> str:
    return f"{value:,}" if isinstance(value, int) else printable(str(value))


def bar(*shares: float, width: int = 20) -> str:
    """Return a bar of a translated and a fuzzy share."""
    full, half, empty = "█▒░" if (sys.stdout.encoding or "").lower().startswith("utf") else "#~."
    done, reached = int(shares[0] * width), int(sum(shares) * width)
    return full * done + half * (reached - done) + empty * (width - reached)


@contextlib.contextmanager
def progress() -> Iterator[Progress | None]:
    """Yield a function that draws a progress bar. It appears only on a terminal, and once the work has proved long."""
    if not sys.stderr.isatty():
        yield None
        return
    started = time.monotonic()
    shown: Bar | None = None

    def advance(step: str, done: int, total: int) -> None:
        nonlocal shown
        if shown is None and time.monotonic() - started > _PATIENCE:
            from rich import progress as rich
            from rich.console import Console

            columns = (
                rich.SpinnerColumn("line", finished_text=" "),
                "{task.description}",
                rich.BarColumn(),
                rich.TaskProgressColumn(),
            )
            shown = rich.Progress(*columns, console=Console(stderr=True), transient=True, redirect_stdout=False)
            shown.add_task(step)
            shown.start()
        if shown is not None:
            # After the last byte is read, the catalogs are worked on for a while.
            label, done = ("Working", total - 1) if done >= total else (step, done)
            shown.update(shown.task_ids[0], description=label, completed=done, total=total)

    try:
        yield advance
    finally:
        if shown is not None:
            shown.stop()
