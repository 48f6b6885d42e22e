"""Catalogs as translators return them, with GNU gettext as the judge of what they mean."""

import gettext
import random
import re
from pathlib import Path

import pytest

from railml_i18n import RailmlI18nError, extract, merge
from railml_i18n.po.reader import read_catalog
from railml_i18n.po.writer import write_catalog
from railml_i18n.storage.writing import Journal, Transaction

from ..support import refusal, run, stations, translations

DOCUMENT = stations(("a", "Genf"))
HEADER = 'msgid ""\nmsgstr ""\n"Language: {language}\\n"\n"Content-Type: text/plain; charset={charset}\\n"\n\n'
ENTRY = 'msgctxt "a/name"\nmsgid "Genf"\nmsgstr "Genève"\n'


def po(entry=ENTRY, charset="UTF-8", language="fr"):
    return HEADER.format(language=language, charset=charset) + entry


def store(data, name="fr.po"):
    path = Path("locales", name)
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_bytes(data if isinstance(data, bytes) else data.encode())
    return path


@pytest.mark.parametrize(
    "data",
    [
        po().encode("utf-8-sig"),
        po().encode("utf-16"),
        po(charset="UTF-16").encode("utf-16-be"),
        po(charset="ISO-8859-1").encode("latin-1"),
        po(charset="macintosh").encode("mac-roman"),
        po(charset="UTF-8").encode("cp1252"),
        po(charset="ISO-8859-1"),
        po(charset="CHARSET"),
        po(language="fr_FR"),
        po(language=""),
        po().replace("\n", "\r\n"),
        po().replace("\n", "\r"),
        po().rstrip(),
        ENTRY,
        po(ENTRY + "\n" + ENTRY),
        po(
            '#note\n#.x\n#:f:1\n#,no-wrap\n#| msgid "x"\n  msgctxt"a/" "name" msgid\n"Genf"\n\nmsgstr ""\n"Gen" "ève" # end'
        ),
        po(ENTRY.replace("è", "\\303\\250")),
        po(ENTRY.replace("è", '\\xc3"\n"\\xA8')),
        po(ENTRY.replace("è", "\\350"), "ISO-8859-1"),
        po(ENTRY.replace("è", "\\\nè")),
        po('#~ msgctxt "a/name"\n#~ msgid "Genf"\n#~ msgstr "vieux"\n' + ENTRY),
        po('msgid "x"\nmsgid_plural "xs"\nmsgstr[0] "y"\nmsgstr[1] "ys"\n' + ENTRY),
    ],
    ids=range(22),
)
def test_a_catalog_is_read_however_it_was_saved(data):
    store(data)
    assert 'name="Genève"' in merge(DOCUMENT).data.decode()
    extract(stations(("b", "Bern"), ("a", "Genf")))
    run("msgfmt", "-o", "x.mo", "locales/fr.po")
    assert translations()["a/name"] == "Genève"


def test_a_double_byte_charset_hides_no_backslash():
    store(po(ENTRY.replace("Genève", "表示ソ"), "Shift_JIS", "ja").encode("shift_jis"), "ja.po")
    assert 'name="表示ソ"' in merge(DOCUMENT).data.decode()


@pytest.mark.parametrize(
    "flags",
    ["#,fuzzy", "#, no-wrap,fuzzy", "#, fuzzy no-wrap", "#! fuzzy", "#, fuzzy\n#, no-wrap", "  #, fuzzy\n\n# note"],
)
def test_every_form_of_fuzzy_keeps_a_text_out(flags):
    store(po(f"{flags}\n{ENTRY}"))
    assert merge(DOCUMENT).data == DOCUMENT


