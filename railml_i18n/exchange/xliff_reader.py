"""Reading XLIFF 1.x and 2.x as CAT tools return it: split into segments, and with their markup in the texts."""

import contextlib
import re
from collections.abc import Iterator, Mapping
from xml.etree.ElementTree import Element

from ..checks.placeholders import LITERAL
from ..diagnostics import RailmlI18nError
from ..model import XML_SPACE, without_layout
from ..storage import charsets, limits
from ..storage.safe_xml import Parser, Tree
from ..storage.source import Source
from .rows import STATUS, Row

_XML_LANG = "{http://www.w3.org/XML/1998/namespace}lang"
_CODES = frozenset({"ph", "x", "bx", "ex", "bpt", "ept", "it", "sc", "ec"})
_PARTLY = "only some segments of this text are translated; complete it"


def read(data: bytes, file: str) -> list[Row]:
    if (proven := charsets.unicode_form(data)) and proven[1]:
        # An editor that saves in another Unicode form leaves the declaration; unlike a document, this is only read.
        with contextlib.suppress(UnicodeDecodeError):
            data = re.sub(r"\A(\s*)<\?xml\s[^>]*>", r"\1", data[proven[1] :].decode(proven[0])).encode()
    with Source(data, file) as source:
        try:
            tree = Tree(Parser(file, source.lines_before), source.pieces())
        except RailmlI18nError:
            source.check_encoding()
            raise
    root = tree.root
    if _local(root) != "xliff":
        raise RailmlI18nError("bad-xliff", f"this is not XLIFF: the root is <{_local(root)}>", file, tree.lines[root])
    rows = []
    for part in _children(root, "file"):
        for unit in part.iter():
            if _local(unit) in ("trans-unit", "unit"):
                row = _unit_1(unit) if _local(unit) == "trans-unit" else _unit_2(unit)
                row.number = tree.lines[unit]
                if _hides_a_placeholder(unit, row):
                    row.problem = "a tag of the CAT tool stands for a placeholder or link, and does not say for which"
                row.language = row.language or part.get("target-language") or root.get("trgLang", "")
                if max(len(row.source), len(row.translation)) > limits.TEXT_LENGTH:
                    message = f"one text is longer than {limits.TEXT_LENGTH:,} characters, which is the limit"
                    raise RailmlI18nError("limit", message, file, row.number)
                rows.append(row)
    return rows


def _hides_a_placeholder(unit: Element, row: Row) -> bool:
    has_tags = row.translation and any(_local(each) in ("x", "ph") for each in unit.iter())
    return bool(has_tags) and any(each not in row.translation for each in LITERAL.findall(row.source))


def _unit_1(unit: Element) -> Row:
    sources, targets = _children(unit, "source"), _children(unit, "target")
    row = _with_notes(unit.get("resname") or unit.get("id", ""), _children(unit, "note"))
    row.source = "".join(_text(source, {}, None) for source in sources)
    for target in targets[:1]:
        _restore_spaces(target, _children(unit, "seg-source"))
        row.translation = _text(target, {}, row.source)
        row.language = target.get(_XML_LANG, "")
        state = target.get("state", "")
        row.status = _status_1(state, unit.get("approved"), row)
        is_machine = re.match("mt-|leveraged-|fuzzy-match|tm-suggestion", target.get("state-qualifier", ""))
        row.is_draft = row.needs_review and row.is_edited and (bool(is_machine) or row.translation == row.source)
        done = [mark for mark in _segments(target) if _text(mark, {}, row.source).strip()]
        expected = max((len(_segments(each)) for each in (target, *_children(unit, "seg-source"))), default=0)
        if 0 < len(done) < expected:
            row.problem = _PARTLY
    return row


def _status_1(state: str, approved: str | None, row: Row) -> str:
    """Tools change either `state` or `approved`, so the one that differs from the export counts."""
    was_approved = (stamp := row.stamp) is not None and stamp.state == "t"
    if approved == "yes" and not was_approved:
        return STATUS["translated"]
    is_open = state.startswith("needs-") or state == "new" or (not state and approved == "no")
    return STATUS["fuzzy"] if is_open else state


