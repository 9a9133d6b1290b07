"""A made-up format. After the line `ARROW LIST`, each line is one whole net: `K1:14 -> Q1:A1`."""

from collections.abc import Sequence
from pathlib import Path

from sistema_bridge import Assessment, InputError
from sistema_bridge.plugins import Device, Net, Netlist, Pin, ReadOptions, Written, labels

PROFILES = [Path(__file__).with_name("example-relay.toml")]
_OURS = "# safety: "


def recognises(data: bytes) -> bool:
    return data.startswith(b"ARROW LIST")


def read(data: bytes, file: Path, options: ReadOptions) -> Netlist:
    nets = []
    for number, line in enumerate(data.decode().splitlines()[1:], 2):
        if line.strip() and not line.startswith("#"):
            ends = [end.strip().split(":") for end in line.split("->")]
            if any(len(end) != 2 for end in ends):
                raise InputError("each end must be TAG:PIN.", file, f"line {number}")
            nets.append(Net(f"line {number}", tuple(Pin(*end) for end in ends)))
    pins: dict[str, list[str]] = {}
    for tag, pin in (pin for net in nets for pin in net.pins):
        pins.setdefault(tag, []).append(pin)
    devices = tuple(Device(tag=tag, pins=tuple(own)) for tag, own in pins.items())
    return Netlist(format="arrow-list", devices=devices, nets=tuple(nets))


def write(assessment: Assessment, sources: Sequence[Path], output: Path) -> Written:
    lines = [
        line for line in sources[0].read_text(encoding="utf-8").splitlines() if not line.startswith(_OURS)
    ]
    lines += [f"{_OURS}{tag} {label.text}" for tag, label in labels(assessment).items()]
    return Written({output: "".join(line + "\n" for line in lines).encode()})
