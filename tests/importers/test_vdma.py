import io
import zipfile

import pytest
from lxml import etree

from importers.vendor.sources import read_vendor_files
from sistema_bridge import Database, InputError

from ..support.places import pilz
from ..support.vdma import case, device, library, texts


@pytest.fixture
def read(tmp_path):
    def from_bytes(data, name="example.xml"):
        (tmp_path / name).write_bytes(data)
        return read_vendor_files(tmp_path / name)[0]

    return from_bytes


def zipped(members):
    with zipfile.ZipFile(out := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, data)
    return out.getvalue()


def test_the_real_library_equals_a_plain_xpath_reading(run):
    assert run("db", "import", pilz()).err == ""
    tree = etree.parse(pilz())
    english = {
        (entry.tag, entry.get("Key")): entry.xpath("string(Text[@LanguageKey='en'])").strip()
        for entry in tree.xpath("//Language/*/*[@Key]")
    }
    expected = []
    for element in tree.xpath("//UseCase"):

        def text(path, element=element):
            return element.xpath(f"string({path})")

        keys = element.xpath("Constraints/*/@Key[. != '#NotApplicable']")
        expected.append(
            (
                text("../../Identifier"),
                text("../../PartNumber").strip(),
                text("../../Revision").strip(),
                english["Name", text("../../Name/@Key")],
                english["Description", text("../../Description/@Key")],
                english.get(("Group", text("../../Group/@Key")), ""),
                text("../../Archive") == "true",
                " / ".join(english["Constraint", key] for key in keys),
                element.xpath("name(Function/*)").removesuffix("Function").lower(),
                int(element.xpath("name(Parameter/*)")[-1]),
                *(
                    None if (v := text(f".//{t}").partition("_")[2]) in ("na", "") else v
                    for t in ("InfoConfig", "PL", "SILCL")
                ),
                *(
                    float(v.replace(",", ".")) if (v := text(f".//{t}")) else None
                    for t in ("PFH_d", "B10d", "MTTF_d", "RDF", "TM_T1")
                ),
            )
        )
    stored = Database().sql(
        "SELECT identifier, part_number, revision, name, description, group_name, archived, label, "
        "roles, device_type, "
        "category, pl, CAST(sil AS TEXT), pfh, b10d, mttfd_years, rdf_percent, mission_years "
        "FROM use_cases u JOIN parts p ON p.id = u.part_id ORDER BY u.id"
    )
    assert list(stored.rows) == expected
    stats = run("db", "stats", "--format", "json").json["libraries"][0]
    assert (stats["parts"], stats["use_cases"], stats["version"]) == (1485, 2650, "4.1.2")
    (relay,) = run("db", "show", "750104", "--format", "json").json
    assert [relay["use_cases"][0][key] for key in ("category", "pl", "sil", "pfh")] == ["4", "e", 3, 2.31e-9]
    assert [(p.identifier, p.use_cases[0].pfh) for p in Database().show("8176540")] == [
        ("8176540", 7.05e-8),
        ("8176540 ", 1.04e-9),
    ]
    for query in ("pnoz s4", "PNOZs4", "750 104"):
        assert Database().search(query)[0].part_number == "750104"


@pytest.mark.parametrize("ending", [".csv", ".xlsx"])
def test_the_real_library_exports_without_loss(tmp_path, ending):
    Database().import_files(pilz())
    Database().export(tmp_path / f"all{ending}")
    assert read_vendor_files(tmp_path / f"all{ending}")[0].parts == read_vendor_files(pilz())[0].parts


@pytest.mark.parametrize(
    ("kind", "values", "expected"),
    [
        (1, "<PL>PL_c</PL><PFH_d>1,1E-10</PFH_d>", {"pl": "c", "pfh": 1.1e-10, "sil": None}),
        (1, "<PL>PL_na</PL><SILCL>SIL_2</SILCL>", {"pl": None, "sil": 2, "pfh": None}),
        (
            1,
            "<PL>PL_d</PL><SILCL>SIL_3</SILCL><PFH_d>1.5E-9</PFH_d><TM_T1>20,0</TM_T1>",
            {"pl": "d", "sil": 3, "mission_years": 20},
        ),
        (2, "<MTTF_d>3104</MTTF_d><RDF>10</RDF>", {"effective_mttfd_years": 3104}),
        (2, "<MTTF_d>154,125</MTTF_d>", {"mttfd_years": 154.125}),
        (2, "<MTBF>50</MTBF><RDF>25</RDF>", {"effective_mttfd_years": 200}),
        (2, "<MTTF>50</MTTF>", {"effective_mttfd_years": None, "mttf_years": 50}),
        (2, "<Lambda_d>1E-7</Lambda_d>", {"lambda_d": 1e-7}),
        (3, "<B10d>1,82E+5</B10d><RDF>20</RDF>", {"effective_b10d": 182_000}),
        (3, "<B10>1E+6</B10><RDF>50</RDF>", {"b10d": None, "effective_b10d": 2e6}),
        (3, "<B10>1000000</B10>", {"effective_b10d": None}),
        (4, "<PL>PL_b</PL><SILCL>SIL_na</SILCL>", {"pl": "b", "sil": None, "pfh": None}),
    ],
)
def test_values_are_kept_as_stated(read, kind, values, expected):
    (found,) = read(library(device(cases=case(values, kind, category="CAT_B")))).parts[0].use_cases
    assert {key: getattr(found, key) for key in expected} == expected
    assert (found.device_type, found.category) == (kind, "B")


