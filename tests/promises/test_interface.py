import tomllib

import jsonschema
import pytest

import sistema_bridge

from ..support.interface import interface
from ..support.places import EXAMPLE, ROOT

PROJECTS = sorted((ROOT / "examples").glob("*/*.safety.toml"))


def test_no_released_name_argument_or_flag_is_gone():
    released = (ROOT / "tests" / "fixtures" / "interface.txt").read_text().splitlines()
    assert set(released) - set(interface()) == set()


def test_the_project_schema_takes_our_projects_and_refuses_a_typing_error(saved_files):
    validator = jsonschema.Draft202012Validator(sistema_bridge.schema("project"))
    for project in (*PROJECTS, saved_files / "every-key.safety.toml"):
        validator.validate(tomllib.loads(project.read_text(encoding="utf-8")))
    assert not validator.is_valid({"usage": {"cycle_second": 60}})
    assert not validator.is_valid({"function": [{"required_pl": "f"}]})


@pytest.mark.parametrize("name", ["every-key.safety.toml", "annotated.qet", "annotated.kicad_sch"])
def test_results_meet_their_schema(saved_files, run, name):
    schema = run("schema", "result").json
    result = run("check", saved_files / name, "--format", "json").json
    jsonschema.validate(result, schema)
    del result["functions"][0]["iso13849"]["pfh"]
    assert not jsonschema.Draft202012Validator(schema).is_valid(result)


def test_an_unknown_option_is_refused():
    with pytest.raises(TypeError, match="database"):
        sistema_bridge.check(EXAMPLE, database="parts.db")
