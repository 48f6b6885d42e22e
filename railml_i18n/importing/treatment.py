"""What `import` is told about the rows of a file."""

from collections.abc import Collection, Mapping
from types import MappingProxyType
from typing import NamedTuple

OtherLanguages = Mapping[str, Collection[tuple[str, str]]]
"""For each other language of a folder, the sources and approved translations that a sheet may have been copied from."""


class RowTreatment(NamedTuple):
    """The flags of `import`, and the other languages of the folder, which a sheet may be in by mistake."""

    approve_drafts: bool = False
    as_drafts: bool = False
    revised: bool = False
    trust_rows: bool = False
    other_languages: OtherLanguages = MappingProxyType({})
