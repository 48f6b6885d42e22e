"""What an engine is asked, and what it must do."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple, Protocol
from urllib.parse import urlsplit

from ...diagnostics import RailmlI18nError


class Options(NamedTuple):
    command: str | None
    url: str | None
    model: str | None
    timeout: float


class Request(NamedTuple):
    """`text` is one line, with tokens such as `{1}` that must come back. `terms` are those of the glossary."""

    text: str
    context: str
    limit: int | None
    terms: tuple[tuple[str, str], ...]


class EngineError(Exception):
    """The engine cannot go on. The message holds no key."""


class Engine(Protocol):
    destination: str
    batch_size: int

    def translate(self, requests: Sequence[Request], source: str, language: str) -> Sequence[str | None]:
        """An answer for each request, or None for one that was refused. The requests of a batch have one context."""


def host_of(url: str) -> str:
    """Without a name, password or query, which may hold a key."""
    parts = urlsplit(url)
    if parts.scheme not in ("http", "https") or not parts.hostname:
        raise RailmlI18nError("usage", "the engine's address must begin with http:// or https://")
    return f"{parts.scheme}://{parts.netloc.rpartition('@')[2]}"


def missing_extra(name: str) -> RailmlI18nError:
    return RailmlI18nError(
        "usage", f"the client for {name} is not installed; install railml-i18n with its extra [{name}]"
    )


def failure(error: Exception, causes: Mapping[type[Exception], str], key: str) -> EngineError:
    """Servers quote the key that they refuse, so it is taken out of what they say."""
    cause = next((text for kind, text in causes.items() if isinstance(error, kind)), None)
    said = " ".join(str(error).replace(key or "\0", "...").split())[:200]
    return EngineError(cause or f"the answer was an error, or could not be read: {said}")
