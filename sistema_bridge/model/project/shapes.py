"""Every key of the project file, format 1. docs/project-file.md explains them."""

from typing import Annotated, Literal

from msgspec import Meta, field

from component_db.documents import Shape
from component_db.profiles import Pair
from component_db.records import Kind

from ...core.levels import PL, Architecture, Role

FORMAT = 1
Positive = Annotated[float, Meta(ge=1e-20, le=1e20)]
Rate = Annotated[float, Meta(ge=1e-20, le=1)]
Percent = Annotated[float, Meta(ge=0, le=100)]
Share = Annotated[float, Meta(ge=1e-6, le=100)]
Reason = Annotated[str, Meta(pattern=r"\S")]
Names = str | tuple[str, ...]
Sil = Literal[1, 2, 3]
CategoryName = Literal["B", "1", "2", "3", "4", 1, 2, 3, 4]
Grade = Literal[1, 2]


def names(value: Names | None) -> tuple[str, ...]:
    return (value,) if isinstance(value, str) else value or ()


# A table of usage gives its rate by one of these.
RATE_KEYS = ("nop", "cycle_seconds", "cycles_per_hour")


class Usage(Shape, frozen=True, kw_only=True):
    days_per_year: Annotated[float, Meta(ge=1e-6, le=366)] | None = None
    hours_per_day: Annotated[float, Meta(ge=1e-6, le=24)] | None = None
    cycle_seconds: Annotated[float, Meta(ge=1e-3, le=1e12)] | None = None
    cycles_per_hour: Annotated[float, Meta(ge=1e-9, le=1e7)] | None = None
    nop: Annotated[float, Meta(ge=1e-6, le=1e12)] | None = None


class Used(Usage, frozen=True, kw_only=True):
    """Usage can be written as a table of its own or as plain keys."""

    usage: Usage | None = None


class Measures(Shape, frozen=True, kw_only=True):
    ccf: Percent | tuple[str, ...] | None = None
    beta_percent: Share | tuple[str, ...] | None = None
    principles_met: bool | None = None
    well_tried: bool | None = None


class Defaults(Measures, frozen=True, kw_only=True):
    mirror_contacts: bool | None = None


class Link(Shape, frozen=True, kw_only=True):
    """What a safety PLC's program does: any of these inputs going dead switches these outputs off.

    `minus` are outputs that switch the return. The link is suspended while all of `unless` are live.
    """

    inputs: Annotated[tuple[str, ...], Meta(min_length=1)]
    outputs: Annotated[tuple[str, ...], Meta(min_length=1)]
    feeds: tuple[str, ...] = ()
    feedback: Names = ()
    reset: str | None = None
    minus: tuple[str, ...] = ()
    unless: tuple[str, ...] = ()
    unless_feeds: tuple[str, ...] = ()


class DeviceEntry(Used, frozen=True, kw_only=True):
    kind: Kind | None = None
    part: str | int | None = None
    manufacturer: str | None = None
    revision: str | None = None
    use_case: str | int | tuple[str | int, ...] | None = None
    profile: str | None = None
    b10d: Positive | None = None
    b10: Positive | None = None
    rdf_percent: Share | None = None
    mttfd_years: Positive | None = None
    mttf_years: Positive | None = None
    mtbf_years: Positive | None = None
    lambda_d: Rate | None = None
    fit: Positive | None = None
    dc_percent: Percent | None = None
    dc_measure: Names | None = None
    dc_reason: Reason | None = None
    pfh: Rate | None = None
    pl: PL | None = None
    sil: Sil | None = None
    category: CategoryName | None = None
    mission_years: Positive | None = None
    curtain_type: Literal[2, 3, 4] | None = None
    fault_exclusion: Reason | None = None
    mechanism_exclusion: Reason | None = None
    wiring_exclusion: Reason | None = None
    opening_reason: Reason | None = None
    outside: Reason | None = None
    stored_energy: Reason | None = None
    mirror_contacts: bool | None = None
    settings_confirmed: bool = False
    terminals_confirmed: bool = False
    values_confirmed: bool = False
    tag: Reason | None = None
    join: Names = ()
    terminals: dict[str, str] = field(default_factory=dict)
    coil: Pair | None = None
    make: tuple[Pair, ...] = ()
    break_: tuple[Pair, ...] = field(default=(), name="break")
    poles: tuple[Pair, ...] = ()
    senses: Names = ()
    harmless: Names = ()
    in_series_with: Names = ()
    link: tuple[Link, ...] = ()
    note: str = ""


