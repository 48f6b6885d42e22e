"""Nothing that is done to one text changes the outcome of another. The French is model-written.

The texts differ in one digit, because then the checksums of their translations are equal. Random texts never collide.
"""

import shutil

from hypothesis import example, given, settings
from hypothesis import strategies as st

from railml_i18n import RailmlI18nError, accept, check, extract, import_translations
from railml_i18n.catalogs.checksums import checksum_of

from ..exchange.sheets import export, fill, read_csv, write_csv
from ..support import catalog, codes, displayed, entries, notices, prepared, railml, translate, translations

PLATFORMS = {"a": 3, "b": 2}


def source(name):
    return f"Abfahrt von Gleis {PLATFORMS[name]}"


def wording(name, number):
    """One of three translations. The last has another platform than its source."""
    return [f"Départ voie {PLATFORMS[name]}", f"Part du quai {PLATFORMS[name]}", f"Départ voie {PLATFORMS[name] ^ 6}"][
        number
    ]


def test_the_texts_of_these_tests_do_collide():
    for number in range(3):
        assert checksum_of(source("a"), wording("a", number)) == checksum_of(source("b"), wording("b", number))


class Railway:
    """Two notices, each with a repeat, and what people do to one of them."""

    def __init__(self):
        shutil.rmtree("locales", ignore_errors=True)
        self.own = {}
        self.extract()

    @property
    def document(self):
        def notice(name, copy):
            french = f'<text xml:lang="fr">{self.own[name]}</text>' if name in self.own and copy == 1 else ""
            return f'<annotation id="{name}{copy}"><text>{source(name)}</text>{french}</annotation>'

        return railml("".join(notice(name, copy) for name in PLATFORMS for copy in (1, 2)))

    def extract(self):
        extract(self.document, languages=["fr"])

    def do(self, name, act, copy, number):
        key, text = f"{name}{copy}/text", wording(name, number)
        if act == "export":
            self.own[name] = text
        elif act == "accept":
            try:
                accept("numbers", key, "fr")
            except RailmlI18nError as error:
                assert "approve it first" in str(error)
        else:
            translate({key: {"type": text, "draft": f"?{text}", "delete": ""}[act]})

    def outcome_of_b(self):
        found = [(finding.key, finding.code) for finding in check(self.document).findings if finding.key[0] == "b"]
        shown = [text for text in displayed(self.document, checked=True) if int(text[-1]) % 2 == 0]
        # A suggestion is made from a similar text on purpose, and is never merged.
        approved = {key: entry.msgstr for key, entry in entries().items() if key[0] == "b" and entry.translated()}
        return found, shown, approved


acts = st.tuples(st.sampled_from(["type", "draft", "delete", "accept", "export"]), st.integers(1, 2), st.integers(0, 2))


@settings(max_examples=settings().max_examples // 4)
@given(st.lists(st.tuples(st.sampled_from("ab"), acts), max_size=8))
@example([("a", ("type", 1, 2)), ("b", ("type", 1, 2)), ("a", ("accept", 1, 0))])
@example([("b", ("type", 1, 0)), ("a", ("draft", 1, 1)), ("b", ("delete", 1, 0)), ("b", ("export", 1, 1))])
def test_what_is_done_to_one_text_changes_no_other(steps):
    outcomes = []
    for names in ("ab", "b"):
        railway = Railway()
        for name, act in steps:
            if name in names:
                railway.do(name, *act)
            railway.extract()
        outcomes.append(railway.outcome_of_b())
    assert outcomes[0] == outcomes[1]


def test_an_objection_does_not_block_the_exporters_correction_of_another_notice():
    def document(french):
        own = f'<annotation id="b"><text>{source("b")}</text><text xml:lang="fr">{french}</text></annotation>'
        return railml(f'<annotation id="a"><text>{source("a")}</text></annotation>{own}')

    prepared(document(wording("b", 1)), {"a/text": f"?{wording('a', 0)}"})
    extract(document(wording("b", 0)))
    assert translations()["b/text"] == wording("b", 0)


def test_an_objection_does_not_block_the_exporters_correction_of_a_namesake():
    def document(french):
        swiss = f'<ocp id="b" code="FRI" name="Freiburg"><additionalName name="{french}" xml:lang="fr"/></ocp>'
        return railml(f'<ocp id="a" code="RF" name="Freiburg"/>{swiss}')

    prepared(document("Fribour"), {"a/name": "?Fribourg"})
    extract(document("Fribourg"))
    assert translations()["b/name"] == "Fribourg"


def test_a_rejection_leaves_the_text_approved_that_the_element_had_before():
    prepared(notices(x=source("a")), {"x/text": wording("a", 0)})
    prepared(notices(x=source("b")), {"x/text": wording("b", 0)})
    prepared(notices(x=source("b")), {"x/text": f"?{wording('b', 0)}"})
    extract(notices(x=source("a")))
    assert translations() == {"x/text": wording("a", 0)}


def test_an_acceptance_in_a_late_row_does_not_reach_the_new_wording():
    prepared(notices(x=source("a")), {})
    export("fr.csv")
    fill("fr.csv", {"x/text": wording("a", 2)})
    header, row = read_csv("fr.csv")
    write_csv("fr.csv", [header, [*row[:-1], f"accept: numbers (for {checksum_of(source('a'), wording('a', 2))})"]])
    extract(notices(x=source("b")))
    import_translations("fr.csv")
    translate({"x/text": wording("b", 2)})
    assert codes(check().findings) == ["numbers"]


def test_an_acceptance_outlasts_its_entry_where_a_repeat_stays():
    prepared(notices(x=source("a"), y=source("a")), {"x/text": wording("a", 2)})
    extract(notices(x=source("a"), y=source("a")))
    accept("numbers", "x/text", "fr")
    extract(notices(y=source("a")))
    purged = catalog()
    purged[:] = [entry for entry in purged if not entry.obsolete]
    purged.save()
    assert displayed(notices(y=source("a")), checked=True) == [wording("a", 2)]
