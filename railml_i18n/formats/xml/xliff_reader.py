"""Reading XLIFF 1.x and 2.x as CAT tools return it: split into segments, and with their markup in the texts.

The reader passes on each state that it finds. `row_meaning` knows what they mean.
"""

import html
import re
from collections.abc import Iterator, Mapping
from xml.etree.ElementTree import Element

from ...diagnostics import RailmlI18nError
from ...model import START_OF_CJK, XML_SPACE, Key, has_letter, without_layout
from ...storage import limits
from ..row_status import SOURCE_COPY, is_finished
from ..rows import Row, stamp_in
from .parsing import XML_LANG, children, local, read_tree

_CODES = frozenset({"ph", "x", "bx", "ex", "bpt", "ept", "it", "sc", "ec"})
_STATE = re.compile("(?i)stat(?:e|us)|^conf$|confirm|approv|review|qualifier|fuzzy|draft|reject")
_NOT_A_STATE = re.compile("(?i)(?:date|time|stamp|by|user|name|id)$|^last")
_ASIDES = frozenset({"alt-trans", "matches", "minorversions", "prev-origin", "notes", "note", "source", "seg-source"})
_PARTLY = "only some segments of this text are translated; complete it"


def read(data: bytes, file: str) -> list[Row]:
    tree = read_tree(data, file)
    root = tree.root
    if local(root) != "xliff":
        raise RailmlI18nError("bad-xliff", f"this is not XLIFF: the root is <{local(root)}>", file, tree.lines[root])
    rows = []
    for part in children(root, "file"):
        for unit in part.iter():
            if local(unit) in ("trans-unit", "unit"):
                row = _unit_1(unit) if local(unit) == "trans-unit" else _unit_2(unit)
                row.number = tree.lines[unit]
                if row.translation and _has_lost_a_tag(unit, row):
                    row.problem = "a tag of the CAT tool is dropped, or does not say what it stands for"
                row.language = row.language or part.get("target-language") or root.get("trgLang", "")
                if max(len(row.source), len(row.translation)) > limits.TEXT_LENGTH:
                    message = f"one text is longer than {limits.TEXT_LENGTH:,} characters, which is the limit"
                    raise RailmlI18nError("limit", message, file, row.number)
                rows.append(row)
    return rows


def _has_lost_a_tag(unit: Element, row: Row) -> bool:
    """Tell whether a tag stands for a line break, a placeholder or a link, and the translation ends up without that."""
    texts = [text for part in (unit, *children(unit, "segment")) for text in part]
    data = _original_data(unit)
    tags = {
        side: [
            _code(tag, data)
            for text in texts
            if local(text) == side
            for tag in text.iter()
            if local(tag) in ("x", "ph")
        ]
        for side in ("source", "seg-source", "target")
    }
    if any(not code or code not in row.source + "\n\t\xa0" for code in tags["target"]):
        return True
    lacks_line = row.translation.count("\n") < (tags["source"] or tags["seg-source"]).count("\n")
    protected = [*tags["source"], *tags["seg-source"]]
    return lacks_line or any(not code or (code.strip() and code not in row.translation) for code in protected)


def _unit_1(unit: Element) -> Row:
    sources, targets = children(unit, "source"), children(unit, "target")
    keys = [unit.get("resname"), unit.get("id"), *(part.text for part in unit.iter() if local(part) == "context")]
    row = _with_notes(keys, children(unit, "note"))
    row.source = "".join(_text(source, {}, None) for source in sources)
    row.xliff_states = _states_in(unit)
    for target in targets[:1]:
        segmented = children(unit, "seg-source")
        _restore_spaces(target, segmented)
        row.translation = _text(target, {}, row.source)
        row.language = target.get(XML_LANG, "")
        texts = [_text(element, {}, row.source).strip() for element in _segments(target)]
        expected = max((len(_segments(part)) for part in (target, *segmented)), default=0)
        if 0 < sum(map(bool, texts)) < expected:
            row.problem = _PARTLY
        originals = [_text(element, {}, None).strip() for part in segmented for element in _segments(part)]
        pairs = [(row.source, row.translation), *zip(originals, texts, strict=False)]
        if not is_finished(row.xliff_states) and any(_is_copy(*pair) for pair in pairs):
            row.xliff_states += (SOURCE_COPY,)
    return row


def _states_in(top: Element) -> tuple[str, ...]:
    """Return the attributes that may tell a state, in any tool's namespace.

    Matches and earlier versions have their own.
    """
    xliff_states: list[str] = []
    waiting = [top]
    while waiting:
        element = waiting.pop()
        waiting += (child for child in element if local(child) not in _ASIDES)
        names = {name.rpartition("}")[2]: value for name, value in element.attrib.items()}
        if local(element) == "seg":
            names.setdefault("conf", "Unspecified")  # Trados leaves it out until someone has worked on the segment.
        xliff_states += (
            f"{name}={value}" for name, value in names.items() if _STATE.search(name) and not _NOT_A_STATE.search(name)
        )
    return tuple(xliff_states)


def _is_copy(source: str, target: str) -> bool:
    return source.split() == target.split() and has_letter(source)


