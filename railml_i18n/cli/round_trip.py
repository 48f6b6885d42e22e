"""`extract` and `merge`."""

import sys
from dataclasses import astuple, replace
from typing import Any, TextIO

import click

import railml_i18n

from ..diagnostics import counted, printable
from ..storage.writing import Journal
from . import display, options


@click.command()
@options.documents
@options.language_option("languages", "Create a catalog for this language. Repeatable.")
@options.directory
@click.option(
    "--memory", metavar="PATH", type=click.Path(), multiple=True, help="Reuse catalogs, TMX, a list or a GTFS feed."
)
@click.option("--keys", type=click.Choice(["id", "text"]), help="One entry for each element, or for each text.")
@click.option(
    "--adopt", metavar="DIR", type=click.Path(), multiple=True, help="Take this folder's work into a shared one."
)
@click.option("--check", is_flag=True, help="Write nothing; exit 1 if the catalogs are out of date.")
@options.document_languages
@options.choice
@options.max_length
@options.jobs
@options.common
def extract(journal: Journal, check: bool, **flags: Any) -> int:
    """Create or update the catalogs of documents.

    Translations follow their texts when ids change, and none is ever dropped. DOC may be - for standard input.
    Several documents share one folder, which has each text once. With --verbose, the new, reworded and departed
    texts are named.

    \b
      railml-i18n extract timetable.xml -l fr -l it --source-language de
      railml-i18n extract east.xml west.xml -l fr
      railml-i18n extract --adopt locales/east --adopt locales/west
      railml-i18n extract timetable.xml --only ocp --only annotation/text
    """
    document, is_verbose = options.inputs_of(flags["documents"]), flags["verbose"]
    with options.project_for(journal, flags) as (project, overrides):
        result = project.extract(
            document, flags["directory"], check=check, list_changes=is_verbose, adopt=flags["adopt"], **overrides
        )
    display.show(result.changes, sys.stdout)
    display.diagnose(result.diagnostics, is_verbose)
    for part in result.parts or [result]:
        _summarize_extraction(part, check)
    if not result.catalogs:
        display.say("Next: name the languages to translate into, such as -l fr -l it.")
    elif not check and any(catalog.fuzzy or catalog.missing for catalog in result.catalogs):
        display.say("Next: translate the catalogs in a PO editor, or through export and import; then run merge.")
    return check and result.changed


def _summarize_extraction(result: "railml_i18n.ExtractResult", check: bool) -> None:
    left_out = {
        "codes": result.codes,
        "without letters": result.without_letters,
        "not selected": result.not_selected,
        "skipped": sum(result.skipped.values()),
    }
    summary = f"{result.template}: {counted(result.texts, 'text')} in {result.source_language}"
    if result.repeats:
        summary += f", and {counted(result.repeats, 'repeat')} of them"
    if reasons := ", ".join(f"{count:,} {reason}" for reason, count in left_out.items() if count):
        summary += f"; left out: {reasons}"
    display.say(summary)
    columns = ("catalog", "translated", "fuzzy", "missing", "new", "moved", "reused", "obsolete")
    changed = "out of date" if check else "written"
    rows = [
        [*(getattr(catalog, column) for column in columns), changed if catalog.changed else "unchanged"]
        for catalog in result.catalogs
    ]
    display.table((*columns, ""), rows)


