"""QElectroTech's strips, places and repeated names, on projects drawn in the tests."""

import re

import pytest

import sistema_bridge
from importers.ecad.qet import problems

from ..support.places import codes

SYMBOLS = {
    "switch": ("simple", ("11", "12")),
    "other_switch": ("simple", ("21", "22")),
    "coil": ("master", ("A1", "A2")),
    "terminal": ("terminal", ("", "")),
    "novel": ("tunnel", ("1", "2")),
}


def element(uuid, kind, label="", **information):
    items = "".join(
        f'<elementInformation name="{name}">{text}</elementInformation>'
        for name, text in {"label": label, **information}.items()
    )
    opening = f'<element type="embed://{kind}.elmt" uuid="{{{uuid}}}">'
    return f"{opening}<elementInformations>{items}</elementInformations></element>"


def folio(*elements, wires="", attributes="", extra=""):
    """`wires` are such as `a1-b0`, from the second terminal of a to the first of b."""
    conductors = "".join(
        f'<conductor element1="{{{a}}}" terminal1="t{i}" element2="{{{b}}}" terminal2="t{j}"/>'
        for a, i, b, j in re.findall(r"(\w)(\d)-(\w)(\d)", wires)
    )
    body = f"<elements>{''.join(elements)}</elements><conductors>{conductors}</conductors>"
    return f"<diagram {attributes}>{body}{extra}</diagram>"


def strip(*bridges, layout=""):
    own = "".join(
        "<terminal_strip_bridge><real_terminals>"
        + "".join(f'<real_terminal uuid="{{{uuid}}}"/>' for uuid in bridge)
        + "</real_terminals></terminal_strip_bridge>"
        for bridge in bridges
    )
    return (
        f"<terminal_strips><terminal_strip><layout>{layout}</layout>{own}</terminal_strip></terminal_strips>"
    )


@pytest.fixture
def read(tmp_path):
    def netlist(*items):
        collection = "".join(
            f'<element name="{kind}.elmt"><definition link_type="{link}"><description>'
            f'<terminal uuid="t0" name="{first}" x="0" y="-9" orientation="n"/>'
            f'<terminal uuid="t1" name="{second}" x="0" y="9" orientation="s"/>'
            "</description></definition></element>"
            for kind, (link, (first, second)) in SYMBOLS.items()
        )
        file = tmp_path / "drawing.qet"
        file.write_text(f"<project>{''.join(items)}<collection>{collection}</collection></project>", "utf-8")
        return sistema_bridge.read_netlist(file)

    return netlist


def nets(netlist):
    return {" ".join(map(str, net.pins)) for net in netlist.nets if len(net.pins) > 1}


def loose(netlist):
    return [(end.text, end.problem) for end in netlist.loose_ends]


def between_terminals(second="X1:2", **information):
    terminals = element("a", "terminal", "X1:1"), element("c", "terminal", second, **information)
    return folio(*terminals, element("b", "switch", "B1"), wires="a1-b0 b1-c0")


def test_a_strips_bridge_joins_its_terminals(read):
    assert nets(read(between_terminals())) == {"B1:11 X1:1", "B1:12 X1:2"}
    spare = '<physical_terminal><real_terminal spare_uuid="{s}"/></physical_terminal>'
    for bridged in (strip("ac"), strip("asC", layout=spare), strip("as", "sc", layout=spare)):
        netlist = read(between_terminals(), bridged)
        assert (nets(netlist), loose(netlist)) == ({"B1:11 B1:12 X1:1 X1:2"}, [])


def test_a_bridge_that_cannot_be_placed_is_named(read):
    assert loose(read(between_terminals(), strip("az"))) == [("?: X1:1", problems.BRIDGE_END)]
    (end,) = read(between_terminals(potential_isolating="true"), strip("ac")).loose_ends
    assert (end.problem, end.tags) == (problems.BRIDGE_SIDE, ("B1", "X1"))