def _restore_spaces(target: Element, segmented: list[Element]) -> None:
    """Put back the spaces between a target's segments.

    Some tools leave the space between two segments in the source only.
    """
    gaps = [element.tail for source in segmented for element in _segments(source)]
    for element, gap in zip(_segments(target)[:-1], gaps, strict=False):
        last = "".join(element.itertext())[-1:]
        if not element.tail and not last.isspace() and last < START_OF_CJK:
            element.tail = gap


def _segments(text: Element) -> list[Element]:
    return [element for element in text.iter() if element.get("mtype") == "seg"]


def _unit_2(unit: Element) -> Row:
    notes = [note for group in children(unit, "notes") for note in children(group, "note")]
    row = _with_notes([unit.get("name"), unit.get("id")], notes)
    row.xliff_states = _states_in(unit)
    data = _original_data(unit)
    parts = [part for part in unit if local(part) in ("segment", "ignorable")]
    sources = ["".join(_text(source, data, None) for source in children(part, "source")) for part in parts]
    row.source = "".join(sources)
    pieces, done = [], []
    for position, (part, source) in enumerate(zip(parts, sources, strict=True), 1):
        targets = children(part, "target")
        text = _text(targets[0], data, row.source) if targets else source if local(part) == "ignorable" else ""
        order = targets[0].get("order", "") if targets else ""
        pieces.append((int(order) if re.fullmatch(r"[0-9]{1,9}", order) else position, text))
        if local(part) == "segment" and source.strip():
            done.append(bool(text.strip()))
            if _is_copy(source, text) and not is_finished(_states_in(part)):
                row.xliff_states += (SOURCE_COPY,)
    if any(done):
        row.translation = "".join(text for _, text in sorted(pieces))
        row.problem = "" if all(done) else _PARTLY
    return row


def _original_data(unit: Element) -> dict[str, str]:
    return {item.get("id", ""): _text(item, {}, None) for group in children(unit, "originalData") for item in group}


def _with_notes(keys: list[str | None], notes: list[Element]) -> Row:
    """Return a row with a unit's key and notes.

    Tools that number the units themselves keep our key elsewhere. It is the one with a slash.
    """
    key = min(
        (candidate.strip() for candidate in keys if candidate), key=lambda candidate: "/" not in candidate, default=""
    )
    context: list[str] = []
    comments: list[str] = []
    for note in notes:
        text = "".join(note.itertext()).strip(XML_SPACE)
        is_ours = (note.get("from") or note.get("category")) in ("developer", "context") or stamp_in(text)
        (context if is_ours else comments).append(text)
    return Row(Key(key), "", "", context="\n".join(context), comment="\n".join(comments))


def _text(element: Element, data: Mapping[str, str], source: str | None) -> str:
    text = "".join(_pieces(element, data, source))
    if source is None or source != without_layout(source):
        return text
    # A line break with indentation, around inline markup and not in the source, is a tool's pretty-printing.
    text = without_layout(text)
    return re.sub(r"\s*\n[ \t]+", " ", text) if len(element) and "\n" not in source else text


def _pieces(top: Element, data: Mapping[str, str], source: str | None) -> Iterator[str]:
    """Yield the pieces of a text with inline tags.

    Our texts are plain, so a code stands either for a part of the source that a tool protected, or for nothing.
    """

    def protected(code: str) -> str:
        return code if source is None or code in source else ""

    waiting: list[Element | str] = [*reversed(top), top.text or ""]
    while waiting:
        item = waiting.pop()
        if isinstance(item, str):
            yield item
            continue
        waiting.append(item.tail or "")
        if local(item) == "cp":
            code = item.get("hex", "")
            yield chr(int(code, 16)) if re.fullmatch(r"(?i)0*(?:10|[0-9a-f])?[0-9a-f]{1,4}", code) else "\0"
        elif local(item) in _CODES:
            code = _code(item, data)
            yield code if code.isspace() else protected(code)
        elif not _is_deleted(item):
            yield protected(data.get(item.get("dataRefStart", ""), ""))
            waiting += [protected(data.get(item.get("dataRefEnd", ""), "")), *reversed(item), item.text or ""]


def _code(tag: Element, data: Mapping[str, str]) -> str:
    """Return what a tag stands for."""
    if tag.get("ctype") == "lb" or tag.get("subType") == "xlf:lb":
        return "\n"
    code = (
        "".join(tag.itertext()) or data.get(tag.get("dataRef", ""), "") or tag.get("equiv-text") or tag.get("equiv", "")
    )
    of_memoq = re.fullmatch(r'<mq:[^>]*?\bval="([^"]*)"[^>]*>', code)
    return html.unescape(of_memoq[1]) if of_memoq else code


def _is_deleted(element: Element) -> bool:
    """Tell whether an element is a tracked deletion: x-sdl-deleted in Trados, or tctype="del" in memoQ."""
    kinds = [local(element), *(value for name, value in element.attrib.items() if name.endswith("type"))]
    return any(re.search(r"(?i)(?<![a-z])del(?:eted?|etion)?\b", kind) for kind in kinds)
