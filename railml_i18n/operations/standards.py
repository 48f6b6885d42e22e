"""What the user has asked of translations, put together for one catalog."""

from collections.abc import Iterable, Mapping, Sequence

from ..catalogs.catalog import Catalog
from ..checks.finding import Standards
from ..checks.network import Network
from ..languages import normalize_tag, primary_language
from ..model import Text
from ..selection import LengthLimits

Glossary = Mapping[str, Mapping[str, str | Sequence[str]]]
"""For each language, from a source term to its translation, or to several that are allowed."""


def standards_for(
    catalog: Catalog, limits: LengthLimits, glossary: Glossary | None, texts: Iterable[Text] = ()
) -> Standards:
    """`texts` are the document's, for the stations that the catalog leaves out."""
    language = catalog.language
    terms = {normalize_tag(spelling): words for spelling, words in (glossary or {}).items()}
    words = {**terms.get(primary_language(language), {}), **terms.get(language, {})}
    allowed = {term: (each,) if isinstance(each, str) else tuple(each) for term, each in words.items()}
    return Standards(language, limits, allowed, Network(language, catalog.live, texts))
