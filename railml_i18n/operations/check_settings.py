"""What the user has asked of translations, put together for one catalog."""

from collections.abc import Iterable

from ..catalogs.catalog import Catalog
from ..checks.finding import CheckSettings
from ..checks.station_index import StationIndex
from ..checks.terms import Terms
from ..model import Text
from ..selection import LengthLimits


def settings_for_checks(
    catalog: Catalog, limits: LengthLimits, terms: Terms | None, texts: Iterable[Text] = ()
) -> CheckSettings:
    """`texts` are the document's, for the stations that the catalog leaves out."""
    return CheckSettings(
        catalog.language, limits, terms or Terms(), StationIndex(catalog.language, catalog.live, texts)
    )
