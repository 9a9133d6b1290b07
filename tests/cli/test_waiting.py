import io
import threading

from sistema_bridge.cli import waiting
from sistema_bridge.model import progress


class Terminal(io.StringIO):
    def __init__(self):
        super().__init__()
        self.written = threading.Event()

    def isatty(self):
        return True

    def flush(self):
        self.written.set()


def test_long_work_shows_how_far_it_is_and_leaves_a_clean_line(monkeypatch):
    monkeypatch.setattr(waiting, "PATIENCE_SECONDS", 0)
    terminal, steps = Terminal(), progress.steps("tracing", "abc")
    next(steps), next(steps)
    with waiting.progress_on(terminal):
        terminal.written.wait(60)
    steps.close()
    first, *_, blanks, rest = terminal.getvalue().split("\r")[1:]
    assert (first.partition(",")[0], blanks.strip(), rest) == ("tracing: 1 of 3", "", "")


def test_short_work_shows_nothing(monkeypatch):
    monkeypatch.setattr(waiting, "PATIENCE_SECONDS", 3600)
    with waiting.progress_on(terminal := Terminal()):
        pass
    assert terminal.getvalue() == ""
