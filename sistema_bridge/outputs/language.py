"""Our languages. English is in the code; the files in the folder `de` have the German for each sentence."""

import tomllib
from functools import cache
from pathlib import Path

from component_db.errors import InputError

from ..core.text import translate
from .layout import plain
from .prompts import setting_in_words

LANGUAGES = ("en", "de")


@cache
def catalogue(code: str) -> dict[str, str]:
    """Each sentence in this language, by its English template. Empty for English."""
    sentences: dict[str, str] = {}
    for file in sorted(Path(__file__).with_name(code).glob("*.toml")):
        sentences |= tomllib.loads(file.read_text(encoding="utf-8"))
    return sentences


class Language:
    def __init__(self, code: str) -> None:
        if code not in LANGUAGES:
            raise InputError(f"the language must be one of {', '.join(LANGUAGES)}, not {code!r}.")
        self.code, self.decimal_mark = code, "," if code == "de" else "."
        self._catalogue = catalogue(code)

    def _translated(self, text: str) -> str:
        return translate(text, self._catalogue, self.decimal_mark) if self._catalogue else text

    @property
    def separator(self) -> str:
        """What stands between figures in a list."""
        return "; " if self.decimal_mark == "," else ", "

    def __call__(self, text: object) -> str:
        """Our sentences translated; users' text as typed, less its control characters."""
        lines = self._translated(text if isinstance(text, str) else str(text))
        return "\n".join(map(plain, lines.splitlines()))

    def line(self, text: str) -> str:
        """The same on one line, for a terminal or a cell."""
        return plain(self._translated(text))

    def setting(self, toml: str) -> str:
        """A finding's lines for the project file. Keys and values stay; prompts and comments are ours."""
        return self(setting_in_words(toml) if self._catalogue else toml)

    def number(self, text: str) -> str:
        return text.replace(".", self.decimal_mark)

    def exact(self, value: float | str | None) -> str:
        """With enough digits to calculate on."""
        if value is None or isinstance(value, str):
            return self(value or "-")
        return self.number(f"{value:.0f}" if 1e5 <= value < 1e12 else f"{value:.5g}".replace("e-0", "e-"))
