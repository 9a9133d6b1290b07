"""A function that is read from a PDF: its confirmation, the user's corrections, and the overlay."""

import tomllib

import pypdfium2
import pytest
from pypdf import PdfWriter
from pypdf.generic import DecodedStreamObject

import sistema_bridge
from sistema_bridge import InputError

from ..importers.test_pdf import JOINED, PATHS, two_paths
from ..support import printed
from ..support.places import codes, edit, finding


@pytest.fixture
def project(example):
    return example.with_name("pdf.safety.toml")


def drawn_on(file, *points, dashes="[]"):
    """Adds a line, in millimetres from the top left, to the first page."""
    writer = PdfWriter(clone_from=file)
    page, content = writer.pages[0], DecodedStreamObject()
    place = (f"{x * printed.POINTS} {float(page.mediabox.top) - y * printed.POINTS}" for x, y in points)
    path = " ".join(f"{each} {'l' if n else 'm'}" for n, each in enumerate(place))
    content.set_data(b"q\n" + page.get_contents().get_data() + f"\nQ 0.7 w {dashes} 0 d {path} S".encode())
    page.replace_contents(content)
    writer.write(file)


def test_the_print_has_the_nets_and_the_levels_of_its_drawing(example, project):
    of_print, of_drawing = (sistema_bridge.check(file).to_dict() for file in (project, example))
    assert of_print["wiring"] == of_drawing["wiring"]
    assert of_print["functions"][0]["iso13849"] == of_drawing["functions"][0]["iso13849"]
    assert of_print["verdict"] == "pass"
    assert [each["key"] for each in of_print["functions"][0]["statements"]] == ["reading.confirmed"]


def test_it_is_incomplete_until_the_finding_is_copied_in(project):
    whole = project.read_text(encoding="utf-8")
    confirmation = whole[whole.index("[reading.confirmed]") : whole.index("[usage]")]
    edit(project, confirmation, "")
    result = sistema_bridge.check(project)
    assert (result.verdict, codes(result, "assumption")) == ("incomplete", {"reading-unconfirmed"})
    edit(project, "[usage]", finding(result, "reading-unconfirmed").setting + "\n[usage]")
    assert sistema_bridge.check(project).verdict == "pass"


def test_the_confirmation_lapses_when_a_net_changes(project):
    drawn_on(project.with_name("guard-door.pdf"), (230, 160), (260, 160))  # beside the circuit
    assert sistema_bridge.check(project).verdict == "pass"
    drawn_on(project.with_name("guard-door.pdf"), (145.8, 110), (176.6, 110))  # from Q1:A1 to Q2:A1
    assert "reading-unconfirmed" in codes(sistema_bridge.check(project))


@pytest.mark.parametrize(
    ("dashes", "answer"),
    [("[]", '[reading]\ncut = ["1@190,80"]'), ("[3 2]", '[dismissed]\n"1@176.6,70.0" = "a fold"')],
)
def test_the_confirmation_lapses_when_a_line_that_was_set_aside_leads_elsewhere(project, dashes, answer):
    file = project.with_name("guard-door.pdf")
    clean = file.read_bytes()
    drawn_on(file, (176.6, 70), (190, 70), (190, 135), (176.6, 135), dashes=dashes)  # from K1:23 to Q2:A2
    edit(project, "[reading.confirmed]", f"{answer}\n[reading.confirmed]")
    edit(
        project, "[reading.confirmed]", finding(sistema_bridge.check(project), "reading-unconfirmed").setting
    )
    assert sistema_bridge.check(project).verdict == "pass"
    file.write_bytes(clean)
    drawn_on(file, (176.6, 70), (190, 70), (190, 110), (176.6, 110), dashes=dashes)  # to K1:24
    assert codes(sistema_bridge.check(project), "assumption") == {"reading-unconfirmed"}


def test_a_pass_is_not_written_onto_a_print_with_a_bridge(example, tmp_path):
    drawn_on(bridged := example.with_name("guard-door.pdf"), (145.8, 110), (176.6, 110))
    with pytest.raises(InputError, match=r"joins (K1:14|Q1:A1) and (K1:24|Q2:A1)") as refused:
        sistema_bridge.annotate(example, tmp_path / "out.pdf", into=bridged)
    key = str(refused.value).split('"')[1]
    edit(example, "[usage]", f'[dismissed]\n"{key}" = "a fold in the paper"\n[usage]')
    assert sistema_bridge.annotate(example, tmp_path / "out.pdf", into=bridged).path.exists()


def test_dismissing_one_bridge_of_a_print_does_not_dismiss_a_second_on_that_net(example, tmp_path):
    drawn_on(bridged := example.with_name("guard-door.pdf"), (145.8, 110), (176.6, 110))
    with pytest.raises(InputError) as refused:
        sistema_bridge.annotate(example, tmp_path / "out.pdf", into=bridged)
    edit(example, "[usage]", '[dismissed]\n"{}" = "a fold"\n[usage]'.format(str(refused.value).split('"')[1]))
    drawn_on(bridged, (176.6, 135), (190, 135), (190, 112), (176.6, 112))  # and on to Q2:A2
    with pytest.raises(InputError, match="this PDF joins"):
        sistema_bridge.annotate(example, tmp_path / "out.pdf", into=bridged)


