"""Consoles, pipes, editors and file systems as users have them."""

import errno
import os
import subprocess
import sys
from pathlib import Path

import pytest

from sistema_bridge.cli import assessing

from ..support.places import edit

COMMAND = [sys.executable, "-m", "sistema_bridge"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-be", "cp1252"])
def test_a_project_file_saved_by_notepad_in_a_folder_with_umlauts(example, run, encoding):
    text = example.read_text(encoding="utf-8").replace("Guard door", "Schutztür").replace("\n", "\r\n")
    example.write_bytes(("\ufeff" * (encoding == "utf-16-be") + text).encode(encoding))
    folder = example.parent.rename(example.parent.with_name("Prüfstand 3 (neu) #1 100%"))
    ran = run("check", folder / example.name, "--format", "json", "--db", folder / "Bauteile ä.db")
    assert (ran.status, ran.json["functions"][0]["name"]) == (0, "Schutztür")
    assert run("db", "import", folder / "parts.csv", "--db", folder / "Bauteile ä.db").status == 0
    assert "EX-CT-9" in run("db", "search", "ex ct 9", "--db", folder / "Bauteile ä.db").out


@pytest.mark.parametrize("command", ["check", "explain"])
def test_a_windows_1252_console(example, command):
    edit(example, "Guard door", "Tür 安全")
    environment = os.environ | {"PYTHONIOENCODING": "cp1252"}
    ran = subprocess.run([*COMMAND, command, example], capture_output=True, env=environment)
    assert (ran.returncode, ran.stderr) == (0, b"")
    assert "Tür" in ran.stdout.decode("cp1252")


def test_a_closed_pipe_keeps_the_verdict(example):
    reading, writing = os.pipe()
    os.close(reading)
    ran = subprocess.run(
        [*COMMAND, "check", example.with_name("guard-door.qet")], stdout=writing, stderr=subprocess.PIPE
    )
    os.close(writing)
    assert (ran.returncode, ran.stderr) == (3, b"")


@pytest.mark.parametrize("no_color", ["", "1"])
def test_a_terminal_gets_colour_unless_no_color_is_set(example, run, monkeypatch, no_color):
    monkeypatch.setenv("NO_COLOR", no_color)
    monkeypatch.setattr(sys.stdout, "isatty", lambda: True)
    assert ("\x1b[" in run("check", example).out) == (not no_color)


def failing(error):
    def fail(*_, **__):
        raise error

    return fail


@pytest.mark.parametrize(
    ("owner", "step", "error", "status", "words"),
    [
        (os, "fsync", KeyboardInterrupt(), 130, "Interrupted"),
        (os, "fsync", OSError(errno.ENOSPC, "No space left on device"), 2, "No space left"),
        (Path, "replace", PermissionError(), 2, "open in another program"),
        (Path, "mkdir", PermissionError(), 2, "read-only"),
    ],
)
@pytest.mark.parametrize("command", ["annotate out.qet", "report out.html", "export out.ssm"])
def test_a_write_that_fails_leaves_the_old_file(
    example, run, monkeypatch, command, owner, step, error, status, words
):
    command, name = command.split()
    output = example.with_name(name)
    output.write_bytes(b"old")
    before = set(example.parent.iterdir())
    monkeypatch.setattr(owner, step, failing(error))
    ran = run(command, example, "-o", output)
    assert (ran.status, output.read_bytes(), set(example.parent.iterdir())) == (status, b"old", before)
    assert words in ran.err


def test_a_feed_that_excel_has_locked(example, run, monkeypatch):
    opening = Path.open
    locked = failing(PermissionError(errno.EACCES, "Permission denied"))
    monkeypatch.setattr(
        Path, "open", lambda path, *a, **k: (locked if path.name == "parts.csv" else opening)(path, *a, **k)
    )
    ran = run("check", example)
    assert (ran.status, ran.err.count("\n")) == (2, 1)
    assert "parts.csv" in ran.err
    assert "another program" in ran.err


def test_a_fault_of_our_own_does_not_read_as_a_verdict(example, run, monkeypatch):
    monkeypatch.delenv("SISTEMA_BRIDGE_DEBUG")
    monkeypatch.setattr(assessing.check, "callback", failing(KeyError("K9")))
    ran = run("check", example)
    assert (ran.status, ran.out) == (2, "")
    assert "fault in sistema-bridge" in ran.err
