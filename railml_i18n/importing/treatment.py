"""What `import` is told about the rows of a file."""

from collections.abc import Collection
from typing import NamedTuple


class RowTreatment(NamedTuple):
    """The flags of `import`, and the other languages of the folder, which a sheet may be in by mistake."""

    approve_drafts: bool = False
    as_drafts: bool = False
    revised: bool = False
    trust_rows: bool = False
    other_languages: Collection[str] = ()
