"""`init`."""

import glob
import os
import sys
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from ..config import FILE_NAME, configuration_in
from ..diagnostics import Diagnostic, RailmlI18nError, counted, printable
from ..languages import normalize_tag
from ..languages.answers import languages_in
from ..languages.names import english_name
from ..storage.writing import Journal, Transaction
from . import display, options

if TYPE_CHECKING:
    from ..operations.init.survey import FieldSurvey, Survey

_FIELDS_SHOWN = 15
_FEW_DOCUMENTS = 2
_WIDTH = 80
_WIDEST_FIELD = 34


@click.command()
@click.argument("documents", metavar="DOC...", nargs=-1, required=True, type=click.Path(readable=False))
@options.language_option("languages", "A language to translate into. Repeatable.")
@options.directory
@options.document_languages
@click.option("--shared", is_flag=True, help="Give all documents one folder of catalogs, which has each text once.")
@click.option("--dry-run", is_flag=True, help="Write nothing; show the configuration.")
@options.verbose
@click.pass_obj
def init(
    journal: Journal,
    documents: tuple[str, ...],
    languages: tuple[str, ...],
    directory: str | None,
    source_language: str | None,
    map_language: dict[str, str],
    shared: bool,
    dry_run: bool,
    verbose: bool,
) -> int:
    """Show what documents contain, and write a configuration for them.

    After that, extract, check and merge need no arguments. On a terminal, it asks for what it cannot know.

    \b
      railml-i18n init timetable.xml -l fr -l it
      railml-i18n init network.xml timetable.xml -l fr --shared
      railml-i18n init 'regions/*.xml' -l fr --shared
    """
    from ..document.reader import LanguageOptions
    from ..operations.init.first_configuration import configuration_for
    from ..operations.init.survey import survey
    from ..po.folder import target_languages

    if not dry_run and (existing := configuration_in(Path())):
        raise RailmlI18nError(
            "usage", "there is a configuration already; edit it, or look with --dry-run", str(existing)
        )
    diagnostics: list[Diagnostic] = []
    targets = target_languages([tag for answer in languages for tag in languages_in(answer)], diagnostics)
    language_options = LanguageOptions(source_language, map_language)
    documents, patterns = _with_matches(documents)
    # Of several documents, only those that state no language are given the source language.
    surveyed_with = language_options if len(documents) == 1 else language_options.with_source(None)
    surveys: dict[str, Survey] = {}
    for document in dict.fromkeys(map(os.path.normpath, documents)):
        with display.progress() as progress:
            surveys[document] = survey(document, surveyed_with, progress)
        if len(documents) > display.DOCUMENTS_SHOWN and len(surveys) > 1 and not verbose:
            display.say(f"{document}: {counted(surveys[document].rows[0], 'text')} to translate")
        else:
            if len(documents) > 1:
                display.say(f"{document}:")
            _show(surveys[document], verbose)
        display.diagnose(surveys[document].diagnostics, verbose)
    display.diagnose(diagnostics, verbose)

    source = language_options.source
    is_on_a_terminal = sys.stdin.isatty() and sys.stdout.isatty()
    if is_on_a_terminal:
        if not source and any(found.unstated for found in surveys.values()):
            source = next(iter(_ask("Some texts have no language tag. Which language are they in?", most=1)), None)
        targets = targets or _ask("Which languages do you translate into, such as French and Italian?")
    targets = targets or sorted({tag for found in surveys.values() for tag in found.translated_languages})
    if source:
        display.say(f"Texts without a language tag are taken as {_by_name([source])}.")
    if targets:
        display.say(f"Translating into: {_by_name(targets)}")
    if len(surveys) > 1:
        shared = _offer_one_folder(list(surveys.values()), shared, is_on_a_terminal)
    text = configuration_for(
        surveys,
        languages=targets,
        source_language=source,
        map_language={wrong: normalize_tag(right) for wrong, right in map_language.items()},
        directory=directory,
        is_shared=shared,
        patterns=patterns,
    )
    if shared and len(surveys) > _FEW_DOCUMENTS and not patterns:
        example = Path(documents[0]).with_name(f"*{Path(documents[0]).suffix}").as_posix()
        display.say(
            f"Only these documents are read. For new and renamed ones too, give a pattern in quotes: '{example}'"
        )
    if dry_run:
        print(f"\n{text}\nNothing written.")
        return 0
    with Transaction(journal) as transaction, transaction.write(Path(FILE_NAME)) as stream:
        transaction.expect(Path(FILE_NAME), None)
        stream.write(text.encode(errors="replace"))
    open_keys = [key for key in ("languages", "source-language") if f"\n# {key} =" in text]
    first = f"fill in {' and '.join(open_keys)} there, then " if open_keys else ""
    display.say(f"{FILE_NAME}: written. Next: {first}run extract.")
    return 0


