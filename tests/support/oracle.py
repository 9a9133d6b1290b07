"""A plain simulation, which shares no code with the product: join all closed contacts, see what is live."""

from .circuits import MINUS, PHASES, PLUS


def _nets(circuit, wires, on, operated=(), stuck=(), pressed=False):
    closed = [*wires, *circuit.fuses]
    for tag, contacts in circuit.opening.items():
        closed += [c for c in contacts if tag not in operated or c in stuck or tag in stuck]
    for tag, contacts in circuit.closing.items():
        closed += [c for c in contacts if tag in operated and c not in stuck and tag not in stuck]
    closed += [c for tag in on for c in circuit.makes.get(tag, ())]
    closed += [c for tag, relay in circuit.relays.items() if tag in on for c in relay.outputs]
    closed += [c for tag, contacts in circuit.breaks.items() if tag not in on for c in contacts]
    closed += [c for contacts in circuit.buttons.values() for c in contacts if pressed]
    return _joined(closed)


def _joined(closed):
    parent = {}

    def net(pin):
        while pin in parent:
            pin = parent[pin]
        return pin

    for a, b in closed:
        if net(a) != net(b):
            parent[net(a)] = net(b)
    return net


def _settle(circuit, wires, on, operated=(), stuck=(), pressed=False):
    """The devices that end up on and their nets; None if a supply is shorted, since a fuse then blows."""
    welded = {tag for tag in stuck if tag in circuit.coils}
    on = set(on) | welded
    for _ in range(8):
        net = _nets(circuit, wires, on, operated, stuck, pressed)
        live = {net(pin) for pin in (PLUS, *circuit.feeds)}
        if len({net(pin) for pin in (PLUS, MINUS, *PHASES)}) < 5 or live & {
            net(pin) for pin in (MINUS, *PHASES)
        }:
            return None

        def has_voltage(a, b, net=net, live=live):
            return (net(a) in live and net(b) == net(MINUS)) or (net(b) in live and net(a) == net(MINUS))

        now = welded | {tag for tag, coil in circuit.coils.items() if has_voltage(*coil)}
        for tag, relay in circuit.relays.items():
            ready = all(net(pin) in live for pin in relay.inputs) and not any(
                net(p) in live for p in relay.antivalent
            )
            started = tag in on or all(net(pin) in live for pin in relay.start)
            if ready and started and (not relay.legs or has_voltage(*relay.legs)):
                now.add(tag)
        if now == on:
            return on, net
        on = now
    return None


def _runs(circuit, load, state, phases=2):
    kind, members = circuit.loads[load]
    if state is None:
        return False
    on, net = state
    if kind == "motor":
        return len({net(pin) for pin in members} & {net(phase) for phase in PHASES}) >= phases
    if kind == "voltage":
        levels = {_level(circuit, net, pin) for pin in members} - {None}
        return len(levels) > 1
    return on.issuperset(members)


def _level(circuit, net, pin):
    names = {**dict.fromkeys((PLUS, *circuit.feeds), "+"), MINUS: "-", **{p: p[-2:] for p in PHASES}}
    return next((name for source, name in names.items() if net(source) == net(pin)), None)


def level(circuit, pin):
    """What is on this terminal while the machine is started: +, -, L1, L2 or L3."""
    everything = [*circuit.coils, *circuit.relays]
    levels = (
        _level(circuit, _nets(circuit, circuit.wires, on, pressed=True), pin) for on in (everything, ())
    )
    return next(filter(None, levels), "none")


def is_estop(circuit, function):
    return any(circuit.devices[tag].get("kind") == "estop" for tag in function["trigger"])


def strength(circuit, wires):
    """For each function, the set of things that hold; None if the machine cannot be started and run."""
    started = _settle(circuit, wires, (), pressed=True)
    running = started and _settle(circuit, wires, started[0])
    if not running or not all(_runs(circuit, load, running, 3) for load in circuit.loads):
        return None
    result = []
    for function, loads in zip(circuit.functions, circuit.stops, strict=True):
        trigger = function["trigger"]

        def stops(*stuck, trigger=trigger, loads=loads):
            state = _settle(circuit, wires, running[0], trigger, stuck)
            return not any(_runs(circuit, load, state) for load in loads)

        holds = {"stops"} if stops() else set()
        contacts = [c for tag in trigger for c in (*circuit.opening[tag], *circuit.closing.get(tag, ()))]
        holds |= {("survives", fault) for fault in (*contacts, *circuit.coils) if stops(fault)}
        dropped = _settle(circuit, wires, running[0], trigger)
        released = dropped and _settle(circuit, wires, dropped[0])
        if is_estop(circuit, function) and not any(_runs(circuit, load, released) for load in loads):
            holds.add("waits")
        for tag in circuit.coils:
            after = _settle(circuit, wires, running[0], trigger, [tag])
            restarted = after and _settle(circuit, wires, after[0], (), [tag], pressed=True)
            on_the_way = dropped and tag not in dropped[0]
            if on_the_way and stops(tag) and not any(_runs(circuit, load, restarted) for load in loads):
                holds.add(("detects", tag))
        result.append(holds)
    return result


def same_nets(circuit, first, second):
    """True if the two sets of terminals are on the same wires."""
    net = _joined([*circuit.wires, *circuit.fuses])
    return set(map(net, first)) == set(map(net, second))
