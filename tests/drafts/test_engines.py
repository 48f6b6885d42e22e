"""The engines: a real Apertium, and the official clients against servers on loopback."""

import json
import shlex
import signal
import subprocess
import sys
import threading
import time
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pytest

from railml_i18n import extract, suggest

from ..support import (
    ENVIRONMENT,
    cli,
    codes,
    is_under_wine,
    notices,
    posix,
    prepared,
    railml,
    refusal,
    snapshot,
    tool,
    translate,
    translations,
)

KEY = "secret-0123456789"
ANSWERS = {"Umsteigen in": "Changer à", "Gleis": "voie", "Ruhezone": "Zone calme"}


def french(text):
    for word, translation in ANSWERS.items():
        text = text.replace(word, translation)
    return text


@pytest.fixture
def server(monkeypatch):
    """`reply` may be set to a function of the request's number that gives a status and a body, or None."""

    class Handler(BaseHTTPRequestHandler):
        def do_POST(self):
            request = json.loads(self.rfile.read(int(self.headers["Content-Length"])))
            made.requests.append((self.headers["Authorization"], request))
            if "messages" in request:
                text = french(json.loads(request["messages"][1]["content"])["text"])
                body = {"choices": [{"finish_reason": "stop", "message": {"role": "assistant", "content": text}}]}
            else:
                body = {"translations": [{"text": french(text), "billed_characters": 1} for text in request["text"]]}
            status, body = made.reply(len(made.requests)) or (200, body)
            data = body if isinstance(body, bytes) else json.dumps(body).encode()
            self.send_response(status)
            for name, value in (
                ("Content-Type", "application/json"),
                ("Content-Length", len(data)),
                ("retry-after-ms", 1),
            ):
                self.send_header(name, str(value))
            self.end_headers()
            self.wfile.write(data)

        def log_message(self, *_):
            pass

    made = ThreadingHTTPServer(("127.0.0.1", 0), Handler)
    made.requests, made.reply = [], lambda number: None
    made.handle_error = lambda *_: None
    made.url = f"http://127.0.0.1:{made.server_port}"
    for name, value in {
        "DEEPL_AUTH_KEY": KEY,
        "OPENAI_API_KEY": KEY,
        "NO_PROXY": "127.0.0.1",
        "no_proxy": "127.0.0.1",
    }.items():
        monkeypatch.setenv(name, value)
    threading.Thread(target=made.serve_forever, args=(0.01,), daemon=True).start()
    yield made
    made.shutdown()
    made.server_close()


@pytest.fixture
def timetable():
    body = """<ocp id="s" name="Sitten"/><ocp id="b" name="Brig"/>
    <annotation id="a"><text>Umsteigen in Sitten &amp; Gleis {nr}</text></annotation>
    <annotation id="c"><text>Umsteigen in Brig &amp; Gleis {nr}</text></annotation><line id="z" name="Ruhezone"/>"""
    prepared(railml(body), {"s/name": "Sion"})


def needs_client(engine):
    if engine == "openai" and is_under_wine():
        pytest.skip("the client of openai needs bcryptprimitives.dll, which Wine 8 lacks")


def with_engine(server, engine, **options):
    needs_client(engine)
    return suggest(engine=engine, engine_url=server.url, model="m", **options)


ENGINES = pytest.mark.parametrize("engine", ["deepl", "openai"])


@ENGINES
def test_stations_stay_here_and_come_back_approved(server, timetable, engine):
    said = []
    options = {"glossary": {"fr": {"Gleis": "voie", "Bus": "car"}}, "max_length": {"annotation": 40}}
    assert (with_engine(server, engine, dry_run=True).characters, server.requests) == (36, [])
    result = with_engine(
        server, engine, announce=lambda note: said.append((note.message, len(server.requests))), **options
    )
    assert said == [(f"36 characters in 2 texts will go to {server.url}", 0)]
    assert list(translations().values()) == [
        "Sion",
        "",
        "?Changer à Sion & voie {nr}",
        "?Changer à Brig & voie {nr}",
        "?Zone calme",
    ]
    sent = json.dumps(server.requests[0][1])
    assert [word in sent for word in ("Sitten", "Brig", "voie", "car", "40", "notice")] == [
        False,
        False,
        True,
        False,
        True,
        True,
    ]
    assert KEY in server.requests[0][0]
    assert (result.ok, with_engine(server, engine).characters, len(server.requests)) == (True, 0, 2)


@pytest.mark.parametrize(
    ("engine", "status", "body", "words"),
    [
        ("deepl", 456, {"message": "Quota"}, "quota is spent"),
        ("deepl", 403, {"message": KEY}, "DEEPL_AUTH_KEY was refused"),
        ("deepl", 400, {"message": f"bad {KEY}"}, "was an error"),
        ("deepl", 200, {"translations": []}, "1 text with 0"),
        ("deepl", 200, {"translations": [{}]}, "could not be read"),
        ("openai", 429, {"error": {"code": "insufficient_quota"}}, "quota is spent"),
        ("openai", 401, {"error": {"message": KEY}}, "OPENAI_API_KEY was refused"),
        ("openai", 404, {"error": {"message": f"no model for {KEY}"}}, "no model"),
        ("openai", 200, b"<html>", "could not be read"),
    ],
)
def test_a_failure_keeps_the_drafts_and_the_next_run_goes_on(server, timetable, engine, status, body, words):
    server.reply = lambda number: (status, body) if number > 1 else None
    result = with_engine(server, engine)
    assert (result.ok, result.languages[0].engine, result.characters) == (False, 2, 28)
    assert words in result.diagnostics[-1].message
    assert KEY not in repr(result) + repr(snapshot())
    server.reply = lambda number: None
    assert with_engine(server, engine).characters == len("Ruhezone")
    assert translations()["z/name"] == "?Zone calme"


