"""`status`, `check` and `report`."""

import sys
from dataclasses import asdict
from typing import Any

import click

import railml_i18n

from ..config import Settings
from ..diagnostics import Diagnostic, counted, quoted
from . import display, options

_languages = options.language_option("languages", "Only this language. Repeatable.")
_inspection = options.together(
    options.document,
    _languages,
    options.directory,
    click.option("--schema", metavar="XSD", type=click.Path(), help="Validate DOC against this railML schema."),
    options.document_languages,
    options.choice,
    options.max_length,
)


@click.command()
@_languages
@options.directory
@options.output_format
@click.option("--min-percent", metavar="N", type=click.FloatRange(0, 100), help="Exit 1 if a language is below this.")
@options.common
def status(format_: str, min_percent: float | None, verbose: bool, **flags: Any) -> int:
    """Show how far each language is translated.

    Words left are those of fuzzy and missing entries, counting a repeated text once.

    \b
      railml-i18n status
      railml-i18n status --min-percent 95 --format json
    """
    results = [railml_i18n.status(each.directory, languages=each.languages) for each in options.settings_for(flags)]
    counts = [each for result in results for each in result.languages]
    if format_ == "json":
        _print_json({"languages": [asdict(each) | {"total": each.total, "percent": each.percent} for each in counts]})
    else:
        display.table(
            (
                "language" if len(results) == 1 else "catalog",
                "",
                "done",
                "translated",
                "fuzzy",
                "missing",
                "words left",
            ),
            [
                (
                    each.language if len(results) == 1 else each.catalog,
                    display.bar(each.percent / 100, each.fuzzy / (each.total or 1)),
                    f"{each.percent:g}%",
                    each.translated,
                    each.fuzzy,
                    each.missing,
                    each.words_left,
                )
                for each in counts
            ],
        )
    below = [
        Diagnostic("error", "min-percent", f"{each.percent:g}% translated, below {min_percent:g}%", each.catalog)
        for each in counts
        if min_percent and not 100 * each.translated >= min_percent * each.total
    ]
    display.diagnose([*(each for result in results for each in result.diagnostics), *below], verbose)
    return bool(below)


@click.command()
@_inspection
@options.output_format
@click.option("--strict", is_flag=True, help="Exit 1 on warnings too.")
@options.common
def check(format_: str, strict: bool, verbose: bool, **flags: Any) -> int:
    """Look for wrong translations, and for faults in DOC.

    Errors exit 1. To accept a finding on one entry, run accept.

    \b
      railml-i18n check
      railml-i18n check timetable.xml --strict --max-length ocp/name=24
    """
    findings: list[Diagnostic] = []
    already_said: set[Diagnostic] = set()
    for settings in options.settings_for(flags):
        with display.progress() as progress:
            result = railml_i18n.check(**_inspected(settings, flags), progress=progress)
        display.diagnose([remark for remark in result.diagnostics if remark not in already_said], verbose)
        already_said.update(result.diagnostics)
        findings += result.findings
    errors = sum(finding.severity == "error" for finding in findings)
    if format_ == "json":
        _print_json({"findings": list(map(asdict, findings)), "errors": errors, "warnings": len(findings) - errors})
    else:
        display.show(findings, sys.stdout)
        display.say(
            f"{counted(errors, 'error')}, {counted(len(findings) - errors, 'warning')}" if findings else "No findings."
        )
        if any(
            finding.key and finding.code not in ("stale", "outdated", "forbidden-character", "output-language")
            for finding in findings
        ):
            display.say("Where a translation is right, say so with: accept CODE KEY -l TAG")
    return bool(errors or (strict and findings))


@click.command()
@click.argument("code")
@click.argument("key")
@options.language_option("language", "The language of the translation.  [required]")
@options.directory
@options.common
def accept(code: str, key: str, language: str | None, verbose: bool, **flags: Any) -> int:
    """Accept a finding of check, until the translation changes.

    \b
      railml-i18n accept numbers an4/text -l fr
    """
    if not language:
        raise click.UsageError("name the language of the translation, such as -l fr")
    (settings,) = options.settings_for(flags, single=True)
    result = railml_i18n.accept(code, key, language, settings.directory)
    display.diagnose(result.diagnostics, verbose)
    display.say(f"{result.catalog}: {key}: {code} is accepted for {quoted(result.translation)}")
    return 0


@click.command()
@_inspection
@click.option(
    "-o", "--output", "page", metavar="FILE.html", type=options.FILE, required=True, help="The page to write."
)
@options.common
def report(page: str, verbose: bool, **flags: Any) -> int:
    """Write a review page with all languages side by side.

    The page is one HTML file that uses no network, so it can be mailed.

    \b
      railml-i18n report timetable.xml -o review.html
    """
    (settings,) = options.settings_for(flags, single=True)
    with display.progress() as progress:
        result = railml_i18n.report(**_inspected(settings, flags), output=options.output_of(page), progress=progress)
    display.diagnose(result.diagnostics, verbose)
    if page != "-":
        contents = f"{counted(result.texts, 'text')}, {counted(len(result.findings), 'finding')}"
        display.say(f"{page}: {contents}; open it in a browser")
    return 0


def _inspected(settings: Settings, flags: dict[str, Any]) -> dict[str, Any]:
    return {
        "document": options.input_of(settings.document) or None,
        "directory": settings.directory,
        "languages": settings.languages,
        "max_length": settings.max_length,
        "glossary": settings.glossary,
        "lists": settings.lists,
        "schema": settings.schema if settings.document else flags["schema"],
        **options.reading(settings),
    }


def _print_json(data: object) -> None:
    import json

    print(json.dumps(data, indent=2))
