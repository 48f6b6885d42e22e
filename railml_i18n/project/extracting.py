"""`extract` for all the documents of a call."""

from collections import Counter
from dataclasses import replace

from ..operations.extract.run import ExtractResult, create_and_lock, extract_with
from ..operations.shared.run import one_at_a_time
from .scope import Scope


def extract_all(scope: Scope, check: bool, list_changes: bool) -> ExtractResult:
    scope.require_documents()
    if len(scope.documents) > 1 and not check:
        create_and_lock(scope.documents)
    parts = [extract_with(options, check, list_changes) for options in one_at_a_time(scope.documents)]
    diagnostics = scope.once_each(diagnostic for part in parts for diagnostic in part.diagnostics)
    if len(parts) == 1:
        return replace(parts[0], diagnostics=diagnostics)
    skipped: Counter[str] = Counter()
    for part in parts:
        skipped.update(part.skipped)
    return ExtractResult(
        template=",".join(part.template for part in parts),
        source_language=",".join(dict.fromkeys(part.source_language for part in parts)),
        texts=sum(part.texts for part in parts),
        without_letters=sum(part.without_letters for part in parts),
        not_selected=sum(part.not_selected for part in parts),
        skipped=dict(skipped),
        catalogs=tuple(catalog for part in parts for catalog in part.catalogs),
        changed=any(part.changed for part in parts),
        diagnostics=diagnostics,
        codes=sum(part.codes for part in parts),
        keys=",".join(dict.fromkeys(part.keys for part in parts)),
        repeats=sum(part.repeats for part in parts),
        changes=tuple(change for part in parts for change in part.changes),
        parts=tuple(parts),
    )
