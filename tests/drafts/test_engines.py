"""The engines: a real Apertium, and the official clients against servers on loopback."""

import json
import os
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
    entries,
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
        engine == "openai",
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
        ("deepl", 404, {"message": f"bad {KEY}"}, "was an error"),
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
        ("print('one'); print('two'); print('three')", "1 line with 3"),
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
    assert (codes(suggest().diagnostics), "go to" in cli("suggest").err) == (["no-drafts"], False)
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
        assert b"drafts are kept" in running.communicate()[1]
    assert (running.returncode, translations()) == (130, {"a/name": "?Un", "b/name": ""})


def test_a_known_sentence_keeps_its_approved_wording(server):
    prepared(notices(a="Vielen Dank.", b="Ruhezone. Vielen Dank."), {"a/text": "Merci."})
    with_engine(server, "deepl")
    assert (server.requests[0][1]["text"], translations()["b/text"]) == (
        ['Ruhezone. <x id="1"/>'],
        "?Zone calme. Merci.",
    )


def last_sent(server):
    return json.dumps(server.requests[-1][1], ensure_ascii=False)


@ENGINES
def test_a_refused_text_costs_only_itself(server, engine):
    prepared(notices(a="Unfall", b="Ruhezone", c="Gleis A"), {})
    refused = {"message": f"no {KEY}", "error": {"code": "content_filter"}}
    server.reply = lambda _: (400, refused) if "Unfall" in last_sent(server) else None
    result = with_engine(server, engine)
    assert (result.ok, list(translations().values())) == (True, ["", "?Zone calme", "?voie A"])
    assert [diagnostic.key for diagnostic in result.diagnostics if diagnostic.code == "dropped"] == ["a/text"]
    assert KEY not in repr(result)


@pytest.mark.parametrize("message", ["Value for 'target_lang' not supported.", "No."])
def test_a_refused_language_costs_only_itself_and_none_of_the_limit(server, message):
    extract(notices(**{f"a{n}": f"Ruhezone {n}" for n in range(10, 40)}), languages=["rm", "sv"])
    server.reply = lambda _: (400, {"message": message}) if '"RM"' in last_sent(server) else None
    result = with_engine(server, "deepl", max_characters=330)
    assert (result.ok, [counts.engine for counts in result.languages], result.characters) == (False, [0, 30], 330)
    assert "does not translate from de into rm" in result.diagnostics[-1].message
    assert len(server.requests) < 30


def test_a_text_on_which_a_program_fails_costs_only_itself():
    prepared(notices(a="Eins", b="Zwei", c="Drei"), {})
    command = program("assert 'Zwei' not in lines\nfor line in lines: print(line.upper())")
    assert not suggest(engine="command", command=command).ok
    assert list(translations().values()) == ["?EINS", "", "?DREI"]


@pytest.mark.parametrize(
    ("language", "target"),
    [
        ("es-MX", "ES-419"),
        ("es-ES", "ES"),
        ("en", "EN-GB"),
        ("pt-BR", "PT-BR"),
        ("fr-CH", "FR"),
        ("fr-CA", "FR-CA"),
        ("de-CH", "DE-CH"),
        ("fil", "TL"),
    ],
)
def test_deepl_gets_the_regions_that_it_has(server, language, target):
    extract(notices(a="Ruhezone"), languages=[language])
    with_engine(server, "deepl")
    assert server.requests[0][1]["target_lang"] == target


@pytest.mark.parametrize(
    ("answer", "expected"),
    [
        ("<think>The user wants\nFrench.</think>\n\nChanger à {1}", "?Changer à Sion"),
        ("```text\nChanger à {1}\n```", "?Changer à Sion"),
        ('Here is the French translation:\n\n"Changer à {1}"', "?Changer à Sion"),
        ("**Translation:** « Changer à ｛１｝ »", "?Changer à Sion"),
        ("«Changer» à «{1}»", "?«Changer» à «Sion»"),
        ("&quot;Changer &agrave; l&#39;arr&amp;ecirc;t {1}&quot;", "?Changer à l'arrêt Sion"),
        ("Changer à {1} &amp; attendre", "?Changer à Sion & attendre"),
        ("Changer &unknown; {1}", ""),
        ("Changer à &lt;b&gt;{1}&lt;/b&gt;", ""),
        ("<think>Changer à {1}", ""),
        ("Changer à **{1}**", ""),
    ],
)
def test_what_a_chat_model_wraps_its_answer_in_is_taken_off(server, answer, expected):
    prepared(railml('<ocp id="s" name="Sitten"/><train id="a" name="Umsteigen in Sitten"/>'), {"s/name": "Sion"})
    server.reply = lambda _: (200, {"choices": [{"finish_reason": "stop", "message": {"content": answer}}]})
    with_engine(server, "openai")
    assert translations()["a/name"] == expected


