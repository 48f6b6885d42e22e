"""The options that commands share."""

import sys
from collections.abc import Callable
from pathlib import Path
from typing import IO, Any, TypeVar

import click

Command = TypeVar("Command", bound=Callable[..., Any])

FILE = click.Path(readable=False, allow_dash=True)


def _pairs(_context: click.Context, option: click.Parameter, values: tuple[str, ...]) -> dict[str, Any]:
    pairs: dict[str, Any] = {}
    for value in values:
        left, _, right = value.rpartition("=")
        is_length = option.name == "max_length"
        if not left or not right or (is_length and not (right.isdecimal() and int(right))):
            raise click.BadParameter(f"write {option.metavar}, such as {'ocp/name=24' if is_length else 'cz=cs'}")
        pairs[left] = int(right) if is_length else right
    return pairs


def _only_one(_context: click.Context, _option: click.Parameter, values: tuple[str, ...]) -> str | None:
    if len(values) > 1:
        raise click.BadParameter("name one language")
    return values[0] if values else None


def _complete_language(context: click.Context, _option: click.Parameter, start: str) -> list[str]:
    folder = Path(context.params.get("directory") or "locales")
    return sorted(path.stem for path in folder.glob("*.po") if path.stem.startswith(start))


def together(*decorators: Callable[[Any], Any]) -> Callable[[Command], Command]:
    def apply(command: Command) -> Command:
        for decorator in reversed(decorators):
            command = decorator(command)
        return command

    return apply


def output_format(*others: str) -> Callable[[Command], Command]:
    choices = click.Choice(["text", "json", *others])
    return click.option("--format", "format_", type=choices, default="text", help="Form of the result.")


def language_option(name: str, help: str) -> Callable[[Command], Command]:
    callback = _only_one if name == "language" else None
    return click.option(
        "-l",
        "--language",
        name,
        metavar="TAG",
        multiple=True,
        callback=callback,
        shell_complete=_complete_language,
        help=help,
    )


document = click.argument("document", metavar="[DOC]", type=FILE, required=False)
directory = click.option(
    "-d",
    "--directory",
    metavar="DIR",
    type=click.Path(readable=False),
    help="Folder of the catalogs.  [default: locales]",
)
document_languages = together(
    click.option("--source-language", metavar="TAG", help="The language of texts that have no language tag."),
    click.option(
        "--map-language", metavar="FROM=TO", multiple=True, callback=_pairs, help="What a tag in DOC means, as cz=cs."
    ),
)
choice = together(
    click.option("--only", metavar="TEXTS", multiple=True, help="Only these texts: ocp, annotation/text, '*/name'."),
    click.option("--exclude", metavar="TEXTS", multiple=True, help="Leave these texts out."),
    click.option("--skip-codes/--no-skip-codes", default=None, help="Leave out identifiers such as Hs.265."),
)
max_length = click.option(
    "--max-length", metavar="TEXTS=N", multiple=True, callback=_pairs, help="A display limit, as ocp/name=24."
)
jobs = click.option(
    "-j",
    "--jobs",
    metavar="N",
    type=click.IntRange(1),
    help="Use up to N cores (on Linux).  [default: up to 4, for large files]",
)
verbose = click.option("-v", "--verbose", is_flag=True, help="Show every message, not just the first few of each kind.")
common = together(
    click.option("--config", metavar="FILE", type=click.Path(path_type=Path), help="Read this configuration file."),
    verbose,
    click.pass_obj,  # The journal of the run.
)


def input_of(name: str | None) -> str | IO[bytes]:
    return sys.stdin.buffer if name == "-" else name or ""


def output_of(name: str) -> str | IO[bytes]:
    return sys.stdout.buffer if name == "-" else name


def one_destination(
    output: str | None, in_place: bool, preview: bool, preview_flag: str, configured: str | None
) -> None:
    """Refuse a command that has no destination, or two.

    A preview writes nothing, so it may be added to a command that names its output.
    """
    if output and in_place:
        raise click.UsageError("-o and --in-place exclude each other")
    if not (output or in_place or preview or configured):
        raise click.UsageError(f"say where the result goes: -o OUT, --in-place or {preview_flag}")