def _restore_spaces(target: Element, segmented: list[Element]) -> None:
    """Some tools leave the space between two segments in the source only."""
    gaps = [mark.tail for source in segmented for mark in _segments(source)]
    for mark, gap in zip(_segments(target)[:-1], gaps, strict=False):
        if not mark.tail and not "".join(mark.itertext())[-1:].isspace() and "".join(mark.itertext())[-1:] < "\u2e80":
            mark.tail = gap


def _segments(text: Element) -> list[Element]:
    return [mark for mark in text.iter() if mark.get("mtype") == "seg"]


def _unit_2(unit: Element) -> Row:
    notes = [note for group in _children(unit, "notes") for note in _children(group, "note")]
    row = _with_notes(unit.get("name") or unit.get("id", ""), notes)
    originals = (each for group in _children(unit, "originalData") for each in group)
    data = {each.get("id", ""): _text(each, {}, None) for each in originals}
    parts = [part for part in unit if _local(part) in ("segment", "ignorable")]
    sources = ["".join(_text(source, data, None) for source in _children(part, "source")) for part in parts]
    row.source = "".join(sources)
    pieces, done = [], []
    for position, (part, source) in enumerate(zip(parts, sources, strict=True), 1):
        targets = _children(part, "target")
        text = _text(targets[0], data, row.source) if targets else source * (_local(part) == "ignorable")
        order = targets[0].get("order", "") if targets else ""
        pieces.append((int(order) if re.fullmatch(r"[0-9]{1,9}", order) else position, text))
        if _local(part) == "segment" and source.strip():
            done.append(bool(text.strip()))
    if any(done):
        row.translation = "".join(text for _, text in sorted(pieces))
        row.problem = "" if all(done) else _PARTLY
    is_open = any(part.get("state", "initial") == "initial" for part in parts if _local(part) == "segment")
    row.status = STATUS["fuzzy" if is_open else "translated"]
    is_stated = any(part.get("state") == "initial" for part in parts)
    row.is_draft = is_stated and row.is_edited and row.translation == row.source
    return row


def _with_notes(key: str, notes: list[Element]) -> Row:
    context: list[str] = []
    comments: list[str] = []
    for note in notes:
        text = "".join(note.itertext()).strip(XML_SPACE)
        is_ours = (note.get("from") or note.get("category")) in ("developer", "context") or "\nExport: " in text
        (context if is_ours else comments).append(text)
    return Row(key, "", "", context="\n".join(context), comment="\n".join(comments))


def _text(element: Element, data: Mapping[str, str], source: str | None) -> str:
    text = "".join(_pieces(element, data, source))
    if source is None or source != without_layout(source):
        return text
    # A line break with indentation, around inline markup and not in the source, is a tool's pretty-printing.
    text = without_layout(text)
    return re.sub(r"\s*\n[ \t]+", " ", text) if len(element) and "\n" not in source else text


def _pieces(top: Element, data: Mapping[str, str], source: str | None) -> Iterator[str]:
    """Our texts are plain, so a code stands either for a part of the source that a tool protected, or for nothing."""

    def protected(code: str) -> str:
        return code if source is None or code in source else ""

    waiting: list[Element | str] = [*reversed(top), top.text or ""]
    while waiting:
        item = waiting.pop()
        if isinstance(item, str):
            yield item
            continue
        waiting.append(item.tail or "")
        if _local(item) == "cp":
            code = item.get("hex", "")
            yield chr(int(code, 16)) if re.fullmatch(r"(?i)0*(?:10|[0-9a-f])?[0-9a-f]{1,4}", code) else "\0"
        elif _local(item) in _CODES:
            stands_for = item.get("equiv-text") or item.get("equiv", "")
            if item.get("ctype") == "lb" or item.get("subType") == "xlf:lb":
                yield "\n"
            else:
                yield protected("".join(item.itertext()) or data.get(item.get("dataRef", ""), "") or stands_for)
        elif "deleted" not in item.get("mtype", ""):
            yield protected(data.get(item.get("dataRefStart", ""), ""))
            waiting += [protected(data.get(item.get("dataRefEnd", ""), "")), *reversed(item), item.text or ""]


def _local(element: Element) -> str:
    return element.tag.rpartition("}")[2]


def _children(element: Element, name: str) -> list[Element]:
    return [child for child in element if _local(child) == name]
