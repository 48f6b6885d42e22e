"""What a refused merge leaves on the displays, although it should no longer be there."""

import contextlib
from collections.abc import Iterator
from dataclasses import replace

from ...diagnostics import Diagnostic, RailmlI18nError, quoted
from .of_documents import MergedFile, compare_with_documents


def withdrawn_texts_in(output: MergedFile) -> Iterator[Diagnostic]:
    only_its_document = replace(output.folder, documents=(output.document,))
    with contextlib.suppress(RailmlI18nError):  # An output that cannot be read shows no text.
        for change, *_ in compare_with_documents([output], [only_its_document], False, []):
            if change.before is not None and change.kind != "gone":
                fate = "withdrawn" if change.after is None else f"replaced by {quoted(change.after)}"
                message = (
                    f"{quoted(change.before, 200)} ({change.language}) is {fate}, but this file still has it, and "
                    "passengers see it until a merge succeeds"
                )
                yield Diagnostic("warning", "withdrawn", message, str(output.path))
