"""What the user has asked of translations, put together for one catalog."""

from collections.abc import Iterable

from ..catalogs.catalog import Catalog
from ..checks.finding import Standards
from ..checks.network import Network
from ..checks.terms import Terms
from ..model import Text
from ..selection import LengthLimits


def standards_for(catalog: Catalog, limits: LengthLimits, terms: Terms | None, texts: Iterable[Text] = ()) -> Standards:
    """`texts` are the document's, for the stations that the catalog leaves out."""
    return Standards(catalog.language, limits, terms or Terms(), Network(catalog.language, catalog.live, texts))
