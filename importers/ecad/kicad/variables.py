"""Text variables such as `${SHEETNAME}`, in labels and fields."""

import re
from collections.abc import Callable

_VARIABLE = re.compile(r"\$\{([^{}]*)\}")
# KiCad itself stops at ten levels of variables within variables.
_LEVELS = 10
_LONGEST = 10_000


def expanded(text: str, value_of: Callable[[str], str | None]) -> str:
    """The text with each known variable replaced. An unknown one stays as it is typed, as in KiCad.

    >>> expanded("${A}_${B}", {"A": "${C}", "C": "24V"}.get)
    '24V_${B}'
    """

    def replaced(found: re.Match[str]) -> str:
        value = value_of(found[1])
        return found[0] if value is None or len(value) > _LONGEST else value

    for _ in range(_LEVELS):
        if "${" not in text or len(text) > _LONGEST:
            break
        text = _VARIABLE.sub(replaced, text)
    return text


def is_unresolved(text: str) -> bool:
    """True if a variable is left, or one of KiCad 10's expressions, `@{1+2}`."""
    return "${" in text or "@{" in text