def test_a_failure_rate_that_may_be_in_fit_is_refused_with_its_line(read):
    with pytest.raises(InputError, match=r"line 6: Lambda_d: '120' is outside"):
        read(library(device(cases=case("<Lambda_d>120</Lambda_d>", 2))))


def test_records_that_share_a_number_all_survive(read):
    old = "<Revision>V1</Revision><Archive>true</Archive>"
    parts = read(
        library(
            device()
            + device(identifier="100001 ", extra="<Revision>N/A</Revision>")
            + device(identifier="a | b*", extra=old)
        )
    ).parts
    assert [(p.identifier, p.revision, p.archived) for p in parts] == [
        ("100001", "", False),
        ("100001 ", "", False),
        ("a | b*", "V1", True),
    ]


def test_keys_are_scoped_trimmed_and_not_shown(read):
    language = (
        texts("Group", "Same", en="a group")
        + texts("Name", "Same ", en=" a name\n", de="ein Name")
        + texts("Constraint", "Actor", de="Aktor", fr="Actionneur")
        + texts("Constraint", "#NotApplicable", en="#NotApplicable")
        + texts("Info", "I", en="a note")
        + texts("DocFile", "D", en="PDF\\a.pdf")
    )
    flags = "<InputFunction>true</InputFunction><LogicFunction>false</LogicFunction>"
    flags += "<OutputFunction>true</OutputFunction>"
    cases = case(keys=("Actor", "#NotApplicable", "I ≤ 5 &amp; x"), flags=flags, extra='<Info Key="I"/>')
    extra = '<Group Key="Same"/><DocFile Key="D"/>'
    (part,) = read(
        library(device(name="Same", cases=cases + case("<B10d>1000</B10d>", 3), extra=extra), language)
    ).parts
    first, second = part.use_cases
    assert (part.name, part.group_name, part.document, part.in_language("de").name) == (
        "a name",
        "a group",
        "PDF\\a.pdf",
        "ein Name",
    )
    assert (first.label, first.roles, first.note, second.device_type) == (
        "Aktor / I ≤ 5 & x",
        ("input", "output"),
        "a note",
        3,
    )
    assert part.in_language("fr").use_cases[0].label.startswith("Actionneur")


def test_missing_optional_elements(read):
    data = library(maker="").replace(b"<PartNumber>100001</PartNumber>", b"")
    feed = read(data[: data.index(b"Crc32")] + data[data.index(b'Version="1.0.0"') :])
    assert (feed.library.manufacturer, feed.parts[0].part_number) == ("Inline Maker", "100001")


def test_a_crc_mismatch_stays_with_the_library(tmp_path, read):
    assert read(library()).library.warnings == ()
    read(library().replace(b"\r\n", b"\n"))
    Database().import_files(tmp_path / "example.xml")
    assert "CRC mismatch" in Database().show("100001")[0].library.warnings[0]


LANGUAGE_FILE = (
    "<VDMA66413_Language><DBFileName_Origin>EXAMPLE.xml</DBFileName_Origin>"
    f"{texts('Name', 'Relay', de='Relais')}</VDMA66413_Language>"
)


def test_a_language_file_is_found_from_either_side(tmp_path, read):
    with pytest.raises(InputError, match="language file"):
        read(LANGUAGE_FILE.encode(), "de.xml")
    assert read(library()).parts[0].name == "Relais"
    assert [read_vendor_files(path)[0].parts[0].name for path in (tmp_path, tmp_path / "de.xml")] == [
        "Relais"
    ] * 2


def test_a_download_is_searched_for_the_library(read):
    members = {
        "other.xml": "<a/>",
        "sub\\vdma.xml": library(),
        "sub/de.xml": LANGUAGE_FILE,
        "PNG/a.png": "x",
        "log.csv": "a,b",
    }
    assert read(zipped(members), "download.zip").parts[0].name == "Relais"


@pytest.mark.parametrize(
    ("name", "data", "message"),
    [
        (
            "a.xml",
            b'<!DOCTYPE VDMA66413 [<!ENTITY a "aa"><!ENTITY b "&a;&a;">]><VDMA66413>&b;</VDMA66413>',
            "entities",
        ),
        (
            "a.xml",
            b'<!DOCTYPE VDMA66413 [<!ENTITY a SYSTEM "beside.txt">]><VDMA66413>&a;</VDMA66413>',
            "entities",
        ),
        ("a.xml", '<!DOCTYPE VDMA66413 [<!ENTITY a "b">]><VDMA66413/>'.encode("utf-16"), "entities"),
        ("a.xml", b"<VDMA66413>" + b"<a>" * 5000, "damaged"),
        ("a.zip", zipped({"../example.xml": library()}), "leaves the archive"),
        ("a.zip", zipped({"C:\\example.xml": library()}), "leaves the archive"),
        ("a.zip", zipped({"example.xml": b" " * 30_000_000}), "past the limit"),
        ("a.zip", zipped({"example.xml": library()})[:-30], "damaged"),
        ("a.zip", zipped({"a.slb": "x"}), "VDMA 66413 file"),
        ("a.slb", b"\1\0\0\0", "VDMA 66413 file"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_hostile_and_foreign_files_are_refused(read, name, data, message):
    with pytest.raises(InputError, match=message):
        read(data, name)