@click.command()
@options.documents
@options.language_option("languages", "Merge only this language. Repeatable.")
@options.directory
@click.option(
    "-o",
    "--output",
    metavar="OUT",
    type=options.FILE,
    help="Write the result to this file or folder; - is standard output.",
)
@click.option("--in-place", is_flag=True, help="Replace DOC.")
@click.option("--dry-run", is_flag=True, help="Write nothing; show a diff.")
@click.option(
    "--strict", is_flag=True, help="Write nothing and exit 1 if anything is fuzzy, stale, outdated or held back."
)
@click.option("--checked/--no-checked", default=None, help="Hold back each translation that has an error of check.")
@click.option("--edition", "editions", metavar="TAG", multiple=True, help="Put this language where readers look first.")
@click.option("--prune", is_flag=True, help="Remove translations that are outdated or no longer approved.")
@click.option("--pseudo", is_flag=True, help="Add the pseudo-language en-XA, to try displays.")
@click.option("--schema", metavar="XSD", type=click.Path(), help="Write nothing and exit 1 if schema errors are added.")
@options.document_languages
@options.choice
@options.max_length
@options.jobs
@options.common
def merge(
    journal: Journal, in_place: bool, dry_run: bool, strict: bool, prune: bool, pseudo: bool, **flags: Any
) -> int:
    """Add the catalogs' translations to documents.

    Every other byte stays. Fuzzy and stale translations are never merged. Where the document already has a
    language, the catalog wins.

    \b
      railml-i18n merge timetable.xml -o translated.xml
      railml-i18n merge east.xml west.xml -o build/
      railml-i18n merge timetable.xml --dry-run
      railml-i18n merge timetable.xml --edition fr --edition it -o 'timetable.{language}.xml'
      railml-i18n merge timetable.xml --in-place --strict --schema railML.xsd
    """
    options.refuse_two_destinations(flags["output"], in_place)
    with options.project_for(journal, flags) as (project, overrides):
        result = project.merge(
            options.inputs_of(flags["documents"]),
            flags["directory"],
            output=options.output_of(flags["output"]),
            in_place=in_place,
            dry_run=dry_run,
            strict=strict,
            prune=prune,
            pseudo=pseudo,
            edition=flags["editions"],
            **overrides,
        )
    if result.diff:
        _print_diff(result.diff)
    display.diagnose(result.diagnostics, flags["verbose"])
    parts = result.parts or [result]
    is_piped = flags["output"] == "-" or not (dry_run or all(part.output for part in parts))
    stream = sys.stderr if is_piped else sys.stdout
    documents = {part.document for part in parts}
    if len(documents) > display.DOCUMENTS_SHOWN and not flags["verbose"]:
        _summarize(_summed(result), prune, stream)
        outcome = "Nothing written" if dry_run or not result.ok else f"{counted(len(parts), 'output')} written"
        display.say(f"{outcome}. These are the sums of {len(documents):,} documents; --verbose shows each.", stream)
        return not result.ok
    has_several_documents = len(documents) > 1
    for part in parts:
        if has_several_documents:
            display.say(f"{part.document}:", stream)
        _summarize(part, prune, stream)
    if dry_run or not result.ok:
        display.say("Nothing written.", stream)
    else:
        for part in filter(lambda part: part.output, parts):
            outcome = "written" if part.changed else "the same as the document, with no translation to add or change"
            edition = f" (edition {part.edition.language})" if part.edition else ""
            display.say(f"{part.output}: {outcome}{edition}", stream)
    return not result.ok


def _summed(result: "railml_i18n.MergeResult") -> "railml_i18n.MergeResult":
    """Add up the counts of each language. The editions of a document all have the same, so it counts once."""
    from ..operations.merge.run import MergedLanguage

    rows: dict[str, list[list[int]]] = {}
    distinct = {(part.document, counts.language): counts for part in result.parts for counts in part.languages}
    for counts in distinct.values():
        rows.setdefault(counts.language, []).append(list(astuple(counts)[1:]))
    sums = (MergedLanguage(language, *map(sum, zip(*own, strict=True))) for language, own in rows.items())
    return replace(result, languages=tuple(sums))


def _summarize(result: "railml_i18n.MergeResult", prune: bool, stream: TextIO) -> None:
    headings = ["language", "added", "updated", "unchanged", "untranslated", "fuzzy", "stale", "held back"]
    if prune or any(counts.outdated for counts in result.languages):
        headings += ["outdated", "pruned"]
    display.table(headings, [astuple(counts)[: len(headings)] for counts in result.languages], stream)
    if updated := sum(counts.updated for counts in result.languages):
        display.say(f"The catalog wins: {counted(updated, 'translation')} in the document updated in place.", stream)
    if edition := result.edition:
        fallen = {**edition.fell_back, "the source": edition.untranslated}
        parts = [f"{counted(edition.translated, 'text')} in it"]
        parts += (f"{count:,} fell back to {language}" for language, count in fallen.items() if count)
        display.say(f"Edition {edition.language}: {', '.join(parts)}.", stream)


def _print_diff(diff: str) -> None:
    if not sys.stdout.isatty():
        sys.stdout.flush()
        sys.stdout.buffer.write(diff.encode(errors="replace"))
        return
    for line in diff.removesuffix("\n").split("\n"):
        color = {"+": "green", "-": "red", "@": "cyan"}.get(line[:1])
        click.secho(printable(line.removesuffix("\r").expandtabs(4)), fg=color)
