"""A pseudo-translation, for trying displays before anything is translated."""

import math

from ..linguistics.placeholders import LITERAL

PSEUDO_LANGUAGE = "en-XA"

_ACCENTED = str.maketrans(
    "ACDEGHIJKLNORSTUWYZacdeghijklnorstuwyz",
    "ÅÇĐÉĜĤÎĴĶĻÑÖŔŠŢÛŴÝŽåçðéĝĥîĵķļñöŕšţûŵýž",
)
_GROWTH = 0.4


def pseudo_translate(text: str) -> str:
    """Return a text in the pseudo-language.

    Accents show a missing glyph, and the brackets a text that is cut off. Numbers and links stay usable.
    """
    parts, position = [], 0
    for literal in LITERAL.finditer(text):
        parts += [text[position : literal.start()].translate(_ACCENTED), literal[0]]
        position = literal.end()
    parts.append(text[position:].translate(_ACCENTED))
    return f"[{''.join(parts)} {'~' * math.ceil(len(text) * _GROWTH)}]"
