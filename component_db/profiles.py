"""Device profiles: which terminal of a relay, drive or sensor has which role."""

import re
from collections.abc import Iterable, Sequence
from functools import cache
from pathlib import Path
from typing import Literal

from .documents import Shape, convert, parse_toml
from .errors import InputError
from .records import Kind

Pair = tuple[str, str]


class Input(Shape, frozen=True, kw_only=True):
    """A terminal that must be live for the device to run, or dead if `open`. `feed` is its own source."""

    pin: str
    feed: str | None = None
    open: bool = False
    group: int = 1


class Start(Shape, frozen=True, kw_only=True):
    """A start and feedback loop that ends at `pin`."""

    pin: str
    feed: str | None = None


class Logic(Shape, frozen=True, kw_only=True):
    """Inputs that switch outputs."""

    inputs: tuple[Input, ...] = ()
    start: tuple[Start, ...] = ()
    outputs: tuple[Pair, ...] = ()
    delayed_outputs: tuple[Pair, ...] = ()
    solid_state_outputs: tuple[str, ...] = ()


class Profile(Logic, frozen=True, kw_only=True):
    """See docs/profiles.md for each key."""

    name: str
    source: str
    evidence: Literal["maker", "schematic", "second-hand", "generic", "user"] = "user"
    kind: Kind = Kind.SAFETY_RELAY
    matches: tuple[str, ...] = ()
    supply: Pair | None = None
    switched_supply: bool = False
    common_feed: bool = False
    two_hand: bool = False
    auxiliary: tuple[Pair, ...] = ()
    signals: tuple[str, ...] = ()
    other_terminals: tuple[str, ...] = ()
    settings: tuple[str, ...] = ()
    unconfirmed: str = ""

    @property
    def terminals(self) -> set[str]:
        loops: tuple[Input | Start, ...] = (*self.inputs, *self.start)
        pairs = (*self.outputs, *self.delayed_outputs, *self.auxiliary, self.supply or ())
        singles = (*self.solid_state_outputs, *self.signals, *self.other_terminals)
        return {
            *singles,
            *(pin for pair in pairs for pin in pair),
            *(p for x in loops for p in (x.pin, x.feed) if p),
        }


def read_profile(text: str, file: Path) -> Profile:
    profile = convert(parse_toml(text, file), Profile, file, text)
    outputs = (*profile.outputs, *profile.delayed_outputs, *profile.solid_state_outputs)
    if profile.kind is not Kind.DRIVE and not outputs:
        raise InputError("a profile needs outputs or solid_state_outputs.", file)
    if profile.kind in (Kind.SAFETY_RELAY, Kind.DRIVE) and not (profile.inputs or profile.switched_supply):
        raise InputError("a profile needs inputs, or switched_supply = true.", file)
    if profile.switched_supply and not profile.supply:
        raise InputError("switched_supply needs the supply terminals.", file)
    if any(channel.open and not channel.feed for channel in profile.inputs):
        raise InputError("an input with open = true needs its feed.", file)
    if "" in profile.terminals or "?" in profile.terminals:
        raise InputError("a terminal is not filled in yet.", file)
    return profile


@cache
def built_in_profiles() -> tuple[Profile, ...]:
    files = sorted((Path(__file__).parent / "data" / "profiles").glob("*.toml"))
    return tuple(read_profile(file.read_text(encoding="utf-8"), file) for file in files)


@cache
def _pattern(names: tuple[str, ...]) -> re.Pattern[str]:
    """Whole type names, however spaced; `*` stands for any ending. PNOZ s4 is not found in PNOZ s4.1."""
    spelt = (
        r"[\s_-]?".join(
            r"\w*" if letter == "*" else re.escape(letter) for letter in re.sub(r"[\s_-]", "", name)
        )
        for name in names
    )
    return re.compile(rf"(?<![a-z0-9])(?:{'|'.join(spelt)})(?![a-z0-9]|[.-]\d)", re.I)


def find_profile(texts: Iterable[str], profiles: Sequence[Profile]) -> Profile | None:
    """The first profile whose type is named in one of the texts, earlier texts first."""
    for text in texts:
        for profile in profiles:
            if profile.matches and _pattern(profile.matches).search(text):
                return profile
    return None
