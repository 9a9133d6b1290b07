"""Pins to terminals, the same for schematic and netlist: jumpers, and pins with equal or no numbers."""

from collections.abc import Hashable, Iterable, Sequence
from dataclasses import dataclass

from ..netlist import Joins, LooseEnd, Pin, unique
from . import problems


@dataclass(frozen=True, eq=False)
class DrawnPin:
    """`point` stands for the pin among the joined things, and `place` is where the user finds it."""

    tag: str
    number: str
    name: str
    point: Hashable
    place: str


def join_jumpers(
    nets: Joins[Hashable], pins: Sequence[DrawnPin], groups: Iterable[Sequence[str]], equal_numbers: bool
) -> None:
    """Joins the pins of one device that its symbol declares to be connected inside."""
    points: dict[str, list[Hashable]] = {}
    for pin in pins:
        if pin.number:
            points.setdefault(pin.number, []).append(pin.point)
    for group in [*groups, *([number] for number in points if equal_numbers)]:
        if joined := [point for number in group for point in points.get(number, ())]:
            nets.join(*joined)


def add_terminals(
    nets: Joins[Hashable], pins: Sequence[DrawnPin]
) -> tuple[dict[DrawnPin, str], list[LooseEnd]]:
    """Puts each pin on its net as a `Pin`. Returns the terminals' names, and the numbers used twice.

    Pins of one number are one terminal, unless they are wired to different nets.
    """
    net = {pin: nets.find(pin.point) for pin in pins}
    on_net: dict[Hashable, set[Pin]] = {}
    alike: dict[Pin, list[DrawnPin]] = {}
    for pin in pins:
        on_net.setdefault(net[pin], set()).add(Pin(pin.tag, pin.number))
        alike.setdefault(Pin(pin.tag, pin.number), []).append(pin)
    names: dict[DrawnPin, str] = {}
    twice = []
    for terminal, own in alike.items():
        if not terminal.pin:
            names |= {pin: f"?{count}" for count, pin in enumerate(own, 1)}
            continue
        wired: dict[Hashable, str] = {}
        for pin in own:
            if net[pin] not in wired and len(on_net[net[pin]]) > 1:
                wired[net[pin]] = unique(pin.number, wired.values())
        names |= {pin: wired.get(net[pin], pin.number) for pin in own}
        if len(wired) > 1:
            tags = tuple(sorted({other.tag for each in wired for other in on_net[each]}))
            twice.append(
                LooseEnd(
                    place=own[0].place,
                    text=str(terminal),
                    problem=problems.PIN_TWICE,
                    tags=tags,
                    is_duplicate=True,
                )
            )
    for pin in pins:
        nets.join(pin.point, Pin(pin.tag, names[pin]))
    return names, twice
