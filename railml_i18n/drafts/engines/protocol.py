"""What an engine is asked, and what it must do."""

import ipaddress
import re
from collections.abc import Mapping, Sequence
from typing import NamedTuple, Protocol
from urllib.parse import urlsplit

from ...diagnostics import RailmlI18nError

_ABOUT_ONE_REQUEST = (400, 413, 414, 422)


class EngineOptions(NamedTuple):
    command: str | None
    url: str | None
    model: str | None
    timeout: float


class EngineRequest(NamedTuple):
    """`text` is one line, with tokens such as `{1}` that must come back. `terms` are those of the glossary."""

    text: str
    context: str
    limit: int | None
    terms: tuple[tuple[str, str], ...]


class EngineError(Exception):
    """The engine cannot go on. The message contains no key."""


class EngineRefusal(EngineError):
    """The engine does not take this batch, but may take others. A smaller one shows which text it is about."""

    def __init__(self, cause: str, *, is_about_the_language: bool = False, is_a_failure: bool = False) -> None:
        """Give the cause. `is_a_failure` says that a program has broken down, and has not merely declined."""
        super().__init__(cause)
        self.is_about_the_language, self.is_a_failure = is_about_the_language, is_a_failure


class Engine(Protocol):
    destination: str
    sends_a_key: bool
    batch_size: int

    def translate(self, requests: Sequence[EngineRequest], source: str, language: str) -> Sequence[str | None]:
        """Return an answer for each request, or None for one that was refused.

        The requests of a batch have one context.
        """


def host_of(url: str) -> str:
    """Return an address without a name, password or query, which may contain a key."""
    parts = urlsplit(url)
    if parts.scheme not in ("http", "https") or not parts.hostname:
        raise RailmlI18nError("usage", "the engine's address must begin with http:// or https://")
    return f"{parts.scheme}://{parts.netloc.rpartition('@')[2]}"


def is_exposed(destination: str) -> bool:
    """Tell whether requests go unencrypted to another machine."""
    parts = urlsplit(destination)
    try:
        is_here = ipaddress.ip_address(parts.hostname or "").is_loopback
    except ValueError:
        is_here = parts.hostname == "localhost"
    return parts.scheme == "http" and not is_here


def missing_extra(name: str) -> RailmlI18nError:
    return RailmlI18nError(
        "usage", f"the client for {name} is not installed; install railml-i18n with its extra [{name}]"
    )


def failure(error: Exception, causes: Mapping[type[Exception], str], key: str) -> EngineError:
    """Turn a client's exception into ours.

    Servers quote the key that they refuse, so it is taken out of what they say.
    """
    cause = next((text for kind, text in causes.items() if isinstance(error, kind)), None)
    said = " ".join(str(error).replace(key or "\0", "...").split())[:200]
    if not cause and getattr(error, "http_status_code", getattr(error, "status_code", None)) in _ABOUT_ONE_REQUEST:
        return EngineRefusal(said, is_about_the_language=bool(re.search(r"(?:source|target)_lang", said)))
    return EngineError(cause or f"the answer was an error, or could not be read: {said}")