@pytest.mark.parametrize(
    ("data", "line", "cause"),
    [
        (po()[:-4], 8, "closing quote"),
        (po(ENTRY.replace('"Genève"', "Geneve")), 8, "double quotes"),
        (po(ENTRY.replace("Genève", 'Ge"nève')), 8, "quote"),
        (po(ENTRY.replace('msgstr "Genève"\n', "")), 7, "cut off"),
        (po(ENTRY + 'msgstr "x"\n'), 9, "cannot follow"),
        (po(ENTRY + '#~ "x"\n'), 9, "#~"),
        (po(ENTRY.replace("è", "\\e")), 8, "unknown escape"),
        (po(ENTRY.replace("è", "\\350")), 8, "escapes"),
        (po(f"<<<<<<< HEAD\n{ENTRY}"), 6, "conflict marker"),
        (po(ENTRY.replace("Genève", "#-#-#-#-#  a.po  #-#-#-#-#\\nx")), 8, "conflict markers"),
        (po(ENTRY + ENTRY.replace("Genève", "Autre")), 11, "first is on line 8"),
        (po(language="it"), 3, "Language: it"),
        (po(ENTRY.replace("è", "\\a")), 8, "U+0007"),
        (po(ENTRY.replace("è", "\uffff")), 8, "U+FFFF"),
        (po(ENTRY.replace("è", "\\0")), 8, "U+0000"),
        (po(f"# see C:\\\n#, fuzzy\n{ENTRY}"), 6, "backslash"),
        (po().encode("mac-roman"), 8, "0x8F"),
        (po().encode() + b"# \xe9\n", 9, "0xE9"),
        (po().replace("Language: fr", "X-Railml-I18n-Format: 5"), 3, "newer"),
    ],
    ids=lambda value: value if isinstance(value, str) and len(value) < 30 else "",
)
def test_a_broken_catalog_stops_everything(data, line, cause):
    store(po(language="en"), "en.po")
    path = store(data)
    for found in (refusal(extract, DOCUMENT), refusal(merge, DOCUMENT, output="out.xml")):
        assert (found.file, found.line) == (str(path), line)
        assert cause in found.message


def test_a_code_page_is_not_guessed_for_a_language_that_has_several():
    store(po(ENTRY.replace("Genève", "Ženeva ř"), language="cs").encode("iso-8859-2"), "cs.po")
    assert refusal(merge, DOCUMENT).code == "encoding"


@pytest.mark.parametrize("name", ["fr_CH.po", "fr_CH/LC_MESSAGES/messages.po"])
def test_a_catalog_is_updated_where_another_tool_put_it(name):
    path = store(po(language="fr_CH"), name)
    extract(stations(("a", "Genf"), ("b", "Bern")), languages=["fr-ch"])
    assert list(Path("locales").rglob("*.po")) == [path]
    assert b"Bern" in path.read_bytes()
    assert b'xml:lang="fr-CH"' in merge(DOCUMENT).data
    store(po(language="fr_CH"), "fr-CH.po")
    assert refusal(merge, DOCUMENT).code == "duplicate-catalog"


PIECES = [
    "a",
    "b c",
    "é",
    "東",
    "\\n",
    "\\t",
    '\\"',
    "\\\\",
    "\\303\\251",
    "\\101",
    "\\x41 ",
    "\\r",
    "\u2028",
    "#",
    "msgid",
]
NOISE = [
    '"',
    "\\",
    "\n",
    " ",
    "#",
    "#~ ",
    "#| ",
    "#, fuzzy\n",
    "msgstr",
    'msgid "q"\n',
    "x",
    '""',
    "\\\n",
    "[0]",
    "|",
    "~",
]


