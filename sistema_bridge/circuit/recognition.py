"""What kind of device this is, where neither the project file nor the part data say so.

Taking a switch for a lamp would hide a path for current, so a device counts as a load or lamp only
where nothing suggests that it conducts.
"""

import re
from collections.abc import Collection

from component_db.records import Kind
from importers.ecad.netlist import Device
from importers.ecad.tags import letter_code, split_tag

POTENTIAL = re.compile(r"[+-]?\d{1,3}(V|VDC|VAC|V\d)[+-]?|[+-]24|L[123]?|N|L[+-]|GND|V[+-]|[+-]V|[+-]|VCC")
EARTH = re.compile(r"PE|PEN|FE|FG|EARTH|SH|SHIELD")
PHASE = re.compile(r"[UVW]1?")
MAINS = re.compile(r"L[123]?|N|AC(/?[LN])?")


def _words(pattern: str) -> re.Pattern[str]:
    return re.compile(pattern, re.I)


_SAFETY_RELAY = _words(
    r"safety (relay|module|controller)|sicherheits(relais|schaltger)|(relais|module) de s[ée]curit"
    r"|pnoz|\bxps|preventa|\bmsr ?\d|3sk1|3tk28|\bg9s[abex]|\bsrb|\bue4\d|\brly3|\bpsr-"
)
_SWITCHES = (
    (Kind.RESET, _words(r"reset|r[ée]armement|quittier|rückstell|acquit")),
    (Kind.LIGHT_CURTAIN, _words(r"light (curtain|grid)|licht(vorhang|gitter)|barri[eè]re immat")),
    (
        Kind.ESTOP,
        _words(r"\be.?stop|emergency|not.?(halt|aus)|arr[eê]t.{0,3}urgence|\b(aru|atu|au|a-u)\b|bezpiecze"),
    ),
    (Kind.GUARD, _words(r"\bguard|safety (gate|door|switch)|schutzt[üu]|sicherheitsschalter|protecteur")),
)
_DOOR = _words(r"\b(door|gate|porte|tür)\b")
_CONDUCTS = _words(
    r"switch|button|contact|breaker|relay|\bsw\b|schalter|taster|kontakt|schütz|relais|poussoir|interrupt|disjonct"
    r"|commutat|sectionn|protect|sensor|capteur|łącznik"
    r"|current transf|stromwandler|de courant|intensité"
)
_FUSE = _words(r"\bfuse|breaker|sicherung|schutzschalter|fusible|disjoncteur|wyłącznik|bezpiecznik")
_SUPPLY = _words(
    r"power supply|\bpsu\b|\bsource\b|\bsrc\b|distribution point|\bmains\b|transfo|recti(fi|\ufb01)|netzteil"
    r"|netzgerät|einspeis|trafo|\balim\b|alimentation|zasilacz|\bbattery\b|alternating > direct"
)
_VALVE = _words(r"valve|solenoid|ventil\b|vanne|zaw[oó]r")
_INDICATOR = _words(
    r"\blamp|\blight\b|\bled\b|leuchte|voyant|buzzer|\bhorn\b|hupe|klaxon|varistor|suppressor|\bground\b"
)
_LOAD = _words(
    r"\bmotor\b|moteur|\bengine\b|silnik\b|heater|heating|heizung|chauffage|\bpump|\bfan\b|brake|bremse"
)
_ENDS = ((Kind.SUPPLY, _SUPPLY), (Kind.VALVE, _VALVE), (Kind.INDICATOR, _INDICATOR), (Kind.LOAD, _LOAD))
_BY_LETTER = {
    "X": Kind.TERMINAL,
    "J": Kind.TERMINAL,
    "TB": Kind.TERMINAL,
    "TP": Kind.TERMINAL,
    "F": Kind.FUSE,
    "FU": Kind.FUSE,
    "G": Kind.SUPPLY,
    "M": Kind.LOAD,
    "MA": Kind.LOAD,
    "E": Kind.LOAD,
    "Y": Kind.VALVE,
    "YV": Kind.VALVE,
    "H": Kind.INDICATOR,
    "P": Kind.INDICATOR,
    "PF": Kind.INDICATOR,
}


