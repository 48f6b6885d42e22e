"""Findings that a translator has accepted. They stand in comments, because tools drop flags they do not know."""

import re

from .catalog import Entry

_ACCEPT = re.compile(r"\s*accept\s*:\s*([a-z-]+(?:\s*,\s*[a-z-]+)*)", re.IGNORECASE)


def accepted_codes(entry: Entry) -> set[str]:
    lists = (match[1] for match in map(_ACCEPT.match, entry.comments) if match)
    return {code.strip().lower() for codes in lists for code in codes.split(",")}


def acceptances(comments: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(filter(_ACCEPT.match, comments))


def without_acceptances(comments: tuple[str, ...]) -> tuple[str, ...]:
    """What was accepted for one source text says nothing about the next."""
    return tuple(comment for comment in comments if not _ACCEPT.match(comment))
