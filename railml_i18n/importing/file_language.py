"""Telling which language a returned file is in, and refusing one that may be in another."""

import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from ..diagnostics import RailmlI18nError, option
from ..formats.rows import Row, stamp_in
from ..languages import canonical_tag, primary_language
from ..languages.fit import Fit, fit
from ..languages.names import from_common_name
from ..po.folder import Folder
from .damage import other_language


def language_of(rows: Sequence[Row], named: str | None, file: str, folder: Folder) -> str:
    """Return the language that the user or a column has `named`, or else the one that the file states."""
    language = named or _stated_language(rows, file, folder)
    if rows and all(others := [other_language(row, language) for row in rows]):
        message = f"this file is for {others[0]}, not {language}; nothing is imported"
        raise RailmlI18nError("wrong-language", message, file, rows[0].number)
    return language


def _stated_language(rows: Sequence[Row], name: str, folder: Folder) -> str:
    stamps = Counter(stamp.language for row in rows if (stamp := stamp_in(row.context)))
    spellings = [*(spelling for spelling, _ in stamps.most_common(1)), *(row.language for row in rows[:1])]
    for tag in filter(None, map(canonical_tag, spellings)):
        fitting = (own for own in folder.paths if not stamps and fit(tag, own) >= Fit.HOME)
        language = tag if tag in folder.paths or stamps else next(fitting, primary_language(tag))
        _check_name(name, language, folder)
        return language
    if (named := canonical_tag(Path(name).stem)) and named in folder.paths:
        return named
    if not rows:
        raise RailmlI18nError("usage", "the file has no rows, so nothing to import", name)
    message = f"the file does not say which language it is in; name it with {option('-l', 'language=')}"
    raise RailmlI18nError("usage", message, name)


def _check_name(name: str, language: str, folder: Folder) -> None:
    """Refuse a file that is named for another language.

    A copy of fr.xlsx that is called it.xlsx has probably been filled in with Italian.
    """
    stem = Path(name).stem
    spellings = [stem, *re.findall(r"[A-Za-z]{2,3}[-_][A-Za-z]{2,4}\b", stem), *re.findall(r"[^\W\d_]+", stem)]
    tags = (canonical_tag(word) or (len(folder.paths) > 1 and from_common_name(word)) for word in spellings)
    named = [tag for tag in tags if tag and tag in folder.paths]
    if named and (language not in named or (canonical_tag(stem) or language) != language):
        naming = option(f"-l {language}", f'language="{language}"')
        message = (
            f"the file is named for {named[0]}, but was exported for {language}; nothing is imported. "
            f"If its texts are {language}, say so with {naming}; if not, fill in an export for {named[0]}"
        )
        raise RailmlI18nError("wrong-language", message, name)
