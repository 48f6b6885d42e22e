"""`extract` and `merge`."""

import sys
from dataclasses import astuple
from typing import Any, TextIO

import click

import railml_i18n

from ..config import LANGUAGE_SLOT, Settings
from ..diagnostics import counted, printable
from ..languages import normalize_tag
from . import display, options


@click.command()
@options.document
@options.language_option("languages", "Create a catalog for this language. Repeatable.")
@options.directory
@click.option(
    "--memory", metavar="PATH", type=click.Path(), multiple=True, help="Reuse catalogs, TMX, a list or a GTFS feed."
)
@click.option("--keys", type=click.Choice(["id", "text"]), help="One entry for each element, or for each text.")
@click.option("--check", is_flag=True, help="Write nothing; exit 1 if the catalogs are out of date.")
@options.document_languages
@options.choice
@options.max_length
@options.common
def extract(check: bool, verbose: bool, **flags: Any) -> int:
    """Create or update the catalogs of a document.

    Translations follow their texts when ids change, and none is ever dropped. DOC may be - for standard input.

    \b
      railml-i18n extract timetable.xml -l fr -l it --source-language de
      railml-i18n extract next-week.xml
      railml-i18n extract timetable.xml --only ocp --only annotation/text
    """
    status = 0
    for settings in options.settings_for(flags, needs_document=True):
        with display.progress() as progress:
            result = railml_i18n.extract(
                options.input_of(settings.document),
                settings.directory,
                languages=settings.languages,
                keys=settings.keys,
                memory=settings.memory,
                lists=settings.lists,
                max_length=settings.max_length,
                check=check,
                progress=progress,
                **options.reading(settings),
            )
        display.diagnose(result.diagnostics, verbose)
        left_out = {
            "codes": result.codes,
            "without letters": result.without_letters,
            "not selected": result.not_selected,
            "skipped": sum(result.skipped.values()),
        }
        reasons = ", ".join(f"{count:,} {reason}" for reason, count in left_out.items() if count)
        summary = f"{result.template}: {counted(result.texts, 'text')} in {result.source_language}"
        summary += f", and {counted(result.repeats, 'repeat')} of them" * bool(result.repeats)
        display.say(summary + (f"; left out: {reasons}" if reasons else ""))
        changed = "out of date" if check else "written"
        display.table(
            ("catalog", "translated", "fuzzy", "missing", "new", "moved", "reused", "obsolete", ""),
            [(each.catalog, *astuple(each)[3:], changed if each.changed else "unchanged") for each in result.catalogs],
        )
        if not result.catalogs:
            display.say("Next: name the languages to translate into, such as -l fr -l it.")
        elif not check and any(each.fuzzy or each.missing for each in result.catalogs):
            display.say("Next: translate the catalogs in a PO editor, or through export and import; then run merge.")
        status |= check and result.changed
    return status


@click.command()
@options.document
@options.language_option("languages", "Merge only this language. Repeatable.")
@options.directory
@click.option("-o", "--output", metavar="OUT", type=options.FILE, help="Write the result here; - is standard output.")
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
@options.common
def merge(in_place: bool, dry_run: bool, strict: bool, prune: bool, pseudo: bool, verbose: bool, **flags: Any) -> int:
    """Add the catalogs' translations to a document.

    Every other byte stays. Fuzzy and stale translations are never merged. Where the document already has a
    language, the catalog wins.

    \b
      railml-i18n merge timetable.xml -o translated.xml
      railml-i18n merge timetable.xml --dry-run
      railml-i18n merge timetable.xml --edition fr --edition it -o 'timetable.{language}.xml'
      railml-i18n merge timetable.xml --in-place --strict --schema railML.xsd
    """
    documents = options.settings_for(flags, needs_document=True)
    for settings in documents:
        options.one_destination(flags["output"], in_place, dry_run, "--dry-run", settings.output)
    jobs = [(settings, *job) for settings in documents for job in _outputs(settings, in_place, flags)]
    status = 0
    for settings, edition, output in jobs:
        with display.progress() as progress:
            result = railml_i18n.merge(
                options.input_of(settings.document),
                settings.directory,
                output=options.output_of(output) if output else None,
                in_place=in_place,
                dry_run=dry_run,
                languages=settings.languages,
                strict=strict,
                prune=prune,
                pseudo=pseudo,
                edition=edition,
                checked=settings.checked,
                max_length=settings.max_length,
                schema=settings.schema,
                progress=progress,
                **options.reading(settings),
            )
        if result.diff:
            _print_diff(result.diff)
        display.diagnose(result.diagnostics, verbose)
        stream = sys.stderr if output == "-" else sys.stdout
        _summarize(result, prune, stream)
        if dry_run or not result.ok:
            display.say("Nothing written.", stream)
        elif output != "-":
            target = output or settings.document
            display.say(f"{target}: {'written' if result.changed else 'no translation to add or change'}")
        status |= not result.ok
    return status


def _outputs(settings: Settings, in_place: bool, flags: dict[str, Any]) -> list[tuple[str | None, str | None]]:
    """Each edition, or None for a plain merge, with its output. Configured editions yield to an output of one's own."""
    output = None if in_place else settings.output
    has_slot = LANGUAGE_SLOT in (output or "")
    if not settings.editions or not (flags["editions"] or has_slot or (output is None and not in_place)):
        return [(None, output)]
    editions = list(dict.fromkeys(map(normalize_tag, settings.editions)))
    if len(editions) > 1 and (settings.document == "-" or (output and not has_slot)):
        raise click.UsageError(f"several editions need DOC as a file, and an output with {LANGUAGE_SLOT} in it")
    return [(tag, output and output.replace(LANGUAGE_SLOT, tag)) for tag in editions]


def _summarize(result: "railml_i18n.MergeResult", prune: bool, stream: TextIO) -> None:
    headings = ["language", "added", "updated", "unchanged", "untranslated", "fuzzy", "stale", "held back"]
    if prune or any(each.outdated for each in result.languages):
        headings += ["outdated", "pruned"]
    display.table(headings, [astuple(each)[: len(headings)] for each in result.languages], stream)
    if updated := sum(each.updated for each in result.languages):
        display.say(f"The catalog wins: {counted(updated, 'translation')} in the document updated in place.", stream)
    if edition := result.edition:
        fallen = {**edition.fell_back, "the source": edition.untranslated}
        parts = [f"{count:,} fell back to {language}" for language, count in fallen.items() if count]
        display.say(
            f"Edition {edition.language}: {', '.join([counted(edition.translated, 'text') + ' in it', *parts])}.",
            stream,
        )


def _print_diff(diff: str) -> None:
    if not sys.stdout.isatty():
        sys.stdout.flush()
        sys.stdout.buffer.write(diff.encode(errors="replace"))
        return
    for line in diff.removesuffix("\n").split("\n"):
        color = {"+": "green", "-": "red", "@": "cyan"}.get(line[:1])
        click.secho(printable(line.removesuffix("\r").expandtabs(4)), fg=color)
