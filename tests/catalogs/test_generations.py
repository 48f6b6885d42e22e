"""Many exports in a row: no translation is lost, and none is merged under another source text."""

import random
import xml.etree.ElementTree as ET

import pytest

from railml_i18n import extract, merge

from ..support import catalog, check_with_gettext, entries, railml, translate

NAMES = ["Freiburg", "Baden", "Genf", "Sitten"]


def markup(element):
    kind, identifier, code, text, french = (element[each] for each in ("kind", "id", "code", "text", "french"))
    if kind == "annotation":
        return (
            f'<annotation id="{identifier}"><text>{text}</text>'
            + f'<text xml:lang="fr">{french}</text>' * bool(french)
            + "</annotation>"
        )
    inner = f'<additionalName name="{french}" xml:lang="fr"/>' * bool(french)
    return f'<{kind} id="{identifier}" code="{code}" name="{text}">{inner}</{kind}>'


def key(element):
    return f"{element['id']}/{'text' if element['kind'] == 'annotation' else 'name'}"


def right(element):
    """Stations of one name have different translations, and so have kinds."""
    return f"fr {element['text']} {element['code'] if element['kind'] == 'ocp' else element['kind']}"


@pytest.mark.parametrize("seed", range(30))
def test_generations(seed):
    chance = random.Random(seed)

    def some_text():
        return chance.choice([*NAMES, f"Hinweis zur Baustelle {chance.randrange(12)}"])

    present = [
        {
            "kind": chance.choice(["ocp", "trainPart", "annotation"]),
            "id": f"e{n}",
            "code": f"C{n}",
            "text": some_text(),
            "french": "",
        }
        for n in range(16)
    ]
    absent, given = [], set()
    for _generation in range(20):
        document = railml("\n".join(map(markup, present)))
        if given:
            unextracted = ET.fromstring(merge(document, prune=True).data)
            assert_only_right_texts(unextracted, present)
        extract(document, languages=["fr"])
        assert not extract(document, languages=["fr"]).changed
        live = entries()
        for element in present:
            entry = live[key(element)]
            assert entry.translated() == (right(element) in given), element
            assert not entry.translated() or entry.msgstr == right(element)
        assert given <= {entry.msgstr for entry in catalog() if not entry.fuzzy}

        work = {key(element): right(element) for element in present if chance.random() < 0.5}
        translate(work)
        given.update(work.values())
        result = ET.fromstring(merge(document, prune=True).data)
        written = assert_only_right_texts(result, present)
        assert all(written[element["id"]] for element in present if key(element) in work)

        # The next export is made afresh, or by editing the merged document.
        is_merged = chance.random() < 0.4
        for element in present:
            element["french"] = written[element["id"]] if is_merged else ""
        for element in chance.sample(present, 2):
            element["text"] = some_text()
        for _ in range(chance.randrange(3)):
            absent.append(present.pop(chance.randrange(len(present))) | {"french": ""})
        while absent and (chance.random() < 0.5 or len(present) < 8):
            present.insert(chance.randrange(len(present)), absent.pop(chance.randrange(len(absent))))
        if chance.random() < 0.6 or len({element["id"] for element in present}) < len(present):
            for element, number in zip(present, chance.sample(range(20), len(present)), strict=True):
                element["id"] = f"e{number}"
    check_with_gettext()


def assert_only_right_texts(tree, present):
    written = {}
    for node, element in zip(tree[0], present, strict=True):
        french = [child.get("name") or child.text for child in node if "fr" in child.attrib.values()]
        assert french in ([], [right(element)]), element
        written[element["id"]] = "".join(french)
    return written
