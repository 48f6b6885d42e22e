"""`show`: what the next merge makes of a text in each language, where it is used, and what to do next."""

import functools
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace

from ...catalogs.catalog import Entry
from ...catalogs.plain_context import kind_in_words
from ...catalogs.queries.lookup import how_to_prune
from ...catalogs.queries.naming import has_key
from ...catalogs.queries.outcomes import Outcome, TextState
from ...catalogs.sharing.keys import as_shared, slot_of
from ...diagnostics import Diagnostic, RailmlI18nError, option, quoted
from ...document.edition import fallbacks
from ...linguistics.search import Search
from ...model import Text, is_blank
from ...po.folder import Folder, target_languages
from ...po.reader import read_catalog
from ..merge.forecast import CatalogForecast, DocumentForecast, Forecast, with_documents_if_readable
from ..shared.options import FolderOptions
from ..shared.run import one_at_a_time

_WHOLE, _PART = 0, 1


@dataclass(frozen=True, slots=True)
class ShownText:
    """The uses of one text that fare alike in one language. `count` is their number.

    `translation` is what is on the display, and `withheld` is the catalog's if that is not merged. `key` names the
    text in any folder, and `catalog` and `line` lead to one of its entries.
    """

    language: str
    source: str
    translation: str | None
    state: TextState
    reason: str
    count: int
    withheld: str | None
    advice: str
    element: str
    code: str
    form: str
    key: str
    catalog: str | None
    line: int | None
    documents: tuple[str, ...]
    trains: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class ShowResult:
    """`ok` is false if nothing was found. The texts that fit as a whole come first."""

    ok: bool
    texts: tuple[ShownText, ...]
    diagnostics: tuple[Diagnostic, ...]


def show_with(folders: Sequence[FolderOptions], typed: str, only_these_languages: bool) -> ShowResult:
    """Search the catalogs first, because a translation in one language is to find its text in all others."""
    if not isinstance(typed, str) or is_blank(typed):
        raise RailmlI18nError("usage", "name the text by its key, or by a part of its source or its translation")
    wanted, diagnostics = _Wanted(typed), list[Diagnostic]()
    for options in one_at_a_time(folders):
        wanted.search_catalogs_in(Folder(options.directory))
    groups: dict[ShownText, _Uses] = {}
    for options in one_at_a_time(folders):
        find = functools.partial(_find, wanted, only_these_languages)
        found, of_folder = with_documents_if_readable(options, find, diagnostics)
        diagnostics += of_folder
        for shown, use in found:
            groups.setdefault(shown, _Uses(use)).add(use)
    texts = _in_order(groups)
    return ShowResult(bool(texts), texts, (*diagnostics, *(() if texts else wanted.notes_on_departed())))


class _Wanted:
    """The texts that fit what was typed, each with how well."""

    def __init__(self, typed: str) -> None:
        self._typed, self._search = typed, Search(typed)
        self._ranks: dict[str, dict[str, int]] = {}
        """By source, and by the owner in the text's shared key."""
        self._departed: dict[str, Diagnostic] = {}
        self._rank_of_wording = functools.cache(self._rank_of)

    def _rank_of(self, wording: str) -> int | None:
        if not self._search.is_part_of(wording):
            return None
        return _WHOLE if self._search.is_all_of(wording) else _PART

    def _best(self, *wordings: str) -> int | None:
        return min((rank for rank in map(self._rank_of_wording, wordings) if rank is not None), default=None)

    def search_catalogs_in(self, folder: Folder) -> None:
        for language, path in folder.paths.items():
            for entry in read_catalog(path, language, allow_forbidden=True).entries:
                is_named = has_key(entry, self._typed)
                if (
                    rank := _WHOLE if is_named else self._best(entry.source, entry.translation, *entry.comments)
                ) is None:
                    continue
                ranks, owner = self._ranks.setdefault(entry.source, {}), slot_of(entry).owner
                ranks[owner] = min(rank, ranks.get(owner, rank))
                message = f"no document has {quoted(entry.source)} any more; the catalog keeps it in case it returns"
                self._departed.setdefault(entry.source, Diagnostic("note", "departed", message, str(path), entry.line))

    def rank_of(self, text: Text, document: DocumentForecast | CatalogForecast) -> int | None:
        ranks = [_WHOLE if text.key == self._typed else self._best(text.source, *text.translations.values())]
        if owners := self._ranks.get(text.source):
            ranks.append(owners.get(slot_of(document.blank_for(text)).owner))
        return min((rank for rank in ranks if rank is not None), default=None)

    def notes_on_departed(self) -> list[Diagnostic]:
        return list(self._departed.values())


@dataclass(frozen=True, slots=True)
class _Use:
    rank: int
    catalog: str | None
    line: int | None
    document: str
    trains: tuple[str, ...]
    key: str


