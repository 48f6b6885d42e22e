"""From any spelling to a canonical tag, and from a tag to gettext's spelling."""

import functools
import re

from . import registry

_TAG = re.compile(
    r"(?P<language>[a-z]{2,3})(?:-(?P<extlang>[a-z]{3}))?(?:-(?P<script>[a-z]{4}))?(?:-(?P<region>[a-z]{2}|\d{3}))?"
    r"(?P<variants>(?:-(?:[a-z\d]{5,8}|\d[a-z\d]{3}))*)(?P<extensions>(?:-[a-wyz\d](?:-[a-z\d]{2,8})+)*)"
    r"(?P<private>-x(?:-[a-z\d]{1,8})+)?"
)
_POSIX = re.compile(r"([A-Za-z\d_-]{2,100})(?:\.[A-Za-z\d_-]+)?(?:@([A-Za-z]+))?", re.ASCII)
_SCRIPT_MODIFIERS = {"latin": "Latn", "cyrillic": "Cyrl", "devanagari": "Deva", "arabic": "Arab"}


@functools.lru_cache(maxsize=4096)
def canonical_tag(spelling: str) -> str | None:
    """Return the canonical form of a BCP 47 tag, an ISO 639 code or a POSIX locale; None if it is none of them."""
    posix = _POSIX.fullmatch(spelling.strip())
    if not posix:
        return None
    tag, modifier = posix[1].lower().replace("_", "-"), (posix[2] or "").lower()
    if "-" in tag and tag in registry.whole_tags():
        return registry.whole_tags()[tag]
    if re.fullmatch(r"x(-[a-z\d]{1,8})+", tag):
        return tag
    parts = _TAG.fullmatch(tag)
    if not parts:
        return None

    subtags = [_language(parts["language"], parts["extlang"])]
    if script := parts["script"] or _SCRIPT_MODIFIERS.get(modifier):
        subtags.append(_preferred("script", script.title()))
    if parts["region"]:
        subtags.append(_preferred("region", parts["region"].upper()))
    variants = parts["variants"].split("-")[1:]
    if modifier not in ("", "euro", *_SCRIPT_MODIFIERS):
        variants.append(modifier)
    subtags += (_preferred("variant", variant) for variant in variants)
    extensions = sorted(re.findall(r"-\w(?:-\w{2,})+", parts["extensions"]))
    if None in subtags or len(set(variants)) < len(variants) or len({e[1] for e in extensions}) < len(extensions):
        return None
    return "-".join(filter(None, subtags)) + "".join(extensions) + (parts["private"] or "")


def _preferred(kind: str, value: str) -> str | None:
    record = registry.subtag(kind, value)
    return record.get("Preferred-Value", value) if record else None


def _language(code: str, extlang: str | None) -> str | None:
    language = _preferred("language", code)
    if language is None and len(code) == 3:
        language = _preferred("language", registry.three_letter_codes().get(code, code))
    if extlang is None:
        return language
    record = registry.subtag("extlang", extlang)
    return _preferred("language", extlang) if record and record["Prefix"] == language else None


def names_a_language(tag: str) -> bool:
    """Tell a language's tag from one that only says that there is some language, such as `und-Latn` or `mul`."""
    return primary_language(tag) not in ("und", "mul", "mis")


def primary_language(tag: str) -> str:
    return tag.partition("-")[0]


def gettext_spelling(tag: str) -> str:
    """Return a tag as gettext writes it: `de_CH` or `sr_RS@latin`.

    Any other keeps its subtags, joined by underscores.
    """
    subtags = tag.split("-")
    modifiers = {script: name for name, script in _SCRIPT_MODIFIERS.items()}
    if len(subtags) > 1 and subtags[1] in modifiers:
        modifier = modifiers[subtags.pop(1)]
        return f"{'_'.join(subtags)}@{modifier}"
    if match := re.fullmatch(r"([a-z]{2,3}(?:-[A-Z]{2})?)-([a-z]{5,8})", tag):
        return f"{match[1].replace('-', '_')}@{match[2]}"
    return "_".join(subtags)
