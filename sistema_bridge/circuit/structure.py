"""From the faults that lose a function to its subsystems and channels."""

from collections.abc import Collection, Iterator, Mapping

from component_db.records import Kind
from importers.ecad.netlist import natural

from ..core import PL, Limit, Role
from ..core.text import say
from ..findings import Finding, Severity, device_setting, in_order, listed
from .elements import Mode
from .faults import Detection, FaultSimulation
from .results import Fault, TracedSubsystem
from .triggers import Triggers

_ROLES = list(Role)


class Structure:
    """`weak` says for a relay or drive why its inputs count as one channel."""

    def __init__(self, faults: FaultSimulation, triggers: Triggers, weak: Mapping[str, str]) -> None:
        self.faults, self.triggers, self.graph, self.weak = faults, triggers, faults.graph, weak
        self.findings: list[Finding] = []
        self.detections: dict[str, Detection | None] = {}
        self.table: list[Fault] = []
        singles, pairs = faults.cuts()
        subsystems = [*self._finished(), *self._redundant(pairs, singles), *self._single(singles)]
        self.subsystems = sorted(subsystems, key=self._place)
        tags = (tag for subsystem in self.subsystems for channel in subsystem.channels for tag in channel)
        order = {tag: place for place, tag in enumerate(tags)}
        self.table.sort(key=lambda fault: order[fault.device])

    def _place(self, subsystem: TracedSubsystem) -> tuple[int, int, object]:
        tags = [tag for channel in subsystem.channels for tag in channel]
        return _ROLES.index(subsystem.role), min(self._depth(tag) for tag in tags), natural(tags[0])

    def _depth(self, tag: str) -> int:
        """How many dropped devices stand before this one."""
        before, pending = set(), list(self.graph.actors_of[tag])
        for actor in pending:
            for edge in (
                e for node in actor.sensed for e in self.faults.regions.paths(node) & self.faults.edges
            ):
                if edge.tag not in before:
                    before.add(edge.tag)
                    pending += self.graph.actors_of[edge.tag]
        return len(before)

    def _role(self, tags: Collection[str]) -> Role:
        if all(tag in self.faults.trigger for tag in tags):
            return Role.INPUT
        feeding = (edge in self.triggers.seats for tag in tags for edge in self.faults.contacts(tag))
        return Role.LOGIC if any(feeding) and not set(tags) & set(self.faults.trigger) else Role.OUTPUT

    def _position(self, tag: str) -> int:
        """The relay's input or output that the device is wired to, which numbers its channel."""
        seats = [
            position
            for edge in self.faults.contacts(tag)
            for _, position in self.triggers.seats.get(edge, ())
        ]
        feeding = (
            e for a in self.graph.actors_of[tag] for node in a.sensed for e in self.faults.regions.paths(node)
        )
        return min(seats or [edge.position for edge in feeding if edge.mode is Mode.OUTPUT], default=99)

    def _record(self, tag: str, *, by_contact: bool = False) -> None:
        """Enter the device's faults in the table, and note the worst detection among them."""
        faults, contacts = self.faults, self.faults.contacts(tag)
        kind = self.graph.components[tag].kind
        whole = faults.detection(tag)
        found: list[Detection | None] = [] if by_contact else [whole]
        if tag in faults.trigger:
            for edge in contacts:
                detection = faults.detection(tag, edge)
                found += [detection] * by_contact
                text = say("{contact} does not switch", contact=str(edge))
                self._row(tag, text, faults.survives(tag, edge), detection)
            if len(contacts) > 1 and not self.graph.components[tag].rated:
                self._row(
                    tag, say("the mechanism of {tag} does not move", tag=tag), faults.survives(tag), whole
                )
        elif kind in (Kind.VALVE, Kind.DRIVE):
            self._row(tag, say("{tag} does not switch off", tag=tag), faults.survives(tag), whole)
        else:
            self._row(tag, say("the contacts of {tag} weld", tag=tag), faults.survives(tag), whole)
        self.detections[tag] = min(found, key=lambda detection: detection.dc if detection else 0)

    def _row(self, tag: str, text: str, survives: bool, detection: Detection | None) -> None:
        self.table.append(
            Fault(
                tag, text, survives, detection.text if detection else None, detection.dc if detection else 0
            )
        )

    def _finished(self) -> Iterator[TracedSubsystem]:
        for tag in dict.fromkeys(actor.tag for actor in self.faults.actors if self.faults.is_finished(actor)):
            kind = self.graph.components[tag].kind
            limits = [Limit(self.weak[tag], PL.C, 1)] if tag in self.weak else []
            if kind is Kind.EXPANDER:
                # One weld inside it holds nothing on, so only its own feedback contact shows that.
                found = self.faults.detection(tag)
                self.detections[tag] = found if found and tag in found.contacts_of else None
                if not self.detections[tag]:
                    limits.append(Limit(say("{tag} is not in a feedback loop", tag=tag), PL.C, 1))
            role = Role.OUTPUT if kind in (Kind.DRIVE, Kind.VALVE) else Role.LOGIC
            yield TracedSubsystem(role=role, channels=((tag,),), finished=True, limits=tuple(limits))

    def _joined(self, tags: Collection[str]) -> str | None:
        relays = (
            relay.tag
            for tag in tags
            for e in self.faults.contacts(tag)
            for (relay, _), _ in self.triggers.seats.get(e, ())
        )
        return next((self.weak[relay] for relay in relays if relay in self.weak), None)

    def _redundant(self, pairs: Collection[frozenset[str]], singles: set[str]) -> Iterator[TracedSubsystem]:
        """Devices that lose the function in pairs stand in opposite channels. Any others join `singles`."""
        opposite: dict[str, set[str]] = {}
        for first, second in map(tuple, pairs):
            opposite.setdefault(first, set()).add(second)
            opposite.setdefault(second, set()).add(first)
        sides: dict[str, int] = {}
        for start in in_order(opposite):
            if start in sides:
                continue
            sides[start], group = 0, [start]
            for tag in group:
                for other in opposite[tag] - sides.keys():
                    sides[other] = 1 - sides[tag]
                    group.append(other)
            if any(sides[tag] == sides[other] for tag in group for other in opposite[tag]):
                singles.update(group)
                continue
            group.sort(key=lambda tag: (self._depth(tag), natural(tag)))
            for tag in group:
                self._record(tag)
            channels = [tuple(tag for tag in group if sides[tag] == side) for side in (0, 1)]
            channels.sort(key=lambda channel: (self._position(channel[0]), natural(channel[0])))
            yield TracedSubsystem(
                role=self._role(group), channels=tuple(channels), single_point=self._joined(group)
            )

    def _single(self, singles: Collection[str]) -> Iterator[TracedSubsystem]:
        by_role: dict[Role, list[str]] = {}
        alone = []
        for tag in sorted(singles, key=lambda tag: (self._depth(tag), natural(tag))):
            contacts = self.faults.contacts(tag) if tag in self.faults.trigger else []
            doubled = len(contacts) > 1 and all(self.faults.survives(tag, edge) for edge in contacts)
            self._record(tag, by_contact=doubled)
            component = self.graph.components[tag]
            alone += [tag] * (not doubled)
            if tag in self.faults.trigger and (component.rated or component.kind is Kind.LIGHT_CURTAIN):
                why = (
                    self._joined([tag]) if doubled else say("one output of {tag} loses the function", tag=tag)
                )
                limits = (Limit(why, PL.C, 1),) if why else ()
                yield TracedSubsystem(role=Role.INPUT, channels=((tag,),), finished=True, limits=limits)
            elif doubled:
                yield self._two_contacts(tag)
            else:
                by_role.setdefault(self._role([tag]), []).append(tag)
        yield from (TracedSubsystem(role=role, channels=(tuple(tags),)) for role, tags in by_role.items())
        if alone:
            message = say(
                "One fault in {tags} loses the function, so this part counts as a single channel.",
                tags=listed(alone),
            )
            remedy = say(
                "For Category 3 or 4, use two switches on separate inputs, and two contactors with their "
                "main poles "
                "in series and their coils on safety outputs."
            )
            self.findings.append(Finding("single-fault", Severity.WARNING, message, in_order(alone), remedy))

    def _two_contacts(self, tag: str) -> TracedSubsystem:
        component, why = self.graph.components[tag], self._joined([tag])
        limits = []
        if not component.entry.mechanism_exclusion:
            why = why or say("both contacts of {tag} share one mechanism", tag=tag)
            message = say(
                "Both contacts of {tag} share one mechanism. If it jams, the function is lost.", tag=tag
            )
            remedy = say("Add a second switch, or exclude the mechanical fault with a written reason.")
            setting = device_setting([tag], 'mechanism_exclusion = "why it cannot jam"')
            self.findings.append(Finding("single-fault", Severity.WARNING, message, (tag,), remedy, setting))
        elif component.kind is not Kind.ESTOP:
            limits.append(Limit(say("one position switch, whose mechanical faults are excluded"), PL.D, 2))
        return TracedSubsystem(
            role=Role.INPUT, channels=((tag,), (tag,)), single_point=why, limits=tuple(limits)
        )
