"""Advice that `extract` gives where it sees a better way."""

from collections.abc import Sequence

from ...diagnostics import Diagnostic, option, quoted
from ...document.codes import find_codes
from ...model import Text
from ...po.folder import Folder, how_to_adopt

_FEW, _RUN = 20, 100


def hint_of_codes(texts: Sequence[Text], document: str) -> list[Diagnostic]:
    """Suggest `--skip-codes` if most texts are codes.

    The sample has whole runs, so that a station's texts stay together.
    """
    step = max(len(texts) // 20, _RUN)
    sample = [text for start in range(0, len(texts), step) for text in texts[start : start + _RUN] if text.has_words]
    if len(sample) < _FEW or 2 * len(codes := find_codes(sample)) <= len(sample):
        return []
    advice = f"{option('--skip-codes', 'skip_codes=True')} leaves those out"
    message = f"most texts look like codes, such as {quoted(codes[0].source, 30)}; {advice}"
    return [Diagnostic("note", "codes", message, document)]


def hint_of_adoption(folder: Folder) -> list[Diagnostic]:
    """Point to the folders of catalogs below a shared folder that is new."""
    below = sorted(template.parent for template in folder.directory.glob(f"*/{folder.template.name}"))
    if folder.template.exists() or not below:
        return []
    message = f"the folders below have translations that this one lacks; take them over with {how_to_adopt(*below[:3])}"
    return [Diagnostic("warning", "not-adopted", message + " ..." * (len(below) > 3), str(folder.directory))]
