"""Times an answer in the workbench against a cold `check` of the same project, in turn.

python benchmarks/workbench.py match.pdf

An answer is timed from sending its form until the next screen, with its circuit, has arrived.
"""

import json
import os
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
import urllib.request
from collections.abc import Mapping
from pathlib import Path
from urllib.parse import urlencode

import click
import lxml.html

GOAL = 1 / 3
TOOL = (sys.executable, "-m", "sistema_bridge")
# The workbench is on this computer, whatever proxy is set.
_open = urllib.request.build_opener(urllib.request.ProxyHandler({})).open


def at(address: str, path: str) -> str:
    return address.replace("/?", f"{path}?")


def answer_seconds(address: str, topic: str, entries: Mapping[str, object], screen: str) -> float:
    with _open(at(address, "/revision")) as reply:
        revision = json.load(reply)["revision"]
    form = urlencode({"revision": revision, "address": json.dumps([topic]), "back": screen, **entries})
    start = time.perf_counter()
    with _open(at(address, "/answer"), form.encode()) as reply:
        content = reply.read()
    seconds = time.perf_counter() - start
    if not lxml.html.fromstring(content).xpath("//*[@class='notice done']"):
        raise click.ClickException(f"the answer was not saved: {dict(entries)}")
    return seconds


def check_seconds(project: Path) -> float:
    start = time.perf_counter()
    if subprocess.run([*TOOL, "check", project], stdout=subprocess.DEVNULL).returncode not in (0, 1, 3):
        raise click.ClickException("check could not assess the project.")
    return time.perf_counter() - start


def wire_middles(address: str) -> list[str]:
    """Points on the wires of the page that the workbench opens first; none unless the input is a PDF."""
    with _open(at(address, "/pages")) as reply:
        page = lxml.html.fromstring(reply.read())
    points = []
    for sheet in page.iterfind(".//svg[@data-page]"):
        for line in sheet.iter("line"):
            x, y = ((float(line.attrib[f"{axis}1"]) + float(line.attrib[f"{axis}2"])) / 2 for axis in "xy")
            points.append(f"{sheet.get('data-page')}@{x:.1f},{y:.1f}")
    return points


@click.command()
@click.argument("schematic", type=click.Path(exists=True, dir_okay=False, path_type=Path))
@click.option("--rounds", default=9, show_default=True)
def main(schematic: Path, rounds: int) -> None:
    """Exits with 1 if the goal is missed."""
    pairs: dict[str, list[tuple[float, float]]] = {}
    with tempfile.TemporaryDirectory() as folder:
        os.environ["SISTEMA_BRIDGE_DB"] = str(Path(folder) / "components.db")
        source = Path(shutil.copy(schematic, folder))
        project, command = source.with_suffix(".safety.toml"), [*TOOL, "open", str(source), "--no-browser"]
        with subprocess.Popen(
            command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL, text=True
        ) as server:
            try:
                assert server.stdout
                address = server.stdout.readline().strip()
                _open(at(address, "/questions")).close()
                points = wire_middles(address)
                for number in range(rounds):
                    seconds = answer_seconds(
                        address, "usage", {"amount": 900 + number, "unit": "nop"}, "/questions"
                    )
                    pairs.setdefault("the usage", []).append((seconds, check_seconds(project)))
                for point in points[:rounds]:
                    seconds = answer_seconds(address, "join", {"first": point, "second": point}, "/pages")
                    pairs.setdefault("a mend of the reading", []).append((seconds, check_seconds(project)))
            finally:
                server.terminate()
    click.echo("| Answer | Its result | Cold `check` | Ratio | Goal |\n|---|---|---|---|---|")
    ratios = {name: statistics.median(a / b for a, b in own) for name, own in pairs.items()}
    for name, own in pairs.items():
        answer, check = map(statistics.median, zip(*own, strict=True))
        click.echo(f"| {name} | {answer:.2f} s | {check:.2f} s | {ratios[name]:.2f} | {GOAL:.2f} |")
    sys.exit(max(ratios.values()) > GOAL)


if __name__ == "__main__":
    main()
