"""The real server: where it listens, and what it refuses."""

import http.client
import json
import re
import shutil
import socket
import subprocess
import sys
import threading
import webbrowser
from urllib.parse import urlencode, urlsplit

import pytest

from sistema_bridge.workbench import server
from sistema_bridge.workbench.guards import REQUEST_BYTES, UPLOAD_BYTES

from ..support.places import EXAMPLE, ROOT
from .visitor import started

FORM = {"Content-Type": "application/x-www-form-urlencoded"}


class Running:
    def __init__(self, address, project):
        self.address, self.project = address, project
        self.port, self.query = urlsplit(address).port, urlsplit(address).query

    def ask(self, path, body=None, **headers):
        connection = http.client.HTTPConnection("127.0.0.1", self.port, timeout=60)
        try:
            connection.request("GET" if body is None else "POST", path, body, headers)
            reply = connection.getresponse()
            return reply.status, reply.read().decode(), reply.headers
        finally:
            connection.close()

    def answer(self, query, name="Changed", **headers):
        revision = json.loads(self.ask(f"/revision?{self.query}")[1])["revision"]
        body = urlencode(
            {"revision": revision, "address": '["settings"]', "name": name, "back": "//elsewhere.invalid/x"}
        )
        return self.ask(f"/answer?{query}", body, **FORM, **headers)

    def upload(self, name, content):
        head = f'--cut\r\nContent-Disposition: form-data; name="file"; filename="{name}"\r\n\r\n'
        kind = {"Content-Type": "multipart/form-data; boundary=cut"}
        return self.ask(f"/import?{self.query}", head.encode() + content + b"\r\n--cut--\r\n", **kind)


@pytest.fixture(scope="module")
def running(tmp_path_factory):
    folder = tmp_path_factory.mktemp("server")
    (folder / "beside.txt").write_text("not the project's")
    project = shutil.copytree(EXAMPLE.parent, folder / "example") / EXAMPLE.name
    with started(project, "--db", folder / "parts.db") as address:
        yield Running(address, project)


def test_the_first_line_is_the_address_with_a_token_that_is_new_each_time(running, example):
    assert re.fullmatch(r"http://127\.0\.0\.1:\d+/\?token=[\w-]{32}", running.address)
    status, page, headers = running.ask(f"/?{running.query}", **{"Accept-Language": "de-AT,en;q=0.5"})
    assert (status, "ERFÜLLT" in page, "Set-Cookie" in headers) == (200, True, False)
    assert "default-src 'none'" in headers["Content-Security-Policy"]
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    with started(example, "--port", str(port)) as second:
        assert (urlsplit(second).port, urlsplit(second).query != running.query) == (port, True)


def test_it_listens_on_this_computer_alone():
    with server._listening(0) as listener:
        assert listener.getsockname()[0] == "127.0.0.1"


@pytest.mark.parametrize("query", ["", "token=", "token=wrong", "token=%C3%A4"])
def test_a_request_without_the_token_is_refused(running, query):
    before = running.project.read_bytes()
    paths = ("/", "/revision", "/static/workbench.js", "/download/sistema", "/nothing")
    replies = [running.answer(query), *(running.ask(f"{path}?{query}") for path in paths)]
    assert {(status, running.query[6:] in text) for status, text, _ in replies} == {(403, False)}
    assert running.project.read_bytes() == before


@pytest.mark.parametrize(
    ("header", "value"),
    [
        ("Host", "elsewhere.invalid:{port}"),
        ("Host", "127.0.0.1.elsewhere.invalid:{port}"),
        ("Origin", "http://elsewhere.invalid"),
        ("Origin", "http://127.0.0.1:{port}0"),
        ("Origin", "null"),
    ],
)
def test_a_foreign_host_or_origin_is_refused(running, header, value):
    before, headers = running.project.read_bytes(), {header: value.format(port=running.port)}
    assert (
        running.ask(f"/?{running.query}", **headers)[0] == running.answer(running.query, **headers)[0] == 403
    )
    assert running.project.read_bytes() == before


def test_the_same_answer_from_its_own_page_is_taken_and_leads_to_its_own_page(running):
    status, _, headers = running.answer(running.query, "Ours", Origin=f"http://127.0.0.1:{running.port}")
    assert (status, headers["Location"]) == (303, f"/?{running.query}")
    assert 'name = "Ours"' in running.project.read_text()


@pytest.mark.parametrize(
    "path",
    [
        "/../beside.txt",
        "/static/../app.py",
        "/static/..%2fapp.py",
        "/static/..%5capp.py",
        "/download/..%2fbeside.txt",
        "/download/parts.csv",
        "/pages/1.png",
    ],
)
def test_a_path_outside_the_projects_files_is_refused(running, path):
    assert running.ask(f"{path}?{running.query}")[0] == 404


@pytest.mark.parametrize("name", ["../parts.csv", "..\\\\parts.csv", "C:parts.csv", ".."])
def test_an_upload_with_a_path_for_a_name_is_refused(running, name):
    assert running.upload(name, EXAMPLE.with_name("parts.csv").read_bytes())[0] == 400


def test_an_upload_past_the_limit_is_refused(running):
    status, text, _ = running.upload("large.csv", bytes(UPLOAD_BYTES + 1))
    assert (status, "64 MB" in text) == (413, True)
    assert (
        running.ask(f"/import?{running.query}", b"", **{"Content-Length": str(REQUEST_BYTES + 1)})[0] == 413
    )
    assert running.upload("parts.csv", EXAMPLE.with_name("parts.csv").read_bytes())[0] == 303


@pytest.mark.parametrize(
    "address", ["", "[]", '["nothing"]', '["values", ["Z9"]]', '["span", [], 7]', '["span"]']
)
def test_a_form_that_no_page_has_is_refused(running, address):
    revision = json.loads(running.ask(f"/revision?{running.query}")[1])["revision"]
    assert (
        running.ask(
            f"/answer?{running.query}", urlencode({"revision": revision, "address": address}), **FORM
        )[0]
        == 400
    )


def test_a_bad_input_or_a_port_in_use_is_one_message(running, run, example):
    (bad := example.with_name("bad.toml")).write_text("nmae = 'x'")
    for arguments, words in (
        ([example.with_name("none.qet")], "no such file"),
        ([bad], "unknown key 'nmae'"),
        ([example, "--port", running.port], "is in use"),
        ([example, "--parts", example.with_name("eplan-parts.csv")], "for a new project"),
    ):
        ran = run("open", *arguments, "--no-browser")
        assert (ran.status, ran.out, words in ran.err) == (2, "", True)


@pytest.mark.parametrize("options", [[], ["--no-browser"]])
def test_the_browser_is_opened_unless_told_otherwise(run, example, monkeypatch, options):
    class Stopped:
        def run(self):
            for thread in threading.enumerate():
                if "append" in thread.name:
                    thread.join()

    opened = []
    monkeypatch.setattr(webbrowser, "open", opened.append)
    monkeypatch.setattr(server, "create_server", lambda *_, **__: Stopped())
    printed = run("open", example, *options).out.splitlines()
    assert (len(printed), opened) == (1, [] if options else printed)


def test_the_other_commands_load_nothing_of_it():
    program = (
        "import sys, sistema_bridge.cli as c; c.cli.main(['check', sys.argv[1]], standalone_mode=False); "
        "print([m for m in sys.modules if m in ('flask', 'waitress', 'tomlkit') or 'workbench' in m])"
    )
    ran = subprocess.run(
        [sys.executable, "-c", program, EXAMPLE], capture_output=True, text=True, cwd=ROOT, check=True
    )
    assert ran.stdout.splitlines()[-1] == "[]"
