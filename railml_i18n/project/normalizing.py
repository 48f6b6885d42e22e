"""`normalize` for all the documents of a call."""

from ..document.output import DocumentOutput, lock_in_place
from ..operations.normalize import NormalizeResult, normalize_with
from ..operations.shared.run import one_at_a_time
from .scope import Scope


def normalize_all(scope: Scope, output: DocumentOutput | None, in_place: bool, check: bool) -> NormalizeResult:
    scope.require_documents()
    if output is not None:
        scope.require_one()
    if in_place:
        lock_in_place((options.document for options in scope.documents), scope.run.journal)
    parts = [normalize_with(options, output, in_place, check) for options in one_at_a_time(scope.documents)]
    if len(parts) == 1:
        return parts[0]
    return NormalizeResult(
        changes={spelling: tag for part in parts for spelling, tag in part.changes.items()},
        count=sum(part.count for part in parts),
        invalid=tuple(dict.fromkeys(spelling for part in parts for spelling in part.invalid)),
        diagnostics=scope.once_each(diagnostic for part in parts for diagnostic in part.diagnostics),
        parts=tuple(parts),
    )
