"""Order numbers that stand for a family of parts, such as 3RT20.. or LC1D*."""

import re
from functools import lru_cache

from .records import fold

# A family must spell out this many characters before its first open place.
STEM = 3
_OPEN = re.compile(r"\.\.|[*?]|\.$|\.-|-\.|…|xx|(?<=\d)XX+(?![A-Z])")


@lru_cache(maxsize=4096)
def _pattern(family: str) -> re.Pattern[str] | None:
    if not _OPEN.search(family):
        return None
    key = fold(re.sub(r"x{2,}|(?<=\d)X{2,}(?![A-Z])", lambda run: "." * len(run[0]), family))
    key = key.replace("?", ".")
    pieces = key.rstrip(".*").split("*")
    if len(pieces) > 4 or not re.match(rf"[^.*]{{{STEM}}}", key):
        return None
    pattern = ".*".join(re.escape(piece).replace(r"\.", ".") for piece in pieces)
    return re.compile(pattern + (".+" if key[-1] in ".*" else ""))


def is_family(part_number: str) -> bool:
    return bool(_OPEN.search(part_number)) and _pattern(part_number) is not None


def covers(family: str, order_number: str) -> bool:
    """A point, x or ? stands for one character, and * for any number. At the end, each stands for the rest.

    >>> covers("3RT20..", "3RT2015-1BB41"), covers("3RT20.5-1*", "3RT2016-1BB41"), covers("s4.1", "s401")
    (True, False, False)
    """
    pattern = _pattern(family)
    return bool(pattern and pattern.fullmatch(fold(order_number)[:100]))
