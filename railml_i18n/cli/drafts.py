"""`suggest`."""

import contextlib
import sys
from dataclasses import astuple
from pathlib import Path
from typing import Any

import click

import railml_i18n

from ..storage.writing import recorded_in
from . import display, options


@click.command()
@options.language_option("languages", "Only this language. Repeatable.")
@options.directory
@click.option("--engine", type=click.Choice(["deepl", "openai", "command", "none"]), help="Send what is left to this.")
@click.option("--command", metavar="CMD", help="For --engine command: a program that answers each line with a line.")
@click.option("--engine-url", metavar="URL", help="The server of deepl or openai.")
@click.option("--model", metavar="NAME", help="The model of openai.")
@click.option("--max-characters", metavar="N", type=click.IntRange(1), help="Send no more than this.")
@click.option(
    "--timeout", metavar="SECONDS", type=click.IntRange(1), help="Wait this long for an answer.  [default: 60]"
)
@click.option("--dry-run", is_flag=True, help="Write and send nothing; list the drafts.")
@options.max_length
@options.common
def suggest(dry_run: bool, verbose: bool, **flags: Any) -> int:
    """Draft missing translations, for a person to review.

    Drafts come from patterns and sentences of approved translations. Texts leave this machine only for an engine
    that you name. Keys are read from DEEPL_AUTH_KEY and OPENAI_API_KEY.

    \b
      railml-i18n suggest
      railml-i18n suggest -l es --engine command --command 'apertium -u eng-spa'
      railml-i18n suggest --engine deepl --max-characters 50000
    """
    status = 0
    for settings in options.settings_for(flags):
        engine = None if settings.engine == "none" else settings.engine
        # An engine's drafts cost time or money, so a later error does not take them back.
        keeping = recorded_in(None) if engine else contextlib.nullcontext()
        try:
            with keeping, display.progress() as progress:
                result = railml_i18n.suggest(
                    settings.directory,
                    languages=settings.languages,
                    engine=engine,
                    command=settings.command,
                    engine_url=settings.engine_url,
                    model=settings.model,
                    max_characters=settings.max_characters,
                    timeout=settings.timeout,
                    document=settings.document if engine and Path(settings.document or "").is_file() else None,
                    max_length=settings.max_length,
                    glossary=settings.glossary,
                    lists=settings.lists,
                    dry_run=dry_run,
                    announce=lambda note: display.show([note], sys.stderr),
                    progress=progress,
                )
        except KeyboardInterrupt:
            display.say("Interrupted. The drafts so far are kept, and the next run goes on from there.", sys.stderr)
            raise
        display.show(result.changes if dry_run or verbose else (), sys.stdout)
        display.diagnose(result.diagnostics, verbose)
        display.table(
            ("catalog", "patterns", "sentences", "engine", "dropped", "missing"),
            [astuple(each)[1:] for each in result.languages],
        )
        if dry_run:
            display.say("Nothing written.")
        elif result.changes:
            display.say(
                "Next: have the drafts reviewed. They are fuzzy, and none is merged until a person approves it."
            )
        status |= not result.ok
    return status
