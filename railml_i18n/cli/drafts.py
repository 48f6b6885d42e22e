"""`suggest`."""

import sys
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from ..config import Configuration, Settings
from ..diagnostics import RailmlI18nError
from ..storage.writing import Journal
from . import display, options
from .project import Project

if TYPE_CHECKING:
    from ..operations.suggest.run import EngineChoice


@click.command()
@options.language_option("languages", "Only this language. Repeatable.")
@options.directory
@click.option("--engine", type=click.Choice(["deepl", "openai", "command", "none"]), help="Send what is left to this.")
@click.option("--command", metavar="CMD", help="For --engine command: a program that answers each line with a line.")
@click.option("--engine-url", metavar="URL", help="The server of deepl or openai.")
@click.option("--model", metavar="NAME", help="The model of openai.")
@click.option("--max-characters", metavar="N", type=click.IntRange(1), help="Send no more than this in one run.")
@click.option(
    "--timeout", metavar="SECONDS", type=click.IntRange(1), help="Wait this long for an answer.  [default: 60]"
)
@click.option("--memory", metavar="PATH", multiple=True, type=click.Path(), help="Look for similar texts here too.")
@click.option("--dry-run", is_flag=True, help="Write and send nothing; list the drafts.")
@options.max_length
@options.common
def suggest(journal: Journal, dry_run: bool, **flags: Any) -> int:
    """Draft missing translations, for a person to review.

    Drafts come from approved translations: their patterns, their sentences, or the most similar one. Texts leave
    this machine only for an engine that you name. Keys are read from DEEPL_AUTH_KEY and OPENAI_API_KEY.

    \b
      railml-i18n suggest
      railml-i18n suggest -l es --engine command --command 'apertium -u eng-spa'
      railml-i18n suggest --engine deepl --max-characters 50000
    """
    from ..operations.suggest.run import suggest_with

    project = Project(flags, journal)
    limit = min((settings.max_characters for settings in project.documents if settings.max_characters), default=None)
    try:
        with display.progress() as progress:
            documents = []
            for settings in project.documents:
                engine = _engine_choice(settings, flags, project.configuration)
                # Only for an engine is it worth reading the document, for the stations that the catalogs leave out.
                document = settings.document if engine and Path(settings.document or "").is_file() else None
                documents.append((project.options_for(replace(settings, document=document), progress), engine))
            result = suggest_with(documents, limit, dry_run, lambda note: display.show([note], sys.stderr))
    except KeyboardInterrupt:
        display.say("Interrupted. The drafts so far are kept, and the next run goes on from there.", sys.stderr)
        raise
    display.show(result.changes if dry_run or flags["verbose"] else (), sys.stdout)
    project.diagnose(result.diagnostics)
    columns = ("catalog", "patterns", "sentences", "engine", "similar", "dropped", "missing")
    display.table(columns, [[getattr(counts, column) for column in columns] for counts in result.languages])
    if dry_run:
        display.say("Nothing written.")
    elif result.changes:
        display.say("Next: have the drafts reviewed. They are fuzzy, and none is merged until a person approves it.")
    return not result.ok


def _engine_choice(settings: Settings, flags: dict[str, Any], configuration: Configuration) -> "EngineChoice | None":
    from ..drafts.engines.protocol import EngineOptions
    from ..operations.suggest.run import EngineChoice

    if settings.engine is None or settings.engine == "none":
        return None
    destination = "command" if settings.engine == "command" else "engine_url"
    is_destination_configured = bool(getattr(settings, destination) and not flags[destination])
    if is_destination_configured and not configuration.is_trusted:
        message = (
            f"another user owns this file, so its {destination.replace('_', '-')} is not used. "
            f"If you trust it, name it with --config {configuration.file}; or else use --engine none"
        )
        raise RailmlI18nError("untrusted-config", message, configuration.file)
    engine_options = EngineOptions(settings.command, settings.engine_url, settings.model, settings.timeout)
    chosen_in = configuration.file if is_destination_configured or not flags["engine"] else None
    return EngineChoice(settings.engine, engine_options, chosen_in)