def printed_name(pin: str) -> str:
    """The name without what tells a repeated one apart."""
    return pin.partition("#")[0].upper().replace(" ", "")


def may_be_a_guard(device: Device) -> bool:
    """Too weak a hint to report a device by, but enough for one that is wired to a safety input."""
    return bool(_DOOR.search(device.description))


def recognise(device: Device, has_coil: bool, has_contacts: bool) -> Kind | None:
    """`has_contacts`: the file or the terminal numbers show make or break contacts."""
    pins = {printed_name(pin) for pin in device.pins}
    symbols = " | ".join(device.symbols).replace("_", " ")
    told = " | ".join((device.description, *device.parts)).replace("_", " ")
    if {"S11", "S12"} <= pins or (len(pins) > 6 and _SAFETY_RELAY.search(f"{symbols} {told}")):
        return Kind.SAFETY_RELAY
    if kind := _by_pins(pins, has_coil or has_contacts):
        return kind
    if has_coil:
        is_valve = _VALVE.search(symbols) or _BY_LETTER.get(letter_code(device.tag)) is Kind.VALVE
        return Kind.VALVE if is_valve else None
    if not has_contacts and not _CONDUCTS.search(symbols) and (kind := _first(_ENDS, symbols)):
        return kind
    code = letter_code(device.tag)
    by_letter = Kind.TERMINAL if re.fullmatch("X[A-Z]", code) else _BY_LETTER.get(code)
    if by_letter is not Kind.TERMINAL and len(pins) <= 10:
        switch = _first(_SWITCHES, f"{told} | {device.tag.replace('_', ' ')}") or _first(_SWITCHES, symbols)
        if switch and (has_contacts or by_letter is not Kind.INDICATOR):
            return switch
    if _FUSE.search(symbols) or (not has_contacts and _FUSE.search(told) and by_letter is None):
        return Kind.FUSE
    if by_letter in (Kind.TERMINAL, Kind.FUSE):
        return by_letter if by_letter is Kind.FUSE or not device.contacts else None
    if has_contacts or _CONDUCTS.search(symbols):
        return None
    if POTENTIAL.fullmatch(split_tag(device.tag)[1].upper()) and len(pins) == 1:
        return Kind.SUPPLY
    described = None if code[:1] in tuple("SBKQ") or _CONDUCTS.search(told) else _first(_ENDS, told)
    return described or by_letter or _by_supply_pins(pins, code)


def _first(vocabulary: tuple[tuple[Kind, re.Pattern[str]], ...], text: str) -> Kind | None:
    return next((kind for kind, pattern in vocabulary if pattern.search(text)), None)


def _by_pins(pins: Collection[str], switches: bool) -> Kind | None:
    if any(pin.startswith("OSSD") for pin in pins):
        return Kind.LIGHT_CURTAIN
    phases = sum(bool(PHASE.fullmatch(pin)) for pin in pins)
    if any(pin.startswith("STO") and pin != "STOP" for pin in pins) or (phases >= 3 and "L1" in pins):
        return Kind.DRIVE
    return Kind.LOAD if phases >= 2 and not switches else None


def _by_supply_pins(pins: Collection[str], code: str) -> Kind | None:
    """A device with nothing but supply terminals is a source, if it has mains and DC or the tag of one."""
    own = [pin for pin in pins if not EARTH.fullmatch(pin)]
    if not own or not all(POTENTIAL.fullmatch(pin) or MAINS.fullmatch(pin) for pin in own):
        return None
    mains = [bool(MAINS.fullmatch(pin)) for pin in own]
    return Kind.SUPPLY if code in ("T", "PS", "PSU", "TA", "GB", "BT") or any(mains) != all(mains) else None
