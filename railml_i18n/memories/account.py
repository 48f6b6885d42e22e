"""The account of a list, memory or glossary: how it was read, and what became of every row."""

from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path

from ..catalogs.memory import Offered, Uptake
from ..diagnostics import Diagnostic, Unused, counted, option, quoted
from ..formats.records import Listing

_LINES_NAMED = 5
_HEADINGS_NAMED = 40


@dataclass(slots=True)
class RowTally:
    """What became of the rows for one language."""

    used: Counter[str] = field(default_factory=Counter)
    """By what they were used as, such as "approved"."""
    left_out: Counter[str] = field(default_factory=Counter)
    """By the reason."""
    first_lines: dict[str, list[int]] = field(default_factory=dict)
    offers: list[tuple[int, list[Offered]]] = field(default_factory=list)
    """The line of each row that has something for the document, with what it has."""

    def leave_out(self, reason: str, line: int) -> None:
        self.left_out[reason] += 1
        if self.left_out[reason] <= _LINES_NAMED:
            self.first_lines.setdefault(reason, []).append(line)

    def count_offers(self, uptake: Uptake | None) -> None:
        """Count the rows that had something by what the catalog now has, or as offered if that is not known."""
        if uptake is None:
            self.used["offered"] = len(self.offers)
            return
        self.used.update(approved=0, suggested=0)
        for line, offers in self.offers:
            if taken := [uptake[offered] for offered in offers if offered in uptake]:
                self.used["approved" if any(taken) else "suggested"] += 1
            else:
                self.leave_out("the catalog has another translation, or has rejected this one", line)

    def __str__(self) -> str:
        return ", ".join(
            f"{count:,} {what}" for what, count in (*self.used.items(), ("left out", self.left_out.total()))
        )


def account_of(
    file: str, code: str, listing: Listing, rows: int, tallies: Mapping[str, RowTally]
) -> Iterator[Diagnostic]:
    """Yield the one line of account, which is a warning if nothing was used, and then the reasons."""
    columns = f" ({', '.join(listing.columns)})" if listing.columns else ""
    counts = "".join(f"; {language}: {tally}" for language, tally in tallies.items())
    message = f"{_counted(rows, listing)}{columns}{counts}"
    if any(tally.offers or tally.used.total() for tally in tallies.values()):
        yield Diagnostic("note", code, message, file)
    else:
        message = f"nothing in it is used: {message}. {_advice(file, code, listing)}"
        yield Unused("warning", f"unused-{code}", message, file, subject=file)
    for language, tally in tallies.items():
        for reason, count in tally.left_out.most_common():
            lines = sorted(tally.first_lines[reason])
            places = ", ".join(map(str, lines)) + (", ..." if count > len(lines) else "")
            message = f"{language}: {_counted(count, listing)} left out, because {reason} (at {places})"
            yield Diagnostic("note", "left-out", message, listing.file_of_lines or file, lines[0] or None)


def _counted(count: int, listing: Listing) -> str:
    return counted(count, listing.noun, "entries" if listing.noun == "entry" else "")


def _advice(file: str, code: str, listing: Listing) -> str:
    if not listing.headings:
        return option("--verbose says why", "The diagnostics with the code left-out say why")
    headings = list(dict.fromkeys(listing.headings))
    named = ", ".join(quoted(heading, 30) for heading in headings[:_HEADINGS_NAMED])
    more = f" and {len(headings) - _HEADINGS_NAMED} more" if len(headings) > _HEADINGS_NAMED else ""
    example = 'de = "Begriff", fr = "terme"' if code == "glossary" else 'code = "uic_ref", de = "name", fr = "nom"'
    return (
        f'Its headings are {named}{more}. To say which is which, write [lists."{Path(file).as_posix()}"] into the '
        f"configuration, and below it a line such as columns = {{ {example} }}"
    )
