"""`init`."""

import sys
from pathlib import Path
from typing import TYPE_CHECKING

import click

from ..config import FILE_NAME, configuration_in
from ..diagnostics import Diagnostic, RailmlI18nError, counted
from ..languages import normalize_tag
from ..storage.writing import Transaction
from . import display, options

if TYPE_CHECKING:
    from ..operations.init import Survey

_FIELDS_SHOWN = 15
_WIDTH_OF_EXAMPLES = 48


@click.command()
@click.argument("document", metavar="DOC", type=click.Path(readable=False))
@options.language_option("languages", "A language to translate into. Repeatable.")
@options.directory
@options.document_languages
@click.option("--dry-run", is_flag=True, help="Write nothing; show the configuration.")
@options.verbose
def init(
    document: str,
    languages: tuple[str, ...],
    directory: str | None,
    source_language: str | None,
    map_language: dict[str, str],
    dry_run: bool,
    verbose: bool,
) -> int:
    """Show what a document holds, and write a configuration for it.

    After that, extract, check and merge need no arguments. On a terminal, it asks for what it cannot know.

    \b
      railml-i18n init timetable.xml -l fr -l it
    """
    from ..document.reader import LanguageOptions
    from ..operations.init import configuration_for, survey
    from ..po.folder import DEFAULT_DIRECTORY, Folder, target_languages

    if not dry_run and (existing := configuration_in(Path())):
        raise RailmlI18nError(
            "usage", "there is a configuration already; edit it, or look with --dry-run", str(existing)
        )
    diagnostics: list[Diagnostic] = []
    targets = target_languages(languages, diagnostics)
    language_options = LanguageOptions(source_language, map_language)
    with display.progress() as progress:
        found = survey(document, language_options, progress)
    _show(found, verbose)
    display.diagnose([*found.diagnostics, *diagnostics], verbose)

    source = language_options.source
    if sys.stdin.isatty() and sys.stdout.isatty():
        if found.unstated and not source:
            source = next(iter(_ask("Which language are the texts in that state none?")), None)
        targets = targets or _ask("Which languages do you translate into, such as fr it?")
    text = configuration_for(
        document,
        found,
        languages=targets,
        source_language=source,
        map_language={wrong: normalize_tag(right) for wrong, right in map_language.items()},
        directory=directory,
        has_catalogs=bool(Folder(directory or DEFAULT_DIRECTORY).paths),
    )
    if dry_run:
        print(f"\n{text}\nNothing written.")
        return 0
    with Transaction() as transaction, transaction.write(Path(FILE_NAME)) as stream:
        transaction.expect(Path(FILE_NAME), None)
        stream.write(text.encode(errors="replace"))
    open_keys = [key for key in ("languages", "source-language") if f"\n# {key} =" in text]
    first = f"fill in {' and '.join(open_keys)} there, then " if open_keys else ""
    display.say(f"{FILE_NAME}: written. Next: {first}run extract.")
    return 0


def _show(found: "Survey", verbose: bool) -> None:
    shown = found.fields if verbose else found.fields[:_FIELDS_SHOWN]
    rows = [(each.name, each.texts, each.distinct, each.codes, _examples(each.examples)) for each in shown]
    display.table(("element/field", "texts", "distinct", "codes", "examples"), rows)
    if len(shown) < len(found.fields):
        display.say(f"... and {len(found.fields) - len(shown)} more; --verbose shows them.")
    sources = {**found.sources, **({"not stated": found.unstated} if found.unstated else {})}
    print()
    for label, counts in (("Source languages", sources), ("Translations", found.translations)):
        display.say(f"{label}: {', '.join(f'{tag} ({count:,})' for tag, count in counts.items()) or 'none'}")
    total, (by_id, by_text) = sum(each.texts for each in found.fields), found.rows
    repeats = f", and {by_text:,} with each repeated text once" if by_text < by_id else ""
    display.say(f"Of {counted(total, 'text')}, {by_id:,} are left without the codes{repeats}.")


def _examples(texts: tuple[str, ...]) -> str:
    line = " | ".join(" ".join(text.split()) for text in texts)
    return line if len(line) <= _WIDTH_OF_EXAMPLES else f"{line[: _WIDTH_OF_EXAMPLES - 3]}..."


def _ask(question: str) -> list[str]:
    """An empty answer leaves the key as a comment."""
    while True:
        try:
            answer = click.prompt(question, default="", show_default=False, prompt_suffix=" ")
            return list(dict.fromkeys(map(normalize_tag, answer.replace(",", " ").split())))
        except RailmlI18nError as error:
            display.say(error.diagnostic.message)
        except click.Abort:
            raise KeyboardInterrupt from None
