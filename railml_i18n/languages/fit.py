"""Whether what is written in one language can serve another. Every such question is answered here."""

import re
from enum import IntEnum

from .names import from_name, likely_subtags
from .tags import canonical_tag, gettext_spelling, names_a_language, primary_language

# Where editors' habit differs from the language's likeliest region and from its own code, as in pt_PT.
_HOMES = {"en": "GB"}
# Crowdin writes Serbian in Latin letters with the region of a former country.
_PLATFORM_TAGS = {("sr-CS", "sr-Latn")}
_REGION = re.compile(r"-(?:[A-Z]{2}|\d{3})\b")


class Fit(IntEnum):
    """How well an offered language serves a wanted one. From `HOME` on, it can be taken without a review."""

    NONE = 0
    """Another language, or another script: `zh` for `zh-TW`, or `sr` for `sr-Latn`."""
    OTHER_REGION = 1
    """`fr-CA` for `fr-CH`."""
    REGIONAL = 2
    """`fr-CH` for `fr`."""
    HOME = 3
    """`fr-FR` for `fr`, or `nb` for `no`: what tools write when they mean the language itself."""
    WIDER = 4
    """`fr` for `fr-CH`."""
    SAME = 5


def fit(offered: str, wanted: str) -> Fit:
    """Compare two canonical tags."""
    if offered == wanted:
        return Fit.SAME
    if (offered, wanted) in _PLATFORM_TAGS:
        return Fit.HOME
    if _language_of(offered) != _language_of(wanted) or likely_subtags(offered)[0] != likely_subtags(wanted)[0]:
        return Fit.NONE
    script_alone = f"{primary_language(wanted)}-{likely_subtags(wanted)[0]}"
    if wanted.startswith(f"{offered}-") or offered == script_alone:
        return Fit.WIDER
    if offered == f"{wanted}-{_HOMES.get(wanted, wanted.upper())}" or likely_subtags(offered) == likely_subtags(wanted):
        return Fit.HOME
    return Fit.OTHER_REGION if _REGION.search(wanted) else Fit.REGIONAL


def are_other_languages(one: str, other: str) -> bool:
    """Tell whether two sources are known to be in different languages. Their regions and scripts do not count."""
    if one == other or _language_of(one) == _language_of(other):
        return False
    return all(canonical_tag(tag) and names_a_language(tag) for tag in (one, other))


def _language_of(tag: str) -> str:
    language = primary_language(tag)
    return "no" if language == "nb" else language


def fit_of_label(spelling: str, wanted: str) -> Fit:
    """Do as `fit` does, for a language as another program has written it, perhaps with an invented region."""
    if spelling == gettext_spelling(wanted):
        return Fit.SAME
    if tag := canonical_tag(spelling) or from_name(spelling):
        return fit(tag, wanted)
    without_region = canonical_tag(re.sub(r"(?<=[a-z])[_-][A-Z]{2}\b", "", spelling, count=1))
    return min(fit(without_region, wanted), Fit.REGIONAL) if without_region else Fit.NONE
