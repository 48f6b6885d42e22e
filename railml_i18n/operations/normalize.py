"""Rewriting a document's language tags in their canonical form."""

from collections.abc import Mapping
from dataclasses import dataclass

from ..diagnostics import Diagnostic, counted, quoted
from ..document.markup import Edit, Markup
from ..document.output import DocumentOutput, deliver, opened_for_edit
from ..document.reader import Document, read_document
from ..document.versions import CONTENT
from ..storage.writing import Transaction
from .shared.options import DocumentOptions
from .shared.outputs import refuse_overwriting


@dataclass(frozen=True, slots=True)
class NormalizeResult:
    """`changes` leads from each spelling to its tag, `count` is their uses, and `invalid` spellings stay.

    For several documents, `parts` has the result of each.
    """

    changes: Mapping[str, str]
    count: int
    invalid: tuple[str, ...]
    diagnostics: tuple[Diagnostic, ...]
    data: bytes | None = None
    document: str = ""
    parts: tuple["NormalizeResult", ...] = ()


def normalize_with(
    options: DocumentOptions, output: DocumentOutput | None, in_place: bool, check: bool
) -> NormalizeResult:
    refuse_overwriting(output)
    document, journal = options.required_document, options.run.journal
    with Transaction(journal) as transaction, opened_for_edit(document, output, in_place, journal) as (source, output):
        read = read_document(source, options.language_options, progress=options.run.progress)
        diagnostics = [
            diagnostic
            for diagnostic in read.diagnostics
            if diagnostic.code in ("invalid-tag", "country-tag", "include")
        ]
        tags = {spelling: read.options.tag_for(spelling) for spelling in read.spellings}
        changes = {spelling: tag for spelling, tag in tags.items() if tag and tag != spelling}
        places = sorted((place, tag) for spelling, tag in changes.items() for place in read.spellings[spelling].places)
        data = None
        if check:
            diagnostics += non_canonical_tags(read)
        else:
            markup = Markup(source)
            edits: list[Edit] = []
            for (start, attribute), tag in places:
                if attribute == CONTENT:
                    edits += markup.change_content(start, tag)
                else:
                    edits.append(markup.change_attribute(start, attribute, tag))
            data = deliver(source, sorted(edits), output, options.run.progress, transaction)
    invalid = tuple(spelling for spelling, tag in tags.items() if tag is None)
    return NormalizeResult(changes, len(places), invalid, tuple(diagnostics), data, source.name)


def non_canonical_tags(read: Document) -> list[Diagnostic]:
    findings = []
    for spelling, uses in read.spellings.items():
        if (tag := read.options.tag_for(spelling)) not in (None, spelling):
            message = f"{quoted(spelling)} should be {tag} ({counted(len(uses.places), 'use')}); run normalize"
            findings.append(Diagnostic("warning", "non-canonical-tag", message, read.name, uses.line))
    return findings
