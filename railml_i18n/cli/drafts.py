"""`suggest`."""

import contextlib
import sys
from typing import Any

import click

from ..diagnostics import Diagnostic
from ..storage.writing import Journal
from . import display, options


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

    def announce(note: Diagnostic) -> None:
        display.show([note], sys.stderr)

    try:
        with options.project_for(journal, flags) as (project, overrides):
            result = project.suggest(flags["directory"], dry_run=dry_run, announce=announce, **overrides)
    except KeyboardInterrupt:
        with contextlib.suppress(OSError):  # After a hangup, there is no terminal.
            display.say("Interrupted. An engine's drafts are kept, and the next run goes on from them.", sys.stderr)
        raise
    display.show(result.changes if dry_run or flags["verbose"] else (), sys.stdout)
    display.diagnose(result.diagnostics, flags["verbose"])
    columns = ("catalog", "patterns", "sentences", "engine", "similar", "dropped", "missing")
    display.table(columns, [[getattr(counts, column) for column in columns] for counts in result.languages])
    if dry_run:
        display.say("Nothing written.")
    elif result.changes:
        display.say("Next: have the drafts reviewed. They are fuzzy, and none is merged until a person approves it.")
    return not result.ok