class SubsystemEntry(Measures, frozen=True, kw_only=True):
    name: str | None = None
    device: str | None = None
    channels: Annotated[tuple[Annotated[tuple[str, ...], Meta(min_length=1)], ...], Meta(max_length=2)] = ()
    test_channel: tuple[str, ...] = ()
    role: Role | None = None
    category: CategoryName | None = None
    reduced_test_rate: bool = False
    test_rate_ratio: Positive | None = None
    without_mttfd: bool = False
    architecture: Architecture | None = None
    t1_hours: Positive | None = None
    t2_hours: Positive | None = None
    sff_percent: Percent | None = None
    reason: Reason | None = None
    max_pl: PL | None = None
    max_sil: Sil | None = None


class Risk(Shape, frozen=True, kw_only=True):
    s: Grade | None = None
    f: Grade | None = None
    p: Grade | None = None
    low_probability: bool = False
    se: Literal[1, 2, 3, 4] | None = None
    fr: Literal[1, 2, 3, 4, 5] | None = None
    pr: Literal[1, 2, 3, 4, 5] | None = None
    av: Literal[1, 3, 5] | None = None


class Masking(Shape, frozen=True, kw_only=True):
    frequent: Annotated[int, Meta(ge=0)] | None = None
    other: Annotated[int, Meta(ge=0)] | None = None
    foreseeable: bool = False


class Stored(Shape, frozen=True, kw_only=True):
    pl: PL | None = None
    pfh: Rate | None = None


class FunctionEntry(Used, frozen=True, kw_only=True):
    name: str | None = None
    trigger: Names = ()
    load: Names = ()
    outside: Names = ()
    lock: str | None = None
    modes: Names = ()
    restart_reason: Reason | None = None
    required_pl: PL | None = None
    required_sil: Sil | None = None
    risk: Risk | None = None
    merge: bool = False
    masking: Masking | None = None
    transmission_pfh: Rate | None = None
    event: str = ""
    reaction: str = ""
    safe_state: str = ""
    stop_category: Literal[0, 1, 2] | None = None
    open: tuple[str, ...] = ()
    sistema: Stored | None = None
    subsystem: tuple[SubsystemEntry, ...] = ()


class OperatingMode(Shape, frozen=True, kw_only=True):
    """`open` are the selector's contacts that are open in it. `reason` says what replaces a guard."""

    open: Names = ()
    reason: Reason | None = None


class Reading(Shape, frozen=True, kw_only=True):
    """What mends the reading of a PDF, by points such as `12@103.5,45`. `join` takes terminals too.

    `confirmed` has the marks of the functions' wiring that someone compared with the pages, and who did.
    """

    join: tuple[Pair, ...] = ()
    cut: tuple[str, ...] = ()
    name: dict[str, str] = field(default_factory=dict)
    confirmed: dict[str, Reason] = field(default_factory=dict)


class Project(Shape, frozen=True, kw_only=True):
    format: Literal[1] = 1
    name: str = ""
    schematic: str | None = None
    parts: str | None = None
    pdf: str | None = None
    annotated: Names = ()
    columns: dict[str, str] = field(default_factory=dict)
    libraries: tuple[str, ...] = ()
    library_versions: dict[str, str] = field(default_factory=dict)
    profiles: tuple[str, ...] = ()
    iso13849: Literal["2006", "2015", "2023", 2006, 2015, 2023] = "2023"
    iec62061: Literal["2005", "2021", 2005, 2021] = "2021"
    lookup: Literal["table", "interpolate", "coarse"] = "table"
    dc_tolerance: bool = False
    cat4_cap_years: Annotated[float, Meta(ge=100, le=2500)] | None = None
    mission_years: Annotated[float, Meta(ge=1e-3, le=1000)] = 20
    supplies: tuple[str, ...] = ()
    switched: tuple[str, ...] = ()
    connect: tuple[Pair, ...] = ()
    dismissed: dict[str, Reason] = field(default_factory=dict)
    reading: Reading = field(default_factory=Reading)
    usage: Usage = field(default_factory=Usage)
    defaults: Defaults = field(default_factory=Defaults)
    device: dict[str, DeviceEntry] = field(default_factory=dict)
    mode: dict[str, OperatingMode] = field(default_factory=dict)
    function: tuple[FunctionEntry, ...] = ()
    scenario: dict[str, Usage] = field(default_factory=dict)