def test_an_emergency_stop_that_is_drawn_as_a_box_is_asked_about(project, tmp_path):
    (page := printed.Page("2")).box(100, 100, 160, 130, "-S9", above=[(110, "1")], below=[(110, "2")])
    page.note(112, 116, "Not-Halt")
    for tag, y, edge in (("-X7", 60, 100), ("-X8", 170, 130)):
        page.terminal(110, y, tag, "1")
        page.wire((110, y + (2 if y < edge else -2)), (110, edge))
    writer = PdfWriter(clone_from=project.with_name("guard-door.pdf"))
    writer.append(printed.saved(tmp_path, page))
    writer.write(project.with_name("guard-door.pdf"))
    assert finding(sistema_bridge.check(project), "unassigned-device").devices == ("-S9",)


def test_init_offers_the_confirmation_without_giving_it(project):
    written = sistema_bridge.init(project.with_name("guard-door.pdf"), project.with_name("new.toml"))
    assert tomllib.loads(written.read_text(encoding="utf-8"))["reading"] == {"confirmed": {}}
    assert '# "' in written.read_text(encoding="utf-8").partition("[reading.confirmed]")[2]


def test_the_table_is_refused_for_any_other_schematic(example):
    with pytest.raises(InputError, match="only for a schematic that is read from a PDF"):
        sistema_bridge.check(example, settings={"reading.cut": '["1@1,1"]'})


def mended(tmp_path, page, **keys):
    settings = {f"reading.{key}": value for key, value in keys.items()}
    return sistema_bridge.read_netlist(printed.saved(tmp_path, page), settings=settings)


@pytest.mark.parametrize("other", ["1@160,110", "K2:A1"])
def test_join_closes_a_gap_and_its_loose_end(tmp_path, other):
    (page := two_paths()).wire((100, 110), (130, 110))
    netlist = mended(tmp_path, page, join=f'[["1@130,110", "{other}"]]')
    assert (printed.nets(netlist), netlist.loose_ends) == (JOINED, ())


def test_cut_drops_only_the_piece_under_the_point(tmp_path):
    (page := two_paths()).wire((100, 110), (160, 110))
    assert printed.nets(mended(tmp_path, page, cut='["1@130,111"]')) == PATHS


def test_name_gives_an_end_its_terminal_and_a_symbol_its_tag(tmp_path):
    (page := two_paths()).wire((100, 110), (130, 110))
    netlist = mended(
        tmp_path, page, name='{"1@130,110" = "-H1:X1", "1@160,140" = "-K7", "1@160,77" = "S2:21"}'
    )
    assert {"-H1:X1 -K1:A1 -S1:12", "-K7:A2 -X2:2", "-S2:21 -X1:2"} < printed.nets(netlist)
    assert netlist.loose_ends == ()


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"cut": '["1@300,110"]'}, "no wire was read at '1@300,110'"),
        ({"cut": '["2@100,110"]'}, "on no circuit page"),
        ({"cut": '["there"]'}, "is no point"),
        ({"join": '[["1@100,110", "K9:A1"]]'}, "neither a point nor a wired terminal"),
    ],
)
def test_a_correction_that_fits_nothing_is_an_error(tmp_path, keys, words):
    with pytest.raises(InputError, match=words):
        mended(tmp_path, two_paths(), **keys)


def test_corrections_are_shown_as_statements(tmp_path):
    result = sistema_bridge.check(
        printed.saved(tmp_path, two_paths()), settings={"reading.cut": '["1@100,110"]'}
    )
    assert [(each.subject, each.key) for each in result.statements] == [("1@100,110", "reading.cut")]


def test_the_overlay_paints_wires_and_loose_ends_and_reads_as_before(tmp_path, run):
    (page := two_paths()).wire((100, 110), (130, 110))
    drawing, painted = printed.saved(tmp_path, page, turned=True, black=True), tmp_path / "read.pdf"
    assert run("netlist", drawing, "--overlay", painted).status == 0
    with pypdfium2.PdfDocument(painted) as document:
        picture = document[0].render(scale=4 / printed.POINTS).to_pil().convert("RGB")
        words = [each.get_textpage().get_text_range() for each in document]

    def is_coloured(x, y):
        return len(set(picture.getpixel((round(4 * x), round(4 * y))))) > 1

    beside_a_wire, on_the_ring, elsewhere = (160.4, 180), (133, 110), (140, 180)
    assert [is_coloured(*point) for point in (beside_a_wire, on_the_ring, elsewhere)] == [True, True, False]
    assert ("K2:A1" in words[0], "This wire ends at no terminal." in words[1]) == (True, True)
    assert sistema_bridge.read_netlist(painted).nets == sistema_bridge.read_netlist(drawing).nets


def test_only_a_pdf_has_an_overlay(example, tmp_path):
    with pytest.raises(InputError, match="only wiring that is read from a PDF"):
        sistema_bridge.overlay(example, tmp_path / "out.pdf")
