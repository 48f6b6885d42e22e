"""From owners to texts: which members are sources, which translate them, and under what keys."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from types import MappingProxyType

from ..model import Context, Key, Text, has_letter, has_other_translation, is_blank
from .nodes import Member, Owner
from .originals import AsSource, restore_head
from .pairing import AskCatalog, paired
from .versions import ADDITIONAL_NAME, CONTENT, NAME, Form

_MOST_NAMES_PAIRED = 50
_NONE: Mapping[str, str] = MappingProxyType({})
_NO_MEMBERS: Mapping[str, Sequence[Member | None]] = MappingProxyType({})

WasSource = Callable[[str, str, str, str, str], bool]
"""Whether a (key, text, language) was the source of a (translation, language) before a merge added that."""
Describe = Callable[[Owner, str, bool], Context]
"""Gives the context for an owner, a language and whether to name the owner."""


@dataclass(slots=True, eq=False)
class Series:
    """Siblings of one element name and discriminator. The n-th of each language translates the n-th source.

    Only among untyped names, which are not a list, can a language lack an earlier member: it has None there.

    `texts` has a place for each field of each source, in order; the place of an absent field is None.
    `last` is the owner's last member of this element name, which new entries follow.
    """

    form: Form
    language: str
    sources: list[Member]
    others: Mapping[str, Sequence[Member | None]]
    texts: tuple[Text | None, ...]
    last: Member
    aside: Sequence[Member] = ()
    """Recordings that neither have a source text nor stand for one."""

    @property
    def is_list(self) -> bool:
        return self.form not in (ADDITIONAL_NAME, NAME) or self.sources[0].discriminator is not None

    @property
    def members(self) -> list[Member]:
        return [*self.sources, *(member for members in self.others.values() for member in members if member)]

    def texts_at(self, index: int) -> tuple[Text | None, ...]:
        width = len(self.form.fields)
        return self.texts[index * width : (index + 1) * width]


@dataclass(slots=True)
class SeriesBuilder:
    """`language_of` gives the language for a spelling, and for None the document's."""

    language_of: Mapping[str | None, str]
    was_source: WasSource | None
    known: AskCatalog | None
    as_source: AsSource | None = None
    """Given for a merged document that may be an edition."""

    def group(self, owner: Owner) -> list[Series]:
        """Return the owner's series, as yet without texts. It settles the owner's name."""
        if self.as_source:
            restore_head(owner, self.language_of, self.as_source, self.known)
        groups: dict[tuple[str, str | None], list[Member]] = {}
        last = {}
        for member in owner.members:
            groups.setdefault((member.form.element, _discriminator(member)), []).append(member)
            last[member.form.element] = member
        found = []
        for (element, _), group in groups.items():
            by_language: dict[str, list[Member]] = {}
            for member in group:
                by_language.setdefault(self.language_of[member.spelling], []).append(member)
            language = self._source_language(owner, group[0].form, by_language)
            sources = by_language.pop(language)
            series = Series(group[0].form, language, sources, by_language, (), last[element])
            if group[0].form.inner:
                _set_recordings_aside(series, group)
            if 1 < len(sources) <= _MOST_NAMES_PAIRED and not series.is_list and self.known:
                series.others = {
                    tag: _paired(owner, sources, members, tag, self.known) for tag, members in by_language.items()
                }
            found.append(series)
        names = (series.sources[0].values[0] for series in found if series.form.required != CONTENT)
        owner.name = next(filter(str.strip, names), "")
        return found

    def _source_language(self, owner: Owner, form: Form, by_language: dict[str, list[Member]]) -> str:
        filled = [language for language, members in by_language.items() if any(map(_is_filled, members))]
        first = (filled or list(by_language))[0]
        preferred = (self.language_of[owner.spelling], self.language_of[None])
        language = next((language for language in preferred if language in filled), first)
        if as_source := self.as_source:
            return max([language, *filled], key=lambda tag: as_source(tag, by_language[tag][0].values))
        if language != first and self.was_source:
            # A foreign series that was translated into the document's language must not change direction.
            member, translation = by_language[first][0], by_language[language][0]
            for key, text, translated in zip(
                _keys(owner, form, member, 0), member.values, translation.values, strict=True
            ):
                if text and self.was_source(key, text, first, translated, language):
                    return first
        return language


