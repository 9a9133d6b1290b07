"""The project's own virtual environment, made on first use with nothing but Python."""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
FOLDER = ROOT / ".venv"
PYTHON = FOLDER / ("Scripts/python.exe" if os.name == "nt" else "bin/python")


def make_paths_relative(environment: Path, root: Path) -> None:
    """Make the editable install name the project's folder as `../../..`, which any code page can read.

    The path is written as UTF-8, but Python before 3.13 reads it in Windows' code page. With an umlaut in it
    the project is not found, and with some other letters Python does not start.
    """
    for file in environment.glob("**/site-packages/*sistema_bridge.pth"):
        file.write_text(os.path.relpath(root, file.parent) + "\n", encoding="ascii")


def prepare(*extras: str) -> None:
    """Install the project with these extras, unless that was done for this pyproject.toml."""
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("sistema-bridge needs Python 3.11 or newer.")
    if not PYTHON.exists():
        print(f"Making {FOLDER} ...", flush=True)
        venv.create(FOLDER, with_pip=True)
    digest = hashlib.sha256((ROOT / "pyproject.toml").read_bytes()).hexdigest()
    stamp = FOLDER / f"installed-{'-'.join(extras)}"
    if not stamp.exists() or stamp.read_text() != digest:
        print("Installing sistema-bridge and its libraries ...", flush=True)
        target = f".[{','.join(extras)}]" if extras else "."
        if status := run("pip", "install", "--quiet", "--disable-pip-version-check", "--editable", target):
            sys.exit(status)
        make_paths_relative(FOLDER, ROOT)
        stamp.write_text(digest)


def run(module: str, *arguments: str) -> int:
    return subprocess.call([PYTHON, "-m", module, *arguments], cwd=ROOT)


if __name__ == "__main__":
    prepare(*sys.argv[1:])
