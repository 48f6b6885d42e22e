"""Finding the one text that `correct` or `reject` is to act on."""

from collections.abc import Sequence

from ...catalogs.catalog import Catalog, Entry
from ...catalogs.plain_context import kind_in_words
from ...catalogs.queries.naming import ProjectText, key_of, texts_named, texts_where
from ...catalogs.similar import SimilarTexts
from ...diagnostics import RailmlI18nError, counted, option, quoted
from ...linguistics.search import Search
from ...model import FULL

_LISTED = 10


def the_text_named(typed: str, catalogs: Sequence[Catalog]) -> ProjectText:
    """Return the one text that is meant. If there is none, or several, raise an error that lists what comes near."""
    texts = [part for text in texts_named(typed, catalogs) for part in _by_form(text)]
    if len(texts) == 1:
        return texts[0]
    if texts:
        message = f"{quoted(typed)} fits {len(texts)} texts, so nothing is changed; name one by its key"
        if len({key_of(text, catalogs) for text in texts[:_LISTED]}) < len(texts[:_LISTED]):
            message += f", and its folder with {option('-d', 'directory=')}"
        raise RailmlI18nError("ambiguous", f"{message}: {_listed(texts, catalogs)}")
    near = _texts_near(typed, catalogs)
    advice = (
        f"these come near: {_listed(near, catalogs)}"
        if near
        else f"if the text is new, run extract first; {option('show', 'show()')} tells whether it is left out"
    )
    message = f"no catalog ({catalogs[0].language}) has {quoted(typed)} as a key, a source or a translation"
    raise RailmlI18nError("unknown-text", f"{message}, so nothing is changed; {advice}")


def _by_form(text: ProjectText) -> list[ProjectText]:
    """Split a text of which only short or spoken forms are named. Each of them has a translation of its own."""
    forms: dict[str, list[Entry]] = {}
    for entry in text.named:
        if entry.is_obsolete == text.first.is_obsolete:
            forms.setdefault(entry.key.field.form, []).append(entry)
    return [text] if FULL in forms else [ProjectText(text.entries, named, text.is_namesake) for named in forms.values()]


def _texts_near(typed: str, catalogs: Sequence[Catalog]) -> list[ProjectText]:
    entries = [entry for catalog in catalogs for entry in catalog.live]
    wordings = {wording: None for entry in entries for wording in (entry.source, entry.translation, entry.key)}
    near = list(filter(Search(typed).is_part_of, wordings))[: _LISTED + 1]
    if not near and (similar := SimilarTexts(wordings).find(typed)):
        near = [similar.text]
    found = set(near)
    return texts_where(
        lambda entry: not entry.is_obsolete and not found.isdisjoint((entry.source, entry.translation, entry.key)),
        catalogs,
    )


def _listed(texts: Sequence[ProjectText], catalogs: Sequence[Catalog]) -> str:
    described = [_described(text, catalogs) for text in texts[:_LISTED]]
    more = [f"and more, which {option('show', 'show()')} finds"] if len(texts) > _LISTED else []
    return "; ".join([*described, *more])


def _described(text: ProjectText, catalogs: Sequence[Catalog]) -> str:
    entry = text.first
    element = " ".join(filter(None, (kind_in_words(entry.context.kind), entry.context.code, quoted(entry.source))))
    translation = f", translated as {quoted(entry.translation)}" if entry.translation else ""
    files = {catalog.file for catalog in text.entries.values()}
    place = f", in {min(files) if len(files) == 1 else counted(len(files), 'catalog')}" if len(catalogs) > 1 else ""
    return f"{key_of(text, catalogs)} ({element}{translation}{place})"
