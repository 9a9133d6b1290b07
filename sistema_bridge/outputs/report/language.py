"""The report's languages. English is in the code; de.toml has the German for each sentence."""

import tomllib
from pathlib import Path

from component_db.errors import InputError

from ...core.text import translate
from ..layout import plain

LANGUAGES = ("en", "de")


class Language:
    def __init__(self, code: str) -> None:
        if code not in LANGUAGES:
            raise InputError(f"the language must be one of {', '.join(LANGUAGES)}, not {code!r}.")
        self.code, self.decimal_mark = code, "," if code == "de" else "."
        file = Path(__file__).with_name(f"{code}.toml")
        self._catalogue = tomllib.loads(file.read_text(encoding="utf-8")) if code != "en" else {}

    def __call__(self, text: object) -> str:
        """Our sentences translated; users' text as typed, less its control characters."""
        lines = translate(text if isinstance(text, str) else str(text), self._catalogue, self.decimal_mark)
        return "\n".join(map(plain, lines.splitlines()))

    def number(self, text: str) -> str:
        return text.replace(".", self.decimal_mark)

    def exact(self, value: float | str | None) -> str:
        """With enough digits to calculate on."""
        if value is None or isinstance(value, str):
            return self(value or "-")
        return self.number(f"{value:.0f}" if 1e5 <= value < 1e12 else f"{value:.5g}".replace("e-0", "e-"))
