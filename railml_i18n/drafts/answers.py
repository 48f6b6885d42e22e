"""Making a translation of an engine's answer: chat models wrap it in thoughts, labels, quotes and entities."""

import html
import re
from html.entities import html5

from ..checks.rules.typography import new_markup
from ..model import is_blank
from .engines.protocol import EngineRequest

_THOUGHTS = re.compile(r"(?is)\A(?:\s*<(think|thinking|reasoning)>.*?</\1>|[^<]*</think>)")
_LABEL = re.compile(
    r"(?i)\A\W{0,2}(?:(?:sure|certainly|of course)\W+)?(?:here(?: is|['’]s) (?:the|your) )?(?:\w+ )?"
    r"(?:translation|translated text|übersetzung|traduction|traduzione|traducción|vertaling)"
    r"(?: (?:in|into|to) \w+)?(?:\*\*)?\s?:(?:\*\*)?"
)
_AROUND = re.compile(
    r"""(?sx) ```(?:\w*\n)?(.*)``` | `([^`]*)` | \*\*([^*]*)\*\* | <(?:translation|answer|text)>(.*)</\w+>
    | "([^"]*)" | '(.*)' | [“„]([^“”„]*)[”“] | «([^«»]*)» | »([^«»]*)« | 「([^「」]*)」"""
)
_ENTITY = re.compile(r"&(?:amp;)*(?P<name>[A-Za-z]\w{1,30}|#\d{1,7}|#[xX][0-9A-Fa-f]{1,6});")
_WIDE_TOKEN = re.compile(r"[{｛]\s?(\d+)\s?[}｝]")


def unwrapped(answer: str, request: EngineRequest) -> str:
    """Return an answer without what stands around it, unless the text that was sent has that too."""
    text = _ENTITY.sub(lambda entity: _character_for(entity, request), _THOUGHTS.sub("", answer)).strip()
    if ":" not in request.text:
        text = _LABEL.sub("", text).strip()
    while not _AROUND.fullmatch(request.text.strip()) and (wrapping := _AROUND.fullmatch(text)):
        text = wrapping[wrapping.lastindex or 0].strip()
    return _WIDE_TOKEN.sub(lambda token: f"{{{int(token[1][-9:])}}}", text)


def _character_for(entity: re.Match[str], request: EngineRequest) -> str:
    """Undo an entity that the engine has added, even if it has escaped it twice. An unknown one stays."""
    once = f"&{entity['name']};"
    if once in request.text:
        return once
    character = html.unescape(once) if entity["name"].startswith("#") else html5.get(once[1:], "")
    return character if character not in ("", "\ufffd") else entity[0]


def fault_of(answer: str, request: EngineRequest) -> str | None:
    """Return what is wrong with an unwrapped answer, whichever entry it serves."""
    if is_blank(answer):
        return "the engine refused it, or gave no whole answer"
    is_labelled = _LABEL.match(answer) and answer.count(":") > request.text.count(":")
    if is_labelled or re.search(r"[\n\r]", answer) or len(answer) > 40 + 4 * len(request.text):
        return "the engine's answer is more than a translation"
    if markup := new_markup(answer, request.text):
        return f"the engine has added the markup {markup}"
    if entity := next((entity[0] for entity in _ENTITY.finditer(answer) if entity[0] not in request.text), None):
        return f"the engine has added the entity {entity}"
    if answer == request.text and len(request.text.split()) > 2:
        return "the engine left it untranslated"
    return None
