"""Wear by ordinary control, which no demand rate shows."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from ..assessment import DeviceData
from ..core.text import say
from ..findings import Finding, Question, ask, in_order, listed
from ..project.shapes import Project
from ..project.usage import operating_time
from .plan import Planned, Rates

# The most that a person is taken to start a machine by hand, shift after shift.
BY_HAND_PER_HOUR = 30


def unstated_wear(
    function: Planned,
    project: Project,
    rates: Rates,
    devices: Sequence[DeviceData],
    misses_with: Callable[[Callable[[str], DeviceData]], bool],
) -> Iterator[Finding]:
    """Asks for the usage of each wearing part that ordinary control switches too.

    A program can switch at any rate. For a hand, it asks only if the function `misses_with` the data of
    a busy machine.
    """
    cycled = function.traced.cycled if function.traced else {}
    wearing = [d.tag for d in devices if d.tag in cycled and (d.values.b10d or d.values.b10)]
    unstated = [tag for tag in wearing if not rates.own(tag)]
    asked = [tag for tag in unstated if cycled[tag].automatic]
    if len(asked) < len(unstated):
        days, hours = operating_time(function.entry, project.usage)
        busy = {data.tag: data for data in devices}
        for tag in unstated:
            busy[tag] = replace(busy[tag], nop=rates.nop(tag) + BY_HAND_PER_HOUR * days * hours)
        if misses_with(busy.__getitem__):
            asked = unstated
    for tag in wearing:  # a relay in series that states more operations contradicts its usage
        if any((rates.stated(relay, function) or 0) > rates.nop(tag) * 1.001 for relay in cycled[tag].relays):
            asked = [*asked, tag]
    if asked:
        message = say(
            "Ordinary control switches {tags} too, by {contacts}. That was not counted for its wear.",
            tags=listed(asked),
            contacts=listed((contact for tag in asked for contact in cycled[tag].contacts), 4),
        )
        remedy = say("Give all its operations a year, the demands included.")
        yield ask("wear-assumed", message, remedy, Question("device", "nop", in_order(asked)), "100_000")
