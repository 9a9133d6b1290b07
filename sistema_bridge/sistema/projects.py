"""A SISTEMA project as a project of ours, in memory or as the text of a project file."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from pathlib import Path

from ..core.text import fixed, say
from ..findings import Finding, Severity
from ..present.layout import plain
from ..project.file import ProjectFile, project_from
from ..project.overrides import overridden
from .codes import UNTESTED
from .reader import SistemaProject


def _findings(project: SistemaProject) -> Iterator[Finding]:
    yield Finding("sistema-untested", Severity.INFO, fixed(UNTESTED))
    for what in dict.fromkeys(project.not_carried):
        yield Finding("not-carried", Severity.INFO, say("Not carried over as it stands: {what}.", what=what))
    for name in project.empty:
        yield Finding(
            "open-point", Severity.ASSUMPTION, say("The function {name} has no subsystem.", name=name)
        )


def read_sistema(data: bytes, path: Path, settings: Mapping[str, str]) -> ProjectFile:
    project = SistemaProject(data, path)
    return replace(project_from(project.data, path, settings), findings=tuple(_findings(project)))


def project_text(data: bytes, path: Path, settings: Mapping[str, str]) -> str:
    """A function with no subsystem gets one with no data, so that it stays open."""
    import tomli_w

    project = SistemaProject(data, path)
    for name in project.empty:
        project.data["device"][f"{name} (open)"] = {}
        project.data["function"].append({"name": name, "subsystem": [{"device": f"{name} (open)"}]})
    comments = [f"Converted from {path.name}.", *(finding.message for finding in _findings(project))]
    return "".join(f"# {plain(line)}\n" for line in comments) + tomli_w.dumps(
        overridden(project.data, settings)
    )
