"""Finding a text as a person would type it. review/page.js does the same in the browser."""

import re
import unicodedata

_SPELLED_OUT = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "ø": "oe", "å": "aa"})
# Letters that Unicode does not take apart, the quotation marks and dashes of typesetting, and Arabic's variants.
_PLAIN = str.maketrans(
    dict(zip("łøđðıħ’‘‚ʼ`´“”„«»–—‑ىة", "loddih''''''\"\"\"\"\"---يه", strict=True))
    | {"æ": "ae", "œ": "oe", "þ": "th", "ـ": ""}
)
_MARKS = re.compile("[\u00ad\u0300-\u036f\u0591-\u05c7\u064b-\u065f\u0670\u200b-\u200f]")


def spellings_of(text: str) -> set[str]:
    """Return a text without case, accents and vowel marks. One with an umlaut also comes with ae, oe or ue."""
    if text.isascii() and "`" not in text:
        return {" ".join(text.lower().split())}
    lower = " ".join(unicodedata.normalize("NFC", text).casefold().split())
    return {_bare(lower), _bare(lower.translate(_SPELLED_OUT))}


def _bare(text: str) -> str:
    return _MARKS.sub("", unicodedata.normalize("NFKD", text.translate(_PLAIN)))


class Search:
    def __init__(self, typed: str) -> None:
        self._spellings = spellings_of(typed) - {""}

    def is_part_of(self, text: str) -> bool:
        return any(typed in spelling for spelling in spellings_of(text) for typed in self._spellings)

    def is_all_of(self, text: str) -> bool:
        return not self._spellings.isdisjoint(spellings_of(text))
