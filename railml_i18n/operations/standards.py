"""What the user has asked of translations, put together for one catalog."""

import os
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from ..catalogs.catalog import Catalog
from ..checks.finding import Standards
from ..checks.network import Network
from ..languages import normalize_tag, primary_language
from ..model import UNDETERMINED, Text
from ..po import header
from ..selection import LengthLimits
from ..storage.files import StrPath, read_bytes

Glossary = Mapping[str, Mapping[str, str | Sequence[str]]] | StrPath
"""For each language, from a source term to its translation or several that are allowed; or the path of a list."""


def standards_for(
    catalog: Catalog, limits: LengthLimits, glossary: Glossary | None, texts: Iterable[Text] = ()
) -> Standards:
    """`texts` are the document's, for the stations that the catalog leaves out."""
    language = catalog.language
    if isinstance(glossary, str | os.PathLike):
        glossary = {language: _listed_terms(Path(glossary), catalog)}
    terms = {normalize_tag(spelling): words for spelling, words in (glossary or {}).items()}
    words = {**terms.get(primary_language(language), {}), **terms.get(language, {})}
    allowed = {term: (each,) if isinstance(each, str) else tuple(each) for term, each in words.items()}
    return Standards(language, limits, allowed, Network(language, catalog.live, texts))


def _listed_terms(path: Path, catalog: Catalog) -> dict[str, list[str]]:
    """A term has a row for each translation that is allowed."""
    from ..exchange.lists import read_list

    source = header.source_language(catalog) or UNDETERMINED
    terms: dict[str, list[str]] = {}
    for line in read_list(read_bytes(path), str(path), (catalog.language, source), []):
        if (term := line.text_in(source)) and (translation := line.text_in(catalog.language)):
            terms.setdefault(term, []).append(translation)
    return terms
