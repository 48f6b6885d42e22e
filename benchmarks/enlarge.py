"""Enlarge a UTF-8 railML document, keeping its exporter's mix of elements and texts. The result is not schema-valid."""

import re
from pathlib import Path

_ROOT = re.compile(rb"<(?![?!])[^>]*>")
_COMMENT = re.compile(rb"<!--.*?-->", re.DOTALL)
_IDENTIFIER = re.compile(rb"""\s(?:id|ref|\w+Ref)=["']""")


def enlarge(document: Path, target: Path, size: int) -> None:
    """Repeat all that is within the root, each time with other ids and references, up to about `size` bytes."""
    data = document.read_bytes()
    root = _ROOT.search(_COMMENT.sub(lambda comment: b" " * len(comment[0]), data))
    if root is None:
        raise SystemExit(f"{document} has no root element, or is not UTF-8")
    head, body, tail = data[: root.end()], data[root.end() : data.rindex(b"</")], data[data.rindex(b"</") :]
    copies = (_IDENTIFIER.sub(rb"\g<0>c%d_" % number, body) for number in range(max(round(size / len(body)), 1)))
    with target.open("wb") as stream:
        stream.write(head)
        stream.writelines(copies)
        stream.write(tail)