def test_a_terminal_with_no_label_stays_where_a_wire_ends(read):
    items = element("a", "terminal"), element("b", "switch", "B1"), element("c", "terminal")
    netlist = read(folio(*items, element("d", "switch", "B2"), wires="a1-b0 b1-c0 c1-d0"))
    assert nets(netlist) == {"B1:11 terminal@1:?1", "B1:12 B2:11"}
    assert [device.dead_ends for device in netlist.devices if device.tag == "terminal@1"] == [{"?1"}]


@pytest.mark.parametrize(
    ("first", "second", "tags"),
    [
        ({"plant": "=A1", "location": "+D1"}, {"plant": "A1", "location": "D2"}, ["=A1+D1-B1", "=A1+D2-B1"]),
        ({"plant": "A1"}, {"plant": "A2"}, ["=A1-B1", "=A2-B1"]),
        ({"location": "door-1"}, {"location": "door 2"}, ["+DOOR_1-B1", "+DOOR_2-B1"]),
        ({"location": "+D1"}, {"location": "d1"}, ["B1"]),
        ({"location": "+D1"}, {}, ["B1"]),
    ],
)
def test_plant_and_location_tell_equal_labels_apart(read, first, second, tags):
    netlist = read(folio(element("a", "switch", "B1", **first), element("b", "switch", "B1", **second)))
    assert [device.tag for device in netlist.devices] == tags
    assert loose(netlist) == ([("B1", problems.LABEL_MERGED)] if tags == ["B1"] else [])


@pytest.mark.parametrize(("kind", "tags"), [("switch", ["+A-B1", "+B-B1"]), ("other_switch", ["B1"])])
def test_a_folios_location_parts_only_what_cannot_be_one_device(read, kind, tags):
    first = folio(element("a", "switch", "B1"), attributes='locmach="A"')
    netlist = read(first, folio(element("b", kind, "B1"), attributes='locmach="B"'))
    assert ([device.tag for device in netlist.devices], loose(netlist)) == (tags, [])


def test_a_bare_label_that_fits_two_places_is_named(read):
    located = (element(uuid, "switch", "B1", location=uuid) for uuid in "ab")
    assert loose(read(folio(*located, element("c", "other_switch", "B1")))) == [("B1", problems.LABEL_SPLIT)]


def test_names_used_twice(read):
    coil = element("a", "coil", "K1")
    assert loose(read(folio(coil), folio(coil))) == [("K1", problems.LABEL_SPLIT)]
    assert loose(read(folio(coil, element("b", "coil", "-K1")))) == [("K1", problems.LABEL_SPLIT)]
    assert loose(read(between_terminals("X1:1"))) == [("X1:1", problems.TERMINAL_TWICE)]
    kinds = {"a": "switch", "b": "other_switch"}
    two_parts = (element(uuid, kind, "B1", manufacturer_reference=uuid) for uuid, kind in kinds.items())
    assert loose(read(folio(*two_parts))) == [("B1", problems.LABEL_MERGED)]
    one_uuid = folio(coil, element("a", "switch", "B1"), element("b", "switch", "B2"), wires="a0-b0")
    assert loose(read(one_uuid)) == [("{a}", problems.UUID_TWICE)]


def test_unknown_elements_are_named_and_empty_ones_are_not(read):
    drawn = folio(element("a", "novel", "W1"), extra='<busbars><bar id="1"/></busbars><cables/><!-- x -->')
    assert [text for text, _ in loose(read(drawn))] == ["<busbars>", 'W1 link_type="tunnel"']


def test_tags_with_a_location_are_assessed_and_annotated(example):
    drawing = example.with_name("guard-door.qet")
    text = drawing.read_text(encoding="utf-8")
    for label, location in (("B1", "+D1"), ("B2", "+D2")):
        place = f'<elementInformation name="location">{location}</elementInformation>'
        text = text.replace(f">{label}</elementInformation>", f">B1</elementInformation>{place}")
    drawing.write_text(text, encoding="utf-8")
    settings = {"libraries": "['parts.csv']"}
    written = sistema_bridge.annotate(drawing, in_place=True, settings=settings)
    (function,) = written.assessment.functions
    assert (function.pl, function.trigger) == ("e", ("+D1-B1", "+D2-B1"))
    assert not codes(sistema_bridge.check(drawing, settings=settings)) & {
        "annotations-stale",
        "duplicate-name",
    }
