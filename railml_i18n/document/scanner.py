"""The one expat pass over a document that every command shares. It builds no tree."""

import contextlib
import io
import os
import sys
from collections.abc import Callable

from ..diagnostics import RailmlI18nError, quoted
from ..model import Progress
from ..storage import limits
from ..storage.files import CHUNK
from ..storage.safe_xml import Parser
from ..storage.xml_file import XmlFile
from ..workers import in_workers
from .collector import Collector
from .nodes import Scan
from .places import NOTABLE_ATTRIBUTES, XML_LANG, Attributes, Place
from .stops import feed_past_stops, has_many_stops

_PLACES_KEPT = 50_000
"""Far more paths than railML has. Made-up documents can have millions, which then cost time and no memory."""


def scan(xml_file: XmlFile, progress: Progress | None = None, cores: int = 1, with_all_uses: bool = False) -> Scan:
    if cores > 1 and not isinstance(xml_file.utf8, io.BytesIO):
        # A fault in a list that was skipped may show only later, so the scan below finds out what to report.
        with contextlib.suppress(RailmlI18nError, OSError):
            if has_many_stops(xml_file):
                return _scan_with_a_worker(xml_file, progress, with_all_uses)
    try:
        return _Scanner(xml_file, with_all_uses, skips_stops=False).run(progress)
    except RailmlI18nError as error:
        if error.diagnostic.code == "malformed-xml":
            xml_file.check_unchanged()
            xml_file.check_encoding()
        raise


def _scan_with_a_worker(xml_file: XmlFile, progress: Progress | None, with_all_uses: bool) -> Scan:
    """Skip the lists of stops, while a worker checks that the whole document is well-formed."""
    assert sys.platform == "linux"
    descriptor = xml_file.utf8.fileno()

    def check_well_formedness(name: str) -> None:
        parser = Parser(name)
        with parser.running():
            for position in range(xml_file.start, xml_file.size, CHUNK):
                parser.feed(os.pread(descriptor, CHUNK, position))  # `read` would move the scanner's position too.
                parser.check_pending()

    with in_workers(check_well_formedness, [xml_file.name], workers=1) as verdicts:
        found = _Scanner(xml_file, with_all_uses, skips_stops=True).run(progress)
        next(verdicts)
    return found


class _Scanner:
    """Follows where an element stands, and hands those that matter to the collector."""

    def __init__(self, xml_file: XmlFile, with_all_uses: bool, skips_stops: bool) -> None:
        self.xml_file, self.with_all_uses, self.skips_stops = xml_file, with_all_uses, skips_stops
        self.parser = Parser(xml_file.name, xml_file.lines_before, xml_file.start)
        self.expat = self.parser.expat
        self.expat.namespace_prefixes = True
        self.root = ("", 1)
        self.unknown_namespace = ""
        self.room = _PLACES_KEPT
        self.collector = Collector(self.parser, with_all_uses)
        self.found = self.collector.found
        self.handlers = self.make_handlers()

    def run(self, progress: Progress | None) -> Scan:
        feed_past_stops(
            self.parser,
            self.xml_file,
            self.listen,
            lambda: self.collector.stops_at,
            "Reading",
            progress,
            self.skips_stops,
        )
        del self.handlers
        if not self.found.versions:
            name, line = self.root
            message = f"this is not railML: the root is <{name}>, and no element is in a railML namespace"
            if self.unknown_namespace:
                message += (
                    f"; {quoted(self.unknown_namespace, 200)} is not known as one, because those end in a year or a "
                    "version, as in railml.org/schemas/2021 or railml.org/schemas/3.2"
                )
            raise RailmlI18nError("not-railml", message, self.xml_file.name, line)
        return self.found

    def listen(self, is_on: bool) -> None:
        self.expat.StartElementHandler, self.expat.EndElementHandler = self.handlers if is_on else (None, None)

    def make_handlers(self) -> tuple[Callable[[str, Attributes], None], Callable[[str], None]]:
        """Return expat's handlers. They are closures for the sake of speed, as they run for every element."""
        collector, innermost = self.collector, Place()
        ids, is_plain = collector.ids, NOTABLE_ATTRIBUTES.isdisjoint

        def start(name: str, attributes: Attributes) -> None:
            nonlocal innermost
            outer = innermost
            try:
                place = innermost = outer.children[name]
            except KeyError:
                place = innermost = self.learn(outer, name, attributes)
            place.attributes = attributes
            place.inherited = outer.inherited
            place.key = place.owner = None
            if place.is_plain and is_plain(attributes):
                if place.is_detail:
                    collector.add_detail(place)
                if "id" in attributes and (key := attributes["id"]):
                    place.key = key = collector.unique(key) if key in ids else key
                    ids[key] = 1
                return
            if XML_LANG in attributes:
                collector.add_xml_lang(place)
            if place.form:
                collector.add_member(place, place.form)
            else:
                collector.add_element(place)

        def end(_name: str) -> None:
            nonlocal innermost
            if innermost.contains_text:
                collector.leave(innermost)
            innermost = innermost.parent

        return start, end

    def learn(self, outer: Place, name: str, attributes: Attributes) -> Place:
        place = outer.new_child(name, attributes)
        place.is_detail |= self.with_all_uses and place.local == "trainPartRef"
        if place.depth > limits.NESTING:
            self.parser.too_deep()
        if place.depth == 1:
            self.root = (place.local, self.parser.line)
        if not self.unknown_namespace and "railml" in f"{place.namespace} {place.local}".lower():
            self.unknown_namespace = place.namespace
        if place.version is not None:
            self.found.versions.setdefault(place.version, self.parser.line)
            if not place.namespace:
                name = f"{name} {place.version}"  # Its attributes decide, and those of the next may differ.
        if name not in outer.children and self.room:
            outer.children[name] = place
            self.room -= 1
        return outer.children.get(name, place)
