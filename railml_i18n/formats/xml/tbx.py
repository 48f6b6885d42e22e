"""TBX, the exchange format of term bases. Versions 2 and 3 are read."""

from collections.abc import Iterator
from typing import NamedTuple
from xml.etree.ElementTree import Element

from ...languages import canonical_tag
from ...languages.fit import Fit, fit
from ..input_file import InputFile
from ..records import Listing, ReadRequest, Record
from .parsing import XML_LANG, local, read_tree

_STATUS_NOTES = ("administrativeStatus", "normativeAuthorization", "usageStatus")


class _Term(NamedTuple):
    language: str
    text: str
    status: str


def read(file: InputFile, request: ReadRequest) -> Listing:
    tree = read_tree(file.data, file.name)
    concepts = _descendants(tree.root, "termEntry", "conceptEntry")
    records = (record for concept in concepts for record in _pairs_in(concept, tree.lines[concept], request))
    return Listing(records, "pair", ["TBX"])


def _pairs_in(concept: Element, line: int, request: ReadRequest) -> Iterator[Record]:
    """Yield each term in a source language with each term in another."""
    terms = list(_terms_of(concept))
    flags = concept.get("weblate-flags", "")
    sources = [term for term in terms if any(fit(term.language, tag) >= Fit.HOME for tag in request.sources)]
    sources = sources or terms[:1]
    if "read-only" in flags and sources:
        # Weblate's mark for a term that must stay as it is.
        terms = [_Term(language, sources[0].text, "") for language in request.targets]
    pairs = [(source, target) for source in sources for target in terms if target.language != source.language]
    for source, target in pairs:
        status = "forbidden" if "forbidden" in flags else target.status
        yield Record({source.language: source.text, target.language: target.text}, line, statuses={"": status})
    if not pairs:
        yield Record({term.language: term.text for term in terms}, line)


def _terms_of(concept: Element) -> Iterator[_Term]:
    for section in _descendants(concept, "langSet", "langSec"):
        language = canonical_tag(section.get(XML_LANG) or section.get("lang", ""))
        for group in _descendants(section, "tig", "ntig", "termSec"):
            text = " ".join(word for term in _descendants(group, "term") for word in "".join(term.itertext()).split())
            if language and text:
                yield _Term(language, text, _status_of(group))


def _status_of(group: Element) -> str:
    notes = (note for note in group.iter() if note.get("type", local(note)) in _STATUS_NOTES)
    return next(((note.text or "").strip() for note in notes), "")


def _descendants(element: Element, *names: str) -> Iterator[Element]:
    return (descendant for descendant in element.iter() if local(descendant) in names)
