"""`normalize` and `tag`, and the shell's completion script."""

import sys
from typing import Any

import click

import railml_i18n

from ..diagnostics import RailmlI18nError, counted
from ..storage.writing import Journal
from . import display, options


@click.command()
@options.document
@click.option("-o", "--output", "target", metavar="OUT", type=options.FILE, help="Write the result here.")
@click.option("--in-place", is_flag=True, help="Replace DOC.")
@click.option("--check", is_flag=True, help="Write nothing; exit 1 if a tag is invalid or not canonical.")
@options.document_languages
@options.common
def normalize(journal: Journal, target: str | None, in_place: bool, check: bool, **flags: Any) -> int:
    """Rewrite a document's language tags in canonical form.

    \b
      railml-i18n normalize timetable.xml --check
      railml-i18n normalize timetable.xml --in-place --map-language cz=cs
    """
    options.refuse_two_destinations(target, in_place)
    document, output = options.input_of(flags["document"]), options.output_of(target)
    with options.project_for(journal, flags) as (project, overrides):
        result = project.normalize(document, output=output, in_place=in_place, check=check, **overrides)
    display.diagnose(result.diagnostics, flags["verbose"])
    for part in result.parts or [result]:
        changes = ", ".join(f"{spelling} -> {tag}" for spelling, tag in part.changes.items())
        summary = f"{counted(part.count, 'tag')} {'to rewrite' if check else 'rewritten'}"
        if changes:
            summary += f": {changes}"
        display.say(f"{part.document}: {summary}", sys.stderr if target == "-" else None)
    return check and bool(result.changes or result.invalid)


@click.command()
@click.argument("spellings", metavar="SPELLING...", nargs=-1, required=True)
def tag(spellings: tuple[str, ...]) -> int:
    """Show the canonical tag, name and ISO 639 codes of a language.

    \b
      railml-i18n tag ger de_CH.UTF-8 sr@latin Deutsch
    """
    status = 0
    for spelling in spellings:
        try:
            language = railml_i18n.describe_tag(spelling)
        except RailmlI18nError as error:
            display.diagnose([error.diagnostic], verbose=True)
            status = 2
            continue
        codes = {
            "639-1": language.iso639_1,
            "639-2/B": language.iso639_2b,
            "639-3": language.iso639_3,
            "639-5": language.iso639_5,
        }
        known = ", ".join(f"ISO {part}: {code}" for part, code in codes.items() if code)
        print(language.tag, language.name, known, sep="\t")
        display.diagnose(language.diagnostics, verbose=True)
    return status


@click.command()
@click.argument("shell", type=click.Choice(["bash", "zsh", "fish"]))
@click.pass_context
def completion(context: click.Context, shell: str) -> int:
    """Print the script that completes commands in a shell.

    \b
      eval "$(railml-i18n completion bash)"      in ~/.bashrc; likewise zsh
      railml-i18n completion fish | source       in config.fish
    """
    from click.shell_completion import shell_complete

    return shell_complete(context.find_root().command, {}, "railml-i18n", "_RAILML_I18N_COMPLETE", f"{shell}_source")
