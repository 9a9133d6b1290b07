"""The words on the symbols."""

from component_db.records import Kind

from ...core.text import joined, say
from ...model.circuit import Condition, FunctionCircuit
from ..language import Language

_LONGEST = 22

_KINDS = {
    Kind.ESTOP: say("E-stop"),
    Kind.GUARD: say("guard switch"),
    Kind.LIGHT_CURTAIN: say("safety sensor"),
    Kind.SAFETY_RELAY: say("safety relay"),
    Kind.SAFETY_PLC: say("safety PLC"),
    Kind.EXPANDER: say("contact expansion"),
    Kind.DRIVE: say("drive"),
    Kind.VALVE: say("valve"),
    Kind.SUPPLY: say("supply unit"),
    Kind.TERMINAL: say("terminals"),
}
_CONDITIONS = {
    Condition.OPEN: say("open"),
    Condition.CLOSED: say("closed"),
    Condition.ON: say("ON"),
    Condition.OFF: say("off"),
    Condition.STUCK: say("stuck"),
}


class Wording:
    """A name that is too long for a symbol is cut and numbered; `shortened` keeps it for a note."""

    def __init__(self, circuit: FunctionCircuit, language: Language) -> None:
        self.circuit, self.language = circuit, language
        self.shortened: dict[str, str] = {}

    def name(self, text: str) -> str:
        whole = " ".join(self.language(text).split())
        if len(whole) <= _LONGEST:
            return whole
        return self.shortened.setdefault(whole, f"{whole[:10]}…{whole[-5:]}[{len(self.shortened) + 1}]")

    def role(self, tag: str) -> str:
        """What the device is to the function; empty for most."""
        device = self.circuit.devices[tag]
        if device.is_trigger:
            return self.language(say("trigger"))
        return self.language(say("load")) if device.is_load else ""

    def kind(self, tag: str) -> str:
        """What a box was taken to be, with a question mark if that is a guess."""
        device = self.circuit.devices[tag]
        word = _KINDS.get(device.kind) if device.kind else None
        if word is None:
            return ""
        return self.language(joined("", (word, "?")) if device.is_guess else word)

    def condition(self, condition: Condition) -> str:
        return self.language(_CONDITIONS[condition])

    def further(self, wire: int) -> str:
        """The first of the wire's terminals that are not drawn, and the number of the others."""
        first, *others = self.circuit.wires[wire].further
        return f"{self.name(first)} +{len(others)}" if others else self.name(first)
