"""What only Windows does, brought about on any system. `.ci/wine` tries the same on Windows' own Python."""

import os
import runpy
import site
import sys
from types import SimpleNamespace

import click.core

from ..support.places import ROOT


def test_an_argument_is_no_pattern(example, run, monkeypatch):
    monkeypatch.setattr(click.core, "os", SimpleNamespace(**vars(os) | {"name": "nt"}))
    monkeypatch.chdir(example.parent)
    (other := example.with_name("report1.html")).write_text("mine")
    assert run("report", example, "-o", "report[1].html").status == 0
    assert (other.read_bytes(), example.with_name("report[1].html").exists()) == (b"mine", True)


def test_the_editable_install_finds_a_folder_with_an_umlaut_in_any_code_page(tmp_path, monkeypatch):
    root = tmp_path / "Prüfung Łódź"
    (packages := root / ".venv" / "Lib" / "site-packages").mkdir(parents=True)
    (paths := packages / "_editable_impl_sistema_bridge.pth").write_text(str(root), encoding="utf-8")
    runpy.run_path(str(ROOT / "scripts" / "environment.py"))["make_paths_relative"](root / ".venv", root)
    monkeypatch.setattr(sys, "path", list(sys.path))
    site.addsitedir(str(packages))
    assert (paths.read_bytes().isascii(), sys.path[-1]) == (True, str(root))


def test_db_import_expands_a_wildcard(example, run):
    result = run("db", "import", example.parent / "par*.csv", "--dry-run")
    assert (result.status, "parts" in result.out) == (0, True)
