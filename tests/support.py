"""What the tests share. Catalogs are read and edited with polib, so that an outside client judges them."""

import ctypes
import os
import shutil
import subprocess
import sys
import sysconfig
import xml.etree.ElementTree as ET
from pathlib import Path

import polib
import pytest

import railml_i18n

ROOT = Path(__file__).resolve().parent.parent
EXAMPLE = ROOT / "examples" / "simplon.xml"
BIN = Path(sysconfig.get_path("scripts"))
XML = "http://www.w3.org/XML/1998/namespace"
ENVIRONMENT = {**os.environ, "PATH": f"{BIN}{os.pathsep}{os.environ['PATH']}"}

posix = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX signals, links and limits")
windows = pytest.mark.skipif(sys.platform != "win32", reason="needs Windows; see make test-windows")


def is_under_wine():
    return sys.platform == "win32" and hasattr(ctypes.WinDLL("ntdll"), "wine_get_version")


def missing(what):
    if os.environ.get("CI"):
        pytest.fail(f"{what} is missing")
    pytest.skip(f"{what} is missing")


def tool(name):
    return shutil.which(name, path=ENVIRONMENT["PATH"]) or missing(name)


def shared(path):
    found = ROOT.parent / "shared" / path
    return found if found.exists() else missing(f"../shared/{path}")


def run(name, *arguments, status=0, env=None, **options):
    command = [tool(name), *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, env=ENVIRONMENT | (env or {}), check=False, **options)
    done.out, done.err = (
        stream.decode(errors="replace").replace(os.linesep, "\n") for stream in (done.stdout, done.stderr)
    )
    assert status is None or done.returncode == status, done.out + done.err
    assert "Traceback" not in done.err
    return done


def cli(*arguments, **options):
    return run("railml-i18n", *arguments, **options)


def git(*arguments, **options):
    return run("git", "-c", "user.name=test", "-c", "user.email=test@example.org", *arguments, **options)


def check_with_gettext():
    """A second opinion, for tests that have assertions of their own. Windows seldom has it, and goes on without."""
    if sys.platform != "win32" or shutil.which("msgfmt"):
        run("msgfmt", "--check", "-o", "x.mo", "locales/fr.po")


def railml(body, namespace="2021", language="de"):
    stated = f' xml:lang="{language}"' if language else ""
    return (
        f'<railml xmlns="https://www.railml.org/schemas/{namespace}">\n'
        f'  <infrastructure id="inf"{stated}>\n    {body}\n  </infrastructure>\n</railml>\n'
    ).encode()


def notices(**texts):
    return railml(
        "\n    ".join(f'<annotation id="{key}"><text>{text}</text></annotation>' for key, text in texts.items())
    )


def stations(*rows):
    """Each row is an id, a name, and perhaps a code."""
    tags = (f'<ocp id="{row[0]}" name="{row[1]}"' + (f' code="{row[2]}"/>' if row[2:] else "/>") for row in rows)
    return railml("\n    ".join(tags))


def catalog(language="fr", folder="locales"):
    return polib.pofile(f"{folder}/{language}.po", wrapwidth=0)


def entries(language="fr", folder="locales"):
    return {entry.msgctxt: entry for entry in catalog(language, folder) if not entry.obsolete}


def translations(language="fr", folder="locales"):
    """By key, with a question mark before a fuzzy one."""
    return {key: "?" * entry.fuzzy + entry.msgstr for key, entry in entries(language, folder).items()}


def translate(texts, language="fr", folder="locales", comments=None):
    """Set translations by key, or by a function of the entry. A leading question mark makes one fuzzy."""
    po = catalog(language, folder)
    for entry in po:
        text = None if entry.obsolete else texts(entry) if callable(texts) else texts.get(entry.msgctxt)
        if text is not None:
            entry.fuzzy, entry.msgstr = text.startswith("?"), text.removeprefix("?")
            entry.previous_msgid = entry.previous_msgctxt = None
        if not entry.obsolete and entry.msgctxt in (comments or {}):
            entry.tcomment = comments[entry.msgctxt]
    po.save()


def prepared(document, texts, language="fr", **options):
    railml_i18n.extract(document, languages=[language], **options)
    translate(texts, language)
    return document


def merged(document, texts, language="fr"):
    return railml_i18n.merge(prepared(document, texts, language)).data


def snapshot(folder="."):
    return {path: path.read_bytes() for path in Path(folder).rglob("*") if path.is_file()}


def codes(diagnostics):
    """Without the note that every check gives on a Python for which the language detector has no wheel."""
    return [diagnostic.code for diagnostic in diagnostics if diagnostic.code != "no-detector"]


def refusal(function, *arguments, **options):
    """The diagnostic of the error that a call must raise, having changed no file."""
    before = snapshot()
    with pytest.raises(railml_i18n.RailmlI18nError) as raised:
        function(*arguments, **options)
    assert snapshot() == before
    return raised.value.diagnostic


def displayed(document, language="fr", **options):
    """The texts that a merge gives a display in this language, in the document's order."""
    root = ET.fromstring(railml_i18n.merge(document, **options).data)
    tagged = (element for element in root.iter() if element.get(f"{{{XML}}}lang") == language)
    return [element.get("name") or element.text for element in tagged]
