import json
import shutil
import sys
from dataclasses import dataclass

import pytest
from hypothesis import settings

from sistema_bridge import cli

from .support.places import EXAMPLE, ROOT

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture(autouse=True)
def database(tmp_path, monkeypatch):
    """No test touches the user's own database."""
    path = tmp_path / "store" / "components.db"
    monkeypatch.setenv("SISTEMA_BRIDGE_DB", str(path))
    monkeypatch.setenv("SISTEMA_BRIDGE_DEBUG", "1")
    monkeypatch.setenv("SISTEMA_BRIDGE_CSV", "csv")  # whatever the machine's region
    return path


@pytest.fixture
def example(tmp_path):
    """The project file of a copy of the guard-door example."""
    return shutil.copytree(EXAMPLE.parent, tmp_path / "example") / EXAMPLE.name


@pytest.fixture
def saved_files(tmp_path, monkeypatch):
    """A copy of the files that the first release saved, with their database in use."""
    folder = shutil.copytree(ROOT / "tests" / "fixtures" / "format-1", tmp_path / "format-1")
    monkeypatch.setenv("SISTEMA_BRIDGE_DB", str(folder / "components.db"))
    return folder


@dataclass
class Ran:
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def run(monkeypatch, capsys):
    def command(*arguments):
        monkeypatch.setattr(sys, "argv", ["sistema-bridge", *map(str, arguments)])
        with pytest.raises(SystemExit) as stopped:
            cli.main()
        return Ran(stopped.value.code, *capsys.readouterr())

    return command
