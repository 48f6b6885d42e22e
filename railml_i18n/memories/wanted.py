"""The texts of a document, indexed so that the rows of a list or memory can find them."""

import functools
import re
import unicodedata
from collections.abc import Iterable

from ..catalogs.catalog import Entry
from ..catalogs.memory import Offered
from ..catalogs.notes import values_in
from ..catalogs.similar import NEAR_SCORE, Similar, SimilarTexts, may_borrow
from ..model import TextId, is_station_name

_NUMERIC_CODE = re.compile(r"0*(\d+?)(?:[.,]0+)?")
_LOOKALIKES = str.maketrans({"’": "'", "ʼ": "'", "‐": "-", "‑": "-", "\xad": None, "\u200b": None, "\ufeff": None})


class WantedTexts:
    """One entry stands for each text. Codes that are skipped are not among them, so a list cannot bring them back."""

    def __init__(
        self, entries: Iterable[Entry], main_language: str, skipped: Iterable[Entry] = (), least_score: int = NEAR_SCORE
    ) -> None:
        """Index the entries. `least_score` says how alike, in percent, a similar text must be."""
        self.by_text_id: dict[TextId, Entry] = {entry.text_id: entry for entry in entries}
        self.all_sources = {entry.source for entry in (*self.by_text_id.values(), *skipped)}
        self._least_score = least_score
        self.languages = list(dict.fromkeys([main_language, *(text_id.language for text_id in self.by_text_id)]))
        self._by_name: dict[str, list[Entry]] = {}
        self._by_code: dict[str, list[Entry]] = {}
        for entry in self.by_text_id.values():
            self._by_name.setdefault(as_it_looks(entry.source), []).append(entry)
            for code in codes_of(entry):
                self._by_code.setdefault(code, []).append(entry)
        self._by_number: dict[str, set[str]] = {}
        for code in self._by_code:
            self._by_number.setdefault(as_number(code), set()).add(code)

    @functools.cached_property
    def _similar(self) -> SimilarTexts:
        return SimilarTexts((text_id.source for text_id in self.by_text_id), self._least_score)

    def similar_to(self, source: str) -> Similar | None:
        """Return the wanted text that could use the translation of this one."""
        similar = self._similar.find(source)
        return similar if similar and any(may_borrow(entry, source) for entry in self.named([similar.text])) else None

    def offer_of(self, entry: Entry) -> Offered:
        """Return what an entry of a memory has for the document."""
        return Offered(entry.translation, entry.text_id if entry.text_id in self.by_text_id else None)

    def named(self, names: Iterable[str]) -> list[Entry]:
        return [entry for name in dict.fromkeys(map(as_it_looks, names)) for entry in self._by_name.get(name, ())]

    def code_meant_by(self, listed: str) -> str | None:
        """Return the document's code for a list's, which may have lost its leading zeros or gained a `.0`."""
        code = "".join(listed.split())
        if code in self._by_code:
            return code
        alike = self._by_number.get(as_number(code), ())
        return min(alike) if len(alike) == 1 else None

    def with_code(self, code: str) -> list[Entry]:
        return self._by_code[code]


def codes_of(entry: Entry) -> set[str]:
    """Return the codes under which a list may have a station's name. In 3.x a code is a register and its entry."""
    if not entry.context.code or not is_station_name(entry.key, entry.source, entry.context):
        return set()
    return {entry.context.code, values_in(entry.notes, "Code")[0].rpartition(" ")[2]}


def as_number(code: str) -> str:
    """Return a numeric code as a spreadsheet would keep it, and any other as it is."""
    number = _NUMERIC_CODE.fullmatch(code)
    return number[1] if number else code


def as_it_looks(name: str) -> str:
    """Return one spelling for all names that a reader cannot tell apart."""
    if not name.isascii():
        name = unicodedata.normalize("NFC", name).translate(_LOOKALIKES)
    return " ".join(name.split())
