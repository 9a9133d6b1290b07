"""Takes docs/workbench.png: the example in the workbench, with a fault chosen. It needs Chromium."""

import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

ROOT = Path(__file__).resolve().parents[1]
QUIET = ["--disable-gpu", "--disable-background-networking", "--disable-component-update", "--disable-sync"]


def photograph(address: str, picture: Path) -> None:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"), args=QUIET)
        page = browser.new_page(viewport={"width": 1280, "height": 680})
        page.goto(address)
        for link in ("SF1 Guard door", "Fault table", "the contacts of Q1 weld"):
            with page.expect_navigation():
                page.get_by_role("link", name=link).click()
        page.mouse.move(0, 0)
        page.screenshot(path=picture)
        browser.close()


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        project, database = (
            ROOT / "examples" / "guard-door" / "guard-door.safety.toml",
            Path(folder) / "none.db",
        )
        options = ["--no-browser", "--language", "en", "--db", str(database)]
        command = [sys.executable, "-m", "sistema_bridge", "open", str(project), *options]
        with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, cwd=ROOT) as server:
            try:
                assert server.stdout
                photograph(server.stdout.readline().strip(), ROOT / "docs" / "workbench.png")
            finally:
                server.terminate()


if __name__ == "__main__":
    main()
