"""`diff`."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import asdict
from typing import TYPE_CHECKING, Any

import click

from ..diagnostics import counted, printable
from ..storage.writing import Journal
from . import display, options

if TYPE_CHECKING:
    from ..operations.diff import TextChange

_KINDS = {"changed": "changed", "new": "new", "unapproved": "no longer approved", "gone": "gone"}


@click.command()
@click.argument("old")
@options.language_option("languages", "Only this language. Repeatable.")
@options.directory
@options.output_format("markdown")
@options.common
def diff(journal: Journal, old: str, format_: str, **flags: Any) -> int:
    """List what passengers will see differently.

    OLD is an older folder of catalogs, or else a git revision. Only approved translations count, and renumbering is
    no change.

    \b
      railml-i18n diff v1
      railml-i18n diff origin/main --format markdown
    """
    with options.project_for(journal, flags) as (project, overrides):
        result = project.diff(old, flags["directory"], **overrides)
    display.diagnose(result.diagnostics, flags["verbose"])
    if format_ == "json":
        display.print_json({"changes": list(map(asdict, result.changes))})
    else:
        for line in (_as_markdown if format_ == "markdown" else _as_text)(result.changes, old):
            display.say(line)
    return 0


def _as_text(changes: Sequence["TextChange"], old: str) -> Iterator[str]:
    for catalog, groups in _grouped(changes).items():
        for kind, listed in groups.items():
            yield f"{catalog}, {kind}:"
            yield from (f"  {_described(change, _in_quotes)}" for change in listed)
    yield _summary(changes, old)


def _as_markdown(changes: Sequence["TextChange"], old: str) -> Iterator[str]:
    yield _summary(changes, _as_code(old))
    for catalog, groups in _grouped(changes).items():
        yield from ("", f"### {_as_code(catalog)}")
        for kind, listed in groups.items():
            yield from ("", f"**{kind.capitalize()}**", "")
            yield from (f"- {_described(change, _as_code)}" for change in listed)


def _grouped(changes: Sequence["TextChange"]) -> dict[str, dict[str, list["TextChange"]]]:
    """Group changes by their catalog, and then by the words for their kind."""
    catalogs: dict[str, dict[str, list[TextChange]]] = {change.catalog: {} for change in changes}
    for change in sorted(changes, key=lambda change: list(_KINDS).index(change.kind)):
        catalogs[change.catalog].setdefault(_KINDS[change.kind], []).append(change)
    return catalogs


def _described(change: "TextChange", quote: Callable[[str], str]) -> str:
    if change.before is None or change.after is None:
        translations = f"is {quote(change.after)}" if change.after else f"was {quote(change.before or '')}"
    else:
        translations = f"was {quote(change.before)}, is {quote(change.after)}"
    places = f" (in {change.count:,} places)" if change.count > 1 else ""
    error = f"; merge --checked holds it back: {quote(change.error)}" if change.error else ""
    return f"{quote(change.source)} {translations}{places}{error}"


def _summary(changes: Sequence["TextChange"], old: str) -> str:
    if not changes:
        return f"No approved text has changed since {old}."
    counts = Counter(str(change.kind) for change in changes)
    parts = ", ".join(f"{counts[kind]:,} {words}" for kind, words in _KINDS.items() if counts[kind])
    return f"{counted(len(changes), 'change')} since {old}: {parts}."


def _in_quotes(text: str) -> str:
    return f'"{text}"'


def _as_code(text: str) -> str:
    """Return a code span. Only there do GitHub and GitLab make no links, mentions or markup of a user's text."""
    text = printable(text)
    fence = "`" * (1 + max(map(len, re.findall("`+", text)), default=0))
    padding = " " if text[:1] in "` " or text[-1:] in "` " else ""
    return f"{fence}{padding}{text}{padding}{fence}"
