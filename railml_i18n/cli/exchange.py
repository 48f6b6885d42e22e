"""`export` and `import`."""

import sys
from typing import Any

import click

import railml_i18n

from ..diagnostics import counted
from ..operations.outputs import refuse_overwriting
from . import display, options

_DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t"}


@click.command()
@options.language_option(
    "tags", "The language to export. Repeatable for a workbook and TMX.  [default: those configured]"
)
@options.directory
@click.option(
    "-o", "--output", "file", metavar="FILE", type=options.FILE, required=True, help="FILE.xlsx, .csv, .xlf or .tmx."
)
@click.option("--todo", is_flag=True, help="Only the entries that need work: fuzzy and missing ones.")
@click.option("--unique", is_flag=True, help="One row for a text that repeats; import spreads it to all.")
@click.option("--xliff-version", type=click.Choice(["1.2", "2.0"]), default="1.2", show_default=True, help="For .xlf.")
@click.option("--copy-source", is_flag=True, help="For .xlf: put the source into empty targets, as OmegaT needs.")
@click.option("--delimiter", type=click.Choice(list(_DELIMITERS)), default="comma", show_default=True, help="For .csv.")
@click.option(
    "--format", "format_", type=click.Choice(["xlsx", "csv", "xlf", "tmx"]), help="Instead of FILE's extension."
)
@options.max_length
@options.common
def export(tags: tuple[str, ...], file: str, todo: bool, unique: bool, verbose: bool, **flags: Any) -> int:
    """Write a catalog as a workbook, CSV, XLIFF or TMX.

    \b
      railml-i18n export -o all.xlsx
      railml-i18n export -l fr -o fr.xlsx
      railml-i18n export -l it -o it.xlf --todo --unique
    """
    (settings,) = options.settings_for(flags, single=True)
    languages = tags or settings.languages
    if not languages:
        raise click.UsageError("name the language to export, such as -l fr")
    refuse_overwriting(file, settings.document)
    result = railml_i18n.export_catalog(
        languages,
        options.output_of(file),
        settings.directory,
        format=flags["format_"],
        todo=todo,
        unique=unique,
        xliff_version=flags["xliff_version"],
        delimiter=_DELIMITERS[flags["delimiter"]],
        max_length=settings.max_length,
        copy_source=flags["copy_source"],
    )
    display.diagnose(result.diagnostics, verbose)
    if file != "-":
        display.say(f"{file}: {counted(result.rows, 'row')} for {counted(result.entries, 'entry', 'entries')}")
        if result.rows and "tmx" not in (flags["format_"], file[-3:].lower()):
            display.say("Next: have the translations filled in, then run import on the returned file.")
    return 0


@click.command("import")
@click.argument("file", type=options.FILE)
@options.language_option("language", "The file's language, where it does not say so itself.")
@options.directory
@click.option("--dry-run", is_flag=True, help="Write nothing; list what would change.")
@click.option("--encoding", metavar="NAME", help="The code page of a CSV file, such as windows-1250.")
@click.option("--approve-drafts", is_flag=True, help="Vouch for typed texts that the file marks as unfinished.")
@options.max_length
@options.common
def import_(file: str, language: str | None, dry_run: bool, encoding: str | None, verbose: bool, **flags: Any) -> int:
    """Write a returned workbook, CSV or XLIFF file into its catalog.

    An empty cell never erases a translation. If rows are refused, the others are still imported, and the exit
    status is 1.

    \b
      railml-i18n import fr.xlsx --dry-run
      railml-i18n import fr.xlsx
    """
    (settings,) = options.settings_for(flags, single=True)
    result = railml_i18n.import_translations(
        options.input_of(file),
        settings.directory,
        language=language,
        encoding=encoding,
        dry_run=dry_run,
        approve_drafts=flags["approve_drafts"],
        max_length=settings.max_length,
        glossary=settings.glossary,
        lists=settings.lists,
    )
    display.show(result.changes if dry_run or verbose else (), sys.stdout)
    display.diagnose([*result.diagnostics, *result.findings], verbose)
    display.table(
        ("catalog", "new", "changed", "unchanged", "refused", "empty"),
        [
            (each.catalog, each.new, each.changed, each.unchanged, each.refused, each.empty)
            for each in result.parts or [result]
        ],
    )
    if result.fuzzy:
        display.say(f"Left fuzzy, for review: {result.fuzzy:,} of the new and changed.")
    if result.findings:
        display.say(f"The imported rows have {counted(len(result.findings), 'finding')} of check, listed above.")
    if dry_run:
        display.say("Nothing written.")
    elif result.refused:
        display.say("All rows but the refused ones are in. For those, mend the file or export again with --todo.")
    elif result.fuzzy:
        display.say("Next: review them in a PO editor, or export again with --todo.")
    elif result.new or result.changed:
        display.say("Next: run check, then merge.")
    return bool(result.refused)
