"""Placeholders and addresses, which a translation must carry over."""

import re
from collections import Counter

from ..languages import canonical_tag, primary_language
from .cases import Case
from .finding import Finding, Standards
from .placeholders import PLACEHOLDER, URL


def check_placeholders(case: Case, _: Standards) -> Finding | None:
    if "{" not in (both := case.source + case.translation) and "%" not in both:
        return None
    ours, theirs = (Counter(PLACEHOLDER.findall(URL.sub("", text))) for text in (case.source, case.translation))
    if lost := ours - theirs:
        return Finding("error", "placeholder", f"the placeholder {', '.join(lost)} is missing", tuple(lost))
    if unknown := tuple(each for each in theirs if each not in ours):
        return Finding("error", "placeholder", f"the placeholder {', '.join(unknown)} is not in the source", unknown)
    return None


def check_addresses(case: Case, standards: Standards) -> Finding | None:
    """A site has a page for each language, and may have a name for each too."""
    if "." not in case.source or not (ours := URL.findall(case.source)):
        return None
    languages = {primary_language(case.language), primary_language(standards.language), "en"}
    theirs = URL.findall(case.translation)
    kept = {_neutral(url, languages) for url in theirs}
    if not (lost := [url for url in dict.fromkeys(ours) if _neutral(url, languages) not in kept]):
        return None
    known = {_neutral(url, languages) for url in ours}
    others = [url for url in dict.fromkeys(theirs) if _neutral(url, languages) not in known]
    in_its_language = {
        _page(url) for url in others if _neutral(url, {primary_language(standards.language)}) != _neutral(url, set())
    }
    if not (lost := [url for url in lost if _page(url) not in in_its_language]):
        return None
    hosts = set(map(_host, lost))
    is_other_site = len(others) >= len(lost) and hosts.isdisjoint(map(_host, others))
    is_guess = is_other_site or hosts <= {host for host, _ in in_its_language}
    message = f"the address {', '.join(lost[:3])} is " + (f"{', '.join(others[:3])} here" if others else "missing")
    return Finding("warning" if is_guess else "error", "url", message, (*lost[:3], *others[:3]))


def _neutral(url: str, languages: set[str]) -> str:
    """Without its scheme, and the parts that name one of these languages."""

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
    """What stays of an address when the page's name is translated: its site and its numbers."""
    return _host(url), frozenset(re.findall(r"\d+", re.sub("%..", "", url)))
