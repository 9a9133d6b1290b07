"""A library's warnings that put the values of some parts in doubt.

They are kept among its other warnings, as sentences that end by naming those parts.
"""

import json
import re
from dataclasses import dataclass
from typing import Self

from .records import fold

_MOST_NAMED = 50
_ANY = " It can affect any part."
_NAMED = re.compile(r'(.*) It affects ("(?:[^"\\]|\\.)*"(?:, "(?:[^"\\]|\\.)*")*)\.', re.S)


@dataclass(frozen=True)
class Doubt:
    """Why these parts may be worse than their records. With no `parts`, it can be any of the library."""

    text: str
    parts: tuple[str, ...] = ()

    def affects(self, part_number: str) -> bool:
        return not self.parts or fold(part_number) in map(fold, self.parts)

    def as_warning(self) -> str:
        """
        >>> Doubt("row 3 is odd.", ("P1",)).as_warning()
        'row 3 is odd. It affects "P1".'
        """
        parts = list(dict.fromkeys(self.parts))
        if not parts or len(parts) > _MOST_NAMED:
            return self.text + _ANY
        return f"{self.text} It affects {json.dumps(parts, ensure_ascii=False)[1:-1]}."

    @classmethod
    def from_warning(cls, warning: str) -> Self | None:
        """None for a warning that casts no doubt. Earlier releases did not name a skipped row's part."""
        if named := _NAMED.fullmatch(warning):
            return cls(named[1], tuple(json.loads(f"[{named[2]}]")))
        if warning.endswith(_ANY) or warning.startswith("skipped "):
            return cls(warning.removesuffix(_ANY))
        return None
