"""A unified diff of a set of edits, made in one pass over the lines."""

import difflib
import io
from collections import deque
from collections.abc import Iterator, Sequence
from itertools import groupby

from ..storage.xml_file import XmlFile
from .markup import Edit

_CONTEXT = 3


def unified_diff(xml_file: XmlFile, edits: Sequence[Edit]) -> str:
    if not edits:
        return ""
    parts = [f"--- {xml_file.name}\n+++ {xml_file.name}\n"]
    hunk: list[bytes] = []
    quiet: deque[bytes] = deque(maxlen=_CONTEXT)
    old_line = growth = first = since_change = 0

    def close() -> None:
        nonlocal growth
        old, new = (sum(not line.startswith(mark) for line in hunk) for mark in (b"+", b"-"))
        parts.append(f"@@ -{first},{old} +{first + growth},{new} @@\n")
        # Within a run of changed lines, the old ones come first.
        runs = groupby(hunk, key=lambda line: line.startswith(b" "))
        for line in (marked for _, run in runs for marked in sorted(run, key=lambda line: line.startswith(b"+"))):
            parts.append(line.decode(errors="replace"))
            if not line.endswith(b"\n"):
                parts.append("\n\\ No newline at end of file\n")
        growth += new - old
        hunk.clear()

    for mark, line in _marked_lines(xml_file, edits):
        if mark != b" ":
            if not hunk:
                first = old_line - len(quiet) + 1
            hunk += [*(b" " + line for line in quiet), mark + line]
            quiet.clear()
            since_change = 0
        else:
            since_change += 1
            if hunk and since_change <= _CONTEXT:
                hunk.append(mark + line)
            else:
                if hunk and since_change > 2 * _CONTEXT:
                    close()
                quiet.append(line)
        old_line += mark != b"+"
    if hunk:
        close()
    xml_file.check_unchanged()
    return "".join(parts)


def _marked_lines(xml_file: XmlFile, edits: Sequence[Edit]) -> Iterator[tuple[bytes, bytes]]:
    """Yield every line, old and new, with a space, a minus or a plus. Only lines that edits touch are compared."""
    waiting = deque(edits)
    xml_file.utf8.seek(0)
    start = 0
    while old := xml_file.utf8.readline():
        pieces, done = [], 0
        while waiting and waiting[0][0] < start + len(old):
            first, last, markup = waiting.popleft()
            while last >= start + len(old) and (more := xml_file.utf8.readline()):
                old += more
            pieces += [old[done : first - start], markup.encode()]
            done = last - start
        start += len(old)
        if not pieces:
            yield b" ", old
            continue
        before, after = io.BytesIO(old).readlines(), io.BytesIO(b"".join(pieces) + old[done:]).readlines()
        for action, i, j, k, m in difflib.SequenceMatcher(None, before, after, autojunk=False).get_opcodes():
            yield from ((b" " if action == "equal" else b"-", line) for line in before[i:j])
            if action != "equal":
                yield from ((b"+", line) for line in after[k:m])
