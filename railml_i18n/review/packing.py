"""The page's data, which is JSON with its long parts compressed."""

import base64
import gzip
import json

_LONGEST_UNPACKED = 100_000

as_json = json.JSONEncoder(ensure_ascii=False, separators=(",", ":")).encode


def packed(part: object) -> str:
    return compressed_if_long(as_json(part))


def compressed_if_long(text: str) -> str:
    """Return JSON as it is, or if it is long, as a JSON string that contains it in gzip and Base64."""
    if len(text) <= _LONGEST_UNPACKED:
        return text
    return json.dumps(base64.b64encode(gzip.compress(text.encode(errors="replace"), 6, mtime=0)).decode())