def test_a_server_that_is_too_slow(server, timetable):
    server.reply = lambda number: time.sleep(0.5)
    assert "no answer within" in with_engine(server, "openai", timeout=0.05).diagnostics[-1].message


@pytest.mark.parametrize(
    "choice",
    [
        {"finish_reason": "length", "message": {"content": "Changer à {1} {2}"}},
        {"finish_reason": "stop", "message": {"content": None, "refusal": "No."}},
        {"finish_reason": "stop", "message": {"content": "Changer à {1}"}},
        {"finish_reason": "stop", "message": {"content": '{"text": "Changer à {1} {2}"}'}},
        {"finish_reason": "stop", "message": {"content": "I'm sorry, not {1} {2}"}},
        {"finish_reason": "stop", "message": {"content": "Sure!\nChanger à {1} {2}"}},
        {"finish_reason": "stop", "message": {"content": "Changer Ã  {1} {2} arrÃªt"}},
    ],
)
def test_a_bad_answer_is_dropped_and_the_run_goes_on(server, timetable, choice):
    server.reply = lambda number: (200, {"choices": [choice]}) if number == 1 else None
    result = with_engine(server, "openai")
    assert (result.ok, result.languages[0].dropped, result.languages[0].engine) == (True, 2, 1)


def test_a_limit_on_characters(server, timetable):
    assert "8 more wait" in with_engine(server, "deepl", max_characters=30).diagnostics[-1].message
    assert (len(server.requests), translations()["z/name"]) == (1, "")


def test_people_may_work_while_the_engine_does(server, timetable):
    def meanwhile(number):
        if number == 1:
            translate({"a/text": "Mon texte {nr}"})
            cli("accept", "length", "a/text", "-l", "fr", timeout=30)

    server.reply = meanwhile
    with_engine(server, "openai")
    assert [translations()[key] for key in ("a/text", "c/text")] == ["Mon texte {nr}", "?Changer à Brig & voie {nr}"]


@ENGINES
def test_without_a_key_nothing_is_tried(timetable, engine, monkeypatch):
    needs_client(engine)
    for name in ("DEEPL_AUTH_KEY", "OPENAI_API_KEY", "OPENAI_BASE_URL"):
        monkeypatch.delenv(name, raising=False)
    assert "_KEY" in refusal(suggest, engine=engine, model="m").message


def test_apertium_leaves_reading_and_bath_alone():
    tool("apertium")
    body = '<ocp id="r" name="Reading"/><ocp id="b" name="Bath"/><annotation id="a"><text>Change at Bath for the train to Reading.\nThank you.</text></annotation>'
    extract(railml(body, language="en"), languages=["es"])
    assert suggest(engine="command", command="apertium -u eng-spa").ok
    assert translations("es") == {
        "r/name": "",
        "b/name": "",
        "a/text": "?Cambio en Bath para el tren a Reading.\nGracias.",
    }


def program(code):
    Path("engine.py").write_text(f"import sys, time, pathlib\nlines = sys.stdin.read().splitlines()\n{code}")
    return shlex.join([sys.executable, "engine.py", "{language}; echo"])


@pytest.mark.parametrize(
    ("code", "words"),
    [
        ("print('one')", "2 lines with 1"),
        ("sys.exit('no licence')", "no licence"),
        ("sys.stdout.buffer.write(b'\\xff\\n\\xff\\n')", "not UTF-8"),
        ("time.sleep(9)", "no answer within 1 seconds"),
    ],
)
def test_a_program_that_fails(code, words):
    prepared(notices(a="Eins", b="Zwei"), {})
    assert words in cli("suggest", "--engine", "command", "--command", program(code), "--timeout", 1, status=1).err
    assert set(translations().values()) == {""}


def test_only_a_named_engine_is_used_and_no_shell():
    prepared(notices(a="Eins"), {})
    Path("railml-i18n.toml").write_text(f"command = {json.dumps(program('print(sys.argv[1])'))}\n")
    assert (codes(suggest().diagnostics), "go to" in cli("suggest").err) == ([], False)
    cli("suggest", "--engine", "command")
    assert translations() == {"a/text": "?fr; echo"}


@posix
def test_ctrl_c_keeps_the_drafts():
    prepared(railml('<line id="a" name="Eins"/><train id="b" name="Zwei"/>'), {})
    command = program("if lines == ['Zwei']: pathlib.Path('waiting').touch(); time.sleep(30)\nprint('Un')")
    arguments = [tool("railml-i18n"), "suggest", "--engine", "command", "--command", command]
    with subprocess.Popen(
        arguments,
        stderr=subprocess.PIPE,
        env=ENVIRONMENT,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as running:
        while not Path("waiting").exists() and running.poll() is None:
            time.sleep(0.05)
        running.send_signal(signal.SIGINT)
        assert b"drafts so far are kept" in running.communicate()[1]
    assert (running.returncode, translations()) == (130, {"a/name": "?Un", "b/name": ""})


def test_a_known_sentence_keeps_its_approved_wording(server):
    prepared(notices(a="Vielen Dank.", b="Ruhezone. Vielen Dank."), {"a/text": "Merci."})
    with_engine(server, "deepl")
    assert (server.requests[0][1]["text"], translations()["b/text"]) == (
        ['Ruhezone. <x id="1"/>'],
        "?Zone calme. Merci.",
    )
