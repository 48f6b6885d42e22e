"""`export` and `import`."""

import sys
from typing import Any

import click

import railml_i18n

from ..diagnostics import counted
from ..storage.writing import Journal
from . import display, options

_DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t"}


@click.command()
@options.language_option(
    "languages", "The language to export. Repeatable for a workbook and TMX.  [default: those configured]"
)
@options.directory
@click.option(
    "-o", "--output", "file", metavar="FILE", type=options.FILE, required=True, help="FILE.xlsx, .csv, .xlf or .tmx."
)
@click.option("--todo", is_flag=True, help="Only the entries that need work: missing, fuzzy or held back.")
@click.option("--unique", is_flag=True, help="One row for a text that repeats; import spreads it to all.")
@click.option("--xliff-version", type=click.Choice(["1.2", "2.0"]), default="1.2", show_default=True, help="For .xlf.")
@click.option("--copy-source", is_flag=True, help="For .xlf: put the source into empty targets, as OmegaT needs.")
@click.option("--delimiter", type=click.Choice(list(_DELIMITERS)), default="comma", show_default=True, help="For .csv.")
@click.option(
    "--format", "format_", type=click.Choice(["xlsx", "csv", "xlf", "tmx"]), help="Instead of FILE's extension."
)
@options.max_length
@options.common
def export(journal: Journal, file: str, todo: bool, unique: bool, copy_source: bool, **flags: Any) -> int:
    """Write catalogs as a workbook, CSV, XLIFF or TMX.

    With several documents configured, a workbook gets a sheet for each.

    \b
      railml-i18n export -o all.xlsx
      railml-i18n export -l fr -o fr.xlsx
      railml-i18n export -l it -o it.xlf --todo --unique
    """
    with options.project_for(journal, flags) as (project, overrides):
        result = project.export_catalog(
            None,
            options.output_of(file),
            flags["directory"],
            format=flags["format_"],
            todo=todo,
            unique=unique,
            xliff_version=flags["xliff_version"],
            delimiter=_DELIMITERS[flags["delimiter"]],
            copy_source=copy_source,
            **overrides,
        )
    display.diagnose(result.diagnostics, flags["verbose"])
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
@click.option("--as-drafts", is_flag=True, help="Approve nothing: typed texts wait for your own reviewer.")
@click.option("--revised", is_flag=True, help="Replace what an earlier delivery of the same export wrote.")
@click.option(
    "--trust-rows", is_flag=True, help="Take the rows of a sheet as they stand, even where they seem to have slipped."
)
@options.max_length
@options.common
def import_(
    journal: Journal, file: str, language: str | None, dry_run: bool, encoding: str | None, **flags: Any
) -> int:
    """Write a returned workbook, CSV, XLIFF or PO file into its catalogs.

    Each row finds its document. An empty cell never erases a translation. If rows are refused, the others are
    still imported, and the exit status is 1.

    \b
      railml-i18n import fr.xlsx --dry-run
      railml-i18n import fr.xlsx
    """
    with options.project_for(journal, flags) as (project, overrides):
        result = project.import_translations(
            options.input_of(file),
            flags["directory"],
            language=language,
            encoding=encoding,
            dry_run=dry_run,
            approve_drafts=flags["approve_drafts"],
            as_drafts=flags["as_drafts"],
            revised=flags["revised"],
            trust_rows=flags["trust_rows"],
            **overrides,
        )
    display.show(result.changes if dry_run or flags["verbose"] else (), sys.stdout)
    display.diagnose([*result.diagnostics, *result.findings], flags["verbose"])
    columns = ("catalog", "new", "changed", "unchanged", "refused", "empty")
    display.table(columns, [[getattr(part, column) for column in columns] for part in result.parts or [result]])
    _advise_after_import(result, dry_run)
    return bool(result.refused)


def _advise_after_import(result: "railml_i18n.ImportResult", dry_run: bool) -> None:
    if result.fuzzy:
        display.say(f"Left fuzzy, for review: {result.fuzzy:,} of the new and changed.")
    if result.findings:
        display.say(f"The imported rows have {counted(len(result.findings), 'finding')} of check, listed above.")
    is_for_another_folder = not result.language
    if dry_run or is_for_another_folder:
        display.say("Nothing written.")
    elif result.refused:
        display.say("All rows but the refused ones are in. For those, mend the file or export again with --todo.")
    elif result.fuzzy:
        display.say("Next: review them in a PO editor, or export again with --todo.")
    elif result.new or result.changed:
        display.say("Next: run check, then merge.")