def _with_matches(arguments: Sequence[str]) -> tuple[tuple[str, ...], dict[str, str]]:
    """Return the documents, and the pattern of each that was found by one which the shell has left alone."""
    documents: list[str] = []
    patterns: dict[str, str] = {}
    for argument in arguments:
        matches = [] if os.path.lexists(argument) else sorted(glob.glob(argument, recursive=True))  # noqa: PTH207
        patterns |= {os.path.normpath(match): argument for match in matches}
        documents += matches or [argument]
    return tuple(documents), patterns


def _offer_one_folder(surveys: Sequence["Survey"], is_chosen: bool, may_ask: bool) -> bool:
    """Say what a shared folder saves, and return whether there is to be one."""
    from ..operations.init.survey import rows_with_and_without_sharing

    shared, separate = rows_with_and_without_sharing(surveys)
    saving = f"{counted(separate - shared, 'row')} of {separate:,} in each language"
    if is_chosen:
        display.say(f"The documents share one folder of catalogs, which saves {saving}.")
        return True
    if not may_ask:
        display.say(f"Each document gets a folder of catalogs. With --shared they get one, which saves {saving}.")
        return False
    display.say(f"In one shared folder, a text is translated once and corrected once. That saves {saving}.")
    try:
        return click.confirm("Shall the documents share one folder?", default=True, prompt_suffix=" ")
    except click.Abort:
        raise KeyboardInterrupt from None


def _show(found: "Survey", verbose: bool) -> None:
    shown = found.fields if verbose else found.fields[:_FIELDS_SHOWN]
    _show_fields(shown)
    if len(shown) < len(found.fields):
        display.say(f"... and {len(found.fields) - len(shown)} more; --verbose shows them.")
    sources = {**found.sources, **({"not stated": found.unstated} if found.unstated else {})}
    print()
    for label, counts in (("Source languages", sources), ("Translations", found.translations)):
        display.say(f"{label}: {', '.join(f'{tag} ({count:,})' for tag, count in counts.items()) or 'none'}")
    total, (by_id, by_text) = sum(field.texts for field in found.fields), found.rows
    display.say(f"Texts to translate: {by_id:,}, after leaving out {counted(total - by_id, 'code')}")
    if by_text < by_id:
        display.say(f"With each repeated text counted once: {by_text:,}")
    print()


def _show_fields(fields: Sequence["FieldSurvey"]) -> None:
    """Print the table of fields, with the examples cut to the room that the other columns leave."""
    headings = ("element/field", "texts", "distinct", "codes")
    rows = [(_cut(field.name, _WIDEST_FIELD), field.texts, field.distinct, field.codes) for field in fields]
    room = _WIDTH - sum(width + display.COLUMN_GAP for width in display.column_widths(headings, rows))
    examples = [" | ".join(" ".join(text.split()) for text in field.examples) for field in fields]
    display.table((*headings, "examples"), [(*row, _cut(text, room)) for row, text in zip(rows, examples, strict=True)])


def _cut(text: str, room: int) -> str:
    """Shorten a text to so many columns of a terminal, in which a Chinese character takes two."""
    from rich.cells import cell_len, set_cell_size

    text = printable(text)
    return text if cell_len(text) <= room else f"{set_cell_size(text, room - 3).rstrip()}..."


def _by_name(tags: Sequence[str]) -> str:
    return ", ".join(f"{english_name(tag)} ({tag})" for tag in tags)


def _ask(question: str, most: int | None = None) -> list[str]:
    """Ask for languages until the answer is understood. An empty answer leaves the key as a comment."""
    while True:
        try:
            tags = languages_in(click.prompt(question, default="", show_default=False, prompt_suffix=" "))
        except RailmlI18nError as error:
            display.say(error.diagnostic.message)
        except click.Abort:
            raise KeyboardInterrupt from None
        else:
            if most is None or len(tags) <= most:
                return tags
            display.say(f"That is {_by_name(tags)}. Please name only one.")
