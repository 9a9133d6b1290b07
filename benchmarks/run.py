"""Times whole processes, product and baseline in turn, and prints the medians of their ratios.

python benchmarks/run.py --library Pilz_VDMA66413.xml --drawing industrial.qet --pdf match.pdf
"""

import os
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator, Sequence
from itertools import chain
from pathlib import Path
from typing import NamedTuple

import click
import workloads

Command = Sequence[str | Path]
_WALK = """import sys, pypdfium2
for page in pypdfium2.PdfDocument(sys.argv[1]):
    paths = [each.get_bounds() for each in page.get_objects(filter=[pypdfium2.raw.FPDF_PAGEOBJ_PATH])]
    text = page.get_textpage()
    letters = [text.get_charbox(index) for index in range(text.count_chars())]"""


class Job(NamedTuple):
    """`goal` is the highest ratio allowed, if there is one; `fresh` a database to delete before each run."""

    name: str
    product: Command
    baseline: Command
    goal: float | None
    fresh: Path | None = None


def tool(*arguments: str | Path) -> Command:
    return [sys.executable, "-m", "sistema_bridge", *arguments]


def parse(file: Path) -> Command:
    return [sys.executable, "-c", "import sys; from lxml import etree; etree.parse(sys.argv[1])", file]


def timed(command: Command, fresh: Path | None = None) -> tuple[float, float]:
    """Seconds, and peak memory in MB where the system tells it."""
    if fresh:
        fresh.unlink(missing_ok=True)
    start, megabytes = time.perf_counter(), 0.0
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL)
    if sys.platform == "linux":
        _, status, usage = os.wait4(process.pid, 0)
        process.returncode, megabytes = os.waitstatus_to_exitcode(status), usage.ru_maxrss / 1024
    if process.wait() not in (0, 1, 3):
        raise click.ClickException(f"exit status {process.returncode}: {command}")
    return time.perf_counter() - start, megabytes


def jobs(folder: Path, library: Path | None, drawing: Path | None) -> Iterator[Job]:
    big, new = folder / "big.db", folder / "new.db"
    small_feed, big_feed = (workloads.feed(folder / f"{n}.csv", n) for n in (10_000, 100_000))
    timed(tool("db", "import", big_feed, "--db", big))
    bare = [sys.executable, "-c", "import click, sqlite3"]
    yield Job("`--help`", tool("--help"), bare, 2.5)
    yield Job("`db show`, 100,000 parts", tool("db", "show", "0054321", "--db", big), bare, 2.5)
    for what, text in (
        ("a name", "switch t5432"),
        ("a common word", "contactor"),
        ("no hit", "no such thing"),
    ):
        yield Job(f"`db search` for {what}", tool("db", "search", text, "--db", big), bare, 2.5)
    if library:
        yield Job(
            f"`db import` of {library.name}",
            tool("db", "import", library, "--db", new),
            parse(library),
            10,
            new,
        )
    if drawing:
        yield Job(f"`check` of {drawing.name}", tool("check", drawing, "--db", big), parse(drawing), 3)
        annotate = tool("annotate", drawing, "-o", folder / "out.qet", "--db", big)
        yield Job(f"`annotate` of {drawing.name}", annotate, parse(drawing), 6)
    more, fewer = (tool("db", "import", feed, "--db", new) for feed in (big_feed, small_feed))
    yield Job("`db import`, 100,000 against 10,000 parts", more, fewer, 12, new)
    more, fewer = (tool("check", workloads.plant(folder / str(n), n), "--db", big) for n in (1000, 100))
    yield Job("`check`, 1,000 against 100 functions", more, fewer, 12)
    yield from plant_jobs(folder, folder / "empty.db")


def pdf_jobs(folder: Path, pdf: Path) -> Iterator[Job]:
    check: Command = ("check", "--db", folder / "empty.db")
    walk: Command = [sys.executable, "-c", _WALK, pdf]
    yield Job(f"`check` of {pdf.name}", tool(*check, pdf), walk, 4)
    tenfold = workloads.repeated(pdf, folder / "tenfold.pdf", 10)
    yield Job(f"`check`, ten times the pages of {pdf.name}", tool(*check, tenfold), tool(*check, pdf), 12)


def plant_jobs(folder: Path, database: Path) -> Iterator[Job]:
    """Jobs on plants whose zones all hang on one emergency stop."""

    def on_plant(command: str, zones: int, *options: str | Path, monitored: bool = True) -> Command:
        own = folder / f"{command}-{zones}"
        project = workloads.plant(own, zones, main_stop=True, monitored=monitored)
        return tool(command, project, *options, "--db", database)

    more, fewer = (on_plant("check", zones) for zones in (1000, 100))
    yield Job("`check`, 1,000 against 100 zones", more, fewer, 12)
    more, fewer = (on_plant("suggest", zones, monitored=False) for zones in (100, 10))
    yield Job("`suggest`, 100 against 10 failing zones", more, fewer, 12)
    more, fewer = (on_plant("report", zones, "-o", folder / "report.pdf") for zones in (200, 20))
    yield Job("`report` as PDF, 200 against 20 zones", more, fewer, None)
    drawings = {zones: workloads.drawing(folder / f"{zones}.pdf", zones) for zones in (800, 80)}
    more, fewer = (
        on_plant("annotate", zones, "--into", file, "-o", folder / "out.pdf")
        for zones, file in drawings.items()
    )
    yield Job("`annotate --into` a PDF, 800 against 80 pages", more, fewer, 12)


@click.command()
@click.option("--library", type=click.Path(exists=True, path_type=Path), help="A VDMA 66413 file.")
@click.option("--drawing", type=click.Path(exists=True, path_type=Path), help="A QElectroTech project.")
@click.option("--pdf", type=click.Path(exists=True, path_type=Path), help="A schematic's PDF.")
@click.option("--rounds", default=11, show_default=True)
@click.option("--only", default="", help="Run only the jobs whose name holds this text.")
def main(library: Path | None, drawing: Path | None, pdf: Path | None, rounds: int, only: str) -> None:
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # an installed package has its bytecode
    click.echo("| Job | Product | Baseline | Ratio | Goal | Memory |\n|---|--:|--:|--:|--:|--:|")
    with tempfile.TemporaryDirectory() as folder:
        for job in chain(pdf_jobs(Path(folder), pdf) if pdf else (), jobs(Path(folder), library, drawing)):
            if only not in job.name:
                continue
            # The first pair warms the caches, and is not counted.
            pairs = [
                (timed(job.product, job.fresh), timed(job.baseline, job.fresh)) for _ in range(rounds + 1)
            ][1:]
            product, baseline = (statistics.median(pair[side][0] for pair in pairs) for side in (0, 1))
            ratio = statistics.median(ours[0] / theirs[0] for ours, theirs in pairs)
            memory = max(ours[1] for ours, _ in pairs)
            click.echo(
                f"| {job.name} | {product:.3f} s | {baseline:.3f} s | {ratio:.1f} | {job.goal or ''} | "
                f"{memory:.0f} MB |"
            )


if __name__ == "__main__":
    main()
