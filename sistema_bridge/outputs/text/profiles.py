"""Profiles and the sources of built-in devices as rows and text."""

import textwrap
from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING

from component_db.built_in import BuiltInPart

from ..layout import columns

if TYPE_CHECKING:
    from component_db.profiles import Profile


def _pairs(pairs: Iterable[tuple[str | None, str]]) -> str:
    return " ".join("-".join(filter(None, pair)) for pair in pairs)


def _wrapped(text: str, indent: str) -> list[str]:
    return textwrap.wrap(text, 100, initial_indent=indent, subsequent_indent=indent, break_on_hyphens=False)


def profile_row(profile: "Profile") -> dict[str, str]:
    inputs = _pairs((each.feed, f"{each.pin}(open)" if each.open else each.pin) for each in profile.inputs)
    delayed = _pairs((first, f"{second}(delayed)") for first, second in profile.delayed_outputs)
    return {
        "name": profile.name,
        "inputs": "in the supply legs" if profile.switched_supply else inputs,
        "start": _pairs((start.feed, start.pin) for start in profile.start),
        "outputs": " ".join(filter(None, (_pairs(profile.outputs), delayed, *profile.solid_state_outputs))),
        "auxiliary": " ".join((_pairs(profile.auxiliary), *profile.signals)).strip(),
        "evidence": profile.evidence,
        "unconfirmed": profile.unconfirmed,
        "source": profile.source,
    }


def profile_lines(profile: "Profile") -> Iterator[str]:
    row = profile_row(profile)
    roles = {
        "Supply": " ".join(profile.supply or ()),
        **{key.capitalize(): row[key] for key in ("inputs", "start", "outputs", "auxiliary")},
        "Other": " ".join(profile.other_terminals),
    }
    yield f"  Terminals of {profile.name}"
    yield from columns([(role, pins) for role, pins in roles.items() if pins], "    ")
    yield from _wrapped(f"Evidence: {profile.evidence}. Source: {profile.source}.", "    ")
    if profile.unconfirmed:
        yield from _wrapped(f"Not confirmed: {profile.unconfirmed}.", "    ")


def source_lines(part: BuiltInPart) -> Iterator[str]:
    if part.profile:
        yield "  Built in, with terminals and no values."
        return
    yield from _wrapped(f"Built in. Evidence: {part.evidence}. Source: {part.document}.", "  ")
    if part.description:
        yield from _wrapped(part.description, "  ")
    if part.mirror_contacts:
        yield "  It has a mirror contact."
    if not part.has_usable_values:
        yield "  It has no level and no B10D, so check takes no values from here."
