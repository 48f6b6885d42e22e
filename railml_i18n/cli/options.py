"""The options that commands share, and the project that they lead to."""

import contextlib
import sys
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any, TypeVar, cast

import click

from ..config import Settings, load_configuration
from ..storage.writing import Journal
from . import display

if TYPE_CHECKING:
    from ..project.overrides import Overrides
    from ..project.project import Project

Name = TypeVar("Name", str, str | None)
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
documents = click.argument("documents", metavar="[DOC]...", type=FILE, nargs=-1)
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


@contextlib.contextmanager
def project_for(journal: Journal, flags: dict[str, Any]) -> Iterator[tuple["Project", "Overrides"]]:
    """Yield the project, and the flags that replace keys of its configuration. A progress bar is shown meanwhile."""
    from ..project.overrides import Overrides
    from ..project.project import CommandLine, Project

    configuration = load_configuration(flags["config"])
    configuration = replace(configuration, documents=tuple(map(_with_streams, configuration.documents)))
    overrides = {name: value for name, value in flags.items() if name in Overrides.__annotations__}
    with display.progress() as progress:
        project = Project(configuration, CommandLine(journal, flags.get("jobs", 1)))
        yield project, cast("Overrides", overrides | {"progress": progress})


def _with_streams(settings: Settings) -> Settings:
    """Let `-` mean standard input or output in the configuration too."""
    streams: dict[str, Any] = {"document": input_of(settings.document), "output": output_of(settings.output)}
    return replace(settings, **streams)


def input_of(name: Name) -> Name | IO[bytes]:
    return sys.stdin.buffer if name == "-" else name


def inputs_of(names: Sequence[str]) -> list[str | IO[bytes]] | None:
    return list(map(input_of, names)) or None


def output_of(name: Name) -> Name | IO[bytes]:
    return sys.stdout.buffer if name == "-" else name


def refuse_two_destinations(output: str | None, in_place: bool) -> None:
    if output and in_place:
        raise click.UsageError("-o and --in-place exclude each other")