@dataclass(slots=True)
class _Uses:
    first: _Use
    count: int = 0
    documents: dict[str, None] = field(default_factory=dict)
    trains: dict[str, None] = field(default_factory=dict)

    def add(self, use: _Use) -> None:
        self.count += 1
        self.documents |= dict.fromkeys(filter(None, [use.document]))
        self.trains |= dict.fromkeys(use.trains)


def _find(
    wanted: _Wanted, only_these_languages: bool, options: FolderOptions
) -> tuple[list[tuple[ShownText, _Use]], list[Diagnostic]]:
    forecast, found = Forecast(options, with_all_uses=True, allow_forbidden=True), []
    named = target_languages(options.languages, []) if only_these_languages else []
    for document in forecast:
        ranks = {text: rank for text in document.texts if (rank := wanted.rank_of(text, document)) is not None}
        found_here = {
            (text.key, text.source): (rank, as_shared(document.blank_for(text))) for text, rank in ranks.items()
        }
        for language, catalog, outcome in _outcomes_of(list(ranks), document):
            if not named or language in named:
                text, entry = outcome.text, outcome.entry
                line = entry.line if entry and entry.line else None
                trains = document.trains.get(text.key.owner, ())
                rank, shared = found_here[text.key, text.source]
                use = _Use(rank, catalog, line, document.name, trains, shared.key)
                found.append((_without_uses(language, outcome, shared), use))
    return found, forecast.diagnostics


def _outcomes_of(
    texts: Sequence[Text], document: DocumentForecast | CatalogForecast
) -> Iterator[tuple[str, str | None, Outcome]]:
    """Yield a language, its catalog and an outcome for each of these texts."""
    on_display: dict[tuple[str, str, str], str | None] = {}
    for language in sorted(document.languages) if texts else ():
        outcomes = document.outcomes(language)
        for outcome in outcomes.of_these(texts):
            text = (outcome.text.key, outcome.text.source)
            on_display[language, *text] = outcome.on_display
            wider = next((tag for tag in fallbacks(language) if on_display.get((tag, *text))), language)
            reason = f"{outcome.reason}; an edition may fall back on {wider}" if wider != language else outcome.reason
            yield language, outcomes.catalog.file, outcome._replace(reason=reason)
    chosen = set(texts)
    yield from ((language, None, own) for language, own in document.in_other_languages() if own.text in chosen)


def _without_uses(language: str, outcome: Outcome, shared: Entry) -> ShownText:
    """Describe an outcome so that the repeats of a text which fare alike are equal."""
    entry = outcome.entry
    withheld = entry.translation if entry and entry.translation and outcome.standing != "shown" else None
    slot = slot_of(shared)
    return ShownText(
        language=language,
        source=outcome.text.source,
        translation=outcome.on_display,
        state=outcome.state,
        reason=outcome.explanation,
        count=0,
        withheld=withheld,
        advice=_advice(outcome, language),
        element=kind_in_words(shared.context.kind),
        code=shared.context.code,
        form=slot.form,
        key=slot.owner,
        catalog=None,
        line=None,
        documents=(),
        trains=(),
    )


def _advice(outcome: Outcome, language: str) -> str:
    if outcome.needs_extract:
        return "run extract"
    if outcome.standing == "skipped":
        return ""
    correct, reject = (
        option(f"correct TEXT NEW -l {language}", "correct()"),
        option(f"reject TEXT -l {language}", "reject()"),
    )
    if outcome.standing == "shown":
        return f"if it is wrong, use {correct} or {reject}"
    if outcome.on_display is not None:
        return f"replace it with {correct}, or {how_to_prune()}"
    if outcome.standing == "held-back":
        accept = option(f"accept {outcome.code} KEY -l {language}", "accept()")
        return f"use {correct}, or if it is right, {accept}" if outcome.code else "translate that text first"
    return f"{'review it' if outcome.standing == 'fuzzy' else 'have it translated'}, or use {correct}"


def _in_order(groups: dict[ShownText, _Uses]) -> tuple[ShownText, ...]:
    """Complete the texts. Those that fit as a whole come first, and the languages of each stand together."""
    firsts: dict[tuple[str, str], tuple[int, int, str]] = {}
    for shown, uses in groups.items():
        firsts.setdefault((shown.key, shown.form), (uses.first.rank, len(firsts), uses.first.key))
    ordered = sorted(groups, key=lambda shown: (firsts[shown.key, shown.form], shown.language))
    return tuple(
        replace(
            shown,
            key=str(firsts[shown.key, shown.form][2]),
            count=groups[shown].count,
            catalog=groups[shown].first.catalog,
            line=groups[shown].first.line,
            documents=tuple(groups[shown].documents),
            trains=tuple(groups[shown].trains),
        )
        for shown in ordered
    )
