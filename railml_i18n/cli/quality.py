"""`status`, `check`, `accept` and `report`."""

import sys
from collections.abc import Sequence
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

import click

from ..diagnostics import Diagnostic, RailmlI18nError, counted, quoted
from ..storage.writing import Journal
from . import ci_formats, display, options

if TYPE_CHECKING:
    from ..catalogs.queries.coverage import Coverage

_WITHOUT_ACCEPTANCE = ("stale", "outdated", "forbidden-character", "output-language")

_LAST_MERGE = "\0"  # No argument can have this character.

_languages = options.language_option("languages", "Only this language. Repeatable.")
_inspection = options.together(
    options.documents,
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
@options.output_format()
@click.option("--min-percent", metavar="N", type=click.FloatRange(0, 100), help="Exit 1 if a language is below this.")
@options.common
def status(journal: Journal, format_: str, min_percent: float | None, **flags: Any) -> int:
    """Show how far each language is translated.

    What merge holds back is translated, but not done. Words left are those of fuzzy and missing entries, counting a
    repeated text once.

    \b
      railml-i18n status
      railml-i18n status --min-percent 95 --format json
    """
    with options.project_for(journal, flags) as (project, overrides):
        result = project.status(flags["directory"], min_percent=min_percent, **overrides)
    if format_ == "json":
        listed = {"languages": result.languages, **({"totals": result.totals} if result.totals else {})}
        display.print_json({name: list(map(_as_json, catalogs)) for name, catalogs in listed.items()})
    else:
        name = "catalog" if result.totals else "language"
        rows = [(getattr(coverage, name), *_figures_of(coverage)) for coverage in result.languages]
        rows += ((f"{total.language}, each text once", *_figures_of(total)) for total in result.totals)
        display.table((name, "", "done", "translated", "held back", "fuzzy", "missing", "words left"), rows)
    display.diagnose(result.diagnostics, flags["verbose"])
    return not result.ok


def _as_json(coverage: "Coverage") -> dict[str, object]:
    return asdict(coverage) | {"total": coverage.total, "percent": coverage.percent}


def _figures_of(coverage: "Coverage") -> tuple[object, ...]:
    bar = display.bar(coverage.percent / 100, coverage.fuzzy / (coverage.total or 1))
    counts = coverage.translated, coverage.held_back, coverage.fuzzy, coverage.missing, coverage.words_left
    return bar, f"{coverage.percent:g}%", *counts


@click.command()
@_inspection
@options.output_format("github", "gitlab")
@click.option("--strict", is_flag=True, help="Exit 1 on warnings too.")
@options.jobs
@options.common
def check(journal: Journal, format_: str, strict: bool, **flags: Any) -> int:
    """Look for wrong translations, and for faults in DOC.

    Errors exit 1. To accept a finding on one entry, run accept.

    \b
      railml-i18n check
      railml-i18n check timetable.xml --strict --max-length ocp/name=24
    """
    try:
        with options.project_for(journal, flags) as (project, overrides):
            result = project.check(options.inputs_of(flags["documents"]), flags["directory"], **overrides)
    except RailmlI18nError as error:
        # A broken catalog is the finding that matters most in a merge request.
        if format_ == "github":
            ci_formats.print_for_github([error.diagnostic], sys.stdout)
        elif format_ == "gitlab":
            display.print_json(ci_formats.code_quality_report([error.diagnostic]))
        raise
    if format_ != "github":
        display.diagnose(result.diagnostics, flags["verbose"])
    findings, errors = result.findings, result.errors
    if format_ == "json":
        display.print_json(
            {"findings": list(map(asdict, findings)), "errors": errors, "warnings": len(findings) - errors}
        )
    elif format_ == "gitlab":
        display.print_json(ci_formats.code_quality_report(findings))
    elif format_ == "github":
        ci_formats.print_for_github(
            [*findings, *display.worth_showing(result.diagnostics, flags["verbose"])], sys.stdout
        )
        _summarize(findings, errors)
    else:
        display.show(findings, sys.stdout)
        _summarize(findings, errors)
    return bool(errors or (strict and findings))


def _summarize(findings: Sequence[Diagnostic], errors: int) -> None:
    counts = f"{counted(errors, 'error')}, {counted(len(findings) - errors, 'warning')}"
    display.say(counts if findings else "No findings.")
    if any(finding.key and finding.code not in _WITHOUT_ACCEPTANCE for finding in findings):
        display.say("Where a translation is right, say so with: accept CODE KEY -l TAG")


@click.command()
@click.argument("code")
@click.argument("key")
@options.language_option("language", "The language of the translation.  [required]")
@options.directory
@options.common
def accept(journal: Journal, code: str, key: str, language: str | None, **flags: Any) -> int:
    """Accept a finding of check, until the translation changes.

    \b
      railml-i18n accept numbers an4/text -l fr
    """
    if not language:
        raise click.UsageError("name the language of the translation, such as -l fr")
    with options.project_for(journal, flags) as (project, _):
        result = project.accept(code, key, language, flags["directory"])
    display.diagnose(result.diagnostics, flags["verbose"])
    display.say(f"{result.catalog}: {key}: {code} is accepted for {quoted(result.translation)}")
    return 0


@click.command()
@_inspection
@click.option(
    "-o", "--output", "page", metavar="FILE.html", type=options.FILE, required=True, help="The page to write."
)
@click.option(
    "--since",
    metavar="[OLD]",
    is_flag=False,
    flag_value=_LAST_MERGE,
    help="Open on what has changed, as diff lists it. Without OLD, since the last merge.",
)
@options.common
def report(journal: Journal, page: str, since: str | None, **flags: Any) -> int:
    """Write a review page with all languages side by side.

    The page is one HTML file that uses no network, so it can be mailed.

    \b
      railml-i18n report timetable.xml -o review.html
      railml-i18n report -o review.html --since
      railml-i18n report -o review.html --since v1
    """
    document, output = options.inputs_of(flags["documents"]), options.output_of(page)
    with options.project_for(journal, flags) as (project, overrides):
        result = project.report(
            document, flags["directory"], output=output, since=since == _LAST_MERGE or since, **overrides
        )
    display.diagnose(result.diagnostics, flags["verbose"])
    if page != "-":
        contents = f"{counted(result.texts, 'text')}, {counted(len(result.findings), 'finding')}"
        display.say(f"{page}: {contents}; open it in a browser")
    return 0
