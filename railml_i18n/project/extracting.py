"""`extract` for all the documents of a call."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from ..operations.extract.run import ExtractResult, create_and_lock, extract_with
from ..operations.shared.options import FolderOptions
from ..operations.shared.run import one_at_a_time
from ..storage.files import StrPath
from .scope import Scope


def extract_all(scope: Scope, adopt: Sequence[StrPath], check: bool, list_changes: bool) -> ExtractResult:
    folders = _with_adoption(scope, adopt) if adopt else [(options, ()) for options in scope.folders]
    if len(folders) > 1 and not check:
        create_and_lock(scope.folders)
    parts = [extract_with(options, own, check, list_changes) for options, own in one_at_a_time(folders)]
    diagnostics = scope.once_each(diagnostic for part in parts for diagnostic in part.diagnostics)
    diagnostics = (*scope.warnings_of_other_folders(), *diagnostics)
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


def _with_adoption(scope: Scope, adopt: Sequence[StrPath]) -> list[tuple[FolderOptions, Sequence[StrPath]]]:
    """Give the adopted folders to the one that is shared, or else to the only one, which becomes shared by that."""
    shared = [options for options in scope.folders if options.is_to_be_shared]
    if len(shared) != 1:
        scope.refuse_several_folders()
        return [(replace(scope.folders[0], is_to_be_shared=True), adopt)]
    return [(options, adopt if options is shared[0] else ()) for options in scope.folders]
