"""Placeholders and addresses, which a translation must carry over."""

import re
from collections import Counter

from ...languages import canonical_tag, primary_language
from ...linguistics.placeholders import PLACEHOLDER, URL
from ..finding import CheckSettings, Fault
from ..pairs import TranslationPair

_SIGN_OF_A_PLACEHOLDER = re.compile("[{%]")


def check_placeholders(pair: TranslationPair, _: CheckSettings) -> Fault | None:
    if not _SIGN_OF_A_PLACEHOLDER.search(pair.source + pair.translation):
        return None
    source, target = (Counter(PLACEHOLDER.findall(URL.sub("", text))) for text in (pair.source, pair.translation))
    if lost := source - target:
        return Fault(f"the placeholder {', '.join(lost)} is missing", tuple(lost))
    if unknown := tuple(placeholder for placeholder in target if placeholder not in source):
        return Fault(f"the placeholder {', '.join(unknown)} is not in the source", unknown)
    return None


def check_addresses(pair: TranslationPair, settings: CheckSettings) -> Fault | None:
    """Find an address that is lost or changed.

    A site has a page for each language, and may have a name for each too.
    """
    if "." not in pair.source or not (source := URL.findall(pair.source)):
        return None
    languages = {primary_language(pair.language), primary_language(settings.language), "en"}
    target = URL.findall(pair.translation)
    kept = {_neutral(url, languages) for url in target}
    if not (lost := [url for url in dict.fromkeys(source) if _neutral(url, languages) not in kept]):
        return None
    known = {_neutral(url, languages) for url in source}
    others = [url for url in dict.fromkeys(target) if _neutral(url, languages) not in known]
    in_its_language = {
        _page(url) for url in others if _neutral(url, {primary_language(settings.language)}) != _neutral(url, set())
    }
    if not (lost := [url for url in lost if _page(url) not in in_its_language]):
        return None
    hosts = set(map(_host, lost))
    is_other_site = len(others) >= len(lost) and hosts.isdisjoint(map(_host, others))
    is_guess = is_other_site or hosts <= {host for host, _ in in_its_language}
    message = f"the address {', '.join(lost[:3])} is " + (f"{', '.join(others[:3])} here" if others else "missing")
    return Fault(message, (*lost[:3], *others[:3]), is_guess)


def _neutral(url: str, languages: set[str]) -> str:
    """Return an address without its scheme, and without the parts that name one of these languages."""

    def dropped(part: re.Match[str]) -> str:
        return "" if primary_language(canonical_tag(part[1]) or "") in languages else part[0]

    url = re.sub(r"^(?:https?://)?(?:www\.)?", "", url).rstrip("/")
    host, slash, path = url.partition("/")
    tag = r"([A-Za-z]{2,3}(?:[-_][A-Za-z]{2}\b)?)(?![A-Za-z0-9])"
    return re.sub(rf"^{tag}\.(?=.*\.)", dropped, host.lower()) + re.sub(
        rf"(?:[?&]\w+=|[/_.=-]){tag}", dropped, slash + path
    )


def _host(url: str) -> str:
    return ".".join(_neutral(url, set()).partition("/")[0].split(".")[-2:])


def _page(url: str) -> tuple[str, frozenset[str]]:
    """Return what stays of an address when the page's name is translated: its site and its numbers."""
    return _host(url), frozenset(re.findall(r"\d+", re.sub("%..", "", url)))