def generated(chance):
    def string(prefix, start=""):
        parts = [
            '"' + "".join(chance.choices(PIECES, k=chance.randrange(3))) + '"' for _ in range(chance.randint(0, 2))
        ]
        return chance.choice([" ", f"\n{prefix}"]).join([f'"{start}{chance.choice(["", "z"])}"', *parts])

    text = ""
    for number in range(4):
        prefix = chance.choice(["", "", "", "#~ "])
        text += "".join(
            chance.sample(["# note\n", "#note\n", "#. auto\n", "#: f:1\n", "#, fuzzy\n", "#,fuzzy\n", "\n"], 2)
        )
        if chance.random() < 0.3:
            mark = "#~| " if prefix else "#| "
            text += f"{mark}msgid {string(mark)}\n"
        text += (
            f'{prefix}msgctxt "k{number}"\n{prefix}msgid {string(prefix, "s")}\n{prefix}msgstr {string(prefix, "t")}\n'
        )
        text += chance.choice(["\n", "\n", ""])
    return text


def mutated(text, chance):
    place, lines = chance.randrange(len(text)), text.splitlines(keepends=True)
    row = chance.randrange(len(lines))
    return chance.choice(
        [
            text[:place],
            text[:place] + text[place + 1 :],
            text[:place] + chance.choice(NOISE) + text[place:],
            "".join(lines[:row] + lines[row + 1 :]),
            "".join(lines[: row + 1] + lines[row:]),
        ]
    )


def meaning(path):
    """What matters of a catalog. msgcat drops empty obsolete entries, and the fuzzy flag of empty ones."""
    found = read_catalog(Path(path), "fr").entries
    return sorted((e.key, e.source, e.translation, e.is_obsolete, e.is_fuzzy) for e in found if e.translation)


def judged_by_gettext(path):
    """gettext's reading, taken from the compiled file so that no parser of ours is involved."""
    run("msgfmt", "-o", "x.mo", path)
    with Path("x.mo").open("rb") as stream:
        return {key: text for key, text in gettext.GNUTranslations(stream)._catalog.items() if key}


@pytest.mark.parametrize("seed", range(10))
def test_the_reader_agrees_with_msgcat(seed):
    chance = random.Random(seed)
    for attempt in range(80):
        body = generated(chance)
        text = po(mutated(body, chance) if attempt % 8 else body)
        Path("in.po").write_text(text, "utf-8")
        msgcat = run("msgcat", "--force-po", "in.po", "-o", "out.po", status=None)
        try:
            ours = meaning("in.po")
        except RailmlI18nError:
            assert attempt % 8, text
            continue
        if msgcat.returncode:
            # Of what msgcat rejects, only harmless repeats and stray previous texts may be read.
            assert "duplicate message" in msgcat.err or "#|" in text or "#~|" in text, text
            assert {each[:3] for each in ours} <= {each[:3] for each in meaning_without_previous(text)}, text
            continue
        if re.search(r"#,.*fuzzy.*\n(?:#.*\n|\n)*#,(?! ?fuzzy$)", text, re.MULTILINE):
            continue  # gettext 0.21 lets a second line of flags cancel the first. For us, fuzzy stays fuzzy.
        assert ours == meaning("out.po"), text
        if not run("msgfmt", "-o", "x.mo", "in.po", status=None).returncode:
            approved = {(f"{k}\x04{s}" if k else s): t for k, s, t, obsolete, fuzzy in ours if not (obsolete or fuzzy)}
            assert approved == judged_by_gettext("in.po"), text


def meaning_without_previous(text):
    lines = [line for line in text.split("\n") if not line.startswith(("#|", "#~|"))]
    Path("bare.po").write_text("\n".join(lines), "utf-8")
    run("msguniq", "--force-po", "--use-first", "bare.po", "-o", "bare.po")
    return meaning("bare.po")


@pytest.mark.parametrize("seed", range(20))
def test_the_writer_keeps_what_it_read(seed):
    path = store(po(generated(random.Random(seed))))
    before = meaning(path)
    with Journal() as journal, Transaction(journal) as transaction:
        write_catalog(read_catalog(path, "fr"), transaction)
    run("msgcat", path, "-o", "out.po")
    assert meaning(path) == meaning("out.po") == before


def test_an_empty_file_is_not_passed_over_in_silence():
    store("")
    assert merge(DOCUMENT).diagnostics[0].code == "empty-catalog"
