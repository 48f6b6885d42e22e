"""Language tags: one canonical BCP 47 form for every spelling, checked against ISO 639."""

from .names import normalize_tag, tag_warning
from .tags import canonical_tag, gettext_spelling, names_a_language, primary_language

__all__ = ["canonical_tag", "gettext_spelling", "names_a_language", "normalize_tag", "primary_language", "tag_warning"]
