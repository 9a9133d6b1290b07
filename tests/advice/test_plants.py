"""A plant's zones are searched one by one, each in an excerpt."""

import pytest

import sistema_bridge
from benchmarks import workloads
from sistema_bridge.advice.excerpts import Excerpts

from ..support.places import ROOT


@pytest.mark.parametrize("main_stop", [False, True])
def test_an_excerpt_gives_the_advice_that_the_whole_plant_gives(main_stop, tmp_path, monkeypatch):
    project = workloads.plant(tmp_path / "plant", 4, main_stop=main_stop, monitored=False)
    sizes, around = [], Excerpts.around

    def measured(*arguments):
        inputs, places = around(*arguments)
        sizes.append(len(places))
        return inputs, places

    monkeypatch.setattr(Excerpts, "around", measured)
    in_excerpts = sistema_bridge.suggest(project)
    monkeypatch.setattr(Excerpts, "around", lambda *_: None)

    assert sizes == [2 if main_stop else 1] * 4
    assert all(suggestions for _, suggestions in in_excerpts.functions)
    assert in_excerpts.to_dict() == sistema_bridge.suggest(project).to_dict()


def test_advice_counts_the_cards_of_a_modular_plc():
    cell = ROOT / "examples" / "robot-cell" / "robot-cell.safety.toml"
    settings = {"function.5.required_pl": '"e"'}
    advice = sistema_bridge.suggest(cell, settings=settings)
    checked = sistema_bridge.check(cell, settings=settings)
    assert [f.iso.pfh for f in advice.assessment.functions] == [f.iso.pfh for f in checked.functions]
