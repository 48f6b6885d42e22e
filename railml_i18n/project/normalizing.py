"""`normalize` for all the documents of a call."""

from ..diagnostics import RailmlI18nError
from ..document.output import DocumentOutput, lock_in_place
from ..operations.normalize import NormalizeResult, normalize_with
from ..operations.shared.run import one_at_a_time
from .scope import Scope


def normalize_all(scope: Scope, output: DocumentOutput | None, in_place: bool, check: bool) -> NormalizeResult:
    documents = [options for folder in scope.folders for options in folder.documents]
    if output is not None and len(documents) > 1:
        raise RailmlI18nError("usage", "several documents are configured, and an output takes one; name the document")
    if in_place:
        lock_in_place((options.document for options in documents), scope.run.journal)
    parts = [normalize_with(options, output, in_place, check) for options in one_at_a_time(documents)]
    if len(parts) == 1:
        return parts[0]
    return NormalizeResult(
        changes={spelling: tag for part in parts for spelling, tag in part.changes.items()},
        count=sum(part.count for part in parts),
        invalid=tuple(dict.fromkeys(spelling for part in parts for spelling in part.invalid)),
        diagnostics=scope.once_each(diagnostic for part in parts for diagnostic in part.diagnostics),
        parts=tuple(parts),
    )
