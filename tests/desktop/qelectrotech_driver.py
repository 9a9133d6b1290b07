"""Drives the real QElectroTech on a virtual screen. Version 0.9 has no command-line export."""

import contextlib
import os
import subprocess
import time
from pathlib import Path

PROGRAMS = ("qelectrotech", "Xvfb", "xdotool", "pdftotext")


def wait_for(what, condition, seconds=120):
    deadline = time.monotonic() + seconds
    while time.monotonic() < deadline:
        if result := condition():
            return result
        time.sleep(0.3)
    raise TimeoutError(f"QElectroTech: no {what} after {seconds} s")


class QElectroTech:
    def __init__(self, environment):
        self.environment = environment

    def xdotool(self, *arguments):
        command = ["xdotool", *map(str, arguments)]
        return subprocess.run(command, env=self.environment, capture_output=True, text=True).stdout

    def windows(self, name):
        return self.xdotool("search", "--onlyvisible", "--name", name).split()

    def click_until(self, x, y, name):
        """A click is lost while the program is busy, so repeat it until its window shows."""

        def attempt():
            self.xdotool("mousemove", x, y, "click", 1)
            time.sleep(3)
            return self.windows(name)

        return wait_for(f"window {name}", attempt)[0]

    def print_pdf(self, pdf):
        self.click_until(236, 46, "^MainWindow$")
        time.sleep(3)
        dialog = self.click_until(841, 537, "^Export as")
        self.xdotool("windowfocus", dialog)
        self.xdotool("key", "ctrl+a")
        self.xdotool("type", pdf)
        self.xdotool("key", "Return")
        wait_for("PDF", lambda: pdf.exists() and b"%%EOF" in pdf.read_bytes()[-32:])

    def save(self, project):
        before = project.read_bytes()

        def attempt():
            self.xdotool("windowfocus", self.windows("QElectroTech")[0])
            self.xdotool("key", "ctrl+s")
            time.sleep(2)
            after = project.read_bytes()
            return after != before and after.rstrip().endswith(b"</project>")

        wait_for("saved project", attempt)


@contextlib.contextmanager
def opened(project: Path, home: Path):
    home.mkdir(exist_ok=True)
    read, write = os.pipe()
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    with contextlib.ExitStack() as stack:

        def start(command, **options):
            process = stack.enter_context(subprocess.Popen(command, **quiet, **options))
            stack.callback(process.terminate)

        start(["Xvfb", "-displayfd", str(write), "-screen", "0", "1700x1100x24"], pass_fds=[write])
        os.close(write)
        with os.fdopen(read) as pipe:
            display = ":" + pipe.readline().strip()
        environment = {
            "PATH": os.environ["PATH"],
            "HOME": str(home),
            "LANG": "C.UTF-8",
            "DISPLAY": display,
        }
        start(["qelectrotech", str(project)], env=environment)
        program = QElectroTech(environment)
        wait_for("main window", lambda: program.windows("QElectroTech"))
        time.sleep(8)
        yield program
