"""What Babel and langcodes know about a language. Both are slow to import, so each function brings its own."""

import functools
from dataclasses import dataclass

from ..diagnostics import Diagnostic, RailmlI18nError, quoted
from . import registry
from .tags import canonical_tag, primary_language

_SPEAKERS = ("en", "de", "fr", "it")
_RIGHT_TO_LEFT = frozenset({"Adlm", "Arab", "Aran", "Hebr", "Mand", "Nkoo", "Rohg", "Samr", "Syrc", "Thaa"})
# Valid languages that are far more often typed for the country with the same code.
_OFTEN_A_COUNTRY = frozenset({"se", "ch", "si", "ee", "lu", "kr", "ba", "tw"})


@dataclass(frozen=True, slots=True)
class Language:
    """A canonical tag with its English name. `iso639_2b` is the bibliographic code, where that differs."""

    tag: str
    name: str
    iso639_1: str | None
    iso639_2b: str | None
    iso639_3: str | None
    diagnostics: tuple[Diagnostic, ...] = ()
    iso639_5: str | None = None
    """In place of `iso639_3`, for a group of languages."""


def describe_tag(spelling: str) -> Language:
    """Normalize a spelling as `normalize_tag` does, and add the language's name and ISO 639 codes."""
    from langcodes.data_dicts import LANGUAGE_ALPHA3_BIBLIOGRAPHIC

    tag = normalize_tag(spelling)
    code = primary_language(tag)
    warning = tag_warning(tag)
    three = code if len(code) == 3 else registry.three_letters().get(code)
    is_group = (registry.subtag("language", code) or {}).get("Scope") == "collection"
    return Language(
        tag,
        english_name(tag),
        code if len(code) == 2 else None,
        LANGUAGE_ALPHA3_BIBLIOGRAPHIC.get(code),
        None if is_group else three,
        (warning,) if warning else (),
        three if is_group else None,
    )


def normalize_tag(spelling: str) -> str:
    """Return the canonical tag for what a person typed: `ger`, `de_ch`, `sr@latin`, `German` or `Deutsch`."""
    if not isinstance(spelling, str):
        raise RailmlI18nError(
            "bad-tag", f'a language is named by a text such as "fr", not by {type(spelling).__name__}'
        )
    if tag := canonical_tag(spelling):
        return tag
    if named := from_name(spelling):
        return named
    raise RailmlI18nError("bad-tag", why_invalid(spelling))


def why_invalid(spelling: str) -> str:
    meant = suggestion(spelling)
    advice = f"did you mean {quoted(meant)}?" if meant else "use a BCP 47 tag such as fr or de-CH"
    return f"{quoted(spelling)} is not a language; {advice}"


def tag_warning(tag: str, file: str | None = None, line: int | None = None) -> Diagnostic | None:
    if tag not in _OFTEN_A_COUNTRY:
        return None
    message = (
        f"{quoted(tag)} is {english_name(tag)}; if you meant the country {tag.upper()}, "
        f"name its language, such as {quoted(language_of_country(tag) or 'de')}"
    )
    return Diagnostic("warning", "country-tag", message, file, line)


def from_common_name(name: str) -> str | None:
    """Return the language with this name in English, German, French or Italian."""
    # Short words would be codes, and a near miss among those must not turn into a language.
    if len(name) < 4 and name.isascii():
        return None
    from babel import Locale

    wanted = name.casefold()
    language, _, detail = wanted.removesuffix(")").partition(" (")
    for speaker in _SPEAKERS:
        subtags = {**Locale(speaker).territories, **Locale(speaker).scripts} if detail else {}
        subtag = next((code for code, known in subtags.items() if known.casefold() == detail), None)
        if subtag and (plain := from_common_name(language)):
            return canonical_tag(f"{plain}-{subtag}")
        for code, known in Locale(speaker).languages.items():
            if known.casefold() == wanted and (tag := canonical_tag(code)):
                # CLDR files Montenegrin under Serbian, and Dari under Persian. Each has a code of its own.
                own = "-" in tag and canonical_tag(
                    registry.language_described_as(Locale("en").languages.get(code, "")) or ""
                )
                return own if own and own != primary_language(tag) else tag
    return None