def _paired(
    owner: Owner, sources: list[Member], members: list[Member], language: str, known: AskCatalog
) -> Sequence[Member | None]:
    if len(members) >= len(sources):
        return members
    keys = [_keys(owner, source.form, source, index) for index, source in enumerate(sources, -sources[0].is_head)]
    return paired(sources, keys, members, language, known)


def _set_recordings_aside(series: Series, group: list[Member]) -> None:
    """Take the recordings without a text out of a series.

    A mere recording has nothing to translate. One in another language pairs only if both have as many.
    """
    sources = series.sources
    series.sources = list(filter(_is_filled, sources)) or sources
    others = {}
    for language, listed in series.others.items():
        members = list(filter(None, listed))
        if len(members) == len(sources) and (len(members) == 1 or all(member.is_recorded for member in members)):
            others[language] = [
                member for member, source in zip(members, sources, strict=True) if source in series.sources
            ]
        else:
            others[language] = [member for member in members if _is_filled(member) or not member.is_recorded]
    series.others = others
    paired_up = set(series.members)
    series.aside = [member for member in group if member not in paired_up]


def lone_series(owner: Owner, language_of: Mapping[str | None, str], describe: Describe) -> Series:
    """Return the series of the usual owner, whose one member needs no grouping."""
    member = owner.members[0]
    language, paths = language_of[member.spelling], _paths(member.form, member.is_head, member.discriminator, 0)
    first = _text(owner, member, 0, paths[0], language, _NONE, describe)
    if len(paths) == 1:
        return Series(member.form, language, owner.members, _NO_MEMBERS, (first,), member)
    second = _text(owner, member, 1, paths[1], language, _NONE, describe) if member.values[1] else None
    return Series(member.form, language, owner.members, _NO_MEMBERS, (first, second), member)


def add_texts(series: Series, owner: Owner, describe: Describe) -> None:
    series.texts = tuple(
        _text(owner, member, field_index, path, series.language, _translations(series, index, field_index), describe)
        for index, member in enumerate(series.sources)
        for field_index, path in enumerate(
            _paths(series.form, member.is_head, member.discriminator, index - series.sources[0].is_head)
        )
    )


def _text(
    owner: Owner,
    member: Member,
    field_index: int,
    path: str,
    language: str,
    translations: Mapping[str, str],
    describe: Describe,
) -> Text | None:
    source = member.values[field_index]
    has_words = source[:1].isalpha() or has_letter(source)
    if not has_words and is_blank(source):
        return None
    is_content = member.form.required == CONTENT
    context = describe(owner, language, is_content or field_index > 0 or source != owner.name)
    if is_content and member.form.inner:
        context = context._replace(is_spoken=True)
    is_wanted = has_words or has_other_translation(source, translations)
    return Text(Key(owner.key + path), source, context, translations, member.line, is_content, has_words, is_wanted)


def _translations(series: Series, index: int, field_index: int) -> Mapping[str, str]:
    if not series.others:
        return _NONE
    return {
        language: member.values[field_index]
        for language, members in series.others.items()
        if index < len(members) and (member := members[index]) and not is_blank(member.values[field_index])
    }


def _keys(owner: Owner, form: Form, member: Member, index: int) -> list[str]:
    return [owner.key + path for path in _paths(form, member.is_head, member.discriminator, index)]


def _paths(form: Form, is_head: bool, discriminator: tuple[str, str] | None, index: int) -> tuple[str, ...]:
    """Return what follows the owner's key in the key of each field."""
    if is_head or (form is NAME and index == 0 and discriminator is None):
        return "/name", "/description"
    path = f"/{form.element}"
    if discriminator is not None:
        path += f"[{discriminator[1]}]"
    if index:
        path += f"#{index + 1}"
    return tuple(path if field == CONTENT else f"{path}/{field}" for field in form.fields)


def _discriminator(member: Member) -> str | None:
    return member.discriminator[1] if member.discriminator else None


def _is_filled(member: Member) -> bool:
    return not all(map(is_blank, member.values))
