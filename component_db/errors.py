"""The one error that bad input raises."""

from pathlib import Path


class InputError(Exception):
    """A file or an argument cannot be used. The message says where, what, and what to do."""

    def __init__(self, problem: str, file: Path | str | None = None, place: str | None = None) -> None:
        self.problem, self.file, self.place = problem, file, place
        where = ", ".join(str(part) for part in (file, place) if part)
        super().__init__(f"{where}: {problem}" if where else problem)


def did_you_mean(word: str, known: list[str]) -> str:
    """A sentence that offers the nearest known word, or nothing."""
    import difflib

    by_case = {name.casefold(): name for name in known}
    nearest = difflib.get_close_matches(word.casefold(), list(by_case), n=1, cutoff=0.55)
    return f" Did you mean {by_case[nearest[0]]!r}?" if nearest else ""
