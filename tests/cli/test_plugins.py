import os
import shutil
import subprocess
import sys

import sistema_bridge

from ..support.places import ROOT, edit


def test_another_package_adds_a_reader_a_writer_and_a_profile(example, tmp_path):
    package = shutil.copytree(ROOT / "examples" / "plugin", tmp_path / "plugin")
    install = [
        "install",
        "--quiet",
        "--no-index",
        "--no-deps",
        "--no-build-isolation",
        "--target",
        tmp_path / "site",
        package,
    ]
    subprocess.run([sys.executable, "-m", "pip", *install], check=True)
    nets = sistema_bridge.read_netlist(example).nets
    example.with_name("wiring.arrows").write_text(
        "ARROW LIST\n" + "".join(" -> ".join(map(str, net.pins)) + "\n" for net in nets)
    )
    edit(example.with_name("parts.csv"), ",PNOZ s4,", ",,")
    edit(example, "guard-door.qet", "wiring.arrows")
    parts = {"B1": "EX-PS-NC", "B2": "EX-PS-NO", "Q1": "EX-CT-9", "Q2": "EX-CT-9"}
    tables = "".join(f'[device.{tag}]\npart = "{part}"\n' for tag, part in parts.items())
    edit(example, "[device.K1]\nsettings_confirmed = true", tables + '[device.K1]\npart = "EX-SR-4"')
    command = [sys.executable, "-m", "sistema_bridge", "annotate", example, "-o", tmp_path / "out.arrows"]
    assert subprocess.run(command, capture_output=True).returncode == 2
    ran = subprocess.run(
        command, env=os.environ | {"PYTHONPATH": str(tmp_path / "site")}, capture_output=True, text=True
    )
    assert "Verdict: pass" in ran.stderr
    assert "# safety: Q2 SF1 ch 2" in (tmp_path / "out.arrows").read_text()
