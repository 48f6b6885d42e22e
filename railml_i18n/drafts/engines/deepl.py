"""DeepL, through its official client. The tokens go as empty XML tags."""

import contextlib
import html
import os
import re
import threading
from collections.abc import Iterator, Sequence

from ...diagnostics import RailmlI18nError
from ...languages import primary_language
from ...languages.names import likely_subtags
from ...model import UNDETERMINED
from ..shield import TOKEN
from .protocol import EngineOptions, EngineRequest, failure, host_of, missing_extra

_TAG = re.compile(r'<x id="(\d+)"\s*(?:/>|></x>)')
_RETRIES = 2
_ONE_AT_A_TIME = threading.Lock()
_LATIN_AMERICA = "419 AR BO CL CO CR CU DO EC GT HN MX NI PA PE PR PY SV US UY VE"
_OTHER_CODES = {"no": "NB", "fil": "TL"}
_VARIANTS = {
    "en": {"": "EN-GB", "US": "EN-US"},
    "de": {"": "DE", "CH": "DE-CH"},
    "fr": {"": "FR", "CA": "FR-CA"},
    "pt": {"": "PT-PT", "BR": "PT-BR"},
    "es": {"": "ES"} | dict.fromkeys(_LATIN_AMERICA.split(), "ES-419"),
}
"""By language and region, the targets that DeepL has. Under "" stands the one for any other region."""


class DeepL:
    batch_size = 50
    sends_a_key = True

    def __init__(self, options: EngineOptions) -> None:
        try:
            import deepl
        except ImportError:
            raise missing_extra("deepl") from None
        self._key = os.environ.get("DEEPL_AUTH_KEY", "").strip()
        if not self._key:
            raise RailmlI18nError("usage", "put your key into the environment, as DEEPL_AUTH_KEY")
        self._timeout = options.timeout
        url = options.url or os.environ.get("DEEPL_SERVER_URL")
        self._client = deepl.DeepLClient(self._key, server_url=url, send_platform_info=False)
        self.destination = host_of(self._client.server_url)
        self._causes: dict[type[Exception], str] = {
            deepl.AuthorizationException: "the key in DEEPL_AUTH_KEY was refused",
            deepl.QuotaExceededException: "the quota is spent",
            deepl.TooManyRequestsException: "it has too many requests",
            deepl.ConnectionException: "it cannot be reached, or did not answer in time",
        }

    def translate(self, requests: Sequence[EngineRequest], source: str, language: str) -> Sequence[str | None]:
        """Answer each request. Glossary terms are not sent, because DeepL advises against rules in the context."""
        try:
            with _patience_of(self._timeout):
                answers = self._client.translate_text(
                    [TOKEN.sub(r'<x id="\1"/>', html.escape(request.text, quote=False)) for request in requests],
                    source_lang=None if source == UNDETERMINED else _code(primary_language(source)),
                    target_lang=_target(language),
                    context=requests[0].context,
                    tag_handling="xml",
                    tag_handling_version="v2",
                    ignore_tags=["x"],
                    preserve_formatting=True,
                )
            listed = answers if isinstance(answers, list) else [answers]
            return [html.unescape(_TAG.sub(r"{\1}", answer.text)) for answer in listed]
        except Exception as error:  # The client has no exception of its own for an answer of another form.
            raise failure(error, self._causes, self._key) from None


@contextlib.contextmanager
def _patience_of(timeout: float) -> Iterator[None]:
    """Set the timeout and the retries for one request. The client has them as globals, which the host may use too."""
    from deepl import http_client

    with _ONE_AT_A_TIME:
        before = http_client.min_connection_timeout, http_client.max_network_retries
        http_client.min_connection_timeout, http_client.max_network_retries = timeout, _RETRIES
        try:
            yield
        finally:
            http_client.min_connection_timeout, http_client.max_network_retries = before


def _code(language: str) -> str:
    return _OTHER_CODES.get(language, language.upper())


def _target(tag: str) -> str:
    language, region = primary_language(tag), tag.rpartition("-")[2]
    if language == "zh":
        return f"ZH-{likely_subtags(tag)[0]}".upper()
    variants = _VARIANTS.get(language, {"": _code(language)})
    return variants.get(region, variants[""])
