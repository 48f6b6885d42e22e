from xml.sax.saxutils import quoteattr

import pytest

from railml_i18n import extract, merge

from ..support import codes, entries, notices, prepared, railml, translations


def kept(body, namespace="2021"):
    extract(railml(body, namespace), languages=["fr"], skip_codes=True)
    return [entry.msgid for entry in entries().values()]


CODES = [
    "Tp(-/-)",
    "Hs.265",
    "NSR:Quay:123",
    "IC 5",
    "W 12a",
    "D:\\plan\\nord.dwg",
    "netElement_ne3",
    "Sw27",
    "[t1]",
    "RE",
]
WORDS = [
    "ROMA",
    "Mo-Fr",
    "Gl. 3",
    "tgl.",
    "SÜD",
    "GLEIS3",
    "Ersatzbus_1",
    "Au",
    "東京",
    "Gleis 3",
    "Gleis3",
    "GLEIS 3",
    "Quai-1",
    "Via 1",
    "BUS 5",
    "NO GO",
    "Krč",
    "Bern_Ost",
    "МОСКВА",
]


def test_codes_go_and_words_stay():
    assert kept("".join(f'<line id="l{n}" name={quoteattr(text)}/>' for n, text in enumerate(CODES + WORDS))) == WORDS


@pytest.mark.parametrize(
    ("attributes", "expected"),
    [
        ('code="ROMA" name="ROMA"', ["ROMA"]),
        ('code="AU" name="Au"', ["Au"]),
        ('code="ULM" name="ULM" description="Ulm Hbf"', ["ULM", "Ulm Hbf"]),
        ('code="Brig" name="Brig" description="Umsteigebahnhof"', ["Brig", "Umsteigebahnhof"]),
        ('code="RUEM" name="RUEM" description="Rümlang"', ["Rümlang"]),
        ('code="Asd" name="Asd" description="Amsterdam Centraal"', ["Amsterdam Centraal"]),
        ('name="OP_12"', []),
    ],
)
def test_a_stations_name_goes_only_on_evidence(attributes, expected):
    assert kept(f'<ocp id="o" {attributes}/>') == expected


def test_a_notice_always_stays():
    assert extract(notices(a="S3"), skip_codes=True).codes == 0


def test_a_code_is_copied_where_a_description_needs_a_name():
    document = railml('<signalIS id="s"><name name="68N2" description="Ausfahrt" language="de"/></signalIS>', "3.1")
    prepared(document, {"s/description": "Sortie"}, skip_codes=True)
    result = merge(document, skip_codes=True, strict=True)
    assert b'<name name="68N2" description="Sortie" language="fr"/>' in result.data
    assert not extract(result.data, skip_codes=True, check=True).changed


def test_a_translated_code_serves_its_repeats_and_the_default_only_hints():
    document = railml("".join(f'<trainPart id="t{n}" name="IC {n % 15}"/>' for n in range(30)))
    assert codes(extract(document, languages=["fr"]).diagnostics) == ["codes"]
    prepared(document, {"t5/name": "IC 5"})
    assert extract(document, skip_codes=True).codes == 30
    assert translations() == {"t5/name": "IC 5", "t20/name": "IC 5"}
