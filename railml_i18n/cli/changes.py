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
    from ..operations.diff.changes import TextChange

_MARKDOWN_BYTES = 950_000
_KINDS = {
    "changed": "changed",
    "new": "new",
    "unapproved": "withdrawn",
    "untranslated": "new and untranslated",
    "gone": "gone",
}


@click.command()
@click.argument("old", required=False)
@options.language_option("languages", "Only this language. Repeatable.")
@options.directory
@options.output_format("markdown")
@options.common
def diff(journal: Journal, old: str | None, format_: str, **flags: Any) -> int:
    """List what passengers will see differently.

    Without OLD, what merge would write now is compared with the outputs that are there. OLD may be a merged document
    or a folder of them. If it is a folder of older catalogs or a git revision, the approved translations are compared.

    \b
      railml-i18n diff
      railml-i18n diff last-week/
      railml-i18n diff origin/main --format markdown
    """
    with options.project_for(journal, flags) as (project, overrides):
        result = project.diff(old, flags["directory"], **overrides)
    display.diagnose(result.diagnostics, flags["verbose"])
    if format_ == "json":
        listed = {"changes": result.changes, **({"untranslated": result.untranslated} if result.untranslated else {})}
        display.print_json({name: list(map(asdict, changes)) for name, changes in listed.items()})
    else:
        # A reworded text is told once, beside its new wording.
        changes = [change for change in (*result.changes, *result.untranslated) if change.new_source is None]
        is_markdown = format_ == "markdown"
        for line in _shortened(_as_markdown(changes, result.since)) if is_markdown else _as_text(changes, result.since):
            display.say(line)
    return 0


def _as_text(changes: Sequence["TextChange"], old: str) -> Iterator[str]:
    for catalog, groups in _grouped(changes).items():
        for kind, listed in groups.items():
            yield f"{catalog}, {kind}:"
            yield from (f"  {_described(change, _in_quotes)}" for change in listed)
    yield _summary(changes, old)


def _as_markdown(changes: Sequence["TextChange"], old: str) -> Iterator[str]:
    from ..project.earlier import LAST_MERGE

    yield _summary(changes, old if old == LAST_MERGE else _as_code(old))
    for catalog, groups in _grouped(changes).items():
        yield from ("", f"### {_as_code(catalog)}")
        for kind, listed in groups.items():
            yield from ("", f"**{kind.capitalize()}**", "")
            yield from (f"- {_described(change, _as_code)}" for change in listed)


def _shortened(markdown: Iterator[str]) -> Iterator[str]:
    """Yield as many lines as GitHub shows. It drops a longer summary whole."""
    room = _MARKDOWN_BYTES
    for line in markdown:
        room -= len(printable(line).encode(errors="replace")) + len("\r\n")
        if room < 0:
            left_out = sum(line.startswith("- ") for line in (line, *markdown))
            yield from (
                "",
                f"This list lacks {counted(left_out, 'further change')}. Run `diff` without `--format` for all.",
            )
            return
        yield line


def _grouped(changes: Sequence["TextChange"]) -> dict[str, dict[str, list["TextChange"]]]:
    """Group changes by their catalog, and then by the words for their kind."""
    catalogs: dict[str, dict[str, list[TextChange]]] = {change.catalog: {} for change in changes}
    for change in sorted(changes, key=lambda change: list(_KINDS).index(change.kind)):
        catalogs[change.catalog].setdefault(_KINDS[change.kind], []).append(change)
    return catalogs


def _described(change: "TextChange", quote: Callable[[str], str]) -> str:
    before_and_after = (("was", change.before), ("is", change.after))
    translations = ", ".join(f"{verb} {quote(text)}" for verb, text in before_and_after if text is not None)
    places = f" (in {change.count:,} places)" if change.count > 1 else ""
    parts = [f"{quote(change.source)} {translations or 'has no translation'}{places}"]
    if change.error:
        parts.append(f"merge --checked holds it back: {quote(change.error)}")
    if change.reason:
        parts.append(change.reason if quote is _in_quotes else quote(change.reason))
    if change.old_source is not None:
        was = "" if change.old_translation is None else f", which was {quote(change.old_translation)}"
        parts.append(f"it seems to replace {quote(change.old_source)}{was}")
    return "; ".join(parts)


def _summary(changes: Sequence["TextChange"], old: str) -> str:
    if not changes:
        return f"Nothing that passengers see has changed since {old}."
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
