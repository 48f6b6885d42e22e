"""Keeping stations, placeholders, addresses, markup and line breaks from an engine. Each is sent as a token: `{1}`."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ..catalogs.catalog import Entry
from ..linguistics.placeholders import LITERAL, TAG
from ..linguistics.station_index import StationIndex

TOKEN = re.compile(r"\{\s?(\d+)\s?\}")
_KEPT = re.compile(rf"{LITERAL.pattern}|{TOKEN.pattern}|{TAG.pattern}|\s*[\n\r\x0b\x0c\x1c-\x1e\x85\u2028\u2029]\s*")


class Shielded(NamedTuple):
    """`values` are what the tokens stand for in the translation, from `{1}` on."""

    text: str
    values: tuple[str, ...]
    translated: tuple[str, ...]
    """Those of the values that are approved translations, and not parts of the source."""

    def restored(self, answer: str) -> str | None:
        """Return the answer with its values, or None unless each token has come back once."""
        if sorted(int(number[-9:]) for number in TOKEN.findall(answer)) != list(range(1, len(self.values) + 1)):
            return None
        text = TOKEN.sub(lambda token: self.values[int(token[1][-9:]) - 1], answer)
        return re.sub(r" *\n *", "\n", text) if any(value == "\n" for value in self.values) else text


def shielded(entry: Entry, stations: StationIndex, sentences: Sequence[tuple[int, int, str]]) -> Shielded:
    """Replace what an engine must not translate by tokens.

    A station comes back in its approved form; without one, or where namesakes have several, in its own.

    `sentences` that have a translation already are kept from the engine too.
    """
    source, code = entry.source, entry.context.code if entry.is_station else ""
    spans = (
        [sentence for sentence in sentences if sentence[2]] if not all(sentence[2] for sentence in sentences) else []
    )
    wanted = [(*kept.span(), kept[0]) for kept in _KEPT.finditer(source)]
    for mention in stations.named_in(source, entry.context.language):
        name = source[mention.start : mention.end]
        wanted.append((mention.start, mention.end, stations.translation_of(mention.name, name, code) or name))
    for span in wanted:
        if not any(start < span[1] and span[0] < end for start, end, _ in spans):
            spans.append(span)
    pieces, position = [], 0
    for number, (start, end, _) in enumerate(sorted(spans), 1):
        pieces += [source[position:start], f"{{{number}}}"]
        position = end
    values = tuple(value for *_, value in sorted(spans))
    translated = tuple(value for start, end, value in sorted(spans) if value != source[start:end])
    return Shielded("".join(pieces) + source[position:], values, translated)