def test_speech_markup_stays_here_with_its_attributes(server):
    prepared(notices(a='Gleis &lt;say-as interpret-as="characters">A&lt;/say-as>'), {})
    with_engine(server, "deepl")
    assert "say-as" not in last_sent(server)
    assert translations() == {"a/text": '?voie <say-as interpret-as="characters">A</say-as>'}


@pytest.mark.parametrize(
    ("edit", "expected"), [("Sion", "Sion"), ("Sion CFF 2", "Sion CFF 2"), ("?Sion CFF", "Sitten")]
)
def test_a_machine_draft_is_made_again_when_its_station_changes(server, timetable, edit, expected):
    translate({"s/name": "Sion CFF"})
    with_engine(server, "deepl")
    translate({"s/name": edit})
    assert with_engine(server, "deepl").languages[0].engine == 1
    assert translations()["a/text"] == f"?Changer à {expected} & voie {{nr}}"


def test_a_similar_text_comes_after_the_engine_and_gives_way_to_it():
    prepared(notices(a="Der Schlafwagen fehlt", b="Der Speisewagen fehlt"), {"a/text": "Pas de lits"})
    suggest(engine="command", command=program("print()"))
    assert (translations()["b/text"], entries()["b/text"].previous_msgid) == ("?Pas de lits", "Der Schlafwagen fehlt")
    suggest(engine="command", command=program("print('Pas de restaurant')"))
    assert translations()["b/text"] == "?Pas de restaurant"


def test_the_limit_is_for_the_whole_run_and_dropped_answers_go_last():
    command = json.dumps(program("for line in lines: print('' if line == 'Tunnel' else line.upper())"))
    configuration = f'engine = "command"\ncommand = {command}\nmax-characters = 7\n'
    for name, text in {"one": "Tunnel", "two": "Wagen"}.items():
        extract(notices(a=text), name, languages=["fr"])
        configuration += f'[[documents]]\ndocument = "{name}.xml"\ndirectory = "{name}"\n'
    Path("railml-i18n.toml").write_text(configuration)
    assert ", as railml-i18n.toml says; 5 more wait" in cli("suggest").err
    assert translations("fr", "two") == {"a/text": ""}
    cli("suggest")
    assert translations("fr", "two") == {"a/text": "?WAGEN"}


@pytest.mark.parametrize(
    ("url", "count"), [("http://engine.invalid", 1), ("https://engine.invalid", 0), ("http://[::1]:9", 0)]
)
def test_a_key_that_would_go_unencrypted_is_a_warning(timetable, monkeypatch, url, count):
    monkeypatch.setenv("DEEPL_AUTH_KEY", KEY)
    assert codes(suggest(engine="deepl", engine_url=url, dry_run=True).diagnostics).count("plain-http") == count


def configure_a_command_above():
    Path("railml-i18n.toml").write_text(f'engine = "command"\ncommand = {json.dumps(program("print(1)"))}\n')
    extract(notices(a="Eins"), languages=["fr"])
    Path("below").mkdir()


def test_ones_own_configuration_above_the_working_folder_chooses_the_engine():
    configure_a_command_above()
    assert "railml-i18n.toml says" in cli("suggest", "--dry-run", cwd="below").err


@pytest.mark.skipif(not hasattr(os, "geteuid") or os.geteuid() != 0, reason="only root can give a file away")
def test_another_users_configuration_chooses_no_command_unless_it_is_named():
    configure_a_command_above()
    os.chown("railml-i18n.toml", 65534, 65534)
    assert "--config ../railml-i18n.toml" in cli("suggest", cwd="below", status=2).err
    assert "go to" not in cli("suggest", "--engine", "none", cwd="below").err
    assert "would go to" in cli("suggest", "--dry-run", "--config", "../railml-i18n.toml", cwd="below").err


def test_the_hosts_settings_of_the_deepl_client_stay(server, monkeypatch):
    from deepl import http_client

    monkeypatch.setattr(http_client, "min_connection_timeout", 7)
    monkeypatch.setattr(http_client, "max_network_retries", 9)
    extract(notices(a="Ruhezone"), languages=["fr"])
    with_engine(server, "deepl")
    assert (len(server.requests), http_client.min_connection_timeout, http_client.max_network_retries) == (1, 7, 9)