@functools.cache
def language_names() -> dict[str, str]:
    """Return the languages by their names in English, German, French and Italian, in lower case."""
    from babel import Locale

    return {
        name.casefold(): code
        for speaker in reversed(_SPEAKERS)
        for code, name in Locale(speaker).languages.items()
        if "_" not in code and len(name) > 3
    }


def from_name(name: str) -> str | None:
    """Return the language with this name in a common language, in the registry, or in itself."""
    wanted = name.strip().casefold()
    if (len(wanted) < 4 and wanted.isascii()) or any(mark in wanted for mark in "/\\._@"):
        return None
    if common := from_common_name(wanted):
        return common
    from babel import Locale, localedata

    if described := registry.language_described_as(wanted):
        return canonical_tag(described)
    for code in sorted(localedata.locale_identifiers()):
        if "_" not in code and Locale(code).languages.get(code, "").casefold() == wanted:
            return canonical_tag(code)
    return None


def english_name(tag: str) -> str:
    from babel import Locale

    english = Locale("en")

    def named(kind: str, value: str, known: str | None) -> str:
        return known or (registry.subtag(kind, value) or {}).get("Description", value)

    code, *subtags = tag.split("-")
    details = []
    for value in subtags:
        if len(value) == 1:
            break
        if value.istitle():
            details.append(named("script", value, english.scripts.get(value)))
        elif len(value) <= 3:
            details.append(named("region", value, english.territories.get(value)))
        else:
            details.append(named("variant", value, None))
    name = named("language", code, english.languages.get(code))
    return f"{name} ({', '.join(details)})" if details else name


def own_name(tag: str) -> str:
    """Return what a language calls itself, where that is known."""
    from babel import Locale, localedata

    code = primary_language(tag)
    return str(Locale(code).languages.get(code, code)) if localedata.exists(code) else code


def language_of_country(code: str) -> str | None:
    from langcodes.data_dicts import LIKELY_SUBTAGS

    likely = LIKELY_SUBTAGS.get(f"und-{code.upper()}")
    if likely is None and code.upper() in ("US", "GB"):
        return "en"
    return primary_language(likely) if likely else None


def suggestion(spelling: str) -> str | None:
    """Return what an invalid tag probably means: `cz` is the country where `cs` is spoken."""
    first, dash, rest = spelling.strip().lower().replace("_", "-").partition("-")
    if rest == "uk":
        return canonical_tag(f"{first}-GB")
    language = language_of_country(first) if len(first) == 2 and not canonical_tag(first) else None
    return canonical_tag(language + dash + rest) if language else None


@functools.cache
def likely_subtags(tag: str) -> tuple[str | None, str | None]:
    """Return the script and region that the tag has, or most likely means."""
    from langcodes import Language as Parsed
    from langcodes.tag_parser import LanguageTagError

    try:
        given = Parsed.get(tag, normalize=False)
        full = given.maximize()
    except (LanguageTagError, RuntimeError):
        return None, None
    from langcodes.data_dicts import LIKELY_SUBTAGS

    # For a language it does not know, langcodes falls back on American English.
    return (full.script, full.territory) if given.language in LIKELY_SUBTAGS else (given.script, given.territory)


def is_right_to_left(tag: str) -> bool:
    return likely_subtags(tag)[0] in _RIGHT_TO_LEFT


def plural_forms(tag: str) -> str | None:
    from babel import UnknownLocaleError
    from babel.messages.plurals import get_plural

    for locale in (tag.replace("-", "_"), primary_language(tag)):
        try:
            return get_plural(locale).plural_forms
        except (UnknownLocaleError, ValueError):
            continue
    return None
