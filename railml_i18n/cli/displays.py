"""`show`, `correct` and `reject`."""

import itertools
from collections.abc import Iterator, Sequence
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

import click

from ..diagnostics import counted
from ..storage.writing import Journal
from . import display, options

if TYPE_CHECKING:
    from ..operations.displays.correct import CorrectResult
    from ..operations.displays.show import ShownText

_TEXTS_SHOWN = 10
_NAMES_SHOWN = 8

_correction = options.together(
    options.language_option("language", "The language of the translation.  [required]"),
    options.directory,
    click.option("--dry-run", is_flag=True, help="Say what would change, and write nothing."),
    options.common,
)


@click.command()
@click.argument("text")
@options.language_option("languages", "Only this language. Repeatable.")
@options.directory
@options.output_format()
@options.common
def show(journal: Journal, text: str, format_: str, **flags: Any) -> int:
    """Say what the next merge puts on the displays for a text, or why nothing.

    TEXT is a key, or any part of a source or a translation. Case and accents do not matter. Exits 1 if no text fits.

    \b
      railml-i18n show "ausser Betrieb"
      railml-i18n show ocp1/name -l fr --format json
    """
    with options.project_for(journal, flags) as (project, overrides):
        result = project.show(text, flags["directory"], **overrides)
    if format_ == "json":
        display.print_json({"texts": list(map(asdict, result.texts))})
    else:
        for line in _described(result.texts, flags["verbose"]) if result.ok else [f'No text has "{text}" in it.']:
            display.say(line)
    display.diagnose(result.diagnostics, flags["verbose"])
    return not result.ok


def _described(found: Sequence["ShownText"], verbose: bool) -> Iterator[str]:
    texts = [list(own) for _, own in itertools.groupby(found, lambda shown: shown.key)]
    for number, languages in enumerate(texts if verbose else texts[:_TEXTS_SHOWN]):
        first = languages[0]
        yield from [""] * bool(number)
        yield f'"{first.source}" ({" ".join(filter(None, (first.element, first.code, first.form)))}, key {first.key})'
        documents = list(dict.fromkeys(name for shown in languages for name in shown.documents))
        if documents:
            yield f"  in {_some_of(documents, verbose)}"
        if trains := list(dict.fromkeys(train for shown in languages for train in shown.trains)):
            yield f"  on {counted(len(trains), 'train')}: {_some_of(trains, verbose)}"
        for shown in languages:
            is_one_of_several = sum(other.language == shown.language for other in languages) > 1
            yield from _in_one_language(shown, is_one_of_several, verbose)
    if not verbose and len(texts) > _TEXTS_SHOWN:
        yield from ("", f"{counted(len(texts) - _TEXTS_SHOWN, 'more text')} fit; --verbose shows them.")


def _in_one_language(shown: "ShownText", is_one_of_several: bool, verbose: bool) -> Iterator[str]:
    places = f", in {counted(shown.count, 'place')}" if is_one_of_several or shown.count > 1 else ""
    if is_one_of_several and shown.documents:
        places += f" of {_some_of(shown.documents, verbose)}"
    wording = shown.translation if shown.state == "shown" else shown.withheld if shown.state == "held-back" else None
    quoted = f' "{wording}"' if wording is not None else ""
    yield f"  {shown.language}: {shown.state.replace('-', ' ')}{quoted}{places}" + (
        f": {shown.reason}" if shown.reason else ""
    )
    if shown.advice:
        yield f"      {shown.advice[0].upper()}{shown.advice[1:]}"


def _some_of(names: Sequence[str], verbose: bool) -> str:
    if verbose or len(names) <= _NAMES_SHOWN:
        return ", ".join(names)
    return f"{', '.join(names[:_NAMES_SHOWN])} and {len(names) - _NAMES_SHOWN:,} more"


@click.command()
@click.argument("text")
@click.argument("new")
@_correction
def correct(journal: Journal, text: str, new: str, language: str | None, dry_run: bool, **flags: Any) -> int:
    """Give a text a new, approved translation, everywhere in the project.

    TEXT is its key, or the whole of its source or its translation. Exits 1 if NEW has an error.

    \b
      railml-i18n correct "L'ascenseur marche" "L'ascenseur est hors service" -l fr
    """
    with options.project_for(journal, flags) as (project, _):
        result = project.correct(text, new, _required(language), flags["directory"], dry_run=dry_run)
    return _tell(result, dry_run, flags["verbose"])


@click.command()
@click.argument("text")
@click.option("--translation", metavar="WRONG", help="Reject only this translation of the text.")
@_correction
def reject(
    journal: Journal, text: str, translation: str | None, language: str | None, dry_run: bool, **flags: Any
) -> int:
    """Take a translation off the displays, everywhere in the project.

    TEXT is the text's key, or the whole of its source or its translation. The text goes back to the translator.

    \b
      railml-i18n reject "L'ascenseur marche" -l fr
    """
    with options.project_for(journal, flags) as (project, _):
        result = project.reject(text, _required(language), flags["directory"], translation=translation, dry_run=dry_run)
    return _tell(result, dry_run, flags["verbose"])


def _required(language: str | None) -> str:
    if not language:
        raise click.UsageError("name the language of the translation, such as -l fr")
    return language


def _tell(result: "CorrectResult", dry_run: bool, verbose: bool) -> int:
    now = "untranslated" if result.translation is None else f'"{result.translation}"'
    for changed in filter(lambda changed: changed.entries, result.catalogs):
        was = " and ".join(f'"{wording}"' for wording in changed.before) or "untranslated"
        was += ", but fuzzy" if changed.before == (result.translation,) else ""
        entries = counted(changed.entries, "entry", "entries")
        display.say(
            f'{changed.catalog}: "{result.source}" was {was}, and {"would be" if dry_run else "is"} {now} ({entries})'
        )
    if not any(changed.entries for changed in result.catalogs):
        kept = "has no such translation in the catalogs" if result.translation is None else f"is {now} already"
        noted = " It now counts as your own." if result.changed and result.translation and not dry_run else ""
        display.say(f'No entry is changed: "{result.source}" {kept}.{noted}')
    display.diagnose(result.diagnostics, verbose)
    if dry_run:
        display.say("Nothing is written, as this is a dry run.")
    elif not result.ok:
        display.say("The translation is in the catalog with its error. Correct it again, or accept the finding.")
    elif result.changed:
        display.say("Run merge to bring this to the displays.")
    return not result.ok
